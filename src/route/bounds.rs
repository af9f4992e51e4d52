//! The earliest and the latest that a rider can be anywhere, with a via stop or without.

use super::pass::Pass;
use super::query::Query;
use super::raptor::{Limits, Raptor};
use crate::network::StopId;
use crate::table::Sparse;
use crate::time::Seconds;
use crate::timetable::{CallAt, Position, Schedule};

/// One pass, or with a via stop one up to it and one from it, in the order in which they were made.
pub(crate) struct Bounds<const FORWARD: bool>(Vec<Pass>);

pub(crate) type Earliest = Bounds<true>;
pub(super) type Latest = Bounds<false>;

impl Earliest {
    pub(super) fn from(query: &Query, departure: Seconds, limits: Limits) -> Self {
        Self::new(query, departure, limits, &[])
    }

    /// The same, but it leaves out where no rider would be in time.
    pub(super) fn within(
        query: &Query,
        departure: Seconds,
        limits: Limits,
        latest: &Latest,
    ) -> Self {
        Self::new(query, departure, limits, &latest.0)
    }

    /// From the query's time, until the first rider is at the destination.
    pub(super) fn to_destination(query: &Query) -> Self {
        Self::from(
            query,
            query.at,
            Limits { slack: Seconds::ZERO, ..Limits::within(Seconds::FOREVER) },
        )
    }

    /// The same for a query that has further walks from these stops. It goes only where they gain time.
    pub(super) fn with_walks_from(
        mut self,
        query: &Query,
        stops: impl Iterator<Item = StopId>,
    ) -> Self {
        let Some(pass) = self.0.pop().filter(|_| self.0.is_empty()) else {
            return Self::to_destination(query);
        };
        let limits = Limits { slack: Seconds::ZERO, ..Limits::within(Seconds::FOREVER) };
        Self(vec![
            Raptor::<true>::resume(query, limits, pass, stops).run(&query.ends.to_destination),
        ])
    }

    pub(super) fn has_via(&self) -> bool {
        self.0.len() > 1
    }

    /// No rider gets off at a stop sooner.
    #[inline]
    pub(super) fn alighting(&self, stop: StopId, via_ahead: bool) -> Seconds {
        let pass = self.for_rider(via_ahead);
        Seconds(pass.ridden.best[stop].min(pass.limit))
    }

    /// No rider is on a vehicle that leaves the call with this index sooner.
    #[inline]
    pub(super) fn leaving(&self, index: usize, via_ahead: bool) -> Seconds {
        let pass = self.for_rider(via_ahead);
        Seconds(pass.segments[index].departure.min(pass.limit))
    }

    /// The fewest rides with which a rider gets off at a stop by this time.
    #[inline]
    pub(super) fn rides_to(&self, stop: StopId, time: Seconds, via_ahead: bool) -> Option<u32> {
        self.for_rider(via_ahead).ridden.rides_by(stop, time.0)
    }

    /// When the first rider gets off at a stop, if the pass has got there.
    pub(super) fn first_off(&self, stop: StopId) -> Seconds {
        Seconds(self.0.iter().map(|it| it.ridden.best[stop]).fold(Seconds::FOREVER.0, i32::min))
    }

    /// When the first rider can board at a stop, if the pass has got there.
    pub(super) fn ready(&self, stop: StopId) -> Seconds {
        Seconds(self.last().ready.best[stop])
    }

    /// Whether the bounds hold for a rider who is at a stop at this time.
    pub(super) fn covers(&self, stop: StopId, time: Seconds, via_ahead: bool) -> bool {
        let pass = self.for_rider(via_ahead);
        (self.has_via() || !via_ahead) && pass.ready.best[stop].min(pass.limit) <= time.0
    }

    #[inline]
    fn for_rider(&self, via_ahead: bool) -> &Pass {
        if via_ahead { &self.0[0] } else { self.last() }
    }

    /// At the destination, and the rides that it takes.
    pub fn arrival(&self) -> Option<(Seconds, u32)> {
        let (time, rides) = self.last().finish?;
        Some((Seconds(time), rides))
    }

    /// When a rider can get off at each stop.
    pub fn alightings(&self) -> impl Iterator<Item = (StopId, Seconds)> {
        self.reached().map(|(stop, time)| (stop, Seconds(time)))
    }
}

impl Latest {
    /// Given `earliest`, it leaves out where no rider can be.
    pub(super) fn until(
        query: &Query,
        arrival: Seconds,
        limits: Limits,
        earliest: Option<&Earliest>,
    ) -> Self {
        let ahead = query.transit.most_ahead();
        let limits = Limits { span: limits.span + ahead, ..limits };
        Self::new(query, arrival + ahead, limits, earliest.map_or(&[], |it| &it.0))
    }

    /// From the origin, and the rides that it takes.
    pub fn departure(&self) -> Option<(Seconds, u32)> {
        let (time, rides) = self.last().finish?;
        Some((Seconds(-time), rides))
    }

    /// When a rider must board at each stop.
    pub fn boardings(&self) -> impl Iterator<Item = (StopId, Seconds)> {
        self.reached().map(|(stop, time)| (stop, Seconds(-time)))
    }

    /// The fewest rides left to a rider who is ready to board. None if it is too late.
    #[inline(always)]
    pub fn rides_from(&self, stop: StopId, time: Seconds, has_passed_via: bool) -> Option<u32> {
        self.for_rider(has_passed_via).ridden.rides_by(stop, -time.0)
    }

    /// The same for one who gets off.
    #[inline(always)]
    pub fn rides_after(&self, stop: StopId, time: Seconds, has_passed_via: bool) -> Option<u32> {
        self.for_rider(has_passed_via).ready.rides_by(stop, -time.0)
    }

    /// The last departure that is of use, from the call with this index.
    #[inline(always)]
    pub fn leaving(&self, index: usize, has_passed_via: bool) -> Seconds {
        let pass = self.for_rider(has_passed_via);
        let is_reached = pass.first_rounds[index] > 0;
        Seconds(-if is_reached { pass.segments[index].departure } else { Seconds::FOREVER.0 })
    }

    /// The fewest rides, with the present one, left to any rider who leaves the call with this index.
    #[inline(always)]
    pub fn rides_on(&self, index: usize, has_passed_via: bool) -> u32 {
        self.for_rider(has_passed_via).first_rounds[index].max(1).into()
    }

    #[inline(always)]
    fn for_rider(&self, has_passed_via: bool) -> &Pass {
        &self.0[usize::from(!has_passed_via)]
    }
}

impl<const FORWARD: bool> Bounds<FORWARD> {
    fn new(query: &Query, start: Seconds, limits: Limits, opposite: &[Pass]) -> Self {
        let (origin, destination) = (&query.ends.from_origin, &query.ends.to_destination);
        let (walks, goals) = if FORWARD { (origin, destination) } else { (destination, origin) };
        let mut raptor = Raptor::<FORWARD>::new(query, start, limits, opposite.last());
        raptor.start_at(start, walks);
        if query.via.is_empty() {
            return Self(vec![raptor.run(goals)]);
        }
        let beyond = Raptor::<FORWARD>::new(query, start, limits, opposite.first());
        Self(raptor.run_through(beyond, goals).into())
    }

    fn last(&self) -> &Pass {
        &self.0[self.0.len() - 1]
    }

    fn reached(&self) -> impl Iterator<Item = (StopId, i32)> {
        let times = self.0.iter().flat_map(|pass| pass.ridden.best.entries());
        times.filter(|&(_, time)| time < Seconds::FOREVER.0)
    }
}

/// Whether riders get from the origin to some such stop, and from one to the destination.
pub(crate) fn both_ends_reach(query: &Query, is_meant: impl Fn(StopId) -> bool) -> bool {
    let horizon = query.transit.timetable.horizon;
    let (from, limits) =
        (if query.arrive_by { query.at - horizon } else { query.at }, Limits::within(horizon));
    Earliest::from(query, from, limits).alightings().any(|it| is_meant(it.0))
        && Latest::until(query, from + horizon, limits, None).boardings().any(|it| is_meant(it.0))
}

/// The earliest arrival at every stop within some time, when each ride arrives with the delay that
/// is not exceeded with the chance `level`, and a change needs `margin` spreads to spare.
pub(crate) fn arrivals(
    query: &Query,
    level: f64,
    margin: f64,
    span: Seconds,
) -> Vec<(StopId, Seconds)> {
    let (transit, timetable) = (query.transit, query.transit.timetable);
    let delay = |schedule: &Schedule, off: Position| {
        let further_wait = Seconds(((level - 0.5) * f64::from(schedule.run.headway.0)) as i32);
        transit.distribution(schedule, off).quantile(level) + further_wait
    };
    let before_a_change = |schedule: &Schedule, off: Position| {
        // As a plan does, a typical day counts on a change despite a delay that is only assumed.
        let is_typical = level <= 0.5 && margin == 0.0;
        (if is_typical {
            schedule.delays[off].counted
        } else {
            delay(schedule, off).max(Seconds::ZERO)
        }) + Seconds((margin * f64::from(schedule.spread(off).0)) as i32)
    };
    let limits = Limits { lateness: Some(&before_a_change), ..Limits::within(span) };
    let earliest = Earliest::from(query, query.at, limits);

    let (segments, mut arrivals) = (&earliest.last().segments, Sparse::new(Seconds::FOREVER));
    for (lane, calls) in timetable.calls.entries() {
        let (first, mut ridden) = (timetable.calls.range(lane).start, None);
        for (off, call) in calls.iter().enumerate().skip(1).filter(|(_, call)| call.can_alight) {
            let left = Seconds(segments[first + off - 1].departure);
            if left >= arrivals[call.stop]
                || !query.can_use_stop(call.stop)
                || query.changes.is_shut_in(call.stop)
            {
                continue;
            }
            ridden = ridden.filter(|it: &Schedule| it.departure(off - 1) == left).or_else(|| {
                Some(transit.schedule(transit.first_leaving(CallAt::new(lane, off - 1), left)?))
            });
            let time = ridden.map(|it| (it.arrival(off) + delay(&it, off)).max(left));
            arrivals[call.stop] = arrivals[call.stop].min(time.unwrap_or(Seconds::FOREVER));
        }
    }
    let end = (query.at + span).min(Seconds::FOREVER);
    arrivals.entries().filter(|it| it.1 < end).collect()
}
