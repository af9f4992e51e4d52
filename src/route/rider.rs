//! A rider who has been left at a stop, and a way on for them.

use super::itinerary::{Approach, Itinerary, Ride};
use super::query::Query;
use crate::network::StopId;
use crate::time::Seconds;
use crate::tuning::STRANDED_AFTER;
use crate::walk::{Ends, Spot};

/// Someone at a stop who needs a way on.
#[derive(Clone, Copy)]
pub(crate) struct Rider<'a> {
    pub stop: StopId,
    pub at: Seconds,
    pub via_ahead: bool,
    /// The feed's rules for changes from this ride still hold.
    pub came_by: Option<Ride>,
    /// Rides that were missed. They may be cancelled, so their vehicles are not taken anywhere.
    pub missed: &'a [Ride],
}

/// From a rider's stop to the destination. Without rides it is a walk.
#[derive(Clone)]
pub(crate) struct WayOn {
    pub itinerary: Itinerary,
    /// The rider must set off by this time.
    pub departure: Seconds,
    /// On a typical day, if every ride is caught.
    pub arrival: Seconds,
    pub(super) cost: Seconds,
}

impl WayOn {
    /// None unless the destination is within a walk.
    pub(super) fn on_foot(query: &Query, rider: &Rider) -> Option<Self> {
        let end =
            Ends::find(&query.ends.to_destination, rider.stop).filter(|_| !rider.via_ahead)?;
        let spots = [Spot::at(query.transit.network, rider.stop), end.spot];
        let itinerary = Itinerary { rides: Vec::new(), last_walk: end.walk, spots };
        let (departure, arrival) = (Seconds::FOREVER, query.ends.soonest(end.walk, rider.at).1);
        let cost = arrival + end.walk.effort;
        (arrival < Seconds::FOREVER).then_some(Self { itinerary, departure, arrival, cost })
    }

    /// A profile keeps the last vehicle that makes each connection, but a rider who is already
    /// waiting takes the first.
    pub(super) fn on_first_vehicles(mut self, query: &Query, rider: &Rider) -> Self {
        let (transit, rides) = (query.transit, &mut self.itinerary.rides);
        for index in 0..rides.len() {
            let ride = rides[index];
            let stays_on = rides.get(index + 1).is_some_and(|it| it.approach == Approach::Seated);
            let ready = match ride.approach {
                Approach::Origin(walk) => rider.at + walk.time,
                Approach::Change(change) => {
                    change.ready(&transit.schedule(rides[index - 1].vehicle), rides[index - 1].off)
                }
                Approach::Seated => continue,
            };
            let off = |vehicle| transit.schedule(vehicle).alighted(ride.off);
            let first = transit.first_catchable(ride.boarding(transit), ready).filter(|&first| {
                let gain = off(ride.vehicle) - off(first);
                (Seconds::ZERO..STRANDED_AFTER).contains(&gain)
                    && !stays_on
                    && rider.may_take(query, index, &Ride { vehicle: first, ..ride })
            });
            rides[index].vehicle = first.unwrap_or(ride.vehicle);
        }
        Self::riding(query, self.itinerary.clone(), self.cost).unwrap_or(self)
    }

    pub(super) fn riding(query: &Query, itinerary: Itinerary, cost: Seconds) -> Option<Self> {
        let first = itinerary.rides.first()?;
        let (departure, arrival) = (first.last_moment(query.transit), itinerary.span(query).1);
        (arrival < Seconds::FOREVER).then_some(Self { itinerary, departure, arrival, cost })
    }
}

impl Rider<'_> {
    pub(super) fn may_take_all(&self, query: &Query, rides: &[Ride]) -> bool {
        rides.iter().enumerate().all(|(index, ride)| self.may_take(query, index, ride))
    }

    /// As the ride with this index on the way on.
    fn may_take(&self, query: &Query, index: usize, ride: &Ride) -> bool {
        let transit = query.transit;
        let obeys_rules = |before: Ride| {
            let (left, next) = (before.alighting(transit), ride.boarding(transit));
            !query.changes.has_rules(transit.timetable.stop(left), transit.timetable.stop(next))
                || query.change(left, next).is_some_and(|change| {
                    change.ready(&transit.schedule(before.vehicle), before.off)
                        <= transit.schedule(ride.vehicle).departure(ride.on)
                })
        };
        self.missed.iter().all(|missed| missed.vehicle != ride.vehicle)
            && (index > 0 || self.came_by.is_none_or(obeys_rules))
    }
}
