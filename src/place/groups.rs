//! Stops as riders know them: by name, with both sides of the street as one.

use super::fold::fold;
use super::notation::reads_as_name;
use crate::geo::Point;
use crate::network::{LineId, Mode, Network, PatternId, StopId};
use crate::order::Order;
use crate::table::{Id, Lists, Table, ids};

ids! { GroupId }

/// Stops with one name are one place if each lies within this many metres of the first.
pub(super) const ONE_PLACE: f64 = 600.0;

/// A train counts as so many buses toward how well a stop is known.
const TRAIN: u32 = 5;

pub(crate) struct Groups {
    /// In the order of their folded names.
    pub all: Table<GroupId, Group>,
}

/// A station, or neighbouring stops with one name.
pub(crate) struct Group {
    /// The station, or the first stop.
    pub head: StopId,
    pub point: Point,
    pub stops: Vec<StopId>,
    pub lines: Vec<LineId>,
    folded: String,
    /// The calls of all days.
    pub(super) service: u32,
    pub(super) has_namesake: bool,
}

impl Groups {
    pub(super) fn new(network: &Network) -> Self {
        let calls = network
            .calls
            .entries()
            .flat_map(|(pattern, calls)| calls.iter().map(move |call| (call.stop, pattern)));
        let patterns: Lists<StopId, PatternId> =
            Lists::grouped(network.stops.len(), &calls.collect::<Vec<_>>());
        let service: Table<PatternId, u32> =
            network.patterns.ids().map(|id| service(network, id)).collect();
        let (is_served, on_demand) = (network.served_stops(), on_demand_lines(network));
        let served = network.stops.entries().filter(|&(id, _)| is_served[id]);
        let mut named: Vec<_> = served
            .map(|(id, stop)| (stop.station.unwrap_or(id), id))
            .map(|(head, id)| (fold(&network.stop_names[head]), head, id))
            .collect();
        named.order();

        let mut groups: Vec<Group> = Vec::new();
        for namesakes in named.chunk_by(|a, b| a.0 == b.0) {
            let first = groups.len();
            for &(ref folded, head, stop) in namesakes {
                let point = network.stops[head].point;
                match groups[first..]
                    .iter_mut()
                    .rev()
                    .take(100)
                    .find(|it| it.point.distance(point) <= ONE_PLACE)
                {
                    Some(group) => group.stops.push(stop),
                    None => groups.push(Group {
                        head,
                        point,
                        stops: vec![stop],
                        lines: Vec::new(),
                        folded: folded.clone(),
                        service: 0,
                        has_namesake: false,
                    }),
                }
            }
            let has_namesake = groups.len() > first + 1;
            for group in &mut groups[first..] {
                group.has_namesake = has_namesake;
                for &pattern in group.stops.iter().flat_map(|&stop| &patterns[stop]) {
                    group.lines.push(network.patterns[pattern].line);
                    group.service = group.service.saturating_add(service[pattern]);
                }
                for &line in group.stops.iter().flat_map(|&stop| &on_demand[stop]) {
                    group.lines.push(line);
                    group.service = group.service.saturating_add(1);
                }
                group.lines.order();
                group.lines.dedup();
            }
        }
        Self { all: groups.into_iter().collect() }
    }

    /// Those with this very name, or else with it but for case, accents and punctuation.
    pub(super) fn named(&self, network: &Network, text: &str) -> Vec<GroupId> {
        let folded = fold(text);
        let from = self.all.partition_point(|group| group.folded < folded);
        let alike = (from..self.all.len())
            .map(GroupId::new)
            .take_while(|&id| self.all[id].folded == folded);
        let same: Vec<_> =
            alike.clone().filter(|&id| network.stop_names[self.all[id].head] == *text).collect();
        if same.is_empty() && !folded.is_empty() { alike.collect() } else { same }
    }

    /// The stops with this number on their signs.
    pub(super) fn coded(&self, network: &Network, code: &str) -> Vec<(GroupId, StopId)> {
        let coded = network
            .stop_codes
            .entries()
            .filter(|(_, own)| !own.is_empty() && own.eq_ignore_ascii_case(code));
        let group_of = |stop| self.all.entries().find(|(_, it)| it.has(stop));
        coded.take(8).filter_map(|(stop, _)| Some((group_of(stop)?.0, stop))).collect()
    }
}

impl Group {
    /// The text that finds this place again. A name outlives the ids of a feed, so it is preferred.
    pub fn place(&self, network: &Network) -> String {
        let name = &network.stop_names[self.head];
        match !self.folded.is_empty() && reads_as_name(name) && !self.has_namesake {
            true => name.to_owned(),
            false => format!("stop:{}", &network.stop_ids[self.head]),
        }
    }

    pub(super) fn has(&self, stop: StopId) -> bool {
        self.head == stop || self.stops.contains(&stop)
    }

    pub(super) fn is_namesake_of(&self, other: &Self) -> bool {
        self.folded == other.folded
    }
}

fn on_demand_lines(network: &Network) -> Lists<StopId, LineId> {
    // Every line of an area goes to each of its stops, so the product needs a bound.
    const MOST_OF_AREA: usize = 16;
    let mut pairs = Vec::new();
    for (area, lines) in network.on_demand.lines().entries() {
        for &line in lines.iter().take(MOST_OF_AREA) {
            pairs.extend(network.on_demand.areas[area].stops().iter().map(|&stop| (stop, line)));
        }
    }
    Lists::grouped(network.stops.len(), &pairs)
}

fn service(network: &Network, pattern: PatternId) -> u32 {
    let runs =
        network.headways[pattern].iter().fold(0u32, |runs, it| runs.saturating_add(it.runs()));
    let is_train = matches!(network.line_of(pattern).mode(), Mode::Rail | Mode::Subway);
    runs.max(network.trips_of(pattern).count() as u32).saturating_mul(if is_train {
        TRAIN
    } else {
        1
    })
}
