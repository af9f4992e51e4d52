//! First and last miles by bike, shared bike or car, by estimate and by the timetable. See `docs/modes.md`.

use surehop::{EndMode, Request};

use super::walks::{great_circle, metres};
use crate::kit::{Point, Town};

/// Its seconds, and what it adds to `terms.walking`.
#[derive(Clone, Copy)]
pub struct Mile {
    pub time: i64,
    pub effort: i64,
}

impl Mile {
    pub fn on_foot(time: i64) -> Self {
        Self { time, effort: time }
    }

    /// A vehicle is taken only where it is quicker than the walk.
    pub fn quicker(walk: Option<Self>, driven: Option<Self>) -> Option<Self> {
        walk.into_iter().chain(driven).min_by_key(|it| it.time)
    }
}

pub fn modes(request: &Request) -> [EndMode; 2] {
    if request.bike_on_board { [EndMode::Bike; 2] } else { [request.access, request.egress] }
}

/// `apart` is the distance between the journey's ends, as the crow flies.
pub fn driven(
    request: &Request,
    mode: EndMode,
    [from, to]: [Point; 2],
    apart: f64,
) -> Option<Mile> {
    let metres = (1.3 * great_circle(from, to)).round();
    let on_wheels = modes(request).iter().filter(|&&it| it != EndMode::Walk).count() as f64;
    let (seconds, longest, handling) = match mode {
        EndMode::Bike => (metres / request.bike_speed.unwrap_or(4.2), 3600, 120),
        EndMode::Car | EndMode::DropOff if great_circle(from, to) <= apart / (2.0 * on_wheels) => {
            (by_car(metres), 1800, if mode == EndMode::Car { 240 } else { 60 })
        }
        _ => return None,
    };
    let time = Some(seconds.round() as i64).filter(|&it| it <= longest)? + handling;
    Some(Mile { time, effort: time / 2 })
}

/// Without streets, a car is left only where trains call.
pub fn has_trains(town: &Town, stop: &str) -> bool {
    let is_train = |line| matches!(town.route_types.get(line), Some(1 | 2));
    town.trips.iter().any(|it| is_train(&it.line) && it.calls.iter().any(|it| it.stop == stop))
}

/// From a place by way of two docks. `last_walk` is the most metres from the second to the goal.
pub fn shared(
    town: &Town,
    request: &Request,
    (place, goal): (&[Point], &[Point]),
    last_walk: i64,
) -> Option<Mile> {
    let most = request.max_walk.map_or(i64::MAX, |metres| metres as i64);
    let walk = |dock: Point, place: &[Point], longest: i64| {
        let metres = place.iter().map(|&it| metres(it, dock)).min()?;
        (metres <= longest.min(most)).then(|| (metres as f64 / request.walk_speed).round() as i64)
    };
    let pairs = town.docks.iter().flat_map(|&one| town.docks.iter().map(move |&it| (one, it)));
    let miles = pairs.filter(|(one, other)| one != other).filter_map(|(one, other)| {
        walk(one, &place[..1], 1000)?;
        let (first, last) = (walk(one, place, 1000)?, walk(other, goal, last_walk)?);
        let ride = (metres(one, other) as f64 / request.bike_speed.unwrap_or(4.2)).round() as i64;
        let mile =
            Mile { time: first + ride + 120 + last, effort: first + (ride + 120) / 2 + last };
        (first + ride <= 35 * 60).then_some(mile)
    });
    miles.min_by_key(|it| it.time)
}

fn by_car(metres: f64) -> f64 {
    metres.min(2000.0) / 7.0
        + (metres - 2000.0).clamp(0.0, 6000.0) / 11.0
        + (metres - 8000.0).max(0.0) / 18.0
}
