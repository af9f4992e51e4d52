use std::collections::BTreeMap;

use jiff::civil::Date;
use surehop::{Compiler, Planner, Source};

use super::clock::{DAY, seconds};

/// In a trip's history, a day on which it did not run.
pub const CANCELLED: i64 = 99_999;

const METRES_PER_DEGREE: f64 = 111_195.0;

/// A row of a file, by column.
pub type Record<'a> = BTreeMap<&'a str, &'a str>;

/// A network as a test describes it.
#[derive(Clone, Default)]
pub struct Town {
    pub stops: BTreeMap<String, Stop>,
    pub trips: Vec<Trip>,
    pub route_types: BTreeMap<String, u16>,
    /// Of shared bikes. Each is named after its index.
    pub docks: Vec<Point>,
    /// One GTFS-Realtime message for each source.
    pub messages: Vec<Vec<u8>>,
    /// For the oracle: what those say of each trip.
    pub live_runs: BTreeMap<String, LiveRun>,
    /// By table and row id: further columns and their values.
    pub(super) cells: BTreeMap<(String, String), BTreeMap<String, String>>,
    others: Vec<Self>,
    pub(super) files: BTreeMap<String, String>,
}

#[derive(Clone, Debug)]
pub struct LiveRun {
    pub day: Date,
    pub is_cancelled: bool,
    /// Each call's live arrival and departure, and whether it is skipped.
    pub calls: Vec<(Option<[i64; 2]>, bool)>,
}

#[derive(Clone)]
pub struct Stop {
    pub name: String,
    pub point: Point,
    pub station: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub lat: f64,
    pub lon: f64,
}

#[derive(Clone)]
pub struct Trip {
    pub id: String,
    pub line: String,
    pub days: Vec<Date>,
    pub calls: Vec<Call>,
    /// The delay at the last call on each of the days before [`DAY`], oldest first.
    pub history: Vec<i64>,
}

#[derive(Clone)]
pub struct Call {
    pub stop: String,
    pub arrival: i64,
    pub departure: i64,
    pub can_board: bool,
    pub can_alight: bool,
}

pub fn town<'a>(trips: impl IntoIterator<Item = &'a str>) -> Town {
    trips.into_iter().map(Trip::parse).fold(Town::default(), Town::with_trip)
}

impl Town {
    pub fn with_trip(mut self, trip: Trip) -> Self {
        for call in &trip.calls {
            self.stop(&call.stop);
        }
        self.trips.push(trip);
        self
    }

    pub fn place(mut self, stop: &str, lat: f64, lon: f64) -> Self {
        self.stop(stop).point = Point::new(lat, lon);
        self
    }

    /// Puts a stop this many metres north of another, as the crow flies.
    pub fn near(mut self, stop: &str, other: &str, metres: i32) -> Self {
        self.stop(stop).point = self.stop(other).point.moved(metres, 0);
        self
    }

    pub fn named(mut self, stop: &str, name: &str) -> Self {
        self.stop(stop).name = name.to_owned();
        self
    }

    pub fn station(mut self, station: &str, platforms: &[&str]) -> Self {
        self.stop(station).point = self.stop(platforms[0]).point;
        for platform in platforms {
            self.stop(platform).station = Some(station.to_owned());
        }
        self
    }

    pub fn route_type(mut self, line: &str, route_type: u16) -> Self {
        self.route_types.insert(line.to_owned(), route_type);
        self
    }

    /// Sets the service days of every trip.
    pub fn days(mut self, days: &[&str]) -> Self {
        self.trips.iter_mut().for_each(|trip| trip.days = dates(days));
        self
    }

    pub fn days_of(mut self, trip: &str, days: &[&str]) -> Self {
        self.trip(trip).days = dates(days);
        self
    }

    /// Records how late a trip ended on each of the past days. Its delay grows evenly on the way.
    pub fn history(mut self, trip: &str, delays: &[i64]) -> Self {
        self.trip(trip).history = delays.to_vec();
        self
    }

    /// Sets one cell of `stops`, `routes` or `trips`.
    pub fn cell(mut self, table: &str, id: &str, column: &str, value: &str) -> Self {
        let row = self.cells.entry((table.to_owned(), id.to_owned())).or_default();
        row.insert(column.to_owned(), value.to_owned());
        self
    }

    /// Adds a file to the feed, or replaces one.
    pub fn file(mut self, name: &str, lines: &[&str]) -> Self {
        self.files.insert(name.to_owned(), lines.join("\n"));
        self
    }

    /// `LAT,LON` of the point this many metres north of a stop.
    pub fn north_of(&self, stop: &str, metres: i32) -> String {
        self.stops[stop].point.moved(metres, 0).to_string()
    }

    pub fn platforms<'a>(&'a self, station: &str) -> Vec<&'a str> {
        let stops = self.stops.iter().filter(|(_, stop)| stop.station.as_deref() == Some(station));
        stops.map(|(id, _)| id.as_str()).collect()
    }

    /// A station's platforms that have calls, or else the stop itself.
    pub fn stops_meant_by<'a>(&'a self, id: &'a str) -> Vec<&'a str> {
        let mut stops = self.platforms(id);
        stops.retain(|&stop| self.trips.iter().flat_map(|it| &it.calls).any(|it| it.stop == stop));
        if stops.is_empty() { vec![id] } else { stops }
    }

    /// What [`Self::cell`] set.
    pub fn value(&self, table: &str, id: &str, column: &str) -> &str {
        let row = self.cells.get(&(table.to_owned(), id.to_owned()));
        row.and_then(|row| row.get(column)).map_or("", String::as_str)
    }

    /// What [`Self::file`] set.
    pub fn records(&self, name: &str) -> Vec<Record<'_>> {
        let mut lines = self.files.get(name).map_or("", String::as_str).lines();
        let header = lines.next().unwrap_or_default().split(',');
        lines.map(|line| header.clone().zip(line.split(',')).collect()).collect()
    }

    pub fn without_record(mut self, name: &str, index: usize) -> Self {
        let mut lines: Vec<&str> = self.files[name].lines().collect();
        lines.remove(index + 1);
        self.files.insert(name.to_owned(), lines.join("\n"));
        self
    }

    /// Compiles another town's feed after this one's.
    pub fn merged_with(mut self, other: Self) -> Self {
        self.others.push(other);
        self
    }

    pub fn compiler(&self) -> Compiler {
        let feeds =
            std::iter::once(self).chain(&self.others).map(|town| Source::files(town.feed_files()));
        let compiler = feeds.fold(Compiler::new(), Compiler::feed);
        self.station_information().into_iter().fold(compiler, Compiler::bikes)
    }

    pub fn snapshot(&self) -> Vec<u8> {
        let mut compiler = self.compiler();
        if let Some(visits) = self.stop_visits() {
            compiler = compiler.observed(Source::bytes("stop_visits.csv", visits.into_bytes()));
        }
        compiler.run().expect("the town compiles").snapshot
    }

    pub fn planner(&self) -> Planner {
        let mut planner = Planner::open(&self.snapshot()).expect("the snapshot opens");
        for (source, message) in self.messages.iter().enumerate() {
            planner.set_live(&source.to_string(), message, None);
        }
        planner
    }

    fn stop(&mut self, id: &str) -> &mut Stop {
        let point = Point::new(50.0 + 0.05 * self.stops.len() as f64, 8.5);
        let new = || Stop { name: id.to_owned(), point, station: None };
        self.stops.entry(id.to_owned()).or_insert_with(new)
    }

    fn trip(&mut self, id: &str) -> &mut Trip {
        self.trips.iter_mut().find(|trip| trip.id == id).expect("a trip of the town")
    }
}

fn dates(days: &[&str]) -> Vec<Date> {
    days.iter().map(|day| day.parse().expect("a date")).collect()
}

impl Point {
    /// Rounds to what a feed's six decimals hold.
    pub fn new(lat: f64, lon: f64) -> Self {
        Self { lat: (lat * 1e6).round() / 1e6, lon: (lon * 1e6).round() / 1e6 }
    }

    pub fn moved(self, north: i32, east: i32) -> Self {
        let east = f64::from(east) / self.lat.to_radians().cos();
        Self::new(
            self.lat + f64::from(north) / METRES_PER_DEGREE,
            self.lon + east / METRES_PER_DEGREE,
        )
    }
}

impl Trip {
    pub fn start(&self) -> i64 {
        self.calls[0].departure
    }

    pub fn end(&self) -> i64 {
        self.calls[self.calls.len() - 1].arrival
    }

    fn parse(text: &str) -> Self {
        let (name, calls) = text.split_once(": ").expect("a trip's id, then a colon");
        let (id, line) = name.split_once(" on ").unwrap_or((name, name));
        let calls = calls.split(',').map(Call::parse).collect();
        Self { id: id.into(), line: line.into(), days: vec![DAY], calls, history: Vec::new() }
    }
}

impl Call {
    fn parse(text: &str) -> Self {
        let words: Vec<&str> = text.split_whitespace().collect();
        let (arrival, departure) = words[1].split_once('-').unwrap_or((words[1], words[1]));
        Self {
            stop: words[0].to_owned(),
            arrival: seconds(arrival),
            departure: seconds(departure),
            can_board: !words.contains(&"!on"),
            can_alight: !words.contains(&"!off"),
        }
    }
}
