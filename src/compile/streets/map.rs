//! Picks from an extract what lies near the stops and matters on foot.

use std::collections::BTreeMap;

use osmpbf::Element;
use rustc_hash::FxHashSet;

use super::extract::Extract;
use super::tags::{Obstacle, Tags};
use crate::api::Error;
use crate::compile::limits;
use crate::geo::{Plane, Point};
use crate::network::{EdgeKind, Streets};
use crate::table::{Id, Table, ids};

ids! { NodeId }

/// Streets are kept at least this many metres around each stop: the longest walk.
const SURROUNDINGS: f64 = 3000.0;

/// The side of a cell of the surroundings, in millionths of a degree.
const CELL: i32 = 10_000;

/// Nodes of one way that lie further apart, in millionths of a degree, are taken for a mistake.
const WIDEST_SPAN: i32 = 200_000;

#[derive(Default)]
pub(super) struct Map {
    pub points: Table<NodeId, Point>,
    pub segments: Vec<Segment>,
    /// By name and whether it is a street's: a point for each thing that bears it.
    pub names: BTreeMap<(String, bool), Vec<Point>>,
}

/// Two consecutive nodes of a way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Segment {
    pub ends: [NodeId; 2],
    pub kind: EdgeKind,
}

#[derive(Clone, Copy)]
struct Node {
    osm_id: i64,
    point: Point,
    obstacle: Obstacle,
}

impl Map {
    pub fn read(extract: &mut Extract, stops: impl Iterator<Item = Point>) -> Result<Self, Error> {
        let mut map = Self::default();
        let nodes = map.read_nodes(extract, &surroundings(stops))?;
        map.points = nodes.iter().map(|node| node.point).collect();
        let mut has_ways = false;
        extract.each_element(|element| {
            if let Element::Way(way) = element {
                has_ways = true;
                let find = |id| nodes.binary_search_by_key(&id, |node| node.osm_id).ok();
                map.add_way(&Tags(way.tags().collect()), way.refs().map(find), &nodes);
            }
        })?;
        if !has_ways {
            Err(extract.fault("it has no ways, and may be cut off"))
        } else if nodes.len().max(map.segments.len()) >= limits::STREET_NODES {
            let limit = limits::STREET_NODES;
            Err(extract.fault(format!("it passes the limit of {limit} nodes near the stops")))
        } else {
            Ok(map)
        }
    }

    /// In the order of their ids.
    fn read_nodes(
        &mut self,
        extract: &mut Extract,
        cells: &FxHashSet<[i32; 2]>,
    ) -> Result<Vec<Node>, Error> {
        let mut nodes = Vec::new();
        extract.each_element(|element| {
            let (osm_id, lat, lon, tags) = match element {
                Element::Node(it) => (it.id(), it.lat(), it.lon(), Tags(it.tags().collect())),
                Element::DenseNode(it) => (it.id(), it.lat(), it.lon(), Tags(it.tags().collect())),
                Element::Way(_) | Element::Relation(_) => return,
            };
            if let Some(point) = Point::from_degrees(lat, lon).map(rounded)
                && cells.contains(&cell(point))
                && nodes.len() < limits::STREET_NODES
            {
                nodes.push(Node { osm_id, point, obstacle: tags.obstacle() });
                if let Some(landmark) = tags.landmark(false) {
                    self.add_name(landmark, point);
                }
            }
        })?;
        nodes.sort_by_key(|node| node.osm_id);
        nodes.dedup_by_key(|node| node.osm_id);
        Ok(nodes)
    }

    /// A way breaks where the extract lacks a node.
    fn add_way(
        &mut self,
        tags: &Tags,
        members: impl Iterator<Item = Option<usize>>,
        nodes: &[Node],
    ) {
        let (kind, landmark) = (tags.edge_kind(), tags.landmark(true));
        if kind.is_none() && landmark.is_none() {
            return;
        }
        let members: Vec<_> = members.collect();
        let points: Vec<_> = members.iter().flatten().map(|&index| nodes[index].point).collect();
        if let Some(landmark @ (_, is_street)) = landmark.filter(|_| !points.is_empty()) {
            let point =
                if is_street { halfway(&points) } else { super::landmarks::centre(&points) };
            self.add_name(landmark, point);
        }
        let Some(kind) = kind else { return };
        for pair in members.windows(2) {
            if let [Some(from), Some(to)] = *pair
                && from != to
                && nodes[from].point.degrees_apart(nodes[to].point) <= WIDEST_SPAN
                && self.segments.len() < limits::STREET_NODES
            {
                let has_step = [from, to].iter().any(|&end| nodes[end].obstacle == Obstacle::Step);
                // Each side of a closed gate ends at a node of its own.
                let ends = [from.min(to), from.max(to)].map(|end| match nodes[end].obstacle {
                    Obstacle::Closed => self.points.push(nodes[end].point),
                    Obstacle::None | Obstacle::Step => NodeId::new(end),
                });
                let kind =
                    if has_step && kind != EdgeKind::Barrier { EdgeKind::Steps } else { kind };
                self.segments.push(Segment { ends, kind });
            }
        }
    }

    fn add_name(&mut self, (name, is_street): (&str, bool), point: Point) {
        self.names.entry((name.to_owned(), is_street)).or_default().push(rounded(point));
    }
}

fn halfway(points: &[Point]) -> Point {
    points[(points.len() - 1) / 2].toward(points[points.len() / 2], 0.5)
}

fn surroundings(stops: impl Iterator<Item = Point>) -> FxHashSet<[i32; 2]> {
    let mut cells = FxHashSet::default();
    for plane in stops.map(Plane::around) {
        let [low, high] =
            [-SURROUNDINGS, SURROUNDINGS].map(|metres| cell(plane.point([metres; 2])));
        for row in low[0]..=high[0] {
            cells.extend((low[1]..=high[1]).map(|column| [row, column]));
        }
    }
    cells
}

fn cell(point: Point) -> [i32; 2] {
    [point.lat, point.lon].map(|micro| micro.div_euclid(CELL))
}

/// The nearest point that a snapshot can hold.
pub(super) fn rounded(Point { lat, lon }: Point) -> Point {
    let round =
        |micro: i32| (micro + Streets::GRAIN / 2).div_euclid(Streets::GRAIN) * Streets::GRAIN;
    Point { lat: round(lat), lon: round(lon) }
}
