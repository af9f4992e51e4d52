//! Getting about on foot: at the ends of a journey, and between two rides.

mod barriers;
mod cells;
mod directions;
mod ends;
mod footways;
mod gait;
mod mile;
mod outdoors;
mod queue;
mod search;
mod snap;
mod spot;
mod voids;

pub(crate) use directions::steps_along;
pub(crate) use ends::{EndWalk, Ends, WIDEST_CHANGE_WALK, WalkLimits};
pub(crate) use footways::Footways;
pub(crate) use gait::{Gait, Stroll};
pub(crate) use mile::{Conveyance, Mile, Slot};
#[cfg(feature = "compile")]
pub(crate) use outdoors::{Footing, Outdoors};
pub(crate) use queue::BucketQueue;
pub(crate) use search::{Finish, Stretch};
pub(crate) use snap::Grid;
#[cfg(feature = "streets")]
pub(crate) use snap::handicap;
pub(crate) use spot::{Site, Spot};
