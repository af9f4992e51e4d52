//! The streets as bikes and cars see them, and where a point joins them.

use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashMap;

use super::Wheels;
use super::pace::Going;
use super::parts::in_large_parts;
use crate::geo::{Plane, Point};
use crate::network::{
    Anchor, Cycling, Decimetres, Edge, EdgeId, EdgeKind, JunctionId, Network, Streets,
};
use crate::table::{Lists, Table};
use crate::walk::Grid;

/// So many footings are remembered: more than the stops, docks and car parks of a large city.
const MOST_REMEMBERED: usize = 100_000;

/// The walking streets and the roadways in one.
pub(super) struct Map {
    pub streets: Streets,
    grid: Grid,
    /// For bikes, and for cars.
    graphs: [OnceCell<Graph>; 2],
}

/// What one kind of vehicle may use.
pub(super) struct Graph {
    pub links: Lists<JunctionId, Link>,
    /// Whether it is on the public roads, and not in grounds that only private ways lead to.
    pub is_public: Table<JunctionId, bool>,
    /// Whether one can get both there and away.
    is_connected: Table<JunctionId, bool>,
    footings: RefCell<FxHashMap<Point, Footing>>,
}

/// An edge as seen from one of its ends.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub to: JunctionId,
    pub edge: EdgeId,
    pub length: Decimetres,
    /// Away from this end, and toward it.
    pub goings: [Option<Going>; 2],
    /// The index of `to` among the edge's ends.
    pub end: u8,
    pub is_private: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Footing {
    On(Anchor),
    /// Among the streets, with none near that the vehicle may use.
    Stranded,
    Unmapped,
}

impl Footing {
    pub fn anchor(self) -> Option<Anchor> {
        if let Self::On(anchor) = self { Some(anchor) } else { None }
    }
}

impl Map {
    pub fn new(Network { streets: walked, roadways, .. }: &Network) -> Self {
        let mut streets = Streets {
            junctions: walked.junctions.clone(),
            edges: walked.edges.clone(),
            bends: walked.bends.clone(),
            names: walked.names.clone(),
            ..Streets::default()
        };
        let own = &roadways.own;
        let id =
            |(id, &point)| roadways.shared[id].unwrap_or_else(|| streets.junctions.push(point));
        let ids: Table<JunctionId, _> = own.junctions.entries().map(id).collect();
        for (id, edge) in own.edges.entries() {
            streets.edges.push(Edge { ends: edge.ends.map(|end| ids[end]), ..*edge });
            streets.bends.push(own.bends[id].iter().copied());
        }
        Self { grid: Grid::new(&streets), streets, graphs: Default::default() }
    }

    pub fn graph(&self, wheels: Wheels) -> &Graph {
        let graph = &self.graphs[usize::from(wheels == Wheels::Car)];
        graph.get_or_init(|| Graph::new(&self.streets, wheels))
    }

    pub fn footing(&self, wheels: Wheels, point: Point) -> Footing {
        let graph = self.graph(wheels);
        let mut known = graph.footings.borrow_mut();
        if known.len() >= MOST_REMEMBERED {
            known.clear();
        }
        *known.entry(point).or_insert_with(|| {
            let handicap = |edge: &Edge| graph.handicap(wheels, edge);
            match self.grid.snap(&self.streets, point, Streets::WIDEST_GAP, &handicap) {
                Some(anchor) => Footing::On(anchor),
                None if self.is_mapped(point) => Footing::Stranded,
                None => Footing::Unmapped,
            }
        })
    }

    fn is_mapped(&self, point: Point) -> bool {
        let (plane, widest) = (Plane::around(point), f64::from(Streets::WIDEST_GAP));
        let is_near = |segment| Plane::length(plane.foot(segment).1) <= widest;
        let has_near = |edge| self.streets.segments(edge).any(is_near);
        self.grid.covers(point) && self.grid.edges_near(plane, widest).into_iter().any(has_near)
    }
}

impl Graph {
    fn new(streets: &Streets, wheels: Wheels) -> Self {
        let mut links = Vec::new();
        for (id, &Edge { ends, length, traits, .. }) in streets.edges.entries() {
            let (goings, is_private) =
                (wheels.goings(traits.rules), wheels.is_private(traits.rules));
            let link = |end: usize| {
                let goings = [goings[end], goings[1 - end]];
                Link { to: ends[end], edge: id, length, goings, end: end as u8, is_private }
            };
            if goings != [None; 2] {
                links.extend([(ends[0], link(1)), (ends[1], link(0))]);
            }
        }
        let links = Lists::grouped(streets.junctions.len(), &links);
        Self {
            is_public: in_large_parts(&links, &|link, _| !link.is_private),
            is_connected: in_large_parts(&links, &|link, way| link.goings[way].is_some()),
            links,
            footings: RefCell::default(),
        }
    }

    /// The metres by which an edge must be nearer than a plain street. None rules it out.
    fn handicap(&self, wheels: Wheels, edge: &Edge) -> Option<f64> {
        let rules = edge.traits.rules;
        if wheels.goings(rules) == [None; 2] {
            return None;
        }
        let by_bike = rules.bike[0].min(rules.bike[1]);
        let handicaps = [
            (edge.traits.is_underground, 100.0),
            (edge.kind == EdgeKind::OffGround, 30.0),
            (wheels.is_private(rules), 40.0),
            (edge.ends.iter().any(|&end| !self.is_connected[end]), 150.0),
            // One wheels a bike over the pavement to the road.
            (wheels != Wheels::Car && !by_bike.is_ridden(), 30.0),
            // A motorway, where a car cannot stop.
            (by_bike == Cycling::Closed, 300.0),
        ];
        Some(handicaps.iter().filter(|it| it.0).map(|it| it.1).sum())
    }
}
