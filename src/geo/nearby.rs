use std::sync::OnceLock;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{EARTH_RADIUS, Point};
use crate::table::Lists;

/// In millionths of a degree of latitude: 55 km.
const BAND: i32 = 500_000;

type Tree<T> = RTree<GeomWithData<[f64; 3], T>>;

/// Finds the items around a point.
pub(crate) struct Nearby<T> {
    /// From the South Pole on.
    bands: Lists<usize, (T, Point)>,
    /// Each band gets its tree when it is first looked at, since most of a country's never are.
    trees: Vec<OnceLock<Tree<T>>>,
}

impl<T: Copy> Nearby<T> {
    pub fn new(items: impl Iterator<Item = (T, Point)>) -> Self {
        let (count, items) = (band_of(i32::MAX) + 1, items.map(|it| (band_of(it.1.lat), it)));
        let trees = (0..count).map(|_| OnceLock::new()).collect();
        Self { bands: Lists::grouped(count, &Vec::from_iter(items)), trees }
    }

    /// Those within `radius` metres, and one more for rounding, in no particular order.
    pub fn around(&self, point: Point, radius: f64) -> impl Iterator<Item = T> {
        let (centre, radius) = (point.in_space(), radius + 1.0);
        // The trees measure through the Earth, which is up to a half of pi times shorter.
        let reach = (1.6e6 * (radius / EARTH_RADIUS).to_degrees()) as i32;
        let [south, north] = [point.lat.saturating_sub(reach), point.lat.saturating_add(reach)];
        (band_of(south)..=band_of(north)).flat_map(move |band| {
            self.tree(band).locate_within_distance(centre, radius * radius).map(|entry| entry.data)
        })
    }

    fn tree(&self, band: usize) -> &Tree<T> {
        let entry = |&(item, point): &(T, Point)| GeomWithData::new(point.in_space(), item);
        self.trees[band]
            .get_or_init(|| RTree::bulk_load(self.bands[band].iter().map(entry).collect()))
    }
}

fn band_of(lat: i32) -> usize {
    ((lat.clamp(-90_000_000, 90_000_000) + 90_000_000) / BAND) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_item_is_missed_across_a_band_a_pole_or_the_date_line() {
        let mut random = fastrand::Rng::with_seed(1);
        for (lat, lon) in [(52.5, 13.4), (89.98, 0.0), (-17.0, 179.99)] {
            let mut near = || {
                let [north, east] = [(); 2].map(|()| (random.f64() - 0.5) * 0.04);
                Point::from_degrees(lat + north, (lon + east + 180.0) % 360.0 - 180.0).unwrap()
            };
            let points = Vec::from_iter((0..300).map(|_| near()));
            let nearby = Nearby::new(points.iter().copied().enumerate());
            for &centre in &points[..30] {
                let mut found = Vec::from_iter(nearby.around(centre, 900.0));
                found.sort_unstable();
                let within = (0..300).filter(|&it| points[it].distance(centre) <= 901.0);
                assert_eq!(found, Vec::from_iter(within));
            }
        }
    }
}
