//! A city's public transport as plain data. Nothing here knows a file format or a search.

mod calendar;
mod color;
mod geo;
mod mode;
mod nearby;
mod table;
mod time;
mod zone;

use std::ops::Range;

pub(crate) use calendar::Service;
pub(crate) use color::Color;
pub(crate) use geo::{Metres, Point, encode_polyline};
pub use mode::Mode;
pub(crate) use nearby::Nearby;
pub(crate) use table::{Id, Lists, Table, Texts, ids};
pub(crate) use time::{Day, Instant, Seconds};
pub(crate) use zone::Zone;

ids! {
    StopId, LineId, PatternId, TripId, ServiceId, TimingId, NumberingId, HeadsignId, ShapeId
}

/// The longest walk between two rides, unless it stays within a station.
pub(crate) const LONGEST_CHANGE_WALK: Metres = 500;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Network {
    pub agencies: Vec<String>,
    pub zone: Zone,
    pub stops: Table<StopId, Stop>,
    pub stop_ids: Texts<StopId>,
    pub stop_names: Texts<StopId>,
    pub walks: Lists<StopId, Walk>,
    pub lines: Table<LineId, Line>,
    pub patterns: Table<PatternId, Pattern>,
    pub calls: Lists<PatternId, Call>,
    /// Grouped by pattern.
    pub trips: Table<TripId, Trip>,
    pub trip_ids: Texts<TripId>,
    pub services: Table<ServiceId, Service>,
    /// The times of a trip's calls, counted from its start. Many trips share one list.
    pub timings: Lists<TimingId, CallTime>,
    /// The feed's `stop_sequence` numbers, by which history and live data name a call.
    pub numberings: Lists<NumberingId, u32>,
    pub headsigns: Texts<HeadsignId>,
    /// The bends between two consecutive stops.
    pub shapes: Lists<ShapeId, Point>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stop {
    pub point: Point,
    pub is_station: bool,
    pub station: Option<StopId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Walk {
    pub to: StopId,
    pub distance: Metres,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Line {
    pub id: String,
    pub name: String,
    pub route_type: u16,
    pub color: Option<Color>,
    pub text_color: Option<Color>,
}

/// The trips of a line that share their stops and boarding rules.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pattern {
    pub line: LineId,
    pub trips: Range<TripId>,
}

/// A pattern's visit to a stop. It is addressed by its position, since a stop may recur.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub stop: StopId,
    pub boarding: Access,
    pub alighting: Access,
    /// The way from the call before, where it is not straight.
    pub shape: Option<ShapeId>,
}

/// GTFS's pickup and drop-off types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Access {
    Regular,
    Banned,
    ByPhone,
    AskDriver,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Trip {
    pub pattern: PatternId,
    pub service: ServiceId,
    /// The first departure, counted from the start of the service day.
    pub start: Seconds,
    pub timing: TimingId,
    pub numbering: NumberingId,
    pub headsign: HeadsignId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CallTime {
    pub arrival: Seconds,
    pub departure: Seconds,
}

impl Access {
    pub const ALL: [Self; 4] = [Self::Regular, Self::Banned, Self::ByPhone, Self::AskDriver];

    pub fn is_allowed(self) -> bool {
        self != Self::Banned
    }
}

impl Line {
    pub fn mode(&self) -> Mode {
        Mode::of_route_type(self.route_type)
    }

    /// The line's colour, and one for text on it.
    pub fn colors(&self) -> (Color, Color) {
        let color = self.color.unwrap_or_else(|| Color::for_name(&self.name));
        (color, color.readable_text(self.text_color))
    }
}

impl Network {
    /// No time of a trip lies further than this from the start of its service day.
    pub const LATEST_TIME: Seconds = Seconds(21 * Seconds::DAY.0);

    pub fn line_of(&self, pattern: PatternId) -> &Line {
        &self.lines[self.patterns[pattern].line]
    }

    pub fn trips_of(&self, pattern: PatternId) -> impl Iterator<Item = TripId> + use<> {
        let trips = &self.patterns[pattern].trips;
        (trips.start.index()..trips.end.index()).map(TripId::new)
    }

    /// From a trip's first departure to its last.
    pub fn duration(&self, trip: &Trip) -> Seconds {
        self.timings[trip.timing].last().map_or(Seconds::ZERO, |last| last.departure)
    }

    /// The first and the last day with service.
    pub fn days(&self) -> Option<(Day, Day)> {
        let first = self.services.iter().filter_map(Service::first_day).min()?;
        let last = self.services.iter().filter_map(Service::last_day).max()?;
        Some((first, last))
    }

    /// The way along consecutive calls, with its bends.
    pub fn path<'a>(&'a self, calls: &'a [Call]) -> impl Iterator<Item = Point> + 'a {
        calls.iter().enumerate().flat_map(|(position, call)| {
            let shape = call.shape.filter(|_| position > 0);
            let bends = shape.map_or(&[][..], |shape| &self.shapes[shape]);
            bends.iter().copied().chain([self.stops[call.stop].point])
        })
    }
}
