//! Gives every live run its own times and habit, past the ends of the snapshot's tables.

use rustc_hash::FxHashMap;

use super::added::AddedRun;
use super::course::{Course, LiveCall};
use super::position::Sighting;
use super::{Index, Reading};
use crate::delay::{DelayModel, Forecaster, ModelExtent, Outlook};
use crate::network::{
    Call, CallTime, Extent, HabitId, Network, Pattern, Service, StepFree, StopId, TimingId, Trip,
    TripId,
};
use crate::table::Id;
use crate::time::Seconds;
use crate::timetable::{Amendments, LaneCall, LiveRun, RunKey, Timetable, Vehicle};

#[derive(Default)]
pub(crate) struct Overlay {
    pub amendments: Amendments,
    /// No two live runs share their timing.
    courses: FxHashMap<TimingId, (RunKey, Course)>,
    sightings: FxHashMap<RunKey, Sighting>,
    /// The sizes of the tables without the overlay.
    base: Option<(Extent, ModelExtent)>,
}

impl Overlay {
    /// A later reading overrules an earlier one, and any update a position.
    pub(super) fn lay(
        network: &mut Network,
        model: &mut DelayModel,
        index: &Index,
        readings: &[&Reading],
    ) -> Self {
        let mut overlay =
            Self { base: Some((network.extent(), model.extent())), ..Self::default() };
        let (mut listed, mut named) = (FxHashMap::default(), FxHashMap::default());
        let mut progress = FxHashMap::default();
        for vehicle in readings.iter().flat_map(|reading| &reading.vehicles) {
            listed.extend(vehicle.run.zip(vehicle.course.as_ref().map(Some)));
            progress.extend(vehicle.run.zip(vehicle.progress));
            overlay.sightings.extend(vehicle.run.zip(vehicle.sighting));
            named.extend(vehicle.sighting.map(|sighting| (&vehicle.trip_id, sighting)));
        }
        for (run, course) in readings.iter().flat_map(|reading| &reading.updates) {
            listed.insert(*run, course.as_ref());
        }
        let mut listed: Vec<_> = listed.into_iter().collect();
        listed.sort_by_key(|&(run, _)| run);
        overlay.amendments.withdrawn = listed.iter().map(|&(run, _)| run).collect();
        let added: Vec<_> =
            distinct(readings).into_iter().map(|it| (list(network, it), it)).collect();
        model.extend_to(network);

        let mut forecaster = Forecaster::new(model);
        for (run, course) in listed.into_iter().filter_map(|(run, it)| Some((run, it?))) {
            let usual = forecaster.model.habit(network, run.trip, run.day);
            let progress = progress.get(&run).filter(|_| course.has_times());
            let stalled = progress.and_then(|&progress| course.stalled(progress));
            let course = stalled.as_ref().unwrap_or(course);
            overlay.add(network, &mut forecaster, index, (run, course), usual);
        }
        for (run, added) in added {
            let usual =
                forecaster.model.habit(network, added.original.unwrap_or(run.trip), run.day);
            overlay.add(network, &mut forecaster, index, (run, &added.course), usual);
            overlay.sightings.extend(named.get(&added.id).map(|&sighting| (run, sighting)));
        }
        overlay
    }

    pub(super) fn lift(self, network: &mut Network, model: &mut DelayModel) {
        if let Some((extent, model_extent)) = self.base {
            network.cut_to(extent);
            model.cut_to(model_extent);
        }
    }

    fn add(
        &mut self,
        network: &mut Network,
        forecaster: &mut Forecaster,
        index: &Index,
        (key, course): (RunKey, &Course),
        usual: HabitId,
    ) {
        let start = course.calls[0].time.departure;
        let timing = network.timings.push(course.calls.iter().map(|own| since(start, own.time)));
        let outlooks = course.calls.iter().map(|own| Outlook {
            knowledge: own.knowledge,
            delay: own.time.arrival - own.published.arrival,
            stall: own.stall,
            ahead: own.time.departure - course.measured,
        });
        let habit = if course.has_times() { forecaster.habit(usual, outlooks) } else { usual };
        let listed = &network.calls[network.trips[key.trip].pattern];
        let calls = || {
            course.calls.iter().zip(listed).map(|(own, listed)| {
                let stop = reachable(network, index, own.call.stop, listed.stop);
                LaneCall::of(&Call { stop, ..own.call })
            })
        };
        let is_as_listed = calls().eq(listed.iter().map(LaneCall::of));
        let calls = (!is_as_listed).then(|| calls().collect());
        self.amendments.runs.push(LiveRun { key, start, timing, habit, calls });
        self.courses.insert(timing, (key, course.clone()));
    }

    /// The run that a vehicle makes, and its calls if live data has changed them.
    pub fn run(
        &self,
        network: &Network,
        timetable: &Timetable,
        vehicle: Vehicle,
    ) -> (RunKey, Option<&[LiveCall]>) {
        let run = &timetable.runs[vehicle.run];
        match self.courses.get(&run.timing) {
            Some((key, course)) => (*key, Some(&course.calls)),
            None => {
                let start = timetable.origin + vehicle.start - network.zone.service_start(run.day);
                (RunKey { trip: run.trip, day: run.day, start }, None)
            }
        }
    }

    pub fn sighting(&self, run: RunKey) -> Option<&Sighting> {
        self.sightings.get(&run)
    }
}

/// A feed may send one added run twice, in the older way and the newer.
fn distinct<'a>(readings: &[&'a Reading]) -> Vec<&'a AddedRun> {
    let all: Vec<_> = readings.iter().flat_map(|reading| &reading.added).collect();
    let mut known = rustc_hash::FxHashSet::default();
    let is_first = |run: &&AddedRun| {
        let first = run.course.calls[0];
        known.insert((run.day, run.line, first.call.stop, first.published.departure, run.original))
    };
    all.into_iter().rev().filter(is_first).collect()
}

/// Adds a trip, with a pattern of its own, that runs on no day of the calendar.
fn list(network: &mut Network, added: &AddedRun) -> RunKey {
    let calls = &added.course.calls;
    let (id, start) = (TripId::new(network.trips.len()), calls[0].published.departure);
    let original = added.original.map(|trip| &network.patterns[network.trips[trip].pattern]);
    let step_free = original.map_or(StepFree::Unknown, |pattern| pattern.step_free);
    let trips = id..TripId::new(id.index() + 1);
    network.patterns.push(Pattern { line: added.line, trips, step_free });
    network.headways.push([]);
    network.trip_ids.push(&added.id);
    network.trips.push(Trip {
        pattern: network.calls.push(calls.iter().map(|own| own.call)),
        service: network.services.push(Service::NEVER),
        start,
        timing: network.timings.push(calls.iter().map(|own| since(start, own.published))),
        numbering: network.numberings.push((1..).take(calls.len())),
        headsign: network.headsigns.push(&added.headsign),
        signage: None,
        block: None,
        direction: added.direction,
    });
    RunKey { trip: id, day: added.day, start }
}

fn since(start: Seconds, time: CallTime) -> CallTime {
    CallTime { arrival: time.arrival - start, departure: time.departure - start }
}

/// A snapshot has no walks to a platform without calls, so a neighbour stands in for it.
fn reachable(network: &Network, index: &Index, stop: StopId, listed: StopId) -> StopId {
    match network.stops[stop].station.filter(|_| index.patterns_at[stop].is_empty()) {
        Some(station) if index.platforms[station].contains(&listed) => listed,
        Some(station) => index.platforms[station].first().copied().unwrap_or(stop),
        None => stop,
    }
}
