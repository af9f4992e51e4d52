//! The planner's side of live data.

use std::time::SystemTime;

use super::question::{Question, now};
use super::{City, Planner};
use crate::api::{ChosenRide, Error, LiveReport, PresentAlert, Recheck, Request};
use crate::live::instant_of;

impl Planner {
    /// Plans on a GTFS-Realtime message from here on, in place of the last one from that source.
    /// It also takes the `station_status.json` of the snapshot's shared bikes.
    ///
    /// `now` is when it was received. Without it, the present is the message's own timestamp, so
    /// that a capture can be replayed. A faulty message is no error: the report names the fault.
    pub fn set_live(
        &mut self,
        source: &str,
        message: &[u8],
        now: Option<SystemTime>,
    ) -> LiveReport {
        self.forget();
        let City { network, delays, live, .. } = &mut self.city;
        live.set((network, delays), source, message, now.map(instant_of), self::now)
    }

    /// Forgets the last message from a source.
    pub fn clear_live(&mut self, source: &str) {
        self.forget();
        let City { network, delays, live, .. } = &mut self.city;
        live.clear((network, delays), source);
    }

    /// The alerts that hold now, the severest first.
    pub fn alerts(&self) -> Vec<PresentAlert> {
        self.city.live.present_alerts(self.city.gazetteer().wording, &self.city.language)
    }

    /// Whether the rides of a journey can still be made, and what they now take and cost.
    ///
    /// # Errors
    ///
    /// As [`Self::plan`], for the request that the journey was planned with.
    pub fn recheck(&mut self, request: &Request, rides: &[ChosenRide]) -> Result<Recheck, Error> {
        self.prepare_for(request);
        let question = Question::read(&self.city, request)?.along(rides);
        let timetable = question.timetable(&mut self.timetables);
        question.recheck(timetable, rides)
    }
}
