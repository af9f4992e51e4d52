//! What delays are learned from.

use crate::network::TripId;
use crate::time::{Day, Seconds};

/// What happened to one trip on one service day.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RecordedRun {
    pub trip: TripId,
    pub day: Day,
    /// The published first departure on that day, which may not be the trip's.
    pub start: Seconds,
    /// One for each call of the pattern.
    pub calls: Vec<RecordedCall>,
    /// Then every call is skipped too.
    pub is_cancelled: bool,
    /// It is among the runs that its day's own timetable had, which then all come, recorded or not.
    pub is_due: bool,
}

/// Times are delays against the timetable. A skipped call has none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct RecordedCall {
    pub arrival: Option<Seconds>,
    pub departure: Option<Seconds>,
    pub is_skipped: bool,
}

impl RecordedRun {
    pub fn is_silent(&self) -> bool {
        !self.calls.iter().any(RecordedCall::is_known)
    }
}

impl RecordedCall {
    pub fn is_known(&self) -> bool {
        self.is_skipped || self.delay().is_some()
    }

    pub fn delay(&self) -> Option<Seconds> {
        self.arrival.or(self.departure)
    }
}

/// How many of its calls a run served.
#[derive(Clone, Copy)]
pub(super) struct Turnout {
    pub trip: TripId,
    pub served: usize,
    pub calls: usize,
}

impl Turnout {
    /// Of the rides between any two of the calls: a ride needs both of its ends.
    pub fn failed_share(self) -> f32 {
        let rides = |calls: usize| (calls * calls.saturating_sub(1) / 2) as f32;
        if self.served == self.calls {
            return 0.0;
        }
        1.0 - rides(self.served) / rides(self.calls).max(1.0)
    }
}
