//! Surehop plans public transport journeys, and knows that vehicles run late.

mod api;
mod network;
mod snapshot;

pub use api::*;
pub use network::Mode;
