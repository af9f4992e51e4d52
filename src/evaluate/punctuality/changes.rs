//! Finds the changes that the timetable offers and that fail, a day at a time.

use rustc_hash::FxHashMap;

use super::hour_of;
use crate::api::Request;
use crate::compile::history::RecordedRun;
use crate::geo::Metres;
use crate::network::{LineId, Network, PatternId, StopId};
use crate::route::{ChangeIndex, Changes, LongWalks};
use crate::time::{Day, Seconds};
use crate::walk::{Footways, Gait};

const LONGEST_WALK: Seconds = Seconds(300);
/// A longer wait is no connection.
const LONGEST_WAIT: Seconds = Seconds(900);
/// Where the next vehicle follows sooner, nobody plans on one of them.
const LEAST_GAP: Seconds = Seconds(600);
/// A miss counts as at most this, and so does one with no later vehicle that day.
pub(super) const MOST_LOST: Seconds = Seconds(2 * 3600);
/// A change is listed once it has been tried so often, or on every day of a shorter history.
const ENOUGH_TRIES: usize = 5;

pub(super) struct FragileChange {
    pub key: Key,
    pub sums: Sums,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Key {
    /// The line that the rider leaves, with its stop before this one and this one.
    pub from: (LineId, [StopId; 2]),
    pub onto: Way,
    /// Of the arrival.
    pub hour: i32,
}

/// A line, a stop, and the stop after it.
type Way = (LineId, [StopId; 2]);

#[derive(Default)]
pub(super) struct Sums {
    pub tries: u32,
    pub misses: u32,
    /// In seconds: what the timetable leaves to spare, and what the misses lost.
    pub spare: i64,
    pub lost: i64,
}

#[derive(Clone, Copy)]
struct Departure {
    due: Seconds,
    /// None if it was not made.
    real: Option<Seconds>,
    pattern: PatternId,
}

pub(super) struct ChangeTally<'a> {
    network: &'a Network,
    footways: Footways,
    index: ChangeIndex,
    today: Option<Day>,
    /// Each with its pattern and position, its published time and its real one.
    arrivals: Vec<(PatternId, usize, [Seconds; 2])>,
    departures: FxHashMap<StopId, FxHashMap<Way, Vec<Departure>>>,
    sums: FxHashMap<Key, Sums>,
}

impl<'a> ChangeTally<'a> {
    pub fn new(network: &'a Network) -> Self {
        let (footways, index) = (Footways::new(network), ChangeIndex::new(network));
        let (today, arrivals, departures, sums) = Default::default();
        Self { network, footways, index, today, arrivals, departures, sums }
    }

    /// Runs must come in the order of their days.
    pub fn take(&mut self, run: &RecordedRun) {
        if self.today.replace(run.day) != Some(run.day) {
            self.close_day();
        }
        let (network, trip) = (self.network, &self.network.trips[run.trip]);
        let (calls, times) = (&network.calls[trip.pattern], &network.timings[trip.timing]);
        if network.headways[trip.pattern].iter().any(|it| !it.is_exact) {
            return;
        }
        for (position, recorded) in run.calls.iter().enumerate().filter(|it| it.1.is_known()) {
            let (call, due) = (calls[position], times[position]);
            if let Some(delay) =
                recorded.delay().filter(|_| position > 0 && call.alighting.is_allowed())
            {
                let due = run.start + due.arrival;
                self.arrivals.push((trip.pattern, position, [due, due + delay]));
            }
            if let Some(next) = calls.get(position + 1).filter(|_| call.boarding.is_allowed()) {
                let came = recorded.arrival.map(|it| due.delay_on_leaving(it).max(Seconds::ZERO));
                let due = run.start + due.departure;
                let real = recorded.departure.or(came).map(|delay| due + delay);
                let way = (network.patterns[trip.pattern].line, [call.stop, next.stop]);
                let ways = self.departures.entry(call.stop).or_default();
                ways.entry(way).or_default().push(Departure { due, real, pattern: trip.pattern });
            }
        }
    }

    /// By the time that they lose on an average try.
    pub fn finish(mut self, days: usize) -> Vec<FragileChange> {
        self.close_day();
        let is_fragile = |it: &Sums| it.misses > 0 && it.tries as usize >= ENOUGH_TRIES.min(days);
        let fragile = self.sums.into_iter().filter(|it| is_fragile(&it.1));
        let mut all: Vec<_> = fragile.map(|(key, sums)| FragileChange { key, sums }).collect();
        all.sort_by_key(|it| (-it.sums.lost / i64::from(it.sums.tries), it.key));
        all
    }

    fn close_day(&mut self) {
        let (network, usual) = (self.network, Request::new("", ""));
        let changes = Changes {
            network,
            footways: &self.footways,
            index: &self.index,
            gait: Gait::new(usual.walk_speed, false),
            min_change: Seconds(usual.min_change as i32),
            max_walk: Metres::MAX,
            long_walks: LongWalks::NONE,
        };
        let mut departures = std::mem::take(&mut self.departures);
        departures
            .values_mut()
            .flat_map(|it| it.values_mut())
            .for_each(|it| it.sort_by_key(|it| it.due));
        self.arrivals.sort_unstable();
        for arrivals in self.arrivals.chunk_by(|one, next| (one.0, one.1) == (next.0, next.1)) {
            let (pattern, position, _) = arrivals[0];
            let calls = &network.calls[pattern];
            let from =
                (network.patterns[pattern].line, [calls[position - 1].stop, calls[position].stop]);
            let mut joined = Vec::new();
            for stop in changes.stops_near(calls[position].stop, LONGEST_WALK) {
                let mut ways = Vec::from_iter(departures.get(&stop).into_iter().flatten());
                ways.sort_unstable_by_key(|it| it.0);
                for (&onto, runs) in ways {
                    // A line's nearest stop stands for its others.
                    if !leads_elsewhere(network, (pattern, position), onto)
                        || joined.contains(&runs[0].pattern)
                    {
                        continue;
                    }
                    joined.extend(runs.iter().map(|it| it.pattern));
                    joined.dedup();
                    for &(_, _, times) in arrivals {
                        let change = |next: &Departure| {
                            changes.between_patterns((from.1[1], pattern), (stop, next.pattern))
                        };
                        let Some((spare, lost)) =
                            try_change(times, runs, |it| Some(change(it)?.takes))
                        else {
                            continue;
                        };
                        let sums = self
                            .sums
                            .entry(Key { from, onto, hour: hour_of(times[0]) })
                            .or_default();
                        (sums.tries, sums.misses) =
                            (sums.tries + 1, sums.misses + u32::from(lost.is_some()));
                        sums.spare += i64::from(spare.0);
                        sums.lost += i64::from(lost.unwrap_or_default().0);
                    }
                }
            }
        }
        self.arrivals.clear();
    }
}

/// Nobody changes to go back, or on to where their own vehicle goes next.
fn leads_elsewhere(
    network: &Network,
    (pattern, position): (PatternId, usize),
    (line, [_, next]): Way,
) -> bool {
    let calls = &network.calls[pattern];
    let is_next = |stop: StopId| {
        network.station_of(stop) == network.station_of(next)
            || network.stop_names[stop] == network.stop_names[next]
    };
    let is_on_the_way = calls.iter().any(|it| is_next(it.stop));
    let ends_here = position == calls.len() - 1;
    !is_on_the_way && (ends_here || !network.lines[line].is_known_as(network.line_of(pattern)))
}

/// What the timetable leaves to spare, and what is lost if the change is missed. None if there is
/// no connection.
fn try_change(
    [due, came]: [Seconds; 2],
    runs: &[Departure],
    takes: impl Fn(&Departure) -> Option<Seconds>,
) -> Option<(Seconds, Option<Seconds>)> {
    let later = runs.iter().enumerate().skip(runs.partition_point(|it| it.due < due));
    let mut soon = later.take_while(|it| it.1.due <= due + LONGEST_WAIT);
    let (index, planned, takes) = soon.find_map(|(index, it)| {
        Some((index, it, takes(it).filter(|&takes| due + takes <= it.due)?))
    })?;
    if runs.get(index + 1).is_some_and(|next| next.due - planned.due < LEAST_GAP) {
        return None;
    }
    let (ready, spare) = (came + takes, planned.due - due - takes);
    if planned.real.is_some_and(|it| it >= ready) {
        return Some((spare, None));
    }
    let next = runs.iter().filter_map(|it| it.real).filter(|&it| it >= ready).min();
    Some((
        spare,
        Some(next.map_or(MOST_LOST, |it| (it - planned.due).clamp(Seconds::ZERO, MOST_LOST))),
    ))
}
