//! Which walks are allowed, and how long they take.

use std::collections::BTreeMap;

use surehop::{EndMode, Request};

use super::wheels::{Mile, driven, has_trains, modes, shared};
use crate::kit::{Point, Stop, Town};

/// In metres: alone, at an end, and between two rides.
const LONGEST: [i64; 3] = [5000, 5000, 2000];

/// The seconds of each walk.
pub struct Walks<'a> {
    pub alone: Option<Mile>,
    pub from_origin: BTreeMap<&'a str, Mile>,
    pub to_destination: BTreeMap<&'a str, Mile>,
    /// From each stop to each, with whether a rider may take it when no rule joins the two.
    pub between: Vec<Vec<Option<(i64, bool)>>>,
}

impl<'a> Walks<'a> {
    pub fn new(town: &'a Town, request: &Request) -> Self {
        let most = request.max_walk.map_or(i64::MAX, |metres| metres as i64);
        let [alone, at_an_end, between_rides] = LONGEST.map(|limit| limit.min(most));
        let seconds = |metres: i64| (metres as f64 / request.walk_speed).round() as i64;
        let walk = |from: &[Point], to: &[Point], longest| {
            let all = from.iter().flat_map(|&from| to.iter().map(move |&to| metres(from, to)));
            all.min().filter(|&metres| metres <= longest).map(seconds).map(Mile::on_foot)
        };
        let (origin, destination) = (points(town, &request.from), points(town, &request.to));
        let (places, [access, egress]) = ([origin[0], destination[0]], modes(request));
        let drive = |mode, ends| driven(request, mode, ends, great_circle(places[0], places[1]));
        let around = |end: &[Point], mode| {
            let mile = |id, to| {
                let on_wheels = match mode {
                    EndMode::SharedBike => shared(town, request, (end, &[to]), 500),
                    EndMode::Car if !has_trains(town, id) => None,
                    _ => drive(mode, [end[0], to]),
                };
                Mile::quicker(walk(end, &[to], at_an_end), on_wheels)
            };
            town.stops.iter().filter_map(|(id, it)| Some((&**id, mile(id, it.point)?))).collect()
        };
        let cycled = drive(access, places).filter(|_| access == EndMode::Bike);
        let hired = shared(town, request, (&origin, &destination), 1000);
        let hired = hired.filter(|_| [access, egress].contains(&EndMode::SharedBike));
        let cycled = Mile::quicker(cycled, hired);
        let between = |from: &Stop, to: &Stop| {
            let share_a_station = from.station.is_some() && from.station == to.station;
            let distance = metres(from.point, to.point);
            (distance <= most)
                .then(|| (seconds(distance), share_a_station || distance <= between_rides))
        };
        let stops = || town.stops.values();
        Self {
            alone: Mile::quicker(walk(&origin, &destination, alone), cycled),
            from_origin: around(&origin, access),
            to_destination: around(&destination, egress),
            between: stops().map(|from| stops().map(|to| between(from, to)).collect()).collect(),
        }
    }
}

fn points(town: &Town, place: &str) -> Vec<Point> {
    let Some(id) = place.strip_prefix("stop:") else {
        let (lat, lon) = place.split_once(',').unwrap();
        return vec![Point::new(lat.parse().unwrap(), lon.parse().unwrap())];
    };
    town.stops_meant_by(id).into_iter().map(|stop| town.stops[stop].point).collect()
}

pub fn metres(from: Point, to: Point) -> i64 {
    (1.3 * great_circle(from, to)).round() as i64
}

pub fn great_circle(from: Point, to: Point) -> f64 {
    let half_sine_squared = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
    let narrowing = from.lat.to_radians().cos() * to.lat.to_radians().cos();
    let haversine =
        half_sine_squared(to.lat - from.lat) + narrowing * half_sine_squared(to.lon - from.lon);
    2.0 * 6_371_000.0 * haversine.sqrt().asin()
}
