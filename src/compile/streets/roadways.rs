//! Builds the graph for bikes and cars, and lays it over the one for walking.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::graph;
use super::map::{Segment, Side};
use super::nodes::{NodeId, Nodes};
use super::tags::Tags;
use crate::compile::limits;
use crate::geo::Point;
use crate::network::{
    EdgeId, EdgeKind, Flow, JunctionId, Roadways, Rules, StreetNameId, Streets, Traits,
};
use crate::table::Table;

type Points = Table<NodeId, Point>;

/// The segments that a bike or a car may use.
#[derive(Default)]
pub(super) struct RoadSegments {
    all: Vec<Segment>,
    /// Numbered last, so that walks do not depend on them.
    names: Vec<(Range<usize>, String)>,
}

impl RoadSegments {
    pub fn add_way(&mut self, tags: &Tags, sides: &[Side], nodes: &Nodes, points: &mut Points) {
        let rules = tags.rules();
        if rules.is_closed() || self.all.len() >= limits::STREET_NODES {
            return;
        }
        let (kind, first) = (tags.way_kind(), self.all.len());
        let traits = Traits { flow: Flow::Both, rules, ..tags.way_traits() };
        for &side in sides {
            let mut ends = side;
            // As on foot, a segment of no length leads into a gate, so the way up to it stays open.
            for end in 0..2 {
                let rules = nodes[side[end]].passage.applied_to(rules);
                if rules != traits.rules {
                    ends[end] = points.push(nodes[side[end]].point);
                    let mut into = [ends[end]; 2];
                    into[end] = side[end];
                    if !rules.is_closed() {
                        self.all.push(Segment::new(into, kind, Traits { rules, ..traits }));
                    }
                }
            }
            self.all.push(Segment::new(ends, kind, traits));
        }
        if let Some(name) = tags.road_name() {
            self.names.push((first..self.all.len(), name.to_owned()));
        }
    }

    /// Moves the rules of the lines across areas to copies of them.
    pub fn add_lines(&mut self, lines: &mut [Segment]) {
        for line in lines {
            self.all.extend(Some(*line).filter(|it| !it.traits.rules.is_closed()));
            line.traits.rules = Rules::default();
        }
    }

    pub fn named(mut self, mut id: impl FnMut(&str) -> StreetNameId) -> Vec<Segment> {
        for (range, name) in self.names {
            let name = Some(id(&name));
            self.all[range].iter_mut().for_each(|it| it.traits.name = name);
        }
        self.all
    }
}

/// Gives each edge of `streets` the rules of the road with the same line, and returns the rest.
pub(super) fn lay_over(streets: &mut Streets, points: &Points, segments: Vec<Segment>) -> Roadways {
    let roads = graph::of_roads(points, merged(segments));
    let line = |streets: &Streets, edge: EdgeId| {
        let [first, last] = streets.edges[edge].ends.map(|end| streets.junctions[end]);
        [&[first], &streets.bends[edge], &[last]].concat()
    };
    let walked = streets.edges.entries().filter(|(_, it)| it.kind != EdgeKind::Barrier);
    let mut twins: FxHashMap<_, _> = walked.map(|(id, _)| (line(streets, id), id)).collect();
    // Junctions at one point may be apart, as at a gate, so they are paired one to one.
    let mut shared = Table::<JunctionId, _>::filled(None, roads.junctions.len());
    let mut is_taken = Table::<JunctionId, _>::filled(false, streets.junctions.len());
    let mut rest = Vec::new();
    for (id, road) in roads.edges.entries() {
        let fits = |&twin: &EdgeId| {
            let (own, edge) = (road.ends, streets.edges[twin]);
            let theirs = edge.ends;
            (own[0] == own[1]) == (theirs[0] == theirs[1])
                && edge.traits.means == road.traits.means
                && (0..2).all(|end| {
                    shared[own[end]].map_or(!is_taken[theirs[end]], |it| it == theirs[end])
                })
        };
        let Some(twin) = twins.remove(&line(&roads, id)).filter(fits) else {
            rest.push(id);
            continue;
        };
        streets.edges[twin].traits.rules = road.traits.rules;
        for (own, theirs) in road.ends.into_iter().zip(streets.edges[twin].ends) {
            (shared[own], is_taken[theirs]) = (Some(theirs), true);
        }
    }

    let mut ways = Roadways { has_rules: true, ..Roadways::default() };
    let mut ends: Vec<_> = rest.iter().flat_map(|&id| roads.edges[id].ends).collect();
    ends.sort_unstable();
    ends.dedup();
    let mut ids = FxHashMap::default();
    for end in ends {
        ids.insert(end, ways.own.junctions.push(roads.junctions[end]));
        ways.shared.push(shared[end]);
    }
    for id in rest {
        let edge = roads.edges[id];
        ways.own.add_edge(edge.ends.map(|end| ids[&end]), &roads.bends[id], edge.kind, edge.traits);
    }
    ways
}

/// Of ways that overlap, each vehicle takes the best.
fn merged(mut segments: Vec<Segment>) -> Vec<Segment> {
    segments.sort_unstable();
    segments.dedup_by(|next, kept| {
        let (theirs, own) = (next.traits.rules, &mut kept.traits.rules);
        let privacy = |it: Rules| (it.is_private_to_bikes, it.is_private_to_cars);
        let is_same = next.ends == kept.ends && privacy(theirs) == privacy(*own);
        if is_same {
            own.bike = [0, 1].map(|end| own.bike[end].min(theirs.bike[end]));
            own.car = [0, 1].map(|end| own.car[end].max(theirs.car[end]));
        }
        is_same
    });
    segments
}
