//! Lower bounds for the rest of a journey, worked out backward from the destination.

mod cost_left;
mod earliest;
mod pass;
mod profile;
mod shelf;
mod time_left;

use crate::network::StopId;
use crate::table::Table;
use crate::time::Seconds;
use crate::timetable::LaneId;
pub(super) use profile::Profile;
pub(super) use shelf::{Kind, Shelf};

/// At least how much remains, from each state of a rider. [`Seconds::FOREVER`] means no way on.
pub(super) struct Bounds {
    aboard: Vec<Seconds>,
    ready: Table<StopId, Seconds>,
    alighted: Table<StopId, Seconds>,
    seated: Table<LaneId, Seconds>,
}

/// Where a rider is, as far as bounds tell.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// At the published departure from a call, by its index in the timetable.
    Aboard(usize),
    Ready(StopId),
    Alighted(StopId),
    /// At the end of a run, and staying on board.
    Seated(LaneId),
}

impl Bounds {
    #[inline]
    pub fn at(&self, place: Place) -> Seconds {
        match place {
            Place::Aboard(index) => self.aboard[index],
            Place::Ready(stop) => self.ready[stop],
            Place::Alighted(stop) => self.alighted[stop],
            Place::Seated(lane) => self.seated[lane],
        }
    }
}
