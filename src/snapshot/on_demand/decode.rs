use crate::api::Error;
use crate::network::{
    Area, Booking, Detour, FlexCall, FlexTrip, FlexZone, Network, Notice, StepFree,
};
use crate::snapshot::columns::{Columns, Numbers, point};
use crate::snapshot::damaged;
use crate::snapshot::decode::{BIKES, TIMES, several};
use crate::time::Seconds;

pub(in crate::snapshot) fn decode(columns: &Columns, network: &mut Network) -> Result<(), Error> {
    areas(columns, network)?;
    bookings(columns, network)?;
    trips(columns, network)
}

fn areas(columns: &Columns, network: &mut Network) -> Result<(), Error> {
    let [mut counts, mut stops, mut lat, mut lon] =
        ["areas.stops", "areas.stop", "flexZones.lat", "flexZones.lon"].map(|c| columns.numbers(c));
    let [mut polygons, mut rings, mut points] =
        ["flexZones.polygons", "flexZones.rings", "flexZones.points"].map(|c| columns.numbers(c));
    let mut names = columns.required_texts("flexZones.name")?;
    while counts.has_more() {
        let own = several(&mut counts, || stops.id(network.stops.len()))?;
        let area = if own.is_empty() {
            let mut ring = || at_least(4, &mut points, || point(&mut lat, &mut lon, 1));
            let polygons = at_least(1, &mut polygons, || at_least(1, &mut rings, &mut ring))?;
            Area::Zone(FlexZone { name: names()?, polygons })
        } else {
            Area::Stops(own)
        };
        network.on_demand.areas.push(area);
    }
    Ok(())
}

fn bookings(columns: &Columns, network: &mut Network) -> Result<(), Error> {
    let [mut notices, mut counted] =
        ["bookings.notice", "bookings.counted"].map(|c| columns.numbers(c));
    let mut phones = columns.required_texts("bookings.phone")?;
    let mut urls = columns.required_texts("bookings.url")?;
    let mut messages = columns.required_texts("bookings.message")?;
    while notices.has_more() {
        let notice = match notices.next(0..=2)? {
            0 => Notice::None,
            1 => {
                Notice::Ahead(Seconds(notices.next(0..=Notice::MOST_DAYS as i32 * Seconds::DAY.0)?))
            }
            _ => Notice::DaysBefore {
                days: notices.next(0..=Notice::MOST_DAYS)?,
                time: Seconds(notices.next(TIMES)?),
                counted: counted.id_from_one(network.services.len())?,
            },
        };
        let booking = Booking { notice, phone: phones()?, url: urls()?, message: messages()? };
        if !booking.url.is_empty() && !Booking::is_web_address(&booking.url) {
            return Err(columns.numbers("bookings.url").fault());
        }
        network.on_demand.bookings.push(booking);
    }
    Ok(())
}

fn trips(columns: &Columns, network: &mut Network) -> Result<(), Error> {
    let [mut lines, mut services, mut step_free, mut bikes] =
        ["flexTrips.line", "flexTrips.service", "flexTrips.stepFree", "flexTrips.bikes"]
            .map(|name| columns.numbers(name));
    let [mut counts, mut percents, mut offsets] =
        ["flexTrips.calls", "flexTrips.percent", "flexTrips.offset"].map(|c| columns.numbers(c));
    let [mut areas, mut starts, mut spans, mut flags, mut bookings] = [
        "flexCalls.area",
        "flexCalls.start",
        "flexCalls.span",
        "flexCalls.flags",
        "flexCalls.booking",
    ]
    .map(|name| columns.numbers(name));
    let (area_count, booking_count) =
        (network.on_demand.areas.len(), network.on_demand.bookings.len());
    let mut call = || {
        let start = Seconds(starts.step(TIMES)?);
        Ok(FlexCall {
            area: areas.id(area_count)?,
            window: [start, start + Seconds(spans.next(0..=(Network::LATEST_TIME - start).0)?)],
            is_fixed: flags.flag()?,
            picks_up: flags.flag()?,
            sets_down: flags.flag()?,
            bookings: [bookings.id_from_one(booking_count)?, bookings.id_from_one(booking_count)?],
        })
    };
    let mut detour = || match percents.next(0..=Detour::MOST_PERCENT)? {
        0 => Ok(None),
        percent => {
            offsets.next(0..=Seconds::DAY.0).map(|it| Some(Detour { percent, offset: Seconds(it) }))
        }
    };
    let mut headsigns = columns.required_texts("flexTrips.headsign")?;
    for id in columns.texts("flexTrips.id")? {
        let trip = FlexTrip {
            id: id.to_owned(),
            line: lines.id(network.lines.len())?,
            service: services.id(network.services.len())?,
            headsign: headsigns()?,
            step_free: step_free.one_of(&StepFree::ALL)?,
            bikes: bikes.one_of(&BIKES)?,
            calls: at_least(2, &mut counts, &mut call)?,
            mean: detour()?,
            safe: detour()?,
        };
        let is_one_stop = |call: &FlexCall| network.on_demand.areas[call.area].stops().len() == 1;
        if !trip.calls.iter().filter(|call| call.is_fixed).all(is_one_stop) {
            return Err(damaged("a fixed call is not at one stop"));
        }
        network.on_demand.trips.push(trip);
    }
    Ok(())
}

fn at_least<T>(
    least: usize,
    counts: &mut Numbers,
    item: impl FnMut() -> Result<T, Error>,
) -> Result<Vec<T>, Error> {
    Some(several(counts, item)?).filter(|list| list.len() >= least).ok_or_else(|| counts.fault())
}
