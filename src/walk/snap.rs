//! Finds where a point joins the streets.

use crate::geo::{Metres, Plane, Point, meeting};
use crate::network::{Anchor, Edge, EdgeId, EdgeKind, Streets, decimetres};
use crate::order::Order;
use crate::table::{Id, Lists, ids};

ids! { BucketId }

/// The side of a cell, in millionths of a degree.
const CELL: i32 = 1024;

/// An extract is taken to reach this far beyond its outermost street: about 100 m.
const MARGIN: i32 = 1000;

/// Most points are this many metres from a street, or fewer.
const FIRST_LOOK: f64 = 40.0;

/// The edges in each cell of a grid. Cells share buckets, so that empty land takes no room.
/// It is built in one pass, where a tree would keep the first plan waiting.
pub(crate) struct Grid {
    buckets: Lists<BucketId, EdgeId>,
    /// The south-west and north-east corners of the extract.
    bounds: [Point; 2],
}

impl Grid {
    pub fn new(streets: &Streets) -> Self {
        let buckets = streets.edges.len().next_power_of_two();
        let mut entries = Vec::with_capacity(2 * streets.edges.len());
        let [mut low, mut high] = [i32::MAX, i32::MIN].map(|far| Point { lat: far, lon: far });
        for edge in streets.edges.ids() {
            for [from, to] in streets.segments(edge) {
                entries.extend(buckets_between(from, to, buckets).map(|bucket| (bucket, edge)));
                for Point { lat, lon } in [from, to] {
                    low = Point { lat: low.lat.min(lat - MARGIN), lon: low.lon.min(lon - MARGIN) };
                    high =
                        Point { lat: high.lat.max(lat + MARGIN), lon: high.lon.max(lon + MARGIN) };
                }
            }
        }
        entries.dedup();
        Self { buckets: Lists::grouped(buckets, &entries), bounds: [low, high] }
    }

    /// The nearest point on an edge, with no barrier in between. None outside the extract.
    pub fn snap(
        &self,
        streets: &Streets,
        point: Point,
        widest: Metres,
        handicap: &dyn Fn(&Edge) -> Option<f64>,
    ) -> Option<Anchor> {
        let [low, high] = self.bounds;
        if !(low.lat..=high.lat).contains(&point.lat) || !(low.lon..=high.lon).contains(&point.lon)
        {
            return None;
        }
        let (plane, widest) = (Plane::around(point), f64::from(widest));
        let mut radius = FIRST_LOOK.min(widest);
        loop {
            let edges = self.edges_near(plane, radius);
            let is_barrier = |edge: &&EdgeId| streets.edges[**edge].kind == EdgeKind::Barrier;
            let barriers = edges.iter().filter(is_barrier).flat_map(|&edge| streets.segments(edge));
            let barriers: Vec<_> = barriers.map(|ends| ends.map(|end| plane.place(end))).collect();
            let mut best: Option<(f64, Anchor)> = None;
            for &edge in &edges {
                let Some(handicap) = handicap(&streets.edges[edge]) else {
                    continue;
                };
                let mut start = 0;
                for (segment, end) in streets.measured(edge) {
                    let (share, foot) = plane.foot(segment);
                    let gap = Plane::length(foot);
                    if gap <= radius
                        && best.is_none_or(|(least, _)| gap + handicap < least)
                        && !barriers.iter().any(|&barrier| {
                            meeting([[0.0; 2], foot], barrier).is_some_and(|[share, _]| share > 0.0)
                        })
                    {
                        let along = start + (share * f64::from(end - start) + 0.5) as u32;
                        let anchor = Anchor { point, edge, along, gap: decimetres(gap) };
                        best = Some((gap + handicap, anchor));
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

    /// Every edge within `radius` metres of the plane's centre, and some more.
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
    match edge.kind {
        EdgeKind::Barrier => None,
        EdgeKind::Steps if is_step_free => None,
        _ if is_on_ground && edge.traits.is_underground => Some(100.0),
        EdgeKind::OffGround if is_on_ground => Some(30.0),
        EdgeKind::Steps => Some(10.0),
        EdgeKind::Ground | EdgeKind::OffGround => Some(0.0),
    }
}

/// Those of the box with these corners. `buckets` is a power of two.
fn buckets_between(a: Point, b: Point, buckets: usize) -> impl Iterator<Item = BucketId> {
    const ROW_STRIDE: u32 = 0x9e37_79b1;
    let cells = |a: i32, b: i32| a.min(b).div_euclid(CELL)..=a.max(b).div_euclid(CELL);
    cells(a.lat, b.lat).flat_map(move |row| {
        cells(a.lon, b.lon).map(move |column| {
            let hash = (row as u32).wrapping_mul(ROW_STRIDE).wrapping_add(column as u32);
            BucketId::new(hash as usize & (buckets - 1))
        })
    })
}
