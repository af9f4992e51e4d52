//! The rows of `stop_times.txt` that belong to on-demand trips.

use super::{DurationColumns, Durations, Flex, Location, Stops, TripRowId};
use crate::compile::gtfs::course::StopTime;
use crate::compile::gtfs::{look_up, optional_id};
use crate::compile::report::Action;
use crate::compile::table::{Column, Flaw, Row, Table};
use crate::spelling;
use crate::time::Seconds;

pub(super) struct Call {
    pub line: u32,
    pub sequence: u32,
    pub location: Location,
    pub window: [Seconds; 2],
    pub is_fixed: bool,
    /// This and the next are for picking up, and for setting down.
    pub is_allowed: [bool; 2],
    pub rules: [Option<usize>; 2],
    pub durations: Durations,
}

pub(in crate::compile::gtfs) struct CallColumns {
    sequence: Column,
    /// Those of a stop, a zone and a group.
    locations: [Column; 3],
    window: [Column; 2],
    times: [Column; 2],
    access: [Column; 2],
    rules: [Column; 2],
    durations: DurationColumns,
}

impl CallColumns {
    /// Headers match whatever their punctuation, so these are also the drafts' `dropoff` columns.
    pub fn of(table: &Table) -> Self {
        Self {
            sequence: table.columns(["stop_sequence"])[0],
            locations: table.columns(["stop_id", "location_id", "location_group_id"]),
            window: table.columns(["start_pickup_drop_off_window", "end_pickup_drop_off_window"]),
            times: table.columns(["arrival_time", "departure_time"]),
            access: table.columns(["pickup_type", "drop_off_type"]),
            rules: table.columns(["pickup_booking_rule_id", "drop_off_booking_rule_id"]),
            durations: DurationColumns::of_stop_times(table),
        }
    }

    /// Where the window is missing, some drafts have it in place of the times.
    fn window(&self, row: &Row) -> Result<[Seconds; 2], Flaw> {
        let read = |end: usize| match row.time(self.window[end])? {
            Some(time) => Ok(time),
            None => row.needs(self.window[end], row.time(self.times[end])?),
        };
        let (start, end) = (read(0)?, read(1)?);
        if start <= end {
            Ok([start, end])
        } else if start < Seconds::DAY && end <= Seconds(4 * Seconds::HOUR.0) {
            let reason = "the window ends before it starts, and is read as past 24:00";
            row.mend(reason, row.text(self.window[1]));
            Ok([start, end + Seconds::DAY])
        } else {
            Err(row.flaw(self.window[1], "is before the window's start"))
        }
    }
}

impl Flex {
    /// Takes the row if it is on demand, and tells whether it was.
    pub fn take_row(
        &mut self,
        (row, columns): (&Row, &CallColumns),
        trip: TripRowId,
        stops: &Stops,
    ) -> Result<bool, Flaw> {
        let ([stop, zone, group], [start, end]) = (columns.locations, columns.window);
        let is_given = |&it: &Column| it.exists() && !spelling::is_nothing(row.text(it));
        let is_area = |id| self.zone_ids.contains_key(id) || self.group_ids.contains_key(id);
        let names_area = |id| is_area(id) && !stops.by_id.contains_key(id);
        if ![zone, group, start, end].iter().any(is_given) && !names_area(row.text(stop)) {
            if !self.rules.is_empty() && columns.rules.iter().any(is_given) {
                self.fixed_rules.insert(row.line, self.rules_of(row, columns));
            }
            return Ok(false);
        }
        let call = self.call(row, columns, stops);
        let calls = self.calls.entry(trip).or_default();
        calls.push(call.map_err(|flaw| match flaw {
            // So that it does not count as a loss of the timetable.
            Flaw::Row { reason, value, .. } => Flaw::Row { action: Action::Skipped, reason, value },
            fatal => fatal,
        })?);
        Ok(true)
    }

    pub fn has(&self, trip: TripRowId) -> bool {
        self.calls.contains_key(&trip)
    }

    /// A line that deviates may be boarded at a fixed call and left in a zone, or the reverse.
    pub fn add_fixed_calls(&mut self, trip: TripRowId, rows: &[StopTime]) {
        let Some(calls) = self.calls.get_mut(&trip) else { return };
        let is_sound = |row: &&StopTime| (Seconds::ZERO..=row.departure).contains(&row.arrival);
        calls.extend(rows.iter().filter(is_sound).map(|row| Call {
            line: row.line,
            sequence: row.sequence,
            location: Location::Stop(row.stop),
            window: [row.arrival, row.departure],
            is_fixed: true,
            is_allowed: [row.boarding.is_allowed(), row.alighting.is_allowed()],
            rules: self.fixed_rules.get(&row.line).copied().unwrap_or_default(),
            durations: [None; 2],
        }));
    }

    pub fn drop_trip(&mut self, trip: TripRowId) {
        self.calls.remove(&trip);
    }

    fn call(&self, row: &Row, columns: &CallColumns, stops: &Stops) -> Result<Call, Flaw> {
        let [stop, zone, group] = columns.locations;
        let area =
            |column, own, other| look_up(row, column, own).or_else(|_| look_up(row, column, other));
        let location = if !optional_id(row, zone).is_empty() {
            area(zone, &self.zone_ids, &self.group_ids)?
        } else if !optional_id(row, group).is_empty() {
            area(group, &self.group_ids, &self.zone_ids)?
        } else {
            let known = look_up(row, stop, &stops.by_id).map(Location::Stop);
            known.or_else(|_| area(stop, &self.zone_ids, &self.group_ids))?
        };
        Ok(Call {
            line: row.line,
            sequence: row.needs(columns.sequence, row.whole(columns.sequence)?)?,
            location,
            window: columns.window(row)?,
            is_fixed: false,
            is_allowed: columns.access.map(|column| row.option(column, 3) != Some(1)),
            rules: self.rules_of(row, columns),
            durations: columns.durations.read(row),
        })
    }

    fn rules_of(&self, row: &Row, columns: &CallColumns) -> [Option<usize>; 2] {
        columns.rules.map(|column| {
            let is_given = !optional_id(row, column).is_empty();
            row.or_empty(is_given.then(|| look_up(row, column, &self.rule_ids)).transpose())
        })
    }
}
