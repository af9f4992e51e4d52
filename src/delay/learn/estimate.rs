//! Estimates a habit. Each cell starts from the next wider one, and moves as far as its data allows.

use rustc_hash::FxHashMap;

use super::failures::Failures;
use super::histogram::Histogram;
use super::tally::{Cell, SLOT, STRENGTHS, STRENGTHS_BY_TIME, Site, Stage, Tally};
use crate::delay::prior::{AssumedCall, Prior};
use crate::network::{Distribution, Network, PatternId, TripId};
use crate::time::Seconds;

/// The outer levels of a distribution stand for all that lies beyond them.
const OUTERMOST: f64 = 0.001;
/// Days to come stray this much further from the median than the days that it was fitted to.
const NOVELTY: f32 = 1.1;
/// A rider allows for all early departures but this share.
const EARLY_LEVEL: f64 = 0.01;
const MOST_EARLY: f32 = 420.0;
/// On days to come, so many times as many vehicles leave before that as did on the days recorded.
const EARLY_NOVELTY: f32 = 2.5;

pub(super) struct HabitEstimate {
    pub calls: Vec<CallEstimate>,
    pub cancellations: f32,
    /// If not, it is carried over from other lines.
    pub is_line_seen: bool,
}

pub(super) struct CallEstimate {
    /// At [`Distribution::LEVELS`].
    pub quantiles: [f32; 16],
    pub deviation: Seconds,
    pub early: Seconds,
}

/// What holds for a call of a pattern at any time.
struct Base {
    site: Site,
    arrivals: Histogram,
    deviation: Seconds,
    early: Seconds,
    /// The chance that it has left before even that.
    gone: f32,
}

/// Estimates the habits of one pattern.
pub(super) struct Estimator<'a> {
    network: &'a Network,
    tally: &'a Tally,
    failures: &'a Failures,
    bases: Vec<Base>,
    is_line_seen: bool,
}

impl<'a> Estimator<'a> {
    /// None if nothing of the pattern's mode was recorded.
    pub fn new(
        network: &'a Network,
        tally: &'a Tally,
        failures: &'a Failures,
        pattern: PatternId,
        priors: &mut FxHashMap<Distribution, Histogram>,
    ) -> Option<Self> {
        let (line, calls) = (network.patterns[pattern].line, &network.calls[pattern]);
        let mode = network.lines[line].mode();
        let times = &network.timings[network.trips[network.trips_of(pattern).next()?].timing];
        let prior = Prior::of(mode);
        let (mut is_mode_seen, mut is_line_seen) = (false, false);
        let base = |(position, assumed): (usize, AssumedCall)| {
            let (site, stage) = (Site::of(line, calls, position), Stage::of(times, position));
            let cells = [
                tally.modes.get(&(mode, stage)),
                tally.lines.get(&(line, stage)),
                tally.sites.get(&site),
            ];
            is_mode_seen |= cells[0].is_some();
            is_line_seen |= cells[1].is_some();
            let usual = prior.distribution(assumed.spread_steps);
            let start = priors.entry(usual).or_insert_with(|| Histogram::of(&usual));
            Base::new(
                site,
                &assumed,
                start,
                STRENGTHS
                    .into_iter()
                    .zip(cells)
                    .filter_map(|(strength, cell)| Some((strength, cell?))),
            )
        };
        let bases = prior.along(network, calls).enumerate().map(base).collect();
        is_mode_seen.then_some(Self { network, tally, failures, bases, is_line_seen })
    }

    /// The habit that some trips share on one kind of day. They must be in the order of their starts.
    pub fn habit(&self, trips: &[TripId], kind: usize) -> HabitEstimate {
        let slot = |trip: TripId, position: usize| {
            let trip = &self.network.trips[trip];
            (trip.start + self.network.timings[trip.timing][position].arrival).0 / SLOT.0
        };
        let call = |(position, base): (usize, &Base)| {
            let (one, other) = (slot(trips[0], position), slot(trips[trips.len() - 1], position));
            let mut arrivals = base.arrivals.clone();
            if let Some(slots) = self.tally.slots.get(&base.site) {
                for (strength, margin) in STRENGTHS_BY_TIME {
                    let mut seen = Histogram::default();
                    let near = slots[kind].range(one.min(other) - margin..=one.max(other) + margin);
                    near.for_each(|(_, slot)| seen.add(slot, 1.0));
                    arrivals.update(strength, &seen);
                }
            }
            CallEstimate {
                quantiles: predicted(&arrivals),
                deviation: base.deviation,
                early: base.early,
            }
        };
        let calls = self.bases.iter().enumerate().map(call).collect();
        // To a rider, a vehicle that has left too early is one that does not come.
        let boardings = &self.bases[..self.bases.len() - 1];
        let gone = boardings.iter().map(|base| base.gone).sum::<f32>() / boardings.len() as f32;
        let cancellations = (self.failures.chance(self.network, trips, kind) + gone).min(1.0);
        HabitEstimate { calls, cancellations, is_line_seen: self.is_line_seen }
    }
}

impl Base {
    fn new<'a>(
        site: Site,
        assumed: &AssumedCall,
        start: &Histogram,
        cells: impl Iterator<Item = (f32, &'a Cell)>,
    ) -> Self {
        let (mut arrivals, mut departures) = (start.clone(), Histogram::default());
        departures.count(Seconds::ZERO - assumed.early, 2.0 * EARLY_LEVEL as f32);
        departures.count(Seconds::ZERO, 1.0 - 2.0 * EARLY_LEVEL as f32);
        let mut variance = f64::from(assumed.deviation.0).powi(2);
        for (strength, cell) in cells {
            arrivals.update(strength, &cell.arrivals);
            departures.update(strength, &cell.departures);
            let strength = f64::from(strength);
            variance =
                (strength * variance + cell.jumps.scatter()) / (strength + cell.jumps.weight);
        }
        let early = (-departures.quantile(EARLY_LEVEL)).clamp(0.0, MOST_EARLY);
        let early = (early / 15.0).round() * 15.0;
        Self {
            site,
            arrivals,
            deviation: coarse(variance.sqrt()),
            early: Seconds(early as i32),
            gone: EARLY_NOVELTY * departures.share_before(-early.max(60.0)),
        }
    }
}

/// The quantiles to expect on another day.
fn predicted(seen: &Histogram) -> [f32; 16] {
    let median = seen.quantile(0.5);
    let at = |level: f64| seen.quantile(level.clamp(OUTERMOST, 1.0 - OUTERMOST));
    Distribution::LEVELS.map(|level| median + NOVELTY * (at(level) - median))
}

/// The nearest power of √2: no estimate is finer, and few values pack well.
fn coarse(seconds: f64) -> Seconds {
    Seconds(libm::exp2((2.0 * libm::log2(seconds)).round() / 2.0).round() as i32)
}
