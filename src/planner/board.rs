//! What leaves a stop next.

use super::Planner;
use super::describe::Describer;
use super::question::Question;
use crate::api::{Departure, Error, ErrorCode, Request};
use crate::network::StopId;
use crate::place::Place;
use crate::route::{Approach, Query, Ride};
use crate::time::Seconds;
use crate::timetable::CallAt;
use crate::walk::{Ends, Stroll};

const LOOKS_AHEAD: Seconds = Seconds(24 * 3600);

impl Planner {
    /// The next departures from a stop or a station, within a day of `at`. Both are written as in a
    /// request, and `at` is the present if it is not given.
    ///
    /// # Errors
    ///
    /// If the time cannot be read, or the place is unknown or no stop.
    pub fn departures(
        &mut self,
        stop: &str,
        limit: usize,
        at: Option<&str>,
    ) -> Result<Vec<Departure>, Error> {
        self.city.lay_live();
        let city = &self.city;
        let Place::Stops(stops) = city.gazetteer().find("stop", stop)? else {
            return Err(ErrorCode::BadRequest.because(format!("{stop:?} is no stop")));
        };
        let request = Request { at: at.map(str::to_owned), ..Request::new(stop, stop) };
        let question = Question::read(city, &request)?;
        if question.is_far_outside_timetable() {
            return Ok(Vec::new());
        }
        let ends = Ends::default();
        let query = question.query(question.timetable(&mut self.timetables), &ends);
        let describer = Describer::new(&question, &query);
        let rides = next_rides(&query, &stops, limit);
        Ok(rides.iter().map(|ride| describer.departure(ride)).collect())
    }
}

/// Each goes one stop.
fn next_rides(query: &Query, stops: &[StopId], limit: usize) -> Vec<Ride> {
    let calls = stops.iter().flat_map(|&stop| &query.transit.timetable.boardings[stop]);
    let mut rides: Vec<_> = calls.flat_map(|&call| rides_from(query, call).take(limit)).collect();
    rides.sort_by_key(|ride| {
        (query.transit.schedule(ride.vehicle).departure(ride.on), ride.vehicle)
    });
    rides.truncate(limit);
    rides
}

fn rides_from<'a>(query: &'a Query, call: CallAt) -> impl Iterator<Item = Ride> + 'a {
    let (transit, on) = (query.transit, call.position());
    let vehicles = std::iter::successors(transit.first_leaving(call, query.at), move |&vehicle| {
        if transit.schedule(vehicle).is_promised() {
            transit.timetable.after(vehicle)
        } else {
            transit.timetable.next_run(vehicle)
        }
    });
    let approach = Approach::Origin(Stroll::default());
    vehicles
        .take_while(move |&vehicle| {
            let schedule = transit.schedule(vehicle);
            on < schedule.last() && schedule.departure(on) < query.at + LOOKS_AHEAD
        })
        .map(move |vehicle| Ride { approach, vehicle, on, off: on + 1 })
}
