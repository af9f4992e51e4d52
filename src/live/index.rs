//! Finds the stops, lines and trips that a message names.

use super::twins::Twins;
use crate::network::{LineId, Network, PartId, PatternId, StopId, TripId};
use crate::table::{Id, Lists, Lookup};

/// Bounds the work where very many things share an id.
const MOST_ALIKE: usize = 1000;

pub(crate) struct Index {
    stops: Ids<StopId>,
    lines: Ids<LineId>,
    trips: Ids<TripId>,
    originals: Ids<TripId>,
    parts: Ids<PartId>,
    pub patterns_at: Lists<StopId, PatternId>,
    pub patterns_of: Lists<LineId, PatternId>,
    /// Those that have calls.
    pub platforms: Lists<StopId, StopId>,
    pub twins: Twins,
}

/// Each item under its id, and again under its id without a prefix.
struct Ids<I>(Lookup<I>);

impl Index {
    pub fn new(network: &Network) -> Self {
        let calls = network
            .calls
            .entries()
            .flat_map(|(pattern, calls)| calls.iter().map(move |call| (call.stop, pattern)));
        let patterns_at = Lists::grouped(network.stops.len(), &calls.collect::<Vec<_>>());
        let served = network.stops.entries().filter(|&(id, _)| !patterns_at[id].is_empty());
        let platforms: Vec<_> = served.filter_map(|(id, stop)| Some((stop.station?, id))).collect();
        Self {
            stops: Ids::new(network.stop_ids.iter()),
            lines: Ids::new(network.lines.iter().map(|line| line.id.as_str())),
            trips: Ids::new(network.trip_ids.iter()),
            originals: Ids::new(network.feeds.original_ids.iter()),
            parts: Ids::new(network.feeds.part_ids.iter()),
            patterns_of: network.patterns_by_line(),
            platforms: Lists::grouped(network.stops.len(), &platforms),
            twins: Twins::new(network, &patterns_at),
            patterns_at,
        }
    }

    /// Those that live data has added since.
    pub fn added_patterns(&self, network: &Network) -> impl Iterator<Item = PatternId> {
        (self.patterns_of.items().len()..network.patterns.len()).map(PatternId::new)
    }

    pub fn stops(&self, network: &Network, id: &str) -> Vec<StopId> {
        self.stops.find(id, |stop| &network.stop_ids[stop])
    }

    pub fn lines(&self, network: &Network, id: &str) -> Vec<LineId> {
        self.lines.find(id, |line| &network.lines[line].id)
    }

    pub fn trips(&self, network: &Network, id: &str) -> Vec<TripId> {
        let mut trips = self.trips.find(id, |trip| &network.trip_ids[trip]);
        trips.extend(self.originals.find(id, |trip| &network.feeds.original_ids[trip]));
        trips
    }

    /// The stations or platforms that have a node or a boarding area with this id.
    pub fn holders(&self, network: &Network, id: &str) -> Vec<StopId> {
        let feeds = &network.feeds;
        self.parts
            .find(id, |part| &feeds.part_ids[part])
            .into_iter()
            .map(|it| feeds.parts[it])
            .collect()
    }
}

impl<I: Id> Ids<I> {
    fn new<'a>(ids: impl Iterator<Item = &'a str>) -> Self {
        let given = (0..).map(I::new).zip(ids).filter(|it| !it.1.is_empty());
        let spellings = |(item, id): (I, &'a str)| {
            [id].into_iter().chain(unprefixed(id)).map(move |it| (item, it))
        };
        Self(Lookup::new(given.flat_map(spellings)))
    }

    /// An id that clashed between merged feeds has a prefix in each, of which live data knows nothing.
    fn find<'a>(&self, id: &str, id_of: impl Fn(I) -> &'a str) -> Vec<I> {
        let alike = || self.0.candidates(id).take(MOST_ALIKE);
        let mut found: Vec<I> = alike().filter(|&item| id_of(item) == id).collect();
        if found.is_empty() {
            found.extend(alike().filter(|&item| unprefixed(id_of(item)) == Some(id)));
        }
        // Both spellings of an item may share a bucket.
        found.dedup_by_key(|it| it.index());
        found
    }
}

fn unprefixed(id: &str) -> Option<&str> {
    Some(id.split_once(':')?.1)
}
