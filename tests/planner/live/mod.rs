//! GTFS-Realtime, rule by rule.

mod added;
mod alerts;
mod closures;
mod detours;
mod faults;
mod forecast;
mod holds;
mod learned;
mod matching;
mod recheck;
mod twins;
mod updates;
mod vehicles;

use surehop::Journey;

use crate::kit::{Town, rides, town};

fn one_line() -> Town {
    town([
        "t on L: A 08:00, B 08:10, C 08:20, D 08:30",
        "u on L: A 08:30, B 08:40, C 08:50, D 09:00",
    ])
}

/// Such as `A 08:02 -t-> C 08:22`, with the live times.
fn shown(journey: &Journey) -> String {
    let rides = rides(journey).map(|ride| {
        let [from, to] = [&ride.from, &ride.to].map(|end| end.stop_id.as_deref().unwrap());
        let [leaves, arrives] = [&ride.departure, &ride.arrival].map(|time| &time[11..16]);
        format!("{from} {leaves} -{}-> {to} {arrives}", ride.trip_id)
    });
    rides.collect::<Vec<_>>().join(", ")
}

fn best(town: &Town, from: &str, to: &str, at: &str) -> String {
    shown(&town.plan(from, to, at).by_the_timetable().journey())
}
