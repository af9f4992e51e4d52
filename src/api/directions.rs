//! The steps of a walk.

use serde::{Deserialize, Serialize};

/// One instruction, and the stretch that follows it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct WalkStep {
    /// What to do at its start.
    pub turn: Turn,
    /// The street, path or square, if it has a name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub street: Option<String>,
    /// Metres.
    pub distance: u32,
    /// With `start`: which way to set off.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heading: Option<Compass>,
    /// Absent on a plain street, path or corridor.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub by: Option<WalkBy>,
    /// With `enter` and `exit`: the name of the station's entrance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub entrance: Option<String>,
    /// What the signs to follow say.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sign: Option<String>,
    /// The name of the lift.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lift: Option<String>,
    /// The floor that it leads to, if that is another.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub level: Option<String>,
    /// By bike: it is pushed or carried here.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_pushed: bool,
}

impl WalkStep {
    pub(crate) fn new(turn: Turn, distance: u32) -> Self {
        let (street, heading, by, entrance, sign, lift, level) = Default::default();
        Self { turn, street, distance, heading, by, entrance, sign, lift, level, is_pushed: false }
    }
}

/// How a [`WalkStep`] starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Turn {
    /// Set off, in the open.
    Start,
    /// Go straight on.
    Straight,
    /// Bear left.
    SlightLeft,
    /// Bear right.
    SlightRight,
    /// Turn left.
    Left,
    /// Turn right.
    Right,
    /// Go into a station.
    Enter,
    /// Go on within a station.
    Inside,
    /// Leave a station.
    Exit,
}

/// What a [`WalkStep`] takes or crosses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum WalkBy {
    /// Stairs.
    Stairs,
    /// An escalator.
    Escalator,
    /// A lift.
    Lift,
    /// An open square.
    Square,
}

/// A point of the compass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Compass {
    North,
    NorthEast,
    East,
    SouthEast,
    South,
    SouthWest,
    West,
    NorthWest,
}
