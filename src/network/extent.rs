//! Live data adds to the ends of a network's tables, and is taken off again.

use super::Network;

/// The sizes of those tables at one time.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    patterns: usize,
    trips: usize,
    services: usize,
    timings: usize,
    numberings: usize,
    headsigns: usize,
}

impl Network {
    pub fn extent(&self) -> Extent {
        Extent {
            patterns: self.patterns.len(),
            trips: self.trips.len(),
            services: self.services.len(),
            timings: self.timings.len(),
            numberings: self.numberings.len(),
            headsigns: self.headsigns.len(),
        }
    }

    pub fn cut_to(&mut self, extent: Extent) {
        self.patterns.truncate(extent.patterns);
        self.calls.truncate(extent.patterns);
        self.headways.truncate(extent.patterns);
        self.trips.truncate(extent.trips);
        self.trip_ids.truncate(extent.trips);
        self.services.truncate(extent.services);
        self.timings.truncate(extent.timings);
        self.numberings.truncate(extent.numberings);
        self.headsigns.truncate(extent.headsigns);
    }
}
