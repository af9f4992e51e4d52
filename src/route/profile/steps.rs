//! What a profile queues, and the departures that come of it.

use std::cell::OnceCell;
use std::cmp::Reverse;

use crate::network::StopId;
use crate::route::guess::{self, Feeder};
use crate::route::itinerary::{Approach, Ride};
use crate::route::query::Query;
use crate::table::{Id, ids};
use crate::time::Seconds;
use crate::timetable::{CallAt, Position, Vehicle};

ids! { often_absent: StepId, EntryId }

/// A useful departure from a stop.
#[derive(Clone)]
pub(crate) struct Entry {
    /// When a rider must be at the stop.
    pub due: Seconds,
    pub(super) aboard: Aboard,
    pub(super) on: u32,
    /// What missing it loses, as a guess. Most entries are never asked.
    pub(super) loss: OnceCell<Seconds>,
    /// The next cheaper one at this stop.
    pub(super) cheaper: Option<EntryId>,
}

/// A vehicle, where to leave it, and what to do then.
#[derive(Clone, Copy)]
pub(super) struct Aboard {
    /// For a rider who is on it.
    pub(super) cost: Seconds,
    pub(super) vehicle: Vehicle,
    pub(super) off: u32,
    pub(super) then: Then,
}

#[derive(Clone, Copy)]
pub(super) enum Then {
    Arrive,
    Change(EntryId),
    StaySeated(StepId),
}

/// What waits in the queue. The flag says that the via stop is part of the way on.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// Find the first vehicles to a stop near the destination.
    Egress(StopId),
    /// Find the stops where a vehicle can be boarded.
    Ride(Aboard, bool),
    /// Find the vehicles to a stop from which an entry is reached.
    Change(Changing, bool),
}

#[derive(Clone, Copy)]
pub(super) struct Changing {
    pub(super) from: StopId,
    /// No rider who gets off later than this is in time.
    pub(super) by: Seconds,
    pub(super) onto: EntryId,
}

/// A cost and a step as one number, which compares without branches. The least comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Queued(Reverse<i64>);

impl Queued {
    pub fn new(cost: Seconds, step: StepId) -> Self {
        Self(Reverse(i64::from(cost.0) << 32 | step.index() as i64))
    }

    pub fn cost(self) -> Seconds {
        Seconds((self.0.0 >> 32) as i32)
    }

    pub fn step(self) -> StepId {
        StepId::new(self.0.0 as u32 as usize)
    }
}

impl Entry {
    /// For a rider who comes on foot and is at the stop by this time, without the walk.
    pub fn cost_when_ready(&self, query: &Query, ready: Seconds) -> Seconds {
        let (transit, vehicle) = (query.transit, self.aboard.vehicle);
        let boarding = (&transit.schedule(vehicle), self.on as Position);
        let missed = guess::miss_chance(transit, boarding, self.due - ready, Some(Feeder::NONE));
        self.aboard.cost + guess::expected_loss(missed, self.loss(query))
    }

    pub(super) fn loss(&self, query: &Query) -> Seconds {
        *self.loss.get_or_init(|| guess::loss(query.transit, self.call(query), self.aboard.vehicle))
    }

    /// No rider has it for less.
    pub fn least_cost(&self) -> Seconds {
        self.aboard.cost
    }

    pub(super) fn call(&self, query: &Query) -> CallAt {
        CallAt::new(query.transit.timetable.lane_of(self.aboard.vehicle), self.on as Position)
    }

    pub(super) fn ride(&self, approach: Approach) -> Ride {
        self.aboard.ride(approach, self.on as Position)
    }
}

impl Aboard {
    pub(super) fn ride(&self, approach: Approach, on: Position) -> Ride {
        Ride { approach, vehicle: self.vehicle, on, off: self.off as Position }
    }
}
