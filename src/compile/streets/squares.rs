//! Lines across an open square, so that it is not walked around.

use rustc_hash::{FxHashMap, FxHashSet};

use super::map::Side;
use super::nodes::NodeId;
use crate::geo::{Plane, Point, meeting};
use crate::table::Table;

/// A line is added where the way by those before it is longer than this many times its length.
const WORST_DETOUR: f64 = 1.05;
/// These two bound the work. A larger square is crossed between some of its corners, or not at all.
const MOST_CORNERS: usize = 80;
const MOST_SIDES: usize = 2000;

type Place = [f64; 2];

/// The lines join the `gates` at which other ways meet the outline, and the corners that jut in.
pub(super) fn lines_across(
    sides: &[Side],
    gates: &FxHashSet<NodeId>,
    points: &Table<NodeId, Point>,
) -> Vec<Side> {
    let plane = Plane::around(points[sides[0][0]]);
    let place = |node: NodeId| plane.place(points[node]);
    let mut neighbours: FxHashMap<NodeId, Vec<NodeId>> = FxHashMap::default();
    for &[from, to] in sides {
        neighbours.entry(from).or_default().push(to);
        neighbours.entry(to).or_default().push(from);
    }
    if sides.len() > MOST_SIDES || neighbours.values().any(|it| it.len() % 2 == 1) {
        return Vec::new();
    }
    let outline = Outline(sides.iter().map(|side| side.map(place)).collect());
    let juts_in = |node: NodeId| {
        let [one, other] =
            [0, 1].map(|side| toward(place(node), place(neighbours[&node][side]), 1.0));
        let middle = [0, 1].map(|axis| one[axis].midpoint(other[axis]));
        distance(middle, place(node)) > 0.05 && !outline.contains(middle)
    };
    let mut corners: Vec<_> =
        neighbours.keys().copied().filter(|&it| gates.contains(&it) || juts_in(it)).collect();
    corners.sort_unstable_by_key(|node| (!gates.contains(node), *node));
    corners.truncate(MOST_CORNERS);

    let count = corners.len();
    let length = |&[a, b]: &[usize; 2]| distance(place(corners[a]), place(corners[b]));
    let mut pairs: Vec<_> = (0..count).flat_map(|a| (0..a).map(move |b| [a, b])).collect();
    pairs.sort_by(|one, other| length(one).total_cmp(&length(other)));
    let mut shortest = vec![vec![f64::INFINITY; count]; count];
    (0..count).for_each(|corner| shortest[corner][corner] = 0.0);
    let mut lines = Vec::new();
    for pair @ [a, b] in pairs {
        let (length, ends) = (length(&pair), pair.map(|it| corners[it]));
        if shortest[a][b] > WORST_DETOUR * length && outline.holds(ends.map(place)) {
            let (from_a, from_b) = (shortest[a].clone(), shortest[b].clone());
            for (one, other) in (0..count).flat_map(|one| (0..count).map(move |other| (one, other)))
            {
                let by_line =
                    length + (from_a[one] + from_b[other]).min(from_b[one] + from_a[other]);
                shortest[one][other] = shortest[one][other].min(by_line);
            }
            lines.push([ends[0].min(ends[1]), ends[0].max(ends[1])]);
        }
    }
    lines
}

/// The sides of an area and of its holes, in any order.
struct Outline(Vec<[Place; 2]>);

impl Outline {
    fn contains(&self, [north, east]: Place) -> bool {
        let passes_east = |[from, to]: &&[Place; 2]| {
            let share = (north - from[0]) / (to[0] - from[0]);
            (from[0] > north) != (to[0] > north) && from[1] + share * (to[1] - from[1]) > east
        };
        self.0.iter().filter(passes_east).count() % 2 == 1
    }

    /// Whether a line between two corners stays inside, or on the outline.
    fn holds(&self, line @ [from, to]: [Place; 2]) -> bool {
        let is_cut = |side: &[Place; 2]| {
            meeting(line, *side)
                .is_some_and(|shares| shares.iter().all(|it| (1e-6..1.0 - 1e-6).contains(it)))
        };
        let is_inside = |share: f64| {
            let [north, east] = toward(from, to, share * distance(from, to));
            [[0.3, 0.1], [-0.3, -0.1], [0.1, -0.3], [-0.1, 0.3]]
                .iter()
                .any(|by| self.contains([north + by[0], east + by[1]]))
        };
        !self.0.iter().any(is_cut) && [0.1, 0.5, 0.9].into_iter().all(is_inside)
    }
}

fn distance(from: Place, to: Place) -> f64 {
    Plane::length([to[0] - from[0], to[1] - from[1]])
}

fn toward(from: Place, to: Place, metres: f64) -> Place {
    let share = metres / distance(from, to).max(f64::MIN_POSITIVE);
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}
