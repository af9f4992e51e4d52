//! `plan`, for one request and for a batch.

use serde_json::{Value, json};
use surehop::Request;

use super::{Folder, assert_mentions, one_change};

const PLAN: &str = "plan town.surehop --from Market --to Harbour --at 2026-03-04T07:55";

#[test]
fn a_plan_reads_as_stops_lines_and_local_times() {
    let text = Folder::of(&one_change()).output(&format!("{PLAN} --timetable-only"));
    assert_mentions(&text, &["Market", "Harbour", "direct", "08:00", "08:15", "08:30", "08:38"]);
}

#[test]
fn flags_give_the_answer_that_the_library_gives() {
    let town = one_change();
    let folder = Folder::of(&town);
    let from = town.north_of("A", -100);
    for (flags, mut fields) in [
        ("", json!({})),
        (" --arrive-by --timetable-only", json!({"arriveBy": true, "timetableOnly": true})),
        (" --reliability 0 --transfers 0.2", json!({"reliability": 0, "transfers": 0.2})),
        (" --walking 4 --walk-speed 2", json!({"walking": 4, "walkSpeed": 2})),
        (" --min-change 600", json!({"minChange": 600})),
        (" --engine paper --alternatives 0", json!({"engine": "paper", "alternatives": 0})),
    ] {
        let at = if flags.contains("arrive") { "2026-03-04T09:00" } else { "2026-03-04T07:55" };
        (fields["from"], fields["to"], fields["at"]) = (json!(from), json!("stop:C"), json!(at));
        let request: Request = serde_json::from_value(fields).unwrap();
        let answer = town.planner().plan(&request).unwrap();
        assert!(!answer.journeys.is_empty());
        let command =
            format!("plan town.surehop --from {from} --to stop:C --at {at} --json{flags}");
        assert_eq!(folder.output(&command).trim_end(), serde_json::to_string(&answer).unwrap());
    }
}

#[test]
fn a_point_in_the_south_is_not_taken_for_a_flag() {
    let folder = Folder::of(&one_change().place("A", -16.9, 145.7));
    let command = "plan town.surehop --from -16.9,145.7 --to Harbour --at 2026-03-04T07:55 --json";
    assert_eq!(folder.json(command)["journeys"][0]["legs"][0]["from"]["lat"], -16.9);
}

#[test]
fn a_bad_request_is_refused_with_its_cause() {
    let folder = Folder::of(&one_change());
    folder.assert_refuses("plan town.surehop --from Atlantis --to Harbour", "Atlantis");
    folder.assert_refuses("plan town.surehop --from Market", "--to");
    folder.assert_refuses("plan town.surehop --from Market --to Harbour --at noon", "noon");
    folder.assert_refuses(&format!("{PLAN} --reliability NaN"), "reliability");
    folder.assert_refuses(&format!("{PLAN} --engine steam"), "steam");
    folder.assert_refuses("plan town.surehop --batch absent.jsonl", "absent.jsonl");
}

#[test]
fn no_journey_is_no_error_and_says_why() {
    let folder = Folder::of(&one_change());
    let far =
        folder.json("plan town.surehop --from 10,10 --to Harbour --at 2026-03-04T08:00 --json");
    assert_eq!((&far["journeys"], &far["reasonCode"]), (&json!([]), &json!("noStopInReach")));
    let late = folder.output("plan town.surehop --from Market --to Harbour --at 2031-01-01T08:00");
    assert_mentions(&late, &["2026-03-04"]);
}

#[test]
fn a_batch_answers_every_line_in_order_and_goes_on_after_bad_ones() {
    let good = br#"{"from": "Market", "to": "Harbour", "at": "2026-03-04T07:55"}"#;
    let lines: [&[u8]; 7] = [
        good,
        b"{not json",
        br#"{"from": "Atlantis", "to": "Harbour"}"#,
        br#"{"from": "Market", "to": "Harbour", "walking": 9}"#,
        b"\xff\xfe",
        b"[1, 2]",
        good,
    ];
    let folder = Folder::of(&one_change());
    folder.write("requests.jsonl", [&b"\xef\xbb\xbf"[..], &lines.join(&b"\r\n"[..])].concat());
    let output = folder.output("plan town.surehop --batch requests.jsonl");
    let answers: Vec<Value> =
        output.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let codes: Vec<&str> =
        answers.iter().map(|it| it["error"]["code"].as_str().unwrap_or("")).collect();
    assert_eq!(
        codes,
        ["", "badRequest", "unknownPlace", "badRequest", "badRequest", "badRequest", ""]
    );
    assert_eq!(answers[0]["journeys"][0]["legs"][0]["from"]["name"], "Market");
    assert_eq!(answers[0], answers[6]);
}

#[test]
fn a_batch_long_enough_for_several_cores_keeps_its_order() {
    let line = |number: usize| match number % 7 {
        0 => "{not json\n".to_owned(),
        _ => format!(
            "{{\"from\": \"Market\", \"to\": \"Harbour\", \"at\": \"2026-03-04T07:{:02}:{:02}\"}}\n",
            number / 60,
            number % 60
        ),
    };
    let folder = Folder::of(&one_change());
    folder.write("requests.jsonl", (1..=500).map(line).collect::<String>());
    let output = folder.output("plan town.surehop --batch requests.jsonl");
    assert_eq!(output.lines().count(), 500);
    let mut times = Vec::new();
    for (number, line) in (1..).zip(output.lines()) {
        let answer: Value = serde_json::from_str(line).unwrap();
        match answer["error"]["message"].as_str() {
            Some(message) => assert!(message.starts_with(&format!("line {number}:")), "{message}"),
            None => times.push(answer["journeys"][0]["terms"]["time"].as_i64().unwrap() + number),
        }
    }
    // Each request is a second later than the one before, and arrives with it.
    assert_eq!(times, vec![times[0]; 500 - 500 / 7]);
}

#[test]
fn control_characters_in_a_feed_or_a_request_never_reach_the_terminal() {
    let nasty = "Bad\u{1b}[2J\u{7}\u{9b}31m\u{7f}name";
    let town = one_change()
        .named("C", nasty)
        .cell("routes", "direct", "route_short_name", nasty)
        .cell("trips", "direct", "trip_headsign", nasty)
        .cell("trips", "on", "route_id", nasty)
        .file("agency.txt", &["agency_name,agency_timezone", &format!("{nasty},Europe/Berlin")]);
    let folder = Folder::of(&town);
    let plan = "plan town.surehop --from Market --to stop:C --at 2026-03-04T07:55";
    for command in [plan, &format!("{plan} --json"), "inspect town.surehop"] {
        assert_mentions(&folder.output(command), &["Bad", "name"]);
    }
    folder.assert_refuses(&format!("plan town.surehop --from Market --to stop:{nasty}"), "Bad");
    folder.assert_refuses(&format!("inspect {nasty}"), "Bad");
}

#[test]
fn the_last_way_is_told_without_a_promise_that_stranding_makes_false() {
    let town = crate::kit::town(["in: A 20:00, B 20:20", "last: B 20:23, C 20:40"]);
    let command = "plan town.surehop --from stop:A --to stop:C --at 2026-03-04T09:00 --last";
    let text = Folder::of(&town).output(command);
    assert_mentions(&text, &["20:00", "the day's last", "no way on that day", "6 times in 10"]);
    assert!(!text.contains("9 times in 10") && !text.contains("bad day"), "{text}");
}
