//! A distribution of a time, as slices that may overlap. The sums are in `f32`, whose basic
//! operations give the same result everywhere.

use crate::network::Distribution;
use crate::time::Seconds;

/// Neighbours are merged while their chance times their width stays below this.
const GRAIN: f32 = 1.5;

/// A time that lies anywhere between two, with some chance.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Slice {
    pub from: f32,
    pub to: f32,
    pub chance: f32,
}

/// A vehicle's time at one call: a slice for each step between [`Distribution::LEVELS`].
pub(super) type Slices = [Slice; STEPS];
pub(super) const STEPS: usize = Distribution::LEVELS.len() - 1;

/// The chances add up to 1 or less.
#[derive(Clone, Debug, Default)]
pub(super) struct Mixture(pub Vec<Slice>);

impl Slice {
    pub fn at(time: f32, chance: f32) -> Self {
        Self { from: time, to: time, chance }
    }

    /// One for each step of a distribution of delays, placed by `time`.
    pub fn steps(delays: &Distribution, time: impl Fn(Seconds) -> Seconds) -> Slices {
        let times = delays.0.map(|delay| time(delay).0 as f32);
        std::array::from_fn(|step| Self {
            from: times[step],
            to: times[step + 1],
            chance: (Distribution::LEVELS[step + 1] - Distribution::LEVELS[step]) as f32,
        })
    }

    pub fn middle(&self) -> f32 {
        (self.from + self.to) / 2.0
    }

    pub fn width(&self) -> f32 {
        self.to - self.from
    }

    pub fn later(self, by: f32) -> Self {
        Self { from: self.from + by, to: self.to + by, ..self }
    }

    pub fn not_before(self, time: f32) -> Self {
        Self { from: self.from.max(time), to: self.to.max(time), ..self }
    }

    pub fn not_after(self, time: f32) -> Self {
        Self { from: self.from.min(time), to: self.to.min(time), ..self }
    }

    pub fn times(self, share: f32) -> Self {
        Self { chance: self.chance * share, ..self }
    }

    /// The sum of two independent times, with its true mean and variance.
    pub fn plus(self, other: Self) -> Self {
        let width = (self.width() * self.width() + other.width() * other.width()).sqrt();
        let middle = self.middle() + other.middle();
        Self {
            from: middle - width / 2.0,
            to: middle + width / 2.0,
            chance: self.chance * other.chance,
        }
    }

    /// The share of cases in which this comes no later than the other.
    #[inline]
    pub fn share_by(&self, other: &Self) -> f32 {
        // Times are whole seconds, so equal ones are in time.
        const TIE: f32 = 0.25;
        ((other.to - self.from + TIE) / (self.width() + other.width() + TIE)).clamp(0.0, 1.0)
    }

    /// One slice with the chance, the mean and the variance of both.
    fn merged(self, other: Self) -> Self {
        let chance = self.chance + other.chance;
        let (share, apart) = (other.chance / chance, other.middle() - self.middle());
        let square = |slice: Self| slice.width() * slice.width();
        let within = (1.0 - share) * square(self) + share * square(other);
        let half = (within + 12.0 * share * (1.0 - share) * apart * apart).sqrt() / 2.0;
        let middle = self.middle() + share * apart;
        Self { from: middle - half, to: middle + half, chance }
    }
}

impl Mixture {
    pub fn sure(time: Seconds) -> Self {
        Self(vec![Slice::at(time.0 as f32, 1.0)])
    }

    pub fn chance(&self) -> f32 {
        self.0.iter().map(|slice| slice.chance).sum()
    }

    pub fn earliest(&self) -> Seconds {
        Seconds(
            self.0.iter().map(|slice| slice.from).fold(Seconds::FOREVER.0 as f32, f32::min) as i32
        )
    }

    pub fn mean(&self) -> Seconds {
        let first = self.earliest();
        first + Seconds((self.mean_after(first) / self.chance()) as i32)
    }

    /// The expected seconds past a time, in which a case before it counts as negative.
    pub fn mean_after(&self, time: Seconds) -> f32 {
        self.0.iter().map(|slice| slice.chance * (slice.middle() - time.0 as f32)).sum()
    }

    /// Takes out the cases up to a time.
    pub fn take_until(&mut self, time: Seconds) -> Self {
        let (edge, mut taken) = (Slice::at(time.0 as f32, 1.0), Vec::new());
        self.0.retain_mut(|slice| {
            let share = slice.share_by(&edge);
            taken.extend((share > 0.0).then(|| slice.not_after(edge.to).times(share)));
            *slice = slice.not_before(edge.to + 1.0).times(1.0 - share);
            share < 1.0
        });
        Self(taken)
    }

    pub fn map(&self, change: impl Fn(Slice) -> Slice) -> Self {
        Self(self.0.iter().copied().map(change).collect())
    }

    /// Sorts the slices and merges the slight ones, so that they do not multiply from ride to ride.
    pub fn tidy(&mut self) {
        self.coarsen(GRAIN);
    }

    /// The same with a larger grain.
    pub fn coarsen(&mut self, grain: f32) {
        self.0.retain(|slice| slice.chance > 1e-7);
        self.0.sort_by_cached_key(|slice| (4.0 * slice.middle()) as i32);
        self.0.dedup_by(|next, kept| {
            let width = next.to.max(kept.to) - next.from.min(kept.from);
            let is_slight = (kept.chance + next.chance) * width < grain.max(GRAIN)
                || (next.from, next.to) == (kept.from, kept.to);
            if is_slight {
                *kept = kept.merged(*next);
            }
            is_slight
        });
    }

    pub fn chance_by(&self, time: Seconds) -> f32 {
        let time = Slice::at(time.0 as f32, 1.0);
        self.0.iter().map(|slice| slice.chance * slice.share_by(&time)).sum()
    }

    /// The first second by which the chance has reached this level.
    pub fn quantile(&self, level: f32) -> Seconds {
        let last = self.0.iter().map(|slice| slice.to).fold(f32::MIN, f32::max);
        let (mut too_soon, mut enough) = (self.earliest().0 - 2, last.ceil() as i32);
        while enough - too_soon > 1 {
            let between = too_soon.midpoint(enough);
            match self.chance_by(Seconds(between)) + 1e-5 >= level {
                true => enough = between,
                false => too_soon = between,
            }
        }
        Seconds(enough)
    }

    /// The expected seconds past a time.
    pub fn overrun(&self, time: Seconds) -> f32 {
        let past = |slice: &Slice| match (slice.from - time.0 as f32, slice.to - time.0 as f32) {
            (_, ..=0.0) => 0.0,
            (from @ 0.0.., to) => (from + to) / 2.0,
            (from, to) => to * to / (2.0 * (to - from)),
        };
        self.0.iter().map(|slice| slice.chance * past(slice)).sum()
    }

    /// The mean of the latest share of cases.
    pub fn mean_of_last(&self, share: f32) -> Seconds {
        let edge = self.quantile(1.0 - share);
        edge + Seconds((self.overrun(edge) / share).round() as i32)
    }
}

/// `f32::max` minds NaN, which in WebAssembly makes it a call.
pub(super) fn larger(one: f32, other: f32) -> f32 {
    if one > other { one } else { other }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_are_read_from_overlapping_slices() {
        let mixture = Mixture(vec![
            Slice { from: 0.0, to: 100.0, chance: 0.5 },
            Slice { from: 50.0, to: 150.0, chance: 0.4 },
            Slice::at(1000.0, 0.1),
        ]);
        assert_eq!([0.25, 0.7, 0.95].map(|level| mixture.quantile(level).0), [50, 100, 1000]);
        // The last fifth: a tenth at 1,000, and a tenth from 125 to 150.
        assert_eq!(mixture.mean_of_last(0.2), Seconds(569));
        assert!((mixture.overrun(Seconds(100)) - (0.2 * 25.0 + 0.1 * 900.0)).abs() < 1e-3);
    }

    #[test]
    fn tidying_keeps_the_mean_and_the_tail() {
        let slices = (0..2000).map(|it| Slice::at((it * it / 1000) as f32, 1.0 / 2000.0));
        let (whole, mut tidy) = (Mixture(slices.clone().collect()), Mixture(slices.collect()));
        tidy.tidy();
        assert!(tidy.0.len() < 60);
        assert!((tidy.overrun(Seconds(-99)) - whole.overrun(Seconds(-99))).abs() < 0.1);
        assert!((tidy.mean_of_last(0.2) - whole.mean_of_last(0.2)).0.abs() <= 1);
    }
}
