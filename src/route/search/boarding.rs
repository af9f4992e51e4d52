//! From a stop onto a vehicle. A lane's vehicles are offered one at a time, each queueing the next.

use super::Search;
use super::label::{Label, LabelId, Purpose, State};
use crate::network::StopId;
use crate::route::bounds::Place;
use crate::route::risk::{self, Readiness};
use crate::route::{Approach, Change, Cost};
use crate::time::Seconds;
use crate::timetable::{CallAt, Vehicle};
use crate::walk::Stroll;

impl Search<'_> {
    pub(super) fn offer_first_vehicles(
        &mut self,
        id: LabelId,
        stop: StopId,
        rider: Readiness,
        approach: Approach,
    ) {
        let timetable = self.transit.timetable;
        let from = match approach {
            Approach::Origin(walk) => rider.time.max(self.limits.earliest_departure + walk.time),
            _ => rider.time,
        };
        for &call in &timetable.boardings[stop] {
            let pattern = timetable.lanes[call.lane].pattern;
            let is_barred = matches!(approach, Approach::Change(Change { onto: Some(onto), .. }) if onto != pattern);
            let index = timetable.index(call);
            let penalty = self.scratch.labels[id].penalty;
            if is_barred
                || !self.query.can_use(call.lane)
                || self.estimate(penalty, from, Place::Aboard(index)).is_none()
            {
                continue;
            }
            let first = self.transit.first_leaving(call, from);
            self.offer(id, rider, call, first, Purpose::Alight);
            if !timetable.sequels[call.lane].is_empty() {
                self.offer(id, rider, call, first, Purpose::StaySeated);
            }
        }
    }

    /// Offers the first vehicle from this one on that serves the purpose.
    fn offer(
        &mut self,
        id: LabelId,
        rider: Readiness,
        call: CallAt,
        mut from: Option<Vehicle>,
        purpose: Purpose,
    ) {
        let timetable = self.transit.timetable;
        let label = self.scratch.labels[id];
        while let Some(vehicle) =
            from.and_then(|from| self.transit.first_catchable(from, call.position(), rider.time))
        {
            let schedule = self.transit.schedule(vehicle);
            let departure = schedule.departure(call.position());
            let penalty = label.penalty + Cost::RIDE;
            let (time, estimate) = match purpose {
                Purpose::Alight => (
                    departure,
                    self.estimate(penalty, departure, Place::Aboard(timetable.index(call))),
                ),
                Purpose::StaySeated => {
                    let end = schedule.arrival(schedule.last());
                    (end, self.estimate(penalty, end, Place::Seated(call.lane)))
                }
            };
            let Some(estimate) = estimate.filter(|_| self.query.is_within_horizon(departure))
            else {
                return;
            };
            let on = call.position();
            let at_end = || penalty + self.weights.risk(schedule.unsteadiness(on, schedule.last()));
            if purpose == Purpose::Alight
                || self.may_stay_seated(vehicle, label.has_passed_via, at_end)
            {
                let state = State::Offered { call, vehicle, purpose };
                return self.queue(
                    Label { state, parent: Some(id), penalty, is_evicted: false, ..label },
                    estimate,
                    time,
                );
            }
            from = timetable.after(vehicle);
        }
    }

    /// Starts an arrive-by search with the last vehicles that may be in time.
    pub(super) fn offer_last_vehicles(&mut self, id: LabelId, stop: StopId, walk: Stroll) {
        let timetable = self.transit.timetable;
        let (deadline, needed) = self.guide.time.expect("arrive-by has a deadline");
        for &call in &timetable.boardings[stop] {
            let latest = deadline - needed.at(Place::Aboard(timetable.index(call)));
            if self.query.can_use(call.lane) {
                self.offer_earlier(id, walk, call, self.transit.last_leaving(call, latest));
            }
        }
    }

    fn offer_earlier(&mut self, id: LabelId, walk: Stroll, call: CallAt, vehicle: Option<Vehicle>) {
        let Some(vehicle) = vehicle else { return };
        let label = self.scratch.labels[id];
        let departure = self.transit.schedule(vehicle).departure(call.position());
        let set_off = departure - walk.time;
        let (penalty, index) = (label.penalty + Cost::RIDE, self.transit.timetable.index(call));
        let least = penalty + self.setting_off(set_off);
        if self.query.is_within_horizon(departure)
            && set_off >= self.limits.earliest_departure
            && let Some(estimate) = self.estimate(least, departure, Place::Aboard(index))
        {
            let state = State::Offered { call, vehicle, purpose: Purpose::Alight };
            self.queue(Label { state, parent: Some(id), penalty, ..label }, estimate, departure);
        }
    }

    pub(super) fn board(&mut self, offer: Label, call: CallAt, vehicle: Vehicle, purpose: Purpose) {
        let (transit, timetable, on) = (self.transit, self.transit.timetable, call.position());
        let id = offer.parent.expect("an offer is made to a rider");
        let State::Ready { rider, approach, .. } = self.scratch.labels[id].state else {
            unreachable!("an offer is made to a rider who is ready");
        };
        let schedule = transit.schedule(vehicle);
        let mut label = Label {
            penalty: offer.penalty
                + self.weights.risk(
                    risk::of_relying_on(transit, &schedule) + self.query.doubt_of_boarding(call),
                ),
            has_passed_via: offer.has_passed_via || self.query.via.contains(&timetable.stop(call)),
            ..offer
        };

        if let Approach::Origin(walk) = approach {
            let departure = self.query.departure(schedule.departure(on) - schedule.lead(on), walk);
            let is_allowed = (self.limits.earliest_departure..=self.limits.latest_departure)
                .contains(&departure);
            if self.query.arrive_by {
                self.offer_earlier(id, walk, call, timetable.before(vehicle));
                if is_allowed {
                    label.penalty = label.penalty + self.setting_off(departure);
                    self.get_on(label, vehicle, on);
                    self.ride_to_end(label, vehicle, on);
                }
                return;
            }
            if !is_allowed {
                return self.offer(id, rider, call, timetable.after(vehicle), purpose);
            }
        }

        let slot = self.slot(timetable.index(call), label.has_passed_via);
        let mut next = timetable.first_of(call.lane, schedule.run.next_unlike);
        if purpose == Purpose::Alight
            && self.scratch.aboard.covers(slot, &self.on_board(vehicle, label.penalty))
        {
            return self.offer(id, rider, call, next, purpose);
        }
        let mut missing = Seconds::ZERO;
        if self.weights.reliability > 0 {
            missing = risk::of_missing(transit, rider, vehicle, on);
        }
        label.penalty = label.penalty + self.weights.risk(missing);
        match purpose {
            Purpose::Alight => self.get_on(label, vehicle, on),
            Purpose::StaySeated => self.ride_to_end(label, vehicle, on),
        }
        // Once a vehicle cannot be missed, waiting for another like it gains nothing.
        if missing > Seconds::ZERO || purpose == Purpose::StaySeated {
            next = timetable.after(vehicle);
        }
        self.offer(id, rider, call, next, purpose);
    }
}
