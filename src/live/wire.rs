//! The parts of GTFS-Realtime that Surehop reads. The numbers are those of `gtfs-realtime.proto`.
//!
//! Every field is optional, because an absent number is not 0.

use prost::Message;
use prost::bytes::Bytes;

/// `TripDescriptor.schedule_relationship`.
pub(crate) mod trip {
    pub const ADDED: i32 = 1;
    pub const CANCELED: i32 = 3;
    pub const REPLACEMENT: i32 = 5;
    pub const DUPLICATED: i32 = 6;
    pub const DELETED: i32 = 7;
    pub const NEW: i32 = 8;
}

/// `StopTimeUpdate.schedule_relationship`.
pub(crate) mod call {
    pub const SKIPPED: i32 = 1;
    pub const NO_DATA: i32 = 2;
}

/// `Alert.effect`.
pub(crate) mod effect {
    pub const NO_SERVICE: i32 = 1;
    pub const ACCESSIBILITY_ISSUE: i32 = 11;
}

/// `FeedHeader.incrementality`.
pub(crate) const DIFFERENTIAL: i32 = 1;
/// `VehiclePosition.current_status`.
pub(crate) const STOPPED_AT: i32 = 1;

#[derive(Message)]
pub(crate) struct FeedMessage {
    #[prost(message, optional, tag = "1")]
    pub header: Option<FeedHeader>,
    /// Decoded one at a time, since an entity takes many times its bytes in memory.
    #[prost(bytes = "bytes", repeated, tag = "2")]
    pub entities: Vec<Bytes>,
}

#[derive(Message)]
pub(crate) struct FeedHeader {
    #[prost(int32, optional, tag = "2")]
    pub incrementality: Option<i32>,
    #[prost(int64, optional, tag = "3")]
    pub timestamp: Option<i64>,
}

#[derive(Message)]
pub(crate) struct FeedEntity {
    #[prost(bool, tag = "2")]
    pub is_deleted: bool,
    #[prost(message, optional, tag = "3")]
    pub trip_update: Option<TripUpdate>,
    #[prost(message, optional, tag = "4")]
    pub vehicle: Option<VehiclePosition>,
    #[prost(message, optional, tag = "5")]
    pub alert: Option<Alert>,
    #[prost(message, optional, tag = "7")]
    pub stop: Option<Stop>,
    #[prost(message, optional, tag = "8")]
    pub modifications: Option<TripModifications>,
}

#[derive(Message)]
pub(crate) struct TripUpdate {
    #[prost(message, required, tag = "1")]
    pub trip: TripDescriptor,
    #[prost(message, repeated, tag = "2")]
    pub calls: Vec<StopTimeUpdate>,
    #[prost(message, required, tag = "3")]
    pub vehicle: VehicleDescriptor,
    #[prost(int64, optional, tag = "4")]
    pub timestamp: Option<i64>,
    #[prost(int32, optional, tag = "5")]
    pub delay: Option<i32>,
    #[prost(message, required, tag = "6")]
    pub properties: TripProperties,
}

/// Here and below, an empty text stands for an absent one.
#[derive(Clone, PartialEq, Message)]
pub(crate) struct TripDescriptor {
    #[prost(string, tag = "1")]
    pub trip_id: String,
    #[prost(string, tag = "2")]
    pub start_time: String,
    #[prost(string, tag = "3")]
    pub start_date: String,
    #[prost(int32, tag = "4")]
    pub relationship: i32,
    #[prost(string, tag = "5")]
    pub route_id: String,
    #[prost(uint32, optional, tag = "6")]
    pub direction_id: Option<u32>,
    /// In place of the other fields, for a run on a detour.
    #[prost(message, required, tag = "7")]
    pub modified: ModifiedTripSelector,
}

#[derive(Clone, PartialEq, Message)]
pub(crate) struct ModifiedTripSelector {
    #[prost(string, tag = "2")]
    pub trip_id: String,
    #[prost(string, tag = "3")]
    pub start_time: String,
    #[prost(string, tag = "4")]
    pub start_date: String,
}

#[derive(Message)]
pub(crate) struct VehicleDescriptor {
    #[prost(int32, tag = "4")]
    pub wheelchair_accessible: i32,
}

#[derive(Message)]
pub(crate) struct TripProperties {
    #[prost(string, tag = "1")]
    pub trip_id: String,
    #[prost(string, tag = "2")]
    pub start_date: String,
    #[prost(string, tag = "3")]
    pub start_time: String,
    #[prost(string, tag = "5")]
    pub headsign: String,
    #[prost(string, tag = "6")]
    pub short_name: String,
}

#[derive(Message)]
pub(crate) struct StopTimeUpdate {
    #[prost(uint32, optional, tag = "1")]
    pub stop_sequence: Option<u32>,
    #[prost(message, required, tag = "2")]
    pub arrival: StopTimeEvent,
    #[prost(message, required, tag = "3")]
    pub departure: StopTimeEvent,
    #[prost(string, tag = "4")]
    pub stop_id: String,
    #[prost(int32, tag = "5")]
    pub relationship: i32,
    #[prost(message, required, tag = "6")]
    pub properties: StopTimeProperties,
    #[prost(int32, optional, tag = "7")]
    pub occupancy: Option<i32>,
}

/// `uncertainty` is left out: the specification gives it no statistical meaning.
#[derive(Message)]
pub(crate) struct StopTimeEvent {
    #[prost(int32, optional, tag = "1")]
    pub delay: Option<i32>,
    #[prost(int64, optional, tag = "2")]
    pub time: Option<i64>,
    #[prost(int64, optional, tag = "4")]
    pub scheduled_time: Option<i64>,
}

#[derive(Message)]
pub(crate) struct StopTimeProperties {
    #[prost(string, tag = "1")]
    pub assigned_stop_id: String,
    #[prost(string, tag = "2")]
    pub headsign: String,
    #[prost(uint32, optional, tag = "3")]
    pub pickup_type: Option<u32>,
    #[prost(uint32, optional, tag = "4")]
    pub drop_off_type: Option<u32>,
}

#[derive(Message)]
pub(crate) struct VehiclePosition {
    #[prost(message, optional, tag = "1")]
    pub trip: Option<TripDescriptor>,
    #[prost(message, optional, tag = "2")]
    pub position: Option<Position>,
    #[prost(uint32, optional, tag = "3")]
    pub stop_sequence: Option<u32>,
    #[prost(int32, optional, tag = "4")]
    pub status: Option<i32>,
    #[prost(int64, optional, tag = "5")]
    pub timestamp: Option<i64>,
    #[prost(message, required, tag = "8")]
    pub vehicle: VehicleDescriptor,
    #[prost(int32, optional, tag = "9")]
    pub occupancy: Option<i32>,
}

#[derive(Message)]
pub(crate) struct Position {
    #[prost(float, tag = "1")]
    pub latitude: f32,
    #[prost(float, tag = "2")]
    pub longitude: f32,
    #[prost(float, optional, tag = "3")]
    pub bearing: Option<f32>,
}

#[derive(Message)]
pub(crate) struct Alert {
    #[prost(message, repeated, tag = "1")]
    pub active_periods: Vec<TimeRange>,
    #[prost(message, repeated, tag = "2")]
    pub communication_periods: Vec<TimeRange>,
    #[prost(message, repeated, tag = "3")]
    pub impact_periods: Vec<TimeRange>,
    #[prost(message, repeated, tag = "5")]
    pub selectors: Vec<EntitySelector>,
    #[prost(int32, tag = "7")]
    pub effect: i32,
    #[prost(message, required, tag = "8")]
    pub url: TranslatedString,
    #[prost(message, required, tag = "10")]
    pub header: TranslatedString,
    #[prost(message, required, tag = "11")]
    pub description: TranslatedString,
    #[prost(int32, tag = "14")]
    pub severity: i32,
}

#[derive(Message)]
pub(crate) struct TimeRange {
    #[prost(int64, optional, tag = "1")]
    pub start: Option<i64>,
    #[prost(int64, optional, tag = "2")]
    pub end: Option<i64>,
}

#[derive(PartialEq, Message)]
pub(crate) struct EntitySelector {
    #[prost(string, tag = "1")]
    pub agency_id: String,
    #[prost(string, tag = "2")]
    pub route_id: String,
    #[prost(int32, optional, tag = "3")]
    pub route_type: Option<i32>,
    #[prost(message, required, tag = "4")]
    pub trip: TripDescriptor,
    #[prost(string, tag = "5")]
    pub stop_id: String,
    #[prost(uint32, optional, tag = "6")]
    pub direction_id: Option<u32>,
}

#[derive(Message)]
pub(crate) struct TranslatedString {
    #[prost(message, repeated, tag = "1")]
    pub translations: Vec<Translation>,
}

#[derive(Message)]
pub(crate) struct Translation {
    /// Bytes, so that one letter in a legacy encoding does not cost the alert.
    #[prost(bytes = "vec", tag = "1")]
    pub text: Vec<u8>,
    #[prost(string, tag = "2")]
    pub language: String,
}

#[derive(Message)]
pub(crate) struct Stop {
    #[prost(string, tag = "1")]
    pub stop_id: String,
    #[prost(uint32, tag = "13")]
    pub wheelchair_boarding: u32,
}

#[derive(Message)]
pub(crate) struct TripModifications {
    #[prost(message, repeated, tag = "1")]
    pub selected: Vec<SelectedTrips>,
    #[prost(string, repeated, tag = "2")]
    pub start_times: Vec<String>,
    #[prost(string, repeated, tag = "3")]
    pub service_dates: Vec<String>,
    #[prost(message, repeated, tag = "4")]
    pub modifications: Vec<Modification>,
}

#[derive(Message)]
pub(crate) struct SelectedTrips {
    #[prost(string, repeated, tag = "1")]
    pub trip_ids: Vec<String>,
}

#[derive(Message)]
pub(crate) struct Modification {
    #[prost(message, required, tag = "1")]
    pub first: StopSelector,
    #[prost(message, optional, tag = "2")]
    pub last: Option<StopSelector>,
    #[prost(int32, tag = "3")]
    pub delay: i32,
    #[prost(message, repeated, tag = "4")]
    pub stops: Vec<ReplacementStop>,
}

#[derive(Message)]
pub(crate) struct StopSelector {
    #[prost(uint32, optional, tag = "1")]
    pub stop_sequence: Option<u32>,
    #[prost(string, tag = "2")]
    pub stop_id: String,
}

#[derive(Message)]
pub(crate) struct ReplacementStop {
    #[prost(int32, optional, tag = "1")]
    pub travel_time: Option<i32>,
    #[prost(string, tag = "2")]
    pub stop_id: String,
}
