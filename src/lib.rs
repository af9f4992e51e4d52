//! Surehop plans public transport journeys, and knows that vehicles run late.

// Unit tests borrow the builders of the integration tests.
#[cfg(test)]
extern crate self as surehop;

mod api;
#[cfg(feature = "compile")]
mod compile;
#[cfg(feature = "host")]
mod csv;
mod delay;
#[cfg(feature = "host")]
mod evaluate;
mod fare;
#[cfg(all(test, feature = "compile"))]
#[path = "../tests/compile/feed.rs"]
mod feed;
mod geo;
mod gzip;
mod json;
mod live;
#[cfg(feature = "map")]
mod map;
mod modes;
mod network;
mod odds;
mod order;
mod place;
mod planner;
mod pool;
mod roads;
mod route;
mod snapshot;
#[cfg_attr(not(feature = "compile"), expect(dead_code, reason = "requests use only a part"))]
mod spelling;
mod table;
mod taste;
mod time;
mod timetable;
mod trip;
mod tuning;
mod walk;
#[cfg(any(feature = "wasm", feature = "compile-wasm"))]
mod wasm;

pub use api::*;
#[cfg(feature = "compile")]
pub use compile::{
    Action, Compiled, Compiler, Finding, FlawedRow, HistoryReport, Progress, Report, Source,
    Unmatched,
};
// For the command line alone, which is a crate of its own.
#[cfg(feature = "streets")]
pub use compile::StreetsReport;
#[cfg(feature = "host")]
#[doc(hidden)]
pub use compile::history::{Folded, Folding, Keeper};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use compile::read_text;
#[cfg(feature = "host")]
#[doc(hidden)]
pub use evaluate::{Commutes, Evaluation, GuidedTrips, Punctuality, Replay};
#[cfg(feature = "host")]
#[doc(hidden)]
pub use live::{Heard, Recorder, Reply};
pub use network::Mode;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use planner::Matrix;
pub use planner::Planner;
#[doc(hidden)]
pub use planner::{CallFigures, DelayFigures};
#[cfg(feature = "compile")]
#[doc(hidden)]
pub use snapshot::cut_up;
pub use taste::{Profile, Sliders};
pub use trip::Trip;
