//! Random requests for places and hours that the history covers.

use fastrand::Rng;

use super::record::{Record, Ride};
use crate::api::Request;
use crate::network::StopId;
use crate::time::Seconds;

/// As many as an evaluation draws.
pub(super) const USUAL: usize = 1000;
const SEED: u64 = 1;
/// Of the request before the first departure, and of a change.
const LONGEST_WAIT: Seconds = Seconds(1800);

/// Each is between the ends of a random recorded ride, or half of the time of two that connect.
/// Only published times are looked at, so a run's delay has no bearing on its being drawn.
pub(super) fn requests(record: &Record, count: usize) -> Vec<Request> {
    let mut random = Rng::with_seed(SEED);
    (0..10 * count).filter_map(|_| request(record, &mut random)).take(count).collect()
}

fn request(record: &Record, random: &mut Rng) -> Option<Request> {
    let run = random.choice(&record.runs)?;
    let [one, other] = [(); 2].map(|()| random.usize(..run.calls.len()));
    let first = Ride { trip: run.trip, day: run.day, on: one.min(other), off: one.max(other) };
    let last = if random.bool() { onward(first, record, random)? } else { first };
    let (from, to) = (record.ends(first)[0], record.ends(last)[1]);
    let network = record.network;
    let place = |stop: StopId| format!("stop:{}", &network.stop_ids[stop]);
    let at = record.published(first)[0] - Seconds(random.i32(0..LONGEST_WAIT.0));
    (one != other && from != to)
        .then(|| Request::new(place(from), place(to)).at(network.zone.format(at)))
}

fn onward(first: Ride, record: &Record, random: &mut Rng) -> Option<Ride> {
    let network = record.network;
    let (stop, arrival) = (record.ends(first)[1], record.published(first)[1]);
    let line = |ride: Ride| network.patterns[network.trips[ride.trip].pattern].line;
    let mut near = Vec::from_iter(network.walks[stop].iter().map(|walk| walk.to));
    near.sort();
    let rides = near
        .into_iter()
        .chain([stop])
        .flat_map(|stop| record.rides_from(stop, first.day, |_| true));
    let connecting = rides.filter(|&ride| {
        line(ride) != line(first)
            && (arrival..arrival + LONGEST_WAIT).contains(&record.published(ride)[0])
            && record.run_of(ride).is_some()
    });
    random.choice(connecting.collect::<Vec<_>>())
}
