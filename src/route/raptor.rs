//! RAPTOR (Delling, Pajor and Werneck, 2012), forward or backward, on a typical day.
//!
//! It gives a rider the benefit of every doubt: the kindest rule at each change, a seat on any
//! vehicle of a lane that some vehicle continues into, and behind a late vehicle one that is on time.
//! So its times are bounds, and mostly exact. Bounds on published times would count on changes that
//! no rider makes, and send the search through whole regions in vain.
//!
//! In a backward pass, "getting on" means where the rider gets off, and the other way round.

use std::sync::Arc;

use super::links::Links;
use super::marks::Marks;
use super::pass::{Pass, Segment, Times};
use super::query::Query;
use crate::network::{CallTime, StopId};
use crate::table::{Id, Sparse};
use crate::time::Seconds;
use crate::timetable::{CallAt, LaneCall, LaneId, Position, Schedule, Vehicle};
use crate::walk::EndWalk;

const NEVER: i32 = Seconds::FOREVER.0;

/// Narrows a pass.
#[derive(Clone, Copy)]
pub(super) struct Limits<'a> {
    /// How long after its start a pass ends.
    pub span: Seconds,
    /// It also ends this long after it has reached the far end.
    pub slack: Seconds,
    /// After each number of rides, the longest walk to a further one. None allows none.
    pub longest_walk: &'a dyn Fn(u32) -> Option<Seconds>,
    /// Adds to the published end of a ride, in place of the typical delay.
    pub lateness: Option<Lateness<'a>>,
}

type Lateness<'a> = &'a dyn Fn(&Schedule, Position) -> Seconds;

impl Limits<'_> {
    pub fn within(span: Seconds) -> Self {
        let longest_walk = &|_| Some(Seconds::FOREVER);
        Self { span, slack: Seconds::FOREVER, longest_walk, lateness: None }
    }
}

pub(super) struct Raptor<'a, const FORWARD: bool> {
    query: &'a Query<'a>,
    limits: Limits<'a>,
    links: Arc<Links>,
    pass: Pass,
    rides: u32,
    /// The stops at which this round's rides end sooner than any before,
    improved: Marks<true>,
    /// those at which the rider is then ready sooner,
    readied: Marks<true>,
    /// and the calls there.
    marked: Marks<FORWARD>,
    /// Vehicles that the rider is on without getting on, and the call that they are leaving.
    aboard: Vec<(CallAt, Vehicle)>,
}

/// A vehicle of the lane that is being scanned.
struct Ridden<'a, const FORWARD: bool> {
    /// The index of the first call.
    first: usize,
    calls: &'a [LaneCall],
    vehicle: Vehicle,
    times: &'a [CallTime],
    /// The start and the times of the next better one.
    rival: Option<(Seconds, &'a [CallTime])>,
}

impl<const FORWARD: bool> Ridden<'_, FORWARD> {
    /// The segment that follows a call in the direction of the pass, and the departure on it.
    #[inline(always)]
    fn leaving(&self, position: Position) -> (usize, i32) {
        let position = position - usize::from(!FORWARD);
        let departure = (self.vehicle.start + self.times[position].departure).0;
        (self.first + position, if FORWARD { departure } else { -departure })
    }

    /// A rider who is ready at a call by then may get the rival.
    #[inline(always)]
    fn to_improve(&self, position: Position) -> i32 {
        match self.rival {
            Some((start, times)) if FORWARD => (start + times[position].departure).0,
            Some((start, times)) => {
                let delay = self.calls[position].common_delay().unwrap_or_default();
                -(start + times[position].arrival + delay).0
            }
            None => -NEVER,
        }
    }
}

impl<'a, const FORWARD: bool> Raptor<'a, FORWARD> {
    const SIGN: i32 = if FORWARD { 1 } else { -1 };

    /// With an `opposite` pass, it keeps to where the two overlap.
    pub fn new(
        query: &'a Query<'a>,
        start: Seconds,
        limits: Limits<'a>,
        opposite: Option<&Pass>,
    ) -> Self {
        let timetable = query.transit.timetable;
        let (stops, calls) = (query.transit.network.stops.len(), timetable.calls.items().len());
        let segment = |departure| Segment { departure, to_improve: departure };
        let (ridden, ready, segments) = match opposite {
            None => (
                Sparse::with_room_for(stops, NEVER),
                Sparse::with_room_for(stops, NEVER),
                Sparse::with_room_for(calls, segment(NEVER)),
            ),
            Some(other) => {
                let too_late = |time: i32| 1 - time.min(other.limit);
                let segments = other.segments.map(|it| segment(too_late(it.departure)));
                (other.ready.best.map(too_late), other.ridden.best.map(too_late), segments)
            }
        };
        let [ridden, ready] = [ridden, ready].map(|best| Times::new(best, stops));
        let first_rounds = Sparse::with_room_for(if FORWARD { 0 } else { calls }, 0);
        let limit = (Self::SIGN * start.0 + limits.span.0).min(NEVER - 1);
        Self::with(
            query,
            limits,
            Pass { ridden, ready, segments, first_rounds, limit, finish: None },
        )
    }

    /// Betters a finished pass, for a query that has further walks from these stops.
    pub fn resume(
        query: &'a Query<'a>,
        limits: Limits<'a>,
        pass: Pass,
        stops: impl Iterator<Item = StopId>,
    ) -> Self {
        let mut raptor = Self::with(query, limits, pass);
        raptor.rides = raptor.pass.finish.map_or(0, |(_, rides)| rides.saturating_sub(1));
        stops.for_each(|stop| raptor.improved.insert(stop.index()));
        raptor.change_round();
        raptor
    }

    fn with(query: &'a Query<'a>, limits: Limits<'a>, pass: Pass) -> Self {
        let [improved, readied] = [(); 2].map(|()| Marks::new(query.transit.network.stops.len()));
        let (marked, aboard) =
            (Marks::new(query.transit.timetable.calls.items().len()), Vec::new());
        let links = Links::of(&query.changes);
        Self { query, limits, links, pass, rides: 0, improved, readied, marked, aboard }
    }

    pub fn start_at(&mut self, start: Seconds, walks: &[EndWalk]) {
        let longest = (self.limits.longest_walk)(0);
        for end in walks.iter().filter(|end| Some(end.walk.effort) <= longest) {
            let time = Self::SIGN * start.0 + end.walk.time.0;
            if time < self.pass.ready.best[end.stop] && self.query.can_use_stop(end.stop) {
                self.pass.ready.best[end.stop] = time;
                self.pass.ready.note(end.stop, 0);
                self.mark(end.stop);
            }
        }
    }

    /// `goals` are the walks to the far end of the journey.
    pub fn run(mut self, goals: &[EndWalk]) -> Pass {
        loop {
            self.ride_round(goals);
            if !self.change_round() {
                return self.pass;
            }
        }
    }

    /// Runs in step with the pass `beyond` the via stops, and hands it each vehicle that gets there.
    pub fn run_through(mut self, mut beyond: Self, goals: &[EndWalk]) -> [Pass; 2] {
        let (transit, timetable) = (self.query.transit, self.query.transit.timetable);
        let best = |pass: &Pass, call| pass.segments[timetable.index(call)].departure;
        let calls = self.query.segments_at_via();
        let mut handed: Vec<_> = calls.map(|call| (call, best(&self.pass, call))).collect();
        loop {
            self.ride_round(&[]);
            for (call, known) in handed.iter_mut().filter(|it| best(&self.pass, it.0) < it.1) {
                *known = best(&self.pass, *call);
                let (vehicle, position) = match FORWARD {
                    true => (transit.first_leaving(*call, Seconds(*known)), call.position()),
                    false => (transit.last_leaving(*call, Seconds(-*known)), call.position() + 1),
                };
                beyond.aboard.extend(vehicle.map(|it| (CallAt::new(call.lane, position), it)));
            }
            beyond.ride_round(goals);
            self.pass.limit = beyond.pass.limit;
            if !(self.change_round() | beyond.change_round()) {
                return [self.pass, beyond.pass];
            }
        }
    }

    fn ride_round(&mut self, goals: &[EndWalk]) {
        self.rides += 1;
        self.scan_marked_lanes();
        while let Some((call, vehicle)) = self.aboard.pop() {
            self.scan(call, vehicle);
        }
        for goal in goals {
            let time = self.pass.ridden.best[goal.stop] + goal.walk.time.0;
            if time <= self.pass.limit && self.pass.finish.is_none_or(|(best, _)| time < best) {
                self.pass.finish = Some((time, self.rides));
                self.pass.limit = self.pass.limit.min(time + self.limits.slack.0);
            }
        }
    }

    /// Tells whether another round may better anything.
    fn change_round(&mut self) -> bool {
        let longest_walk = (self.limits.longest_walk)(self.rides);
        let goes_on = longest_walk.is_some() && !self.improved.is_empty();
        self.change(longest_walk);
        goes_on
    }

    fn change(&mut self, longest_walk: Option<Seconds>) {
        let (query, limit, rides) = (self.query, self.pass.limit, self.rides);
        let last_boarding =
            if FORWARD { (query.at + query.transit.timetable.horizon).0 } else { NEVER };
        let (Pass { ridden, ready, .. }, readied) = (&mut self.pass, &mut self.readied);
        let (mut spare, mut gained) = (Vec::new(), Vec::new());
        while let Some(stop) = self.improved.pop().map(StopId::new) {
            ridden.note(stop, rides);
            let time = ridden.best[stop];
            let Some(longest_walk) = longest_walk.filter(|_| time <= limit) else { continue };
            let longest_walk = longest_walk.min(Seconds(limit - time));
            let (links, mut count) =
                (self.links.at::<FORWARD>(&query.changes, stop, &mut spare), 0);
            gained.resize(gained.len().max(links.len()), 0);
            for link in links {
                if link.walk() > longest_walk {
                    break;
                }
                // Whether a link gains is too random for a branch.
                let (time, best) = (time + link.takes().0, &mut ready.best[link.other]);
                let gains = time < (*best).min(limit + 1);
                *best = std::hint::select_unpredictable(gains, time, *best);
                gained[count] = link.other.index();
                count += usize::from(gains);
            }
            gained[..count].iter().for_each(|&stop| readied.insert(stop));
        }
        while let Some(stop) = self.readied.pop().map(StopId::new) {
            if !FORWARD {
                self.pass.ready.note(stop, rides);
            }
            if self.pass.ready.best[stop] <= last_boarding && query.can_use_stop(stop) {
                self.mark(stop);
            }
        }
    }

    #[inline(always)]
    fn mark(&mut self, stop: StopId) {
        let timetable = self.query.transit.timetable;
        let calls = if FORWARD { &timetable.boardings } else { &timetable.alightings };
        calls[stop].iter().for_each(|&call| self.marked.insert(timetable.index(call)));
    }

    /// In the order of the calls, so that each lane is ridden once.
    fn scan_marked_lanes(&mut self) {
        let timetable = self.query.transit.timetable;
        let mut lane = LaneId::new(0);
        let mut last: Option<Ridden<FORWARD>> = None;
        while let Some(index) = self.marked.pop() {
            let ready = self.pass.ready.best[timetable.calls.items()[index].stop];
            if ready > self.pass.segments[index - usize::from(!FORWARD)].to_improve {
                continue;
            }
            // Most lanes have no vehicle in time. The one found at an earlier call mostly shows that.
            if let Some(last) = &last
                && let position = index.wrapping_sub(last.first)
                && position < last.calls.len()
                && ready > last.to_improve(position)
                && self.is_in_vain(last, position)
            {
                continue;
            }
            lane = timetable.calls.list_at(index, lane);
            let call = CallAt::new(lane, index - timetable.calls.range(lane).start);
            if let Some(vehicle) = self.best_vehicle(call, ready) {
                last = Some(self.scan(call, vehicle));
            }
        }
    }

    fn best_vehicle(&self, call: CallAt, ready: i32) -> Option<Vehicle> {
        let transit = self.query.transit;
        match FORWARD {
            _ if !self.query.can_use(call.lane) => None,
            true => transit.first_catchable(call, Seconds(ready)),
            false => transit.last_off_by(call, Seconds(-ready)),
        }
    }

    /// Gives the last vehicle that it has ridden.
    fn scan(&mut self, mut call: CallAt, mut vehicle: Vehicle) -> Ridden<'a, FORWARD> {
        let (transit, timetable) = (self.query.transit, self.query.transit.timetable);
        let (calls, first) = (&timetable.calls[call.lane], timetable.calls.range(call.lane).start);
        loop {
            let rival = timetable.beside(&timetable.lanes[call.lane], vehicle, !FORWARD);
            let rival = rival.map(|it| (it.start, transit.times(it)));
            let ridden = Ridden { first, calls, vehicle, times: transit.times(vehicle), rival };
            let Some(better) = self.ride(call, &ridden) else { return ridden };
            (call, vehicle) = better;
        }
    }

    /// Whether a vehicle leaves a call too late to be of use. If so, only its rival can be.
    #[inline(always)]
    fn is_in_vain(&mut self, ridden: &Ridden<FORWARD>, position: Position) -> bool {
        let (index, departure) = ridden.leaving(position);
        let segment = &mut self.pass.segments[index];
        let is_in_vain = departure >= segment.departure || departure > self.pass.limit;
        if is_in_vain {
            segment.to_improve = segment.to_improve.min(ridden.to_improve(position));
        }
        is_in_vain
    }

    /// Rides on from a call for as long as the vehicle is the best yet, or until a better is caught.
    #[inline(always)]
    fn ride(&mut self, call: CallAt, ridden: &Ridden<FORWARD>) -> Option<(CallAt, Vehicle)> {
        let (transit, timetable) = (self.query.transit, self.query.transit.timetable);
        let (&Ridden { first, calls, vehicle, times, .. }, lane) =
            (ridden, &timetable.lanes[call.lane]);
        let wait = if lane.has_series { timetable.runs[vehicle.run].mean_wait().0 } else { 0 };
        let (mut position, end) = (call.position(), if FORWARD { calls.len() - 1 } else { 0 });
        loop {
            if self.is_in_vain(ridden, position) {
                return None;
            }
            let (index, departure) = ridden.leaving(position);
            self.pass.segments[index] =
                Segment { departure, to_improve: ridden.to_improve(position) };
            if !FORWARD && let round @ 0 = &mut self.pass.first_rounds[index] {
                *round = self.rides.min(u8::MAX.into()) as u8;
            }
            position = position.wrapping_add_signed(Self::SIGN as isize);

            let (there, arrival) = (calls[position], vehicle.start + times[position].arrival);
            let time = match (self.limits.lateness, there.common_delay()) {
                _ if !FORWARD => departure + wait,
                (Some(lateness), _) => (arrival + lateness(&transit.schedule(vehicle), position)).0,
                (None, Some(delay)) => (arrival + delay).0,
                (None, None) => transit.soonest_off(vehicle, position).0,
            };
            if time < self.pass.ridden.best[there.stop]
                && if FORWARD { there.can_alight } else { there.can_board }
                && self.query.can_use_stop(there.stop)
            {
                self.pass.ridden.best[there.stop] = time;
                self.improved.insert(there.stop.index());
            }
            if position == end {
                let is_typical = FORWARD && self.limits.lateness.is_none();
                self.stay_seated(call.lane, if is_typical { arrival.0 } else { time });
                return None;
            }
            let index = first + position;
            if self.marked.remove(index)
                && self.pass.ready.best[there.stop] <= ridden.to_improve(position)
            {
                let call = CallAt::new(call.lane, position);
                let other = self.best_vehicle(call, self.pass.ready.best[there.stop]);
                if let Some(better) =
                    other.filter(|&it| if FORWARD { it < vehicle } else { it > vehicle })
                {
                    return Some((call, better));
                }
            }
        }
    }

    /// That goes by published times, since the vehicle cannot leave without its riders.
    fn stay_seated(&mut self, lane: LaneId, time: i32) {
        let (transit, timetable) = (self.query.transit, self.query.transit.timetable);
        for &next in if FORWARD { &timetable.sequels[lane] } else { &timetable.feeders[lane] } {
            let call = CallAt::new(next, if FORWARD { 0 } else { timetable.calls[next].len() - 1 });
            let index = timetable.index(call) - usize::from(!FORWARD);
            let delay = timetable.calls[next][call.position()].common_delay().filter(|_| !FORWARD);
            if time - delay.unwrap_or_default().0 <= self.pass.segments[index].to_improve
                && self.query.can_use(next)
            {
                let vehicle = match FORWARD {
                    true => transit.first_catchable(call, Seconds(time)),
                    false => transit.last_arriving(call, Seconds(-time)),
                };
                self.aboard.extend(vehicle.map(|it| (call, it)));
            }
        }
    }
}
