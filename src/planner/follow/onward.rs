//! Plans on from where the rider is.

use super::super::question::Question;
use super::Follower;
use super::locate::Locator;
use super::odds::{as_expected, described};
use crate::api::{EndMode, Journey, Leg};
use crate::geo::Point;
use crate::modes::Counts;
use crate::network::StopId;
use crate::odds::TransferPattern;
use crate::pool::{self, Pool, Priced, Wanted};
use crate::route::{Change, Query, Ride, Rider, Settings, WaysOn, Weights};
use crate::time::{Instant, Seconds};
use crate::trip::{Outlook, Plan, Seen, Stage, Whereabouts};
use crate::tuning::{LONG_WAIT, SERVICE_DAY_END, STRANDED_AFTER};
use crate::walk::{Spot, WalkLimits};

/// A way on starts at a position that is no older than this,
const RECENT: Seconds = Seconds(120);
/// and further than so many metres from the stop.
const AT_THE_STOP: f64 = 150.0;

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
            (plan.request.via, plan.request.via_stay) = (None, None);
        }
        (plan.deadline, plan.since, plan.missed) = (old.deadline, old.since, old.missed.clone());
        plan.failing_docks.clone_from(&old.failing_docks);
        // What the rider set off with stays behind, though the rest is now a first stage again.
        if outlook.rider != Whereabouts::Before(0) {
            plan.request.access = EndMode::Walk;
        }
        self.mark_stranding(&mut plan);
        let old = std::mem::replace(&mut self.trip.plan, plan);
        self.hear(now);
        self.trip.plan.learn_from(&old);
        true
    }

    fn on_foot(&self, locator: &Locator, outlook: &Outlook) -> Option<Plan> {
        let (plan, now, index) = (&self.trip.plan, self.trip.now, outlook.stage());
        let (goal, walk, there) = (plan.goal(index), plan.walk_to(index), outlook.there[index]);
        let is_held_up = outlook.holdup.as_ref().is_some_and(|it| it.stage == index);
        if is_held_up || plan.is_on_a_shared_bike(outlook) {
            return self.by_another_dock(locator, outlook);
        }
        let position = self.trip.fix.filter(|fix| {
            (now < fix.at + RECENT || plan.anchor.seen == Seen::Astray)
                && fix.point().distance(goal.point()) > AT_THE_STOP + fix.accuracy
        });
        let (start, at) = match (position, walk) {
            (Some(fix), _) => (Spot { point: fix.point(), stop: None, site: None }, now),
            (None, Some(walk)) if plan.is_yet_to_set_off(now) => (locator.spot(&walk.from), now),
            (None, _) => (locator.spot(goal), there.max(now)),
        };
        let at = self.end_of_stay(index).map_or(at, |end| at.max(end));
        let feeder = index.checked_sub(1).and_then(|it| as_expected(locator, plan, outlook, it));
        let mut journey = self.best_from(locator, (start, at), index, feeder)?;
        // The rider may be anywhere on the walk to the stop, so that walk stays.
        let walk = walk.filter(|_| {
            there > now && at == there && matches!(journey.legs.first(), Some(Leg::Ride(_)))
        });
        let parts = walk.map_or(Vec::new(), |it| plan.parts_of(it));
        journey.legs.splice(..0, parts.into_iter().map(|it| Leg::Walk(Box::new(it))));
        let mut new = Plan::new(plan.request.clone(), journey, at)?;
        new.anchor.at = now;
        if walk.is_some() {
            (new.anchor.there, new.stages[0].lead) = (at, Seconds::ZERO);
        }
        Some(new)
    }

    pub(super) fn recent_position(&self) -> Option<Point> {
        self.trip.fix.filter(|fix| self.trip.now < fix.at + RECENT).map(|fix| fix.point())
    }

    /// For a stage that follows the stopover.
    pub(super) fn end_of_stay(&self, stage: usize) -> Option<Instant> {
        let before = self.trip.plan.stages.get(stage.checked_sub(1)?)?;
        before.leg.stay.map(|_| before.arrival() + before.stay())
    }

    /// As if asked afresh, but the feed's rules for changes from the last ride still hold.
    pub(super) fn best_from(
        &self,
        locator: &Locator,
        (start, at): (Spot, Instant),
        stage: usize,
        feeder: Option<Ride>,
    ) -> Option<Journey> {
        let question = self.question_from(start, at.max(self.question.at), stage);
        let ends = question.ends(WalkLimits::LONGEST);
        let query = &question.query(locator.query.transit.timetable, &ends);
        let wanted = Wanted { settings: Settings::ALL, confidence: None };
        let mut pool = Pool::gather(query, wanted).journeys;
        let breaks_rules = |it: &Priced| {
            feeder.zip(it.itinerary.rides.first()).is_some_and(|(feeder, next)| {
                let [left, onward] = [feeder.stops(query.transit)[1], next.stops(query.transit)[0]];
                query.changes.has_rules(left, onward) && !is_in_time(query, &feeder, next)
            })
        };
        if let Some(stop) = start.stop.filter(|_| pool.iter().any(breaks_rules)) {
            pool.retain(|it| !breaks_rules(it));
            let via_ahead = !query.via.is_empty();
            let rider = Rider { stop, at: query.at, via_ahead, came_by: feeder, missed: &[] };
            let ways_on = &mut WaysOn::default();
            let way = ways_on.best(query, &rider);
            pool.extend(way.map(|it| Priced::new(query, &it.itinerary, ways_on)));
        }
        let &best = pool::choose(query, &pool, Weights::of(question.request), None, 0).first()?;
        let sooner = start.stop.and_then(|_| on_first_vehicles(query, &pool[best]));
        let sooner = sooner.filter(|it| !breaks_rules(it));
        Some(described(&question, query, sooner.as_ref().unwrap_or(&pool[best])))
    }

    /// For a rider who starts a stage, or gives it up.
    pub(super) fn question_from(&self, start: Spot, at: Instant, stage: usize) -> Question<'_> {
        let via = self.via_ahead(stage);
        let via = if start.stop.is_some_and(|it| via.contains(&it)) { Vec::new() } else { via };
        let places = [vec![start], self.question.places[1].clone()];
        // A bike or a car has been left once the rider is at the first stop.
        let (plan, [access, egress]) = (&self.trip.plan, self.question.modes);
        let outlook = plan.outlook(self.trip.now);
        let is_at_hand = start.stop.is_none()
            || plan.is_yet_to_set_off(self.trip.now)
            || outlook.holdup.as_ref().is_some_and(|it| it.stage == 0);
        let is_kept = plan.request.bike_on_board || stage == 0 && is_at_hand;
        let mut modes = [if is_kept { access } else { EndMode::Walk }, egress];
        // Nobody returns a shared bike to take the next.
        if plan.is_on_a_shared_bike(&outlook) {
            modes = [EndMode::Walk, if stage < plan.stages.len() { egress } else { EndMode::Walk }];
        }
        // A ride that is booked and still to come can be moved by telling the operator.
        let is_to_come = |it: &Stage| {
            it.leg.on_demand.is_some() && it.fault.is_none() && self.trip.now <= it.departure()
        };
        let booked_at =
            self.question.booked_at.filter(|_| !plan.stages.iter().skip(stage).any(is_to_come));
        let failing = plan.failing_docks.iter().map(|it| (it.place.point(), it.need));
        let counts = Counts::Live(failing.collect());
        Question { places, at, via, modes, booked_at, counts, ..self.question.clone() }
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
}

/// A card sets off as late as it can, but a rider who is already at a stop takes the first vehicle.
fn on_first_vehicles(query: &Query, journey: &Priced) -> Option<Priced> {
    let ready = query.at + journey.itinerary.rides.first()?.approach.takes();
    let pattern = TransferPattern::of(query, &journey.itinerary);
    let named = pattern.onward(vec![pattern.name(0, None, ready)?])?;
    let (departure, arrival) = pattern.span(&named);
    let is_better = departure < journey.departure && arrival <= journey.arrival;
    // Nobody sets off in the evening to wait for the morning further on.
    let is_near = journey.departure < departure + LONG_WAIT;
    (is_better && is_near).then(|| Priced::new(query, &pattern.by(&named), &mut WaysOn::default()))
}

/// To the first ride of a way on, which may lie at the end of a walk that the snapshot does not list.
pub(super) fn change_to(query: &Query, before: &Ride, next: &Ride) -> Change {
    let (transit, walk) = (query.transit, next.approach.walk().stroll());
    query.change(before.alighting(transit), next.boarding(transit)).unwrap_or_else(|| {
        let is_forbidden =
            query.changes.has_rules(before.stops(transit)[1], next.stops(transit)[0]);
        let takes =
            if is_forbidden { Seconds::FOREVER } else { walk.time.max(query.changes.min_change) };
        Change { to: next.stops(transit)[0], walk, takes, is_timed: false, onto: None }
    })
}

pub(super) fn is_in_time(query: &Query, before: &Ride, next: &Ride) -> bool {
    let [feeder, onward] = [before, next].map(|it| query.transit.schedule(it.vehicle));
    change_to(query, before, next).ready(&feeder, before.off) <= onward.departure(next.on)
}
