//! A city's public transport as plain data. Nothing here knows a file format or a search.

mod berth;
mod calendar;
mod change;
mod color;
mod delays;
mod docks;
mod extent;
pub(crate) mod fares;
mod feeds;
mod mode;
mod names;
mod on_demand;
mod portions;
mod region;
mod roads;
mod streets;
mod workload;

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::geo::{Metres, Point};
use crate::table::{Id, Lists, Pages, Table, Texts, ids};
use crate::time::{Day, Seconds, Zone};
pub(crate) use berth::{Berth, Berths, WAY_TO_A_PLATFORM};
pub(crate) use calendar::Service;
pub(crate) use change::{
    ChangeKind, ChangeRule, Cue, CuesId, Pathway, Scope, SeatRule, SignId, Walk, Way,
};
pub(crate) use color::Color;
pub(crate) use delays::{Delays, Distribution, Drift, LearnedCall, LearnedHabit};
pub(crate) use docks::{Dock, DockId};
pub(crate) use extent::Extent;
pub(crate) use feeds::{Ending, Feed, Feeds, PartId, means};
pub use mode::Mode;
#[cfg(feature = "compile")]
pub(crate) use names::LanguageId;
pub(crate) use names::{Named, Translation, Translations, Wording, nearest_language};
#[cfg(feature = "compile")]
pub(crate) use on_demand::BookingId;
pub(crate) use on_demand::{
    Area, AreaId, Booking, Detour, FlexCall, FlexTrip, FlexTripId, FlexZone, Notice, OnDemand,
};
#[cfg(feature = "compile")]
pub(crate) use portions::Portion;
pub(crate) use region::{Region, Territories};
pub(crate) use roads::{CarPark, Cycling, Roadways, Rules};
pub(crate) use streets::{
    Address, AddressId, Anchor, Barrier, Decimetres, Edge, EdgeId, EdgeKind, Flow, JunctionId,
    Landmark, LandmarkId, Means, StreetNameId, Streets, Traits, decimetres,
};
pub(crate) use workload::Workload;

ids! {
    StopId, LineId, PatternId, TripId, ServiceId, TimingId, NumberingId, HeadsignId,
    ZoneId, HabitId, DistributionId
}
ids! { often_absent: SignageId, BlockId, ShapeId }

/// The longest walk between two rides, unless it stays within a station.
pub(crate) const LONGEST_CHANGE_WALK: Metres = 500;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Network {
    pub agencies: Vec<String>,
    /// Whom the feeds ask to be credited: a name, and a web address that may be empty.
    pub attributions: Vec<[String; 2]>,
    pub feeds: Feeds,
    pub zone: Zone,
    /// The zones of stops that lie outside the network's own.
    pub stop_zones: Table<ZoneId, Zone>,
    pub stops: Table<StopId, Stop>,
    pub stop_ids: Texts<StopId>,
    pub stop_names: Texts<StopId>,
    /// Empty for most stops.
    pub platform_codes: Texts<StopId>,
    /// The numbers on the stops' signs. Read with `get`.
    pub stop_codes: Texts<StopId>,
    /// Between stops that have calls. Each has a twin in the other direction. The shortest come
    /// first, so that a search can stop at one that is too long.
    pub walks: Lists<StopId, Walk>,
    /// Between a station's platforms and entrances, and between indoor platforms and the stops
    /// near their entrances, or where a street is one-way. No two stops have both a pathway and a walk.
    pub pathways: Lists<StopId, Pathway>,
    /// The directions along pathways, and the words in them.
    pub cues: Lists<CuesId, Cue>,
    pub signs: Texts<SignId>,
    /// By the stop that they lead to, and then the most specific first.
    pub changes: Lists<StopId, ChangeRule>,
    /// Sorted.
    pub seat_rules: Vec<SeatRule>,
    pub lines: Table<LineId, Line>,
    pub patterns: Table<PatternId, Pattern>,
    pub calls: Lists<PatternId, Call>,
    /// Empty, unless the pattern is one trip that repeats. These then replace the trip's `start`.
    pub headways: Lists<PatternId, Headway>,
    /// Grouped by pattern.
    pub trips: Pages<TripId, Trip>,
    pub trip_ids: Texts<TripId>,
    /// Such as a train's number. Read with `get`.
    pub trip_names: Texts<TripId>,
    pub services: Table<ServiceId, Service>,
    /// The times of a trip's calls, counted from its start. Many trips share one list.
    pub timings: Lists<TimingId, CallTime>,
    /// The feed's `stop_sequence` numbers, by which history and live data name a call.
    pub numberings: Lists<NumberingId, u32>,
    pub headsigns: Texts<HeadsignId>,
    /// The positions at which a trip's headsign changes, in rising order, and to what.
    pub signages: Lists<SignageId, (u32, HeadsignId)>,
    /// The bends between two consecutive stops.
    pub shapes: Lists<ShapeId, Point>,
    pub translations: Translations,
    pub delays: Delays,
    pub streets: Streets,
    pub roadways: Roadways,
    pub fares: fares::Fares,
    pub on_demand: OnDemand,
    pub docks: Table<DockId, Dock>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Stop {
    pub point: Point,
    pub is_station: bool,
    /// So is a station that has none, if its platforms must be reached through it.
    pub is_entrance: bool,
    /// A platform that is reached from the street only by pathways, through an entrance.
    pub is_indoors: bool,
    /// The feed gives it no real place, so its point is a guess, and nobody walks to it.
    pub is_placeless: bool,
    pub station: Option<StopId>,
    pub step_free: StepFree,
    pub zone: Option<ZoneId>,
}

/// Whether a stop or a vehicle can be used in a wheelchair, in the order of GTFS's numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum StepFree {
    #[default]
    Unknown,
    Yes,
    No,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Line {
    pub id: String,
    pub name: String,
    /// The feed's `agency_id`, by which alerts name it. May be empty.
    pub agency: String,
    pub route_type: u16,
    pub color: Option<Color>,
    pub text_color: Option<Color>,
}

/// The trips of a line that share their stops and boarding rules.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pattern {
    pub line: LineId,
    pub trips: Range<TripId>,
    pub step_free: StepFree,
    /// Whether bikes may be taken on board, where the feed says.
    pub bikes: Option<bool>,
}

/// Runs that leave the first stop from `start`, `every` so often, until before `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Headway {
    pub start: Seconds,
    pub end: Seconds,
    pub every: Seconds,
    /// If not, only the interval is promised.
    pub is_exact: bool,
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
    /// At the first call. See [`Network::headsign_at`].
    pub headsign: HeadsignId,
    pub signage: Option<SignageId>,
    /// The feed's claim that trips share a vehicle. Some feeds use it as a mere label.
    pub block: Option<BlockId>,
    /// Whether its `direction_id` is 1. Live data may name a trip by that and its start.
    pub direction: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CallTime {
    pub arrival: Seconds,
    pub departure: Seconds,
}

impl CallTime {
    /// However late a vehicle is, it stands this long where the timetable has it stand longer.
    pub const SHORTEST_STAND: Seconds = Seconds(60);
    /// A shorter stand is needed for the stop itself: counting on it made forecasts of trains worse.
    const SHORTEST_LAYOVER: Seconds = Seconds(300);

    /// A layover takes up a delay, and an early vehicle sits it out.
    pub fn delay_on_leaving(self, on_coming: Seconds) -> Seconds {
        match self.departure - self.arrival {
            stand if stand < Self::SHORTEST_LAYOVER => on_coming,
            stand => (on_coming - stand + Self::SHORTEST_STAND).max(Seconds::ZERO),
        }
    }
}

impl Stop {
    /// A platform with no step-free way in or out. A wheelchair can still change on it.
    pub fn is_shut_in(&self) -> bool {
        self.step_free == StepFree::No && self.station.is_some()
    }
}

impl Access {
    pub const ALL: [Self; 4] = [Self::Regular, Self::Banned, Self::ByPhone, Self::AskDriver];

    pub fn is_allowed(self) -> bool {
        self != Self::Banned
    }
}

impl StepFree {
    pub const ALL: [Self; 3] = [Self::Unknown, Self::Yes, Self::No];
}

impl Headway {
    pub fn runs(&self) -> u32 {
        ((self.end - self.start).0 as u32).div_ceil(self.every.0 as u32)
    }
}

impl Line {
    pub fn mode(&self) -> Mode {
        Mode::of_route_type(self.route_type)
    }

    /// Whether riders know the two as one line. Feeds may split that into several.
    pub fn is_known_as(&self, other: &Self) -> bool {
        self.name == other.name && self.mode() == other.mode()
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

    /// No network's headways stand for more runs than this.
    pub const MOST_HEADWAY_RUNS: u64 = 20_000_000;

    /// No network has more walks than this.
    pub const MOST_WALKS: usize = 20_000_000;

    /// The zone whose time the clocks at a stop show.
    pub fn zone_at(&self, stop: StopId) -> &Zone {
        self.stops[stop].zone.map_or(&self.zone, |zone| &self.stop_zones[zone])
    }

    /// What the vehicle shows at a call. It may be empty.
    pub fn headsign_at(&self, trip: &Trip, position: usize) -> HeadsignId {
        let changes = trip.signage.map_or(&[][..], |signage| &self.signages[signage]);
        let latest = changes.iter().rfind(|&&(from, _)| from as usize <= position);
        latest.map_or(trip.headsign, |&(_, headsign)| headsign)
    }

    /// The stop itself, if it is in no station.
    pub fn station_of(&self, stop: StopId) -> StopId {
        self.stops[stop].station.unwrap_or(stop)
    }

    pub fn seat_rules_from(&self, trip: TripId) -> impl Iterator<Item = &SeatRule> {
        let rules = &self.seat_rules[self.seat_rules.partition_point(|rule| rule.from < trip)..];
        rules.iter().take_while(move |rule| rule.from == trip)
    }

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

    pub(crate) fn patterns_by_line(&self) -> Lists<LineId, PatternId> {
        let lines = self.patterns.entries().map(|(id, pattern)| (pattern.line, id));
        Lists::grouped(self.lines.len(), &Vec::from_iter(lines))
    }

    /// For each line that shares its name with another: the ends of its commonest way.
    pub fn termini_of_namesakes(&self) -> Table<LineId, Option<[StopId; 2]>> {
        let mut namesakes = FxHashMap::<_, usize>::default();
        self.lines.iter().for_each(|line| *namesakes.entry(&line.name).or_default() += 1);
        let mut commonest = Table::filled((0, None), self.lines.len());
        for (pattern, calls) in self.calls.entries() {
            let own = (
                self.trips_of(pattern).count(),
                Some([calls[0].stop, calls[calls.len() - 1].stop]),
            );
            let best = &mut commonest[self.patterns[pattern].line];
            *best = own.max(*best);
        }
        let termini = self.lines.iter().zip(commonest.iter());
        termini.map(|(line, own)| own.1.filter(|_| namesakes[&line.name] > 1)).collect()
    }

    /// Whether each stop has a call, be it on demand.
    pub fn served_stops(&self) -> Table<StopId, bool> {
        let mut is_served = Table::filled(false, self.stops.len());
        for call in self.calls.items() {
            is_served[call.stop] = true;
        }
        for &stop in self.on_demand.areas.iter().flat_map(Area::stops) {
            is_served[stop] = true;
        }
        is_served
    }

    /// The first and the last day with service.
    pub fn days(&self) -> Option<(Day, Day)> {
        let is_running = self.running_services();
        let running = || self.services.entries().filter(|it| is_running[it.0]).map(|it| it.1);
        let first = running().filter_map(Service::first_day).min()?;
        let last = running().filter_map(Service::last_day).max()?;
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
