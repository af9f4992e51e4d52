//! How late vehicles run: learned where there is history, and assumed elsewhere.

mod age;
mod forecast;
#[cfg(feature = "compile")]
pub(crate) mod learn;
pub(crate) mod prior;

use std::sync::OnceLock;

use crate::api::Basis;
use crate::network::{
    Delays, Distribution, DistributionId, HabitId, LearnedCall, Network, PatternId, TripId,
};
use crate::table::{Id, Table};
use crate::time::{Day, Seconds};
pub(crate) use age::Age;
pub(crate) use forecast::{Forecaster, Knowledge, ModelExtent, Outlook};
use prior::{AssumedCall, Prior};

/// Every habit that a run can have, with the figures that a search needs worked out.
pub(crate) struct DelayModel {
    /// Of the history, on the days that the model is for.
    pub age: Age,
    pub distributions: Table<DistributionId, Distribution>,
    pub habits: Table<HabitId, Habit>,
    calls: Table<HabitId, Calls>,
    assumed: Table<PatternId, HabitId>,
    /// For each prior in use: the first of its distributions, which follow in the order of their spreads.
    priors: Vec<(Prior, DistributionId)>,
    /// Keeps to the timetable, and is long enough for any pattern.
    pub punctual: HabitId,
    /// The most by which a typical arrival comes before the published one.
    pub most_ahead: Seconds,
}

enum Calls {
    Known(Box<[CallDelay]>),
    /// They are worked out when first needed, since a request meets few of a country's patterns.
    Assumed(PatternId, OnceLock<Box<[CallDelay]>>),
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
            calls: Table::default(),
            priors: Vec::new(),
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
        for prior in network.lines.iter().map(|line| Prior::of(line.mode())) {
            if model.priors.iter().all(|it| it.0 != prior) {
                let first = DistributionId::new(model.distributions.len());
                prior.distributions().for_each(|it| _ = model.distributions.push(it));
                model.priors.push((prior, first));
            }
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

    #[inline(always)]
    pub fn calls(&self, network: &Network, habit: HabitId) -> &[CallDelay] {
        match &self.calls[habit] {
            Calls::Known(calls) => calls,
            Calls::Assumed(pattern, calls) => calls.get_or_init(|| self.assume(network, *pattern)),
        }
    }

    /// None for a habit that is assumed, of which a change counts on no delay.
    pub fn counted_calls(&self, habit: HabitId) -> Option<&[CallDelay]> {
        if let Calls::Known(calls) = &self.calls[habit] { Some(calls) } else { None }
    }

    fn add_assumed(&mut self, network: &Network) {
        for pattern in network.patterns.ids().skip(self.assumed.len()) {
            let cancellations = Prior::of(network.line_of(pattern).mode()).cancellations;
            self.calls.push(Calls::Assumed(pattern, OnceLock::new()));
            self.assumed.push(self.habits.push(Habit { basis: Basis::Assumed, cancellations }));
        }
    }

    fn assume(&self, network: &Network, pattern: PatternId) -> Box<[CallDelay]> {
        let prior = Prior::of(network.line_of(pattern).mode());
        let first = self.priors.iter().find(|it| it.0 == prior).map_or(0, |it| it.1.index());
        let call = |AssumedCall { spread_steps, deviation, early }| {
            let distribution = DistributionId::new(first + spread_steps);
            self.figures(Basis::Assumed, &LearnedCall { distribution, deviation, early })
        };
        prior.along(network, &network.calls[pattern]).map(call).collect()
    }

    fn add(&mut self, habit: Habit, calls: &[LearnedCall]) -> HabitId {
        let calls = Vec::from_iter(calls.iter().map(|call| self.figures(habit.basis, call)));
        let ahead = calls.iter().map(|call| Seconds::ZERO - call.median);
        self.most_ahead = ahead.fold(self.most_ahead, Seconds::max);
        self.push(habit, calls)
    }

    fn push(&mut self, habit: Habit, calls: Vec<CallDelay>) -> HabitId {
        self.calls.push(Calls::Known(calls.into()));
        self.habits.push(habit)
    }

    fn figures(&self, basis: Basis, call: &LearnedCall) -> CallDelay {
        let distribution = &self.distributions[call.distribution];
        CallDelay {
            distribution: call.distribution,
            median: distribution.median(),
            counted: match basis {
                Basis::Assumed => Seconds::ZERO,
                _ => distribution.median().max(Seconds::ZERO),
            },
            spread: distribution.spread(),
            early: call.early,
            deviation: call.deviation,
        }
    }
}
