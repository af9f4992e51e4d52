//! Puts together what all sources say of each run at one moment.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::added::AddedRun;
use super::course::{Course, Word};
use super::reading::SeenVehicle;
use super::{Index, Reading};
use crate::network::{CallTime, Network};
use crate::time::{Instant, Seconds};
use crate::timetable::{Blocks, RunKey};

/// A vehicle is no longer shown where it was this long ago, nor taken to be as full.
const FRESH: Seconds = Seconds(300);
/// How full a vehicle is tells of its calls this far ahead.
const CROWD_LASTS: Seconds = Seconds(900);

pub(super) struct News<'a> {
    /// Without a course, the run is gone.
    pub listed: BTreeMap<RunKey, Option<Course>>,
    pub added: Vec<AddedRun>,
    /// The fresh ones.
    pub vehicles: Vec<&'a SeenVehicle>,
}

impl<'a> News<'a> {
    /// A later reading overrules an earlier one, and an update's times those of a position.
    pub fn gather(
        network: &Network,
        index: &Index,
        blocks: &Blocks,
        readings: &[&'a Reading],
        now: Instant,
    ) -> Self {
        let vehicles = || readings.iter().flat_map(|reading| &reading.vehicles);
        let faded = |run: RunKey, course: &Course| {
            let mut course = course.clone();
            course.fade(network.zone.service_start(run.day).until(now));
            course
        };
        let mut news = Self {
            listed: BTreeMap::new(),
            added: distinct(readings),
            vehicles: vehicles().filter(|it| it.time.until(now) <= FRESH).collect(),
        };
        for (run, course) in readings.iter().flat_map(|reading| &reading.updates) {
            news.listed.insert(*run, course.as_ref().map(|it| faded(*run, it)));
        }
        let newest: FxHashMap<_, _> = vehicles().filter_map(|it| Some((it.run?, it))).collect();
        for (run, vehicle) in newest {
            let placed = vehicle.course.as_ref().map(|it| faded(run, it)).filter(Course::has_times);
            let is_fresh = vehicle.time.until(now) <= FRESH;
            let has_more =
                placed.is_some() || vehicle.step_free.is_some() || vehicle.occupancy.is_some();
            if (has_more || news.listed.contains_key(&run))
                && let Some(course) = news.course(network, run, vehicle.time)
            {
                course.observe(vehicle, placed, is_fresh);
            }
        }
        let relisted = news.take_detours(network, index, readings, now);
        news.tell_twins(network, index, now);
        news.pass_on_delays(network, blocks);
        if news.hold_connections(network, index) {
            news.pass_on_delays(network, blocks);
        }
        news.tell_twins(network, index, now);
        news.listed.extend(relisted.into_iter().map(|run| (run, None)));
        news
    }

    /// Gives the runs that are among the added ones from now on. They stay listed for the moment, so
    /// that their delays reach other runs.
    fn take_detours(
        &mut self,
        network: &Network,
        index: &Index,
        readings: &[&Reading],
        now: Instant,
    ) -> Vec<RunKey> {
        let mut told = BTreeMap::<RunKey, (Option<_>, Option<_>)>::new();
        for reading in readings {
            for (run, detour) in &reading.detours {
                told.entry(*run).or_default().0 = Some(detour);
            }
            for update in &reading.modified {
                told.entry(update.0).or_default().1 = Some((reading, update));
            }
        }
        let mut relisted = Vec::new();
        for (run, (detour, update)) in told {
            let Some(course) = self.course(network, run, now) else { continue };
            // The update for the listed trip is meant for readers that know no detours.
            let update = update.filter(|_| detour.is_some() || !course.has_times());
            if update.is_some() {
                course.forget_times();
            }
            // Of a detour that no message describes, only the first call's number is known.
            let numbers = detour.map_or(vec![1], |it| it.numbers(course.calls.len()));
            let positions = detour.map_or(Vec::new(), |it| it.apply(course));
            if let Some((reading, update)) = update {
                reading.revise((network, index), course, &numbers, update);
                course.fade(network.zone.service_start(run.day).until(now));
            }
            if positions.contains(&None) {
                let added = AddedRun::detoured(network, run, positions, course);
                *course = added.at_listed_calls(network, run);
                self.added.extend((added.course.calls.len() > 1).then_some(added));
                relisted.push(run);
            }
        }
        relisted
    }

    /// A run that has times of its own keeps them.
    fn tell_twins(&mut self, network: &Network, index: &Index, now: Instant) {
        let pairs = (self.listed.keys())
            .flat_map(|&run| index.twins.of(network, run).map(move |twin| (run, twin)));
        for (run, (twin, own)) in Vec::from_iter(pairs) {
            let later = network.zone.service_start(own.day) - network.zone.service_start(run.day);
            match self.listed[&run].clone() {
                Some(told) => {
                    if let Some(course) =
                        self.course(network, own, now).filter(|it| !it.has_times())
                    {
                        twin.copy(network, &told, course, later);
                    }
                }
                // A cancellation is the operator's word, while times may be a mere echo of the timetable.
                None => _ = self.listed.insert(own, None),
            }
        }
    }

    pub fn course(
        &mut self,
        network: &Network,
        run: RunKey,
        measured: Instant,
    ) -> Option<&mut Course> {
        self.listed
            .entry(run)
            .or_insert_with(|| Some(Course::published(network, run, measured)))
            .as_mut()
    }

    /// A vehicle cannot start a run before it has ended the last, unless the feed knows better.
    fn pass_on_delays(&mut self, network: &Network, blocks: &Blocks) {
        let mut pending: Vec<RunKey> = self.listed.keys().copied().collect();
        while let Some(run) = pending.pop() {
            let Some(Some(course)) = self.listed.get(&run) else { continue };
            let (origin, times) = (
                network.zone.service_start(run.day),
                &network.timings[network.trips[run.trip].timing],
            );
            let due = origin + run.start + times[times.len() - 1].arrival;
            let (arrival, measured) =
                (origin + course.calls[times.len() - 1].time.arrival, origin + course.measured);
            for next in if arrival > due { blocks.following(network, run) } else { Vec::new() } {
                let origin = network.zone.service_start(next.day);
                let layover = due.until(origin + next.start);
                let delay =
                    (origin + next.start).until(arrival + layover.min(CallTime::SHORTEST_STAND));
                if delay > Seconds::ZERO
                    && let Some(course) =
                        self.course(network, next, measured).filter(|it| !it.has_times())
                {
                    course.measured = origin.until(measured);
                    course.carry(0, Word::Leaving(delay));
                    pending.push(next);
                }
            }
        }
    }
}

impl Course {
    /// Adds what a vehicle's position says. `placed` has the times that it implies.
    fn observe(&mut self, vehicle: &SeenVehicle, placed: Option<Course>, is_fresh: bool) {
        if let Some(placed) = placed.filter(|_| !self.has_times()) {
            self.measured = placed.measured;
            for (call, seen) in self.calls.iter_mut().zip(placed.calls) {
                (call.time, call.knowledge, call.stall) = (seen.time, seen.knowledge, seen.stall);
            }
        }
        self.step_free = self.step_free.or(vehicle.step_free);
        if !is_fresh {
            return;
        }
        if let Some(stalled) =
            vehicle.progress.filter(|_| self.has_times()).and_then(|it| self.stalled(it))
        {
            *self = stalled;
        }
        let until = self.measured + CROWD_LASTS;
        let near = self
            .calls
            .iter_mut()
            .filter(|call| call.time.departure <= until && call.occupancy.is_none());
        near.for_each(|call| call.fill(vehicle.occupancy));
    }
}

/// A feed may send one added run twice, in the older way and the newer.
fn distinct(readings: &[&Reading]) -> Vec<AddedRun> {
    let mut known = rustc_hash::FxHashSet::default();
    let is_first = |run: &&AddedRun| {
        let stops: Vec<_> = run.course.calls.iter().map(|it| it.call.stop).collect();
        known.insert((run.day, run.line, run.course.calls[0].published.departure, stops))
    };
    readings.iter().flat_map(|reading| &reading.added).rev().filter(is_first).cloned().collect()
}
