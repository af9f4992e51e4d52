//! A fictional town for demos, tests and benchmarks: its GTFS feed, a simulated history of its
//! vehicles, and the true distributions behind that history.
//!
//! A town is made of districts of about 250 stops, each with a metro, trams and buses. A railway
//! joins them. Districts are generated one at a time, so memory does not grow with the town.

mod delay;
mod district;
mod feed;
mod fleet;
mod gamma;
mod geometry;
mod history;
mod modes;
mod names;
mod network;
mod pbf;
mod railway;
mod sketch;
mod streets;
#[cfg(test)]
mod tests;
mod timetable;

use std::io;
use std::path::Path;

pub use delay::TrueDelay;
use fastrand::Rng;
use geometry::Point;
pub use jiff::civil::Date;
use network::{Line, Network};

const DISTRICT_STOPS: usize = 250;
const METRES_BETWEEN_DISTRICTS: f64 = 10_500.0;
const TIME_ZONE: &str = "Atlantic/Azores";

/// A fictional town. The same seed and size give the same files.
#[derive(Clone, Copy, Debug)]
pub struct Town {
    seed: u64,
    districts: usize,
    stops_per_district: usize,
}

impl Town {
    /// What the town is called.
    pub const NAME: &'static str = "Larkhaven";
    /// The first day of the calendar.
    pub const FIRST_DAY: Date = Date::constant(2026, 1, 1);
    /// The last day of the calendar.
    pub const LAST_DAY: Date = Date::constant(2040, 12, 31);

    /// The town of the demo, with about 250 stops.
    pub fn demo() -> Self {
        Self::new(1, DISTRICT_STOPS)
    }

    /// A town of about `stops` stops, but at least 100. There are some 600 stop times to a stop.
    pub fn new(seed: u64, stops: usize) -> Self {
        let districts = ((stops + DISTRICT_STOPS / 2) / DISTRICT_STOPS).max(1);
        Self { seed, districts, stops_per_district: (stops / districts).max(100) }
    }

    /// Writes the GTFS files into `dir`, which is created if need be.
    pub fn write_feed(&self, dir: &Path) -> io::Result<()> {
        feed::write(self, dir, false)
    }

    /// The same, with a dial-a-ride zone (GTFS-Flex) beyond one end of the first metro line.
    pub fn write_feed_with_zone(&self, dir: &Path) -> io::Result<()> {
        feed::write(self, dir, true)
    }

    /// Writes the GBFS `station_information.json` of shared bikes around the centre into `dir`.
    pub fn write_docks(&self, dir: &Path) -> io::Result<()> {
        modes::write_docks(self, dir)
    }

    /// The first district's streets, cycleways and car parks, in the format of an OpenStreetMap extract.
    pub fn streets(&self) -> Vec<u8> {
        streets::extract(self)
    }

    /// Writes the JSON file from which the page simulates a live feed.
    pub fn write_fleet(&self, path: &Path) -> io::Result<()> {
        fleet::write(self, path)
    }

    /// Writes the simulated history of the four weeks from Monday 2026-02-02.
    pub fn write_history(&self, dir: &Path) -> io::Result<()> {
        let days = Date::constant(2026, 2, 2).series(jiff::Span::new().days(1));
        self.write_history_of(dir, days.take(28))
    }

    /// Writes one simulated TIDES `stop_visits-DATE.csv` for each day into `dir`. A day's file does
    /// not depend on which other days are asked for.
    pub fn write_history_of(
        &self,
        dir: &Path,
        days: impl IntoIterator<Item = Date>,
    ) -> io::Result<()> {
        std::fs::create_dir_all(dir)?;
        days.into_iter().try_for_each(|day| history::write_day(self, dir, day))
    }

    /// The distribution that the history draws from at each call of a trip, in order.
    pub fn true_delays(&self, trip_id: &str) -> Option<Vec<TrueDelay>> {
        let line = self.line(trip_id.split('-').next()?)?;
        let trip = timetable::trips(&line).find(|trip| trip.id == trip_id)?;
        let calls = timetable::calls(&line, trip.direction);
        Some(calls.iter().map(|call| line.delays.at(&trip, call)).collect())
    }

    /// The chance that a run of this line is cancelled.
    pub fn true_cancellation_rate(&self, line_id: &str) -> Option<f64> {
        Some(self.line(line_id)?.delays.cancellation_rate)
    }

    fn line(&self, id: &str) -> Option<Line> {
        let part = id.split_once('.')?.0.parse().ok().filter(|&part| part <= self.districts)?;
        self.part(part).lines.into_iter().find(|line| line.id == id)
    }

    /// Each district, then the railway.
    fn parts(&self) -> impl Iterator<Item = Network> {
        (0..=self.districts).map(|part| self.part(part))
    }

    fn part(&self, part: usize) -> Network {
        if part < self.districts { district::build(self, part) } else { railway::build(self) }
    }

    fn districts_per_row(&self) -> usize {
        (self.districts as f64).sqrt().ceil() as usize
    }

    fn centre_of(&self, district: usize) -> Point {
        let (row, column) =
            (district / self.districts_per_row(), district % self.districts_per_row());
        let place = Point { x: column as f64 + 0.5 * (row % 2) as f64, y: row as f64 * 0.87 };
        let mut random = self.random("centre", district);
        place * METRES_BETWEEN_DISTRICTS + Point::random(&mut random, 900.0)
    }

    /// A stream of its own for each purpose, so that parts can be generated in any order.
    fn random(&self, purpose: &str, index: usize) -> Rng {
        let words = purpose.bytes().map(u64::from).chain([index as u64]);
        Rng::with_seed(words.fold(self.seed, |seed, word| Rng::with_seed(seed).u64(..) ^ word))
    }
}
