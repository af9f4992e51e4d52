//! Follows a chosen journey through the present timetable.

use super::describe::Describer;
use super::question::Question;
use crate::api::{
    Breach, BreachCause, ChosenRide, EndMode, Error, ErrorCode, Journey, Leg, Recheck,
};
use crate::modes::{Counts, Need, instant_of};
use crate::network::StopId;
use crate::pool::Priced;
use crate::route::{Approach, Changes, Itinerary, LongWalks, Query, Ride, WaysOn, Weights};
use crate::spelling::{self, Stamp};
use crate::time::{Day, Instant, Seconds};
use crate::timetable::{CallAt, Position, RunId, Timetable, Vehicle};
use crate::walk::{Ends, WalkLimits};

/// A chosen ride, in the terms of a timetable.
struct Sought<'a> {
    chosen: &'a ChosenRide,
    day: Day,
    /// The published departure and arrival.
    times: [Seconds; 2],
}

impl Question<'_> {
    /// With the lines around each of these rides.
    pub fn along(self, rides: &[ChosenRide]) -> Self {
        let stops = rides.iter().filter_map(|it| self.stop_of(it.from.stop_id.as_deref()));
        let points = Vec::from_iter(stops.map(|it| self.city.network.stops[it].point));
        self.by_way_of(points)
    }

    pub fn recheck(&self, timetable: &Timetable, chosen: &[ChosenRide]) -> Result<Recheck, Error> {
        let is_gone = |it: &ChosenRide| it.on_demand.is_some() && self.deadline_for(it).is_none();
        if let Some(ride) = chosen.iter().position(is_gone) {
            let breach = Some(Breach { ride, cause: BreachCause::Cancelled });
            return Ok(Recheck { journey: None, breach, dock: None });
        }
        let question = Self { booked_at: self.time_of_booking(chosen), ..self.clone() };
        let breach = match question.follow_chosen(timetable, chosen)? {
            Ok(journey) => return Ok(Recheck { journey: Some(journey), breach: None, dock: None }),
            Err(breach) => breach,
        };
        match question.dock_at_fault(timetable, chosen) {
            Some(recheck) => Ok(recheck),
            None if chosen.is_empty() => Err(bad("there are none")),
            None => Ok(Recheck { journey: None, breach: Some(breach), dock: None }),
        }
    }

    /// A rider who has chosen a booked ride is taken to have booked it in time.
    fn time_of_booking(&self, chosen: &[ChosenRide]) -> Option<Instant> {
        match (chosen.iter().filter_map(|it| self.deadline_for(it)).min(), chosen) {
            // Nothing else pins down the time of a ride that goes all the way.
            (Some(deadline), [_]) => Some(deadline),
            (deadline, _) => self.booked_at.map(|at| deadline.map_or(at, |it| it.min(at))),
        }
    }

    /// The last moment to book a ride. None unless it is on demand, and still runs.
    fn deadline_for(&self, ride: &ChosenRide) -> Option<Instant> {
        ride.on_demand.as_ref()?;
        let day = spelling::date(&ride.service_date, None).ok()?;
        self.other_modes().last_booking(&ride.trip_id, day, instant_of(&ride.scheduled_departure)?)
    }

    /// For a journey that would work but for the counts at the docks.
    fn dock_at_fault(&self, timetable: &Timetable, chosen: &[ChosenRide]) -> Option<Recheck> {
        if !self.modes.contains(&EndMode::SharedBike) {
            return None;
        }
        let hopeful = Self { counts: Counts::Ample, ..self.clone() };
        let legs = hopeful.follow_chosen(timetable, chosen).ok()?.ok()?.legs;
        let shared = legs.iter().enumerate().filter_map(|(index, leg)| match leg {
            Leg::Walk(it) if it.is_by_shared_bike() => Some((index, it)),
            _ => None,
        });
        let modes = self.other_modes();
        let (index, leg, need) = shared
            .flat_map(|(index, leg)| Need::BOTH.map(|need| (index, leg, need)))
            .find(|it| modes.counted_odds(it.1, it.2).is_some_and(|odds| !odds.will_do()))?;
        let rides_before = legs[..index].iter().filter(|it| matches!(it, Leg::Ride(_))).count();
        let cause = if need == Need::Bike { BreachCause::DockEmpty } else { BreachCause::DockFull };
        let breach = Breach { ride: rides_before.saturating_sub(1), cause };
        Some(Recheck { journey: None, breach: Some(breach), dock: Some(leg.dock(need).clone()) })
    }

    fn follow_chosen(
        &self,
        timetable: &Timetable,
        chosen: &[ChosenRide],
    ) -> Result<Result<Journey, Breach>, Error> {
        let listed = chosen.iter().filter(|it| it.on_demand.is_none());
        let sought: Vec<_> =
            listed.map(|it| self.sought(timetable, it)).collect::<Result<_, _>>()?;
        let is_booked =
            [chosen.first(), chosen.last()].map(|it| it.is_some_and(|it| it.on_demand.is_some()));
        let ends = &with_booked_rides(self.ends(WalkLimits::LONGEST), is_booked);
        let query = self.query(timetable, ends);
        let stops = chosen.iter().filter_map(|ride| self.stop_of(ride.to.stop_id.as_deref()));
        let mut walks = LongWalks::default();
        stops.for_each(|stop| walks.extend(&query.changes.long_walks_at(stop, true)));
        let changes = Changes { long_walks: &walks, ..query.changes };
        // For `last`, the request's time only names a day.
        let first = sought.first().filter(|_| self.request.last);
        let longest_walk = ends.from_origin.iter().map(|it| it.walk.time).max().unwrap_or_default();
        let longest_walk = longest_walk + Seconds::HOUR;
        let at = first.map_or(query.at, |it| it.times[0] - longest_walk);
        let outcome = self.follow_all(&Query { changes, at, ..query }, &sought);
        let booked_before = usize::from(is_booked[0] && !sought.is_empty());
        Ok(outcome.map_err(|it| Breach { ride: it.ride + booked_before, ..it }))
    }

    fn follow_all(&self, query: &Query, sought: &[Sought]) -> Result<Journey, Breach> {
        let mut rides: Vec<Ride> = Vec::new();
        for (ride, sought) in sought.iter().enumerate() {
            rides.push(
                self.follow(query, sought, rides.last()).map_err(|cause| Breach { ride, cause })?,
            );
        }
        let itinerary = if rides.is_empty() {
            Itinerary::on_foot(query)
        } else {
            Itinerary::riding(query, rides)
        };
        let itinerary = itinerary
            .filter(|it| query.admits(it))
            .ok_or(Breach { ride: sought.len().saturating_sub(1), cause: BreachCause::Skipped })?;
        let priced = Priced::new(query, &itinerary, &mut WaysOn::default());
        Ok(Describer::new(self, query).journey(&priced, Weights::of(self.request)))
    }

    fn stop_of(&self, id: Option<&str>) -> Option<StopId> {
        self.city.gazetteer().stop_with_id(id?)
    }

    fn sought<'b>(
        &self,
        timetable: &Timetable,
        chosen: &'b ChosenRide,
    ) -> Result<Sought<'b>, Error> {
        let time = |text| match spelling::stamp(text, None) {
            Some(Stamp::Exact(time)) if (time.0 - self.at.0).abs() < Seconds::FOREVER.0.into() => {
                Ok(time - timetable.origin)
            }
            _ => Err(bad("a time cannot be read, or is years away")),
        };
        Ok(Sought {
            chosen,
            day: spelling::date(&chosen.service_date, None)
                .map_err(|_| bad("a date cannot be read"))?,
            times: [time(&chosen.scheduled_departure)?, time(&chosen.scheduled_arrival)?],
        })
    }

    fn follow(
        &self,
        query: &Query,
        sought: &Sought,
        before: Option<&Ride>,
    ) -> Result<Ride, BreachCause> {
        let (transit, timetable) = (query.transit, query.transit.timetable);
        let runs = timetable.runs.entries().filter(|(_, run)| {
            run.day == sought.day && transit.network.trip_ids[run.trip] == sought.chosen.trip_id
        });
        let found = runs.map(|(run, _)| self.ride_on(query, run, sought));
        let (vehicle, [on, off]) = found
            .min_by_key(|found| found.map_or_else(|cause| (1, cause as i32), |it| (0, it.0.0)))
            .unwrap_or(Err(BreachCause::Cancelled))
            .map(|(_, vehicle, calls)| (vehicle, calls))?;
        let (lane, schedule) = (timetable.lane_of(vehicle), transit.schedule(vehicle));
        let boarding = timetable.calls[lane][on];
        let Some(before) = before else {
            let end =
                Ends::find(&query.ends.from_origin, boarding.stop).filter(|_| boarding.can_board);
            let walk = end.ok_or(BreachCause::Skipped)?.walk;
            // A margin that no longer fits shows in the odds.
            let there = query.ends.soonest(walk, query.at).1;
            let is_in_time = query.arrive_by || there <= schedule.departure(on);
            let ride = Ride { approach: Approach::Origin(walk), vehicle, on, off };
            return is_in_time.then_some(ride).ok_or(BreachCause::Missed);
        };
        if sought.chosen.stay_seated {
            let runs_on = timetable.continuations[before.vehicle.run].contains(&vehicle.run);
            let ride = Ride { approach: Approach::Seated, vehicle, on, off };
            return runs_on.then_some(ride).ok_or(BreachCause::Missed);
        }
        let change = query.change(before.alighting(transit), CallAt::new(lane, on));
        let change = change.filter(|_| boarding.can_board).ok_or(BreachCause::Skipped)?;
        let ready = change.ready(&transit.schedule(before.vehicle), before.off);
        let vehicle = match schedule.is_promised() {
            true => Some(vehicle).filter(|_| ready <= schedule.departure(on)),
            false => transit.first_catchable_of_run(vehicle, on, ready),
        };
        let vehicle = vehicle.ok_or(BreachCause::Missed)?;
        Ok(Ride { approach: Approach::Change(change), vehicle, on, off })
    }

    /// The ride on a run that comes nearest to the chosen one, and how far off its times are.
    fn ride_on(
        &self,
        query: &Query,
        id: RunId,
        sought: &Sought,
    ) -> Result<(Seconds, Vehicle, [Position; 2]), BreachCause> {
        let (network, timetable) = (query.transit.network, query.transit.timetable);
        let run = &timetable.runs[id];
        let (calls, trip) = (&timetable.calls[run.lane], &network.trips[run.trip]);
        let mut vehicle = Vehicle { run: id, start: run.start };
        let (key, _) = self.city.live.overlay().run(network, timetable, vehicle);
        let start = network.zone.service_start(run.day) + key.start - timetable.origin;
        let times = &network.timings[trip.timing];
        let off_by = |end: usize, position: Position| {
            let time = [times[position].departure, times[position].arrival][end];
            let first = sought.times[end] - start - time;
            // Any vehicle of a series will do.
            first - first.clamp(Seconds::ZERO, run.last_start - run.start)
        };
        let nearest = |end: usize, positions: std::ops::Range<Position>| {
            let id = [&sought.chosen.from, &sought.chosen.to][end].stop_id.as_deref();
            let stop = self.stop_of(id)?;
            let station = |stop: StopId| network.stops[stop].station.unwrap_or(stop);
            let there = positions.filter(|&it| station(calls[it].stop) == station(stop));
            there.min_by_key(|&position| off_by(end, position).0.abs())
        };
        let on = nearest(0, 0..calls.len() - 1).ok_or(BreachCause::Skipped)?;
        let off = nearest(1, on + 1..calls.len()).ok_or(BreachCause::Skipped)?;
        let gap = Seconds(off_by(0, on).0.abs());
        if gap > Seconds::ZERO && !network.headways[trip.pattern].is_empty() {
            return Err(BreachCause::Cancelled);
        }
        if run.last_start > run.start {
            vehicle.start = sought.times[0] - times[on].departure;
        }
        let stays_on = off == calls.len() - 1 && !timetable.continuations[id].is_empty();
        let is_open = calls[off].can_alight || stays_on;
        is_open.then_some((gap, vehicle, [on, off])).ok_or(BreachCause::Skipped)
    }
}

/// Takes booked rides alone at those ends where the journey has one.
fn with_booked_rides(mut ends: Ends, is_booked: [bool; 2]) -> Ends {
    let mut booked = ends.booked.take().map_or_else(Ends::default, |it| *it);
    booked.from_origin.retain(|it| ends.is_a_ride(it.walk));
    booked.to_destination.retain(|it| ends.is_a_ride(it.walk));
    if is_booked[0] {
        ends.from_origin = booked.from_origin;
        ends.all_the_way = booked.all_the_way.filter(|it| ends.is_a_ride(it.0));
    }
    if is_booked[1] {
        ends.to_destination = booked.to_destination;
    }
    ends
}

fn bad(cause: &str) -> Error {
    ErrorCode::BadRequest.because(format!("rides must be the ride legs of a journey, but {cause}"))
}
