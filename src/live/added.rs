//! Runs that the timetable does not list: new ones, copies and replacements.

use super::Reader;
use super::course::{Course, LiveCall, Word};
use super::message::instant;
use super::runs::{date, time};
use super::update::plausible;
use super::wire::{StopTimeEvent, StopTimeUpdate, TripUpdate, call};
use crate::network::{Access, Call, CallTime, LineId, Network, PatternId, StopId, TripId};
use crate::time::{Day, Instant, Seconds};
use crate::timetable::{Position, RunKey};

/// An added run lies within this of its message.
const FURTHEST: Seconds = Seconds(7 * Seconds::DAY.0);

#[derive(Clone)]
pub(crate) struct AddedRun {
    pub id: String,
    pub day: Day,
    pub line: LineId,
    pub direction: Option<bool>,
    /// The listed trip that it copies or stands in for, and for each call the position of its like there.
    pub original: Option<(TripId, Vec<Option<Position>>)>,
    pub course: Course,
}

impl AddedRun {
    pub(super) fn like(
        network: &Network,
        run: RunKey,
        positions: Vec<Option<Position>>,
        mut course: Course,
    ) -> Self {
        let trip = &network.trips[run.trip];
        if course.short_name.is_empty() {
            course.short_name = network.trip_names.get(run.trip).unwrap_or_default().to_owned();
        }
        let (id, line) =
            (network.trip_ids[run.trip].to_owned(), network.patterns[trip.pattern].line);
        Self {
            id,
            day: run.day,
            line,
            direction: trip.direction,
            original: Some((run.trip, positions)),
            course,
        }
    }

    /// As the listed run that it replaces, if it makes no call that that does not. It then keeps
    /// that run's transfer rules and its block.
    pub(super) fn as_listed(&self, network: &Network, run: RunKey) -> Option<Course> {
        let has_no_other = !self.original.as_ref()?.1.contains(&None);
        has_no_other.then(|| self.at_listed_calls(network, run))
    }

    /// The listed run that it replaces, with its own calls where it has them and the others skipped.
    pub(super) fn at_listed_calls(&self, network: &Network, run: RunKey) -> Course {
        let mut calls = Course::published(network, run, Instant(0)).calls;
        let positions = self.original.as_ref().map_or(&[][..], |it| &it.1);
        calls.iter_mut().for_each(LiveCall::skip);
        for (own, &position) in self.course.calls.iter().zip(positions) {
            if let Some(listed) = position.map(|it| &mut calls[it]) {
                let shape = listed.call.shape;
                *listed = *own;
                listed.call.shape = shape;
            }
        }
        let signs = self.course.stop_headsigns.iter();
        let stop_headsigns =
            signs.filter_map(|(at, text)| Some((positions[*at]?, text.clone()))).collect();
        let mut course = Course { calls, stop_headsigns, ..self.course.clone() };
        course.keep_order();
        course
    }
}

impl Reader<'_> {
    /// A listed trip at another time.
    pub(super) fn copy(&self, update: &TripUpdate) -> Option<AddedRun> {
        let (network, named, own) = (self.network, &update.trip, &update.properties);
        let trips =
            self.home.narrowed(self.index.trips(network, &named.trip_id), |it| network.feed_of(it));
        let (&trip, today) = (trips.first()?, network.zone.clock(self.timestamp).0);
        let day = date(&own.start_date)?
            .or(date(&named.start_date)?)
            .map_or(today, |it| network.service_day(trip, it));
        let start =
            time(&own.start_time)?.or(time(&named.start_time)?)? + network.feeds.shift(trip);
        let run = RunKey { trip, day, start };
        let course = self.course(run, update).filter(|it| it.measured.0.abs() <= FURTHEST.0)?;
        let positions = (0..course.calls.len()).map(Some).collect();
        let id = if own.trip_id.is_empty() { &named.trip_id } else { &own.trip_id }.clone();
        Some(AddedRun { id, ..AddedRun::like(network, run, positions, course) })
    }

    /// A run whose update lists all of its stops and times.
    pub(super) fn spelled_out(
        &self,
        update: &TripUpdate,
        replaced: Option<RunKey>,
    ) -> Option<AddedRun> {
        let (network, named) = (self.network, &update.trip);
        let first = update.calls.iter().find_map(|told| Some(times(told)?[1]))?;
        let day = replaced.map(|run| run.day).or(date(&named.start_date)?);
        let day = day.unwrap_or(network.zone.clock(first).0);
        let origin = network.zone.service_start(day);
        let listed =
            replaced.map_or(Vec::new(), |run| Course::published(network, run, origin).calls);
        let mut course = Course::new(Vec::new(), origin.until(self.measured(update.timestamp)));
        let (mut words, mut positions, mut from) = (Vec::new(), Vec::new(), 0);
        for told in &update.calls {
            let Some(stop) =
                self.platform(&told.stop_id).filter(|_| told.relationship != call::SKIPPED)
            else {
                continue;
            };
            let position =
                (from..listed.len()).find(|&it| self.share_station(listed[it].call.stop, stop));
            let Some((own, word)) =
                self.new_call(told, stop, position.map(|it| &listed[it]), [origin, first])
            else {
                continue;
            };
            from = position.map_or(from, |it| it + 1);
            course.sign(course.calls.len(), told);
            course.calls.push(own);
            words.push(word);
            positions.push(position);
        }
        if course.calls.len() < 2 || course.measured.0.abs() > FURTHEST.0 {
            return None;
        }
        course.heed(&words);
        course.describe(update);
        if let Some(run) = replaced {
            borrow_shapes(&mut course, &network.calls[network.trips[run.trip].pattern]);
            return Some(AddedRun::like(network, run, positions, course));
        }
        let lines = self.lines(&named.route_id);
        let likest = self.likest(&course, &lines);
        let guess = likest.filter(|_| named.route_id.is_empty() || !lines.is_empty());
        let line =
            guess.map(|pattern| network.patterns[pattern].line).or(lines.first().copied())?;
        likest.into_iter().for_each(|pattern| borrow_shapes(&mut course, &network.calls[pattern]));
        let direction = named.direction_id.map(|direction| direction == 1);
        Some(AddedRun { id: named.trip_id.clone(), day, line, direction, original: None, course })
    }

    /// `listed` is the replaced run's call there, whose times and rules hold unless others are given.
    fn new_call(
        &self,
        told: &StopTimeUpdate,
        stop: StopId,
        listed: Option<&LiveCall>,
        [origin, first]: [Instant; 2],
    ) -> Option<(LiveCall, Word)> {
        let [arrival, departure] = times(told)?;
        let is_sane = |time: Instant| {
            plausible(Some(first.until(time))).is_some()
                && origin.until(time).0.abs() <= Network::LATEST_TIME.0
        };
        if !is_sane(arrival) || !is_sane(departure) {
            return None;
        }
        let delay = |time: Instant, published: Option<i64>, listed: Option<Seconds>| {
            plausible(
                instant(published)
                    .or(listed.map(|it| origin + it))
                    .map(|published| published.until(time)),
            )
        };
        let delays = [
            delay(arrival, told.arrival.scheduled_time, listed.map(|it| it.published.arrival)),
            delay(
                departure,
                told.departure.scheduled_time,
                listed.map(|it| it.published.departure),
            ),
        ];
        let delays =
            [delays[0].or(delays[1]), delays[1].or(delays[0])].map(Option::unwrap_or_default);
        let is_forecast = |event: &StopTimeEvent| event.time.is_some() || event.delay.is_some();
        // Without a forecast, the times that are given are the run's timetable.
        let (word, delays) = match told.relationship {
            call::NO_DATA => (Word::NoData, Default::default()),
            _ if is_forecast(&told.arrival) || is_forecast(&told.departure) => {
                (Word::Delays(delays), delays)
            }
            _ => (Word::Nothing, delays),
        };
        let published = CallTime {
            arrival: arrival - origin - delays[0],
            departure: departure - origin - delays[1],
        };
        let mut own = LiveCall::new(
            listed.map_or(plain_call(stop), |it| Call { stop, ..it.call }),
            published,
        );
        self.adjust(&mut own, told);
        Some((own, word))
    }

    pub(super) fn platform(&self, id: &str) -> Option<StopId> {
        let &stop = self.stops(id).first()?;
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

pub(super) fn borrow_shapes(course: &mut Course, known: &[Call]) {
    for position in 1..course.calls.len() {
        let hop = [position - 1, position].map(|it| course.calls[it].call.stop);
        let same = known.windows(2).find(|pair| [pair[0].stop, pair[1].stop] == hop);
        course.calls[position].call.shape = same.and_then(|pair| pair[1].shape);
    }
}

pub(super) fn plain_call(stop: StopId) -> Call {
    Call { stop, boarding: Access::Regular, alighting: Access::Regular, shape: None }
}
