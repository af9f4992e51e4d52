//! Finds itineraries on a timetable. Nothing here knows names, dates or the shape of an answer.

mod alternatives;
mod bags;
mod bounds;
mod breakpoints;
mod changes;
mod cost;
mod itinerary;
mod kept;
mod leaving;
pub(crate) mod paper;
mod polish;
mod query;
mod risk;
mod router;
mod search;
mod slider;
mod spread;
mod trail;

use alternatives::with_alternatives;
pub(crate) use breakpoints::breakpoints;
pub(crate) use changes::{Change, Connections};
pub(crate) use cost::{Cost, Weights};
pub(crate) use itinerary::{Approach, Itinerary, Ride, Route};
pub(crate) use kept::Kept;
pub(crate) use query::Query;
pub(crate) use router::{Memory, Router};
pub(crate) use search::Limits;
pub(crate) use slider::Slider;
pub(crate) use spread::arrivals;
pub(crate) use trail::Trail;
