//! The journeys that follow the best.

use crate::kit::{Town, town};

fn three_ways() -> Town {
    town([
        "red: A 08:00, Z 08:30",
        "green: A 08:02, Z 08:33",
        "in: A 08:00, B 08:10",
        "on: B 08:15, Z 08:28",
    ])
}

#[test]
fn other_lines_follow_in_order_of_cost() {
    assert_eq!(
        three_ways().plan("A", "Z", "08:00").transfers(0.5).trips(),
        ["red", "in on", "green"]
    );
}

#[test]
fn the_request_limits_their_number() {
    let town = three_ways();
    let count = |most| town.plan("A", "Z", "08:00").with(|it| it.alternatives = most).trips().len();
    assert_eq!([0, 1, 10].map(count), [1, 2, 3]);
}

#[test]
fn changing_at_another_stop_is_no_alternative() {
    let town = town(["in: A 08:00, B 08:10, C 08:15", "on: B 08:20, C 08:25, Z 08:40"]);
    assert_eq!(town.plan("A", "Z", "08:00").trips(), ["in on"]);
}

#[test]
fn boarding_the_same_vehicle_at_another_stop_is_no_alternative() {
    let town = town(["t: A 08:10, B 08:12, Z 08:40"]).near("B", "A", 300);
    assert_eq!(town.plan("A", "Z", "08:00").trips(), ["t"]);
}

#[test]
fn riding_away_and_back_is_no_alternative() {
    let town = town(["away: A 08:00, B 08:05", "back: B 08:10, A 08:15, Z 08:30"]);
    assert_eq!(town.plan("A", "Z", "07:55").trips(), ["back"]);
}

#[test]
fn a_change_that_works_on_paper_alone_does_not_hide_them() {
    let assumed = town([
        "early on in: A 05:00, B 05:20",
        "in: A 08:00, B 08:20",
        "tight: B 08:21, Z 08:40",
        "red: B 09:22, Z 09:40",
        "later: A 08:10, C 08:30",
        "on: C 08:50, D 09:00",
        "green: D 09:25, Z 09:48",
    ]);
    assert_eq!(assumed.plan("A", "Z", "07:50").trips()[0], "in tight");
    let learned = assumed.clone().history("early", &[0; 30]).history("in", &[200; 30]);
    for town in [assumed, learned] {
        assert_eq!(
            town.plan("A", "Z", "07:50").reliability(1.0).trips(),
            ["in red", "later on green"]
        );
    }
}
