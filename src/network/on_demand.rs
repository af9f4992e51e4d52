//! Rides that run only when they are booked, as GTFS-Flex describes them.

use super::{LineId, Network, ServiceId, StepFree, StopId};
use crate::geo::Point;
use crate::order::Order;
use crate::table::{Lists, Table, ids};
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
    /// Each is its outer ring, and then its holes. A ring ends where it starts.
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
    pub bikes: Option<bool>,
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

impl OnDemand {
    pub fn zones(&self) -> impl Iterator<Item = (AreaId, &FlexZone)> {
        self.areas.entries().filter_map(|(id, area)| match area {
            Area::Zone(zone) => Some((id, zone)),
            Area::Stops(_) => None,
        })
    }

    /// The lines that serve each area.
    pub fn lines(&self) -> Lists<AreaId, LineId> {
        let calls =
            self.trips.iter().flat_map(|it| it.calls.iter().map(|call| (call.area, it.line)));
        let mut pairs = Vec::from_iter(calls);
        pairs.order();
        pairs.dedup();
        Lists::grouped(self.areas.len(), &pairs)
    }
}

impl Network {
    /// False for a service that only tells the days on which rides can be booked.
    pub(super) fn running_services(&self) -> Table<ServiceId, bool> {
        let mut is_running = Table::filled(true, self.services.len());
        for booking in self.on_demand.bookings.iter() {
            if let Notice::DaysBefore { counted: Some(service), .. } = booking.notice {
                is_running[service] = false;
            }
        }
        if is_running.contains(&false) {
            let on_demand = self.on_demand.trips.iter().map(|trip| trip.service);
            for service in self.trips.iter().map(|trip| trip.service).chain(on_demand) {
                is_running[service] = true;
            }
        }
        is_running
    }
}

impl Area {
    /// Empty for a zone.
    pub fn stops(&self) -> &[StopId] {
        match self {
            Self::Zone(_) => &[],
            Self::Stops(stops) => stops,
        }
    }
}

impl Detour {
    pub const MOST_PERCENT: u32 = 2000;
}

impl Booking {
    /// A page makes a link of the address, so it must be one that only leads somewhere.
    pub fn is_web_address(url: &str) -> bool {
        url.starts_with("https://") || url.starts_with("http://")
    }
}

impl Notice {
    pub const MOST_DAYS: u32 = 366;
}

impl FlexZone {
    pub fn rings(&self) -> impl Iterator<Item = &[Point]> {
        self.polygons.iter().flatten().map(Vec::as_slice)
    }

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
