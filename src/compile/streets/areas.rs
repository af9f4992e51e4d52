//! Lines across squares, platforms and halls, so that they are not walked around.

use rustc_hash::FxHashMap;

use super::foot::{Levels, Obstacle};
use super::map::{Segment, Side};
use super::nodes::{NodeId, Nodes, rounded};
use super::tags::Fixture;
use crate::geo::{Nearby, Plane, Point, meeting};
use crate::network::{EdgeKind, Flow, Means, Traits};
use crate::table::Table;

/// A line is added where the way by those before it is longer than this many times its length:
/// between two corners, and from a point of the lattice.
const WORST_DETOUR: [f64; 2] = [1.05, 1.15];
/// These two bound the work. A larger area is crossed between some of its corners, or not at all.
const MOST_CORNERS: usize = 80;
const MOST_SIDES: usize = 2000;
/// A rider may start anywhere in an area, so a wide one gets a lattice of points to start from.
/// They are at least so many metres apart, in at most so many rows and columns.
const LATTICE: (f64, u8) = (40.0, 6);

type Place = [f64; 2];
type Points = Table<NodeId, Point>;

#[derive(Default)]
pub(super) struct Areas {
    pub all: Vec<Area>,
    pub ends: Vec<WayEnd>,
}

pub(super) struct Area {
    pub sides: Vec<Side>,
    pub kind: EdgeKind,
    pub traits: Traits,
    pub levels: Levels,
    pub is_square: bool,
}

/// It joins an area that it lies in, if their levels meet.
#[derive(Clone, Copy)]
pub(super) struct WayEnd {
    node: NodeId,
    levels: Levels,
    is_of_stairs: bool,
}

impl WayEnd {
    /// None at a gate that is not open to all.
    pub fn new(node: NodeId, traits: Traits, levels: Levels, nodes: &Nodes) -> Option<Self> {
        let is_of_stairs = matches!(traits.means, Means::Stairs | Means::Escalator);
        match (nodes[node].obstacle, nodes[node].fixture) {
            (Obstacle::Private | Obstacle::Closed, _) => None,
            (_, Fixture::Lift) => {
                Some(Self { node, levels: [f32::MIN, f32::MAX], is_of_stairs: false })
            }
            _ => Some(Self { node, levels, is_of_stairs }),
        }
    }
}

impl Areas {
    pub fn lines_across(
        &self,
        ways: &[Segment],
        stops: &[Point],
        points: &mut Points,
    ) -> Vec<Segment> {
        let mut degrees = Table::filled(0u32, points.len());
        ways.iter()
            .filter(|it| it.kind != EdgeKind::Barrier)
            .flat_map(|it| it.ends)
            .for_each(|end| degrees[end] += 1);
        // Where stairs go on as another way, that way tells which level they have come to.
        let ends = self.ends.iter().filter(|end| !end.is_of_stairs || degrees[end.node] == 1);
        let ends = Nearby::new(ends.map(|&end| (end, points[end.node])));
        let stops = Nearby::new(stops.iter().map(|&stop| (rounded(stop), stop)));
        let lines = |area: &Area| area.lines(&degrees, &ends, &stops, points);
        self.all.iter().filter_map(lines).flatten().collect()
    }
}

impl Area {
    /// They join the ways that meet the outline or end inside it, the stops inside, and the corners
    /// that jut in. None if the outline is not closed, or no way leads there.
    fn lines(
        &self,
        degrees: &Table<NodeId, u32>,
        ends: &Nearby<WayEnd>,
        stops: &Nearby<Point>,
        points: &mut Points,
    ) -> Option<Vec<Segment>> {
        let mut neighbours: FxHashMap<NodeId, Vec<NodeId>> = FxHashMap::default();
        for &[from, to] in &self.sides {
            neighbours.entry(from).or_default().push(to);
            neighbours.entry(to).or_default().push(from);
        }
        if self.sides.len() > MOST_SIDES || neighbours.values().any(|it| it.len() % 2 == 1) {
            return None;
        }
        let plane = Plane::around(points[self.sides[0][0]]);
        let place = |node: NodeId| plane.place(points[node]);
        let outline = Outline(self.sides.iter().map(|side| side.map(place)).collect());
        let [low, high] = outline.bounds();
        let (centre, radius) = (plane.point(middle(low, high)), distance(low, high) / 2.0);

        // Two of the ways at a node are the outline itself.
        let mut corners: Vec<_> =
            neighbours.keys().copied().filter(|&it| degrees[it] > 2).collect();
        corners.sort_unstable();
        let is_level =
            |end: &WayEnd| end.levels[0] <= self.levels[1] && self.levels[0] <= end.levels[1];
        let near =
            ends.around(centre, radius).take(MOST_SIDES).filter(is_level).map(|end| end.node);
        let mut inside: Vec<_> = near
            .filter(|it| !neighbours.contains_key(it) && outline.contains(place(*it)))
            .collect();
        inside.sort_unstable_by_key(|&node| (degrees[node], node));
        inside.dedup();
        corners.extend(inside);
        corners.first()?;

        let juts_in = |&node: &NodeId| {
            let [one, other] =
                [0, 1].map(|it| toward(place(node), place(neighbours[&node][it]), 1.0));
            distance(middle(one, other), place(node)) > 0.05
                && !outline.contains(middle(one, other))
        };
        let mut jutting: Vec<_> =
            neighbours.keys().copied().filter(|&it| degrees[it] <= 2).filter(juts_in).collect();
        jutting.sort_unstable();
        let stops = stops.around(centre, radius).take(MOST_SIDES);
        let stops =
            stops.filter(|&stop| outline.contains(plane.place(stop))).take(MOST_CORNERS / 4);
        corners.splice(..0, stops.map(|stop| points.push(stop)));
        corners.extend(jutting);
        corners.truncate(MOST_CORNERS);
        let lattice_from = corners.len();
        corners.extend(outline.lattice().map(|it| points.push(rounded(plane.point(it)))));

        let is_wide = self.is_square || corners.len() > lattice_from;
        let means = if is_wide { Means::Square } else { Means::Path };
        let traits = Traits { means, flow: Flow::Both, ..self.traits };
        let places: Vec<_> = corners.iter().map(|&node| plane.place(points[node])).collect();
        let line = |pair: [usize; 2]| Segment::new(pair.map(|it| corners[it]), self.kind, traits);
        Some(spanner(&outline, &places, lattice_from).into_iter().map(line).collect())
    }
}

/// The greedy spanner: few lines, on which no way between two of the places is much of a detour.
fn spanner(outline: &Outline, places: &[Place], lattice_from: usize) -> Vec<[usize; 2]> {
    let count = places.len();
    let rank =
        |&[a, b]: &[usize; 2]| (usize::from(a >= lattice_from), distance(places[a], places[b]));
    let mut pairs: Vec<_> = (0..count).flat_map(|a| (0..a).map(move |b| [a, b])).collect();
    // The lattice comes last, so that the ways between corners do not bend at it.
    pairs.sort_by_cached_key(|pair| (rank(pair).0, rank(pair).1.to_bits()));
    let mut shortest = vec![vec![f64::INFINITY; count]; count];
    (0..count).for_each(|corner| shortest[corner][corner] = 0.0);
    pairs.retain(|pair @ &[a, b]| {
        let (round, length) = rank(pair);
        if shortest[a][b] <= WORST_DETOUR[round] * length || !outline.holds([places[a], places[b]])
        {
            return false;
        }
        let (from_a, from_b) = (shortest[a].clone(), shortest[b].clone());
        for (one, other) in (0..count).flat_map(|one| (0..count).map(move |other| (one, other))) {
            let by_line = length + (from_a[one] + from_b[other]).min(from_b[one] + from_a[other]);
            shortest[one][other] = shortest[one][other].min(by_line);
        }
        true
    });
    pairs
}

/// The sides of an area and of its holes, in any order.
struct Outline(Vec<[Place; 2]>);

impl Outline {
    /// The south-west and north-east corners of its box.
    fn bounds(&self) -> [Place; 2] {
        let all = |axis: usize| self.0.iter().flatten().map(move |place| place[axis]);
        [f64::min, f64::max].map(|pick| [0, 1].map(|axis| all(axis).reduce(pick).unwrap_or(0.0)))
    }

    /// Without the points near the outline, which serves as well there.
    fn lattice(&self) -> impl Iterator<Item = Place> {
        let ([low, high], (spacing, most)) = (self.bounds(), LATTICE);
        let along = move |axis: usize| {
            let width = high[axis] - low[axis];
            let count = ((width / spacing) as u8).min(most);
            (0..count).map(move |it| low[axis] + width * (f64::from(it) + 0.5) / f64::from(count))
        };
        let is_clear = move |&[north, east]: &Place| {
            let around = [[0.0, 0.0], [0.5, 0.0], [-0.5, 0.0], [0.0, 0.5], [0.0, -0.5]];
            around.iter().all(|by| self.contains([north + by[0] * spacing, east + by[1] * spacing]))
        };
        along(0).flat_map(move |north| along(1).map(move |east| [north, east])).filter(is_clear)
    }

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

fn middle(one: Place, other: Place) -> Place {
    [0, 1].map(|axis| one[axis].midpoint(other[axis]))
}

fn toward(from: Place, to: Place, metres: f64) -> Place {
    let share = metres / distance(from, to).max(f64::MIN_POSITIVE);
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}
