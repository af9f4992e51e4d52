//! What every day's timetable needs to know of a network's trips.

use super::Blocks;
use crate::network::{LineId, Network, PatternId, TimingId};
use crate::table::{Id, Lists, Table};
use crate::time::Seconds;

pub(crate) struct Roster {
    pub blocks: Blocks,
    /// Without the patterns that live data adds.
    patterns: Lists<LineId, PatternId>,
    trips: usize,
    longest_trip: Seconds,
    latest_start: Seconds,
}

impl Roster {
    /// Goes through the trips once, since most of a country's are packed.
    pub fn new(network: &Network) -> Self {
        let durations: Table<TimingId, Seconds> = network
            .timings
            .iter()
            .map(|it| it.last().map_or(Seconds::ZERO, |it| it.departure))
            .collect();
        let ends = network.headways.items().iter().map(|headway| headway.end);
        let (mut longest_trip, mut latest_start) = (Seconds::ZERO, ends.max().unwrap_or_default());
        let mut in_blocks = Vec::new();
        network.trips.entries().for_each(|(id, trip)| {
            longest_trip = longest_trip.max(durations[trip.timing]);
            latest_start = latest_start.max(trip.start);
            in_blocks.extend(trip.block.map(|block| (block, trip.start, id)));
        });
        let patterns = network.patterns_by_line();
        let (blocks, trips) = (Blocks::new(network, in_blocks, &patterns), network.trips.len());
        Self { blocks, patterns, trips, longest_trip, latest_start }
    }

    /// In their order, with those of live data.
    pub fn patterns_of(&self, network: &Network, lines: &[LineId]) -> Vec<PatternId> {
        let listed = lines.iter().flat_map(|&line| &self.patterns[line]);
        let mut patterns = Vec::from_iter(listed.copied());
        patterns.sort_unstable();
        let added = (self.patterns.items().len()..network.patterns.len()).map(PatternId::new);
        patterns
            .extend(added.filter(|&it| lines.binary_search(&network.patterns[it].line).is_ok()));
        patterns
    }

    /// How long the longest trip takes, and how late in its day the last starts.
    pub(super) fn extremes(&self, network: &Network) -> [Seconds; 2] {
        let added = (self.trips..network.trips.len()).map(|it| &network.trips[Id::new(it)]);
        added.fold([self.longest_trip, self.latest_start], |[longest, latest], trip| {
            [longest.max(network.duration(trip)), latest.max(trip.start)]
        })
    }
}
