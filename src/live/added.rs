//! Runs that the timetable does not list: new ones, copies and replacements.

use super::Reader;
use super::course::{Course, LiveCall, Word};
use super::message::{between, instant};
use super::runs::{date, time};
use super::update::plausible;
use super::wire::{StopTimeUpdate, TripUpdate, call};
use crate::network::{Access, Call, CallTime, LineId, Network, PatternId, StopId, TripId};
use crate::time::{Day, Instant, Seconds};
use crate::timetable::RunKey;

/// An added run lies within this of its message.
const FURTHEST: Seconds = Seconds(7 * Seconds::DAY.0);

pub(crate) struct AddedRun {
    pub id: String,
    pub day: Day,
    pub line: LineId,
    pub direction: Option<bool>,
    /// May be empty.
    pub headsign: String,
    /// The listed trip that it copies.
    pub original: Option<TripId>,
    pub course: Course,
}

impl Reader<'_> {
    /// A listed trip at another time.
    pub(super) fn copy(&self, update: &TripUpdate) -> Option<AddedRun> {
        let (network, named, own) = (self.network, &update.trip, &update.properties);
        let &original = self.index.trips(network, &named.trip_id).first()?;
        let today = network.zone.clock(self.timestamp).0;
        let day = date(&own.start_date)?.or(date(&named.start_date)?).unwrap_or(today);
        let start = time(&own.start_time)?.or(time(&named.start_time)?)?;
        let trip = &network.trips[original];
        let course = self.course(RunKey { trip: original, day, start }, update)?;
        (course.measured.0.abs() <= FURTHEST.0).then(|| AddedRun {
            id: either(&own.trip_id, &named.trip_id),
            day,
            line: network.patterns[trip.pattern].line,
            direction: trip.direction,
            headsign: either(&own.headsign, &network.headsigns[network.headsign_at(trip, 0)]),
            original: Some(original),
            course,
        })
    }

    /// A run whose update lists all of its stops and times.
    pub(super) fn spelled_out(
        &self,
        update: &TripUpdate,
        replaced: Option<RunKey>,
    ) -> Option<AddedRun> {
        let (network, named) = (self.network, &update.trip);
        let replaced_trip = replaced.map(|run| &network.trips[run.trip]);
        let first = update.calls.iter().find_map(|told| Some(times(told)?[1]))?;
        let day = replaced.map(|run| run.day).or(date(&named.start_date)?);
        let day = day.unwrap_or(network.zone.clock(first).0);
        let origin = network.zone.service_start(day);
        let measured = between(origin, self.measured(update.timestamp));
        let (calls, words): (Vec<_>, Vec<_>) =
            update.calls.iter().filter_map(|told| self.new_call(told, origin, first)).unzip();
        if calls.len() < 2 || measured.0.abs() > FURTHEST.0 {
            return None;
        }
        let lines = match replaced_trip {
            Some(trip) => vec![network.patterns[trip.pattern].line],
            None => self.index.lines(network, &named.route_id),
        };
        let mut course = Course { calls, measured };
        let likest = self.likest(&course, &lines);
        let guess = likest.filter(|_| named.route_id.is_empty() || !lines.is_empty());
        let line =
            guess.map(|pattern| network.patterns[pattern].line).or(lines.first().copied())?;
        likest.into_iter().for_each(|pattern| borrow_shapes(&mut course, &network.calls[pattern]));
        course.heed(&words);
        let direction = named.direction_id.map(|direction| direction == 1);
        Some(AddedRun {
            id: either(&named.trip_id, replaced.map_or("", |run| &network.trip_ids[run.trip])),
            day,
            line,
            direction: direction.or(replaced_trip.and_then(|trip| trip.direction)),
            headsign: update.properties.headsign.clone(),
            original: None,
            course,
        })
    }

    fn new_call(
        &self,
        told: &StopTimeUpdate,
        origin: Instant,
        first: Instant,
    ) -> Option<(LiveCall, Word)> {
        let stop = self.platform(&told.stop_id).filter(|_| told.relationship != call::SKIPPED)?;
        let [arrival, departure] = times(told)?;
        let is_sane = |time: Instant| {
            plausible(Some(between(first, time))).is_some()
                && between(origin, time).0.abs() <= Network::LATEST_TIME.0
        };
        if !is_sane(arrival) || !is_sane(departure) {
            return None;
        }
        let delay = |time: Instant, published: Option<i64>| {
            plausible(instant(published).map(|published| between(published, time)))
        };
        let delays = [
            delay(arrival, told.arrival.scheduled_time),
            delay(departure, told.departure.scheduled_time),
        ];
        let delays =
            [delays[0].or(delays[1]), delays[1].or(delays[0])].map(Option::unwrap_or_default);
        let published = CallTime {
            arrival: arrival - origin - delays[0],
            departure: departure - origin - delays[1],
        };
        let call =
            Call { stop, boarding: Access::Regular, alighting: Access::Regular, shape: None };
        let mut call = LiveCall::new(call, published);
        self.adjust(&mut call, told);
        Some((call, Word::Delays(delays)))
    }

    fn platform(&self, id: &str) -> Option<StopId> {
        let &stop = self.index.stops(self.network, id).first()?;
        match self.network.stops[stop].is_station {
            true => self.index.platforms[stop].first().copied(),
            false => Some(stop),
        }
    }

    /// The pattern that makes the most of a course's calls in their order, and best ends with it.
    /// It must belong to one of the lines, if there are any.
    fn likest(&self, course: &Course, lines: &[LineId]) -> Option<PatternId> {
        let network = self.network;
        let stops = || course.calls.iter().map(|own| own.call.stop);
        let likeness = |pattern: PatternId| {
            let (mut rest, mut shared) = (&network.calls[pattern], 0);
            for stop in stops() {
                if let Some(position) = rest.iter().position(|call| call.stop == stop) {
                    (rest, shared) = (&rest[position + 1..], shared + 1);
                }
            }
            (shared, rest.is_empty(), network.trips_of(pattern).count())
        };
        let patterns = self.index.patterns_at[stops().next()?].iter().copied();
        patterns
            .filter(|&it| lines.is_empty() || lines.contains(&network.patterns[it].line))
            .map(|pattern| (likeness(pattern), pattern))
            .max()
            .and_then(|((shared, ..), pattern)| (shared >= 2).then_some(pattern))
    }
}

/// A call that has no forecast may still have a published time.
fn times(told: &StopTimeUpdate) -> Option<[Instant; 2]> {
    let [arrival, departure] = [&told.arrival, &told.departure].map(|event| {
        let delay = plausible(event.delay.map(Seconds)).unwrap_or_default();
        instant(event.time).or_else(|| Some(instant(event.scheduled_time)? + delay))
    });
    Some([arrival.or(departure)?, departure.or(arrival)?])
}

fn borrow_shapes(course: &mut Course, known: &[Call]) {
    for position in 1..course.calls.len() {
        let hop = [position - 1, position].map(|it| course.calls[it].call.stop);
        let same = known.windows(2).find(|pair| [pair[0].stop, pair[1].stop] == hop);
        course.calls[position].call.shape = same.and_then(|pair| pair[1].shape);
    }
}

fn either(first: &str, second: &str) -> String {
    if first.is_empty() { second } else { first }.to_owned()
}
