//! What a feed means, as the network that a snapshot holds. `tests/compile` has the outside view.

mod flex;
mod merging;
mod rules;
mod stops;
mod timetable;

use crate::feed::Feed;
use crate::network::{Network, StopId, Trip};
use crate::time::{Day, Seconds};
use crate::{Compiler, Source, snapshot};

fn compile(feeds: impl IntoIterator<Item = Feed>) -> Network {
    let sources = feeds.into_iter().map(|feed| Source::files(feed.0));
    snapshot::read(&sources.fold(Compiler::new(), Compiler::feed).run().unwrap().snapshot).unwrap()
}

fn riverside() -> Network {
    compile([Feed::riverside()])
}

fn stop(network: &Network, id: &str) -> StopId {
    network.stop_ids.entries().find(|&(_, own)| own == id).unwrap().0
}

fn trip<'a>(network: &'a Network, id: &str) -> &'a Trip {
    &network.trips[network.trip_ids.entries().find(|&(_, own)| own == id).unwrap().0]
}

fn day(text: &str) -> Day {
    Day::of(text.parse().unwrap())
}

fn clock(Seconds(time): Seconds) -> String {
    format!("{:02}:{:02}", time / 3600, time / 60 % 60)
}

/// As `A 08:00, B 08:10`, with each call's departure.
fn course(network: &Network, id: &str) -> String {
    let trip = trip(network, id);
    let calls = network.calls[trip.pattern].iter().zip(&network.timings[trip.timing]);
    let calls = calls.map(|(call, time)| {
        format!("{} {}", &network.stop_ids[call.stop], clock(trip.start + time.departure))
    });
    calls.collect::<Vec<_>>().join(", ")
}
