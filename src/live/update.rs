//! Lays a trip update over the calls of its run.

use std::ops::Range;

use super::course::{Course, LONGEST_DELAY, LiveCall, Word};
use super::message::instant;
use super::wire::{StopTimeEvent, StopTimeUpdate, TripUpdate, VehicleDescriptor, call};
use super::{Purpose, Reader};
use crate::network::{Access, StepFree, StopId, means};
use crate::time::{Instant, Seconds};
use crate::timetable::{Position, RunKey};

/// No vehicle is earlier than this and half of its time under way, or later than that and twice its whole time.
const EARLIEST: Seconds = Seconds(900);
const LATEST: Seconds = Seconds(6 * Seconds::HOUR.0);

impl Reader<'_> {
    /// `None` if the update names calls, and the run has none of them.
    pub(super) fn course(&self, run: RunKey, update: &TripUpdate) -> Option<Course> {
        let network = self.network;
        let mut course = Course::published(network, run, self.timestamp);
        let numbers = &network.numberings[network.trips[run.trip].numbering];
        self.revise(&mut course, numbers, run, update).then_some(course)
    }

    /// Tells whether the update fits the course. Where calls share a number, it means the first.
    pub(super) fn revise(
        &self,
        course: &mut Course,
        numbers: &[u32],
        run: RunKey,
        update: &TripUpdate,
    ) -> bool {
        let (network, origin) = (self.network, self.network.zone.service_start(run.day));
        course.measured = origin.until(self.measured(update.timestamp));
        let mut words = vec![Word::Nothing; course.calls.len()];
        let duration = network.duration(&network.trips[run.trip]);
        let believed = |due: Seconds| {
            Seconds::ZERO - EARLIEST - Seconds((due - run.start).0 / 2)
                ..(LATEST + duration + duration).min(LONGEST_DELAY)
        };
        let whole = update.delay.map(Seconds).filter(|it| believed(run.start).contains(it));
        words[0] = whole.map_or(Word::Nothing, Word::Leaving);
        let (mut next, mut doubt) = (None, 0);
        for told in &update.calls {
            let from = next.unwrap_or(0);
            let Some(position) = self.position(course, numbers, origin, told, from) else {
                continue;
            };
            next = Some(position + 1);
            course.sign(position, told);
            let own = &mut course.calls[position];
            self.adjust(own, told);
            match told.relationship {
                call::SKIPPED => own.skip(),
                call::NO_DATA => words[position] = Word::NoData,
                _ => {
                    let word = delays(own, origin, told, believed(own.published.arrival));
                    let has_time = told.arrival.time.or(told.departure.time).is_some();
                    doubt += if word.is_some() { -1 } else { i32::from(has_time) };
                    words[position] = word.unwrap_or(words[position]);
                }
            }
        }
        // Times that are mostly beyond belief are those of another trip, which once had this id.
        if doubt > 0 && self.purpose != Purpose::Planning {
            return false;
        }
        course.heed(&words);
        course.describe(update);
        next.is_some() || update.calls.is_empty()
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
        let numbered = told.stop_sequence.and_then(|number| {
            Some(numbers.partition_point(|&it| it < number))
                .filter(|&it| numbers.get(it) == Some(&number))
        });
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
            let gap = time.map(|time| due.until(time).0.abs());
            (*position < from, !is_named(position), gap)
        };
        numbered.filter(is_there).or_else(|| (0..calls.len()).filter(is_there).min_by_key(rank))
    }

    pub(super) fn share_station(&self, one: StopId, other: StopId) -> bool {
        let station = |stop: StopId| self.network.stops[stop].station.unwrap_or(stop);
        station(one) == station(other)
    }

    /// Takes over another platform, other rules for boarding and getting off, and how full it is.
    pub(super) fn adjust(&self, own: &mut LiveCall, told: &StopTimeUpdate) {
        let (network, call) = (self.network, &mut own.call);
        let assigned = &told.properties.assigned_stop_id;
        let id = if assigned.is_empty() { &told.stop_id } else { assigned };
        if !id.is_empty() && !means(id, &network.stop_ids[call.stop]) {
            let stops = self.stops(id).into_iter();
            let nearest =
                self.nearest(stops.filter(|&it| !network.stops[it].is_station), call.stop);
            call.stop = nearest.unwrap_or(call.stop);
        }
        let access = |code: Option<u32>| Access::ALL.get(code? as usize).copied();
        call.boarding = access(told.properties.pickup_type).unwrap_or(call.boarding);
        call.alighting = access(told.properties.drop_off_type).unwrap_or(call.alighting);
        own.fill(told.occupancy);
    }

    fn nearest(&self, stops: impl Iterator<Item = StopId>, to: StopId) -> Option<StopId> {
        let point = |stop: StopId| self.network.stops[stop].point;
        stops.min_by_key(|&stop| point(stop).degrees_apart(point(to)))
    }
}

impl Course {
    /// Takes over what an update says of the whole run besides its times.
    pub(super) fn describe(&mut self, update: &TripUpdate) {
        self.headsign = sign(&update.properties.headsign);
        self.short_name = sign(&update.properties.short_name);
        self.step_free = update.vehicle.step_free().or(self.step_free);
    }

    pub(super) fn sign(&mut self, position: Position, told: &StopTimeUpdate) {
        if !told.properties.headsign.is_empty() {
            self.stop_headsigns.push((position, sign(&told.properties.headsign)));
        }
    }
}

impl VehicleDescriptor {
    /// None where the timetable's holds.
    pub(super) fn step_free(&self) -> Option<StepFree> {
        StepFree::ALL
            .get(usize::try_from(self.wheelchair_accessible).ok()?.checked_sub(1)?)
            .copied()
    }
}

fn sign(text: &str) -> String {
    text.trim().chars().take(200).collect()
}

fn delays(
    own: &LiveCall,
    origin: Instant,
    told: &StopTimeUpdate,
    believed: Range<Seconds>,
) -> Option<Word> {
    let delay = |event: &StopTimeEvent, published: Seconds| {
        let by_time = instant(event.time).map(|time| (origin + published).until(time));
        by_time.into_iter().chain(event.delay.map(Seconds)).find(|it| believed.contains(it))
    };
    let arrival = delay(&told.arrival, own.published.arrival);
    Some(match delay(&told.departure, own.published.departure) {
        Some(departure) => Word::Delays([arrival.unwrap_or(departure), departure]),
        None => Word::Arrival(arrival?),
    })
}

pub(super) fn plausible(delay: Option<Seconds>) -> Option<Seconds> {
    delay.filter(|delay| delay.0.unsigned_abs() < LONGEST_DELAY.0.unsigned_abs())
}
