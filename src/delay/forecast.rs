//! The habit of one run of which live data tells: narrow nearby, and widening toward its usual one.

use rustc_hash::FxHashMap;

use super::{CallDelay, DelayModel, Habit};
use crate::api::Basis;
use crate::network::{Distribution, DistributionId, HabitId};
use crate::time::Seconds;

/// What a forecast gains over the usual spread has faded by 63 % at this many seconds ahead.
const MEMORY: f64 = 3600.0;
/// The share of the usual spread is rounded up to so many steps, so that calls can share distributions.
const STEPS: f64 = 16.0;
/// A late vehicle is less steady: this share of its delay adds to the spread.
const UNREST: f64 = 0.5;
/// It also makes up this share of its delay, in the long run.
const RECOVERY: f64 = 0.3;
/// More delay than this does neither any further.
const LONGEST_FELT: Seconds = Seconds(600);
/// Even an imminent call may be off by this many seconds.
const LEAST_SPREAD: f64 = 20.0;
const SPREAD_STEP: f64 = 10.0;
/// That added part at [`Distribution::LEVELS`], in spreads. Lost time can be made up, too.
const UNREST_SHAPE: [f64; 16] =
    [-2.0, -1.4, -0.85, -0.5, -0.28, -0.12, 0.0, 0.12, 0.28, 0.54, 0.73, 1.0, 1.6, 2.6, 4.2, 6.0];
/// A late vehicle can make up this much at once, by cutting a stop short.
const QUICK_RECOVERY: Seconds = Seconds(180);
/// How much longer a stall goes on, in times what it has lasted so far.
const STALL_SHAPE: [f64; 16] =
    [0.0, 0.0, 0.05, 0.2, 0.4, 0.65, 1.0, 1.4, 2.0, 3.0, 3.8, 5.0, 8.0, 12.0, 18.0, 24.0];

/// What live data knows about the time of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Knowledge {
    None,
    /// It has the delay of an earlier call, or of the vehicle's position.
    Carried,
    /// The feed gives it.
    Told,
}

/// One call of a live run.
pub(crate) struct Outlook {
    pub knowledge: Knowledge,
    pub delay: Seconds,
    /// How long the vehicle has been overdue.
    pub stall: Seconds,
    /// From the last word of the vehicle to the call.
    pub ahead: Seconds,
}

/// The sizes of a model's tables at one time.
#[derive(Clone, Copy)]
pub(crate) struct ModelExtent {
    distributions: usize,
    habits: usize,
    patterns: usize,
    punctual: HabitId,
    most_ahead: Seconds,
}

/// Adds the habits of live runs to a model.
pub(crate) struct Forecaster<'a> {
    pub model: &'a mut DelayModel,
    known: FxHashMap<Recipe, DistributionId>,
}

/// A distribution of the error of a forecast.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Recipe {
    usual: DistributionId,
    /// Of the usual distribution, in [`STEPS`].
    share: u8,
    /// Both in [`SPREAD_STEP`]s.
    unrest: u16,
    stall: u16,
    drift: Seconds,
}

impl DelayModel {
    pub fn extent(&self) -> ModelExtent {
        ModelExtent {
            distributions: self.distributions.len(),
            habits: self.habits.len(),
            patterns: self.assumed.len(),
            punctual: self.punctual,
            most_ahead: self.most_ahead,
        }
    }

    pub fn cut_to(&mut self, extent: ModelExtent) {
        self.distributions.truncate(extent.distributions);
        self.habits.truncate(extent.habits);
        self.calls.truncate(extent.habits);
        self.assumed.truncate(extent.patterns);
        (self.punctual, self.most_ahead) = (extent.punctual, extent.most_ahead);
    }
}

impl<'a> Forecaster<'a> {
    pub fn new(model: &'a mut DelayModel) -> Self {
        Self { model, known: FxHashMap::default() }
    }

    /// For a run with some of another's calls. Each of its own has the delays of the call before.
    pub fn borrowed(&mut self, usual: HabitId, positions: &[Option<usize>]) -> HabitId {
        let (known, mut last) = (&self.model.calls[usual], 0);
        let calls: Vec<_> = positions
            .iter()
            .map(|position| {
                last = position.unwrap_or(last);
                known[last]
            })
            .collect();
        self.model.calls.push(calls);
        self.model.habits.push(self.model.habits[usual])
    }

    /// The habit's delays count from the live times.
    pub fn habit(&mut self, usual: HabitId, outlooks: impl Iterator<Item = Outlook>) -> HabitId {
        let Habit { basis, mut cancellations } = self.model.habits[usual];
        let mut calls = self.model.calls[usual].to_vec();
        let mut usual_so_far = None;
        for (position, outlook) in outlooks.enumerate() {
            let call = calls[position];
            if position == 0 && outlook.ahead <= Seconds::ZERO && outlook.stall == Seconds::ZERO {
                cancellations = 0;
            }
            // A carried delay grows and shrinks as the delay of this trip usually does.
            let drift = match outlook.knowledge {
                Knowledge::None => continue,
                Knowledge::Carried if basis == Basis::Observed => {
                    Some(call.median - *usual_so_far.get_or_insert(call.median))
                }
                _ => {
                    usual_so_far = Some(call.median);
                    None
                }
            };
            calls[position] = self.call(call, &outlook, drift);
        }
        self.model.calls.push(calls);
        self.model.habits.push(Habit { basis: Basis::Live, cancellations })
    }

    fn call(&mut self, usual: CallDelay, outlook: &Outlook, drift: Option<Seconds>) -> CallDelay {
        let faded = 1.0 - libm::exp(-f64::from(outlook.ahead.0.max(0)) / MEMORY);
        let (share, late) = (faded.sqrt(), outlook.delay.max(Seconds::ZERO));
        let felt = f64::from(late.min(LONGEST_FELT).0);
        let steps = |seconds: f64| (seconds / SPREAD_STEP).round() as u16;
        let recipe = Recipe {
            usual: usual.distribution,
            share: (share * STEPS).ceil() as u8,
            unrest: steps(LEAST_SPREAD + share * UNREST * felt),
            stall: steps(f64::from(outlook.stall.min(Seconds::HOUR).0)),
            drift: drift.map_or(Seconds::ZERO, |it| it - Seconds((faded * RECOVERY * felt) as i32)),
        };
        let distributions = &mut self.model.distributions;
        let id = *self.known.entry(recipe).or_insert_with(|| {
            let distribution = recipe.applied_to(&distributions[recipe.usual]);
            distributions.push(distribution)
        });
        let (distribution, median) = (&distributions[id], distributions[id].median());
        self.model.most_ahead = self.model.most_ahead.max(Seconds::ZERO - median);
        // A late vehicle may leave before its forecast, though hardly before its time.
        let made_up = (QUICK_RECOVERY - distribution.quantile(0.02)).clamp(Seconds::ZERO, late);
        CallDelay {
            distribution: id,
            median,
            counted: median.max(Seconds::ZERO),
            spread: distribution.spread(),
            early: made_up.max(Seconds((share * f64::from(usual.early.0)).round() as i32)),
            ..usual
        }
    }
}

impl Recipe {
    fn applied_to(self, usual: &Distribution) -> Distribution {
        let share = f64::from(self.share) / STEPS;
        let [unrest, stall] = [self.unrest, self.stall].map(|steps| f64::from(steps) * SPREAD_STEP);
        Distribution(std::array::from_fn(|level| {
            let usual_error = f64::from((usual.0[level] - usual.median()).0);
            let added = unrest * UNREST_SHAPE[level] + stall * STALL_SHAPE[level];
            self.drift + Seconds((share * usual_error + added) as i32)
        }))
    }
}
