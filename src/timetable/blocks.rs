//! The order in which one vehicle makes its trips: those of a block, or the laps of a ring.

use super::RunKey;
use super::build::ServiceDay;
use super::rings::Rings;
use crate::network::{BlockId, LineId, Network, PatternId, ServiceId, TripId};
use crate::order::Order;
use crate::table::{Lists, Sparse};
use crate::time::{Day, Seconds};

/// Trips of a block that lie further apart than this, in place or in time, merely share a label.
pub(super) const FURTHEST_TURN: f64 = 200.0;
pub(super) const LONGEST_LAYOVER: Seconds = Seconds(1800);

pub(crate) struct Blocks {
    /// Block after block, each in order of time, whatever their days.
    turns: Vec<Turn>,
    /// One more than a trip's index among them, or 0.
    turn_of: Sparse<TripId, u32>,
    /// The frequency trips that run on into one, which may be the same.
    pub(super) repeating: Vec<[TripId; 2]>,
    rings: Rings,
    /// Whether a block or a rule has any of a pattern's trips.
    is_named: Sparse<PatternId, bool>,
}

#[derive(Clone, Copy)]
struct Turn {
    trip: TripId,
    service: ServiceId,
    is_first: bool,
    /// Whether the trip runs on into each of the next ones of its block, from the lowest bit.
    runs_on: u32,
}

impl Blocks {
    pub(super) fn new(
        network: &Network,
        mut trips: Vec<(BlockId, Seconds, TripId)>,
        patterns: &Lists<LineId, PatternId>,
    ) -> Self {
        let pattern = |trip: TripId| network.trips[trip].pattern;
        let series = trips.extract_if(.., |it| !network.headways[pattern(it.2)].is_empty());
        let repeating = repeating(network, series.map(|(block, _, trip)| (block, trip)));
        let (mut turn_of, mut is_named) = (Sparse::new(0), Sparse::new(false));
        let ruled = network.seat_rules.iter().flat_map(|rule| [rule.from, rule.to]);
        trips.iter().map(|it| it.2).chain(ruled).for_each(|trip| is_named[pattern(trip)] = true);
        trips.sort_unstable();
        let mut turns = Vec::with_capacity(trips.len());
        for block in trips.chunk_by(|a, b| a.0 == b.0) {
            for (index, &(_, start, trip)) in block.iter().enumerate() {
                let latest = start + network.duration(&network.trips[trip]) + LONGEST_LAYOVER;
                let later = block[index + 1..].iter().take_while(|it| it.1 <= latest);
                let bits = later
                    .zip(0..u32::BITS)
                    .map(|(next, bit)| u32::from(runs_on(network, trip, next.2)) << bit);
                let service = network.trips[trip].service;
                turns.push(Turn { trip, service, is_first: index == 0, runs_on: bits.sum() });
                turn_of[trip] = turns.len() as u32;
            }
        }
        Self { turns, turn_of, repeating, rings: Rings::new(patterns), is_named }
    }

    /// The runs that the vehicle of this one makes next, after however long a break.
    pub fn following(&self, network: &Network, run: RunKey) -> Vec<RunKey> {
        let ended = &network.trips[run.trip];
        let due = run.start + network.duration(ended);
        let mut later = self.turns_from(run.trip).skip(1);
        let next = later.find(|turn| network.services[turn.service].runs_on(run.day));
        let in_block = next
            .map(|turn| turn.trip)
            .filter(|&next| network.trips[next].start >= due && meets(network, run.trip, next));
        let by_rule =
            network.seat_rules_from(run.trip).filter(|rule| rule.is_allowed).map(|rule| rule.to);
        let runs = in_block.into_iter().chain(by_rule).filter_map(|trip| {
            let next = &network.trips[trip];
            let day = run.day.plus(i32::from(next.start < due));
            let is_single = network.headways[next.pattern].is_empty();
            (is_single && network.services[next.service].runs_on(day)).then_some(RunKey {
                trip,
                day,
                start: next.start,
            })
        });
        runs.chain(self.rings.next(network, run.trip, run.day)).collect()
    }

    /// Whether a single run of this pattern may run on into another, or another into it.
    pub(super) fn may_link(&self, network: &Network, pattern: PatternId) -> bool {
        network.headways[pattern].is_empty()
            && (self.is_named[pattern] || self.rings.has(network, network.patterns[pattern].line))
    }

    /// Visits the trips into which riders of this one may stay on board, each with its service day.
    pub(super) fn each_sequel(
        &self,
        network: &Network,
        trip: TripId,
        day: &ServiceDay,
        mut visit: impl FnMut(TripId, Day),
    ) {
        let mut turns = self.turns_from(trip);
        if let Some(ended) = turns.next().filter(|it| day.is_running[it.service])
            && let Some((passed, next)) =
                (0..).zip(turns).find(|(_, it)| day.is_running[it.service])
            && ended
                .runs_on
                .checked_shr(passed)
                .map_or_else(|| runs_on(network, trip, next.trip), |bits| bits & 1 == 1)
            && network.seat_rules_from(trip).all(|rule| rule.to != next.trip)
        {
            visit(next.trip, day.day);
        }
        // A rule leads into the same service day, or into the next if that run has already left.
        for rule in network.seat_rules_from(trip).filter(|rule| rule.is_allowed) {
            let (ended, next) = (&network.trips[trip], &network.trips[rule.to]);
            let due = network.timings[ended.timing].last().map_or(Seconds::ZERO, |it| it.arrival);
            visit(rule.to, day.day.plus(i32::from(next.start < ended.start + due)));
        }
        if let Some(next) = self.rings.next(network, trip, day.day) {
            visit(next.trip, next.day);
        }
    }

    /// A trip's own, and the later ones of its block.
    fn turns_from(&self, trip: TripId) -> impl Iterator<Item = &Turn> {
        let rest =
            self.turns.get((self.turn_of[trip] as usize).wrapping_sub(1)..).unwrap_or_default();
        rest.iter().take_while(move |turn| turn.trip == trip || !turn.is_first)
    }
}

/// Where a block has just one frequency trip that starts where another ends, on the same days.
fn repeating(
    network: &Network,
    trips: impl Iterator<Item = (BlockId, TripId)>,
) -> Vec<[TripId; 2]> {
    let mut trips =
        Vec::from_iter(trips.map(|(block, id)| ((block, network.trips[id].service), id)));
    trips.order();
    let blocks =
        trips.chunk_by(|a, b| a.0 == b.0).filter(|block| block.len() <= u32::BITS as usize);
    let links = blocks.flat_map(|block| {
        block.iter().filter_map(|&(_, from)| {
            let mut onward = block.iter().filter(|it| meets(network, from, it.1));
            Some([from, onward.next().filter(|_| onward.next().is_none())?.1])
        })
    });
    links.collect()
}

fn runs_on(network: &Network, from: TripId, to: TripId) -> bool {
    let ended = &network.trips[from];
    let due =
        ended.start + network.timings[ended.timing].last().map_or(Seconds::ZERO, |it| it.arrival);
    (Seconds::ZERO..=LONGEST_LAYOVER).contains(&(network.trips[to].start - due))
        && meets(network, from, to)
}

/// Whether one trip ends where the other starts.
fn meets(network: &Network, from: TripId, to: TripId) -> bool {
    let [ended, next] = [from, to].map(|trip| &network.calls[network.trips[trip].pattern]);
    let [last, first] = [ended[ended.len() - 1].stop, next[0].stop];
    last == first || network.stops[last].point.distance(network.stops[first].point) <= FURTHEST_TURN
}
