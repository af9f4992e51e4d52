//! Reads one GTFS feed into a draft. There is a file for each table, and `patterns` ties them up.

mod agency;
mod attributions;
mod calendar;
mod corridors;
mod course;
mod fares;
mod feed_info;
mod fitting;
mod flex;
mod frequencies;
mod levels;
mod location;
mod pathways;
mod patterns;
mod placeless;
mod routes;
mod shapes;
mod speeds;
mod stations;
mod stop_times;
mod stops;
#[cfg(test)]
mod tests;
mod transfers;
mod translations;
mod trips;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::archive::{Archive, File};
use super::draft::Draft;
use super::source::Source;
use super::table::{Column, Flaw, Row, Table, Tables, Tally};
use crate::api::{Error, ErrorCode};
use crate::spelling;

const REQUIRED: [&str; 5] = ["agency", "stops", "routes", "trips", "stop_times"];
const OPTIONAL: [&str; 24] = [
    "feed_info",
    "calendar",
    "calendar_dates",
    "frequencies",
    "transfers",
    "pathways",
    "levels",
    "shapes",
    "translations",
    "attributions",
    "fare_attributes",
    "fare_rules",
    "fare_products",
    "rider_categories",
    "fare_leg_rules",
    "fare_leg_join_rules",
    "fare_transfer_rules",
    "route_networks",
    "stop_areas",
    "timeframes",
    "location_groups",
    "location_group_stops",
    "areas",
    "booking_rules",
];

/// The tables in one folder of a source.
#[derive(Default)]
pub(super) struct Feed {
    pub size: u64,
    /// What clashing ids are prefixed with.
    label: String,
    files: BTreeMap<&'static str, usize>,
}

pub(super) fn open(source: Source) -> Result<Archive, Error> {
    let is_timetable =
        |file: &File| matches!(file.table().as_deref(), Some("stop_times" | "trips"));
    Archive::open(source, ErrorCode::BadFeed, is_timetable)
}

#[cfg(feature = "compile-wasm")]
pub(super) fn tables_in(archive: &Archive) -> Vec<&'static str> {
    archive.files.iter().filter_map(table_of).collect()
}

fn table_of(file: &File) -> Option<&'static str> {
    let Some(table) = file.table() else { return file.is_json("locations").then_some("locations") };
    REQUIRED.into_iter().chain(OPTIONAL).find(|&name| name == table)
}

/// Some publishers put several feeds side by side in one zip.
pub(super) fn find(archive: &Archive) -> Result<Vec<Feed>, Error> {
    let mut folders: BTreeMap<&str, Feed> = BTreeMap::new();
    for (index, file) in archive.files.iter().enumerate() {
        if let Some(name) = table_of(file) {
            let feed = folders.entry(file.folder()).or_default();
            // Of `stops.csv` and `stops.txt`, the second is the one that GTFS names.
            if !feed.files.contains_key(name) || file.path.ends_with(&format!("{name}.txt")) {
                feed.files.insert(name, index);
            }
        }
    }
    let fullest = folders.iter().max_by_key(|(_, feed)| feed.files.len());
    let Some((&fullest, _)) = fullest else {
        return Err(archive.error("this is not a GTFS feed: expected a zip or a folder with stops.txt, trips.txt and stop_times.txt"));
    };
    let depth = |folder: &str| folder.matches('/').count();
    let has_times = |feed: &Feed| feed.files.contains_key("stop_times");
    match folders.iter().filter(|(_, feed)| has_times(feed)).map(|(name, _)| depth(name)).min() {
        Some(top) => folders.retain(|folder, feed| has_times(feed) && depth(folder) == top),
        None => folders.retain(|&folder, _| folder == fullest),
    }
    let is_alone = folders.len() == 1;
    let checked = folders.into_iter().map(|(folder, mut feed)| {
        let lacks = |name: &&str| !feed.files.contains_key(name);
        let mut missing: Vec<_> = REQUIRED.into_iter().filter(lacks).collect();
        // Zones can take the place of stops.
        missing.retain(|&name| name != "stops" || lacks(&"locations"));
        if lacks(&"calendar") && lacks(&"calendar_dates") {
            missing.push("calendar.txt or calendar_dates");
        }
        if !missing.is_empty() {
            return Err(
                archive.error(format!("the feed has no {folder}{}.txt", missing.join(".txt, no ")))
            );
        }
        let path = if is_alone { &archive.name } else { folder };
        let name = path.rsplit(['/', '\\']).find(|part| !part.is_empty()).unwrap_or_default();
        feed.label = name.split('.').find(|part| !part.is_empty()).unwrap_or("feed").to_owned();
        let sizes = feed.files.values().map(|&file| archive.files[file].size);
        feed.size = sizes.fold(0, u64::saturating_add);
        Ok(feed)
    });
    checked.collect()
}

pub(super) fn read(tables: &mut Tables, feed: &Feed, draft: &mut Draft) -> Result<(), Error> {
    tables.sample(feed.files.values().copied());
    let (files, first_stop) = (&mut Files { tables, feed }, draft.network.stops.len());
    draft.start_feed(&feed.label, feed_info::read(files)?);
    let (zone, agencies) = agency::read(files, draft)?;
    let mut services = calendar::read(files)?;
    let levels = levels::read(files)?;
    let stops = stops::read(files, &zone, &levels, draft)?;
    let routes::Lines { by_id: lines, networks, long_named } =
        routes::read(files, &agencies, draft)?;
    let mut trips = trips::read(files, &lines, &mut services)?;
    let known = fares::Known { stops: &stops, lines: &lines, networks, services: &mut services };
    fares::read(files, known, draft)?;
    let mut flex = flex::Flex::read(files, &stops, &mut services);
    services.report_unused(files.tables.log);
    let stop_times = stop_times::read(files, &stops, &mut trips, &mut flex, draft)?;
    frequencies::read(files, &mut trips, draft)?;
    let on_demand = flex.check(files, &trips, &stops, draft);
    check_losses(files, &trips, on_demand, stop_times)?;
    placeless::find_heaps(files, &trips, first_stop, draft);
    speeds::check(files, &mut trips, draft);
    placeless::locate(files, &trips, draft)?;
    let transfers = transfers::read(files, &stops, &lines, &mut trips, draft)?;
    pathways::read(files, &stops, &levels, draft)?;
    let known = translations::Known {
        stops: &stops,
        lines: &lines,
        long_named: &long_named,
        trips: &trips,
    };
    translations::read(files, known, draft)?;
    attributions::read(files, draft)?;
    let shapes = shapes::read(files, &trips.shapes)?;
    let placed = patterns::add(&trips, &services, &shapes, &zone, draft);
    placed.and_then(|placed| transfers.add(&placed, draft)).map_err(|cause| files.error(cause))?;
    flex.add((&trips, &stops, &services), &zone, draft).map_err(|cause| files.error(cause))
}

/// A planner that knows a minority of the trips would mislead more than it helps.
fn check_losses(
    files: &Files,
    trips: &trips::Trips,
    on_demand: u64,
    stop_times: Tally,
) -> Result<(), Error> {
    let kept = on_demand + trips.rows.iter().filter(|trip| trip.course.is_some()).count() as u64;
    if kept == 0 {
        return Err(files.error_with_causes("the feed has no trip that can be used"));
    }
    let trips = Tally { kept, dropped: trips.dropped };
    for (Tally { kept, dropped }, what) in [(trips, "trips"), (stop_times, "stop times")] {
        if dropped > kept {
            let all = kept + dropped;
            let summary = format!("most of the feed would be lost: {dropped} of {all} {what}");
            return Err(files.error_with_causes(&summary));
        }
    }
    Ok(())
}

struct Files<'a, 't> {
    tables: &'a mut Tables<'t>,
    feed: &'a Feed,
}

impl Files<'_, '_> {
    fn required(&mut self, name: &str, columns: &[&str]) -> Result<Table<'_>, Error> {
        self.tables.open(self.feed.files[name], columns)
    }

    fn optional(&mut self, name: &str, columns: &[&str]) -> Result<Option<Table<'_>>, Error> {
        self.feed.files.get(name).map(|&file| self.tables.open(file, columns)).transpose()
    }

    /// An optional table whose loss leaves the timetable true.
    fn dispensable(&mut self, name: &str, columns: &[&str]) -> Result<Option<Table<'_>>, Error> {
        self.feed
            .files
            .get(name)
            .map_or(Ok(None), |&file| self.tables.open_dispensable(file, columns))
    }

    /// As findings name a table that the feed has.
    fn name(&self, table: &str) -> String {
        self.tables.label(self.feed.files[table])
    }

    fn error(&self, cause: impl std::fmt::Display) -> Error {
        self.tables.archive.error(cause)
    }

    /// An error that ends with the reasons for which rows were dropped.
    fn error_with_causes(&self, summary: &str) -> Error {
        let mut findings = self.tables.log.findings();
        findings.retain(|finding| finding.action != super::Action::Mended);
        // The commonest reasons are mostly consequences, so each table comes before those that use it.
        let order = ["agency", "calendar", "stops", "routes", "trips", "stop_times", "frequencies"];
        findings.sort_by_key(|finding| {
            let name = finding.file.rsplit('/').next().unwrap_or_default().to_lowercase();
            (
                finding.action,
                order.iter().position(|table| name.starts_with(table)),
                Reverse(finding.count),
            )
        });
        let mut error = self.error(summary);
        error.message.extend(findings.iter().take(6).map(|finding| format!("; {finding}")));
        error
    }
}

/// What a feed's own ids stand for.
type ById<T> = FxHashMap<Box<str>, T>;

/// What a cell refers to in another table.
fn look_up<T: Copy>(row: &Row, column: Column, known: &ById<T>) -> Result<T, Flaw> {
    match row.text(column) {
        "" => Err(row.flaw(column, "is empty")),
        id => {
            let found = known.get(id).or_else(|| known.get(spelling::unfloated(id)));
            found.copied().ok_or_else(|| row.flaw(column, "is unknown, or its row was dropped"))
        }
    }
}

/// An id that may be missing, however a spreadsheet has saved it.
fn optional_id(row: &Row, column: Column) -> Box<str> {
    let text = row.text(column);
    // Only some spellings of nothing, since a zone may well be called "NA" or "none".
    let is_missing = ["", "NULL", "NaN", "nan", "N/A", "#N/A", "\\N"].contains(&text);
    if is_missing { "" } else { spelling::unfloated(text) }.into()
}

/// Rows by their ids, in an order that does not depend on the file's. The first of an id stands.
fn insert_new<T>(all: &mut BTreeMap<Box<str>, T>, id: &str, item: T) -> Result<(), Flaw> {
    if all.contains_key(id) {
        return Err(Flaw::skipped("an earlier row has the same id", id));
    }
    all.insert(id.into(), item);
    Ok(())
}
