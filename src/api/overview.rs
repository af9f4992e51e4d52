//! What a page needs to know about a network besides journeys.

use serde::Serialize;

use super::{Basis, Journey, Request};
use crate::network::Mode;

/// What a snapshot holds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Summary {
    /// The names of the agencies.
    pub agencies: Vec<String>,
    /// The IANA name of the network's time zone.
    pub time_zone: String,
    /// The first day with service, such as `2026-03-04`.
    pub first_date: String,
    /// The last day with service.
    pub last_date: String,
    /// How many stops and stations there are.
    pub stops: usize,
    /// How many lines there are.
    pub lines: usize,
    /// How many trips there are.
    pub trips: usize,
    /// How many trips have on-demand calls (GTFS-Flex).
    #[serde(default, skip_serializing_if = "super::is_zero")]
    pub on_demand_trips: usize,
    /// How many docks of shared bikes there are.
    #[serde(default, skip_serializing_if = "super::is_zero")]
    pub docks: usize,
    /// How many car parks the map has near stops.
    #[serde(default, skip_serializing_if = "super::is_zero")]
    pub car_parks: usize,
    /// Whether the feeds say of some trip that bikes may be taken on board.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub takes_bikes: bool,
    /// South, west, north and east, in degrees.
    pub bounds: [f64; 4],
    /// Whether any delays were learned from history.
    pub basis: Basis,
    /// How many days of history they were learned from.
    pub learned_days: usize,
    /// The first of those days, such as `2026-02-02`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(optional))]
    pub first_learned_date: Option<String>,
    /// The last of them. Odds widen for a day that is over four weeks from every one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(optional))]
    pub last_learned_date: Option<String>,
    /// If walks follow streets: the credit that their licence asks to be shown with them.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(optional))]
    pub streets_credit: Option<String>,
    /// Whom the feeds ask to be credited.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub attributions: Vec<Attribution>,
    /// The languages into which the feeds translate names, such as `en` or `zh-Hans`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub languages: Vec<String>,
    /// The parts of the timetable that run out before `lastDate`, the larger ones first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub endings: Vec<Ending>,
    /// The release of the time zone database that it was compiled with, such as `2026a`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_zone_data: Option<String>,
}

/// A part of the timetable that runs out before the rest.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Ending {
    /// The agency's name or, if it has none, its first line's.
    pub operator: String,
    /// Absent if it is all of the operator's service.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mode: Option<Mode>,
    /// Its last day, such as `2026-10-31`.
    pub last_date: String,
    /// It has a tenth of the network's trips, or more.
    pub is_major: bool,
}

impl Ending {
    pub(crate) fn of(own: &crate::network::Ending, network: &crate::network::Network) -> Self {
        let operator = match own.lines.first() {
            Some(&line) if crate::spelling::is_nothing(&own.operator) => &network.lines[line].name,
            _ => &own.operator,
        };
        let (operator, last_date) = (operator.clone(), own.last_day.to_string());
        Self { operator, mode: own.mode, last_date, is_major: own.is_major }
    }
}

impl std::fmt::Display for Ending {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mode = self.mode.map(|mode| format!("{} ", mode.name())).unwrap_or_default();
        write!(f, "The {mode}timetable of {} ends on {}", self.operator, self.last_date)
    }
}

/// A row of a feed's `attributions.txt`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Attribution {
    /// The organisation.
    pub name: String,
    /// Its web address. It starts with `http://` or `https://`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub url: Option<String>,
}

/// A place whose name matches what was typed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Suggestion {
    /// What it is.
    pub kind: PlaceKind,
    /// The name to show.
    pub name: String,
    /// The text to give as a request's `from` or `to`.
    pub place: String,
    /// Degrees north.
    pub lat: f64,
    /// Degrees east.
    pub lon: f64,
    /// The names of the lines that call there.
    pub lines: Vec<String>,
    /// The name of a stop nearby, which tells namesakes apart. Absent for a stop that has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(optional))]
    pub near: Option<String>,
    /// With streets: the district or the town. Absent for a stop with no namesake.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(optional))]
    pub area: Option<String>,
    /// For a street: the house number that was typed, and that the map does not have.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(optional))]
    pub unknown_number: Option<String>,
    /// Only the first can be sure. A request takes it unasked, and so may Enter.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_sure: bool,
}

/// The kinds of [`Suggestion`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum PlaceKind {
    /// A stop or a station.
    Stop,
    /// A street, a path or a square.
    Street,
    /// Any other named place on the map, such as a school, a park or a district.
    Landmark,
    /// A house.
    Address,
    /// The text was coordinates. The name is what a journey would call them.
    Point,
}

/// The whole network, for a map.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Drawing {
    /// Every line.
    pub lines: Vec<DrawnLine>,
    /// One stop for each station or cluster of stops with one name.
    pub stops: Vec<DrawnStop>,
    /// The docks of shared bikes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub docks: Vec<DrawnDock>,
    /// The zones of on-demand rides.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub zones: Vec<DrawnZone>,
}

/// A dock of shared bikes on the map.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DrawnDock {
    /// The dock's name.
    pub name: String,
    /// Degrees north.
    pub lat: f64,
    /// Degrees east.
    pub lon: f64,
}

/// A zone of on-demand rides on the map.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DrawnZone {
    /// The zone's name or, if it has none, that of a line that serves it.
    pub name: String,
    /// Its outlines and those of its holes, as closed encoded polylines of precision 5.
    pub paths: Vec<String>,
}

/// A line on the map.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DrawnLine {
    /// The feed's `route_id`.
    pub id: String,
    /// The line's name.
    pub name: String,
    /// The kind of vehicle.
    pub mode: Mode,
    /// `#rrggbb`.
    pub color: String,
    /// The stretches that it runs on, as encoded polylines of precision 5. None if it runs only
    /// on demand.
    pub paths: Vec<String>,
}

/// The streets or the paths of one name.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct DrawnStreet {
    /// Empty for all that have none.
    pub name: String,
    /// It is no road.
    pub is_path: bool,
    /// Encoded polylines of precision 5.
    pub paths: Vec<String>,
}

/// A stop on the map.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DrawnStop {
    /// The stop's name.
    pub name: String,
    /// The text to give as a request's `from` or `to`.
    pub place: String,
    /// Degrees north.
    pub lat: f64,
    /// Degrees east.
    pub lon: f64,
    /// How many lines call there.
    pub lines: usize,
}

/// A trip that shows what the sliders do.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Example {
    /// The origin.
    pub from: Suggestion,
    /// The destination.
    pub to: Suggestion,
    /// The request, with the sliders at their defaults.
    pub request: Request,
    /// The sliders that change its lines when moved alone: all three, where the network allows.
    pub sliders: Vec<&'static str>,
}

/// Two real journeys for one trip. Which of them a rider prefers tells much about the rider.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Dilemma {
    /// The origin.
    pub from: Suggestion,
    /// The destination.
    pub to: Suggestion,
    /// The request that found them.
    pub request: Request,
    /// The one, and the other.
    pub journeys: [Journey; 2],
}
