//! Puts each day's runs together, from the sorted visits and from day files.

use std::iter::Peekable;
use std::vec;

use super::days::{self, Heirs};
use super::files::Files;
use super::report::{Fault, Faults};
use super::visit::Visit;
use super::{HistoryReport, RecordedRun, misfits, run, series};
use crate::compile::progress::Meter;
use crate::compile::report::printable;
use crate::network::Network;
use crate::time::Day;

pub(super) struct Assembly<'a, Each> {
    pub network: &'a Network,
    pub heirs: Heirs<'a>,
    pub files: &'a mut Files,
    /// The day files that are still to be read, as [`Files::days`] has them.
    pub unread: Peekable<vec::IntoIter<(Day, usize, usize)>>,
    pub meter: &'a Meter,
    pub report: &'a mut HistoryReport,
    pub faults: &'a mut Faults,
    pub each: Each,
    /// Those of the present day.
    pub visits: Vec<Visit>,
    pub has_times: bool,
}

impl<Each: FnMut(&RecordedRun)> Assembly<'_, Each> {
    /// Visits must come in order.
    pub fn take(&mut self, visit: Visit) {
        if self.visits.last().is_none_or(|last| last.day != visit.day) {
            self.close_days_before(visit.day);
        }
        self.visits.push(visit);
    }

    pub fn close_days_before(&mut self, end: Day) {
        if let Some(day) = self.visits.first().map(|it| it.day) {
            let dropped = misfits::drop(&mut self.visits, self.network);
            self.faults.count(Fault::OtherTimetable, dropped, (&day.to_string(), 0), "");
            self.report.matched = self.report.matched.saturating_sub(dropped);
            self.close(day);
        }
        while let Some(&(day, ..)) = self.unread.peek().filter(|it| it.0 < end) {
            self.close(day);
        }
    }

    fn close(&mut self, day: Day) {
        let mut visits = std::mem::take(&mut self.visits);
        while let Some((_, source, file)) = self.unread.next_if(|it| it.0 == day) {
            // What is left beside a day file are cancellations, by ids that may have changed hands.
            if !visits.iter().any(Visit::has_time) {
                visits.clear();
            }
            self.unfold(source, file, &mut visits);
            visits.sort_unstable();
        }
        self.has_times |= visits.iter().any(Visit::has_time);
        let runs_before = self.report.runs;
        for visits in
            visits.chunk_by(|one, next| (one.trip, one.vehicle) == (next.trip, next.vehicle))
        {
            for (start, visits) in series::runs(visits, self.network) {
                let (run, repeats) = run::assemble(start, &visits, self.network);
                self.report.runs += u64::from(!run.is_silent());
                self.report.repeated += repeats;
                (self.each)(&run);
            }
        }
        self.report.days += u32::from(self.report.runs > runs_before);
    }

    fn unfold(&mut self, source: usize, file: usize, visits: &mut Vec<Visit>) {
        let archive = self.files.archive(source);
        let path = printable(&archive.files[file].path);
        self.meter.advance("day files", archive.files[file].size);
        match days::open(archive, file) {
            Ok(folded) => {
                let lost = self.heirs.visits(&folded, visits);
                let calls = folded.ways.values().flat_map(|runs| runs.values().flatten());
                self.report.matched +=
                    calls.filter(|it| it.recorded.is_known()).count() as u64 - lost;
                self.faults.count(Fault::NoHeir, lost, (&path, 0), "");
            }
            Err(fault) => self.report.ignored_files.push(format!("{path}: {fault}")),
        }
    }
}
