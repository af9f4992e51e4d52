//! Which rides and changes are allowed, and which of equals is chosen.

use surehop::{Leg, Mode};

use crate::kit::{rides, town};

#[test]
fn a_later_trip_may_overtake() {
    let town =
        town(["slow on L: A 08:00, B 08:30, C 09:00", "fast on L: A 08:05, B 08:15, C 08:25"]);
    assert_eq!(town.plan("A", "C", "07:55").best(), "A 08:05 -fast-> C 08:25");
    assert_eq!(town.plan("B", "C", "08:20").best(), "B 08:30 -slow-> C 09:00");
    assert_eq!(town.plan("A", "C", "09:00").arrive_by().best(), "A 08:05 -fast-> C 08:25");
}

#[test]
fn a_trip_may_call_at_a_stop_twice() {
    let town = town(["ring: A 08:00, B 08:10, C 08:20, B 08:30, D 08:40"]);
    assert_eq!(town.plan("B", "D", "08:15").best(), "B 08:30 -ring-> D 08:40");
    assert_eq!(town.plan("C", "B", "08:00").best(), "C 08:20 -ring-> B 08:30");
    assert_eq!(town.plan("B", "C", "08:15").best(), "no journey");
}

#[test]
fn bans_hold_for_one_trip_of_a_line() {
    let town = town([
        "express on L: A 08:00, B 08:10 !on !off, C 08:20",
        "local on L: A 08:05, B 08:15, C 08:25",
    ]);
    assert_eq!(town.plan("A", "B", "07:55").best(), "A 08:05 -local-> B 08:15");
    assert_eq!(town.plan("B", "C", "07:55").best(), "B 08:15 -local-> C 08:25");
    assert_eq!(town.plan("A", "C", "07:55").best(), "A 08:00 -express-> C 08:20");
}

#[test]
fn a_hop_may_take_no_time() {
    let town = town(["one: A 08:00, B 08:00", "two: B 08:00, C 08:00"]);
    let journey = town.plan("A", "C", "08:00").min_change(0).best();
    assert_eq!(journey, "A 08:00 -one-> B 08:00, B 08:00 -two-> C 08:00");
}

#[test]
fn a_waiting_vehicle_is_left_on_arrival_and_boarded_until_it_leaves() {
    let town = town(["t: A 08:00, B 08:10-08:15, C 08:25"]);
    assert_eq!(town.plan("A", "B", "08:00").best(), "A 08:00 -t-> B 08:10");
    assert_eq!(town.plan("B", "C", "08:15").best(), "B 08:15 -t-> C 08:25");
    assert_eq!(town.plan("B", "C", "08:15:01").best(), "no journey");
}

#[test]
fn a_change_takes_at_least_the_change_time() {
    let town = town(["in: A 08:00, B 08:10", "soon: B 08:12, C 08:30", "later: B 08:25, C 08:43"]);
    assert_eq!(town.plan("A", "C", "08:00").min_change(120).trips()[0], "in soon");
    assert_eq!(town.plan("A", "C", "08:00").min_change(121).trips()[0], "in later");
}

#[test]
fn a_walk_counts_toward_the_change_time() {
    let town = town(["in: A 08:00, P 08:10", "soon: Q 08:12, C 08:30", "later: Q 08:25, C 08:43"])
        .near("Q", "P", 100);
    let ask = || town.plan("A", "C", "08:00").min_change(120);
    assert_eq!(ask().best(), "A 08:00 -in-> P 08:10, walk 130 m, Q 08:12 -soon-> C 08:30");
    assert_eq!(ask().with(|request| request.walk_speed = 1.0).trips()[0], "in later");
}

#[test]
fn walks_do_not_chain_into_one_that_is_too_long() {
    let town = town(["in: A 08:00, P 08:10", "far: R 08:45, Z 08:50", "next: Q 09:00, Z 09:10"])
        .near("Q", "P", 800)
        .near("R", "P", 1600);
    assert_eq!(town.plan("A", "Z", "07:55").trips(), ["in next"]);
}

#[test]
fn waiting_beats_riding_away_and_back() {
    let town = town(["away: A 08:00, B 08:05", "back: B 08:10, A 08:15, C 08:30"]);
    assert_eq!(town.plan("A", "C", "07:55").best(), "A 08:15 -back-> C 08:30");
}

#[test]
fn of_two_ways_to_the_same_ride_the_later_is_taken() {
    let town =
        town(["one on L: A 08:00, B 08:10", "two on L: A 08:30, B 08:40", "on: B 08:45, C 09:00"]);
    assert_eq!(town.plan("A", "C", "07:55").by_the_timetable().trips()[0], "two on");
}

#[test]
fn arrive_by_leaves_as_late_as_it_can() {
    let town = town([
        "one: A 08:00, B 08:10",
        "two: A 08:30, B 08:40",
        "three: A 08:45, B 08:55",
        "on: B 08:45, C 09:00",
    ]);
    assert_eq!(town.plan("A", "C", "09:00").by_the_timetable().arrive_by().trips()[0], "two on");
    assert_eq!(town.plan("A", "C", "08:59:59").by_the_timetable().arrive_by().best(), "no journey");
}

#[test]
fn arrive_by_does_not_linger_on_the_way() {
    let town = town([
        "in: A 08:00, B 08:10",
        "soon on L: B 08:15, C 08:30",
        "last on L: B 08:45, C 09:00",
    ]);
    assert_eq!(town.plan("A", "C", "09:00").arrive_by().trips()[0], "in soon");
}

#[test]
fn a_ride_tells_what_the_feed_says_of_it() {
    let town = town(["t on L: A 08:00, B 08:10, C 08:20"])
        .route_type("L", 0)
        .named("C", "Harbour")
        .cell("routes", "L", "route_short_name", "24")
        .cell("routes", "L", "route_color", "0044AA")
        .cell("trips", "t", "trip_headsign", "Seaside");
    let journey = town.plan("A", "C", "08:00").journey();
    let ride = rides(&journey).next().unwrap();
    assert_eq!((&*ride.route_id, &*ride.route_name, &*ride.color), ("L", "24", "#0044aa"));
    assert_eq!((ride.mode, ride.stops), (Mode::Tram, 2));
    assert_eq!((&*ride.headsign, &*ride.to.name), ("Seaside", "Harbour"));
}

#[test]
fn a_walk_leg_leaves_out_the_wait_after_it() {
    let town = town(["in: A 08:00, P 08:10", "on: Q 08:30, Z 08:40"]).near("Q", "P", 100);
    let journey = town.plan("A", "Z", "08:00").by_the_timetable().journey();
    let Leg::Walk(walk) = &journey.legs[1] else { panic!("{journey:?}") };
    assert_eq!(walk.departure, "2026-03-04T08:10:00+01:00");
    assert_eq!(walk.arrival, "2026-03-04T08:11:44+01:00");
}
