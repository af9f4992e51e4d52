//! Counts of delays. Quantiles of counts resist outliers, and take the same room for any history.

use std::sync::LazyLock;

use crate::network::Distribution;
use crate::time::Seconds;

const BINS: usize = 64;
/// The bin of vehicles that are on time to within a few seconds.
const ON_TIME: usize = 19;
/// A bin is this much wider than its neighbour toward zero, where it is 8 s wide.
const GROWTH: f64 = 0.14;

/// From 8 minutes early to 4 hours late. What lies beyond counts in the outer bins.
static EDGES: LazyLock<[f32; BINS + 1]> = LazyLock::new(|| {
    std::array::from_fn(|edge| unsquash((edge as f64 - ON_TIME as f64 - 0.5) * GROWTH) as f32)
});

/// Linear for small delays and logarithmic for large ones, as their meaning to a rider is.
pub(super) fn squash(delay: f64) -> f64 {
    libm::asinh(delay / 60.0)
}

pub(super) fn unsquash(squashed: f64) -> f64 {
    60.0 * libm::sinh(squashed)
}

#[derive(Clone)]
pub(super) struct Histogram {
    bins: [f32; BINS],
}

impl Histogram {
    /// A total weight of 1.
    pub fn of(distribution: &Distribution) -> Self {
        const DRAWS: u8 = 200;
        let mut histogram = Self::default();
        for draw in 0..DRAWS {
            let delay = distribution.quantile((f64::from(draw) + 0.5) / f64::from(DRAWS));
            histogram.count(delay, 1.0 / f32::from(DRAWS));
        }
        histogram
    }

    pub fn count(&mut self, delay: Seconds, weight: f32) {
        self.bins[EDGES[1..BINS].partition_point(|&edge| edge <= delay.0 as f32)] += weight;
    }

    pub fn add(&mut self, other: &Self, weight: f32) {
        self.bins.iter_mut().zip(other.bins).for_each(|(own, other)| *own += weight * other);
    }

    /// Takes this belief, of weight 1, to be worth `strength` observations, and adds real ones.
    pub fn update(&mut self, strength: f32, observed: &Self) {
        let total = strength + observed.total();
        let mut updated = Self::default();
        updated.add(self, strength / total);
        updated.add(observed, 1.0 / total);
        *self = updated;
    }

    pub fn total(&self) -> f32 {
        self.bins.iter().sum()
    }

    pub fn share_before(&self, delay: f32) -> f32 {
        let share =
            |bin: usize| ((delay - EDGES[bin]) / (EDGES[bin + 1] - EDGES[bin])).clamp(0.0, 1.0);
        (0..ON_TIME).map(|bin| self.bins[bin] * share(bin)).sum::<f32>() / self.total()
    }

    pub fn quantile(&self, level: f64) -> f32 {
        let mut left = level as f32 * self.total();
        for (bin, &count) in self.bins.iter().enumerate().filter(|(_, count)| **count > 0.0) {
            if left <= count {
                let inside = EDGES[bin] + (EDGES[bin + 1] - EDGES[bin]) * left / count;
                return if bin == ON_TIME { 0.0 } else { inside };
            }
            left -= count;
        }
        EDGES[BINS]
    }
}

impl Default for Histogram {
    fn default() -> Self {
        Self { bins: [0.0; BINS] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wild_delay_moves_neither_the_median_nor_the_90th_percentile_far() {
        let mut histogram = Histogram::default();
        (1..=100).for_each(|step| histogram.count(Seconds(6 * step), 1.0));
        histogram.count(Seconds::DAY, 1.0);
        assert!((histogram.quantile(0.5) - 303.0).abs() < 6.0);
        assert!((histogram.quantile(0.9) - 545.0).abs() < 12.0);
    }
}
