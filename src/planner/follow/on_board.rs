//! Plans on for a rider who is on a vehicle. Staying on needs no boarding, so no time can rule it out.

use super::Follower;
use super::locate::Locator;
use super::odds::{as_expected, described};
use super::onward::{change_to, is_in_time};
use crate::api::{Journey, Leg, RideLeg};
use crate::order::Order;
use crate::pool::Priced;
use crate::route::{Approach, Itinerary, Query, Ride, Rider, WaysOn, Weights};
use crate::time::Seconds;
use crate::trip::{Anchor, Fault, Outlook, Plan, Progress, Seen, Stage};
use crate::walk::{Spot, WalkLimits};

/// A rider needs this long to get to the door.
const TIME_TO_GET_OFF: Seconds = Seconds(15);
/// Of the stops where a rider could get off, so many get their odds.
const MOST_PRICED: usize = 4;

/// A trip of the rider's vehicle, to its end.
struct Run {
    listed: Ride,
    /// Moved to the time that the rider's trip knows it to have.
    expected: Ride,
}

/// A call at which to get off.
struct Exit {
    /// How many trips of the vehicle lie before the ride that ends there.
    trips_before: usize,
    ride: Ride,
    /// Whether the via stop is still ahead when that ride starts.
    via_ahead: bool,
}

impl Follower<'_> {
    pub(super) fn on_board(
        &self,
        locator: &Locator,
        outlook: &Outlook,
        index: usize,
    ) -> Option<Plan> {
        let (plan, stage) = (&self.trip.plan, &self.trip.plan.stages[index]);
        let runs = stage.fault != Some(Fault::Cancelled) && locator.find(stage).is_ok();
        let mut new = match runs {
            true => Plan::new(
                plan.request.clone(),
                self.best_on_board(locator, outlook, index)?,
                outlook.now,
            )?,
            false => self.by_the_next_stop(locator, outlook, index)?,
        };
        let (left, there) = (stage.departure() + outlook.lag[index], outlook.there[index]);
        new.anchor = if plan.anchor.stage == index {
            Anchor { stage: 0, ..plan.anchor }
        } else if plan.is_seated(index) {
            let seen = Seen::Aboard { progress: Progress::JustBoarded, is_by_word: false };
            Anchor { stage: 0, seen, at: left, there }
        } else {
            // It stays a presumption that the rider is on board.
            let there = there.min(stage.departure());
            Anchor { stage: 0, seen: Seen::AtTheStart, at: there, there }
        };
        (new.stages[0].heard, new.stages[0].leg.also_by) = (stage.heard, stage.leg.also_by.clone());
        Some(new)
    }

    /// Compares getting off at each call to come.
    fn best_on_board(&self, locator: &Locator, outlook: &Outlook, index: usize) -> Option<Journey> {
        let (plan, transit) = (&self.trip.plan, locator.query.transit);
        let runs = runs_on_board(locator, plan, outlook, index)?;
        let boarded = runs.first()?.expected;
        let left = locator.instant(transit.schedule(boarded.vehicle).departure(boarded.on));
        let start = Spot::at(transit.network, boarded.stops(transit)[0]);
        let question = self.question_from(start, left.min(outlook.now), index);
        let ends = question.ends(WalkLimits::LONGEST);
        let query = &question.query(transit.timetable, &ends);
        let (now, weights) = (locator.time(outlook.now), Weights::of(question.request));
        let cost = |way: &Itinerary| weights.cost(way.terms(query));

        let (ways_on, mut ways) = (&mut WaysOn::default(), Vec::<(Exit, Itinerary)>::new());
        ways_on.expect(query, query.at);
        let exits =
            exits(locator, query, &runs, &plan.stages[index..=plan.end_of_vehicle(index)], now);
        for exit in exits {
            let off = transit.schedule(exit.ride.vehicle).alighted(exit.ride.off);
            let to_beat = ways.iter().map(|it| cost(&it.1)).min();
            if to_beat
                .is_some_and(|it| it < Weights::of_time(off - query.at) || ways_on.is_spent(query))
            {
                break;
            }
            let via_ahead = exit.via_ahead && !exit.ride.passes_via(query);
            let way = getting_off(query, ways_on, exit.ride, now, via_ahead);
            // Getting straight back on is staying on, which a later exit stands for.
            let is_own = |next: &Ride| runs.iter().any(|it| it.listed.vehicle == next.vehicle);
            ways.extend(way.filter(|it| !it.rides.get(1).is_some_and(is_own)).map(|it| (exit, it)));
        }
        ways.order_by_key(|(_, way)| (cost(way), way.rides.len()));
        let priced = ways.iter().take(MOST_PRICED).map(|(exit, way)| {
            let query = Query { via: if exit.via_ahead { query.via } else { &[] }, ..*query };
            (exit, Priced::new(&query, way, ways_on))
        });
        let (exit, best) = priced.min_by_key(|it| weights.cost(it.1.terms))?;

        let mut rides: Vec<_> = runs[..=exit.trips_before].iter().map(|it| it.listed).collect();
        rides[exit.trips_before].off = exit.ride.off;
        let legs = rides.iter().enumerate().map(|(number, ride)| {
            Leg::Ride(Box::new(RideLeg {
                stay_seated: number > 0,
                ..locator.describer().ride(ride)
            }))
        });
        let mut journey = described(&question, query, &best);
        journey.legs.splice(..1, legs);
        Some(journey)
    }

    /// For a rider on a vehicle that the timetable no longer has.
    fn by_the_next_stop(&self, locator: &Locator, outlook: &Outlook, index: usize) -> Option<Plan> {
        let (plan, lag) = (&self.trip.plan, outlook.lag[index]);
        let mut stage =
            Stage { walk: None, fault: None, is_despite_news: true, ..plan.stages[index].clone() };
        let passed =
            stage.calls[1..].iter().take_while(|it| it.arrival + lag <= outlook.now).count();
        stage.calls.truncate(passed + 2);
        let next = stage.calls.last()?;
        let at = (next.arrival + lag).max(outlook.now) + locator.query.changes.min_change;
        let journey = self.best_from(locator, (locator.spot(&next.stop), at), index, None)?;
        let scheduled_arrival = locator.query.transit.network.zone.format(next.published);
        let (to, stops) = (next.stop.clone(), stage.calls.len() as u32 - 1);
        stage.leg = RideLeg { to, stops, scheduled_arrival, ..stage.leg };
        let mut new = Plan::new(plan.request.clone(), journey, at)?;
        new.stages.insert(0, stage);
        Some(new)
    }
}

/// Those that the plan has on this vehicle, and one more that it runs on as.
fn runs_on_board(
    locator: &Locator,
    plan: &Plan,
    outlook: &Outlook,
    index: usize,
) -> Option<Vec<Run>> {
    let (transit, timetable) = (locator.query.transit, locator.query.transit.timetable);
    let to_its_end = |ride: Ride| {
        let off = transit.schedule(ride.vehicle).last();
        Ride { approach: Approach::Seated, off, ..ride }
    };
    let planned = (index..=plan.end_of_vehicle(index)).map_while(|it| {
        let stage = Some(&plan.stages[it]).filter(|it| it.fault != Some(Fault::Cancelled))?;
        let rides = [locator.find(stage).ok()?, as_expected(locator, plan, outlook, it)?];
        let [listed, expected] = rides.map(to_its_end);
        Some(Run { listed, expected })
    });
    let mut runs: Vec<_> = planned.collect();
    let last = runs.last()?.expected;
    let next = timetable.continuations[last.vehicle.run].first();
    let next = next.and_then(|&run| timetable.continued(transit.network, last.vehicle, run));
    let next = next.filter(|it| transit.schedule(last.vehicle).arrival(last.off) <= it.start);
    let next = next.map(|vehicle| to_its_end(Ride { vehicle, on: 0, ..last }));
    runs.extend(next.map(|ride| Run { listed: ride, expected: ride }));
    Some(runs)
}

/// Those that lie ahead, or else the last.
fn exits(
    locator: &Locator,
    query: &Query,
    runs: &[Run],
    stages: &[Stage],
    now: Seconds,
) -> Vec<Exit> {
    let (transit, mut exits) = (query.transit, Vec::new());
    // The trip may know of a skipped stop that the planner no longer does.
    let skipped = stages.iter().filter(|it| it.fault == Some(Fault::SkipsAlighting));
    let skipped: Vec<_> = skipped.map(|it| locator.is_at(&it.leg.to)).collect();
    let mut via_ahead = !query.via.is_empty();
    for (trips_before, &Run { expected, .. }) in runs.iter().enumerate() {
        let calls = &transit.timetable.calls[transit.timetable.lane_of(expected.vehicle)];
        let is_open =
            |&off: &usize| calls[off].can_alight && !skipped.iter().any(|it| it(calls[off].stop));
        let exit = |off| Exit { trips_before, ride: Ride { off, ..expected }, via_ahead };
        exits.extend((expected.on + 1..=expected.off).filter(is_open).map(exit));
        via_ahead &= !expected.passes_via(query);
    }
    let is_passed = |Exit { ride, .. }: &&Exit| {
        let schedule = transit.schedule(ride.vehicle);
        schedule.departure(ride.off).max(schedule.typical_arrival(ride.off)) < now + TIME_TO_GET_OFF
    };
    let passed = exits.iter().take_while(is_passed).count();
    exits.split_off(passed.min(exits.len().saturating_sub(1)))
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
