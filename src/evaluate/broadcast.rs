//! The GTFS-Realtime message that a feed could have sent at a moment of a recorded day.
//!
//! It tells only what had happened by then: each vehicle's last event, and the call that it has
//! not yet left.

use prost::Message;

use super::record::Record;
use crate::compile::history::RecordedRun;
use crate::live::wire::{
    FeedEntity, FeedHeader, FeedMessage, STOPPED_AT, StopTimeEvent, StopTimeUpdate, TripDescriptor,
    TripUpdate, VehiclePosition, trip,
};
use crate::network::Network;
use crate::time::{Instant, Seconds};

/// Runs of earlier service days are not looked at.
const DAYS_BACK: i32 = 3;

pub(super) fn message(record: &Record, now: Instant) -> Vec<u8> {
    let today = record.network.zone.clock(now).0;
    let first = record.runs.partition_point(|run| run.day < today.plus(-DAYS_BACK));
    let runs = record.runs[first..].iter().take_while(|run| run.day <= today);
    let entities =
        runs.filter_map(|run| Some(entity(record.network, run, now)?.encode_to_vec().into()));
    let header = Some(FeedHeader { timestamp: Some(now.0), incrementality: None });
    FeedMessage { header, entities: entities.collect() }.encode_to_vec()
}

fn entity(network: &Network, run: &RecordedRun, now: Instant) -> Option<FeedEntity> {
    let listed = &network.trips[run.trip];
    let (times, numbers) = (&network.timings[listed.timing], &network.numberings[listed.numbering]);
    let elapsed = now - (network.zone.service_start(run.day) + listed.start);
    let named = TripDescriptor {
        trip_id: network.trip_ids[run.trip].to_owned(),
        start_date: run.day.to_string().replace('-', ""),
        ..TripDescriptor::default()
    };
    let mut update = TripUpdate { trip: named, ..TripUpdate::default() };
    // A cancellation shows when the run fails to start.
    if run.is_cancelled {
        update.trip.relationship = trip::CANCELED;
        let entity = FeedEntity { trip_update: Some(update), ..FeedEntity::default() };
        return (Seconds::ZERO..=network.duration(listed)).contains(&elapsed).then_some(entity);
    }

    let calls = run.calls.iter().zip(times).enumerate();
    let events = calls.flat_map(|(position, (call, time))| {
        let ends = [(call.arrival, time.arrival), (call.departure, time.departure)];
        ends.into_iter()
            .filter_map(move |(delay, due)| Some(Event { position, due, delay: delay? }))
    });
    let events: Vec<Event> = events.collect();
    // An event that is recorded before the one ahead of it is a mistake, and is not passed on.
    let passed = events.iter().take_while(|event| event.due + event.delay <= elapsed).count();
    // Of the next event, only its place and its published time are used.
    let &Event { position, due, .. } = events.get(passed)?;
    let so_far = events[..passed].last();
    let has_arrived = so_far.is_none_or(|last| last.position == position);
    let vehicle = VehiclePosition {
        trip: Some(update.trip.clone()),
        stop_sequence: Some(numbers[position]),
        status: has_arrived.then_some(STOPPED_AT),
        ..VehiclePosition::default()
    };
    let Some(last) = so_far else {
        return (elapsed > due)
            .then(|| FeedEntity { vehicle: Some(vehicle), ..FeedEntity::default() });
    };
    // A vehicle that stands at a stop is to leave when it is due, or else at once.
    let delay =
        if has_arrived { (last.due + last.delay - due).max(Seconds::ZERO) } else { last.delay };
    update.calls.push(StopTimeUpdate {
        stop_sequence: Some(numbers[last.position]),
        departure: StopTimeEvent { delay: Some(delay.0), ..StopTimeEvent::default() },
        ..StopTimeUpdate::default()
    });
    Some(FeedEntity { trip_update: Some(update), vehicle: Some(vehicle), ..FeedEntity::default() })
}

/// A recorded arrival or departure.
#[derive(Clone, Copy)]
struct Event {
    position: usize,
    /// From the start of the run.
    due: Seconds,
    delay: Seconds,
}
