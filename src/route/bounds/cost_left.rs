use super::pass::{Exits, Measure};
use crate::network::Seconds;
use crate::route::cost::CHANGE;
use crate::route::{Change, Query, Weights};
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
    fn is_running(&self, lane: LaneId) -> bool {
        self.window.is_running[lane]
    }

    fn last_walk(&self, walk: Stroll) -> Seconds {
        self.time.times(walk.time.0) + self.walking.times(walk.time.0)
    }

    fn change(&self, change: &Change) -> Seconds {
        self.time.times(change.takes.0)
            + self.walking.times(change.walk.time.0)
            + self.transfers.times(CHANGE.0)
    }

    fn scan(
        &self,
        lane: LaneId,
        from: Position,
        exits: Exits,
        mut found: impl FnMut(Position, Seconds),
    ) {
        let (calls, hops) =
            (&self.timetable.calls[lane], &self.window.hops[self.timetable.calls.range(lane)]);
        let mut left = if from == calls.len() - 1 { exits.seated } else { Seconds::FOREVER };
        for (before, (call, hop)) in calls[1..=from].iter().zip(&hops[1..=from]).enumerate().rev() {
            left += self.time.times(hop.to_departure);
            if call.can_alight {
                left = left.min(exits.alighted[call.stop] + self.time.times(hop.to_alighting));
            }
            left = (left + self.reliability.times(hop.unsteadiness)).min(Seconds::FOREVER);
            found(before, left);
        }
    }
}
