//! Getting about by bike or by car: along the streets where the snapshot has them, else by estimate.

use crate::api::{Turn, WalkStep};
use crate::geo::{Metres, Point};
use crate::network::Network;
use crate::time::Seconds;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Wheels {
    /// Metres a second.
    Bike { speed: f64 },
    Car,
}

/// A way by bike or by car, without the time to lock or to park.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Drive {
    pub time: Seconds,
    pub distance: Metres,
}

/// A place to set off from, so long after the clock starts.
#[derive(Clone, Copy)]
pub(crate) struct Start {
    pub point: Point,
    pub after: Seconds,
}

/// The line and the directions of a drive.
pub(crate) struct Track {
    pub line: Vec<Point>,
    pub steps: Vec<WalkStep>,
    /// Some of it is a straight line, since no streets show the way.
    pub is_estimated: bool,
}

/// The indexes that driving needs. They are built when first used.
#[derive(Default)]
pub(crate) struct Roads;

impl Roads {
    /// For each target: the index of the start that gets there first, and the drive from it. None
    /// where that and the start's `after` take over `longest`. Unless `is_onward`, the drives lead
    /// from the targets to the starts.
    pub fn spread(
        &self,
        _network: &Network,
        wheels: Wheels,
        (starts, is_onward): (&[Start], bool),
        targets: &[Point],
        longest: Seconds,
    ) -> Vec<Option<(usize, Drive)>> {
        let _ = is_onward;
        let best = |target: &Point| {
            let drives = starts.iter().map(|it| wheels.estimate([it.point, *target])).enumerate();
            let total = |(start, drive): &(usize, Drive)| starts[*start].after + drive.time;
            drives.filter(|it| total(it) <= longest).min_by_key(total)
        };
        targets.iter().map(best).collect()
    }

    /// The way that `spread` found between two points. Its steps add up to `distance`.
    pub fn track(&self, _network: &Network, _wheels: Wheels, ends: [Point; 2], distance: Metres) -> Track {
        Track { line: ends.into(), steps: vec![WalkStep::new(Turn::Start, distance)], is_estimated: true }
    }

    /// Where a car may be left. Empty without streets.
    pub fn car_parks(&self, _network: &Network) -> Vec<CarPark> {
        Vec::new()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CarPark {
    pub point: Point,
    /// May be empty.
    pub name: String,
    pub is_park_and_ride: bool,
}

impl Wheels {
    fn estimate(self, [from, to]: [Point; 2]) -> Drive {
        let distance = from.walk_to(to);
        let speed = match self {
            Self::Bike { speed } => speed,
            Self::Car => 11.0,
        };
        Drive { time: Seconds((f64::from(distance) / speed).round() as i32), distance }
    }
}
