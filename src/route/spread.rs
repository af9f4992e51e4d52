//! The earliest arrival at every stop within some time, when all rides are late alike.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Query, Weights};
use crate::network::{PatternId, StopId};
use crate::time::Seconds;
use crate::timetable::{Position, Vehicle};

/// At a reliability of 1, a rider counts only on changes with this share of a spread to spare.
const MARGIN: f64 = 0.5;

/// Every ride arrives with the delay that is not exceeded with the chance `level`.
pub(crate) fn arrivals(
    query: &Query,
    weights: Weights,
    level: f64,
    until: Seconds,
) -> Vec<(StopId, Seconds)> {
    let margin = MARGIN * weights.reliability as f64 / Weights::UNIT as f64;
    let (ready, queue, arrivals) = Default::default();
    let mut spread = Spread { query, level, margin, until, ready, queue, arrivals };
    for end in &query.ends.from_origin {
        spread.get_ready(end.stop, None, query.at + end.walk.time);
    }
    while let Some(Reverse((time, stop, onto))) = spread.queue.pop() {
        if spread.ready[&(stop, onto)] == time {
            spread.board(stop, onto, time);
        }
    }
    let mut arrivals = Vec::from_iter(spread.arrivals);
    arrivals.sort();
    arrivals
}

struct Spread<'a> {
    query: &'a Query<'a>,
    level: f64,
    margin: f64,
    until: Seconds,
    ready: FxHashMap<(StopId, Option<PatternId>), Seconds>,
    queue: BinaryHeap<Reverse<(Seconds, StopId, Option<PatternId>)>>,
    arrivals: FxHashMap<StopId, Seconds>,
}

impl Spread<'_> {
    fn get_ready(&mut self, stop: StopId, onto: Option<PatternId>, time: Seconds) {
        let known = self.ready.entry((stop, onto)).or_insert(self.until);
        if time < *known && self.query.can_use_stop(stop) {
            *known = time;
            self.queue.push(Reverse((time, stop, onto)));
        }
    }

    fn board(&mut self, stop: StopId, onto: Option<PatternId>, time: Seconds) {
        let (transit, timetable) = (self.query.transit, self.query.transit.timetable);
        for &call in &timetable.boardings[stop] {
            let on = call.position();
            if self.query.can_use(call.lane)
                && onto.is_none_or(|onto| onto == timetable.lanes[call.lane].pattern)
                && let Some(first) = transit.first_leaving(call, time)
                && let Some(vehicle) = transit.first_catchable(first, on, time)
            {
                self.ride_through(vehicle, on);
            }
        }
    }

    fn ride_through(&mut self, vehicle: Vehicle, on: Position) {
        let timetable = self.query.transit.timetable;
        let (mut rides, mut next) = (vec![(vehicle, on)], 0);
        while let Some(&(vehicle, on)) = rides.get(next) {
            next += 1;
            self.ride(vehicle, on);
            for &run in &timetable.continuations[vehicle.run] {
                let seated = (Vehicle { run, start: timetable.runs[run].start }, 0);
                if seated.0.start < self.until
                    && self.query.can_use(timetable.runs[run].lane)
                    && !rides.contains(&seated)
                {
                    rides.push(seated);
                }
            }
        }
    }

    fn ride(&mut self, vehicle: Vehicle, on: Position) {
        let (query, transit) = (self.query, self.query.transit);
        let schedule = transit.schedule(vehicle);
        let (lane, calls) = (
            &transit.timetable.lanes[schedule.run.lane],
            &transit.timetable.calls[schedule.run.lane],
        );
        let further_wait = Seconds(((self.level - 0.5) * f64::from(schedule.run.headway.0)) as i32);
        for (off, call) in calls.iter().enumerate().skip(on + 1) {
            let delay = transit.distribution(&schedule, off).quantile(self.level) + further_wait;
            let arrival = (schedule.arrival(off) + delay).max(schedule.departure(off - 1));
            if arrival >= self.until || !call.can_alight || !query.can_use_stop(call.stop) {
                continue;
            }
            self.arrivals
                .entry(call.stop)
                .and_modify(|known| *known = arrival.min(*known))
                .or_insert(arrival);
            let to_spare = Seconds((self.margin * f64::from(schedule.spread(off).0)) as i32);
            let there = arrival.max(schedule.arrival(off)) + to_spare;
            query.each_change(call.stop, lane, |change| {
                let ready =
                    if change.is_timed { schedule.arrival(off) } else { there + change.takes };
                self.get_ready(change.to, change.onto, ready);
            });
        }
    }
}
