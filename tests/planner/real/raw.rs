//! A naive GTFS reader that shares nothing with the compiler.

use std::collections::{BTreeSet, HashMap};
use std::fs::File;
use std::path::Path;

use jiff::civil::Date;
use surehop::RideLeg;
use zip::ZipArchive;

use crate::kit::{instant, seconds, service_start};

const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// A table's rows, grouped by their first column.
type Table = HashMap<String, Vec<Vec<String>>>;

pub struct RawFeed {
    zone: String,
    trips: Table,
    transfers: Table,
    stop_times: Table,
    frequencies: Table,
    calendar: Table,
    calendar_dates: Table,
}

impl RawFeed {
    pub fn read(path: &Path) -> Self {
        let mut zip = ZipArchive::new(File::open(path).unwrap()).unwrap();
        let mut read = |name, columns: &str| table(&mut zip, name, columns);
        let mut stop_times = read(
            "stop_times.txt",
            "trip_id stop_sequence stop_id arrival_time departure_time pickup_type drop_off_type",
        );
        for calls in stop_times.values_mut() {
            calls.sort_by_key(|call| call[0].parse::<u32>().unwrap());
            calls.dedup();
        }
        let week = format!("service_id start_date end_date {}", WEEKDAYS.join(" "));
        Self {
            zone: read("agency.txt", "agency_timezone").into_keys().min().unwrap(),
            trips: read("trips.txt", "trip_id route_id service_id block_id"),
            transfers: read("transfers.txt", "from_trip_id to_trip_id transfer_type"),
            stop_times,
            frequencies: read("frequencies.txt", "trip_id start_time end_time"),
            calendar: read("calendar.txt", &week),
            calendar_dates: read("calendar_dates.txt", "service_id date exception_type"),
        }
    }

    pub fn served_stops(&self) -> Vec<&str> {
        let stops = self.stop_times.values().flatten().map(|call| &*call[1]);
        stops.collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub fn find(&self, ride: &RideLeg) -> Result<(), String> {
        let trip = &self.trips.get(&ride.trip_id).ok_or("no such trip")?[0];
        let day: Date = ride.service_date.parse().unwrap();
        if trip[0] != ride.route_id || !self.runs(&trip[1], day) {
            return Err(format!("{} is on another line, or does not run on {day}", ride.trip_id));
        }
        let [departure, arrival] = [&ride.scheduled_departure, &ride.scheduled_arrival]
            .map(|time| instant(time) - service_start(day, &self.zone));
        let calls = &self.stop_times[&ride.trip_id];
        let is_the_ride = |calls_ridden: &[Vec<String>]| {
            let (on, off) = (&calls_ridden[0], &calls_ridden[calls_ridden.len() - 1]);
            let shift = self.shift(&ride.trip_id, &on[3], departure);
            let is_at = |cell: &str, time| cell.is_empty() || Some(time - seconds(cell)) == shift;
            [Some(&on[1]), Some(&off[1])] == [ride.from.stop_id.as_ref(), ride.to.stop_id.as_ref()]
                && (on[4] != "1" && off[5] != "1")
                && (is_at(&on[3], departure) && is_at(&off[2], arrival))
        };
        let is_found = calls.windows(ride.stops as usize + 1).any(is_the_ride);
        is_found.then_some(()).ok_or(format!("{} makes no such ride", ride.trip_id))
    }

    /// Whether a block or a rule has one vehicle make both trips.
    pub fn links(&self, first: &str, second: &str) -> bool {
        let [block, next_block] = [first, second].map(|trip| &self.trips[trip][0][2]);
        let mut rules = self.transfers.get(first).into_iter().flatten();
        (!block.is_empty() && block == next_block) || rules.any(|rule| *rule == [second, "4"])
    }

    /// How far a run lies from its trip's own times: not at all, unless it starts within one of the
    /// trip's frequency windows.
    fn shift(&self, trip: &str, published: &str, departure: i64) -> Option<i64> {
        let Some(windows) = self.frequencies.get(trip) else { return Some(0) };
        let shift = departure - seconds(published);
        let start = seconds(&self.stop_times[trip][0][3]) + shift;
        let holds =
            |window: &Vec<String>| (seconds(&window[0])..seconds(&window[1])).contains(&start);
        windows.iter().any(holds).then_some(shift)
    }

    fn runs(&self, service: &str, day: Date) -> bool {
        let date = day.strftime("%Y%m%d").to_string();
        let mut exceptions = self.calendar_dates.get(service).into_iter().flatten();
        if let Some(exception) = exceptions.find(|row| row[0] == date) {
            return exception[1] == "1";
        }
        let weekday = day.weekday().to_monday_zero_offset() as usize;
        let mut weeks = self.calendar.get(service).into_iter().flatten();
        weeks.any(|week| week[0] <= date && date <= week[1] && week[2 + weekday] == "1")
    }
}

fn table(zip: &mut ZipArchive<File>, name: &str, columns: &str) -> Table {
    let mut table = Table::new();
    let Ok(file) = zip.by_name(name) else { return table };
    let mut reader =
        csv::ReaderBuilder::new().flexible(true).trim(csv::Trim::All).from_reader(file);
    let header = reader.headers().unwrap();
    let positions: Vec<Option<usize>> =
        columns.split(' ').map(|column| header.iter().position(|it| it == column)).collect();
    for record in reader.byte_records().map(Result::unwrap) {
        let cell = |at: &Option<usize>| at.and_then(|at| record.get(at)).unwrap_or_default();
        let mut cells = positions.iter().map(|at| String::from_utf8_lossy(cell(at)).into_owned());
        table.entry(cells.next().unwrap()).or_default().push(cells.collect());
    }
    table
}
