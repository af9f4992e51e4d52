//! The second stage: what becomes of a route on real days, misses and cancellations included.

mod confidence;
mod fallback;
mod plan_b;
mod simulation;

use crate::route::{Query, Route};
use crate::time::Seconds;
pub(crate) use confidence::surest_departure;
pub(crate) use plan_b::{PlanB, plans_b};

pub(crate) struct Odds {
    /// For each ride, the chance of catching it if the ones before it were caught.
    pub catch_chances: Vec<f64>,
    /// Equally likely, in rising order, and never empty.
    arrivals: Vec<Seconds>,
    pub stranded_chance: f64,
}

impl Odds {
    pub fn of(query: &Query, route: &Route) -> Self {
        simulation::run(query, route)
    }

    /// Among the days on which the rider is not stranded.
    pub fn arrival(&self, level: f64) -> Seconds {
        self.arrivals[((level * self.arrivals.len() as f64) as usize).min(self.arrivals.len() - 1)]
    }

    pub fn chance_by(&self, time: Seconds) -> f64 {
        let in_time = self.arrivals.partition_point(|&arrival| arrival <= time);
        (1.0 - self.stranded_chance) * in_time as f64 / self.arrivals.len() as f64
    }
}
