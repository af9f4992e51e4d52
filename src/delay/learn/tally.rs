//! Sums recorded runs into cells, from wide to narrow.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::histogram::Histogram;
use super::record::{RecordedCall, RecordedRun};
use crate::network::{Call, CallTime, Delays, LineId, Mode, Network, StopId, TripId};
use crate::time::{Day, Seconds};

/// The narrowest cells are this long.
pub(super) const SLOT: Seconds = Seconds(600);
/// A change of delay along one segment counts as at most this.
const LARGEST_JUMP: f64 = 300.0;

/// How many runs the estimate so far is worth against the records of a mode, a line and a site.
pub(super) const STRENGTHS: [f32; 3] = [20.0, 30.0, 30.0];
/// The same against a site's records within so many slots of the time: the hours around, then the trip.
pub(super) const STRENGTHS_BY_TIME: [(f32, i32); 2] = [(30.0, 6), (20.0, 0)];

/// A line's call at a stop, coming from a stop before. That stop gives the direction.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Site(LineId, Option<StopId>, StopId);

/// How far along its trip a call lies. Steps lengthen, as delays grow ever more slowly.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Stage(u8);

#[derive(Default)]
pub(super) struct Tally {
    pub days: Vec<Day>,
    /// By the kind of day.
    pub runs: FxHashMap<TripId, [u16; 2]>,
    pub modes: FxHashMap<(Mode, Stage), Cell>,
    pub lines: FxHashMap<(LineId, Stage), Cell>,
    pub sites: FxHashMap<Site, Cell>,
    /// By the kind of day, and then by the time of day in slots.
    pub slots: FxHashMap<Site, [BTreeMap<i32, Histogram>; 2]>,
}

#[derive(Default)]
pub(super) struct Cell {
    pub arrivals: Histogram,
    pub departures: Histogram,
    /// How the delay changed since the call before.
    pub jumps: Moments,
}

#[derive(Default)]
pub(super) struct Moments {
    pub weight: f64,
    sum: f64,
    squares: f64,
}

impl Site {
    pub fn of(line: LineId, calls: &[Call], position: usize) -> Self {
        Self(line, position.checked_sub(1).map(|before| calls[before].stop), calls[position].stop)
    }
}

impl Stage {
    pub fn of(times: &[CallTime], position: usize) -> Self {
        let minutes = times[position].arrival.0.max(0) as u32 / 60;
        Self(if position == 0 { 0 } else { 1 + (minutes / 4 + 1).ilog2() as u8 })
    }
}

impl Moments {
    fn count(&mut self, value: f64, weight: f64) {
        self.weight += weight;
        self.sum += weight * value;
        self.squares += weight * value * value;
    }

    /// The sum of squared deviations from the mean.
    pub fn scatter(&self) -> f64 {
        if self.weight > 0.0 {
            (self.squares - self.sum * self.sum / self.weight).max(0.0)
        } else {
            0.0
        }
    }
}

impl Tally {
    /// Runs must come in the order of their days.
    pub fn count(&mut self, network: &Network, run: &RecordedRun) {
        if self.days.last() != Some(&run.day) {
            self.days.push(run.day);
        }
        let runs = &mut self.runs.entry(run.trip).or_default()[Delays::kind_of(run.day)];
        *runs = runs.saturating_add(u16::from(!run.is_cancelled));
        let trip = &network.trips[run.trip];
        let (calls, times) = (&network.calls[trip.pattern], &network.timings[trip.timing]);
        let line = network.patterns[trip.pattern].line;
        let known = || run.calls.iter().enumerate().filter(|(_, call)| call.is_known());
        let mut in_stage = [0u32; 32];
        known().for_each(|(position, _)| in_stage[usize::from(Stage::of(times, position).0)] += 1);
        for (position, _) in known() {
            let (site, stage) = (Site::of(line, calls, position), Stage::of(times, position));
            let seen = Sighting::of(&run.calls, position, times[position]);
            // A delay persists, so the calls of one run in one cell say little more than one does.
            let share = 1.0 / in_stage[usize::from(stage.0)] as f32;
            self.modes.entry((network.lines[line].mode(), stage)).or_default().count(&seen, share);
            self.lines.entry((line, stage)).or_default().count(&seen, share);
            self.sites.entry(site).or_default().count(&seen, 1.0);
            let slots = &mut self.slots.entry(site).or_default()[Delays::kind_of(run.day)];
            if let Some(delay) = seen.arrival {
                let slot = (trip.start + times[position].arrival).0 / SLOT.0;
                slots.entry(slot).or_default().count(delay, 1.0);
            }
        }
    }
}

/// A call's delays, each end standing in for the other where it was not recorded.
struct Sighting {
    arrival: Option<Seconds>,
    departure: Option<Seconds>,
    jump: Option<Seconds>,
}

impl Sighting {
    fn of(calls: &[RecordedCall], position: usize, due: CallTime) -> Self {
        let call = &calls[position];
        // A vehicle that reaches its first stop or a scheduled wait early is held there.
        let is_held = position == 0 || due.departure > due.arrival;
        let departure = call
            .departure
            .or(call.arrival.map(|delay| if is_held { delay.max(Seconds::ZERO) } else { delay }));
        let before = position
            .checked_sub(1)
            .and_then(|before| calls[before].departure.or(calls[before].arrival));
        Self {
            arrival: if position == 0 { departure } else { call.delay() },
            departure,
            jump: call.delay().zip(before).map(|(now, before)| now - before),
        }
    }
}

impl Cell {
    fn count(&mut self, seen: &Sighting, weight: f32) {
        if let Some((arrival, departure)) = seen.arrival.zip(seen.departure) {
            self.arrivals.count(arrival, weight);
            self.departures.count(departure, weight);
        }
        if let Some(jump) = seen.jump {
            self.jumps.count(f64::from(jump.0).clamp(-LARGEST_JUMP, LARGEST_JUMP), weight.into());
        }
    }
}
