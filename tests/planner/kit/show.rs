//! Towns as text.

use std::fmt;

use jiff::civil::Date;

use super::{Call, Point, Town, hours_minutes_seconds};

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{},{}", self.lat, self.lon)
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.stop, hours_minutes_seconds(self.arrival))?;
        if self.departure != self.arrival {
            write!(f, "-{}", hours_minutes_seconds(self.departure))?;
        }
        f.write_str(if self.can_board { "" } else { " !on" })?;
        f.write_str(if self.can_alight { "" } else { " !off" })
    }
}

/// The code that builds the town, so that a random failure can be pasted into a test.
impl fmt::Display for Town {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "town([")?;
        for trip in &self.trips {
            let calls: Vec<String> = trip.calls.iter().map(Call::to_string).collect();
            writeln!(f, "    \"{} on {}: {}\",", trip.id, trip.line, calls.join(", "))?;
        }
        writeln!(f, "])")?;
        for trip in &self.trips {
            let days: Vec<String> = trip.days.iter().map(Date::to_string).collect();
            writeln!(f, ".days_of({:?}, &{days:?})", trip.id)?;
            if !trip.history.is_empty() {
                writeln!(f, ".history({:?}, &{:?})", trip.id, trip.history)?;
            }
        }
        for (line, route_type) in &self.route_types {
            write!(f, ".route_type({line:?}, {route_type})")?;
        }
        for (id, stop) in &self.stops {
            match self.platforms(id).as_slice() {
                [] => write!(f, "\n.place({id:?}, {:?}, {:?})", stop.point.lat, stop.point.lon)?,
                platforms => write!(f, "\n.station({id:?}, &{platforms:?})")?,
            }
        }
        for ((table, id), cells) in self.cells.iter().filter(|((_, id), _)| {
            self.stops.contains_key(id)
                || self.trips.iter().any(|trip| [&trip.id, &trip.line].contains(&id))
        }) {
            for (column, value) in cells.iter().filter(|(_, value)| !value.is_empty()) {
                write!(f, "\n.cell({table:?}, {id:?}, {column:?}, {value:?})")?;
            }
        }
        for (name, text) in &self.files {
            write!(f, "\n.file({name:?}, &{:?})", text.lines().collect::<Vec<_>>())?;
        }
        self.live_runs.iter().try_for_each(|(trip, run)| write!(f, "\n// {trip}: {run:?}"))
    }
}
