//! The routes found while a slider moves. Most steps of a slider need no search.
//!
//! The best cost is concave in the weights. So a route that is the answer at one setting, and that
//! nothing beats at another, is the answer at every setting between them: a tie there would be a tie
//! all the way.

use super::router::Effort;
use super::{Limits, Route, Router, Slider, Weights, with_alternatives};
use crate::route::Kept;

const MOST_KEPT: usize = 64;

/// Holds for one query.
#[derive(Default)]
pub(crate) struct Trail {
    /// What was asked last, and the answer.
    last: Option<(Weights, Route)>,
    last_moved: Option<Slider>,
    /// The answers from one setting to another, which differ in one slider at most.
    stretches: Kept<[Weights; 2], Route, MOST_KEPT>,
    /// Routes that are the cheapest at some setting, though not known to win a tie there.
    rivals: Kept<Weights, Route, MOST_KEPT>,
    /// By the coarse weights that they were found for, and the best route, with which each starts.
    choices: Kept<(Weights, Route), Vec<Route>, MOST_KEPT>,
}

impl Trail {
    pub fn best(&mut self, router: &mut Router, weights: Weights) -> Option<Route> {
        let last = self.last.take();
        let moved = last.as_ref().and_then(|(last, _)| Slider::moved(*last, weights));
        // One step is no drag yet, and looking far ahead would cost more than it saves.
        let is_dragged = std::mem::replace(&mut self.last_moved, moved) == moved;
        let known = self.stretches.iter().find(|(ends, _)| lies_between(weights, *ends));
        let route = known
            .map(|(_, route)| route.clone())
            .or_else(|| self.stretch(router, last?, moved?, weights, is_dragged))
            .or_else(|| self.search(router, weights))?;
        self.last = Some((weights, route.clone()));
        Some(route)
    }

    /// The best route and up to `count` others, by cost. `count` must not vary.
    pub fn choice(
        &mut self,
        router: &mut Router,
        weights: Weights,
        best: Route,
        count: usize,
    ) -> Vec<Route> {
        let coarse = weights.coarse();
        let find = || with_alternatives(router, coarse, best.clone(), count);
        let mut routes = self.choices.get_or_insert_with((coarse, best.clone()), find).clone();
        routes[1..].sort_by_key(|route| route.cost(weights));
        routes
    }

    /// The last answer, if it can be shown to hold until past these weights.
    fn stretch(
        &mut self,
        router: &mut Router,
        (from, route): (Weights, Route),
        slider: Slider,
        weights: Weights,
        is_dragged: bool,
    ) -> Option<Route> {
        let now = slider.of(weights);
        let direction = (now - slider.of(from)).signum();
        let ahead = |distance: i64| slider.set(weights, now + direction * distance);
        let to_next_whole = Weights::UNIT - (now * direction).rem_euclid(Weights::UNIT);
        let room = if direction > 0 { Weights::MOST + 1 - now } else { now };
        let mut distance = room.min(if is_dragged { to_next_whole } else { 1 });
        while distance > 0 {
            let (far, cost) = (ahead(distance), route.cost(ahead(distance)));
            if self.routes().any(|other| other.cost(far) < cost) {
                distance = distance * 7 / 8;
                continue;
            }
            let limits = Limits { most_cost: cost.next_below(), ..Limits::NONE };
            let Some(rival) = router.find(far, limits, Effort::Exact) else {
                let ends = [from, ahead(distance - 1)];
                return Some(self.stretches.get_or_insert_with(ends, || route).clone());
            };
            self.rivals.get_or_insert_with(far, || rival);
        }
        None
    }

    fn search(&mut self, router: &mut Router, weights: Weights) -> Option<Route> {
        let route = match self.routes().map(|route| route.cost(weights)).min() {
            Some(most_cost) => {
                let route =
                    router.find(weights, Limits { most_cost, ..Limits::NONE }, Effort::Exact)?;
                router.latest_like(route, weights, Limits::NONE)
            }
            None => router.best(weights, Limits::NONE)?,
        };
        Some(self.stretches.get_or_insert_with([weights; 2], || route).clone())
    }

    fn routes(&self) -> impl Iterator<Item = &Route> {
        let answers = self.stretches.iter().map(|(_, route)| route);
        answers.chain(self.rivals.iter().map(|(_, route)| route))
    }
}

fn lies_between(weights: Weights, [one, other]: [Weights; 2]) -> bool {
    Slider::ALL.into_iter().all(|slider| {
        let [weight, one, other] = [weights, one, other].map(|it| slider.of(it));
        (one.min(other)..=one.max(other)).contains(&weight)
    })
}
