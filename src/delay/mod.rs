//! How late vehicles run: learned where there is history, and assumed elsewhere.

mod age;
mod forecast;
#[cfg(feature = "compile")]
pub(crate) mod learn;
pub(crate) mod prior;

use rustc_hash::FxHashMap;

use crate::api::Basis;
use crate::network::{
    Delays, Distribution, DistributionId, HabitId, LearnedCall, Network, PatternId, TripId,
};
use crate::table::{Id, Lists, Table};
use crate::time::{Day, Seconds};
pub(crate) use age::Age;
pub(crate) use forecast::{Forecaster, Knowledge, ModelExtent, Outlook};
use prior::Prior;

/// Every habit that a run can have, with the figures that a search needs worked out.
pub(crate) struct DelayModel {
    /// Of the history, on the days that the model is for.
    pub age: Age,
    pub distributions: Table<DistributionId, Distribution>,
    pub habits: Table<HabitId, Habit>,
    pub calls: Lists<HabitId, CallDelay>,
    assumed: Table<PatternId, HabitId>,
    /// Keeps to the timetable, and is long enough for any pattern.
    pub punctual: HabitId,
    /// The most by which a typical arrival comes before the published one.
    pub most_ahead: Seconds,
}

#[derive(Clone, Copy)]
pub(crate) struct Habit {
    pub basis: Basis,
    /// In thousandths.
    pub cancellations: u16,
}

#[derive(Clone, Copy)]
pub(crate) struct CallDelay {
    pub distribution: DistributionId,
    pub median: Seconds,
    /// The delay that a change must allow for. It is none where the median is only assumed, which
    /// must not hide a connection that the timetable offers.
    pub counted: Seconds,
    pub spread: Seconds,
    pub early: Seconds,
    /// The standard deviation of the running time from the call before.
    pub deviation: Seconds,
}

impl DelayModel {
    pub fn new(network: &Network, age: Age) -> Self {
        let learned = &network.delays;
        let mut model = Self {
            age,
            distributions: learned.distributions.iter().map(|it| age.distribution(it)).collect(),
            habits: Table::default(),
            calls: Lists::default(),
            assumed: Table::default(),
            punctual: HabitId::new(0),
            most_ahead: Seconds::ZERO,
        };
        for (habit, calls) in learned.habits.iter().zip(learned.calls.iter()) {
            let basis = if habit.is_line_seen { Basis::Observed } else { Basis::Assumed };
            let calls: Vec<_> = calls.iter().map(|&call| age.call(call)).collect();
            model.add(
                Habit { basis, cancellations: age.cancellations(habit.cancellations) },
                &calls,
            );
        }
        model.extend_to(network);
        model
    }

    /// Covers the patterns that the network has gained.
    pub fn extend_to(&mut self, network: &Network) {
        self.add_assumed(network);
        let distribution = self.distributions.push(Distribution::default());
        let on_time = LearnedCall { distribution, deviation: Seconds::ZERO, early: Seconds::ZERO };
        let longest = network.calls.iter().map(<[_]>::len).max().unwrap_or(0);
        let habit = Habit { basis: Basis::Timetable, cancellations: 0 };
        self.punctual = self.add(habit, &vec![on_time; longest]);
    }

    pub fn habit(&self, network: &Network, trip: TripId, day: Day) -> HabitId {
        let learned = network.delays.trips.get(trip.index());
        learned
            .and_then(|habits| habits[Delays::kind_of(day)])
            .unwrap_or(self.assumed[network.trips[trip].pattern])
    }

    fn add_assumed(&mut self, network: &Network) {
        let mut known = FxHashMap::default();
        for (pattern, calls) in network.calls.entries().skip(self.assumed.len()) {
            let prior = Prior::of(network.line_of(pattern).mode());
            let calls: Vec<_> = prior
                .along(network, calls)
                .map(|call| LearnedCall {
                    distribution: *known
                        .entry(call.distribution)
                        .or_insert_with(|| self.distributions.push(call.distribution)),
                    deviation: call.deviation,
                    early: call.early,
                })
                .collect();
            let habit = Habit { basis: Basis::Assumed, cancellations: prior.cancellations };
            let habit = self.add(habit, &calls);
            self.assumed.push(habit);
        }
    }

    fn add(&mut self, habit: Habit, calls: &[LearnedCall]) -> HabitId {
        self.calls.push(calls.iter().map(|call| {
            let distribution = &self.distributions[call.distribution];
            self.most_ahead = self.most_ahead.max(Seconds::ZERO - distribution.median());
            CallDelay {
                distribution: call.distribution,
                median: distribution.median(),
                counted: match habit.basis {
                    Basis::Assumed => Seconds::ZERO,
                    _ => distribution.median().max(Seconds::ZERO),
                },
                spread: distribution.spread(),
                early: call.early,
                deviation: call.deviation,
            }
        }));
        self.habits.push(habit)
    }
}
