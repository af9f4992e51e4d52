//! `evaluate --commutes`, against days worked out by hand.

use serde_json::{Value, json};

use super::{Folder, assert_mentions};
use crate::kit::town;

const DRAWN: &str = "evaluate town.surehop --observed days.csv --commutes";
const GIVEN: &str = "evaluate town.surehop --observed days.csv --commutes --requests given.jsonl";
const DAYS: [&str; 5] = ["2026-03-04", "2026-03-05", "2026-03-06", "2026-03-07", "2026-03-08"];

/// The change at B is made, then missed, then five minutes overdue, then lost to a run that
/// never reaches C. On the last day everything has left B.
fn five_days() -> Folder {
    let town = town([
        "in: A 08:00, B 08:10",
        "on: B 08:12, C 08:30",
        "round: B 08:20, D 08:25",
        "about: D 08:30, C 08:45",
        "next: B 09:12, C 09:30",
    ]);
    let fates = [
        ["in,B,08:10", "on,B,08:12", "on,C,08:30"],
        ["in,B,08:13", "on,B,08:12", "on,C,08:30"],
        ["in,B,08:10", "on,B,08:17", "on,C,08:35"],
        ["in,B,08:10", "on,B,08:12", "on,C,"],
        ["in,B,09:20", "on,B,08:12", "on,C,08:30"],
    ];
    let punctual = [
        "in,A,08:00",
        "round,B,08:20",
        "round,D,08:25",
        "about,D,08:30",
        "about,C,08:45",
        "next,B,09:12",
        "next,C,09:30",
    ];
    let rows = DAYS.iter().zip(fates).flat_map(|(day, fates)| {
        punctual.into_iter().chain(fates).map(move |row| format!("\n{day},{row}"))
    });
    let folder = Folder::of(&town.days(&DAYS));
    folder.write("days.csv", format!("date,trip,stop,actual{}", String::from_iter(rows)));
    folder.write("given.jsonl", json!({"from": "A", "to": "C", "at": "07:50"}).to_string());
    folder
}

fn figures(report: &Value, min_change: u32) -> [&Value; 3] {
    let row = report["rows"].as_array().unwrap().iter().find(|row| row["minChange"] == min_change);
    ["mean", "worstDays", "afterP90"].map(|figure| &row.unwrap()[figure])
}

#[test]
fn a_commuter_asks_again_after_a_miss_and_waits_ten_minutes_for_what_is_overdue() {
    let report = five_days().json(&format!("{GIVEN} --json"));
    // The rider who misses the change goes round by D. The one who waits in vain is too late for
    // that, and the stranded one counts as two hours late.
    let minutes = 40.0 + 55.0 + 45.0 + 100.0 + 160.0;
    assert_eq!(figures(&report, 60), [60.0 * minutes / 5.0, 60.0 * 160.0, 0.8]);
    // With five minutes to change, the plan is to go round by D.
    assert_eq!(figures(&report, 300), [60.0 * (4.0 * 55.0 + 175.0) / 5.0, 60.0 * 175.0, 0.2]);
}

#[test]
fn each_figure_is_set_against_the_timetable_that_does_better_in_it() {
    let folder = five_days();
    let surehop = &folder.json(&format!("{GIVEN} --json"))["rows"][0];
    let against = |figure: &str, minutes: f64| {
        let own = surehop[figure].as_f64().unwrap();
        format!("{own:.0} s {:+.1} %", 100.0 * (own / 60.0 / minutes - 1.0))
    };
    let row = format!("Surehop {} {}", against("mean", 79.0), against("worstDays", 160.0));
    let text = Vec::from_iter(folder.output(GIVEN).split_whitespace().map(String::from)).join(" ");
    assert_mentions(&text, &["5 days", "1 of 1 commutes", &row]);
}

#[test]
fn without_requests_it_draws_the_same_commutes_each_time() {
    let (folder, command) = (five_days(), format!("{DRAWN} --json"));
    let report = folder.json(&command);
    assert!(report["replayed"].as_u64().unwrap() > 200, "{report}");
    assert_eq!(report, folder.json(&command));
}

#[test]
fn commutes_that_cannot_be_made_are_named() {
    let folder = five_days();
    for (request, cause) in [
        (json!({"from": "A", "to": "C", "at": "2026-03-04T07:50"}), "time of day"),
        (json!({"from": "A", "to": "C", "at": "09:00", "arriveBy": true}), "arriveBy"),
        (json!({"from": "A", "to": "Atlantis", "at": "07:50"}), "Atlantis"),
        (json!({"from": "C", "to": "A", "at": "07:50"}), "no commute"),
    ] {
        folder.write("given.jsonl", request.to_string());
        folder.assert_refuses(GIVEN, cause);
    }
}
