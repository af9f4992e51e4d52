//! The second pass over an extract: the ways that matter on foot.

use osmpbf::Element;
use rustc_hash::{FxHashMap, FxHashSet};

use super::extract::Extract;
use super::nodes::{NodeId, Nodes};
use super::sites::Sites;
use super::squares;
use super::tags::{Fixture, Obstacle, Tags};
use crate::api::Error;
use crate::compile::limits;
use crate::geo::Point;
use crate::network::{EdgeKind, Flow, Means, StreetNameId, Traits};
use crate::table::{Table, Texts};

/// Nodes of one way that lie further apart, in millionths of a degree, are taken for a mistake.
const WIDEST_SPAN: i32 = 200_000;

#[derive(Default)]
pub(super) struct Map {
    pub points: Table<NodeId, Point>,
    pub segments: Vec<Segment>,
    pub street_names: Texts<StreetNameId>,
    pub sites: Sites,
    known_names: FxHashMap<String, StreetNameId>,
    /// Each with the style of a line across it.
    squares: Vec<(Vec<Side>, EdgeKind, Traits)>,
}

/// Two consecutive nodes of a way.
pub(super) type Side = [NodeId; 2];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Segment {
    /// In order.
    pub ends: Side,
    pub kind: EdgeKind,
    pub traits: Traits,
}

impl Map {
    pub fn read(extract: &mut Extract, stops: impl Iterator<Item = Point>) -> Result<Self, Error> {
        let mut map = Self::default();
        let nodes = Nodes::read(extract, stops, &mut map.sites)?;
        map.points = nodes.all.iter().map(|node| node.point).collect();
        let members = nodes.multipolygons.iter().flat_map(|it| &it.ways);
        let mut members: FxHashMap<_, Vec<Side>> = members.map(|&id| (id, Vec::new())).collect();
        let mut has_ways = false;
        extract.each_element(|element| {
            let Element::Way(way) = element else { return };
            has_ways = true;
            let tags = Tags(way.tags().collect());
            if tags.matters() || members.contains_key(&way.id()) {
                let own: Vec<_> = way.refs().map(|id| nodes.find(id)).collect();
                let (sides, is_ring) =
                    (sides(&own, &nodes), way.refs().next() == way.refs().last());
                map.add(&tags, &sides, is_ring && tags.is_area(), &nodes);
                map.sites.associate(way.id(), &tags, &sides, &nodes);
                map.sites.interpolate(&tags, &sides, &nodes);
                members.entry(way.id()).and_modify(|member| *member = sides);
            }
        })?;
        let mut outlined = 0;
        for relation in &nodes.multipolygons {
            let ways = relation.ways.iter().map(|id| &members[id]);
            outlined += ways.clone().map(Vec::len).sum::<usize>();
            if outlined < limits::STREET_NODES {
                map.add(
                    &relation.tags(),
                    &ways.flatten().copied().collect::<Vec<_>>(),
                    true,
                    &nodes,
                );
            }
        }
        map.cross_squares();
        if !has_ways {
            Err(extract.fault("it has no ways, and may be cut off"))
        } else if nodes.all.len().max(map.segments.len()).max(outlined) >= limits::STREET_NODES {
            let limit = limits::STREET_NODES;
            Err(extract.fault(format!("it passes the limit of {limit} nodes near the stops")))
        } else {
            Ok(map)
        }
    }

    fn add(&mut self, tags: &Tags, sides: &[Side], is_area: bool, nodes: &Nodes) {
        if sides.is_empty() {
            return;
        }
        self.sites.add_way(tags, sides, nodes);
        let Some(kind) = tags.edge_kind().filter(|_| self.segments.len() < limits::STREET_NODES)
        else {
            return;
        };
        let traits = match kind {
            EdgeKind::Barrier => Traits::default(),
            _ => Traits { name: tags.street_name().map(|name| self.name(name)), ..tags.traits() },
        };
        if is_area && tags.is_open_ground() {
            self.squares.push((
                sides.to_vec(),
                kind,
                Traits { means: Means::Square, flow: Flow::Both, ..traits },
            ));
        }
        for &ends in sides {
            self.add_segment(Segment { ends, kind, traits }, nodes);
        }
    }

    fn add_segment(&mut self, mut segment: Segment, nodes: &Nodes) {
        let (ends, is_road) =
            (segment.ends.map(|end| nodes[end]), segment.traits.means == Means::Road);
        // A crossing's kerbs are no obstacle to those who keep to the road.
        let has_step = ends
            .iter()
            .any(|it| it.obstacle == Obstacle::Step || it.obstacle == Obstacle::Kerb && !is_road);
        if has_step && segment.kind != EdgeKind::Barrier {
            segment.kind = EdgeKind::Steps;
        }
        if segment.traits.means == Means::Path && ends.iter().any(|it| it.fixture == Fixture::Lift)
        {
            segment.traits.means = Means::Lift;
        }
        // Each side of a closed gate ends at a node of its own.
        segment.ends = segment.ends.map(|end| match nodes[end].obstacle {
            Obstacle::Closed => self.points.push(nodes[end].point),
            _ => end,
        });
        if !segment.ends.is_sorted() {
            segment.ends.reverse();
            segment.traits.flow = segment.traits.flow.reversed();
        }
        self.segments.push(segment);
    }

    fn cross_squares(&mut self) {
        let outlines = self.squares.iter().flat_map(|(sides, ..)| sides.iter().flatten());
        let mut ways: FxHashMap<NodeId, u32> = outlines.map(|&node| (node, 0)).collect();
        for end in self.segments.iter().flat_map(|segment| segment.ends) {
            ways.entry(end).and_modify(|count| *count += 1);
        }
        // Two of the ways at a node are the outline itself, and at a closed gate there are none.
        let gates: FxHashSet<_> = ways.into_iter().filter(|it| it.1 > 2).map(|it| it.0).collect();
        for (sides, kind, traits) in std::mem::take(&mut self.squares) {
            let lines = squares::lines_across(&sides, &gates, &self.points);
            self.segments.extend(lines.into_iter().map(|ends| Segment { ends, kind, traits }));
        }
    }

    fn name(&mut self, name: &str) -> StreetNameId {
        *self.known_names.entry(name.to_owned()).or_insert_with(|| self.street_names.push(name))
    }
}

/// A way breaks where the extract lacks a node.
fn sides(members: &[Option<NodeId>], nodes: &Nodes) -> Vec<Side> {
    let pairs = members.windows(2).filter_map(|pair| Some([pair[0]?, pair[1]?]));
    let is_sound = |&[from, to]: &Side| {
        from != to && nodes[from].point.degrees_apart(nodes[to].point) <= WIDEST_SPAN
    };
    pairs.filter(is_sound).collect()
}
