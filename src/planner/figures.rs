//! Figures from inside the planner, for its own tests and benchmarks.

use super::{Planner, Question};
use crate::api::{Error, Request};
use crate::route::paper;
use crate::walk::WalkLimits;

#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct DelayFigures {
    pub cancelled: f64,
    pub calls: Vec<CallFigures>,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CallFigures {
    /// At the levels of a snapshot's distributions.
    pub quantiles: [i32; 16],
    pub median: i32,
    /// What a change must allow for.
    pub counted: i32,
    pub spread: i32,
    pub early: i32,
    /// Of the segment that ends here.
    pub deviation: i32,
}

impl Planner {
    /// For Surehop's own tests. It is no part of the API, and may change in any version.
    #[doc(hidden)]
    pub fn delay_figures(&self, trip_id: &str, service_date: &str) -> Option<DelayFigures> {
        let (network, model) = (&self.city.network, &self.city.delays);
        let (trip, _) = network.trip_ids.entries().find(|&(_, id)| id == trip_id)?;
        let day = crate::spelling::date(service_date, None).ok()?;
        let mut live_runs = self.city.live.overlay().amendments.runs.iter();
        let live = live_runs.find(|run| (run.key.trip, run.key.day) == (trip, day));
        let habit = live.map_or_else(|| model.habit(network, trip, day), |run| run.habit);
        let calls = model.calls(network, habit).iter().map(|call| CallFigures {
            quantiles: model.distributions[call.distribution].0.map(|it| it.0),
            median: call.median.0,
            counted: call.counted.0,
            spread: call.spread.0,
            early: call.early.0,
            deviation: call.deviation.0,
        });
        Some(DelayFigures {
            calls: calls.collect(),
            cancelled: f64::from(model.habits[habit].cancellations) / 1000.0,
        })
    }

    /// The least price that the paper's engine could give a leave-at request. No part of the API.
    #[doc(hidden)]
    pub fn least_paper_price(&mut self, request: &Request) -> Result<Option<f64>, Error> {
        let question = Question::read(&self.city, request)?;
        let ends = question.ends(WalkLimits::NEARBY);
        Ok(paper::least_price(
            &question.query(question.timetable(&mut self.timetables), &ends),
            request,
        ))
    }
}
