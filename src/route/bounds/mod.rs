//! Lower bounds for the rest of a journey, each from one pass backward from the destination.

mod cost_left;
mod pass;
mod time_left;

use std::sync::Arc;

use super::risk::IN_HAND_DIVISOR;
use super::{Query, Weights};
use crate::network::{LineId, Seconds, StopId, Table};
use crate::timetable::{LaneId, WindowId};
use crate::walk::{Ends, Gait};
use cost_left::CostLeft;
use time_left::TimeLeft;

/// Enough for every step of one slider.
const MOST_KEPT: usize = 24;
/// Few good journeys stray into states whose bound exceeds the origin's by more than this.
const MARGIN: Seconds = Seconds(600);

/// At least how much remains, from each state of a rider. [`Seconds::FOREVER`] means no way on.
pub(crate) struct Bounds {
    /// From the published departure of each call of each lane.
    pub aboard: Vec<Seconds>,
    pub ready: Table<StopId, Seconds>,
    pub alighted: Table<StopId, Seconds>,
    /// From the end of a run, for a rider who stays on board.
    pub seated: Table<LaneId, Seconds>,
}

/// What is bounded.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// The cost on the runs of a window, with this weight on time. Waits and misses are left out.
    Cost { weights: Weights, time: i64, window: WindowId },
    /// How long before this deadline a rider must be in each state, waits included.
    Time { deadline: Seconds },
}

impl Kind {
    pub fn cost(weights: Weights, window: WindowId) -> Self {
        Self::Cost { weights: weights.coarse(), time: Weights::UNIT, window }
    }

    /// The cost without the time.
    pub fn penalty(weights: Weights) -> Self {
        Self::Cost { weights: weights.coarse(), time: 0, window: WindowId::WHOLE }
    }

    /// For arrive-by, the departure has settled all of the time but its share of the risk.
    pub fn cost_after_departure(weights: Weights) -> Self {
        let weights = weights.coarse();
        Self::Cost {
            weights,
            time: weights.reliability / i64::from(IN_HAND_DIVISOR),
            window: WindowId::WHOLE,
        }
    }

    pub fn bounds(self, query: &Query) -> Bounds {
        match self {
            Self::Cost { weights, time, window } => {
                let margin = (window != WindowId::WHOLE).then_some(MARGIN);
                pass::run(query, CostLeft::new(query, weights, time, window), margin)
            }
            Self::Time { deadline } => pass::run(query, TimeLeft::new(query, deadline), None),
        }
    }
}

/// The bounds for the last trip, the most recently used last.
#[derive(Default)]
pub(super) struct Shelf {
    holds_for: Option<Setting>,
    kept: Vec<(Kind, Arc<Bounds>)>,
}

/// All of a query that bounds depend on.
#[derive(PartialEq)]
struct Setting {
    timetable: u64,
    ends: Ends,
    gait: Gait,
    min_change: Seconds,
    is_avoided: Table<LineId, bool>,
}

impl Shelf {
    /// Drops the bounds that do not hold for this query.
    pub fn turn_to(&mut self, query: &Query) {
        let setting = Some(Setting {
            timetable: query.transit.timetable.serial,
            ends: query.ends.clone(),
            gait: query.gait,
            min_change: query.min_change,
            is_avoided: query.is_avoided.clone(),
        });
        if self.holds_for != setting {
            *self = Self { holds_for: setting, kept: Vec::new() };
        }
    }

    pub fn get(&mut self, query: &Query, kind: Kind) -> Arc<Bounds> {
        let known = self.kept.iter().position(|(known, _)| *known == kind);
        let bounds =
            known.map_or_else(|| Arc::new(kind.bounds(query)), |index| self.kept.remove(index).1);
        self.kept.drain(..self.kept.len().saturating_sub(MOST_KEPT - 1));
        self.kept.push((kind, Arc::clone(&bounds)));
        bounds
    }
}
