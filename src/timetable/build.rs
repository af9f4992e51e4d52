//! Gathers the runs around one day.

use std::ops::RangeInclusive;

use super::{
    Amendments, Blocks, CallAt, LaneCall, LiveRun, Offering, Outline, Position, Run, RunKey,
    Timetable,
};
use crate::delay::DelayModel;
use crate::network::{
    CallTime, HabitId, Headway, Network, PatternId, ServiceId, StopId, TimingId, Trip,
};
use crate::order::Order;
use crate::table::{Lists, Table};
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

impl Timetable {
    pub fn new(
        network: &Network,
        model: &DelayModel,
        blocks: &Blocks,
        amendments: &Amendments,
        day: Day,
        is_punctual: bool,
    ) -> Self {
        let longest = longest_trip(network);
        let horizon = Seconds::DAY + longest + longest;
        let mut timetable = Self {
            day,
            is_punctual,
            origin: network.zone.service_start(day),
            horizon,
            lanes: Table::default(),
            calls: Lists::default(),
            runs: Table::default(),
            boardings: Lists::default(),
            alightings: Lists::default(),
            continuations: Lists::default(),
            feeders: Lists::default(),
            sequels: Lists::default(),
            outlines: Table::default(),
            offsets: Vec::new(),
        };
        let starts = Seconds::ZERO - horizon - MARGIN - longest..=Seconds::DAY + horizon + MARGIN;
        let days = timetable.service_days(network, &starts);
        let is_near = |run: &Run| run.overlaps(&starts);
        timetable.runs =
            Table::with_room_for(count_runs(network, &days, &starts) + amendments.runs.len());
        let (mut runs, mut listed) = (Vec::new(), Offering::default());
        for pattern in network.patterns.ids() {
            let (withdrawn, live) = amendments.of(&network.patterns[pattern].trips);
            runs.clear();
            for day in &days {
                let withdrawn = withdrawn.iter().filter(|key| key.day == day.day).collect();
                timetable.gather(network, model, pattern, (day, &starts), withdrawn, &mut runs);
            }

            listed.calls.splice(.., network.calls[pattern].iter().map(LaneCall::of));
            listed.step_free = network.patterns[pattern].step_free;
            let live = live.iter().filter_map(|it| {
                Some((timetable.live_run(model, it, &days).filter(is_near)?, it.offering.clone()))
            });
            let mut amended: Vec<_> = live.collect();
            for closure in amendments.closures_of(pattern) {
                amended.extend(runs.drain(..).map(|run| (run, None)));
                closure.apply(network, timetable.origin, &listed, &mut amended);
            }

            // Runs that close or move a call need lanes of their own.
            runs.extend(amended.extract_if(.., |it| it.1.is_none()).map(|it| it.0));
            timetable.add_lanes(network, pattern, &listed, &mut runs);
            amended.order_by(|a, b| a.1.cmp(&b.1));
            for alike in amended.chunk_by(|a, b| a.1 == b.1) {
                runs.splice(.., alike.iter().map(|it| it.0));
                timetable.add_lanes(
                    network,
                    pattern,
                    alike[0].1.as_ref().unwrap_or(&listed),
                    &mut runs,
                );
            }
        }
        timetable.note_common_delays(network, model);
        timetable.boardings = timetable
            .calls_by_stop(network, |call, position, last| call.can_board && position < last);
        timetable.alightings =
            timetable.calls_by_stop(network, |call, position, _| call.can_alight && position > 0);
        let outline = |&Run { last_start, timing, .. }| Outline { last_start, timing };
        timetable.outlines = timetable.runs.iter().map(outline).collect();
        timetable.link_seats(network, blocks, &days);
        timetable
    }

    /// The days with a run that may start in this span.
    fn service_days(&self, network: &Network, starts: &RangeInclusive<Seconds>) -> Vec<ServiceDay> {
        let ends = network.headways.items().iter().map(|headway| headway.end);
        let latest =
            network.trips.iter().map(|trip| trip.start).chain(ends).max().unwrap_or_default();
        let whole_days = |time: Seconds| time.0.div_euclid(Seconds::DAY.0);
        let first = self.day.plus(whole_days(*starts.start() - latest));
        first
            .through(self.day.plus(whole_days(*starts.end()) + 1))
            .map(|day| ServiceDay {
                day,
                start: network.zone.service_start(day) - self.origin,
                is_running: network.services.iter().map(|service| service.runs_on(day)).collect(),
            })
            .collect()
    }

    /// Adds a pattern's runs of one day that start in some span, without the withdrawn ones.
    fn gather(
        &self,
        network: &Network,
        model: &DelayModel,
        pattern: PatternId,
        (service, starts): (&ServiceDay, &RangeInclusive<Seconds>),
        withdrawn: Vec<&RunKey>,
        runs: &mut Vec<Run>,
    ) {
        let mut add = |run: Run| {
            let mut rest = Some(run).filter(|run| run.overlaps(starts));
            let own = withdrawn[withdrawn.partition_point(|key| key.trip < run.trip)..].iter();
            for key in own.take_while(|key| key.trip == run.trip) {
                let [before, after] =
                    rest.map_or([None; 2], |it| it.without(service.start + key.start));
                runs.extend(before);
                rest = after;
            }
            runs.extend(rest);
        };
        for id in
            network.trips_of(pattern).filter(|&id| service.is_running[network.trips[id].service])
        {
            let trip = &network.trips[id];
            let habit = self.habit(model, model.habit(network, id, service.day));
            let run = Run::single(id, service.day, service.start + trip.start, trip.timing, habit);
            match &network.headways[pattern] {
                [] => add(run),
                headways => headways.iter().for_each(|it| add(self.series(run, service.start, it))),
            }
        }
    }

    fn live_run(&self, model: &DelayModel, run: &LiveRun, days: &[ServiceDay]) -> Option<Run> {
        let service = days.iter().find(|service| service.day == run.key.day)?;
        let habit = self.habit(model, run.habit);
        Some(Run::single(run.key.trip, service.day, service.start + run.start, run.timing, habit))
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

    fn calls_by_stop(
        &self,
        network: &Network,
        is_wanted: impl Fn(&LaneCall, Position, Position) -> bool,
    ) -> Lists<StopId, CallAt> {
        let mut pairs = Vec::with_capacity(self.calls.items().len());
        for (lane, calls) in self.calls.entries() {
            let wanted = calls
                .iter()
                .enumerate()
                .filter(|(position, call)| is_wanted(call, *position, calls.len() - 1));
            pairs.extend(wanted.map(|(position, call)| (call.stop, CallAt::new(lane, position))));
        }
        Lists::grouped(network.stops.len(), &pairs)
    }
}

/// Many trips share a timing, and the timings lie far apart in memory.
fn longest_trip(network: &Network) -> Seconds {
    let last = |times: &[CallTime]| times.last().map_or(Seconds::ZERO, |it| it.departure);
    let durations: Table<TimingId, Seconds> = network.timings.iter().map(last).collect();
    network.trips.iter().map(|trip| durations[trip.timing]).max().unwrap_or_default()
}

/// Near enough to spare the table of runs from growing.
fn count_runs(network: &Network, days: &[ServiceDay], starts: &RangeInclusive<Seconds>) -> usize {
    let runs_on = |day: &ServiceDay| {
        let own = *starts.start() - day.start..=*starts.end() - day.start;
        let is_near = |trip: &Trip| day.is_running[trip.service] & own.contains(&trip.start);
        network.trips.iter().map(|trip| usize::from(is_near(trip))).sum::<usize>()
            + network.headways.items().len()
    };
    days.iter().map(runs_on).sum()
}
