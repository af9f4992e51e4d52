//! What delays are learned from.

use crate::network::TripId;
use crate::time::{Day, Seconds};

/// What happened to one trip on one service day.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RecordedRun {
    pub trip: TripId,
    pub day: Day,
    /// One for each call of the pattern.
    pub calls: Vec<RecordedCall>,
    /// Then every call is skipped too.
    pub is_cancelled: bool,
}

/// Times are delays against the timetable. A skipped call has none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct RecordedCall {
    pub arrival: Option<Seconds>,
    pub departure: Option<Seconds>,
    pub is_skipped: bool,
}

impl RecordedCall {
    pub fn delay(&self) -> Option<Seconds> {
        self.arrival.or(self.departure)
    }
}
