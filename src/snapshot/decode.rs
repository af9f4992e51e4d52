//! Columns as a network. Each part is read after the parts that it points into.

use std::ops::RangeInclusive;

use super::columns::{Columns, Numbers};
use super::document::damaged;
use crate::api::Error;
use crate::network::{
    Access, Call, CallTime, ChangeKind, ChangeRule, Color, Day, Headway, Id, Instant, Line, LineId,
    Lists, Metres, Network, Pathway, Pattern, PatternId, Point, Scope, SeatRule, Seconds, Service,
    StepFree, Stop, Trip, TripId, Walk, Way, Zone,
};

type Outcome = Result<(), Error>;

const DAYS: RangeInclusive<i32> = Day::FIRST.0..=Day::LAST.0;
const TIMES: RangeInclusive<i32> = 0..=Network::LATEST_TIME.0;
const LONGEST_WALK: Metres = 100_000;

pub(super) fn network(columns: &Columns) -> Result<Network, Error> {
    let mut network = Network {
        agencies: columns.texts("agencies")?.map(str::to_owned).collect(),
        headsigns: columns.texts("headsigns")?.collect(),
        ..Network::default()
    };
    let places = [zones, stops, walks, pathways];
    let shared = [lines, services, shapes, timings, numberings, signages];
    let timetable = [patterns, headways, trips, changes, seat_rules];
    for part in places.iter().chain(&shared).chain(&timetable) {
        part(columns, &mut network)?;
    }
    if network.trips.is_empty() || network.days().is_none() {
        return Err(damaged("no trip runs"));
    }
    Ok(network)
}

fn zones(columns: &Columns, network: &mut Network) -> Outcome {
    const OFFSETS: RangeInclusive<i32> = -Seconds::DAY.0..=Seconds::DAY.0;
    let [mut first_offsets, mut counts, mut instants, mut offsets] =
        ["zones.firstOffset", "zones.count", "zones.change", "zones.offset"]
            .map(|c| columns.numbers(c));
    let mut zones = columns.texts("zones.name")?.map(|name| {
        let changes = several(&mut counts, || {
            Ok((Instant(instants.step(i64::MIN..=i64::MAX)?), Seconds(offsets.next(OFFSETS)?)))
        })?;
        let first_offset = Seconds(first_offsets.next(OFFSETS)?);
        let zone = Zone { name: name.to_owned(), first_offset, changes };
        if zone.changes.is_sorted() { Ok(zone) } else { Err(instants.fault()) }
    });
    network.zone = zones.next().ok_or_else(|| damaged("it has no time zone"))??;
    network.stop_zones = zones.collect::<Result<_, _>>()?;
    Ok(())
}

fn stops(columns: &Columns, network: &mut Network) -> Outcome {
    network.stop_ids = columns.texts("stops.id")?.collect();
    network.stop_names = columns.texts("stops.name")?.collect();
    network.platform_codes = columns.texts("stops.platform")?.collect();
    let count = network.stop_ids.len();
    if network.stop_names.len() != count || network.platform_codes.len() != count {
        return Err(damaged("stops and their names differ in number"));
    }
    let [mut lat, mut lon, mut station, mut step_free, mut zone] =
        ["stops.lat", "stops.lon", "stops.station", "stops.stepFree", "stops.zone"]
            .map(|c| columns.numbers(c));
    let [mut is_station, mut is_entrance, mut is_indoors] =
        ["stops.isStation", "stops.isEntrance", "stops.isIndoors"].map(|c| columns.numbers(c));
    for _ in 0..count {
        network.stops.push(Stop {
            point: point(&mut lat, &mut lon, 1)?,
            is_station: is_station.flag()?,
            is_entrance: is_entrance.flag()?,
            is_indoors: is_indoors.flag()?,
            station: station.optional_id(count)?,
            step_free: step_free.one_of(&StepFree::ALL)?,
            zone: zone.optional_id(network.stop_zones.len())?,
        });
    }
    let is_misplaced = |stop: &Stop| {
        stop.station.is_some_and(|station| stop.is_station || !network.stops[station].is_station)
    };
    if network.stops.iter().any(is_misplaced) { Err(station.fault()) } else { Ok(()) }
}

fn walks(columns: &Columns, network: &mut Network) -> Outcome {
    let stops = &network.stops;
    let [mut counts, mut targets, mut excesses] =
        ["walks.count", "walks.to", "walks.excess"].map(|name| columns.numbers(name));
    let mut pairs = Vec::new();
    for from in stops.ids() {
        for _ in 0..counts.count()? {
            let to = targets.id(stops.len())?;
            if to <= from || pairs.len() >= Network::MOST_WALKS {
                return Err(targets.fault());
            }
            let estimate = i64::from(stops[from].point.walk_to(stops[to].point));
            let distance =
                (estimate + excesses.next(-estimate..=i64::from(LONGEST_WALK) - estimate)?) as u32;
            pairs.extend([(from, Walk { to, distance }), (to, Walk { to: from, distance })]);
        }
    }
    network.walks = Lists::grouped(stops.len(), &pairs);
    Ok(())
}

fn pathways(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut counts, mut targets, mut has_step_free] =
        ["pathways.count", "pathways.to", "pathways.hasStepFree"].map(|name| columns.numbers(name));
    let [mut distances, mut paced, mut fixed] =
        ["ways.distance", "ways.paced", "ways.fixed"].map(|name| columns.numbers(name));
    let mut way = || {
        let distance = distances.next(0..=LONGEST_WALK)?;
        let fixed = Seconds(fixed.next(0..=Seconds::DAY.0)?);
        Ok::<_, Error>(Way { distance, paced: paced.next(0..=distance)?, fixed })
    };
    for _ in network.stops.ids() {
        network.pathways.push(several(&mut counts, || {
            let (to, quickest) = (targets.id(network.stops.len())?, way()?);
            Ok(Pathway {
                to,
                quickest,
                step_free: has_step_free.flag()?.then(&mut way).transpose()?,
            })
        })?);
    }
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

fn signages(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut counts, mut positions, mut headsigns] =
        ["signages.count", "signages.position", "signages.headsign"].map(|c| columns.numbers(c));
    while counts.has_more() {
        network.signages.push(several(&mut counts, || {
            Ok((positions.step(0..=u32::MAX)?, headsigns.id(network.headsigns.len())?))
        })?);
    }
    Ok(())
}

fn patterns(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut lines, mut trip_counts, mut call_counts] =
        ["patterns.line", "patterns.trips", "patterns.calls"].map(|name| columns.numbers(name));
    let [mut stops, mut accesses, mut shapes] =
        ["calls.stop", "calls.access", "calls.shape"].map(|name| columns.numbers(name));
    network.trip_ids = columns.texts("trips.id")?.collect();
    let mut step_free = columns.numbers("patterns.stepFree");
    let mut first = 0;
    while lines.has_more() {
        let end = first + trip_counts.next(1..=network.trip_ids.len() - first)?;
        let trips = TripId::new(std::mem::replace(&mut first, end))..TripId::new(end);
        let (line, step_free) = (lines.id(network.lines.len())?, step_free.one_of(&StepFree::ALL)?);
        network.patterns.push(Pattern { line, trips, step_free });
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

fn headways(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut counts, mut starts, mut spans, mut every, mut is_exact] =
        ["headways.count", "headways.start", "headways.span", "headways.every", "headways.isExact"]
            .map(|name| columns.numbers(name));
    for pattern in network.patterns.ids() {
        let headways = several(&mut counts, || {
            let start = Seconds(starts.step(TIMES)?);
            let end = start + Seconds(spans.next(1..=(Network::LATEST_TIME - start).0)?);
            let every = Seconds(every.next(1..=Network::LATEST_TIME.0)?);
            Ok(Headway { start, end, every, is_exact: is_exact.flag()? })
        })?;
        if !headways.is_empty() && network.trips_of(pattern).count() > 1 {
            return Err(counts.fault());
        }
        network.headways.push(headways);
    }
    let runs = network.headways.items().iter().map(|headway| u64::from(headway.runs()));
    if runs.sum::<u64>() > Network::MOST_HEADWAY_RUNS { Err(every.fault()) } else { Ok(()) }
}

fn trips(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut services, mut starts, mut timings, mut numberings, mut headsigns] =
        ["trips.service", "trips.start", "trips.timing", "trips.numbering", "trips.headsign"]
            .map(|name| columns.numbers(name));
    let [mut signages, mut blocks] = ["trips.signage", "trips.block"].map(|c| columns.numbers(c));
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
                signage: signages.optional_id(network.signages.len())?,
                block: blocks.optional_id(network.trip_ids.len())?,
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

fn changes(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut counts, mut targets, mut scopes, mut kinds] =
        ["changes.count", "changes.to", "changes.scope", "changes.kind"]
            .map(|c| columns.numbers(c));
    let known = -(network.lines.len() as i64)..=network.patterns.len() as i64;
    let mut scope = || {
        scopes.next(known.clone()).map(|code| match code {
            0 => Scope::Any,
            ..0 => Scope::Line(LineId::new((-1 - code) as usize)),
            1.. => Scope::Pattern(PatternId::new(code as usize - 1)),
        })
    };
    for _ in network.stops.ids() {
        let rules = several(&mut counts, || {
            let kind = match kinds.next(-3..=Seconds::DAY.0)? {
                -3 => ChangeKind::Forbidden,
                -2 => ChangeKind::Timed,
                -1 => ChangeKind::Usual,
                time => ChangeKind::AtLeast(Seconds(time)),
            };
            Ok(ChangeRule {
                to: targets.id(network.stops.len())?,
                from: scope()?,
                onto: scope()?,
                kind,
            })
        })?;
        if !rules.is_sorted_by_key(|rule| rule.to) {
            return Err(targets.fault());
        }
        network.changes.push(rules);
    }
    Ok(())
}

fn seat_rules(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut from, mut to, mut is_allowed] =
        ["seats.from", "seats.to", "seats.isAllowed"].map(|name| columns.numbers(name));
    while from.has_more() {
        let (from, to) = (from.id(network.trips.len())?, to.id(network.trips.len())?);
        network.seat_rules.push(SeatRule { from, to, is_allowed: is_allowed.flag()? });
    }
    if network.seat_rules.is_sorted() { Ok(()) } else { Err(from.fault()) }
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
