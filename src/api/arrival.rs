//! When a journey gets in, over all the ways that a day can go.

use serde::{Deserialize, Serialize};

/// The spread of a journey's arrival, for a rider who takes the first useful vehicle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ArrivalRange {
    /// 1 time in 10 the rider is there by this time.
    pub p10: String,
    /// Half of the time the rider is there by this time.
    pub p50: String,
    /// 9 times in 10 the rider is there by this time.
    pub p90: String,
    /// What to tell a rider. Absent if nearly every rider is stranded.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub promise: Option<ArrivalPromise>,
    /// The mean arrival on the worst fifth of days, of which none counts as over six hours late.
    pub bad_day: String,
    /// 20 equally likely arrivals in rising order, in seconds after the journey's `arrival`.
    pub outcomes: Vec<i32>,
    /// The chance that a missed ride leaves no way on until another day. Above, such a rider arrives
    /// on that day, or six hours late if the timetable has no way at all.
    pub stranded_chance: f64,
}

/// A time that holds without counting on any stranded rider.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ArrivalPromise {
    /// In whole tenths: 0.9, unless more riders than that leaves out are stranded.
    pub chance: f64,
    /// The rider is there by this time with that chance.
    pub by: String,
}
