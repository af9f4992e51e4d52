//! `follow`, and `evaluate --guidance`.

use std::fs::File;

use serde_json::{Value, json};

use super::{Folder, one_change};
use crate::kit::live::{message_at, update};
use crate::kit::town;

const START: &str =
    r#"{"request": {"from": "Market", "to": "Harbour", "at": "2026-03-04T07:55", "transfers": 5}}"#;

/// The exit code, each line of output, and the remarks.
fn follow(folder: &Folder, lines: &[&str]) -> (Option<i32>, Vec<Value>, String) {
    folder.write("events.jsonl", lines.join("\r\n"));
    let events = File::open(folder.path("events.jsonl")).unwrap();
    let done = folder.command("follow town.surehop").stdin(events).output().unwrap();
    let states = serde_json::Deserializer::from_slice(&done.stdout).into_iter();
    (
        done.status.code(),
        states.map(Result::unwrap).collect(),
        String::from_utf8(done.stderr).unwrap(),
    )
}

#[test]
fn each_event_gets_a_line_and_a_bad_one_loses_nothing() {
    let folder = Folder::of(&one_change());
    folder.write("news.pb", message_at("07:57", [update("direct is=cancelled")]));
    folder.write("page.pb", "<html>");
    let bad = [
        (r#"{"live": "page.pb"}"#, "web page"),
        (r#"{"live": "absent.pb"}"#, "absent.pb"),
        (r#"{"at": "soon"}"#, "soon"),
        (r#"{"did": "fly"}"#, "fly"),
        (r#"{"postion": {}}"#, "postion"),
        ("{", "line 9"),
    ];
    let news = r#"{"at": "2026-03-04T07:57", "live": "news.pb"}"#;
    let lines = [&[START, "", news][..], &bad.map(|it| it.0), &[r#"{"did": "replan"}"#]].concat();
    let (code, states, _) = follow(&folder, &lines);
    assert_eq!((code, states.len()), (Some(0), 9));
    assert_eq!([&states[0]["step"], &states[0]["stopId"]], ["wait", "A"]);
    assert_eq!(states[1]["trouble"]["message"], "The direct at 08:00 from Market is cancelled.");
    for (state, (_, cause)) in states[2..].iter().zip(bad) {
        assert!(state["error"]["message"].as_str().unwrap().contains(cause), "{state}");
    }
    assert_eq!(states[8]["journey"]["legs"][0]["tripId"], "in");
}

#[test]
fn a_trip_that_cannot_start_is_refused() {
    let folder = Folder::of(&one_change());
    let backward = r#"{"request": {"from": "Harbour", "to": "Market", "at": "2026-03-04T07:55"}}"#;
    for (line, cause) in [("", "empty"), (r#"{"at": "08:00"}"#, "request"), (backward, "line 1")] {
        let (code, states, remarks) = follow(&folder, &[line]);
        assert!(code == Some(1) && states.is_empty() && remarks.contains(cause), "{remarks}");
    }
}

#[test]
fn a_replay_counts_late_calls_lost_rides_and_false_alarms() {
    let town = town(["in: A 08:00, B 08:10", "on: B 08:15, C 08:30", "next: B 08:45, C 09:00"]);
    let days = ["2026-03-04", "2026-03-05", "2026-03-06"];
    // The feeder is punctual, then too late, and then makes up its delay on the way, unannounced.
    let feeders = [["08:00", "08:10"], ["08:10", "08:20"], ["08:08", "08:13"]];
    let others = ["on,B,08:15", "on,C,08:30", "next,B,08:45", "next,C,09:00"];
    let rows = days.iter().zip(feeders).flat_map(|(day, [left, came])| {
        let own = [format!("in,A,{left}"), format!("in,B,{came}")];
        own.into_iter().chain(others.map(String::from)).map(move |row| format!("\n{day},{row}"))
    });
    let folder = Folder::of(&town.days(&days));
    folder.write("days.csv", format!("date,trip,stop,actual{}", String::from_iter(rows)));
    let request = |day| json!({"from": "A", "to": "C", "at": format!("{day}T07:50")}).to_string();
    folder.write("given.jsonl", days.map(request).join("\n"));
    let report = folder
        .json("evaluate town.surehop --observed days.csv --guidance --requests given.jsonl --json");
    let names = [
        "trips",
        "stepsOnAbsentVehicles",
        "calledTooLate",
        "lossesTold",
        "lossesUntold",
        "falseAlarms",
    ];
    assert_eq!(names.map(|it| &report[it]), [3, 0, 1, 1, 0, 1]);
}
