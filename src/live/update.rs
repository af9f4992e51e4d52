//! Lays a trip update over the calls of its run.

use super::Reader;
use super::course::{Course, LONGEST_DELAY, LiveCall, Word};
use super::index::means;
use super::message::{between, instant};
use super::wire::{StopTimeEvent, StopTimeUpdate, TripUpdate, call};
use crate::network::{Access, StopId};
use crate::time::{Instant, Seconds};
use crate::timetable::{Position, RunKey};

/// Feeds leave an update untouched while nothing changes, so it keeps longer than its message.
const OLDEST_UPDATE: Seconds = Seconds(300);

impl Reader<'_> {
    /// `None` if the update names calls, and the run has none of them.
    pub(super) fn course(&self, run: RunKey, update: &TripUpdate) -> Option<Course> {
        let (network, measured) = (self.network, self.measured(update.timestamp));
        let mut course = Course::published(network, run, measured);
        let origin = network.zone.service_start(run.day);
        let numbers = &network.numberings[network.trips[run.trip].numbering];
        let mut words = vec![Word::Nothing; numbers.len()];
        words[0] = plausible(update.delay.map(Seconds)).map_or(Word::Nothing, Word::Running);
        let mut next = None;
        for told in &update.calls {
            let from = next.unwrap_or(0);
            let Some(position) = self.position(&course, numbers, origin, told, from) else {
                continue;
            };
            next = Some(position + 1);
            let own = &mut course.calls[position];
            self.adjust(own, told);
            match told.relationship {
                call::SKIPPED => own.skip(),
                call::NO_DATA => words[position] = Word::NoData,
                _ => words[position] = delays(own, origin, told).unwrap_or(words[position]),
            }
        }
        if between(measured, self.timestamp) <= OLDEST_UPDATE {
            course.heed(&words);
        }
        (next.is_some() || update.calls.is_empty()).then_some(course)
    }

    pub(super) fn measured(&self, timestamp: Option<i64>) -> Instant {
        instant(timestamp).map_or(self.timestamp, |own| own.min(self.timestamp))
    }

    /// Where the number and the stop disagree, the stop is believed: some feeds count calls their
    /// own way.
    fn position(
        &self,
        course: &Course,
        numbers: &[u32],
        origin: Instant,
        told: &StopTimeUpdate,
        from: Position,
    ) -> Option<Position> {
        let (network, calls) = (self.network, &course.calls);
        let numbered = told.stop_sequence.and_then(|number| numbers.binary_search(&number).ok());
        let is_named = |position: &Position| {
            means(&told.stop_id, &network.stop_ids[calls[*position].call.stop])
        };
        let is_assigned = !told.properties.assigned_stop_id.is_empty();
        if told.stop_id.is_empty() || numbered.is_some_and(|it| is_assigned || is_named(&it)) {
            return numbered;
        }
        let named = self.index.stops(network, &told.stop_id);
        let is_there = |position: &Position| {
            named.iter().any(|&stop| self.share_station(stop, calls[*position].call.stop))
        };
        // Of several calls at one stop, it is the nearest in time, or else the next.
        let time = instant(told.arrival.time).or(instant(told.departure.time));
        let rank = |position: &Position| {
            let due = origin + calls[*position].published.arrival;
            let gap = time.map(|time| between(due, time).0.abs());
            (*position < from, !is_named(position), gap)
        };
        numbered.filter(is_there).or_else(|| (0..calls.len()).filter(is_there).min_by_key(rank))
    }

    fn share_station(&self, one: StopId, other: StopId) -> bool {
        let station = |stop: StopId| self.network.stops[stop].station.unwrap_or(stop);
        station(one) == station(other)
    }

    /// Takes over another platform, and other rules for boarding and getting off.
    pub(super) fn adjust(&self, own: &mut LiveCall, told: &StopTimeUpdate) {
        let (network, call) = (self.network, &mut own.call);
        let assigned = &told.properties.assigned_stop_id;
        let id = if assigned.is_empty() { &told.stop_id } else { assigned };
        if !id.is_empty() && !means(id, &network.stop_ids[call.stop]) {
            let stops = self.index.stops(network, id).into_iter();
            let nearest =
                self.nearest(stops.filter(|&it| !network.stops[it].is_station), call.stop);
            call.stop = nearest.unwrap_or(call.stop);
        }
        let access = |code: Option<u32>| Access::ALL.get(code? as usize).copied();
        call.boarding = access(told.properties.pickup_type).unwrap_or(call.boarding);
        call.alighting = access(told.properties.drop_off_type).unwrap_or(call.alighting);
    }

    fn nearest(&self, stops: impl Iterator<Item = StopId>, to: StopId) -> Option<StopId> {
        let point = |stop: StopId| self.network.stops[stop].point;
        stops.min_by_key(|&stop| point(stop).degrees_apart(point(to)))
    }
}

/// An end of the call that is not told of has the other's delay.
fn delays(own: &LiveCall, origin: Instant, told: &StopTimeUpdate) -> Option<Word> {
    let delay = |event: &StopTimeEvent, published: Seconds| {
        let by_time = instant(event.time).map(|time| between(origin + published, time));
        plausible(by_time).or(plausible(event.delay.map(Seconds)))
    };
    let arrival = delay(&told.arrival, own.published.arrival);
    let departure = delay(&told.departure, own.published.departure);
    Some(Word::Delays([arrival.or(departure)?, departure.or(arrival)?]))
}

pub(super) fn plausible(delay: Option<Seconds>) -> Option<Seconds> {
    delay.filter(|delay| delay.0.unsigned_abs() < LONGEST_DELAY.0.unsigned_abs())
}
