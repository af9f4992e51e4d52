use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::geo::DETOUR;
use super::{Metres, Point, StopId, Walk};

/// Finds the stops within a walk of a point.
pub(crate) struct Nearby(RTree<GeomWithData<[f64; 3], (StopId, Point)>>);

impl Nearby {
    pub fn new(stops: impl Iterator<Item = (StopId, Point)>) -> Self {
        let entries = stops.map(|stop| GeomWithData::new(stop.1.in_space(), stop));
        Self(RTree::bulk_load(entries.collect()))
    }

    /// In no particular order.
    pub fn walks(&self, from: Point, longest: Metres) -> impl Iterator<Item = Walk> {
        let radius = f64::from(longest + 1) / DETOUR;
        self.0
            .locate_within_distance(from.in_space(), radius * radius)
            .map(move |entry| Walk { to: entry.data.0, distance: from.walk_to(entry.data.1) })
            .filter(move |walk| walk.distance <= longest)
    }
}
