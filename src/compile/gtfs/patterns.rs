//! Groups a feed's trips into patterns, and adds them to the network.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;

use jiff::tz::TimeZone;
use rustc_hash::FxHashMap;

use super::calendar::Services;
use super::fitting::Fitter;
use super::trips::{Course, TripRow, TripRowId, Trips};
use crate::compile::draft::Draft;
use crate::compile::zones::Conversion;
use crate::geo::Point;
use crate::network::{
    BlockId, Call, Headway, Network, Pattern, PatternId, ServiceId, Trip, TripId,
};
use crate::table::{Id, Lists};
use crate::time::Seconds;

/// A trip in the network's zone. One from another zone may need several.
struct Placement<'a> {
    id: TripRowId,
    row: &'a TripRow,
    course: Course,
    service: ServiceId,
    /// What to add to its times.
    shift: Seconds,
}

impl Placement<'_> {
    fn pattern_key(&self) -> impl Ord + use<> {
        let is_alone = self.row.is_named_by_rule || !self.row.headways.is_empty();
        let own = is_alone.then_some((self.id, self.shift));
        (self.row.line, self.course.calls, self.row.step_free as u8, self.row.bikes, own)
    }

    /// The first departure of its first run.
    fn start(&self) -> Seconds {
        first_start(self.row, self.course) + self.shift
    }
}

fn first_start(row: &TripRow, course: Course) -> Seconds {
    row.headways.first().map_or(course.start, |headway| headway.start)
}

/// Gives the network's trips for each of the feed's.
pub(super) fn add(
    trips: &Trips,
    services: &Services,
    shapes: &[Vec<Point>],
    zone: &TimeZone,
    draft: &mut Draft,
) -> Result<Lists<TripRowId, TripId>, String> {
    let mut placements = place(trips, services, zone, draft)?;
    placements.sort_by_key(|trip| (trip.pattern_key(), trip.service, trip.start()));
    let (mut fitter, mut fitted) = (Fitter::default(), FxHashMap::default());
    let (mut placed, mut blocks) = (Vec::new(), FxHashMap::default());
    for members in placements.chunk_by(|a, b| a.pattern_key() == b.pattern_key()) {
        let Placement { row, course, shift, .. } = members[0];
        let shape = commonest_shape(members);
        let calls: &Vec<Call> = fitted.entry((course.calls, shape)).or_insert_with(|| {
            let shape = shape.map_or(&[][..], |shape| &shapes[shape as usize]);
            with_shapes(&trips.calls.lists[course.calls], shape, &mut fitter, draft)
        });
        let network = &mut draft.network;
        let pattern: PatternId = network.calls.push(calls.iter().copied());
        let first = network.trips.len();
        let range = TripId::new(first)..TripId::new(first + members.len());
        network.patterns.push(Pattern {
            line: row.line,
            trips: range,
            step_free: row.step_free,
            bikes: row.bikes,
        });
        let shifted = |h: &Headway| Headway { start: h.start + shift, end: h.end + shift, ..*h };
        network.headways.push(row.headways.iter().map(shifted));
        for member in members {
            let Course { timing, numbering, headsign, signage, .. } = member.course;
            let next_block = BlockId::new(draft.blocks + blocks.len());
            let block = member.row.block.map(|block| *blocks.entry(block).or_insert(next_block));
            let (service, start, direction) =
                (member.service, member.start(), member.row.direction);
            let trip = Trip {
                pattern,
                service,
                start,
                timing,
                numbering,
                headsign,
                signage,
                block,
                direction,
            };
            network.trip_ids.push(&member.row.id);
            network.trip_names.push(&member.row.name);
            network.feeds.original_ids.push(&member.row.original_id);
            network.feeds.shifts.push(member.shift);
            placed.push((member.id, network.trips.push(trip)));
        }
    }
    draft.blocks += blocks.len();
    Ok(Lists::grouped(trips.rows.len(), &placed))
}

fn place<'a>(
    trips: &'a Trips,
    services: &Services,
    zone: &TimeZone,
    draft: &mut Draft,
) -> Result<Vec<Placement<'a>>, String> {
    let mut conversion =
        services.days().and_then(|days| Conversion::between(zone, &draft.zones[0], days));
    let (mut placements, mut known) = (Vec::new(), FxHashMap::default());
    for (id, row) in trips.rows.entries() {
        let (Some(course), Some(service)) = (row.course, row.service) else { continue };
        let start = first_start(row, course);
        let start = conversion.as_ref().map_or(Seconds::ZERO, |it| it.earliest_alike(start));
        let parts: &Vec<_> = match known.entry((service, start)) {
            Entry::Occupied(parts) => parts.into_mut(),
            Entry::Vacant(place) => {
                let parts = match &mut conversion {
                    Some(conversion) => conversion.split(&services.all[service], start)?,
                    None => vec![(services.all[service].clone(), Seconds::ZERO)],
                };
                place.insert(
                    parts.into_iter().map(|(part, shift)| (draft.service(part), shift)).collect(),
                )
            }
        };
        let latest = row.headways.iter().map(|headway| headway.end).max().unwrap_or(course.start);
        if parts.iter().any(|&(_, shift)| latest + shift > Network::LATEST_TIME) {
            return Err(format!(
                "in the first feed's time zone, trip {:?} passes the limit of 21 days",
                row.id
            ));
        }
        placements.extend(parts.iter().map(|&(service, shift)| Placement {
            id,
            row,
            course,
            service,
            shift,
        }));
    }
    Ok(placements)
}

/// A pattern is drawn one way, though its trips may differ between stops.
fn commonest_shape(members: &[Placement]) -> Option<u32> {
    let mut counts = FxHashMap::default();
    for (order, shape) in members.iter().filter_map(|member| member.row.shape).enumerate() {
        counts.entry(shape).or_insert((0, Reverse(order))).0 += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(shape, _)| shape)
}

fn with_shapes(
    calls: &[Call],
    shape: &[Point],
    fitter: &mut Fitter,
    draft: &mut Draft,
) -> Vec<Call> {
    let stops: Vec<Point> = calls.iter().map(|call| draft.network.stops[call.stop].point).collect();
    let mut calls = calls.to_vec();
    for (call, bends) in calls[1..].iter_mut().zip(fitter.hops(&stops, shape)) {
        call.shape = (!bends.is_empty()).then(|| draft.shapes.add(&bends));
    }
    calls
}
