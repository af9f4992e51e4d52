//! Old history says less: timetables, traffic and seasons move on. See `docs/delays.md`.

use super::prior::SHAPE;
use crate::network::{Distribution, LearnedCall};
use crate::time::{Day, Seconds};

/// History at most so many days from the day planned for is taken as it is.
const FRESH: u32 = 28;
/// From then on it ages by a step in so many days, so that a model seldom has to change.
const STEP: u32 = 15;
/// After these, nine months in all, it ages no further.
const STEPS: u32 = 16;

/// At the last step: the share by which spreads and deviations have grown,
const GROWTH: f64 = 0.8;
/// the spread that grows so, even for a vehicle that always kept to its time,
const LEAST_SPREAD: Seconds = Seconds(60);
/// and the thousandths that cancellations have gained.
const CANCELLATIONS: f64 = 20.0;

/// How far a history lies from a day, in steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Age(u32);

impl Age {
    /// A history is as fresh as its nearest day.
    pub fn of(history: &[Day], day: Day) -> Self {
        let nearest = history.iter().map(|learned| learned.0.abs_diff(day.0)).min();
        Self(nearest.unwrap_or(0).saturating_sub(FRESH).div_ceil(STEP).min(STEPS))
    }

    /// The median stays, since nothing tells which way it has moved.
    pub(super) fn distribution(self, learned: &Distribution) -> Distribution {
        let added = self.share() * GROWTH * f64::from(learned.spread().max(LEAST_SPREAD).0);
        Distribution(std::array::from_fn(|level| {
            let delay = learned.0[level] + Seconds((added * SHAPE[level]).round() as i32);
            delay.clamp(Seconds::ZERO - Seconds::HOUR, Seconds::DAY)
        }))
    }

    pub(super) fn call(self, learned: LearnedCall) -> LearnedCall {
        let added = self.share() * GROWTH * f64::from(learned.deviation.0);
        LearnedCall { deviation: learned.deviation + Seconds(added.round() as i32), ..learned }
    }

    pub(super) fn cancellations(self, learned: u16) -> u16 {
        (learned + (self.share() * CANCELLATIONS).round() as u16).min(1000)
    }

    fn share(self) -> f64 {
        f64::from(self.0) / f64::from(STEPS)
    }
}
