//! What a feed says about the step from one ride to the next.

use super::{LineId, Metres, PatternId, Seconds, StopId, TripId};

/// A rule for changes from the stop under which it is listed. It holds in that direction only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ChangeRule {
    pub to: StopId,
    pub from: Scope,
    pub onto: Scope,
    pub kind: ChangeKind,
}

/// The rides that one side of a rule covers. A trip that a rule names has a pattern of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Scope {
    Any,
    Line(LineId),
    Pattern(PatternId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChangeKind {
    Forbidden,
    AtLeast(Seconds),
    /// Possible, in the time that it would take with no rule.
    Usual,
    /// The second vehicle waits for the first.
    Timed,
}

/// Whether a rider may stay on board from the end of one trip into another, whatever their blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SeatRule {
    pub from: TripId,
    pub to: TripId,
    pub is_allowed: bool,
}

/// A walk in one direction that leads, wholly or partly, through a station's own corridors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pathway {
    pub to: StopId,
    pub quickest: Way,
    /// The quickest without stairs or escalators.
    pub step_free: Option<Way>,
}

/// It takes `fixed`, plus `paced` at the rider's own speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Way {
    pub distance: Metres,
    pub paced: Metres,
    pub fixed: Seconds,
}
