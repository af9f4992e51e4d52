//! Chooses the bounds for the searches of one query, and runs them.

use super::bounds::{Kind, Shelf};
use super::leaving::Leaving;
use super::search::{self, Guide, Scratch};
use super::{Cost, Itinerary, Limits, Query, Route, Weights, polish};
use crate::network::StopId;
use crate::time::Seconds;
use crate::timetable::WindowId;
use crate::walk::{EndWalk, Spot};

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
    /// If set, searches for heavier weights make do with the bounds for these.
    pub(super) guided_by: Option<Weights>,
    /// What the bounds are computed for.
    widest: Query<'a>,
    memory: &'a mut Memory,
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
        Self { widest: query.clone(), query, memory, guided_by: None }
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
        // Most routes have no later twin, or only the same rides on later vehicles. Where others turn
        // up, every second probe halves the span that is left.
        let mut is_bold = false;
        while too_late - best.departure > Seconds(1) && !best.itinerary.rides.is_empty() {
            let (next, put_off) = (
                best.departure + Seconds(1),
                polish::latest_departure(&self.query, weights, &best),
            );
            let earliest_departure = match is_bold {
                _ if (next..too_late).contains(&put_off) => put_off,
                true => Seconds(best.departure.0.midpoint(too_late.0)),
                false => next,
            };
            // A search that may fall short anyway need not prove that there is no twin.
            if !limits.must_finish() && earliest_departure != put_off {
                break;
            }
            match self.find(
                weights,
                Limits { most_cost, earliest_departure, ..limits },
                Effort::Exact,
            ) {
                Some(later) => {
                    (best, is_bold) = (later, earliest_departure == next && put_off < next)
                }
                None => (too_late, is_bold) = (earliest_departure, false),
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
                let guide = Guide::by(&cost, Effort::Hasty);
                search::cheapest(&query, weights, guide, limits, &mut self.memory.scratch).best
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
        let kind = Kind::cost_after_departure(self.guide_weights(weights));
        let (shelf, deadline) = (&mut self.memory.shelf, self.query.at);
        let cost = shelf.get(&self.widest, kind);
        let time = shelf.get(&self.widest, Kind::Time { deadline });
        let guide = Guide { time: Some((deadline, &time)), ..Guide::by(&cost, effort) };
        search::cheapest(&self.query, weights, guide, limits, &mut self.memory.scratch).best
    }

    fn leaving(&mut self, weights: Weights, limits: Limits, effort: Effort) -> Option<Itinerary> {
        let guided_by = self.guide_weights(weights);
        let Self { query, widest, memory: Memory { shelf, scratch }, .. } = self;
        Leaving { query, widest, weights, guided_by, limits, effort, shelf, scratch }.find()
    }

    fn guide_weights(&self, weights: Weights) -> Weights {
        self.guided_by.filter(|&lighter| weights.outweighs(lighter)).unwrap_or(weights)
    }

    fn on_foot(&self) -> Option<Route> {
        let (last_walk, _) = self.query.ends.all_the_way.filter(|_| self.query.via.is_empty())?;
        Some(Itinerary { rides: Vec::new(), last_walk }.appraise(&self.query))
    }
}

impl Limits {
    fn allow(&self, route: &Route, weights: Weights) -> bool {
        route.cost(weights) <= self.most_cost
            && (self.earliest_departure..=self.latest_departure).contains(&route.departure)
            && route.arrival <= self.latest_arrival
    }
}
