//! Reads day files, and finds the trips of today's timetable that stand for their runs.

use std::io::Read;

use rustc_hash::FxHashMap;

use super::visit::{Kind, Vehicle, Visit};
use crate::compile::archive::Archive;
use crate::network::{LineId, Network, PatternId, StopId, TripId, means};
use crate::snapshot::{DayFault, FoldedCall, FoldedDay, LARGEST_DAY, Way};
use crate::spelling;
use crate::time::{Day, Seconds};
use crate::{geo::Point, live::Index};

pub(super) const ENDING: &str = ".surehop-day";
/// In metres. A stop with another id is the same if it is this near, and one with the same id unless
/// it is this far.
const SAME_STOP: [f64; 2] = [60.0, 1000.0];
/// A way may gain so many stops in a row.
const MOST_NEW_STOPS: usize = 10;
/// A run says little about a trip that is further from it in time.
const FURTHEST: Seconds = Seconds::HOUR;
/// What counts as much as a second between a run and a trip: a call that the trip lacks, and its
/// not running on such a day.
const LACKING_CALL: i32 = 120;
const OTHER_DAY: i32 = 300;

/// Goes by a file's name, such as `2026-03-04.surehop-day`.
pub(super) fn day_of(path: &str) -> Option<Day> {
    spelling::date(path.rsplit('/').next()?.strip_suffix(ENDING)?, None).ok()
}

pub(super) fn open(archive: &mut Archive, file: usize) -> Result<FoldedDay, DayFault> {
    let (named, mut bytes) = (day_of(&archive.files[file].path), Vec::new());
    let read =
        archive.reader(file).and_then(|it| it.take(LARGEST_DAY as u64).read_to_end(&mut bytes));
    read.map_err(|_| DayFault::Damaged)?;
    FoldedDay::read(&bytes)
        .and_then(|it| (Some(it.day) == named).then_some(it).ok_or(DayFault::Damaged))
}

/// Lays the runs of day files onto a network.
pub(super) struct Heirs<'a> {
    network: &'a Network,
    index: &'a Index,
    calendar: Option<(Day, Day)>,
    lines: FxHashMap<&'a str, Vec<LineId>>,
}

/// A pattern that goes along a way: the positions that they share, in the way and in the pattern.
struct Overlap {
    pattern: PatternId,
    shared: Vec<(usize, usize)>,
}

impl<'a> Heirs<'a> {
    pub fn new(network: &'a Network, index: &'a Index) -> Self {
        let mut lines = FxHashMap::<_, Vec<_>>::default();
        network
            .lines
            .entries()
            .for_each(|(id, line)| lines.entry(&*line.name).or_default().push(id));
        Self { network, index, calendar: network.days(), lines }
    }

    /// Gives the number of recorded calls that no trip stands for.
    pub fn visits(&self, folded: &FoldedDay, visits: &mut Vec<Visit>) -> u64 {
        let (network, mut lost) = (self.network, 0);
        let like = self.calendar.map_or(folded.day, |it| folded.day.weeks_into(it));
        for (way, runs) in &folded.ways {
            let overlaps = self.overlaps(way);
            let trips: Vec<_> = overlaps.iter().map(|it| self.by_time(it)).collect();
            for (&start, calls) in runs {
                let heirs = overlaps.iter().zip(&trips).flat_map(|(overlap, trips)| {
                    let due = start + calls[overlap.shared[0].0].due.departure;
                    let lacking = (calls.len() - overlap.shared.len())
                        + (network.calls[overlap.pattern].len() - overlap.shared.len());
                    let repeats = !network.headways[overlap.pattern].is_empty();
                    let near = |time| trips.partition_point(|it| it.0 < time);
                    let near = if repeats {
                        0..trips.len()
                    } else {
                        near(due - FURTHEST)..near(due + FURTHEST)
                    };
                    trips[near].iter().map(move |&(time, trip)| {
                        let gap = if repeats { FURTHEST.0 / 2 } else { (time - due).0.abs() };
                        let is_off = !network.services[network.trips[trip].service].runs_on(like);
                        (
                            gap + LACKING_CALL * lacking as i32 + OTHER_DAY * i32::from(is_off),
                            trip,
                            overlap,
                        )
                    })
                });
                let known = calls.iter().filter(|it| it.recorded.is_known()).count();
                let placed = heirs.min_by_key(|it| (it.0, it.1)).map_or(0, |(_, trip, overlap)| {
                    self.lay(folded, (start, calls), (trip, overlap), visits)
                });
                lost += (known - placed) as u64;
            }
        }
        lost
    }

    /// Gives the number of recorded calls that the trip has.
    fn lay(
        &self,
        folded: &FoldedDay,
        (start, calls): (Seconds, &[FoldedCall]),
        (id, overlap): (TripId, &Overlap),
        visits: &mut Vec<Visit>,
    ) -> usize {
        let trip = &self.network.trips[id];
        let is_itself = trip.start == start && self.network.headways[trip.pattern].is_empty();
        let vehicle = if is_itself { Vehicle::Sole } else { Vehicle::Former(start) };
        let visit = |kind, position| Visit {
            vehicle,
            ..Visit::without_times(folded.day, id, kind, position)
        };
        visits.extend(folded.lists_due_runs.then(|| visit(Kind::DueRun, 0)));
        if calls.iter().all(|it| it.recorded.is_skipped) {
            visits.push(visit(Kind::CancelledRun, 0));
        }
        let known = overlap.shared.iter().map(|&(own, its)| (calls[own].recorded, its));
        let known = known.filter(|it| it.0.is_known());
        visits.extend(known.clone().map(|(call, position)| visit(Kind::Call, position).with(call)));
        known.count()
    }

    /// A pattern's trips, by their departures from the first shared call.
    fn by_time(&self, overlap: &Overlap) -> Vec<(Seconds, TripId)> {
        let network = self.network;
        let departure = |id: TripId| {
            let trip = &network.trips[id];
            (trip.start + network.timings[trip.timing][overlap.shared[0].1].departure, id)
        };
        let mut trips: Vec<_> = network.trips_of(overlap.pattern).map(departure).collect();
        trips.sort_unstable();
        trips
    }

    /// A line's name outlasts its id, which may go to another line. The stops tell namesakes apart.
    fn overlaps(&self, way: &Way) -> Vec<Overlap> {
        let named = self.lines.get(&*way.line_name).cloned();
        let lines = named.unwrap_or_else(|| self.index.lines(self.network, &way.line_id));
        let patterns = lines.iter().flat_map(|&line| &self.index.patterns_of[line]);
        let overlaps =
            patterns.map(|&pattern| Overlap { pattern, shared: self.shared(way, pattern) });
        let is_enough = |it: &Overlap| {
            let shorter = way.stops.len().min(self.network.calls[it.pattern].len());
            it.shared.len() >= shorter.div_ceil(2).max(2)
        };
        overlaps.filter(is_enough).collect()
    }

    fn shared(&self, way: &Way, pattern: PatternId) -> Vec<(usize, usize)> {
        let (calls, mut shared) = (&self.network.calls[pattern], Vec::<(usize, usize)>::new());
        for (own, stop) in way.stops.iter().enumerate() {
            let ahead = shared.last().map_or(0..calls.len(), |&(_, last)| {
                last + 1..calls.len().min(last + 2 + MOST_NEW_STOPS)
            });
            // The stop across the street is as near, so one with the same id goes first.
            let find = |by_id| ahead.clone().find(|&it| self.is_same(stop, calls[it].stop, by_id));
            shared.extend(find(true).or_else(|| find(false)).map(|its| (own, its)));
        }
        shared
    }

    fn is_same(&self, (id, [lat, lon]): &(String, [i32; 2]), stop: StopId, by_id: bool) -> bool {
        let (own, there) = (&self.network.stop_ids[stop], self.network.stops[stop].point);
        // The latitude alone mostly settles it, and needs no trigonometry.
        let is_within = |metres: f64| {
            f64::from(lat.abs_diff(there.lat)) <= 10.0 * metres
                && there.distance(Point { lat: *lat, lon: *lon }) <= metres
        };
        (!by_id || means(id, own) || means(own, id)) && is_within(SAME_STOP[usize::from(by_id)])
    }
}
