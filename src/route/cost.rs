//! The sliders as exact integers, so that equal costs are equal on every platform.

use std::ops::Add;

use crate::api::{Request, Terms};
use crate::time::Seconds;

/// What a change counts in `terms.transfers`.
pub(crate) const CHANGE: Seconds = Seconds(300);

const WALKING_BITS: u32 = 17;
const RIDE_BITS: u32 = 7;

/// A cost and its tie-breaks, in one number: from the top, the cost, the rides and the walking.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cost(i64);

/// The weights of the terms, in ten-thousandths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Weights {
    pub reliability: i64,
    pub transfers: i64,
    pub walking: i64,
}

impl Cost {
    pub const ENDLESS: Self = Self(i64::MAX);
    /// A year. A cost can hold half as much again.
    pub const LONGEST: Seconds = Seconds(365 * Seconds::DAY.0);
    pub const RIDE: Self = Self(1 << WALKING_BITS);

    pub fn of_time(time: Seconds) -> Self {
        Self::weighted(time, Weights::UNIT)
    }

    /// A number that sorts as this does, and then as the two others do.
    pub fn then(self, second: i32, third: u32) -> i128 {
        i128::from(self.0) << 64 | i128::from(second.abs_diff(i32::MIN)) << 32 | i128::from(third)
    }

    pub fn first_of(packed: i128) -> Self {
        Self((packed >> 64) as i64)
    }

    pub fn in_seconds(self) -> f64 {
        self.in_units() as f64 / Weights::UNIT as f64
    }

    /// Rounded down.
    pub fn whole_seconds(self) -> Seconds {
        Seconds((self.in_units() / Weights::UNIT) as i32)
    }

    /// In ten-thousandths of a second, without the tie-breaks.
    pub fn in_units(self) -> i64 {
        self.0 >> (WALKING_BITS + RIDE_BITS)
    }

    /// The most that is cheaper than this, whatever the tie-breaks.
    pub fn just_below(self) -> Self {
        Self((self.in_units() << (WALKING_BITS + RIDE_BITS)) - 1)
    }

    /// The most that is cheaper than this, or wins a tie with it.
    pub fn next_below(self) -> Self {
        Self(self.0 - 1)
    }

    pub fn weighted(term: Seconds, weight: i64) -> Self {
        Self((i64::from(term.0) * weight) << (WALKING_BITS + RIDE_BITS))
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Weights {
    pub const NONE: Self = Self { reliability: 0, transfers: 0, walking: 0 };
    pub const DEFAULT: Self =
        Self { reliability: Self::UNIT, transfers: Self::UNIT, walking: Self::UNIT };
    /// A weight of 1.
    pub const UNIT: i64 = 10_000;
    pub const MOST: i64 = 5 * Self::UNIT;

    pub fn of(request: &Request) -> Self {
        let exact = |slider: f64| (slider * Self::UNIT as f64).round() as i64;
        Self {
            reliability: if request.timetable_only { 0 } else { exact(request.reliability) },
            transfers: exact(request.transfers),
            walking: exact(request.walking),
        }
    }

    /// Rounded down to halves, so that what is worked out for them serves a moving slider for a while.
    pub fn coarse(self) -> Self {
        let down = |weight: i64| weight - weight % (Self::UNIT / 2);
        Self {
            reliability: down(self.reliability),
            transfers: down(self.transfers),
            walking: down(self.walking),
        }
    }

    /// The most that `other` can be scaled by, up to 1, with no weight above its like here.
    pub fn share_of(self, other: Self) -> i64 {
        let shares = self.each().into_iter().zip(other.each()).filter(|(own, other)| own < other);
        shares.map(|(own, other)| own * Self::UNIT / other).fold(Self::UNIT, i64::min)
    }

    /// Whether no weight is below its like in `other`.
    pub fn outweighs(self, other: Self) -> bool {
        self.share_of(other) == Self::UNIT
    }

    pub fn each(self) -> [i64; 3] {
        [self.reliability, self.transfers, self.walking]
    }

    pub fn risk(self, risk: Seconds) -> Cost {
        Cost::weighted(risk, self.reliability)
    }

    pub fn change(self) -> Cost {
        Cost::weighted(CHANGE, self.transfers)
    }

    pub fn walk(self, time: Seconds) -> Cost {
        Cost::weighted(time, self.walking) + Cost(time.0.into())
    }

    pub fn total(self, terms: Terms, rides: usize) -> Cost {
        Cost::of_time(Seconds(terms.time))
            + self.risk(Seconds(terms.risk))
            + Cost::weighted(Seconds(terms.transfers), self.transfers)
            + self.walk(Seconds(terms.walking))
            + Cost(Cost::RIDE.0 * rides as i64)
    }
}
