//! A journey on one vehicle, which many riders prefer even when it leaves much later.

use super::cost::Weights;
use super::itinerary::{Approach, Itinerary, Ride};
use super::query::Query;
use crate::order::Order;
use crate::timetable::CallAt;
use crate::tuning::{DIRECT_LINES, DIRECT_WALK, DIRECT_WITHIN};
use crate::walk::EndWalk;

/// The cheapest at the default sliders, without risk, on each of a few lines.
pub(crate) fn direct(query: &Query) -> Vec<Itinerary> {
    let (transit, timetable) = (query.transit, query.transit.timetable);
    let is_near = |end: &&EndWalk| end.walk.time <= DIRECT_WALK && query.can_use_stop(end.stop);
    let mut alightings: Vec<(CallAt, &EndWalk)> = Vec::new();
    for end in query.ends.to_destination.iter().filter(is_near) {
        alightings.extend(timetable.alightings[end.stop].iter().map(|&call| (call, end)));
    }
    alightings.sort_unstable_by_key(|&(call, _)| call);

    let mut found = Vec::new();
    for start in query.ends.from_origin.iter().filter(is_near) {
        for &on in timetable.boardings[start.stop].iter().filter(|it| query.can_use(it.lane)) {
            let later = &alightings[alightings.partition_point(|&(call, _)| call <= on)..];
            for &(off, end) in later.iter().take_while(|(call, _)| call.lane == on.lane) {
                let vehicle = match query.arrive_by {
                    true => transit.last_there_by(off, query.at - end.walk.time),
                    false => transit.first_catchable(on, query.at + start.walk.time),
                };
                let (approach, [on_at, off_at]) =
                    (Approach::Origin(start.walk), [on, off].map(CallAt::position));
                let ride =
                    vehicle.map(|vehicle| Ride { approach, vehicle, on: on_at, off: off_at });
                let ride = ride.filter(|_| query.via.is_empty() || query.passes_via(on, off_at));
                found.extend(ride.and_then(|ride| Itinerary::riding(query, vec![ride])));
            }
        }
    }
    found.retain(|itinerary| is_direct(query, itinerary));
    found.order_by_key(|it| Weights::DEFAULT.cost(it.terms(query)));
    let line = |it: &Itinerary| &transit.network.lines[it.rides[0].line(transit)];
    let mut kept: Vec<Itinerary> = Vec::new();
    for itinerary in found {
        if kept.len() < DIRECT_LINES
            && kept.iter().all(|it| !line(it).is_known_as(line(&itinerary)))
        {
            kept.push(itinerary);
        }
    }
    kept
}

/// Whether it has no change, only short walks, and is within the hour of the request's time.
pub(crate) fn is_direct(query: &Query, itinerary: &Itinerary) -> bool {
    let (departure, arrival) = itinerary.span(query);
    let apart = if query.arrive_by { query.at - arrival } else { departure - query.at };
    let is_near = |first: &Ride| first.approach.walk().time <= DIRECT_WALK;
    itinerary.changes() == 0
        && itinerary.rides.first().is_some_and(is_near)
        && itinerary.last_walk.time <= DIRECT_WALK
        && apart <= DIRECT_WITHIN
}
