//! Makes one landmark of the pieces of each street or place, with its houses or its gates.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::gates::Gatekeeper;
use super::sites::{OnStreet, Site, Sites, centre};
use crate::geo::{Nearby, Point};
use crate::network::{Address, Landmark, LandmarkId, StopId, Streets};
use crate::walk::Grid;

/// Namesakes in neighbouring cells are one thing. The sides are in millionths of a degree: the
/// pieces of a street lie further apart than the branches of a shop may.
const STREET_CELL: i32 = 5000;
const PLACE_CELL: i32 = 1000;

/// The metres within which stops count toward a namesake's rank.
const NEIGHBOURHOOD: f64 = 1000.0;

/// Of namesakes, the one with the most stops around it comes first: it is the likeliest to be meant.
pub(super) fn add(streets: &mut Streets, grid: &Grid, mut sites: Sites, stops: &Nearby<StopId>) {
    sites.add_associated_houses();
    let rank = |point: Point| Reverse(stops.around(point, NEIGHBOURHOOD).count());
    let gatekeeper = Gatekeeper::new(grid, stops, &sites.terminals);
    for (name, sites) in sites.places {
        let place = |sites: Vec<Site>| {
            let gates = gatekeeper.gates(streets, &sites);
            let point = gates
                .first()
                .copied()
                .unwrap_or_else(|| most_central(sites.iter().map(|it| it.centre).collect()));
            let radius = sites.iter().map(|it| it.radius).max().unwrap_or(0);
            (Landmark { point, is_street: false, radius }, gates, sites)
        };
        let mut namesakes: Vec<_> =
            clusters(sites, |it| it.centre, PLACE_CELL).into_iter().map(place).collect();
        namesakes.sort_by_cached_key(|(landmark, ..)| rank(landmark.point));
        for (landmark, gates, sites) in namesakes {
            let place = push(streets, &name, landmark, gates);
            add_other_names(streets, place, sites.into_iter().flat_map(|it| it.other_names));
        }
    }
    for (name, points) in sites.streets {
        let street = |points: Vec<OnStreet>| {
            let (houses, own): (Vec<_>, Vec<_>) =
                points.into_iter().partition(|it| it.house_number.is_some());
            let points = if own.is_empty() { &houses } else { &own };
            (most_central(points.iter().map(|it| it.point).collect()), houses, own)
        };
        let mut namesakes: Vec<_> =
            clusters(points, |it| it.point, STREET_CELL).into_iter().map(street).collect();
        namesakes.sort_by_cached_key(|&(point, ..)| rank(point));
        for (point, houses, own) in namesakes {
            let street =
                push(streets, &name, Landmark { point, is_street: true, radius: 0 }, Vec::new());
            add_other_names(streets, street, own.into_iter().flat_map(|it| it.other_names));
            add_houses(streets, street, houses);
        }
    }
}

fn push(streets: &mut Streets, name: &str, landmark: Landmark, gates: Vec<Point>) -> LandmarkId {
    streets.landmark_names.push(name);
    streets.gates.push(gates);
    streets.landmarks.push(landmark)
}

fn add_other_names(streets: &mut Streets, of: LandmarkId, names: impl Iterator<Item = String>) {
    for name in names.collect::<BTreeSet<_>>() {
        if name != streets.landmark_names[of] {
            streets.other_names.push((of, name));
        }
    }
}

/// Odd numbers and then even ones, since neighbours make a small snapshot.
fn add_houses(streets: &mut Streets, street: LandmarkId, houses: Vec<OnStreet>) {
    let mut houses: Vec<_> =
        houses.into_iter().filter_map(|it| Some((it.house_number?, it.point))).collect();
    houses.sort_by_cached_key(|(text, _)| {
        let number = text
            .split(|it: char| !it.is_ascii_digit())
            .next()
            .and_then(|it| it.parse::<u32>().ok());
        (number.map(|it| (it % 2, it)), text.to_lowercase())
    });
    houses.dedup_by_key(|(text, _)| text.to_lowercase());
    for (number, point) in houses {
        streets.addresses.push(Address { street, point });
        streets.house_numbers.push(&number);
    }
}

/// One of the points themselves, since the centre of a crescent lies off it.
fn most_central(points: Vec<Point>) -> Point {
    let centre = centre(&points);
    points
        .into_iter()
        .min_by_key(|point| (point.walk_to(centre), point.lat, point.lon))
        .unwrap_or(centre)
}

fn clusters<T>(items: Vec<T>, point: fn(&T) -> Point, side: i32) -> Vec<Vec<T>> {
    let mut cells: BTreeMap<_, Vec<T>> = BTreeMap::new();
    for item in items {
        let Point { lat, lon } = point(&item);
        cells.entry([lat, lon].map(|it| it.div_euclid(side))).or_default().push(item);
    }
    let mut clusters = Vec::new();
    while let Some(first) = cells.pop_first() {
        let (mut cluster, mut pending) = (Vec::new(), vec![first]);
        while let Some(([row, column], items)) = pending.pop() {
            cluster.extend(items);
            let around = (0..9).map(|index| [row + index / 3 - 1, column + index % 3 - 1]);
            pending.extend(around.filter_map(|cell| cells.remove_entry(&cell)));
        }
        clusters.push(cluster);
    }
    clusters
}
