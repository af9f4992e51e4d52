//! What stands in the way of a straight line: water, motorways, railways, fences and walls.

use super::cells::{BucketId, CELL, buckets_between};
use crate::geo::{Plane, Point, meeting};
use crate::network::{Barrier, EdgeKind, Streets};
use crate::table::Lists;

/// Positions are inexact, and a station's often lies between its tracks. So a point counts as on
/// both sides of a barrier within so many metres.
const LEEWAY: f64 = 6.0;
/// The same for a way, which may end at a gate in a fence.
const AT_THE_WAY: f64 = 1.0;
/// A ferry's stop, or a point on a pier, may lie so many metres out on the water.
const OFFSHORE: f64 = 100.0;
/// No walk spans more millionths of a degree, unless it crosses the date line.
const WIDEST_SPAN: i32 = 1_000_000;

/// Their segments, by cell.
pub(crate) struct Barriers(Lists<BucketId, ([Point; 2], Barrier)>);

impl Barriers {
    pub fn new(streets: &Streets) -> Self {
        let edges = streets.edges.entries().filter(|(_, edge)| edge.kind == EdgeKind::Barrier);
        let segments =
            edges.flat_map(|(id, edge)| streets.segments(id).map(|it| (it, edge.traits.barrier)));
        let segments: Vec<_> = segments.collect();
        let buckets = segments.len().next_power_of_two();
        let entries = segments.iter().flat_map(|&segment @ ([from, to], _)| {
            buckets_between(from, to, buckets).map(move |bucket| (bucket, segment))
        });
        Self(Lists::grouped(buckets, &entries.collect::<Vec<_>>()))
    }

    /// The metres by which a way must be nearer to a point for what lies between. None rules it out.
    ///
    /// A fence rules out no way, since most yards are mapped without their gates.
    pub fn handicap(&self, line: [Point; 2]) -> Option<f64> {
        let crossings = self.crossings(line);
        let handicap = |&(barrier, [before, after]): &(Barrier, [f64; 2])| match barrier {
            _ if before < LEEWAY || after < AT_THE_WAY => 0.0,
            Barrier::Minor => 50.0,
            _ => 200.0,
        };
        let is_impassable = crossings.iter().any(|it| it.0 == Barrier::Impassable);
        (!is_impassable && !spans_water(&crossings))
            .then(|| crossings.iter().map(handicap).fold(0.0, f64::max))
    }

    /// Whether they rule out an estimated walk between two points.
    pub fn part(&self, line: [Point; 2]) -> bool {
        let crossings = self.crossings(line);
        let parts = |&(barrier, [before, after]): &(Barrier, [f64; 2])| match barrier {
            Barrier::Shore => before.min(after) > OFFSHORE,
            Barrier::Impassable | Barrier::Fence => before.min(after) > LEEWAY,
            Barrier::Minor => false,
        };
        spans_water(&crossings) || crossings.iter().any(parts)
    }

    /// Each with the metres of the line before it and after. One may come several times.
    fn crossings(&self, [from, to]: [Point; 2]) -> Vec<(Barrier, [f64; 2])> {
        if self.0.items().is_empty() || from.degrees_apart(to) > WIDEST_SPAN {
            return Vec::new();
        }
        let (plane, pieces) = (Plane::around(from), from.degrees_apart(to) / CELL + 1);
        let (line, length) = ([[0.0; 2], plane.place(to)], plane.distance(from, to));
        let at = |piece: i32| from.toward(to, f64::from(piece) / f64::from(pieces));
        let buckets = (0..pieces).flat_map(|it| buckets_between(at(it), at(it + 1), self.0.len()));
        let crossing = |&(ends, barrier): &([Point; 2], Barrier)| {
            let [share, _] = meeting(line, ends.map(|end| plane.place(end)))?;
            (share > 0.0).then_some((barrier, [share * length, (1.0 - share) * length]))
        };
        buckets.flat_map(|bucket| &self.0[bucket]).filter_map(crossing).collect()
    }
}

/// A line that crosses one shore starts or ends on the water. One that crosses two passes over it.
fn spans_water(crossings: &[(Barrier, [f64; 2])]) -> bool {
    let shores = || crossings.iter().filter(|it| it.0 == Barrier::Shore).map(|it| it.1[0]);
    let first = shores().fold(f64::INFINITY, f64::min);
    shores().any(|it| it > first + LEEWAY)
}
