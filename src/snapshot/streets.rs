//! Streets as columns, and back. A snapshot without streets has none of these columns.
//!
//! Points are counted in [`Streets::GRAIN`]. Lengths are not stored, since they follow from the points.

use super::columns::{Columns, point};
use crate::api::Error;
use crate::network::{Anchor, EdgeKind, JunctionId, Landmark, Network, Streets};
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
    columns.put("landmarks.isStreet", streets.landmarks.iter().map(|it| it.is_street));
    columns.put_texts("landmarks.name", streets.landmark_names.iter());

    let ends = || streets.edges.iter().map(|edge| edge.ends.map(|end| end.index() as i64));
    columns.put_steps("edges.from", ends().map(|[from, _]| from));
    columns.put("edges.to", ends().map(|[from, to]| to - from));
    columns.put("edges.kind", streets.edges.iter().map(|edge| edge.kind as u8));
    columns.put("edges.bends", streets.bends.iter().map(|bends| bends.len() as i64));
    let to_bends = |edge| streets.segments(edge).take(streets.bends[edge].len());
    let segments = || streets.edges.ids().flat_map(to_bends);
    columns.put("bends.lat", segments().map(|[from, to]| (to.lat - from.lat) / GRAIN));
    columns.put("bends.lon", segments().map(|[from, to]| (to.lon - from.lon) / GRAIN));

    let edges = streets.anchors.iter().map(|it| it.map_or(-1, |it| it.edge.index() as i64));
    columns.put_steps("anchors.edge", edges);
    columns.put("anchors.along", streets.anchors.iter().flatten().map(|anchor| anchor.along));
    columns.put("anchors.gap", streets.anchors.iter().flatten().map(|anchor| anchor.gap));
}

pub(super) fn decode(columns: &Columns, network: &mut Network) -> Result<(), Error> {
    let mut streets = Streets::default();
    let [mut lat, mut lon] = ["junctions.lat", "junctions.lon"].map(|name| columns.numbers(name));
    while lat.has_more() {
        streets.junctions.push(point(&mut lat, &mut lon, GRAIN)?);
    }
    edges(columns, &mut streets)?;
    if streets.is_empty() {
        return Ok(());
    }
    landmarks(columns, &mut streets)?;
    network.streets = streets;
    anchors(columns, network)
}

fn edges(columns: &Columns, streets: &mut Streets) -> Result<(), Error> {
    const STEP: i32 = Streets::LONGEST_SEGMENT / GRAIN;
    let [mut firsts, mut seconds, mut kinds, mut counts, mut lat, mut lon] =
        ["edges.from", "edges.to", "edges.kind", "edges.bends", "bends.lat", "bends.lon"]
            .map(|name| columns.numbers(name));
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
        streets.add_edge([from, to], &bends, kinds.one_of(&EdgeKind::ALL)?);
    }
    Ok(())
}

fn landmarks(columns: &Columns, streets: &mut Streets) -> Result<(), Error> {
    let [mut lat, mut lon, mut is_street] =
        ["landmarks.lat", "landmarks.lon", "landmarks.isStreet"].map(|name| columns.numbers(name));
    for name in columns.texts("landmarks.name")? {
        let point = point(&mut lat, &mut lon, GRAIN)?;
        streets.landmarks.push(Landmark { point, is_street: is_street.flag()? });
        streets.landmark_names.push(name);
    }
    Ok(())
}

fn anchors(columns: &Columns, Network { stops, streets, .. }: &mut Network) -> Result<(), Error> {
    let [mut edges, mut alongs, mut gaps] =
        ["anchors.edge", "anchors.along", "anchors.gap"].map(|name| columns.numbers(name));
    for stop in stops.iter() {
        let anchor = edges.optional_id(streets.edges.len())?.map(|edge| {
            let along = alongs.next(0..=streets.edges[edge].length)?;
            let gap = gaps.next(0..=Streets::WIDEST_GAP * 10)?;
            Ok::<_, Error>(Anchor { point: stop.point, edge, along, gap })
        });
        streets.anchors.push(anchor.transpose()?);
    }
    Ok(())
}
