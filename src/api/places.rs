//! Places that a program keeps from one timetable to the next.

use serde::{Deserialize, Serialize};

use super::PlaceKind;

/// A place as it was stored. Keep these fields of a [`Recognised`].
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct KnownPlace {
    /// As a request's `from`.
    pub place: String,
    /// What it was called.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    pub name: Option<String>,
    /// The feed's `stop_id` at that time.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    pub stop_id: Option<String>,
    /// Degrees north.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    pub lat: Option<f64>,
    /// Degrees east.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    pub lon: Option<f64>,
}

/// What a [`KnownPlace`] is in this timetable.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Recognised {
    /// What it is.
    pub kind: PlaceKind,
    /// Its present name.
    pub name: String,
    /// For a point that is named after a stop nearby: that stop's name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub near: Option<String>,
    /// The text to give as a request's `from` or `to`.
    pub place: String,
    /// The feed's `stop_id`, if it is a stop.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stop_id: Option<String>,
    /// Degrees north.
    pub lat: f64,
    /// Degrees east.
    pub lon: f64,
    /// The IANA name of the time zone that its clocks show.
    pub time_zone: String,
    /// What the rider should be told, if it is not just what was stored.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub change: Option<PlaceChange>,
}

/// How a [`Recognised`] place differs from the stored one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum PlaceChange {
    /// The stop has another name.
    Renamed,
    /// Nothing of the kind is there any more, so it is the point where it stood.
    Gone,
    /// Only text was known, and it is not this place's very name.
    Guessed,
}

impl KnownPlace {
    /// A place of which only the text is known.
    pub fn new(place: impl Into<String>) -> Self {
        Self { place: place.into(), ..Self::default() }
    }
}

impl From<Recognised> for KnownPlace {
    fn from(Recognised { place, name, stop_id, lat, lon, .. }: Recognised) -> Self {
        Self { place, name: Some(name), stop_id, lat: Some(lat), lon: Some(lon) }
    }
}
