//! The journey that a rider is following, and the evidence about it.

use serde::{Deserialize, Serialize};

use super::docks::FailingDock;
use super::instant_of;
use super::legs::joined;
use crate::api::{Basis, Journey, Leg, Location, OtherVehicle, Request, RideLeg, WalkLeg};
use crate::time::{Instant, Seconds};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Plan {
    /// Without its `via`, once a way on has started beyond that.
    pub request: Request,
    /// The latest arrival, for arrive-by.
    pub deadline: Option<Instant>,
    pub stages: Vec<Stage>,
    pub last_walk: Option<WalkLeg>,
    /// The legs of each walk that stands for several, such as those to, on and from a shared bike.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Vec<WalkLeg>>,
    pub destination: Location,
    /// The journey's arrival, odds and cost, without its legs.
    pub summary: Journey,
    /// What those were worked out from. They are worked out again when it changes.
    pub priced_for: Vec<i64>,
    pub anchor: Anchor,
    /// When the rider started the trip.
    pub since: Instant,
    /// The vehicles that have left without the rider.
    pub missed: Vec<RunName>,
    /// Those of them that were due at the stop of the first stage, where they may yet turn up.
    pub given_up: Vec<OtherVehicle>,
    /// The rider has asked for a way round the present trouble, in vain.
    pub has_no_way_on: bool,
    /// Those of this plan and of earlier ones, until live data has them work again.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub failing_docks: Vec<FailingDock>,
}

/// A ride, with the walk to it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stage {
    pub walk: Option<WalkLeg>,
    pub leg: RideLeg,
    /// From the boarding to getting off.
    pub calls: Vec<Call>,
    /// What the change to it takes by the feed's rules, with the walk.
    pub change: Seconds,
    /// Its vehicle waits for the one before.
    pub is_timed: bool,
    /// How late its vehicle typically leaves, which may save a tight change.
    pub leeway: Seconds,
    /// How much sooner than is typical the planner counts on the ride before ending.
    pub head_start: Seconds,
    /// At the last event the rider was told that they are too late for it.
    pub was_lost: bool,
    /// How long before its departure to be at the stop.
    pub lead: Seconds,
    /// The rider waits through the night for it, as all earlier ways have failed.
    pub is_after_stranding: bool,
    /// The rider is on it though its run is said to be gone, so no news bears on it.
    pub is_despite_news: bool,
    /// When live data last gave the vehicle's times.
    pub heard: Option<Instant>,
    pub fault: Option<Fault>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Call {
    pub stop: Location,
    /// The timetable's departure, which tells two calls at one stop apart.
    pub published: Instant,
    /// The arrival by the timetable or a forecast, without the delay that is typical on top.
    pub due: Instant,
    /// These two are as last expected.
    pub arrival: Instant,
    pub departure: Instant,
    /// The way from the call before, as an encoded polyline. It may be empty.
    pub path: String,
    /// Its times come from live data.
    pub is_live: bool,
}

/// What is known to be wrong with a ride itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Fault {
    Cancelled,
    SkipsBoarding,
    SkipsAlighting,
    /// The rider says that it has left without them.
    Missed,
}

/// The last firm fact about the rider. The clock carries on from there.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Anchor {
    /// The stage that the rider is on or making for. One past the last means the destination.
    pub stage: usize,
    pub seen: Seen,
    /// The time of the evidence.
    pub at: Instant,
    /// On foot: when the rider is at the stage's stop.
    pub there: Instant,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Seen {
    /// The rider is taken to set off when told to.
    AtTheStart,
    /// The same, but they have been told that the first ride fails.
    HeldBack,
    Walking,
    /// On foot or not, away from the route.
    Astray,
    AtTheStop,
    Aboard {
        progress: Progress,
        is_by_word: bool,
    },
}

/// How far a rider's vehicle had got at the time of the anchor.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Progress {
    Unknown,
    JustBoarded,
    /// By a position: the calls since the boarding, with the share of the way to the next.
    Past(f64),
}

/// Names a run in a way that outlasts the planner's own tables.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct RunName {
    /// The published first departure, and last arrival.
    pub start: Instant,
    pub end: Instant,
    pub trip_id: String,
}

impl Plan {
    /// For a rider who is at the journey's start `now`. None if the journey is damaged.
    pub fn new(request: Request, mut journey: Journey, now: Instant) -> Option<Self> {
        let (mut stages, mut walk, mut destination) = (Vec::new(), Vec::new(), None);
        let mut parts = Vec::new();
        let mut whole = |legs: Vec<WalkLeg>| {
            let whole = joined(&legs);
            parts.extend((legs.len() > 1).then_some(legs));
            whole
        };
        for leg in std::mem::take(&mut journey.legs) {
            match leg {
                Leg::Walk(leg) => {
                    destination = Some(leg.to.clone());
                    walk.push(*leg);
                }
                Leg::Ride(leg) => {
                    destination = Some(leg.to.clone());
                    stages.push(Stage::new(whole(std::mem::take(&mut walk)), *leg)?);
                }
            }
        }
        let sets_off = instant_of(&journey.departure)?;
        if let Some(first) = stages.first_mut() {
            first.lead = (sets_off + first.walk_time()).until(first.departure()).max(Seconds::ZERO);
        }
        let mut plan = Self {
            request,
            deadline: None,
            stages,
            last_walk: whole(walk),
            parts,
            destination: destination?,
            summary: journey,
            priced_for: Vec::new(),
            anchor: Anchor { stage: 0, seen: Seen::AtTheStart, at: now, there: now },
            since: now,
            missed: Vec::new(),
            given_up: Vec::new(),
            has_no_way_on: false,
            failing_docks: Vec::new(),
        };
        if plan.walk_to(0).is_some() {
            plan.anchor.there = sets_off.max(now) + plan.walk_time(0);
        }
        (!plan.is_damaged()).then_some(plan)
    }

    pub(super) fn is_damaged(&self) -> bool {
        let is_aboard = matches!(self.anchor.seen, Seen::Aboard { .. });
        let is_whole = |stage: &Stage| {
            let is_short = |time| (Seconds::ZERO..=Seconds::DAY).contains(&time);
            stage.calls.len() >= 2
                && [stage.change, stage.leeway, stage.head_start, stage.lead]
                    .into_iter()
                    .all(is_short)
        };
        self.request.check().is_err()
            || self.anchor.stage.saturating_add(usize::from(is_aboard)) > self.stages.len()
            || !self.stages.iter().all(is_whole)
    }

    /// The walk to a stage, or one past the last to the destination.
    pub fn walk_to(&self, stage: usize) -> Option<&WalkLeg> {
        self.stages.get(stage).map_or(&self.last_walk, |it| &it.walk).as_ref()
    }

    pub fn parts_of(&self, walk: &WalkLeg) -> Vec<WalkLeg> {
        let is_its = |legs: &&Vec<WalkLeg>| {
            legs.first()
                .is_some_and(|it| (&it.from, &it.departure) == (&walk.from, &walk.departure))
        };
        self.parts.iter().find(is_its).cloned().unwrap_or_else(|| vec![walk.clone()])
    }

    pub fn walk_time(&self, stage: usize) -> Seconds {
        self.walk_to(stage).map_or(Seconds::ZERO, WalkLeg::duration)
    }

    /// The stopover, if it comes before that walk. A walk within the via stop is a part of it.
    pub fn stay_before(&self, stage: usize) -> Seconds {
        let stay = stage.checked_sub(1).map_or(Seconds::ZERO, |it| self.stages[it].stay());
        let most = self.stages.get(stage).map_or(stay, |it| it.change - it.walk_time());
        stay.min(most).max(Seconds::ZERO)
    }

    /// Where that walk ends.
    pub fn goal(&self, stage: usize) -> &Location {
        self.stages.get(stage).map_or(&self.destination, |it| &it.leg.from)
    }

    /// Whether the rider stays on board into this stage.
    pub fn is_seated(&self, stage: usize) -> bool {
        stage > 0 && self.stages.get(stage).is_some_and(|it| it.leg.stay_seated)
    }

    /// The stage at which the rider gets on this one's vehicle.
    pub fn start_of_vehicle(&self, stage: usize) -> usize {
        (0..=stage).rfind(|&it| !self.is_seated(it)).unwrap_or(0)
    }

    /// The last stage on the same vehicle as this one.
    pub fn end_of_vehicle(&self, stage: usize) -> usize {
        (stage..).find(|&it| !self.is_seated(it + 1)).unwrap_or(stage)
    }

    /// Takes over what live data has told another plan about the same vehicles.
    pub fn learn_from(&mut self, other: &Self) {
        for stage in &mut self.stages {
            let is_same_run = |it: &&Stage| {
                (&it.leg.trip_id, &it.leg.service_date)
                    == (&stage.leg.trip_id, &stage.leg.service_date)
            };
            let Some(known) = other.stages.iter().find(is_same_run) else { continue };
            let is_newer = known.heard > stage.heard;
            for call in stage.calls.iter_mut().filter(|it| is_newer || !it.is_live) {
                if let Some(told) = known.calls.iter().find(|it| it.is_live && it.is(call)) {
                    (*call, stage.heard) = (told.clone(), known.heard.max(stage.heard));
                }
            }
        }
    }
}

impl Stage {
    pub fn new(walk: Option<WalkLeg>, leg: RideLeg) -> Option<Self> {
        let call = |stop: &Location, expected: &str, published: &str| {
            let (time, published) = (instant_of(expected)?, instant_of(published)?);
            let is_live = time != published && leg.basis == Basis::Live;
            Some(Call {
                stop: stop.clone(),
                published,
                due: time,
                arrival: time,
                departure: time,
                path: String::new(),
                is_live,
            })
        };
        let along = leg.stops_along.iter().map(|it| call(&it.stop, &it.arrival, &it.arrival));
        let calls = std::iter::once(call(&leg.from, &leg.departure, &leg.scheduled_departure))
            .chain(along)
            .chain([call(&leg.to, &leg.arrival, &leg.scheduled_arrival)]);
        Some(Self {
            calls: calls.collect::<Option<_>>()?,
            change: walk.as_ref().map_or(Seconds::ZERO, WalkLeg::duration),
            walk,
            leg,
            is_timed: false,
            leeway: Seconds::ZERO,
            head_start: Seconds::ZERO,
            was_lost: false,
            lead: Seconds::ZERO,
            is_after_stranding: false,
            is_despite_news: false,
            heard: None,
            fault: None,
        })
    }

    pub fn walk_time(&self) -> Seconds {
        self.walk.as_ref().map_or(Seconds::ZERO, WalkLeg::duration)
    }

    pub fn departure(&self) -> Instant {
        self.calls[0].departure
    }

    pub fn arrival(&self) -> Instant {
        self.calls[self.calls.len() - 1].arrival
    }

    /// The stopover at its end.
    pub fn stay(&self) -> Seconds {
        Seconds(self.leg.stay.unwrap_or(0).min(Seconds::DAY.0 as u32) as i32)
    }

    /// For a booked ride that may come at any time from its departure to this one.
    pub fn pick_up_until(&self) -> Option<Instant> {
        instant_of(self.leg.on_demand.as_ref()?.pick_up_until.as_ref()?)
    }

    /// How much of that window its arrival allows for.
    pub fn usual_wait(&self) -> Seconds {
        Seconds(self.pick_up_until().map_or(0, |it| self.departure().until(it).0.max(0) / 2))
    }

    pub fn vehicle(&self) -> OtherVehicle {
        let RideLeg { trip_id, route_name, departure, arrival, .. } = self.leg.clone();
        OtherVehicle { trip_id, route_name, departure, arrival }
    }

    /// Its arrival by the timetable or a forecast.
    pub fn due(&self) -> Instant {
        self.calls[self.calls.len() - 1].due
    }

    /// Whether live data has had the vehicle under way beyond the boarding.
    pub fn is_known_to_have_left(&self) -> bool {
        self.heard > Some(self.departure())
    }

    /// Whether the rider could mean this stage by a trip.
    pub fn is_made_by(&self, trip_id: &str) -> bool {
        self.leg.trip_id == trip_id || self.leg.also_by.iter().any(|it| it.trip_id == trip_id)
    }
}

impl Call {
    /// Whether the two are the same call of one run, though its platform may have changed.
    pub fn is(&self, other: &Self) -> bool {
        self.published == other.published
            && (self.stop.stop_id == other.stop.stop_id
                || self.stop.name == other.stop.name
                || self.stop.point() == other.stop.point())
    }
}
