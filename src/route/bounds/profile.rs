//! Bounds that know the clock: from each state, the least cost for a rider who is there by some time.
//!
//! They count every wait, and leave out little but misses. That takes several entries for a state,
//! so they are worked out cheapest first, and only as far as a search needs them.

use std::sync::Arc;

use super::Place;
use super::cost_left::Prices;
use super::earliest::Earliest;
use crate::network::StopId;
use crate::route::bags::{Bags, Covers};
use crate::route::{Change, Cost, Query, Weights};
use crate::table::Id;
use crate::time::Seconds;
use crate::timetable::{CallAt, LaneId, RunId, Vehicle, Window, WindowId};
use crate::walk::BucketQueue;

/// Arrivals of a lane that lie this close count as one, since each spreads over the whole network.
const GRAIN: Seconds = Seconds(150);

pub(in crate::route) struct Profile {
    prices: Prices,
    earliest: Arc<Earliest>,
    ready: Bags<Onward>,
    alighted: Bags<Onward>,
    aboard: Bags<Onward>,
    seated: Bags<Onward>,
    queue: BucketQueue<(Node, Onward)>,
    /// Every option that costs less than this is known.
    known_below: Seconds,
}

/// A way on, for a rider who is there by `latest`.
#[derive(Clone, Copy, PartialEq)]
struct Onward {
    latest: Seconds,
    /// On board, it tells apart the vehicles that leave in the same second.
    run: RunId,
    /// The time from the request to the arrival, and the rest of the cost from here on.
    cost: Seconds,
}

#[derive(Clone, Copy)]
enum Node {
    /// The next arrivals of a lane near the destination, and what the walk from there adds.
    Arriving(CallAt, Seconds),
    Alighted(StopId),
    Ready(StopId),
    Seated(LaneId),
}

impl Covers for Onward {
    fn covers(&self, other: &Self) -> bool {
        (self.latest, self.run) >= (other.latest, other.run) && self.cost <= other.cost
    }
}

impl Onward {
    fn new(latest: Seconds, cost: Seconds) -> Self {
        Self { latest, run: RunId::new(0), cost }
    }
}

impl Profile {
    pub(super) fn new(query: &Query, weights: Weights, earliest: Arc<Earliest>) -> Self {
        let (timetable, stops) = (query.transit.timetable, query.transit.network.stops.len());
        let mut profile = Self {
            prices: Prices::new(weights, 0),
            earliest,
            ready: Bags::new(stops),
            alighted: Bags::new(stops),
            aboard: Bags::new(timetable.calls.items().len()),
            seated: Bags::new(timetable.lanes.len()),
            queue: BucketQueue::new(),
            known_below: Seconds::ZERO,
        };
        for end in query.ends.to_destination.iter().filter(|end| query.can_use_stop(end.stop)) {
            let walk = end.walk.time + profile.prices.walk(end.walk);
            for &call in &timetable.alightings[end.stop] {
                let first = profile.earliest.vehicles[timetable.index(call) - 1];
                profile.queue_arrival(query, call, first, walk);
            }
        }
        profile
    }

    /// The least cost of a journey through a state, apart from the penalty so far.
    pub fn at(&self, place: Place, time: Seconds) -> Seconds {
        let options = match place {
            Place::Ready(stop) => self.ready.iter(stop.index()),
            Place::Alighted(stop) => self.alighted.iter(stop.index()),
            Place::Aboard(index) => self.aboard.iter(index),
            Place::Seated(lane) => self.seated.iter(lane.index()),
        };
        options
            .filter(|it| it.latest >= time)
            .map(|it| it.cost)
            .fold(self.known_below, Seconds::min)
    }

    /// The least cost of a journey with a ride, if there is one.
    pub fn least(&mut self, query: &Query) -> Option<Seconds> {
        loop {
            let ends = query.ends.from_origin.iter();
            let through = ends.map(|end| self.at(Place::Ready(end.stop), query.at + end.walk.time));
            let least = through.fold(self.known_below, Seconds::min);
            if least < self.known_below || least == Seconds::FOREVER {
                return (least < Seconds::FOREVER).then_some(least);
            }
            self.extend(query, Cost::of_time(least));
        }
    }

    /// Makes the bounds tight up to this cost, and says how far they now are.
    pub fn extend(&mut self, query: &Query, cost: Cost) -> Cost {
        let window = query.transit.window(WindowId::WHOLE);
        while self.known_below <= cost.whole_seconds() && self.known_below < Seconds::FOREVER {
            while let Some((node, option)) = self.queue.pop() {
                self.follow(query, window, node, option);
            }
            self.known_below =
                self.queue.next_bucket().map_or(Seconds::FOREVER, |key| Seconds(key as i32));
        }
        match self.known_below {
            Seconds::FOREVER => Cost::ENDLESS,
            known => Cost::of_time(known).next_below(),
        }
    }

    fn follow(&mut self, query: &Query, window: &Window, node: Node, option: Onward) {
        let (transit, timetable) = (query.transit, query.transit.timetable);
        let is_current = |bags: &Bags<Onward>, slot| bags.iter(slot).any(|it| *it == option);
        match node {
            Node::Arriving(call, walk) => {
                let last = transit.last_arriving(call, option.latest);
                self.ride(query, window, call, last, option.cost);
                self.queue_arrival(query, call, last.and_then(|last| timetable.after(last)), walk);
            }
            Node::Ready(stop) if is_current(&self.ready, stop.index()) => {
                query.each_possible_change_into(stop, |from, change| {
                    self.change(from, &change, option)
                });
            }
            Node::Alighted(stop)
                if is_current(&self.alighted, stop.index()) && query.can_use_stop(stop) =>
            {
                for &call in &timetable.alightings[stop] {
                    self.ride_last(query, window, call, option);
                }
            }
            Node::Seated(lane) if is_current(&self.seated, lane.index()) => {
                self.ride_last(
                    query,
                    window,
                    CallAt::new(lane, timetable.calls[lane].len() - 1),
                    option,
                );
            }
            _ => {}
        }
    }

    fn queue_arrival(
        &mut self,
        query: &Query,
        call: CallAt,
        vehicle: Option<Vehicle>,
        walk: Seconds,
    ) {
        let Some(schedule) = vehicle.map(|it| query.transit.schedule(it)) else { return };
        let hop = query.transit.window(WindowId::WHOLE).hops[query.transit.timetable.index(call)];
        let arrival = schedule.departure(call.position() - 1) + Seconds(hop.to_alighting.into());
        let option =
            Onward::new(schedule.arrival(call.position()) + GRAIN, arrival - query.at + walk);
        self.push(Node::Arriving(call, walk), option);
    }

    fn change(&mut self, from: StopId, change: &Change, next: Onward) {
        let option =
            Onward::new(next.latest - change.takes, next.cost + self.prices.change(change));
        if option.latest >= self.earliest.alighted[from]
            && self.alighted.admit(from.index(), option, |_| ())
        {
            self.push(Node::Alighted(from), option);
        }
    }

    /// Goes back along the last vehicle that is in time for an option.
    fn ride_last(&mut self, query: &Query, window: &Window, exit: CallAt, next: Onward) {
        if next.latest >= self.earliest.departures[query.transit.timetable.index(exit) - 1] {
            self.ride(
                query,
                window,
                exit,
                query.transit.last_arriving(exit, next.latest),
                next.cost,
            );
        }
    }

    fn ride(
        &mut self,
        query: &Query,
        window: &Window,
        exit: CallAt,
        vehicle: Option<Vehicle>,
        mut cost: Seconds,
    ) {
        let (Some(vehicle), Some(mut least)) = (vehicle, window.boardings[exit.lane]) else {
            return;
        };
        let (timetable, schedule) = (query.transit.timetable, query.transit.schedule(vehicle));
        let (calls, first) = (&timetable.calls[exit.lane], timetable.calls.range(exit.lane).start);
        // An option stands for the earlier vehicles too, as far as a rider can be on them.
        if let Some(soonest) = self.earliest.vehicles[first + exit.position() - 1]
            .filter(|_| least.headway > Seconds::ZERO)
        {
            let runs = (soonest.run.index()..vehicle.run.index())
                .map(|run| &timetable.runs[RunId::new(run)]);
            least.headway = runs.map(|run| run.headway).fold(schedule.run.headway, Seconds::min);
        }
        for on in (0..exit.position()).rev() {
            cost += self.prices.riding(0, window.hops[first + on + 1].unsteadiness);
            let aboard = Onward { latest: schedule.departure(on), run: vehicle.run, cost };
            if aboard.latest < self.earliest.departures[first + on]
                || !self.aboard.admit(first + on, aboard, |_| ())
            {
                return;
            }
            let stop = calls[on].stop;
            let ready =
                Onward::new(aboard.latest - least.mean_wait(), cost + self.prices.boarding(least));
            if calls[on].can_board
                && ready.latest >= self.earliest.ready[stop]
                && self.ready.admit(stop.index(), ready, |_| ())
            {
                self.push(Node::Ready(stop), ready);
            }
        }
        let seated = Onward::new(schedule.departure(0), cost);
        for &feeder in &timetable.feeders[exit.lane] {
            if self.seated.admit(feeder.index(), seated, |_| ()) {
                self.push(Node::Seated(feeder), seated);
            }
        }
    }

    fn push(&mut self, node: Node, option: Onward) {
        if option.cost < Cost::LONGEST {
            self.queue.push(option.cost.0.max(0) as u32, (node, option));
        }
    }
}
