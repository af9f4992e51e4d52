//! Sorts the runs of a pattern into lanes.

use rustc_hash::FxHashSet;

use super::{Hop, Lane, LaneCall, LaneId, Run, RunId, Schedule, Timetable};
use crate::delay::DelayModel;
use crate::network::{Id, Network, PatternId, Seconds};

/// A run tries only this many of the newest lanes, so that no feed takes quadratic time.
const LANES_TRIED: usize = 16;

impl Timetable {
    pub(super) fn add_lanes(
        &mut self,
        network: &Network,
        model: &DelayModel,
        pattern: PatternId,
        runs: &mut [Run],
    ) {
        runs.sort_unstable_by_key(|run| (run.start, run.trip, run.day));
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
            self.add_lane(network, model, pattern, runs);
        }
    }

    fn add_lane(
        &mut self,
        network: &Network,
        model: &DelayModel,
        pattern: PatternId,
        runs: &mut [Run],
    ) {
        let first = self.runs.len();
        let end = RunId::new(first + runs.len());
        let line = network.patterns[pattern].line;
        let lane = self.lanes.push(Lane { pattern, line, runs: RunId::new(first)..end });
        for index in (0..runs.len()).rev() {
            runs[index].lane = lane;
            runs[index].next_unlike = match runs.get(index + 1) {
                Some(next) if next.is_like(&runs[index]) => next.next_unlike,
                _ => RunId::new(first + index + 1),
            };
        }
        self.runs.extend(runs);

        self.calls.push(network.calls[pattern].iter().map(|call| LaneCall {
            stop: call.stop,
            can_board: call.boarding.is_allowed(),
            can_alight: call.alighting.is_allowed(),
            hop: Hop::ENDLESS,
        }));
        let mut seen = FxHashSet::default();
        for run in runs.iter().filter(|run| seen.insert((run.timing, run.habit))) {
            self.shorten_hops(lane, Schedule::new(network, model, run, Seconds::ZERO));
        }
    }

    fn shorten_hops(&mut self, lane: LaneId, schedule: Schedule) {
        for (position, LaneCall { hop, .. }) in self.calls[lane].iter_mut().enumerate().skip(1) {
            let left = schedule.departure(position - 1);
            let (typical, due) = (schedule.typical_arrival(position), schedule.arrival(position));
            *hop = Hop {
                to_typical_arrival: hop.to_typical_arrival.min(typical - left),
                to_arrival: hop.to_arrival.min(due - left),
                to_departure: hop.to_departure.min(schedule.departure(position) - left),
                unsteadiness: hop.unsteadiness.min(schedule.unsteadiness(position - 1, position)),
            };
            self.most_ahead = self.most_ahead.max(due - typical);
        }
    }
}

impl Hop {
    const ENDLESS: Self = Self {
        to_typical_arrival: Seconds::FOREVER,
        to_arrival: Seconds::FOREVER,
        to_departure: Seconds::FOREVER,
        unsteadiness: Seconds::FOREVER,
    };
}

fn follows(network: &Network, ahead: &Run, run: &Run) -> bool {
    let gap = run.start - ahead.last_start;
    let mut calls = network.timings[ahead.timing].iter().zip(&network.timings[run.timing]);
    gap >= Seconds::ZERO
        && (ahead.timing == run.timing
            || calls.all(|(ahead, own)| {
                ahead.arrival <= own.arrival + gap && ahead.departure <= own.departure + gap
            }))
}
