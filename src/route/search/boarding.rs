//! From a stop onto a vehicle.

use super::label::Label;
use super::{Boarding, Search, Waiting};
use crate::route::guess;
use crate::route::itinerary::Approach;
use crate::table::Id;
use crate::time::Seconds;
use crate::timetable::{CallAt, Position, Schedule, Vehicle};
use crate::tuning::START_STEP;

/// A rider on a vehicle of the lane that is being scanned.
pub(super) struct Aboard<'a> {
    pub label: Label,
    pub vehicle: Vehicle,
    pub schedule: Schedule<'a>,
    pub on: Position,
    /// One of [`Search::waiting`].
    pub rider: u32,
    /// The rider stayed on board, and so cannot wait for a later vehicle.
    pub is_bound: bool,
    /// So many further changes are known to be hopeless. Riding on cannot mend that.
    pub too_many_changes: u32,
}

impl<'a> Aboard<'a> {
    fn new(label: Label, vehicle: Vehicle, schedule: Schedule<'a>, boarding: Boarding) -> Self {
        let (on, rider) = (boarding.call.position(), boarding.rider());
        let is_bound = boarding.vehicle.is_some();
        Self { label, vehicle, schedule, on, rider, is_bound, too_many_changes: u32::MAX }
    }
}

impl<'a> Search<'a> {
    pub(super) fn list_boardings(&mut self) {
        let timetable = self.query.transit.timetable;
        let mut boardings = std::mem::take(&mut self.boardings);
        for (waiting, rider) in self.waiting.iter().zip(0..) {
            if waiting.slot.is_some_and(|slot| !self.ready_bags.still_holds(slot)) {
                continue;
            }
            let mut calls = &timetable.boardings[waiting.stop];
            if let Approach::Change(change) = waiting.approach
                && let Some(onto) = change.onto
            {
                let lanes = timetable.lanes_of[onto].map(|it| it as usize);
                let [from, to] = lanes.map(|end| calls.partition_point(|it| it.lane.index() < end));
                calls = &calls[from..to];
            }
            let has_passed_via =
                waiting.label.has_passed_via || self.query.via.contains(&waiting.stop);
            // The stop is of use to the rider, but most lanes there need more rides than the best.
            let (mut affordable, mut too_many) = (0, u32::MAX);
            for &call in calls {
                let index = timetable.index(call);
                if waiting.label.time > self.goal.latest.leaving(index, has_passed_via) {
                    continue;
                }
                let rides = self.goal.latest.rides_on(index, has_passed_via);
                if waiting.before.is_some() && affordable < rides && rides < too_many {
                    let is_hopeful = self.is_hopeful(&waiting.label, rides - 1, rides);
                    *if is_hopeful { &mut affordable } else { &mut too_many } = rides;
                }
                if rides < too_many && self.query.can_use(call.lane) {
                    boardings.push(Boarding::new(call, index, rider, None));
                }
            }
        }
        self.boardings = boardings;
    }

    /// Puts a rider on each vehicle of the lane that is worth taking.
    pub(super) fn board(&mut self, boarding: Boarding, aboard: &mut Vec<Aboard<'a>>) {
        let Boarding { call, vehicle, .. } = boarding;
        let (query, transit, on) = (self.query, self.query.transit, call.position());
        let mut waiting = self.waiting[boarding.rider() as usize];
        waiting.label.has_passed_via |= query.via.contains(&waiting.stop);
        if let Some(vehicle) = vehicle {
            let seated = Aboard::new(waiting.label, vehicle, transit.schedule(vehicle), boarding);
            return self.get_on(seated, aboard);
        }
        let last =
            self.goal.latest.leaving(transit.timetable.index(call), waiting.label.has_passed_via);
        let is_first_ride = waiting.before.is_none();
        let tries_each_start = is_first_ride && (query.arrive_by || self.goal.breaks_ties);
        let mut next = transit.first_catchable(call, waiting.label.time);
        while let Some(vehicle) = next {
            let schedule = transit.schedule(vehicle);
            if schedule.departure(on) > last || self.budget.is_past_grace() {
                return;
            }
            if !is_first_ride && self.is_outdone(&waiting.label, vehicle, &schedule, aboard) {
                return;
            }
            let label = self.boarded(&waiting, call, vehicle, &schedule);
            let is_new = !(is_first_ride && query.arrive_by)
                || label.terms.time >= self.goal.times.start().0;
            if is_new
                && query.is_within_horizon(schedule.departure(on))
                && (!tries_each_start || self.is_hopeful(&label, 0, 0))
            {
                self.get_on(Aboard::new(label, vehicle, schedule, boarding), aboard);
            }
            self.budget.spend(usize::from(tries_each_start));
            next = match schedule.is_promised() {
                true => transit.timetable.after(vehicle),
                false => transit.first_leaving(call, schedule.departure(on) + self.start_step()),
            };
            next = next.filter(|&next| {
                tries_each_start || may_overtake(&transit.schedule(next), &schedule)
            });
        }
    }

    /// Between the frequency-based starts that are tried. The pool finds the right one afterwards.
    pub(super) fn start_step(&self) -> Seconds {
        START_STEP.max(Seconds((*self.goal.times.end() - *self.goal.times.start()).0 / 2))
    }

    /// Whether one who is on board covers this rider even at no risk, which spares guessing it.
    fn is_outdone(
        &self,
        label: &Label,
        vehicle: Vehicle,
        schedule: &Schedule,
        aboard: &[Aboard],
    ) -> bool {
        let label = Label {
            time: vehicle.start,
            at_worst: vehicle.start,
            rides: label.rides + 1,
            ..*label
        };
        let is_alike = |it: &Aboard| !it.is_bound && it.schedule.run.habit == schedule.run.habit;
        aboard.iter().any(|it| is_alike(it) && self.dominance.covers(&it.label, &label))
    }

    fn boarded(
        &mut self,
        waiting: &Waiting,
        call: CallAt,
        vehicle: Vehicle,
        schedule: &Schedule,
    ) -> Label {
        let (query, on, mut label) = (self.query, call.position(), waiting.label);
        if let Approach::Origin(walk) = waiting.approach {
            label.departure = query.departure(schedule.departure(on) - schedule.lead(on), walk);
            label.time = label.departure + walk.time;
            label.terms.time = query.time_taken(label.departure, query.at).0;
        }
        if self.goal.weighs_risk {
            let slack = schedule.due(on) - label.time;
            let missed = guess::miss_chance(query.transit, (schedule, on), slack, waiting.feeder);
            let known = self.losses.entry((query.transit.timetable.index(call) as u32, vehicle));
            let loss = *known.or_insert_with(|| guess::loss(query.transit, call, vehicle));
            label.off_plan = label.off_plan.after(slack, missed, loss);
        }
        label.terms.risk += query.doubt_of_boarding(call);
        label.rides += 1;
        label
    }

    fn get_on(&mut self, mut new: Aboard<'a>, aboard: &mut Vec<Aboard<'a>>) {
        new.label = self.at_time(new.label, new.vehicle.start, new.schedule.run.spread_of_wait());
        let covers = |one: &Aboard, other: &Aboard| {
            self.dominance.covers(&one.label, &other.label)
                && (one.vehicle == other.vehicle
                    || !(one.is_bound || may_overtake(&other.schedule, &one.schedule)))
        };
        if !aboard.iter().any(|old| covers(old, &new)) {
            aboard.retain(|old| !covers(&new, old));
            aboard.push(new);
            self.budget.spend(1);
        }
    }

    #[inline]
    pub(super) fn at_time(&self, label: Label, time: Seconds, spread: Seconds) -> Label {
        // Twice a bad day, since a rare miss that loses much hides in one.
        let bad_day =
            if self.goal.weighs_risk { label.off_plan.bad_day(spread) } else { Seconds::ZERO };
        Label { time, at_worst: time + bad_day + bad_day, ..label }
    }
}

/// Whether the vehicle ahead is so late by habit that this one may typically be somewhere first.
fn may_overtake(behind: &Schedule, ahead: &Schedule) -> bool {
    let typical = |schedule: &Schedule, off| schedule.typical_arrival(off);
    behind.run.habit != ahead.run.habit
        && (1..=ahead.last()).any(|off| typical(behind, off) < typical(ahead, off))
}
