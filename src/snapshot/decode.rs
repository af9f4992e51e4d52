//! Columns as a network. Each part is read after the parts that it points into.

use std::ops::RangeInclusive;

use super::columns::{Columns, Numbers};
use super::document::damaged;
use crate::api::Error;
use crate::network::{
    Access, Call, CallTime, Color, Day, Id, Instant, Line, Lists, Network, Pattern, Point, Seconds,
    Service, Stop, Trip, TripId, Walk,
};

type Outcome = Result<(), Error>;

const DAYS: RangeInclusive<i32> = Day::FIRST.0..=Day::LAST.0;
const TIMES: RangeInclusive<i32> = 0..=Network::LATEST_TIME.0;

pub(super) fn network(columns: &Columns) -> Result<Network, Error> {
    let mut network = Network {
        agencies: columns.texts("agencies")?.map(str::to_owned).collect(),
        headsigns: columns.texts("headsigns")?.collect(),
        ..Network::default()
    };
    for part in [zone, stops, walks, lines, services, shapes, timings, numberings, patterns, trips]
    {
        part(columns, &mut network)?;
    }
    if network.trips.is_empty() || network.days().is_none() {
        return Err(damaged("no trip runs"));
    }
    Ok(network)
}

fn zone(columns: &Columns, network: &mut Network) -> Outcome {
    let zone = &mut network.zone;
    let (mut changes, mut offsets) =
        (columns.numbers("zone.change"), columns.numbers("zone.offset"));
    let mut offset = || offsets.next(-Seconds::DAY.0..=Seconds::DAY.0).map(Seconds);
    zone.name = columns.texts("zone.name")?.collect();
    zone.first_offset = offset()?;
    while changes.has_more() {
        let earliest = zone.changes.last().map_or(i64::MIN, |(at, _)| at.0);
        zone.changes.push((Instant(changes.step(earliest..=i64::MAX)?), offset()?));
    }
    Ok(())
}

fn stops(columns: &Columns, network: &mut Network) -> Outcome {
    network.stop_ids = columns.texts("stops.id")?.collect();
    network.stop_names = columns.texts("stops.name")?.collect();
    let count = network.stop_ids.len();
    if network.stop_names.len() != count {
        return Err(damaged("stops and their names differ in number"));
    }
    let [mut lat, mut lon, mut is_station, mut station] =
        ["stops.lat", "stops.lon", "stops.isStation", "stops.station"].map(|c| columns.numbers(c));
    for _ in 0..count {
        network.stops.push(Stop {
            point: point(&mut lat, &mut lon, 1)?,
            is_station: is_station.next(0..=1)? == 1,
            station: station.optional_id(count)?,
        });
    }
    Ok(())
}

fn walks(columns: &Columns, network: &mut Network) -> Outcome {
    const LONGEST: i64 = 100_000;
    let stops = &network.stops;
    let [mut counts, mut targets, mut excesses] =
        ["walks.count", "walks.to", "walks.excess"].map(|name| columns.numbers(name));
    let mut pairs = Vec::new();
    for from in stops.ids() {
        for _ in 0..counts.count()? {
            let to = targets.id(stops.len())?;
            let estimate = i64::from(stops[from].point.walk_to(stops[to].point));
            let distance = (estimate + excesses.next(-estimate..=LONGEST - estimate)?) as u32;
            pairs.extend([(from, Walk { to, distance }), (to, Walk { to: from, distance })]);
        }
    }
    network.walks = Lists::grouped(stops.len(), &pairs);
    Ok(())
}

fn lines(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut types, mut colors, mut text_colors] =
        ["lines.type", "lines.color", "lines.textColor"].map(|name| columns.numbers(name));
    let color = |column: &mut Numbers| {
        column.next(-1..=Color::WHITE.0 as i32).map(|color| u32::try_from(color).ok().map(Color))
    };
    for (id, name) in columns.texts("lines.id")?.zip(columns.texts("lines.name")?) {
        network.lines.push(Line {
            id: id.to_owned(),
            name: name.to_owned(),
            route_type: types.next(0..=u16::MAX)?,
            color: color(&mut colors)?,
            text_color: color(&mut text_colors)?,
        });
    }
    Ok(())
}

fn services(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut weekdays, mut from, mut until] =
        ["services.weekdays", "services.from", "services.until"].map(|name| columns.numbers(name));
    let [mut counts, mut days] =
        ["services.count", "services.exception"].map(|c| columns.numbers(c));
    while counts.has_more() {
        let exceptions = several(&mut counts, || days.step(DAYS).map(Day))?;
        if !exceptions.is_sorted() {
            return Err(days.fault());
        }
        network.services.push(Service {
            weekdays: weekdays.next(0..=0x7f)?,
            from: Day(from.step(DAYS)?),
            until: Day(until.step(DAYS)?),
            exceptions,
        });
    }
    Ok(())
}

fn shapes(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut counts, mut lat, mut lon] =
        ["shapes.count", "shapes.lat", "shapes.lon"].map(|name| columns.numbers(name));
    while counts.has_more() {
        network.shapes.push(several(&mut counts, || point(&mut lat, &mut lon, 10))?);
    }
    Ok(())
}

fn timings(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut counts, mut dwells, mut hops] =
        ["timings.count", "timings.dwell", "timings.hop"].map(|name| columns.numbers(name));
    while counts.has_more() {
        let mut left = None;
        network.timings.push(several(&mut counts, || {
            let dwell = Seconds(dwells.next(TIMES)?);
            let departure = match left {
                Some(left) => left + Seconds(hops.next(TIMES)?) + dwell,
                None => Seconds::ZERO,
            };
            left = Some(departure);
            let time = CallTime { arrival: departure - dwell, departure };
            if departure > Network::LATEST_TIME { Err(hops.fault()) } else { Ok(time) }
        })?);
    }
    Ok(())
}

fn numberings(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut counts, mut numbers] =
        ["numberings.count", "numberings.number"].map(|name| columns.numbers(name));
    while counts.has_more() {
        network.numberings.push(several(&mut counts, || numbers.step(0..=u32::MAX))?);
    }
    Ok(())
}

fn patterns(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut lines, mut trip_counts, mut call_counts] =
        ["patterns.line", "patterns.trips", "patterns.calls"].map(|name| columns.numbers(name));
    let [mut stops, mut accesses, mut shapes] =
        ["calls.stop", "calls.access", "calls.shape"].map(|name| columns.numbers(name));
    network.trip_ids = columns.texts("trips.id")?.collect();
    let mut first = 0;
    while lines.has_more() {
        let end = first + trip_counts.next(1..=network.trip_ids.len() - first)?;
        let trips = TripId::new(std::mem::replace(&mut first, end))..TripId::new(end);
        network.patterns.push(Pattern { line: lines.id(network.lines.len())?, trips });
        let calls = several(&mut call_counts, || {
            let access = accesses.next(0..=15usize)?;
            Ok(Call {
                stop: stops.id(network.stops.len())?,
                boarding: Access::ALL[access / 4],
                alighting: Access::ALL[access % 4],
                shape: shapes.optional_id(network.shapes.len())?,
            })
        })?;
        if calls.len() < 2 {
            return Err(call_counts.fault());
        }
        network.calls.push(calls);
    }
    if first == network.trip_ids.len() { Ok(()) } else { Err(trip_counts.fault()) }
}

fn trips(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut services, mut starts, mut timings, mut numberings, mut headsigns] =
        ["trips.service", "trips.start", "trips.timing", "trips.numbering", "trips.headsign"]
            .map(|name| columns.numbers(name));
    for pattern in network.patterns.ids() {
        let calls = network.calls[pattern].len();
        for _ in network.trips_of(pattern) {
            let trip = Trip {
                pattern,
                service: services.id(network.services.len())?,
                start: Seconds(starts.step(TIMES)?),
                timing: timings.id(network.timings.len())?,
                numbering: numberings.id(network.numberings.len())?,
                headsign: headsigns.id(network.headsigns.len())?,
            };
            if network.timings[trip.timing].len() != calls
                || network.numberings[trip.numbering].len() != calls
            {
                return Err(damaged("a trip does not fit its pattern"));
            }
            network.trips.push(trip);
        }
    }
    Ok(())
}

/// A list whose length is next in `counts`. It grows as it is read, so a false count costs nothing.
fn several<T>(
    counts: &mut Numbers,
    mut item: impl FnMut() -> Result<T, Error>,
) -> Result<Vec<T>, Error> {
    (0..counts.count()?).map(|_| item()).collect()
}

/// `unit` is in millionths of a degree.
fn point(lat: &mut Numbers, lon: &mut Numbers, unit: i32) -> Result<Point, Error> {
    let degrees = |most: i32| -most * 1_000_000 / unit..=most * 1_000_000 / unit;
    Ok(Point { lat: lat.step(degrees(90))? * unit, lon: lon.step(degrees(180))? * unit })
}
