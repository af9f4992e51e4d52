use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{Point, StopId};

/// Finds the stops around a point.
pub(crate) struct Nearby(RTree<GeomWithData<[f64; 3], StopId>>);

impl Nearby {
    pub fn new(stops: impl Iterator<Item = (StopId, Point)>) -> Self {
        let entries = stops.map(|(stop, point)| GeomWithData::new(point.in_space(), stop));
        Self(RTree::bulk_load(entries.collect()))
    }

    /// Those within `radius` metres, and one more for rounding, in no particular order.
    pub fn around(&self, point: Point, radius: f64) -> impl Iterator<Item = StopId> {
        let radius = radius + 1.0;
        self.0.locate_within_distance(point.in_space(), radius * radius).map(|entry| entry.data)
    }
}
