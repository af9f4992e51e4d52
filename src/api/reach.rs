//! How far a rider gets, as GeoJSON.

use serde::Serialize;

/// A GeoJSON `FeatureCollection`: the areas within 45, 30 and 15 minutes, for each kind of day.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Reach {
    #[serde(rename = "type")]
    #[cfg_attr(feature = "wasm", tsify(type = "\"FeatureCollection\""))]
    pub(crate) kind: &'static str,
    /// The typical day's first, and of each day the largest first.
    pub features: Vec<ReachArea>,
}

/// A GeoJSON `Feature`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ReachArea {
    #[serde(rename = "type")]
    #[cfg_attr(feature = "wasm", tsify(type = "\"Feature\""))]
    pub(crate) kind: &'static str,
    /// Which area this is.
    pub properties: ReachLimit,
    /// It includes the smaller areas of its day.
    pub geometry: Shape,
}

/// What bounds an area.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ReachLimit {
    /// From the request's `at`.
    pub minutes: u32,
    /// How late the rides are.
    pub day: DayKind,
}

/// How late every ride is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum DayKind {
    /// By its median delay.
    Typical,
    /// By the delay that it exceeds 1 time in 10.
    Bad,
}

/// A GeoJSON `MultiPolygon`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Shape {
    #[serde(rename = "type")]
    #[cfg_attr(feature = "wasm", tsify(type = "\"MultiPolygon\""))]
    pub(crate) kind: &'static str,
    /// Polygons, each of an outer ring and its holes, each of longitudes and latitudes.
    pub coordinates: Vec<Vec<Vec<[f64; 2]>>>,
}
