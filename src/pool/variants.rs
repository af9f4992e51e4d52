//! Small changes to a journey that has a weak spot: the vehicles before and after, and other stops to
//! board, change or get off at. The searches' guess at risk cannot tell these apart, because what is
//! left after a miss depends on the stop and on the other lines there.

use crate::odds::{Offer, TransferPattern};
use crate::order::Order;
use crate::route::{Approach, Itinerary, Query, Ride};
use crate::time::Seconds;
use crate::timetable::{CallAt, Position};
use crate::tuning::VARIANTS_OF_A_KIND as TRIED;
use crate::walk::Ends;

/// Each names the first vehicles that its own first ride allows.
pub(super) fn of(query: &Query, itinerary: &Itinerary) -> Vec<Itinerary> {
    let rides = &itinerary.rides;
    let mut moved = Vec::from_iter(boarding_elsewhere(query, rides).take(TRIED));
    for index in (1..rides.len()).filter(|&index| rides[index].approach != Approach::Seated) {
        moved.extend(changing_elsewhere(query, rides, index).into_iter().take(TRIED));
    }
    moved.extend(alighting_elsewhere(query, rides).take(TRIED));

    let passes_via = |ride: &Ride| ride.passes_via(query);
    let pattern = TransferPattern::of(query, itinerary);
    let around = pattern.around(pattern.planned()[0], TRIED);
    let mut variants = Vec::from_iter(around.filter_map(|first| starting(&pattern, first)));
    for other in moved.into_iter().filter_map(|rides| Itinerary::riding(query, rides)) {
        if query.via.is_empty() || other.rides.iter().any(passes_via) {
            let pattern = TransferPattern::of(query, &other);
            variants.extend(starting(&pattern, pattern.planned()[0]));
        }
    }
    variants
}

/// None unless it keeps to the time of the request.
fn starting(pattern: &TransferPattern, first: Offer) -> Option<Itinerary> {
    let (query, itinerary) = (pattern.query, pattern.by(&pattern.onward(vec![first])?));
    let is_in_time = match query.arrive_by {
        true => itinerary.span(query).1 <= query.at,
        false => query.at + first.boarded.approach.takes() <= first.due(query.transit),
    };
    (is_in_time && query.is_within_horizon(first.departure)).then_some(itinerary)
}

fn boarding_elsewhere(query: &Query, rides: &[Ride]) -> impl Iterator<Item = Vec<Ride>> {
    let ride = rides[0];
    nearest(ride.on, 0..ride.off).filter_map(move |on| {
        let call = query.transit.timetable.calls[ride.boarding(query.transit).lane][on];
        let end = Ends::find(&query.ends.from_origin, call.stop)?;
        let first = Ride { approach: Approach::Origin(end.walk), on, ..ride };
        (call.can_board && query.can_use_stop(call.stop)).then(|| [&[first], &rides[1..]].concat())
    })
}

fn alighting_elsewhere(query: &Query, rides: &[Ride]) -> impl Iterator<Item = Vec<Ride>> {
    let (&ride, before) = (&rides[rides.len() - 1], &rides[..rides.len() - 1]);
    let calls = &query.transit.timetable.calls[ride.boarding(query.transit).lane];
    let will_do = |&off: &Position| {
        calls[off].can_alight
            && query.can_use_stop(calls[off].stop)
            && Ends::find(&query.ends.to_destination, calls[off].stop).is_some()
    };
    let positions = nearest(ride.off, ride.on + 1..calls.len()).filter(will_do);
    positions.map(move |off| [before, &[Ride { off, ..ride }]].concat())
}

/// Between the ride with this index and the one before. Those with the most time to spare go first.
fn changing_elsewhere(query: &Query, rides: &[Ride], index: usize) -> Vec<Vec<Ride>> {
    let (transit, timetable) = (query.transit, query.transit.timetable);
    let [left, next] = [rides[index - 1], rides[index]];
    let [from, onto] = [left, next].map(|ride| transit.schedule(ride.vehicle));
    let (lane, mut found) = (&timetable.lanes[from.run.lane], Vec::new());
    for (off, call) in timetable.calls[from.run.lane].iter().enumerate().skip(left.on + 1) {
        if !call.can_alight || !query.can_use_stop(call.stop) {
            continue;
        }
        query.changes.each(timetable, call.stop, lane, Seconds::FOREVER, |change| {
            let is_next = |call: &&CallAt| call.lane == onto.run.lane && call.position() < next.off;
            for on in timetable.boardings[change.to].iter().filter(is_next).map(|it| it.position())
            {
                let slack = onto.due(on) - change.ready(&from, off);
                if slack >= Seconds::ZERO
                    && (off, on) != (left.off, next.on)
                    && change.onto.is_none_or(|it| it == timetable.lanes[onto.run.lane].pattern)
                    && query.can_use_stop(change.to)
                {
                    let approach = Approach::Change(change);
                    found.push((slack, [Ride { off, ..left }, Ride { approach, on, ..next }]));
                }
            }
        });
    }
    found.order_by_key(|&(slack, _)| std::cmp::Reverse(slack));
    let whole = |pair: &[Ride]| [&rides[..index - 1], pair, &rides[index + 1..]].concat();
    found.iter().map(|(_, pair)| whole(pair)).collect()
}

/// The other positions, nearest first.
fn nearest(own: Position, all: std::ops::Range<Position>) -> impl Iterator<Item = Position> {
    let mut others: Vec<_> = all.filter(|&other| other != own).collect();
    others.order_by_key(|other| other.abs_diff(own));
    others.into_iter()
}
