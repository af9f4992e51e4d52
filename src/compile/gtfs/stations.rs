//! Makes the hierarchy of `stops.txt` sound: every parent exists and is of the right kind, and every
//! station and entrance has a place.

use std::collections::{BTreeMap, BTreeSet};

use super::location::{Kind, Location};
use crate::compile::report::{Action, Log};
use crate::network::StepFree;
use crate::spelling;

/// Metres. Some feeds use `parent_station` for a whole town, whose stops do not connect on foot.
const STATION_RADIUS: f64 = 2_000.0;

type Locations = BTreeMap<Box<str>, Location>;

pub(super) fn mend(locations: &mut Locations, file: &str, log: &Log) {
    let note = |at: &Location, action, reason: &'static str, id: &str| {
        log.add((file, at.line), action, reason, id);
    };
    respell_parents(locations);
    for (id, station) in implied_stations(locations) {
        note(
            &station,
            Action::Mended,
            "the station has no row or no place, and is put at a platform",
            &id,
        );
        let point = station.point;
        locations.entry(id).or_insert(station).point = point;
    }
    let ids: Vec<Box<str>> = locations.keys().cloned().collect();
    for kinds in [&[Kind::Station][..], &[Kind::Stop, Kind::Entrance], &[Kind::BoardingArea]] {
        for id in &ids {
            let Some(found) = locations.get(id).filter(|it| kinds.contains(&it.kind)) else {
                continue;
            };
            let mut location = found.clone();
            if let Some(parent) = location.parent.take() {
                match locations.get(&parent).filter(|parent| can_hold(parent, &location)) {
                    Some(holder) => {
                        location.point = location.point.or(holder.point);
                        location.parent = Some(parent);
                    }
                    None => {
                        let reason = "parent_station is no station nearby, and is ignored";
                        note(&location, Action::Mended, reason, &parent);
                    }
                }
            }
            match (location.point, location.kind) {
                (None, Kind::Station | Kind::Entrance) => {
                    note(&location, Action::Dropped, "the stop has no coordinates", id);
                    locations.remove(id);
                    continue;
                }
                (None, Kind::Stop) => note(
                    &location,
                    Action::Mended,
                    "the stop has no coordinates, so nobody can walk to it",
                    id,
                ),
                _ => {}
            }
            locations.insert(id.clone(), location);
        }
    }
}

/// Exporters write `NULL` or `0` for no parent, and `12.0` for `12` in a column with gaps.
fn respell_parents(locations: &mut Locations) {
    let ids: BTreeSet<Box<str>> = locations.keys().cloned().collect();
    for location in locations.values_mut() {
        if let Some(unknown) = location.parent.take_if(|parent| !ids.contains(parent)) {
            let id = spelling::unfloated(&unknown);
            let is_none = spelling::is_nothing(id) || id == "0" && !ids.contains(id);
            location.parent = (!is_none).then(|| id.into());
        }
    }
}

fn can_hold(parent: &Location, child: &Location) -> bool {
    match (parent.kind, child.kind) {
        (Kind::Station, Kind::Stop | Kind::Entrance) => is_near(parent, child),
        (Kind::Stop, Kind::BoardingArea) => true,
        _ => false,
    }
}

fn is_near(a: &Location, b: &Location) -> bool {
    a.point.zip(b.point).is_none_or(|(a, b)| a.distance(b) <= STATION_RADIUS)
}

/// The stations that platforms name, but that have no row or no coordinates.
fn implied_stations(locations: &Locations) -> Vec<(Box<str>, Location)> {
    let mut platforms: BTreeMap<&str, Vec<&Location>> = BTreeMap::new();
    for platform in locations.values().filter(|it| it.kind == Kind::Stop && it.point.is_some()) {
        let is_placeless = |it: &Location| it.kind == Kind::Station && it.point.is_none();
        if let Some(parent) = &platform.parent
            && locations.get(parent).is_none_or(is_placeless)
        {
            platforms.entry(parent).or_default().push(platform);
        }
    }
    platforms.retain(|_, all| all.iter().all(|platform| is_near(platform, all[0])));
    let station = |platform: &Location| Location {
        kind: Kind::Station,
        parent: None,
        platform_code: String::new(),
        code: String::new(),
        level: Box::default(),
        is_on_street: None,
        step_free: StepFree::Unknown,
        ..platform.clone()
    };
    platforms.into_iter().map(|(id, all)| (id.into(), station(all[0]))).collect()
}
