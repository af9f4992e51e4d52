//! Surehop plans public transport journeys, and knows that vehicles run late.

mod api;
#[cfg(feature = "map")]
mod map;
mod network;
mod snapshot;

pub use api::*;
pub use network::Mode;
