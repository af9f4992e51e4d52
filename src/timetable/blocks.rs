//! The order in which one vehicle makes the trips of a block.

use crate::network::{Network, ServiceId, TripId};
use crate::table::Table;
use crate::time::Seconds;

/// Trips of a block that lie further apart than this, in place or in time, merely share a label.
const FURTHEST_TURN: f64 = 200.0;
const LONGEST_LAYOVER: Seconds = Seconds(1800);

pub(crate) struct Blocks {
    /// Block after block, each in order of time, whatever their days.
    turns: Vec<Turn>,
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
    /// The vehicles of a frequency trip are not told apart, so none can be followed.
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
        Self { turns }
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

fn runs_on(network: &Network, from: TripId, to: TripId) -> bool {
    let (ended, next) = (&network.trips[from], &network.trips[to]);
    let calls = &network.calls[ended.pattern];
    let due = ended.start + network.timings[ended.timing][calls.len() - 1].arrival;
    let [last, first] = [calls[calls.len() - 1], network.calls[next.pattern][0]].map(|it| it.stop);
    (Seconds::ZERO..=LONGEST_LAYOVER).contains(&(next.start - due))
        && (last == first
            || network.stops[last].point.distance(network.stops[first].point) <= FURTHEST_TURN)
}
