//! What TIDES `trips_performed` says of the runs that do not simply bear their GTFS trip's id.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::report::Fault;
use crate::network::TripId;
use crate::time::Day;

/// A run's trip, and whether others go by the same id.
pub(super) type Found = Result<(TripId, bool), Fault>;

/// This alone grows with the history, so it keeps 16 bytes a run: a hash in place of each id.
#[derive(Default)]
pub(super) struct Performed(Vec<(u64, Found)>);

impl Performed {
    pub fn insert(&mut self, day: Day, id: &str, trip: Found) {
        self.0.push((key(day, id), trip));
    }

    /// Comes between the last `insert` and the first `get`.
    pub fn sort(&mut self) {
        self.0.sort_unstable();
        self.0.dedup_by_key(|entry| entry.0);
    }

    pub fn get(&self, day: Day, id: &str) -> Option<Found> {
        let index = self.0.binary_search_by_key(&key(day, id), |entry| entry.0).ok()?;
        Some(self.0[index].1)
    }
}

pub(super) fn key(day: Day, id: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    (day, id).hash(&mut hasher);
    hasher.finish()
}
