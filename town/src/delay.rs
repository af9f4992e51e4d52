//! The process that the simulated history follows.
//!
//! A run is cancelled whole, or else it starts `scale × Gamma(1) − lead` seconds late. A segment of
//! `m` published minutes then adds `scale × Gamma(0.1 m) − recovery × m`: mostly a few seconds
//! gained, now and then minutes lost. A vehicle leaves a stop as late as it came. Runs are
//! independent, and a trip that starts in a peak has its scale multiplied by `peak_factor`.
//!
//! Gamma variables of one scale add up to another, so the delay at every call has a closed form.

use fastrand::Rng;

use crate::gamma;
use crate::timetable::{Call, Trip};

const SHAPE_AT_START: f64 = 1.0;
const SHAPE_PER_MINUTE: f64 = 0.1;

#[derive(Clone, Copy)]
pub struct DelayProcess {
    pub scale: f64,
    pub peak_factor: f64,
    pub lead: f64,
    pub recovery: f64,
    pub cancellation_rate: f64,
}

#[rustfmt::skip]
impl DelayProcess {
    pub const METRO: Self =      Self { scale: 12.0,  peak_factor: 1.0, lead: 0.0,  recovery: 0.0, cancellation_rate: 0.002 };
    pub const TRAIN: Self =      Self { scale: 40.0,  peak_factor: 1.2, lead: 0.0,  recovery: 0.0, cancellation_rate: 0.01 };
    pub const TRAM: Self =       Self { scale: 25.0,  peak_factor: 1.2, lead: 5.0,  recovery: 1.5, cancellation_rate: 0.005 };
    pub const BUS: Self =        Self { scale: 45.0,  peak_factor: 1.6, lead: 20.0, recovery: 3.0, cancellation_rate: 0.01 };
    pub const JAMMED_BUS: Self = Self { scale: 110.0, peak_factor: 1.8, lead: 20.0, recovery: 6.0, cancellation_rate: 0.04 };
}

impl DelayProcess {
    pub fn at(&self, trip: &Trip, call: &Call) -> TrueDelay {
        let minutes = f64::from(call.arrival) / 60.0;
        let factor = if trip.service.is_peak(trip.start) { self.peak_factor } else { 1.0 };
        TrueDelay {
            shape: SHAPE_AT_START + SHAPE_PER_MINUTE * minutes,
            scale: self.scale * factor,
            least: -self.lead - self.recovery * minutes,
        }
    }

    /// The seconds that one run is late at each call, or `None` if it is cancelled.
    pub fn simulate(&self, trip: &Trip, calls: &[Call], random: &mut Rng) -> Option<Vec<i64>> {
        if random.f64() < self.cancellation_rate {
            return None;
        }
        let (mut shape, mut sum) = (0.0, 0.0);
        let draw = |call| {
            let delay = self.at(trip, call);
            sum += gamma::sample(delay.shape - shape, random);
            shape = delay.shape;
            (delay.least + delay.scale * sum).round() as i64
        };
        Some(calls.iter().map(draw).collect())
    }
}

/// The true distribution of the delay at one call, in seconds, over the runs that are not cancelled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TrueDelay {
    shape: f64,
    scale: f64,
    least: f64,
}

impl TrueDelay {
    /// The delay that this share of runs stays below: 0.5 gives the median.
    pub fn quantile(&self, share: f64) -> f64 {
        self.least + self.scale * gamma::quantile(self.shape, share)
    }

    /// The mean. That of a segment's extra running time is the difference between its ends.
    pub fn mean(&self) -> f64 {
        self.least + self.scale * self.shape
    }

    /// The variance. That of a segment's running time is the difference between its ends.
    pub fn variance(&self) -> f64 {
        self.scale * self.scale * self.shape
    }
}
