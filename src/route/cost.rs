//! The sliders as exact integers, so that equal costs are equal on every platform.

use crate::api::{Request, Terms};
use crate::time::Seconds;
use crate::tuning::{GROWING_UNEASE, LATE_AT_ALL, LATE_SECOND, LONG_WAIT, NIGHT, WAIT_BY_DAY};

/// What a change counts in `terms.transfers`.
pub(super) const CHANGE: i32 = 300;

/// In ten-thousandths of a second.
pub(crate) type Cost = i64;

/// The weights of the terms, in ten-thousandths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Weights {
    pub reliability: i64,
    pub transfers: i64,
    pub walking: i64,
}

/// One of the three weights.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Slider {
    Reliability,
    Transfers,
    Walking,
}

/// Every setting of the sliders between two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    least: Weights,
    most: Weights,
}

/// What a journey is ranked by. Of equal costs, the fewer rides win.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Score {
    pub terms: Terms,
    pub rides: u32,
}

/// For arrive-by: the risk of being past the deadline by so many seconds on average, with this chance.
pub(crate) fn risk_of_lateness(overrun: f32, chance: f32) -> f32 {
    let (least, most) = (*GROWING_UNEASE.start(), *GROWING_UNEASE.end());
    let unease = 3.0 * (chance.clamp(least, most) - least);
    LATE_SECOND * overrun + LATE_AT_ALL.0 as f32 * (chance + unease)
}

/// What a wait between two rides adds to `terms.risk`. The times count from the start of a day.
pub(super) fn risk_of_waiting(from: Seconds, until: Seconds) -> i32 {
    let ([dusk, night], day) = (NIGHT.map(|it| it.0), Seconds::DAY.0);
    let night_until = |time: Seconds| {
        (time.0 - dusk).div_euclid(day) * night + (time.0 - dusk).rem_euclid(day).min(night)
    };
    let from = from + LONG_WAIT;
    if until <= from {
        return 0;
    }
    let at_night = night_until(until) - night_until(from);
    at_night + ((until - from).0 - at_night) / WAIT_BY_DAY
}

impl Weights {
    /// A weight of 1.
    pub const UNIT: i64 = 10_000;
    pub const MOST: i64 = 5 * Self::UNIT;
    pub const NONE: Self = Self::all(0);
    pub const DEFAULT: Self = Self::all(Self::UNIT);

    const fn all(weight: i64) -> Self {
        Self { reliability: weight, transfers: weight, walking: weight }
    }

    pub fn of(request: &Request) -> Self {
        let exact = |slider: f64| (slider * Self::UNIT as f64).round() as i64;
        Self {
            reliability: if request.timetable_only { 0 } else { exact(request.reliability) },
            transfers: exact(request.transfers),
            walking: exact(request.walking),
        }
    }

    /// Each slider at either end and at its default, and reliability also between those.
    pub fn grid() -> impl Iterator<Item = Self> {
        let step = |index: usize| [0, Self::UNIT, Self::MOST, Self::MOST / 2][index];
        (0..36).map(move |it| Self {
            reliability: step(it % 4),
            transfers: step(it / 4 % 3),
            walking: step(it / 12),
        })
    }

    pub fn cost(self, terms: Terms) -> Cost {
        Self::UNIT * i64::from(terms.time)
            + self.reliability * i64::from(terms.risk)
            + self.transfers * i64::from(terms.transfers)
            + self.walking * i64::from(terms.walking)
    }

    pub fn in_seconds(self, terms: Terms) -> f64 {
        self.cost(terms) as f64 / Self::UNIT as f64
    }

    pub fn of_time(time: Seconds) -> Cost {
        Self::UNIT * i64::from(time.0)
    }
}

impl Slider {
    pub const ALL: [Self; 3] = [Self::Reliability, Self::Transfers, Self::Walking];

    pub fn set(self, weights: Weights, weight: i64) -> Weights {
        match self {
            Self::Reliability => Weights { reliability: weight, ..weights },
            Self::Transfers => Weights { transfers: weight, ..weights },
            Self::Walking => Weights { walking: weight, ..weights },
        }
    }

    /// What it weighs.
    pub fn term(self, terms: Terms) -> i64 {
        [terms.risk, terms.transfers, terms.walking][self as usize].into()
    }
}

impl Settings {
    pub const ALL: Self = Self { least: Weights::NONE, most: Weights::all(Weights::MOST) };

    pub const fn only(weights: Weights) -> Self {
        Self { least: weights, most: weights }
    }

    /// The most by which `one` costs more than `other` at any of these settings.
    #[inline(always)]
    pub fn excess(&self, one: Terms, other: Terms) -> Cost {
        let worst = |more: i32, least, most| i64::from(more) * if more > 0 { most } else { least };
        let Self { least, most } = self;
        Weights::UNIT * i64::from(one.time - other.time)
            + worst(one.risk - other.risk, least.reliability, most.reliability)
            + worst(one.transfers - other.transfers, least.transfers, most.transfers)
            + worst(one.walking - other.walking, least.walking, most.walking)
    }

    /// The most walking with which `one` costs no more than `rival` at some of these settings.
    pub fn most_walking(&self, one: Terms, rival: Terms) -> Cost {
        let lead = self.excess(rival, Terms { walking: rival.walking, ..one });
        match if lead < 0 { self.most.walking } else { self.least.walking } {
            0 if lead < 0 => -1,
            0 => Cost::MAX,
            weight => Cost::from(rival.walking) + lead.div_euclid(weight),
        }
    }

    /// These settings, cut into small boxes.
    pub fn cells(self) -> Vec<Self> {
        if self != Self::ALL {
            return vec![self];
        }
        const EDGES: [i64; 6] = [0, 3_000, 10_000, 20_000, 33_000, Weights::MOST];
        let corner = |index: usize, side: usize| {
            let [reliability, transfers, walking] =
                [1, 5, 25].map(|it| EDGES[index / it % 5 + side]);
            Weights { reliability, transfers, walking }
        };
        (0..125).map(|index| Self { least: corner(index, 0), most: corner(index, 1) }).collect()
    }

    /// Whether one of `known` ranks before `score` at all of these settings.
    pub fn rule_out(&self, score: Score, known: &[Score]) -> bool {
        let beats = |it: &Score| (self.excess(it.terms, score.terms), it.rides) < (0, score.rides);
        known.iter().any(beats)
    }
}
