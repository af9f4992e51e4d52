//! Keeps the odds and the plan Bs of what is left of a trip up to date.

use super::super::describe::Describer;
use super::super::question::Question;
use super::Follower;
use super::locate::Locator;
use crate::api::{Journey, Leg, WalkLeg};
use crate::pool::Priced;
use crate::route::{Approach, Change, Itinerary, Query, Ride, WaysOn, Weights};
use crate::time::Seconds;
use crate::timetable::Vehicle;
use crate::trip::{Outlook, Plan, Whereabouts, instant_of};
use crate::walk::{Stroll, WalkLimits};

/// While none of the journey's own times change, live data renews its odds every so many seconds.
const RENEWAL: i64 = 120;

impl Follower<'_> {
    pub(super) fn renew_odds(&mut self) {
        let outlook = self.trip.plan.outlook(self.trip.now);
        self.trip.plan.note_trouble(&outlook);
        let inputs = self.inputs(&outlook);
        let has_rest = outlook.trouble.is_none() && outlook.rider != Whereabouts::Arrived;
        if !has_rest || inputs == self.trip.plan.priced_for {
            return;
        }
        // A rider on board is as sure of the vehicle's next trip as of this one.
        let first = match outlook.rider {
            Whereabouts::Aboard(stage) => self.trip.plan.end_of_vehicle(stage),
            _ => outlook.stage(),
        };
        let priced = self.as_known(|locator| self.priced(locator, &outlook, first));
        let plan = &mut self.trip.plan;
        plan.priced_for = inputs;
        if let Some(journey) = priced {
            plan.take_odds(journey, first, outlook.rider != Whereabouts::Before(first));
        }
    }

    /// All that the odds depend on, to the minute.
    fn inputs(&self, outlook: &Outlook) -> Vec<i64> {
        let (trip, first) = (&self.trip, outlook.stage());
        let heard = trip.sources.iter().map(|it| it.1.0 / RENEWAL).max().unwrap_or(0);
        let is_aboard = outlook.rider == Whereabouts::Aboard(first);
        let departures = trip.plan.stages[first..].iter().map(|it| it.departure());
        let minutes = departures.chain(outlook.there[first..].iter().copied()).map(|it| it.0 / 60);
        let miles = [first, trip.plan.stages.len()].map(|it| trip.plan.on_wheels(it, outlook));
        let docks = miles.iter().flatten().flatten().flat_map(|it| [&it.if_empty, &it.if_full]);
        let percents = docks.map(|it| it.as_ref().map_or(0, |it| (100.0 * it.chance) as i64));
        let news = [heard, is_aboard.into(), trip.cancelled.len() as i64];
        news.into_iter().chain(minutes).chain(percents).collect()
    }

    /// The journey from a stage on. None if the timetable no longer has it.
    fn priced(&self, locator: &Locator, outlook: &Outlook, first: usize) -> Option<Journey> {
        let (plan, transit) = (&self.trip.plan, locator.query.transit);
        let (count, is_aboard) = (plan.stages.len(), outlook.rider != Whereabouts::Before(first));
        let mut rides = Vec::new();
        for index in first..count {
            let (stage, ride) = (&plan.stages[index], as_expected(locator, plan, outlook, index)?);
            let (walk, to) = (plan.stroll(index), ride.stops(transit)[0]);
            let approach = match index == first {
                true if !is_aboard => Approach::Origin(walk.into()),
                false if !plan.is_seated(index) => {
                    let (takes, is_timed) = (stage.change, stage.is_timed);
                    Approach::Change(Change { to, walk, takes, is_timed, onto: None })
                }
                _ => Approach::Seated,
            };
            rides.push(Ride { approach, ..ride });
        }
        let [first_mile, last_mile] = [first, count].map(|it| plan.on_wheels(it, outlook));
        let first_mile = first_mile.filter(|_| !is_aboard);
        let takes = |legs: &Vec<WalkLeg>| Seconds(legs.iter().map(|it| it.duration().0).sum());
        let to_go = first_mile.as_ref().map_or(plan.walk_time(first), takes);
        let (start, at) = match (rides.first(), plan.walk_to(first)) {
            (Some(ride), _) if is_aboard => (
                plan.goal(first),
                locator.instant(transit.schedule(ride.vehicle).departure(ride.on)),
            ),
            (_, Some(walk)) => (&walk.from, outlook.there[first] - to_go),
            (_, None) => (plan.goal(first), outlook.there[first]),
        };
        let spots = [locator.spot(start), locator.spot(&plan.destination)];
        let question = self.question_from(spots[0], at, first);
        let (mut ends, modes) = (question.ends(WalkLimits::LONGEST), question.other_modes());
        if let Some((ride, legs)) = rides.first_mut().zip(first_mile) {
            let schedule = transit.schedule(ride.vehicle);
            let due = schedule.departure(ride.on) - schedule.lead(ride.on);
            let spare = (due - locator.time(outlook.there[first])).max(Seconds::ZERO);
            ride.approach = Approach::Origin(modes.mile_of(&mut ends, &legs, spare));
        }
        let last_walk = last_mile.map_or(plan.stroll(count).into(), |legs| {
            modes.mile_of(&mut ends, &legs, Seconds::ZERO)
        });
        let query = question.query(transit.timetable, &ends);
        let query = match plan.deadline.filter(|_| !rides.is_empty()) {
            Some(deadline) => Query { at: locator.time(deadline), arrive_by: true, ..query },
            None => query,
        };
        let itinerary = Itinerary { rides, last_walk, spots };
        let priced = Priced::new(&query, &itinerary, &mut WaysOn::default());
        (priced.itinerary.rides.len() == count - first)
            .then(|| described(&question, &query, &priced))
    }
}

pub(super) fn described(question: &Question, query: &Query, priced: &Priced) -> Journey {
    Describer::new(question, query).journey(priced, Weights::of(question.request))
}

/// A stage's ride, moved to the time that the trip knows it to have, where the timetable knows less.
pub(super) fn as_expected(
    locator: &Locator,
    plan: &Plan,
    outlook: &Outlook,
    index: usize,
) -> Option<Ride> {
    let (stage, ride) = (&plan.stages[index], locator.find(&plan.stages[index]).ok()?);
    let listed = locator.query.transit.schedule(ride.vehicle).typical_arrival(ride.off);
    let lag = locator.instant(listed).until(stage.arrival() + outlook.lag[index]);
    let vehicle = Vehicle { start: ride.vehicle.start + lag, ..ride.vehicle };
    (lag.0.abs() < Seconds::DAY.0).then_some(Ride { vehicle, ..ride })
}

impl Plan {
    /// What is left of the way to a stage, if that is not all on foot.
    fn on_wheels(&self, stage: usize, outlook: &Outlook) -> Option<Vec<WalkLeg>> {
        let (legs, is_ahead) = (self.walk_legs(stage, outlook), outlook.now < outlook.there[stage]);
        (is_ahead && legs.iter().any(|it| it.mode != "walk")).then_some(legs)
    }

    fn stroll(&self, stage: usize) -> Stroll {
        let distance = self.walk_to(stage).map_or(0, |walk| walk.distance);
        Stroll { time: self.walk_time(stage), distance }
    }

    /// From a journey that starts with the stage `first`.
    fn take_odds(&mut self, mut journey: Journey, first: usize, is_aboard: bool) {
        let rides = std::mem::take(&mut journey.legs).into_iter().filter_map(|leg| match leg {
            Leg::Ride(ride) => Some(ride),
            Leg::Walk(_) => None,
        });
        // A rider who is only presumed to be on board still needs that ride's other vehicles.
        for (stage, mut ride) in self.stages[first..].iter_mut().zip(rides).skip(is_aboard.into()) {
            let (leg, due) = (&mut stage.leg, stage.calls[0].published);
            // A vehicle that was moved in time has its listed self beside it.
            ride.also_by
                .retain(|it| it.trip_id != leg.trip_id || instant_of(&it.departure) != Some(due));
            (leg.also_by, leg.catch_chance) = (ride.also_by, ride.catch_chance);
            (leg.plan_b, leg.walk_instead) = (ride.plan_b, ride.walk_instead);
        }
        if is_aboard {
            (journey.later, journey.is_last) = (Vec::new(), false);
            self.stages[first].leg.catch_chance = 1.0;
        }
        self.summary = journey;
    }
}
