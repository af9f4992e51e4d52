//! A trip across reloads, new timetables and damage.

use serde_json::Value;
use surehop::TroubleCode::Cancelled;
use surehop::{RiderAction, Trip, TripEvent};

use super::{TRIPS, harbour_town, laid_out, rider};
use crate::kit::{DAY, town};

#[test]
fn a_cancellation_outlasts_a_reload_without_the_feed() {
    let rider = &mut rider();
    rider.at("07:56").hears(["bus1 is=cancelled", "bus3 is=cancelled", "cross is=cancelled"]);
    assert_eq!(rider.reloads().at("07:57").trouble(), Some(Cancelled));
    assert_eq!(rider.at("07:58").replans().ahead(), "bus2 to Central, tram2 to Harbour");
    assert_eq!(rider.at("08:16").misses("bus2").ahead(), "");
}

#[test]
fn a_delay_outlasts_a_reload_without_the_feed() {
    let rider = &mut rider();
    rider.at("07:58").hears(["bus1: #10 +600"]);
    assert_eq!(rider.reloads().at("08:05").step(), "Wait Alder 08:10, Missed");
    assert!(rider.at("08:15").replans().step().starts_with("Ride Central 08:2"));
    assert_eq!(rider.ahead(), "bus1 to Central, tram2 to Harbour");
}

#[test]
fn a_renumbered_timetable_cancels_nothing() {
    let swapped = TRIPS.map(|trip| {
        let trip = trip.replace("tram1", "x").replace("tram2", "tram1").replace("bus1", "y");
        trip.replace("Harbour", "H").replace("Central", "C")
    });
    let (old, new) = (harbour_town(), laid_out(town(swapped.iter().map(String::as_str))));
    let [harbour, central] = ["Harbour", "Central"].map(|it| old.stops[it].point);
    let new = new.place("H", harbour.lat, harbour.lon).place("C", central.lat, central.lon);
    let rider = &mut rider();
    rider
        .at("08:02")
        .gets_the_timetable_of(&new.place("Harbour", 51.0, 9.0).place("Central", 51.1, 9.0));
    assert_eq!(rider.at("08:03").ahead(), "y to C, x to H");
    assert_eq!(rider.at("08:20").misses("x").ahead(), "tram1 to H");
}

#[test]
fn a_ride_that_a_new_timetable_drops_is_trouble() {
    let new = laid_out(town(TRIPS.into_iter().filter(|it| !it.starts_with("tram1"))));
    assert_eq!(rider().gets_the_timetable_of(&new).at("08:02").trouble(), Some(Cancelled));
}

#[test]
fn a_trip_of_a_later_version_is_refused() {
    let mut rider = rider();
    let mut stored = serde_json::to_value(&rider.trip).unwrap();
    stored["version"] = 2.into();
    let trip = serde_json::from_value(stored).unwrap();
    let error = rider.planner.follow(&trip, &TripEvent::default()).unwrap_err();
    assert!(error.message.contains("later Surehop"));
}

#[test]
fn no_damage_to_a_stored_trip_causes_a_panic() {
    fn paths(value: &Value, path: String, all: &mut Vec<String>) {
        match value {
            Value::Object(it) => {
                it.iter().for_each(|(key, it)| paths(it, format!("{path}/{key}"), all))
            }
            Value::Array(it) => {
                (0..).zip(it).for_each(|(key, it)| paths(it, format!("{path}/{key}"), all))
            }
            _ => {}
        }
        all.push(path);
    }
    let mut rider = rider();
    rider.at("08:03").hears(["bus1: #10 +60", "cross is=cancelled"]).seen(1500, 0).told();
    let (stored, mut all, mut opened) = (serde_json::to_value(&rider.trip).unwrap(), Vec::new(), 0);
    paths(&stored, String::new(), &mut all);
    let damages: [Value; 7] = [
        0.into(),
        9.into(),
        (-1).into(),
        i32::MAX.into(),
        16_000_000_000i64.into(),
        "é".into(),
        Value::Array(vec![]),
    ];
    let actions = [RiderAction::Replan, RiderAction::Missed, RiderAction::Boarded];
    for (number, (path, damage)) in
        all.iter().flat_map(|it| damages.iter().map(move |damage| (it, damage))).enumerate()
    {
        let mut stored = stored.clone();
        *stored.pointer_mut(path).unwrap() = damage.clone();
        let Ok(trip) = serde_json::from_value::<Trip>(stored) else { continue };
        for did in [None, Some(actions[number % 3])] {
            let mut event = TripEvent::default();
            (event.at, event.did) = (did.map(|_| format!("{DAY}T08:05")), did);
            opened += usize::from(rider.planner.follow(&trip, &event).is_ok());
        }
    }
    assert!(opened > 100);
}
