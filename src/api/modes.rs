//! Ways to start and end a journey other than on foot. See `docs/modes.md`.

use serde::{Deserialize, Serialize};

use super::{Error, ErrorCode, Location};

/// What a rider has for the way to the first stop, or from the last. Walking stays possible.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum EndMode {
    /// Only their feet.
    #[default]
    Walk,
    /// Their own bike, which is left at the stop, or waits there.
    Bike,
    /// A bike from one dock to another.
    SharedBike,
    /// A car, which is left at a car park by the stop, or waits there.
    Car,
    /// Someone who drives them to any stop, or fetches them from it.
    DropOff,
}

impl EndMode {
    pub(super) fn is_walk(&self) -> bool {
        *self == Self::Walk
    }
}

impl std::str::FromStr for EndMode {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.trim().to_ascii_lowercase().replace('-', "").as_str() {
            "walk" => Ok(Self::Walk),
            "bike" => Ok(Self::Bike),
            "sharedbike" => Ok(Self::SharedBike),
            "car" => Ok(Self::Car),
            "dropoff" => Ok(Self::DropOff),
            _ => Err(ErrorCode::BadRequest.because(format!(
                "access and egress take walk, bike, sharedBike, car or dropOff, not {name:?}"
            ))),
        }
    }
}

/// How to get a ride that runs only when it is booked.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct OnDemand {
    /// The last moment to book it. Absent where the feed asks for no notice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub book_by: Option<String>,
    /// The vehicle is taken to come between the leg's `departure` and this. Absent at a timed stop.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pick_up_until: Option<String>,
    /// The number to call.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phone: Option<String>,
    /// A web address at which to book, or to learn how.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub url: Option<String>,
    /// The operator's own words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
}

/// That a dock has no bike, or no place for one, when the rider gets there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct DockRisk {
    /// It is assumed, from the dock's live count where there is one.
    pub chance: f64,
    /// Where to go then. Absent if walking the whole way is quicker.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub next_dock: Option<Location>,
    /// The seconds that this loses.
    pub loss: u32,
}
