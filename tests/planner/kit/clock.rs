use jiff::civil::{Date, DateTime};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

/// A Wednesday.
pub const DAY: Date = Date::constant(2026, 3, 4);
pub const ZONE: &str = "Europe/Berlin";

/// Reads `08:10` or `25:10:30`.
pub fn seconds(time: &str) -> i64 {
    let parts = time.split(':').map(|part| part.parse::<i64>().expect("a time"));
    parts.zip([3600, 60, 1]).map(|(part, unit)| part * unit).sum()
}

pub fn hours_minutes_seconds(seconds: i64) -> String {
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// The Unix time of an ISO time, which is in [`ZONE`] unless it has an offset.
pub fn instant(time: &str) -> i64 {
    let local = |_| time.parse::<DateTime>()?.in_tz(ZONE).map(|zoned| zoned.timestamp());
    time.parse::<Timestamp>().or_else(local).expect("an ISO time").as_second()
}

/// The Unix time that a service day's times count from.
pub fn service_start(day: Date, zone: &str) -> i64 {
    let noon = TimeZone::get(zone).unwrap().to_timestamp(day.at(12, 0, 0, 0)).unwrap();
    (noon - SignedDuration::from_hours(12)).as_second()
}
