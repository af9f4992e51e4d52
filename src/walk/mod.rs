//! Getting about on foot: at the ends of a journey, and between two rides.

mod ends;

use crate::network::{Lists, Metres, Nearby, Network, Pathway, Point, Seconds, StopId, Walk, Way};
pub(crate) use ends::{EndWalk, Ends, LONGEST_END_WALK};

/// How a rider walks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Gait {
    /// Metres a second.
    pub speed: f64,
    pub is_step_free: bool,
}

/// A walk at a rider's own speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stroll {
    pub time: Seconds,
    pub distance: Metres,
}

/// Where a walk starts or ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spot {
    pub point: Point,
    pub stop: Option<StopId>,
}

/// The indexes that walking needs.
pub(crate) struct Footways {
    /// Stops with calls that lie on the street, and entrances.
    nearby: Nearby,
    /// By the stop where they end. Their `to` is where they start.
    pub pathways_into: Lists<StopId, Pathway>,
}

impl Gait {
    pub fn over(self, distance: Metres) -> Stroll {
        Stroll { distance, time: Seconds((f64::from(distance) / self.speed + 0.5) as i32) }
    }

    pub fn along_walk(self, walk: &Walk) -> Option<Stroll> {
        Some(self.over(walk.distance))
    }

    pub fn along(self, pathway: &Pathway) -> Option<Stroll> {
        let way: Way = if self.is_step_free { pathway.step_free? } else { pathway.quickest };
        Some(Stroll { distance: way.distance, time: way.fixed + self.over(way.paced).time })
    }
}

impl std::ops::Add for Stroll {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { time: self.time + other.time, distance: self.distance + other.distance }
    }
}

impl Spot {
    pub fn at(network: &Network, stop: StopId) -> Self {
        Self { point: network.stops[stop].point, stop: Some(stop) }
    }
}

impl Footways {
    pub fn new(network: &Network) -> Self {
        let is_served = network.served_stops();
        let on_street = network
            .stops
            .entries()
            .filter(|&(id, stop)| stop.is_entrance || (is_served[id] && !stop.is_indoors));
        let reversed = network.pathways.entries().flat_map(|(from, pathways)| {
            pathways.iter().map(move |pathway| (pathway.to, Pathway { to: from, ..*pathway }))
        });
        Self {
            nearby: Nearby::new(on_street.map(|(id, stop)| (id, stop.point))),
            pathways_into: Lists::grouped(network.stops.len(), &reversed.collect::<Vec<_>>()),
        }
    }

    /// The line of a walk, for a map.
    pub fn path(&self, from: Spot, to: Spot) -> Vec<Point> {
        vec![from.point, to.point]
    }
}
