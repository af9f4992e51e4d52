//! Applies an event to a trip, with the timetable and the live data at hand. See `docs/trip.md`.

mod action;
mod docks;
mod gone;
mod locate;
mod news;
mod odds;
mod on_board;
mod onward;

use std::time::{Duration, UNIX_EPOCH};

use super::Planner;
use super::question::{Question, instant, lines_named, time_of};
use crate::api::{
    Engine, Error, ErrorCode, Guidance, Journey, LiveFault, LiveFaultCode, Location, Request,
    RiderPosition, TripEvent,
};
use crate::geo::Point;
use crate::place::Place;
use crate::time::{Instant, Seconds};
use crate::timetable::Timetable;
use crate::trip::{Fix, Plan, Trip, instant_of};
use crate::walk::Spot;
use locate::Locator;

/// In metres. A destination that is found further than this from where the journey ends is another.
const SAME_DESTINATION: f64 = 1000.0;
/// The name of the source whose messages come with events.
const SOURCE: &str = "trip";

/// One trip, in one day's timetable.
struct Follower<'a> {
    trip: &'a mut Trip,
    question: &'a Question<'a>,
    timetable: &'a Timetable,
}

impl Planner {
    /// Starts one of a request's journeys. The rider is at its origin at the time `at`, which is
    /// written as in a request. Without it, they are there in time.
    ///
    /// # Errors
    ///
    /// If the request is out of range, or the journey or the time cannot be read.
    pub fn start_trip(
        &mut self,
        request: &Request,
        journey: &Journey,
        at: Option<&str>,
    ) -> Result<(Trip, Guidance), Error> {
        request.check()?;
        let damaged = || ErrorCode::BadRequest.because("the journey is damaged");
        let (asked, departure) = (time_of(&self.city, request)?, instant_of(&journey.departure));
        let departure = departure.ok_or_else(damaged)?;
        let in_time = if request.last { departure } else { asked.min(departure) };
        let now = at.map_or(Ok(in_time), |at| instant(&self.city.network.zone, at, || in_time))?;
        let mut plan = Plan::new(request.clone(), journey.clone(), now).ok_or_else(damaged)?;
        plan.deadline = request.arrive_by.then_some(asked);
        self.follow(&Trip::new(plan, now), &TripEvent::default())
    }

    /// Gives the trip after an event and the present live data, and what to tell its rider.
    ///
    /// # Errors
    ///
    /// If the trip is damaged, a time or a position cannot be read, or `tripId` names no vehicle that
    /// the rider could mean.
    pub fn follow(&mut self, trip: &Trip, event: &TripEvent) -> Result<(Trip, Guidance), Error> {
        trip.check()?;
        let (mut trip, before) = (trip.clone(), trip.now);
        let read = |at: &Option<String>, usual: Instant| {
            at.as_ref().map_or(Ok(usual), |at| instant(&self.city.network.zone, at, || usual))
        };
        trip.now = read(&event.at, before)?;
        let fix = match &event.position {
            Some(position) => Some(fix_of(position, read(&position.at, trip.now)?.min(trip.now))?),
            None => None,
        };
        if let Some(message) = &event.live {
            let received = UNIX_EPOCH + Duration::from_secs(trip.now.0.unsigned_abs());
            let fault = self.set_live(SOURCE, message, Some(received)).fault;
            let is_useless = |it: &LiveFault| {
                matches!(it.code, LiveFaultCode::Garbled | LiveFaultCode::TooLarge)
            };
            if let Some(fault) = fault.filter(is_useless) {
                return Err(ErrorCode::BadRequest.because(format!("live: {fault}")));
            }
        }
        let request = self.request_for(&trip);
        self.prepare_for(&request);
        let stops = trip.plan.stages.iter().flat_map(|it| [it.leg.from.point(), it.leg.to.point()]);
        let here = fix.or(trip.fix).map(|it| it.point());
        let question =
            Question::read(&self.city, &request)?.by_way_of(here.into_iter().chain(stops));
        let timetable = question.timetable(&mut self.timetables);

        let mut follower = Follower { trip: &mut trip, question: &question, timetable };
        follower.hear(before);
        if let Some(fix) = fix {
            follower.see(fix);
        }
        let which_missed = match event.did {
            Some(action) => follower.act(action, event.trip_id.as_deref())?,
            None if event.trip_id.is_none() => Vec::new(),
            None => return Err(ErrorCode::BadRequest.because("tripId goes with did")),
        };
        follower.renew_odds();
        let guidance = Guidance { which_missed, ..trip.guidance() };
        Ok((trip, guidance))
    }

    /// The request that the rest of a trip is planned with, apart from its origin. A new timetable may
    /// no longer know its names, or may use them for other places.
    fn request_for(&self, trip: &Trip) -> Request {
        let (plan, network, gazetteer) = (&trip.plan, &self.city.network, self.city.gazetteer());
        // The day's timetable must hold the journey, however early the rider starts it.
        let soonest = plan.stages.first().map_or(trip.now, |it| it.departure() - Seconds::DAY);
        let Location { lat, lon, .. } = plan.destination;
        let is_near = |it: &Spot| it.point.distance(plan.destination.point()) <= SAME_DESTINATION;
        let found = gazetteer.find("to", &plan.request.to);
        let is_known = found.is_ok_and(|place| place.spots(network).iter().any(is_near));
        let mut request = Request {
            from: "0,0".to_owned(),
            to: if is_known { plan.request.to.clone() } else { format!("{lat},{lon}") },
            at: Some(network.zone.format(trip.now.max(soonest))),
            arrive_by: false,
            last: false,
            confidence: None,
            engine: Engine::Surehop,
            ..plan.request.clone()
        };
        request.via.take_if(|via| !matches!(gazetteer.find("via", via), Ok(Place::Stops(_))));
        request.via_stay = request.via_stay.filter(|_| request.via.is_some());
        request.parked_at.take_if(|place| gazetteer.find("parkedAt", place).is_err());
        request.booked_at = Some(network.zone.format(trip.now));
        request.avoid_lines.retain(|name| !lines_named(network, name).is_empty());
        request
    }
}

impl Follower<'_> {
    fn locator(&self) -> Locator<'_> {
        Locator::new(self.question, self.timetable)
    }

    fn see(&mut self, fix: Fix) {
        let last = self.trip.fix;
        let is_old =
            |last: Fix| last.at > fix.at || (last.at, last.point()) == (fix.at, fix.point());
        if !fix.is_sharp() || last.is_some_and(is_old) {
            return;
        }
        self.trip.fix = Some(self.trip.plan.see(fix, last));
        self.trip.plan.retime_start(self.trip.now);
        if let Some(trip_id) = self.trip.plan.vehicle_by_position() {
            // The journey stays as it was if the timetable does not have that vehicle.
            _ = self.switch_to(&trip_id, |plan, _| _ = plan.see(fix, None));
        }
    }
}

fn fix_of(position: &RiderPosition, at: Instant) -> Result<Fix, Error> {
    let &RiderPosition { lat, lon, accuracy, .. } = position;
    let accuracy = accuracy.unwrap_or(0.0);
    if Point::from_degrees(lat, lon).is_none() || accuracy.is_nan() || accuracy < 0.0 {
        let cause = "position needs a lat and a lon in degrees, and an accuracy of 0 or more";
        return Err(ErrorCode::BadRequest.because(cause));
    }
    Ok(Fix { lat, lon, accuracy, at, doubted_since: None })
}
