//! Why there is no journey, and when there next is one.

use super::question::Question;
use crate::api::{Answer, ReasonCode, Request};
use crate::network::{Network, ServiceId, StopId};
use crate::route::{Budget, Query, fastest};
use crate::table::Table;
use crate::time::{Day, Instant, Seconds};
use crate::timetable::Timetable;
use crate::walk::{Ends, WalkLimits};

const DAYS_AHEAD: i32 = 14;
/// No more days are tried once their timetables have had this many runs.
const MOST_RUNS: usize = 700_000;
/// A label of a search in vain counts as so many.
const RUNS_TO_A_LABEL: usize = 5;

impl Question<'_> {
    pub fn no_journey(&self, timetables: &mut [Option<Timetable>; 2]) -> Answer {
        let ends = self.ends(WalkLimits::LONGEST);
        let (code, reason) = self.reason(&ends);
        let next_service =
            self.next_service(&ends, timetables).map(|time| self.city.network.zone.format(time));
        Answer { reason: Some(reason), reason_code: Some(code), next_service, ..Answer::empty() }
    }

    pub fn why_outside_timetable(&self) -> String {
        let covered = self
            .city
            .days
            .map_or("no day".to_owned(), |(first, last)| format!("{first} to {last}"));
        format!("{} lies outside the timetable, which covers {covered}.", self.day)
    }

    fn reason(&self, ends: &Ends) -> (ReasonCode, String) {
        let Request { from, to, arrive_by, max_walk, .. } = self.request;
        let to = self.request.parked_at.as_ref().unwrap_or(to);
        let can_be_booked_sooner = || {
            let sooner = Question { booked_at: None, ..self.clone() };
            self.booked_at.is_some()
                && ends.booked.is_none()
                && sooner.ends(WalkLimits::LONGEST).booked.is_some()
        };
        let out_of_reach = [(&ends.from_origin, from), (&ends.to_destination, to)];
        if self.is_outside_timetable() {
            (ReasonCode::OutsideTimetable, self.why_outside_timetable())
        } else if can_be_booked_sooner() {
            (
                ReasonCode::NoService,
                "It is too late to book the on-demand rides that serve these places.".to_owned(),
            )
        } else if let Some((_, place)) =
            out_of_reach.iter().find(|(walks, _)| walks.is_empty() && ends.booked.is_none())
        {
            let longest = WalkLimits::LONGEST.at_most(self.max_walk()).at_an_end;
            (
                ReasonCode::NoStopInReach,
                format!("No stop lies within a walk of {longest} m of {place:?}."),
            )
        } else {
            let is_narrowed = self.gait.is_step_free
                || max_walk.is_some()
                || self.request.max_changes.is_some()
                || self.request.bike_on_board
                || !self.via.is_empty()
                || self.is_avoided.contains(&true);
            let options = if is_narrowed { " that meets these options" } else { "" };
            let side = if *arrive_by { "before" } else { "after" };
            let when = match self.request.last {
                true => format!("on {}", self.service_day()),
                false => format!("in the 24 hours {side} this time"),
            };
            (ReasonCode::NoService, format!("No service{options} joins these places {when}."))
        }
    }

    /// When to set off for the journey that arrives first. Each question looks a day ahead.
    fn next_service(
        &self,
        ends: &Ends,
        timetables: &mut [Option<Timetable>; 2],
    ) -> Option<Instant> {
        let network = &self.city.network;
        let at_an_end = |walks| services_at(network, |stop| Ends::find(walks, stop).is_some());
        let mut needed = vec![at_an_end(&ends.from_origin), at_an_end(&ends.to_destination)];
        if !self.via.is_empty() {
            needed.push(services_at(network, |stop| self.via.contains(&stop)));
        }
        let request =
            Request { arrive_by: false, confidence: None, last: false, ..self.request.clone() };
        let (mut tried, mut runs) = (Vec::new(), 0);
        for days in i32::from(!self.request.arrive_by)..DAYS_AHEAD {
            let question = self.again(&request, self.at + Seconds(days * Seconds::DAY.0));
            let around = || question.day.plus(-1).through(question.day.plus(1));
            let running =
                |day: Day| network.services.iter().map(move |service| service.runs_on(day));
            let is_served = |services: &Table<ServiceId, bool>| {
                around().any(|day| {
                    running(day).zip(services.iter()).any(|(runs, &calls)| runs && calls)
                })
            };
            let services: Vec<_> = around().flat_map(running).collect();
            if !needed.iter().all(is_served) || tried.contains(&services) || runs > MOST_RUNS {
                continue;
            }
            let timetable = question.timetable(timetables);
            let (query, mut budget) = (question.query(timetable, ends), Budget::default());
            if let Some(first) = fastest(&query, &mut budget) {
                // The same arrival may be had from a much later departure.
                let back = Query { at: first.span(&query).1, arrive_by: true, ..query };
                let last = fastest(&back, &mut budget).unwrap_or(first);
                return Some(timetable.origin + last.span(&query).0);
            }
            tried.push(services);
            runs += timetable.runs.len() + RUNS_TO_A_LABEL * budget.spent();
        }
        None
    }
}

fn services_at(network: &Network, is_there: impl Fn(StopId) -> bool) -> Table<ServiceId, bool> {
    let mut calls_there = Table::filled(false, network.services.len());
    for (pattern, calls) in network.calls.entries() {
        if calls.iter().any(|call| is_there(call.stop)) {
            network
                .trips_of(pattern)
                .for_each(|trip| calls_there[network.trips[trip].service] = true);
        }
    }
    calls_there
}
