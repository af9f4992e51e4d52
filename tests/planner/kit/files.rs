//! Writes a town as GTFS and TIDES.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use jiff::civil::Date;
use jiff::{Timestamp, ToSpan};
use serde_json::json;
use surehop::Source;

use super::clock::{DAY, ZONE, hours_minutes_seconds, service_start};
use super::{CANCELLED, Point, Town, Trip};

type Row = BTreeMap<String, String>;

macro_rules! row {
    ($($column:ident: $value:expr),+ $(,)?) => {
        Row::from([$((stringify!($column).to_owned(), $value.to_string())),+])
    };
}

impl Town {
    pub fn feed_files(&self) -> BTreeMap<String, String> {
        let agency =
            row!(agency_name: "Town", agency_url: "https://example.org", agency_timezone: ZONE);
        let trips = self.trips.iter().map(|trip| {
            let row = row!(trip_id: trip.id, route_id: trip.line, service_id: trip.id);
            self.with_cells("trips", &trip.id, row)
        });
        let tables = [
            ("agency.txt", csv([agency])),
            ("stops.txt", csv(self.stop_rows())),
            ("routes.txt", csv(self.route_rows())),
            ("trips.txt", csv(trips)),
            ("stop_times.txt", csv(self.trips.iter().flat_map(stop_times))),
            ("calendar_dates.txt", csv(self.trips.iter().flat_map(calendar_dates))),
        ];
        let tables = tables.into_iter().map(|(name, text)| (name.to_owned(), text));
        tables.chain(self.files.clone()).collect()
    }

    pub fn write_feed(&self, folder: &Path) {
        std::fs::create_dir_all(folder).unwrap();
        for (name, text) in self.feed_files() {
            std::fs::write(folder.join(name), text).unwrap();
        }
    }

    pub fn stop_visits(&self) -> Option<String> {
        let rows: Vec<Row> = self.trips.iter().flat_map(stop_visits).collect();
        (!rows.is_empty()).then(|| csv(rows))
    }

    pub(super) fn station_information(&self) -> Option<Source> {
        let dock = |(id, Point { lat, lon }): (usize, &Point)| json!({ "station_id": id.to_string(), "name": format!("Dock {id}"), "lat": lat, "lon": lon });
        let docks: Vec<_> = self.docks.iter().enumerate().map(dock).collect();
        let file = json!({ "data": { "stations": docks } }).to_string().into_bytes();
        (!docks.is_empty()).then(|| Source::bytes("station_information.json", file))
    }

    fn stop_rows(&self) -> impl Iterator<Item = Row> {
        self.stops.iter().map(|(id, stop)| {
            let row = row!(
                stop_id: id,
                stop_name: stop.name,
                stop_lat: stop.point.lat,
                stop_lon: stop.point.lon,
                location_type: u8::from(!self.platforms(id).is_empty()),
                parent_station: stop.station.as_deref().unwrap_or(""),
            );
            self.with_cells("stops", id, row)
        })
    }

    fn route_rows(&self) -> impl Iterator<Item = Row> {
        let lines: BTreeSet<&String> = self.trips.iter().map(|trip| &trip.line).collect();
        lines.into_iter().map(|line| {
            let route_type = self.route_types.get(line).unwrap_or(&3);
            let row = row!(route_id: line, route_short_name: line, route_type: route_type);
            self.with_cells("routes", line, row)
        })
    }

    fn with_cells(&self, table: &str, id: &str, mut row: Row) -> Row {
        row.extend(self.cells.get(&(table.to_owned(), id.to_owned())).cloned().unwrap_or_default());
        row
    }
}

impl Trip {
    /// The days of its history, and then its own.
    pub fn service_days(&self) -> BTreeSet<Date> {
        self.past_days().chain(self.days.iter().copied()).collect()
    }

    fn past_days(&self) -> impl Iterator<Item = Date> + use<> {
        (1..=self.history.len() as i64).rev().map(|back| DAY - back.days())
    }
}

/// GTFS lets the numbers have gaps, so these do.
fn stop_sequence(position: usize) -> usize {
    10 * (position + 1)
}

fn stop_times(trip: &Trip) -> impl Iterator<Item = Row> {
    trip.calls.iter().enumerate().map(|(position, call)| {
        row!(
            trip_id: trip.id,
            stop_id: call.stop,
            stop_sequence: stop_sequence(position),
            arrival_time: hours_minutes_seconds(call.arrival),
            departure_time: hours_minutes_seconds(call.departure),
            pickup_type: u8::from(!call.can_board),
            drop_off_type: u8::from(!call.can_alight),
        )
    })
}

fn calendar_dates(trip: &Trip) -> impl Iterator<Item = Row> {
    let days = trip.service_days().into_iter();
    days.map(|day| row!(service_id: trip.id, date: day.strftime("%Y%m%d"), exception_type: 1))
}

fn stop_visits(trip: &Trip) -> impl Iterator<Item = Row> {
    trip.past_days().zip(&trip.history).flat_map(move |(day, last_delay)| {
        let start = service_start(day, ZONE);
        trip.calls.iter().enumerate().map(move |(position, call)| {
            let delay = last_delay * position as i64 / (trip.calls.len() as i64 - 1);
            let actual = |time| Timestamp::from_second(start + time + delay).unwrap();
            row!(
                service_date: day,
                trip_id_performed: trip.id,
                schedule_relationship: if *last_delay == CANCELLED { "Skipped" } else { "" },
                trip_stop_sequence: position + 1,
                scheduled_stop_sequence: stop_sequence(position),
                actual_arrival_time: actual(call.arrival),
                actual_departure_time: actual(call.departure),
            )
        })
    })
}

fn csv(rows: impl IntoIterator<Item = Row>) -> String {
    let rows: Vec<Row> = rows.into_iter().collect();
    let columns: BTreeSet<&String> = rows.iter().flat_map(Row::keys).collect();
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(&columns).unwrap();
    for row in &rows {
        let cells = columns.iter().map(|&column| row.get(column).map_or("", String::as_str));
        table.write_record(cells).unwrap();
    }
    String::from_utf8(table.into_inner().unwrap()).unwrap()
}
