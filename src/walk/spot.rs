use crate::geo::Point;
use crate::network::{AddressId, LandmarkId, Network, StopId};

/// Where a walk starts or ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spot {
    pub point: Point,
    pub stop: Option<StopId>,
    pub site: Option<Site>,
}

/// Something on the map that has a name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Site {
    Landmark(LandmarkId),
    Address(AddressId),
}

impl Spot {
    pub fn at(network: &Network, stop: StopId) -> Self {
        Self { point: network.stops[stop].point, stop: Some(stop), site: None }
    }
}
