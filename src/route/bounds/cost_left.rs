use super::pass::{Exit, Measure};
use crate::route::cost::CHANGE;
use crate::route::{Change, Query, Weights, risk};
use crate::time::Seconds;
use crate::timetable::{Boarding, LaneId, Position, Timetable, Window, WindowId};
use crate::walk::Stroll;

pub(super) struct CostLeft<'a> {
    timetable: &'a Timetable,
    window: &'a Window,
    prices: Prices,
}

/// The least that each step of a journey costs, in whole seconds.
#[derive(Clone, Copy)]
pub(super) struct Prices {
    time: Factor,
    reliability: Factor,
    transfers: Factor,
    walking: Factor,
}

/// A weight in 256ths, since a shift is quicker than a division. All rounding is down.
#[derive(Clone, Copy)]
struct Factor(i64);

impl Factor {
    fn of(weight: i64) -> Self {
        Self(weight * 256 / Weights::UNIT)
    }

    fn times(self, term: impl Into<i64>) -> Seconds {
        Seconds(((term.into() * self.0) >> 8) as i32)
    }
}

impl Prices {
    pub fn new(weights: Weights, time: i64) -> Self {
        let [reliability, transfers, walking] = weights.each().map(Factor::of);
        Self { time: Factor::of(time), reliability, transfers, walking }
    }

    pub fn boarding(self, least: Boarding) -> Seconds {
        let risk = risk::of_service(least.cancellations, least.headway);
        self.time.times(least.mean_wait().0) + self.reliability.times(risk.0)
    }

    pub fn riding(self, time: u16, unsteadiness: u16) -> Seconds {
        self.time.times(time) + self.reliability.times(unsteadiness)
    }

    pub fn walk(self, walk: Stroll) -> Seconds {
        self.time.times(walk.time.0) + self.walking.times(walk.time.0)
    }

    pub fn change(self, change: &Change) -> Seconds {
        self.time.times(change.takes.0)
            + self.walking.times(change.walk.time.0)
            + self.transfers.times(CHANGE.0)
    }
}

impl<'a> CostLeft<'a> {
    pub fn new(query: &Query<'a>, prices: Prices, window: WindowId) -> Self {
        Self { timetable: query.transit.timetable, window: query.transit.window(window), prices }
    }
}

impl Measure for CostLeft<'_> {
    fn boarding(&self, lane: LaneId) -> Option<Seconds> {
        self.window.boardings[lane].map(|least| self.prices.boarding(least))
    }

    fn last_walk(&self, walk: Stroll) -> Seconds {
        self.prices.walk(walk)
    }

    fn change(&self, change: &Change) -> Seconds {
        self.prices.change(change)
    }

    fn ride(
        &mut self,
        exit: Exit,
        aboard: &mut [Seconds],
        mut lowered: impl FnMut(Position, Seconds),
    ) {
        let hops = &self.window.hops[self.timetable.calls.range(exit.call.lane)];
        let (mut left, mut is_alighting) = (exit.left, !exit.is_seated);
        for before in (0..exit.call.position()).rev() {
            let hop = hops[before + 1];
            let time =
                if std::mem::take(&mut is_alighting) { hop.to_alighting } else { hop.to_departure };
            left += self.prices.riding(time, hop.unsteadiness);
            if left >= aboard[before] {
                return;
            }
            aboard[before] = left;
            lowered(before, left);
        }
    }
}
