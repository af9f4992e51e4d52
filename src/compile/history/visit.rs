use super::RecordedCall;
use crate::network::TripId;
use crate::table::Id;
use crate::time::{Day, Seconds};

/// What one row says of one run. In order, the visits of a run follow each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Visit {
    pub day: Day,
    pub trip: TripId,
    pub vehicle: Vehicle,
    pub kind: Kind,
    pub position: u32,
    /// The delay against the call at `position`.
    pub arrival: Option<Seconds>,
    pub departure: Option<Seconds>,
    /// The row gives a published time too, so its delay does not rest on the trip's id alone.
    pub is_confirmed: bool,
}

/// Which of a trip's runs on one day is meant. See `series`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Vehicle {
    /// The trip does not repeat.
    Sole,
    /// The one that was due to start then.
    Due(Seconds),
    /// The hash of the operator's own id for it.
    Named(i32),
    Unnamed,
    /// A run from a day file, which started then, and for which this trip now stands.
    Former(Seconds),
}

/// In the order in which they are believed. A row that names only a stop at which the trip calls
/// more than once is about *some* call there, and has the position of the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Call,
    SomeCall,
    SkippedCall,
    SomeSkippedCall,
    CancelledRun,
    /// The timetable of that day had the run.
    DueRun,
}

impl Kind {
    pub const ALL: [Self; 6] = [
        Self::Call,
        Self::SomeCall,
        Self::SkippedCall,
        Self::SomeSkippedCall,
        Self::CancelledRun,
        Self::DueRun,
    ];
}

const NO_TIME: i32 = i32::MIN;

impl Visit {
    pub const BYTES: usize = 32;

    pub fn without_times(day: Day, trip: TripId, kind: Kind, position: usize) -> Self {
        Self {
            day,
            trip,
            vehicle: Vehicle::Sole,
            kind,
            position: position as u32,
            arrival: None,
            departure: None,
            is_confirmed: false,
        }
    }

    pub fn with(self, RecordedCall { arrival, departure, is_skipped }: RecordedCall) -> Self {
        Self {
            kind: if is_skipped { Kind::SkippedCall } else { Kind::Call },
            arrival,
            departure,
            ..self
        }
    }

    pub fn has_time(&self) -> bool {
        self.arrival.or(self.departure).is_some()
    }

    pub fn to_bytes(self) -> [u8; Self::BYTES] {
        let [arrival, departure] =
            [self.arrival, self.departure].map(|time| time.map_or(NO_TIME, |time| time.0));
        let (trip, position) = (self.trip.index() as i32, self.position as i32);
        let [variant, value] = match self.vehicle {
            Vehicle::Sole => [0, 0],
            Vehicle::Due(start) => [1, start.0],
            Vehicle::Named(hash) => [2, hash],
            Vehicle::Unnamed => [3, 0],
            Vehicle::Former(start) => [4, start.0],
        };
        let kind = 2 * self.kind as i32 + i32::from(self.is_confirmed);
        let words = [self.day.0, trip, variant, value, kind, position, arrival, departure];
        let mut bytes = [0; Self::BYTES];
        bytes.copy_from_slice(words.map(i32::to_le_bytes).as_flattened());
        bytes
    }

    pub fn from_bytes(bytes: &[u8; Self::BYTES]) -> Self {
        let words = bytes.as_chunks().0;
        let [day, trip, variant, value, kind, position, arrival, departure] =
            std::array::from_fn(|index| i32::from_le_bytes(words[index]));
        let time = |word| (word != NO_TIME).then_some(Seconds(word));
        Self {
            day: Day(day),
            trip: TripId::new(trip as usize),
            vehicle: [
                Vehicle::Sole,
                Vehicle::Due(Seconds(value)),
                Vehicle::Named(value),
                Vehicle::Unnamed,
                Vehicle::Former(Seconds(value)),
            ][variant as usize],
            kind: Kind::ALL[kind as usize / 2],
            is_confirmed: kind % 2 == 1,
            position: position as u32,
            arrival: time(arrival),
            departure: time(departure),
        }
    }
}
