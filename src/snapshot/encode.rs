//! A network as columns. `decode.rs` mirrors this file, function for function.

use super::columns::Columns;
use crate::network::{Color, Id, Lists, Network, Seconds};

pub(super) fn network(network: &Network) -> Columns {
    let mut columns = Columns::default();
    columns.put_texts("agencies", network.agencies.iter().map(String::as_str));
    columns.put_texts("headsigns", network.headsigns.iter());
    for part in [zone, stops, walks, lines, services, shapes, timings, numberings, patterns, trips]
    {
        part(network, &mut columns);
    }
    columns
}

fn zone(network: &Network, columns: &mut Columns) {
    let zone = &network.zone;
    columns.put_texts("zone.name", [zone.name.as_str()]);
    columns.put_steps("zone.change", zone.changes.iter().map(|(at, _)| at.0));
    let later = zone.changes.iter().map(|(_, offset)| offset.0);
    columns.put("zone.offset", [zone.first_offset.0].into_iter().chain(later));
}

fn stops(network: &Network, columns: &mut Columns) {
    let stops = || network.stops.iter();
    columns.put_texts("stops.id", network.stop_ids.iter());
    columns.put_texts("stops.name", network.stop_names.iter());
    columns.put_steps("stops.lat", stops().map(|stop| stop.point.lat));
    columns.put_steps("stops.lon", stops().map(|stop| stop.point.lon));
    columns.put("stops.isStation", stops().map(|stop| stop.is_station));
    columns.put_steps("stops.station", stops().map(|stop| stop.station.map_or(-1, index)));
}

/// Each pair once, with its length as the excess over the straight-line estimate.
fn walks(network: &Network, columns: &mut Columns) {
    let onward = |from| network.walks[from].iter().filter(move |walk| walk.to > from);
    let pairs = || network.stops.ids().flat_map(|from| onward(from).map(move |walk| (from, walk)));
    columns.put("walks.count", network.stops.ids().map(|from| onward(from).count() as i64));
    columns.put_steps("walks.to", pairs().map(|(_, walk)| index(walk.to)));
    columns.put(
        "walks.excess",
        pairs().map(|(from, walk)| {
            let estimate = network.stops[from].point.walk_to(network.stops[walk.to].point);
            i64::from(walk.distance) - i64::from(estimate)
        }),
    );
}

fn lines(network: &Network, columns: &mut Columns) {
    let lines = || network.lines.iter();
    let color = |color: Option<Color>| color.map_or(-1, |color| i64::from(color.0));
    columns.put_texts("lines.id", lines().map(|line| line.id.as_str()));
    columns.put_texts("lines.name", lines().map(|line| line.name.as_str()));
    columns.put("lines.type", lines().map(|line| line.route_type));
    columns.put("lines.color", lines().map(|line| color(line.color)));
    columns.put("lines.textColor", lines().map(|line| color(line.text_color)));
}

fn services(network: &Network, columns: &mut Columns) {
    let services = || network.services.iter();
    columns.put("services.weekdays", services().map(|service| service.weekdays));
    columns.put_steps("services.from", services().map(|service| service.from.0));
    columns.put_steps("services.until", services().map(|service| service.until.0));
    columns.put("services.count", services().map(|service| service.exceptions.len() as i64));
    let exceptions = services().flat_map(|service| &service.exceptions);
    columns.put_steps("services.exception", exceptions.map(|day| day.0));
}

/// In hundred-thousandths of a degree, about a metre.
fn shapes(network: &Network, columns: &mut Columns) {
    let points = || network.shapes.items().iter();
    columns.put("shapes.count", lengths(&network.shapes));
    columns.put_steps("shapes.lat", points().map(|point| point.lat / 10));
    columns.put_steps("shapes.lon", points().map(|point| point.lon / 10));
}

fn timings(network: &Network, columns: &mut Columns) {
    let times = network.timings.items().iter();
    let hops = network.timings.iter().flat_map(|times| times.windows(2));
    columns.put("timings.count", lengths(&network.timings));
    columns.put("timings.dwell", times.map(|time| (time.departure - time.arrival).0));
    columns.put("timings.hop", hops.map(|hop| (hop[1].arrival - hop[0].departure).0));
}

fn numberings(network: &Network, columns: &mut Columns) {
    columns.put("numberings.count", lengths(&network.numberings));
    columns.put_steps("numberings.number", network.numberings.items().iter().copied());
}

fn patterns(network: &Network, columns: &mut Columns) {
    let patterns = || network.patterns.iter();
    let calls = || network.calls.items().iter();
    columns.put_steps("patterns.line", patterns().map(|pattern| index(pattern.line)));
    let trips = patterns().map(|pattern| index(pattern.trips.end) - index(pattern.trips.start));
    columns.put("patterns.trips", trips);
    columns.put("patterns.calls", lengths(&network.calls));
    columns.put_steps("calls.stop", calls().map(|call| index(call.stop)));
    columns.put("calls.access", calls().map(|call| call.boarding as u8 * 4 + call.alighting as u8));
    columns.put_steps("calls.shape", calls().map(|call| call.shape.map_or(-1, index)));
}

fn trips(network: &Network, columns: &mut Columns) {
    let trips = || network.trips.iter();
    columns.put_texts("trips.id", network.trip_ids.iter());
    columns.put_steps("trips.service", trips().map(|trip| index(trip.service)));
    columns.put_steps("trips.start", trips().map(|trip| trip.start).map(|Seconds(start)| start));
    columns.put_steps("trips.timing", trips().map(|trip| index(trip.timing)));
    columns.put_steps("trips.numbering", trips().map(|trip| index(trip.numbering)));
    columns.put_steps("trips.headsign", trips().map(|trip| index(trip.headsign)));
}

fn index(id: impl Id) -> i64 {
    id.index() as i64
}

fn lengths<I: Id, T>(lists: &Lists<I, T>) -> impl Iterator<Item = i64> {
    lists.iter().map(|list| list.len() as i64)
}
