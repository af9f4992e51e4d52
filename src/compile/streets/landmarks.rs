//! Gives each named street and place one point.

use std::collections::BTreeMap;

use crate::network::{Landmark, Point, Streets};

/// Namesakes in neighbouring cells are one thing. The sides are in millionths of a degree: the
/// pieces of a street lie further apart than the branches of a shop may.
const STREET_CELL: i32 = 5000;
const PLACE_CELL: i32 = 1000;

pub(super) fn add(streets: &mut Streets, names: BTreeMap<(String, bool), Vec<Point>>) {
    for ((name, is_street), points) in names {
        for cluster in clusters(points, if is_street { STREET_CELL } else { PLACE_CELL }) {
            // One of its own points, since the centre of a crescent lies off it.
            let centre = centre(&cluster);
            let nearest = cluster.into_iter().min_by_key(|it| (it.walk_to(centre), it.lat, it.lon));
            if let Some(point) = nearest {
                streets.landmarks.push(Landmark { point, is_street });
                streets.landmark_names.push(&name);
            }
        }
    }
}

/// Of at least one point.
pub(super) fn centre(points: &[Point]) -> Point {
    let mean = |part: fn(&Point) -> i32| {
        (points.iter().map(|point| i64::from(part(point))).sum::<i64>() / points.len() as i64)
            as i32
    };
    Point { lat: mean(|point| point.lat), lon: mean(|point| point.lon) }
}

fn clusters(points: Vec<Point>, side: i32) -> Vec<Vec<Point>> {
    let mut cells: BTreeMap<_, Vec<Point>> = BTreeMap::new();
    for point in points {
        cells.entry([point.lat, point.lon].map(|it| it.div_euclid(side))).or_default().push(point);
    }
    let mut clusters = Vec::new();
    while let Some(first) = cells.pop_first() {
        let (mut cluster, mut pending) = (Vec::new(), vec![first]);
        while let Some(([row, column], points)) = pending.pop() {
            cluster.extend(points);
            let around = (0..9).map(|index| [row + index / 3 - 1, column + index % 3 - 1]);
            pending.extend(around.filter_map(|cell| cells.remove_entry(&cell)));
        }
        clusters.push(cluster);
    }
    clusters
}
