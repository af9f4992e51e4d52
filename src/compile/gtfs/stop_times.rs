//! The one table that runs to millions of rows. They may come in any order, so all are held, small,
//! until the end of the file.

use super::course::{Plotter, StopTime};
use super::flex::{CallColumns, Flex};
use super::stops::Stops;
use super::trips::{self, TripRowId, Trips};
use super::{ById, Files, look_up};
use crate::api::Error;
use crate::compile::draft::Draft;
use crate::compile::limits;
use crate::compile::report::Action;
use crate::compile::table::{Column, Flaw, Row, Tally};
use crate::network::{Access, StopId};
use crate::table::{Lists, Pages};

/// The file's rows, and the stretches of them that belong to each trip.
struct Rows {
    file: String,
    /// In pages, since WebAssembly has no room for a country's in one block that doubles.
    all: Pages<usize, StopTime>,
    stretches: Lists<TripRowId, (u32, u32)>,
    headsigns: Vec<Box<str>>,
    tally: Tally,
}

pub(super) fn read(
    files: &mut Files,
    stops: &Stops,
    trips: &mut Trips,
    flex: &mut Flex,
    draft: &mut Draft,
) -> Result<Tally, Error> {
    let log = files.tables.log;
    let rows = read_rows(files, stops, trips, flex, draft)?;
    let plotter = Plotter::new(&rows.headsigns, &rows.file, log);
    let mut own = Vec::new();
    for id in trips.rows.ids() {
        let trip = &mut trips.rows[id];
        let note = |action, reason| log.add((&trips.file, trip.row), action, reason, &trip.id);
        if trip.service.is_none() {
            note(Action::Skipped, "the trip runs on no day");
            flex.drop_trip(id);
            continue;
        }
        own.clear();
        for &(start, end) in &rows.stretches[id] {
            own.extend((start..end).map(|it| rows.all[it as usize]));
        }
        if own.len() < 2 && flex.has(id) {
            flex.add_fixed_calls(id, &own);
            continue;
        }
        match plotter.plot(trip, &mut own, &mut trips.calls, draft) {
            Ok(course) => {
                trip.course = Some(course);
                flex.add_fixed_calls(id, &own);
            }
            Err((line, reason)) => {
                let place = line.map_or((&*trips.file, trip.row), |line| (&rows.file, line));
                log.add(place, Action::Dropped, reason, &trip.id);
                trips.dropped += 1;
                flex.drop_trip(id);
            }
        }
    }
    Ok(rows.tally)
}

fn read_rows(
    files: &mut Files,
    stops: &Stops,
    trips: &Trips,
    flex: &mut Flex,
    draft: &mut Draft,
) -> Result<Rows, Error> {
    let mut table = files.required("stop_times", &["trip_id", "stop_sequence"])?;
    table.most_rows = limits::ROWS_OF_LONG_TABLE;
    let [trip_id, sequence, stop_id, arrival, departure] =
        table.columns(["trip_id", "stop_sequence", "stop_id", "arrival_time", "departure_time"]);
    let [pickup, drop_off, distance, headsign] =
        table.columns(["pickup_type", "drop_off_type", "shape_dist_traveled", "stop_headsign"]);
    let flex_columns = CallColumns::of(&table);

    let (file, mut all, mut headsigns) = (table.file.clone(), Pages::default(), ById::default());
    let mut stretches: Vec<(TripRowId, (u32, u32))> = Vec::new();
    let tally = table.each_row(|row| {
        let latest = stretches.last().map(|&(trip, _)| trip);
        let same = latest.filter(|&trip| *trips.rows[trip].id == *row.text(trip_id));
        let trip = same.map_or_else(|| look_up(row, trip_id, &trips.by_id), Ok)?;
        if flex.take_row((row, &flex_columns), trip, stops)? {
            return Ok(());
        }
        let (arrival, departure) = (row.time(arrival)?, row.time(departure)?);
        let access = |column| Access::ALL[usize::from(row.option(column, 3).unwrap_or(0))];
        all.push(StopTime {
            line: row.line,
            sequence: row.needs(sequence, row.whole(sequence)?)?,
            stop: stop(row, stop_id, stops, draft)?,
            arrival: arrival.or(departure).unwrap_or(StopTime::BLANK),
            departure: departure.or(arrival).unwrap_or(StopTime::BLANK),
            distance: row.or_empty(row.decimal(distance)).map_or(f32::NAN, |far| far as f32),
            headsign: trips::number(&row.name(headsign)?, &mut headsigns).unwrap_or(u32::MAX),
            boarding: access(pickup),
            alighting: access(drop_off),
        });
        let end = all.len() as u32;
        match stretches.last_mut().filter(|_| same.is_some()) {
            Some((_, stretch)) => stretch.1 = end,
            None => stretches.push((trip, (end - 1, end))),
        }
        Ok(())
    })?;
    let mut headsigns: Vec<_> = headsigns.into_iter().collect();
    headsigns.sort_unstable_by_key(|&(_, number)| number);
    let headsigns = headsigns.into_iter().map(|(text, _)| text).collect();
    let stretches = Lists::grouped(trips.rows.len(), &stretches);
    Ok(Rows { file, all, stretches, headsigns, tally })
}

/// Vehicles call at platforms, but some feeds name the station.
fn stop(row: &Row, column: Column, stops: &Stops, draft: &mut Draft) -> Result<StopId, Flaw> {
    let id = look_up(row, column, &stops.by_id)?;
    let all = &mut draft.network.stops;
    if all[id].is_entrance {
        return Err(row.flaw(column, "is an entrance"));
    }
    if all[id].is_station {
        if let Some(platforms) = stops.platforms.get(&id) {
            row.mend(
                "stop_id is a station, so the call is put at its first platform",
                row.text(column),
            );
            return Ok(platforms[0]);
        }
        row.mend(
            "stop_id is a station with no platforms, and is taken as a stop",
            row.text(column),
        );
        all[id].is_station = false;
    }
    Ok(id)
}
