//! Writes a day of simulated history as TIDES `stop_visits`, with times in UTC.

use std::io::{self, Write};
use std::path::Path;

use fastrand::Rng;
use jiff::civil::Date;
use jiff::{SignedDuration, Timestamp};

use crate::feed::{Table, table};
use crate::network::Line;
use crate::timetable::{self, Service};
use crate::{TIME_ZONE, Town};

const COLUMNS: &str = "service_date,trip_id_performed,trip_stop_sequence,scheduled_stop_sequence,\
                       stop_id,actual_arrival_time,actual_departure_time,schedule_relationship";

pub fn write_day(town: &Town, dir: &Path, day: Date) -> io::Result<()> {
    if !(Town::FIRST_DAY..=Town::LAST_DAY).contains(&day) {
        let message = format!("{day} lies outside the town's calendar");
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    let noon = day.at(12, 0, 0, 0).in_tz(TIME_ZONE).map_err(io::Error::other)?;
    let origin = noon.timestamp() - SignedDuration::from_hours(12);
    let mut random = town.random(&day.to_string(), 0);
    let mut visits = table(dir, &format!("stop_visits-{day}.csv"), COLUMNS)?;
    for line in town.parts().flat_map(|part| part.lines) {
        write_runs(&mut visits, &line, day, origin, &mut random)?;
    }
    visits.flush()
}

fn write_runs(
    visits: &mut Table,
    line: &Line,
    day: Date,
    origin: Timestamp,
    random: &mut Rng,
) -> io::Result<()> {
    let calls = [0, 1].map(|direction| timetable::calls(line, direction));
    for trip in timetable::trips(line).filter(|trip| trip.service == Service::on(day)) {
        let calls = &calls[trip.direction];
        let delays = line.delays.simulate(&trip, calls, random);
        for (position, call) in calls.iter().enumerate() {
            write!(visits, "{day},{0},{1},{1},{2},", trip.id, position + 1, call.stop.id)?;
            let Some(delays) = &delays else {
                writeln!(visits, ",,Skipped")?;
                continue;
            };
            let [arrival, departure] = [call.arrival, call.departure].map(|time| {
                origin + SignedDuration::from_secs(i64::from(trip.start + time) + delays[position])
            });
            writeln!(visits, "{arrival},{departure},Scheduled")?;
        }
    }
    Ok(())
}
