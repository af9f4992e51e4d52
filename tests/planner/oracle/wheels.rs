//! First and last miles by bike or with a lift, by estimate and by the timetable. See `docs/modes.md`.

use surehop::{EndMode, Request};

use super::walks::great_circle;
use crate::kit::Point;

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
        EndMode::DropOff if great_circle(from, to) <= apart / (2.0 * on_wheels) => {
            (by_car(metres), 1800, 60)
        }
        _ => return None,
    };
    let time = Some(seconds.round() as i64).filter(|&it| it <= longest)? + handling;
    Some(Mile { time, effort: time / 2 })
}

fn by_car(metres: f64) -> f64 {
    metres.min(2000.0) / 7.0
        + (metres - 2000.0).clamp(0.0, 6000.0) / 11.0
        + (metres - 8000.0).max(0.0) / 18.0
}
