//! A network as columns. `decode/` mirrors this file, function for function.

use super::columns::Columns;
use crate::network::{ChangeKind, Color, Network, Scope, TripId, Walk};
use crate::table::{Id, Lists};
use crate::time::Seconds;

pub(super) fn network(network: &Network) -> Columns<'static> {
    let mut columns = without_trips(network);
    trips(network, network.trips.ids(), &mut columns);
    columns
}

pub(super) fn without_trips(network: &Network) -> Columns<'static> {
    let mut columns = Columns::default();
    columns.put_texts("agencies", network.agencies.iter().map(String::as_str));
    columns.put_texts("headsigns", network.headsigns.iter());
    let places = [zones, stops, walks, cues, pathways];
    let shared = [lines, services, shapes, timings, numberings, signages];
    let timetable = [patterns, headways, changes, seat_rules];
    for part in places.iter().chain(&shared).chain(&timetable) {
        part(network, &mut columns);
    }
    super::feeds::encode(&network.feeds, &mut columns);
    super::names::encode(network, &mut columns);
    super::streets::encode(&network.streets, &mut columns);
    super::roads::encode(network, &mut columns);
    super::fares::encode(&network.fares, &mut columns);
    super::on_demand::encode(&network.on_demand, &mut columns);
    super::docks::encode(&network.docks, &mut columns);
    super::delays::encode(&network.delays, &mut columns);
    columns
}

/// The network's own comes first.
fn zones(network: &Network, columns: &mut Columns) {
    let zones = || [&network.zone].into_iter().chain(network.stop_zones.iter());
    let changes = || zones().flat_map(|zone| &zone.changes);
    columns.put_texts("zones.name", zones().map(|zone| zone.name.as_str()));
    columns.put("zones.firstOffset", zones().map(|zone| zone.first_offset.0));
    columns.put("zones.count", zones().map(|zone| zone.changes.len() as i64));
    columns.put_steps("zones.change", changes().map(|(at, _)| at.0));
    columns.put("zones.offset", changes().map(|(_, offset)| offset.0));
}

fn stops(network: &Network, columns: &mut Columns) {
    let stops = || network.stops.iter();
    columns.put_texts("stops.id", network.stop_ids.iter());
    columns.put_texts("stops.name", network.stop_names.iter());
    columns.put_steps("stops.lat", stops().map(|stop| stop.point.lat));
    columns.put_steps("stops.lon", stops().map(|stop| stop.point.lon));
    columns.put_texts("stops.platform", network.platform_codes.iter());
    columns.put("stops.isStation", stops().map(|stop| stop.is_station));
    columns.put("stops.isEntrance", stops().map(|stop| stop.is_entrance));
    columns.put("stops.isIndoors", stops().map(|stop| stop.is_indoors));
    columns.put("stops.isPlaceless", stops().map(|stop| stop.is_placeless));
    columns.put("stops.stepFree", stops().map(|stop| stop.step_free as u8));
    columns.put_steps("stops.zone", stops().map(|stop| stop.zone.map_or(-1, index)));
    columns.put_steps("stops.station", stops().map(|stop| stop.station.map_or(-1, index)));
}

/// Each pair once, with its length as the excess over the straight-line estimate, and what
/// avoiding steps adds to that: -1 if they cannot be avoided.
fn walks(network: &Network, columns: &mut Columns) {
    let onward = |from| network.walks[from].iter().filter(move |walk| walk.to > from);
    let all = network.stops.ids().flat_map(|from| onward(from).map(move |walk| (from, walk)));
    let mut all = Vec::from_iter(all);
    all.sort_by_key(|&(from, walk)| (from, walk.to));
    let pairs = || all.iter().copied();
    let distance = |walk: &Walk| walk.distance(false).map_or(0, i64::from);
    columns.put("walks.count", network.stops.ids().map(|from| onward(from).count() as i64));
    columns.put_steps("walks.to", pairs().map(|(_, walk)| index(walk.to)));
    columns.put(
        "walks.excess",
        pairs().map(|(from, walk)| {
            let estimate = network.stops[from].point.walk_to(network.stops[walk.to].point);
            distance(walk) - i64::from(estimate)
        }),
    );
    let detour = |walk: &Walk| walk.distance(true).map_or(-1, |it| i64::from(it) - distance(walk));
    columns.put("walks.stepFree", pairs().map(|(_, walk)| detour(walk)));
}

fn cues(network: &Network, columns: &mut Columns) {
    let cues = || network.cues.items().iter();
    columns.put_texts("signs", network.signs.iter());
    columns.put("cues.count", lengths(&network.cues));
    columns.put("cues.means", cues().map(|cue| cue.means as u8));
    columns.put("cues.distance", cues().map(|cue| cue.distance));
    columns.put_ids_from_one("cues.sign", cues().map(|cue| cue.sign));
    columns.put_ids_from_one("cues.name", cues().map(|cue| cue.name));
    columns.put_ids_from_one("cues.level", cues().map(|cue| cue.level));
}

fn pathways(network: &Network, columns: &mut Columns) {
    let pathways = || network.pathways.items().iter();
    let ways =
        || pathways().flat_map(|pathway| [Some(pathway.quickest), pathway.step_free]).flatten();
    columns.put("pathways.count", lengths(&network.pathways));
    columns.put_steps("pathways.to", pathways().map(|pathway| index(pathway.to)));
    columns.put("pathways.hasStepFree", pathways().map(|pathway| pathway.step_free.is_some()));
    columns.put("ways.distance", ways().map(|way| way.distance));
    columns.put("ways.paced", ways().map(|way| way.paced));
    columns.put("ways.fixed", ways().map(|way| way.fixed.0));
    columns.put_ids_from_one("pathways.cues", pathways().flat_map(|pathway| pathway.cues));
}

fn lines(network: &Network, columns: &mut Columns) {
    let lines = || network.lines.iter();
    let color = |color: Option<Color>| color.map_or(-1, |color| i64::from(color.0));
    columns.put_texts("lines.id", lines().map(|line| line.id.as_str()));
    columns.put_texts("lines.name", lines().map(|line| line.name.as_str()));
    columns.put_texts("lines.agency", lines().map(|line| line.agency.as_str()));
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

fn signages(network: &Network, columns: &mut Columns) {
    let signs = || network.signages.items().iter();
    columns.put("signages.count", lengths(&network.signages));
    columns.put_steps("signages.position", signs().map(|&(position, _)| position));
    columns.put_steps("signages.headsign", signs().map(|&(_, headsign)| index(headsign)));
}

fn patterns(network: &Network, columns: &mut Columns) {
    let patterns = || network.patterns.iter();
    let calls = || network.calls.items().iter();
    columns.put_steps("patterns.line", patterns().map(|pattern| index(pattern.line)));
    let trips = patterns().map(|pattern| index(pattern.trips.end) - index(pattern.trips.start));
    columns.put("patterns.trips", trips);
    columns.put("patterns.stepFree", patterns().map(|pattern| pattern.step_free as u8));
    if patterns().any(|pattern| pattern.bikes.is_some()) {
        columns.put("patterns.bikes", patterns().map(|pattern| bikes(pattern.bikes)));
    }
    columns.put("patterns.calls", lengths(&network.calls));
    columns.put_steps("calls.stop", calls().map(|call| index(call.stop)));
    columns.put("calls.access", calls().map(|call| call.boarding as u8 * 4 + call.alighting as u8));
    columns.put_steps("calls.shape", calls().map(|call| call.shape.map_or(-1, index)));
}

fn headways(network: &Network, columns: &mut Columns) {
    let headways = || network.headways.items().iter();
    columns.put("headways.count", lengths(&network.headways));
    columns.put_steps("headways.start", headways().map(|headway| headway.start.0));
    columns.put("headways.span", headways().map(|headway| (headway.end - headway.start).0));
    columns.put("headways.every", headways().map(|headway| headway.every.0));
    columns.put("headways.isExact", headways().map(|headway| headway.is_exact));
}

pub(super) fn trips(
    network: &Network,
    ids: impl Iterator<Item = TripId> + Clone,
    columns: &mut Columns,
) {
    let trips = || ids.clone().map(|id| &network.trips[id]);
    columns.put_texts("trips.id", ids.clone().map(|id| &network.trip_ids[id]));
    columns.put_steps("trips.service", trips().map(|trip| index(trip.service)));
    columns.put_steps("trips.start", trips().map(|trip| trip.start).map(|Seconds(start)| start));
    columns.put_steps("trips.timing", trips().map(|trip| index(trip.timing)));
    columns.put_steps("trips.numbering", trips().map(|trip| index(trip.numbering)));
    columns.put_steps("trips.headsign", trips().map(|trip| index(trip.headsign)));
    columns.put_steps("trips.signage", trips().map(|trip| trip.signage.map_or(-1, index)));
    columns.put_steps(
        "trips.direction",
        trips().map(|trip| trip.direction.map_or(0, |it| 1 + i64::from(it))),
    );
    columns.put_steps("trips.block", trips().map(|trip| trip.block.map_or(-1, index)));
}

fn changes(network: &Network, columns: &mut Columns) {
    let rules = || network.changes.items().iter();
    let scope = |scope| match scope {
        Scope::Any => 0,
        Scope::Line(line) => -1 - index(line),
        Scope::Pattern(pattern) => 1 + index(pattern),
    };
    let kind = |kind| match kind {
        ChangeKind::Forbidden => -3,
        ChangeKind::Timed => -2,
        ChangeKind::Usual => -1,
        ChangeKind::AtLeast(Seconds(time)) => time,
    };
    columns.put("changes.count", lengths(&network.changes));
    columns.put_steps("changes.to", rules().map(|rule| index(rule.to)));
    columns.put("changes.scope", rules().flat_map(|rule| [rule.from, rule.onto].map(scope)));
    columns.put("changes.kind", rules().map(|rule| kind(rule.kind)));
}

fn seat_rules(network: &Network, columns: &mut Columns) {
    let rules = || network.seat_rules.iter();
    columns.put_steps("seats.from", rules().map(|rule| index(rule.from)));
    columns.put_steps("seats.to", rules().map(|rule| index(rule.to)));
    columns.put("seats.isAllowed", rules().map(|rule| rule.is_allowed));
}

/// As GTFS's `bikes_allowed`.
pub(super) fn bikes(is_allowed: Option<bool>) -> u8 {
    is_allowed.map_or(0, |is_allowed| if is_allowed { 1 } else { 2 })
}

pub(super) fn index(id: impl Id) -> i64 {
    id.index() as i64
}

fn lengths<I: Id, T>(lists: &Lists<I, T>) -> impl Iterator<Item = i64> {
    lists.iter().map(|list| list.len() as i64)
}
