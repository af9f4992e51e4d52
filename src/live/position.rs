//! Derives a vehicle's delay from where it is.

use super::Reader;
use super::course::{Course, Progress, Word};
use super::wire::{self, VehiclePosition};
use crate::geo::{Plane, Point};
use crate::network::{Call, Network};
use crate::time::{Instant, Seconds};
use crate::timetable::{Position, RunKey};

/// A vehicle this near to a stop stands at it. A train's aerial may be a platform's length away.
const AT_STOP: f64 = 60.0;
const AT_FIRST_STOP: f64 = 250.0;
/// A vehicle further than this from its way is on a detour, or on another trip.
const OFF_THE_WAY: f64 = 200.0;
/// Where a hop has no shape, the real way may bow out by this share of its length.
const BOW: f64 = 0.25;
/// Where a way passes one place twice, a second of delay weighs as much as this many metres.
const METRES_A_SECOND: f64 = 0.1;
const PLAUSIBLE_DELAYS: std::ops::RangeInclusive<Seconds> = Seconds(-900)..=Seconds(3 * 3600);

/// Where and when a vehicle was seen.
#[derive(Clone, Copy)]
pub(crate) struct Sighting {
    pub point: Point,
    pub bearing: Option<f32>,
    pub time: Instant,
}

/// One place along a run where a vehicle may be.
#[derive(Clone, Copy)]
struct Placing {
    /// The first call that it has not left.
    next: Position,
    has_arrived: bool,
    delay: Seconds,
    metres_off: f64,
}

impl Reader<'_> {
    pub(super) fn sighting(&self, vehicle: &VehiclePosition) -> Option<Sighting> {
        let position = vehicle.position.as_ref()?;
        let point = Point::from_degrees(position.latitude.into(), position.longitude.into())?;
        let bearing = position.bearing.filter(|bearing| (0.0..=360.0).contains(bearing));
        let time = self.measured(vehicle.timestamp);
        (point != Point::default()).then_some(Sighting { point, bearing, time })
    }

    /// As the feed itself states it.
    pub(super) fn progress(&self, run: RunKey, vehicle: &VehiclePosition) -> Option<Progress> {
        let network = self.network;
        let numbers = &network.numberings[network.trips[run.trip].numbering];
        // A detour numbers its calls anew.
        let is_modified = vehicle.trip.as_ref().is_some_and(|it| it.is_modified());
        let number = vehicle.stop_sequence.filter(|_| !is_modified)?;
        Some(Progress {
            next: numbers.binary_search(&number).ok()?,
            has_arrived: vehicle.status == Some(wire::STOPPED_AT),
            time: network.zone.service_start(run.day).until(self.measured(vehicle.timestamp)),
        })
    }

    /// `None` where the position says nothing about the delay.
    pub(super) fn placed(&self, run: RunKey, vehicle: &VehiclePosition) -> Option<Course> {
        let network = self.network;
        let mut course = Course::published(network, run, self.measured(vehicle.timestamp));
        // Before its start, a vehicle may be anywhere: on a break, or coming the other way.
        if course.measured < run.start {
            return None;
        }
        let placing = match self.progress(run, vehicle) {
            Some(Progress { next, has_arrived: true, .. }) => standing(&course, next, 0.0),
            named => {
                place(network, &course, self.sighting(vehicle)?.point, named.map(|it| it.next))?
            }
        };
        let unstarted = Progress { next: 0, has_arrived: true, time: course.measured };
        if let Some(stalled) = (placing.next == 0).then(|| course.stalled(unstarted)).flatten() {
            return Some(stalled);
        }
        let word = if placing.has_arrived { Word::Leaving } else { Word::Coming };
        course.carry(placing.next, word(placing.delay));
        PLAUSIBLE_DELAYS.contains(&placing.delay).then_some(course)
    }
}

fn place(
    network: &Network,
    course: &Course,
    point: Point,
    named: Option<Position>,
) -> Option<Placing> {
    let plane = Plane::around(point);
    let to_stop = |position: Position| {
        plane.distance(point, network.stops[course.calls[position].call.stop].point)
    };
    let at_start = (to_stop(0) <= AT_FIRST_STOP).then(|| standing(course, 0, 0.0));
    let on_the_way = (1..course.calls.len()).filter_map(|next| {
        let hop = [next - 1, next].map(|position| course.calls[position].call);
        let (share, metres_off) = along(network, plane, &hop)?;
        if let Some(position) = [next - 1, next].into_iter().find(|&it| to_stop(it) <= AT_STOP) {
            return Some(standing(course, position, metres_off));
        }
        let left = course.calls[next - 1].published.departure;
        let takes = course.calls[next].published.arrival - left;
        let due = left + Seconds((share * f64::from(takes.0)) as i32);
        Some(Placing { next, has_arrived: false, delay: course.measured - due, metres_off })
    });
    at_start.into_iter().chain(on_the_way).min_by_key(|placing| {
        let is_elsewhere = named.is_some_and(|named| named.abs_diff(placing.next) > 1);
        let doubt = placing.metres_off + METRES_A_SECOND * f64::from(placing.delay.0.abs());
        (is_elsewhere, doubt as i64)
    })
}

/// A vehicle that stands at a stop before its time is taken to wait.
fn standing(course: &Course, next: Position, metres_off: f64) -> Placing {
    let delay = (course.measured - course.calls[next].published.departure).max(Seconds::ZERO);
    Placing { next, has_arrived: true, delay, metres_off }
}

/// The share of a hop that lies behind the plane's centre, and how far that is from the way.
fn along(network: &Network, plane: Plane, hop: &[Call; 2]) -> Option<(f64, f64)> {
    let mut points = network.path(hop);
    let mut from = points.next()?;
    let (mut length, mut behind, mut metres_off) = (0.0, 0.0, f64::MAX);
    for to in points {
        let ((share, foot), step) = (plane.foot([from, to]), plane.distance(from, to));
        if Plane::length(foot) < metres_off {
            (behind, metres_off) = (length + share * step, Plane::length(foot));
        }
        (from, length) = (to, length + step);
    }
    let leeway = if hop[1].shape.is_some() { OFF_THE_WAY } else { OFF_THE_WAY.max(BOW * length) };
    (metres_off <= leeway).then(|| (behind / length.max(1.0), metres_off))
}
