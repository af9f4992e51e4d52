//! Finds the runs that never ran or were cut short, in a history that does not report them.
//!
//! Silence may as well be the recorder's, so it counts only where nearly all else was recorded.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::record::{RecordedRun, Turnout};
use crate::network::{LineId, Network, PatternId, TripId};
use crate::table::Table;
use crate::time::{Day, Seconds};

/// A day on which more of the runs are absent tells of its recorder, and not of its service.
const MOST_ABSENT: f64 = 0.05;
/// An end of a pattern that more than one run in so many lacks is a blind spot of the recorder.
const BLIND_SPOT: usize = 4;

/// How much of one service day was recorded.
pub(super) struct DayRecord {
    pub day: Day,
    /// Of each run, the positions from its first recorded call to its last.
    stretches: FxHashMap<TripId, Range<usize>>,
    /// The runs of the day's own timetable, where that is known.
    due: FxHashSet<TripId>,
    /// The published times of the first and the last call that was recorded.
    from: Seconds,
    until: Seconds,
}

impl DayRecord {
    pub fn new(day: Day) -> Self {
        let (stretches, due) = Default::default();
        Self { day, stretches, due, from: Seconds::FOREVER, until: Seconds::ZERO }
    }

    pub fn note(&mut self, network: &Network, run: &RecordedRun) {
        self.due.extend(run.is_due.then_some(run.trip));
        let mut timed = (0..run.calls.len()).filter(|&at| run.calls[at].delay().is_some());
        let Some(first) = timed.next() else { return };
        let last = timed.next_back().unwrap_or(first);
        let trip = &network.trips[run.trip];
        if !network.headways[trip.pattern].is_empty() {
            return;
        }
        let times = &network.timings[trip.timing];
        self.from = self.from.min(trip.start + times[first].departure);
        self.until = self.until.max(trip.start + times[last].arrival);
        self.stretches.insert(run.trip, first..last + 1);
    }

    /// For each run that the day can vouch for, or against. None at all if it has too many gaps.
    pub fn turnouts(&self, network: &Network) -> Vec<Turnout> {
        let due = self.due_runs(network);
        let absent = due.iter().filter(|trip| !self.stretches.contains_key(trip)).count();
        if absent as f64 > MOST_ABSENT * due.len() as f64 {
            return Vec::new();
        }
        let pattern = |trip: &TripId| network.trips[*trip].pattern;
        let of_pattern = |trips: &[TripId]| {
            let usual = self.usual_stretch(network, pattern(&trips[0]));
            let turnout = |&trip: &TripId| {
                let own = self.stretches.get(&trip).cloned().unwrap_or_default();
                // Lines end where many riders do, so the two ends count twice.
                let calls = usual.clone().chain([usual.start, usual.end.saturating_sub(1)]);
                let served = calls.filter(|position| own.contains(position)).count();
                Turnout { trip, served, calls: usual.len() + 2 }
            };
            trips.iter().map(turnout).collect::<Vec<_>>()
        };
        due.chunk_by(|a, b| pattern(a) == pattern(b)).flat_map(of_pattern).collect()
    }

    /// The timetable's runs within the recorded hours, on lines of which most were recorded.
    fn due_runs(&self, network: &Network) -> Vec<TripId> {
        let is_due = |id: &TripId| {
            let trip = &network.trips[*id];
            let lasts = network.timings[trip.timing].last().map_or(Seconds::ZERO, |it| it.arrival);
            let by_calendar = || network.services[trip.service].runs_on(self.day);
            (self.due.contains(id) || self.due.is_empty() && by_calendar())
                && network.headways[trip.pattern].is_empty()
                && self.from <= trip.start
                && trip.start + lasts <= self.until
        };
        let line = |trip: TripId| network.patterns[network.trips[trip].pattern].line;
        let mut due: Vec<_> = network.trips.ids().filter(is_due).collect();
        let mut majority: Table<LineId, i32> = Table::filled(0, network.lines.len());
        for trip in &due {
            majority[line(*trip)] += if self.stretches.contains_key(trip) { 1 } else { -1 };
        }
        due.retain(|&trip| majority[line(trip)] > 0);
        due
    }

    /// The positions between a pattern's blind spots.
    fn usual_stretch(&self, network: &Network, pattern: PatternId) -> Range<usize> {
        let stretches = network.trips_of(pattern).filter_map(|trip| self.stretches.get(&trip));
        let (mut starts, mut ends): (Vec<_>, Vec<_>) =
            stretches.map(|it| (it.start, it.end)).unzip();
        starts.sort_unstable_by(|a, b| b.cmp(a));
        ends.sort_unstable();
        let odd = ends.len() / BLIND_SPOT;
        starts.get(odd).map_or(0..network.calls[pattern].len(), |&start| start..ends[odd])
    }
}
