//! What the rider says.

use surehop::RiderAction::{Boarded, Missed, Undo};
use surehop::TripStep;

use super::{Rider, TRIPS, harbour_town, laid_out, request, rider};
use crate::kit::town;

#[test]
fn a_rider_is_where_the_missed_vehicle_left_however_late_they_say_so() {
    assert!(rider().at("08:13").misses("bus1").step().starts_with("Wait Alder"));
    assert_eq!(rider().at("08:30").misses("tram1").step(), "Wait Central 08:49");
}

#[test]
fn it_asks_which_ride_only_where_that_is_unclear() {
    let asked = |rider: &mut Rider, time| {
        let rides = &rider.at(time).does(Missed).told().which_missed;
        rides.iter().map(|it| &*it.trip_id).collect::<Vec<_>>().join(" ")
    };
    let unclear = &mut rider();
    assert_eq!(asked(unclear, "08:14"), "bus1 tram1");
    assert_eq!(unclear.ahead(), "tram1 to Harbour");
    assert_eq!(asked(&mut rider(), "08:03"), "");
    assert_eq!(asked(rider().at("08:20").hears(["bus1: #10 +600"]), "08:21"), "bus1 tram1");
    let boarded = &mut rider();
    assert_eq!(asked(boarded.at("08:00").boards("bus1"), "08:20"), "");
    assert_eq!(boarded.ahead(), "tram2 to Harbour");
}

#[test]
fn a_double_tap_loses_one_bus_and_can_be_undone() {
    let rider = &mut rider();
    let once = rider.at("08:01").does(Missed).ahead();
    assert!(once.ends_with("tram2 to Harbour"));
    assert_eq!(rider.at("08:01:01").does(Missed).ahead(), once);
    assert_eq!(rider.at("08:02").misses("bus1").ahead(), once);
    assert_eq!(rider.at("08:03").does(Undo).step(), "Ride Central 08:13");
    assert!(!rider.told().can_undo);
}

#[test]
fn undo_does_not_bring_back_a_cancelled_vehicle() {
    let rider = &mut rider();
    rider.at("08:01").hears(["tram1 is=cancelled"]).replans();
    assert!(rider.reloads().at("08:02").does(Undo).trouble().is_some());
}

#[test]
fn a_vehicle_that_was_missed_early_is_not_offered_again() {
    assert!(!rider().at("07:58").misses("bus1").ahead().contains("bus1"));
}

#[test]
fn a_via_is_kept_until_it_is_passed() {
    let town = laid_out(town(TRIPS.into_iter().chain(["express: Central 08:25, Harbour 08:37"])));
    let after_a_miss = |via: &str| {
        let mut request = request("Alder", "Harbour");
        request.via = Some(format!("stop:{via}"));
        Rider::new(&town, &request).at("08:20").misses("tram1").ahead()
    };
    assert_eq!(["Isle", "Birch"].map(after_a_miss), ["tram2 to Harbour", "express to Harbour"]);
}

#[test]
fn after_the_last_tram_the_rider_is_stranded() {
    let after_the_last = |town| {
        let mut rider = Rider::new(&town, &request("Alder", "Harbour"));
        rider.at("08:20").misses("tram1").at("08:50").misses("tram2").at("09:10").told();
        rider
    };
    let rider = &mut after_the_last(harbour_town());
    assert_eq!((rider.told().step, rider.ahead().as_str()), (TripStep::Stranded, ""));

    let rider = &mut after_the_last(harbour_town().days(&["2026-03-04", "2026-03-05"]));
    assert_eq!(rider.step(), "Stranded Central 08:19");
    assert_eq!(rider.at("2026-03-05T08:00").step(), "Wait Central 08:19");
}

#[test]
fn the_feed_s_rules_hold_for_the_way_on() {
    let town = laid_out(town(TRIPS.into_iter().chain(["express: Central 08:25, Harbour 08:37"])))
        .file(
            "transfers.txt",
            &["from_stop_id,to_stop_id,to_route_id,transfer_type", "Central,Central,express,3"],
        );
    let rider = &mut Rider::new(&town, &request("Alder", "Harbour"));
    assert_eq!(rider.at("08:20").misses("tram1").ahead(), "tram2 to Harbour");
}

#[test]
fn another_vehicle_is_followed_and_the_rest_stays_if_it_can() {
    let town = laid_out(town(TRIPS.into_iter().chain(["slow: Alder 07:57, Central 08:14"])));
    let taking = |time, trip| {
        let mut rider = Rider::new(&town, &request("Alder", "Harbour"));
        (rider.at(time).boards(trip).ahead(), rider.step())
    };
    let (ahead, step) = taking("07:57", "slow");
    assert_eq!((&*ahead, &*step), ("slow to Central, tram1 to Harbour", "Ride Central 08:15"));
    let (ahead, step) = taking("08:15", "bus2");
    assert_eq!((&*ahead, &*step), ("bus2 to Central, tram2 to Harbour", "Ride Central 08:28"));
    assert_eq!(taking("08:15", "cross").0, "cross to Harbour");
}

#[test]
fn getting_on_late_moves_the_ride() {
    assert_eq!(rider().at("08:10").boards("bus1").step(), "Ride Central 08:23, Missed");
}

#[test]
fn a_bus_that_was_given_up_can_still_be_boarded() {
    let rider = &mut rider();
    rider.at("08:02").misses("bus1").at("08:03").boards("bus1");
    assert!(rider.ahead().starts_with("bus1 to Central"));
}

#[test]
fn boarding_with_no_trip_means_the_likeliest_vehicle() {
    let first = |rider: &mut Rider| rider.does(Boarded).ahead()[..4].to_owned();
    assert_eq!(first(rider().at("08:01").hears(["bus1 is=cancelled"]).at("08:15:10")), "bus2");
    assert_eq!(first(rider().at("08:02").misses("bus1").at("08:04")), "bus1");
    assert_eq!(first(rider().at("08:02").misses("bus1").at("08:16")), "bus2");
}

#[test]
fn the_rider_s_word_outranks_a_cancellation() {
    let rider = &mut rider();
    rider.at("07:58").hears(["bus1 is=cancelled"]).at("08:00").boards("bus1");
    assert_eq!(rider.at("08:05").hears(["bus1 is=cancelled"]).step(), "Ride Central 08:13");
}

#[test]
fn a_rider_at_the_stop_is_not_told_to_let_a_bus_go() {
    assert_eq!(rider().at("08:02").misses("bus1").ahead(), "bus2 to Central, tram2 to Harbour");
}

#[test]
fn a_trip_that_means_nothing_is_refused_and_changes_nothing() {
    let rider = &mut rider();
    assert!(rider.at("08:01").misses("ferry").send().unwrap_err().message.contains("\"ferry\""));
    assert!(rider.at("08:01").boards("ferry").send().unwrap_err().message.contains("\"ferry\""));
    assert_eq!(rider.at("08:02").step(), "Ride Central 08:13");
}
