//! Live data: what became of a message, and what it adds to a journey.

use serde::{Deserialize, Serialize};

/// What a GTFS-Realtime message, or a GBFS `station_status.json`, held.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct LiveReport {
    /// When the message was made. Absent if it cannot be read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timestamp: Option<String>,
    /// The trip updates and vehicle positions that belong to a run; or the stations that belong to a dock.
    pub matched: usize,
    /// Those that belong to none, and are left out.
    pub unmatched: usize,
    /// How many alerts it holds.
    pub alerts: usize,
    /// How many stations of shared bikes it holds.
    #[serde(default, skip_serializing_if = "super::is_zero")]
    pub docks: usize,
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
    /// It is older than ten minutes. Its small delays have faded, and the rest is used.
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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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

/// A notice from the agency. Its texts are plain text: any markup has been taken out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
    /// How much it matters, where the feed says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub severity: Option<Severity>,
}

/// How much an [`Alert`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Severity {
    /// Good to know.
    Info,
    /// It may affect the trip.
    Warning,
    /// It does.
    Severe,
}

/// An alert that holds now, and what it is about.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PresentAlert {
    /// The notice.
    pub alert: Alert,
    /// The names of the lines that it names.
    pub lines: Vec<String>,
    /// The names of the stops that it names.
    pub stops: Vec<String>,
}

/// How full a vehicle is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Occupancy {
    /// Empty, or with many free seats.
    ManySeats,
    /// With a few.
    FewSeats,
    /// With room to stand.
    Standing,
    /// With hardly any room.
    Full,
}
