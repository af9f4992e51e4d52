//! The best ways to the destination from every stop and time that a rider may come to.
//!
//! This is a profile search, run backward from the destination in the order of cost, as Dijkstra's
//! algorithm is. A cost is a time of day: the arrival, plus what the default sliders add for changes,
//! walks and a guess at risk. As cheaper ways are settled first, a way is of use only if it leaves
//! later than all that are known from its stop. The search can pause at any cost, and go on when a
//! rider needs later ways.

mod latest_times;
mod steps;

use std::cell::OnceCell;
use std::collections::BinaryHeap;
use std::rc::Rc;
use std::sync::Arc;

use super::bounds::Earliest;
use super::changes::Change;
use super::cost::{CHANGE, risk_of_waiting};
use super::guess::{self, Feeder};
use super::itinerary::{Approach, Ride};
use super::links::Links;
use super::query::Query;
use crate::network::StopId;
use crate::table::{Id, Sparse, Table};
use crate::time::Seconds;
use crate::timetable::{CallAt, Position, Vehicle};
use crate::tuning::START_STEP;
use crate::walk::{Ends, Mile};
use latest_times::LatestTimes;
pub(super) use steps::Entry;
use steps::{Aboard, Changing, EntryId, Queued, Step, StepId, Then};

/// A hasty search takes an arrival to need one ride less than this, so that it follows each through
/// before the next. Where the corridor shows no rider, it takes this many.
const MOST_RIDES: u32 = 100;

pub(super) struct Profile {
    /// The search keeps to where a rider from the start of this pass can be.
    pub corridor: Rc<Earliest>,
    is_hasty: bool,
    links: Arc<Links>,
    queue: BinaryHeap<Queued>,
    steps: Table<StepId, Step>,
    entries: Table<EntryId, Entry>,
    /// For riders who have no via stop ahead, and for those who have.
    stages: Vec<Stage>,
}

/// The latest times of the ways that are settled. A way that is no later than these is of no use.
struct Stage {
    newest: Sparse<StopId, Option<EntryId>>,
    boarding: LatestTimes,
    alighting: LatestTimes,
    /// By the index of a call: the last moment before a vehicle that is not settled leaves it.
    leaving: LatestTimes,
}

impl Profile {
    pub fn new(query: &Query, corridor: Rc<Earliest>) -> Self {
        let stops = query.transit.network.stops.len();
        let stage = |_| Stage {
            newest: Sparse::with_room_for(stops, None),
            boarding: LatestTimes::new(stops),
            alighting: LatestTimes::new(stops),
            leaving: LatestTimes::new(query.transit.timetable.calls.items().len()),
        };
        let stages = (0..1 + usize::from(corridor.has_via())).map(stage).collect();
        let (queue, steps, entries) = Default::default();
        let links = Links::of(&query.changes);
        let mut profile = Self { corridor, is_hasty: false, links, queue, steps, entries, stages };
        for end in query.ends.to_destination.iter().filter(|end| query.can_use_stop(end.stop)) {
            let soonest = profile.corridor.alighting(end.stop, false) - query.transit.most_ahead();
            if profile.corridor.arrival().is_some() {
                profile.push(soonest + end.walk.time + end.walk.effort, Step::Egress(end.stop));
            }
        }
        profile
    }

    /// It takes the cheapest arrival, and heads from there for the corridor's start with the fewest
    /// rides. That takes few steps, but may pass over a cheaper way, and serves no other rider.
    pub fn hasty(query: &Query, corridor: Rc<Earliest>) -> Self {
        Self { is_hasty: true, ..Self::new(query, corridor) }
    }

    /// Every way that costs less than this is known.
    pub fn frontier(&self) -> Seconds {
        self.queue.peek().map_or(Seconds::FOREVER, |it| it.cost())
    }

    pub fn steps_taken(&self) -> usize {
        self.steps.len()
    }

    /// Settles the ways that cost no more than `most`, unless it comes to so many steps first.
    pub fn grow_to(&mut self, query: &Query, most: Seconds, most_steps: usize) {
        while self.frontier() <= most
            && self.steps.len() <= most_steps
            && let Some(id) = self.queue.pop().map(Queued::step)
        {
            match self.steps[id] {
                Step::Egress(stop) => self.start_at(query, stop),
                Step::Change(changing, via_ahead) => self.change(query, changing, via_ahead),
                Step::Ride(aboard, via_ahead) => {
                    if let Then::Arrive = aboard.then {
                        self.arrive_after(query, aboard);
                    }
                    self.ride(query, (id, aboard), aboard.off as Position, via_ahead);
                }
            }
        }
    }

    /// The departures that a rider who is at a stop by this time can take.
    pub fn entries(
        &self,
        stop: StopId,
        ready: Seconds,
        via_ahead: bool,
    ) -> impl Iterator<Item = &Entry> {
        let stage = &self.stages[usize::from(via_ahead)];
        let newest = stage.newest[stop].filter(|_| !stage.boarding.is_new(stop.index(), ready));
        std::iter::successors(newest, |&id| self.entries[id].cheaper)
            .map(|id| &self.entries[id])
            .filter(move |entry| entry.due >= ready)
    }

    /// An entry's rides, for a rider who walks to the first.
    pub fn rides(&self, query: &Query, entry: &Entry, walk: Mile) -> Option<Vec<Ride>> {
        let (mut aboard, mut rides) = (entry.aboard, Vec::new());
        let mut ride = entry.ride(Approach::Origin(walk));
        loop {
            rides.push(ride);
            (aboard, ride) = match aboard.then {
                Then::Arrive => return Some(rides),
                Then::Change(id) => {
                    let next = &self.entries[id];
                    let change = query.change(ride.alighting(query.transit), next.call(query))?;
                    (next.aboard, next.ride(Approach::Change(change)))
                }
                Then::StaySeated(id) => {
                    let Step::Ride(next, _) = self.steps[id] else { return None };
                    (next, next.ride(Approach::Seated, 0))
                }
            };
        }
    }

    fn push(&mut self, cost: Seconds, step: Step) {
        self.queue.push(Queued::new(cost, self.steps.push(step)));
    }

    fn push_ride(&mut self, query: &Query, aboard: Aboard, via_ahead: bool) {
        let put_off = self.put_off(|| {
            let (schedule, off) = (query.transit.schedule(aboard.vehicle), aboard.off as Position);
            let stop = query.transit.timetable.calls[schedule.run.lane][off].stop;
            let rides = self.corridor.rides_to(stop, schedule.alighted(off), via_ahead);
            rides.map(|rides| if let Then::Arrive = aboard.then { MOST_RIDES - 1 } else { rides })
        });
        self.push(aboard.cost + put_off, Step::Ride(aboard, via_ahead));
    }

    /// A hasty search puts a step off by a day for each change that it lies from the start.
    #[inline]
    fn put_off(&self, rides: impl Fn() -> Option<u32>) -> Seconds {
        let days =
            if self.is_hasty { rides().map_or(MOST_RIDES, |it| it.min(MOST_RIDES)) - 1 } else { 0 };
        Seconds(Seconds::DAY.0 * days as i32)
    }

    fn start_at(&mut self, query: &Query, stop: StopId) {
        let timetable = query.transit.timetable;
        for &call in timetable.alightings[stop].iter().filter(|call| query.can_use(call.lane)) {
            let before = CallAt::new(call.lane, call.position() - 1);
            let soonest = self.corridor.leaving(timetable.index(before), false);
            self.arrive(query, query.transit.first_leaving(before, soonest), call.position());
        }
    }

    /// Each vehicle to the destination queues the next of its lane.
    fn arrive_after(&mut self, query: &Query, Aboard { vehicle, off, .. }: Aboard) {
        let (transit, off) = (query.transit, off as Position);
        let schedule = transit.schedule(vehicle);
        let before = CallAt::new(schedule.run.lane, off - 1);
        let next = match schedule.is_promised() {
            true => transit.timetable.after(vehicle),
            false => transit.first_leaving(before, schedule.departure(off - 1) + START_STEP),
        };
        self.arrive(query, next, off);
    }

    fn arrive(&mut self, query: &Query, vehicle: Option<Vehicle>, off: Position) -> Option<()> {
        let (vehicle, schedule) = (vehicle?, query.transit.schedule(vehicle?));
        let stop = query.transit.timetable.calls[schedule.run.lane][off].stop;
        let walk = Ends::find(&query.ends.to_destination, stop)?.walk;
        let risk = guess::risk_of_arrival(schedule.spread(off)) + Seconds(query.doubt_at(stop));
        let cost = schedule.typical_arrival(off) + walk.time + walk.effort + risk;
        self.push_ride(query, Aboard { cost, vehicle, off: off as u32, then: Then::Arrive }, false);
        Some(())
    }

    /// Goes back along a vehicle's calls, for as long as it is the latest of its lane.
    fn ride(
        &mut self,
        query: &Query,
        (id, aboard): (StepId, Aboard),
        from: Position,
        via_ahead: bool,
    ) {
        let (timetable, schedule) =
            (query.transit.timetable, query.transit.schedule(aboard.vehicle));
        let lane = schedule.run.lane;
        let (calls, first) = (&timetable.calls[lane], timetable.calls.range(lane).start);
        let next = timetable.after(aboard.vehicle).map(|it| (it.start, query.transit.times(it)));
        for on in (0..=from).rev() {
            let (call, departure) = (calls[on], schedule.departure(on));
            if on < from {
                let leaving = &mut self.stages[usize::from(via_ahead)].leaving;
                if departure < self.corridor.leaving(first + on, via_ahead)
                    || !leaving.is_new(first + on, departure)
                {
                    return;
                }
                let next_leaves =
                    next.map_or(Seconds::FOREVER, |(start, times)| start + times[on].departure);
                leaving.raise(first + on, next_leaves - Seconds(1));
            }
            if !via_ahead && self.stages.len() > 1 && query.via.contains(&call.stop) {
                self.ride(query, (id, aboard), on, true);
            }
            if on < aboard.off as Position && call.can_board && query.can_use_stop(call.stop) {
                let due = schedule.due(on);
                let entry =
                    Entry { due, aboard, on: on as u32, loss: OnceCell::new(), cheaper: None };
                self.board(query, call.stop, entry, via_ahead);
            }
        }
        let feeders = timetable.feeders[lane].iter().filter(|&&feeder| query.can_use(feeder));
        for &feeder in feeders {
            let end = CallAt::new(feeder, timetable.calls[feeder].len() - 1);
            let soonest = self.corridor.leaving(timetable.index(end) - 1, via_ahead);
            if let Some(vehicle) = query.transit.running_on_into(end, soonest, aboard.vehicle) {
                let (off, then) = (end.position() as u32, Then::StaySeated(id));
                self.push_ride(query, Aboard { vehicle, off, then, ..aboard }, via_ahead);
            }
        }
    }

    fn board(&mut self, query: &Query, stop: StopId, mut entry: Entry, via_ahead: bool) {
        let stage = &mut self.stages[usize::from(via_ahead)];
        // Where a rule may keep some riders from the best departure, the others are of use too.
        let is_best = stage.boarding.raise(stop.index(), entry.due);
        if !is_best && !query.changes.has_scoped_rules_into(stop) {
            return;
        }
        let call = entry.call(query);
        entry.aboard.cost += Seconds(query.doubt_of_boarding(call));
        let (due, cost) = (entry.due, entry.aboard.cost);
        let onto = self.entries.push(Entry { cheaper: stage.newest[stop], ..entry });
        stage.newest[stop] = Some(onto);
        let (alighting, mut spare) = (&self.stages[usize::from(via_ahead)].alighting, Vec::new());
        for link in self.links.at::<false>(&query.changes, stop, &mut spare) {
            let (from, by) = (link.other, due - link.takes());
            if by >= self.corridor.alighting(from, via_ahead)
                && alighting.is_new(from.index(), by)
                && (is_best || query.changes.has_scoped_rules(from, stop))
            {
                let step = self.steps.push(Step::Change(Changing { from, by, onto }, via_ahead));
                let put_off = self.put_off(|| self.corridor.rides_to(from, by, via_ahead));
                self.queue.push(Queued::new(cost + Seconds(CHANGE) + link.walk() + put_off, step));
            }
        }
    }

    fn change(&mut self, query: &Query, changing: Changing, via_ahead: bool) {
        let (Changing { from, by, onto }, transit) = (changing, query.transit);
        if !self.stages[usize::from(via_ahead)].alighting.is_new(from.index(), by)
            || !query.can_use_stop(from)
        {
            return;
        }
        let (entry, timetable) = (self.entries[onto].clone(), transit.timetable);
        let (next, schedule) = (entry.call(query), transit.schedule(entry.aboard.vehicle));
        let is_scoped = query.changes.has_scoped_rules(from, timetable.stop(next));
        let mut common: Option<Option<Change>> = None;
        let mut first_new = Seconds::FOREVER;
        for &call in &timetable.alightings[from] {
            let (index, off) = (timetable.index(call) - 1, call.position());
            let soonest = self.corridor.leaving(index, via_ahead);
            let new = soonest.max(self.stages[usize::from(via_ahead)].leaving.first_new(index));
            first_new = first_new.min(new);
            if new > by || !query.can_use(call.lane) {
                continue;
            }
            let own = || query.change(call, next);
            let Some(change) = (if is_scoped { own() } else { *common.get_or_insert_with(own) })
            else {
                continue;
            };
            // The last feeder may be too tight, so earlier ones follow for as long as they are safer.
            let last = transit.last_arriving(call, entry.due - change.takes);
            for vehicle in std::iter::successors(last, |&it| timetable.before(it)) {
                let feeder = transit.schedule(vehicle);
                let (left, ready) = (feeder.departure(off - 1), change.ready(&feeder, off));
                if left < soonest
                    || !self.stages[usize::from(via_ahead)].leaving.is_new(index, left)
                {
                    // A rare lane would otherwise be looked up again for each change, until its next.
                    if Some(vehicle) == last {
                        let next = timetable
                            .after(vehicle)
                            .map(|it| transit.times(it)[off - 1].departure + it.start);
                        let leaving = &mut self.stages[usize::from(via_ahead)].leaving;
                        leaving.raise(index, next.unwrap_or(Seconds::FOREVER) - Seconds(1));
                    }
                    break;
                }
                if ready > entry.due {
                    continue;
                }
                let loss = self.entries[onto].loss(query);
                let missed = guess::miss_chance(
                    transit,
                    (&schedule, next.position()),
                    entry.due - ready,
                    Feeder::of(&feeder, off, change),
                );
                let risk = guess::expected_loss(missed, loss);
                let discomfort = risk_of_waiting(ready, entry.due) + query.doubt_at(from);
                let cost =
                    entry.aboard.cost + change.walk.time + risk + Seconds(CHANGE + discomfort);
                let aboard = Aboard { cost, vehicle, off: off as u32, then: Then::Change(onto) };
                self.push_ride(query, aboard, via_ahead);
                if guess::is_safe(missed, loss) {
                    break;
                }
            }
        }
        // Nor is a change of use that leaves no time for a feeder that is not settled yet.
        let done = common.flatten().map(|change| entry.due - change.takes + Seconds(1));
        let first_new = done.map_or(first_new, |it| it.max(first_new));
        self.stages[usize::from(via_ahead)].alighting.raise(from.index(), first_new - Seconds(1));
    }
}
