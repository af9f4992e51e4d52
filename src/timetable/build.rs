//! Gathers the runs around one day.

use std::sync::atomic::{AtomicU32, Ordering};

use super::seats::Seats;
use super::{
    Amendments, CallAt, LaneCall, LaneId, LiveRun, Offering, Outline, Roster, Run, RunKey,
    Timetable,
};
use crate::delay::DelayModel;
use crate::network::{HabitId, Headway, LineId, Network, PatternId, ServiceId, Trip};
use crate::order::Order;
use crate::table::{Id, Lists, Sparse, SparseLists, Table};
use crate::time::{Day, Seconds};

/// Covers days of 25 hours, and the look ahead for the vehicle after a missed one.
const MARGIN: Seconds = Seconds(3 * Seconds::HOUR.0);
/// Where no departure is promised, a vehicle may be reckoned with at every step of this length.
const UNPROMISED_STEP: Seconds = Seconds(60);

pub(super) struct ServiceDay {
    pub day: Day,
    start: Seconds,
    pub is_running: Table<ServiceId, bool>,
}

/// What a timetable is made from.
#[derive(Clone, Copy)]
pub(crate) struct Sources<'a> {
    pub network: &'a Network,
    pub model: &'a DelayModel,
    pub roster: &'a Roster,
    pub amendments: &'a Amendments,
}

impl Timetable {
    /// It has no line yet.
    pub fn new(Sources { network, roster, .. }: Sources, day: Day, is_punctual: bool) -> Self {
        let [longest, latest] = roster.extremes(network);
        let (origin, horizon) = (network.zone.service_start(day), Seconds::DAY + longest + longest);
        let starts = Seconds::ZERO - horizon - MARGIN - longest..=Seconds::DAY + horizon + MARGIN;
        let whole_days = |time: Seconds| time.0.div_euclid(Seconds::DAY.0);
        let first = day.plus(whole_days(*starts.start() - latest));
        let service_day = |day| ServiceDay {
            day,
            start: network.zone.service_start(day) - origin,
            is_running: network.services.iter().map(|service| service.runs_on(day)).collect(),
        };
        let days =
            first.through(day.plus(whole_days(*starts.end()) + 1)).map(service_day).collect();
        static EDITIONS: AtomicU32 = AtomicU32::new(0);
        Self {
            edition: EDITIONS.fetch_add(1, Ordering::Relaxed),
            day,
            is_punctual,
            origin,
            horizon,
            lanes: Table::default(),
            calls: Lists::default(),
            runs: Table::default(),
            boardings: SparseLists::with_room_for(network.stops.len()),
            alightings: SparseLists::with_room_for(network.stops.len()),
            continuations: SparseLists::default(),
            feeders: SparseLists::default(),
            sequels: SparseLists::default(),
            outlines: Table::default(),
            offsets: Vec::new(),
            calls_by_line: Table::filled(None, network.lines.len()),
            lanes_of: Sparse::new([0; 2]),
            starts,
            days,
            seats: Seats::default(),
        }
    }

    /// Adds those of the wanted lines that it lacks. Its runs and lanes keep their ids.
    pub fn lay_out(&mut self, sources: Sources, is_wanted: &Table<LineId, bool>) {
        let Sources { network, model, roster, .. } = sources;
        let lines = Vec::from_iter(
            is_wanted.ids().filter(|&it| is_wanted[it] && self.calls_by_line[it].is_none()),
        );
        if lines.is_empty() {
            return;
        }
        lines.iter().for_each(|&line| self.calls_by_line[line] = Some(0));
        let (first_lane, first_run) = (self.lanes.len(), self.runs.len());
        self.add_patterns(sources, &roster.patterns_of(network, &lines));
        self.note_common_delays(network, model, first_lane);
        self.outlines.reserve(self.runs.len() - first_run);
        for &Run { last_start, timing, .. } in &(*self.runs)[first_run..] {
            self.outlines.push(Outline { last_start, timing });
        }
        let calls = (first_lane..self.lanes.len()).map(LaneId::new).flat_map(|lane| {
            let calls = &self.calls[lane];
            let at = move |(position, call)| (call, CallAt::new(lane, position), calls.len() - 1);
            calls.iter().enumerate().map(at)
        });
        let boardings = calls.clone().filter(|&(call, at, last): &(&LaneCall, CallAt, _)| {
            call.can_board && at.position() < last
        });
        self.boardings.extend(boardings.map(|(call, at, _)| (call.stop, at)));
        let alightings = calls.filter(|(call, at, _)| call.can_alight && at.position() > 0);
        self.alightings.extend(alightings.map(|(call, at, _)| (call.stop, at)));
        self.link_seats(network, &roster.blocks, first_lane);
    }

    fn add_patterns(&mut self, sources: Sources, patterns: &[PatternId]) {
        let Sources { network, model, amendments, .. } = sources;
        self.runs.reserve(self.count_runs(network, patterns) + amendments.runs.len());
        let (mut runs, mut listed) = (Vec::new(), Offering::default());
        for &pattern in patterns {
            let first_lane = self.lanes.len() as u32;
            let (withdrawn, live) = amendments.of(&network.patterns[pattern].trips);
            runs.clear();
            self.gather(sources, pattern, withdrawn, &mut runs);

            listed.calls.splice(.., network.calls[pattern].iter().map(LaneCall::of));
            listed.step_free = network.patterns[pattern].step_free;
            let live =
                live.iter().filter_map(|it| Some((self.live_run(model, it)?, it.offering.clone())));
            let mut amended: Vec<_> = live.collect();
            for closure in amendments.closures_of(pattern) {
                amended.extend(runs.drain(..).map(|run| (run, None)));
                closure.apply(network, self.origin, &listed, &mut amended);
            }

            // Runs that close or move a call need lanes of their own.
            runs.extend(amended.extract_if(.., |it| it.1.is_none()).map(|it| it.0));
            self.add_lanes(network, pattern, &listed, &mut runs);
            amended.order_by(|a, b| a.1.cmp(&b.1));
            for alike in amended.chunk_by(|a, b| a.1 == b.1) {
                runs.splice(.., alike.iter().map(|it| it.0));
                self.add_lanes(network, pattern, alike[0].1.as_ref().unwrap_or(&listed), &mut runs);
            }
            self.lanes_of[pattern] = [first_lane, self.lanes.len() as u32];
        }
    }

    /// Near enough to spare the table of runs from growing.
    fn count_runs(&self, network: &Network, patterns: &[PatternId]) -> usize {
        let runs = |pattern: PatternId, trip: &Trip| {
            let windows = network.headways[pattern].len();
            let is_near = |day: &&ServiceDay| {
                day.is_running[trip.service]
                    & (windows > 0 || self.starts.contains(&(day.start + trip.start)))
            };
            self.days.iter().filter(is_near).count() * windows.max(1)
        };
        let trips =
            patterns.iter().flat_map(|&it| network.trips_of(it).map(move |trip| (it, trip)));
        trips.map(|(pattern, trip)| runs(pattern, &network.trips[trip])).sum()
    }

    /// Adds a pattern's runs, without the withdrawn ones.
    fn gather(
        &self,
        sources: Sources,
        pattern: PatternId,
        withdrawn: &[RunKey],
        runs: &mut Vec<Run>,
    ) {
        let Sources { network, model, .. } = sources;
        let (headways, mut withdrawn) = (&network.headways[pattern], withdrawn);
        for id in network.trips_of(pattern) {
            let own;
            (own, withdrawn) = withdrawn.split_at(withdrawn.partition_point(|key| key.trip <= id));
            let trip = &network.trips[id];
            for service in self.days.iter().filter(|day| day.is_running[trip.service]) {
                let mut add = |run: Run| {
                    let mut rest = Some(run).filter(|run| run.overlaps(&self.starts));
                    for key in own.iter().filter(|key| key.day == service.day) {
                        let [before, after] =
                            rest.map_or([None; 2], |it| it.without(service.start + key.start));
                        runs.extend(before);
                        rest = after;
                    }
                    runs.extend(rest);
                };
                let habit = self.habit(model, model.habit(network, id, service.day));
                let run =
                    Run::single(id, service.day, service.start + trip.start, trip.timing, habit);
                match headways {
                    [] => add(run),
                    _ => headways.iter().for_each(|it| add(self.series(run, service.start, it))),
                }
            }
        }
    }

    fn live_run(&self, model: &DelayModel, run: &LiveRun) -> Option<Run> {
        let service = self.days.iter().find(|service| service.day == run.key.day)?;
        let habit = self.habit(model, run.habit);
        Some(Run::single(run.key.trip, service.day, service.start + run.start, run.timing, habit))
            .filter(|run| run.overlaps(&self.starts))
    }

    fn habit(&self, model: &DelayModel, own: HabitId) -> HabitId {
        if self.is_punctual { model.punctual } else { own }
    }

    fn series(&self, run: Run, day_start: Seconds, headway: &Headway) -> Run {
        let is_promised = headway.is_exact || self.is_punctual;
        let step = if is_promised { headway.every } else { UNPROMISED_STEP };
        let start = day_start + headway.start;
        Run {
            start,
            last_start: start + Seconds(((headway.end - headway.start).0 - 1) / step.0 * step.0),
            step,
            headway: if is_promised { Seconds::ZERO } else { headway.every },
            ..run
        }
    }
}
