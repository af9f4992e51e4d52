//! Sorts the runs of a pattern into lanes.

use super::{Hours, Lane, LaneId, Offering, Run, RunId, Timetable};
use crate::delay::DelayModel;
use crate::network::{ChangeKind, ChangeRule, Network, PatternId, StepFree};
use crate::table::Id;
use crate::time::Seconds;

/// A run tries only this many of the newest lanes, so that no feed takes quadratic time.
const LANES_TRIED: usize = 16;

impl Timetable {
    pub(super) fn add_lanes(
        &mut self,
        network: &Network,
        pattern: PatternId,
        offering: &Offering,
        runs: &mut [Run],
    ) {
        runs.sort_by_key(|run| (run.start, run.trip));
        let mut lanes: Vec<Vec<Run>> = Vec::new();
        for run in runs.iter() {
            let old = lanes.len().saturating_sub(LANES_TRIED);
            match lanes[old..].iter_mut().find(|lane| follows(network, &lane[lane.len() - 1], run))
            {
                Some(lane) => lane.push(*run),
                None => lanes.push(vec![*run]),
            }
        }
        for runs in &mut lanes {
            self.add_lane(network, pattern, offering.step_free, runs);
            self.calls.push(offering.calls.iter().copied());
            *self.calls_by_line[network.patterns[pattern].line].get_or_insert(0) +=
                offering.calls.len() as u32;
        }
    }

    fn add_lane(
        &mut self,
        network: &Network,
        pattern: PatternId,
        step_free: StepFree,
        runs: &mut [Run],
    ) {
        let first = self.runs.len();
        let end = RunId::new(first + runs.len());
        let line = network.patterns[pattern].line;
        let has_series = runs.iter().any(|it| it.start < it.last_start || it.headway.0 > 0);
        let lane = self.lanes.push(Lane {
            pattern,
            line,
            runs: RunId::new(first)..end,
            step_free,
            has_series,
            hours: Hours::of(runs),
        });
        runs.iter_mut().for_each(|run| run.lane = lane);
        self.runs.extend(runs);

        let mut timings: Vec<_> = runs.iter().map(|run| run.timing).collect();
        timings.sort_unstable();
        timings.dedup();
        let first = self.offsets.len();
        self.offsets
            .extend(network.timings[timings[0]].iter().map(|it| [it.arrival, it.departure]));
        for &timing in &timings[1..] {
            for ([least, most], time) in
                self.offsets[first..].iter_mut().zip(&network.timings[timing])
            {
                (*least, *most) = (time.arrival.min(*least), time.departure.max(*most));
            }
        }
    }

    /// For the lanes from the one with this index on.
    pub(super) fn note_common_delays(
        &mut self,
        network: &Network,
        model: &DelayModel,
        first: usize,
    ) {
        for id in (first..self.lanes.len()).map(LaneId::new) {
            let lane = &self.lanes[id];
            let runs = &(*self.runs)[lane.runs.start.index()..lane.runs.end.index()];
            let is_alike = runs.iter().all(|run| run.habit == runs[0].habit);
            let delays = model.counted_calls(runs[0].habit);
            for (position, call) in self.calls[id].iter_mut().enumerate() {
                let counted = delays.map_or(0, |calls| calls[position].counted.0);
                let common = u8::try_from(counted).ok().filter(|_| is_alike);
                // A timed change starts at the published arrival.
                let is_timed = |rule: &ChangeRule| rule.kind == ChangeKind::Timed;
                let has_timed =
                    common != Some(0) && network.changes[call.stop].iter().any(is_timed);
                call.common_delay = if has_timed { Some(0) } else { common };
            }
        }
    }
}

fn follows(network: &Network, ahead: &Run, run: &Run) -> bool {
    let gap = run.start - ahead.last_start;
    let mut calls = network.timings[ahead.timing].iter().zip(&network.timings[run.timing]);
    gap > Seconds::ZERO
        && (ahead.timing == run.timing
            || calls.all(|(ahead, own)| {
                ahead.arrival <= own.arrival + gap && ahead.departure < own.departure + gap
            }))
}
