//! Routes that really differ from the best: the best for other preferences, then without its lines.

use super::router::Effort;
use super::{Cost, Limits, Ride, Route, Router, Weights};
use crate::api::Terms;
use crate::network::LineId;
use crate::time::Seconds;
use crate::timetable::Transit;

/// An alternative may cost this much more than the best, or half as much again if that is more.
const LEAST_ALLOWANCE: Seconds = Seconds(1200);
/// What a further line must save, in one term, to be worth showing.
const WORTHWHILE: i32 = 120;

/// Showing that no good alternative exists can take far longer than finding one.
const MOST_LABELS: usize = 4000;

/// The best route and up to `count` others.
pub(super) fn with_alternatives(
    router: &mut Router,
    weights: Weights,
    best: Route,
    count: usize,
) -> Vec<Route> {
    let under_way = best.cost(weights).in_seconds() as i32 - best.terms.time
        + (best.arrival - best.departure).0;
    let most_cost = best.cost(weights) + Cost::of_time(Seconds(under_way / 2).max(LEAST_ALLOWANCE));
    let mut choice = Choice { router, weights, most_cost, routes: vec![best] };

    // Bounds of their own would cost each of these searches several times what it takes.
    choice.router.guided_by = Some(weights);
    for other in other_preferences(choice.router, weights, choice.routes[0].terms) {
        if choice.routes.len() <= count && other != weights {
            let known = choice.routes.iter().map(|route| route.cost(other)).min();
            choice.try_best_for(other, known.unwrap_or(Cost::ENDLESS));
        }
    }
    let avoided = choice.router.query.is_avoided.clone();
    choice.add_without_main_lines(count);
    choice.router.query.is_avoided = avoided;

    choice.router.guided_by = None;
    choice.routes
}

fn other_preferences(
    router: &Router,
    weights: Weights,
    best: Terms,
) -> impl Iterator<Item = Weights> + use<> {
    let reliability = if router.query.transit.timetable.is_punctual { 0 } else { Weights::MOST };
    let worth_cutting = |term: i32, other| (term >= WORTHWHILE).then_some(other);
    [
        worth_cutting(best.transfers, Weights { transfers: Weights::MOST, ..weights }),
        Some(Weights::NONE),
        worth_cutting(best.walking, Weights { walking: Weights::MOST, ..weights }),
        worth_cutting(best.risk, Weights { reliability, ..weights }),
    ]
    .into_iter()
    .flatten()
}

struct Choice<'a, 'b> {
    router: &'a mut Router<'b>,
    weights: Weights,
    most_cost: Cost,
    routes: Vec<Route>,
}

impl Choice<'_, '_> {
    fn add_without_main_lines(&mut self, count: usize) {
        let transit = self.router.query.transit;
        let mut found = Some(self.routes[0].clone());
        for _ in 0..2 * count {
            let Some(line) = found.and_then(|route| main_line(transit, &route)) else { return };
            if self.routes.len() > count {
                return;
            }
            self.router.query.is_avoided[line] = true;
            found = self.try_best_for(self.weights, self.most_cost);
        }
    }

    /// Keeps the best route for these weights if it is worth showing, and returns it either way.
    fn try_best_for(&mut self, weights: Weights, most_cost: Cost) -> Option<Route> {
        let limits = Limits { most_cost, most_labels: MOST_LABELS, ..Limits::NONE };
        let mut route = self.router.find(weights, limits, Effort::Hasty)?;
        if self.is_worth_showing(&route) {
            let limits = Limits { most_cost: route.cost(weights), ..limits };
            route = self.router.find(weights, limits, Effort::Exact).unwrap_or(route);
            route = self.router.latest_like(route, weights, limits);
            if self.is_worth_showing(&route) {
                self.routes.push(route.clone());
            }
        }
        Some(route)
    }

    fn is_worth_showing(&self, route: &Route) -> bool {
        let transit = self.router.query.transit;
        let is_better_for_most =
            route.cost(Weights::DEFAULT) < self.routes[0].cost(Weights::DEFAULT);
        (route.cost(self.weights) <= self.most_cost || is_better_for_most)
            && self.routes.iter().all(|shown| differs(transit, route, shown))
    }
}

fn differs(transit: Transit, route: &Route, shown: &Route) -> bool {
    let (lines, shown_lines) = (line_names(transit, route), line_names(transit, shown));
    let (own, other) = (route.terms, shown.terms);
    let saving =
        (other.time - own.time).max(other.risk - own.risk).max(other.walking - own.walking);
    let only_adds_lines = shown_lines.iter().all(|line| lines.contains(line));
    lines != shown_lines && (!only_adds_lines || saving >= WORTHWHILE)
}

/// By name, because feeds split what riders know as one line.
fn line_names<'a>(transit: Transit<'a>, route: &Route) -> Vec<&'a str> {
    let rides = route.itinerary.rides.iter();
    let mut names: Vec<_> =
        rides.map(|ride| transit.network.lines[ride.line(transit)].name.as_str()).collect();
    names.dedup();
    names
}

fn main_line(transit: Transit, route: &Route) -> Option<LineId> {
    let length = |ride: &&Ride| {
        let schedule = transit.schedule(ride.vehicle);
        schedule.arrival(ride.off) - schedule.departure(ride.on)
    };
    route.itinerary.rides.iter().max_by_key(length).map(|ride| ride.line(transit))
}
