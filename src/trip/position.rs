//! Reads a position as a place on the journey.

use serde::{Deserialize, Serialize};

use super::outlook::{Outlook, Whereabouts};
use super::plan::{Anchor, Plan, Seen, Stage, instant_of};
use crate::api::Location;
use crate::geo::{Plane, Point};
use crate::time::{Instant, Seconds};
use crate::walk::Gait;

/// A position tells where the rider is for this long. Then the clock carries on from it.
pub(super) const FRESH: Seconds = Seconds(60);
/// In metres, as are the next four. A vaguer position would only mislead.
const VAGUEST: f64 = 200.0;
/// A stop's position may be that of a long platform's middle, or of a station's entrance.
const AT_A_STOP: f64 = 100.0;
const AT_A_DOOR: f64 = 50.0;
/// A way may bend this far from the straight line, or a third of its length.
const BESIDE_A_WALK: f64 = 100.0;
const BESIDE_A_RIDE: f64 = 300.0;
/// A position that is further from where the rider was presumed to be may also mean something else.
const AS_PRESUMED: Seconds = Seconds(120);
/// No vehicle runs earlier than this.
const EARLIEST: Seconds = Seconds(600);
/// Where a rider goes this long after arriving is no part of the trip.
const AFTERWARD: Seconds = Seconds(600);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fix {
    pub lat: f64,
    pub lon: f64,
    pub accuracy: f64,
    pub at: Instant,
    /// It lay on no part of the journey.
    pub is_stray: bool,
}

impl Fix {
    pub fn point(&self) -> Point {
        Point::from_degrees(self.lat, self.lon).unwrap_or_default()
    }

    pub fn is_sharp(&self) -> bool {
        self.accuracy <= VAGUEST
    }

    fn is_within(&self, metres: f64, place: &Location) -> bool {
        self.point().distance(place.point()) <= metres + self.accuracy
    }

    /// If it lies by the way between two places: the share of that way, and how many metres off.
    fn beside(&self, ends: [&Location; 2], width: f64) -> Option<(f64, f64)> {
        let (plane, ends) = (Plane::around(self.point()), ends.map(Location::point));
        let (share, foot) = plane.foot(ends);
        let (off, is_between) = (Plane::length(foot), share > 0.0 && share < 1.0);
        let width =
            if is_between { width.max(plane.distance(ends[0], ends[1]) / 3.0) } else { width };
        (off <= width + self.accuracy).then_some((share, off))
    }
}

impl Plan {
    /// Anchors the rider where a fix has them, and tells whether that is on the route.
    pub fn see(&mut self, fix: &Fix, was_stray: bool) -> bool {
        let (anchor, count, presumed) = (self.anchor, self.stages.len(), self.outlook(fix.at));
        if fix.at < anchor.at || (anchor.stage, anchor.seen) == (count, Seen::AtTheStop) {
            return true;
        }
        let as_presumed = match presumed.rider {
            Whereabouts::Aboard(stage) => self
                .on_ride(stage, fix)
                .filter(|&(_, lag)| (lag - presumed.lag[stage]).0.abs() <= AS_PRESUMED.0),
            _ => None,
        };
        let on_foot = || match presumed.rider {
            Whereabouts::Aboard(_) => None,
            _ => self.on_walk(presumed.stage(), fix, &presumed),
        };
        // Otherwise the rider is more likely behind time than ahead of it.
        let earliest = || {
            (anchor.stage..=count).find_map(|stage| {
                let ride = || self.on_ride(stage, fix).map(|it| it.0);
                self.on_walk(stage, fix, &presumed).or_else(ride)
            })
        };
        let found = as_presumed.map(|it| it.0).or_else(on_foot).or_else(earliest);
        // One wild fix, as tunnels give, must not take a rider off a vehicle.
        let is_doubted = matches!(anchor.seen, Seen::Aboard { .. }) && !was_stray;
        if let Some(found) = found {
            self.anchor = found;
        } else if !is_doubted && fix.at < presumed.there[count] + AFTERWARD {
            let stage = presumed.stage();
            let walk = self.gait().over(fix.point().walk_to(self.goal(stage).point()));
            self.anchor =
                Anchor { stage, seen: Seen::Astray, at: fix.at, there: fix.at + walk.time };
        }
        found.is_some()
    }

    fn gait(&self) -> Gait {
        Gait::new(self.request.walk_speed, self.request.wheelchair)
    }

    /// On the walk to a stage, or at its stop.
    fn on_walk(&self, stage: usize, fix: &Fix, presumed: &Outlook) -> Option<Anchor> {
        let anchor = |seen, there| Some(Anchor { stage, seen, at: fix.at, there });
        let (goal, walk) = (self.goal(stage), self.walk_to(stage));
        let was_aboard = match self.anchor.seen {
            Seen::Aboard { is_by_word, .. } if self.anchor.stage == stage => Some(is_by_word),
            _ => None,
        };
        let is_too_soon = stage > self.anchor.stage && fix.at < self.stages[stage - 1].soonest();
        if was_aboard == Some(true) || is_too_soon || self.is_seated(stage) {
            return None;
        }
        let is_a_door = stage == self.stages.len() && walk.is_some();
        if fix.is_within(if is_a_door { AT_A_DOOR } else { AT_A_STOP }, goal) {
            return anchor(Seen::AtTheStop, presumed.there[stage].min(fix.at));
        }
        let walk = walk.filter(|_| was_aboard.is_none())?;
        fix.beside([&walk.from, goal], BESIDE_A_WALK)?;
        let left = fix.point().distance(goal.point()) / walk.from.point().distance(goal.point());
        let left = Seconds((f64::from(self.walk_time(stage).0) * left.min(2.0)) as i32);
        let is_at_home = stage == 0 && fix.is_within(AT_A_DOOR, &walk.from);
        match self.stages.first().filter(|_| is_at_home) {
            Some(first) => {
                anchor(Seen::AtTheStart, (fix.at + left).max(first.departure() - first.lead))
            }
            None => anchor(Seen::Walking, fix.at + left),
        }
    }

    /// On a stage's vehicle, with how late that would be.
    fn on_ride(&self, index: usize, fix: &Fix) -> Option<(Anchor, Seconds)> {
        let stage = self.stages.get(index)?;
        let is_by_word = self.anchor.stage == index
            && matches!(self.anchor.seen, Seen::Aboard { is_by_word: true, .. });
        let places = stage.calls.windows(2).enumerate().filter_map(|(call, pair)| {
            let (share, off) = fix.beside([&pair[0].stop, &pair[1].stop], BESIDE_A_RIDE)?;
            let at_call = pair.iter().position(|it| fix.is_within(AT_A_STOP, &it.stop));
            let past = call as f64 + at_call.map_or(share.clamp(0.001, 0.999), |it| it as f64);
            Some((past, off, stage.lag_at(past, fix.at)))
        });
        // On a loop the place may fit twice. A second off the time then counts as much as a metre.
        let (past, _, lag) = places.min_by_key(|&(_, off, lag)| off as i32 + lag.0.abs())?;
        let is_on_board = match past {
            0.0 => is_by_word || self.is_seated(index),
            _ if past == (stage.calls.len() - 1) as f64 => self.is_seated(index + 1),
            _ => is_by_word || fix.at >= stage.soonest(),
        };
        let is_in_time = is_by_word || lag >= stage.departure().until(stage.soonest()) - EARLIEST;
        let seen = Seen::Aboard { past: Some(past), is_by_word };
        let anchor = Anchor { stage: index, seen, at: fix.at, there: fix.at };
        (is_on_board && is_in_time).then_some((anchor, lag))
    }

    /// The trip of an `alsoBy` vehicle that explains the rider's position far better than the named.
    pub fn vehicle_by_position(&self) -> Option<String> {
        let Anchor { stage, seen, at, .. } = self.anchor;
        let Seen::Aboard { past: Some(past), is_by_word: false } = seen else { return None };
        let stage = &self.stages[stage];
        let lag = stage.lag_at(past, at);
        let others = stage.leg.also_by.iter().filter_map(|other| {
            let own_lag = lag - stage.departure().until(instant_of(&other.departure)?);
            Some((own_lag.0.abs(), other))
        });
        let (own_lag, other) = others.min_by_key(|it| it.0)?;
        let is_named_elsewhere = stage.fault.is_some() || lag.0.abs() > own_lag + AS_PRESUMED.0;
        (own_lag <= AS_PRESUMED.0 && is_named_elsewhere).then(|| other.trip_id.clone())
    }
}

impl Stage {
    /// When the first vehicle that the rider may take for it leaves.
    fn soonest(&self) -> Instant {
        let others = self.leg.also_by.iter().filter_map(|it| instant_of(&it.departure));
        let wait = self.leg.headway.unwrap_or(0).min(Seconds::HOUR.0 as u32);
        others.fold(self.departure() - Seconds(wait as i32), Instant::min)
    }
}
