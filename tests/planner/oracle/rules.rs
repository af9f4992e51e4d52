//! Whether rides make a journey, and what it costs.

use std::cmp::Reverse;

use jiff::Timestamp;
use surehop::{Planner, Request};

use super::options::Options;
use super::runs::{Run, RunCall, horizon, runs};
use super::transfers::{Transfer, Transfers};
use super::walks::Walks;
use super::wheels::Mile;
use crate::kit::{Town, ZONE, instant, service_start};

const CHANGE: i64 = 300;
const METRES_TO_A_PLATFORM: f64 = 150.0;
/// Costs are in ten-thousandths of a second, since the sliders have four decimals.
pub const COST_UNITS: f64 = 10_000.0;

/// One request on one town.
pub struct Rules<'a> {
    pub request: &'a Request,
    pub runs: Vec<Run<'a>>,
    transfers: Transfers<'a>,
    pub via: Option<Vec<&'a str>>,
    options: Options<'a>,
    walks: Walks<'a>,
    pub at: i64,
    horizon: i64,
}

/// A run, and the positions of two of its calls.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ride {
    pub run: usize,
    pub on: usize,
    pub off: usize,
    /// The rider stays on board from the ride before.
    pub is_seated: bool,
}

/// The sums of a journey, or of its first rides.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub departure: i64,
    pub arrival: i64,
    pub changes: i64,
    pub rides: i64,
    /// Long waits, and the doubt about steps. The rest of the risk is no sum over rides.
    pub risk: i64,
    pub walking: i64,
    pub has_passed_via: bool,
}

/// Lower is better: the cost, and then the tie-breaks in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    pub cost: i64,
    rides: i64,
    walking: i64,
    departure: Reverse<i64>,
    arrival: i64,
}

impl<'a> Rules<'a> {
    pub fn new(town: &'a Town, planner: &Planner, request: &'a Request) -> Self {
        let options = Options { town, request };
        Self {
            request,
            transfers: Transfers::new(town),
            via: options.via(),
            options,
            runs: runs(town, planner, request),
            walks: Walks::new(town, request),
            at: instant(request.at.as_deref().unwrap()),
            horizon: horizon(town),
        }
    }

    pub fn ends(&self, ride: Ride) -> (&RunCall<'a>, &RunCall<'a>) {
        let calls = &self.runs[ride.run].calls;
        (&calls[ride.on], &calls[ride.off])
    }

    /// Whether or not they are allowed.
    pub fn all_rides(&self) -> Vec<Ride> {
        let boarded = self.runs.iter().enumerate().flat_map(|(run, Run { calls, .. })| {
            let ride = move |on, off| Ride { run, on, off, is_seated: false };
            (0..calls.len()).flat_map(move |off| (0..off).map(move |on| ride(on, off)))
        });
        let seated = boarded.clone().filter(|ride| ride.on == 0);
        boarded.chain(seated.map(|ride| Ride { is_seated: true, ..ride })).collect()
    }

    /// The journey made of these rides, if there is one.
    pub fn journey(&self, rides: &[Ride]) -> Option<Tally> {
        let Some((&first, &last)) = rides.first().zip(rides.last()) else {
            return self.walk_alone();
        };
        let change = |tally, pair: &[Ride]| self.change(tally, pair[0], pair[1]);
        self.finish(rides.windows(2).try_fold(self.start(first)?, change)?, last)
    }

    fn walk_alone(&self) -> Option<Tally> {
        let Mile { time, effort: walking } = self.walks.alone.filter(|_| self.via.is_none())?;
        let departure = if self.request.arrive_by { self.at - time } else { self.at };
        Some(Tally { departure, arrival: departure + time, walking, ..Tally::default() })
    }

    pub fn start(&self, ride: Ride) -> Option<Tally> {
        let (on, _) = self.ends(ride);
        let Mile { time, effort: walking } = *self
            .walks
            .from_origin
            .get(on.stop)
            .filter(|_| !ride.is_seated && !self.options.is_shut_in(on.stop))?;
        let margin = self.runs[ride.run].headway.map_or(on.early, |headway| headway / 2);
        let in_good_time = on.departure - margin - time;
        let departure =
            if self.request.arrive_by { in_good_time } else { in_good_time.max(self.at) };
        let tally = Tally { departure, walking, ..Tally::default() };
        self.board(tally, ride, departure + time)
    }

    pub fn change(&self, tally: Tally, before: Ride, ride: Ride) -> Option<Tally> {
        let (off, on) = (self.ends(before).1, self.ends(ride).0);
        if on.departure < off.arrival {
            return None;
        }
        if ride.is_seated {
            let (first, second) = (&self.runs[before.run], &self.runs[ride.run]);
            let may_stay = before.off == first.calls.len() - 1
                && self.transfers.allows_staying_on(first, second)
                && self.options.vehicle_risk(second.trip).is_some();
            return may_stay.then(|| self.ride(tally, ride));
        }
        if off.stop != on.stop && [off.stop, on.stop].iter().any(|it| self.options.is_shut_in(it)) {
            return None;
        }
        let (walk, is_near) = self.walks.between[off.stop_index][on.stop_index]?;
        let there = off.arrival + off.counted;
        let (ready, walk) = match self.rule(before, ride) {
            Some(Transfer::Forbidden) => return None,
            None if !is_near => return None,
            Some(Transfer::Timed) => (off.arrival, walk),
            Some(Transfer::Minimum(time)) => (there + time, walk.min(time)),
            Some(Transfer::Recommended) | None => {
                let least = self.way_to_platform(before, ride).max(self.request.min_change.into());
                (there + walk.max(least), walk)
            }
        };
        let mut tally = self.get_off(tally, before)?;
        tally.walking += walk;
        tally.changes += 1;
        if self.request.max_changes.is_some_and(|most| tally.changes > most.into()) {
            return None;
        }
        if !self.request.timetable_only {
            tally.risk += self.risk_of_waiting(ready, on.departure);
        }
        self.board(tally, ride, ready)
    }

    /// Beyond 45 minutes, a second counts whole from 23:00 to 05:00 and a tenth by day.
    fn risk_of_waiting(&self, from: i64, until: i64) -> i64 {
        let day = Timestamp::from_second(self.at).unwrap().in_tz(ZONE).unwrap().date();
        let (from, midnight) = (from + 45 * 60, service_start(day, ZONE));
        let in_night = |night: i64| {
            let dusk = midnight + (24 * night + 23) * 3600;
            (until.min(dusk + 6 * 3600) - from.max(dusk)).max(0)
        };
        let at_night: i64 = (-3..3).map(in_night).sum();
        at_night + ((until - from).max(0) - at_night) / 10
    }

    /// The seconds that it takes between the street, a railway's platform and a subway's.
    pub fn way_to_platform(&self, before: Ride, ride: Ride) -> i64 {
        let [left, next] = [before, ride].map(|ride| {
            let route_type = self.options.town.route_types.get(&self.runs[ride.run].trip.line);
            route_type.filter(|it| [1, 2].contains(*it))
        });
        if left == next {
            0
        } else {
            (METRES_TO_A_PLATFORM / self.request.walk_speed).round() as i64
        }
    }

    pub fn goes_round(&self, before: Ride, ride: Ride) -> bool {
        ride.is_seated && self.transfers.goes_round(&self.runs[before.run], &self.runs[ride.run])
    }

    pub fn divides(&self, before: Ride, ride: Ride) -> bool {
        let [first, second] = [before, ride].map(|it| self.runs[it.run].trip);
        let stops = [self.ends(before).1.stop, self.ends(ride).0.stop];
        self.transfers.junction(first, second) == Some(stops)
    }

    pub fn rule(&self, before: Ride, ride: Ride) -> Option<Transfer> {
        let from = (&self.runs[before.run], self.ends(before).1);
        self.transfers.rule(from, (&self.runs[ride.run], self.ends(ride).0))
    }

    fn board(&self, mut tally: Tally, ride: Ride, ready: i64) -> Option<Tally> {
        let (run, (on, _)) = (&self.runs[ride.run], self.ends(ride));
        let slack = on.departure - ready;
        if !on.can_board
            || slack < run.headway.unwrap_or(0) / 2
            || (on.departure - self.at).abs() > self.horizon
        {
            return None;
        }
        tally.risk += self.options.stop_risk(on.stop)? + self.options.vehicle_risk(run.trip)?;
        Some(self.ride(tally, ride))
    }

    fn ride(&self, mut tally: Tally, ride: Ride) -> Tally {
        let calls = &self.runs[ride.run].calls[ride.on..=ride.off];
        let is_via = |call: &RunCall| self.via.as_ref().is_some_and(|via| via.contains(&call.stop));
        tally.has_passed_via |= calls.iter().any(is_via);
        tally.rides += 1;
        tally.arrival = self.ends(ride).1.typical_arrival;
        tally
    }

    fn get_off(&self, mut tally: Tally, ride: Ride) -> Option<Tally> {
        let off = self.ends(ride).1;
        tally.risk += self.options.stop_risk(off.stop).filter(|_| off.can_alight)?;
        Some(tally)
    }

    pub fn finish(&self, tally: Tally, last: Ride) -> Option<Tally> {
        let mut tally =
            self.get_off(tally, last).filter(|it| it.has_passed_via || self.via.is_none())?;
        let stop = self.ends(last).1.stop;
        let walk =
            *self.walks.to_destination.get(stop).filter(|_| !self.options.is_shut_in(stop))?;
        tally.walking += walk.effort;
        tally.arrival += walk.time;
        (!self.request.arrive_by || tally.arrival <= self.at).then_some(tally)
    }

    /// Time, risk, transfers and walking.
    pub fn terms(&self, tally: &Tally) -> [i64; 4] {
        let time = if self.request.arrive_by {
            self.at - tally.departure
        } else {
            tally.arrival - self.at
        };
        [time, tally.risk, CHANGE * tally.changes, tally.walking]
    }

    pub fn rank(&self, tally: &Tally) -> Rank {
        let Request { reliability, transfers, walking, .. } = *self.request;
        let weights = [1.0, reliability, transfers, walking].map(|it| (it * COST_UNITS).round());
        Rank {
            cost: self.terms(tally).iter().zip(weights).map(|(term, by)| term * by as i64).sum(),
            rides: tally.rides,
            walking: tally.walking,
            departure: Reverse(tally.departure),
            arrival: if self.request.arrive_by { tally.arrival } else { 0 },
        }
    }
}
