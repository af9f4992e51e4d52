//! What the last request found. The next one mostly differs in a slider alone.

use super::question::Question;
use crate::api::{Journey, Request};
use crate::route::Kept;
use crate::route::{Route, Trail};
use crate::time::Instant;
use crate::timetable::Timetable;

const MOST_JOURNEYS: usize = 64;

#[derive(Default)]
pub(super) struct Recent {
    /// The request without its sliders, its time, and the timetable's serial number.
    holds_for: Option<(Request, Instant, u64)>,
    pub trail: Trail,
    journeys: Kept<Route, Journey, MOST_JOURNEYS>,
}

impl Recent {
    /// Forgets all, unless this question is the last one with other sliders.
    pub fn turn_to(&mut self, question: &Question, timetable: &Timetable) {
        let request = Request {
            reliability: 0.0,
            transfers: 0.0,
            walking: 0.0,
            breakpoints: false,
            ..question.request.clone()
        };
        let holds_for = Some((request, question.at, timetable.serial));
        if self.holds_for != holds_for {
            *self = Self { holds_for, ..Self::default() };
        }
    }

    /// Its `cost` may be that of other sliders.
    pub fn journey(&mut self, route: &Route, describe: impl FnOnce() -> Journey) -> Journey {
        self.journeys.get_or_insert_with(route.clone(), describe).clone()
    }
}
