//! The states of a rider, and when one is at least as good as another.

use crate::network::{HabitId, StopId};
use crate::route::bags::Covers;
use crate::route::risk::Readiness;
use crate::route::{Approach, Cost};
use crate::table::ids;
use crate::time::Seconds;
use crate::timetable::{CallAt, Position, Vehicle};

ids! { LabelId }

#[derive(Clone, Copy)]
pub(super) struct Label {
    pub state: State,
    pub parent: Option<LabelId>,
    /// The cost so far, less the time on the clock. For arrive-by it includes all of the time.
    pub penalty: Cost,
    pub has_passed_via: bool,
    /// A better label has turned up since this one was queued.
    pub is_evicted: bool,
}

#[derive(Clone, Copy)]
pub(super) enum State {
    Ready {
        stop: StopId,
        rider: Readiness,
        approach: Approach,
    },
    /// One vehicle that a ready rider may take. It stands in for the ones to try after it.
    Offered {
        call: CallAt,
        vehicle: Vehicle,
        purpose: Purpose,
    },
    /// Leaving the call at `position`.
    Aboard {
        vehicle: Vehicle,
        on: Position,
        position: Position,
    },
    /// At the end of a run that continues as another.
    Seated {
        vehicle: Vehicle,
        on: Position,
    },
    Alighted {
        vehicle: Vehicle,
        off: Position,
    },
}

/// The two are searched apart, because an earlier run covers a later one only for getting off.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Alight,
    StaySeated,
}

/// A rider at a stop, who has just got off or is ready to board.
pub(super) struct AtStop {
    pub time: Seconds,
    pub at_worst: Seconds,
    pub penalty: Cost,
    pub label: LabelId,
}

impl Covers for AtStop {
    /// Sooner both typically and at worst is sooner at every chance between.
    fn covers(&self, other: &Self) -> bool {
        self.time <= other.time && self.at_worst <= other.at_worst && self.penalty <= other.penalty
    }
}

/// A rider on a vehicle, at one call of its lane.
pub(super) struct OnBoard {
    pub vehicle: Vehicle,
    pub habit: HabitId,
    /// The start, however long the wait for a vehicle that is not promised turns out.
    pub start_at_worst: Seconds,
    pub penalty: Cost,
}

impl Covers for OnBoard {
    fn covers(&self, other: &Self) -> bool {
        self.habit == other.habit
            && self.start_at_worst <= other.start_at_worst
            && self.vehicle <= other.vehicle
            && self.penalty <= other.penalty
    }
}
