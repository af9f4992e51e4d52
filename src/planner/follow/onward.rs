//! Plans on from where the rider is: at a stop, on foot, or on board.

use rustc_hash::FxHashMap;

use super::super::question::Question;
use super::Follower;
use super::locate::Locator;
use super::odds::{as_expected, described};
use crate::api::{Journey, Leg, RideLeg};
use crate::network::StopId;
use crate::order::Order;
use crate::pool::{self, Pool, Priced, Wanted};
use crate::route::{Approach, Change, Itinerary, Query, Ride, Rider, Settings, WaysOn, Weights};
use crate::time::{Instant, Seconds};
use crate::timetable::{RunKey, Timetable, Vehicle};
use crate::trip::{Anchor, Fault, Outlook, Plan, RunName, Seen, Whereabouts};
use crate::tuning::{SERVICE_DAY_END, STRANDED_AFTER};
use crate::walk::{Spot, Stroll, WalkLimits};

/// A way on starts at a position that is no older than this,
const RECENT: Seconds = Seconds(120);
/// and further than so many metres from the stop.
const AT_THE_STOP: f64 = 150.0;
/// A rider needs this long to get to the door.
const TIME_TO_GET_OFF: Seconds = Seconds(15);
/// Of the stops where a rider could get off, so many get their odds.
const MOST_PRICED: usize = 4;

impl Follower<'_> {
    /// Tells whether there is a way on. If not, the plan stays.
    pub(super) fn plan_on(&mut self) -> bool {
        let (old, now) = (&self.trip.plan, self.trip.now);
        let outlook = old.outlook(now);
        let is_done = outlook.stage() == old.stages.len() && outlook.trouble.is_none();
        let found = match outlook.rider {
            _ if is_done || self.question.is_far_outside_timetable() => None,
            Whereabouts::Aboard(stage) => self.as_known(|it| self.on_board(it, &outlook, stage)),
            _ => self.as_known(|it| self.on_foot(it, &outlook)),
        };
        let Some(mut plan) = found else {
            self.trip.plan.has_no_way_on = outlook.trouble.is_some();
            return false;
        };
        if self.via_ahead(outlook.stage()).is_empty() {
            plan.request.via = None;
        }
        (plan.deadline, plan.since, plan.missed) = (old.deadline, old.since, old.missed.clone());
        self.mark_stranding(&mut plan);
        let old = std::mem::replace(&mut self.trip.plan, plan);
        self.hear(now);
        self.trip.plan.learn_from(&old);
        true
    }

    fn on_foot(&self, locator: &Locator, outlook: &Outlook) -> Option<Plan> {
        let (plan, now, index) = (&self.trip.plan, self.trip.now, outlook.stage());
        let (goal, walk, there) = (plan.goal(index), plan.walk_to(index), outlook.there[index]);
        let position = self.trip.fix.filter(|fix| {
            (now < fix.at + RECENT || plan.anchor.seen == Seen::Astray)
                && fix.point().distance(goal.point()) > AT_THE_STOP + fix.accuracy
        });
        let (start, at) = match (position, walk) {
            (Some(fix), _) => (Spot { point: fix.point(), stop: None, site: None }, now),
            (None, Some(walk)) if plan.is_yet_to_set_off(now) => (locator.spot(&walk.from), now),
            (None, _) => (locator.spot(goal), there.max(now)),
        };
        let feeder = index.checked_sub(1).and_then(|it| as_expected(locator, plan, outlook, it));
        let mut journey = self.best_from(locator, start, at, index, feeder)?;
        // The rider may be anywhere on the walk to the stop, so that walk stays.
        let walk = walk.filter(|_| at > now && matches!(journey.legs.first(), Some(Leg::Ride(_))));
        journey.legs.splice(..0, walk.map(|it| Leg::Walk(Box::new(it.clone()))));
        let mut new = Plan::new(plan.request.clone(), journey, at)?;
        new.anchor.at = now;
        if walk.is_some() {
            (new.anchor.there, new.stages[0].lead) = (at, Seconds::ZERO);
        }
        Some(new)
    }

    /// As if asked afresh, but the feed's rules for changes from the last ride still hold.
    fn best_from(
        &self,
        locator: &Locator,
        start: Spot,
        at: Instant,
        stage: usize,
        feeder: Option<Ride>,
    ) -> Option<Journey> {
        let question = self.question_from(start, at.max(self.question.at), stage);
        let ends = question.ends(WalkLimits::LONGEST);
        let query = &question.query(locator.query.transit.timetable, &ends);
        let wanted = Wanted { settings: Settings::ALL, confidence: None };
        let mut pool = Pool::gather(query, wanted).journeys;
        if let Some((feeder, stop)) = feeder.zip(start.stop) {
            let is_ruled_out = |it: &Priced| {
                it.itinerary.rides.first().is_some_and(|next| {
                    query
                        .changes
                        .has_rules(feeder.stops(query.transit)[1], next.stops(query.transit)[0])
                        && !is_in_time(query, &feeder, next)
                })
            };
            if pool.iter().any(is_ruled_out) {
                pool.retain(|it| !is_ruled_out(it));
                let (via_ahead, came_by) = (!query.via.is_empty(), Some(feeder));
                let rider = Rider { stop, at: query.at, via_ahead, came_by, missed: &[] };
                let ways_on = &mut WaysOn::default();
                let way = ways_on.best(query, &rider);
                pool.extend(way.map(|it| Priced::new(query, &it.itinerary, ways_on)));
            }
        }
        let &best = pool::choose(query, &pool, Weights::of(question.request), None, 0).first()?;
        Some(described(&question, query, &pool[best]))
    }

    fn on_board(&self, locator: &Locator, outlook: &Outlook, index: usize) -> Option<Plan> {
        let (plan, stage) = (&self.trip.plan, &self.trip.plan.stages[index]);
        let journey = match as_expected(locator, plan, outlook, index) {
            Some(_) if stage.fault != Some(Fault::Cancelled) => {
                self.best_on_board(locator, outlook, index)?
            }
            _ => self.by_the_next_stop(locator, outlook, index)?,
        };
        let mut new = Plan::new(plan.request.clone(), journey, outlook.now)?;
        let (left, there) = (stage.departure() + outlook.lag[index], outlook.there[index]);
        new.anchor = if plan.anchor.stage == index {
            Anchor { stage: 0, ..plan.anchor }
        } else if plan.is_seated(index) {
            let seen = Seen::Aboard { past: Some(0.0), is_by_word: false };
            Anchor { stage: 0, seen, at: left, there }
        } else {
            // It stays a presumption that the rider is on board.
            let there = there.min(stage.departure());
            Anchor { stage: 0, seen: Seen::AtTheStart, at: there, there }
        };
        (new.stages[0].heard, new.stages[0].leg.also_by) = (stage.heard, stage.leg.also_by.clone());
        Some(new)
    }

    /// Compares getting off at each call to come, on this trip and on those that the vehicle runs on as.
    fn best_on_board(&self, locator: &Locator, outlook: &Outlook, index: usize) -> Option<Journey> {
        let (plan, transit) = (&self.trip.plan, locator.query.transit);
        let trips = trips_on_board(locator, plan, outlook, index);
        let boarded = trips.first()?;
        let (start, left) =
            (boarded.stops(transit)[0], transit.schedule(boarded.vehicle).departure(boarded.on));
        let at = locator.instant(left).min(outlook.now);
        let question = self.question_from(Spot::at(transit.network, start), at, index);
        let ends = question.ends(WalkLimits::LONGEST);
        let query = &question.query(transit.timetable, &ends);
        let (now, weights) = (locator.time(outlook.now), Weights::of(question.request));
        // A trip may know of a skipped stop that the planner no longer does.
        let skipped =
            plan.stages[index..].iter().filter(|it| it.fault == Some(Fault::SkipsAlighting));
        let skipped: Vec<_> =
            skipped.take(trips.len()).map(|it| locator.is_at(&it.leg.to)).collect();

        let mut exits = Vec::new();
        for (number, &trip) in trips.iter().enumerate() {
            let calls = &transit.timetable.calls[transit.timetable.lane_of(trip.vehicle)];
            let is_open = |&off: &usize| {
                calls[off].can_alight && !skipped.iter().any(|it| it(calls[off].stop))
            };
            exits.extend(
                (trip.on + 1..=trip.off).filter(is_open).map(|off| (number, Ride { off, ..trip })),
            );
        }
        let is_passed = |ride: &Ride| {
            let schedule = transit.schedule(ride.vehicle);
            schedule.departure(ride.off).max(schedule.typical_arrival(ride.off))
                < now + TIME_TO_GET_OFF
        };
        let passed = exits.iter().take_while(|it| is_passed(&it.1)).count();
        exits.drain(..passed.min(exits.len().saturating_sub(1)));

        let (ways_on, mut ways) = (&mut WaysOn::default(), Vec::<(usize, Itinerary, bool)>::new());
        ways_on.expect(query, query.at);
        for (number, ride) in exits {
            let soonest = ways.iter().map(|it| weights.cost(it.1.terms(query))).min();
            let least =
                Weights::of_time(transit.schedule(ride.vehicle).alighted(ride.off) - query.at);
            if soonest.is_some_and(|it| it < least || ways_on.is_spent(query)) {
                break;
            }
            let passes_via = |it: &Ride| query.passes_via(it.boarding(transit), it.off);
            let is_via_behind = query.via.is_empty() || trips[..number].iter().any(passes_via);
            let way = getting_off(query, ways_on, ride, now, !is_via_behind && !passes_via(&ride));
            let is_other_vehicle = |way: &Itinerary| {
                way.rides
                    .get(1)
                    .is_none_or(|next| trips.iter().all(|it| !is_same_vehicle(query, it, next)))
            };
            ways.extend(way.filter(is_other_vehicle).map(|way| (number, way, is_via_behind)));
        }
        ways.order_by_key(|it| (weights.cost(it.1.terms(query)), it.1.rides.len()));
        let priced = ways.iter().take(MOST_PRICED).map(|(number, way, is_via_behind)| {
            let query = Query { via: if *is_via_behind { &[] } else { query.via }, ..*query };
            (*number, Priced::new(&query, way, ways_on))
        });
        let (number, best) = priced.min_by_key(|it| weights.cost(it.1.terms))?;
        let mut journey = described(&question, query, &best);
        let earlier =
            trips[..number].iter().map(|it| Leg::Ride(Box::new(locator.describer().ride(it))));
        journey.legs.splice(..0, earlier);
        // The vehicles were moved in time, which must not show as the timetable's own times.
        for (offset, (leg, trip)) in journey.legs.iter_mut().zip(&trips[..=number]).enumerate() {
            let Leg::Ride(leg) = leg else { continue };
            let off = if offset == number { best.itinerary.rides[0].off } else { trip.off };
            let own = plan
                .stages
                .get(index + offset)
                .filter(|_| index + offset <= plan.end_of_vehicle(index));
            let listed = own.and_then(|it| locator.find(it).ok()).map_or(*trip, |it| it);
            let listed = locator.describer().ride(&Ride { off, ..listed });
            **leg = RideLeg { stay_seated: offset > 0, ..listed };
        }
        Some(journey)
    }

    /// For a rider on a vehicle that the timetable no longer has.
    fn by_the_next_stop(
        &self,
        locator: &Locator,
        outlook: &Outlook,
        index: usize,
    ) -> Option<Journey> {
        let (stage, lag) = (&self.trip.plan.stages[index], outlook.lag[index]);
        let mut calls = stage.calls[1..].iter();
        let next = calls.find(|it| it.arrival + lag > outlook.now).or(stage.calls.last())?;
        let at = (next.arrival + lag).max(outlook.now) + locator.query.changes.min_change;
        let mut journey = self.best_from(locator, locator.spot(&next.stop), at, index, None)?;
        let zone = &locator.query.transit.network.zone;
        let (arrival, scheduled_arrival) = (zone.format(next.arrival), zone.format(next.published));
        let leg =
            RideLeg { to: next.stop.clone(), arrival, scheduled_arrival, ..stage.leg.clone() };
        journey.legs.insert(0, Leg::Ride(Box::new(leg)));
        Some(journey)
    }

    /// For a rider who starts a stage, or gives it up.
    pub(super) fn question_from(&self, start: Spot, at: Instant, stage: usize) -> Question<'_> {
        let via = self.via_ahead(stage);
        let via = if start.stop.is_some_and(|it| via.contains(&it)) { Vec::new() } else { via };
        let places = [vec![start], self.question.places[1].clone()];
        Question { places, at, via, ..self.question.clone() }
    }

    fn via_ahead(&self, stage: usize) -> Vec<StopId> {
        let (via, ids) = (&self.question.via, &self.question.city.network.stop_ids);
        let passes = self.trip.plan.stages.iter().position(|stage| {
            let mut stops = stage.calls.iter().map(|it| it.stop.stop_id.as_deref());
            stops.any(|id| via.iter().any(|&it| Some(&ids[it]) == id))
        });
        if passes.is_some_and(|it| it >= stage) { via.clone() } else { Vec::new() }
    }

    fn mark_stranding(&self, plan: &mut Plan) {
        let (old, zone) = (&self.trip.plan, &self.question.city.network.zone);
        let (Some(planned), Some(last)) = (old.stages.last(), plan.stages.last()) else { return };
        let is_far_later = last.arrival() > planned.arrival() + STRANDED_AFTER
            || old.stages.iter().any(|it| it.is_after_stranding);
        let night = |time: Instant| zone.clock(time - (SERVICE_DAY_END - Seconds::DAY)).0;
        let mut ready = self.trip.now;
        for stage in &mut plan.stages {
            let is_next_day = night(stage.departure()) > night(ready)
                || stage.leg.service_date > planned.leg.service_date;
            stage.is_after_stranding =
                is_far_later && is_next_day && stage.departure() > ready + STRANDED_AFTER;
            ready = stage.arrival();
        }
    }

    /// Lends a timetable without the runs that only the trip knows to be gone.
    pub(super) fn as_known<T>(&self, work: impl FnOnce(&Locator) -> T) -> T {
        let (locator, plan, city) = (self.locator(), &self.trip.plan, self.question.city);
        let outlook = plan.outlook(self.trip.now);
        let to_board =
            plan.stages.iter().enumerate().skip(outlook.stage()).filter(|(index, it)| {
                it.fault.is_some()
                    && (outlook.rider != Whereabouts::Aboard(*index) && !plan.is_seated(*index))
            });
        let failing = to_board.filter_map(|(_, stage)| {
            let ride = locator.find(stage).ok()?;
            let is_told = super::news::closed_call(&locator, &ride, [false; 2]).is_some();
            (!is_told).then(|| locator.name(ride.vehicle))
        });
        let failing: Vec<_> = failing.collect();
        let mut by_id = FxHashMap::<&str, Vec<&RunName>>::default();
        for run in plan.missed.iter().chain(&self.trip.cancelled).chain(&failing) {
            by_id.entry(&run.trip_id).or_default().push(run);
        }
        let mut gone = Vec::new();
        for (id, run) in self.timetable.runs.entries().take_while(|_| !by_id.is_empty()) {
            for name in by_id.get(&city.network.trip_ids[run.trip]).into_iter().flatten() {
                let start = city.network.zone.service_start(run.day).until(name.start);
                let is_listed = locator.name(locator.vehicle_at(id, 0, name.start)) == **name;
                gone.extend(is_listed.then_some(RunKey { trip: run.trip, day: run.day, start }));
            }
        }
        if gone.is_empty() {
            return work(&locator);
        }
        let amendments = city.live.overlay().amendments.without(&gone);
        let Timetable { day, is_punctual, .. } = *self.timetable;
        let own = Timetable::new(
            &city.network,
            &city.delays,
            &city.blocks,
            &amendments,
            day,
            is_punctual,
        );
        work(&Locator::new(self.question, &own))
    }
}

/// The trips that a rider can stay on board for, each to its end: those planned, and one more.
fn trips_on_board(locator: &Locator, plan: &Plan, outlook: &Outlook, index: usize) -> Vec<Ride> {
    let transit = locator.query.transit;
    let to_its_end = |ride: Ride| Ride {
        approach: Approach::Seated,
        off: transit.schedule(ride.vehicle).last(),
        ..ride
    };
    let planned = (index..=plan.end_of_vehicle(index))
        .take_while(|&it| plan.stages[it].fault != Some(Fault::Cancelled))
        .map_while(|it| as_expected(locator, plan, outlook, it));
    let mut trips: Vec<_> = planned.map(to_its_end).collect();
    let next = trips.last().and_then(|last| {
        let &run = transit.timetable.continuations[last.vehicle.run].first()?;
        let vehicle: Vehicle = transit.timetable.continued(transit.network, last.vehicle, run)?;
        let is_as_listed = transit.schedule(last.vehicle).arrival(last.off) <= vehicle.start;
        is_as_listed.then(|| to_its_end(Ride { vehicle, on: 0, ..*last }))
    });
    trips.extend(next);
    trips
}

/// A ride, and the best way on from its end.
fn getting_off(
    query: &Query,
    ways_on: &mut WaysOn,
    ride: Ride,
    now: Seconds,
    via_ahead: bool,
) -> Option<Itinerary> {
    let (transit, [start, stop]) = (query.transit, ride.stops(query.transit));
    let off = transit.schedule(ride.vehicle).alighted(ride.off).max(now);
    // The best way on counts the walk of a change, but not the least time that any change takes.
    [off, off + query.changes.min_change].into_iter().find_map(|at| {
        let rider = Rider { stop, at, via_ahead, came_by: Some(ride), missed: &[] };
        let mut way = ways_on.best(query, &rider)?.itinerary;
        if let Some(next) = way.rides.first_mut() {
            let change = change_to(query, &ride, next);
            if at == off && !is_in_time(query, &ride, next) {
                return None;
            }
            next.approach = Approach::Change(change);
        }
        way.rides.insert(0, ride);
        way.spots[0] = Spot::at(transit.network, start);
        Some(way)
    })
}

/// To the first ride of a way on, which may lie at the end of a walk that the snapshot does not list.
fn change_to(query: &Query, before: &Ride, next: &Ride) -> Change {
    let (transit, walk): (_, Stroll) = (query.transit, next.approach.walk());
    query.change(before.alighting(transit), next.boarding(transit)).unwrap_or_else(|| {
        let is_forbidden =
            query.changes.has_rules(before.stops(transit)[1], next.stops(transit)[0]);
        let takes =
            if is_forbidden { Seconds::FOREVER } else { walk.time.max(query.changes.min_change) };
        Change { to: next.stops(transit)[0], walk, takes, is_timed: false, onto: None }
    })
}

fn is_in_time(query: &Query, before: &Ride, next: &Ride) -> bool {
    let [feeder, onward] = [before, next].map(|it| query.transit.schedule(it.vehicle));
    change_to(query, before, next).ready(&feeder, before.off) <= onward.departure(next.on)
}

/// Though one of them may have been moved in time.
fn is_same_vehicle(query: &Query, one: &Ride, other: &Ride) -> bool {
    let run = &query.transit.timetable.runs[one.vehicle.run];
    one.vehicle == other.vehicle
        || one.vehicle.run == other.vehicle.run && run.start == run.last_start
}
