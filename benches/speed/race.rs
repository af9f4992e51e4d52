//! Times several ways to answer the same pairs, and prints the figures.

use std::hint::black_box;

use anyhow::Result;
use cpu_time::ProcessTime;
use surehop::{Planner, Request};

use crate::city::{City, Pair};

/// Pairs that go untimed, while a day's timetable is built and Node's compiler warms up.
const WARM_UP: usize = 10;
/// Runners take turns of this many pairs, so that other work on the machine slows them alike.
const TURN: usize = 10;

#[derive(Clone, Copy)]
pub struct Lap {
    pub milliseconds: f64,
    /// From the request's time to the arrival, if there is a journey.
    pub journey_seconds: Option<f64>,
}

pub type Runner<'a> = Box<dyn FnMut(&Pair) -> Result<Lap> + 'a>;

pub fn race<const N: usize>(
    city: &City,
    pairs: usize,
    mut runners: [Runner; N],
) -> Result<[Vec<Lap>; N]> {
    let pairs: Vec<_> = city.pairs()?.take(WARM_UP + pairs).collect();
    let mut laps = [const { Vec::new() }; N];
    for turn in pairs.chunks(TURN) {
        for (runner, laps) in runners.iter_mut().zip(&mut laps) {
            for pair in turn {
                laps.push(runner(pair)?);
            }
        }
    }
    Ok(laps.map(|mut laps| laps.split_off(WARM_UP)))
}

/// In milliseconds of processor time, which other programs disturb far less than the clock's.
pub fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = ProcessTime::now();
    let outcome = black_box(work());
    (start.elapsed().as_secs_f64() * 1e3, outcome)
}

pub fn lap(planner: &mut Planner, request: &Request) -> Result<Lap> {
    let (milliseconds, answer) = timed(|| planner.plan(request));
    let journey_seconds = answer?.journeys.first().map(|best| best.terms.time.into());
    Ok(Lap { milliseconds, journey_seconds })
}

/// Values in rising order.
pub struct Spread(Vec<f64>);

impl Spread {
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let mut values = Vec::from_iter(values);
        values.sort_by(f64::total_cmp);
        Self(values)
    }

    pub fn of_times(laps: &[Lap]) -> Self {
        Self::of(laps.iter().map(|lap| lap.milliseconds))
    }

    pub fn percentile(&self, percent: usize) -> f64 {
        let index = self.0.len().saturating_sub(1).min(self.0.len() * percent / 100);
        self.0.get(index).copied().unwrap_or(f64::NAN)
    }

    /// The mean, the median and the 95th percentile.
    pub fn figures(&self) -> [f64; 3] {
        let mean = self.0.iter().sum::<f64>() / self.0.len() as f64;
        [mean, self.percentile(50), self.percentile(95)]
    }
}

/// With two significant digits, or all of the whole ones.
pub fn figure(value: f64) -> String {
    let decimals = usize::from(value < 10.0) + usize::from(value < 1.0);
    if value.is_nan() { "–".into() } else { format!("{value:.decimals$}") }
}

/// Starts a table, whose `headings` are divided by bars.
pub fn table(headings: &str) {
    println!("\n| {headings} |\n|{}", "---|".repeat(headings.split('|').count()));
}

pub const TIMES: &str = "Answered | Mean | Median | p95";

/// The cells under [`TIMES`].
pub fn times(laps: &[Lap]) -> String {
    let answered = laps.iter().filter_map(|lap| lap.journey_seconds).count();
    let figures = Spread::of_times(laps).figures().map(figure).join(" | ");
    format!("{answered} of {} | {figures}", laps.len())
}

/// Of the means, of the medians and of the 95th percentiles.
pub fn ratios(above: &[Lap], below: &[Lap]) -> String {
    let [above, below] = [above, below].map(|laps| Spread::of_times(laps).figures());
    [0, 1, 2].map(|index| figure(above[index] / below[index])).join(", ")
}
