//! What a feed says about the step from one ride to the next.

use super::{LineId, Means, PatternId, StopId, TripId};
use crate::geo::Metres;
use crate::table::{Lists, ids};
use crate::time::Seconds;

ids! { often_absent: CuesId, SignId }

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
    /// For those two, where the feed maps them.
    pub cues: [Option<CuesId>; 2],
}

/// A stretch of a way through a station.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cue {
    pub means: Means,
    pub distance: Metres,
    /// What the signs say.
    pub sign: Option<SignId>,
    /// Of a lift.
    pub name: Option<SignId>,
    /// Where it ends, if that is another than where it starts.
    pub level: Option<SignId>,
}

/// It takes `fixed`, plus `paced` at the rider's own speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Way {
    pub distance: Metres,
    pub paced: Metres,
    pub fixed: Seconds,
}

/// A way between two stops in the open. It is kept small, since a search reads all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Walk {
    pub to: StopId,
    /// By any way, and without steps.
    distances: [u16; 2],
}

impl Pathway {
    /// Whether the feed maps it or times a part of it. Others are only measured, like a walk.
    pub fn is_from_feed(&self) -> bool {
        self.cues[0].is_some() || self.quickest.fixed > Seconds::ZERO
    }
}

impl Way {
    #[cfg(feature = "compile")]
    pub fn on_foot(distance: Metres) -> Self {
        Self { distance, paced: distance, fixed: Seconds::ZERO }
    }
}

impl Walk {
    /// Far more than lies between the platforms of any station.
    const LONGEST: Metres = 60_000;
    const NO_WAY: u16 = u16::MAX;

    pub fn new(to: StopId, distance: Metres, step_free: Option<Metres>) -> Self {
        let short = |distance: Metres| distance.min(Self::LONGEST) as u16;
        Self { to, distances: [short(distance), step_free.map_or(Self::NO_WAY, short)] }
    }

    /// The same way, to its other end.
    pub fn back_to(self, to: StopId) -> Self {
        Self { to, ..self }
    }

    /// Lists walks under both of their ends, the shortest first.
    pub fn by_stop(stops: usize, one_way: Vec<(StopId, Self)>) -> Lists<StopId, Self> {
        // Grouping by length sorts them in a fraction of the time that comparing would take.
        ids! { Length }
        let keyed = one_way.into_iter().map(|it| (Length(it.1.shortest()), it));
        let by_length = Lists::grouped(Self::LONGEST as usize + 1, &Vec::from_iter(keyed));
        let both_ways =
            |&(from, walk): &(StopId, Self)| [(from, walk), (walk.to, walk.back_to(from))];
        Lists::grouped(stops, &Vec::from_iter(by_length.items().iter().flat_map(both_ways)))
    }

    pub fn shortest(self) -> Metres {
        self.distances[0].into()
    }

    /// None if it must be step-free, and the steps cannot be avoided.
    pub fn distance(self, is_step_free: bool) -> Option<Metres> {
        Some(self.distances[usize::from(is_step_free)])
            .filter(|&it| it != Self::NO_WAY)
            .map(Metres::from)
    }
}
