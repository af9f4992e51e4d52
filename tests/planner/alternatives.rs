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
        three_ways().plan("A", "Z", "08:00").by_the_timetable().transfers(0.5).trips(),
        ["red", "in on", "green"]
    );
}

#[test]
fn the_request_limits_their_number() {
    let town = three_ways();
    let count = |most| {
        town.plan("A", "Z", "08:00")
            .by_the_timetable()
            .with(|it| it.alternatives = most)
            .trips()
            .len()
    };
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
fn a_change_that_works_on_paper_is_offered_until_history_speaks_against_it() {
    let assumed = town([
        "early on in: A 05:00, B 05:20",
        "in: A 08:00, B 08:20",
        "tight: B 08:21, Z 08:40",
        "red: B 09:22, Z 09:40",
        "later: A 08:10, C 08:30",
        "on: C 08:50, D 09:00",
        "green: D 09:25, Z 09:48",
    ]);
    assert_eq!(assumed.plan("A", "Z", "07:50").reliability(0.0).trips()[0], "in tight");
    let learned = assumed.history("early", &[0; 30]).history("in", &[200; 30]);
    assert_eq!(learned.plan("A", "Z", "07:50").trips(), ["in red", "later on green"]);
}

#[test]
fn a_way_round_the_main_line_goes_before_another_last_mile() {
    let town = town([
        "main: A 08:00, B 08:30",
        "red: B 08:40, Z 08:45",
        "blue: B 08:40, Z 08:46",
        "round: A 08:00, C 08:20",
        "about: C 08:30, Z 08:52",
    ]);
    let ask = town.plan("A", "Z", "07:55").reliability(0.0).with(|it| it.alternatives = 1);
    assert_eq!(ask.trips(), ["main red", "round about"]);
}

#[test]
fn a_direct_vehicle_within_the_hour_is_shown_however_slow() {
    let with = |direct| town(["in: A 08:00, B 08:10", "on: B 08:20, Z 08:30", direct]);
    assert_eq!(
        with("direct: A 08:50, Z 09:50").plan("A", "Z", "07:55").trips(),
        ["in on", "direct"]
    );
    assert_eq!(with("direct: A 09:10, Z 10:10").plan("A", "Z", "07:55").trips(), ["in on"]);
}

#[test]
fn a_ride_along_the_street_is_no_alternative() {
    let town = town(["hop: A 07:57, B 07:58", "main: B 08:10, Z 08:40"]).near("B", "A", 200);
    assert_eq!(town.plan("A", "Z", "07:55").transfers(1.0).trips(), ["main"]);
}

#[test]
fn a_second_direct_line_is_shown_beside_a_faster_one_and_a_change() {
    let town = town([
        "express: A 08:00, Z 08:20",
        "in: A 08:01, B 08:08",
        "local: A 08:02, B 08:20, Z 08:36",
        "ahead: B 08:14, Z 08:22",
    ]);
    let ask = town.plan("A", "Z", "07:55").reliability(0.0).transfers(1.0);
    assert_eq!(ask.trips(), ["express", "in ahead", "local"]);
}

#[test]
fn a_train_that_is_listed_under_two_names_is_one_card() {
    let town = town(["regional: A 08:00, Z 08:30", "national: A 08:00, Z 08:30"]);
    assert_eq!(town.plan("A", "Z", "07:55").trips().len(), 1);
}

#[test]
fn a_slower_direct_line_is_shown_though_another_leaves_later_and_gets_in_sooner() {
    let town =
        town(["express: A 08:00, Z 08:20", "local: A 08:05, Z 08:35", "semi: A 08:07, Z 08:28"]);
    assert_eq!(town.plan("A", "Z", "07:55").reliability(0.0).trips(), ["express", "semi", "local"]);
}

#[test]
fn crossing_the_road_is_shown_beside_riding_out_to_the_terminus_and_back() {
    let town = town(["out on L: B 08:10, End 08:20", "in on L: End 08:25, C 08:35, Z 08:59"]);
    let town = town.cell("trips", "out", "block_id", "b").cell("trips", "in", "block_id", "b");
    let town = town.near("C", "B", 25);
    assert_eq!(
        town.plan("B", "Z", "08:05").by_the_timetable().walking(1.0).trips(),
        ["out in", "in"]
    );
}
