//! Keeps a trip true to the counts at its docks, and plans on for a rider with a shared bike.

use super::Follower;
use super::locate::Locator;
use crate::api::{Leg, WalkLeg};
use crate::geo::{Point, decode_polyline};
use crate::modes::{Modes, Need};
use crate::time::{Instant, Seconds};
use crate::trip::{Anchor, FailingDock, Outlook, Plan, Seen, instant_of};
use crate::walk::Spot;

impl<'a> Follower<'a> {
    /// A dock of which nothing is heard stays as it was last known.
    pub(super) fn hear_of_docks(&mut self) {
        let (now, locator) = (self.trip.now, Locator::new(self.question, self.timetable));
        if self.trip.plan.shared_rides_mut().next().is_none() {
            return;
        }
        let modes = self.modes_for_counts();
        let plan = &mut self.trip.plan;
        let before = plan.outlook(now);
        let mut failing = std::mem::take(&mut plan.failing_docks);
        for leg in plan.shared_rides_mut() {
            for need in Need::BOTH {
                let Some(odds) = modes.counted_odds(leg, need) else { continue };
                let known = failing.iter().position(|it| it.fails(leg, need));
                match (known, odds.will_do()) {
                    (Some(index), true) => _ = failing.remove(index),
                    (None, false) => failing.push(FailingDock {
                        place: leg.dock(need).clone(),
                        need,
                        since: now,
                    }),
                    _ => {}
                }
                let risk = if need == Need::Bike { &mut leg.if_empty } else { &mut leg.if_full };
                *risk = locator.describer().dock_risk(&odds);
            }
        }
        plan.failing_docks = failing;
        // A rider who has waited at a dock goes on from there, and not as first planned.
        let has_waited = before.holdup.filter(|it| it.at < now);
        if let Some(it) = has_waited.filter(|it| !plan.failing_docks.contains(&it.dock)) {
            let (stage, there) = (it.stage, before.there[it.stage]);
            plan.anchor = Anchor { stage, seen: Seen::Walking, at: now, there };
        }
    }

    /// The way on for a rider who is making for a dock that fails, or has a shared bike to return.
    pub(super) fn by_another_dock(&self, locator: &Locator, outlook: &Outlook) -> Option<Plan> {
        let (plan, now, stage) = (&self.trip.plan, self.trip.now, outlook.stage());
        let leg = plan.walk_legs(stage, outlook).into_iter().next()?;
        let holdup = outlook.holdup.as_ref().filter(|it| it.stage == stage);
        let here = || self.recent_position().unwrap_or_else(|| on_the_way(&leg, now));
        if !plan.is_on_a_shared_bike(outlook) {
            let at = self.end_of_stay(stage).map_or(now, |end| end.max(now));
            let start = here();
            let start =
                if start == leg.from.point() { locator.spot(&leg.from) } else { point(start) };
            let journey = self.best_from(locator, (start, at), stage, None)?;
            let mut new = Plan::new(plan.request.clone(), journey, at)?;
            new.anchor.at = now;
            return Some(new);
        }
        let ride = match holdup {
            None => leg,
            Some(_) => {
                let question = self.question_from(point(here()), now, stage);
                let ride = question.other_modes().on_to_the_next_dock(here(), leg.to.point())?;
                let legs = locator.describer().conveyed(&ride, locator.time(now), 1.0, &mut vec![]);
                let Some(Leg::Walk(ride)) = legs.into_iter().next() else { return None };
                WalkLeg { if_empty: None, ..*ride }
            }
        };
        self.after_returning(locator, ride, stage)
    }

    fn after_returning(&self, locator: &Locator, ride: WalkLeg, stage: usize) -> Option<Plan> {
        let (now, left) = (self.trip.now, instant_of(&ride.departure)?);
        let mut ready = instant_of(&ride.arrival)?;
        let mut journey =
            self.best_from(locator, (locator.spot(&ride.to), ready.max(now)), stage, None)?;
        // A journey sets off as late as it can, but this rider waits at the stop, not at the dock.
        for leg in &mut journey.legs {
            let Leg::Walk(walk) = leg else { break };
            **walk = walk.starting_at(ready);
            ready = ready + walk.duration();
        }
        journey.departure.clone_from(&ride.departure);
        journey.legs.insert(0, Leg::Walk(Box::new(ride)));
        let mut new = Plan::new(self.trip.plan.request.clone(), journey, left)?;
        (new.anchor.at, new.anchor.seen) = (now, Seen::Walking);
        Some(new)
    }

    /// Until the time that the journey was asked for, counts are judged for that time, as on its card.
    fn modes_for_counts(&self) -> Modes<'a> {
        let (request, now, question) = (&self.trip.plan.request, self.trip.now, self.question);
        let read = |at: &String| super::instant(&question.city.network.zone, at, || now).ok();
        let asked = request.at.as_ref().and_then(read).unwrap_or(now);
        let asked = if request.arrive_by { asked - Seconds::HOUR } else { asked };
        Modes { at: asked.max(now), ..question.other_modes() }
    }
}

fn point(point: Point) -> Spot {
    Spot { point, stop: None, site: None }
}

/// Where the clock has a rider on a leg.
fn on_the_way(leg: &WalkLeg, now: Instant) -> Point {
    let gone = instant_of(&leg.departure).map_or(0, |it| it.until(now).0);
    let path = decode_polyline(&leg.path);
    let hops = || path.windows(2).map(|pair| (pair, pair[0].distance(pair[1])));
    let share = f64::from(gone) / f64::from(leg.duration().0.max(1));
    if share <= 0.0 {
        return leg.from.point();
    }
    let mut ahead = share * hops().map(|it| it.1).sum::<f64>();
    for (pair, length) in hops() {
        if ahead < length {
            return pair[0].toward(pair[1], ahead / length);
        }
        ahead -= length;
    }
    leg.to.point()
}
