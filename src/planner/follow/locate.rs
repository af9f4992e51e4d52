//! Finds a trip's rides in the present timetable, which may be a later one with other ids.

use super::super::describe::Describer;
use super::super::question::Question;
use crate::api::Location;
use crate::delay::Knowledge;
use crate::geo::encode_polyline;
use crate::live::Course;
use crate::network::{Network, StopId};
use crate::route::{Approach, Query, Ride};
use crate::table::Id;
use crate::time::{Instant, Seconds};
use crate::timetable::{LaneId, Position, RunId, RunKey, Timetable, Vehicle};
use crate::trip::{Call, Fault, RunName, Stage, instant_of};
use crate::walk::{Ends, Mile, Spot};

/// In metres. A stop this near is the same, whatever it is now called,
const SAME_SPOT: f64 = 15.0;
/// and one that keeps its id, its name or its station may have moved this far.
const SAME_STOP: f64 = 1000.0;
/// A run that keeps its id is the same if its time has moved no further.
const RETIMED: Seconds = Seconds(1800);

pub(super) struct Locator<'a> {
    pub question: &'a Question<'a>,
    pub query: Query<'a>,
}

impl<'a> Locator<'a> {
    pub fn new(question: &'a Question<'a>, timetable: &'a Timetable) -> Self {
        Self { question, query: question.query(timetable, Ends::NONE) }
    }

    pub fn describer(&self) -> Describer<'_> {
        Describer::new(self.question, &self.query)
    }

    pub fn instant(&self, time: Seconds) -> Instant {
        self.query.transit.timetable.origin + time
    }

    pub fn time(&self, instant: Instant) -> Seconds {
        self.query.transit.timetable.origin.until(instant)
    }

    /// The ride of a stage, whether or not its two calls are open.
    pub fn find(&self, stage: &Stage) -> Result<Ride, Fault> {
        let (transit, leg) = (self.query.transit, &stage.leg);
        let (network, timetable) = (transit.network, transit.timetable);
        let due = stage.calls[0].published;
        let due_in = instant_of(&leg.scheduled_arrival).unwrap_or(due);
        let is_cancelled = self.question.city.live.overlay().cancelled.iter().any(|key| {
            network.trip_ids[key.trip] == leg.trip_id && RunName::of(network, *key).covers(due)
        });
        let lanes = timetable.lanes.entries().filter(|(_, lane)| {
            network.lines[lane.line].id == leg.route_id
                || self.question.city.gazetteer().wording.line(lane.line) == leg.route_name
        });
        let [is_start, is_end] = [&leg.from, &leg.to].map(|stop| self.is_at(stop));
        let (mut fits, mut fault) = (Vec::new(), Fault::Cancelled);
        for (id, lane) in lanes {
            let (ons, offs) = (self.positions(id, &is_start), self.positions(id, &is_end));
            let pairs: Vec<_> = (ons.iter().flat_map(|&on| offs.iter().map(move |&off| (on, off))))
                .filter(|(on, off)| on < off)
                .collect();
            let is_series = !network.headways[lane.pattern].is_empty();
            for run in (lane.runs.start.index()..lane.runs.end.index()).map(RunId::new) {
                let is_own = network.trip_ids[timetable.runs[run].trip] == leg.trip_id;
                if is_own && pairs.is_empty() && self.name(self.vehicle_at(run, 0, due)).covers(due)
                {
                    fault =
                        if ons.is_empty() { Fault::SkipsBoarding } else { Fault::SkipsAlighting };
                }
                for &(on, off) in &pairs {
                    let vehicle = self.vehicle_at(run, on, due);
                    let gap = self.published(vehicle, on)[1].until(due).0.abs();
                    let end_gap = self.published(vehicle, off)[0].until(due_in).0.abs();
                    let is_same = match is_own {
                        true => gap <= if is_series { 0 } else { RETIMED.0 },
                        false => gap == 0 && end_gap == 0 && !is_cancelled,
                    };
                    let approach = Approach::Origin(Mile::default());
                    let ride = Ride { approach, vehicle, on, off };
                    fits.extend(is_same.then_some(((gap, end_gap, !is_own), ride)));
                }
            }
        }
        fits.into_iter().min_by_key(|it| it.0).map(|it| it.1).ok_or(fault)
    }

    /// Tells which stops a location of an answer means.
    pub fn is_at(&self, place: &'a Location) -> impl Fn(StopId) -> bool + use<'a> {
        let (network, wording) =
            (self.query.transit.network, self.question.city.gazetteer().wording);
        let station = move |stop: StopId| network.stops[stop].station.unwrap_or(stop);
        let (own, point) = (self.spot(place).stop.map(station), place.point());
        move |stop| {
            let distance = || network.stops[stop].point.distance(point);
            own == Some(station(stop))
                || wording.stop(stop) == place.name && distance() <= SAME_STOP
                || network.stops[stop].point.degrees_apart(point) < 1000 && distance() <= SAME_SPOT
        }
    }

    /// Where a lane calls at such stops, or would without live data.
    pub fn positions(&self, lane: LaneId, is_at: &impl Fn(StopId) -> bool) -> Vec<Position> {
        let (network, timetable) = (self.query.transit.network, self.query.transit.timetable);
        let calls = timetable.calls[lane].iter().zip(&network.calls[timetable.lanes[lane].pattern]);
        let there = calls.enumerate().filter(|(_, (own, listed))| {
            is_at(own.stop) || listed.stop != own.stop && is_at(listed.stop)
        });
        there.map(|it| it.0).collect()
    }

    /// It is a mere point if the network no longer has the stop there.
    pub fn spot(&self, place: &Location) -> Spot {
        let (network, point) = (self.query.transit.network, place.point());
        let by_id = |id: &String| network.stop_ids.entries().find(|(_, own)| own == id);
        let stop = place.stop_id.as_ref().and_then(by_id).map(|it| Spot::at(network, it.0));
        let stop = stop.filter(|it| it.point.distance(point) <= SAME_SPOT);
        stop.unwrap_or(Spot { point, stop: None, site: None })
    }

    /// Of a run's vehicles, the one that is published to leave a call nearest to a time.
    pub fn vehicle_at(&self, id: RunId, position: Position, time: Instant) -> Vehicle {
        let transit = self.query.transit;
        let run = &transit.timetable.runs[id];
        let start = self.time(time) - transit.network.timings[run.timing][position].departure;
        let steps = (start.clamp(run.start, run.last_start) - run.start).0 + run.step.0 / 2;
        Vehicle { run: id, start: run.start + Seconds(steps / run.step.0 * run.step.0) }
    }

    fn run(&self, vehicle: Vehicle) -> (RunKey, Option<&Course>) {
        let transit = self.query.transit;
        self.question.city.live.overlay().run(transit.network, transit.timetable, vehicle)
    }

    pub fn name(&self, vehicle: Vehicle) -> RunName {
        RunName::of(self.query.transit.network, self.run(vehicle).0)
    }

    /// The timetable's arrival and departure, whatever live data says.
    fn published(&self, vehicle: Vehicle, position: Position) -> [Instant; 2] {
        let (transit, (key, course)) = (self.query.transit, self.run(vehicle));
        let (start, time) = match course {
            Some(course) => {
                (transit.network.zone.service_start(key.day), course.calls[position].published)
            }
            None => (self.instant(vehicle.start), transit.times(vehicle)[position]),
        };
        [start + time.arrival, start + time.departure]
    }

    /// When live data last gave a vehicle's times.
    pub fn heard(&self, vehicle: Vehicle) -> Option<Instant> {
        let (key, course) = self.run(vehicle);
        let start = self.query.transit.network.zone.service_start(key.day);
        course.filter(|it| it.has_times()).map(|it| start + it.measured)
    }

    /// The ends of a ride and the stops that it serves between them, each with what live data knows.
    pub fn calls(&self, ride: &Ride) -> Vec<(Call, Knowledge)> {
        let (transit, describer) = (self.query.transit, self.describer());
        let (schedule, course) = (transit.schedule(ride.vehicle), self.run(ride.vehicle).1);
        let calls = &transit.timetable.calls[schedule.run.lane];
        let is_served = |&it: &Position| {
            it == ride.on || it == ride.off || calls[it].can_board || calls[it].can_alight
        };
        let (pattern, mut before) = (transit.network.trips[schedule.run.trip].pattern, ride.on);
        let call = |position: Position| {
            let hop = std::mem::replace(&mut before, position)..=position;
            let knowledge = course.map_or(Knowledge::None, |it| it.calls[position].knowledge);
            let arrival = match position == ride.on {
                true => schedule.departure(position),
                false => schedule.typical_arrival(position),
            };
            let call = Call {
                stop: describer.location(Spot::at(transit.network, calls[position].stop)),
                published: self.published(ride.vehicle, position)[1],
                due: self.instant(schedule.arrival(position)),
                arrival: self.instant(arrival),
                departure: self.instant(schedule.departure(position).max(arrival)),
                path: encode_polyline(transit.network.path(&transit.network.calls[pattern][hop])),
                is_live: knowledge != Knowledge::None,
            };
            (call, knowledge)
        };
        (ride.on..=ride.off).filter(is_served).map(call).collect()
    }
}

impl RunName {
    pub(super) fn of(network: &Network, key: RunKey) -> Self {
        let start = network.zone.service_start(key.day) + key.start;
        let end = start + network.duration(&network.trips[key.trip]);
        Self { trip_id: network.trip_ids[key.trip].to_owned(), start, end }
    }

    fn covers(&self, time: Instant) -> bool {
        (self.start..=self.end).contains(&time)
    }
}
