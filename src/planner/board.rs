//! What leaves a stop next, and what runs on a line.

use std::cmp::Reverse;

use super::Planner;
use super::describe::Describer;
use super::lateness;
use super::question::Question;
use crate::api::{Departure, Error, ErrorCode, LineWay, Request};
use crate::network::{LineId, StopId};
use crate::order::Order;
use crate::place::Place;
use crate::route::{Approach, Query, Ride};
use crate::time::Seconds;
use crate::timetable::{CallAt, LaneId};
use crate::walk::{Ends, Mile, Spot};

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
        self.rows(stop, limit, at, false)
    }

    /// As [`Self::departures`], but with the runs that are cancelled or closed, which say so.
    ///
    /// # Errors
    ///
    /// As [`Self::departures`].
    pub fn board(
        &mut self,
        stop: &str,
        limit: usize,
        at: Option<&str>,
    ) -> Result<Vec<Departure>, Error> {
        self.rows(stop, limit, at, true)
    }

    /// The ways that a line takes within a day of `at`, the commonest first, with `limit` runs each.
    /// Those that are under way at `at` come first.
    ///
    /// # Errors
    ///
    /// If the time cannot be read, or no line has this `route_id`.
    pub fn line(
        &mut self,
        route_id: &str,
        limit: usize,
        at: Option<&str>,
    ) -> Result<Vec<LineWay>, Error> {
        let line = self.city.network.lines.entries().find(|it| it.1.id == route_id);
        let (line, _) = line.ok_or_else(|| {
            ErrorCode::BadRequest.because(format!("no line has the id {route_id:?}"))
        })?;
        self.look("0,0", Some(line), at, |query, describer| ways(query, describer, line, limit))
    }

    fn rows(
        &mut self,
        stop: &str,
        limit: usize,
        at: Option<&str>,
        with_cancelled: bool,
    ) -> Result<Vec<Departure>, Error> {
        let Place::Stops(stops) = self.city.gazetteer().find("stop", stop)? else {
            return Err(ErrorCode::BadRequest.because(format!("{stop:?} is no stop")));
        };
        self.look(stop, None, at, |query, describer| {
            let leaves = |ride: &Ride| query.transit.schedule(ride.vehicle).departure(ride.on);
            let mut rows: Vec<_> = next_rides(query, &stops, limit)
                .iter()
                .map(|it| (leaves(it), describer.departure(it)))
                .collect();
            if with_cancelled {
                rows.extend(describer.struck(&stops, LOOKS_AHEAD, limit));
                rows.order_by_key(|row| row.0);
            }
            rows.into_iter().take(limit).map(|row| row.1).collect()
        })
    }

    fn look<T>(
        &mut self,
        place: &str,
        line: Option<LineId>,
        at: Option<&str>,
        read: impl Fn(&Query, &Describer) -> Vec<T>,
    ) -> Result<Vec<T>, Error> {
        let request = Request { at: at.map(str::to_owned), ..Request::new(place, place) };
        self.prepare_for(&request);
        let (question, ends) = (Question::read(&self.city, &request)?, Ends::default());
        if question.is_far_outside_timetable() {
            return Ok(Vec::new());
        }
        let question =
            if line.is_some() { question.with_only(|it| Some(it) == line) } else { question };
        let query = question.query(question.timetable(&mut self.timetables), &ends);
        Ok(read(&query, &Describer::new(&question, &query)))
    }
}

fn ways(query: &Query, describer: &Describer, line: LineId, limit: usize) -> Vec<LineWay> {
    let (transit, network) = (query.transit, query.transit.network);
    let stops = |ride: &Ride| {
        transit.timetable.calls[transit.timetable.lane_of(ride.vehicle)]
            .iter()
            .map(|call| call.stop)
    };
    let lanes = transit.timetable.lanes.entries().filter(|(_, lane)| lane.line == line);
    let mut rides: Vec<_> = lanes.flat_map(|(lane, _)| runs_of(query, lane)).collect();
    rides.order_by(|a, b| stops(a).cmp(stops(b)).then(a.vehicle.start.cmp(&b.vehicle.start)));
    let mut ways: Vec<_> = rides.chunk_by(|a, b| stops(a).eq(stops(b))).collect();
    ways.order_by_key(|rides| Reverse(rides.len()));
    let patterns = network.patterns.entries().filter(|it| it.1.line == line);
    let trips: Vec<_> = patterns.flat_map(|it| network.trips_of(it.0)).collect();
    let lateness = |rides: &[Ride], (position, spot): (usize, Spot)| {
        let mut schedules = rides.iter().map(|it| transit.schedule(it.vehicle));
        let next = schedules.find(|it| it.departure(position) >= query.at)?;
        let (run, time) = (next.run, next.departure(position));
        let of_day = network.zone.service_start(run.day).until(transit.timetable.origin + time);
        let when = (of_day, describer.time(time, spot));
        lateness::at_call((network, transit.delays), &trips, (run.trip, run.day, position), when)
    };
    let way = |rides: &[Ride]| {
        let (first, spots) = (describer.departure(&rides[0]), || {
            stops(&rides[0]).map(|stop| Spot::at(network, stop))
        });
        let times = |ride: &Ride| {
            spots()
                .enumerate()
                .map(|(position, spot)| {
                    describer.time(transit.schedule(ride.vehicle).departure(position), spot)
                })
                .collect()
        };
        let usual: Vec<_> = spots().enumerate().map(|it| lateness(rides, it)).collect();
        LineWay {
            lateness: if usual.iter().any(Option::is_some) { usual } else { Vec::new() },
            headsign: first.headsign,
            stops: spots().map(|spot| describer.location(spot)).collect(),
            runs: rides.iter().take(limit).map(times).collect(),
            headway: first.headway,
        }
    };
    ways.into_iter().map(way).collect()
}

/// Those that have yet to leave some stop, each from its first.
fn runs_of<'a>(query: &'a Query, lane: LaneId) -> impl Iterator<Item = Ride> + 'a {
    let last_boarding = CallAt::new(lane, query.transit.timetable.calls[lane].len() - 2);
    rides_from(query, last_boarding).map(|ride| Ride { on: 0, off: 1, ..ride })
}

/// Each goes one stop.
fn next_rides(query: &Query, stops: &[StopId], limit: usize) -> Vec<Ride> {
    let calls = stops.iter().flat_map(|&stop| &query.transit.timetable.boardings[stop]);
    let mut rides: Vec<_> = calls.flat_map(|&call| rides_from(query, call).take(limit)).collect();
    rides.order_by_key(|ride| {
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
    let approach = Approach::Origin(Mile::default());
    vehicles
        .take_while(move |&vehicle| {
            let schedule = transit.schedule(vehicle);
            on < schedule.last() && schedule.departure(on) < query.at + LOOKS_AHEAD
        })
        .map(move |vehicle| Ride { approach, vehicle, on, off: on + 1 })
}
