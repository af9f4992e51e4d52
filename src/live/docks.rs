//! How many bikes and free places each dock has, from GBFS's `station_status.json`.

use crate::time::Instant;

/// What a dock has to offer. One that is not installed, or not renting or returning, has none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DockStatus {
    pub bikes: u32,
    /// None where the system does not count them.
    pub places: Option<u32>,
    pub at: Instant,
}
