//! The first district's streets: a grid, two cycleways across it, and a car park at each end of the metro.

use crate::Town;
use crate::geometry::Point;
use crate::network::Kind;
use crate::pbf::Extract;

/// In metres. No stop then lies too far from a street to be joined to it.
const BLOCK: f64 = 160.0;
/// Every so many blocks there is a main road.
const MAIN_EVERY: i32 = 8;
const STATION_TO_CAR_PARK: Point = Point { x: 60.0, y: -40.0 };

pub fn extract(town: &Town) -> Vec<u8> {
    let (centre, district, mut map) = (town.centre_of(0), town.part(0), Extract::default());
    let furthest =
        district.stops.iter().map(|stop| stop.point.distance(centre)).fold(0.0, f64::max);
    let reach = (furthest / BLOCK) as i32 + 2;
    let corner = |map: &mut Extract, [east, north]: [i32; 2]| {
        let offset = Point { x: east.into(), y: north.into() } * BLOCK;
        (east * east + north * north <= reach * reach).then(|| map.node(centre + offset, &[]))
    };
    let across = |map: &mut Extract, place: &dyn Fn(i32) -> [i32; 2]| -> Vec<i64> {
        (-reach..=reach).filter_map(|step| corner(map, place(step))).collect()
    };
    for line in 1 - reach..reach {
        let class = if line % MAIN_EVERY == 0 { "secondary" } else { "residential" };
        let (street, avenue) =
            (across(&mut map, &|it| [it, line]), across(&mut map, &|it| [line, it]));
        for (kind, nodes) in [("Street", street), ("Avenue", avenue)] {
            map.way(&nodes, &[("highway", class), ("name", &format!("{kind} {}", line + reach))]);
        }
    }
    for (name, slope) in [("Heron Greenway", 1), ("Otter Greenway", -1)] {
        let nodes = across(&mut map, &|it| [it, slope * it]);
        map.way(&nodes, &[("highway", "cycleway"), ("name", name)]);
    }
    let metro = district.lines.iter().filter(|line| line.kind == Kind::Metro);
    for end in metro.flat_map(|line| line.ways.iter().map(|way| &way[0])) {
        let name = format!("{} Park and Ride", end.name);
        let tags = [("amenity", "parking"), ("park_ride", "yes"), ("name", &name)];
        map.node(end.point + STATION_TO_CAR_PARK, &tags);
    }
    map.bytes()
}
