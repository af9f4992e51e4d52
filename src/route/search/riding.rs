//! Along a lane, and off it or on into the next.

use super::boarding::Aboard;
use super::label::Label;
use super::{Alighted, Boarding, Finish, Search, Step, StepId, Waiting};
use crate::api::Terms;
use crate::network::StopId;
use crate::route::cost::Score;
use crate::route::itinerary::{Approach, Ride};
use crate::table::Id;
use crate::time::Seconds;
use crate::timetable::{CallAt, LaneCall, Position, Vehicle};
use crate::walk::Ends;

impl<'a> Search<'a> {
    /// Staying on board adds further boardings to the round.
    pub(super) fn ride_lanes(&mut self) {
        let mut aboard = Vec::new();
        while !self.boardings.is_empty() && !self.budget.is_past_grace() {
            let mut boardings = std::mem::take(&mut self.boardings);
            boardings.sort_unstable_by_key(|it| it.order);
            for lane in boardings.chunk_by(|a, b| a.call.lane == b.call.lane) {
                self.spend(lane.len() / 2);
                self.scan(lane, &mut aboard);
            }
        }
        self.boardings.clear();
    }

    fn scan(&mut self, mut boardings: &[Boarding], aboard: &mut Vec<Aboard<'a>>) {
        let (query, lane) = (self.query, boardings[0].call.lane);
        let timetable = query.transit.timetable;
        let (calls, first) = (&timetable.calls[lane], timetable.calls.range(lane).start);
        let mut position = 0;
        while !self.budget.is_past_grace() {
            match boardings.first() {
                Some(next) if aboard.is_empty() => position = next.call.position(),
                None if aboard.is_empty() => return,
                _ => {}
            }
            while let Some(&boarding) =
                boardings.first().filter(|it| it.call.position() == position)
            {
                self.board(boarding, aboard);
                boardings = &boardings[1..];
            }
            aboard.retain(|it| {
                let (index, has_passed_via) = (first + position, it.label.has_passed_via);
                it.schedule.departure(position) <= self.goal.latest.leaving(index, has_passed_via)
                    && self.goal.latest.rides_on(index, has_passed_via) <= it.too_many_changes
            });

            position += 1;
            let call = calls[position];
            if query.via.contains(&call.stop) {
                aboard.iter_mut().for_each(|it| it.label.has_passed_via = true);
            }
            if call.can_alight && query.can_use_stop(call.stop) {
                aboard.iter_mut().for_each(|it| self.alight(it, call, position));
            }
            if position == calls.len() - 1 {
                if !timetable.sequels[lane].is_empty() {
                    aboard.iter().for_each(|it| self.stay_seated(it));
                }
                break;
            }
        }
        aboard.clear();
    }

    fn alight(&mut self, aboard: &mut Aboard, call: LaneCall, off: Position) {
        let (query, schedule, mut label) = (self.query, &aboard.schedule, aboard.label);
        let (stop, delay) = (call.stop, call.common_delay());
        let soonest = delay.map_or_else(|| schedule.alighted(off), |it| schedule.arrival(off) + it);
        let Some(rides) = self.goal.latest.rides_after(stop, soonest, label.has_passed_via) else {
            return;
        };
        label.terms.risk += query.doubt_at(stop);
        if rides == 0 && label.has_passed_via {
            self.finish(aboard, label, stop, off);
        }
        let changes = rides.max(1);
        if changes >= aboard.too_many_changes {
            return;
        }
        let passing = Label { time: schedule.arrival(off), ..aboard.label };
        if let Some(fewest) =
            (0..=changes).rev().take_while(|&it| !self.is_hopeful(&passing, it, it)).last()
        {
            aboard.too_many_changes = fewest;
            return;
        }
        let label = self.at_time(label, schedule.alighted(off), schedule.spread(off));
        let has_bag = !query.changes.index.is_particular[stop];
        if !(has_bag && self.alighted_bags.covers(stop.index(), &label, &self.dominance)) {
            let slot =
                has_bag.then(|| self.alighted_bags.insert(stop.index(), label, &self.dominance));
            let step = self.step(aboard, aboard.vehicle, off);
            self.alighted.push(Alighted { label, step, slot });
        }
    }

    fn finish(&mut self, aboard: &Aboard, mut label: Label, stop: StopId, off: Position) {
        let (query, schedule) = (self.query, &aboard.schedule);
        let Some(end) = Ends::find(&query.ends.to_destination, stop) else { return };
        let (arrival, spread) =
            (query.ends.soonest(end.walk, schedule.typical_arrival(off)).1, schedule.spread(off));
        let time = query.time_taken(label.departure, arrival);
        if time > *self.goal.times.end() || (query.arrive_by && arrival > query.at) {
            return;
        }
        label.terms.walking += end.walk.effort.0;
        let label = self.at_time(label, arrival, spread);
        let guess = match query.arrive_by {
            _ if !self.goal.weighs_risk => 0,
            true => label.off_plan.risk_of_being_late(spread, query.at - arrival),
            false => label.off_plan.risk(spread),
        };
        let terms = Terms { time: time.0, risk: label.terms.risk + guess, ..label.terms };
        let (settings, rides) = (self.goal.settings, label.rides.into());
        let with_leeway = Terms { time: (time - self.goal.leeway).0, ..terms };

        // Those that end on different lines do not compete, so that alternatives remain.
        let line = query.transit.timetable.lanes[schedule.run.lane].line;
        let dominance = self.dominance;
        if settings.rule_out(Score { terms: with_leeway, rides }, &self.known)
            || self.finishes.iter().any(|it| it.line == line && dominance.covers(&it.label, &label))
        {
            return;
        }
        self.finishes.retain(|it| it.line != line || !dominance.covers(&label, &it.label));
        let step = self.step(aboard, aboard.vehicle, off);
        self.finishes.push(Finish { label, terms, step, line });

        let score = Score { terms, rides };
        if !self.known.iter().any(|it| settings.excess(it.terms, terms) <= 0 && it.rides <= rides) {
            self.known.retain(|&it| !settings.rule_out(it, &[score]));
            self.known.push(score);
        }
    }

    /// A rider who got on could as well have waited for a later vehicle that runs on elsewhere.
    fn stay_seated(&mut self, aboard: &Aboard) {
        let (query, transit, timetable) =
            (self.query, self.query.transit, self.query.transit.timetable);
        let last = aboard.schedule.last();
        let last_segment = timetable.index(CallAt::new(aboard.schedule.run.lane, last - 1));
        let until = [true, aboard.label.has_passed_via]
            .map(|it| self.goal.latest.leaving(last_segment, it));
        let later = |&it: &Vehicle| timetable.after(it).filter(|_| !aboard.is_bound);
        let in_time = std::iter::successors(Some(aboard.vehicle), later).take_while(|&vehicle| {
            let schedule = transit.schedule(vehicle);
            schedule.departure(last - 1) <= until[0].max(until[1])
                && (aboard.is_bound || query.is_within_horizon(schedule.departure(aboard.on)))
        });
        for vehicle in in_time {
            for &run in &timetable.continuations[vehicle.run] {
                let Some(next) = timetable.continued(transit.network, vehicle, run) else {
                    continue;
                };
                let call = CallAt::new(timetable.lane_of(next), 0);
                let (stop, mut label) =
                    (timetable.stop(call), self.at_time(aboard.label, next.start, Seconds::ZERO));
                label.has_passed_via |= query.via.contains(&stop);
                label.rides += 1;
                let leaves = transit.schedule(next).departure(0);
                let index = timetable.index(call);
                let changes = self.goal.latest.rides_on(index, label.has_passed_via) - 1;
                if leaves > self.goal.latest.leaving(index, label.has_passed_via)
                    || !query.can_use(call.lane)
                    || !self.is_hopeful(&label, changes, changes)
                {
                    continue;
                }
                let bag = self.seated_bags.entry(next).or_default();
                if !bag.iter().any(|old| self.dominance.covers(old, &label)) {
                    bag.push(label);
                    let (approach, before) =
                        (Approach::Seated, Some(self.step(aboard, vehicle, last)));
                    let rider = self.waiting.len() as u32;
                    self.boardings.push(Boarding::new(call, index, rider, Some(next)));
                    self.waiting.push(Waiting {
                        label,
                        stop,
                        approach,
                        before,
                        feeder: None,
                        slot: None,
                    });
                }
            }
        }
    }

    fn step(&mut self, aboard: &Aboard, vehicle: Vehicle, off: Position) -> StepId {
        let Waiting { approach, before, .. } = self.waiting[aboard.rider as usize];
        self.budget.spend(1);
        self.steps.push(Step { ride: Ride { approach, vehicle, on: aboard.on, off }, before })
    }
}
