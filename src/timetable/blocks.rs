//! The order in which one vehicle makes its trips: those of a block, or the laps of a ring.

use super::RunKey;
use super::rings::Rings;
use crate::network::{Network, ServiceId, TripId};
use crate::order::Order;
use crate::table::Table;
use crate::time::Seconds;

/// Trips of a block that lie further apart than this, in place or in time, merely share a label.
pub(super) const FURTHEST_TURN: f64 = 200.0;
pub(super) const LONGEST_LAYOVER: Seconds = Seconds(1800);

pub(crate) struct Blocks {
    /// Block after block, each in order of time, whatever their days.
    turns: Vec<Turn>,
    /// The frequency trips that run on into one, which may be the same.
    pub(super) repeating: Vec<(TripId, TripId)>,
    pub(super) rings: Rings,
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
    pub fn new(network: &Network) -> Self {
        let single =
            network.trips.entries().filter(|(_, it)| network.headways[it.pattern].is_empty());
        let mut trips: Vec<_> =
            single.filter_map(|(id, it)| Some((it.block?, it.start, id))).collect();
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
            }
        }
        Self { turns, repeating: repeating(network), rings: Rings::new(network) }
    }

    /// The runs that the vehicle of this one makes next, after however long a break.
    pub fn following(&self, network: &Network, run: RunKey) -> Vec<RunKey> {
        let ended = &network.trips[run.trip];
        let due = run.start + network.duration(ended);
        let order = |trip: TripId| (network.trips[trip].block, network.trips[trip].start, trip);
        let later = match self.turns.binary_search_by_key(&order(run.trip), |turn| order(turn.trip))
        {
            Ok(index) => &self.turns[index + 1..],
            Err(_) => &[],
        };
        let next = later
            .iter()
            .take_while(|turn| !turn.is_first)
            .find(|turn| network.services[turn.service].runs_on(run.day));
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

    /// Visits each trip of a day that runs on into another.
    pub fn each_link(
        &self,
        network: &Network,
        is_running: &Table<ServiceId, bool>,
        mut visit: impl FnMut(TripId, TripId),
    ) {
        let mut before = None;
        for (index, turn) in self.turns.iter().enumerate() {
            before.take_if(|_| turn.is_first);
            if is_running[turn.service]
                && let Some(before) = before.replace(index)
            {
                let ended = self.turns[before];
                let is_linked = match ended.runs_on.checked_shr((index - before - 1) as u32) {
                    Some(bits) => bits & 1 == 1,
                    None => runs_on(network, ended.trip, turn.trip),
                };
                if is_linked {
                    visit(ended.trip, turn.trip);
                }
            }
        }
    }
}

/// Where a block has just one frequency trip that starts where another ends, on the same days.
fn repeating(network: &Network) -> Vec<(TripId, TripId)> {
    let repeating =
        network.trips.entries().filter(|(_, it)| !network.headways[it.pattern].is_empty());
    let mut trips: Vec<_> =
        repeating.filter_map(|(id, it)| Some(((it.block?, it.service), id))).collect();
    trips.order();
    let blocks =
        trips.chunk_by(|a, b| a.0 == b.0).filter(|block| block.len() <= u32::BITS as usize);
    let links = blocks.flat_map(|block| {
        block.iter().filter_map(|&(_, from)| {
            let mut onward = block.iter().filter(|it| meets(network, from, it.1));
            Some((from, onward.next().filter(|_| onward.next().is_none())?.1))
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
