//! Finds where a point joins the streets.

use super::barriers::Barriers;
use super::cells::{BucketId, buckets_between};
use crate::geo::{Metres, Plane, Point};
use crate::network::{Anchor, Edge, EdgeId, EdgeKind, Streets, decimetres};
use crate::order::Order;
use crate::table::{Id, Lists};

/// An extract is taken to reach this far beyond its outermost street: about 100 m.
const MARGIN: i32 = 1000;

/// Most points are this many metres from a street, or fewer.
const FIRST_LOOK: f64 = 40.0;

/// The ways in each cell of a grid, and the barriers between them.
/// It is built in one pass, where a tree would keep the first plan waiting.
pub(crate) struct Grid {
    buckets: Lists<BucketId, EdgeId>,
    /// The south-west and north-east corners of the extract.
    bounds: [Point; 2],
    pub barriers: Barriers,
}

impl Grid {
    pub fn new(streets: &Streets) -> Self {
        let buckets = streets.edges.len().next_power_of_two();
        let mut entries = Vec::with_capacity(2 * streets.edges.len());
        let [mut low, mut high] = [i32::MAX, i32::MIN].map(|far| Point { lat: far, lon: far });
        for edge in streets.edges.ids() {
            for [from, to] in streets.segments(edge) {
                if streets.edges[edge].kind != EdgeKind::Barrier {
                    entries.extend(buckets_between(from, to, buckets).map(|bucket| (bucket, edge)));
                }
                for Point { lat, lon } in [from, to] {
                    low = Point { lat: low.lat.min(lat - MARGIN), lon: low.lon.min(lon - MARGIN) };
                    high =
                        Point { lat: high.lat.max(lat + MARGIN), lon: high.lon.max(lon + MARGIN) };
                }
            }
        }
        entries.dedup();
        Self {
            buckets: Lists::grouped(buckets, &entries),
            bounds: [low, high],
            barriers: Barriers::new(streets),
        }
    }

    /// The nearest point on a way, handicaps included. None outside the extract.
    pub fn snap(
        &self,
        streets: &Streets,
        point: Point,
        widest: Metres,
        handicap: &dyn Fn(&Edge) -> Option<f64>,
    ) -> Option<Anchor> {
        if !self.covers(point) {
            return None;
        }
        let (plane, widest) = (Plane::around(point), f64::from(widest));
        let mut radius = FIRST_LOOK.min(widest);
        loop {
            let edges = self.edges_near(plane, radius);
            let mut best: Option<(f64, Anchor)> = None;
            for &edge in &edges {
                let Some(handicap) = handicap(&streets.edges[edge]) else {
                    continue;
                };
                let mut start = 0;
                for (segment, end) in streets.measured(edge) {
                    let (share, foot) = plane.foot(segment);
                    let gap = Plane::length(foot);
                    let is_best =
                        |handicap: f64| best.is_none_or(|(least, _)| gap + handicap < least);
                    if gap <= radius
                        && is_best(handicap)
                        && let Some(between) = self.barriers.handicap([point, plane.point(foot)])
                        && is_best(handicap + between)
                    {
                        let along = start + (share * f64::from(end - start) + 0.5) as u32;
                        let anchor =
                            Anchor { point, edge, along, gap: decimetres(gap), is_fallback: false };
                        best = Some((gap + handicap + between, anchor));
                    }
                    start = end;
                }
            }
            if radius >= widest || best.is_some_and(|(least, _)| least <= radius) {
                return best.map(|(_, anchor)| anchor);
            }
            radius = (radius * 3.0).min(widest);
        }
    }

    pub fn covers(&self, point: Point) -> bool {
        let [low, high] = self.bounds;
        (low.lat..=high.lat).contains(&point.lat) && (low.lon..=high.lon).contains(&point.lon)
    }

    /// Every way within `radius` metres of the plane's centre, and some more.
    pub fn edges_near(&self, plane: Plane, radius: f64) -> Vec<EdgeId> {
        let [low, high] = [-radius, radius].map(|metres| plane.point([metres; 2]));
        let buckets = buckets_between(low, high, self.buckets.len());
        let mut edges: Vec<_> = buckets.flat_map(|bucket| &self.buckets[bucket]).copied().collect();
        edges.order_by_key(|edge| edge.index() as u32);
        edges.dedup();
        edges
    }
}

/// The metres by which an edge must be nearer than a plain street. None rules it out.
pub(crate) fn handicap(edge: &Edge, is_on_ground: bool, is_step_free: bool) -> Option<f64> {
    let for_its_kind = match edge.kind {
        EdgeKind::Barrier => None,
        EdgeKind::Steps if is_step_free => None,
        _ if is_on_ground && edge.traits.is_underground => Some(100.0),
        EdgeKind::OffGround if is_on_ground => Some(30.0),
        EdgeKind::Steps => Some(10.0),
        EdgeKind::Ground | EdgeKind::OffGround => Some(0.0),
    };
    Some(for_its_kind? + if edge.traits.is_private { 40.0 } else { 0.0 })
}
