//! How long a walk takes.

use crate::geo::Metres;
use crate::network::{Pathway, Way};
use crate::time::Seconds;

/// Thrice round the Earth. At the slowest pace allowed, its time still fits.
const FARTHEST: Metres = 1 << 27;

/// How a rider walks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Gait {
    /// Metres a second.
    pub speed: f64,
    /// Seconds a metre, times 2³². A search times so many walks that dividing would show.
    pace: u64,
    pub is_step_free: bool,
}

/// A walk at a rider's own speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stroll {
    pub time: Seconds,
    pub distance: Metres,
}

impl Gait {
    pub fn new(speed: f64, is_step_free: bool) -> Self {
        Self { speed, pace: ((1u64 << 32) as f64 / speed).ceil() as u64, is_step_free }
    }

    #[inline(always)]
    pub fn over(self, distance: Metres) -> Stroll {
        let time = ((u64::from(distance.min(FARTHEST)) * self.pace) >> 31).div_ceil(2);
        Stroll { distance, time: Seconds(time as i32) }
    }

    /// No longer walk fits into this time.
    pub fn covers(self, time: Seconds) -> Metres {
        (f64::from(time.0 + 1) * self.speed) as Metres
    }

    pub fn along(self, pathway: &Pathway) -> Option<Stroll> {
        let way: Way = if self.is_step_free { pathway.step_free? } else { pathway.quickest };
        Some(Stroll { distance: way.distance, time: way.fixed + self.over(way.paced).time })
    }
}

impl std::ops::Add for Stroll {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { time: self.time + other.time, distance: self.distance + other.distance }
    }
}
