use crate::delay::DelayModel;
use crate::live::Live;
use crate::network::Network;
use crate::place::Places;
use crate::route::ChangeIndex;
use crate::time::Day;
use crate::walk::Footways;

/// A network, and the indexes that hold for all of its days.
pub(super) struct City {
    pub network: Network,
    pub days: Option<(Day, Day)>,
    pub delays: DelayModel,
    pub places: Places,
    pub footways: Footways,
    pub changes: ChangeIndex,
    pub live: Live,
}

impl City {
    pub fn new(network: Network) -> Self {
        Self {
            days: network.days(),
            delays: DelayModel::new(&network),
            places: Places::new(&network),
            footways: Footways::new(&network),
            changes: ChangeIndex::new(&network),
            live: Live::default(),
            network,
        }
    }

    pub fn lay_live(&mut self) {
        self.live.lay(&mut self.network, &mut self.delays);
    }
}
