//! Finds the call of a trip that a row is about, and its delays.

use std::ops::RangeInclusive;

use super::matcher::{Matcher, Miss};
use super::performed;
use super::report::Fault;
use super::row::{Row, present};
use super::series;
use super::visit::{Kind, Vehicle, Visit};
use crate::network::{Call, Network, StopId, Trip, TripId, means};
use crate::spelling;
use crate::spelling::stamp::{self, Stamp};
use crate::time::{Day, Instant, Seconds};

const PLAUSIBLE_DELAYS: RangeInclusive<i32> = -3 * 3600..=20 * 3600;
const DAY: i64 = Seconds::DAY.0 as i64;

impl Matcher<'_> {
    pub(super) fn skip<'a>(
        &self,
        row: &Row<'a>,
        id: TripId,
        date: Option<Day>,
    ) -> Result<Visit, Miss<'a>> {
        let day = self.network.service_day(id, date.ok_or((Fault::BadDate, row.date))?);
        let is_whole =
            row.is_cancelled() && [present(row.stop), row.sequence, row.ordinal] == [""; 3];
        let (position, kind) =
            match (!is_whole).then(|| self.position(row, &self.network.trips[id])).transpose()? {
                None => (0, Kind::CancelledRun),
                Some((position, true)) => (position, Kind::SkippedCall),
                Some((position, false)) => (position, Kind::SomeSkippedCall),
            };
        let start = self.due_starts(row, id, (date, day), position).into_iter().flatten().next();
        match self.vehicle(row, id, day, start) {
            Vehicle::Unnamed => Err((Fault::ByFrequency, row.trip)),
            vehicle => Ok(Visit { vehicle, ..Visit::without_times(day, id, kind, position) }),
        }
    }

    pub(super) fn call<'a>(
        &self,
        row: &Row<'a>,
        id: TripId,
        date: Option<Day>,
    ) -> Result<Visit, Miss<'a>> {
        let (network, trip) = (self.network, &self.network.trips[id]);
        let (mut position, mut is_sure) = self.position(row, trip)?;
        let texts = match (row.arrival, row.departure, row.is_departure()) {
            _ if row.is_missing() => ["", ""],
            ("", "", Some(true)) => ["", row.time],
            ("", "", None) if position == 0 && is_sure => ["", row.time],
            ("", "", _) => [row.time, ""],
            (arrival, departure, _) => [arrival, departure],
        };
        let read = |text: &'a str| match self.stamp(text, id, date) {
            None if !text.is_empty() => Err((Fault::BadTime, text)),
            stamp => Ok(stamp),
        };
        let stamps = [read(texts[0])?, read(texts[1])?];
        let first = stamps.iter().flatten().next().ok_or((Fault::NoTime, row.trip))?;
        let (middle, leeway) = series::starts(network, trip);
        let due = middle + self.offsets(trip, position)[usize::from(stamps[0].is_none())];
        let day = self
            .service_day(trip, date.map(|it| network.service_day(id, it)), *first, due)
            .ok_or((Fault::BadDate, row.date))?;

        let starts_at = |position| self.due_starts(row, id, (date, day), position);
        if !is_sure && leeway == Seconds::ZERO {
            let calls = &network.calls[trip.pattern];
            let there =
                (position..calls.len()).filter(|&it| calls[it].stop == calls[position].stop);
            let fits = there.filter_map(|it| Some(((starts_at(it)[0]? - middle).0.abs(), it)));
            (position, is_sure) = fits.min().map_or((position, false), |(_, it)| (it, true));
        }
        let starts = if is_sure { starts_at(position) } else { [None; 2] };
        let vehicle = self.vehicle(row, id, day, starts[1]);
        if !is_sure && vehicle == Vehicle::Unnamed {
            return Err((Fault::ByFrequency, row.trip));
        }
        let midnight = network.zone.service_start(day);
        let [arrival, departure] = [0, 1].map(|end| {
            let Some(stamp) = stamps[end] else { return Ok(None) };
            let due = starts[end].unwrap_or(middle) + self.offsets(trip, position)[end];
            let delay = (midnight + due).until(self.instant(stamp, midnight, due));
            let excess = if starts[end].is_some() {
                delay
            } else {
                delay - delay.clamp(Seconds::ZERO - leeway, leeway)
            };
            if PLAUSIBLE_DELAYS.contains(&excess.0) {
                Ok(Some(delay))
            } else {
                Err((Fault::FarOff, texts[end]))
            }
        });
        let kind = if is_sure { Kind::Call } else { Kind::SomeCall };
        Ok(Visit {
            vehicle,
            arrival: arrival?,
            departure: departure?,
            is_confirmed: starts[1].is_some(),
            ..Visit::without_times(day, id, kind, position)
        })
    }

    /// Whether the row's own timetable, if it has one, is that of the visit's trip.
    pub(super) fn keeps_time(&self, row: &Row, date: Option<Day>, visit: &Visit) -> bool {
        let starts = self.due_starts(row, visit.trip, (date, visit.day), visit.position as usize);
        let own = self.network.trips[visit.trip].start;
        visit.vehicle != Vehicle::Sole || starts == [None; 2] || starts.contains(&Some(own))
    }

    /// From the trip's start to its arrival at a call, and to its departure.
    fn offsets(&self, trip: &Trip, position: usize) -> [Seconds; 2] {
        let times = self.network.timings[trip.timing][position];
        [times.arrival, times.departure]
    }

    /// The start that the row's own timetable implies, by its arrival and by its departure.
    fn due_starts(
        &self,
        row: &Row,
        id: TripId,
        (date, day): (Option<Day>, Day),
        position: usize,
    ) -> [Option<Seconds>; 2] {
        let (trip, midnight) = (&self.network.trips[id], self.network.zone.service_start(day));
        let (middle, leeway) = series::starts(self.network, trip);
        let [arrival, departure] = [0, 1].map(|end| {
            let offset = self.offsets(trip, position)[end];
            let due = self.instant(self.stamp(row.due[end], id, date)?, midnight, middle + offset);
            // Some exports give every scheduled time one and the same date.
            Some(midnight.until(due) - offset)
                .filter(|&start| (start - middle).0.abs() <= leeway.0 + DAY as i32 / 2)
        });
        [arrival.or(departure), departure.or(arrival)]
    }

    fn vehicle(&self, row: &Row, id: TripId, day: Day, start: Option<Seconds>) -> Vehicle {
        match start {
            _ if self.network.headways[self.network.trips[id].pattern].is_empty() => Vehicle::Sole,
            Some(start) => Vehicle::Due(start),
            None if means(row.trip, &self.network.trip_ids[id]) => Vehicle::Unnamed,
            None => Vehicle::Named(performed::key(day, row.trip) as i32),
        }
    }

    /// A time with no offset is on the clock of the trip's own feed.
    fn stamp(&self, text: &str, id: TripId, date: Option<Day>) -> Option<Stamp> {
        let (network, stamp) =
            (self.network, (!text.is_empty()).then(|| stamp::stamp(text, self.date_order))??);
        let zone = || network.zone_at(network.calls[network.trips[id].pattern][0].stop);
        Some(match (stamp, date) {
            _ if network.feeds.shift(id) == Seconds::ZERO => stamp,
            (Stamp::Local(day, time), _) | (Stamp::TimeOfDay(time), Some(day)) => {
                Stamp::Exact(zone().instant(day, time))
            }
            _ => stamp,
        })
    }

    /// Also says whether the call is sure, or only the first of several at the row's stop.
    fn position<'a>(&self, row: &Row<'a>, trip: &Trip) -> Result<(usize, bool), Miss<'a>> {
        if row.is_added() {
            return Err((Fault::NotInTimetable, row.trip));
        }
        let calls = &self.network.calls[trip.pattern];
        let numbers = &self.network.numberings[trip.numbering];
        let by_number =
            whole(row.sequence).and_then(|it| numbers.iter().position(|&number| number == it));
        let counted = if row.ordinal.is_empty() { row.sequence } else { row.ordinal };
        let by_count = whole(counted)
            .and_then(|it| (it as usize).checked_sub(1))
            .filter(|&it| it < calls.len());
        let is_at_stop = |&position: &usize| self.goes_by(calls[position].stop, row.stop);

        if let Some(position) = by_number.filter(is_at_stop).or(by_count.filter(is_at_stop)) {
            return Ok((position, true));
        }
        if let Some(first) = (0..calls.len()).find(is_at_stop) {
            let recurs = |call: &Call| call.stop == calls[first].stop;
            return Ok((first, !calls[first + 1..].iter().any(recurs)));
        }
        if present(row.stop).is_empty() {
            // On a detour, TIDES counts the visit and gives it no number.
            if row.is_numbered && row.sequence.is_empty() && self.has_seen_numbers {
                return Err((Fault::NotInTimetable, row.trip));
            }
            let position = if row.sequence.is_empty() { by_count } else { by_number };
            return position.map(|position| (position, true)).ok_or((Fault::UnknownCall, counted));
        }
        // A vehicle that was sent to another platform still made its call.
        let position =
            by_number.filter(|&position| self.has_sibling(calls[position].stop, row.stop));
        position.map(|position| (position, true)).ok_or((Fault::UnknownCall, row.stop))
    }

    fn goes_by(&self, stop: StopId, text: &str) -> bool {
        let Network { stops, stop_ids, stop_names, .. } = self.network;
        let is_called = |stop: StopId| means(text, &stop_ids[stop]) || &stop_names[stop] == text;
        !text.is_empty() && (is_called(stop) || stops[stop].station.is_some_and(is_called))
    }

    fn has_sibling(&self, stop: StopId, id: &str) -> bool {
        let Network { stops, stop_ids, walks, .. } = self.network;
        let mut neighbours = walks[stop].iter().filter(|walk| means(id, &stop_ids[walk.to]));
        stops[stop].station.is_some()
            && neighbours.any(|walk| stops[walk.to].station == stops[stop].station)
    }

    /// After midnight, a row may be dated by the calendar rather than by its service day.
    fn service_day(
        &self,
        trip: &Trip,
        date: Option<Day>,
        stamp: Stamp,
        due: Seconds,
    ) -> Option<Day> {
        let zone = &self.network.zone;
        let (calendar_day, time) = match stamp {
            Stamp::Exact(instant) => zone.clock(instant),
            Stamp::Local(day, time) => (day, time),
            Stamp::TimeOfDay(time) => (date?, time),
        };
        let nearest = calendar_day.plus(whole_days((time - due).0.into()));
        let is_dated_by_calendar = |date: Day| match stamp {
            Stamp::TimeOfDay(_) => !self.runs_on(trip, date) && self.runs_on(trip, nearest),
            _ => date == calendar_day,
        };
        let day = date.filter(|&date| nearest >= date || !is_dated_by_calendar(date));
        Some(day.unwrap_or(nearest)).filter(|day| (Day::FIRST..=Day::LAST).contains(day))
    }

    /// Of the moments that a stamp may mean, the nearest to the timetable's.
    fn instant(&self, stamp: Stamp, start: Instant, due: Seconds) -> Instant {
        let zone = &self.network.zone;
        let (day, time) = match stamp {
            Stamp::Exact(instant) => return instant,
            Stamp::TimeOfDay(time) if time >= Seconds::DAY => return start + time,
            Stamp::TimeOfDay(time) => {
                let (day, on_the_clock) = zone.clock(start + due);
                (day.plus(whole_days((on_the_clock - time).0.into())), time)
            }
            Stamp::Local(day, time) => (day, time),
        };
        let first = zone.instant(day, time);
        let again = Some(first + Seconds::HOUR).filter(|&it| zone.clock(it) == (day, time));
        let distance = |instant: Instant| instant.0.abs_diff((start + due).0);
        again.filter(|&again| distance(again) < distance(first)).unwrap_or(first)
    }
}

/// Rounded to the nearest.
fn whole_days(seconds: i64) -> i32 {
    (seconds + DAY / 2).div_euclid(DAY) as i32
}

fn whole(text: &str) -> Option<u32> {
    (!text.is_empty()).then(|| spelling::whole(text)?.try_into().ok())?
}
