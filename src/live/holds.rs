//! At a timed change, the departing vehicle waits a little for a late feeder.

use rustc_hash::FxHashMap;

use super::Index;
use super::course::{Course, LiveCall, Word};
use super::news::News;
use crate::delay::Knowledge;
use crate::network::{ChangeKind, ChangeRule, Network, Scope, StopId, TripId};
use crate::order::Order;
use crate::time::{Instant, Seconds};
use crate::timetable::{Position, RunKey};
use crate::tuning::LONGEST_HOLD;

/// A run that is to wait at a call.
struct Hold {
    run: RunKey,
    position: Position,
    until: Instant,
}

/// The published departures of single trips, in order of time, for the stops that were asked for.
struct Departures<'a> {
    network: &'a Network,
    index: &'a Index,
    by_stop: FxHashMap<StopId, Vec<(Seconds, TripId, Position)>>,
}

impl News<'_> {
    /// Tells whether any run waits.
    pub(super) fn hold_connections(&mut self, network: &Network, index: &Index) -> bool {
        let mut departures = Departures { network, index, by_stop: FxHashMap::default() };
        let (mut pending, mut has_held) = (Vec::from_iter(self.listed.keys().copied()), false);
        while let Some(feeder) = pending.pop() {
            let Some(Some(course)) = self.listed.get(&feeder) else { continue };
            let heard = network.zone.service_start(feeder.day) + course.measured;
            let calls = course.calls[1..].iter().filter(|it| it.call.alighting.is_allowed());
            let holds: Vec<_> = calls.flat_map(|call| departures.holds(feeder, call)).collect();
            for Hold { run, position, until } in holds {
                let until = network.zone.service_start(run.day).until(until);
                if self.course(network, run, heard).is_some_and(|it| it.hold(position, until)) {
                    has_held = true;
                    pending.push(run);
                }
            }
        }
        has_held
    }
}

impl Departures<'_> {
    /// For the timed changes that the timetable has at a call, and that its delay would break.
    fn holds(&mut self, feeder: RunKey, call: &LiveCall) -> Vec<Hold> {
        let (network, mut holds) = (self.network, Vec::new());
        if call.time.arrival <= call.published.arrival {
            return holds;
        }
        let covers = |scope: Scope, trip: TripId| {
            let pattern = network.trips[trip].pattern;
            [Scope::Any, Scope::Line(network.patterns[pattern].line), Scope::Pattern(pattern)]
                .contains(&scope)
        };
        let is_timed = |rule: &ChangeRule| rule.kind == ChangeKind::Timed;
        for rules in network.changes[call.call.stop].chunk_by(|a, b| a.to == b.to) {
            let own = || rules.iter().filter(|rule| covers(rule.from, feeder.trip));
            if !own().any(is_timed) {
                continue;
            }
            let origin = network.zone.service_start(feeder.day);
            let until = origin + call.time.arrival;
            let first = (origin + call.published.arrival).max(until - LONGEST_HOLD);
            let (all, today) = (self.at(rules[0].to), network.zone.clock(until).0);
            for day in today.plus(-2).through(today.plus(1)) {
                let [from, to] = [first, until].map(|time| {
                    let time = network.zone.service_start(day).until(time);
                    all.partition_point(|it| it.0 < time)
                });
                for &(_, trip, position) in &all[from..to] {
                    let run = RunKey { trip, day, start: network.trips[trip].start };
                    // The first rule that fits is the most specific.
                    if run != feeder
                        && network.services[network.trips[trip].service].runs_on(day)
                        && own().find(|rule| covers(rule.onto, trip)).is_some_and(is_timed)
                    {
                        holds.push(Hold { run, position, until });
                    }
                }
            }
        }
        holds
    }

    fn at(&mut self, stop: StopId) -> &[(Seconds, TripId, Position)] {
        let (network, patterns) = (self.network, &self.index.patterns_at[stop]);
        self.by_stop.entry(stop).or_insert_with(|| {
            let mut all = Vec::new();
            for &pattern in patterns.iter().filter(|&&it| network.headways[it].is_empty()) {
                let calls = &network.calls[pattern];
                for position in (0..calls.len() - 1).filter(|&it| calls[it].stop == stop) {
                    all.extend(network.trips_of(pattern).map(|id| {
                        let trip = &network.trips[id];
                        (
                            trip.start + network.timings[trip.timing][position].departure,
                            id,
                            position,
                        )
                    }));
                }
            }
            all.order();
            all.dedup();
            all
        })
    }
}

impl Course {
    /// Tells whether it leaves later than it would have. The feed's own times for it are believed.
    fn hold(&mut self, position: Position, until: Seconds) -> bool {
        let LiveCall { call, time, published, .. } = self.calls[position];
        let is_told = self.calls[position..].iter().any(|it| it.knowledge == Knowledge::Told);
        let is_seen_beyond = self.calls[position].knowledge == Knowledge::None
            && self.calls[position..].iter().any(|it| it.knowledge != Knowledge::None);
        let waits =
            time.departure < until && call.boarding.is_allowed() && !is_told && !is_seen_beyond;
        if waits {
            self.carry(position, Word::Leaving(until - published.departure));
            self.calls[position].time.arrival = time.arrival;
        }
        waits
    }
}
