//! A* over the states of a rider. See `docs/method.md`.

mod boarding;
mod label;
mod riding;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::bags::Bags;
use super::bounds::{Bounds, Place, Profile};
use super::risk::{self, Readiness};
use super::router::Effort;
use super::{Approach, Cost, Itinerary, Query, Ride, Weights};
use crate::network::StopId;
use crate::table::{Id, Table};
use crate::time::Seconds;
use crate::timetable::{Position, RunId, Transit, Vehicle};
use crate::walk::{EndWalk, Stroll};
use label::{AtStop, Label, LabelId, OnBoard, State};

/// What a search allocates, kept for the next.
#[derive(Default)]
pub(super) struct Scratch {
    labels: Table<LabelId, Label>,
    /// Estimate, time and label in one number, which compares without a branch.
    queue: BinaryHeap<Reverse<i128>>,
    alighted: Bags<AtStop>,
    ready: Bags<AtStop>,
    aboard: Bags<OnBoard>,
    /// The least penalty with which a rider has stayed on board to the end of each run.
    seated: FxHashMap<(RunId, bool), Cost>,
    last_walks: FxHashMap<StopId, Stroll>,
}

/// Narrows a search. All limits are inclusive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Limits {
    pub most_cost: Cost,
    pub earliest_departure: Seconds,
    pub latest_departure: Seconds,
    pub latest_arrival: Seconds,
    /// Past this the search gives the best that it has found, if any.
    pub most_labels: usize,
}

impl Limits {
    pub const NONE: Self = Self {
        most_cost: Cost::ENDLESS,
        earliest_departure: Seconds(-Seconds::FOREVER.0),
        latest_departure: Seconds::FOREVER,
        latest_arrival: Seconds::FOREVER,
        most_labels: usize::MAX,
    };

    /// False for a search that makes do with what it has found when its labels run out.
    pub(super) fn must_finish(&self) -> bool {
        self.most_labels == Self::NONE.most_labels
    }
}

/// The bounds that steer a search.
#[derive(Clone, Copy)]
pub(super) struct Guide<'a> {
    pub cost: Option<&'a Bounds>,
    /// How much of `cost` holds for the search's weights, in their unit.
    pub share: i64,
    /// A deadline, and the time that each state needs before it.
    pub time: Option<(Seconds, &'a Bounds)>,
    /// Bounds that count the waits, where plain ones say too little.
    pub profile: Option<&'a Profile>,
    pub effort: Effort,
}

impl<'a> Guide<'a> {
    pub fn by(cost: &'a Bounds, effort: Effort) -> Self {
        Self { cost: Some(cost), share: Weights::UNIT, time: None, profile: None, effort }
    }
}

pub(super) struct Outcome {
    pub best: Option<Itinerary>,
    /// It has not run out of labels.
    pub is_complete: bool,
}

struct Search<'a> {
    query: &'a Query<'a>,
    transit: Transit<'a>,
    weights: Weights,
    guide: Guide<'a>,
    limits: Limits,
    scratch: &'a mut Scratch,
    best: Option<Finish>,
}

#[derive(Clone, Copy)]
struct Finish {
    cost: Cost,
    arrival: Seconds,
    aboard: LabelId,
    off: Position,
    walk: Stroll,
}

/// The cheapest itinerary with a ride, and of equal ones the first to arrive.
pub(super) fn cheapest(
    query: &Query,
    weights: Weights,
    guide: Guide,
    limits: Limits,
    scratch: &mut Scratch,
) -> Outcome {
    scratch.reset(query);
    let transit = query.transit;
    let mut search = Search { query, transit, weights, guide, limits, scratch, best: None };
    search.start();
    search.run();
    let is_complete = search.scratch.labels.len() <= limits.most_labels;
    Outcome { best: search.best.map(|finish| search.trace(finish)), is_complete }
}

impl Scratch {
    fn reset(&mut self, query: &Query) {
        let layers = if query.via.is_empty() { 1 } else { 2 };
        let stops = query.transit.network.stops.len();
        self.labels.clear();
        self.queue.clear();
        self.alighted.reset(stops * layers);
        self.ready.reset(stops * layers);
        self.aboard.reset(query.transit.timetable.calls.items().len() * layers);
        self.seated.clear();
        self.last_walks.clear();
        let walks = query.ends.to_destination.iter();
        self.last_walks.extend(walks.map(|end| (end.stop, end.walk)));
    }
}

impl Search<'_> {
    fn start(&mut self) {
        let query = self.query;
        for &EndWalk { stop, walk, .. } in
            query.ends.from_origin.iter().filter(|end| query.can_use_stop(end.stop))
        {
            let time = match self.query.arrive_by {
                true => self.query.at - self.transit.timetable.horizon,
                false => self.query.at + walk.time,
            };
            let (rider, approach) = (Readiness::sure(time), Approach::Origin(walk));
            let label = Label {
                state: State::Ready { stop, rider, approach },
                parent: None,
                penalty: self.weights.walk(walk.time),
                has_passed_via: self.query.via.is_empty(),
                is_evicted: false,
            };
            // Not put in a bag: limits on the departure can bar it from what it would cover.
            if self.query.arrive_by {
                let id = self.scratch.labels.push(label);
                self.offer_last_vehicles(id, stop, walk);
            } else if let Some(estimate) = self.estimate(label.penalty, time, Place::Ready(stop)) {
                self.queue(label, estimate, time);
            }
        }
    }

    fn run(&mut self) {
        while let Some(Reverse(entry)) = self.scratch.queue.pop() {
            let (estimate, id) = (Cost::first_of(entry), LabelId::new(entry as u32 as usize));
            let label = self.scratch.labels[id];
            if self.best.is_some_and(|best| estimate > best.cost)
                || self.scratch.labels.len() > self.limits.most_labels
            {
                return;
            }
            match label.state {
                _ if label.is_evicted => {}
                State::Ready { stop, rider, approach } => {
                    self.offer_first_vehicles(id, stop, rider, approach)
                }
                State::Offered { call, vehicle, purpose } => {
                    self.board(label, call, vehicle, purpose)
                }
                State::Aboard { vehicle, on, position } => self.ride(id, vehicle, on, position),
                State::Seated { vehicle, .. } => self.stay_seated(id, vehicle),
                State::Alighted { vehicle, off } => self.change(id, vehicle, off),
            }
        }
    }

    /// The least cost of a journey through a state, if that can meet the limits. In haste, what
    /// remains counts for more, so that states near the destination go first.
    #[inline]
    fn estimate(&self, penalty: Cost, time: Seconds, place: Place) -> Option<Cost> {
        let Guide { cost, share, profile, effort, .. } = self.guide;
        let cost_left = cost.map_or(Seconds::ZERO, |cost| cost.at(place));
        let is_late =
            self.guide.time.is_some_and(|(deadline, needed)| time + needed.at(place) > deadline);
        let total = profile.map(|profile| profile.at(place, time));
        if cost_left.max(total.unwrap_or_default()) >= Seconds::FOREVER || is_late {
            return None;
        }
        // The clock's share of an arrive-by's risk rises in steps, which the bounds smooth over.
        let time = if self.query.arrive_by { time - Seconds(risk::IN_HAND_DIVISOR) } else { time };
        let rest = self.clock(time) + Cost::weighted(cost_left, share);
        let least = penalty + total.map_or(rest, |total| rest.max(Cost::of_time(total)));
        let haste = if effort == Effort::Hasty { cost_left.0 / 8 * 3 } else { 0 };
        (least <= self.limits.most_cost).then(|| least + Cost::of_time(Seconds(haste)))
    }

    /// What arriving at this time adds to a penalty.
    fn clock(&self, time: Seconds) -> Cost {
        match self.query.arrive_by {
            true => self.weights.risk(Seconds::ZERO - risk::in_hand(self.query, time)),
            false => Cost::of_time(time - self.query.at),
        }
    }

    /// What leaving at this time adds to the penalty of an arrive-by journey.
    fn setting_off(&self, time: Seconds) -> Cost {
        Cost::of_time(self.query.at - time) + self.weights.risk(risk::in_hand(self.query, time))
    }

    fn queue(&mut self, label: Label, estimate: Cost, time: Seconds) {
        let id = self.scratch.labels.push(label);
        self.requeue(id, estimate, time);
    }

    fn requeue(&mut self, id: LabelId, estimate: Cost, time: Seconds) {
        self.scratch.queue.push(Reverse(estimate.then(time.0, id.index() as u32)));
    }

    /// A rider who has yet to pass the via stop competes only with others who have.
    fn slot(&self, index: usize, has_passed_via: bool) -> usize {
        if self.query.via.is_empty() { index } else { 2 * index + usize::from(has_passed_via) }
    }

    /// The entry of the label that is queued next.
    fn at_stop(&self, rider: Readiness, penalty: Cost) -> AtStop {
        let at_worst = if self.weights.reliability > 0 { rider.at_worst() } else { rider.time };
        AtStop {
            time: rider.time,
            at_worst,
            penalty,
            label: LabelId::new(self.scratch.labels.len()),
        }
    }

    fn on_board(&self, vehicle: Vehicle, penalty: Cost) -> OnBoard {
        let run = &self.transit.timetable.runs[vehicle.run];
        let start = Readiness { spread: run.spread_of_wait(), ..Readiness::sure(vehicle.start) };
        OnBoard { vehicle, habit: run.habit, start_at_worst: start.at_worst(), penalty }
    }

    fn trace(&self, finish: Finish) -> Itinerary {
        let labels = &self.scratch.labels;
        let mut rides: Vec<Ride> = Vec::new();
        let mut last_off = finish.off;
        for id in std::iter::successors(Some(finish.aboard), |&id| labels[id].parent) {
            let approach = Approach::Seated;
            match labels[id].state {
                State::Alighted { off, .. } => last_off = off,
                State::Aboard { vehicle, on, .. } => {
                    rides.push(Ride { approach, vehicle, on, off: last_off })
                }
                State::Seated { vehicle, on } => {
                    rides.push(Ride {
                        approach,
                        vehicle,
                        on,
                        off: self.transit.schedule(vehicle).last(),
                    });
                }
                State::Ready { approach, .. } => {
                    rides.last_mut().expect("a ready label is traced from a ride").approach =
                        approach;
                }
                State::Offered { .. } => unreachable!("an offer is no label's parent"),
            }
        }
        rides.reverse();
        Itinerary { rides, last_walk: finish.walk }
    }
}
