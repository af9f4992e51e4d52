//! The walks that can start and end a journey.

use super::gait::Stroll;
use super::spot::Spot;
use crate::geo::Metres;
use crate::network::StopId;

/// The longest between two rides.
pub(crate) const WIDEST_CHANGE_WALK: Metres = 2000;

#[derive(Clone, Copy)]
pub(crate) struct WalkLimits {
    /// These two are on the street. The way through a station comes on top.
    pub at_an_end: Metres,
    pub alone: Metres,
    /// With that way.
    pub in_all: Metres,
}

impl WalkLimits {
    /// For uses that need no more than the stops around a place.
    pub const NEARBY: Self = Self { at_an_end: 1500, alone: 3000, in_all: Metres::MAX };
    /// What a journey may have.
    pub const LONGEST: Self = Self { at_an_end: 5000, alone: 5000, in_all: Metres::MAX };

    pub fn at_most(self, longest: Metres) -> Self {
        Self {
            at_an_end: self.at_an_end.min(longest),
            alone: self.alone.min(longest),
            in_all: self.in_all.min(longest),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Ends {
    /// In the order of the stops.
    pub from_origin: Vec<EndWalk>,
    pub to_destination: Vec<EndWalk>,
    pub all_the_way: Option<(Stroll, [Spot; 2])>,
}

/// The quickest walk between a stop and any part of a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct EndWalk {
    pub stop: StopId,
    pub walk: Stroll,
    /// That part of the place.
    pub spot: Spot,
}

impl Ends {
    /// For a query that looks things up, and searches nothing.
    pub const NONE: &Self =
        &Self { from_origin: Vec::new(), to_destination: Vec::new(), all_the_way: None };

    /// The seconds of the shortest of these walks, or 0 if there is none.
    pub fn least(walks: &[EndWalk]) -> i32 {
        walks.iter().map(|end| end.walk.time.0).min().unwrap_or(0)
    }

    pub fn find(walks: &[EndWalk], stop: StopId) -> Option<&EndWalk> {
        walks.binary_search_by_key(&stop, |end| end.stop).ok().map(|index| &walks[index])
    }
}
