//! What `wheelchair`, `avoidModes`, `avoidLines`, `bikeOnBoard` and `via` rule out or add.

use surehop::{Mode, Request};

use crate::kit::{Town, Trip};

const UNKNOWN_STEPS: i64 = 120;

pub struct Options<'a> {
    pub town: &'a Town,
    pub request: &'a Request,
}

impl<'a> Options<'a> {
    /// The risk of getting on or off here, if the rider can.
    pub fn stop_risk(&self, stop: &str) -> Option<i64> {
        if self.is_shut_in(stop) { Some(0) } else { self.step_risk(|| self.access(stop)) }
    }

    /// A platform that this rider can neither reach nor leave, but can change on.
    pub fn is_shut_in(&self, stop: &str) -> bool {
        self.request.wheelchair
            && self.town.stops[stop].station.is_some()
            && self.access(stop) == "2"
    }

    fn access(&self, stop: &str) -> &'a str {
        let said = |stop: &str| self.town.value("stops", stop, "wheelchair_boarding");
        match (said(stop), &self.town.stops[stop].station) {
            ("", Some(station)) => said(station),
            (own, _) => own,
        }
    }

    /// The risk of boarding this vehicle, if the rider would ride it.
    pub fn vehicle_risk(&self, trip: &Trip) -> Option<i64> {
        let mode = match self.town.route_types.get(&trip.line) {
            Some(0) => Mode::Tram,
            Some(1) => Mode::Subway,
            Some(2) => Mode::Rail,
            Some(4) => Mode::Ferry,
            _ => Mode::Bus,
        };
        let is_avoided = self.request.avoid_modes.contains(&mode)
            || self.request.avoid_lines.contains(&trip.line)
            || self.request.bike_on_board
                && self.town.value("trips", &trip.id, "bikes_allowed") == "2";
        let said = || self.town.value("trips", &trip.id, "wheelchair_accessible");
        self.step_risk(said).filter(|_| !is_avoided)
    }

    fn step_risk(&self, said: impl Fn() -> &'a str) -> Option<i64> {
        match self.request.wheelchair.then(said) {
            Some("2") => None,
            Some("") if !self.request.timetable_only => Some(UNKNOWN_STEPS),
            _ => Some(0),
        }
    }

    /// The stops at one of which a ride must call.
    pub fn via(&self) -> Option<Vec<&'a str>> {
        let stops = |place: &'a str| Some(self.town.stops_meant_by(place.strip_prefix("stop:")?));
        let via = stops(self.request.via.as_ref()?)?;
        let mut ends =
            [&self.request.from, &self.request.to].into_iter().filter_map(|it| stops(it));
        (!ends.any(|end| end.iter().any(|stop| via.contains(stop)))).then_some(via)
    }
}
