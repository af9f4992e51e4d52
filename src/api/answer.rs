//! Times are ISO 8601 with the offset of the place where they happen, such as `2026-03-04T07:58:00+01:00`.

use serde::{Deserialize, Serialize};

use super::{ArrivalRange, Ending, Leg, Location};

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
    /// With `sharedBike`: no dock lies within a walk of the origin.
    NoDockAtStart,
    /// Nor of the destination.
    NoDockAtEnd,
    /// With `sharedBike`: all docks around the origin are empty.
    DocksEmpty,
    /// All those around the destination are full.
    DocksFull,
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
