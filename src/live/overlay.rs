//! Gives every live run its own times and habit, past the ends of the snapshot's tables.

use rustc_hash::FxHashMap;

use super::added::AddedRun;
use super::bad_days::BadDays;
use super::course::Course;
use super::news::News;
use super::position::Sighting;
use super::{Index, Reading};
use crate::delay::{DelayModel, Forecaster, ModelExtent, Outlook};
use crate::network::{
    Call, CallTime, Extent, HabitId, Network, Pattern, PatternId, Service, StepFree, StopId,
    TimingId, Trip, TripId,
};
use crate::order::Order;
use crate::table::Id;
use crate::time::{Instant, Seconds};
use crate::timetable::{
    Amendments, Closure, LaneCall, LiveRun, Offering, RunKey, Timetable, Vehicle,
};

/// Each is of one pattern. An alert for a whole region makes many.
const MOST_CLOSURES: usize = 200_000;

#[derive(Default)]
pub(crate) struct Overlay {
    pub amendments: Amendments,
    /// The runs that a board shows as cancelled.
    pub cancelled: Vec<RunKey>,
    /// No two live runs share their timing.
    courses: FxHashMap<TimingId, (RunKey, Course)>,
    sightings: FxHashMap<RunKey, Sighting>,
    /// The sizes of the tables without the overlay.
    base: Option<(Extent, ModelExtent)>,
    /// What stops were before it changed them.
    usual_access: Vec<(StopId, StepFree)>,
}

impl Overlay {
    pub(super) fn lay(
        network: &mut Network,
        model: &mut DelayModel,
        index: &Index,
        readings: &[&Reading],
        (mut news, now): (News, Instant),
    ) -> Self {
        let bad_days = BadDays::new(network, model, &news, now);
        bad_days.list_runs(network, index, &mut news);
        let mut overlay =
            Self { base: Some((network.extent(), model.extent())), ..Self::default() };
        for &(stop, access) in readings.iter().flat_map(|it| &it.access) {
            overlay
                .usual_access
                .push((stop, std::mem::replace(&mut network.stops[stop].step_free, access)));
        }
        overlay.amendments.withdrawn = news.listed.keys().copied().collect();
        let is_gone = |run: &&RunKey| matches!(news.listed.get(run), Some(None));
        let with_twins = |run: RunKey| index.twins.of(network, run).map(|it| it.1).chain([run]);
        let cancelled = readings.iter().flat_map(|it| &it.cancelled).filter(is_gone);
        overlay.cancelled =
            cancelled.flat_map(|&run| with_twins(run)).filter(|run| is_gone(&run)).collect();
        for (run, sighting) in news.vehicles.iter().filter_map(|it| it.run.zip(it.sighting)) {
            overlay.sightings.extend(with_twins(run).map(|run| (run, sighting)));
        }
        let named: FxHashMap<_, _> =
            news.vehicles.iter().filter_map(|it| Some((&it.trip_id, it.sighting?))).collect();
        let added: Vec<_> = news.added.into_iter().map(|it| (list(network, &it), it)).collect();
        model.extend_to(network);
        overlay.amendments.closures = closures(network, index, readings);

        let mut forecaster = Forecaster::new(model);
        for (run, course) in news.listed.into_iter().filter_map(|(run, it)| Some((run, it?))) {
            let usual = forecaster.model.habit(network, run.trip, run.day);
            let usual = forecaster.widened(network, usual, bad_days.of(network, run, &course));
            overlay.add(network, &mut forecaster, index, (run, course), usual);
        }
        for (run, added) in added {
            let usual = match &added.original {
                Some((trip, positions)) => forecaster.borrowed(
                    network,
                    forecaster.model.habit(network, *trip, run.day),
                    positions,
                ),
                None => forecaster.model.habit(network, run.trip, run.day),
            };
            overlay.sightings.extend(named.get(&added.id).map(|&sighting| (run, sighting)));
            overlay.add(network, &mut forecaster, index, (run, added.course), usual);
        }
        overlay
    }

    pub(super) fn lift(self, network: &mut Network, model: &mut DelayModel) {
        for (stop, access) in self.usual_access.into_iter().rev() {
            network.stops[stop].step_free = access;
        }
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
        (key, course): (RunKey, Course),
        usual: HabitId,
    ) {
        let start = course.calls[0].time.departure;
        let timing = network.timings.push(course.calls.iter().map(|own| since(start, own.time)));
        let pattern = network.trips[key.trip].pattern;
        let (line, calls) = (network.patterns[pattern].line, &network.calls[pattern]);
        let drift = |to: usize| {
            network.delays.drift(line, [calls[to.checked_sub(1)?].stop, calls[to].stop])
        };
        let outlooks = course.calls.iter().enumerate().map(|(position, own)| Outlook {
            knowledge: own.knowledge,
            published: own.published,
            time: own.time,
            drift: drift(position).copied(),
            stall: own.stall,
            ahead: own.time.departure - course.measured,
        });
        let habit = if course.has_times() {
            forecaster.habit(network, usual, &outlooks.collect::<Vec<_>>())
        } else {
            usual
        };
        let offering = offering(network, index, key.trip, &course);
        self.amendments.runs.push(LiveRun { key, start, timing, habit, offering });
        self.courses.insert(timing, (key, course));
    }

    /// Of every run that live data tells of.
    pub fn courses(&self) -> impl Iterator<Item = &(RunKey, Course)> {
        self.courses.values()
    }

    /// The run that a vehicle makes, and its course if live data tells of it.
    pub fn run(
        &self,
        network: &Network,
        timetable: &Timetable,
        vehicle: Vehicle,
    ) -> (RunKey, Option<&Course>) {
        let run = &timetable.runs[vehicle.run];
        match self.courses.get(&run.timing) {
            Some((key, course)) => (*key, Some(course)),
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

/// In the order of the patterns.
fn closures(network: &Network, index: &Index, readings: &[&Reading]) -> Vec<(PatternId, Closure)> {
    let notices = readings.iter().flat_map(|it| &it.notices);
    let named = notices.flat_map(|it| it.closures(network, index)).take(MOST_CLOSURES).flatten();
    let mut all: Vec<_> = named.take(MOST_CLOSURES).collect();
    let of_twins = all.iter().flat_map(|it| index.twins.closures(network, it));
    all.append(&mut of_twins.take(MOST_CLOSURES).collect());
    all.order_by_key(|it| it.0);
    all
}

/// None if it is the pattern's.
fn offering(network: &Network, index: &Index, trip: TripId, course: &Course) -> Option<Offering> {
    let pattern = network.trips[trip].pattern;
    let (listed, usual) = (&network.calls[pattern], network.patterns[pattern].step_free);
    let mut step_free = course.step_free.unwrap_or(usual);
    let calls = || {
        course.calls.iter().zip(listed).map(|(own, listed)| {
            let stop = reachable(network, index, own.call.stop, listed.stop);
            (own.call.stop, LaneCall::of(&Call { stop, ..own.call }))
        })
    };
    // A platform with steps must not hide behind the neighbour that stands in for it.
    if calls().any(|(own, call)| own != call.stop && network.stops[own].step_free == StepFree::No) {
        step_free = StepFree::No;
    }
    let is_as_listed =
        step_free == usual && calls().map(|it| it.1).eq(listed.iter().map(LaneCall::of));
    (!is_as_listed).then(|| Offering { calls: calls().map(|it| it.1).collect(), step_free })
}

/// Adds a trip, with a pattern of its own, that runs on no day of the calendar.
fn list(network: &mut Network, added: &AddedRun) -> RunKey {
    let calls = &added.course.calls;
    let (id, start) = (TripId::new(network.trips.len()), calls[0].published.departure);
    let original = added.original.as_ref().map(|it| network.trips[it.0]);
    let step_free = original.map_or(StepFree::Unknown, |it| network.patterns[it.pattern].step_free);
    let headsign = original.map_or_else(|| network.headsigns.push(""), |it| it.headsign);
    // The timetable's times and those of a replacement's new calls may not agree.
    let published = calls.iter().scan(Seconds::ZERO - Seconds::FOREVER, |clock, own| {
        let arrival = own.published.arrival.max(*clock);
        *clock = own.published.departure.max(arrival);
        Some(since(start, CallTime { arrival, departure: *clock }))
    });
    let trips = id..TripId::new(id.index() + 1);
    let bikes = original.and_then(|it| network.patterns[it.pattern].bikes);
    network.patterns.push(Pattern { line: added.line, trips, step_free, bikes });
    network.headways.push([]);
    network.trip_ids.push(&added.id);
    network.trips.push(Trip {
        pattern: network.calls.push(calls.iter().map(|own| own.call)),
        service: network.services.push(Service::NEVER),
        start,
        timing: network.timings.push(published),
        numbering: network.numberings.push((1..).take(calls.len())),
        headsign,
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
