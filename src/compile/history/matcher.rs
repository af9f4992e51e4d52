//! Finds the trip that a row is about.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::performed::Performed;
use super::report::Fault;
use super::row::{Row, present};
use super::visit::Visit;
use crate::live::Index;
use crate::network::{Network, Trip, TripId};
use crate::spelling::{DateOrder, stamp};
use crate::time::Day;

/// Delays that differ by less do not tell two trips with one id apart.
const ALIKE: i32 = 1800;

/// Why a row is of no use, and the cell at fault.
pub(super) type Miss<'a> = (Fault, &'a str);

pub(super) struct Matcher<'n> {
    pub network: &'n Network,
    pub index: &'n Index,
    pub calendar: Option<(Day, Day)>,
    pub date_order: Option<DateOrder>,
    pub performed: Performed,
    pub has_seen_numbers: bool,
    /// The trip that each id of another timetable was last found to mean.
    pub heirs: FxHashMap<String, TripId>,
    /// How many rows each of the merged feeds has had.
    votes: Vec<u64>,
}

impl<'n> Matcher<'n> {
    pub fn new(network: &'n Network, index: &'n Index, date_order: Option<DateOrder>) -> Self {
        let (performed, votes) = (Performed::default(), vec![0; network.feeds.merged.len().max(1)]);
        Self {
            network,
            index,
            calendar: network.days(),
            date_order,
            performed,
            has_seen_numbers: false,
            heirs: FxHashMap::default(),
            votes,
        }
    }

    /// Takes a row of `trips_performed`.
    pub fn note_run(&mut self, row: &Row) {
        let Ok(Some(day)) = self.date(row) else { return };
        let is_renamed = !row.scheduled_trip.is_empty() && row.scheduled_trip != row.trip;
        if is_renamed || !row.is_in_service() || row.is_added() {
            let found = self
                .listed(row)
                .map(|trips| (trips[0], trips.len() > 1))
                .map_err(|(fault, _)| fault);
            self.performed.insert(
                day,
                row.trip,
                found.and_then(
                    |it| if row.is_added() { Err(Fault::NotInTimetable) } else { Ok(it) },
                ),
            );
        }
    }

    /// The same row again, if it cancels a run.
    pub fn cancellation(&mut self, row: &Row) -> Option<Visit> {
        row.is_cancelled().then(|| self.visit(row).ok())?
    }

    /// By its id, unless its scheduled time names another trip.
    pub fn visit<'a>(&mut self, row: &Row<'a>) -> Result<Visit, Miss<'a>> {
        self.has_seen_numbers |= !row.sequence.is_empty();
        let date = self.date(row)?;
        let trips = match date.and_then(|day| self.performed.get(day, row.trip)) {
            Some(found) => found.map(|it| self.namesakes(it)).map_err(|fault| (fault, row.trip)),
            None => self.listed(row),
        };
        let by_id = trips.and_then(|trips| self.likeliest(row, date, trips));
        let heir = match &by_id {
            Ok(visit) if self.keeps_time(row, date, visit) => None,
            Err((Fault::UnknownTrip, _)) => self.by_schedule(row, date, false),
            Ok(_) | Err((Fault::UnknownCall | Fault::NotThatDay | Fault::FarOff, _)) => {
                self.by_schedule(row, date, true)
            }
            Err(_) => None,
        };
        let by_schedule = heir.and_then(|trip| self.likeliest(row, date, vec![trip]).ok());
        let visit = by_schedule.map_or(by_id, Ok)?;
        self.votes[self.network.feed_of(visit.trip)] += 1;
        Ok(visit)
    }

    /// Several trips may go by one id: those of merged feeds, and of two releases.
    fn likeliest<'a>(
        &self,
        row: &Row<'a>,
        date: Option<Day>,
        trips: Vec<TripId>,
    ) -> Result<Visit, Miss<'a>> {
        let network = self.network;
        let visits = trips.into_iter().map(|trip| {
            let visit = if row.is_skipped() {
                self.skip(row, trip, date)
            } else {
                self.call(row, trip, date)
            }?;
            // History is usually older than the feed, so only days that the feed covers can be checked.
            let is_covered =
                self.calendar.is_some_and(|(first, last)| (first..=last).contains(&visit.day));
            let is_off = is_covered && !self.runs_on(&network.trips[trip], visit.day);
            if is_off { Err((Fault::NotThatDay, row.trip)) } else { Ok(visit) }
        });
        let doubt = |visit: &Visit| {
            let delay = visit.arrival.or(visit.departure).map_or(0, |it| it.0.abs());
            (delay / ALIKE, Reverse(self.votes[network.feed_of(visit.trip)]), delay)
        };
        let best = visits.min_by_key(|it| it.as_ref().map(doubt).map_err(|miss| miss.0));
        best.ok_or((Fault::UnknownTrip, row.trip))?
    }

    fn date<'a>(&self, row: &Row<'a>) -> Result<Option<Day>, Miss<'a>> {
        match stamp::day(row.date, self.date_order) {
            None if !present(row.date).is_empty() => Err((Fault::BadDate, row.date)),
            day => Ok(day),
        }
    }

    /// One trip at least.
    fn listed<'a>(&self, row: &Row<'a>) -> Result<Vec<TripId>, Miss<'a>> {
        if !row.is_in_service() {
            return Err((Fault::NotInService, row.trip));
        }
        let id = if row.scheduled_trip.is_empty() { row.trip } else { row.scheduled_trip };
        Some(self.index.trips(self.network, id))
            .filter(|it| !it.is_empty())
            .ok_or((Fault::UnknownTrip, id))
    }

    fn namesakes(&self, (trip, has_any): (TripId, bool)) -> Vec<TripId> {
        let id = &self.network.trip_ids[trip];
        let spellings =
            [Some(id), id.split_once(':').map(|it| it.1)].into_iter().flatten().filter(|_| has_any);
        spellings.flat_map(|id| self.index.trips(self.network, id)).chain([trip]).collect()
    }

    pub fn runs_on(&self, trip: &Trip, day: Day) -> bool {
        self.network.services[trip.service].runs_on(day)
    }
}
