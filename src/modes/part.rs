//! The legs of a mile, and how sure their times are.

use crate::api::{DockRisk, Location, WalkLeg};
use crate::geo::{Metres, Point};
use crate::roads::{Drive, Wheels};
use crate::time::Seconds;
use crate::tuning::{
    BIKE_SPREAD, CAR_SPREAD, EFFORT_ON_WHEELS, MOST_ALLOWED_FOR, WORTH_ALLOWING_FOR,
};
use crate::walk::{Conveyance, Spot, Stroll};

/// No journey counts on a dock that is more likely to fail than this.
pub(super) const MOST_DOUBT_OF_A_DOCK: f32 = 0.5;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Part {
    pub by: By,
    pub ends: [Waypoint; 2],
    /// With the time to lock or to park.
    pub time: Seconds,
    pub distance: Metres,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum By {
    Foot,
    Own(Wheels),
    /// That the first dock is empty, and that the second is full.
    SharedBike(Wheels, [DockOdds; 2]),
    /// The slot tells which ride it is.
    Booked {
        spread: Seconds,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Waypoint {
    pub spot: Spot,
    /// Of a dock or a car park.
    pub name: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DockOdds {
    pub chance: f32,
    pub loss: Seconds,
    /// None where the rider would walk.
    pub next: Option<Waypoint>,
}

impl From<Spot> for Waypoint {
    fn from(spot: Spot) -> Self {
        Self { spot, name: None }
    }
}

impl DockOdds {
    pub fn will_do(&self) -> bool {
        self.chance <= MOST_DOUBT_OF_A_DOCK
    }
}

impl Waypoint {
    pub fn named(point: Point, name: &str) -> Self {
        let spot = Spot { point, stop: None, site: None };
        Self { spot, name: (!name.is_empty()).then(|| name.to_owned()) }
    }
}

impl By {
    /// As answers name it.
    pub fn mode(&self) -> &'static str {
        match self {
            Self::Foot => "walk",
            Self::Own(Wheels::Car) => "car",
            Self::Own(_) => "bike",
            Self::SharedBike(..) => "sharedBike",
            Self::Booked { .. } => "onDemand",
        }
    }
}

impl Part {
    pub fn on_foot(ends: [Waypoint; 2], walk: Stroll) -> Self {
        Self { by: By::Foot, ends, time: walk.time, distance: walk.distance }
    }

    pub fn driven(by: By, ends: [Waypoint; 2], drive: Drive, handling: Seconds) -> Self {
        Self { by, ends, time: drive.time + handling, distance: drive.distance }
    }

    /// From a leg of an answer.
    pub(super) fn of(leg: &WalkLeg, bike: Wheels) -> Self {
        let odds = |risk: &Option<DockRisk>| {
            let (chance, loss) = risk.as_ref().map_or((0.0, 0), |it| (it.chance, it.loss));
            let loss = Seconds(loss.min(Seconds::DAY.0 as u32) as i32);
            DockOdds { chance: chance.clamp(0.0, 1.0) as f32, loss, next: None }
        };
        let by = match leg.mode {
            "bike" => By::Own(bike),
            "car" => By::Own(Wheels::Car),
            "sharedBike" => By::SharedBike(bike, [&leg.if_empty, &leg.if_full].map(odds)),
            _ => By::Foot,
        };
        let ends = [&leg.from, &leg.to].map(|it: &Location| Waypoint::named(it.point(), &it.name));
        Self { by, ends, time: leg.duration(), distance: leg.distance }
    }

    pub fn effort(&self) -> Seconds {
        match self.by {
            By::Foot => self.time,
            By::Own(_) | By::SharedBike(..) => Seconds(self.time.0 / EFFORT_ON_WHEELS),
            By::Booked { .. } => Seconds::ZERO,
        }
    }

    fn spread(&self) -> Seconds {
        let share = |share: f32| Seconds((self.time.0 as f32 * share) as i32);
        match self.by {
            By::Foot => Seconds::ZERO,
            By::Own(Wheels::Car) => share(CAR_SPREAD),
            By::Own(_) | By::SharedBike(..) => share(BIKE_SPREAD),
            By::Booked { spread } => spread,
        }
    }
}

impl Conveyance {
    pub(super) fn of(parts: Vec<Part>, is_punctual: bool) -> Self {
        let typical = Seconds(parts.iter().map(|it| it.time.0).sum());
        if is_punctual {
            return Self { typical, parts, ..Self::default() };
        }
        let spread = Seconds(parts.iter().map(|it| it.spread().0).sum());
        let docks = parts.iter().flat_map(|part| match &part.by {
            By::SharedBike(_, docks) => &docks[..],
            _ => &[],
        });
        let setbacks: Vec<_> = docks.map(|it| (it.chance, it.loss)).collect();
        let likely = setbacks
            .iter()
            .filter(|it| it.0 >= WORTH_ALLOWING_FOR && it.1 <= MOST_ALLOWED_FOR)
            .map(|it| it.1);
        let margin = spread + likely.fold(spread, Seconds::max);
        Self { typical, spread, setbacks, margin, slots: Vec::new(), parts }
    }

    pub fn mode(&self) -> &'static str {
        self.parts.iter().find(|it| it.by != By::Foot).map_or("walk", |it| it.by.mode())
    }

    /// With what its setbacks lose on average.
    pub(super) fn expected(&self) -> Seconds {
        let loss: f32 = self.setbacks.iter().map(|&(chance, loss)| chance * loss.0 as f32).sum();
        self.typical + Seconds(loss as i32)
    }

    pub(super) fn spots(&self) -> [Spot; 2] {
        [self.parts[0].ends[0].spot, self.parts[self.parts.len() - 1].ends[1].spot]
    }
}
