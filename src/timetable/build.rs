//! Gathers the runs around one day.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{CallAt, LaneCall, LaneId, Position, Run, RunId, Timetable};
use crate::delay::DelayModel;
use crate::network::{
    Day, Headway, Id, Lists, Network, PatternId, Seconds, ServiceId, StopId, Table,
};

/// Covers days of 25 hours, and the look ahead for the vehicle after a missed one.
const MARGIN: Seconds = Seconds(3 * Seconds::HOUR.0);
/// Where no departure is promised, a vehicle may be reckoned with at every step of this length.
const UNPROMISED_STEP: Seconds = Seconds(60);

static SERIAL: AtomicU64 = AtomicU64::new(0);

struct ServiceDay {
    day: Day,
    start: Seconds,
    is_running: Table<ServiceId, bool>,
}

impl Timetable {
    pub fn new(network: &Network, model: &DelayModel, day: Day, is_punctual: bool) -> Self {
        let longest =
            network.trips.iter().map(|trip| network.duration(trip)).max().unwrap_or_default();
        let horizon = Seconds::DAY + longest + longest;
        let mut timetable = Self {
            day,
            is_punctual,
            origin: network.zone.service_start(day),
            horizon,
            serial: SERIAL.fetch_add(1, Ordering::Relaxed),
            lanes: Table::default(),
            calls: Lists::default(),
            runs: Table::default(),
            boardings: Lists::default(),
            alightings: Lists::default(),
            continuations: Lists::default(),
            feeders: Lists::default(),
            last_starts: Vec::new(),
            windows: Default::default(),
        };
        let starts = Seconds::ZERO - horizon - MARGIN - longest..=Seconds::DAY + horizon + MARGIN;
        let days = timetable.service_days(network, &starts);
        let mut runs = Vec::new();
        for pattern in network.patterns.ids() {
            timetable.gather(network, model, pattern, &days, &mut runs);
            runs.retain(|run| run.start <= *starts.end() && run.last_start >= *starts.start());
            timetable.add_lanes(network, pattern, &mut runs);
            runs.clear();
        }
        timetable.boardings = timetable
            .calls_by_stop(network, |call, position, last| call.can_board && position < last);
        timetable.alightings =
            timetable.calls_by_stop(network, |call, position, _| call.can_alight && position > 0);
        timetable.last_starts = timetable.runs.iter().map(|run| run.last_start).collect();
        timetable.link_seats(network);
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

    fn gather(
        &self,
        network: &Network,
        model: &DelayModel,
        pattern: PatternId,
        days: &[ServiceDay],
        runs: &mut Vec<Run>,
    ) {
        for id in network.trips_of(pattern) {
            let trip = &network.trips[id];
            for service in days.iter().filter(|service| service.is_running[trip.service]) {
                let start = service.start + trip.start;
                let run = Run {
                    start,
                    last_start: start,
                    step: Seconds(1),
                    headway: Seconds::ZERO,
                    timing: trip.timing,
                    habit: if self.is_punctual {
                        model.punctual
                    } else {
                        model.habit(network, id, service.day)
                    },
                    trip: id,
                    day: service.day,
                    lane: LaneId::new(0),
                    next_unlike: RunId::new(0),
                };
                match &network.headways[pattern] {
                    [] => runs.push(run),
                    headways => runs.extend(
                        headways.iter().map(|headway| self.series(run, service.start, headway)),
                    ),
                }
            }
        }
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
