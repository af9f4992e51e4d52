//! Turns an OpenStreetMap extract into the streets of a network. See `docs/streets.md`.

mod areas;
mod associated;
mod car_parks;
mod extract;
mod foot;
mod gates;
mod graph;
mod landmarks;
mod map;
mod nodes;
mod parts;
mod report;
mod roadways;
mod sites;
mod tags;
mod wheels;

pub(super) use extract::Extract;
pub use report::StreetsReport;

use std::collections::BTreeSet;

use crate::api::Error;
use crate::geo::{Metres, Nearby};
use crate::network::{
    Anchor, Decimetres, Edge, EdgeId, EdgeKind, Means, Network, Stop, StopId, StreetNameId,
    Streets, Traits,
};
use crate::walk::{Grid, handicap};
use map::Map;

/// How much nearer than the streets an island must be to claim a stop. Many platforms are mapped
/// without the few metres that join them to the street.
const ISLAND_HANDICAP: Decimetres = 400;

/// From its middle to its pavement.
const WIDEST_ROAD: Metres = 25;

/// Fills in `network.streets`.
pub(super) fn add(
    network: &mut Network,
    off_ground: &BTreeSet<StopId>,
    mut extract: Extract,
) -> Result<StreetsReport, Error> {
    let is_served = network.served_stops();
    let points = network.stops.entries().map(|(id, stop)| (id, stop.point));
    let served: Vec<_> = points.filter(|&(id, _)| is_served[id]).collect();
    let is_walked_to = |&(id, stop): &(StopId, &Stop)| is_served[id] || stop.is_entrance;
    let stops = network.stops.entries().filter(is_walked_to).map(|it| it.1.point);
    let docks = network.docks.iter().map(|dock| dock.point);
    let corners = network.on_demand.zones().flat_map(|(_, zone)| zone.rings().flatten().copied());
    let mut map = Map::read(&mut extract, &stops.chain(docks).chain(corners).collect::<Vec<_>>())?;
    let [mut streets, islands] = graph::build(&map.points, map.segments);
    if streets.edges.iter().all(|edge| edge.kind == EdgeKind::Barrier) {
        return Err(extract.fault("it has no street near the feed's stops"));
    }

    let mut report = StreetsReport::default();
    let (grid, islands_grid) = (Grid::new(&streets), Grid::new(&islands));
    for (id, stop) in network.stops.entries() {
        let handicap = |edge: &Edge| handicap(edge, !off_ground.contains(&id), false);
        let snap = |grid: &Grid, streets| {
            grid.snap(streets, stop.point, Streets::WIDEST_SURE_GAP, &handicap)
        };
        let anchor = snap(&grid, &streets);
        let is_nearer =
            |island: Anchor| anchor.is_none_or(|it| island.gap + ISLAND_HANDICAP < it.gap);
        let is_on_island = snap(&islands_grid, &islands).is_some_and(is_nearer);
        let fallback = || {
            let further = || {
                let anchor = grid.snap(&streets, stop.point, Streets::WIDEST_GAP, &handicap)?;
                let foot = *streets.stretch(anchor.edge, anchor.along, anchor.along).first()?;
                (!grid.barriers.part([stop.point, foot])).then_some(anchor)
            };
            Some(Anchor { is_fallback: true, ..anchor.or_else(further)? })
        };
        let joined = anchor.filter(|_| !is_on_island).or_else(fallback);
        streets.anchors.push(joined);
        if is_walked_to(&(id, stop)) {
            let id = network.stop_ids[id].to_owned();
            match anchor {
                _ if is_on_island => report.stops_on_islands.push(id),
                None => report.stops_outside.push(id),
                Some(_) => report.stops_joined += 1,
            }
        }
    }
    if report.stops_joined == 0 {
        return Err(extract.fault("none of the feed's stops lies on its streets"));
    }

    streets.names = map.street_names;
    for edge in streets.edges.ids() {
        if matches!(streets.edges[edge].traits, Traits { means: Means::Pavement, name: None, .. }) {
            streets.edges[edge].traits.name = road_beside(&streets, &grid, edge);
        }
    }
    let served = Nearby::new(served.into_iter());
    network.roadways = roadways::lay_over(&mut streets, &map.points, map.roads);
    network.roadways.car_parks =
        car_parks::near_stops(std::mem::take(&mut map.sites.car_parks), &served);
    landmarks::add(&mut streets, &grid, map.sites, &served);
    let walkable = streets.edges.iter().filter(|edge| edge.kind != EdgeKind::Barrier);
    report.metres = walkable.map(|edge| u64::from(edge.length)).sum::<u64>() / 10;
    report.names = streets.landmarks.len();
    report.addresses = streets.addresses.len();
    network.streets = streets;
    Ok(report)
}

/// A pavement that is mapped apart has no name, and riders know it by its road's.
fn road_beside(streets: &Streets, grid: &Grid, pavement: EdgeId) -> Option<StreetNameId> {
    let length = streets.edges[pavement].length;
    let ends = streets.stretch(pavement, length / 3, length - length / 3);
    let is_road = |edge: &Edge| {
        (edge.traits.means == Means::Road && edge.traits.name.is_some()).then_some(0.0)
    };
    let name =
        |point| streets.edges[grid.snap(streets, point, WIDEST_ROAD, &is_road)?.edge].traits.name;
    name(*ends.first()?).filter(|&it| Some(it) == name(ends[ends.len() - 1]))
}
