//! Live data: what became of a message, and what it adds to a journey.

use serde::{Deserialize, Serialize};

use super::{Journey, Leg};

/// What a GTFS-Realtime message held.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct LiveReport {
    /// When the message was made. Absent if it cannot be read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timestamp: Option<String>,
    /// The trip updates and vehicle positions that belong to a run.
    pub matched: usize,
    /// Those that belong to none, and are left out.
    pub unmatched: usize,
    /// How many alerts it holds.
    pub alerts: usize,
    /// Why it is of little or no use.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fault: Option<LiveFault>,
}

/// Something wrong with a message. Planning goes on from the snapshot.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, thiserror::Error)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[error("{message}")]
#[non_exhaustive]
pub struct LiveFault {
    /// The kind of fault, for programs.
    pub code: LiveFaultCode,
    /// The fault, for people.
    pub message: String,
}

/// The kinds of [`LiveFault`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum LiveFaultCode {
    /// It is no whole GTFS-Realtime message. Nothing of it is used.
    Garbled,
    /// It is larger than 16 MiB. Nothing of it is used.
    TooLarge,
    /// It is older than 90 seconds. Only its alerts are used.
    Stale,
    /// Under a quarter of its runs are in the timetable. Those are used.
    OtherTimetable,
}

impl LiveFaultCode {
    pub(crate) fn because(self, message: impl Into<String>) -> LiveFault {
        LiveFault { code: self, message: message.into() }
    }
}

/// Where the vehicle of a ride was last seen.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct VehiclePosition {
    /// Degrees north.
    pub lat: f64,
    /// Degrees east.
    pub lon: f64,
    /// Degrees clockwise from north.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bearing: Option<f64>,
    /// When it was there.
    pub timestamp: String,
}

/// A notice from the agency. Its texts are plain text, whatever they look like.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Alert {
    /// The summary.
    pub header: String,
    /// The rest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// An `http` or `https` address with more.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub url: Option<String>,
    /// The language that the feed gives for the header, such as `en-US`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub language: Option<String>,
}

/// The part of a ride leg that names its run and its calls. In JavaScript the leg itself will do.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ChosenRide {
    pub(crate) trip_id: String,
    pub(crate) service_date: String,
    pub(crate) from: ChosenStop,
    pub(crate) to: ChosenStop,
    pub(crate) scheduled_departure: String,
    pub(crate) scheduled_arrival: String,
    pub(crate) stay_seated: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub(crate) struct ChosenStop {
    #[serde(default)]
    pub stop_id: Option<String>,
}

impl Journey {
    /// Its rides, for [`Planner::recheck`](crate::Planner::recheck).
    pub fn chosen_rides(&self) -> Vec<ChosenRide> {
        let rides = self.legs.iter().filter_map(|leg| match leg {
            Leg::Ride(ride) => Some(ride),
            Leg::Walk(_) => None,
        });
        rides
            .map(|ride| ChosenRide {
                trip_id: ride.trip_id.clone(),
                service_date: ride.service_date.clone(),
                from: ChosenStop { stop_id: ride.from.stop_id.clone() },
                to: ChosenStop { stop_id: ride.to.stop_id.clone() },
                scheduled_departure: ride.scheduled_departure.clone(),
                scheduled_arrival: ride.scheduled_arrival.clone(),
                stay_seated: ride.stay_seated,
            })
            .collect()
    }
}

/// What has become of a chosen journey. It has one of the two fields.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Recheck {
    /// The same rides, with their present times, odds and cost.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub journey: Option<Journey>,
    /// Where it no longer works.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub breach: Option<Breach>,
}

/// The first ride of a journey that cannot be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Breach {
    /// Counted from 0, among the rides alone.
    pub ride: usize,
    /// Why not.
    pub cause: BreachCause,
}

/// The kinds of [`Breach`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum BreachCause {
    /// The vehicle does not run.
    Cancelled,
    /// It does not call where the rider would board or get off.
    Skipped,
    /// It leaves before the rider can be there.
    Missed,
}
