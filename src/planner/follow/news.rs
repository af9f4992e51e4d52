//! Writes what live data says into a trip, where it outlasts the message.
//!
//! Feeds drop a run once its time has passed, and a reload may find no feed at all. So silence takes
//! nothing back, unless every source that was heard before is there with newer word, and the run is
//! still to come.

use super::Follower;
use super::locate::Locator;
use crate::api::{Basis, RideLeg};
use crate::delay::Knowledge;
use crate::route::Ride;
use crate::time::{Instant, Seconds};
use crate::trip::{Call, Fault, RunName, Seen, Stage};

/// Cancellations are kept for runs that start within this time, and no more than so many.
const LOOKS_AHEAD: Seconds = Seconds(12 * 3600);
const MOST_CANCELLED: usize = 1000;
/// News of a call that lay this far in the past at the last event comes too late to matter.
const PAST: Seconds = Seconds(120);
/// No change counts on the next vehicle being later than this, unless live data says so.
const MOST_LEEWAY: Seconds = Seconds(120);

#[derive(Clone, Copy)]
struct Hearing {
    now: Instant,
    /// The time of the event before.
    before: Instant,
    /// Every source that was ever heard is there,
    is_complete: bool,
    /// and one has a newer message, or there has never been any.
    is_silence_news: bool,
}

impl Follower<'_> {
    pub(super) fn hear(&mut self, before: Instant) {
        let hearing = self.note_sources(before);
        self.hear_of_docks();
        let locator = Locator::new(self.question, self.timetable);
        self.note_cancellations(hearing);
        let plan = &mut self.trip.plan;
        let (mut feeder, mut is_feeder_live) = (None::<Ride>, false);
        for index in plan.anchor.stage..plan.stages.len() {
            let is_aboard =
                index == plan.anchor.stage && matches!(plan.anchor.seen, Seen::Aboard { .. });
            let stays_on = [is_aboard || plan.is_seated(index), plan.is_seated(index + 1)];
            let stage = &mut plan.stages[index];
            // A timetable says nothing of the days that it does not hold.
            let is_unlisted =
                self.question.is_outside_timetable() || stage.arrival() < hearing.now - LOOKS_AHEAD;
            if is_unlisted || stage.is_despite_news || stage.leg.on_demand.is_some() {
                continue;
            }
            let found = locator.find(stage);
            let fault = found.map_or_else(Some, |ride| closed_call(&locator, &ride, stays_on));
            let heard = found.ok().and_then(|ride| locator.heard(ride.vehicle));
            stage.fault = hearing.fault(stage, fault, heard.is_some(), is_aboard);
            if let Ok(ride) = found {
                stage.retime(locator.calls(&ride), heard, hearing);
                stage.describe(locator.describer().ride(&ride));
                let transit = locator.query.transit;
                let schedule = transit.schedule(ride.vehicle);
                let due = schedule.departure(ride.on);
                let leaves = if ride.on == 0 { due } else { schedule.typical_arrival(ride.on) };
                stage.leeway = (leaves - due).clamp(Seconds::ZERO, MOST_LEEWAY);
                // Where delays are only assumed, the planner counts on none.
                let head_start = feeder.filter(|_| !is_feeder_live).map(|feeder| {
                    let schedule = transit.schedule(feeder.vehicle);
                    schedule.typical_arrival(feeder.off) - schedule.alighted(feeder.off)
                });
                stage.head_start =
                    head_start.unwrap_or_default().clamp(Seconds::ZERO, Seconds::DAY);
                let change =
                    |it: Ride| locator.query.change(it.alighting(transit), ride.boarding(transit));
                if let Some(change) = feeder.and_then(change) {
                    (stage.change, stage.is_timed) =
                        (change.takes.min(Seconds::DAY), change.is_timed);
                }
            }
            (feeder, is_feeder_live) = (found.ok(), stage.calls[stage.calls.len() - 1].is_live);
        }
        plan.retime_start(hearing.now);
    }

    fn note_sources(&mut self, before: Instant) -> Hearing {
        let (present, known) = (self.question.city.live.sources(), &mut self.trip.sources);
        let is_there = |(name, time): &(String, Instant)| {
            present.iter().any(|it| it.0 == name && it.1 >= *time)
        };
        let (is_complete, mut is_newer) = (known.iter().all(is_there), known.is_empty());
        for (name, time) in present {
            match known.iter_mut().find(|it| it.0 == name) {
                Some(own) if own.1 < time => (own.1, is_newer) = (time, true),
                Some(_) => {}
                None => known.push((name.to_owned(), time)),
            }
        }
        Hearing {
            now: self.trip.now,
            before,
            is_complete,
            is_silence_news: is_complete && is_newer,
        }
    }

    fn note_cancellations(&mut self, Hearing { now, is_silence_news, .. }: Hearing) {
        let (network, overlay) = (&self.question.city.network, self.question.city.live.overlay());
        let is_near = |run: &RunName| now < run.end && run.start < now + LOOKS_AHEAD;
        let is_running = |run: &RunName| {
            overlay.courses().any(|(key, course)| {
                network.trip_ids[key.trip] == run.trip_id
                    && course.has_times()
                    && RunName::of(network, *key) == *run
            })
        };
        let mut all: Vec<_> =
            overlay.cancelled.iter().map(|&it| RunName::of(network, it)).collect();
        all.retain(is_near);
        all.sort_unstable();
        let mut kept = std::mem::take(&mut self.trip.cancelled);
        kept.retain(|run| {
            let is_taken_back = || is_silence_news && (now < run.start || is_running(run));
            is_near(run) && all.binary_search(run).is_err() && !is_taken_back()
        });
        all.append(&mut kept);
        all.sort_unstable();
        all.truncate(MOST_CANCELLED);
        self.trip.cancelled = all;
    }
}

/// `stays_on` says at which of its ends the rider does not need the doors.
pub(super) fn closed_call(locator: &Locator, ride: &Ride, stays_on: [bool; 2]) -> Option<Fault> {
    let timetable = locator.query.transit.timetable;
    let calls = &timetable.calls[timetable.lane_of(ride.vehicle)];
    let boarding = (!stays_on[0] && !calls[ride.on].can_board).then_some(Fault::SkipsBoarding);
    boarding.or((!stays_on[1] && !calls[ride.off].can_alight).then_some(Fault::SkipsAlighting))
}

impl Hearing {
    /// A stage's fault, given the one that the timetable has now and whether live data has its times.
    fn fault(
        self,
        stage: &Stage,
        told: Option<Fault>,
        has_times: bool,
        is_aboard: bool,
    ) -> Option<Fault> {
        let has_left = is_aboard || stage.is_known_to_have_left();
        let was_ahead = |time: Instant| self.before < time + PAST;
        let matters = |fault: &Fault| match fault {
            Fault::SkipsBoarding => !has_left && was_ahead(stage.departure()),
            Fault::SkipsAlighting => was_ahead(stage.arrival()),
            _ => !has_left || self.before < stage.arrival(),
        };
        let has_word = self.is_silence_news || self.is_complete && has_times;
        let is_taken_back = |fault: &Fault| match fault {
            Fault::Cancelled if has_times => has_word,
            Fault::Cancelled | Fault::SkipsBoarding => has_word && self.now < stage.departure(),
            Fault::SkipsAlighting => has_word && self.now + PAST < stage.arrival(),
            Fault::Missed => false,
        };
        match stage.fault {
            Some(Fault::Missed) => stage.fault,
            known => (told.filter(|it| known == Some(*it) || matters(it)))
                .or(known.filter(|it| !is_taken_back(it))),
        }
    }
}

impl Stage {
    fn retime(&mut self, fresh: Vec<(Call, Knowledge)>, heard: Option<Instant>, hearing: Hearing) {
        let now = hearing.now;
        let is_taken_back = hearing.is_silence_news && now < self.calls[0].published;
        let merged = fresh.into_iter().map(|(call, knowledge)| {
            let known = self.calls.iter().find(|it| it.is_live && it.is(&call));
            let stands = |known: &&Call| match knowledge {
                Knowledge::None => !is_taken_back,
                // A delay that the vehicle has picked up since does not move the calls behind it.
                Knowledge::Carried => known.departure.max(call.departure) < now - PAST,
                Knowledge::Told => false,
            };
            known.filter(stands).map_or(call, Call::clone)
        });
        self.calls = merged.collect();
        // What is remembered of a call must not lie after what is now said of the next.
        for index in (1..self.calls.len()).rev() {
            let (next, call) = (self.calls[index].clone(), &mut self.calls[index - 1]);
            if next.is_live {
                call.departure = call.departure.min(next.arrival);
                call.arrival = call.arrival.min(call.departure);
            }
        }
        self.heard = heard.or(self.heard).filter(|_| self.calls.iter().any(|it| it.is_live));
    }

    /// Takes the names, platforms and alerts of a leg that has no odds.
    fn describe(&mut self, fresh: RideLeg) {
        let RideLeg { stay_seated, also_by, catch_chance, plan_b, walk_instead, .. } =
            self.leg.clone();
        let basis = if self.heard.is_some() { Basis::Live } else { fresh.basis };
        self.leg =
            RideLeg { stay_seated, also_by, catch_chance, plan_b, walk_instead, basis, ..fresh };
    }
}
