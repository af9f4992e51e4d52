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
pub use compile::{
    Action, Compiled, Compiler, Finding, FlawedRow, HistoryReport, Progress, Report, Source,
    Unmatched,
};
pub use network::Mode;
