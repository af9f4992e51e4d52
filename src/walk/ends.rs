//! The miles that can start and end a journey.

use std::sync::Arc;

use super::mile::{Conveyance, ConveyanceId, Mile};
use super::spot::Spot;
use crate::geo::Metres;
use crate::network::StopId;
use crate::table::Id;
use crate::time::Seconds;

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
    pub all_the_way: Option<(Mile, [Spot; 2])>,
    /// Of these miles, and of the `booked` ones.
    pub conveyances: Vec<Arc<Conveyance>>,
    /// The same ends with booked rides in place of long walks. Those count as changes, and so do
    /// not always beat the walks.
    pub booked: Option<Box<Self>>,
}

/// The quickest way between a stop and any part of a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct EndWalk {
    pub stop: StopId,
    pub walk: Mile,
    /// That part of the place.
    pub spot: Spot,
}

impl Ends {
    /// For a query that looks things up, and searches nothing.
    pub const NONE: &Self = &Self {
        from_origin: Vec::new(),
        to_destination: Vec::new(),
        all_the_way: None,
        conveyances: Vec::new(),
        booked: None,
    };

    /// The least effort of these miles, or 0 if there is none.
    pub fn least(walks: &[EndWalk]) -> i32 {
        walks.iter().map(|end| end.walk.effort.0).min().unwrap_or(0)
    }

    pub fn find(walks: &[EndWalk], stop: StopId) -> Option<&EndWalk> {
        walks.binary_search_by_key(&stop, |end| end.stop).ok().map(|index| &walks[index])
    }

    pub fn last_mile(&self, stop: StopId) -> Option<&EndWalk> {
        Self::find(&self.to_destination, stop)
    }

    /// All the way is then gone by a booked ride, or not at all.
    pub fn leave_out_going_alone(&mut self) {
        self.all_the_way = self.all_the_way.filter(|it| self.is_a_ride(it.0));
        self.booked.iter_mut().for_each(|it| it.leave_out_going_alone());
    }

    pub fn keep(&mut self, conveyance: Conveyance) -> ConveyanceId {
        self.conveyances.push(Arc::new(conveyance));
        ConveyanceId::new(self.conveyances.len() - 1)
    }

    #[inline]
    pub fn conveyance(&self, mile: Mile) -> Option<&Conveyance> {
        Some(&self.conveyances[mile.conveyance?.index()])
    }

    pub fn is_a_ride(&self, mile: Mile) -> bool {
        self.conveyance(mile).is_some_and(|it| !it.slots.is_empty())
    }

    /// When a rider who is ready at this time starts a mile, and typically ends it. Never, if it is too late.
    #[inline]
    pub fn soonest(&self, mile: Mile, ready: Seconds) -> (Seconds, Seconds) {
        let Some(conveyance) = self.conveyance(mile) else { return (ready, ready + mile.time) };
        conveyance.soonest(ready).map_or((ready, Seconds::FOREVER), |it| (it.start, it.end))
    }

    /// When to start a mile so as to be at its end by this time. Endlessly long ago, if it is too early.
    #[inline]
    pub fn latest(&self, mile: Mile, due: Seconds) -> Seconds {
        let Some(conveyance) = self.conveyance(mile) else { return due - mile.time };
        conveyance.latest(due - conveyance.margin).unwrap_or(Seconds::ZERO - Seconds::FOREVER)
    }
}
