//! Joins segments into edges that run from one junction to the next.

use rustc_hash::FxHashMap;

use super::map::Segment;
use super::nodes::{NodeId, rounded};
use super::parts;
use crate::geo::{Plane, Point};
use crate::network::{EdgeKind, Flow, Streets, Traits};
use crate::table::{Lists, Table};

/// The metres by which an edge may stray from the map, to save bends.
const TOLERANCE: f64 = 1.5;

type Points = Table<NodeId, Point>;

/// An edge that still has all of its nodes.
struct Chain {
    nodes: Vec<NodeId>,
    kind: EdgeKind,
    traits: Traits,
}

/// The streets with their barriers, and the islands.
pub(super) fn build(points: &Points, mut segments: Vec<Segment>) -> [Streets; 2] {
    // Of ways that overlap, the easiest counts.
    segments.sort_unstable();
    segments.dedup_by(|next, kept| {
        next.ends == kept.ends
            && kept.traits.is_private <= next.traits.is_private
            && [Flow::Both, next.traits.flow].contains(&kept.traits.flow)
    });
    let (mut barriers, walkable): (Vec<_>, Vec<_>) =
        segments.into_iter().partition(|segment| segment.kind == EdgeKind::Barrier);
    parts::mark_short_fences(points, &mut barriers);
    let (islands, mainland) = parts::split_off_islands(points, walkable);
    let mut streets = chains(points, &mainland);
    streets.extend(chains(points, &barriers));
    [streets, chains(points, &islands)].map(|chains| assemble(points, chains))
}

/// For bikes and cars, without the islands.
pub(super) fn of_roads(points: &Points, segments: Vec<Segment>) -> Streets {
    assemble(points, chains(points, &parts::split_off_islands(points, segments).1))
}

fn chains(points: &Points, segments: &[Segment]) -> Vec<Chain> {
    let ends = segments.iter().zip(0u32..).flat_map(|(it, index)| it.ends.map(|end| (end, index)));
    let meeting = Lists::grouped(points.len(), &ends.collect::<Vec<_>>());
    let onward = |node: NodeId, index: usize| {
        let &[a, b] = &meeting[node] else { return None };
        let other = if a as usize == index { b } else { a } as usize;
        // Both as they are passed: one toward the node, and the other away from it.
        let [own, next] = [(index, 1), (other, 0)].map(|(it, end)| {
            let Segment { ends, kind, traits } = segments[it];
            (kind, if ends[end] == node { traits } else { traits.reversed() })
        });
        (own == next && own.1.flow == Flow::Both).then_some(other)
    };
    let mut is_taken = vec![false; segments.len()];
    let mut chains = Vec::new();
    for (first, &Segment { ends, kind, traits }) in segments.iter().enumerate() {
        if std::mem::replace(&mut is_taken[first], true) {
            continue;
        }
        let mut nodes = ends.to_vec();
        for _direction in 0..2 {
            let (mut index, mut at) = (first, nodes[nodes.len() - 1]);
            while let Some(next) = onward(at, index).filter(|&next| !is_taken[next]) {
                let [a, b] = segments[next].ends;
                (index, at, is_taken[next]) = (next, if a == at { b } else { a }, true);
                nodes.push(at);
            }
            nodes.reverse();
        }
        // Short enough for a snapshot, however many bends the long segments come to need.
        let mut bends = 0;
        let mut piece = vec![nodes[0]];
        for pair in nodes.windows(2) {
            let more = parts(points[pair[0]], points[pair[1]]) as usize + 1;
            if bends + more > Streets::MOST_BENDS {
                chains.push(Chain {
                    nodes: std::mem::replace(&mut piece, vec![pair[0]]),
                    kind,
                    traits,
                });
                bends = 0;
            }
            bends += more;
            piece.push(pair[1]);
        }
        chains.push(Chain { nodes: piece, kind, traits });
    }
    chains
}

/// Neighbours get near numbers, which makes the snapshot small and the search kind to the cache.
fn assemble(points: &Points, mut chains: Vec<Chain>) -> Streets {
    let ends = |chain: &Chain| [chain.nodes[0], chain.nodes[chain.nodes.len() - 1]];
    let mut junctions: Vec<_> = chains.iter().flat_map(ends).collect();
    junctions.sort_by_cached_key(|&node| (z_order(points[node]), node));
    junctions.dedup();
    let mut streets = Streets::default();
    let ids: FxHashMap<_, _> =
        junctions.into_iter().map(|node| (node, streets.junctions.push(points[node]))).collect();
    let junctions_of = |chain: &Chain| ends(chain).map(|node| ids[&node]);
    for chain in chains.iter_mut().filter(|chain| !junctions_of(chain).is_sorted()) {
        chain.nodes.reverse();
        chain.traits = chain.traits.reversed();
    }
    chains.sort_by_cached_key(junctions_of);
    for chain in &chains {
        let line: Vec<_> = chain.nodes.iter().map(|&node| points[node]).collect();
        let mut bends = Vec::new();
        simplify(&line, &mut bends);
        bends.pop();
        streets.add_edge(junctions_of(chain), &bends, chain.kind, chain.traits);
    }
    streets
}

/// Douglas and Peucker's method. Adds the points to keep, except the first.
fn simplify(line: &[Point], kept: &mut Vec<Point>) {
    let (first, last) = (line[0], line[line.len() - 1]);
    let stray = |index: usize| Plane::length(Plane::around(line[index]).foot([first, last]).1);
    let strays = (1..line.len() - 1).map(|index| (stray(index), index));
    match strays.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((metres, index)) if metres > TOLERANCE => {
            simplify(&line[..=index], kept);
            simplify(&line[index..], kept);
        }
        _ => {
            let parts = parts(first, last);
            kept.extend(
                (1..=parts)
                    .map(|part| rounded(first.toward(last, f64::from(part) / f64::from(parts)))),
            );
        }
    }
}

/// Into how many segments a straight line must be cut, with room for rounding.
fn parts(from: Point, to: Point) -> i32 {
    from.degrees_apart(to) / (Streets::LONGEST_SEGMENT - 2 * Streets::GRAIN) + 1
}

fn z_order(point: Point) -> u64 {
    let spread = |micro: i32| {
        let bits = u64::from((micro + 180_000_000) as u32);
        (0..32).fold(0, |spread, bit| spread | (bits >> bit & 1) << (2 * bit))
    };
    spread(point.lat) << 1 | spread(point.lon)
}
