//! Reads some recordings against each timetable, and keeps for each day the reading that fits best.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::super::files::Files;
use super::super::{RecordedCall, RecordedRun, read_files};
use crate::api::Error;
use crate::compile::progress::Meter;
use crate::network::{Network, PatternId, TripId};
use crate::snapshot::{FoldedCall, FoldedDay, GRAIN, Way};
use crate::time::{Day, Seconds};

/// A call that is made within this of its time speaks for a timetable.
const PUNCTUAL: i32 = 600;
/// A later timetable must fit so many times as well. A trip that was only put later would otherwise
/// seem never to have been late.
const CLEARLY_BETTER: f64 = 1.25;

#[derive(Default)]
pub(super) struct Batch {
    pub days: Vec<FoldedDay>,
    /// By the timetable that matched the most.
    pub rows: u64,
    pub matched: u64,
    /// Why one of them matched nothing.
    pub fault: Option<String>,
}

pub(super) fn is_same_timetable(one: &Network, other: &Network) -> bool {
    (&one.trip_ids, &one.trips, &one.timings, &one.services, &one.stop_ids)
        == (&other.trip_ids, &other.trips, &other.timings, &other.services, &other.stop_ids)
}

pub(super) fn read(files: impl Fn() -> Result<Files, Error>, networks: &[Network]) -> Batch {
    let (mut batch, mut readings) = (Batch::default(), BTreeMap::<Day, Vec<_>>::new());
    for network in networks {
        let mut days = BTreeMap::<Day, Vec<RecordedRun>>::new();
        let keep = |run: &RecordedRun| days.entry(run.day).or_default().push(run.clone());
        match files().and_then(|it| read_files(it, network, &Meter::default(), keep)) {
            Ok((report, fault)) => {
                (batch.matched, batch.rows) =
                    (batch.matched, batch.rows).max((report.matched, report.rows));
                batch.fault = fault.map(|it| it.message).or(batch.fault);
            }
            Err(error) => {
                (batch.rows, batch.fault) = (batch.rows.max(1), Some(error.message));
                days.clear();
            }
        }
        for (day, runs) in days {
            let delays = runs.iter().flat_map(|run| &run.calls).filter_map(RecordedCall::delay);
            let fit = delays.map(|it| if it.0.abs() <= PUNCTUAL { 1.0 } else { 0.1 }).sum::<f64>();
            readings.entry(day).or_default().push((fit, folded(network, day, &runs)));
        }
    }
    for mut rivals in readings.into_values() {
        rivals.sort_by_key(|it| !it.1.lists_due_runs);
        let best = rivals
            .into_iter()
            .reduce(|best, it| if it.0 > CLEARLY_BETTER * best.0 { it } else { best });
        batch.days.extend(best.map(|it| it.1));
    }
    batch
}

/// With the runs that were due on the recorded lines, since silence may mean a cancellation.
fn folded(network: &Network, day: Day, runs: &[RecordedRun]) -> FoldedDay {
    let mut patterns = FxHashMap::<PatternId, BTreeMap<Seconds, Vec<FoldedCall>>>::default();
    let mut put = |trip: TripId, start, recorded: &[RecordedCall]| {
        let trip = &network.trips[trip];
        let recorded = recorded.iter().copied().chain(std::iter::repeat(RecordedCall::default()));
        let calls = network.timings[trip.timing].iter().zip(recorded);
        let calls = calls.map(|(&due, recorded)| FoldedCall { due, recorded });
        patterns.entry(trip.pattern).or_default().entry(start).or_insert_with(|| calls.collect());
    };
    let (line, mut is_recorded) = (
        |it: TripId| network.patterns[network.trips[it].pattern].line,
        rustc_hash::FxHashSet::default(),
    );
    for run in runs {
        put(run.trip, run.start, &run.calls);
        is_recorded.insert(line(run.trip));
    }
    for (id, trip) in network.trips.entries().filter(|it| is_recorded.contains(&line(it.0))) {
        if network.services[trip.service].runs_on(day) && network.headways[trip.pattern].is_empty()
        {
            put(id, trip.start, &[]);
        }
    }
    let lists_due_runs = network.days().is_some_and(|(first, last)| (first..=last).contains(&day));
    let mut patterns = Vec::from_iter(patterns);
    patterns.sort_unstable_by_key(|it| it.0);
    let mut folded = FoldedDay { day, lists_due_runs, ways: BTreeMap::new() };
    // Patterns that differ only in who may board are one way.
    for (pattern, runs) in patterns {
        let own = folded.ways.entry(way(network, pattern)).or_default();
        runs.into_iter().for_each(|(start, calls)| add(own, start, calls));
    }
    folded
}

fn way(network: &Network, pattern: PatternId) -> Way {
    let stops = network.calls[pattern].iter().map(|call| {
        let point = network.stops[call.stop].point;
        (
            network.stop_ids[call.stop].to_owned(),
            [point.lat, point.lon].map(|it| it / GRAIN * GRAIN),
        )
    });
    let line = network.line_of(pattern);
    Way { line_id: line.id.clone(), line_name: line.name.clone(), stops: stops.collect() }
}

pub(super) fn has_times(day: &FoldedDay) -> bool {
    day.ways
        .values()
        .flat_map(|runs| runs.values().flatten())
        .any(|it| it.recorded.delay().is_some())
}

/// Whether a later reading of a day has all the runs of an earlier, and so is by the same timetable.
pub(super) fn is_part_of(old: &FoldedDay, new: &FoldedDay) -> bool {
    let is_recorded = |calls: &Vec<FoldedCall>| calls.iter().any(|it| it.recorded.is_known());
    let has = |way, start| new.ways.get(way).and_then(|it| it.get(start)).is_some_and(is_recorded);
    old.day == new.day
        && old.ways.iter().all(|(way, runs)| {
            runs.iter().all(|(start, calls)| !is_recorded(calls) || has(way, start))
        })
}

/// A day spans several nights' recordings. Its due runs are those of the first, in case the
/// timetable has changed since.
pub(super) fn merged(mut old: FoldedDay, new: FoldedDay) -> FoldedDay {
    let listed: rustc_hash::FxHashSet<_> = old.ways.keys().map(|it| it.line_name.clone()).collect();
    for (way, runs) in new.ways {
        let is_listed = listed.contains(&way.line_name);
        let mut news = runs
            .into_iter()
            .filter(|it| !is_listed || it.1.iter().any(|it| it.recorded.is_known()))
            .peekable();
        if news.peek().is_some() {
            let own = old.ways.entry(way).or_default();
            news.for_each(|(start, calls)| add(own, start, calls));
        }
    }
    old.lists_due_runs &= new.lists_due_runs;
    old
}

/// Later word of a call replaces earlier, but nothing takes back that it was made.
fn add(runs: &mut BTreeMap<Seconds, Vec<FoldedCall>>, start: Seconds, mut calls: Vec<FoldedCall>) {
    let known = runs.remove(&start).unwrap_or_default();
    let is_reinstated = known.iter().all(|it| it.recorded.is_skipped)
        && calls.iter().any(|it| it.recorded.delay().is_some());
    for (new, old) in calls.iter_mut().zip(known).filter(|_| !is_reinstated) {
        let moved =
            |delay: Option<Seconds>, from: Seconds, to: Seconds| delay.map(|it| it + from - to);
        let arrival =
            new.recorded.arrival.or(moved(old.recorded.arrival, old.due.arrival, new.due.arrival));
        let departure = new.recorded.departure.or(moved(
            old.recorded.departure,
            old.due.departure,
            new.due.departure,
        ));
        let is_skipped =
            (new.recorded.is_skipped || old.recorded.is_skipped) && arrival.or(departure).is_none();
        new.recorded = RecordedCall { arrival, departure, is_skipped };
    }
    runs.insert(start, calls);
}
