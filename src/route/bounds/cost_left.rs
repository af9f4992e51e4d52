use super::pass::{Exit, Measure};
use crate::network::Seconds;
use crate::route::cost::CHANGE;
use crate::route::{Change, Query, Weights, risk};
use crate::timetable::{LaneId, Position, Timetable, Window, WindowId};
use crate::walk::Stroll;

pub(super) struct CostLeft<'a> {
    timetable: &'a Timetable,
    window: &'a Window,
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

impl<'a> CostLeft<'a> {
    pub fn new(query: &Query<'a>, weights: Weights, time: i64, window: WindowId) -> Self {
        let [time, reliability, transfers, walking] =
            [time, weights.reliability, weights.transfers, weights.walking].map(Factor::of);
        Self {
            timetable: query.transit.timetable,
            window: query.transit.window(window),
            time,
            reliability,
            transfers,
            walking,
        }
    }
}

impl Measure for CostLeft<'_> {
    fn boarding(&self, lane: LaneId) -> Option<Seconds> {
        let least = self.window.boardings[lane]?;
        let risk = risk::of_service(least.cancellations, least.headway);
        Some(self.time.times(least.headway.0 / 2) + self.reliability.times(risk.0))
    }

    fn last_walk(&self, walk: Stroll) -> Seconds {
        self.time.times(walk.time.0) + self.walking.times(walk.time.0)
    }

    fn change(&self, change: &Change) -> Seconds {
        self.time.times(change.takes.0)
            + self.walking.times(change.walk.time.0)
            + self.transfers.times(CHANGE.0)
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
            left += self.time.times(time) + self.reliability.times(hop.unsteadiness);
            if left >= aboard[before] {
                return;
            }
            aboard[before] = left;
            lowered(before, left);
        }
    }
}
