//! Finds itineraries on a timetable. Nothing here knows names, dates or the shape of an answer.

mod allowance;
mod bands;
mod bounds;
mod budget;
mod change_index;
mod changes;
mod cost;
mod direct;
mod guess;
mod itinerary;
mod links;
pub(crate) mod long_walks;
mod marks;
pub(crate) mod paper;
mod pass;
mod profile;
mod query;
mod raptor;
mod rider;
mod search;
mod stopover;
mod ways_on;

pub(crate) use bands::{Bands, fastest};
pub(crate) use bounds::{arrivals, both_ends_reach};
pub(crate) use budget::Budget;
pub(crate) use change_index::ChangeIndex;
pub(crate) use changes::{Change, Changes, LongWalks};
pub(crate) use cost::{Cost, Score, Settings, Slider, Weights, risk_of_lateness};
pub(crate) use direct::{direct, is_direct};
pub(crate) use itinerary::{Approach, Itinerary, Ride};
pub(crate) use query::Query;
pub(crate) use rider::{Rider, WayOn};
pub(crate) use search::Candidate;
pub(crate) use stopover::Halves;
pub(crate) use ways_on::{Reply, WaysOn};
