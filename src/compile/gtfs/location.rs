use jiff::tz::TimeZone;

use crate::geo::Point;
use crate::network::StepFree;

/// GTFS's location types, in the order of their numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Stop,
    Station,
    Entrance,
    Node,
    BoardingArea,
}

/// A row of `stops.txt`.
#[derive(Clone)]
pub(super) struct Location {
    pub line: u32,
    pub kind: Kind,
    pub name: String,
    pub point: Option<Point>,
    pub parent: Option<Box<str>>,
    pub platform_code: String,
    pub code: String,
    pub level: Box<str>,
    /// Its `stop_access`: whether it is reached straight from the street.
    pub is_on_street: Option<bool>,
    pub step_free: StepFree,
    pub zone: Option<TimeZone>,
    pub fare_zone: Box<str>,
}
