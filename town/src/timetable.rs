//! When a line's trips run. Times are seconds of the service day.

use jiff::civil::{Date, Weekday};

use crate::network::{Kind, Line, Stop};

const HOUR: u32 = 3600;

#[derive(Clone, Copy, PartialEq)]
pub enum Service {
    Weekday,
    Saturday,
    Sunday,
}

impl Service {
    pub const ALL: [Self; 3] = [Self::Weekday, Self::Saturday, Self::Sunday];

    pub fn on(day: Date) -> Self {
        match day.weekday() {
            Weekday::Saturday => Self::Saturday,
            Weekday::Sunday => Self::Sunday,
            _ => Self::Weekday,
        }
    }

    pub fn id(self) -> &'static str {
        match self {
            Self::Weekday => "wk",
            Self::Saturday => "sa",
            Self::Sunday => "su",
        }
    }

    /// Weekdays from 07:00 to 09:00 and from 16:00 to 19:00.
    pub fn is_peak(self, time: u32) -> bool {
        self == Self::Weekday && matches!(time / HOUR, 7..9 | 16..19)
    }
}

pub struct Trip {
    /// The line's id, the direction, the service and the start, such as `0.M1-0-wk-0712`.
    pub id: String,
    pub direction: usize,
    pub service: Service,
    pub start: u32,
}

/// Times count from the trip's start.
pub struct Call<'a> {
    pub stop: &'a Stop,
    pub arrival: u32,
    pub departure: u32,
}

pub fn trips(line: &Line) -> impl Iterator<Item = Trip> {
    let groups = Service::ALL.into_iter().flat_map(|service| [(service, 0), (service, 1)]);
    groups.flat_map(move |(service, direction)| {
        starts(line, service, direction).map(move |start| {
            let (hour, minute) = (start / HOUR, start / 60 % 60);
            let id = format!("{}-{direction}-{}-{hour:02}{minute:02}", line.id, service.id());
            Trip { id, direction, service, start }
        })
    })
}

pub fn calls(line: &Line, direction: usize) -> Vec<Call<'_>> {
    let stops = &line.ways[direction];
    let mut calls = vec![Call { stop: &stops[0], arrival: 0, departure: 0 }];
    for (before, stop) in stops[1..].iter().enumerate() {
        let seconds = stops[before].point.distance(stop.point) / line.kind.metres_per_second();
        let arrival = calls[before].departure + 10 * (seconds / 10.0).ceil() as u32;
        calls.push(Call { stop, arrival, departure: arrival + line.kind.dwell_seconds() });
    }
    calls
}

pub fn starts(line: &Line, service: Service, direction: usize) -> impl Iterator<Item = u32> {
    let (opens, closes) = match (line.kind, service) {
        (Kind::NightBus, _) => (24, 28),
        (Kind::ExpressBus, _) => (6, 20),
        (Kind::Bus, Service::Sunday) => (6, 23),
        (Kind::Bus, _) => (5, 24),
        (_, Service::Sunday) => (6, 24),
        _ => (5, 25),
    };
    let first = opens * HOUR + (line.phase + 5 * direction as u32) % line.headway * 60;
    let next = move |&start: &u32| Some(start + 60 * headway(line, service, start));
    std::iter::successors(Some(first), next).take_while(move |&start| start < closes * HOUR)
}

fn headway(line: &Line, service: Service, time: u32) -> u32 {
    if line.kind == Kind::NightBus {
        line.headway
    } else if service.is_peak(time) {
        line.headway * 2 / 3
    } else if service == Service::Sunday || !(6..21).contains(&(time / HOUR)) {
        line.headway * 3 / 2
    } else {
        line.headway
    }
}
