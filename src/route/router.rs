//! Runs the searches of one query, and shares their bounds.

use super::bounds::Bounds;
use super::polish;
use super::search::{self, Guide};
use super::{Cost, Itinerary, Limits, Memory, Query, Route, Weights};
use crate::network::{Seconds, StopId};
use crate::walk::{EndWalk, Spot};

pub(crate) struct Router<'a> {
    /// May be narrowed between searches, since bounds hold for any narrower query.
    pub query: Query<'a>,
    memory: &'a mut Memory,
    /// What the bounds are computed for.
    widest: Query<'a>,
    cost_bounds: Vec<((Weights, bool), Bounds)>,
    time_bounds: Option<Bounds>,
}

impl<'a> Router<'a> {
    pub fn new(query: Query<'a>, memory: &'a mut Memory) -> Self {
        let time_bounds = query.arrive_by.then(|| Bounds::on_time(&query, query.at));
        Self { widest: query.clone(), query, memory, cost_bounds: Vec::new(), time_bounds }
    }

    /// The route of least cost, with every tie broken.
    pub fn best(&mut self, weights: Weights, limits: Limits) -> Option<Route> {
        let route = self.cheapest(weights, limits)?;
        Some(self.latest_like(route, weights, limits))
    }

    /// A route of least cost, which may not be the last such to leave.
    pub fn cheapest(&mut self, weights: Weights, mut limits: Limits) -> Option<Route> {
        limits.latest_arrival = limits.latest_arrival.min(self.deadline());
        let on_foot = self.on_foot().filter(|route| limits.allow(route, weights));
        if let Some(route) = &on_foot {
            limits.most_cost = route.cost(weights);
        }
        let index = self.cost_bounds_for(weights, self.query.arrive_by);
        let time = self.time_bounds.as_ref().map(|bounds| (self.widest.at, bounds));
        let guide = Guide { cost: &self.cost_bounds[index].1, time };
        let riding = search::cheapest(&self.query, weights, guide, limits, self.memory);
        riding.map(|itinerary| itinerary.appraise(&self.query)).or(on_foot)
    }

    /// Of the routes that cost as much as the cheapest, the last to leave.
    pub fn latest_like(&mut self, mut best: Route, weights: Weights, limits: Limits) -> Route {
        let most_cost = best.cost(weights);
        let mut too_late =
            if self.query.arrive_by { self.query.at } else { best.arrival } + Seconds(1);
        // Most routes have no later twin, so every other probe asks for just a second later.
        for is_bold in [false, true].into_iter().cycle() {
            let room = (too_late - best.departure).0;
            if room <= 1 || best.itinerary.rides.is_empty() {
                break;
            }
            let earliest_departure = best.departure + Seconds(if is_bold { room / 2 } else { 1 });
            match self.cheapest(weights, Limits { most_cost, earliest_departure, ..limits }) {
                Some(later) => best = later,
                None => too_late = earliest_departure,
            }
        }
        polish::with_roomiest_changes(&self.query, weights, best)
    }

    /// The cheapest route with a ride for a rider who stands at a stop, and arrives before `to_beat`.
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
        let index = self.cost_bounds_for(weights, false);
        let guide = Guide { cost: &self.cost_bounds[index].1, time: None };
        let limits = to_beat.map_or(Limits::NONE, |arrival| Limits {
            latest_arrival: arrival - Seconds(1),
            most_cost: Cost::of_time(arrival - at + Seconds::HOUR),
            ..Limits::NONE
        });
        search::cheapest(&query, weights, guide, limits, self.memory)
            .map(|found| found.appraise(&query))
    }

    fn cost_bounds_for(&mut self, weights: Weights, arrive_by: bool) -> usize {
        let key = (weights, arrive_by);
        self.cost_bounds.iter().position(|(known, _)| *known == key).unwrap_or_else(|| {
            self.cost_bounds.push((key, Bounds::on_cost(&self.widest, weights, arrive_by)));
            self.cost_bounds.len() - 1
        })
    }

    fn deadline(&self) -> Seconds {
        if self.query.arrive_by { self.query.at } else { Seconds::FOREVER }
    }

    fn on_foot(&self) -> Option<Route> {
        let (last_walk, _) = self.query.ends.all_the_way.filter(|_| self.query.via.is_empty())?;
        let itinerary = Itinerary { rides: Vec::new(), last_walk };
        Some(itinerary.appraise(&self.query))
    }
}

impl Limits {
    fn allow(&self, route: &Route, weights: Weights) -> bool {
        route.cost(weights) <= self.most_cost
            && (self.earliest_departure..=self.latest_departure).contains(&route.departure)
            && route.arrival <= self.latest_arrival
    }
}
