//! How often a ride fails because its run is cancelled, or does not serve one of its two calls.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::record::{RecordedRun, Turnout};
use super::silence::DayRecord;
use super::tally::{SLOT, STRENGTHS, STRENGTHS_BY_TIME};
use crate::delay::prior::Prior;
use crate::network::{Delays, LineId, Mode, Network, StopId, TripId};
use crate::time::Day;

/// Failures are rare, so it takes this many times the records to tell one trip from the next.
const RARITY: f32 = 5.0;

/// A history that reports failures is believed. In any other they show only as silence.
#[derive(Default)]
pub(super) struct FailureTally {
    reported: Failures,
    is_any_reported: bool,
    inferred: Failures,
    today: Option<DayRecord>,
}

/// In cells from wide to narrow.
#[derive(Default)]
pub(super) struct Failures {
    modes: FxHashMap<Mode, Rate>,
    lines: FxHashMap<LineId, Rate>,
    origins: FxHashMap<Origin, Rate>,
    /// By the kind of day, and then by the time of the start in slots.
    slots: FxHashMap<Origin, [BTreeMap<i32, Rate>; 2]>,
}

/// Where a line's trips start, which gives their direction.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Origin(LineId, StopId);

#[derive(Clone, Copy, Default)]
struct Rate {
    runs: f32,
    /// A run that served some of its calls counts in part.
    failed: f32,
}

impl FailureTally {
    /// Runs must come in the order of their days.
    pub fn count(&mut self, network: &Network, run: &RecordedRun) {
        let served = run.calls.iter().filter(|call| !call.is_skipped).count();
        if !run.is_silent() {
            let turnout = Turnout { trip: run.trip, served, calls: run.calls.len() };
            self.reported.count(network, run.day, turnout);
        }
        self.is_any_reported |= served < run.calls.len();
        if self.today.as_ref().is_some_and(|today| today.day != run.day) {
            self.close_day(network);
        }
        self.today.get_or_insert_with(|| DayRecord::new(run.day)).note(network, run);
    }

    pub fn finish(mut self, network: &Network) -> Failures {
        self.close_day(network);
        if self.is_any_reported { self.reported } else { self.inferred }
    }

    fn close_day(&mut self, network: &Network) {
        let Some(today) = self.today.take().filter(|_| !self.is_any_reported) else { return };
        for turnout in today.turnouts(network) {
            self.inferred.count(network, today.day, turnout);
        }
    }
}

impl Failures {
    /// For some trips of one pattern, in the order of their starts, on one kind of day.
    pub fn chance(&self, network: &Network, trips: &[TripId], kind: usize) -> f32 {
        let origin @ Origin(line, _) = Origin::of(network, trips[0]);
        let mode = network.lines[line].mode();
        let mut chance = f32::from(Prior::of(mode).cancellations) / 1000.0;
        let cells = [self.modes.get(&mode), self.lines.get(&line), self.origins.get(&origin)];
        for (strength, rate) in STRENGTHS.into_iter().zip(cells) {
            chance = rate.map_or(chance, |rate| rate.update(strength, chance));
        }
        let [first, last] = [trips[0], trips[trips.len() - 1]].map(|trip| slot(network, trip));
        for (strength, margin) in STRENGTHS_BY_TIME {
            let near = self.within(origin, kind, first - margin..=last + margin);
            chance = near.update(RARITY * strength, chance);
        }
        chance
    }

    fn within(&self, origin: Origin, kind: usize, slots: RangeInclusive<i32>) -> Rate {
        let mut sum = Rate::default();
        if let Some(kinds) = self.slots.get(&origin) {
            kinds[kind].range(slots).for_each(|(_, &rate)| sum.add(rate));
        }
        sum
    }

    fn count(&mut self, network: &Network, day: Day, turnout: Turnout) {
        let (trip, failed) = (turnout.trip, turnout.failed_share());
        let origin @ Origin(line, _) = Origin::of(network, trip);
        let slots = &mut self.slots.entry(origin).or_default()[Delays::kind_of(day)];
        for rate in [
            self.modes.entry(network.lines[line].mode()).or_default(),
            self.lines.entry(line).or_default(),
            self.origins.entry(origin).or_default(),
            slots.entry(slot(network, trip)).or_default(),
        ] {
            rate.add(Rate { runs: 1.0, failed });
        }
    }
}

fn slot(network: &Network, trip: TripId) -> i32 {
    network.trips[trip].start.0 / SLOT.0
}

impl Origin {
    fn of(network: &Network, trip: TripId) -> Self {
        let pattern = network.trips[trip].pattern;
        Self(network.patterns[pattern].line, network.calls[pattern][0].stop)
    }
}

impl Rate {
    fn add(&mut self, other: Self) {
        self.runs += other.runs;
        self.failed += other.failed;
    }

    /// Takes a chance to be worth `strength` runs, and adds these.
    fn update(self, strength: f32, chance: f32) -> f32 {
        (strength * chance + self.failed) / (strength + self.runs)
    }
}
