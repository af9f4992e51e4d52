//! Sorts the runs of a pattern into lanes.

use super::{Hours, Lane, Offering, Run, RunId, Timetable};
use crate::delay::DelayModel;
use crate::network::{ChangeKind, ChangeRule, Network, PatternId, StepFree, StopId};
use crate::table::{Id, Table};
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

    pub(super) fn note_common_delays(&mut self, network: &Network, model: &DelayModel) {
        // A timed change starts at the published arrival.
        let is_timed = |rule: &ChangeRule| rule.kind == ChangeKind::Timed;
        let has_timed: Table<StopId, bool> =
            network.changes.iter().map(|rules| rules.iter().any(is_timed)).collect();
        for (id, lane) in self.lanes.entries() {
            let runs = &(*self.runs)[lane.runs.start.index()..lane.runs.end.index()];
            let is_alike = runs.iter().all(|run| run.habit == runs[0].habit);
            for (call, delay) in self.calls[id].iter_mut().zip(&model.calls[runs[0].habit]) {
                call.common_delay = match has_timed[call.stop] {
                    true => Some(0),
                    false => u8::try_from(delay.counted.0).ok().filter(|_| is_alike),
                };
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
