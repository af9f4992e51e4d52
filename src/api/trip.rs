//! Guidance under way: what happens to a rider, and what to tell them.

use serde::{Deserialize, Serialize};

use super::{Journey, Location, OtherVehicle, RideLeg};

/// What has happened since the last event. Its fields apply in this order.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
#[non_exhaustive]
pub struct TripEvent {
    /// The time now, written as in a request. Default: that of the last event.
    pub at: Option<String>,
    /// A GTFS-Realtime message, in place of the last event's. Those of `setLive` count as well.
    #[serde(with = "serde_bytes")]
    #[cfg_attr(feature = "wasm", tsify(type = "Uint8Array"))]
    pub live: Option<Vec<u8>>,
    /// Where the rider is.
    pub position: Option<RiderPosition>,
    /// What the rider says or asks for.
    pub did: Option<RiderAction>,
    /// The vehicle that was boarded or missed. Without it, the likeliest.
    pub trip_id: Option<String>,
}

/// A fix of the rider's device.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RiderPosition {
    /// Degrees north.
    pub lat: f64,
    /// Degrees east.
    pub lon: f64,
    /// Metres. A position that is vaguer than 200 is passed over.
    #[serde(default)]
    pub accuracy: Option<f64>,
    /// When it was taken. Default: now.
    #[serde(default)]
    pub at: Option<String>,
}

impl RiderPosition {
    /// One that is exact, and taken now.
    pub fn new(lat: f64, lon: f64) -> Self {
        Self { lat, lon, accuracy: None, at: None }
    }
}

/// The rider's word, which outranks all other evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum RiderAction {
    /// The rider has just got on a vehicle, be it the planned one or another.
    Boarded,
    /// A vehicle has left without the rider.
    Missed,
    /// The rider wants the best way on from here.
    Replan,
    /// Takes back the last of the others.
    Undo,
}

/// What to tell a rider now.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Guidance {
    /// What the rider is doing.
    pub step: TripStep,
    /// The stop where the step ends, unless it ends at a point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stop_id: Option<String>,
    /// Where the step ends.
    pub place: Location,
    /// When it is now expected to end.
    pub time: String,
    /// When to set off, for a walk that has not begun.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub set_off: Option<String>,
    /// During a stopover: when it ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stay_until: Option<String>,
    /// On board: the stops to go, with the last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stops_left: Option<u32>,
    /// The first ride that cannot be made, as far as is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trouble: Option<Trouble>,
    /// What is left of the trip, the present ride included. With `trouble`, its arrival and odds are
    /// those from before. Absent once the rider has arrived, or is stranded with no way on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub journey: Option<Journey>,
    /// With `arriveBy`: the journey typically gets in after that time.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_late: bool,
    /// The rides that this event's `missed` may mean, or the booked one that may still come. Nothing
    /// was changed: say it again with a `tripId`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub which_missed: Vec<RideLeg>,
    /// The vehicles that the rider may be getting on about now, the likeliest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub may_board: Vec<OtherVehicle>,
    /// There is something that `undo` would take back.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub can_undo: bool,
}

/// The kinds of step in [`Guidance`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum TripStep {
    /// To a stop, or to the destination.
    Walk,
    /// The same on the rider's own bike.
    Bike,
    /// From one dock to another.
    SharedBike,
    /// To a stop or a car park, or to the destination.
    Car,
    /// At a stop, for a vehicle.
    Wait,
    /// On board.
    Ride,
    /// On board, on the last hop or in the last minute, and at most 3 minutes from the stop.
    GetOff,
    /// At the destination.
    Arrived,
    /// There is no way on before the next morning, or none at all.
    Stranded,
}

/// Why a journey cannot be finished as it stands.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Trouble {
    /// The kind, for programs.
    pub code: TroubleCode,
    /// A sentence for people.
    pub message: String,
    /// The ride or the shared bike at fault, as an index into the journey's `legs`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leg: Option<usize>,
    /// The rider has asked for a way on, and the timetable has none.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_no_way_on: bool,
}

/// The kinds of [`Trouble`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum TroubleCode {
    /// The vehicle does not run.
    Cancelled,
    /// It does not call where the rider would board or get off.
    Skipped,
    /// It leaves before the rider can be there.
    Missed,
    /// The rider is still at the stop, well after it was due.
    LeftBehind,
    /// The rider is far from the journey's route.
    OffRoute,
    /// The dock where the rider would take a shared bike has none.
    DockEmpty,
    /// The dock where the rider would return it has no free place.
    DockFull,
}
