//! Reads history from recorded GTFS-Realtime messages.
//!
//! A forecast is no observation. A call counts only with the last time given for it, and only if
//! that had passed by then or was about to.

use std::io::{self, Read};

use rustc_hash::FxHashMap;

use super::RecordedCall;
use super::report::{Fault, Faults};
use super::visit::{Kind, Vehicle, Visit};
use crate::api::Error;
use crate::compile::archive::Archive;
use crate::compile::report::printable;
use crate::delay::Knowledge;
use crate::live::{Course, Index, Message, Purpose, Reading};
use crate::network::Network;
use crate::time::{Day, Instant, Seconds};
use crate::timetable::RunKey;

const IMMINENT: Seconds = Seconds(90);
/// A run that no message has named for this many seconds is over.
const SILENCE: i64 = 2 * 3600;

/// The timestamp of a file that is a message, or why a file that is named like one is of no use.
pub(super) fn look_at(archive: &mut Archive, file: usize) -> Option<Result<Instant, String>> {
    if archive.files[file].table().is_some() {
        return None;
    }
    let path = printable(&archive.files[file].path);
    match open(archive, file).map(|message| message.timestamp) {
        Ok(timestamp) => Some(timestamp.ok_or(format!("{path}: the message has no timestamp"))),
        Err(cause) => {
            let is_named_so = path.trim_end_matches(".gz").ends_with(".pb");
            is_named_so.then(|| Err(format!("{path}: {cause}")))
        }
    }
}

fn open(archive: &mut Archive, file: usize) -> Result<Message, String> {
    let mut bytes = Vec::new();
    let reader = archive.reader(file).map(|it| it.take(Message::LARGEST as u64 + 1));
    reader.and_then(|mut it| it.read_to_end(&mut bytes)).map_err(|cause| cause.to_string())?;
    Message::open(&bytes).map_err(|fault| fault.message)
}

/// Follows runs through messages, which must come in order of time.
pub(super) struct Follower<'a> {
    network: &'a Network,
    index: &'a Index,
    calendar: (Day, Day),
    runs: FxHashMap<RunKey, Followed>,
    /// The updates and positions that belong to a run.
    pub matched: u64,
}

struct Followed {
    last_named: Instant,
    is_cancelled: bool,
    /// Then positions add nothing.
    has_updates: bool,
    is_confirmed: bool,
    calls: Vec<RecordedCall>,
}

impl<'a> Follower<'a> {
    pub fn new(network: &'a Network, index: &'a Index) -> Self {
        let calendar = network.days().unwrap_or((Day::FIRST, Day::LAST));
        Self { network, index, calendar, runs: FxHashMap::default(), matched: 0 }
    }

    pub fn read(
        &mut self,
        (archive, file, timestamp): (&mut Archive, usize, Instant),
        faults: &mut Faults,
    ) -> Result<(), Error> {
        let (network, path) = (self.network, printable(&archive.files[file].path));
        let message = open(archive, file).map_err(|it| archive.error(format!("{path}: {it}")))?;
        let purpose = Purpose::History(self.calendar);
        let reading =
            Reading::new((network, self.index), &archive.name, &message, timestamp, purpose);
        let mut count = |fault, rows: usize| faults.count(fault, rows as u64, (&path, 0), "");
        let Ok(reading) = reading else {
            count(Fault::Garbled, 1);
            return Ok(());
        };
        self.follow(&reading);
        count(Fault::UnknownTrip, reading.unmatched);
        count(Fault::NotInTimetable, reading.added.len());
        self.matched += reading.matched.saturating_sub(reading.added.len()) as u64;
        Ok(())
    }

    fn follow(&mut self, reading: &Reading) {
        let network = self.network;
        let updates = reading.updates.iter().map(|(run, course)| (*run, course.as_ref(), true));
        let placed = reading.vehicles.iter().filter(|vehicle| vehicle.course.is_some());
        let placed = placed.filter_map(|it| Some((it.run?, it.course.as_ref(), false)));
        for (key, course, is_update) in updates.chain(placed) {
            let pattern = network.trips[key.trip].pattern;
            let run = self.runs.entry(key).or_insert_with(|| Followed {
                last_named: reading.timestamp,
                is_cancelled: false,
                has_updates: false,
                is_confirmed: false,
                calls: vec![RecordedCall::default(); network.calls[pattern].len()],
            });
            run.last_named = reading.timestamp;
            if is_update {
                let is_replaced =
                    || reading.added.iter().any(|it| it.id == network.trip_ids[key.trip]);
                run.is_cancelled = course.is_none() && !is_replaced();
                run.has_updates |= course.is_some_and(Course::has_times);
            }
            if let Some(course) = course.filter(|_| is_update || !run.has_updates) {
                run.note(course, is_update);
            }
        }
        for key in &reading.confirmed {
            self.runs.entry(*key).and_modify(|run| run.is_confirmed = true);
        }
    }

    /// Hands over the runs that are over by a time, or all of them.
    pub fn finish(
        &mut self,
        by: Option<Instant>,
        mut each: impl FnMut(Visit) -> io::Result<()>,
    ) -> io::Result<()> {
        let is_over = |run: &Followed| by.is_none_or(|now| now.0 - run.last_named.0 > SILENCE);
        for (RunKey { trip, day, start }, run) in self.runs.extract_if(|_, run| is_over(run)) {
            let repeats = !self.network.headways[self.network.trips[trip].pattern].is_empty();
            let vehicle = if repeats { Vehicle::Due(start) } else { Vehicle::Sole };
            let is_confirmed = run.is_confirmed;
            let visit = |kind, at| Visit {
                vehicle,
                is_confirmed,
                ..Visit::without_times(day, trip, kind, at)
            };
            if run.is_cancelled {
                each(visit(Kind::CancelledRun, 0))?;
            }
            for (position, call) in run.calls.into_iter().enumerate().filter(|it| it.1.is_known()) {
                each(visit(Kind::Call, position).with(call))?;
            }
        }
        Ok(())
    }
}

impl Followed {
    fn note(&mut self, course: &Course, is_update: bool) {
        for (recorded, own) in self.calls.iter_mut().zip(&course.calls) {
            let delay = |time: Seconds, published: Seconds| {
                (time - course.measured <= IMMINENT).then_some(time - published)
            };
            let is_long_past = course.measured - own.time.departure > IMMINENT;
            *recorded = match own.knowledge {
                _ if own.is_skipped => RecordedCall { is_skipped: true, ..RecordedCall::default() },
                Knowledge::None => continue,
                Knowledge::Carried if is_long_past || recorded.is_skipped => continue,
                _ => RecordedCall {
                    arrival: delay(own.time.arrival, own.published.arrival),
                    departure: delay(own.time.departure, own.published.departure),
                    is_skipped: false,
                },
            };
        }
        // A vehicle that starts on time is never seen standing late at its first stop.
        let second = course.calls[1];
        if !is_update && self.calls[0].delay().is_none() && second.knowledge != Knowledge::None {
            self.calls[0].departure = Some(second.time.arrival - second.published.arrival);
        }
    }
}
