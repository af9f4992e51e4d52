//! What the first district has besides fixed lines: a dial-a-ride zone, and shared bikes.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use serde_json::json;

use crate::Town;
use crate::feed::{Table, table};
use crate::geometry::Point;
use crate::network::{Role, Stop};
use crate::timetable::Service;

/// What the zone's calls add to `stop_times.txt`.
pub const CALL_COLUMNS: &str = ",location_id,start_pickup_drop_off_window,\
    end_pickup_drop_off_window,pickup_type,drop_off_type,pickup_booking_rule_id";

/// Metres outward from the end of the first metro line, and to the left.
const ZONE: [(f64, f64); 7] = [
    (-200.0, -200.0),
    (1200.0, -1500.0),
    (3200.0, -1700.0),
    (4200.0, -200.0),
    (3500.0, 1600.0),
    (1200.0, 1500.0),
    (-200.0, 200.0),
];

/// Metres from the centre, and between two docks.
const DOCKS_WITHIN: f64 = 2500.0;
const DOCKS_APART: f64 = 500.0;
const STOP_TO_DOCK: Point = Point { x: -20.0, y: 25.0 };

/// The countryside beyond the metro's end. It holds no other place that a line serves, so that its
/// rides compete with none.
pub fn zone(town: &Town) -> Vec<Point> {
    let (centre, end) = (town.centre_of(0), town.part(0).lines[0].ways[0][0].point);
    let outward = (end - centre) * (1.0 / end.distance(centre));
    let left = Point { x: -outward.y, y: outward.x };
    ZONE.iter().chain(&ZONE[..1]).map(|&(out, side)| end + outward * out + left * side).collect()
}

pub fn write_zone(
    town: &Town,
    dir: &Path,
    [routes, trips, stop_times]: [&mut Table; 3],
) -> io::Result<()> {
    let position = |point: Point| <[f64; 2]>::from(point.lat_lon()).map(rounded);
    let ring = Vec::from_iter(zone(town).into_iter().map(position).map(|[lat, lon]| [lon, lat]));
    let zone = json!({
        "type": "Feature",
        "id": "moor",
        "properties": { "stop_name": "High Moor" },
        "geometry": { "type": "Polygon", "coordinates": [ring] },
    });
    let zones = json!({ "type": "FeatureCollection", "features": [zone] });
    fs::write(dir.join("locations.geojson"), zones.to_string())?;

    let columns = "booking_rule_id,booking_type,prior_notice_duration_min,phone_number,booking_url";
    let mut rules = table(dir, "booking_rules.txt", columns)?;
    writeln!(rules, "call,1,30,555-0100,https://example.org/book")?;
    rules.flush()?;

    writeln!(routes, "moor,town,Moor Flex,High Moor on demand,3,5B6B2F,FFFFFF")?;
    for service in Service::ALL.map(Service::id) {
        writeln!(trips, "moor,{service},moor-{service},,,")?;
        writeln!(stop_times, "moor-{service},,,,1,moor,06:00:00,22:00:00,2,1,call")?;
        writeln!(stop_times, "moor-{service},,,,2,moor,06:00:00,22:30:00,1,2,")?;
    }
    Ok(())
}

pub fn write_docks(town: &Town, dir: &Path) -> io::Result<()> {
    let (centre, mut stops) = (town.centre_of(0), town.part(0).stops);
    stops.retain(|stop| stop.role == Role::Street && stop.point.distance(centre) < DOCKS_WITHIN);
    stops.sort_by(|a, b| a.point.distance(centre).total_cmp(&b.point.distance(centre)));
    let mut chosen: Vec<Stop> = Vec::new();
    for stop in stops {
        if chosen.iter().all(|other| other.point.distance(stop.point) > DOCKS_APART) {
            chosen.push(stop);
        }
    }
    let mut random = town.random("docks", 0);
    let stations = Vec::from_iter(chosen.iter().map(|Stop { id, name, point, .. }| {
        let [lat, lon] = <[f64; 2]>::from((*point + STOP_TO_DOCK).lat_lon()).map(rounded);
        let capacity = 4 * random.u8(3..7);
        json!({ "station_id": id, "name": name, "lat": lat, "lon": lon, "capacity": capacity })
    }));
    // The start of the calendar.
    let file = json!({
        "last_updated": 1_767_225_600,
        "ttl": 86_400,
        "version": "2.3",
        "data": { "stations": stations },
    });
    fs::create_dir_all(dir)?;
    fs::write(dir.join("station_information.json"), file.to_string())
}

fn rounded(degrees: f64) -> f64 {
    (degrees * 1e6).round() / 1e6
}
