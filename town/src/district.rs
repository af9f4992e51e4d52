//! Lays the sketched lines on the ground of one district, and puts stops along them.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use fastrand::Rng;

use crate::geometry::{Point, on_curve};
use crate::network::{self, Kind, Line, Network, Role, Stop};
use crate::sketch::{LINES, Sketch};
use crate::{Town, names};

/// From a metro station to the street stop that shares its name.
const STATION_TO_STREET: Point = Point { x: 35.0, y: 40.0 };

pub fn build(town: &Town, district: usize) -> Network {
    let layout = fitted_layout(town, district);
    let mut random = town.random("lines", district);
    let names = place_names(town, district, &layout, &mut random);
    let centre = town.centre_of(district);

    let mut stops = BTreeMap::new();
    let mut stops_at = |place: usize, kind: Kind| {
        let (name, mut point) =
            (names[place].clone(), centre + (layout.places[place] - layout.places[0]));
        if kind == Kind::Metro {
            let (station, platforms) =
                network::station(&format!("{district}.M{place}"), &name, point);
            stops.extend(platforms.iter().chain([&station]).map(|s| (s.id.clone(), s.clone())));
            return platforms;
        }
        if place < layout.stations {
            point = point + STATION_TO_STREET;
        }
        let stop = Stop { id: format!("{district}.{place}"), name, point, role: Role::Street };
        stops.insert(stop.id.clone(), stop.clone());
        [stop.clone(), stop]
    };

    let mut lines = Vec::new();
    for (sketch, places) in LINES.iter().zip(&layout.lines) {
        let places: Vec<_> = places.iter().map(|&place| stops_at(place, sketch.kind)).collect();
        lines.push(Line {
            id: format!("{district}.{}", sketch.name),
            name: sketch.name.to_owned(),
            kind: sketch.kind,
            color: sketch.color,
            ways: network::ways(&places),
            headway: sketch.headway,
            phase: random.u32(..60),
            delays: sketch.delays,
        });
    }
    Network { stops: stops.into_values().collect(), lines }
}

fn place_names(town: &Town, district: usize, layout: &Layout, random: &mut Rng) -> Vec<String> {
    let prefix = match town.districts {
        1 => String::new(),
        _ => names::of_district(&names::words(&mut town.random("districts", 0)), district) + " ",
    };
    let words = names::words(random);
    let name = |place: usize| match place {
        0 => format!("{prefix}Old Market"),
        _ if place < layout.stations => format!("{prefix}{}", words[place]),
        _ => format!("{prefix}{}", names::with_landmark(&words[place], random)),
    };
    (0..layout.places.len()).map(name).collect()
}

/// Lines share stops where they meet, so the right radius can only be found by trying.
fn fitted_layout(town: &Town, district: usize) -> Layout {
    let mut radius = 18.0 * town.stops_per_district as f64;
    let attempt = |_| {
        let layout = Layout::new(radius, town.random("layout", district));
        radius *= (town.stops_per_district as f64 / layout.stops() as f64).powf(0.7);
        layout
    };
    let miss = |layout: &Layout| layout.stops().abs_diff(town.stops_per_district);
    (0..5).map(attempt).min_by_key(miss).expect("there are five attempts")
}

struct Layout {
    /// The centre comes first, then the other metro stations, then the rest.
    places: Vec<Point>,
    stations: usize,
    /// For each sketch, its places in order.
    lines: Vec<Vec<usize>>,
}

impl Layout {
    fn new(radius: f64, mut random: Rng) -> Self {
        let ground = Ground { radius, phases: std::array::from_fn(|_| random.f64()) };
        let mut layout = Self { places: vec![ground.locate(0, 0)], stations: 0, lines: Vec::new() };
        for sketch in &LINES {
            layout.lay(sketch, &ground, &mut random);
            if sketch.kind == Kind::Metro {
                layout.stations = layout.places.len();
            }
        }
        layout
    }

    /// Two platforms for each station, and the street stops.
    fn stops(&self) -> usize {
        let on_street = |place: &usize| {
            let mut lines = LINES.iter().zip(&self.lines);
            lines.any(|(sketch, places)| sketch.kind != Kind::Metro && places.contains(place))
        };
        self.places.len() + self.stations + (0..self.stations).filter(on_street).count()
    }

    fn lay(&mut self, sketch: &Sketch, ground: &Ground, random: &mut Rng) {
        let spacing = sketch.metres_between_stops();
        let reach = if sketch.kind == Kind::Metro { 200.0 } else { 0.5 * spacing };
        let locate = |&(percent, degrees): &(u8, u16)| ground.locate(percent, degrees);
        let via: Vec<_> = sketch.via.iter().map(|at| self.place_near(locate(at), reach)).collect();
        let curve: Vec<_> = via.iter().map(|&place| self.places[place]).collect();

        let mut places = vec![via[0]];
        for segment in 0..via.len() - 1 {
            let hops = (curve[segment].distance(curve[segment + 1]) / spacing).round() as u32;
            for hop in 1..hops {
                let point = on_curve(&curve, segment, f64::from(hop) / f64::from(hops));
                let place = self.place_near(point + Point::random(random, 60.0), reach);
                if !places.contains(&place) && !via.contains(&place) {
                    places.push(place);
                }
            }
            if !places.contains(&via[segment + 1]) {
                places.push(via[segment + 1]);
            }
        }
        self.lines.push(places);
    }

    /// The nearest place within `reach`, or else a new one.
    fn place_near(&mut self, point: Point, reach: f64) -> usize {
        let distances = self.places.iter().map(|place| place.distance(point)).enumerate();
        match distances.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((place, distance)) if distance <= reach => place,
            _ => {
                self.places.push(point);
                self.places.len() - 1
            }
        }
    }
}

/// Turns, stretches and bends the sketch, so that no district is round and no two are alike.
struct Ground {
    radius: f64,
    phases: [f64; 5],
}

impl Ground {
    fn locate(&self, percent: u8, degrees: u16) -> Point {
        let wave = |turns: f64, phase: usize| ((turns + self.phases[phase]) * TAU).sin();
        let turns = f64::from(degrees) / 360.0 + self.phases[0];
        let outline = 1.0 + 0.1 * wave(2.0 * turns, 1) + 0.1 * wave(3.0 * turns, 2);
        let Point { x, y } = Point::polar(f64::from(percent) / 100.0 * outline, turns);
        let bent = Point { x: x + 0.08 * wave(0.7 * y, 3), y: y + 0.08 * wave(0.7 * x, 4) };
        Point { x: 1.12 * bent.x, y: 0.88 * bent.y } * self.radius
    }
}
