//! The paper's engine against prices worked out by hand, edge by edge.
//!
//! α0 = reliability, α1 = 1 + transfers and α2 = 1 + walking.

use surehop::Journey;

use crate::kit::{describe, town};

const GET_OFF: f64 = 10.0;
const WAIT_ON_BOARD: f64 = 30.0;

fn price(journey: &Journey) -> f64 {
    journey.paper_price.expect("the paper's engine gives its price")
}

#[test]
fn a_hop_costs_its_time_and_getting_off() {
    let journey =
        town(["t: A 08:00, B 08:10"]).plan("A", "B", "08:00").by_the_timetable().paper().journey();
    assert_eq!(price(&journey), 600.0 + GET_OFF);
}

#[test]
fn waiting_to_board_is_weighted_by_alpha_1() {
    let town = town(["t: A 08:00, B 08:10"]);
    let at = |transfers| {
        price(
            &town.plan("A", "B", "07:55").by_the_timetable().paper().transfers(transfers).journey(),
        )
    };
    assert_eq!(at(0.0), 300.0 + 600.0 + GET_OFF);
    assert_eq!(at(1.5), 2.5 * 300.0 + 600.0 + GET_OFF);
}

#[test]
fn waiting_on_board_is_taken_out_of_the_next_hop() {
    let town = town(["t: A 08:00, B 08:10, C 08:20-08:22, D 08:30"]);
    let journey = town.plan("A", "D", "08:00").by_the_timetable().paper().transfers(5.0).journey();
    assert_eq!(price(&journey), 600.0 + 2.0 * (WAIT_ON_BOARD + 570.0) + GET_OFF);
    assert_eq!(describe(&journey), "A 08:00 -t-> D 08:30");
}

#[test]
fn a_walk_is_at_one_metre_a_second_and_weighted_by_alpha_2() {
    let town = town(["t: A 08:10, B 08:20"]);
    let (from, to) = (town.north_of("A", -100), town.north_of("B", 200));
    let journey = town.plan(&from, &to, "08:00").by_the_timetable().paper().walking(2.0).journey();
    assert_eq!(price(&journey), 3.0 * 130.0 + 470.0 + 600.0 + GET_OFF + 3.0 * 260.0);
}

#[test]
fn a_change_is_getting_off_walking_and_waiting() {
    let town = town(["in: A 08:00, P 08:10", "on: Q 08:15, Z 08:30"]).near("Q", "P", 100);
    let journey = town
        .plan("A", "Z", "08:00")
        .by_the_timetable()
        .paper()
        .transfers(1.0)
        .walking(0.5)
        .journey();
    assert_eq!(price(&journey), 600.0 + GET_OFF + 1.5 * 130.0 + 2.0 * 160.0 + 900.0 + GET_OFF);
}

#[test]
fn a_change_needs_only_the_time_to_get_off_and_is_then_free() {
    let town = town([
        "in: A 08:00, B 08:10",
        "gone: B 08:10:09, C 08:15",
        "on: B 08:10:10, C 08:20",
        "direct: A 08:00, C 08:21",
    ]);
    let journey = town.plan("A", "C", "08:00").by_the_timetable().paper().transfers(5.0).journey();
    assert_eq!(describe(&journey), "A 08:00 -in-> B 08:10, B 08:10:10 -on-> C 08:20");
    assert_eq!(price(&journey), 600.0 + GET_OFF + 590.0 + GET_OFF);
}

#[test]
fn the_spread_of_a_hop_is_weighted_by_alpha_0() {
    let town = town(["t: A 08:00, B 08:20"]);
    let at = |weight| price(&town.plan("A", "B", "07:50").paper().reliability(weight).journey());
    let deviation = at(1.0) - at(0.0);
    assert!(deviation > 0.0);
    assert!((at(3.0) - at(0.0) - 3.0 * deviation).abs() < 1e-6);
}

#[test]
fn one_label_a_node_misses_the_optimum() {
    let town = town([
        "slow: A 08:00, C 08:24",
        "one: A 08:00, B 08:08",
        "two: B 08:14, C 08:20",
        "last: C 08:22, D 08:40",
        "next: C 09:22, D 09:40",
    ]);
    // At C, the slow trip's 1,450 beats the 1,560 of the two that would have caught `last`.
    let journey = town.plan("A", "D", "08:00").by_the_timetable().paper().transfers(1.0).journey();
    assert_eq!(describe(&journey), "A 08:00 -slow-> C 08:24, C 09:22 -next-> D 09:40");
    assert_eq!(price(&journey), 1440.0 + GET_OFF + 2.0 * 3470.0 + 1080.0 + GET_OFF);
    assert_eq!(
        town.plan("A", "D", "08:00").by_the_timetable().transfers(1.0).trips()[0],
        "one two last"
    );

    let mut without_slow = town.clone();
    without_slow.trips.remove(0);
    let optimum =
        without_slow.plan("A", "D", "08:00").by_the_timetable().paper().transfers(1.0).journey();
    assert_eq!(price(&optimum), 1560.0 + 2.0 * 110.0 + 1080.0 + GET_OFF);
    let search = town.plan("A", "D", "08:00").by_the_timetable().paper().transfers(1.0);
    assert_eq!(search.least_paper_price(), Some(price(&optimum)));
}

#[test]
fn surehops_own_engine_gives_no_paper_price() {
    assert_eq!(town(["t: A 08:00, B 08:10"]).plan("A", "B", "08:00").journey().paper_price, None);
}
