//! Gives each named street and place one point.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::geo::{Nearby, Point};
use crate::network::{Landmark, StopId, Streets};

/// Namesakes in neighbouring cells are one thing. The sides are in millionths of a degree: the
/// pieces of a street lie further apart than the branches of a shop may.
const STREET_CELL: i32 = 5000;
const PLACE_CELL: i32 = 1000;

/// The metres within which stops count toward a namesake's rank.
const NEIGHBOURHOOD: f64 = 1000.0;

/// Of namesakes, the one with the most stops around it comes first: it is the likeliest to be meant.
pub(super) fn add(
    streets: &mut Streets,
    names: BTreeMap<(String, bool), Vec<Point>>,
    stops: &Nearby<StopId>,
) {
    for ((name, is_street), points) in names {
        let clusters = clusters(points, if is_street { STREET_CELL } else { PLACE_CELL });
        let mut namesakes: Vec<_> = clusters.iter().filter_map(|it| most_central(it)).collect();
        namesakes.sort_by_cached_key(|&point| Reverse(stops.around(point, NEIGHBOURHOOD).count()));
        for point in namesakes {
            streets.landmarks.push(Landmark { point, is_street });
            streets.landmark_names.push(&name);
        }
    }
}

/// One of the points themselves, since the centre of a crescent lies off it.
fn most_central(points: &[Point]) -> Option<Point> {
    let centre = centre(points);
    points.iter().copied().min_by_key(|point| (point.walk_to(centre), point.lat, point.lon))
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
