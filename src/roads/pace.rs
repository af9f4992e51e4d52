//! How long each kind of way takes, how much it is disliked, and the estimate without streets.

use super::{Drive, Wheels};
use crate::geo::{Metres, Point};
use crate::network::{Cycling, Decimetres, Rules};
use crate::time::Seconds;

/// Metres a second: on foot, with a bike or without, and with one on steps.
const WALKING: f64 = 1.3;
const CARRYING: f64 = 0.4;

/// From so many metres of a drive on, a car makes so many a second: side streets, main streets
/// and then country roads.
const CAR_STAGES: [(f64, f64); 3] = [(0.0, 7.0), (2000.0, 11.0), (8000.0, 18.0)];

/// A kind of way to one vehicle: a [`Cycling`], or a car's km/h.
pub(super) type Going = u8;

/// Times are in milliseconds, since many edges take less than a second.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    /// The time as it is felt, by which the way is chosen.
    pub weight: u32,
    pub time: u32,
    pub length: Decimetres,
}

/// For each going, the weight and the time of a decimetre.
pub(super) struct Paces(Vec<[f32; 2]>);

impl std::ops::Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            weight: self.weight.saturating_add(other.weight),
            time: self.time.saturating_add(other.time),
            length: self.length.saturating_add(other.length),
        }
    }
}

impl Cost {
    pub fn of_wait(time: Seconds) -> Self {
        let time = (time.0.max(0) as u32).saturating_mul(1000);
        Self { weight: time, time, length: 0 }
    }

    /// Between a point and its road.
    pub fn on_foot(length: Decimetres) -> Self {
        let time = (f64::from(length) * 100.0 / WALKING) as u32;
        Self { weight: time, time, length }
    }
}

impl Paces {
    pub fn new(wheels: Wheels) -> Self {
        let pace =
            |(speed, dislike): (f64, f64)| [dislike, 1.0].map(|it| (it * 100.0 / speed) as f32);
        Self(match wheels {
            Wheels::Bike { speed } => Cycling::ALL.map(|how| pace(by_bike(how, speed))).into(),
            Wheels::Car => {
                (0..=Rules::FASTEST).map(|it| pace((f64::from(it) / 3.6, 1.0))).collect()
            }
        })
    }

    pub fn cost(&self, going: Going, length: Decimetres) -> Cost {
        let [weight, time] = self.0[usize::from(going)].map(|it| (it * length as f32 + 0.5) as u32);
        Cost { weight, time, length }
    }
}

/// The speed, and how many times its time a way feels.
fn by_bike(how: Cycling, speed: f64) -> (f64, f64) {
    match how {
        Cycling::Cycleway => (speed, 1.0),
        Cycling::Quiet => (speed, 1.2),
        Cycling::Shared => (speed, 1.35),
        Cycling::Busy => (speed, 1.6),
        Cycling::Rough => (speed, 1.8),
        Cycling::Hostile => (speed, 2.6),
        Cycling::Pushed => (speed.min(WALKING), 1.5),
        Cycling::Against => (speed.min(WALKING), 2.5),
        Cycling::Carried | Cycling::Closed => (speed.min(CARRYING), 2.5),
    }
}

impl Wheels {
    /// Toward each end of an edge. None where it is closed.
    pub(super) fn goings(self, rules: Rules) -> [Option<Going>; 2] {
        match self {
            Self::Bike { .. } => rules.bike.map(|it| (it != Cycling::Closed).then_some(it as u8)),
            Self::Car => rules.car.map(|speed| (speed > 0).then_some(speed)),
        }
    }

    pub(super) fn is_private(self, rules: Rules) -> bool {
        if self == Self::Car { rules.is_private_to_cars } else { rules.is_private_to_bikes }
    }

    /// Metres a second that no drive exceeds.
    pub(super) fn top_speed(self) -> f64 {
        match self {
            Self::Bike { speed } => speed.max(WALKING),
            Self::Car => f64::from(Rules::FASTEST) / 3.6,
        }
    }

    pub(super) fn estimate(self, [from, to]: [Point; 2]) -> Drive {
        let distance: Metres = from.walk_to(to);
        Drive { time: Seconds(self.seconds_for(f64::from(distance)).round() as i32), distance }
    }

    /// By estimate.
    pub fn seconds_for(self, mut metres: f64) -> f64 {
        if let Self::Bike { speed } = self {
            return metres / speed;
        }
        let mut seconds = 0.0;
        for (from, speed) in CAR_STAGES.into_iter().rev() {
            seconds += (metres - from).max(0.0) / speed;
            metres = metres.min(from);
        }
        seconds
    }
}
