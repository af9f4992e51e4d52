//! What bikes and cars may do on the streets, and the ways that are theirs alone.

use super::{JunctionId, Streets};
use crate::geo::Point;
use crate::table::Table;

/// Bikes and cars use the walking edges that have [`Rules`], and these. So the walking graph is
/// the same with them as without, and most geometry is stored once.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Roadways {
    /// False without streets, and in a snapshot from before they had rules.
    pub has_rules: bool,
    /// Junctions and edges only: what is not walked, or is cut otherwise than for walking.
    pub own: Streets,
    /// For each of its junctions, the same one among the walking streets.
    pub shared: Table<JunctionId, Option<JunctionId>>,
    pub car_parks: Vec<CarPark>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CarPark {
    pub point: Point,
    /// May be empty.
    pub name: String,
    pub is_park_and_ride: bool,
}

/// Pairs are by the end of the edge that one heads for. The default is closed to both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Rules {
    pub bike: [Cycling; 2],
    /// The usual km/h, with waits at junctions. 0 is closed.
    pub car: [u8; 2],
    /// A drive may start or end on a private way, but not pass through.
    pub is_private_to_bikes: bool,
    pub is_private_to_cars: bool,
}

/// What a way is like by bike, from the best to the worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Cycling {
    Cycleway,
    Quiet,
    /// A minor through road, a main one with a lane, or a footway that is open to bikes.
    Shared,
    Busy,
    Rough,
    /// A trunk road, or a main one with fast traffic.
    Hostile,
    Pushed,
    /// Pushed against a one-way street.
    Against,
    /// Up or down steps.
    Carried,
    #[default]
    Closed,
}

impl Cycling {
    pub const ALL: [Self; 10] = [
        Self::Cycleway,
        Self::Quiet,
        Self::Shared,
        Self::Busy,
        Self::Rough,
        Self::Hostile,
        Self::Pushed,
        Self::Against,
        Self::Carried,
        Self::Closed,
    ];

    pub fn is_ridden(self) -> bool {
        self < Self::Pushed
    }
}

impl Rules {
    /// In km/h.
    pub const FASTEST: u8 = 110;

    #[cfg(feature = "streets")]
    pub fn is_closed(self) -> bool {
        self.bike == [Cycling::Closed; 2] && self.car == [0; 2]
    }

    #[cfg(feature = "streets")]
    pub fn reversed(mut self) -> Self {
        self.bike.reverse();
        self.car.reverse();
        self
    }
}
