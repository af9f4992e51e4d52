//! Along a vehicle, off it, and on to the next stop or the destination.

use std::cmp::Reverse;

use super::label::{Label, LabelId, State};
use super::{Finish, Search};
use crate::route::bounds::Place;
use crate::route::{Approach, Change, Cost};
use crate::table::Id;
use crate::time::Seconds;
use crate::timetable::{CallAt, Position, Schedule, Vehicle};

impl Search<'_> {
    pub(super) fn get_on(&mut self, label: Label, vehicle: Vehicle, on: Position) {
        let departure = self.transit.schedule(vehicle).departure(on);
        if let Some(estimate) = self.stay_aboard(&label, vehicle, on, departure) {
            let state = State::Aboard { vehicle, on, position: on };
            self.queue(Label { state, ..label }, estimate, departure);
        }
    }

    /// The estimate on leaving a call, if riding on is worth while.
    fn stay_aboard(
        &mut self,
        label: &Label,
        vehicle: Vehicle,
        position: Position,
        departure: Seconds,
    ) -> Option<Cost> {
        let timetable = self.transit.timetable;
        let index = timetable.index(CallAt::new(timetable.lane_of(vehicle), position));
        let estimate = self.estimate(label.penalty, departure, Place::Aboard(index))?;
        let (slot, entry) =
            (self.slot(index, label.has_passed_via), self.on_board(vehicle, label.penalty));
        self.scratch.aboard.admit(slot, entry, |_| ()).then_some(estimate)
    }

    /// Rides on for as long as nothing in the queue is more promising.
    pub(super) fn ride(&mut self, id: LabelId, vehicle: Vehicle, on: Position, from: Position) {
        let schedule = self.transit.schedule(vehicle);
        let calls = &self.transit.timetable.calls[schedule.run.lane];
        let mut label = self.scratch.labels[id];
        for (position, call) in calls.iter().enumerate().skip(from + 1) {
            label.penalty =
                label.penalty + self.weights.risk(schedule.unsteadiness(position - 1, position));
            label.has_passed_via = label.has_passed_via || self.query.via.contains(&call.stop);
            if call.can_alight && self.query.can_use_stop(call.stop) {
                self.alight(Label { parent: Some(id), ..label }, vehicle, &schedule, position);
            }
            let departure = schedule.departure(position);
            let Some(estimate) = self.stay_aboard(&label, vehicle, position, departure) else {
                return;
            };
            if self
                .scratch
                .queue
                .peek()
                .is_some_and(|Reverse(best)| Cost::first_of(*best) < estimate)
            {
                self.scratch.labels[id] =
                    Label { state: State::Aboard { vehicle, on, position }, ..label };
                return self.requeue(id, estimate, departure);
            }
        }
    }

    fn alight(&mut self, mut label: Label, vehicle: Vehicle, schedule: &Schedule, off: Position) {
        let stop = self.transit.timetable.calls[schedule.run.lane][off].stop;
        label.penalty = label.penalty + self.weights.risk(self.query.doubt_at(stop));
        let mut time = schedule.typical_arrival(off);
        if self.query.connections.has_timed_change[stop] {
            time = time.min(schedule.arrival(off));
        }
        if label.has_passed_via
            && let Some(&walk) = self.scratch.last_walks.get(&stop)
        {
            let arrival = schedule.typical_arrival(off) + walk.time;
            let cost = label.penalty + self.weights.walk(walk.time) + self.clock(arrival);
            let aboard = label.parent.expect("a rider gets off a vehicle");
            self.finish(Finish { cost, arrival, aboard, off, walk });
        }
        let Some(estimate) = self.estimate(label.penalty, time, Place::Alighted(stop)) else {
            return;
        };
        let slot = self.slot(stop.index(), label.has_passed_via);
        let entry = self.at_stop(Change::alighted(schedule, off), label.penalty);
        let labels = &mut self.scratch.labels;
        if self.query.connections.is_particular[stop]
            || self
                .scratch
                .alighted
                .admit(slot, entry, |worse| labels[worse.label].is_evicted = true)
        {
            self.queue(Label { state: State::Alighted { vehicle, off }, ..label }, estimate, time);
        }
    }

    fn finish(&mut self, finish: Finish) {
        if finish.cost <= self.limits.most_cost
            && finish.arrival <= self.limits.latest_arrival
            && self
                .best
                .is_none_or(|best| (finish.cost, finish.arrival) < (best.cost, best.arrival))
        {
            self.limits.most_cost = finish.cost;
            self.best = Some(finish);
        }
    }

    pub(super) fn change(&mut self, id: LabelId, vehicle: Vehicle, off: Position) {
        let (timetable, schedule) = (self.transit.timetable, self.transit.schedule(vehicle));
        let (label, lane) = (self.scratch.labels[id], schedule.run.lane);
        let changed = label.penalty + self.weights.change();
        let from = timetable.calls[lane][off].stop;
        self.query.each_change(from, &timetable.lanes[lane], |change| {
            let (stop, rider) = (change.to, change.readiness(&schedule, off));
            let penalty = changed + self.weights.walk(change.walk.time);
            let estimate = self.estimate(penalty, rider.time, Place::Ready(stop));
            let Some(estimate) = estimate.filter(|_| self.query.can_use_stop(stop)) else {
                return;
            };
            let (slot, entry) =
                (self.slot(stop.index(), label.has_passed_via), self.at_stop(rider, penalty));
            let labels = &mut self.scratch.labels;
            let is_new = match change.onto {
                Some(_) => !self.scratch.ready.covers(slot, &entry),
                None => self
                    .scratch
                    .ready
                    .admit(slot, entry, |worse| labels[worse.label].is_evicted = true),
            };
            if is_new {
                let state = State::Ready { stop, rider, approach: Approach::Change(change) };
                self.queue(
                    Label { state, parent: Some(id), penalty, ..label },
                    estimate,
                    rider.time,
                );
            }
        });
    }

    /// Whether the run continues, and no rider has reached its end with so little penalty.
    pub(super) fn may_stay_seated(
        &self,
        vehicle: Vehicle,
        has_passed_via: bool,
        penalty: impl Fn() -> Cost,
    ) -> bool {
        // A rider who has yet to pass the via stop may do so on the way, and is then judged again.
        !self.transit.timetable.continuations[vehicle.run].is_empty()
            && (!has_passed_via
                || self
                    .scratch
                    .seated
                    .get(&(vehicle.run, true))
                    .is_none_or(|&least| penalty() < least))
    }

    pub(super) fn ride_to_end(&mut self, label: Label, vehicle: Vehicle, on: Position) {
        let (timetable, schedule) = (self.transit.timetable, self.transit.schedule(vehicle));
        if timetable.continuations[vehicle.run].is_empty() {
            return;
        }
        let (lane, end) = (schedule.run.lane, schedule.arrival(schedule.last()));
        let penalty = label.penalty + self.weights.risk(schedule.unsteadiness(on, schedule.last()));
        let Some(estimate) = self.estimate(penalty, end, Place::Seated(lane)) else { return };
        let has_passed_via = label.has_passed_via
            || timetable.calls[lane][on..].iter().any(|call| self.query.via.contains(&call.stop));
        let least =
            self.scratch.seated.entry((vehicle.run, has_passed_via)).or_insert(Cost::ENDLESS);
        if penalty < *least {
            *least = penalty;
            let state = State::Seated { vehicle, on };
            self.queue(Label { state, penalty, has_passed_via, ..label }, estimate, end);
        }
    }

    pub(super) fn stay_seated(&mut self, id: LabelId, vehicle: Vehicle) {
        let (timetable, seated) = (self.transit.timetable, self.scratch.labels[id]);
        if seated.penalty > self.scratch.seated[&(vehicle.run, seated.has_passed_via)] {
            return;
        }
        for &run in &timetable.continuations[vehicle.run] {
            let next = Vehicle { run, start: timetable.runs[run].start };
            let first_stop = timetable.stop(CallAt::new(timetable.lane_of(next), 0));
            let has_passed_via = seated.has_passed_via || self.query.via.contains(&first_stop);
            if self.query.can_use(timetable.lane_of(next)) {
                let penalty = seated.penalty + Cost::RIDE;
                let label = Label { parent: Some(id), penalty, has_passed_via, ..seated };
                self.get_on(label, next, 0);
                self.ride_to_end(label, next, 0);
            }
        }
    }
}
