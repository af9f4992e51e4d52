//! Reads an answer's legs back, for a mile that a rider has chosen.

use super::Need;
use crate::api::{Location, WalkLeg};
use crate::geo::Point;
use crate::spelling::{self, Stamp};
use crate::time::{Instant, Seconds};

impl WalkLeg {
    pub(crate) fn duration(&self) -> Seconds {
        let times = instant_of(&self.departure).zip(instant_of(&self.arrival));
        times.map_or(Seconds::ZERO, |(from, to)| from.until(to).clamp(Seconds::ZERO, Seconds::DAY))
    }

    pub(crate) fn is_by_shared_bike(&self) -> bool {
        self.mode == "sharedBike"
    }

    /// Where a rider on a shared bike has this need.
    pub(crate) fn dock(&self, need: Need) -> &Location {
        if need == Need::Bike { &self.from } else { &self.to }
    }
}

impl Location {
    pub(crate) fn point(&self) -> Point {
        Point::from_degrees(self.lat, self.lon).unwrap_or_default()
    }
}

/// Of a time in an answer.
pub(crate) fn instant_of(text: &str) -> Option<Instant> {
    match spelling::stamp(text, None)? {
        Stamp::Exact(instant) => Some(instant),
        _ => None,
    }
}
