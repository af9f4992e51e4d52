//! Finds the trip of a row by its stop and its scheduled time, since ids last for one release.

use super::matcher::Matcher;
use super::row::{Row, present};
use crate::network::{LineId, StopId, TripId, means};
use crate::spelling::stamp::Stamp;
use crate::spelling::{self, stamp};
use crate::time::{Day, Seconds};

/// A trip may have been moved by this much.
const FURTHEST: i32 = 600;

/// A call that a row may be about. The least is the likeliest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    gap: i32,
    /// It does not run on such a day.
    is_off: bool,
    trip: TripId,
    /// Its line, and the stop after this one.
    way: (LineId, Option<StopId>),
}

impl Matcher<'_> {
    /// None unless it is clear which line and direction is meant. With `is_exact`, the trip must
    /// have the row's very time.
    pub(super) fn by_schedule(
        &mut self,
        row: &Row,
        date: Option<Day>,
        is_exact: bool,
    ) -> Option<TripId> {
        let (network, heir) = (self.network, self.heirs.get(row.trip).copied());
        let end = usize::from(row.due[0].is_empty());
        let Some(stamp) = stamp::stamp(row.due[end], self.date_order) else {
            return heir.filter(|_| !is_exact);
        };
        let (day, time) = match stamp {
            Stamp::Exact(instant) => network.zone.clock(instant),
            Stamp::Local(day, time) => (day, time),
            Stamp::TimeOfDay(time) => (date?, time),
        };
        let like = self.calendar.map_or(day, |it| date.unwrap_or(day).weeks_into(it));
        let numbers = [row.ordinal, row.sequence].map(spelling::whole);
        let candidates = |id: TripId, stop: StopId| {
            let trip = &network.trips[id];
            let (calls, line) = (&network.calls[trip.pattern], network.patterns[trip.pattern].line);
            let there = (0..calls.len()).filter(move |&it| calls[it].stop == stop);
            there.filter_map(move |position| {
                let due = network.timings[trip.timing][position];
                let due = trip.start + [due.arrival, due.departure][end];
                let gap = ((time - due).0 + Seconds::DAY.0 / 2).rem_euclid(Seconds::DAY.0)
                    - Seconds::DAY.0 / 2;
                // Without a line, only the call's number keeps out another operator's rows.
                let own = [position as u32 + 1, network.numberings[trip.numbering][position]];
                let is_numbered_so =
                    numbers.iter().flatten().any(|&it| own.map(i64::from).contains(&it));
                let is_meant = !row.line.is_empty() || is_numbered_so || numbers == [None; 2];
                (gap.abs() <= FURTHEST && is_meant).then(|| Candidate {
                    gap: gap.abs(),
                    is_off: !network.services[trip.service].runs_on(like),
                    trip: id,
                    way: (line, calls.get(position + 1).map(|it| it.stop)),
                })
            })
        };
        let named = self.index.stops(network, present(row.stop));
        let stops: Vec<_> = named
            .iter()
            .flat_map(|stop| self.index.platforms[*stop].iter().chain([stop]))
            .copied()
            .collect();
        let is_its = |trip| {
            stops.iter().flat_map(|&it| candidates(trip, it)).any(|it| it.gap == 0 && !it.is_off)
        };
        if heir.is_some_and(is_its) {
            return heir;
        }
        let mut found = Vec::new();
        for &stop in &stops {
            let patterns = self.index.patterns_at[stop].iter().filter(|&&it| {
                let line = network.line_of(it);
                row.line.is_empty() || means(row.line, &line.id) || row.line == line.name
            });
            found.extend(
                patterns.flat_map(|&it| network.trips_of(it)).flat_map(|it| candidates(it, stop)),
            );
        }
        let best = *found.iter().min().filter(|it| !is_exact || it.gap == 0)?;
        let is_rival = |it: &Candidate| {
            it.way != best.way && (best.gap > 0 || (it.gap, it.is_off) == (0, best.is_off))
        };
        if found.iter().any(is_rival) {
            return heir.filter(|&heir| !is_exact && found.iter().any(|it| it.trip == heir));
        }
        self.heirs.insert(row.trip.to_owned(), best.trip);
        Some(best.trip)
    }
}
