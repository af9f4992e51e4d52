//! A flat map in metres, and smooth curves on it.

use std::f64::consts::TAU;
use std::ops::{Add, Mul, Sub};

use fastrand::Rng;

/// The open North Atlantic, where no map has anything to contradict the town.
const ORIGIN_DEGREES: (f64, f64) = (44.0, -27.0);
const METRES_PER_DEGREE: f64 = 111_195.0;

/// Metres east and north of the town's origin.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    /// The angle is in whole turns.
    pub fn polar(radius: f64, turns: f64) -> Self {
        let (sin, cos) = (turns * TAU).sin_cos();
        Self { x: radius * cos, y: radius * sin }
    }

    /// Anywhere within `reach` of the origin.
    pub fn random(random: &mut Rng, reach: f64) -> Self {
        Self::polar(reach * random.f64().sqrt(), random.f64())
    }

    pub fn distance(self, other: Self) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }

    pub fn lat_lon(self) -> (f64, f64) {
        let lat = ORIGIN_DEGREES.0 + self.y / METRES_PER_DEGREE;
        (lat, ORIGIN_DEGREES.1 + self.x / (METRES_PER_DEGREE * lat.to_radians().cos()))
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

/// On a smooth curve through `points`, the place that is `share` of the way from
/// `points[segment]` to the next.
pub fn on_curve(points: &[Point], segment: usize, share: f64) -> Point {
    let (start, end) = (points[segment], points[segment + 1]);
    let before = points[segment.saturating_sub(1)];
    let after = *points.get(segment + 2).unwrap_or(&end);
    // Handles sized to this segment keep a short one from looping between two long ones.
    let handle = |from: Point, to: Point| {
        (to - from) * (start.distance(end) / 3.0 / from.distance(to).max(1.0))
    };
    let (first, second) = (start + handle(before, end), end - handle(start, after));
    let rest = 1.0 - share;
    start * rest.powi(3)
        + first * (3.0 * rest * rest * share)
        + second * (3.0 * rest * share * share)
        + end * share.powi(3)
}
