//! Finds the run that a trip descriptor means.

use super::Reader;
use super::index::means;
use super::message::{between, instant};
use super::wire::{StopTimeUpdate, TripDescriptor};
use crate::network::TripId;
use crate::spelling;
use crate::time::{Day, Instant, Seconds};
use crate::timetable::RunKey;

/// Without a date, a run that lies further off than this is not meant.
const FURTHEST: Seconds = Seconds(18 * Seconds::HOUR.0);

impl Reader<'_> {
    /// `None` if no run fits, or several fit equally well.
    pub(super) fn run(&self, named: &TripDescriptor, calls: &[StopTimeUpdate]) -> Option<RunKey> {
        let (date, start) = (date(&named.start_date)?, time(&named.start_time)?);
        let mut trips = self.trips(named, start);
        if trips.len() > 1 {
            let misfits = |trip: TripId| self.misfits(trip, named, calls);
            let fewest = trips.iter().map(|&trip| misfits(trip)).min();
            trips.retain(|&trip| Some(misfits(trip)) == fewest);
        }
        let times = calls.iter().flat_map(|call| [call.arrival.time, call.departure.time]);
        let near = times.filter_map(instant).next().unwrap_or(self.timestamp);
        let mut runs = Vec::new();
        for trip in trips {
            runs.extend(self.runs_of(trip, date, start, near).map(|it| (self.gap(it, near), it)));
        }
        runs.sort();
        match runs[..] {
            [(gap, one), (next_gap, other), ..] if gap == next_gap && one.trip != other.trip => {
                None
            }
            [(gap, run), ..] if date.is_some() || gap <= FURTHEST => Some(run),
            _ => None,
        }
    }

    fn trips(&self, named: &TripDescriptor, start: Option<Seconds>) -> Vec<TripId> {
        let Self { network, index, .. } = *self;
        if !named.trip_id.is_empty() {
            return index.trips(network, &named.trip_id);
        }
        let Some(start) = start else { return Vec::new() };
        let lines = index.lines(network, &named.route_id);
        let patterns = lines.iter().flat_map(|&line| &index.patterns_of[line]);
        let trips = patterns.flat_map(|&pattern| network.trips_of(pattern));
        trips
            .filter(|&id| {
                let trip = &network.trips[id];
                let directions = trip.direction.zip(named.direction_id);
                directions.is_none_or(|(own, named)| u32::from(own) == named)
                    && ([start, start + Seconds::DAY].contains(&trip.start)
                        || !network.headways[trip.pattern].is_empty())
            })
            .collect()
    }

    /// How much of an update speaks against a trip, where several have its id or its start.
    fn misfits(&self, trip: TripId, named: &TripDescriptor, calls: &[StopTimeUpdate]) -> usize {
        let (network, pattern) = (self.network, self.network.trips[trip].pattern);
        let is_strange = |id: &str| {
            !network.calls[pattern].iter().any(|call| means(id, &network.stop_ids[call.stop]))
        };
        let is_other_line =
            !named.route_id.is_empty() && !means(&named.route_id, &network.line_of(pattern).id);
        let stops = calls.iter().map(|call| &call.stop_id).filter(|id| !id.is_empty());
        usize::from(is_other_line) + stops.take(8).filter(|id| is_strange(id)).count()
    }

    fn runs_of(
        &self,
        id: TripId,
        date: Option<Day>,
        start: Option<Seconds>,
        near: Instant,
    ) -> impl Iterator<Item = RunKey> {
        let (network, trip) = (self.network, &self.network.trips[id]);
        let headways = &network.headways[trip.pattern];
        let own_start = if headways.is_empty() {
            Some(trip.start)
        } else {
            start.filter(|&start| {
                headways.iter().any(|headway| {
                    let is_on_beat = (start - headway.start).0 % headway.every.0 == 0;
                    (headway.start..headway.end).contains(&start)
                        && (is_on_beat || !headway.is_exact)
                })
            })
        };
        let days = match date {
            // 25:10 of one day is also written as 01:10 of the next.
            Some(date) if start == Some(trip.start - Seconds::DAY) => [date.plus(-1); 2],
            Some(date) => [date; 2],
            None => {
                let end = own_start.unwrap_or_default() + network.duration(trip);
                let today = network.zone.clock(near).0;
                [today.plus(-1 - end.0 / Seconds::DAY.0), today.plus(1)]
            }
        };
        let days = days[0].through(days[1]);
        days.filter(|&day| network.services[trip.service].runs_on(day))
            .filter_map(move |day| Some(RunKey { trip: id, day, start: own_start? }))
    }

    /// How far a moment lies outside the published times of a run.
    fn gap(&self, run: RunKey, moment: Instant) -> Seconds {
        let network = self.network;
        let elapsed = between(network.zone.service_start(run.day) + run.start, moment);
        let overdue = elapsed - network.duration(&network.trips[run.trip]);
        overdue.max(Seconds::ZERO - elapsed).max(Seconds::ZERO)
    }
}

/// `Some(None)` for a field that is absent, and `None` for one that cannot be read.
pub(super) fn date(text: &str) -> Option<Option<Day>> {
    let day = || spelling::date(text.trim(), None).ok();
    let is_known = |day: &Day| (Day::FIRST..=Day::LAST).contains(day);
    if text.is_empty() { Some(None) } else { day().filter(is_known).map(Some) }
}

/// As [`date`].
pub(super) fn time(text: &str) -> Option<Option<Seconds>> {
    if text.is_empty() { Some(None) } else { spelling::time(text.trim()).map(Some) }
}

impl TripDescriptor {
    /// A vehicle out of service names no trip, or only its line.
    pub(super) fn is_named(&self) -> bool {
        !self.trip_id.is_empty() || !self.start_time.is_empty()
    }
}
