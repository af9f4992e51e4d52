//! Where two streets meet.

use rustc_hash::FxHashMap;

use crate::geo::{Plane, Point};
use crate::network::{EdgeKind, LandmarkId, Means, StreetNameId, Streets};
use crate::order::Order;
use crate::table::{Lists, Table};

/// Streets meet if their junctions lie this many metres apart, as they do across a roundabout.
const MEETING: f64 = 40.0;
/// Meetings this close are one corner, such as those of a road's two carriageways.
const ONE_CORNER: f64 = 200.0;

pub(super) struct Corners {
    /// The name that a street's edges carry.
    names: Table<LandmarkId, Option<StreetNameId>>,
    junctions: Lists<StreetNameId, Point>,
}

impl Corners {
    pub fn new(streets: &Streets) -> Self {
        let ids: FxHashMap<_, _> = streets.names.entries().map(|(id, name)| (name, id)).collect();
        // A bridge passes over the street beside its end, and a pavement only borrows its name.
        let on_the_ground = streets
            .edges
            .iter()
            .filter(|it| it.kind != EdgeKind::OffGround && it.traits.means != Means::Pavement);
        let named = on_the_ground.filter_map(|edge| Some((edge.traits.name?, edge.ends)));
        let ends: Vec<_> =
            named.flat_map(|(name, ends)| ends.map(|end| (name, streets.junctions[end]))).collect();
        Self {
            names: streets.landmark_names.iter().map(|name| ids.get(name).copied()).collect(),
            junctions: Lists::grouped(streets.names.len(), &ends),
        }
    }

    /// Of all streets that have these two names.
    pub fn between(&self, one: LandmarkId, other: LandmarkId) -> Vec<Point> {
        let names = self.names[one].zip(self.names[other]).filter(|(one, other)| one != other);
        let Some((one, other)) = names else { return Vec::new() };
        let mut meetings = Vec::new();
        for &point in &self.junctions[one] {
            let plane = Plane::around(point);
            let gaps = self.junctions[other].iter().map(|&it| Plane::length(plane.place(it)));
            meetings.extend(gaps.filter(|&gap| gap <= MEETING).map(|gap| (gap as u32, point)));
        }
        meetings.order_by_key(|meeting| meeting.0);
        let mut corners: Vec<Point> = Vec::new();
        for (_, point) in meetings {
            if corners.iter().all(|corner| corner.distance(point) > ONE_CORNER) {
                corners.push(point);
            }
        }
        corners
    }
}
