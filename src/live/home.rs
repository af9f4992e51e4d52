//! Which of several merged feeds a message comes from, so that its ids mean that feed's things.

use super::Reader;
use super::message::Message;
use super::wire::{StopTimeUpdate, TripDescriptor};
use crate::network::{LineId, StopId};

/// For each feed, how much of the message can only be about it. Empty for a network of one feed.
#[derive(Default)]
pub(super) struct Home(Vec<u32>);

impl Home {
    /// A source that is named after a feed, such as `bus.pb` after `bus.zip`, is that feed's alone,
    /// unless its content says otherwise.
    const NAMED: u32 = u32::MAX;

    /// `reader` has no home yet.
    pub fn of(message: &Message, source: &str, reader: Reader) -> Self {
        let (feeds, merged) = (&reader.network.feeds, &reader.network.feeds.merged);
        let mut votes = vec![0; merged.len()];
        if votes.is_empty() {
            return Self(votes);
        }
        let sole =
            |all: Vec<usize>| all.first().copied().filter(|first| all.iter().all(|it| it == first));
        let by_line =
            |id: &str| sole(reader.lines(id).into_iter().map(|it| feeds.of_line(it)).collect());
        let by_stop =
            |id: &str| sole(reader.stops(id).into_iter().map(|it| feeds.of_stop(it)).collect());
        let by_agency = |id: &str| {
            sole(
                reader
                    .network
                    .lines
                    .entries()
                    .filter(|it| !id.is_empty() && it.1.agency == id)
                    .map(|it| feeds.of_line(it.0))
                    .collect(),
            )
        };
        let by_trip = |named: &TripDescriptor, calls: &[StopTimeUpdate]| {
            let by_run = reader.run(named, calls).map(|run| reader.network.feed_of(run.trip));
            by_run
                .or_else(|| by_line(&named.route_id))
                .or_else(|| calls.iter().take(8).find_map(|it| by_stop(&it.stop_id)))
        };
        for entity in message.entities().flatten() {
            let update = entity.trip_update.and_then(|it| by_trip(&it.trip, &it.calls));
            let vehicle = entity.vehicle.and_then(|it| by_trip(&it.trip?, &[]));
            let alert = entity.alert.and_then(|alert| {
                alert.selectors.iter().take(8).find_map(|it| {
                    by_agency(&it.agency_id)
                        .or_else(|| by_line(&it.route_id))
                        .or_else(|| by_stop(&it.stop_id))
                        .or_else(|| by_trip(&it.trip, &[]))
                })
            });
            update.or(vehicle).or(alert).into_iter().for_each(|feed| votes[feed] += 1);
        }
        let stem = source.rsplit(['/', '\\']).next().and_then(|file| file.split('.').next());
        let named = merged.iter().position(|feed| Some(&*feed.label) == stem);
        if let Some(feed) = named.filter(|&feed| votes.iter().all(|&it| it <= votes[feed])) {
            votes[feed] = Self::NAMED;
        }
        Self(votes)
    }

    pub fn votes(&self, feed: usize) -> u32 {
        self.0.get(feed).copied().unwrap_or(0)
    }

    pub fn is_merged(&self) -> bool {
        !self.0.is_empty()
    }

    /// Whether the rest of the message is about another feed, so that a lone id here is chance.
    pub fn is_foreign(&self, feed: usize) -> bool {
        self.votes(feed) <= 1 && self.0.iter().any(|&votes| votes > self.votes(feed))
    }

    pub fn rules_out(&self, feed: usize) -> bool {
        self.0.contains(&Self::NAMED) && self.votes(feed) != Self::NAMED
    }

    /// Keeps those of the likeliest feeds.
    pub fn narrowed<T: Copy>(&self, mut items: Vec<T>, feed_of: impl Fn(T) -> usize) -> Vec<T> {
        let most = items.iter().map(|&it| self.votes(feed_of(it))).max();
        items.retain(|&it| Some(self.votes(feed_of(it))) == most && !self.rules_out(feed_of(it)));
        items
    }
}

impl Reader<'_> {
    pub(super) fn stops(&self, id: &str) -> Vec<StopId> {
        self.home.narrowed(self.index.stops(self.network, id), |it| self.network.feeds.of_stop(it))
    }

    pub(super) fn lines(&self, id: &str) -> Vec<LineId> {
        self.home.narrowed(self.index.lines(self.network, id), |it| self.network.feeds.of_line(it))
    }
}
