//! `evaluate`, against replays worked out by hand.

use serde_json::{Value, json};

use super::{Folder, assert_mentions};
use crate::kit::{Town, town};

const EVALUATE: &str = "evaluate town.surehop --observed days.csv --requests requests.jsonl";
const DAYS: [&str; 5] = ["2026-03-04", "2026-03-05", "2026-03-06", "2026-03-07", "2026-03-08"];

fn tight_change() -> Town {
    town(["in: A 08:00, B 08:10", "on: B 08:12, C 08:30", "next: B 08:42, C 09:00"]).days(&DAYS)
}

/// The change is just made, then just missed, then cancelled, and then the rider is stranded. The
/// last day has no record of the second ride.
fn five_days(town: &Town) -> Folder {
    let folder = Folder::of(town);
    folder.write(
        "days.csv",
        "date,trip,stop,actual,status
         2026-03-04,in,A,08:00\n2026-03-04,in,B,08:12\n2026-03-04,on,B,08:13\n2026-03-04,next,B,08:42
         2026-03-05,in,A,08:00\n2026-03-05,in,B,08:11:01\n2026-03-05,on,B,08:12\n2026-03-05,next,B,08:42
         2026-03-06,in,A,08:00\n2026-03-06,on,,,Canceled\n2026-03-06,next,B,08:44
         2026-03-07,in,A,08:00\n2026-03-07,in,B,08:50\n2026-03-07,on,B,08:12\n2026-03-07,next,B,08:42
         2026-03-08,in,A,08:00",
    );
    let request = |day| json!({"from": "A", "to": "C", "at": format!("{day}T07:50")}).to_string();
    folder.write("requests.jsonl", DAYS.map(request).join("\n"));
    folder
}

fn timetable(group: &Value, min_change: u32) -> &Value {
    group["rows"].as_array().unwrap().iter().find(|row| row["minChange"] == min_change).unwrap()
}

#[test]
fn a_rider_follows_the_plan_and_after_a_miss_takes_the_next_vehicle() {
    let report = five_days(&tight_change()).json(&format!("{EVALUATE} --json"));
    let group = &report["groups"][0];
    assert_eq!([&group["requests"], &group["replayed"], &group["unrecorded"]], [5, 4, 1]);

    // Told 08:30, the riders who set off at 08:00 arrive at 08:31, 09:00 and 09:02.
    let row = timetable(group, 60);
    let mape: f64 = (1.0 / 31.0 + 30.0 / 60.0 + 32.0 / 62.0) / 3.0;
    assert_eq!(row["mae"], (60.0 + 1800.0 + 1920.0) / 3.0);
    assert_eq!(row["mape"], (mape * 1e4).round() / 1e4);
    assert_eq!(row["doorToDoor"], 60.0 * (41.0 + 70.0 + 72.0) / 3.0);
    assert_eq!([&row["missedChange"], &row["metCancellation"], &row["afterP90"]], [0.5, 0.25, 1.0]);
    assert_eq!(row["stranded"], 1);
    assert_eq!(
        row["catchChances"],
        json!([{"from": 0.98, "to": 1.0, "boardings": 8, "stated": 1.0, "real": 5.0 / 8.0}])
    );

    // Told 09:00, they take the first that comes, and arrive as the others do.
    let buffered = timetable(group, 300);
    assert_eq!(buffered["mae"], (1740.0 + 0.0 + 120.0) / 3.0);
    assert_eq!(
        [&buffered["doorToDoor"], &buffered["missedChange"]],
        [&row["doorToDoor"], &json!(0.25)]
    );
}

#[test]
fn a_rider_takes_the_first_of_also_by_but_lets_a_slow_vehicle_go() {
    let town = town(["red: A 08:00, C 08:20", "crawl: A 08:01, C 09:40", "blue: A 08:03, C 08:23"]);
    let folder = Folder::of(&town);
    let days =
        ["red,A,08:15", "crawl,A,08:01", "blue,A,08:03"].map(|it| format!("\n2026-03-04,{it}"));
    folder.write("days.csv", format!("date,trip,stop,actual{}", days.concat()));
    let request = json!({"from": "A", "to": "C", "at": "2026-03-04T07:50", "reliability": 0});
    folder.write("requests.jsonl", request.to_string());
    let group = &folder.json(&format!("{EVALUATE} --json"))["groups"][0];
    assert_eq!(group["rows"][0]["doorToDoor"], 60.0 * 33.0);
    assert_eq!(timetable(group, 60)["doorToDoor"], 60.0 * 110.0);
}

#[test]
fn a_vehicle_that_came_early_has_left_early_only_if_it_stayed_early() {
    let folder = five_days(&tight_change());
    let missed = |at_the_end: &str| {
        let rows = ["in,A,08:00", "on,B,08:05", &format!("on,C,{at_the_end}")];
        let rows = rows.map(|row| format!("\n2026-03-04,{row}")).concat();
        folder.write("days.csv", format!("date,trip,stop,arrived{rows}\n2026-03-04,next,B,08:42"));
        timetable(&folder.json(&format!("{EVALUATE} --json"))["groups"][0], 60)["missedChange"]
            .clone()
    };
    assert_eq!([missed("08:30"), missed("08:23")], [0.0, 1.0]);
}

#[test]
fn a_day_can_be_reported_apart() {
    let folder = five_days(&tight_change());
    let report = folder.json(&format!("{EVALUATE} --json --apart 2026-03-05"));
    let [rest, apart] = &report["groups"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!((&rest["requests"], &apart["days"]), (&json!(4), &json!(["2026-03-05"])));
    assert_eq!([&timetable(rest, 60)["mae"], &timetable(apart, 60)["mae"]], [990.0, 1800.0]);
    folder.assert_refuses(&format!("{EVALUATE} --apart 2026-04-05"), "2026-04-05");
}

#[test]
fn it_warns_when_the_days_were_learned_from() {
    let folder = five_days(&tight_change());
    assert!(!folder.says(EVALUATE).contains("learned"));
    folder.output("compile feed -o town.surehop --observed days.csv");
    assert_mentions(&folder.run(EVALUATE).2, &["learned", "2026-03-04"]);
}

#[test]
fn without_requests_it_draws_the_same_ones_each_time() {
    let folder = five_days(&tight_change());
    let command = "evaluate town.surehop --observed days.csv";
    let text = folder.output(command);
    assert_mentions(&text, &["of 1000 requests", "Surehop", "paper", "300 s", "reliability 5"]);
    assert_eq!(text, folder.output(command));
}

#[test]
fn the_html_report_has_both_plots_and_keeps_a_name_as_text() {
    let agency = ["agency_name,agency_timezone", "<img onerror=x>,Europe/Berlin"];
    let folder = five_days(&tight_change().file("agency.txt", &agency));
    folder.output(&format!("{EVALUATE} --html report.html"));
    let html = String::from_utf8(folder.read("report.html")).unwrap();
    assert_mentions(&html, &["&lt;img", "<td>1260 s</td>"]);
    assert_eq!((html.matches("<svg").count(), html.contains("<img")), (2, false));
}

#[test]
fn requests_that_cannot_be_replayed_are_named() {
    let folder = five_days(&tight_change());
    let good = r#"{"from": "A", "to": "C", "at": "2026-03-04T07:50"}"#;
    for (requests, cause) in [
        (format!("{good}\n{{oops"), "line 2"),
        (good.replace('C', "Atlantis"), "Atlantis"),
        (good.replace("2026", "2031"), "2026-03-04 to 2026-03-08"),
        (String::new(), "no requests"),
    ] {
        folder.write("requests.jsonl", requests);
        folder.assert_refuses(EVALUATE, cause);
    }
    folder.write("requests.jsonl", format!("{good}\n{}", good.replace('C', "Atlantis")));
    assert_mentions(&folder.says(EVALUATE), &["Atlantis", "1 of 1 requests"]);
}
