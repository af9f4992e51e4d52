//! Lengths of time, moments, dates and time zones.

mod zone;

use std::fmt;
use std::ops::{Add, AddAssign, Sub};

use jiff::SignedDuration;
use jiff::civil::{Date, date};
use serde::{Deserialize, Serialize};
pub(crate) use zone::Zone;

/// A length of time.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub(crate) struct Seconds(pub i32);

/// A moment, in seconds since 1970 UTC.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(try_from = "i64")]
pub(crate) struct Instant(pub i64);

/// A date, in days since 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Day(pub i32);

const EPOCH: Date = date(1970, 1, 1);

impl Seconds {
    pub const ZERO: Self = Self(0);
    pub const HOUR: Self = Self(3600);
    pub const DAY: Self = Self(86_400);
    /// Longer than any journey, yet a few of these can be added.
    pub const FOREVER: Self = Self(1 << 28);
}

impl Instant {
    /// As a subtraction, for moments that come from outside and may lie ages apart.
    pub fn until(self, later: Self) -> Seconds {
        let most = i64::from(Seconds::FOREVER.0);
        Seconds(later.0.saturating_sub(self.0).clamp(-most, most) as i32)
    }
}

impl TryFrom<i64> for Instant {
    type Error = &'static str;

    /// Those that were stored may be damaged, and would then overflow.
    fn try_from(seconds: i64) -> Result<Self, Self::Error> {
        (seconds.unsigned_abs() < 1 << 34).then_some(Self(seconds)).ok_or("a time is out of range")
    }
}

impl Day {
    /// The days that a calendar can hold: 1970 to 2199.
    pub const FIRST: Self = Self(0);
    pub const LAST: Self = Self(84_005);

    pub fn of(date: Date) -> Self {
        Self((date.duration_since(EPOCH).as_hours() / 24) as i32)
    }

    pub fn date(self) -> Date {
        EPOCH.saturating_add(SignedDuration::from_hours(i64::from(self.0) * 24))
    }

    /// Monday is 0.
    pub fn weekday(self) -> u8 {
        (self.0 + 3).rem_euclid(7) as u8
    }

    pub fn plus(self, days: i32) -> Self {
        Self(self.0 + days)
    }

    /// The nearest day of a calendar with the same weekday, or else the nearest.
    pub fn weeks_into(self, (first, last): (Self, Self)) -> Self {
        let moved = match self {
            _ if self < first => first.plus((self.0 - first.0).rem_euclid(7)),
            _ if self > last => last.plus(-(last.0 - self.0).rem_euclid(7)),
            _ => self,
        };
        if (first..=last).contains(&moved) { moved } else { self.clamp(first, last) }
    }

    pub fn through(self, last: Self) -> impl DoubleEndedIterator<Item = Self> {
        (self.0..=last.0).map(Self)
    }
}

impl fmt::Display for Day {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let date = self.date();
        write!(f, "{:04}-{:02}-{:02}", date.year(), date.month(), date.day())
    }
}

impl Add for Seconds {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl AddAssign for Seconds {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Sub for Seconds {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Add<Seconds> for Instant {
    type Output = Self;

    fn add(self, span: Seconds) -> Self {
        Self(self.0 + i64::from(span.0))
    }
}

impl Sub<Seconds> for Instant {
    type Output = Self;

    fn sub(self, span: Seconds) -> Self {
        Self(self.0 - i64::from(span.0))
    }
}

impl Sub for Instant {
    type Output = Seconds;

    fn sub(self, earlier: Self) -> Seconds {
        Seconds((self.0 - earlier.0) as i32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_know_their_dates() {
        let day = Day::of(date(2026, 3, 4));
        assert_eq!((day.to_string().as_str(), day.weekday()), ("2026-03-04", 2));
        assert_eq!(Day::LAST.to_string(), "2199-12-31");
    }
}
