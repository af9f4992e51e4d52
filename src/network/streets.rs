//! The streets and paths of a city, as a graph for walking.

use super::{Rules, StopId};
use crate::geo::Plane;
use crate::geo::{Metres, Point};
use crate::table::{Id, Lists, Table, Texts, ids};

ids! { JunctionId, EdgeId, LandmarkId, AddressId }
ids! { often_absent: StreetNameId }

/// Whole metres would add up to a visible error over the many short edges of a walk.
pub(crate) type Decimetres = u32;

/// Empty in a network without streets.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Streets {
    pub junctions: Table<JunctionId, Point>,
    pub edges: Table<EdgeId, Edge>,
    /// From an edge's first end to its second.
    pub bends: Lists<EdgeId, Point>,
    /// None for a stop that is reached only in a straight line.
    pub anchors: Table<StopId, Option<Anchor>>,
    pub landmarks: Table<LandmarkId, Landmark>,
    pub landmark_names: Texts<LandmarkId>,
    /// What else a landmark is called, in any language.
    pub other_names: Vec<(LandmarkId, String)>,
    /// Where a large place is entered. Most have none, and are reached at their point.
    pub gates: Lists<LandmarkId, Point>,
    pub names: Texts<StreetNameId>,
    /// In the order of their streets.
    pub addresses: Table<AddressId, Address>,
    pub house_numbers: Texts<AddressId>,
}

/// A stretch without a turning.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Edge {
    pub ends: [JunctionId; 2],
    pub length: Decimetres,
    pub kind: EdgeKind,
    pub traits: Traits,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Traits {
    pub means: Means,
    pub flow: Flow,
    pub is_underground: bool,
    /// Or behind a private gate. A walk may start or end on it, but not pass through.
    pub is_private: bool,
    /// Read only for [`EdgeKind::Barrier`].
    pub barrier: Barrier,
    pub name: Option<StreetNameId>,
    pub rules: Rules,
}

/// What a rider walks on, or is carried by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Means {
    #[default]
    Road,
    Path,
    Pavement,
    /// A straight line across one.
    Square,
    Stairs,
    Escalator,
    Lift,
}

/// Which way an edge may be walked. Forward is from its first end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Flow {
    #[default]
    Both,
    Forward,
    Backward,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum EdgeKind {
    Ground,
    /// A bridge or a tunnel.
    OffGround,
    /// Or anything else that stops a wheelchair.
    Steps,
    /// Never walked. It stands in the way of straight lines.
    Barrier,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Barrier {
    /// A motorway, or the centre line of a river or canal.
    #[default]
    Impassable,
    /// Of the sea or a lake.
    Shore,
    /// A fence, a wall or a railway. The map may lack a way across it.
    Fence,
    /// A short fence or a pond, which is soon walked round.
    Minor,
}

/// Where a point joins the streets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Anchor {
    pub point: Point,
    pub edge: EdgeId,
    /// From the edge's first end.
    pub along: Decimetres,
    /// From there to the point.
    pub gap: Decimetres,
    /// Of a stop off the streets. It counts only where a barrier rules out the straight line.
    pub is_fallback: bool,
}

/// A street or a place that has a name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Landmark {
    pub point: Point,
    pub is_street: bool,
    /// Of a town or a district: how far around its point places count as in it. Else 0.
    pub radius: Metres,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Address {
    pub street: LandmarkId,
    pub point: Point,
}

impl Means {
    pub const ALL: [Self; 7] = [
        Self::Road,
        Self::Path,
        Self::Pavement,
        Self::Square,
        Self::Stairs,
        Self::Escalator,
        Self::Lift,
    ];
}

impl Flow {
    pub const ALL: [Self; 3] = [Self::Both, Self::Forward, Self::Backward];

    #[cfg(feature = "streets")]
    pub fn reversed(self) -> Self {
        [Self::Both, Self::Backward, Self::Forward][self as usize]
    }

    /// Whether one may walk toward the end with this index.
    pub fn leads_to(self, end: usize) -> bool {
        self != [Self::Forward, Self::Backward][end]
    }
}

impl Traits {
    /// Of the same edge from its other end.
    #[cfg(feature = "streets")]
    pub fn reversed(self) -> Self {
        Self { flow: self.flow.reversed(), rules: self.rules.reversed(), ..self }
    }
}

impl EdgeKind {
    pub const ALL: [Self; 4] = [Self::Ground, Self::OffGround, Self::Steps, Self::Barrier];
}

impl Barrier {
    pub const ALL: [Self; 4] = [Self::Impassable, Self::Shore, Self::Fence, Self::Minor];
}

impl Streets {
    pub const CREDIT: &str = "© OpenStreetMap contributors";

    /// Points are multiples of this many millionths of a degree: about a metre.
    pub const GRAIN: i32 = 10;

    /// The millionths of a degree, north or east, between two points of an edge.
    pub const LONGEST_SEGMENT: i32 = 4000;

    pub const MOST_BENDS: usize = 1000;

    pub const MOST_GATES: usize = 24;

    /// No point joins a street that is further away.
    pub const WIDEST_GAP: Metres = 500;

    /// What lies further from every street is off the streets, and the way there is a guess.
    pub const WIDEST_SURE_GAP: Metres = 100;

    pub fn is_empty(&self) -> bool {
        self.edges.is_empty()
    }

    pub fn anchor(&self, stop: StopId) -> Option<Anchor> {
        if self.is_empty() { None } else { self.anchors[stop] }
    }

    pub fn add_edge(
        &mut self,
        ends: [JunctionId; 2],
        bends: &[Point],
        kind: EdgeKind,
        traits: Traits,
    ) -> EdgeId {
        self.bends.push(bends.iter().copied());
        let edge = self.edges.push(Edge { ends, length: 0, kind, traits });
        self.edges[edge].length = self.measured(edge).last().map_or(0, |(_, along)| along);
        edge
    }

    pub fn addresses_on(&self, street: LandmarkId) -> impl Iterator<Item = AddressId> + use<> {
        let from = self.addresses.partition_point(|it| it.street < street);
        (from..self.addresses.partition_point(|it| it.street <= street)).map(AddressId::new)
    }

    pub fn segments(&self, edge: EdgeId) -> impl Iterator<Item = [Point; 2]> {
        let [mut before, last] = self.edges[edge].ends.map(|end| self.junctions[end]);
        let rest = self.bends[edge].iter().copied().chain([last]);
        rest.map(move |point| [std::mem::replace(&mut before, point), point])
    }

    /// An edge's segments, each with the length of the edge up to its end.
    pub fn measured(&self, edge: EdgeId) -> impl Iterator<Item = ([Point; 2], Decimetres)> {
        let plane = Plane::around(self.junctions[self.edges[edge].ends[0]]);
        let mut metres = 0.0;
        self.segments(edge).map(move |[from, to]| {
            metres += plane.distance(from, to);
            ([from, to], decimetres(metres))
        })
    }

    /// The line of an edge between two distances from its first end, in either order.
    pub fn stretch(&self, edge: EdgeId, from: Decimetres, to: Decimetres) -> Vec<Point> {
        let (low, high) = (from.min(to), from.max(to));
        let (mut points, mut start) = (Vec::new(), 0);
        for ([first, second], end) in self.measured(edge) {
            if start <= high && low <= end {
                let share = |along| f64::from(along - start) / f64::from((end - start).max(1));
                let cuts = [low.max(start), high.min(end)];
                points.extend(cuts.map(|along| first.toward(second, share(along))));
            }
            start = end;
        }
        if from > to {
            points.reverse();
        }
        points
    }
}

pub(crate) fn decimetres(metres: f64) -> Decimetres {
    (metres * 10.0 + 0.5) as Decimetres
}
