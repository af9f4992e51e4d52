//! The method of Borodinov, Yumaganov and Agafonov (2019), as published: Dijkstra's algorithm with
//! one price and one time for each node. See `docs/method.md`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::changes::{Change, Changes};
use super::itinerary::{Approach, Itinerary, Ride};
use super::query::Query;
use crate::api::Request;
use crate::network::{PatternId, StopId};
use crate::table::{Table, ids};
use crate::time::Seconds;
use crate::timetable::{CallAt, Position, Vehicle};
use crate::walk::{Ends, Mile};

const WAIT_ON_BOARD: f64 = 30.0;
const GET_OFF: Seconds = Seconds(10);
pub(crate) const WALK_SPEED: f64 = 1.0;

/// What the paper's method makes of its own itinerary.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Forecast {
    pub price: f64,
    pub arrival: Seconds,
}

/// The query's walks must be at [`WALK_SPEED`].
pub(crate) fn find(query: &Query, request: &Request) -> Option<(Itinerary, Forecast)> {
    let query = without_min_change(query);
    let leaving_at = |time| Dijkstra::new(&query, request, |label| label.node).run(time);
    if !query.arrive_by {
        return leaving_at(query.at);
    }

    // The method knows only a time to leave, so this steps back until it is in time, then bisects.
    let in_time = |ahead| {
        leaving_at(query.at - Seconds(ahead)).filter(|(it, _)| it.span(&query).1 <= query.at)
    };
    let horizon = query.transit.timetable.horizon.0;
    let (mut too_little, mut enough) = (-1, 600);
    let mut best = loop {
        match in_time(enough) {
            Some(found) => break found,
            None if enough == horizon => return None,
            None => (too_little, enough) = (enough, horizon.min(2 * enough)),
        }
    };
    while enough - too_little > 1 {
        let between = too_little.midpoint(enough);
        match in_time(between) {
            Some(found) => (best, enough) = (found, between),
            None => too_little = between,
        }
    }
    Some(best)
}

/// The least price in the paper's graph, which its method may miss. Only labels that agree in node,
/// time and vehicle compete here, since only they have the same future. It is exact, and slow.
pub(crate) fn least_price(query: &Query, request: &Request) -> Option<f64> {
    let query = without_min_change(query);
    let state = |label: &Label| {
        let ride = label.ride.filter(|_| !matches!(label.node, Node::Waiting(..)));
        (label.node, label.time.to_bits(), ride.map(|ride| ride.vehicle))
    };
    Some(Dijkstra::new(&query, request, state).run(query.at)?.1.price)
}

fn without_min_change<'a>(query: &Query<'a>) -> Query<'a> {
    Query { changes: Changes { min_change: Seconds::ZERO, ..query.changes }, ..*query }
}

ids! { LabelId }

/// The paper's stop node is split in two, so that walks do not chain.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Waiting(StopId, Option<PatternId>),
    Departure(usize),
    Arrival(usize),
    Alighted(StopId),
    Destination,
}

#[derive(Clone, Copy)]
struct Label {
    node: Node,
    price: f64,
    time: f64,
    /// The ride so far; at a stop, the last one.
    ride: Option<Ride>,
    /// The label at which the ride before that one ended.
    before: Option<LabelId>,
    /// The walk since the last ride.
    approach: Approach,
}

struct Dijkstra<'a, Key> {
    query: &'a Query<'a>,
    alpha: [f64; 3],
    labels: Table<LabelId, Label>,
    /// Of the labels with one key, only the cheapest is kept. The paper's key is the node.
    key: fn(&Label) -> Key,
    best: FxHashMap<Key, LabelId>,
    /// The bits of a price that is not negative sort as the price does.
    queue: BinaryHeap<Reverse<(u64, LabelId)>>,
}

impl<'a, Key: Eq + Hash> Dijkstra<'a, Key> {
    fn new(query: &'a Query<'a>, request: &Request, key: fn(&Label) -> Key) -> Self {
        let alpha = [request.reliability, 1.0 + request.transfers, 1.0 + request.walking];
        let (labels, best, queue) = Default::default();
        Self { query, alpha, labels, key, best, queue }
    }

    fn run(mut self, start: Seconds) -> Option<(Itinerary, Forecast)> {
        let ends = &self.query.ends;
        let origin = Label {
            node: Node::Destination,
            price: 0.0,
            time: start.0.into(),
            ride: None,
            before: None,
            approach: Approach::Seated,
        };
        let stops = ends.from_origin.iter().map(|end| (Node::Waiting(end.stop, None), end.walk));
        for (node, walk) in stops.chain(ends.all_the_way.map(|(walk, _)| (Node::Destination, walk)))
        {
            self.walk(Label { node, approach: Approach::Origin(walk), ..origin }, walk);
        }
        while let Some(Reverse((_, id))) = self.queue.pop() {
            let label = self.labels[id];
            match (label.node, label.ride) {
                _ if self.best[&(self.key)(&label)] != id => {}
                (Node::Destination, _) => return self.trace(label),
                (Node::Waiting(stop, onto), _) => self.wait_to_board(id, stop, onto),
                (Node::Departure(index), Some(ride)) => self.move_between_stops(label, index, ride),
                (Node::Arrival(index), Some(ride)) => self.stay_or_get_off(label, index, ride),
                (Node::Alighted(stop), Some(ride)) => self.walk_on(label, stop, ride),
                (_, None) => unreachable!("only a ride leads to these nodes"),
            }
        }
        None
    }

    /// Follows an edge to `label.node`.
    fn relax(&mut self, mut label: Label, price: f64, time: f64) {
        label.price += price;
        label.time += time;
        let key = (self.key)(&label);
        if self.best.get(&key).is_none_or(|&known| label.price < self.labels[known].price) {
            let id = self.labels.push(label);
            self.best.insert(key, id);
            self.queue.push(Reverse((label.price.to_bits(), id)));
        }
    }

    fn walk(&mut self, label: Label, walk: Mile) {
        let time = f64::from(walk.time.0);
        self.relax(label, self.alpha[2] * time, time);
    }

    fn wait_to_board(&mut self, id: LabelId, stop: StopId, onto: Option<PatternId>) {
        let (transit, label) = (self.query.transit, self.labels[id]);
        let ready = Seconds(label.time.ceil() as i32);
        for &call in
            transit.timetable.boardings[stop].iter().filter(|_| self.query.can_use_stop(stop))
        {
            let (on, pattern) = (call.position(), transit.timetable.lanes[call.lane].pattern);
            let next = transit.first_catchable(call, ready);
            let Some(vehicle) = next
                .filter(|_| self.query.can_use(call.lane) && onto.is_none_or(|it| it == pattern))
            else {
                continue;
            };
            let due = transit.schedule(vehicle).departure(on);
            if self.query.is_within_horizon(due) {
                let wait = (self.forecast(vehicle, on, due) - label.time).max(0.0);
                let ride = Some(Ride { approach: label.approach, vehicle, on, off: on });
                let node = Node::Departure(transit.timetable.index(call));
                self.relax(
                    Label { node, ride, before: Some(id), ..label },
                    self.alpha[1] * wait,
                    wait,
                );
            }
        }
    }

    fn move_between_stops(&mut self, label: Label, index: usize, ride: Ride) {
        let ride = Ride { off: ride.off + 1, ..ride };
        let mean = self.time_to(ride.vehicle, ride.off, label.time);
        let deviation = self.query.transit.schedule(ride.vehicle).delays[ride.off].deviation;
        let label = Label { node: Node::Arrival(index + 1), ride: Some(ride), ..label };
        self.relax(label, mean + self.alpha[0] * f64::from(deviation.0), mean);
    }

    fn stay_or_get_off(&mut self, label: Label, index: usize, ride: Ride) {
        let CallAt { lane, .. } = ride.alighting(self.query.transit);
        let calls = &self.query.transit.timetable.calls[lane];
        if calls[ride.off].can_alight && self.query.can_use_stop(calls[ride.off].stop) {
            let time = GET_OFF.0.into();
            self.relax(Label { node: Node::Alighted(calls[ride.off].stop), ..label }, time, time);
        }
        if ride.off + 1 < calls.len() {
            let wait = WAIT_ON_BOARD.min(self.time_to(ride.vehicle, ride.off + 1, label.time));
            self.relax(Label { node: Node::Departure(index), ..label }, wait, wait);
        }
    }

    fn walk_on(&mut self, label: Label, stop: StopId, ride: Ride) {
        let query = self.query;
        if let Some(walk) = Ends::find(&query.ends.to_destination, stop).map(|end| end.walk) {
            self.walk(
                Label { node: Node::Destination, approach: Approach::Origin(walk), ..label },
                walk,
            );
        }
        let lane = &query.transit.timetable.lanes[ride.alighting(query.transit).lane];
        query.changes.each(query.transit.timetable, stop, lane, Seconds::FOREVER, |change| {
            let approach = Approach::Change(Change { takes: change.takes + GET_OFF, ..change });
            let (walk, takes) = (f64::from(change.walk.time.0), f64::from(change.takes.0));
            let price = self.alpha[2] * walk + self.alpha[1] * (takes - walk).max(0.0);
            self.relax(
                Label { node: Node::Waiting(change.to, change.onto), approach, ..label },
                price,
                takes,
            );
        });
    }

    fn forecast(&self, vehicle: Vehicle, position: Position, due: Seconds) -> f64 {
        let transit = self.query.transit;
        f64::from(due.0) + transit.distribution(&transit.schedule(vehicle), position).mean()
    }

    /// μ, less what the clock has already counted at the stop, so that it keeps to the forecast.
    fn time_to(&self, vehicle: Vehicle, position: Position, now: f64) -> f64 {
        let due = self.query.transit.schedule(vehicle).arrival(position);
        (self.forecast(vehicle, position, due) - now).max(0.0)
    }

    fn trace(&self, end: Label) -> Option<(Itinerary, Forecast)> {
        let labels =
            std::iter::successors(Some(end), |label| label.before.map(|id| self.labels[id]));
        let mut rides: Vec<Ride> = labels.filter_map(|label| label.ride).collect();
        rides.reverse();
        let itinerary =
            Itinerary::riding(self.query, rides).or_else(|| Itinerary::on_foot(self.query))?;
        let forecast = Forecast { price: end.price, arrival: Seconds(end.time.round() as i32) };
        Some((itinerary, forecast))
    }
}
