//! Variants of a route that cost the same.

use super::{Approach, Itinerary, Query, Ride, Route, Weights};
use crate::time::Seconds;

/// The latest departure that the same rides allow, on later vehicles of their lanes.
pub(super) fn latest_departure(query: &Query, weights: Weights, route: &Route) -> Seconds {
    let (transit, mut latest) = (query.transit, route.clone());
    for index in (1..route.itinerary.rides.len()).rev() {
        let [ride, next] = [index - 1, index].map(|index| latest.itinerary.rides[index]);
        let Approach::Change(change) = next.approach else { continue };
        let going = transit.schedule(next.vehicle);
        let due = going.departure(next.on) - going.run.mean_wait();
        let later =
            std::iter::successors(Some(ride.vehicle), |&it| transit.timetable.after(it)).skip(1);
        let in_time: Vec<_> = later
            .take_while(|&it| change.readiness(&transit.schedule(it), ride.off).time <= due)
            .collect();
        let on = |&vehicle| {
            let mut variant = latest.itinerary.clone();
            variant.rides[index - 1].vehicle = vehicle;
            variant.appraise(query)
        };
        let same = in_time.iter().rev().map(on).find(|it| it.cost(weights) == route.cost(weights));
        latest = same.filter(|_| ride.approach != Approach::Seated).unwrap_or(latest);
    }
    latest.departure
}

/// Where two vehicles share several stops, changes at the roomiest.
pub(super) fn with_roomiest_changes(query: &Query, weights: Weights, mut route: Route) -> Route {
    for index in 1..route.itinerary.rides.len() {
        let mut variants = roomier(query, &route.itinerary, index);
        variants.sort_by_key(|(slack, _)| std::cmp::Reverse(*slack));
        let mut routes = variants.into_iter().map(|(_, itinerary)| itinerary.appraise(query));
        route = routes.find(|other| other.cost(weights) == route.cost(weights)).unwrap_or(route);
    }
    route
}

/// The same vehicles, with more slack before ride `index` and as much walking.
fn roomier(query: &Query, itinerary: &Itinerary, index: usize) -> Vec<(Seconds, Itinerary)> {
    let (transit, timetable) = (query.transit, query.transit.timetable);
    let [before, after] = [itinerary.rides[index - 1], itinerary.rides[index]];
    let Approach::Change(planned) = after.approach else { return Vec::new() };
    let [coming, going] = [before, after].map(|ride| transit.schedule(ride.vehicle));
    let planned_slack = going.departure(after.on) - planned.readiness(&coming, before.off).time;

    let mut variants = Vec::new();
    let calls = timetable.calls[coming.run.lane].iter().enumerate().skip(before.on + 1);
    for (off, call) in calls.filter(|(_, call)| call.can_alight && query.can_use_stop(call.stop)) {
        query.each_change(call.stop, &timetable.lanes[coming.run.lane], |change| {
            let is_open = change.walk.time == planned.walk.time
                && change.onto.is_none_or(|onto| onto == timetable.lanes[going.run.lane].pattern)
                && query.can_use_stop(change.to);
            let boardings = timetable.boardings[change.to]
                .iter()
                .filter(|call| is_open && call.lane == going.run.lane);
            for on in boardings.map(|call| call.position()).filter(|&on| on < after.off) {
                let slack = going.departure(on) - change.readiness(&coming, off).time;
                if slack > planned_slack && query.is_within_horizon(going.departure(on)) {
                    let mut variant = itinerary.clone();
                    variant.rides[index - 1].off = off;
                    variant.rides[index] = Ride { approach: Approach::Change(change), on, ..after };
                    variants.push((slack, variant));
                }
            }
        });
    }
    variants.retain(|(_, variant)| passes_via(query, variant));
    variants
}

fn passes_via(query: &Query, itinerary: &Itinerary) -> bool {
    let timetable = query.transit.timetable;
    let calls = |ride: &Ride| &timetable.calls[timetable.lane_of(ride.vehicle)][ride.on..=ride.off];
    query.via.is_empty()
        || itinerary.rides.iter().flat_map(calls).any(|call| query.via.contains(&call.stop))
}
