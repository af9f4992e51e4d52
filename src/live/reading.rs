//! What one message says, in the terms of a network.

use super::added::AddedRun;
use super::alerts::Notice;
use super::course::{Course, Progress};
use super::message::{Message, between};
use super::position::Sighting;
use super::runs::time;
use super::wire::{TripUpdate, VehiclePosition, trip};
use super::{FRESH, Reader};
use crate::api::{LiveFault, LiveFaultCode, LiveReport};
use crate::network::Network;
use crate::time::Instant;
use crate::timetable::RunKey;

/// A few bytes can name a long run, so the size of a message does not bound these.
const MOST_CALLS: usize = 2_000_000;
const MOST_ADDED_RUNS: usize = 10_000;

pub(crate) struct Reading {
    pub timestamp: Instant,
    /// Without a course, the run is cancelled.
    pub updates: Vec<(RunKey, Option<Course>)>,
    pub added: Vec<AddedRun>,
    pub vehicles: Vec<SeenVehicle>,
    pub(super) notices: Vec<Notice>,
    pub matched: usize,
    pub unmatched: usize,
    calls: usize,
}

pub(crate) struct SeenVehicle {
    /// Absent for a run that the timetable does not list.
    pub run: Option<RunKey>,
    pub trip_id: String,
    pub sighting: Option<Sighting>,
    pub progress: Option<Progress>,
    /// What its position implies.
    pub course: Option<Course>,
}

impl Reader<'_> {
    pub fn read(&self, message: &Message) -> Result<Reading, LiveFault> {
        let mut reading = Reading {
            timestamp: self.timestamp,
            updates: Vec::new(),
            added: Vec::new(),
            vehicles: Vec::new(),
            notices: Vec::new(),
            matched: 0,
            unmatched: 0,
            calls: 0,
        };
        let mut unreadable = 0;
        for entity in message.entities() {
            unreadable += usize::from(entity.is_none());
            let Some(entity) = entity.filter(|entity| !entity.is_deleted) else { continue };
            let update = entity.trip_update.map(|it| self.update(&it, &mut reading));
            let vehicle =
                entity.vehicle.filter(|it| it.trip.as_ref().is_some_and(|it| it.is_named()));
            let vehicle = vehicle.map(|it| self.vehicle(&it, &mut reading));
            for outcome in update.into_iter().chain(vehicle) {
                *outcome.map_or(&mut reading.unmatched, |()| &mut reading.matched) += 1;
            }
            reading.notices.extend(entity.alert.and_then(|it| Notice::new(it, self.timestamp)));
            if reading.calls > MOST_CALLS || reading.added.len() > MOST_ADDED_RUNS {
                return Err(LiveFaultCode::TooLarge.because(format!(
                    "the message holds over {MOST_CALLS} calls or {MOST_ADDED_RUNS} added runs"
                )));
            }
        }
        if 2 * unreadable > message.entities().len() {
            return Err(LiveFaultCode::Garbled.because("most of the message cannot be read"));
        }
        reading.unmatched += unreadable;
        Ok(reading)
    }

    fn update(&self, update: &TripUpdate, reading: &mut Reading) -> Option<()> {
        let listed = || self.run(&update.trip, &update.calls);
        let is_listed = || !self.index.trips(self.network, &update.trip.trip_id).is_empty();
        let added = match update.trip.relationship {
            trip::CANCELED | trip::DELETED => {
                reading.updates.push((listed()?, None));
                return Some(());
            }
            trip::REPLACEMENT => {
                let replaced = listed()?;
                let added = self.spelled_out(update, Some(replaced))?;
                reading.updates.push((replaced, None));
                added
            }
            trip::DUPLICATED => self.copy(update)?,
            trip::NEW => self.spelled_out(update, None)?,
            // The older way to say either of those two.
            trip::ADDED if !is_listed() => self.spelled_out(update, None)?,
            trip::ADDED if self.is_extra(update) => {
                self.copy(update).or_else(|| self.spelled_out(update, None))?
            }
            _ => {
                let run = listed()?;
                let course = self.course(run, update)?;
                reading.calls += course.calls.len();
                reading.updates.push((run, Some(course)));
                return Some(());
            }
        };
        reading.calls += added.course.calls.len();
        reading.added.push(added);
        Some(())
    }

    /// Whether a listed trip is named for a day or a start that it does not have.
    fn is_extra(&self, update: &TripUpdate) -> bool {
        let start = time(&update.trip.start_time).flatten();
        let run = self.run(&update.trip, &update.calls);
        run.is_none_or(|run| start.is_some_and(|start| start != run.start))
    }

    fn vehicle(&self, vehicle: &VehiclePosition, reading: &mut Reading) -> Option<()> {
        let named = vehicle.trip.as_ref()?;
        let is_added = [trip::ADDED, trip::DUPLICATED, trip::NEW].contains(&named.relationship);
        let run = if is_added { None } else { self.run(named, &[]) };
        if between(self.measured(vehicle.timestamp), self.timestamp) <= FRESH {
            let course = run.and_then(|run| self.placed(run, vehicle));
            reading.calls += course.as_ref().map_or(0, |course| course.calls.len());
            let (trip_id, sighting) = (named.trip_id.clone(), self.sighting(vehicle));
            let progress = run.and_then(|run| self.progress(run, vehicle));
            reading.vehicles.push(SeenVehicle { run, trip_id, sighting, progress, course });
        }
        (is_added || run.is_some()).then_some(())
    }
}

impl Reading {
    pub(super) fn is_stale_at(&self, now: Instant) -> bool {
        between(self.timestamp, now) > FRESH
    }

    pub(super) fn report(&self, network: &Network, now: Option<Instant>) -> LiveReport {
        let Self { matched, unmatched, .. } = *self;
        let named = matched + unmatched;
        // Alerts keep for longer, so a message of nothing else is never stale.
        let is_only_alerts = named == 0 && !self.notices.is_empty();
        let fault = match now.filter(|&now| self.is_stale_at(now) && !is_only_alerts) {
            Some(now) => Some(LiveFaultCode::Stale.because(format!(
                "the message is {} old, so its times are not used",
                age(now.0 - self.timestamp.0)
            ))),
            None => (4 * matched < named).then(|| {
                LiveFaultCode::OtherTimetable.because(format!(
                    "the timetable lacks {unmatched} of the message's {named} runs, so it seems made for another"
                ))
            }),
        };
        LiveReport {
            timestamp: Some(network.zone.format(self.timestamp)),
            matched,
            unmatched,
            alerts: self.notices.len(),
            fault,
        }
    }
}

fn age(seconds: i64) -> String {
    match seconds {
        ..120 => format!("{seconds} seconds"),
        120..7200 => format!("{} minutes", seconds / 60),
        7200..172_800 => format!("{} hours", seconds / 3600),
        _ => format!("{} days", seconds / 86_400),
    }
}
