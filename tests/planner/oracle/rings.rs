//! Whether one run carries on round a ring from another, as far as the timetable alone tells.

use super::runs::Run;
use super::walks::great_circle;
use crate::kit::{Call, Town, Trip, ZONE, service_start};

const LONGEST_STAND: i64 = 180;
const ONE_PLACE: f64 = 200.0;

pub fn goes_round(town: &Town, first: &Run, second: &Run) -> bool {
    let (due, leaves) = (first.calls.last().unwrap().published[0], second.calls[0].published[1]);
    if first.trip.line != second.trip.line
        || !(0..=LONGEST_STAND).contains(&(leaves - due))
        || (&first.trip.id, first.day) == (&second.trip.id, second.day)
    {
        return false;
    }
    let line: Vec<_> = town.trips.iter().filter(|trip| trip.line == first.trip.line).collect();
    let arriving = || line.iter().filter(|trip| last_hop(trip) == last_hop(first.trip));
    let leaving = || line.iter().filter(|trip| first_hop(trip) == first_hop(second.trip));
    let in_the_stand = |trip: &Trip, time: i64| {
        let times = trip.service_days().into_iter().map(|day| service_start(day, ZONE) + time);
        times.filter(|time| (due..=leaves).contains(time)).count()
    };
    arriving().any(|before| leaving().any(|after| is_ring(town, &line, before, after)))
        && arriving().map(|trip| in_the_stand(trip, trip.end())).sum::<usize>() == 1
        && leaving().map(|trip| in_the_stand(trip, trip.start())).sum::<usize>() == 1
}

/// Whether the two are the same whole lap, or two halves of one.
fn is_ring(town: &Town, line: &[&Trip], before: &Trip, after: &Trip) -> bool {
    let is_one_place = |one: &Call, other: &Call| {
        let [one, other] = [one, other].map(|call| &town.stops[&call.stop]);
        (one.station.is_some() && one.station == other.station)
            || great_circle(one.point, other.point) <= ONE_PLACE
    };
    let ([from, to], [out, back]) = (ends(before), [before, after].map(between));
    if out.is_empty() || back.is_empty() || ends(after) != [to, from] {
        return false;
    }
    let is_longest = |trip: &Trip| {
        line.iter().all(|other| ends(other) != ends(trip) || other.calls.len() <= trip.calls.len())
    };
    match from == to {
        true => before.id == after.id && !is_one_place(&out[0], &out[out.len() - 1]),
        false => {
            is_longest(before)
                && is_longest(after)
                && out.iter().all(|one| back.iter().all(|other| !is_one_place(one, other)))
        }
    }
}

fn ends(trip: &Trip) -> [&str; 2] {
    [first_hop(trip)[0], last_hop(trip)[1]]
}

fn between(trip: &Trip) -> &[Call] {
    &trip.calls[1..trip.calls.len() - 1]
}

fn first_hop(trip: &Trip) -> [&str; 2] {
    [0, 1].map(|position| &*trip.calls[position].stop)
}

fn last_hop(trip: &Trip) -> [&str; 2] {
    [2, 1].map(|back| &*trip.calls[trip.calls.len() - back].stop)
}
