//! Reads recorded history: TIDES `stop_visits` with `trips_performed`, an agency's plain export,
//! recorded GTFS-Realtime, or the day files into which those are folded.
//!
//! Rows may come in any order and in any number. Each is matched to a call of the timetable, the
//! matches are sorted on disk, and each run is then put together from its own.

mod assembly;
mod calls;
mod days;
mod files;
#[cfg(feature = "host")]
mod fold;
mod ledger;
mod matcher;
mod messages;
mod misfits;
mod performed;
mod renumbered;
mod report;
mod row;
mod run;
mod series;
mod sorter;
mod visit;

pub(crate) use crate::delay::learn::{RecordedCall, RecordedRun};
#[cfg(feature = "host")]
pub use fold::{Folded, Folding, Keeper};
pub use report::{HistoryReport, Unmatched};

use super::Source;
use super::progress::Meter;
use super::report::Log;
use crate::api::{Error, ErrorCode};
use crate::live::Index;
use crate::network::Network;
use crate::time::Day;
use assembly::Assembly;
use days::Heirs;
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

/// A snapshot's network, with the clock changes of days far outside its calendar too.
#[cfg(feature = "host")]
pub(crate) fn timetable_of(snapshot: &[u8]) -> Result<Network, Error> {
    let network = crate::snapshot::read(snapshot)?;
    Ok(Network { zone: super::zones::for_all_days(&network.zone), ..network })
}

/// Calls `each` with every recorded or due run, in order of day and trip.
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
    let (report, fault) = read_files(Files::find(sources)?, network, meter, each)?;
    fault.map_or(Ok(report), Err)
}

/// With the cause, if no recorded time has matched.
fn read_files(
    mut files: Files,
    network: &Network,
    meter: &Meter,
    each: impl FnMut(&RecordedRun),
) -> Result<(HistoryReport, Option<Error>), Error> {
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

    let (mut times, mut has_only_forecasts) = (Times::default(), false);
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
        has_only_forecasts = times.all == 0 && follower.matched > 0;
    }
    // Day files are sound, and must not be lost for the sake of some later messages.
    if files.days.is_empty() {
        times.check_zone(network)?;
    }
    let mut assembly = Assembly {
        network,
        heirs: Heirs::new(network, &index),
        unread: files.days.clone().into_iter().peekable(),
        files: &mut files,
        meter,
        report: &mut report,
        faults: &mut faults,
        each,
        visits: Vec::new(),
        has_times: false,
    };
    sorter.for_each(|visit| assembly.take(visit)).map_err(no_room)?;
    assembly.close_days_before(Day::LAST.plus(1));
    let forecasts =
        "the messages hold only forecasts: record them while the vehicles make their calls";
    let fault = (!assembly.has_times).then(|| match report.ignored_files.last() {
        _ if has_only_forecasts => ErrorCode::BadHistory.because(forecasts),
        Some(cause) if cause.contains(days::ENDING) => ErrorCode::BadHistory.because(cause.clone()),
        _ => faults.why_nothing_matched(),
    });
    report.unmatched = faults.commonest_first();
    report.rows = report.matched + report.unmatched.iter().map(|it| it.rows).sum::<u64>();
    Ok((report, fault))
}

/// Times in another zone match the timetable well enough, and would be learned as delays.
#[derive(Default)]
struct Times {
    all: u64,
    far_off: u64,
}

impl Times {
    const ENOUGH: u64 = 100;

    fn count(&mut self, visit: &Visit) {
        if let Some(delay) = visit.arrival.or(visit.departure) {
            self.all += 1;
            self.far_off +=
                u64::from(visit.vehicle == Vehicle::Sole && delay.0.abs() >= misfits::FAR_OFF.0);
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

fn no_room(cause: std::io::Error) -> Error {
    ErrorCode::BadHistory.because(format!(
        "the history cannot be sorted in {}: {cause}",
        std::env::temp_dir().display()
    ))
}
