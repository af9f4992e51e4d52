//! A tiny language for feeds, so that a test reads like the situation that it describes.
//!
//! A trip is `"fast on L: A 08:00, B 08:10-08:12 !on, C 08:20"`: its id, its line if it shares one,
//! and its calls. `!on` and `!off` ban boarding and alighting. Unless a test says otherwise, stops
//! lie 5.5 km apart, every line is a bus, and trips run on [`DAY`] alone.

mod ask;
mod clock;
mod files;
pub mod live;
pub mod proto;
mod show;
mod town;

pub use ask::{describe, rides};
pub use clock::{DAY, ZONE, hours_minutes_seconds, instant, seconds, service_start};
pub use town::{CANCELLED, Call, LiveRun, Point, Stop, Town, Trip, town};
