//! The first or last mile of a journey. A search knows its times and its risks, but not what it is made on.

use super::gait::Stroll;
use crate::geo::Metres;
use crate::modes::{Booked, Part};
use crate::table::ids;
use crate::time::Seconds;

ids! { often_absent: ConveyanceId }

/// Between a place and a stop, or between two places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mile {
    /// What a search allows for it.
    pub time: Seconds,
    pub distance: Metres,
    /// What it adds to `terms.walking`.
    pub effort: Seconds,
    /// None on foot.
    pub conveyance: Option<ConveyanceId>,
}

/// A mile that is not all on foot, and so may take longer than planned.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Conveyance {
    pub typical: Seconds,
    /// It nearly always ends within this of the typical time.
    pub spread: Seconds,
    /// Each has a chance, and costs so much more time.
    pub setbacks: Vec<(f32, Seconds)>,
    /// What a rider who has a vehicle to catch allows on top of the typical time.
    pub margin: Seconds,
    /// When it can be started, in order. Empty if at any time. With slots it counts as a ride.
    pub slots: Vec<Slot>,
    /// For the answer.
    pub parts: Vec<Part>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slot {
    pub opens: Seconds,
    pub closes: Seconds,
    /// In place of the typical time.
    pub takes: Seconds,
    pub ride: Booked,
}

/// When a mile starts and typically ends.
#[derive(Clone, Copy)]
pub(crate) struct Timed<'a> {
    pub start: Seconds,
    pub end: Seconds,
    pub slot: Option<&'a Slot>,
}

impl From<Stroll> for Mile {
    fn from(Stroll { time, distance }: Stroll) -> Self {
        Self { time, distance, effort: time, conveyance: None }
    }
}

impl Mile {
    pub fn stroll(self) -> Stroll {
        Stroll { time: self.time, distance: self.distance }
    }
}

impl Conveyance {
    /// For a rider who is ready at this time. None if it is too late for every slot.
    pub fn soonest(&self, ready: Seconds) -> Option<Timed<'_>> {
        if self.slots.is_empty() {
            return Some(Timed { start: ready, end: ready + self.typical, slot: None });
        }
        let slot = self.slots.iter().find(|slot| ready <= slot.closes)?;
        let start = ready.max(slot.opens);
        Some(Timed { start, end: start + slot.takes, slot: Some(slot) })
    }

    /// The last start that typically ends by this time.
    pub fn latest(&self, end: Seconds) -> Option<Seconds> {
        if self.slots.is_empty() {
            return Some(end - self.typical);
        }
        let start =
            |slot: &Slot| Some(slot.closes.min(end - slot.takes)).filter(|&it| it >= slot.opens);
        self.slots.iter().filter_map(start).max()
    }
}
