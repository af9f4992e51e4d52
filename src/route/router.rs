//! Chooses the bounds for the searches of one query, and runs them.

use super::bounds::{Kind, Shelf};
use super::search::{self, Guide, Scratch};
use super::{Cost, Itinerary, Limits, Query, Route, Weights, polish};
use crate::network::{Seconds, StopId};
use crate::timetable::WindowId;
use crate::walk::{EndWalk, Spot};

/// The earliest arrival is sought to within this.
const NEAR_ENOUGH: Seconds = Seconds(300);

/// Of the search for the last departure.
const FIRST_STRIDE: Seconds = Seconds(600);

/// A way on that takes more labels than this to find is too roundabout to be of use.
const MOST_LABELS_ONWARD: usize = 1500;

/// What is kept from one query to the next.
#[derive(Default)]
pub(crate) struct Memory {
    scratch: Scratch,
    shelf: Shelf,
}

pub(crate) struct Router<'a> {
    /// May be narrowed between searches, since bounds hold for any narrower query.
    pub query: Query<'a>,
    /// What the bounds are computed for.
    widest: Query<'a>,
    memory: &'a mut Memory,
    /// No journey of the query arrives before this, once that has been worked out.
    floor: Option<Seconds>,
    /// For these weights, every route costs more than the first window is long.
    is_far_for: Option<Weights>,
}

/// How far a search may fall short of the least cost.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    Exact,
    /// Heads straight for the destination. It finds a route if there is one, and mostly the best.
    Hasty,
}

impl<'a> Router<'a> {
    pub fn new(query: Query<'a>, memory: &'a mut Memory) -> Self {
        memory.shelf.turn_to(&query);
        Self { widest: query.clone(), query, memory, floor: None, is_far_for: None }
    }

    /// The route of least cost, with every tie broken.
    pub fn best(&mut self, weights: Weights, limits: Limits) -> Option<Route> {
        let route = self.cheapest(weights, limits)?;
        Some(self.latest_like(route, weights, limits))
    }

    /// A route of least cost, which may not be the last such to leave.
    pub fn cheapest(&mut self, weights: Weights, limits: Limits) -> Option<Route> {
        // With a good route's cost as its limit, the exact search queues a fraction of the labels.
        let good = self.find(weights, limits, Effort::Hasty)?;
        self.find(weights, Limits { most_cost: good.cost(weights), ..limits }, Effort::Exact)
    }

    /// Of the routes that cost as much as the cheapest, the last to leave.
    pub fn latest_like(&mut self, mut best: Route, weights: Weights, limits: Limits) -> Route {
        let most_cost = best.cost(weights);
        let mut too_late =
            if self.query.arrive_by { self.query.at } else { best.arrival } + Seconds(1);
        // Most routes have no later twin, so the first probe asks for just a second later. If there
        // is one, probes stride back from the end, since a search with little time to spare is quick.
        let (mut is_bold, mut stride) = (false, FIRST_STRIDE);
        while too_late - best.departure > Seconds(1) && !best.itinerary.rides.is_empty() {
            let halfway = Seconds(best.departure.0.midpoint(too_late.0));
            let earliest_departure =
                if is_bold { halfway.max(too_late - stride) } else { best.departure + Seconds(1) };
            match self.find(
                weights,
                Limits { most_cost, earliest_departure, ..limits },
                Effort::Exact,
            ) {
                Some(later) => (best, is_bold) = (later, !is_bold),
                None => {
                    (too_late, stride) = (earliest_departure, stride + Seconds(stride.0 / 2));
                    is_bold = too_late - best.departure > FIRST_STRIDE;
                }
            }
        }
        polish::with_roomiest_changes(&self.query, weights, best)
    }

    /// A good route with a ride for a rider who stands at a stop. It must arrive before `to_beat`.
    pub fn onward(
        &mut self,
        stop: StopId,
        at: Seconds,
        to_beat: Option<Seconds>,
        weights: Weights,
    ) -> Option<Route> {
        let mut query = Query { at, arrive_by: false, via: Vec::new(), ..self.query.clone() };
        let spot = Spot::at(query.transit.network, stop);
        query.ends.from_origin =
            self.query.walks_from(stop).map(|(stop, walk)| EndWalk { stop, walk, spot }).collect();
        let latest_arrival = to_beat.map_or(Seconds::FOREVER, |arrival| arrival - Seconds(1));
        let most_cost = Cost::of_time(latest_arrival.min(at + Seconds::DAY) - at + Seconds::HOUR);
        let limits =
            Limits { latest_arrival, most_cost, most_labels: MOST_LABELS_ONWARD, ..Limits::NONE };

        // The request's own window has its bounds at hand, and mostly has hours left.
        let own = WindowId::at(self.query.at);
        let near = if !self.query.arrive_by && at + Seconds::HOUR < own.span().1 {
            own
        } else {
            WindowId::at(at)
        };
        let found = [near]
            .into_iter()
            .chain(to_beat.is_none().then_some(WindowId::WHOLE))
            .find_map(|window| {
                let cost = self.memory.shelf.get(&self.widest, Kind::cost(weights, window));
                let guide = Guide { cost: &cost, time: None, floor: None, effort: Effort::Hasty };
                search::cheapest(&query, weights, guide, limits, &mut self.memory.scratch)
            });
        found.map(|itinerary| itinerary.appraise(&query))
    }

    pub(super) fn find(
        &mut self,
        weights: Weights,
        mut limits: Limits,
        effort: Effort,
    ) -> Option<Route> {
        if self.query.arrive_by {
            limits.latest_arrival = limits.latest_arrival.min(self.query.at);
        }
        let on_foot = self.on_foot().filter(|route| limits.allow(route, weights));
        if let Some(route) = &on_foot {
            limits.most_cost = route.cost(weights);
        }
        let riding = match self.query.arrive_by {
            true => self.arriving(weights, limits, effort),
            false => self.leaving(weights, limits, effort),
        };
        riding.map(|itinerary| itinerary.appraise(&self.query)).or(on_foot)
    }

    fn arriving(&mut self, weights: Weights, limits: Limits, effort: Effort) -> Option<Itinerary> {
        let (shelf, deadline) = (&mut self.memory.shelf, self.query.at);
        let cost = shelf.get(&self.widest, Kind::cost_after_departure(weights));
        let time = shelf.get(&self.widest, Kind::Time { deadline });
        let guide = Guide { cost: &cost, time: Some((deadline, &time)), floor: None, effort };
        search::cheapest(&self.query, weights, guide, limits, &mut self.memory.scratch)
    }

    fn leaving(&mut self, weights: Weights, limits: Limits, effort: Effort) -> Option<Itinerary> {
        // A route that costs less than its window is long lies within it, so none outside beats it.
        let window = WindowId::at(self.query.at);
        let within =
            Cost::of_time(window.span().1.min(self.query.at + Seconds::DAY) - self.query.at);
        if self.is_far_for != Some(weights) {
            let near = Limits { most_cost: limits.most_cost.min(within), ..limits };
            let (found, is_settled) =
                self.attempt(weights, window, near, effort, effort == Effort::Hasty);
            if is_settled && (found.is_some() || limits.most_cost <= within) {
                return found;
            }
            if is_settled
                && limits == Limits::NONE
                && self.query.is_avoided == self.widest.is_avoided
            {
                self.is_far_for = Some(weights);
            }
        }
        if self.floor.is_none()
            && let (found, true) = self.attempt(weights, WindowId::WHOLE, limits, effort, true)
        {
            return found;
        }

        // Bounds know nothing of a long wait, such as for the morning. The earliest arrival does.
        let floor = *self.floor.get_or_insert_with(|| earliest_arrival(&self.widest));
        if floor > limits.latest_arrival.min(Seconds::FOREVER - Seconds(1)) {
            return None;
        }
        let cost = self.memory.shelf.get(&self.widest, Kind::cost(weights, WindowId::WHOLE));
        let penalty = self.memory.shelf.get(&self.widest, Kind::penalty(weights));
        let guide = Guide { cost: &cost, time: None, floor: Some((floor, &penalty)), effort };
        search::cheapest(&self.query, weights, guide, limits, &mut self.memory.scratch)
    }

    /// What a search finds, and whether it ran to its end. One that `may_give_up` does so when it has
    /// cost about as much as better bounds would.
    fn attempt(
        &mut self,
        weights: Weights,
        window: WindowId,
        mut limits: Limits,
        effort: Effort,
        may_give_up: bool,
    ) -> (Option<Itinerary>, bool) {
        let patience = if may_give_up {
            self.query.transit.timetable.calls.items().len() * 4
        } else {
            usize::MAX
        };
        limits.most_labels = limits.most_labels.min(patience);
        let cost = self.memory.shelf.get(&self.widest, Kind::cost(weights, window));
        let guide = Guide { cost: &cost, time: None, floor: None, effort };
        let found = search::cheapest(&self.query, weights, guide, limits, &mut self.memory.scratch);
        (found, self.memory.scratch.labels() <= patience || limits.most_labels < patience)
    }

    fn on_foot(&self) -> Option<Route> {
        let (last_walk, _) = self.query.ends.all_the_way.filter(|_| self.query.via.is_empty())?;
        Some(Itinerary { rides: Vec::new(), last_walk }.appraise(&self.query))
    }
}

/// A time that no route with a ride arrives before, or [`Seconds::FOREVER`] if there is no route.
fn earliest_arrival(query: &Query) -> Seconds {
    let may_be_met = |deadline| {
        let needed = Kind::Time { deadline }.bounds(query).ready;
        query
            .ends
            .from_origin
            .iter()
            .any(|end| query.at + end.walk.time + needed[end.stop] <= deadline)
    };
    let horizon = query.transit.timetable.horizon;
    let (mut too_soon, mut enough) = (query.at, query.at + horizon + horizon);
    if !may_be_met(enough) {
        return Seconds::FOREVER;
    }
    while enough - too_soon > NEAR_ENOUGH {
        let between = Seconds(too_soon.0.midpoint(enough.0));
        *if may_be_met(between) { &mut enough } else { &mut too_soon } = between;
    }
    too_soon
}

impl Limits {
    fn allow(&self, route: &Route, weights: Weights) -> bool {
        route.cost(weights) <= self.most_cost
            && (self.earliest_departure..=self.latest_departure).contains(&route.departure)
            && route.arrival <= self.latest_arrival
    }
}
