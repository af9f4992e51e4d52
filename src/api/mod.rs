//! What callers send and get back. The command line's JSON and the JavaScript API are these types,
//! serialised, and the TypeScript declarations are generated from them.

mod answer;
mod arrival;
mod board;
mod directions;
mod error;
mod fields;
mod legs;
mod live;
mod modes;
mod overview;
mod places;
mod reach;
mod recheck;
mod request;
mod trip;

pub use answer::{
    Answer, Breakpoints, Fare, Journey, LaterStart, LongWait, ReasonCode, Terms, Warning,
    WarningCode,
};
pub use arrival::{ArrivalPromise, ArrivalRange};
pub use board::{Departure, Lateness, LineLateness, LineWay, PassedStop};
pub use directions::{Compass, Turn, WalkBy, WalkStep};
pub use error::{Error, ErrorCode};
pub use legs::{
    Arrangement, Basis, Leg, Location, OtherVehicle, PlanB, RideLeg, WalkInstead, WalkLeg,
};
pub use live::{
    Alert, LiveFault, LiveFaultCode, LiveReport, Occupancy, PresentAlert, Severity, VehiclePosition,
};
pub use modes::{DockRisk, EndMode, OnDemand};
pub use overview::{
    Attribution, Dilemma, Drawing, DrawnDock, DrawnLine, DrawnStop, DrawnStreet, DrawnZone, Ending,
    Example, PlaceKind, Suggestion, Summary,
};
pub use places::{KnownPlace, PlaceChange, Recognised};
pub use reach::{DayKind, Reach, ReachArea, ReachLimit, Shape};
pub use recheck::{Breach, BreachCause, ChosenRide, Recheck};
pub use request::{Engine, Request};
pub use trip::{Guidance, RiderAction, RiderPosition, TripEvent, TripStep, Trouble, TroubleCode};

pub(crate) fn is_zero(count: &usize) -> bool {
    *count == 0
}
