//! `locations.geojson`.

use super::{Files, Flex, Location};
use crate::compile::table::Flaw;
use crate::compile::{limits, listing};
use crate::geo::Point;
use crate::json::Json;
use crate::network::FlexZone;

type Ring = Vec<Point>;

impl Flex {
    pub(super) fn read_zones(&mut self, files: &mut Files) {
        let Some(&file) = files.feed.files.get("locations") else { return };
        listing::each_item(files.tables, file, &["features"], |feature| self.add_zone(feature));
    }

    fn add_zone(&mut self, feature: Json) -> Result<(), Flaw> {
        let [id, properties, geometry] = feature.fields(["id", "properties", "geometry"]);
        let [name, inner_id] = properties.fields(["stop_name", "id"]);
        // Map editors keep the id among the properties.
        let id = listing::id(id, "id").or_else(|flaw| listing::id(inner_id, "id").or(Err(flaw)))?;
        if self.zone_ids.contains_key(&*id) {
            return Err(Flaw::skipped("an earlier zone has the same id", &id));
        }
        let over = |limit| Flaw::dropped(format!("the zone passes the limit of {limit}"), &id);
        if self.zones.len() == limits::FLEX_ZONES {
            return Err(over(format!("{} zones", limits::FLEX_ZONES)));
        }
        let polygons = polygons(geometry).map_err(|reason| Flaw::dropped(reason, &id))?;
        let zone = FlexZone { name: listing::name(name).unwrap_or_default(), polygons };
        let points = zone.rings().map(<[_]>::len).sum();
        if points > limits::POINTS_OF_ZONE {
            return Err(over(format!("{} points", limits::POINTS_OF_ZONE)));
        }
        self.spend(points, &id)?;
        self.zone_ids.insert(id.into(), Location::Zone(self.zones.len()));
        self.zones.push(zone);
        Ok(())
    }
}

fn polygons(geometry: Json) -> Result<Vec<Vec<Ring>>, &'static str> {
    let [kind, coordinates] = geometry.fields(["type", "coordinates"]);
    let listed = match kind.text().unwrap_or_default().to_ascii_lowercase().as_str() {
        "polygon" => vec![coordinates],
        "multipolygon" => list(coordinates)?,
        _ => return Err("the geometry is neither a Polygon nor a MultiPolygon"),
    };
    let mut polygons = Vec::new();
    for polygon in listed {
        let mut rings = list(polygon)?.into_iter().map(ring).collect::<Result<Vec<_>, _>>()?;
        // Zones that were cut from others often have slivers.
        if rings.first().is_some_and(has_area) {
            rings.retain(has_area);
            polygons.push(rings);
        }
    }
    if polygons.is_empty() { Err("the polygon encloses no area") } else { Ok(polygons) }
}

/// It ends where it starts, even if the file's does not.
fn ring(positions: Json) -> Result<Ring, &'static str> {
    let mut ring = list(positions)?.into_iter().map(point).collect::<Result<Ring, _>>()?;
    ring.extend(ring.first().copied());
    ring.dedup();
    Ok(ring)
}

fn point(position: Json) -> Result<Point, &'static str> {
    let numbers = list(position)?;
    let [lon, lat] = [0, 1].map(|index| numbers.get(index).and_then(|it| it.decimal()));
    let (lat, lon) = lat.zip(lon).ok_or("a position is not a pair of numbers")?;
    Point::from_degrees(lat, lon)
        .ok_or("a position is not on Earth: write longitude and then latitude, in degrees")
}

fn list(json: Json) -> Result<Vec<Json>, &'static str> {
    json.items().ok_or("the coordinates are not nested as their type requires")
}

/// Whether any point lies off the line through the first two.
fn has_area(ring: &Ring) -> bool {
    let [first, second, rest @ ..] = &ring[..] else { return false };
    let step = |to: &Point| [i64::from(to.lat - first.lat), i64::from(to.lon - first.lon)];
    let side = step(second);
    rest.iter().map(step).any(|other| side[0] * other[1] != side[1] * other[0])
}
