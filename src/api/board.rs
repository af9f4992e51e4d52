//! Calls at stops: those that leave one stop, and those along a ride or a line.

use serde::{Deserialize, Serialize};

use super::{Alert, Basis, Location};
use crate::network::Mode;

/// One row of a stop's departure board.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Departure {
    /// The kind of vehicle.
    pub mode: Mode,
    /// The feed's `trip_id`.
    pub trip_id: String,
    /// The feed's `trip_short_name`, such as a train's number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trip_short_name: Option<String>,
    /// The feed's `route_id`.
    pub route_id: String,
    /// The line's name as riders know it.
    pub route_name: String,
    /// The line's colour, `#rrggbb`.
    pub color: String,
    /// A colour for text that reads well on `color`.
    pub text_color: String,
    /// Where the vehicle says that it is going.
    pub headsign: String,
    /// The stop or platform that it leaves from.
    pub from: Location,
    /// The live forecast, or else the timetable's departure.
    pub departure: String,
    /// The timetable's departure.
    pub scheduled_departure: String,
    /// Where no departure is promised: the seconds between vehicles. One row stands for them all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub headway: Option<u32>,
    /// `live` if `departure` is a forecast.
    pub basis: Basis,
    /// The run is cancelled, or passes this stop by. Only `board` lists such.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub cancelled: bool,
    /// With `cancelled`: an alert has closed the line or the stop.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub closed: bool,
    /// With `cancelled`: the agency's notices for this line, this run or this stop.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub alerts: Vec<Alert>,
}

/// One of the ways that a line takes, and its runs that are under way or to come.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct LineWay {
    /// Where the first of them says that it is going.
    pub headsign: String,
    /// In order.
    pub stops: Vec<Location>,
    /// For each run, its time at each stop.
    pub runs: Vec<Vec<String>>,
    /// Where no departure is promised: the seconds between vehicles.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub headway: Option<u32>,
    /// For each stop, how late the line usually is at the time of its next run there. Empty where
    /// history tells of none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lateness: Vec<Option<Lateness>>,
}

/// How late a line usually is, by its history.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Lateness {
    /// The time that it is for.
    pub around: String,
    /// The median delay, in seconds. Below 0 it is early.
    pub typical: i32,
    /// The delay that is not exceeded 9 times in 10.
    pub p90: i32,
    /// The line's recorded runs within an hour of that time, on weekdays or at weekends.
    pub runs: u32,
}

/// The same for all the stops of a line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct LineLateness {
    /// The feed's `route_id`.
    pub route_id: String,
    /// Where it mostly starts and ends, if another line has the same name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub termini: Option<[String; 2]>,
    /// On average over its calls.
    pub lateness: Lateness,
}

/// A stop that a rider passes on board.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PassedStop {
    /// The stop.
    pub stop: Location,
    /// The typical arrival there.
    pub arrival: String,
}
