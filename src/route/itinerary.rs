//! A sequence of rides, and its cost.

use super::cost::CHANGE;
use super::risk::{self, Readiness};
use super::{Change, Cost, Query, Weights};
use crate::api::Terms;
use crate::network::LineId;
use crate::time::Seconds;
use crate::timetable::{CallAt, Position, Transit, Vehicle};
use crate::walk::Stroll;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Itinerary {
    /// None for a journey on foot.
    pub rides: Vec<Ride>,
    pub last_walk: Stroll,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ride {
    pub approach: Approach,
    pub vehicle: Vehicle,
    pub on: Position,
    pub off: Position,
}

/// How a rider gets onto a ride.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Approach {
    Origin(Stroll),
    Change(Change),
    Seated,
}

/// An itinerary with its sums.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Route {
    pub itinerary: Itinerary,
    pub departure: Seconds,
    pub arrival: Seconds,
    pub terms: Terms,
    pub paper: Option<super::paper::Forecast>,
}

impl Approach {
    pub fn walk(self) -> Stroll {
        match self {
            Self::Origin(walk) | Self::Change(Change { walk, .. }) => walk,
            Self::Seated => Stroll::default(),
        }
    }
}

impl Ride {
    pub fn boarding(&self, transit: Transit) -> CallAt {
        CallAt::new(transit.timetable.lane_of(self.vehicle), self.on)
    }

    pub fn alighting(&self, transit: Transit) -> CallAt {
        CallAt::new(transit.timetable.lane_of(self.vehicle), self.off)
    }

    pub fn line(&self, transit: Transit) -> LineId {
        transit.timetable.lanes[transit.timetable.lane_of(self.vehicle)].line
    }
}

impl Itinerary {
    pub fn changes(&self) -> usize {
        self.rides.iter().filter(|ride| matches!(ride.approach, Approach::Change(_))).count()
    }

    pub fn appraise(self, query: &Query) -> Route {
        let (departure, arrival) = self.span(query);
        let walks = self.rides.iter().map(|ride| ride.approach.walk().time.0);
        let mut risk =
            (0..self.rides.len()).map(|index| self.risk(query, index, departure).0).sum();
        if !self.rides.is_empty() {
            risk += (risk::in_hand(query, departure) - risk::in_hand(query, arrival)).0;
        }
        let terms = Terms {
            time: if query.arrive_by { query.at - departure } else { arrival - query.at }.0,
            risk,
            transfers: CHANGE.0 * self.changes() as i32,
            walking: walks.sum::<i32>() + self.last_walk.time.0,
        };
        Route { itinerary: self, departure, arrival, terms, paper: None }
    }

    fn span(&self, query: &Query) -> (Seconds, Seconds) {
        let walk = self.last_walk.time;
        let Some((first, last)) = self.rides.first().zip(self.rides.last()) else {
            let departure = if query.arrive_by { query.at - walk } else { query.at };
            return (departure, departure + walk);
        };
        let schedule = query.transit.schedule(first.vehicle);
        let due = schedule.departure(first.on) - schedule.lead(first.on);
        let arrival = query.transit.schedule(last.vehicle).typical_arrival(last.off);
        (query.departure(due, first.approach.walk()), arrival + walk)
    }

    fn risk(&self, query: &Query, index: usize, departure: Seconds) -> Seconds {
        let (transit, ride) = (query.transit, &self.rides[index]);
        let schedule = transit.schedule(ride.vehicle);
        let mut on_board = schedule.unsteadiness(ride.on, ride.off);
        if self.rides.get(index + 1).is_none_or(|next| next.approach != Approach::Seated) {
            on_board += query.doubt_at(transit.timetable.stop(ride.alighting(transit)));
        }
        let rider = match ride.approach {
            Approach::Seated => return on_board,
            Approach::Origin(walk) => Readiness::sure(departure + walk.time),
            Approach::Change(change) => {
                let before = &self.rides[index - 1];
                change.readiness(&transit.schedule(before.vehicle), before.off)
            }
        };
        risk::of_missing(transit, rider, ride.vehicle, ride.on)
            + risk::of_relying_on(transit, &schedule)
            + query.doubt_of_boarding(ride.boarding(transit))
            + on_board
    }
}

impl Route {
    pub fn cost(&self, weights: Weights) -> Cost {
        weights.total(self.terms, self.itinerary.rides.len())
    }
}
