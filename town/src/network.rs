//! The stops and lines of one part of the town.

use crate::delay::DelayProcess;
use crate::geometry::Point;

#[derive(Default)]
pub struct Network {
    pub stops: Vec<Stop>,
    pub lines: Vec<Line>,
}

#[derive(Clone)]
pub struct Stop {
    pub id: String,
    pub name: String,
    pub point: Point,
    pub role: Role,
}

#[derive(Clone, PartialEq)]
pub enum Role {
    Street,
    Station,
    Platform { station: String },
}

pub struct Line {
    /// The number of its part of the town, a dot, and its name.
    pub id: String,
    pub name: String,
    pub kind: Kind,
    pub color: &'static str,
    /// The stops of each direction, in order.
    pub ways: [Vec<Stop>; 2],
    /// Minutes between trips by day, outside the peaks.
    pub headway: u32,
    /// Shifts the departures, so that lines do not all meet on the same minute.
    pub phase: u32,
    pub delays: DelayProcess,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Train,
    Metro,
    Tram,
    Bus,
    ExpressBus,
    NightBus,
}

impl Kind {
    pub fn route_type(self) -> u8 {
        match self {
            Self::Tram => 0,
            Self::Metro => 1,
            Self::Train => 2,
            Self::Bus | Self::ExpressBus | Self::NightBus => 3,
        }
    }

    pub fn metres_per_second(self) -> f64 {
        match self {
            Self::Train => 30.0,
            Self::Metro => 11.0,
            Self::ExpressBus => 9.0,
            Self::NightBus => 7.0,
            Self::Tram => 5.8,
            Self::Bus => 5.4,
        }
    }

    pub fn dwell_seconds(self) -> u32 {
        match self {
            Self::Train => 60,
            Self::Metro => 20,
            _ => 0,
        }
    }
}

/// A station, and its platform for each direction.
pub fn station(id: &str, name: &str, point: Point) -> (Stop, [Stop; 2]) {
    let platform = |number: u8, x: f64| Stop {
        id: format!("{id}.{number}"),
        name: name.to_owned(),
        point: point + Point { x, y: 0.0 },
        role: Role::Platform { station: id.to_owned() },
    };
    let station = Stop { id: id.to_owned(), name: name.to_owned(), point, role: Role::Station };
    (station, [platform(1, -6.0), platform(2, 6.0)])
}

/// Both directions of a line, from the stop that each direction uses at each place.
pub fn ways(places: &[[Stop; 2]]) -> [Vec<Stop>; 2] {
    [
        places.iter().map(|[out, _]| out.clone()).collect(),
        places.iter().rev().map(|[_, back]| back.clone()).collect(),
    ]
}
