//! Reads recorded history: TIDES `stop_visits` with `trips_performed`, an agency's plain export,
//! or recorded GTFS-Realtime.
//!
//! Rows may come in any order and in any number. Each is matched to a call of the timetable, the
//! matches are sorted on disk, and each run is then put together from its own.

mod calls;
mod files;
mod matcher;
mod messages;
mod performed;
mod report;
mod row;
mod run;
mod series;
mod sorter;
mod visit;

pub(crate) use crate::delay::learn::{RecordedCall, RecordedRun};
pub use report::{HistoryReport, Unmatched};

use super::Source;
use super::progress::Meter;
use super::report::Log;
use crate::api::{Error, ErrorCode};
use crate::live::Index;
use crate::network::Network;
use files::Files;
use matcher::Matcher;
use messages::Follower;
use report::Faults;
use row::Subject;
use sorter::Sorter;
use visit::{Vehicle, Visit};

#[cfg(feature = "compile-wasm")]
pub(super) fn is_in(source: &Source) -> bool {
    Files::find(std::slice::from_ref(source)).is_ok()
}

/// Calls `each` with every recorded run, in order of day and trip.
#[cfg(feature = "host")]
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
    let index = Index::new(network);
    let mut matcher = Matcher::new(network, &index, files.date_order()?);
    let mut report = HistoryReport { ignored_files: files.ignored.clone(), ..Default::default() };
    let (log, mut faults, mut sorter) = (Log::default(), Faults::default(), Sorter::new());

    // A run that cannot be matched is reported through its visits.
    files.each_row(Subject::Runs, &Log::default(), meter, |row, _| {
        matcher.note_run(row);
        Ok(())
    })?;
    matcher.performed.sort();

    let mut times = Times::default();
    files.each_row(Subject::Visits, &log, meter, |row, place| match matcher.visit(row) {
        Ok(visit) => {
            report.matched += 1;
            times.count(&visit);
            sorter.push(visit)
        }
        Err((fault, value)) => {
            faults.count(fault, 1, place, value);
            Ok(())
        }
    })?;
    faults.count_broken_rows(&log);
    // By now the visits have shown which of several merged feeds the history is about.
    files.each_row(Subject::Runs, &Log::default(), &Meter::default(), |row, _| {
        matcher.cancellation(row).map_or(Ok(()), |it| sorter.push(it))
    })?;
    if !files.messages.is_empty() {
        let mut follower = Follower::new(network, &index);
        let mut keep = |visit| {
            times.count(&visit);
            sorter.push(visit)
        };
        files.each_message(meter, |archive, file, timestamp| {
            follower.finish(Some(timestamp), &mut keep).map_err(no_room)?;
            follower.read((archive, file, timestamp), &mut faults)
        })?;
        follower.finish(None, keep).map_err(no_room)?;
        report.matched += follower.matched;
        if times.all == 0 && follower.matched > 0 {
            return Err(ErrorCode::BadHistory.because(
                "the messages hold only forecasts: record them while the vehicles make their calls",
            ));
        }
    }
    if times.all == 0 {
        return Err(faults.why_nothing_matched());
    }
    times.check_zone(network)?;
    report.unmatched = faults.commonest_first();
    report.rows = report.matched + report.unmatched.iter().map(|it| it.rows).sum::<u64>();
    assemble(sorter, network, &mut report, each).map_err(no_room)?;
    Ok(report)
}

/// Times in another zone match the timetable well enough, and would be learned as delays.
#[derive(Default)]
struct Times {
    all: u64,
    far_off: u64,
}

impl Times {
    const FAR_OFF: i32 = 45 * 60;
    const ENOUGH: u64 = 100;

    fn count(&mut self, visit: &Visit) {
        if let Some(delay) = visit.arrival.or(visit.departure) {
            self.all += 1;
            self.far_off +=
                u64::from(visit.vehicle == Vehicle::Sole && delay.0.abs() >= Self::FAR_OFF);
        }
    }

    fn check_zone(&self, network: &Network) -> Result<(), Error> {
        let Self { all, far_off } = *self;
        if all < Self::ENOUGH || far_off * 5 < all * 4 {
            return Ok(());
        }
        Err(ErrorCode::BadHistory.because(format!(
            "{far_off} of the history's {all} times are 45 minutes or more off the timetable, so \
             their time zone is probably wrong: a time with no offset is read as {}",
            network.zone.name
        )))
    }
}

fn assemble(
    sorter: Sorter,
    network: &Network,
    report: &mut HistoryReport,
    mut each: impl FnMut(&RecordedRun),
) -> std::io::Result<()> {
    let mut last_day = None;
    let mut finish = |visits: &[Visit]| {
        for visits in series::runs(visits, network) {
            let (run, repeats) = run::assemble(&visits, network);
            report.runs += 1;
            report.repeated += repeats;
            report.days += u32::from(last_day.replace(run.day) != Some(run.day));
            each(&run);
        }
    };
    let mut visits: Vec<Visit> = Vec::new();
    sorter.for_each(|visit| {
        if visits.last().is_some_and(|last| {
            (last.day, last.trip, last.vehicle) != (visit.day, visit.trip, visit.vehicle)
        }) {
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
