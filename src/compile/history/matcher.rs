//! Finds the run and the call that a row is about.

use rustc_hash::FxHashMap;

use super::performed::Performed;
use super::report::Fault;
use super::row::{Row, present};
use super::visit::{Kind, Visit};
use crate::network::{Call, Network, StopId, Trip, TripId};
use crate::spelling::stamp::{self, Stamp};
use crate::spelling::{self, DateOrder};
use crate::time::{Day, Instant, Seconds};

const PLAUSIBLE_DELAYS: std::ops::RangeInclusive<i64> = -3 * 3600..=20 * 3600;
const DAY: i64 = Seconds::DAY.0 as i64;

/// Why a row is of no use, and the cell at fault.
pub(super) type Miss<'a> = (Fault, &'a str);

pub(super) struct Matcher<'n> {
    network: &'n Network,
    trips: FxHashMap<&'n str, TripId>,
    /// A trip from a feed in another time zone may be listed again, for its other days.
    twins: FxHashMap<TripId, TripId>,
    calendar: Option<(Day, Day)>,
    date_order: Option<DateOrder>,
    pub performed: Performed,
}

impl<'n> Matcher<'n> {
    pub fn new(network: &'n Network, date_order: Option<DateOrder>) -> Self {
        let (mut trips, mut twins) = (FxHashMap::default(), FxHashMap::default());
        for (trip, id) in network.trip_ids.entries() {
            twins.extend(trips.insert(id, trip).map(|twin| (trip, twin)));
        }
        Self {
            network,
            trips,
            twins,
            calendar: network.days(),
            date_order,
            performed: Performed::default(),
        }
    }

    /// Notes a row of `trips_performed`. It is a visit only if it cancels a run.
    pub fn run<'a>(&mut self, row: &Row<'a>) -> Result<Option<Visit>, Miss<'a>> {
        let day = self.date(row)?.ok_or((Fault::BadDate, row.date))?;
        let trip = self.scheduled_trip(row, Some(day)).and_then(|trip| {
            if row.is_added() { Err((Fault::NotInTimetable, row.trip)) } else { Ok(trip) }
        });
        if trip.ok() != self.trips.get(row.trip).copied() || !row.is_in_service() || row.is_added()
        {
            self.performed.insert(day, row.trip, trip.map_err(|(fault, _)| fault));
        }
        let trip = trip?;
        self.check_day(trip, day, row)?;
        Ok(row.is_cancelled().then(|| Visit::without_times(day, trip, Kind::CancelledRun, 0)))
    }

    pub fn visit<'a>(&self, row: &Row<'a>) -> Result<Visit, Miss<'a>> {
        let date = self.date(row)?;
        let trip = match date.and_then(|day| self.performed.get(day, row.trip)) {
            Some(found) => found.map_err(|fault| (fault, row.trip))?,
            None => self.scheduled_trip(row, date)?,
        };
        let visit =
            if row.is_skipped() { self.skip(row, trip, date) } else { self.call(row, trip, date) }?;
        self.check_day(trip, visit.day, row)?;
        Ok(visit)
    }

    fn skip<'a>(&self, row: &Row<'a>, trip: TripId, date: Option<Day>) -> Result<Visit, Miss<'a>> {
        let day = date.ok_or((Fault::BadDate, row.date))?;
        if row.is_cancelled() && [present(row.stop), row.sequence, row.ordinal] == [""; 3] {
            return Ok(Visit::without_times(day, trip, Kind::CancelledRun, 0));
        }
        let (position, is_sure) = self.position(row, &self.network.trips[trip])?;
        let kind = if is_sure { Kind::SkippedCall } else { Kind::SomeSkippedCall };
        Ok(Visit::without_times(day, trip, kind, position))
    }

    fn call<'a>(&self, row: &Row<'a>, id: TripId, date: Option<Day>) -> Result<Visit, Miss<'a>> {
        let trip = &self.network.trips[id];
        let (position, is_sure) = self.position(row, trip)?;
        let times = self.network.timings[trip.timing][position];
        let (arrival, departure) = match (row.arrival, row.departure, row.is_departure()) {
            _ if row.is_missing() => ("", ""),
            ("", "", Some(true)) => ("", row.time),
            ("", "", None) if position == 0 && is_sure => ("", row.time),
            ("", "", _) => (row.time, ""),
            (arrival, departure, _) => (arrival, departure),
        };
        let read = |text: &'a str, due: Seconds| match stamp::stamp(text, self.date_order) {
            None if text.is_empty() => Ok(None),
            None => Err((Fault::BadTime, text)),
            Some(stamp) => Ok(Some((text, stamp, trip.start + due))),
        };
        let stamps = [read(arrival, times.arrival)?, read(departure, times.departure)?];
        let &(_, first, due) = stamps.iter().flatten().next().ok_or((Fault::NoTime, row.trip))?;
        let day = self.service_day(trip, date, first, due).ok_or((Fault::BadDate, row.date))?;

        let start = self.network.zone.service_start(day);
        let [arrival, departure] = stamps.map(|found| {
            let Some((text, stamp, due)) = found else { return Ok(None) };
            let delay = self.instant(stamp, start, due).0 - (start + due).0;
            let is_plausible = PLAUSIBLE_DELAYS.contains(&delay);
            if is_plausible { Ok(Some(Seconds(delay as i32))) } else { Err((Fault::FarOff, text)) }
        });
        let kind = if is_sure { Kind::Call } else { Kind::SomeCall };
        Ok(Visit {
            arrival: arrival?,
            departure: departure?,
            ..Visit::without_times(day, id, kind, position)
        })
    }

    fn date<'a>(&self, row: &Row<'a>) -> Result<Option<Day>, Miss<'a>> {
        match stamp::day(row.date, self.date_order) {
            None if !present(row.date).is_empty() => Err((Fault::BadDate, row.date)),
            day => Ok(day),
        }
    }

    fn scheduled_trip<'a>(&self, row: &Row<'a>, day: Option<Day>) -> Result<TripId, Miss<'a>> {
        if !row.is_in_service() {
            return Err((Fault::NotInService, row.trip));
        }
        let id = if row.scheduled_trip.is_empty() { row.trip } else { row.scheduled_trip };
        let listed = *self.trips.get(id).ok_or((Fault::UnknownTrip, id))?;
        let mut twins = std::iter::successors(Some(listed), |trip| self.twins.get(trip).copied());
        let is_running =
            |&trip: &TripId| day.is_some_and(|day| self.runs_on(&self.network.trips[trip], day));
        let trip = twins.find(is_running).unwrap_or(listed);
        let has_times = self.network.headways[self.network.trips[trip].pattern].is_empty();
        if has_times { Ok(trip) } else { Err((Fault::ByFrequency, id)) }
    }

    /// History is usually older than the feed, so only days that the feed covers can be checked.
    fn check_day<'a>(&self, trip: TripId, day: Day, row: &Row<'a>) -> Result<(), Miss<'a>> {
        let is_covered = self.calendar.is_some_and(|(first, last)| (first..=last).contains(&day));
        if is_covered && !self.runs_on(&self.network.trips[trip], day) {
            return Err((Fault::NotThatDay, row.trip));
        }
        Ok(())
    }

    fn runs_on(&self, trip: &Trip, day: Day) -> bool {
        self.network.services[trip.service].runs_on(day)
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
        let is_called = |stop: StopId| &stop_ids[stop] == text || &stop_names[stop] == text;
        !text.is_empty() && (is_called(stop) || stops[stop].station.is_some_and(is_called))
    }

    fn has_sibling(&self, stop: StopId, id: &str) -> bool {
        let Network { stops, stop_ids, walks, .. } = self.network;
        let mut neighbours = walks[stop].iter().filter(|walk| &stop_ids[walk.to] == id);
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
