//! Reads a position as a place on the journey.

use serde::{Deserialize, Serialize};

use super::instant_of;
use super::outlook::{Outlook, Whereabouts};
use super::plan::{Anchor, Plan, Progress, Seen, Stage};
use crate::api::Location;
use crate::geo::{Plane, Point, decode_polyline};
use crate::time::{Instant, Seconds};
use crate::walk::Gait;

/// A position tells where the rider is for this long. Then the clock carries on from it.
pub(super) const FRESH: Seconds = Seconds(60);
/// In metres, as are the next four. A vaguer position would only mislead.
const VAGUEST: f64 = 200.0;
/// A stop's position may be that of a long platform's middle, or of a station's entrance.
const AT_A_STOP: f64 = 100.0;
const AT_A_DOOR: f64 = 50.0;
/// A map may have a way this far off,
const BESIDE_A_PATH: f64 = 120.0;
/// and a ride with no known shape may bend this far from the straight line, or a third of its length.
const BESIDE_A_LINE: f64 = 300.0;
/// A vehicle that is off its time by no more than this explains a position.
const ON_TIME: Seconds = Seconds(120);
/// No vehicle runs earlier than this.
const EARLIEST: Seconds = Seconds(600);
/// Where a rider goes this long after arriving is no part of the trip.
const AFTERWARD: Seconds = Seconds(600);
/// A position that contradicts the last ones counts once others have agreed with it for this long.
const DOUBTED: Seconds = Seconds(45);
/// It contradicts them if its misfit is greater than this.
const JUMP: i32 = 300;
/// The misfit of being on foot for a rider who should be on a vehicle, or at its stop.
const UNEXPECTED_WALK: i32 = 120;

/// A place on the journey that a position may mean.
struct Reading {
    anchor: Anchor,
    /// The metres that the position lies off it, plus the seconds that the rider would be off their time.
    misfit: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fix {
    pub lat: f64,
    pub lon: f64,
    pub accuracy: f64,
    pub at: Instant,
    /// When the positions up to this one began to contradict what is known.
    pub doubted_since: Option<Instant>,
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

    /// For each stretch of a way that it lies beside: the share of the way, and how many metres off.
    fn beside(&self, path: &str, ends: [&Location; 2], bend: f64) -> Vec<(f64, f64)> {
        let (plane, mut points) = (Plane::around(self.point()), decode_polyline(path));
        let mut width = BESIDE_A_PATH;
        if points.len() <= 2 {
            points = ends.map(Location::point).to_vec();
            width = bend.max(plane.distance(points[0], points[1]) / 3.0);
        }
        let length = |pair: &[Point]| plane.distance(pair[0], pair[1]);
        let (whole, mut done) = (points.windows(2).map(length).sum::<f64>().max(1.0), 0.0);
        let places = points.windows(2).filter_map(|pair| {
            let (share, foot) = plane.foot([pair[0], pair[1]]);
            let place = ((done + share * length(pair)) / whole, Plane::length(foot));
            done += length(pair);
            // Beyond its ends a way is no wider than a stop.
            let is_between = place.0 > 0.0 && place.0 < 1.0;
            (place.1 <= if is_between { width } else { AT_A_STOP } + self.accuracy).then_some(place)
        });
        places.collect()
    }
}

impl Plan {
    /// Anchors the rider where a fix has them, unless it is doubted. Gives it back with that doubt.
    pub fn see(&mut self, fix: Fix, last: Option<Fix>) -> Fix {
        let (anchor, count, presumed) = (self.anchor, self.stages.len(), self.outlook(fix.at));
        if fix.at < anchor.at || (anchor.stage, anchor.seen) == (count, Seen::AtTheStop) {
            return fix;
        }
        let readings = (anchor.stage..=count).flat_map(|stage| {
            self.on_walk(stage, &fix, &presumed)
                .into_iter()
                .chain(self.on_ride(stage, &fix, &presumed))
        });
        let best = readings.min_by_key(|it| it.misfit);
        let is_over = fix.at >= presumed.there[count] + AFTERWARD;
        let astray = || if is_over { anchor } else { self.astray(presumed.stage(), &fix) };
        self.anchor = best.as_ref().map_or_else(astray, |it| it.anchor);

        // One wild fix, as tunnels give, must not take a rider off a vehicle or raise an alarm.
        let is_followed = last.is_some_and(|last| fix.at < last.at + FRESH);
        let is_alarm = self.outlook(fix.at).trouble.is_some();
        let is_doubted = match best {
            Some(_) if presumed.trouble.is_some() => false,
            Some(best) => is_followed && (best.misfit > JUMP || is_alarm),
            None => is_followed || matches!(anchor.seen, Seen::Aboard { .. }),
        };
        let doubted_since =
            is_doubted.then(|| last.and_then(|it| it.doubted_since).unwrap_or(fix.at));
        if doubted_since.is_some_and(|since| fix.at < since + DOUBTED) {
            self.anchor = anchor;
        }
        Fix { doubted_since, ..fix }
    }

    fn astray(&self, stage: usize, fix: &Fix) -> Anchor {
        let gait = Gait::new(self.request.walk_speed, self.request.wheelchair);
        let walk = gait.over(fix.point().walk_to(self.goal(stage).point()));
        Anchor { stage, seen: Seen::Astray, at: fix.at, there: fix.at + walk.time }
    }

    /// On the walk to a stage, or at its stop.
    fn on_walk(&self, stage: usize, fix: &Fix, presumed: &Outlook) -> Option<Reading> {
        let (goal, walk, expected) = (self.goal(stage), self.walk_to(stage), presumed.there[stage]);
        let own = Some(self.anchor.seen).filter(|_| self.anchor.stage == stage);
        let is_too_soon = stage > self.anchor.stage && fix.at < self.stages[stage - 1].soonest();
        let has_boarded = matches!(own, Some(Seen::Aboard { is_by_word: true, .. }));
        if has_boarded || is_too_soon || self.is_seated(stage) {
            return None;
        }
        let reading = |seen, there: Instant, misfit: i32| {
            let is_ahead = stage > presumed.stage();
            let early = if is_ahead { there.until(expected).0.max(0) } else { 0 };
            let anchor = Anchor { stage, seen, at: fix.at, there };
            Some(Reading { anchor, misfit: misfit + early })
        };
        let is_a_door = stage == self.stages.len() && walk.is_some();
        if fix.is_within(if is_a_door { AT_A_DOOR } else { AT_A_STOP }, goal) {
            let is_behind =
                presumed.rider != Whereabouts::Before(stage) && stage <= presumed.stage();
            let left = self.stages.get(stage).filter(|_| is_behind);
            let late = left.map_or(0, |it| (it.departure() + presumed.lag[stage]).until(fix.at).0);
            // A vehicle may pass the end of the walk on its way to the stop where that begins.
            let is_passing = walk.is_some() && stage > presumed.stage();
            let misfit = late.max(0) + if is_passing { UNEXPECTED_WALK } else { 0 };
            return reading(Seen::AtTheStop, expected.min(fix.at), misfit);
        }
        let walk = walk?;
        let first = self.stages.first().filter(|_| stage == 0);
        if let Some(first) = first.filter(|_| fix.is_within(AT_A_DOOR, &walk.from))
            && matches!(own, Some(Seen::AtTheStart | Seen::HeldBack))
        {
            let there = (fix.at + self.walk_time(stage)).max(first.departure() - first.lead);
            return reading(Seen::AtTheStart, there, 0);
        }
        let is_unexpected = matches!(own, Some(Seen::AtTheStop | Seen::Aboard { .. }))
            || matches!(presumed.rider, Whereabouts::Aboard(_));
        // Each part has a pace of its own.
        let (mut places, mut after) = (Vec::new(), Seconds::ZERO);
        for (from_the_end, part) in self.parts_of(walk).iter().rev().enumerate() {
            let ends = [&part.from, if from_the_end == 0 { goal } else { &part.to }];
            let left = |share: f64| Seconds((f64::from(part.duration().0) * (1.0 - share)) as i32);
            let beside = fix.beside(&part.path, ends, BESIDE_A_PATH).into_iter();
            places.extend(beside.map(|(share, off)| (fix.at + left(share) + after, off)));
            after += part.duration();
        }
        let readings = places.into_iter().filter_map(|(there, off)| {
            let misfit = off as i32 + expected.until(there).0.max(0);
            reading(Seen::Walking, there, misfit + if is_unexpected { UNEXPECTED_WALK } else { 0 })
        });
        readings.min_by_key(|it| it.misfit)
    }

    /// On a stage's vehicle. A line may pass a place twice, and the time then tells which is meant.
    fn on_ride(&self, index: usize, fix: &Fix, presumed: &Outlook) -> Option<Reading> {
        let stage = self.stages.get(index)?;
        let is_by_word = self.anchor.stage >= self.start_of_vehicle(index)
            && matches!(self.anchor.seen, Seen::Aboard { is_by_word: true, .. });
        let is_sure = is_by_word || self.is_seated(index);
        let last = stage.calls.len() - 1;
        let places = stage.calls.windows(2).enumerate().flat_map(|(call, pair)| {
            let places = fix.beside(&pair[1].path, [&pair[0].stop, &pair[1].stop], BESIDE_A_LINE);
            places.into_iter().map(move |(share, off)| {
                let nearer = usize::from(share > 0.5);
                let is_end = call + nearer == 0 || call + nearer == last;
                let at_call =
                    fix.is_within(if is_end { AT_A_STOP } else { AT_A_DOOR }, &pair[nearer].stop);
                (call as f64 + if at_call { nearer as f64 } else { share.clamp(0.001, 0.999) }, off)
            })
        });
        let earliest = stage.departure().until(stage.soonest()) - EARLIEST;
        let readings = places.filter_map(|(past, off)| {
            let lag = stage.lag_at(past, fix.at);
            // At either end the rider is at the stop, or on the trip that the vehicle runs on as.
            let is_on_board =
                past < last as f64 && (is_sure || past > 0.0 && fix.at >= stage.soonest());
            let seen = Seen::Aboard { progress: Progress::Past(past), is_by_word };
            let there = presumed.there[index].min(stage.departure());
            let anchor = Anchor { stage: index, seen, at: fix.at, there };
            // The first call of a later trip fits any time until it leaves, but none before the vehicle is there.
            let early = if past == 0.0 { fix.at.until(presumed.there[index]).0.max(0) } else { 0 };
            let ahead = if index > presumed.stage() { (-lag.0).max(0) } else { 0 };
            let misfit = off as i32 + (lag - presumed.lag[index]).0.abs() + early + 2 * ahead;
            (is_on_board && (is_by_word || lag >= earliest)).then_some(Reading { anchor, misfit })
        });
        readings.min_by_key(|it| it.misfit)
    }

    /// The trip of an `alsoBy` vehicle that explains the rider's position far better than the named.
    pub fn vehicle_by_position(&self) -> Option<String> {
        let Anchor { stage, seen, at, .. } = self.anchor;
        let Seen::Aboard { progress: Progress::Past(past), is_by_word: false } = seen else {
            return None;
        };
        let stage = self.stages.get(stage).filter(|_| !self.is_seated(stage))?;
        let lag = stage.lag_at(past, at);
        let others = stage.leg.also_by.iter().filter_map(|other| {
            let own_lag = lag - stage.departure().until(instant_of(&other.departure)?);
            Some((own_lag.0.abs(), other))
        });
        let (own_lag, other) = others.min_by_key(|it| it.0)?;
        let is_named_elsewhere = stage.fault.is_some() || lag.0.abs() > own_lag + ON_TIME.0;
        (own_lag <= ON_TIME.0 && is_named_elsewhere).then(|| other.trip_id.clone())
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
