//! Surehop plans public transport journeys, and knows that vehicles run late.

mod api;
#[cfg(feature = "compile")]
mod compile;
#[cfg(feature = "map")]
mod map;
mod network;
mod snapshot;

pub use api::*;
#[cfg(feature = "compile")]
pub use compile::{Action, Compiled, Compiler, Finding, FlawedRow, Progress, Report, Source};
pub use network::Mode;
