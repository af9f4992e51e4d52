//! Learns delays from recorded runs. See `docs/delays.md`.

mod codebook;
mod drifts;
mod estimate;
mod failures;
mod histogram;
mod record;
mod silence;
mod tally;

use rustc_hash::FxHashMap;

use crate::network::{Delays, HabitId, LearnedCall, LearnedHabit, Network, ServiceId, TripId};
use crate::table::{Id, Table};
use crate::time::Seconds;
use drifts::DriftTally;
use estimate::{Estimator, HabitEstimate};
use failures::{FailureTally, Failures};
pub(crate) use record::{RecordedCall, RecordedRun};
use tally::Tally;

/// How finely a model tells trips and distributions apart.
#[derive(Clone, Copy)]
struct Grain {
    /// The trips of a pattern that start within one such band share a habit.
    band: Seconds,
    distributions: usize,
}

/// From fine to coarse.
const GRAINS: [Grain; 7] = [
    Grain { band: Seconds(600), distributions: 256 },
    Grain { band: Seconds(600), distributions: 96 },
    Grain { band: Seconds::HOUR, distributions: 96 },
    Grain { band: Seconds(3 * Seconds::HOUR.0), distributions: 64 },
    Grain { band: Seconds::FOREVER, distributions: 64 },
    Grain { band: Seconds::FOREVER, distributions: 16 },
    Grain { band: Seconds::FOREVER, distributions: 4 },
];

/// A grain with more calls than this for each byte of room is not tried.
const MOST_CALLS_A_BYTE: usize = 8;

/// Habits leave drifts one part in so many of the room.
const ROOM_OF_DRIFTS: usize = 6;

type TripHabits = Table<TripId, [Option<HabitId>; 2]>;

#[derive(Default)]
pub(crate) struct Learner {
    tally: Tally,
    failures: FailureTally,
    drifts: DriftTally,
}

/// All that the history says, from which models of any grain are made.
struct Evidence {
    tally: Tally,
    failures: Failures,
}

impl Learner {
    /// Runs must come in the order of their days.
    pub fn count(&mut self, network: &Network, run: &RecordedRun) {
        if !run.is_silent() {
            self.tally.count(network, run);
            self.drifts.count(network, run);
        }
        self.failures.count(network, run);
    }

    /// A model whose `size` is at most `room`, with as many drifts as its habits leave room for.
    pub fn finish(self, network: &Network, room: usize, size: impl Fn(&Delays) -> usize) -> Delays {
        let evidence = Evidence { tally: self.tally, failures: self.failures.finish(network) };
        let mut model = evidence.finest(network, room - room / ROOM_OF_DRIFTS, &size);
        let mut ranked = self.drifts.finish();
        loop {
            model.drifts.clone_from(&ranked);
            model.drifts.sort_unstable();
            if ranked.is_empty() || size(&model) <= room {
                return model;
            }
            ranked.truncate(ranked.len() * 3 / 4);
        }
    }
}

impl Evidence {
    /// The finest habits that fit, or else the coarsest.
    fn finest(&self, network: &Network, room: usize, size: impl Fn(&Delays) -> usize) -> Delays {
        let (coarsest, finer) = GRAINS.split_last().expect("there are grains");
        let calls = |grain: Grain| -> usize {
            network
                .calls
                .entries()
                .map(|(pattern, calls)| {
                    bands(network, network.trips_of(pattern), grain).len() * calls.len()
                })
                .sum()
        };
        let hopeful = finer.iter().filter(|&&grain| calls(grain) <= room * MOST_CALLS_A_BYTE);
        let fitting =
            hopeful.map(|&grain| self.model(network, grain)).find(|model| size(model) <= room);
        fitting.unwrap_or_else(|| self.model(network, *coarsest))
    }

    fn model(&self, network: &Network, grain: Grain) -> Delays {
        let (estimates, trips) = self.estimates(network, grain);
        let quantiles: Vec<_> =
            estimates.iter().flat_map(|habit| &habit.calls).map(|call| call.quantiles).collect();
        let (distributions, ids) = codebook::cluster(&quantiles, grain.distributions);
        let runs =
            network.trips.ids().map(|it| self.tally.runs.get(&it).copied().unwrap_or_default());
        let (learned_days, runs) = (self.tally.days.clone(), runs.collect());
        let mut delays = Delays { learned_days, distributions, runs, ..Delays::default() };

        let (mut ids, mut known) = (ids.into_iter(), FxHashMap::default());
        let mut store = |estimate: &HabitEstimate| {
            let calls = estimate.calls.iter().zip(&mut ids);
            let calls: Vec<_> = calls
                .map(|(call, distribution)| LearnedCall {
                    distribution,
                    deviation: call.deviation,
                    early: call.early,
                })
                .collect();
            let habit = LearnedHabit {
                cancellations: thousandths(estimate.cancellations),
                is_line_seen: estimate.is_line_seen,
            };
            *known.entry((habit, calls)).or_insert_with_key(|(habit, calls)| {
                delays.calls.push(calls.iter().copied());
                delays.habits.push(*habit)
            })
        };
        let stored: Table<HabitId, HabitId> = estimates.iter().map(&mut store).collect();
        delays.trips =
            trips.iter().map(|habits| habits.map(|habit| Some(stored[habit?]))).collect();
        delays
    }

    fn estimates(
        &self,
        network: &Network,
        grain: Grain,
    ) -> (Table<HabitId, HabitEstimate>, TripHabits) {
        let is_recorded =
            [0, 1].map(|kind| self.tally.days.iter().any(|&day| Delays::kind_of(day) == kind));
        let runs_on: Table<ServiceId, _> = network.services.iter().map(Delays::kinds_of).collect();
        let mut habits = Table::filled([None; 2], network.trips.len());
        let (mut estimates, mut priors) = (Table::default(), FxHashMap::default());
        for pattern in network.patterns.ids() {
            let Some(estimator) =
                Estimator::new(network, &self.tally, &self.failures, pattern, &mut priors)
            else {
                continue;
            };
            for kind in [0, 1] {
                // A kind of day that was never recorded follows the clock of the other, which is the best there is.
                let like = if is_recorded[kind] { kind } else { 1 - kind };
                let running = network
                    .trips_of(pattern)
                    .filter(|&trip| runs_on[network.trips[trip].service][kind]);
                for trips in bands(network, running, grain) {
                    let habit = estimates.push(estimator.habit(&trips, like));
                    trips.iter().for_each(|&trip| habits[trip][kind] = Some(habit));
                }
            }
        }
        (estimates, habits)
    }
}

fn bands(network: &Network, trips: impl Iterator<Item = TripId>, grain: Grain) -> Vec<Vec<TripId>> {
    let mut trips: Vec<_> = trips.collect();
    trips.sort_by_key(|&trip| (network.trips[trip].start, trip.index()));
    let band = |trip: &TripId| network.trips[*trip].start.0 / grain.band.0;
    trips.chunk_by(|a, b| band(a) == band(b)).map(<[_]>::to_vec).collect()
}

/// To two significant digits, so that alike habits can be stored once.
fn thousandths(chance: f32) -> u16 {
    let exact = (chance * 1000.0).round() as u16;
    if exact < 100 { exact } else { (exact + 5) / 10 * 10 }
}
