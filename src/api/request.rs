use std::ops::RangeInclusive;

use serde::Serialize;

use super::{EndMode, Error, ErrorCode};
use crate::network::Mode;

/// A question for the planner. Only `from` and `to` are required.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Request {
    /// `stop:ID` (a stop or a station), `LAT,LON`, or a stop's name.
    pub from: String,
    /// As `from`.
    pub to: String,
    /// `2026-03-04T08:00[:00]` in the network's time zone, or with an offset. Default: now.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<String>,
    /// Makes `at` the latest arrival. Default: false.
    #[serde(default)]
    pub arrive_by: bool,
    /// Gives the last journeys of `at`'s service day that need no night's wait. Default: false.
    #[serde(default)]
    pub last: bool,
    /// The weight of risk, 0 to 5. Default: 1.
    #[serde(default)]
    pub reliability: f64,
    /// The weight of changes, 0 to 5. Default: 1.
    #[serde(default)]
    pub transfers: f64,
    /// The weight of time on foot, 0 to 5. Default: 1.
    #[serde(default)]
    pub walking: f64,
    /// Metres a second, 0.1 to 10. Default: 1.25.
    #[serde(default)]
    pub walk_speed: f64,
    /// Metres. No walk is longer.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_walk: Option<f64>,
    /// A change takes the longer of its walk and this many seconds, up to 7200. Default: 60.
    #[serde(default)]
    pub min_change: u32,
    /// Plans as if every vehicle kept to the timetable. Default: false.
    #[serde(default)]
    pub timetable_only: bool,
    /// Default: `surehop`.
    #[serde(default)]
    pub engine: Engine,
    /// How many journeys may follow the best, up to 10. Default: 3.
    #[serde(default)]
    pub alternatives: u32,
    /// Avoids stops, vehicles and ways that are known to have steps. Default: false.
    #[serde(default)]
    pub wheelchair: bool,
    /// A stop, given as `from` is, at which one of the rides must call.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub via: Option<String>,
    /// Kinds of vehicle not to ride.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub avoid_modes: Vec<Mode>,
    /// Lines not to ride, each by its name or by the feed's `route_id`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub avoid_lines: Vec<String>,
    /// With `arriveBy`: the least chance of being on time, such as 0.95.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub confidence: Option<f64>,
    /// Also answer where along each slider the best journey changes. Default: false.
    #[serde(default)]
    pub breakpoints: bool,
    /// Also answer which stops each ride passes. Default: false.
    #[serde(default)]
    pub stops_along: bool,
    /// Text that comes back in the answer.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// 0 gives direct journeys only.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_changes: Option<u32>,
    /// Leaves out going all the way on foot or by bike, which may hide every ride.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub must_ride: bool,
    /// Seconds to spend at `via`, off the vehicle, up to 12 hours.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub via_stay: Option<u32>,
    /// What the rider has for the way to the first stop. Default: `walk`.
    #[serde(default, skip_serializing_if = "EndMode::is_walk")]
    pub access: EndMode,
    /// What the rider has for the way from the last stop. Default: `walk`.
    #[serde(default, skip_serializing_if = "EndMode::is_walk")]
    pub egress: EndMode,
    /// With an `egress` of `bike` or `car`: where it waits, given as `from` is. Default: at any stop.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parked_at: Option<String>,
    /// A bike at both ends, and only trips that do not forbid it. Default: false.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub bike_on_board: bool,
    /// Metres a second, 1 to 15. Default: 4.2.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bike_speed: Option<f64>,
    /// Leaves out on-demand rides that can no longer be booked at this time, written as `at` is.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub booked_at: Option<String>,
}

/// The method that finds the journeys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Engine {
    /// The least cost, with the odds of a rider who takes the first useful vehicle.
    #[default]
    Surehop,
    /// The method of Borodinov, Yumaganov and Agafonov (2019), as published.
    Paper,
}

impl std::str::FromStr for Engine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.trim().to_ascii_lowercase().as_str() {
            "surehop" => Ok(Self::Surehop),
            "paper" => Ok(Self::Paper),
            _ => Err(ErrorCode::BadRequest
                .because(format!("engine must be \"surehop\" or \"paper\", not {name:?}"))),
        }
    }
}

impl std::str::FromStr for Mode {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.into_iter().find(|mode| mode.name().eq_ignore_ascii_case(name.trim())).ok_or_else(
            || {
                let known = Self::ALL.map(Self::name).join(", ");
                ErrorCode::BadRequest.because(format!("avoidModes takes {known}, not {name:?}"))
            },
        )
    }
}

impl Request {
    /// A request to leave now, with every option at its default.
    pub fn new(from: impl Into<String>, to: impl Into<String>) -> Self {
        Self {
            from: from.into(),
            to: to.into(),
            at: None,
            arrive_by: false,
            last: false,
            reliability: 1.0,
            transfers: 1.0,
            walking: 1.0,
            walk_speed: 1.25,
            max_walk: None,
            min_change: 60,
            timetable_only: false,
            engine: Engine::Surehop,
            alternatives: 3,
            wheelchair: false,
            via: None,
            avoid_modes: Vec::new(),
            avoid_lines: Vec::new(),
            confidence: None,
            breakpoints: false,
            stops_along: false,
            id: None,
            max_changes: None,
            must_ride: false,
            via_stay: None,
            access: EndMode::Walk,
            egress: EndMode::Walk,
            parked_at: None,
            bike_on_board: false,
            bike_speed: None,
            booked_at: None,
        }
    }

    /// Sets `at`.
    #[must_use]
    pub fn at(mut self, time: impl Into<String>) -> Self {
        self.at = Some(time.into());
        self
    }

    pub(crate) fn modes(&self) -> [EndMode; 2] {
        if self.bike_on_board { [EndMode::Bike; 2] } else { [self.access, self.egress] }
    }

    pub(crate) fn cycles_at(&self) -> f64 {
        self.bike_speed.unwrap_or(4.2)
    }

    fn check_modes(&self) -> Result<(), Error> {
        within("bikeSpeed", self.cycles_at(), 1.0..=15.0)?;
        within("viaStay", self.via_stay.unwrap_or(0).into(), 0.0..=43_200.0)?;
        let is_other = |it: &EndMode| !matches!(it, EndMode::Walk | EndMode::Bike);
        let can_park = matches!(self.egress, EndMode::Bike | EndMode::Car) && !self.bike_on_board;
        let is_plain = self.modes() == [EndMode::Walk; 2] && self.max_changes.is_none();
        let fault = match () {
            _ if self.via_stay.is_some() && self.via.is_none() => {
                "viaStay is the time at via, so it needs via"
            }
            _ if self.via_stay > Some(0) && self.max_changes == Some(0) => {
                "viaStay counts as a change, so it does not go with a maxChanges of 0"
            }
            _ if self.via_stay > Some(0) && self.last => "last does not go with viaStay",
            _ if self.bike_on_board && [self.access, self.egress].iter().any(is_other) => {
                "bikeOnBoard means a bike at both ends, so it goes with no other access or egress"
            }
            _ if self.parked_at.is_some() && !can_park => {
                "parkedAt needs an egress of bike or car, and no bikeOnBoard"
            }
            _ if self.engine == Engine::Paper && !is_plain => {
                "the paper's engine knows no bike, car or maxChanges"
            }
            _ => return Ok(()),
        };
        Err(ErrorCode::BadRequest.because(fault))
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.check_modes()?;
        within("reliability", self.reliability, 0.0..=5.0)?;
        within("transfers", self.transfers, 0.0..=5.0)?;
        within("walking", self.walking, 0.0..=5.0)?;
        within("walkSpeed", self.walk_speed, 0.1..=10.0)?;
        within("maxWalk", self.max_walk.unwrap_or(0.0), 0.0..=1e6)?;
        within("minChange", self.min_change.into(), 0.0..=7200.0)?;
        within("alternatives", self.alternatives.into(), 0.0..=10.0)?;
        if let Some(confidence) = self.confidence {
            within("confidence", confidence, 0.0..=1.0)?;
            if !self.arrive_by {
                return Err(ErrorCode::BadRequest.because(
                    "confidence is the chance of arriving by a time, so it needs arriveBy",
                ));
            }
        }
        if self.last && (self.arrive_by || self.engine == Engine::Paper) {
            return Err(ErrorCode::BadRequest.because(
                "last finds its own time, so it goes with neither arriveBy nor the paper's engine",
            ));
        }
        if self.engine == Engine::Paper && (self.via.is_some() || self.confidence.is_some()) {
            return Err(ErrorCode::BadRequest
                .because("the paper's engine knows neither via nor confidence"));
        }
        if self.breakpoints && (self.engine == Engine::Paper || self.confidence.is_some()) {
            let message = "breakpoints follow the cost, so they go with neither confidence nor the paper's engine";
            return Err(ErrorCode::BadRequest.because(message));
        }
        Ok(())
    }
}

fn within(field: &str, value: f64, range: RangeInclusive<f64>) -> Result<(), Error> {
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) = range.into_inner();
    Err(ErrorCode::BadRequest
        .because(format!("{field} must be a number from {least} to {most}, not {value}")))
}
