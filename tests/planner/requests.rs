//! Requests that cannot be met, and requests that make no sense.

use serde_json::json;
use surehop::{ErrorCode, ReasonCode, Request};

use crate::kit::{Town, town};

fn one_ride() -> Town {
    town(["t: A 08:00, B 08:20"]).days(&["2026-03-02", "2026-03-04"])
}

#[test]
fn a_place_far_from_any_stop_is_the_reason() {
    assert_eq!(one_ride().plan("10,10", "B", "08:00").reason().0, ReasonCode::NoStopInReach);
    assert_eq!(one_ride().plan("A", "10,10", "08:00").reason().0, ReasonCode::NoStopInReach);
}

#[test]
fn a_date_outside_the_timetable_is_answered_with_the_dates_inside() {
    for at in ["2027-01-01T08:00", "2020-01-01T08:00"] {
        let (code, reason) = one_ride().plan("A", "B", at).reason();
        assert_eq!(code, ReasonCode::OutsideTimetable);
        assert!(reason.contains("2026-03-02") && reason.contains("2026-03-04"), "{reason}");
    }
}

#[test]
fn nothing_running_that_way_is_the_reason() {
    assert_eq!(one_ride().plan("B", "A", "08:00").reason().0, ReasonCode::NoService);
}

#[test]
fn the_ends_of_time_are_outside_the_timetable_or_refused() {
    let mut planner = one_ride().planner();
    for at in ["0001-01-01T00:00", "1969-12-31T23:59", "2200-01-01T00:00", "9999-12-31T23:59"] {
        for arrive_by in [false, true] {
            let mut request = Request::new("stop:A", "stop:B").at(at);
            request.arrive_by = arrive_by;
            match planner.plan(&request) {
                Ok(answer) => assert_eq!(answer.reason_code, Some(ReasonCode::OutsideTimetable)),
                Err(error) => assert_eq!(error.code, ErrorCode::BadRequest),
            }
        }
    }
}

#[test]
fn a_bad_field_is_refused_by_name() {
    type Spoil = fn(&mut Request);
    let faults: [(&str, Spoil); 14] = [
        ("reliability", |request| request.reliability = f64::NAN),
        ("reliability", |request| request.reliability = 5.1),
        ("transfers", |request| request.transfers = -1.0),
        ("walking", |request| request.walking = f64::INFINITY),
        ("walkSpeed", |request| request.walk_speed = 0.0),
        ("minChange", |request| request.min_change = u32::MAX),
        ("alternatives", |request| request.alternatives = 11),
        ("arriveBy", |request| request.confidence = Some(0.9)),
        ("confidence", |request| (request.arrive_by, request.confidence) = (true, Some(95.0))),
        ("from", |request| request.from.clear()),
        ("to", |request| request.to = " ".into()),
        ("91", |request| request.from = "91,8.5".into()),
        ("soon", |request| request.at = Some("soon".into())),
        ("2026-02-30", |request| request.at = Some("2026-02-30T08:00".into())),
    ];
    for (named, spoil) in faults {
        let error = one_ride().plan("A", "B", "08:00").with(spoil).error();
        assert_eq!(error.code, ErrorCode::BadRequest, "{error}");
        assert!(error.message.contains(named), "{named} is not in: {error}");
    }
}

#[test]
fn json_with_a_misspelt_or_mistyped_field_is_refused_by_name() {
    let faults = [
        ("reliabilty", json!(2)),
        ("walking", json!("a lot")),
        ("arriveBy", json!(1)),
        ("minChange", json!(-5)),
        ("engine", json!("steam")),
    ];
    for (field, value) in faults {
        let request = json!({"from": "A", "to": "B", field: value});
        let error = serde_json::from_value::<Request>(request).unwrap_err().to_string();
        assert!(error.contains(field), "{error}");
    }
}

#[test]
fn an_answer_does_not_depend_on_earlier_requests() {
    let town = town(["in: A 08:00, B 08:10", "on: B 08:20, C 08:30", "direct: A 08:05, C 08:40"])
        .days(&["2026-03-04", "2026-03-09"]);
    let mut used = town.planner();
    for (to, at, arrive_by, transfers) in [
        ("C", "2026-03-04T07:50", false, 0.0),
        ("C", "2026-03-04T07:50", false, 5.0),
        ("B", "2026-03-09T07:50", false, 5.0),
        ("C", "2026-03-04T09:00", true, 0.0),
        ("C", "2026-03-04T07:50", false, 0.0),
    ] {
        let mut request = Request::new("A", to).at(at);
        (request.arrive_by, request.transfers) = (arrive_by, transfers);
        assert_eq!(used.plan(&request), town.planner().plan(&request));
    }
}
