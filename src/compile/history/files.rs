//! Finds the tables of history among the files given, and goes through their rows.

use std::io;

use super::ledger::Ledger;
use super::report::Place;
use super::row::{Layout, Row, Subject, TRIP};
use super::{days, messages};
use crate::api::{Error, ErrorCode};
use crate::compile::Source;
use crate::compile::archive::Archive;
use crate::compile::progress::Meter;
use crate::compile::report::{Log, excerpt, printable};
use crate::compile::table::{Flaw, Tables};
use crate::spelling::DateOrder;
use crate::spelling::stamp;
use crate::time::{Day, Instant};

pub(super) struct Files {
    /// Each source, with its files that are history.
    sources: Vec<(Archive, Vec<(usize, Subject)>)>,
    /// The timestamp, the source and the file of each GTFS-Realtime message, in rising order.
    pub messages: Vec<(Instant, usize, usize)>,
    /// The same for each day file, with its day.
    pub days: Vec<(Day, usize, usize)>,
    /// The other files, each with the reason.
    pub ignored: Vec<String>,
    has_ambiguous_dates: bool,
}

impl Files {
    pub fn find(sources: &[Source]) -> Result<Self, Error> {
        let open = |it: &Source| Archive::open(it.clone(), ErrorCode::BadHistory, |_| false);
        Self::of(sources.iter().map(open).collect::<Result<Vec<_>, _>>()?)
    }

    /// Every archive must hold some history.
    pub fn of(archives: impl IntoIterator<Item = Archive>) -> Result<Self, Error> {
        let mut files = Self {
            sources: Vec::new(),
            messages: Vec::new(),
            days: Vec::new(),
            ignored: Vec::new(),
            has_ambiguous_dates: false,
        };
        let (log, meter) = (Log::default(), Meter::default());
        for mut archive in archives {
            Ledger::strike(&mut archive)?;
            let mut tables = Tables::new(archive, &log, &meter);
            let (mut found, mut others) = (Vec::new(), Vec::new());
            let before = files.messages.len() + files.days.len();
            for file in 0..tables.archive.files.len() {
                if let Some(day) = days::day_of(&tables.archive.files[file].path) {
                    files.days.push((day, files.sources.len(), file));
                    continue;
                }
                match messages::look_at(&mut tables.archive, file) {
                    Some(Ok(time)) => files.messages.push((time, files.sources.len(), file)),
                    Some(Err(reason)) => others.push(reason),
                    None => match files.look_at(&mut tables, file)? {
                        Ok(subject) => found.push((file, subject)),
                        Err(reason) => others.push(reason),
                    },
                }
            }
            if found.is_empty() && files.messages.len() + files.days.len() == before {
                let first = others.into_iter().next().map(|it| ErrorCode::BadHistory.because(it));
                return Err(first.unwrap_or_else(|| tables.archive.error("it holds no files")));
            }
            files.ignored.extend(others);
            files.sources.push((tables.archive, found));
        }
        files.messages.sort_unstable();
        files.days.sort_unstable();
        Ok(files)
    }

    /// What a file is about, or why it is no history. A table that is damaged is an error.
    fn look_at(
        &mut self,
        tables: &mut Tables,
        file: usize,
    ) -> Result<Result<Subject, String>, Error> {
        let name = tables.archive.files[file].table();
        let path = printable(&tables.archive.files[file].path);
        let refusal = match tables.open(file, &[TRIP]) {
            Ok(table) => {
                let layout = Layout::of(&table, name.as_deref());
                self.has_ambiguous_dates |=
                    layout.subject().is_ok() && stamp::needs_order(table.sample());
                return Ok(layout
                    .subject()
                    .map_err(|lack| format!("{path} has no column for {lack}")));
            }
            Err(refusal) => refusal,
        };
        match tables.open(file, &[]) {
            Err(_) if name.is_some() || path.ends_with(".gz") => Err(refusal),
            _ => Ok(Err(format!(
                "{path} is no CSV table with a column for the trip, such as trip_id"
            ))),
        }
    }

    pub fn size(&self) -> u64 {
        let sizes = self
            .sources
            .iter()
            .flat_map(|(archive, found)| found.iter().map(|&(file, _)| archive.files[file].size));
        let others = self.messages.iter().map(|it| (it.1, it.2));
        let others = others.chain(self.days.iter().map(|it| (it.1, it.2)));
        let others = others.map(|(source, file)| self.sources[source].0.files[file].size);
        sizes.chain(others).fold(0, u64::saturating_add)
    }

    pub fn archive(&mut self, source: usize) -> &mut Archive {
        &mut self.sources[source].0
    }

    #[cfg(feature = "host")]
    pub fn has_only_runs(&self) -> bool {
        self.sources.iter().flat_map(|it| &it.1).all(|it| it.1 == Subject::Runs)
    }

    pub fn each_message(
        &mut self,
        meter: &Meter,
        mut read: impl FnMut(&mut Archive, usize, Instant) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.messages.iter().try_for_each(|&(timestamp, source, file)| {
            let archive = &mut self.sources[source].0;
            meter.advance("live messages", archive.files[file].size);
            read(archive, file, timestamp)
        })
    }

    /// A file of one day cannot show how `04/03/2026` is meant, but the others may.
    pub fn date_order(&mut self) -> Result<Option<DateOrder>, Error> {
        if !self.has_ambiguous_dates {
            return Ok(None);
        }
        let (mut shown, mut doubt) = (Vec::new(), None);
        self.each_row(Subject::Visits, &Log::default(), &Meter::default(), |row, (file, line)| {
            for cell in [row.date, row.arrival, row.departure, row.time] {
                match stamp::possible_orders(cell) {
                    [Some(order), None] | [None, Some(order)] if !shown.contains(&order) => {
                        shown.push(order)
                    }
                    [Some(_), Some(_)] if doubt.is_none() => {
                        doubt = Some(format!("{file} line {line}: {:?}", excerpt(cell)));
                    }
                    _ => {}
                }
            }
            Ok(())
        })?;
        match (shown.as_slice(), doubt) {
            (&[order], _) => Ok(Some(order)),
            (_, None) => Ok(None),
            (_, Some(doubt)) => Err(ErrorCode::BadHistory.because(format!(
                "{doubt} may have the day or the month first: write dates as YYYY-MM-DD"
            ))),
        }
    }

    /// Rows that are not even CSV go to `log`. `read` fails only when the sorter does.
    pub fn each_row(
        &mut self,
        subject: Subject,
        log: &Log,
        meter: &Meter,
        mut read: impl FnMut(&Row, Place) -> io::Result<()>,
    ) -> Result<(), Error> {
        for (archive, found) in std::mem::take(&mut self.sources) {
            let mut tables = Tables::new(archive, log, meter);
            for &(file, _) in found.iter().filter(|(_, own)| *own == subject) {
                let name = tables.archive.files[file].table();
                let mut table = tables.open(file, &[TRIP])?;
                table.most_rows = u64::MAX;
                let (layout, file) = (Layout::of(&table, name.as_deref()), table.file.clone());
                table.each_row(|row| {
                    let outcome = read(&layout.read(row), (&file, row.line));
                    outcome.map_err(|cause| Flaw::Fatal(super::no_room(cause).message))
                })?;
            }
            self.sources.push((tables.archive, found));
        }
        Ok(())
    }
}
