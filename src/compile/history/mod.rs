//! Reads recorded history: TIDES `stop_visits` with `trips_performed`, or an agency's plain export.
//!
//! Rows may come in any order and in any number. Each is matched to a call of the timetable, the
//! matches are sorted on disk, and each run is then put together from its own.

mod files;
mod matcher;
mod performed;
mod report;
mod row;
mod run;
mod sorter;
mod visit;

pub use report::{HistoryReport, Unmatched};
pub(crate) use run::{RecordedCall, RecordedRun};

use super::Source;
use super::progress::Meter;
use super::report::Log;
use crate::api::{Error, ErrorCode};
use crate::network::Network;
use files::Files;
use matcher::Matcher;
use report::Faults;
use row::Subject;
use sorter::Sorter;
use visit::{Kind, Visit};

/// Calls `each` with every recorded run, in order of day and trip.
pub(crate) fn read(
    sources: &[Source],
    network: &Network,
    each: impl FnMut(&RecordedRun),
) -> Result<HistoryReport, Error> {
    read_metered(sources, network, &Meter::default(), each)
}

pub(super) fn read_metered(
    sources: &[Source],
    network: &Network,
    meter: &Meter,
    each: impl FnMut(&RecordedRun),
) -> Result<HistoryReport, Error> {
    let mut files = Files::find(sources)?;
    meter.expect(files.size());
    let mut matcher = Matcher::new(network, files.date_order()?);
    let mut report = HistoryReport { ignored_files: files.ignored.clone(), ..Default::default() };
    let (log, mut faults, mut sorter) = (Log::default(), Faults::default(), Sorter::new());

    // A run that cannot be matched is reported through its visits.
    files.each_row(Subject::Runs, &Log::default(), meter, |row, _| match matcher.run(row) {
        Ok(Some(cancellation)) => sorter.push(cancellation),
        _ => Ok(()),
    })?;
    matcher.performed.sort();

    let mut has_a_time = false;
    files.each_row(Subject::Visits, &log, meter, |row, place| match matcher.visit(row) {
        Ok(visit) => {
            report.matched += 1;
            has_a_time |= matches!(visit.kind, Kind::Call | Kind::SomeCall);
            sorter.push(visit)
        }
        Err((fault, value)) => {
            faults.count(fault, 1, place, value);
            Ok(())
        }
    })?;
    faults.count_broken_rows(&log);
    if !has_a_time {
        return Err(faults.why_nothing_matched());
    }
    report.unmatched = faults.commonest_first();
    report.rows = report.matched + report.unmatched.iter().map(|it| it.rows).sum::<u64>();
    assemble(sorter, network, &mut report, each).map_err(no_room)?;
    Ok(report)
}

fn assemble(
    sorter: Sorter,
    network: &Network,
    report: &mut HistoryReport,
    mut each: impl FnMut(&RecordedRun),
) -> std::io::Result<()> {
    let mut last_day = None;
    let mut finish = |visits: &[Visit]| {
        let (run, repeats) = run::assemble(visits, network);
        report.runs += 1;
        report.repeated += repeats;
        report.days += u32::from(last_day.replace(run.day) != Some(run.day));
        each(&run);
    };
    let mut visits: Vec<Visit> = Vec::new();
    sorter.for_each(|visit| {
        if visits.last().is_some_and(|last| (last.day, last.trip) != (visit.day, visit.trip)) {
            finish(&visits);
            visits.clear();
        }
        visits.push(visit);
    })?;
    finish(&visits);
    Ok(())
}

fn no_room(cause: std::io::Error) -> Error {
    ErrorCode::BadHistory.because(format!(
        "the history cannot be sorted in {}: {cause}",
        std::env::temp_dir().display()
    ))
}
