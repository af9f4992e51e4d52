//! Says what a trip's outlook means for the rider.

use rustc_hash::FxHashSet;

use super::Trip;
use super::instant_of;
use super::legs::spelled_like;
use super::outlook::{Outlook, Whereabouts};
use super::plan::{Fault, Plan, Seen, Stage};
use crate::api::{
    Guidance, Journey, Leg, Location, OtherVehicle, PassedStop, RideLeg, TripStep, Trouble,
    TroubleCode, WalkLeg,
};
use crate::order::Order;
use crate::route::Weights;
use crate::time::{Instant, Seconds};
use crate::tuning::LONG_WAIT;

/// "Get off" comes this long before the vehicle is due, or after the stop before if that is later.
const GET_OFF: Seconds = Seconds(150);
/// It stays this far from the expected arrival, as the last two stops may lie very close together.
const GET_OFF_LIMITS: [Seconds; 2] = [Seconds(180), Seconds(60)];
/// A rider who is still walking this near the departure is told what to board.
const BOARDING_CALL: Seconds = Seconds(60);
/// A vehicle may be said to be missed or boarded this long before it is due.
pub(crate) const ABOUT_TO_LEAVE: Seconds = Seconds(300);

impl Trip {
    pub(crate) fn guidance(&self) -> Guidance {
        let (plan, outlook) = (&self.plan, &self.plan.outlook(self.now));
        let (step, goal, end) = plan.step(outlook);
        let part = plan.walk_legs(outlook.stage(), outlook).into_iter().next();
        let part = part.filter(|_| step == TripStep::Walk);
        let step = match part.as_ref().map(|it| it.mode) {
            Some("bike") => TripStep::Bike,
            Some("sharedBike") => TripStep::SharedBike,
            Some("car") => TripStep::Car,
            _ => step,
        };
        let part = part.filter(|it| it.to != *goal);
        let time = part.as_ref().and_then(|it| instant_of(&it.arrival)).unwrap_or(end);
        let place = part.as_ref().map_or(goal, |it| &it.to);
        let is_stuck = step == TripStep::Stranded && plan.has_no_way_on;
        let journey = (step != TripStep::Arrived && !is_stuck).then(|| plan.rest(outlook));
        let arrival = outlook.there[plan.stages.len()];
        let set_off = outlook.there[0] - plan.walk_time(0);
        let say = |time| plan.spelled(outlook.stage(), time);
        Guidance {
            step,
            stop_id: place.stop_id.clone(),
            place: place.clone(),
            time: say(time),
            set_off: plan.is_yet_to_set_off(self.now).then(|| say(set_off)),
            stay_until: plan.stay_until(outlook).map(say),
            stops_left: plan.stops_left(outlook),
            trouble: plan.trouble(outlook, journey.as_ref()),
            journey,
            is_late: outlook.trouble.is_none() && plan.deadline.is_some_and(|it| it < arrival),
            which_missed: Vec::new(),
            may_board: plan.may_board(outlook),
            can_undo: !self.earlier.is_empty(),
        }
    }
}

impl Plan {
    /// With where and when it ends.
    fn step(&self, outlook: &Outlook) -> (TripStep, &Location, Instant) {
        let (now, index) = (outlook.now, outlook.stage());
        let (goal, there) = (self.goal(index), outlook.there[index]);
        let Some(stage) = self.stages.get(index) else {
            return match outlook.rider {
                Whereabouts::Arrived => (TripStep::Arrived, goal, there.min(now)),
                _ => (TripStep::Walk, goal, there.max(now)),
            };
        };
        if outlook.rider == Whereabouts::Aboard(index) {
            let last = self.last_on_board(index);
            let end = &self.stages[last];
            let arrives = end.arrival() + outlook.lag[last];
            let is_next = last == index
                && stage.fault != Some(Fault::SkipsAlighting)
                && now >= self.call_to_get_off(index) + outlook.lag[index];
            let step = if is_next { TripStep::GetOff } else { TripStep::Ride };
            return (step, &end.leg.to, arrives.max(now));
        }
        let leaves = stage.departure() + outlook.lag[index];
        let fails = outlook.trouble.is_some_and(|it| it.0 == index);
        let is_away = self.anchor.stage == index && self.anchor.seen == Seen::Astray;
        let is_walking = (stage.walk.is_some() || is_away)
            && now < there
            && (fails || now < leaves - BOARDING_CALL || self.is_yet_to_set_off(now));
        let must_wait = now + LONG_WAIT < leaves - stage.walk_time();
        let is_stranded = outlook.trouble.is_some() && self.has_no_way_on
            || stage.is_after_stranding && must_wait;
        match (is_stranded, is_walking) {
            (true, _) => (TripStep::Stranded, goal, leaves.max(now)),
            (_, true) => (TripStep::Walk, goal, there),
            _ => (TripStep::Wait, goal, leaves.max(now)),
        }
    }

    fn stay_until(&self, outlook: &Outlook) -> Option<Instant> {
        let Whereabouts::Before(index) = outlook.rider else { return None };
        let (before, stay) = (index.checked_sub(1)?, self.stay_before(index));
        let end = self.stages[before].arrival() + outlook.lag[before] + stay;
        (stay > Seconds::ZERO && outlook.now < end).then_some(end)
    }

    /// The stage at whose end a rider on this one leaves the vehicle.
    fn last_on_board(&self, index: usize) -> usize {
        let goes_on = |&it: &usize| self.stages[it].fault != Some(Fault::Cancelled);
        (index + 1..=self.end_of_vehicle(index)).take_while(goes_on).last().unwrap_or(index)
    }

    fn call_to_get_off(&self, index: usize) -> Instant {
        let stage = &self.stages[index];
        let (left, arrives) = (stage.calls[stage.calls.len() - 2].departure, stage.arrival());
        // A rider who has only just got on need not be told to get off.
        let is_one_stop = stage.calls.len() == 2 && !self.is_seated(index);
        let soonest = if is_one_stop { left + Seconds(left.until(arrives).0 / 2) } else { left };
        let due = stage.due().min(arrives);
        let [first, last] = GET_OFF_LIMITS.map(|lead| arrives - lead);
        soonest.max(due - GET_OFF).clamp(first, if is_one_stop { arrives } else { last })
    }

    fn stops_left(&self, outlook: &Outlook) -> Option<u32> {
        let Whereabouts::Aboard(index) = outlook.rider else { return None };
        let ahead = |it: usize| {
            let calls = self.stages[it].calls[1..].iter();
            calls.filter(|call| call.departure + outlook.lag[it] > outlook.now).count().max(1)
        };
        Some((index..=self.last_on_board(index)).map(ahead).sum::<usize>() as u32)
    }

    /// The vehicles that `boarded` may mean, the likeliest first.
    pub fn may_board(&self, outlook: &Outlook) -> Vec<OtherVehicle> {
        let (now, index) = (outlook.now, self.start_of_vehicle(outlook.stage()));
        let is_sure = matches!(self.anchor.seen, Seen::Aboard { .. }) && self.anchor.stage >= index;
        let Some(stage) = self.stages.get(index).filter(|it| {
            !(is_sure || it.is_known_to_have_left() && now >= self.call_to_get_off(index))
        }) else {
            return Vec::new();
        };
        let departure = spelled_like(&stage.leg.departure, stage.departure() + outlook.lag[index]);
        let named = OtherVehicle { departure, ..stage.vehicle() };
        let named = Some(named).filter(|_| stage.fault != Some(Fault::Cancelled));
        let given_up = self.given_up.iter().filter(|_| index == 0);
        let mut all: Vec<_> =
            named.into_iter().chain(stage.leg.also_by.iter().chain(given_up).cloned()).collect();
        let lateness =
            |it: &OtherVehicle| instant_of(&it.departure).map_or(0, |due| due.until(now).0);
        // A vehicle is far more often late than early.
        all.order_by_key(|it| lateness(it).max(-4 * lateness(it)));
        let mut listed = FxHashSet::default();
        all.retain(|it| listed.insert(it.trip_id.clone()));
        if all.iter().any(|it| lateness(it) >= -ABOUT_TO_LEAVE.0) { all } else { Vec::new() }
    }

    /// The stages that `missed` may mean without a trip: any that only the clock has had the rider
    /// on, the one that they are making for, and any that is due.
    pub fn may_have_missed(&self, outlook: &Outlook) -> Vec<usize> {
        let is_aboard = matches!(self.anchor.seen, Seen::Aboard { .. });
        let boardings = (self.anchor.stage + usize::from(is_aboard)..self.stages.len())
            .filter(|&it| !self.is_seated(it));
        let is_at_hand = |&it: &usize| {
            let is_due = self.stages[it].departure() <= outlook.now + ABOUT_TO_LEAVE;
            it <= outlook.stage() || is_due && outlook.trouble.is_none_or(|(first, _)| first >= it)
        };
        let mut stages: Vec<_> = boardings.clone().filter(is_at_hand).collect();
        if stages.is_empty() {
            let last = (0..self.stages.len()).rfind(|&it| !self.is_seated(it));
            stages.extend(boardings.min().or(last));
        }
        stages
    }

    fn trouble(&self, outlook: &Outlook, journey: Option<&Journey>) -> Option<Trouble> {
        let (index, code) = outlook.trouble?;
        let ride = self.stages.get(index).map_or(String::new(), |Stage { leg, .. }| {
            let due = leg.scheduled_departure.get(11..16).unwrap_or_default();
            format!("The {} at {due} from {}", leg.route_name, leg.from.name)
        });
        let dock = outlook.holdup.as_ref().map(|it| &it.dock);
        let at_dock = dock.map_or("", |it| &it.place.name);
        let message = match code {
            TroubleCode::DockEmpty => format!("There are no bikes at {at_dock}."),
            TroubleCode::DockFull => format!("There is no free place at {at_dock}."),
            TroubleCode::Cancelled => format!("{ride} is cancelled."),
            TroubleCode::Skipped => {
                let Stage { leg, fault, .. } = &self.stages[index];
                let stop = if *fault == Some(Fault::SkipsBoarding) { &leg.from } else { &leg.to };
                format!("{ride} does not call at {}.", stop.name)
            }
            TroubleCode::Missed => format!("{ride} leaves before you can be there."),
            TroubleCode::LeftBehind => format!("{ride} has left without you, or has not come."),
            TroubleCode::OffRoute => "You are not on the journey's route.".to_owned(),
        };
        let mut legs = journey.iter().flat_map(|it| &it.legs);
        let leg = match dock {
            Some(dock) => {
                legs.position(|it| matches!(it, Leg::Walk(it) if dock.fails(it, dock.need)))
            }
            None => {
                let mut rides = legs.enumerate().filter(|it| matches!(it.1, Leg::Ride(_)));
                rides.nth(index.saturating_sub(outlook.stage())).map(|it| it.0)
            }
        };
        Some(Trouble { code, message, leg, has_no_way_on: self.has_no_way_on })
    }

    /// What is left of the journey, with the times that are now expected.
    fn rest(&self, outlook: &Outlook) -> Journey {
        let (first, count) = (outlook.stage(), self.stages.len());
        let mut legs = Vec::new();
        for index in first..=count {
            let is_walked = index == first
                && (outlook.rider == Whereabouts::Aboard(index)
                    || index < count && outlook.there[index] <= outlook.now);
            let walks = self.walk_legs(index, outlook).into_iter().filter(|_| !is_walked);
            legs.extend(walks.map(|it| Leg::Walk(Box::new(it))));
            legs.extend(
                (index < count).then(|| Leg::Ride(Box::new(self.ride_leg(index, outlook)))),
            );
        }
        let changes = (first + 1..count).filter(|&it| !self.is_seated(it)).count() as u32;
        let mut journey = Journey { legs, changes, ..self.summary.clone() };
        if let Some(leg) = journey.legs.first() {
            journey.departure = match leg {
                Leg::Walk(walk) => walk.departure.clone(),
                Leg::Ride(ride) => ride.departure.clone(),
            };
        }
        if let Some((deadline, departure)) = self.deadline.zip(instant_of(&journey.departure)) {
            journey.terms.time = departure.until(deadline).0;
            journey.cost = Weights::of(&self.request).in_seconds(journey.terms);
        }
        if outlook.trouble.is_none() {
            journey.arrival = spelled_like(&journey.arrival, outlook.there[count]);
        } else {
            // No promise holds for a journey that cannot be made.
            (journey.arrival_range.promise, journey.on_time_chance) = (None, None);
        }
        journey
    }

    /// The parts of the walk to a stage, without those before the last that are over.
    pub fn walk_legs(&self, index: usize, outlook: &Outlook) -> Vec<WalkLeg> {
        let (mut end, mut legs) = (outlook.there[index], Vec::new());
        let parts = self.walk_to(index).map_or(Vec::new(), |it| self.parts_of(it));
        for part in parts.into_iter().rev() {
            if end <= outlook.now && !legs.is_empty() {
                break;
            }
            let start = end - part.duration();
            let to = if legs.is_empty() { self.goal(index) } else { &part.to }.clone();
            let mut leg = WalkLeg { to, ..part.starting_at(start) };
            // The rider has the bike.
            leg.if_empty.take_if(|_| start < outlook.now);
            legs.insert(0, leg);
            end = start;
        }
        legs
    }

    pub fn ride_leg(&self, index: usize, outlook: &Outlook) -> RideLeg {
        let (Stage { leg, calls, .. }, lag) = (&self.stages[index], outlook.lag[index]);
        let between = calls[1..calls.len() - 1].iter().filter(|_| self.request.stops_along);
        let passed = between.map(|call| PassedStop {
            stop: call.stop.clone(),
            arrival: spelled_like(&leg.arrival, call.arrival + lag),
        });
        // A pick-up window stays as it was booked.
        let is_a_window = self.stages[index].pick_up_until().is_some();
        let departure = calls[0].departure + if is_a_window { Seconds::ZERO } else { lag };
        RideLeg {
            departure: spelled_like(&leg.departure, departure),
            arrival: spelled_like(&leg.arrival, calls[calls.len() - 1].arrival + lag),
            stops_along: passed.collect(),
            ..leg.clone()
        }
    }

    /// A time at a stage, or at the destination.
    fn spelled(&self, stage: usize, time: Instant) -> String {
        let stage = self.stages.get(stage);
        spelled_like(stage.map_or(&self.summary.arrival, |it| &it.leg.departure), time)
    }
}
