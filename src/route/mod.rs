//! Finds itineraries on a timetable. Nothing here knows names, dates or the shape of an answer.

mod allowance;
mod bands;
mod bounds;
mod budget;
mod changes;
mod cost;
mod itinerary;
pub(crate) mod long_walks;
mod marks;
mod onward;
pub(crate) mod paper;
mod query;
mod raptor;
mod search;

pub(crate) use bands::Bands;
pub(crate) use bounds::{Earliest, arrivals};
pub(crate) use budget::Budget;
pub(crate) use changes::{ChangeIndex, Changes, LongWalks};
pub(crate) use cost::{Cost, Score, Settings, Slider, Weights};
pub(crate) use itinerary::{Approach, Itinerary, Ride};
pub(crate) use onward::Onward;
pub(crate) use query::Query;
pub(crate) use search::Candidate;
