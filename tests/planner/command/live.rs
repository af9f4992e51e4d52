//! `plan --live`, `record`, learning from what it records, and `evaluate --live-replay`.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::thread;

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
    folder.write("later.pb", message_at("07:58", []));
    assert_mentions(&folder.says(&format!("{command} --live later.pb")), &["3 minutes old"]);
    folder.assert_refuses(&format!("{command} --live feed/stops.txt"), "no GTFS-Realtime");
    folder.assert_refuses(&format!("{command} --live nowhere.pb"), "nowhere.pb");
}

/// Answers each request in turn with a status and a body. A status of 0 never answers.
fn serve(answers: Vec<(u16, Vec<u8>)>) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}/feed?key=secret", listener.local_addr().unwrap());
    thread::spawn(move || {
        let mut unanswered = Vec::new();
        for ((status, body), stream) in answers.into_iter().zip(listener.incoming()) {
            let mut stream = stream.unwrap();
            BufReader::new(&stream).lines().map_while(Result::ok).find(String::is_empty);
            let length = body.len();
            let head = format!(
                "HTTP/1.1 {status} X\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n"
            );
            match status {
                0 => unanswered.push(stream),
                _ => _ = stream.write_all(&[head.into_bytes(), body].concat()),
            }
        }
    });
    address
}

fn message(now: &str, text: &str) -> (u16, Vec<u8>) {
    (200, message_at(now, [update(text)]))
}

#[test]
fn record_backs_off_from_faults_and_keeps_what_compile_learns_from() {
    let folder = Folder::of(&one_change());
    let first = message("08:01", "in: A +60, B +60");
    let address = serve(vec![
        first.clone(),
        (503, Vec::new()),
        (0, Vec::new()),
        (200, b"<html>".to_vec()),
        first,
        (404, Vec::new()),
        message("08:14", "in: B +240"),
    ]);
    let text = folder.says(&format!("record {address} -o days --every 0.01 --timeout 3 --count 7"));
    let parts =
        ["503 Service Unavailable; next request in 20ms", "within 3s; next request in 40ms"];
    assert_mentions(&text, &parts);
    assert_mentions(
        &text,
        &["web page", "404 Not Found; next request in 20ms", "Saved 2 messages"],
    );
    assert!(!text.contains("secret"));
    let text = folder.says("compile feed -o town.surehop --observed days");
    assert_mentions(&text, &["2 of 2 rows matched, for 1 runs on 1 day"]);
}

#[test]
fn record_stops_at_a_refusal_and_before_the_folder_is_too_large() {
    let folder = Folder::of(&one_change());
    folder.assert_refuses(&format!("record {} -o days", serve(vec![(403, Vec::new())])), "403");
    folder.assert_refuses("record feed.pb -o days", "https://");
    let messages = |minutes: [u8; 3]| minutes.map(|it| message(&format!("08:0{it}"), "in: A +0"));
    let record = |address| format!("record {address} -o days --every 0.01 --max-size 0.01");
    folder.assert_refuses(&record(serve(messages([1, 2, 3]).into())), "full after 2 messages");
    folder.assert_refuses(&record(serve(messages([4, 5, 6]).into())), "full after 0 messages");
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
    let said = |now, text| message(now, text).1;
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
