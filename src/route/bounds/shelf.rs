//! Keeps the bounds for the last trip, since the next request mostly differs in a slider alone.

use std::sync::Arc;

use super::cost_left::{CostLeft, Prices};
use super::earliest::Earliest;
use super::time_left::TimeLeft;
use super::{Bounds, Profile, pass};
use crate::network::LineId;
use crate::route::Kept;
use crate::route::risk::IN_HAND_DIVISOR;
use crate::route::{Query, Weights};
use crate::table::Table;
use crate::time::Seconds;
use crate::timetable::WindowId;
use crate::walk::{Ends, Gait};

/// Enough for every step of one slider.
const MOST_BOUNDS: usize = 16;
/// A profile can take ten times the memory of plain bounds.
const MOST_PROFILES: usize = 2;
/// Few good journeys stray into states whose bound exceeds the origin's by more than this.
const MARGIN: Seconds = Seconds(600);
/// Scaled down further than this, bounds cost a search more than new ones would.
const LEAST_SHARE: i64 = Weights::UNIT * 85 / 100;

/// What is bounded.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::route) enum Kind {
    /// The cost on the runs of a window, with this weight on time. Waits and misses are left out.
    Cost { weights: Weights, time: i64, window: WindowId },
    /// How long before this deadline a rider must be in each state, waits included.
    Time { deadline: Seconds },
}

#[derive(Default)]
pub(in crate::route) struct Shelf {
    holds_for: Option<Setting>,
    bounds: Kept<Kind, Arc<Bounds>, MOST_BOUNDS>,
    /// By the time of leaving.
    clocked: Kept<Seconds, Clocked, 1>,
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

struct Clocked {
    earliest: Arc<Earliest>,
    profiles: Kept<Weights, Profile, MOST_PROFILES>,
}

impl Kind {
    pub fn cost(weights: Weights, window: WindowId) -> Self {
        Self::Cost { weights: weights.coarse(), time: Weights::UNIT, window }
    }

    /// For arrive-by, the departure has settled all of the time but its share of the risk.
    pub fn cost_after_departure(weights: Weights) -> Self {
        let weights = weights.coarse();
        let time = weights.reliability / i64::from(IN_HAND_DIVISOR);
        Self::Cost { weights, time, window: WindowId::WHOLE }
    }

    fn bounds(self, query: &Query) -> Bounds {
        match self {
            Self::Cost { weights, time, window } => {
                // A rider who leaves needs the whole timetable after a long wait, which no margin covers.
                let is_after_wait = window == WindowId::WHOLE && time == Weights::UNIT;
                let margin = (!is_after_wait).then_some(MARGIN);
                pass::run(query, CostLeft::new(query, Prices::new(weights, time), window), margin)
            }
            Self::Time { deadline } => {
                pass::run(query, TimeLeft::new(query, deadline), Some(MARGIN))
            }
        }
    }
}

impl Shelf {
    /// Drops the bounds that do not hold for this query.
    pub fn turn_to(&mut self, query: &Query) {
        let holds_for = Some(Setting {
            timetable: query.transit.timetable.serial,
            ends: query.ends.clone(),
            gait: query.gait,
            min_change: query.min_change,
            is_avoided: query.is_avoided.clone(),
        });
        if self.holds_for != holds_for {
            *self = Self { holds_for, ..Self::default() };
        }
    }

    pub fn get(&mut self, query: &Query, kind: Kind) -> Arc<Bounds> {
        Arc::clone(self.bounds.get_or_insert_with(kind, || Arc::new(kind.bounds(query))))
    }

    /// Bounds on the cost for slightly heavier weights, and the share of them that holds for these.
    /// None if there are none, or if these weights have their own.
    pub fn borrow(&self, weights: Weights, window: WindowId) -> Option<(Arc<Bounds>, i64)> {
        if self.bounds.iter().any(|(kind, _)| *kind == Kind::cost(weights, window)) {
            return None;
        }
        self.bounds.iter().find_map(|(kind, bounds)| {
            let Kind::Cost { weights: heavier, .. } = *kind else { return None };
            let share = weights.share_of(heavier);
            let serves =
                *kind == Kind::cost(heavier, window) && heavier.outweighs(weights.coarse());
            (serves && share >= LEAST_SHARE).then(|| (Arc::clone(bounds), share))
        })
    }

    /// Whether a search at this time has needed a profile.
    pub fn has_profile(&self, at: Seconds) -> bool {
        self.clocked.iter().any(|(known, _)| *known == at)
    }

    pub fn profile(&mut self, query: &Query, weights: Weights) -> &mut Profile {
        let Clocked { earliest, profiles } = self.clocked.get_or_insert_with(query.at, || {
            Clocked { earliest: Arc::new(Earliest::new(query)), profiles: Kept::default() }
        });
        let weights = weights.coarse();
        profiles.get_or_insert_with(weights, || Profile::new(query, weights, Arc::clone(earliest)))
    }
}
