//! Getting about on foot: at the ends of a journey, and between two rides.

mod ends;
mod outdoors;
mod queue;
mod search;
mod snap;

use std::cell::RefCell;

use crate::geo::{Metres, Nearby, Point, encode_polyline};
use crate::network::{LandmarkId, Network, Pathway, StopId, Way};
use crate::table::Lists;
use crate::time::Seconds;
use ends::Walker;
pub(crate) use ends::{EndWalk, Ends, WIDEST_CHANGE_WALK, WalkLimits};
pub(crate) use outdoors::{Footing, Outdoors};
#[cfg(feature = "streets")]
pub(crate) use snap::Grid;

/// How a rider walks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Gait {
    /// Metres a second.
    pub speed: f64,
    /// Seconds a metre, times 2³². A search times so many walks that dividing would show.
    pace: u64,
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
    pub landmark: Option<LandmarkId>,
}

/// The indexes that walking needs.
pub(crate) struct Footways {
    /// Stops with calls that lie on the street, and entrances.
    nearby: Nearby<StopId>,
    /// By the stop where they end. Their `to` is where they start.
    pub pathways_into: Lists<StopId, Pathway>,
    outdoors: RefCell<Outdoors>,
}

impl Gait {
    pub fn new(speed: f64, is_step_free: bool) -> Self {
        Self { speed, pace: ((1u64 << 32) as f64 / speed).ceil() as u64, is_step_free }
    }

    #[inline]
    pub fn over(self, distance: Metres) -> Stroll {
        let time = (u64::from(distance).saturating_mul(self.pace) >> 31).div_ceil(2);
        Stroll { distance, time: Seconds(time.min(i32::MAX as u64) as i32) }
    }

    /// No longer walk fits into this time.
    pub fn covers(self, time: Seconds) -> Metres {
        (f64::from(time.0 + 1) * self.speed) as Metres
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
        Self { point: network.stops[stop].point, stop: Some(stop), landmark: None }
    }

    pub fn name(self, network: &Network) -> Option<&str> {
        let landmark = self.landmark.map(|landmark| &network.streets.landmark_names[landmark]);
        self.stop.map(|stop| &network.stop_names[stop]).or(landmark)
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
            outdoors: RefCell::new(Outdoors::new(&network.streets)),
        }
    }

    pub fn ends(
        &self,
        network: &Network,
        gait: Gait,
        places: [&[Spot]; 2],
        limits: WalkLimits,
    ) -> Ends {
        Walker { footways: self, network, gait }.ends(places, limits)
    }

    /// The walks from a stop to others, or from others to it.
    pub fn around(
        &self,
        network: &Network,
        gait: Gait,
        stop: StopId,
        is_onward: bool,
        longest: Metres,
    ) -> Vec<EndWalk> {
        Walker { footways: self, network, gait }.around_stop(stop, is_onward, longest)
    }

    /// A stop near a point, whose time zone is the point's too.
    pub fn stop_near(&self, point: Point) -> Option<StopId> {
        self.nearby.around(point, WalkLimits::WIDE.at_an_end.into()).min()
    }

    /// The line of a walk, as an encoded polyline.
    pub fn path(&self, network: &Network, gait: Gait, spots: [Spot; 2], walk: Stroll) -> String {
        encode_polyline(Walker { footways: self, network, gait }.line(spots, walk))
    }
}
