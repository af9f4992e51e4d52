//! What one message says, in the terms of a network.

use std::cell::Cell;

use super::added::AddedRun;
use super::alerts::Notice;
use super::course::{Course, Progress, SHELF_LIFE};
use super::detour::Detour;
use super::home::Home;
use super::message::Message;
use super::position::Sighting;
use super::runs::time;
use super::wire::{TripUpdate, VehiclePosition, trip};
use super::{Index, Reader};
use crate::api::{LiveFault, LiveFaultCode, LiveReport};
use crate::delay::Knowledge;
use crate::network::{Network, StepFree, StopId};
use crate::time::{Day, Instant};
use crate::timetable::RunKey;

/// A few bytes can name a long run, so the size of a message does not bound these.
const MOST_CALLS: usize = 2_000_000;
const MOST_ADDED_RUNS: usize = 10_000;
/// The trips that may be looked through, for runs that are not named by a listed id.
const MOST_SEARCHED: usize = 20_000_000;

/// What a message is read for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Planning,
    /// It may be older than the calendar, whose first and last day these are. What is learned stays,
    /// so a doubtful match is worse than none.
    #[cfg_attr(not(feature = "compile"), expect(dead_code))]
    History((Day, Day)),
}

#[derive(Default)]
pub(crate) struct Reading {
    pub timestamp: Instant,
    /// Without a course, the run is gone.
    pub updates: Vec<(RunKey, Option<Course>)>,
    /// Those of the runs that are gone that riders should be told of.
    pub cancelled: Vec<RunKey>,
    /// For history: the runs that more than their id has named.
    pub confirmed: Vec<RunKey>,
    pub added: Vec<AddedRun>,
    pub detours: Vec<(RunKey, Detour)>,
    /// The updates that speak of a run as its detour has it, which another message may hold.
    pub(super) modified: Vec<(RunKey, TripUpdate)>,
    pub vehicles: Vec<SeenVehicle>,
    /// Stops that take a wheelchair for the moment, or do not.
    pub access: Vec<(StopId, StepFree)>,
    pub(super) notices: Vec<Notice>,
    pub matched: usize,
    pub unmatched: usize,
    calls: usize,
    home: Home,
}

pub(crate) struct SeenVehicle {
    /// Absent for a run that the timetable does not list.
    pub run: Option<RunKey>,
    pub trip_id: String,
    pub time: Instant,
    pub sighting: Option<Sighting>,
    pub progress: Option<Progress>,
    /// What its position implies.
    pub course: Option<Course>,
    pub step_free: Option<StepFree>,
    /// An `OccupancyStatus`.
    pub occupancy: Option<i32>,
}

impl Reading {
    /// `source` is the message's name or address.
    pub fn new(
        (network, index): (&Network, &Index),
        source: &str,
        message: &Message,
        timestamp: Instant,
        purpose: Purpose,
    ) -> Result<Self, LiveFault> {
        let budget = Cell::new(MOST_SEARCHED);
        let homeless =
            Reader { network, index, timestamp, home: &Home::default(), purpose, budget: &budget };
        let home = Home::of(message, source, homeless);
        budget.set(MOST_SEARCHED);
        let reading = Reader { home: &home, ..homeless }.read(message)?;
        Ok(Self { home, ..reading })
    }

    /// Lays one of [`Self::modified`] over a course whose calls have these numbers.
    pub(super) fn revise(
        &self,
        (network, index): (&Network, &Index),
        course: &mut Course,
        numbers: &[u32],
        (run, update): &(RunKey, TripUpdate),
    ) {
        let (timestamp, home, budget) = (self.timestamp, &self.home, &Cell::new(MOST_SEARCHED));
        let purpose = Purpose::Planning;
        Reader { network, index, timestamp, home, purpose, budget }
            .revise(course, numbers, *run, update);
    }
}

impl Reader<'_> {
    fn read(&self, message: &Message) -> Result<Reading, LiveFault> {
        let mut reading = Reading { timestamp: self.timestamp, ..Reading::default() };
        let mut unreadable = 0;
        for entity in message.entities() {
            unreadable += usize::from(entity.is_none());
            let Some(entity) = entity.filter(|entity| !entity.is_deleted) else { continue };
            let mut outcomes =
                Vec::from_iter(entity.trip_update.map(|it| self.update(it, &mut reading)));
            let vehicle =
                entity.vehicle.filter(|it| it.trip.as_ref().is_some_and(|it| it.is_named()));
            outcomes.extend(vehicle.map(|it| self.vehicle(&it, &mut reading)));
            for detour in entity.modifications.iter().flat_map(|it| self.detours(it)) {
                outcomes.push(detour.as_ref().map(|(run, _)| {
                    reading.calls += self.network.calls[self.network.trips[run.trip].pattern].len()
                }));
                reading.detours.extend(detour);
            }
            for outcome in outcomes {
                *outcome.map_or(&mut reading.unmatched, |()| &mut reading.matched) += 1;
            }
            if let Some(stop) = entity.stop
                && let Some(&access) =
                    StepFree::ALL[1..].get((stop.wheelchair_boarding as usize).wrapping_sub(1))
            {
                reading.access.extend(
                    self.with_platforms(self.stops(&stop.stop_id))
                        .into_iter()
                        .map(|it| (it, access)),
                );
            }
            reading.notices.extend(entity.alert.and_then(|it| self.notice(it)));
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

    fn update(&self, told: TripUpdate, reading: &mut Reading) -> Option<()> {
        let update = &told;
        let listed = || self.run(&update.trip, &update.calls);
        let is_listed = || !self.index.trips(self.network, &update.trip.trip_id).is_empty();
        let added = match update.trip.relationship {
            trip::CANCELED | trip::DELETED => {
                let run = listed()?;
                reading.updates.push((run, None));
                reading
                    .cancelled
                    .extend((update.trip.relationship == trip::CANCELED).then_some(run));
                return Some(());
            }
            trip::REPLACEMENT => {
                let replaced = listed()?;
                let added = self.spelled_out(update, Some(replaced))?;
                let course = added.as_listed(self.network, replaced);
                let calls = course.as_ref().map(|it| it.calls.len());
                reading.updates.push((replaced, course));
                if let Some(calls) = calls {
                    reading.calls += calls;
                    return Some(());
                }
                added
            }
            trip::DUPLICATED => self.copy(update)?,
            trip::NEW => self.spelled_out(update, None)?,
            // The older way to say either of those two.
            trip::ADDED if !is_listed() => self.spelled_out(update, None)?,
            trip::ADDED if self.is_extra(update) => {
                self.copy(update).or_else(|| self.spelled_out(update, None))?
            }
            _ if update.trip.is_modified() => {
                let run = listed()?;
                reading.calls += self.network.calls[self.network.trips[run.trip].pattern].len();
                reading.modified.push((run, told));
                return Some(());
            }
            _ => {
                let run = listed()?;
                let course = self.course(run, update)?;
                if self.purpose != Purpose::Planning {
                    match [self.starts_so(run, &update.trip), has_its_delay(&course, update)] {
                        [Some(false), Some(false)] => return None,
                        signs => {
                            reading.confirmed.extend(signs.contains(&Some(true)).then_some(run))
                        }
                    }
                }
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
        reading.calls +=
            run.map_or(0, |run| self.network.calls[self.network.trips[run.trip].pattern].len());
        let is_history = self.purpose != Purpose::Planning;
        reading
            .confirmed
            .extend(run.filter(|&it| is_history && self.starts_so(it, named) == Some(true)));
        reading.vehicles.push(SeenVehicle {
            run,
            trip_id: named.names().0.to_owned(),
            time: self.measured(vehicle.timestamp),
            sighting: self.sighting(vehicle),
            progress: run.and_then(|run| self.progress(run, vehicle)),
            course: run.and_then(|run| self.placed(run, vehicle)),
            step_free: vehicle.vehicle.step_free(),
            occupancy: vehicle.occupancy,
        });
        (is_added || run.is_some()).then_some(())
    }
}

impl Reading {
    pub(super) fn report(&self, network: &Network, now: Option<Instant>) -> LiveReport {
        let Self { matched, unmatched, .. } = *self;
        let named = matched + unmatched;
        // A feed of alerts may well be quiet for hours.
        let fault = match now.filter(|&now| named > 0 && self.timestamp.until(now) > SHELF_LIFE) {
            Some(now) => Some(LiveFaultCode::Stale.because(format!(
                "the message is {} old, so only its longer delays and its other news are used",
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
            docks: 0,
            fault,
        }
    }
}

/// Whether a delay that an update gives agrees with the time that it gives. None if it gives no delay.
fn has_its_delay(course: &Course, update: &TripUpdate) -> Option<bool> {
    let told = update.calls.iter().find_map(|it| it.arrival.delay.or(it.departure.delay))?;
    let mut delays =
        course.calls.iter().filter(|it| it.knowledge == Knowledge::Told).flat_map(|it| {
            [it.time.arrival - it.published.arrival, it.time.departure - it.published.departure]
        });
    Some(delays.any(|it| it.0.abs_diff(told) < 60))
}

fn age(seconds: i64) -> String {
    match seconds {
        ..7200 => format!("{} minutes", seconds / 60),
        7200..172_800 => format!("{} hours", seconds / 3600),
        _ => format!("{} days", seconds / 86_400),
    }
}
