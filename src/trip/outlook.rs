//! Carries the last firm fact forward to the present: where the rider is, and what will fail.

use super::docks::Holdup;
use super::plan::{Fault, Plan, Progress, Seen, Stage};
use super::position::FRESH;
use crate::api::TroubleCode;
use crate::time::{Instant, Seconds};
use crate::tuning::{LONGEST_HOLD, PICK_UP_WINDOW};

/// A rider who is this much too late for a vehicle may still catch it, as few leave on the dot.
const GRACE: Seconds = Seconds(30);
/// One who hurries also saves one part in so many of a walk.
const HURRY: i32 = 8;
/// The clock puts a rider on board this long after the departure.
const DOORS: Seconds = Seconds(30);
/// Live data that is younger than this has a vehicle where it is, and the clock may not move it on.
const STILL_HEARD: Seconds = Seconds(90);
/// A rider who is seen at a stop this long after the departure is not on the vehicle.
const SURELY_GONE: Seconds = Seconds(60);
/// Until this long after it, the vehicle is taken to be late, unless live data has it gone.
const PATIENCE: Seconds = Seconds(300);
/// A position or a tap tells a vehicle's time no better than this.
const ROUGHLY: Seconds = Seconds(60);
/// A rider whose way to the destination has grown by this much has left the route.
const LONGEST_DETOUR: Seconds = Seconds(600);

pub(crate) struct Outlook {
    pub now: Instant,
    pub rider: Whereabouts,
    /// The first stage that fails, and why.
    pub trouble: Option<(usize, TroubleCode)>,
    /// The dock, where one is that trouble.
    pub holdup: Option<Holdup>,
    /// For each stage and for the destination: when the rider is there.
    pub there: Vec<Instant>,
    /// For each stage: how much later the rider's vehicle runs than its calls say.
    pub lag: Vec<Seconds>,
}

/// The numbers are those of stages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Whereabouts {
    /// Before setting off, walking or waiting.
    Before(usize),
    Aboard(usize),
    Arrived,
}

/// How a rider's boarding goes.
struct Boarding {
    lag: Seconds,
    trouble: Option<TroubleCode>,
}

impl Plan {
    pub fn outlook(&self, now: Instant) -> Outlook {
        let (anchor, count) = (self.anchor, self.stages.len());
        let (mut there, mut lags) = (vec![anchor.there; count + 1], vec![Seconds::ZERO; count]);
        let (mut rider, mut trouble) = (None, None);
        // The rider is held where they were seen for as long as the next position may take to come.
        let is_held = |stage: usize| {
            stage == anchor.stage && anchor.is_by_position() && now < anchor.at + FRESH
        };
        let mut holdup = None;
        for index in anchor.stage..=count {
            let is_aboard = index == anchor.stage && matches!(anchor.seen, Seen::Aboard { .. });
            if let Some(it) = self.holdup(index, there[index]).filter(|_| !is_aboard) {
                // The clock takes no rider past that dock.
                there[index] = there[index] + it.at.until(now + Seconds(1)).max(Seconds::ZERO);
                if trouble.is_none() {
                    (trouble, holdup) = (Some((index, it.dock.code())), Some(it));
                }
            }
            let Some(stage) = self.stages.get(index) else { break };
            let mut boarding = match is_aboard {
                true => Boarding { lag: self.lag_on_board(stage, now), trouble: None },
                false => self.boarding(index, there[index]),
            };
            // Nor does it put one on a booked ride before its window is over.
            let window = stage.pick_up_until().filter(|_| !is_aboard);
            if let Some(until) = window {
                let waited = stage.departure().until(until.min(now));
                boarding.lag = boarding.lag.max(waited - stage.usual_wait());
            }
            let [leaves, arrives] =
                [stage.departure(), stage.arrival()].map(|it| it + boarding.lag);
            let is_yet_to = |time: Instant| {
                stage.heard.is_some_and(|heard| heard <= time && now < heard + STILL_HEARD)
            };
            let is_overdue = is_held(index) && anchor.at >= stage.departure() - DOORS;
            let is_to_leave = now < leaves.max(there[index]) + DOORS
                || is_yet_to(stage.departure())
                || is_overdue
                || window.is_some_and(|until| now < until);
            if boarding.trouble.is_some() || is_to_leave && !is_aboard && !self.is_seated(index) {
                rider.get_or_insert(Whereabouts::Before(index));
            }
            let on_the_way = match stage.fault {
                Some(Fault::SkipsAlighting) => Some(TroubleCode::Skipped),
                Some(Fault::Cancelled) => Some(TroubleCode::Cancelled),
                _ => None,
            };
            let is_to_arrive = now < arrives.max(stage.due() + boarding.lag)
                || is_yet_to(stage.due())
                || is_aboard && is_held(index)
                || on_the_way.is_some();
            if is_to_arrive {
                rider.get_or_insert(Whereabouts::Aboard(index));
            }
            trouble = trouble.or(boarding.trouble.or(on_the_way).map(|code| (index, code)));
            let onward = self.stay_before(index + 1) + self.walk_time(index + 1);
            (lags[index], there[index + 1]) = (boarding.lag, arrives + onward);
        }
        let is_short = is_held(count) && anchor.seen != Seen::AtTheStop;
        if now < there[count] && (anchor.stage, anchor.seen) != (count, Seen::AtTheStop) || is_short
        {
            rider.get_or_insert(Whereabouts::Before(count));
        }
        if (anchor.stage, anchor.seen) == (count, Seen::Astray)
            && holdup.is_none()
            && anchor.at.until(anchor.there) > self.walk_time(count) + LONGEST_DETOUR
        {
            (rider, trouble) =
                (Some(Whereabouts::Before(count)), Some((count, TroubleCode::OffRoute)));
        }
        let rider = rider.unwrap_or(Whereabouts::Arrived);
        Outlook { now, rider, trouble, holdup, there, lag: lags }
    }

    /// For a rider who is at the stage's stop by this time.
    fn boarding(&self, index: usize, there: Instant) -> Boarding {
        let (anchor, stage) = (self.anchor, &self.stages[index]);
        let is_anchored = index == anchor.stage;
        let walk = stage.walk_time();
        let rest_of_change = stage.change.max(walk) - walk - self.stay_before(index);
        let ready = there + if is_anchored { Seconds::ZERO } else { rest_of_change };
        let behind = stage.departure().until(ready);
        let overdue = match anchor.seen {
            Seen::AtTheStop if is_anchored => stage.departure().until(anchor.at),
            _ => Seconds::ZERO,
        };
        let head_start = if is_anchored { Seconds::ZERO } else { stage.head_start };
        let leeway = if index == 0 { Seconds::ZERO } else { stage.leeway.max(head_start) };
        // A warning holds until the planner would offer the ride again, or it would come and go.
        let slack =
            if stage.was_lost { head_start } else { GRACE + leeway + Seconds(walk.0 / HURRY) };
        let lag = |lag: Seconds| Boarding { lag: lag.max(Seconds::ZERO), trouble: None };
        let fails = |code| Boarding { lag: Seconds::ZERO, trouble: Some(code) };
        match (stage.fault, stage.leg.headway) {
            (Some(Fault::Missed), _) => fails(TroubleCode::LeftBehind),
            (Some(Fault::Cancelled), _) if !stage.is_known_to_have_left() => {
                fails(TroubleCode::Cancelled)
            }
            (Some(Fault::SkipsBoarding), _) => fails(TroubleCode::Skipped),
            _ if self.is_seated(index) => lag(behind),
            (_, Some(headway)) => {
                let mean_wait = Seconds((headway / 2).min(Seconds::HOUR.0 as u32) as i32);
                lag((behind + mean_wait).max(overdue))
            }
            _ if behind <= LONGEST_HOLD && stage.is_timed && !is_anchored => lag(behind),
            _ if behind > slack => match anchor.seen {
                Seen::Astray if is_anchored && stage.departure() < anchor.at => {
                    fails(TroubleCode::OffRoute)
                }
                _ => fails(TroubleCode::Missed),
            },
            _ if overdue <= SURELY_GONE => lag(Seconds::ZERO),
            _ if stage.leg.on_demand.is_some() && overdue <= PICK_UP_WINDOW => {
                lag(overdue - stage.usual_wait())
            }
            _ if overdue > PATIENCE || stage.heard > Some(stage.departure() + SURELY_GONE) => {
                fails(TroubleCode::LeftBehind)
            }
            _ => lag(overdue),
        }
    }

    /// What the anchor says of the vehicle's time. A tap or an old position yields to live data.
    fn lag_on_board(&self, stage: &Stage, now: Instant) -> Seconds {
        let (seen, since) = (self.anchor.at, stage.departure().until(self.anchor.at));
        let (lag, is_outranked) = match self.anchor.seen {
            Seen::Aboard { progress: Progress::Past(past), .. } => {
                (stage.lag_at(past, seen), stage.heard > Some(seen) && now >= seen + FRESH)
            }
            Seen::Aboard { progress: Progress::JustBoarded, .. }
                if stage.pick_up_until().is_some() =>
            {
                (since - stage.usual_wait(), false)
            }
            Seen::Aboard { progress: Progress::JustBoarded, .. } => {
                let is_better_known =
                    stage.heard >= Some(seen - FRESH) || since <= ROUGHLY + ROUGHLY;
                (since, is_better_known && stage.leg.headway.is_none())
            }
            _ => return Seconds::ZERO,
        };
        // Near the end of the ride even a little counts.
        let is_slight = lag.0.abs() <= ROUGHLY.0.min(seen.until(stage.arrival()).0 / 2);
        if is_outranked || is_slight { Seconds::ZERO } else { lag }
    }

    /// Notes what the rider has been told.
    pub fn note_trouble(&mut self, outlook: &Outlook) {
        self.has_no_way_on &= outlook.trouble.is_some();
        for (index, stage) in self.stages.iter_mut().enumerate() {
            stage.was_lost = outlook.trouble == Some((index, TroubleCode::Missed));
        }
    }

    /// Moves the time to set off with the first vehicle, until that time has come.
    pub fn retime_start(&mut self, now: Instant) {
        let Some(stage) = self.stages.first().filter(|it| it.walk.is_some()) else { return };
        if self.is_yet_to_set_off(now) {
            self.anchor.there = (stage.departure() - stage.lead).max(now + stage.walk_time());
            self.anchor.seen = match stage.fault {
                Some(Fault::Cancelled | Fault::SkipsBoarding) => Seen::HeldBack,
                _ if self.holdup(0, self.anchor.there).is_some() => Seen::HeldBack,
                _ => Seen::AtTheStart,
            };
        }
    }

    pub fn is_yet_to_set_off(&self, now: Instant) -> bool {
        let anchor = self.anchor;
        self.walk_to(0).is_some()
            && (anchor.seen == Seen::HeldBack
                || anchor.seen == Seen::AtTheStart && now < anchor.there - self.walk_time(0))
    }
}

impl super::Anchor {
    fn is_by_position(self) -> bool {
        match self.seen {
            Seen::AtTheStart | Seen::HeldBack => false,
            Seen::Aboard { progress, .. } => matches!(progress, Progress::Past(_)),
            Seen::Walking | Seen::Astray | Seen::AtTheStop => true,
        }
    }
}

impl Stage {
    /// How late the vehicle is, if at this time it is so many calls past the boarding.
    pub(super) fn lag_at(&self, past: f64, time: Instant) -> Seconds {
        let index = (past as usize).min(self.calls.len() - 1);
        let (call, share) = (&self.calls[index], past.fract());
        match self.calls.get(index + 1).filter(|_| share > 0.0) {
            Some(next) => {
                let way = f64::from(call.departure.until(next.arrival).0) * share;
                (call.departure + Seconds(way as i32)).until(time)
            }
            None if time > call.departure => call.departure.until(time),
            None if index == 0 => Seconds::ZERO,
            None => call.arrival.until(time).min(Seconds::ZERO),
        }
    }
}

impl Outlook {
    /// The stage that the rider is on or making for.
    pub fn stage(&self) -> usize {
        match self.rider {
            Whereabouts::Before(stage) | Whereabouts::Aboard(stage) => stage,
            Whereabouts::Arrived => self.lag.len(),
        }
    }
}
