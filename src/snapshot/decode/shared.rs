//! What many trips share.

use std::ops::RangeInclusive;

use super::{Outcome, TIMES, several};
use crate::network::{CallTime, Color, Line, Network, Service};
use crate::snapshot::columns::{Columns, Numbers, point};
use crate::table::Lists;
use crate::time::{Day, Seconds};

const DAYS: RangeInclusive<i32> = Day::FIRST.0..=Day::LAST.0;

pub(super) fn lines(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut types, mut colors, mut text_colors] =
        ["lines.type", "lines.color", "lines.textColor"].map(|name| columns.numbers(name));
    let color = |column: &mut Numbers| {
        column.next(-1..=Color::WHITE.0 as i32).map(|color| u32::try_from(color).ok().map(Color))
    };
    let mut agencies = columns.texts("lines.agency")?;
    for (id, name) in columns.texts("lines.id")?.zip(columns.texts("lines.name")?) {
        network.lines.push(Line {
            id: id.to_owned(),
            name: name.to_owned(),
            agency: agencies.next().unwrap_or_default().to_owned(),
            route_type: types.next(0..=u16::MAX)?,
            color: color(&mut colors)?,
            text_color: color(&mut text_colors)?,
        });
    }
    Ok(())
}

pub(super) fn services(columns: &Columns, network: &mut Network) -> Outcome {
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

pub(super) fn shapes(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut counts, mut lat, mut lon] =
        ["shapes.count", "shapes.lat", "shapes.lon"].map(|name| columns.numbers(name));
    while counts.has_more() {
        network.shapes.try_push(counts.count()?, || point(&mut lat, &mut lon, 10))?;
    }
    Ok(())
}

pub(super) fn timings(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut counts, mut dwells, mut hops] =
        ["timings.count", "timings.dwell", "timings.hop"].map(|name| columns.numbers(name));
    // Live data adds one for each vehicle.
    let calls = dwells.len();
    network.timings = Lists::with_room_for(calls + calls / 8);
    while counts.has_more() {
        let mut left = None;
        network.timings.try_push(counts.count()?, || {
            let dwell = Seconds(dwells.next(TIMES)?);
            let departure = match left {
                Some(left) => left + Seconds(hops.next(TIMES)?) + dwell,
                None => Seconds::ZERO,
            };
            left = Some(departure);
            let time = CallTime { arrival: departure - dwell, departure };
            if departure > Network::LATEST_TIME { Err(hops.fault()) } else { Ok(time) }
        })?;
    }
    Ok(())
}

pub(super) fn numberings(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut counts, mut numbers] =
        ["numberings.count", "numberings.number"].map(|name| columns.numbers(name));
    while counts.has_more() {
        network.numberings.try_push(counts.count()?, || numbers.step(0..=u32::MAX))?;
    }
    Ok(())
}

pub(super) fn signages(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut counts, mut positions, mut headsigns] =
        ["signages.count", "signages.position", "signages.headsign"].map(|c| columns.numbers(c));
    while counts.has_more() {
        network.signages.try_push(counts.count()?, || {
            Ok((positions.step(0..=u32::MAX)?, headsigns.id(network.headsigns.len())?))
        })?;
    }
    Ok(())
}
