//! A trip under way, as plain data. See `docs/trip.md`.
//!
//! The state holds only evidence: the last firm fact about the rider, and what is known of each
//! vehicle. Where the rider is now, and what is wrong, is worked out from that at every event, so
//! nothing that the clock has presumed can outlast better news. Nothing here needs a timetable.

mod docks;
mod guidance;
mod legs;
mod outlook;
mod plan;
mod position;

use serde::{Deserialize, Serialize};

use crate::api::{Error, ErrorCode};
pub(crate) use crate::modes::instant_of;
use crate::time::{Instant, Seconds};
pub(crate) use docks::FailingDock;
pub(crate) use guidance::ABOUT_TO_LEAVE;
pub(crate) use outlook::{Outlook, Whereabouts};
pub(crate) use plan::{Anchor, Call, Fault, Plan, Progress, RunName, Seen, Stage};
pub(crate) use position::Fix;

const VERSION: u32 = 1;
/// So many of the rider's actions can be undone.
const MOST_UNDONE: usize = 3;
/// The same word again within this time is a double tap.
const DOUBLE_TAP: Seconds = Seconds(20);

/// All that is known of a trip under way. Store it with serde, and it opens in every later Surehop.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trip {
    version: u32,
    pub(crate) now: Instant,
    pub(crate) plan: Plan,
    /// The plans that `undo` brings back, the newest last.
    earlier: Vec<Plan>,
    /// When the rider last said that they missed a vehicle, and its trip.
    last_miss: Option<(Instant, String)>,
    pub(crate) fix: Option<Fix>,
    /// Each source of live data that has been heard, and the time of its newest message.
    pub(crate) sources: Vec<(String, Instant)>,
    /// The runs that they have cancelled, on any line, since a way on may need any.
    pub(crate) cancelled: Vec<RunName>,
}

impl Trip {
    pub(crate) fn new(plan: Plan, now: Instant) -> Self {
        let (earlier, last_miss, fix, sources, cancelled) = Default::default();
        Self { version: VERSION, now, plan, earlier, last_miss, fix, sources, cancelled }
    }

    /// A trip that was stored may be damaged.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let cause = if self.version > VERSION {
            "the trip was stored by a later Surehop"
        } else if self.earlier.iter().chain([&self.plan]).any(Plan::is_damaged) {
            "the trip is damaged"
        } else {
            return Ok(());
        };
        Err(ErrorCode::BadRequest.because(cause))
    }

    /// Lets the rider go back to the plan from `before`, if they have changed it.
    pub(crate) fn keep_for_undo(&mut self, before: Plan) {
        if before != self.plan {
            self.earlier.drain(..self.earlier.len().saturating_sub(MOST_UNDONE - 1));
            self.earlier.push(before);
        }
    }

    pub(crate) fn undo(&mut self) {
        if let Some(earlier) = self.earlier.pop() {
            let undone = std::mem::replace(&mut self.plan, earlier);
            self.plan.learn_from(&undone);
            self.last_miss = None;
        }
    }

    /// Whether the rider has only just said the same. It would otherwise lose the next vehicle too.
    pub(crate) fn is_double_tap(&self, trip_id: Option<&str>) -> bool {
        self.last_miss.as_ref().is_some_and(|(at, missed)| {
            at.until(self.now) < DOUBLE_TAP && trip_id.is_none_or(|it| it == missed)
        })
    }

    pub(crate) fn note_miss(&mut self, trip_id: &str) {
        self.last_miss = Some((self.now, trip_id.to_owned()));
    }
}
