//! The runs of a few days, laid out for searching.
//!
//! All times here count from one origin, so that a search need not know about service days.

mod amendments;
mod blocks;
mod build;
mod closures;
mod hours;
mod lanes;
mod rings;
mod roster;
mod seats;
mod transit;

use std::ops::{Range, RangeInclusive};

use crate::network::{Call, HabitId, LineId, PatternId, StepFree, StopId, TimingId, TripId};
use crate::table::{Id, Lists, Sparse, SparseLists, Table, ids};
use crate::time::{Day, Instant, Seconds};
pub(crate) use amendments::{Amendments, LiveRun, Offering, RunKey};
pub(crate) use blocks::Blocks;
pub(crate) use build::Sources;
pub(crate) use closures::{Closure, Hits};
use hours::Hours;
pub(crate) use roster::Roster;
pub(crate) use transit::{Schedule, Transit};

ids! { LaneId, RunId }

/// A timetable keeps the lines of earlier requests up to so many calls: about two large regions'.
const MOST_IDLE_CALLS: usize = 500_000;

/// A call's place in its pattern.
pub(crate) type Position = usize;

/// Holds every run that a request on one day can use, of the lines that have been asked for.
pub(crate) struct Timetable {
    /// No two timetables share it.
    pub edition: u32,
    pub day: Day,
    /// Every run keeps to its published times.
    pub is_punctual: bool,
    /// The start of the service day.
    pub origin: Instant,
    /// How far from the time of a request a boarding may lie.
    pub horizon: Seconds,
    pub lanes: Table<LaneId, Lane>,
    /// The pattern's, unless live data has closed or moved one.
    pub calls: Lists<LaneId, LaneCall>,
    /// Grouped by lane, and in order of time within it.
    pub runs: Table<RunId, Run>,
    pub boardings: SparseLists<StopId, CallAt>,
    pub alightings: SparseLists<StopId, CallAt>,
    /// The runs into which a rider may stay on board.
    pub continuations: SparseLists<RunId, RunId>,
    /// The lanes with a run that continues into this lane.
    pub feeders: SparseLists<LaneId, LaneId>,
    /// The lanes into which a run of this lane continues.
    pub sequels: SparseLists<LaneId, LaneId>,
    outlines: Table<RunId, Outline>,
    /// For each call of each lane, the least and the most time from a run's start.
    offsets: Vec<[Seconds; 2]>,
    /// How many of the calls are each line's. None for a line that is not laid out.
    calls_by_line: Table<LineId, Option<u32>>,
    /// From the index of a pattern's first lane to that after its last.
    pub lanes_of: Sparse<PatternId, [u32; 2]>,
    /// When its runs start.
    starts: RangeInclusive<Seconds>,
    days: Vec<build::ServiceDay>,
    seats: seats::Seats,
}

/// Runs of one pattern of which each leaves every call after the one before.
pub(crate) struct Lane {
    pub pattern: PatternId,
    pub line: LineId,
    pub runs: Range<RunId>,
    /// The pattern's, unless live data tells of another vehicle.
    pub step_free: StepFree,
    /// Some run stands for several vehicles, or promises no departure.
    pub has_series: bool,
    hours: Hours,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LaneCall {
    pub stop: StopId,
    pub can_board: bool,
    pub can_alight: bool,
    /// See [`Self::common_delay`]. It is small so that a call fits into eight bytes.
    common_delay: Option<u8>,
}

/// One call of one lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CallAt {
    pub lane: LaneId,
    position: u32,
}

/// A trip on one service day. With a frequency it stands for a series of vehicles.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub start: Seconds,
    pub last_start: Seconds,
    /// From one start of a series to the next.
    pub step: Seconds,
    /// Above zero where no departure is promised, only that vehicles come this often.
    pub headway: Seconds,
    pub timing: TimingId,
    pub habit: HabitId,
    pub trip: TripId,
    pub day: Day,
    pub lane: LaneId,
}

/// All that it takes to find and ride a single vehicle. Whole runs would not stay in the cache.
#[derive(Clone, Copy)]
struct Outline {
    last_start: Seconds,
    timing: TimingId,
}

/// Within a lane, vehicles sort by time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Vehicle {
    pub run: RunId,
    pub start: Seconds,
}

impl LaneCall {
    pub fn of(call: &Call) -> Self {
        let (can_board, can_alight) = (call.boarding.is_allowed(), call.alighting.is_allowed());
        Self { stop: call.stop, can_board, can_alight, common_delay: None }
    }

    /// How long after its published arrival a change can start, if that is known to be the same for
    /// every run of the lane. It spares RAPTOR looking up the runs' habits.
    #[inline]
    pub fn common_delay(self) -> Option<Seconds> {
        self.common_delay.map(|it| Seconds(it.into()))
    }
}

impl CallAt {
    pub fn new(lane: LaneId, position: Position) -> Self {
        Self { lane, position: position as u32 }
    }

    pub fn position(self) -> Position {
        self.position as Position
    }
}

impl Run {
    fn single(trip: TripId, day: Day, start: Seconds, timing: TimingId, habit: HabitId) -> Self {
        Self {
            start,
            last_start: start,
            step: Seconds(1),
            headway: Seconds::ZERO,
            timing,
            habit,
            trip,
            day,
            lane: LaneId::new(0),
        }
    }

    fn overlaps(&self, starts: &RangeInclusive<Seconds>) -> bool {
        self.start <= *starts.end() && self.last_start >= *starts.start()
    }

    /// The wait that a rider must allow before a vehicle of this run.
    pub fn mean_wait(&self) -> Seconds {
        Seconds(self.headway.0 / 2)
    }

    /// That wait's 90th percentile less its median.
    pub fn spread_of_wait(&self) -> Seconds {
        Seconds(self.headway.0 * 2 / 5)
    }
}

impl Timetable {
    /// Where a call lies in arrays that have an item for every call of every lane.
    #[inline(always)]
    pub fn index(&self, call: CallAt) -> usize {
        self.calls.range(call.lane).start + call.position()
    }

    pub fn calls_of(&self, is_counted: &Table<LineId, bool>) -> usize {
        let counts = self.calls_by_line.iter().zip(is_counted.iter());
        counts
            .map(|(calls, &is_counted)| calls.unwrap_or(0) as usize * usize::from(is_counted))
            .sum()
    }

    /// Whether it had better start afresh than add the wanted lines, as it has so many others.
    pub fn is_crowded_for(&self, is_wanted: &Table<LineId, bool>) -> bool {
        self.calls.items().len() - self.calls_of(is_wanted) > MOST_IDLE_CALLS
            && is_wanted
                .entries()
                .any(|(line, &is_wanted)| is_wanted && self.calls_by_line[line].is_none())
    }

    pub fn stop(&self, call: CallAt) -> StopId {
        self.calls[call.lane][call.position()].stop
    }

    pub fn lane_of(&self, vehicle: Vehicle) -> LaneId {
        self.runs[vehicle.run].lane
    }

    /// The first vehicle of a run, if the run belongs to this lane.
    pub fn first_of(&self, lane: LaneId, run: RunId) -> Option<Vehicle> {
        let is_in_lane = self.lanes[lane].runs.contains(&run);
        is_in_lane.then(|| Vehicle { run, start: self.runs[run].start })
    }

    pub fn after(&self, vehicle: Vehicle) -> Option<Vehicle> {
        let run = &self.runs[vehicle.run];
        if vehicle.start < run.last_start {
            return Some(Vehicle { start: vehicle.start + run.step, ..vehicle });
        }
        self.next_run(vehicle)
    }

    /// The vehicle after this one or before it, for a caller that has the lane at hand.
    #[inline(always)]
    pub fn beside(&self, lane: &Lane, vehicle: Vehicle, is_after: bool) -> Option<Vehicle> {
        if lane.has_series {
            return if is_after { self.after(vehicle) } else { self.before(vehicle) };
        }
        let run =
            RunId::new(vehicle.run.index().checked_add_signed(if is_after { 1 } else { -1 })?);
        lane.runs.contains(&run).then(|| Vehicle { run, start: self.outlines[run].last_start })
    }

    /// The first vehicle after this one's series.
    pub fn next_run(&self, vehicle: Vehicle) -> Option<Vehicle> {
        self.first_of(self.lane_of(vehicle), RunId::new(vehicle.run.index() + 1))
    }

    pub fn before(&self, vehicle: Vehicle) -> Option<Vehicle> {
        let run = &self.runs[vehicle.run];
        if vehicle.start > run.start {
            return Some(Vehicle { start: vehicle.start - run.step, ..vehicle });
        }
        (vehicle.run > self.lanes[run.lane].runs.start).then(|| {
            let run = RunId::new(vehicle.run.index() - 1);
            Vehicle { run, start: self.runs[run].last_start }
        })
    }
}
