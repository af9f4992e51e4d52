//! Collects what a rider may look for: streets, houses and named places.

use std::collections::BTreeMap;

use super::associated::{Associations, Member};
use super::map::Side;
use super::nodes::{Nodes, rounded};
use super::tags::{Fixture, Tags};
use crate::geo::{Metres, Point};
use crate::network::CarPark;

/// A street has a point at least this often, in millionths of a degree, so that its houses join it.
const STREET_STRIDE: i32 = 2500;
/// Between two numbered nodes. More is a mistake.
const MOST_INTERPOLATED: u32 = 200;

#[derive(Default)]
pub(super) struct Sites {
    pub streets: BTreeMap<String, Vec<OnStreet>>,
    pub places: BTreeMap<String, Vec<Site>>,
    /// Where airport terminals are entered.
    pub terminals: Vec<Point>,
    pub associations: Associations,
    pub car_parks: Vec<CarPark>,
}

pub(super) struct OnStreet {
    pub point: Point,
    /// None for a point of the street itself.
    pub house_number: Option<String>,
    /// Of the street, at one point of each of its ways.
    pub other_names: Vec<String>,
}

pub(super) struct Site {
    pub centre: Point,
    pub other_names: Vec<String>,
    /// Of a town or a district.
    pub radius: Metres,
    pub is_airport: bool,
    /// Empty for a place that is a point.
    pub outline: Vec<[Point; 2]>,
    /// The main ones, if it has such.
    pub entrances: Vec<Point>,
}

impl Sites {
    pub fn add_node(&mut self, osm_id: i64, tags: &Tags, point: Point) {
        self.associations.add_member(Member::Node(osm_id), tags, point);
        self.add(tags, point, Vec::new(), Vec::new());
    }

    /// Notes a way that a relation may join to a street.
    pub fn associate(&mut self, osm_id: i64, tags: &Tags, sides: &[Side], nodes: &Nodes) {
        let corners: Vec<_> = sides.iter().map(|side| nodes[side[0]].point).collect();
        if !corners.is_empty() {
            self.associations.add_member(Member::Way(osm_id), tags, rounded(centre(&corners)));
        }
    }

    pub fn add_associated_houses(&mut self) {
        for (street, number, point) in std::mem::take(&mut self.associations).houses() {
            self.add_house(street, number.to_owned(), point);
        }
    }

    pub fn add_way(&mut self, tags: &Tags, sides: &[Side], nodes: &Nodes) {
        let outline: Vec<_> = sides.iter().map(|side| side.map(|node| nodes[node].point)).collect();
        if let Some(name) = tags.street_name() {
            let along = outline.iter().flat_map(|&[from, to]| {
                let parts = from.degrees_apart(to) / STREET_STRIDE + 1;
                (0..parts)
                    .map(move |part| from.toward(to, (f64::from(part) + 0.5) / f64::from(parts)))
            });
            let mut other_names = tags.other_names().map(str::to_owned).collect();
            let points = along.map(|point| OnStreet {
                point: rounded(point),
                house_number: None,
                other_names: std::mem::take(&mut other_names),
            });
            self.streets.entry(name.to_owned()).or_default().extend(points);
            return;
        }
        let doors = |kind| -> Vec<_> {
            sides
                .iter()
                .map(|side| nodes[side[0]])
                .filter(|it| it.fixture == kind)
                .map(|it| it.point)
                .collect()
        };
        let entrances = Some(doors(Fixture::MainEntrance)).filter(|it| !it.is_empty());
        let middle = rounded(centre(&outline.concat()));
        self.add(tags, middle, outline, entrances.unwrap_or_else(|| doors(Fixture::Entrance)));
    }

    fn add(&mut self, tags: &Tags, centre: Point, outline: Vec<[Point; 2]>, entrances: Vec<Point>) {
        let door = entrances.first().copied().unwrap_or(centre);
        if let Some(street) = tags.street() {
            tags.house_numbers().for_each(|number| self.add_house(street, number.to_owned(), door));
        }
        self.car_parks.extend(tags.car_park(centre));
        if tags.is_terminal() {
            self.terminals.extend(entrances.iter().chain([&door]));
        }
        if let Some(name) = tags.place_name() {
            let site = Site {
                centre,
                other_names: tags.other_names().map(str::to_owned).collect(),
                radius: tags.radius(),
                is_airport: tags.is_airport(),
                outline,
                entrances,
            };
            self.places.entry(name.to_owned()).or_default().push(site);
        }
    }

    /// Spreads the numbers between each two numbered nodes evenly along the way.
    pub fn interpolate(&mut self, tags: &Tags, sides: &[Side], nodes: &Nodes) {
        let Some(step) = tags.interpolation() else { return };
        let house = |node| nodes.houses.get(&nodes[node].osm_id);
        for stretch in sides.chunk_by(|one, next| one[1] == next[0] && house(next[0]).is_none()) {
            let ends = house(stretch[0][0]).zip(house(stretch[stretch.len() - 1][1]));
            let Some(((own, first), (_, last))) = ends else { continue };
            let (street, count) = (tags.street().unwrap_or(own), first.abs_diff(*last) / step);
            if street.is_empty() || count > MOST_INTERPOLATED {
                continue;
            }
            let line: Vec<_> =
                stretch.iter().map(|side| side.map(|node| nodes[node].point)).collect();
            for index in 1..count {
                let number = if first < last { first + index * step } else { first - index * step };
                self.add_house(
                    street,
                    number.to_string(),
                    along(&line, f64::from(index) / f64::from(count)),
                );
            }
        }
    }

    fn add_house(&mut self, street: &str, number: String, point: Point) {
        let house = OnStreet { point, house_number: Some(number), other_names: Vec::new() };
        self.streets.entry(street.to_owned()).or_default().push(house);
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

fn along(line: &[[Point; 2]], share: f64) -> Point {
    let mut left = share * line.iter().map(|[from, to]| from.distance(*to)).sum::<f64>();
    for &[from, to] in line {
        let length = from.distance(to);
        if left < length {
            return rounded(from.toward(to, left / length));
        }
        left -= length;
    }
    line[line.len() - 1][1]
}
