use crate::geo::Point;
use crate::network::{LandmarkId, Network, StopId};

/// Where a walk starts or ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spot {
    pub point: Point,
    pub stop: Option<StopId>,
    pub landmark: Option<LandmarkId>,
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
