//! The habit of one run of which live data tells: narrow nearby, and widening toward its usual one.

use rustc_hash::FxHashMap;

use super::{CallDelay, DelayModel, Habit};
use crate::api::Basis;
use crate::network::{CallTime, Distribution, DistributionId, Drift, HabitId, Network};
use crate::time::Seconds;

/// What a forecast gains over the usual spread has faded by 63 % at this many seconds ahead.
const MEMORY: f64 = 3600.0;
/// Where a delay is carried along learned drifts, it explains most of the usual spread, which so
/// comes back over this many seconds. Even a punctual vehicle then has so many seconds of unrest.
/// Both are fitted to the last learning days of Hungary's and Poland's railways.
const WITH_DRIFTS: (f64, f64) = (3.0 * 3600.0, 90.0);
/// The share of the usual spread is rounded up to so many steps, so that calls can share distributions.
const STEPS: f64 = 16.0;
/// A late vehicle is less steady: this share of its delay adds to the spread.
const UNREST: f64 = 0.5;
/// Where no drift was learned, it also makes up this share of its delay, in the long run.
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
/// On a bad day the added part grows by so many seconds at a time, and reaches at most so many spreads.
const WIDENING: (i32, f64) = (30, 3.0);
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
    pub published: CallTime,
    pub time: CallTime,
    /// From the call before.
    pub drift: Option<Drift>,
    /// How long the vehicle has been overdue.
    pub stall: Seconds,
    /// From the last word of the vehicle to the call.
    pub ahead: Seconds,
}

impl Outlook {
    fn delay(&self) -> Seconds {
        self.time.arrival - self.published.arrival
    }

    fn delay_on_leaving(&self) -> Seconds {
        self.time.departure - self.published.departure
    }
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
    widened: FxHashMap<(DistributionId, i32), DistributionId>,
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
    /// Of the median.
    shift: Seconds,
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
        Self { model, known: FxHashMap::default(), widened: FxHashMap::default() }
    }

    /// For a run with some of another's calls. Each of its own has the delays of the call before.
    pub fn borrowed(
        &mut self,
        network: &Network,
        usual: HabitId,
        positions: &[Option<usize>],
    ) -> HabitId {
        let (known, mut last) = (self.model.calls(network, usual), 0);
        let calls: Vec<_> = positions
            .iter()
            .map(|position| {
                last = position.unwrap_or(last);
                known[last]
            })
            .collect();
        self.model.push(self.model.habits[usual], calls)
    }

    /// For a run on a bad day: the same, with so much more spread on the late side.
    pub fn widened(&mut self, network: &Network, usual: HabitId, by: Seconds) -> HabitId {
        let steps = by.0 / WIDENING.0;
        if steps == 0 {
            return usual;
        }
        let (calls, distributions) =
            (self.model.calls(network, usual).to_vec(), &mut self.model.distributions);
        let widened = |call: &CallDelay| {
            let id = *self.widened.entry((call.distribution, steps)).or_insert_with(|| {
                let added = UNREST_SHAPE
                    .map(|it| f64::from(steps * WIDENING.0) * it.clamp(0.0, WIDENING.1));
                let own = distributions[call.distribution].0;
                distributions.push(Distribution(std::array::from_fn(|it| {
                    own[it] + Seconds(added[it] as i32)
                })))
            });
            CallDelay { distribution: id, spread: distributions[id].spread(), ..*call }
        };
        let calls: Vec<_> = calls.iter().map(widened).collect();
        self.model.push(self.model.habits[usual], calls)
    }

    /// The habit's delays count from the live times.
    pub fn habit(&mut self, network: &Network, usual: HabitId, outlooks: &[Outlook]) -> HabitId {
        let Habit { basis, mut cancellations } = self.model.habits[usual];
        let mut calls = self.model.calls(network, usual).to_vec();
        if outlooks[0].ahead <= Seconds::ZERO && outlooks[0].stall == Seconds::ZERO {
            cancellations = 0;
        }
        let has_drifts = basis == Basis::Observed && outlooks.iter().any(|it| it.drift.is_some());
        let shifts = match has_drifts {
            _ if basis != Basis::Observed => vec![Seconds::ZERO; calls.len()],
            true => by_drifts(outlooks),
            false => by_habit(outlooks, &calls),
        };
        for ((call, outlook), shift) in calls.iter_mut().zip(outlooks).zip(shifts) {
            if outlook.knowledge != Knowledge::None {
                *call = self.call(*call, outlook, shift, has_drifts);
            }
        }
        self.model.push(Habit { basis: Basis::Live, cancellations }, calls)
    }

    fn call(
        &mut self,
        usual: CallDelay,
        outlook: &Outlook,
        shift: Seconds,
        has_drifts: bool,
    ) -> CallDelay {
        let (share, late) = (faded(outlook, MEMORY).sqrt(), outlook.delay().max(Seconds::ZERO));
        let (of_usual, unrest) = match has_drifts && outlook.knowledge == Knowledge::Carried {
            true => (faded(outlook, WITH_DRIFTS.0), WITH_DRIFTS.1),
            false => (share, 0.0),
        };
        let steps = |seconds: f64| (seconds / SPREAD_STEP).round() as u16;
        let recipe = Recipe {
            usual: usual.distribution,
            share: (of_usual * STEPS).ceil() as u8,
            unrest: steps(LEAST_SPREAD + share * (unrest + UNREST * felt(outlook))),
            stall: steps(f64::from(outlook.stall.min(Seconds::HOUR).0)),
            shift,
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

/// How much later than a carried delay has it each arrival typically is: the delay is taken along
/// the run, and changes on each segment as those of its size have done there.
fn by_drifts(outlooks: &[Outlook]) -> Vec<Seconds> {
    // The same for the last departure, and the delay that was carried there.
    let mut last: Option<(Seconds, Seconds)> = None;
    let shift = |outlook: &Outlook| {
        let is_ahead = outlook.knowledge == Knowledge::Carried && outlook.ahead > Seconds::ZERO;
        let shifts = last.filter(|_| is_ahead).map_or([Seconds::ZERO; 2], |(shift, carried)| {
            let change =
                |part, delay| outlook.drift.map_or(Seconds::ZERO, |it| it.change(part, delay));
            let coming = shift + change(0, carried + shift);
            let [own, carried] = [outlook.delay() + coming, outlook.delay()];
            let stand = |delay| outlook.published.delay_on_leaving(delay);
            [coming, stand(own) + change(1, own) - stand(carried)]
        });
        last =
            (outlook.knowledge != Knowledge::None).then(|| (shifts[1], outlook.delay_on_leaving()));
        shifts[0]
    };
    outlooks.iter().map(shift).collect()
}

/// The same where no drift is known: the delay grows and shrinks as that of this trip usually does.
fn by_habit(outlooks: &[Outlook], usual: &[CallDelay]) -> Vec<Seconds> {
    let mut so_far = None;
    let shift = |(outlook, call): (&Outlook, &CallDelay)| {
        if outlook.knowledge != Knowledge::Carried {
            so_far = (outlook.knowledge == Knowledge::Told).then_some(call.median).or(so_far);
            return Seconds::ZERO;
        }
        let made_up = Seconds((faded(outlook, MEMORY) * RECOVERY * felt(outlook)) as i32);
        call.median - *so_far.get_or_insert(call.median) - made_up
    };
    outlooks.iter().zip(usual).map(shift).collect()
}

/// How far a forecast has faded, from 0 to 1.
fn faded(outlook: &Outlook, memory: f64) -> f64 {
    1.0 - libm::exp(-f64::from(outlook.ahead.0.max(0)) / memory)
}

fn felt(outlook: &Outlook) -> f64 {
    outlook.delay().clamp(Seconds::ZERO, LONGEST_FELT).0.into()
}

impl Recipe {
    fn applied_to(self, usual: &Distribution) -> Distribution {
        let share = f64::from(self.share) / STEPS;
        let [unrest, stall] = [self.unrest, self.stall].map(|steps| f64::from(steps) * SPREAD_STEP);
        Distribution(std::array::from_fn(|level| {
            let usual_error = f64::from((usual.0[level] - usual.median()).0);
            let added = unrest * UNREST_SHAPE[level] + stall * STALL_SHAPE[level];
            self.shift + Seconds((share * usual_error + added) as i32)
        }))
    }
}
