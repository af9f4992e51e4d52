use super::changes::{Change, Changes};
use super::itinerary::Itinerary;
use crate::network::{LineId, StepFree, StopId};
use crate::table::Table;
use crate::time::Seconds;
use crate::timetable::{CallAt, LaneId, Position, Transit};
use crate::tuning::{DOUBT_ABOUT_A_VOID, DOUBT_ABOUT_STEPS};
use crate::walk::{Ends, Mile, Spot};

/// A request without its sliders, in the terms of a timetable.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub transit: Transit<'a>,
    pub changes: Changes<'a>,
    pub at: Seconds,
    pub arrive_by: bool,
    pub ends: &'a Ends,
    pub is_avoided: &'a Table<LineId, bool>,
    /// A ride must call at one of these, unless there are none.
    pub via: &'a [StopId],
    /// The time to spend there, off the vehicle.
    pub stay: Seconds,
    pub most_changes: u32,
    pub has_bike_on_board: bool,
    /// The size of the part of the timetable that it may use.
    pub calls_in_region: usize,
}

impl Query<'_> {
    /// Whether every vehicle keeps to its times, so that there is no risk.
    pub fn is_punctual(&self) -> bool {
        self.transit.timetable.is_punctual
    }

    #[inline(always)]
    pub fn can_use(&self, lane: LaneId) -> bool {
        let lane = &self.transit.timetable.lanes[lane];
        let forbids_bikes = || self.transit.network.patterns[lane.pattern].bikes == Some(false);
        !self.is_avoided[lane.line]
            && self.allows(|| lane.step_free)
            && !(self.has_bike_on_board && forbids_bikes())
    }

    pub fn has_stay(&self) -> bool {
        self.stay > Seconds::ZERO && !self.via.is_empty()
    }

    /// A search may find more changes than are wanted, or count on a mile outside its hours.
    pub fn admits(&self, itinerary: &Itinerary) -> bool {
        let (departure, arrival) = itinerary.span(self);
        itinerary.changes_with_miles(self.ends) <= self.most_changes as usize
            && arrival < Seconds::FOREVER
            && departure > Seconds::ZERO - Seconds::FOREVER
    }

    /// Where a platform is shut in, the walks to it are left out.
    #[inline(always)]
    pub fn can_use_stop(&self, stop: StopId) -> bool {
        let stop = || &self.transit.network.stops[stop];
        self.allows(|| stop().step_free) || stop().is_shut_in()
    }

    /// The risk that a stop turns out to have steps.
    pub fn doubt_at(&self, stop: StopId) -> i32 {
        self.doubt(|| self.transit.network.stops[stop].step_free)
    }

    /// The same for a boarding's stop and vehicle.
    pub fn doubt_of_boarding(&self, call: CallAt) -> i32 {
        let Transit { network, timetable, .. } = self.transit;
        self.doubt(|| network.stops[timetable.stop(call)].step_free)
            + self.doubt(|| timetable.lanes[call.lane].step_free)
    }

    /// The risk that a straight walk turns out to have no way across a river or the like, or that
    /// one from a wheelchair's entrance to another station has steps.
    pub fn doubt_of_walk(&self, spots: [Spot; 2]) -> i32 {
        let Changes { network, footways, gait, .. } = self.changes;
        if self.is_punctual() {
            return 0;
        }
        let [from, to] = spots.map(|it| it.point);
        let stops = spots[0]
            .stop
            .zip(spots[1].stop)
            .filter(|_| gait.is_step_free && network.streets.is_empty());
        let leaves_the_station = stops.is_some_and(|(one, other)| {
            (network.stops[one].is_entrance || network.stops[other].is_entrance)
                && network.station_of(one) != network.station_of(other)
        });
        let doubtful = if leaves_the_station {
            from.walk_to(to)
        } else {
            footways.void_between(network, [from, to])
        };
        DOUBT_ABOUT_A_VOID * gait.over(doubtful).time.0
    }

    /// From getting off at one call to boarding at another, if that is open.
    pub fn change(&self, left: CallAt, next: CallAt) -> Option<Change> {
        let timetable = self.transit.timetable;
        let [left, next] = [left, next].map(|it| (timetable.stop(it), &timetable.lanes[it.lane]));
        let change = self.changes.between(left, next)?;
        if !(self.has_stay() && self.via.contains(&left.0)) {
            return Some(change);
        }
        let walk = if self.via.contains(&change.to) { Seconds::ZERO } else { change.walk.time };
        Some(Change { takes: change.takes.max(self.stay + walk), is_timed: false, ..change })
    }

    /// For a ride from a call to a later position of its lane.
    pub fn passes_via(&self, on: CallAt, off: Position) -> bool {
        let calls = &self.transit.timetable.calls[on.lane][on.position()..=off];
        calls.iter().any(|call| self.via.contains(&call.stop))
    }

    /// The calls from which a vehicle leaves a via stop or goes to one.
    pub fn segments_at_via(&self) -> impl Iterator<Item = CallAt> {
        self.transit.timetable.calls.entries().flat_map(move |(lane, calls)| {
            let all = (0..calls.len() - 1).map(move |position| CallAt::new(lane, position));
            all.filter(move |call| {
                calls[call.position()..][..2].iter().any(|it| self.via.contains(&it.stop))
            })
        })
    }

    pub fn is_within_horizon(&self, boarding: Seconds) -> bool {
        (boarding - self.at).0.abs() <= self.transit.timetable.horizon.0
    }

    /// When to set off for a vehicle that the rider should be waiting for from `due`.
    pub fn departure(&self, due: Seconds, mile: Mile) -> Seconds {
        let latest = self.ends.latest(mile, due);
        if self.arrive_by { latest } else { latest.max(self.at) }
    }

    /// What `terms.time` counts.
    pub fn time_taken(&self, departure: Seconds, arrival: Seconds) -> Seconds {
        if self.arrive_by { self.at - departure } else { arrival - self.at }
    }

    #[inline]
    fn allows(&self, step_free: impl Fn() -> StepFree) -> bool {
        !self.changes.gait.is_step_free || step_free() != StepFree::No
    }

    fn doubt(&self, step_free: impl Fn() -> StepFree) -> i32 {
        let counts = self.changes.gait.is_step_free && !self.is_punctual();
        if counts && step_free() == StepFree::Unknown { DOUBT_ABOUT_STEPS } else { 0 }
    }
}
