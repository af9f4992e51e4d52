//! What is assumed of a vehicle about which nothing is known. See `docs/delays.md`.

use crate::network::{Call, Distribution, Mode, Network};
use crate::time::Seconds;

/// A typical skewed delay at [`Distribution::LEVELS`], in spreads from the median.
pub(super) const SHAPE: [f64; 16] = [
    -0.75, -0.55, -0.36, -0.25, -0.16, -0.08, 0.0, 0.11, 0.27, 0.53, 0.72, 1.0, 1.65, 2.7, 4.5, 7.0,
];

/// Spreads are multiples of this, so that calls can share their distributions.
const SPREAD_STEP: f64 = 5.0;

/// A delay is a sum of many small ones, so it grows with the root of the distance.
pub(crate) struct Prior {
    /// The spread at the first stop, in seconds.
    at_start: f64,
    /// Its growth, in seconds for the root of a kilometre.
    growth: f64,
    /// The median, as a share of the spread.
    lateness: f64,
    /// How early it may leave a stop along the way.
    early: Seconds,
    /// In thousandths.
    pub cancellations: u16,
}

pub(crate) struct AssumedCall {
    pub distribution: Distribution,
    pub deviation: Seconds,
    pub early: Seconds,
}

impl Prior {
    pub fn of(mode: Mode) -> Self {
        let (at_start, growth, lateness, early, cancellations) = match mode {
            Mode::Bus | Mode::Trolleybus | Mode::Other => (80.0, 60.0, 0.25, 60, 5),
            Mode::Tram => (50.0, 35.0, 0.25, 30, 5),
            Mode::Subway => (25.0, 15.0, 0.2, 0, 3),
            Mode::Rail => (60.0, 35.0, 0.1, 0, 5),
            Mode::Ferry => (60.0, 30.0, 0.2, 0, 10),
            Mode::Gondola | Mode::Funicular => (20.0, 10.0, 0.2, 0, 3),
        };
        Self { at_start, growth, lateness, early: Seconds(early), cancellations }
    }

    pub fn along(&self, network: &Network, calls: &[Call]) -> impl Iterator<Item = AssumedCall> {
        let points = calls.iter().map(|call| network.stops[call.stop].point);
        points.scan((None, 0.0), |(before, travelled), point| {
            let hop = before.replace(point).map(|before| point.distance(before) / 1000.0);
            *travelled += hop.unwrap_or(0.0);
            Some(AssumedCall {
                distribution: self.after(*travelled),
                deviation: Seconds((0.6 * self.growth * hop.unwrap_or(0.0).sqrt()).round() as i32),
                early: hop.map_or(Seconds::ZERO, |_| self.early),
            })
        })
    }

    fn after(&self, kilometres: f64) -> Distribution {
        let spread = (self.at_start + self.growth * kilometres.sqrt()).min(3600.0);
        let spread = (spread / SPREAD_STEP).round() * SPREAD_STEP;
        Distribution(
            SHAPE.map(|spreads| Seconds((spread * (self.lateness + spreads)).round() as i32)),
        )
    }
}
