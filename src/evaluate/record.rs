//! When the vehicles really ran.

use rustc_hash::FxHashMap;

use crate::api::Error;
use crate::compile::history::{self, RecordedCall, RecordedRun};
use crate::compile::{HistoryReport, Source};
use crate::network::{Network, PatternId, StopId, TripId};
use crate::table::Lists;
use crate::time::{Day, Instant, Seconds};

pub(super) struct Record<'n> {
    pub network: &'n Network,
    /// In order of day and trip.
    pub runs: Vec<RecordedRun>,
    stops: FxHashMap<&'n str, StopId>,
    calls_at: Lists<StopId, (PatternId, usize)>,
}

/// A run between two of its calls.
#[derive(Clone, Copy)]
pub(super) struct Ride {
    pub trip: TripId,
    pub day: Day,
    pub on: usize,
    pub off: usize,
}

/// What became of a ride.
#[derive(Clone, Copy)]
pub(super) enum Fate {
    Ran {
        departure: Instant,
        arrival: Instant,
    },
    /// The run was cancelled, or it skipped either call.
    Failed,
    Unrecorded,
}

impl<'n> Record<'n> {
    pub fn read(network: &'n Network, observed: &[Source]) -> Result<(Self, HistoryReport), Error> {
        let mut runs = Vec::new();
        // A journey names no one run of a frequency trip, so none can be followed.
        let is_single =
            |run: &RecordedRun| network.headways[network.trips[run.trip].pattern].is_empty();
        let history = history::read(observed, network, |run| {
            runs.extend((is_single(run) && !run.is_silent()).then(|| run.clone()))
        })?;
        let calls = network.calls.entries().flat_map(|(pattern, calls)| {
            calls.iter().enumerate().map(move |(position, call)| (call.stop, (pattern, position)))
        });
        let record = Self {
            network,
            runs,
            stops: network.stop_ids.entries().map(|(stop, id)| (id, stop)).collect(),
            calls_at: Lists::grouped(network.stops.len(), &calls.collect::<Vec<_>>()),
        };
        Ok((record, history))
    }

    pub fn stop(&self, id: &str) -> Option<StopId> {
        self.stops.get(id).copied()
    }

    /// Every ride that the timetable has from a stop, were its trip to run on that day.
    pub fn rides_from(
        &self,
        from: StopId,
        day: Day,
        is_wanted: impl Fn(StopId) -> bool + Copy,
    ) -> impl Iterator<Item = Ride> {
        let network = self.network;
        self.calls_at[from].iter().flat_map(move |&(pattern, on)| {
            let calls = &network.calls[pattern];
            let ends = (on + 1..calls.len()).filter(move |&off| {
                calls[on].boarding.is_allowed()
                    && calls[off].alighting.is_allowed()
                    && is_wanted(calls[off].stop)
            });
            ends.flat_map(move |off| {
                network.trips_of(pattern).map(move |trip| Ride { trip, day, on, off })
            })
        })
    }

    pub fn ends(&self, ride: Ride) -> [StopId; 2] {
        let calls = &self.network.calls[self.network.trips[ride.trip].pattern];
        [calls[ride.on].stop, calls[ride.off].stop]
    }

    /// The timetable's departure and arrival.
    pub fn published(&self, ride: Ride) -> [Instant; 2] {
        let trip = &self.network.trips[ride.trip];
        let start = self.network.zone.service_start(ride.day) + trip.start;
        let times = &self.network.timings[trip.timing];
        [start + times[ride.on].departure, start + times[ride.off].arrival]
    }

    pub fn run_of(&self, ride: Ride) -> Option<&RecordedRun> {
        let found =
            self.runs.binary_search_by_key(&(ride.day, ride.trip), |run| (run.day, run.trip));
        found.ok().map(|index| &self.runs[index])
    }

    /// Whether both of its calls have a time of their own.
    pub fn is_timed(&self, ride: Ride) -> bool {
        let has_time = |call: &RecordedCall| call.delay().is_some();
        self.run_of(ride)
            .is_some_and(|it| has_time(&it.calls[ride.on]) && has_time(&it.calls[ride.off]))
    }

    pub fn fate(&self, ride: Ride) -> Fate {
        let Some(RecordedRun { calls, .. }) = self.run_of(ride) else { return Fate::Unrecorded };
        let (on, off) = (calls[ride.on], calls[ride.off]);
        if on.is_skipped || off.is_skipped {
            return Fate::Failed;
        }
        let leaves = on.departure.or_else(|| likely_departure(calls, ride.on));
        let arrives = off.delay().or_else(|| delay_around(calls, ride.off));
        let Some((leaves, arrives)) = leaves.zip(arrives) else { return Fate::Unrecorded };
        let [departure, arrival] = self.published(ride);
        // Records may have a ride end before it began. It then takes as long as it should.
        let arrives = if arrival + arrives > departure + leaves { arrives } else { leaves };
        Fate::Ran { departure: departure + leaves, arrival: arrival + arrives }
    }
}

/// A vehicle that came early may have waited, so it left early only as far as it still was later.
fn likely_departure(calls: &[RecordedCall], position: usize) -> Option<Seconds> {
    let came = calls[position].arrival.or_else(|| delay_around(calls, position))?;
    let next = calls[position + 1..].iter().find_map(RecordedCall::delay);
    Some(came.max(next.unwrap_or(came).min(Seconds::ZERO)))
}

/// A call without a record has the last delay before it, or else the first after it.
fn delay_around(calls: &[RecordedCall], position: usize) -> Option<Seconds> {
    let before = calls[..position].iter().rev().find_map(|call| call.departure.or(call.arrival));
    before.or_else(|| calls[position..].iter().find_map(RecordedCall::delay))
}
