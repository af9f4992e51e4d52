//! The two real captures, against their own predicted times.

use std::collections::BTreeMap;
use std::path::PathBuf;

use prost::Message;
use surehop::{Basis, Compiler, Planner, Request, RideLeg, Source};

use crate::kit::{instant, rides};

/// The times of this update of BART's go backward along the trip, so not all can be shown.
const SELF_CONTRADICTORY: &str = "3711056WKDY";

/// The few fields of GTFS-Realtime that hold a predicted time.
macro_rules! messages {
    ($($name:ident { $($tag:literal $kind:ident $label:ident $field:ident: $type:ty),+ })+) => {$(
        #[derive(Message)]
        struct $name { $(#[prost($kind, $label, tag = $tag)] $field: $type),+ }
    )+};
}

messages! {
    Feed { "2" message repeated entities: Vec<Entity> }
    Entity { "3" message required update: Update }
    Update { "1" message required trip: Trip, "2" message repeated calls: Vec<Call> }
    Trip { "1" string required id: String }
    Call { "2" message required arrival: Event, "3" message required departure: Event, "4" string required stop: String }
    Event { "2" int64 required time: i64 }
}

fn capture(name: &str) -> (PathBuf, Planner) {
    let folder = super::data().join("live").join(name);
    let compiled = Compiler::new().feed(Source::path(folder.join("gtfs.zip"))).run().unwrap();
    (folder, Planner::open(&compiled.snapshot).unwrap())
}

/// The arrival and the departure, by trip and stop. One that is not given is 0.
pub(super) fn predictions(bytes: &[u8]) -> BTreeMap<(String, String), [i64; 2]> {
    let updates = Feed::decode(bytes).unwrap().entities.into_iter().map(|entity| entity.update);
    let calls = updates.flat_map(|Update { trip, calls }| {
        let times = |call: &Call| [call.arrival.time, call.departure.time];
        calls.into_iter().map(move |call| ((trip.id.clone(), call.stop.clone()), times(&call)))
    });
    calls.collect()
}

/// The rides of journeys between all predicted stops, at the capture's own time.
fn planned_rides(planner: &mut Planner, updates: &[u8]) -> Vec<RideLeg> {
    let mut stops: Vec<_> = predictions(updates).into_keys().map(|(_, stop)| stop).collect();
    stops.sort();
    stops.dedup();
    let mut found = Vec::new();
    for (from, to) in
        stops.iter().flat_map(|from| stops.iter().step_by(3).map(move |to| (from, to)))
    {
        let answer = planner.plan(&Request::new(format!("stop:{from}"), format!("stop:{to}")));
        found.extend(answer.unwrap().journeys.iter().flat_map(rides).cloned());
    }
    found
}

#[test]
#[ignore = "needs SUREHOP_DATA"]
fn journeys_show_the_captures_own_times() {
    let captures =
        [("caltrain", "ct-trip-updates.pb", 19, 0), ("bart", "bart-trip-updates.pb", 72, 19)];
    for (name, file, matched, unmatched) in captures {
        let (folder, mut planner) = capture(name);
        let updates = std::fs::read(folder.join(file)).unwrap();
        let report = planner.set_live("updates", &updates, None);
        assert_eq!((report.matched, report.unmatched, report.fault), (matched, unmatched, None));
        let is_fair = |ride: &&RideLeg| !ride.stay_seated && ride.trip_id != SELF_CONTRADICTORY;
        let (predicted, mut checked) = (predictions(&updates), 0);
        for ride in planned_rides(&mut planner, &updates).iter().filter(is_fair) {
            for (end, stop, time) in
                [(0, &ride.to, &ride.arrival), (1, &ride.from, &ride.departure)]
            {
                let key = (ride.trip_id.clone(), stop.stop_id.clone().unwrap());
                let told = predicted.get(&key).map(|times| times[end]).filter(|&it| it > 0);
                if let Some(told) = told.filter(|told| (instant(time) - told).abs() < 43_200) {
                    assert_eq!((instant(time), ride.basis), (told, Basis::Live), "{key:?}");
                    checked += 1;
                }
            }
        }
        println!("{name}: {checked} times of rides are the capture's own");
        assert!(checked > 500);
    }
}

#[test]
#[ignore = "needs SUREHOP_DATA"]
fn for_the_next_quarter_hour_caltrains_positions_beat_its_timetable() {
    let (folder, mut planner) = capture("caltrain");
    let read = |file| std::fs::read(folder.join(file)).unwrap();
    let report = planner.set_live("positions", &read("ct-vehicle-positions.pb"), None);
    let now = instant(&report.timestamp.unwrap());
    let updates = read("ct-trip-updates.pb");
    let (predicted, mut gaps) = (predictions(&updates), BTreeMap::new());
    for ride in planned_rides(&mut planner, &updates).iter().filter(|it| it.basis == Basis::Live) {
        let key = (ride.trip_id.clone(), ride.to.stop_id.clone().unwrap());
        if let Some(&[told, _]) = predicted.get(&key).filter(|times| times[0] > 0) {
            let off = [&ride.arrival, &ride.scheduled_arrival].map(|it| (instant(it) - told).abs());
            gaps.insert(key, (told - now <= 900, off));
        }
    }
    let mean = |is_near: bool| {
        let gaps: Vec<_> = gaps.values().filter(|gap| gap.0 == is_near).map(|gap| gap.1).collect();
        let means =
            [0, 1].map(|it| gaps.iter().map(|gap| gap[it]).sum::<i64>() / gaps.len() as i64);
        println!(
            "{} arrivals, near {is_near}: {means:?} s by position and by timetable",
            gaps.len()
        );
        means
    };
    // Further on, the agency expects late trains to make up time, which a position cannot tell.
    let ([by_position, by_timetable], _) = (mean(true), mean(false));
    assert!(by_position < by_timetable);
}
