//! Streets as columns, and back. A snapshot without streets has none of these columns.
//!
//! Points are counted in [`Streets::GRAIN`]. Lengths are not stored, since they follow from the points.

use super::columns::{Columns, point};
use crate::api::Error;
use crate::network::{
    Address, Anchor, Barrier, EdgeKind, Flow, JunctionId, Landmark, Means, Network, Rules, Streets,
    Traits,
};
use crate::table::Id;

const GRAIN: i32 = Streets::GRAIN;

#[cfg(feature = "compile")]
pub(super) fn encode(streets: &Streets, columns: &mut Columns) {
    if streets.is_empty() {
        return;
    }
    let mut put_points = |name: &str, points: &[crate::geo::Point]| {
        columns.put_steps(&format!("{name}.lat"), points.iter().map(|point| point.lat / GRAIN));
        columns.put_steps(&format!("{name}.lon"), points.iter().map(|point| point.lon / GRAIN));
    };
    put_points("junctions", &streets.junctions);
    put_points("landmarks", &Vec::from_iter(streets.landmarks.iter().map(|it| it.point)));
    put_points("gates", streets.gates.items());
    put_points("addresses", &Vec::from_iter(streets.addresses.iter().map(|it| it.point)));
    columns
        .put_steps("addresses.street", streets.addresses.iter().map(|it| it.street.index() as i64));
    columns.put_texts("addresses.number", streets.house_numbers.iter());
    columns.put("landmarks.gates", streets.gates.iter().map(|gates| gates.len() as i64));
    columns.put("landmarks.radius", streets.landmarks.iter().map(|it| it.radius));
    columns.put("landmarks.isStreet", streets.landmarks.iter().map(|it| it.is_street));
    columns.put_texts("landmarks.name", streets.landmark_names.iter());
    columns
        .put_steps("otherNames.landmark", streets.other_names.iter().map(|it| it.0.index() as i64));
    columns.put_texts("otherNames.name", streets.other_names.iter().map(|it| &*it.1));

    encode_edges(streets, columns);
    columns.put_texts("streetNames", streets.names.iter());

    let edges = streets.anchors.iter().map(|it| it.map_or(-1, |it| it.edge.index() as i64));
    columns.put_steps("anchors.edge", edges);
    columns.put("anchors.along", streets.anchors.iter().flatten().map(|anchor| anchor.along));
    columns.put("anchors.gap", streets.anchors.iter().flatten().map(|anchor| anchor.gap));
    columns.put("anchors.isFallback", streets.anchors.iter().flatten().map(|it| it.is_fallback));
}

#[cfg(feature = "compile")]
pub(super) fn encode_edges(streets: &Streets, columns: &mut Columns) {
    let ends = || streets.edges.iter().map(|edge| edge.ends.map(|end| end.index() as i64));
    columns.put_steps("edges.from", ends().map(|[from, _]| from));
    columns.put("edges.to", ends().map(|[from, to]| to - from));
    columns.put("edges.kind", streets.edges.iter().map(|edge| edge.kind as u8));
    let traits = || streets.edges.iter().map(|edge| edge.traits);
    columns.put("edges.means", traits().map(|it| it.means as u8));
    columns.put("edges.flow", traits().map(|it| it.flow as u8));
    columns.put("edges.isUnderground", traits().map(|it| it.is_underground));
    columns.put("edges.isPrivate", traits().map(|it| it.is_private));
    columns.put("edges.barrier", traits().map(|it| it.barrier as u8));
    columns.put_ids_from_one("edges.name", traits().map(|it| it.name));
    columns.put("edges.bends", streets.bends.iter().map(|bends| bends.len() as i64));
    let to_bends = |edge| streets.segments(edge).take(streets.bends[edge].len());
    let segments = || streets.edges.ids().flat_map(to_bends);
    columns.put("bends.lat", segments().map(|[from, to]| (to.lat - from.lat) / GRAIN));
    columns.put("bends.lon", segments().map(|[from, to]| (to.lon - from.lon) / GRAIN));
}

pub(super) fn decode(columns: &Columns, network: &mut Network) -> Result<(), Error> {
    let mut streets = Streets::default();
    let [mut lat, mut lon] = ["junctions.lat", "junctions.lon"].map(|name| columns.numbers(name));
    while lat.has_more() {
        streets.junctions.push(point(&mut lat, &mut lon, GRAIN)?);
    }
    streets.names = columns.texts_by_id("streetNames")?;
    let names = streets.names.len();
    edges(columns, &mut streets, names)?;
    if streets.is_empty() {
        return Ok(());
    }
    landmarks(columns, &mut streets)?;
    addresses(columns, &mut streets)?;
    network.streets = streets;
    anchors(columns, network)
}

pub(super) fn edges(
    columns: &Columns,
    streets: &mut Streets,
    name_count: usize,
) -> Result<(), Error> {
    const STEP: i32 = Streets::LONGEST_SEGMENT / GRAIN;
    let [mut firsts, mut seconds, mut kinds, mut counts, mut lat, mut lon] =
        ["edges.from", "edges.to", "edges.kind", "edges.bends", "bends.lat", "bends.lon"]
            .map(|name| columns.numbers(name));
    let [mut means, mut flows, mut is_underground, mut names] =
        ["edges.means", "edges.flow", "edges.isUnderground", "edges.name"]
            .map(|name| columns.numbers_or_zeros(name));
    let [mut is_private, mut barriers] =
        ["edges.isPrivate", "edges.barrier"].map(|name| columns.numbers_or_zeros(name));
    let (junctions, mut bends) = (streets.junctions.len(), Vec::new());
    while firsts.has_more() {
        let from: JunctionId = firsts.id(junctions)?;
        let to = JunctionId::new(from.index() + seconds.next(0..=junctions - 1 - from.index())?);
        let mut at = streets.junctions[from];
        bends.clear();
        for _ in 0..counts.next(0..=Streets::MOST_BENDS)? {
            at.lat += lat.next(-STEP..=STEP)? * GRAIN;
            at.lon += lon.next(-STEP..=STEP)? * GRAIN;
            bends.push(at);
        }
        if at.degrees_apart(streets.junctions[to]) > Streets::LONGEST_SEGMENT {
            return Err(seconds.fault());
        }
        let traits = Traits {
            means: means.one_of(&Means::ALL)?,
            flow: flows.one_of(&Flow::ALL)?,
            is_underground: is_underground.flag()?,
            is_private: is_private.flag()?,
            barrier: barriers.one_of(&Barrier::ALL)?,
            name: names.id_from_one(name_count)?,
            rules: Rules::default(),
        };
        streets.add_edge([from, to], &bends, kinds.one_of(&EdgeKind::ALL)?, traits);
    }
    Ok(())
}

fn landmarks(columns: &Columns, streets: &mut Streets) -> Result<(), Error> {
    let [mut lat, mut lon, mut is_street] =
        ["landmarks.lat", "landmarks.lon", "landmarks.isStreet"].map(|name| columns.numbers(name));
    let [mut radii, mut gates] =
        ["landmarks.radius", "landmarks.gates"].map(|name| columns.numbers_or_zeros(name));
    let [mut gate_lat, mut gate_lon] = ["gates.lat", "gates.lon"].map(|name| columns.numbers(name));
    for name in columns.texts("landmarks.name")? {
        let own = (0..gates.next(0..=Streets::MOST_GATES)?)
            .map(|_| point(&mut gate_lat, &mut gate_lon, GRAIN));
        streets.gates.push(own.collect::<Result<Vec<_>, _>>()?);
        let point = point(&mut lat, &mut lon, GRAIN)?;
        streets.landmarks.push(Landmark {
            point,
            is_street: is_street.flag()?,
            radius: radii.next(0..=100_000)?,
        });
        streets.landmark_names.push(name);
    }
    let mut of = columns.numbers("otherNames.landmark");
    for name in columns.texts("otherNames.name")? {
        streets.other_names.push((of.id(streets.landmarks.len())?, name.to_owned()));
    }
    Ok(())
}

fn addresses(columns: &Columns, streets: &mut Streets) -> Result<(), Error> {
    let [mut lat, mut lon, mut on] =
        ["addresses.lat", "addresses.lon", "addresses.street"].map(|name| columns.numbers(name));
    streets.house_numbers = columns.texts_by_id("addresses.number")?;
    for _ in 0..streets.house_numbers.len() {
        let street = on.id(streets.landmarks.len())?;
        streets.addresses.push(Address { street, point: point(&mut lat, &mut lon, GRAIN)? });
    }
    if streets.addresses.is_sorted_by_key(|it| it.street) { Ok(()) } else { Err(on.fault()) }
}

fn anchors(columns: &Columns, Network { stops, streets, .. }: &mut Network) -> Result<(), Error> {
    let [mut edges, mut alongs, mut gaps] =
        ["anchors.edge", "anchors.along", "anchors.gap"].map(|name| columns.numbers(name));
    let mut fallbacks = columns.numbers_or_zeros("anchors.isFallback");
    for stop in stops.iter() {
        let anchor = edges.optional_id(streets.edges.len())?.map(|edge| {
            let along = alongs.next(0..=streets.edges[edge].length)?;
            let gap = gaps.next(0..=Streets::WIDEST_GAP * 10)?;
            Ok::<_, Error>(Anchor {
                point: stop.point,
                edge,
                along,
                gap,
                is_fallback: fallbacks.flag()?,
            })
        });
        streets.anchors.push(anchor.transpose()?);
    }
    Ok(())
}
