//! A rider who does as the guidance says, gives no position, and plans on whenever there is trouble.

use serde::Serialize;

use super::instant;
use crate::api::{Guidance, Leg, Request, RideLeg, RiderAction, TripEvent, TripStep};
use crate::evaluate::record::{Fate, Record};
use crate::evaluate::replay::{SHORTEST_CHANGE, locate};
use crate::time::{Instant, Seconds};
use crate::{Planner, Trip};

/// How long before the real arrival "get off" is of use.
const IN_TIME: std::ops::RangeInclusive<Seconds> = Seconds(20)..=Seconds(240);
/// A rider at the platform gives the guidance this long to tell that the vehicle has gone.
const TO_NOTICE: Seconds = Seconds(60);
/// How long a rider waits for a vehicle that never comes.
const PATIENCE: Seconds = Seconds(1800);
/// A rider who has been under way this long gives up.
const LONGEST: Seconds = Seconds(16 * 3600);

#[derive(Clone, Copy, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Tally {
    pub steps: usize,
    pub steps_on_absent_vehicles: usize,
    /// Those with a recorded time at both ends.
    pub rides: usize,
    pub called_too_early: usize,
    pub called_too_late: usize,
    pub losses_told: usize,
    pub losses_untold: usize,
    /// Trouble with a ride that could have been made.
    pub false_alarms: usize,
}

pub(super) struct Rider {
    trip: Trip,
    /// What is really still to come, the present ride included.
    legs: Vec<Leg>,
    /// When the rider is done with the last leg, and free for the first of those.
    free: Instant,
    /// That is the end of a ride.
    has_ridden: bool,
    is_aboard: bool,
    /// When they were first told to get off the present ride.
    called: Option<Instant>,
    started: Instant,
    /// The trip of the last ride that had trouble.
    warned_of: Option<String>,
    pub tally: Tally,
}

impl Rider {
    pub fn start(
        planner: &mut Planner,
        request: &Request,
        record: &Record,
        now: Instant,
    ) -> Option<Self> {
        let request = request.clone().at(record.network.zone.format(now));
        let journey = planner.plan(&request).ok()?.journeys.into_iter().next()?;
        let (trip, _) = planner.start_trip(&request, &journey, None).ok()?;
        let (has_ridden, is_aboard, called, warned_of, tally) = Default::default();
        let legs = journey.legs;
        Some(Self {
            trip,
            legs,
            free: now,
            has_ridden,
            is_aboard,
            called,
            started: now,
            warned_of,
            tally,
        })
    }

    /// Tells whether the rider is still under way. None if the record cannot tell.
    pub fn go_on(
        &mut self,
        planner: &mut Planner,
        record: &Record,
        now: Instant,
        heard: Instant,
    ) -> Option<bool> {
        let guidance = self.tell(planner, record, now, None)?;
        self.tally.steps += 1;
        self.tally.steps_on_absent_vehicles +=
            usize::from(is_on_absent_vehicle(&guidance, record, heard));
        let Some((index, leg, ready)) = self.next_ride() else { return Some(false) };
        let ride = locate(&leg, record)?;
        let is_told = self.warned_of.as_ref() == Some(&leg.trip_id);
        let gives_up = match record.fate(ride) {
            Fate::Unrecorded => return None,
            Fate::Ran { departure, arrival }
                if ready <= departure || self.is_aboard || leg.stay_seated =>
            {
                self.is_aboard = now >= departure;
                if guidance.step == TripStep::GetOff && guidance.stop_id == leg.to.stop_id {
                    self.called.get_or_insert(now);
                }
                if now >= arrival {
                    self.get_off(index, arrival, record.is_timed(ride));
                }
                None
            }
            Fate::Ran { .. } => Some(ready + TO_NOTICE),
            Fate::Failed => Some(ready.max(record.published(ride)[0]) + PATIENCE),
        };
        if guidance.trouble.is_some() {
            self.heed(planner, record, now, &guidance)?;
        } else if gives_up.is_some_and(|it| it <= now) {
            self.tally.losses_untold += usize::from(!is_told);
            let guidance =
                self.tell(planner, record, now, Some((RiderAction::Missed, Some(&leg))))?;
            self.take_up(&guidance, now);
        }
        Some(guidance.step != TripStep::Stranded && now < self.started + LONGEST)
    }

    fn tell(
        &mut self,
        planner: &mut Planner,
        record: &Record,
        now: Instant,
        deed: Option<(RiderAction, Option<&RideLeg>)>,
    ) -> Option<Guidance> {
        let event = TripEvent {
            at: Some(record.network.zone.format(now)),
            did: deed.map(|it| it.0),
            trip_id: deed.and_then(|it| it.1).map(|leg| leg.trip_id.clone()),
            ..TripEvent::default()
        };
        let guidance;
        (self.trip, guidance) = planner.follow(&self.trip, &event).ok()?;
        Some(guidance)
    }

    /// With its index, and when the rider can board it.
    fn next_ride(&self) -> Option<(usize, RideLeg, Instant)> {
        rides(&self.legs, self.has_ridden)
            .next()
            .map(|(index, leg, takes)| (index, leg.clone(), self.free + takes))
    }

    fn get_off(&mut self, index: usize, arrival: Instant, is_timed: bool) {
        self.legs.drain(..=index);
        let stays = matches!(self.legs.first(), Some(Leg::Ride(next)) if next.stay_seated);
        let lead = self.called.take().map_or(Seconds::ZERO, |called| arrival - called);
        if is_timed && !stays {
            self.tally.rides += 1;
            self.tally.called_too_early += usize::from(lead > *IN_TIME.end());
            self.tally.called_too_late += usize::from(lead < *IN_TIME.start());
        }
        (self.free, self.has_ridden, self.is_aboard) = (arrival, true, stays);
    }

    /// Judges an alarm by what really became of the journey, and plans on.
    fn heed(
        &mut self,
        planner: &mut Planner,
        record: &Record,
        now: Instant,
        told: &Guidance,
    ) -> Option<()> {
        let trouble = told.trouble.as_ref()?;
        let at_fault =
            trouble.leg.zip(told.journey.as_ref()).map(|(leg, journey)| &journey.legs[leg]);
        let Some(Leg::Ride(at_fault)) = at_fault else { return Some(()) };
        if self.warned_of.replace(at_fault.trip_id.clone()).as_ref() != Some(&at_fault.trip_id) {
            match self.fails_by(at_fault, record)? {
                true => self.tally.losses_told += 1,
                false => self.tally.false_alarms += 1,
            }
        } else if trouble.has_no_way_on {
            return Some(());
        }
        // A rider knows whether they are on board, and corrects the guidance if it does not.
        let is_shown_aboard = matches!(told.step, TripStep::Ride | TripStep::GetOff);
        let leg = self.next_ride().map(|it| it.1);
        let is_shown_right =
            first_ride(told).map(|it| &it.trip_id) == leg.as_ref().map(|it| &it.trip_id);
        if self.is_aboard && !(is_shown_aboard && is_shown_right) {
            self.tell(planner, record, now, Some((RiderAction::Boarded, leg.as_ref())))?;
        } else if !self.is_aboard && (is_shown_aboard || !is_shown_right) {
            return Some(());
        }
        let guidance = self.tell(planner, record, now, Some((RiderAction::Replan, None)))?;
        self.take_up(&guidance, now);
        Some(())
    }

    /// Whether the rider's legs would really have failed at a ride, or before it.
    fn fails_by(&self, last: &RideLeg, record: &Record) -> Option<bool> {
        let mut free = self.free;
        for (number, (_, leg, takes)) in rides(&self.legs, self.has_ridden).enumerate() {
            let is_sure = leg.stay_seated || number == 0 && self.is_aboard;
            match record.fate(locate(leg, record)?) {
                Fate::Unrecorded => return None,
                Fate::Ran { departure, arrival } if is_sure || free + takes <= departure => {
                    free = arrival
                }
                _ => return Some(true),
            }
            if leg.trip_id == last.trip_id {
                break;
            }
        }
        Some(false)
    }

    fn take_up(&mut self, guidance: &Guidance, now: Instant) {
        let Some(journey) = guidance.journey.as_ref().filter(|_| guidance.trouble.is_none()) else {
            return;
        };
        let end = |legs: &[Leg]| rides(legs, false).next().map(|it| it.1.to.clone());
        if end(&self.legs) != end(&journey.legs) {
            self.called = None;
        }
        let sets_off =
            instant(&journey.departure).filter(|_| matches!(journey.legs[0], Leg::Walk(_)));
        (self.legs, self.has_ridden, self.warned_of) = (journey.legs.clone(), false, None);
        self.free = sets_off.map_or(now, |it| it.min(now));
    }
}

/// Each with its index, and what it takes to get to it from the ride before.
fn rides(legs: &[Leg], has_ridden: bool) -> impl Iterator<Item = (usize, &RideLeg, Seconds)> {
    legs.iter().enumerate().filter_map(move |(index, leg)| {
        let Leg::Ride(ride) = leg else { return None };
        let takes = match index.checked_sub(1).map(|it| &legs[it]) {
            Some(Leg::Walk(walk)) => instant(&walk.arrival)? - instant(&walk.departure)?,
            None if !has_ridden => Seconds::ZERO,
            _ => SHORTEST_CHANGE,
        };
        Some((index, &**ride, takes))
    })
}

fn first_ride(guidance: &Guidance) -> Option<&RideLeg> {
    rides(&guidance.journey.as_ref()?.legs, false).next().map(|it| it.1)
}

/// Whether the step has the rider on a vehicle that the last message had cancelled, or not yet at the stop.
fn is_on_absent_vehicle(guidance: &Guidance, record: &Record, heard: Instant) -> bool {
    let leg =
        first_ride(guidance).filter(|_| matches!(guidance.step, TripStep::Ride | TripStep::GetOff));
    let Some(ride) = leg.filter(|it| !it.stay_seated).and_then(|it| locate(it, record)) else {
        return false;
    };
    let was_due = record.published(ride)[0] < heard;
    match record.fate(ride) {
        Fate::Ran { departure, .. } => record.is_timed(ride) && was_due && heard < departure,
        Fate::Failed => record.run_of(ride).is_some_and(|run| run.is_cancelled) && was_due,
        Fate::Unrecorded => false,
    }
}

impl Tally {
    pub fn plus(self, other: Self) -> Self {
        Self {
            steps: self.steps + other.steps,
            steps_on_absent_vehicles: self.steps_on_absent_vehicles
                + other.steps_on_absent_vehicles,
            rides: self.rides + other.rides,
            called_too_early: self.called_too_early + other.called_too_early,
            called_too_late: self.called_too_late + other.called_too_late,
            losses_told: self.losses_told + other.losses_told,
            losses_untold: self.losses_untold + other.losses_untold,
            false_alarms: self.false_alarms + other.false_alarms,
        }
    }
}
