//! The routes found while a slider moves. Most steps of a slider need no search.
//!
//! The best cost is concave in the weights. So a route that is the best at two settings of a slider
//! is the best at every setting between them.

use super::router::Effort;
use super::{Limits, Route, Router, Weights, with_alternatives};

const MOST_KEPT: usize = 64;
/// How far ahead of a moving slider to look.
const STRIDE: i64 = Weights::UNIT;

/// Holds for one query.
#[derive(Default)]
pub(crate) struct Trail {
    last_asked: Option<Weights>,
    has_stepped: bool,
    best: Vec<(Weights, Route)>,
    /// By the coarse weights that they were found for. Each list starts with its best route.
    choices: Vec<(Weights, Vec<Route>)>,
}

impl Trail {
    pub fn best(&mut self, router: &mut Router, weights: Weights) -> Option<Route> {
        let ahead = self.last_asked.replace(weights).and_then(|last| ahead(last, weights));
        // One step is no drag yet, and looking ahead would cost more than it saves.
        let is_dragged = std::mem::replace(&mut self.has_stepped, ahead.is_some());
        let ahead = ahead.filter(|_| is_dragged);
        if let Some(ahead) =
            ahead.filter(|&ahead| self.known(weights).is_none() && self.known(ahead).is_none())
        {
            self.search(router, ahead)?;
        }
        self.known(weights).cloned().or_else(|| self.search(router, weights))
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
        let known =
            self.choices.iter().find(|(known, routes)| *known == coarse && routes[0] == best);
        let mut routes = known.map(|(_, routes)| routes.clone()).unwrap_or_else(|| {
            let routes = with_alternatives(router, coarse, best, count);
            keep(&mut self.choices, (coarse, routes.clone()));
            routes
        });
        routes[1..].sort_by_key(|route| route.cost(weights));
        routes
    }

    fn search(&mut self, router: &mut Router, weights: Weights) -> Option<Route> {
        let route = match self.best.iter().map(|(_, route)| route.cost(weights)).min() {
            Some(most_cost) => {
                let route =
                    router.find(weights, Limits { most_cost, ..Limits::NONE }, Effort::Exact)?;
                router.latest_like(route, weights, Limits::NONE)
            }
            None => router.best(weights, Limits::NONE)?,
        };
        keep(&mut self.best, (weights, route.clone()));
        Some(route)
    }

    fn known(&self, weights: Weights) -> Option<&Route> {
        let encloses = |(one, route): &&(Weights, Route)| {
            self.best
                .iter()
                .any(|(other, same)| lies_between(weights, *one, *other) && same == route)
        };
        self.best.iter().find(encloses).map(|(_, route)| route)
    }
}

fn keep<T>(kept: &mut Vec<T>, item: T) {
    kept.drain(..kept.len().saturating_sub(MOST_KEPT - 1));
    kept.push(item);
}

fn sliders(Weights { reliability, transfers, walking }: Weights) -> [i64; 3] {
    [reliability, transfers, walking]
}

fn moved(from: Weights, to: Weights) -> usize {
    sliders(from).iter().zip(sliders(to)).filter(|&(from, to)| *from != to).count()
}

fn lies_between(weights: Weights, low: Weights, high: Weights) -> bool {
    moved(low, high) <= 1
        && (0..3).all(|slider| {
            (sliders(low)[slider]..=sliders(high)[slider]).contains(&sliders(weights)[slider])
        })
}

/// The next whole setting, if one slider has moved a little.
fn ahead(last: Weights, now: Weights) -> Option<Weights> {
    let [reliability, transfers, walking] =
        [0, 1, 2].map(|slider| match (sliders(last)[slider], sliders(now)[slider]) {
            (last, now) if (last - now).abs() > STRIDE / 2 => now,
            (last, now) if now > last => (now + STRIDE - 1) / STRIDE * STRIDE,
            (last, now) if now < last => now / STRIDE * STRIDE,
            (_, now) => now,
        });
    (moved(last, now) == 1).then_some(Weights { reliability, transfers, walking })
}
