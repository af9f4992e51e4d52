//! The journeys for a request, whatever its sliders, each with its true terms.
//!
//! ```text
//! query -> candidates -> when to set off, and the odds -> the pool -> rank by cost
//! ```

mod gather;
mod priced;
mod rank;
mod stopover;
mod timing;
mod variants;

pub(crate) use gather::{Pool, Wanted};
pub(crate) use priced::Priced;
pub(crate) use rank::{breakpoints, choose, choose_last, is_among_the_last};
pub(crate) use timing::later;
