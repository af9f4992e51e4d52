//! Captures of GTFS-Realtime, for `plan --live`.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use jiff::Timestamp;
use surehop::{LiveFaultCode, Planner};

use crate::Outcome;

/// Past the planner's own limit, so that it is the one to refuse a file.
const MOST_READ: u64 = 17 << 20;

pub fn read(files: &[PathBuf]) -> Outcome<Vec<(&Path, Vec<u8>)>> {
    let mut captures = Vec::new();
    for path in files {
        let mut bytes = Vec::new();
        let read = File::open(path).and_then(|file| file.take(MOST_READ).read_to_end(&mut bytes));
        read.map_err(|cause| format!("cannot read {path:?}: {cause}"))?;
        captures.push((path.as_path(), bytes));
    }
    Ok(captures)
}

/// Returns warnings. The present is the newest of their timestamps.
pub fn apply(planner: &mut Planner, files: &[(&Path, Vec<u8>)]) -> Outcome<Vec<String>> {
    let (mut captures, mut warnings) = (Vec::new(), Vec::new());
    for (number, (path, bytes)) in files.iter().enumerate() {
        let report = planner.set_live(&source(number, path), bytes, None);
        let time = report.timestamp.as_ref().and_then(|it| it.parse::<Timestamp>().ok());
        let time = time.map(|it| UNIX_EPOCH + Duration::from_secs(it.as_second().unsigned_abs()));
        captures.push((path, bytes, time, report));
    }
    let present = captures.iter().filter_map(|&(_, _, time, _)| time).max();
    for (number, (path, bytes, time, mut report)) in captures.into_iter().enumerate() {
        if time < present {
            report = planner.set_live(&source(number, path), bytes, present);
        }
        let warning = match report.fault {
            Some(fault)
                if matches!(fault.code, LiveFaultCode::Garbled | LiveFaultCode::TooLarge) =>
            {
                return Err(format!("{path:?}: {fault}").into());
            }
            Some(fault) => fault.message,
            None if report.unmatched > 0 && report.docks > 0 => format!(
                "{} of {} docks are faulty or not in the snapshot, and are left out",
                report.unmatched, report.docks
            ),
            None if report.unmatched > 0 => format!(
                "{} of {} runs are not in the timetable, and are left out",
                report.unmatched,
                report.matched + report.unmatched
            ),
            None => continue,
        };
        warnings.push(format!("{path:?}: {warning}"));
    }
    Ok(warnings)
}

/// The file's name may tell which of several merged feeds it is for. Two files may share a name.
fn source(number: usize, path: &Path) -> String {
    format!("{number}/{}", path.display())
}
