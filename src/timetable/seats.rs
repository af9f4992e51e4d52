//! Links the runs between which a rider may stay on board.

use rustc_hash::FxHashMap;

use super::{Run, RunId, Timetable};
use crate::network::Network;
use crate::table::{Id, Lists};
use crate::time::Seconds;

/// Trips of a block that lie further apart than this, in place or in time, merely share a label.
const FURTHEST_TURN: f64 = 200.0;
const LONGEST_LAYOVER: Seconds = Seconds(1800);

impl Timetable {
    pub(super) fn link_seats(&mut self, network: &Network) {
        let mut links = self.links_by_block(network);
        links.extend(self.links_by_rule(network));
        make_distinct(&mut links);
        let mut feeders: Vec<_> =
            links.iter().map(|&(from, to)| (self.runs[to].lane, self.runs[from].lane)).collect();
        make_distinct(&mut feeders);
        self.continuations = Lists::grouped(self.runs.len(), &links);
        self.feeders = Lists::grouped(self.lanes.len(), &feeders);
        let sequels: Vec<_> = feeders.iter().map(|&(to, from)| (from, to)).collect();
        self.sequels = Lists::grouped(self.lanes.len(), &sequels);
    }

    fn links_by_block(&self, network: &Network) -> Vec<(RunId, RunId)> {
        let in_blocks: Vec<_> = self
            .single_runs(network)
            .filter_map(|(id, run)| Some((network.trips[run.trip].block?, id)))
            .collect();
        let count = in_blocks.iter().map(|(block, _)| block.index() + 1).max().unwrap_or(0);
        let (mut links, mut block) = (Vec::new(), Vec::new());
        for runs in Lists::grouped(count, &in_blocks).iter() {
            block.splice(.., runs.iter().map(|&id| (id, &self.runs[id])));
            block.sort_by_key(|(_, run)| {
                let days = i64::from(run.day.0 - self.day.0);
                let start = i64::from(network.trips[run.trip].start.0);
                (days * i64::from(Network::LATEST_TIME.0 + 1) + start) << 32
                    | run.trip.index() as i64
            });
            for (&(from, ended), &(to, next)) in block.iter().zip(block.iter().skip(1)) {
                if ended.day == next.day && self.runs_on(network, ended, next) {
                    links.push((from, to));
                }
            }
        }
        links
    }

    fn runs_on(&self, network: &Network, from: &Run, to: &Run) -> bool {
        let (ended, next) = (&self.calls[from.lane], &self.calls[to.lane]);
        let (last, first) = (ended[ended.len() - 1].stop, next[0].stop);
        let rule = network
            .seat_rules
            .binary_search_by_key(&(from.trip, to.trip), |rule| (rule.from, rule.to));
        rule.is_err()
            && (Seconds::ZERO..=LONGEST_LAYOVER).contains(&layover(network, from, to))
            && (last == first
                || network.stops[last].point.distance(network.stops[first].point) <= FURTHEST_TURN)
    }

    /// A rule leads into the same service day, or into the next if that run has already left.
    fn links_by_rule(&self, network: &Network) -> Vec<(RunId, RunId)> {
        if network.seat_rules.is_empty() {
            return Vec::new();
        }
        let runs: FxHashMap<_, _> =
            self.single_runs(network).map(|(id, run)| ((run.trip, run.day), id)).collect();
        let mut links = Vec::new();
        for (id, run) in self.single_runs(network) {
            let first = network.seat_rules.partition_point(|rule| rule.from < run.trip);
            let rules = network.seat_rules[first..].iter().take_while(|rule| rule.from == run.trip);
            for rule in rules.filter(|rule| rule.is_allowed) {
                let (ended, next) = (&network.trips[run.trip], &network.trips[rule.to]);
                let due =
                    network.timings[ended.timing].last().map_or(Seconds::ZERO, |call| call.arrival);
                let day = run.day.plus((next.start < ended.start + due).into());
                let next = runs
                    .get(&(rule.to, day))
                    .filter(|&&next| layover(network, run, &self.runs[next]) >= Seconds::ZERO);
                links.extend(next.map(|&next| (id, next)));
            }
        }
        links
    }

    /// The vehicles of a frequency trip are not told apart, so none can be followed.
    fn single_runs<'a>(&'a self, network: &'a Network) -> impl Iterator<Item = (RunId, &'a Run)> {
        self.runs
            .entries()
            .filter(|(_, run)| network.headways[self.lanes[run.lane].pattern].is_empty())
    }
}

fn make_distinct<I: Id + PartialEq>(pairs: &mut Vec<(I, I)>) {
    pairs.sort_by_key(|&(from, to)| (from.index() as i64) << 32 | to.index() as i64);
    pairs.dedup();
}

fn layover(network: &Network, from: &Run, to: &Run) -> Seconds {
    let times = &network.timings[from.timing];
    to.start - (from.start + times[times.len() - 1].arrival)
}
