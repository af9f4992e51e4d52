//! What each slider buys, and at which price.

use surehop::Basis;

use crate::kit::{rides, town};

#[test]
fn a_change_that_saves_eight_minutes_is_worth_300_s_but_not_600() {
    let town = town(["direct: A 08:00, C 08:38", "in: A 08:00, B 08:10", "on: B 08:15, C 08:30"]);
    assert_eq!(town.plan("A", "C", "08:00").by_the_timetable().transfers(1.0).trips()[0], "in on");
    assert_eq!(
        town.plan("A", "C", "08:00").by_the_timetable().transfers(2.0).best(),
        "A 08:00 -direct-> C 08:38"
    );
}

#[test]
fn at_the_point_of_balance_fewer_rides_win() {
    let town = town(["direct: A 08:00, C 08:38", "in: A 08:00, B 08:10", "on: B 08:15, C 08:30"]);
    assert_eq!(
        town.plan("A", "C", "08:00").by_the_timetable().transfers(1.5999).trips()[0],
        "in on"
    );
    assert_eq!(town.plan("A", "C", "08:00").by_the_timetable().transfers(1.6).trips()[0], "direct");
}

#[test]
fn a_walk_of_416_s_that_saves_ten_minutes_is_worth_it_once_but_not_twice() {
    let town = town(["there: W 08:10, C 08:30", "here: A 08:10, C 08:40"]).near("W", "A", 400);
    let best = |weight| town.plan("A", "C", "08:00").walking(weight).best();
    assert_eq!(best(1.0), "walk 520 m, W 08:10 -there-> C 08:30");
    assert_eq!(best(2.0), "A 08:10 -here-> C 08:40");
}

#[test]
fn caution_avoids_a_tight_change_to_a_rare_line() {
    let town = town(["in: A 08:00, B 08:20", "rare: B 08:23, C 08:40", "direct: A 08:00, C 08:44"]);
    assert_eq!(town.plan("A", "C", "07:50").reliability(0.0).trips()[0], "in rare");
    assert_eq!(town.plan("A", "C", "07:50").reliability(3.0).trips()[0], "direct");
}

#[test]
fn the_cheapest_way_to_a_stop_may_be_too_late() {
    let town = town([
        "slow: A 08:00, C 08:24",
        "one: A 08:00, B 08:08",
        "two: B 08:10, C 08:20",
        "last: C 08:22, D 08:40",
        "next: C 09:22, D 09:40",
    ]);
    assert_eq!(
        town.plan("A", "D", "08:00").by_the_timetable().transfers(1.0).trips()[0],
        "one two last"
    );
}

#[test]
fn the_earliest_way_to_a_stop_may_gain_nothing() {
    let town = town([
        "slow: A 08:00, C 08:28",
        "one: A 08:00, B 08:08",
        "two: B 08:10, C 08:20",
        "on: C 08:35, D 08:50",
    ]);
    assert_eq!(town.plan("A", "D", "08:00").transfers(1.0).trips()[0], "slow on");
}

#[test]
fn the_cost_is_the_weighted_sum_of_the_terms() {
    let town = town(["in: A 08:00, P 08:10", "on: Q 08:15, Z 08:30"]).near("Q", "P", 100);
    let journey =
        town.plan("A", "Z", "07:55").by_the_timetable().transfers(0.5).walking(2.25).journey();
    let terms = journey.terms;
    assert_eq!((terms.time, terms.risk, terms.transfers, terms.walking), (2100, 0, 300, 104));
    assert_eq!((journey.changes, journey.cost), (1, 2100.0 + 150.0 + 234.0));
}

#[test]
fn without_history_delays_are_called_assumed() {
    let town = town(["t: A 08:00, B 08:30"]);
    let assumed = town.plan("A", "B", "07:50").reliability(1.0).journey();
    assert_eq!(rides(&assumed).next().unwrap().basis, Basis::Assumed);
    assert!(assumed.terms.risk > 0 && assumed.arrival_range.p10 < assumed.arrival_range.p90);

    let plain = town.plan("A", "B", "07:50").by_the_timetable().journey();
    assert_eq!(rides(&plain).next().unwrap().basis, Basis::Timetable);
    assert_eq!([&plain.arrival_range.p10, &plain.arrival_range.p90], [&plain.arrival; 2]);
}
