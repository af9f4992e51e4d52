//! Chooses the routes of an answer.

use std::cmp::Reverse;

use super::question::Question;
use super::recent::Recent;
use crate::api::{Answer, Breakpoints, Engine, Journey, ReasonCode};
use crate::odds::{self, Odds};
use crate::route::{self, Memory, Route, Router, Slider, Trail, Weights, paper};
use crate::timetable::Timetable;

impl<'a> Question<'a> {
    pub fn answer(
        &self,
        timetable: &'a Timetable,
        memory: &'a mut Memory,
        recent: &mut Recent,
    ) -> Answer {
        recent.turn_to(self, timetable);
        let mut router = Router::new(self.query(timetable), memory);
        let weights = Weights::of(self.request);
        let routes = self.routes(&mut router, weights, &mut recent.trail);
        // Outside the timetable a walk is the best only because the rides are unknown.
        if routes
            .first()
            .is_none_or(|best| best.itinerary.rides.is_empty() && self.is_outside_timetable())
        {
            return self.no_journey();
        }
        let journeys: Vec<_> = routes
            .iter()
            .map(|route| {
                let journey = recent.journey(route, || {
                    let plans_b = odds::plans_b(&mut router, route);
                    self.describer(&router.query).journey(route, weights, &plans_b)
                });
                Journey { cost: route.cost(weights).in_seconds(), ..journey }
            })
            .collect();
        let breakpoints = self.request.breakpoints.then(|| {
            let [reliability, transfers, walking] = Slider::ALL
                .map(|slider| route::breakpoints(&mut router, weights, &routes[0], slider));
            Breakpoints { reliability, transfers, walking }
        });
        let shortfall = self
            .request
            .confidence
            .zip(journeys[0].on_time_chance)
            .filter(|(asked, best)| best < asked);
        let reason = shortfall.map(|(asked, best)| {
            let percent = |chance: f64| (chance * 1000.0).floor() / 10.0;
            format!(
                "No journey is on time with a chance of {} %. The best chance is {} %.",
                percent(asked),
                percent(best)
            )
        });
        Answer {
            journeys,
            reason,
            reason_code: shortfall.map(|_| ReasonCode::ConfidenceNotMet),
            breakpoints,
        }
    }

    fn routes(&self, router: &mut Router, weights: Weights, trail: &mut Trail) -> Vec<Route> {
        if self.request.engine == Engine::Paper {
            return Vec::from_iter(paper::route(&router.query, self.request));
        }
        let best = match self.request.confidence {
            Some(confidence) => odds::surest_departure(router, weights, confidence),
            None => trail.best(router, weights),
        };
        let Some(best) = best else { return Vec::new() };
        let mut routes = trail.choice(router, weights, best, self.request.alternatives as usize);
        if let Some(confidence) = self.request.confidence {
            let (query, best) = (&router.query, routes[0].clone());
            let is_sure = |route: &Route| Odds::of(query, route).chance_by(query.at) >= confidence;
            routes.retain(|route| *route == best || is_sure(route));
            routes.sort_by_key(|route| Reverse(route.departure));
            routes.sort_by_key(|route| !is_sure(route));
        }
        routes
    }
}
