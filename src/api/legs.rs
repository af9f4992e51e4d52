//! The walks and rides of a journey. Times are written as in [`Answer`](super::Answer).

use serde::{Deserialize, Serialize};

use super::{Alert, DockRisk, Occupancy, OnDemand, VehiclePosition, WalkStep};
use crate::network::Mode;

/// A part of a journey. Its `mode` tells the two kinds apart.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(untagged)]
pub enum Leg {
    /// On foot, or on the bike or in the car that the request names.
    Walk(Box<WalkLeg>),
    /// On a vehicle.
    Ride(Box<RideLeg>),
}

/// A walk, without the wait after it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct WalkLeg {
    /// `walk`. Also `bike`, `sharedBike` or `car`, but only where the request asks for them.
    #[cfg_attr(feature = "wasm", tsify(type = "\"walk\""))]
    #[serde(deserialize_with = "walk")]
    pub mode: &'static std::primitive::str,
    /// Where it starts.
    pub from: Location,
    /// Where it ends.
    pub to: Location,
    /// When it starts.
    pub departure: String,
    /// When it ends.
    pub arrival: String,
    /// Metres.
    pub distance: u32,
    /// Some of it is a straight line, since neither streets nor pathways show the way.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_estimated: bool,
    /// On a shared bike: that the dock at `from` is empty.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub if_empty: Option<DockRisk>,
    /// On a shared bike: that the dock at `to` is full.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub if_full: Option<DockRisk>,
    /// The directions, in order. Their distances add up to the walk's.
    pub steps: Vec<WalkStep>,
    /// The way, as an encoded polyline of precision 5.
    pub path: String,
}

/// The field's type is spelled in full so that serde does not try to borrow it from the input.
fn walk<'de, D: serde::Deserializer<'de>>(mode: D) -> Result<&'static str, D::Error> {
    let mode = String::deserialize(mode)?;
    Ok(["bike", "sharedBike", "car"].into_iter().find(|&it| it == mode).unwrap_or("walk"))
}

/// A ride on one trip.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct RideLeg {
    /// The kind of vehicle.
    pub mode: Mode,
    /// The feed's `trip_id`.
    pub trip_id: String,
    /// The feed's `trip_short_name`, such as a train's number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trip_short_name: Option<String>,
    /// The day that the trip's times count from.
    pub service_date: String,
    /// The feed's `route_id`.
    pub route_id: String,
    /// The line's name as riders know it.
    pub route_name: String,
    /// The line's colour, `#rrggbb`: the feed's, or one chosen for it.
    pub color: String,
    /// A colour for text that reads well on `color`.
    pub text_color: String,
    /// Where the vehicle says that it is going.
    pub headsign: String,
    /// The rider stays on board from the leg before.
    pub stay_seated: bool,
    /// Where the rider boards.
    pub from: Location,
    /// Where the rider gets off.
    pub to: Location,
    /// The time to be at the stop for: the published one, or the live forecast.
    pub departure: String,
    /// The typical arrival.
    pub arrival: String,
    /// The timetable's departure.
    pub scheduled_departure: String,
    /// The timetable's arrival.
    pub scheduled_arrival: String,
    /// Where no departure is promised: the seconds between vehicles. The times are then estimates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub headway: Option<u32>,
    /// What the rider must do to be picked up, if anything.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub boarding: Option<Arrangement>,
    /// What the rider must do to be set down, if anything.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alighting: Option<Arrangement>,
    /// Whether the vehicle and both stops take a wheelchair. Absent where the feed does not say.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step_free: Option<bool>,
    /// With `bikeOnBoard`: true, or absent where the feed does not say.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bikes_allowed: Option<bool>,
    /// On a ride that runs only when it is booked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub on_demand: Option<OnDemand>,
    /// With `viaStay`: the seconds to spend where this ride ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stay: Option<u32>,
    /// How full live data says that it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub occupancy: Option<Occupancy>,
    /// How many stops the ride goes.
    pub stops: u32,
    /// With `stopsAlong`: the stops between `from` and `to` at which the vehicle calls.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stops_along: Vec<super::PassedStop>,
    /// The other vehicles between the same two stops that the rider should take if one comes first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub also_by: Vec<OtherVehicle>,
    /// The chance of catching this very vehicle, if the ones named before it were caught.
    pub catch_chance: f64,
    /// What to take after missing it. Absent when no other ride is found, or a walk is quicker.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plan_b: Option<PlanB>,
    /// In place of `planB`: the walk from the stop to the journey's destination.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub walk_instead: Option<WalkInstead>,
    /// Where the odds come from.
    pub basis: Basis,
    /// With live data: where the vehicle is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vehicle: Option<VehiclePosition>,
    /// With live data: the agency's notices for this line, this run or its two stops.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub alerts: Vec<Alert>,
    /// The way, as an encoded polyline of precision 5.
    pub path: String,
}

/// A call that is made only on request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Arrangement {
    /// Phone the agency beforehand.
    PhoneAgency,
    /// Ask the driver.
    AskDriver,
}

/// A vehicle that makes the same ride as the one named.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct OtherVehicle {
    /// The feed's `trip_id`.
    pub trip_id: String,
    /// The line's name.
    pub route_name: String,
    /// When it is due to leave.
    pub departure: String,
    /// Its typical arrival at the ride's end.
    pub arrival: String,
}

/// The walk to take after a miss.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct WalkInstead {
    /// Metres.
    pub distance: u32,
    /// Where it is no walk: `bike`, `sharedBike`, `car` or `onDemand`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(
        feature = "wasm",
        tsify(optional, type = "\"bike\" | \"sharedBike\" | \"car\" | \"onDemand\"")
    )]
    pub mode: Option<String>,
    /// At the journey's destination.
    pub arrival: String,
}

/// The ride to take after a miss.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct PlanB {
    /// The feed's `trip_id`.
    pub trip_id: String,
    /// The line's name.
    pub route_name: String,
    /// Where to board it.
    pub from: Location,
    /// When it leaves.
    pub departure: String,
    /// The typical arrival at the journey's destination.
    pub arrival: String,
}

/// A stop, or a point on the map.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Location {
    /// The feed's `stop_id`. Absent for a point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stop_id: Option<String>,
    /// A point goes by its address, its street, `Near` and a stop, or else its coordinates.
    pub name: String,
    /// That stop's name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub near: Option<String>,
    /// The feed's `platform_code`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub platform: Option<String>,
    /// Degrees north.
    pub lat: f64,
    /// Degrees east.
    pub lon: f64,
}

/// Where figures for delays come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Basis {
    /// A forecast for this very run.
    Live,
    /// Learned from recorded history.
    Observed,
    /// What is usual for this kind of vehicle.
    Assumed,
    /// None: the request was `timetableOnly`.
    Timetable,
}
