//! The docks of a system of shared bikes, from `station_information.json` of GBFS 2 or 3.

use std::collections::BTreeMap;

use super::archive::{Archive, File};
use super::progress::Meter;
use super::report::{Action, Log};
use super::table::{Flaw, Tables};
use super::{Source, limits, listing};
use crate::api::{Error, ErrorCode};
use crate::geo::Point;
use crate::json::Json;
use crate::network::{Dock, DockId};
use crate::table::Table;

pub(super) fn is_station_information(file: &File) -> bool {
    file.is_json("station_information")
}

/// In the order of their ids. Only a source that cannot be opened is an error.
pub(super) fn read(source: Source, log: &Log, meter: &Meter) -> Result<Table<DockId, Dock>, Error> {
    let archive = Archive::open(source, ErrorCode::BadFeed, is_station_information)?;
    // A file that is given alone may have any name.
    let alone = (archive.files.len() == 1).then_some(0);
    let Some(file) = archive.files.iter().position(is_station_information).or(alone) else {
        let reason = "the bike system, which has no station_information.json";
        log.add((&archive.name, 1), Action::Dropped, reason, "");
        return Ok(Table::default());
    };
    let mut docks = BTreeMap::new();
    let mut tables = Tables::new(archive, log, meter);
    listing::each_item(&mut tables, file, &["data", "stations"], |station| {
        let dock = dock(station)?;
        if docks.contains_key(&dock.id) {
            return Err(Flaw::skipped("an earlier station has the same id", &dock.id));
        } else if docks.len() == limits::DOCKS {
            let reason = format!("the station passes the limit of {}", limits::DOCKS);
            return Err(Flaw::dropped(reason, &dock.id));
        }
        docks.insert(dock.id.clone(), dock);
        Ok(())
    });
    Ok(docks.into_values().collect())
}

fn dock(station: Json) -> Result<Dock, Flaw> {
    let [id, name, lat, lon, capacity] =
        station.fields(["station_id", "name", "lat", "lon", "capacity"]);
    let id = listing::id(id, "station_id")?;
    let flaw = |reason| Flaw::dropped(reason, &id);
    let (lat, lon) =
        lat.decimal().zip(lon.decimal()).ok_or_else(|| flaw("lat or lon is not a number"))?;
    let point = Point::from_degrees(lat, lon).ok_or_else(|| flaw("the station is not on Earth"))?;
    if point == Point::default() {
        return Err(flaw("the station lies at 0,0, and so has no place"));
    }
    // GBFS 3 gives a name for each language.
    let name = name.items().and_then(|all| Some(all.first()?.field("text"))).unwrap_or(name);
    let name = listing::name(name).unwrap_or_else(|| id.clone());
    Ok(Dock { id, name, point, capacity: capacity.count() })
}
