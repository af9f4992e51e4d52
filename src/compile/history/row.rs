//! The columns of history, under the names that they go by.

use crate::compile::table::{self, Column, Table};
use crate::spelling;

/// The cells of a row. One that is absent, or written as a missing value, is empty.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub date: &'a str,
    pub trip: &'a str,
    /// The GTFS trip, where `trip` is the operator's own id.
    pub scheduled_trip: &'a str,
    pub stop: &'a str,
    /// The GTFS `stop_sequence`.
    pub sequence: &'a str,
    /// Counts the run's visits from 1.
    pub ordinal: &'a str,
    pub arrival: &'a str,
    pub departure: &'a str,
    /// An arrival or a departure. `event` may say which.
    pub time: &'a str,
    /// The timetable of that day, which may not be the feed's.
    pub due: [&'a str; 2],
    /// Whether the table has a column for `sequence`.
    pub is_numbered: bool,
    pub event: &'a str,
    pub status: &'a str,
    pub trip_type: &'a str,
    /// Its id or its name.
    pub line: &'a str,
}

pub(super) const TRIP: &str = "trip_id_performed|trip_id|trip|trip_id_scheduled|gtfs_trip_id";

/// For each cell of a [`Row`], the headings that mean it, best first.
const HEADINGS: [&str; 15] = [
    "service_date|operating_day|operating_date|operation_date|service_day|op_date|trip_date|\
     start_date|date|day",
    TRIP,
    "trip_id_scheduled|gtfs_trip_id",
    "stop_id|gtfs_stop_id|stop|station_id|station|stop_name",
    "scheduled_stop_sequence|stop_sequence|gtfs_stop_sequence|stop_seq|sequence|seq",
    "trip_stop_sequence",
    "actual_arrival_time|actual_arrival|arrival_actual|arrival_time_actual|observed_arrival_time|\
     observed_arrival|real_arrival_time|real_arrival|act_arr_time|actual_arr|ata|arrived_at|arrived",
    "actual_departure_time|actual_departure|departure_actual|departure_time_actual|\
     observed_departure_time|observed_departure|real_departure_time|real_departure|act_dep_time|\
     actual_dep|atd|departed_at|departed",
    "actual_time|actual|time_actual|observed_time|observed|observed_at|recorded_time|real_time|\
     event_time",
    "event_type|event",
    "schedule_relationship|status",
    "trip_type|in_service",
    "route_id|route_short_name|route|line",
    "schedule_arrival_time|scheduled_arrival_time|scheduled_arrival|scheduled_time",
    "schedule_departure_time|scheduled_departure_time|scheduled_departure|scheduled_time",
];

const SEQUENCE: usize = 4;

/// Headings that mean the timetable's times in GTFS, and beside others that are called actual.
const VAGUE_TIMES: [&str; 3] =
    ["arrival_time|arrival|arr", "departure_time|departure|dep", "time|timestamp|date_time"];

/// Where the cells of a [`Row`] lie in a table.
pub(super) struct Layout([Column; 15]);

/// What a table is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    Visits,
    /// TIDES `trips_performed`.
    Runs,
}

impl Layout {
    pub fn of(table: &Table, name: Option<&str>) -> Self {
        let mut columns = table.columns(HEADINGS);
        let [.., arrival, departure, time, _, _, _, _, _, _] = &mut columns;
        if ![*arrival, *departure, *time].iter().any(Column::exists) && name != Some("stop_times") {
            [*arrival, *departure, *time] = table.columns(VAGUE_TIMES);
        }
        Self(columns)
    }

    /// Fails with the column that is lacking.
    pub fn subject(&self) -> Result<Subject, &'static str> {
        let has = self.fill(|column| if column.exists() { column.name } else { "" });
        let any = |cells: &[&str]| cells.iter().any(|cell| !cell.is_empty());
        let has_call = any(&[has.stop, has.sequence, has.ordinal]);
        let has_time = any(&[has.arrival, has.departure, has.time]);
        if has.trip.is_empty() {
            Err("the trip, such as trip_id")
        } else if has_call && has_time {
            Ok(Subject::Visits)
        } else if has_call {
            Err("the actual time, such as actual_arrival_time or actual_time")
        } else if !has_time
            && any(&[has.date])
            && any(&[has.scheduled_trip, has.status, has.trip_type])
        {
            Ok(Subject::Runs)
        } else {
            Err("the stop, such as stop_id")
        }
    }

    pub fn read<'a>(&self, row: &table::Row<'a>) -> Row<'a> {
        self.fill(|column| row.text(column))
    }

    fn fill<'a>(&self, cell: impl Fn(Column) -> &'a str) -> Row<'a> {
        let [
            date,
            trip,
            scheduled_trip,
            stop,
            sequence,
            ordinal,
            arrival,
            departure,
            time,
            event,
            status,
            trip_type,
            line,
            due @ ..,
        ] = self.0.map(cell);
        let [scheduled_trip, sequence, ordinal, arrival, departure, time, trip_type] =
            [scheduled_trip, sequence, ordinal, arrival, departure, time, trip_type].map(present);
        Row {
            date,
            trip,
            scheduled_trip,
            stop,
            sequence,
            ordinal,
            arrival,
            departure,
            time,
            due: due.map(present),
            is_numbered: self.0[SEQUENCE].exists(),
            event,
            status,
            trip_type,
            line: present(line),
        }
    }
}

impl Row<'_> {
    pub fn is_cancelled(&self) -> bool {
        is_one_of(self.status, &["canceled", "cancelled"])
    }

    pub fn is_skipped(&self) -> bool {
        self.is_cancelled() || is_one_of(self.status, &["skipped"])
    }

    pub fn is_missing(&self) -> bool {
        is_one_of(self.status, &["missing"])
    }

    /// A run or a call that the timetable does not have.
    pub fn is_added(&self) -> bool {
        is_one_of(self.status, &["added", "unscheduled", "duplicated"])
    }

    pub fn is_in_service(&self) -> bool {
        let spellings = ["", "in service", "in passenger service", "revenue", "true", "yes", "1"];
        is_one_of(self.trip_type, &spellings)
    }

    /// Whether `time` is a departure, if the row says.
    pub fn is_departure(&self) -> Option<bool> {
        let event = self.event.get(..3)?;
        is_one_of(event, &["arr", "dep"]).then(|| is_one_of(event, &["dep"]))
    }
}

/// An id such as `NA` may be real, so ids pass through here only once they are not found.
pub(super) fn present(cell: &str) -> &str {
    if spelling::is_nothing(cell) || cell == "NaT" { "" } else { cell }
}

fn is_one_of(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}
