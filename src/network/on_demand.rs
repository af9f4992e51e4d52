//! Rides that run only when they are booked, as GTFS-Flex describes them.

use super::{LineId, ServiceId, StepFree, StopId};
use crate::geo::Point;
use crate::table::{Table, ids};
use crate::time::Seconds;

ids! { AreaId, FlexTripId, BookingId }

#[derive(Debug, Default, PartialEq)]
pub(crate) struct OnDemand {
    pub areas: Table<AreaId, Area>,
    pub trips: Table<FlexTripId, FlexTrip>,
    pub bookings: Table<BookingId, Booking>,
}

/// Where a vehicle may be called to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Area {
    Zone(FlexZone),
    /// A group of stops, or the one stop of a fixed call.
    Stops(Vec<StopId>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FlexZone {
    /// May be empty.
    pub name: String,
    /// Each is its outer ring, and then its holes.
    pub polygons: Vec<Vec<Vec<Point>>>,
}

/// A trip with at least one call that has a window. Rides between its fixed calls are in the
/// timetable as those of any trip are.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FlexTrip {
    pub id: String,
    pub line: LineId,
    pub service: ServiceId,
    pub headsign: String,
    pub step_free: StepFree,
    /// In order. A ride goes from one to a later one.
    pub calls: Vec<FlexCall>,
    /// What a ride typically takes, and what it seldom exceeds, where the feed says.
    pub mean: Option<Detour>,
    pub safe: Option<Detour>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FlexCall {
    pub area: AreaId,
    /// From the start of the service day. For a fixed call, its arrival and its departure.
    pub window: [Seconds; 2],
    pub is_fixed: bool,
    pub picks_up: bool,
    pub sets_down: bool,
    /// For picking up, and for setting down.
    pub bookings: [Option<BookingId>; 2],
}

/// A ride takes this many times as long as by car, and the offset more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Detour {
    pub percent: u32,
    pub offset: Seconds,
}

/// How to book. Each text may be empty, and the address starts with `http://` or `https://`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Booking {
    pub notice: Notice,
    pub phone: String,
    pub url: String,
    pub message: String,
}

/// By when a ride must be booked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Notice {
    None,
    /// So long before the pick-up.
    Ahead(Seconds),
    /// By this time of day, so many days before. Only the days of the service count, if one is given.
    DaysBefore {
        days: u32,
        time: Seconds,
        counted: Option<ServiceId>,
    },
}

impl FlexZone {
    /// By the even-odd rule, so a hole is outside.
    pub fn contains(&self, point: Point) -> bool {
        let is_crossed = |(from, to): (&Point, &Point)| {
            let [from, to] = [from, to].map(|it| {
                [i64::from(it.lat) - i64::from(point.lat), i64::from(it.lon) - i64::from(point.lon)]
            });
            (from[0] > 0) != (to[0] > 0) && (from[1] * to[0] > to[1] * from[0]) == (to[0] > 0)
        };
        self.polygons.iter().any(|rings| {
            let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
            sides.filter(|&side| is_crossed(side)).count() % 2 == 1
        })
    }
}
