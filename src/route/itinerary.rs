//! A sequence of rides, with the walks around them.

use super::changes::Change;
use super::cost::{CHANGE, risk_of_waiting};
use super::query::Query;
use crate::api::Terms;
use crate::network::{LineId, StopId};
use crate::time::{Day, Seconds};
use crate::timetable::{CallAt, Position, Transit, Vehicle};
use crate::walk::{Ends, Mile, Spot};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Itinerary {
    /// None for a journey on foot.
    pub rides: Vec<Ride>,
    pub last_walk: Mile,
    /// Where it starts and ends.
    pub spots: [Spot; 2],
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
    Origin(Mile),
    Change(Change),
    Seated,
}

impl Approach {
    pub fn walk(self) -> Mile {
        match self {
            Self::Origin(mile) => mile,
            Self::Change(change) => change.walk.into(),
            Self::Seated => Mile::default(),
        }
    }

    /// With the walk.
    pub fn takes(self) -> Seconds {
        match self {
            Self::Change(change) => change.takes,
            _ => self.walk().time,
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

    pub fn stops(&self, transit: Transit) -> [StopId; 2] {
        [self.boarding(transit), self.alighting(transit)].map(|call| transit.timetable.stop(call))
    }

    pub fn passes_via(&self, query: &Query) -> bool {
        query.passes_via(self.boarding(query.transit), self.off)
    }

    pub fn line(&self, transit: Transit) -> LineId {
        transit.timetable.lanes[transit.timetable.lane_of(self.vehicle)].line
    }

    pub fn day(&self, transit: Transit) -> Day {
        transit.timetable.runs[self.vehicle.run].day
    }

    /// A rider who starts the approach any later cannot count on it.
    pub fn last_moment(&self, transit: Transit) -> Seconds {
        transit.schedule(self.vehicle).due(self.on) - self.approach.takes()
    }

    /// When to set off for a first ride.
    pub fn setting_off(&self, query: &Query) -> Seconds {
        let schedule = query.transit.schedule(self.vehicle);
        query.departure(schedule.departure(self.on) - schedule.lead(self.on), self.approach.walk())
    }
}

impl Itinerary {
    pub fn on_foot(query: &Query) -> Option<Self> {
        let (last_walk, spots) = query.ends.all_the_way.filter(|_| query.via.is_empty())?;
        Some(Self { rides: Vec::new(), last_walk, spots })
    }

    /// None unless the query's walks lead to the first ride and from the last.
    pub fn riding(query: &Query, rides: Vec<Ride>) -> Option<Self> {
        let start = Ends::find(&query.ends.from_origin, rides.first()?.stops(query.transit)[0])?;
        let end = Ends::find(&query.ends.to_destination, rides.last()?.stops(query.transit)[1])?;
        Some(Self { rides, last_walk: end.walk, spots: [start.spot, end.spot] })
    }

    /// The rides from each boarding to getting off: several for a rider who stays on board.
    pub fn hops(&self) -> impl Iterator<Item = &[Ride]> {
        self.rides.chunk_by(|_, next| next.approach == Approach::Seated)
    }

    pub fn changes(&self) -> usize {
        self.rides.iter().filter(|ride| matches!(ride.approach, Approach::Change(_))).count()
    }

    pub fn miles(&self) -> [Mile; 2] {
        [self.rides.first().map_or(Mile::default(), |it| it.approach.walk()), self.last_walk]
    }

    /// A mile may be a ride too.
    pub fn changes_with_miles(&self, ends: &Ends) -> usize {
        let booked = self.miles().into_iter().filter(|&it| ends.is_a_ride(it)).count();
        if self.rides.is_empty() { 0 } else { self.changes() + booked }
    }

    /// The stay, where it comes after the last ride.
    pub fn pause_at_the_end(&self, query: &Query) -> Seconds {
        let ends_at_via = |ride: &Ride| query.via.contains(&ride.stops(query.transit)[1]);
        let is_last =
            || self.rides.iter().position(ends_at_via).is_some_and(|it| it + 1 == self.rides.len());
        if query.has_stay() && is_last() { query.stay } else { Seconds::ZERO }
    }

    /// At the destination, for a rider who gets off the last ride at this time.
    pub fn arrival(&self, query: &Query, alighted: Seconds) -> Seconds {
        query.ends.soonest(self.last_walk, alighted + self.pause_at_the_end(query)).1
    }

    /// The departure, and the typical arrival if every ride is caught.
    pub fn span(&self, query: &Query) -> (Seconds, Seconds) {
        let Some((first, last)) = self.rides.first().zip(self.rides.last()) else {
            let (ends, mile) = (query.ends, self.last_walk);
            let ready = if query.arrive_by { ends.latest(mile, query.at) } else { query.at };
            let is_too_early = ready == Seconds::ZERO - Seconds::FOREVER;
            return if is_too_early { (ready, query.at) } else { ends.soonest(mile, ready) };
        };
        let arrival = query.transit.schedule(last.vehicle).typical_arrival(last.off);
        (first.setting_off(query), self.arrival(query, arrival))
    }

    /// At each change: the stop, when the rider is ready there, and when the next vehicle is due.
    pub fn waits(&self, transit: Transit) -> impl Iterator<Item = (StopId, Seconds, Seconds)> {
        self.rides.windows(2).filter_map(move |pair| {
            let Approach::Change(change) = pair[1].approach else { return None };
            let [left, next] = [0, 1].map(|it| transit.schedule(pair[it].vehicle));
            Some((change.to, change.ready(&left, pair[0].off), next.departure(pair[1].on)))
        })
    }

    /// The risk that its walks cannot be made. The search does not know of it.
    pub fn doubt_of_walks(&self, query: &Query) -> i32 {
        let stops = self.rides.iter().flat_map(|ride| ride.stops(query.transit));
        let mut spots = vec![self.spots[0]];
        spots.extend(stops.map(|stop| Spot::at(query.transit.network, stop)));
        spots.push(self.spots[1]);
        let miles = self.rides.iter().map(|it| it.approach.walk()).chain([self.last_walk]);
        let walks = spots.chunks_exact(2).zip(miles).filter(|it| it.1.conveyance.is_none());
        walks.map(|(walk, _)| query.doubt_of_walk([walk[0], walk[1]])).sum()
    }

    /// Its `risk` is only that of long waits and the doubt about steps. The odds add the rest.
    pub fn terms(&self, query: &Query) -> Terms {
        let (transit, (departure, arrival)) = (query.transit, self.span(query));
        let doubts = self.hops().map(|aboard| {
            query.doubt_of_boarding(aboard[0].boarding(transit))
                + query.doubt_at(aboard[aboard.len() - 1].stops(transit)[1])
        });
        let waits = self.waits(transit).filter(|_| !query.is_punctual());
        let waits = waits.map(|(_, from, until)| risk_of_waiting(from, until));
        let walks = self.rides.iter().map(|ride| ride.approach.walk().effort.0);
        Terms {
            time: query.time_taken(departure, arrival).0,
            risk: doubts.chain(waits).sum(),
            transfers: CHANGE * self.changes_with_miles(query.ends) as i32,
            walking: walks.sum::<i32>() + self.last_walk.effort.0,
        }
    }
}
