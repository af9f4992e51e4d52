//! How the runs of the moment differ from the published ones.

use std::ops::Range;

use super::{Closure, LaneCall, Run};
use crate::network::{HabitId, PatternId, StepFree, TimingId, TripId};
use crate::order::Order;
use crate::time::{Day, Seconds};

/// Names one run, even of a trip that repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RunKey {
    pub trip: TripId,
    pub day: Day,
    /// The published first departure, from the start of the service day.
    pub start: Seconds,
}

/// Each list is in the order of the patterns.
#[derive(Default)]
pub(crate) struct Amendments {
    /// Cancelled, or among the runs below.
    pub withdrawn: Vec<RunKey>,
    pub runs: Vec<LiveRun>,
    pub closures: Vec<(PatternId, Closure)>,
}

#[derive(Clone)]
pub(crate) struct LiveRun {
    pub key: RunKey,
    /// From the start of the service day.
    pub start: Seconds,
    pub timing: TimingId,
    pub habit: HabitId,
    /// Where it is not the pattern's.
    pub offering: Option<Offering>,
}

/// What the runs of a lane have in common besides their pattern.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Offering {
    pub calls: Vec<LaneCall>,
    pub step_free: StepFree,
}

impl Amendments {
    /// The same, with these runs cancelled too.
    pub fn without(&self, gone: &[RunKey]) -> Self {
        let mut withdrawn = [&self.withdrawn, gone].concat();
        withdrawn.order();
        withdrawn.dedup();
        let runs = self.runs.iter().filter(|run| !gone.contains(&run.key)).cloned().collect();
        Self { withdrawn, runs, closures: self.closures.clone() }
    }

    pub(super) fn of(&self, trips: &Range<TripId>) -> (&[RunKey], &[LiveRun]) {
        let ends = [trips.start, trips.end];
        let [from, to] = ends.map(|end| self.withdrawn.partition_point(|key| key.trip < end));
        let [first, last] = ends.map(|end| self.runs.partition_point(|run| run.key.trip < end));
        (&self.withdrawn[from..to], &self.runs[first..last])
    }

    pub(super) fn closures_of(&self, pattern: PatternId) -> impl Iterator<Item = &Closure> {
        let rest = self.closures[self.closures.partition_point(|it| it.0 < pattern)..].iter();
        rest.take_while(move |it| it.0 == pattern).map(|it| &it.1)
    }
}

impl Run {
    /// What is left of a run or a series, before and after the vehicle that starts at this time.
    pub(super) fn without(self, start: Seconds) -> [Option<Self>; 2] {
        match self.split(start..start + Seconds(1)) {
            // A series that promises no departures has no single vehicle to lose.
            [before, Some(_), after] if self.headway == Seconds::ZERO => [before, after],
            _ => [None, Some(self)],
        }
    }

    /// The vehicles that start before a span, within it, and after it.
    pub(super) fn split(self, starts: Range<Seconds>) -> [Option<Self>; 3] {
        let end = self.last_start + self.step;
        let [from, until] = [starts.start, starts.end.max(starts.start)].map(|time| {
            let steps =
                ((time.clamp(self.start, end) - self.start).0 as u32).div_ceil(self.step.0 as u32);
            self.start + Seconds(steps as i32 * self.step.0)
        });
        [(self.start, from), (from, until), (until, end)].map(|(start, end)| {
            (start < end).then_some(Self { start, last_start: end - self.step, ..self })
        })
    }
}
