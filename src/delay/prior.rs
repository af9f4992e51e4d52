//! What is assumed of a vehicle about which nothing is known. See `docs/delays.md`.

use crate::network::{Call, Distribution, Mode, Network};
use crate::time::Seconds;

/// A typical skewed delay at [`Distribution::LEVELS`], in spreads from the median.
pub(super) const SHAPE: [f64; 16] = [
    -0.75, -0.55, -0.36, -0.25, -0.16, -0.08, 0.0, 0.11, 0.27, 0.53, 0.72, 1.0, 1.65, 2.7, 4.5, 7.0,
];

/// Spreads are multiples of this, so that calls can share their distributions.
const SPREAD_STEP: f64 = 5.0;

/// Even the steadiest kind of vehicle may be run badly, so its late side widens as if it had this
/// spread, in seconds.
const LEAST_WIDENED: f64 = 120.0;

/// What it costs not to know the city. `evaluate/fit.rs` fits both figures to recorded networks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Caution {
    /// Delays above the median lie this many per cent further from it than in a well-run city.
    pub widening: u16,
    /// How early a bus may leave a stop along the way.
    pub bus_early: Seconds,
}

impl Caution {
    pub const FITTED: Self = Self { widening: 100, bus_early: Seconds(180) };
}

/// A delay is a sum of many small ones, so it grows with the root of the distance.
#[derive(PartialEq)]
pub(crate) struct Prior {
    /// The spread at the first stop in a well-run city, in seconds.
    at_start: f64,
    /// Its growth, in seconds for the root of a kilometre.
    growth: f64,
    /// The median, as a share of the spread.
    lateness: f64,
    /// The share of the spread that is added above the median.
    widening: f64,
    /// How early it may leave a stop along the way.
    early: Seconds,
    /// In thousandths.
    pub cancellations: u16,
}

pub(crate) struct AssumedCall {
    /// See [`Prior::distribution`].
    pub spread_steps: usize,
    pub deviation: Seconds,
    pub early: Seconds,
}

impl Prior {
    pub fn of(mode: Mode) -> Self {
        Self::with(mode, Caution::FITTED)
    }

    pub fn with(mode: Mode, caution: Caution) -> Self {
        let (at_start, growth, lateness, early, cancellations) = match mode {
            Mode::Bus | Mode::Trolleybus | Mode::Other => {
                (80.0, 60.0, 0.25, caution.bus_early.0, 5)
            }
            Mode::Tram => (50.0, 35.0, 0.25, 30, 5),
            Mode::Subway => (25.0, 15.0, 0.2, 0, 3),
            Mode::Rail => (60.0, 35.0, 0.1, 0, 5),
            Mode::Ferry => (60.0, 30.0, 0.2, 0, 10),
            Mode::Gondola | Mode::Funicular => (20.0, 10.0, 0.2, 0, 3),
        };
        let widening = f64::from(caution.widening) / 100.0;
        Self { at_start, growth, lateness, widening, early: Seconds(early), cancellations }
    }

    pub fn along(&self, network: &Network, calls: &[Call]) -> impl Iterator<Item = AssumedCall> {
        let points = calls.iter().map(|call| network.stops[call.stop].point);
        points.scan((None, 0.0), |(before, travelled), point| {
            let hop = before.replace(point).map(|before| point.distance(before) / 1000.0);
            *travelled += hop.unwrap_or(0.0);
            Some(AssumedCall {
                spread_steps: steps(self.at_start + self.growth * f64::sqrt(*travelled)),
                deviation: Seconds((0.6 * self.growth * hop.unwrap_or(0.0).sqrt()).round() as i32),
                early: hop.map_or(Seconds::ZERO, |_| self.early),
            })
        })
    }

    /// All that it has, by their steps.
    pub fn distributions(&self) -> impl Iterator<Item = Distribution> {
        (0..=steps(f64::MAX)).map(|steps| self.distribution(steps))
    }

    pub fn distribution(&self, spread_steps: usize) -> Distribution {
        let spread = spread_steps as f64 * SPREAD_STEP;
        // Cities differ far more in their bad days than in their typical ones, so the median stays.
        let added = self.widening * spread.max(LEAST_WIDENED);
        Distribution(SHAPE.map(|spreads| {
            let delay = spread * (self.lateness + spreads) + added * spreads.max(0.0);
            Seconds(delay.round() as i32)
        }))
    }
}

fn steps(spread: f64) -> usize {
    (spread.min(3600.0) / SPREAD_STEP).round() as usize
}
