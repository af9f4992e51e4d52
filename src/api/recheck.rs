//! Following a chosen journey through fresh data.

use serde::{Deserialize, Serialize};

use super::{Journey, Leg, Location, OnDemand};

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
    #[serde(default)]
    pub(crate) on_demand: Option<OnDemand>,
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
                on_demand: ride.on_demand.clone(),
            })
            .collect()
    }
}

/// What has become of a chosen journey. It has a `journey` or a `breach`.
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
    /// With `dockEmpty` or `dockFull`: that dock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dock: Option<Location>,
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
    /// A dock where the rider would take a shared bike, to it or from it, has none.
    DockEmpty,
    /// One where they would return it has no free place.
    DockFull,
}
