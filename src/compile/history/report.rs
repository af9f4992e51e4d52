//! How much of the history belongs to the timetable, and why the rest does not.

use std::fmt;

use serde::Serialize;

use crate::api::{Error, ErrorCode};
use crate::compile::report::{Action, Log, excerpt};

/// A file's name and a line of it.
pub(super) type Place<'a> = (&'a str, u32);

const LISTED_FILES: usize = 3;

/// What became of the rows of recorded history.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct HistoryReport {
    /// The rows about calls, in all files. Those of `trips_performed` are not counted.
    /// In GTFS-Realtime, each trip update and each position is a row, and in a day file each call.
    pub rows: u64,
    /// The rows that were found in the timetable.
    pub matched: u64,
    /// The matched rows that said nothing new.
    pub repeated: u64,
    /// The runs that were recorded.
    pub runs: u64,
    /// The service days of those runs.
    pub days: u32,
    /// The other rows, commonest reason first.
    pub unmatched: Vec<Unmatched>,
    /// The files that hold no history, each with the reason.
    pub ignored_files: Vec<String>,
}

/// The rows that were left out for one reason.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Unmatched {
    /// The reason, for programs.
    pub code: &'static str,
    /// The reason, for people.
    pub reason: &'static str,
    /// How many rows.
    pub rows: u64,
    /// The file of the first.
    pub file: String,
    /// Its line, or 0 in a GTFS-Realtime message.
    pub line: u32,
    /// The cell at fault.
    pub value: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fault {
    BadDate,
    BadTime,
    Broken,
    ByFrequency,
    FarOff,
    Garbled,
    NoHeir,
    NoTime,
    NotInService,
    NotInTimetable,
    NotThatDay,
    OtherTimetable,
    UnknownCall,
    UnknownTrip,
}

impl Fault {
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::BadDate => ("badDate", "the date is missing or cannot be read"),
            Self::BadTime => ("badTime", "the time cannot be read"),
            Self::Broken => ("broken", "the row has too many cells or an open quote"),
            Self::ByFrequency => ("byFrequency", "the trip repeats, and the row fits no one run"),
            Self::FarOff => ("farOff", "the time is over 3 hours early or 20 hours late"),
            Self::Garbled => ("garbled", "the message is garbled or too large"),
            Self::NoHeir => ("discontinued", "the feed no longer has such a run, or such a call"),
            Self::OtherTimetable => {
                ("otherTimetable", "most runs of the line keep to the times of other trips")
            }
            Self::NoTime => ("noTime", "no time was recorded"),
            Self::NotInService => ("notInService", "the vehicle was not in passenger service"),
            Self::NotInTimetable => ("added", "the run or call was added to the timetable"),
            Self::NotThatDay => ("notThatDay", "the trip does not run on that day"),
            Self::UnknownCall => ("unknownCall", "the trip makes no such call"),
            Self::UnknownTrip => ("unknownTrip", "the feed has no such trip"),
        }
    }

    fn likely_cause(self) -> &'static str {
        match self {
            Self::BadDate => "Write dates as 2026-03-04",
            Self::BadTime => "Write times as 08:05:30 or 2026-03-04T08:05:30+01:00",
            Self::Broken => "Put quotes around cells that hold the separator",
            Self::ByFrequency => "Give each run its own trip_id_performed, or its scheduled times",
            Self::FarOff => "The dates or the time zone of the history are probably wrong",
            Self::Garbled => "The files are probably no GTFS-Realtime",
            Self::NoTime => "The columns of actual times are probably empty",
            Self::NotInService | Self::NotInTimetable => "Export the timetabled runs",
            Self::NoHeir => "The day files probably belong to another network",
            Self::NotThatDay | Self::OtherTimetable => {
                "The history probably belongs to another edition of the feed"
            }
            Self::UnknownCall => "The history probably has other stop ids than the feed",
            Self::UnknownTrip => {
                "The history probably belongs to another feed or edition, or has the operator's \
                 own trip ids: then add trips_performed with trip_id_scheduled"
            }
        }
    }
}

/// Counts the rows that were left out, and keeps the first of each kind.
#[derive(Default)]
pub(super) struct Faults(Vec<(Fault, Unmatched)>);

impl Faults {
    pub fn count(&mut self, fault: Fault, rows: u64, (file, line): Place, value: &str) {
        if rows == 0 {
            return;
        }
        if let Some((_, known)) = self.0.iter_mut().find(|(kind, _)| *kind == fault) {
            known.rows += rows;
            return;
        }
        let ((code, reason), value) = (fault.words(), excerpt(value));
        self.0.push((fault, Unmatched { code, reason, rows, file: file.into(), line, value }));
    }

    pub fn count_broken_rows(&mut self, log: &Log) {
        for finding in log.findings().iter().filter(|it| it.action == Action::Dropped) {
            let (line, value) = finding.rows.first().map_or((0, ""), |it| (it.line, &it.value));
            self.count(Fault::Broken, finding.count, (&finding.file, line), value);
        }
    }

    pub fn commonest_first(mut self) -> Vec<Unmatched> {
        self.0.sort_by_key(|(fault, unmatched)| (std::cmp::Reverse(unmatched.rows), *fault));
        self.0.into_iter().map(|(_, unmatched)| unmatched).collect()
    }

    /// Gaps are common in sound history, so they are blamed only when nothing else is wrong.
    pub fn why_nothing_matched(&self) -> Error {
        let likeliest = self.0.iter().max_by_key(|(fault, it)| (*fault != Fault::NoTime, it.rows));
        ErrorCode::BadHistory.because(match likeliest {
            None => "the history has no rows with a recorded time".to_owned(),
            Some((fault, unmatched)) => format!(
                "no recorded time in the history matches the feed. {unmatched}. {}",
                fault.likely_cause()
            ),
        })
    }
}

impl fmt::Display for Unmatched {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { reason, rows, file, line, value, .. } = self;
        let noun = if *rows == 1 { "row" } else { "rows" };
        match line {
            0 => write!(f, "{rows} {noun}: {reason} (first in {file})"),
            _ => write!(f, "{rows} {noun}: {reason} (first at {file} line {line}: {value:?})"),
        }
    }
}

impl fmt::Display for HistoryReport {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { rows, matched, repeated, runs, days, .. } = self;
        let noun = if *days == 1 { "day" } else { "days" };
        write!(f, "History: {matched} of {rows} rows matched, for {runs} runs on {days} {noun}")?;
        if *repeated > 0 {
            write!(f, "\n  {repeated} of them repeat another")?;
        }
        self.unmatched.iter().try_for_each(|unmatched| write!(f, "\n  {unmatched}"))?;
        let (listed, rest) =
            self.ignored_files.split_at(self.ignored_files.len().min(LISTED_FILES));
        listed.iter().try_for_each(|why| write!(f, "\n  ignored: {why}"))?;
        if !rest.is_empty() {
            write!(f, "\n  ignored: {} more, which the JSON report lists", rest.len())?;
        }
        Ok(())
    }
}
