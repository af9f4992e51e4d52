//! What follows from the connected parts of the map: islands, private grounds and short fences.

use rustc_hash::FxHashMap;

use super::map::Segment;
use super::nodes::NodeId;
use crate::geo::Point;
use crate::network::{Barrier, Means};
use crate::table::Table;

/// A connected part is an island if it is shorter than this many metres, and than this share of
/// the longest part. Anything larger may be a town, or a bank without a bridge.
const LARGEST_ISLAND: (f64, f64) = (3000.0, 0.25);

/// Streets of more metres than this are a town, even if only private ways lead there.
const LARGEST_ESTATE: f64 = 10_000.0;

/// A barrier whose box has a shorter diagonal, in metres, is soon walked round.
const LARGEST_MINOR: f64 = 250.0;

type Points = Table<NodeId, Point>;

/// The islands, and the rest. What can be reached only by private ways becomes private too.
pub(super) fn split_off_islands(
    points: &Points,
    mut ways: Vec<Segment>,
) -> (Vec<Segment>, Vec<Segment>) {
    let public = || ways.iter().filter(|it| !it.traits.is_private);
    let (parts, wholes) = (components(points, public()), components(points, ways.iter()));
    let mut lengths: Table<NodeId, f64> = Table::filled(0.0, points.len());
    // The lines across a square would make it seem a town.
    for &Segment { ends: [from, to], .. } in public().filter(|it| it.traits.means != Means::Square)
    {
        lengths[parts[from]] += points[from].distance(points[to]);
    }
    let mut longest_in: Table<NodeId, f64> = Table::filled(0.0, points.len());
    for (part, &length) in lengths.entries() {
        longest_in[wholes[part]] = length.max(longest_in[wholes[part]]);
    }
    for Segment { ends: [end, _], traits, .. } in &mut ways {
        traits.is_private |= lengths[parts[*end]] < longest_in[wholes[*end]].min(LARGEST_ESTATE);
    }
    let longest = lengths.iter().copied().fold(0.0, f64::max);
    let least = LARGEST_ISLAND.0.min(longest * LARGEST_ISLAND.1);
    ways.into_iter().partition(|way| longest_in[wholes[way.ends[0]]] < least)
}

pub(super) fn mark_short_fences(points: &Points, barriers: &mut [Segment]) {
    let is_fence = |it: &Segment| it.traits.barrier == Barrier::Fence;
    let parts = components(points, barriers.iter().filter(|it| is_fence(it)));
    let mut fences: FxHashMap<NodeId, Vec<&mut Segment>> = FxHashMap::default();
    for segment in barriers.iter_mut().filter(|it| is_fence(it)) {
        fences.entry(parts[segment.ends[0]]).or_default().push(segment);
    }
    for fence in fences.into_values() {
        if is_minor(fence.iter().flat_map(|it| it.ends).map(|end| points[end])) {
            fence.into_iter().for_each(|it| it.traits.barrier = Barrier::Minor);
        }
    }
}

/// Of a barrier with these corners.
pub(super) fn is_minor(corners: impl Iterator<Item = Point>) -> bool {
    let bounds = corners.map(|it| [it; 2]).reduce(|[low, high], [Point { lat, lon }, _]| {
        [
            Point { lat: low.lat.min(lat), lon: low.lon.min(lon) },
            Point { lat: high.lat.max(lat), lon: high.lon.max(lon) },
        ]
    });
    bounds.is_none_or(|[low, high]| low.distance(high) < LARGEST_MINOR)
}

/// For each node, the one that stands for all to which these segments join it.
fn components<'a>(
    points: &Points,
    segments: impl Iterator<Item = &'a Segment>,
) -> Table<NodeId, NodeId> {
    let mut parents: Table<NodeId, NodeId> = points.ids().collect();
    for segment in segments {
        let [first, second] = segment.ends.map(|end| root(&mut parents, end));
        parents[first] = second;
    }
    points.ids().map(|node| root(&mut parents, node)).collect()
}

fn root(parents: &mut Table<NodeId, NodeId>, mut node: NodeId) -> NodeId {
    while parents[node] != node {
        parents[node] = parents[parents[node]];
        node = parents[node];
    }
    node
}
