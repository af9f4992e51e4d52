use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::Point;

/// Finds the items around a point.
pub(crate) struct Nearby<T>(RTree<GeomWithData<[f64; 3], T>>);

impl<T: Copy> Nearby<T> {
    pub fn new(items: impl Iterator<Item = (T, Point)>) -> Self {
        let entries = items.map(|(item, point)| GeomWithData::new(point.in_space(), item));
        Self(RTree::bulk_load(entries.collect()))
    }

    /// Those within `radius` metres, and one more for rounding, in no particular order.
    pub fn around(&self, point: Point, radius: f64) -> impl Iterator<Item = T> {
        let radius = radius + 1.0;
        self.0.locate_within_distance(point.in_space(), radius * radius).map(|entry| entry.data)
    }
}
