//! McRAPTOR between bounds, after Delling, Dibbelt and Pajor (2019). Round by round, it keeps the
//! riders whom no other beats on time, changes, walking and a guess at risk. See `docs/method.md`.

mod bags;
mod boarding;
mod label;
mod riding;

use std::mem::take;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::allowance::Allowance;
use super::bounds::Latest;
use super::budget::Budget;
use super::changes::Change;
use super::cost::{CHANGE, Score, Settings};
use super::guess::Feeder;
use super::itinerary::{Approach, Itinerary, Ride};
use super::query::Query;
use crate::api::Terms;
use crate::network::{LineId, PatternId, StopId};
use crate::table::{Id, Table, ids};
use crate::time::Seconds;
use crate::timetable::{CallAt, Vehicle};
use crate::walk::Ends;
use bags::{Bags, Slot};
use label::{Dominance, Label};

/// Going past so many labels in a bag is as much work as making one.
const PASSED_FOR_A_LABEL: usize = 16;

/// What one search looks for.
#[derive(Clone)]
pub(super) struct Goal<'a> {
    pub settings: Settings,
    pub latest: &'a Latest,
    /// Of `terms.time`. All that takes less has been found.
    pub times: RangeInclusive<Seconds>,
    pub allowance: Allowance,
    /// What one of these beats at every setting, by more than `leeway`, is not wanted.
    pub known: &'a [Score],
    pub leeway: Seconds,
    /// No journey is taken to have less.
    pub least_risk: i32,
    pub weighs_risk: bool,
    /// Whether to find the last of equal journeys to leave.
    pub breaks_ties: bool,
}

/// An itinerary, with its risk guessed.
pub(crate) struct Candidate {
    pub itinerary: Itinerary,
    pub terms: Terms,
}

ids! { often_absent: StepId }

/// A ride, and the one before it.
#[derive(Clone, Copy)]
struct Step {
    ride: Ride,
    before: Option<StepId>,
}

/// A rider who is about to be on a vehicle.
#[derive(Clone, Copy)]
struct Waiting {
    label: Label,
    stop: StopId,
    approach: Approach,
    before: Option<StepId>,
    /// None if the vehicle waits for the rider.
    feeder: Option<Feeder>,
    slot: Option<Slot>,
}

/// One of [`Search::waiting`], at a call.
#[derive(Clone, Copy)]
struct Boarding {
    call: CallAt,
    /// The call's index and then the rider's, as one number, which sorts without branches.
    order: u64,
    /// Set where the rider is on it already.
    vehicle: Option<Vehicle>,
}

impl Boarding {
    fn new(call: CallAt, index: usize, rider: u32, vehicle: Option<Vehicle>) -> Self {
        Self { call, order: (index as u64) << 32 | u64::from(rider), vehicle }
    }

    fn rider(self) -> u32 {
        self.order as u32
    }
}

struct Alighted {
    label: Label,
    step: StepId,
    slot: Option<Slot>,
}

struct Finish {
    label: Label,
    terms: Terms,
    step: StepId,
    line: LineId,
}

struct Search<'a> {
    query: &'a Query<'a>,
    goal: Goal<'a>,
    budget: &'a mut Budget,
    dominance: Dominance,
    known: Vec<Score>,
    least_gain: Seconds,
    /// What missing a vehicle loses, by the index of its call. Many riders board the same.
    losses: FxHashMap<(u32, Vehicle), Seconds>,
    /// No journey ends with less on foot.
    least_last_walk: i32,
    steps: Table<StepId, Step>,
    ready_bags: Bags,
    alighted_bags: Bags,
    /// By the run that riders stay on board into.
    seated_bags: FxHashMap<Vehicle, Vec<Label>>,
    /// For riders whom a rule lets board one pattern alone.
    ruled_bags: FxHashMap<(StopId, PatternId), Vec<Label>>,
    /// These three are of the present round.
    waiting: Vec<Waiting>,
    boardings: Vec<Boarding>,
    alighted: Vec<Alighted>,
    finishes: Vec<Finish>,
}

/// The itineraries with a ride that meet the goal, or as many as the budget reaches.
pub(super) fn search(query: &Query, goal: Goal, budget: &mut Budget) -> Vec<Candidate> {
    let stops = query.transit.network.stops.len();
    let mut search = Search {
        query,
        budget,
        dominance: Dominance {
            settings: goal.settings,
            breaks_ties: goal.breaks_ties,
            tolerance: Seconds::ZERO,
        },
        known: goal.known.to_vec(),
        least_gain: Seconds::ZERO,
        losses: FxHashMap::default(),
        least_last_walk: Ends::least(&query.ends.to_destination),
        goal,
        steps: Table::default(),
        ready_bags: Bags::new(stops),
        alighted_bags: Bags::new(stops),
        seated_bags: FxHashMap::default(),
        ruled_bags: FxHashMap::default(),
        waiting: Vec::new(),
        boardings: Vec::new(),
        alighted: Vec::new(),
        finishes: Vec::new(),
    };
    search.set_off();
    while !search.waiting.is_empty() && !search.budget.is_past_grace() {
        search.list_boardings();
        search.ride_lanes();
        search.change();
    }
    search.finishes.iter().filter_map(|finish| search.trace(finish)).collect()
}

impl Search<'_> {
    fn set_off(&mut self) {
        let query = self.query;
        let departure = if query.arrive_by { query.at - *self.goal.times.end() } else { query.at };
        for end in query.ends.from_origin.iter().filter(|end| query.can_use_stop(end.stop)) {
            let time = departure + end.walk.time;
            let label = Label {
                time,
                at_worst: time,
                terms: Terms { walking: end.walk.effort.0, ..Terms::default() },
                departure,
                rides: 0,
                has_passed_via: query.via.is_empty(),
                off_plan: Default::default(),
            };
            let rides_left = self.goal.latest.rides_from(end.stop, time, label.has_passed_via);
            // For arrive-by the departure is still open.
            let at_best = Label { departure: query.at, ..label };
            if rides_left.is_some_and(|rides| self.is_hopeful(&at_best, rides - 1, rides)) {
                let (stop, approach) = (end.stop, Approach::Origin(end.walk));
                let (before, feeder, slot) = (None, Some(Feeder::NONE), None);
                self.waiting.push(Waiting { label, stop, approach, before, feeder, slot });
            }
        }
    }

    fn change(&mut self) {
        let (query, transit) = (self.query, self.query.transit);
        self.waiting.clear();
        for Alighted { label, step, slot } in take(&mut self.alighted) {
            if slot.is_some_and(|it| !self.alighted_bags.still_holds(it))
                || self.budget.is_past_grace()
            {
                continue;
            }
            self.spend(1);
            let ride = self.steps[step].ride;
            let schedule = transit.schedule(ride.vehicle);
            let lane = schedule.run.lane;
            let from = transit.timetable.calls[lane][ride.off].stop;
            let (latest, changed) = (self.goal.latest, label.terms.transfers + CHANGE);
            let walked = label.terms.walking + self.least_last_walk;
            let Some(longest) = self.goal.allowance.left((changed / CHANGE) as u32, walked) else {
                continue;
            };
            query.changes.each(
                transit.timetable,
                from,
                &transit.timetable.lanes[lane],
                longest,
                #[inline(always)]
                |change| {
                    let time = match change.is_timed {
                        true => schedule.arrival(ride.off),
                        false => label.time + change.takes,
                    };
                    let Some(rides) = latest.rides_from(change.to, time, label.has_passed_via)
                    else {
                        return;
                    };
                    let walking = label.terms.walking + change.walk.time.0;
                    let label = Label {
                        time,
                        at_worst: label.at_worst + (time - label.time),
                        terms: Terms { transfers: changed, walking, ..label.terms },
                        ..label
                    };
                    if !self.ready_bags.covers(change.to.index(), &label, &self.dominance)
                        && self.is_hopeful(&label, rides - 1, rides)
                        && query.can_use_stop(change.to)
                    {
                        self.wait(label, change, step, Feeder::of(&schedule, ride.off, change));
                    }
                },
            );
        }
    }

    /// Puts a rider who has made a change at the next stop.
    #[inline(never)]
    fn wait(&mut self, label: Label, change: Change, before: StepId, feeder: Option<Feeder>) {
        let (stop, mut slot) = (change.to, None);
        if let Some(onto) = change.onto {
            let bag = self.ruled_bags.entry((stop, onto)).or_default();
            if bag.iter().any(|old| self.dominance.covers(old, &label)) {
                return;
            }
            bag.push(label);
        } else {
            slot = Some(self.ready_bags.insert(stop.index(), label, &self.dominance));
        }
        let (approach, before) = (Approach::Change(change), Some(before));
        self.waiting.push(Waiting { label, stop, approach, before, feeder, slot });
        self.budget.spend(1);
    }

    #[inline]
    fn spend(&mut self, work: usize) {
        let passed = take(&mut self.ready_bags.passed) + take(&mut self.alighted_bags.passed);
        self.budget.spend(work + passed / PASSED_FOR_A_LABEL);
        if self.goal.weighs_risk || self.budget.is_spent() {
            self.dominance.tolerance = self.budget.tolerance();
            self.least_gain = self.budget.least_gain(*self.goal.times.start());
        }
    }

    /// Whether a rider who needs so many more changes and rides may yet be wanted.
    #[inline]
    fn is_hopeful(&self, label: &Label, changes: u32, rides: u32) -> bool {
        let transfers = label.terms.transfers + CHANGE * changes as i32;
        let walking = label.terms.walking + self.least_last_walk;
        if self.goal.allowance.left((transfers / CHANGE) as u32, walking).is_none() {
            return false;
        }
        let taken =
            self.query.time_taken(label.departure, label.time - self.query.transit.most_ahead());
        let terms = Terms {
            time: (taken.max(*self.goal.times.start()) - self.goal.leeway + self.least_gain).0,
            risk: label.terms.risk.max(self.goal.least_risk),
            transfers,
            walking,
        };
        !self
            .goal
            .settings
            .rule_out(Score { terms, rides: u32::from(label.rides) + rides }, &self.known)
    }

    fn trace(&self, finish: &Finish) -> Option<Candidate> {
        let steps = std::iter::successors(Some(finish.step), |&step| self.steps[step].before);
        let mut rides: Vec<_> = steps.map(|step| self.steps[step].ride).collect();
        rides.reverse();
        let (query, mut terms) = (self.query, finish.terms);
        if query.arrive_by && !query.transit.schedule(rides[0].vehicle).is_promised() {
            terms.time -= self.start_step().min(query.at - finish.label.time).0;
        }
        Some(Candidate { itinerary: Itinerary::riding(query, rides)?, terms })
    }
}
