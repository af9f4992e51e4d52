//! Cuts a message down to what history is learned from: the calls that are being made about now.

use prost::Message as _;

use super::message::{Message, instant};
use super::wire::{FeedEntity, FeedHeader, FeedMessage, StopTimeUpdate, TripUpdate, call};
use crate::time::{Instant, Seconds};

/// Feeds that list the calls behind a vehicle may still correct them for this long.
const BEHIND: Seconds = Seconds(900);
/// History takes a time that lies up to 90 s ahead.
const AHEAD: Seconds = Seconds(90);
/// The call after those is kept too, since it may have been among them and been put off.
const PUT_OFF: Seconds = Seconds(600);

pub(super) fn thinned(message: &Message, timestamp: Instant) -> Vec<u8> {
    let entities = message.entities().flatten().filter(|it| !it.is_deleted).filter_map(|entity| {
        let trip_update = entity.trip_update.and_then(|it| present_part(it, timestamp));
        let own = FeedEntity { trip_update, vehicle: entity.vehicle, ..FeedEntity::default() };
        (own.trip_update.is_some() || own.vehicle.is_some()).then(|| own.encode_to_vec().into())
    });
    let header = Some(FeedHeader { timestamp: Some(timestamp.0), incrementality: None });
    FeedMessage { header, entities: entities.collect() }.encode_to_vec()
}

/// None for a run that is only forecast.
fn present_part(mut update: TripUpdate, timestamp: Instant) -> Option<TripUpdate> {
    let now = instant(update.timestamp).map_or(timestamp, |own| own.min(timestamp));
    let (is_bare, mut is_beyond) = (update.calls.is_empty(), false);
    update.calls.retain(|it: &StopTimeUpdate| {
        let times = [it.arrival.time, it.departure.time].map(instant);
        match times[0].or(times[1]).zip(times[1].or(times[0])) {
            _ if it.relationship == call::SKIPPED => true,
            // Without the timetable, nothing tells when a mere delay is for.
            None => !is_beyond,
            Some((first, last)) if first <= now + AHEAD => last >= now - BEHIND,
            Some((first, _)) => !std::mem::replace(&mut is_beyond, true) && first <= now + PUT_OFF,
        }
    });
    (is_bare || !update.calls.is_empty() || update.trip.relationship != 0).then_some(update)
}
