//! Times are ISO 8601 with the offset of the place where they happen, such as `2026-03-04T07:58:00+01:00`.

use serde::{Deserialize, Serialize};

use super::{
    Alert, ArrivalRange, DockRisk, Ending, Occupancy, OnDemand, VehiclePosition, WalkStep,
};
use crate::network::Mode;

/// The journeys for a request, best first.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Answer {
    /// The request's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// Empty when there is no journey.
    pub journeys: Vec<Journey>,
    /// Why there is no journey, or none that meets `confidence`, as a sentence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The same, for programs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason_code: Option<ReasonCode>,
    /// Present when the request asks for it, and there is a journey.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub breakpoints: Option<Breakpoints>,
    /// What a rider should know, though there may be journeys.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<Warning>,
    /// With no journey: when to set off for the first one in the next 14 days.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub next_service: Option<String>,
}

impl Answer {
    pub(crate) fn empty() -> Self {
        let (journeys, reason, reason_code, breakpoints, warnings, next_service) =
            Default::default();
        Self { id: None, journeys, reason, reason_code, breakpoints, warnings, next_service }
    }
}

/// Something that bears on a whole answer.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Warning {
    /// The kind, for programs.
    pub code: WarningCode,
    /// A sentence for people.
    pub message: String,
    /// With `partlyEnded`: which part.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ending: Option<Ending>,
}

/// The kinds of [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum WarningCode {
    /// The request was so hard that the search grew coarse or stopped. There may be a better journey.
    SearchCutShort,
    /// A part of the timetable has run out by this day, so better journeys may be missing.
    PartlyEnded,
    /// The timetable has no trip at all on this day.
    NothingRuns,
}

impl WarningCode {
    pub(crate) fn because(self, message: impl Into<String>) -> Warning {
        Warning { code: self, message: message.into(), ending: None }
    }
}

/// For each slider, moved alone: the settings at which the best journey changes, in rising order.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Breakpoints {
    /// Empty if the slider changes nothing.
    pub reliability: Vec<f64>,
    /// As `reliability`.
    pub transfers: Vec<f64>,
    /// As `reliability`.
    pub walking: Vec<f64>,
}

/// Why an answer falls short of the request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum ReasonCode {
    /// No stop lies within a walk of one of the ends.
    NoStopInReach,
    /// The timetable does not cover the date.
    OutsideTimetable,
    /// Nothing runs between the two places at that time.
    NoService,
    /// No journey is as sure as `confidence` asks. The answer holds the surest.
    ConfidenceNotMet,
}

/// One way from the origin to the destination.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Journey {
    /// When to set off.
    pub departure: String,
    /// The typical arrival, if every ride is caught.
    pub arrival: String,
    /// The arrival, counting missed and cancelled rides too.
    pub arrival_range: ArrivalRange,
    /// With `arriveBy`: the chance of arriving by `at`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub on_time_chance: Option<f64>,
    /// The next three times, at most, that the same journey can be started. With `arriveBy`, none
    /// that is typically late.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub later: Vec<LaterStart>,
    /// A rider who misses its first ride gets there only on another day, or not at all.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_last: bool,
    /// Its longest wait between two rides, if that is over 45 minutes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub long_wait: Option<LongWait>,
    /// How often the rider changes vehicle.
    pub changes: u32,
    /// Whether all of it, as told, takes a wheelchair. Absent where the feed or the map does not say.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step_free: Option<bool>,
    /// What an ordinary rider pays. Absent for a journey on foot.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(
        feature = "wasm",
        tsify(optional, type = "{ amount: string; currency: string } | \"unknown\"")
    )]
    pub fare: Option<Fare>,
    /// The terms, weighted by the sliders and summed.
    pub cost: f64,
    /// What the cost is made of.
    pub terms: Terms,
    /// With the paper's engine: the price that it minimised.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paper_price: Option<f64>,
    /// With the paper's engine: the arrival that it forecast, from mean delays.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paper_arrival: Option<String>,
    /// The walks and rides, in order.
    pub legs: Vec<Leg>,
}

/// The same journey at a later time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct LaterStart {
    /// When to set off.
    pub departure: String,
    /// The typical arrival.
    pub arrival: String,
}

/// A long wait between two rides.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct LongWait {
    /// Where the rider waits.
    pub stop: Location,
    /// When the rider is there.
    pub from: String,
    /// When the next vehicle leaves.
    pub until: String,
}

/// The price of a journey.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Fare {
    /// The feed has no fares, or its rules do not settle this one.
    Unknown,
    /// The least that the feed's rules allow.
    #[serde(untagged)]
    #[non_exhaustive]
    Price {
        /// An exact decimal, such as `2.50`.
        amount: String,
        /// An ISO 4217 code, such as `EUR`.
        currency: String,
    },
}

/// The unweighted parts of a cost, in seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Terms {
    /// From `at` to the arrival; for arrive-by, from the departure to `at`.
    pub time: i32,
    /// A fifth of the time from `arrival` to `badDay`, or the mean lateness if that is more. For
    /// arrive-by, ten times the expected time past `at`, plus a charge for being late at all.
    /// Long waits between rides add to both.
    pub risk: i32,
    /// 300 for each change.
    pub transfers: i32,
    /// The time on foot, and half of that on a bike or in a car.
    pub walking: i32,
}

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
