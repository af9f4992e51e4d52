//! The second pass over an extract: the ways that matter.

use osmpbf::Element;
use rustc_hash::FxHashMap;

use super::areas::{Area, Areas, WayEnd};
use super::extract::Extract;
use super::foot::Obstacle;
use super::nodes::{NodeId, Nodes, rounded};
use super::parts::is_minor;
use super::roadways::RoadSegments;
use super::sites::Sites;
use super::tags::{Fixture, Tags};
use crate::api::Error;
use crate::compile::limits;
use crate::geo::Point;
use crate::network::{Barrier, EdgeKind, Means, StreetNameId, Traits};
use crate::table::{Table, Texts};

/// Nodes of one way that lie further apart, in millionths of a degree, are taken for a mistake.
const WIDEST_SPAN: i32 = 200_000;

/// A fence is left out for so many metres on each side of a gate, since the detour is slight.
const OPENING: f64 = 15.0;

#[derive(Default)]
pub(super) struct Map {
    pub points: Table<NodeId, Point>,
    pub segments: Vec<Segment>,
    /// For bikes and cars.
    pub roads: Vec<Segment>,
    pub street_names: Texts<StreetNameId>,
    pub sites: Sites,
    known_names: FxHashMap<String, StreetNameId>,
    areas: Areas,
    unnamed_roads: RoadSegments,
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

impl Segment {
    pub fn new(mut ends: Side, kind: EdgeKind, mut traits: Traits) -> Self {
        if !ends.is_sorted() {
            ends.reverse();
            traits = traits.reversed();
        }
        Self { ends, kind, traits }
    }
}

impl Map {
    pub fn read(extract: &mut Extract, stops: &[Point]) -> Result<Self, Error> {
        let mut map = Self::default();
        let nodes = Nodes::read(extract, stops.iter().copied(), &mut map.sites)?;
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
                map.sites.associate(way.id(), &tags, &sides, &nodes);
                map.add(&tags, &sides, is_ring, &nodes);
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
        let mut lines = map.areas.lines_across(&map.segments, stops, &mut map.points);
        map.unnamed_roads.add_lines(&mut lines);
        map.roads = std::mem::take(&mut map.unnamed_roads).named(|name| map.name(name));
        map.segments.extend(lines);
        if !has_ways {
            Err(extract.fault("it has no ways, and may be cut off"))
        } else if nodes.all.len().max(map.segments.len()).max(map.roads.len()).max(outlined)
            >= limits::STREET_NODES
        {
            let limit = limits::STREET_NODES;
            Err(extract.fault(format!("it passes the limit of {limit} nodes near the stops")))
        } else {
            Ok(map)
        }
    }

    fn add(&mut self, tags: &Tags, sides: &[Side], is_ring: bool, nodes: &Nodes) {
        if sides.is_empty() {
            return;
        }
        self.sites.add_way(tags, sides, nodes);
        self.unnamed_roads.add_way(tags, sides, nodes, &mut self.points);
        let Some(kind) = tags.edge_kind().filter(|_| self.segments.len() < limits::STREET_NODES)
        else {
            return;
        };
        let mut traits = tags.traits();
        if kind == EdgeKind::Barrier {
            if is_ring && tags.is_lake() && is_minor(sides.iter().map(|it| nodes[it[0]].point)) {
                traits.barrier = Barrier::Minor;
            }
            return sides.iter().for_each(|&ends| self.add_barrier(ends, traits, nodes));
        }
        traits.name = tags.street_name().map(|name| self.name(name));
        let (is_area, levels) = (is_ring && tags.is_open_ground(), tags.levels());
        if is_area {
            let (sides, is_square) = (sides.to_vec(), tags.is_square());
            let traits = Traits { rules: tags.rules_across(), ..traits };
            self.areas.all.push(Area { sides, kind, traits, levels, is_square });
        } else {
            let ends = [sides[0][0], sides[sides.len() - 1][1]].into_iter();
            self.areas.ends.extend(ends.filter_map(|end| WayEnd::new(end, traits, levels, nodes)));
        }
        for &ends in sides {
            self.add_segment(Segment { ends, kind, traits }, is_area, nodes);
        }
    }

    fn add_barrier(&mut self, mut ends: Side, traits: Traits, nodes: &Nodes) {
        let own = ends.map(|end| nodes[end]);
        let is_open = own.map(|it| it.is_opening && traits.barrier == Barrier::Fence);
        let share = OPENING / own[0].point.distance(own[1].point);
        if is_open.iter().filter(|&&it| it).map(|_| share).sum::<f64>() >= 1.0 {
            return;
        }
        for end in (0..2).filter(|&end| is_open[end]) {
            ends[end] = self.points.push(rounded(own[end].point.toward(own[1 - end].point, share)));
        }
        self.segments.push(Segment::new(ends, EdgeKind::Barrier, traits));
    }

    fn add_segment(&mut self, mut segment: Segment, is_outline: bool, nodes: &Nodes) {
        let (ends, is_road) =
            (segment.ends.map(|end| nodes[end]), segment.traits.means == Means::Road);
        // A crossing's kerbs are no obstacle to those who keep to the road.
        let has_step = ends
            .iter()
            .any(|it| it.obstacle == Obstacle::Step || it.obstacle == Obstacle::Kerb && !is_road);
        if has_step {
            segment.kind = EdgeKind::Steps;
        }
        if segment.traits.means == Means::Path && ends.iter().any(|it| it.fixture == Fixture::Lift)
        {
            segment.traits.means = Means::Lift;
        }
        // A door in an area's outline bars the way in, and not the way along.
        let ends = segment.ends.map(|end| if is_outline { end } else { self.before(end, nodes) });
        self.segments.push(Segment::new(ends, segment.kind, segment.traits));
    }

    /// Each side of a gate that is not open to all ends at a node of its own. Private segments of
    /// no length join those of a private gate.
    fn before(&mut self, node: NodeId, nodes: &Nodes) -> NodeId {
        let obstacle = nodes[node].obstacle;
        if !matches!(obstacle, Obstacle::Private | Obstacle::Closed) {
            return node;
        }
        let own = self.points.push(nodes[node].point);
        if obstacle == Obstacle::Private {
            let traits = Traits { means: Means::Path, is_private: true, ..Traits::default() };
            self.segments.push(Segment::new([node, own], EdgeKind::Ground, traits));
        }
        own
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
