//! What becomes of an itinerary on real days, for a rider who takes the first useful vehicle.
//! One distribution of the arrival comes of it, and every figure is read from that.

mod follow;
mod headway;
mod mixture;
mod race;
mod ride;
mod stop;
mod way;

pub(crate) use follow::{Boarding, Odds, PlanB, rounded};
pub(crate) use way::{Offer, Way};
