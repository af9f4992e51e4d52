//! `plan --live`, learning from recorded messages, and `evaluate --live-replay`.

use serde_json::json;

use super::{Folder, assert_mentions, one_change};
use crate::kit::live::{alert, message_at, update, vehicle};
use crate::kit::town;

#[test]
fn a_capture_is_replayed_at_its_own_time() {
    let folder = Folder::of(&one_change());
    folder.write("updates.pb", message_at("07:55", [update("in: A +600"), update("x: A +0")]));
    folder.write("alerts.pb", message_at("07:55", [alert("Lift\u{1b}[2J\nshut", "stop=A")]));
    let command = "plan town.surehop --from Market --to Harbour --live updates.pb";
    let text = folder.says(&format!("{command} --live alerts.pb"));
    assert_mentions(&text, &["2026-03-04", "direct", "[2J shut", "1 of 2 runs"]);
    folder.write("later.pb", message_at("08:08", []));
    assert_mentions(&folder.says(&format!("{command} --live later.pb")), &["13 minutes old"]);
    folder.assert_refuses(&format!("{command} --live feed/stops.txt"), "no GTFS-Realtime");
    folder.assert_refuses(&format!("{command} --live nowhere.pb"), "nowhere.pb");
}

/// The error of the plain timetable, which tells what was recorded of the arrival.
fn recorded_delay(messages: &[Vec<u8>]) -> serde_json::Value {
    let folder = Folder::of(&town(["t: A 08:00, B 08:10, C 08:20"]));
    std::fs::create_dir(folder.path("days")).unwrap();
    for (number, message) in messages.iter().rev().enumerate() {
        folder.write(&format!("days/{number}"), message);
    }
    folder.write("days/broken.pb.gz", [0x1f, 0x8b, 0]);
    folder
        .write("ask.jsonl", json!({"from": "A", "to": "C", "at": "2026-03-04T07:50"}).to_string());
    let report = folder.json("evaluate town.surehop --observed days --requests ask.jsonl --json");
    report["groups"][0]["rows"][2]["mae"].clone()
}

#[test]
fn only_the_last_word_before_a_call_is_history() {
    let said = |now, text| message_at(now, [update(text)]);
    let start = said("08:00", "t: A +0, B +0, C +900");
    assert_eq!(recorded_delay(std::slice::from_ref(&start)), 0.0);
    let messages = [start, said("08:20", "t: C +60"), said("08:22", "t: C +180")];
    assert_eq!(recorded_delay(&messages), 180.0);
    let stop = |id: &str| town(["t: A 08:00, B 08:10, C 08:20"]).stops[id].point;
    let seen =
        [("08:00", "A"), ("08:24", "C")].map(|(now, at)| message_at(now, [vehicle("t", stop(at))]));
    assert_eq!(recorded_delay(&seen), 240.0);
}

#[test]
fn a_live_replay_knows_the_past_and_nothing_of_the_future() {
    let folder = Folder::of(&town(["t: A 08:00, B 08:10, C 08:20, D 08:30"]));
    let visits =
        ["A,08:05", "B,08:15", "C,08:25", "D,08:45"].map(|it| format!("\n2026-03-04,t,{it}"));
    folder.write("days.csv", format!("date,trip,stop,actual{}", visits.concat()));
    let errors = |at: &str| {
        let at = format!("2026-03-04T{at}");
        folder.write(
            "ask.jsonl",
            json!({"from": "C", "to": "D", "at": at, "timetableOnly": true}).to_string(),
        );
        let command =
            "evaluate town.surehop --observed days.csv --requests ask.jsonl --live-replay";
        let rows = &folder.json(&format!("{command} --json"))["groups"][0]["rows"];
        assert_eq!([&rows[0]["planner"], &rows[2]["planner"]], ["live", "surehop"]);
        [0, 2].map(|row| rows[row]["mae"].as_f64().unwrap())
    };
    assert_eq!(errors("07:59"), [900.0, 900.0]);
    assert_eq!(errors("08:02"), [780.0, 900.0]);
    assert_eq!(errors("08:16"), [600.0, 900.0]);
}
