use std::collections::BTreeMap;

use jiff::tz::TimeZone;

use super::levels::Level;
use super::location::{Kind, Location};
use super::{ById, Files, agency, insert_new, optional_id, stations};
use crate::api::Error;
use crate::compile::draft::Draft;
use crate::compile::table::{Column, Flaw, Row};
use crate::geo::Point;
use crate::network::{StepFree, Stop, StopId, ZoneId};
use crate::spelling;
use crate::table::Id;

const LONGEST_CODE: usize = 32;
/// Millionths of a degree around 0, 0. It is all open sea.
const NULL_ISLAND: i32 = 500_000;

#[derive(Default)]
pub(super) struct Stops {
    /// A boarding area stands for its platform.
    pub by_id: ById<StopId>,
    /// The junctions of pathways, which the network does not keep.
    pub nodes: ById<(usize, Option<Point>)>,
    /// What directions through a station say of each location.
    pub landings: ById<Landing>,
    pub platforms: BTreeMap<StopId, Vec<StopId>>,
    pub fare_zones: Vec<(StopId, Box<str>)>,
}

pub(super) struct Landing {
    /// Empty if it is just the station's.
    pub name: String,
    pub level: Box<str>,
}

pub(super) fn read(
    files: &mut Files,
    feed_zone: &TimeZone,
    levels: &ById<Level>,
    draft: &mut Draft,
) -> Result<Stops, Error> {
    let log = files.tables.log;
    let Some(table) = files.optional("stops", &["stop_id", "stop_lat", "stop_lon"])? else {
        return Ok(Stops::default());
    };
    let [id, name, lat, lon] = table.columns(["stop_id", "stop_name", "stop_lat", "stop_lon"]);
    let [kind, parent, code] = table.columns(["location_type", "parent_station", "platform_code"]);
    let [wheelchair, zone, fare_zone] =
        table.columns(["wheelchair_boarding", "stop_timezone", "zone_id"]);
    let [stop_code, level, access] = table.columns(["stop_code", "level_id", "stop_access"]);
    let (file, mut locations) = (table.file.clone(), BTreeMap::new());
    table.each_row(|row| {
        let kinds = [Kind::Stop, Kind::Station, Kind::Entrance, Kind::Node, Kind::BoardingArea];
        let location = Location {
            line: row.line,
            kind: kinds[usize::from(row.option(kind, 4).unwrap_or(0))],
            name: row.name(name)?.into_owned(),
            point: point(row, lat, lon)?,
            parent: Some(row.short_text(parent)?).filter(|id| !id.is_empty()).map(Box::from),
            platform_code: spelling::unfloated(&row.name(code)?).to_owned(),
            code: optional_id(row, stop_code).chars().take(LONGEST_CODE).collect(),
            level: optional_id(row, level),
            is_on_street: row.option(access, 1).map(|code| code == 1),
            step_free: step_free(row, wheelchair),
            zone: row.or_empty(agency::zone(row, zone)),
            fare_zone: optional_id(row, fare_zone),
        };
        insert_new(&mut locations, row.id(id)?, location)
    })?;
    stations::mend(&mut locations, &file, log);
    Ok(add(&locations, feed_zone, levels, draft))
}

pub(super) fn step_free(row: &Row, column: Column) -> StepFree {
    StepFree::ALL[usize::from(row.option(column, 2).unwrap_or(0))]
}

/// Exporters write 0, 0 or nearly that for a place that they do not know.
pub(super) fn point(row: &Row, lat: Column, lon: Column) -> Result<Option<Point>, Flaw> {
    let Some(degrees) = row.decimal(lat)?.zip(row.decimal(lon)?) else { return Ok(None) };
    match Point::from_degrees(degrees.0, degrees.1) {
        Some(point) => {
            Ok(Some(point).filter(|point| point.degrees_apart(Point::default()) > NULL_ISLAND))
        }
        None => Err(row.flaw(if degrees.0.abs() > 90.0 { lat } else { lon }, "is not on Earth")),
    }
}

fn add(
    locations: &BTreeMap<Box<str>, Location>,
    feed_zone: &TimeZone,
    levels: &ById<Level>,
    draft: &mut Draft,
) -> Stops {
    let mut stops = Stops::default();
    let kept =
        || locations.iter().filter(|(_, it)| !matches!(it.kind, Kind::Node | Kind::BoardingArea));
    for (id, _) in kept() {
        stops.by_id.insert(id.clone(), draft.network.stop_ids.push(id));
    }
    for (id, location) in kept() {
        let station = location.parent.as_ref().map(|parent| stops.by_id[parent]);
        let parent = location.parent.as_ref().map_or(location, |parent| &locations[parent]);
        let zone = parent.zone.as_ref().or(location.zone.as_ref());
        let stop = Stop {
            point: location.point.unwrap_or_default(),
            is_station: location.kind == Kind::Station,
            is_entrance: location.kind == Kind::Entrance,
            is_indoors: false,
            is_placeless: location.point.is_none(),
            station,
            step_free: match location.step_free {
                StepFree::Unknown => parent.step_free,
                known => known,
            },
            zone: zone_id(zone.unwrap_or(feed_zone), &mut draft.zones),
        };
        let network = &mut draft.network;
        let names = [&location.name, &parent.name].map(String::as_str);
        network.stop_names.push(names.into_iter().find(|name| !name.is_empty()).unwrap_or(id));
        network.platform_codes.push(&location.platform_code);
        network.stop_codes.push(&location.code);
        let stop = network.stops.push(stop);
        if levels.get(&location.level).is_some_and(|level| level.index != 0.0) {
            draft.off_ground.insert(stop);
        }
        let fare_zone =
            [&location.fare_zone, &parent.fare_zone].into_iter().find(|it| !it.is_empty());
        stops.fare_zones.extend(fare_zone.map(|zone| (stop, zone.clone())));
        if let (Some(station), Kind::Stop) = (station, location.kind) {
            stops.platforms.entry(station).or_default().push(stop);
            draft.indoors.on_street.extend(location.is_on_street.map(|it| (stop, it)));
        }
    }
    for (id, location) in locations {
        if let Some(parent) = location.parent.as_ref().and_then(|parent| locations.get(parent)) {
            let name = if location.name == parent.name { "" } else { &location.name }.to_owned();
            stops.landings.insert(id.clone(), Landing { name, level: location.level.clone() });
        }
        let holder = location.parent.as_ref().and_then(|parent| stops.by_id.get(parent));
        if let (Kind::Node | Kind::BoardingArea, Some(&holder)) = (location.kind, holder) {
            draft.network.feeds.part_ids.push(id);
            draft.network.feeds.parts.push(holder);
        }
        match (location.kind, &location.parent) {
            (Kind::BoardingArea, Some(platform)) => {
                stops.by_id.insert(id.clone(), stops.by_id[platform]);
            }
            (Kind::Node | Kind::BoardingArea, _) => {
                stops.nodes.insert(id.clone(), (stops.nodes.len(), location.point));
            }
            _ => {}
        }
    }
    stops
}

/// `None` for the network's own zone, which is the first of `zones`.
fn zone_id(zone: &TimeZone, zones: &mut Vec<TimeZone>) -> Option<ZoneId> {
    let known = zones.iter().position(|known| known.iana_name() == zone.iana_name());
    let index = known.unwrap_or_else(|| {
        zones.push(zone.clone());
        zones.len() - 1
    });
    index.checked_sub(1).map(ZoneId::new)
}
