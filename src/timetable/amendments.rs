//! How the runs of the moment differ from the published ones.

use std::ops::Range;

use super::{LaneCall, Run};
use crate::network::{HabitId, TimingId, TripId};
use crate::time::{Day, Seconds};

/// Names one run, even of a trip that repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RunKey {
    pub trip: TripId,
    pub day: Day,
    /// The published first departure, from the start of the service day.
    pub start: Seconds,
}

/// Both lists are in the order of their trips, and so of their patterns.
#[derive(Default)]
pub(crate) struct Amendments {
    /// Cancelled, or among the runs below.
    pub withdrawn: Vec<RunKey>,
    pub runs: Vec<LiveRun>,
}

pub(crate) struct LiveRun {
    pub key: RunKey,
    /// From the start of the service day.
    pub start: Seconds,
    pub timing: TimingId,
    pub habit: HabitId,
    /// Where they are not the pattern's.
    pub calls: Option<Vec<LaneCall>>,
}

impl Amendments {
    pub(super) fn of(&self, trips: &Range<TripId>) -> (&[RunKey], &[LiveRun]) {
        let ends = [trips.start, trips.end];
        let [from, to] = ends.map(|end| self.withdrawn.partition_point(|key| key.trip < end));
        let [first, last] = ends.map(|end| self.runs.partition_point(|run| run.key.trip < end));
        (&self.withdrawn[from..to], &self.runs[first..last])
    }
}

impl Run {
    /// What is left of a run or a series, before and after the vehicle that starts at this time.
    pub(super) fn without(self, start: Seconds) -> [Option<Self>; 2] {
        let is_own = (self.start..=self.last_start).contains(&start)
            && (start - self.start).0 % self.step.0 == 0;
        // A series that promises no departures has no single vehicle to lose.
        if !is_own || self.headway > Seconds::ZERO {
            return [None, Some(self)];
        }
        [
            (start > self.start).then_some(Self { last_start: start - self.step, ..self }),
            (start < self.last_start).then_some(Self { start: start + self.step, ..self }),
        ]
    }
}
