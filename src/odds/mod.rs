//! What becomes of an itinerary on real days, for a rider who takes the first useful vehicle and
//! after a miss takes the best way on. One distribution of the arrival comes of it, and every figure
//! is read from that.

mod common_lines;
mod follow;
mod headway;
mod mile;
mod mixture;
mod race;
mod ride;
mod transfer_pattern;

pub(crate) use follow::{Boarding, Odds, rounded};
pub(crate) use transfer_pattern::{Offer, TransferPattern};
