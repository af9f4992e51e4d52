//! The compiler's use of the time zone database, which the planner does without.

use std::collections::BTreeMap;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::network::{Day, Instant, Network, Seconds, Service, Zone};

/// A zone's clock changes on these days, and for as long around them as a journey can reach.
pub(super) fn tabulate(zone: &TimeZone, (first, last): (Day, Day)) -> Zone {
    let margin = 4 * Network::LATEST_TIME.0 / Seconds::DAY.0;
    let [from, until] = [first.plus(-margin), last.plus(margin)].map(|day| {
        Timestamp::from_second(i64::from(day.0) * i64::from(Seconds::DAY.0)).unwrap_or_default()
    });
    let changes = zone.following(from).take_while(|change| change.timestamp() < until);
    Zone {
        name: zone.iana_name().unwrap_or("UTC").to_owned(),
        first_offset: Seconds(zone.to_offset(from).seconds()),
        changes: changes
            .map(|c| (Instant(c.timestamp().as_second()), Seconds(c.offset().seconds())))
            .collect(),
    }
}

/// Restates the times of a feed from another zone in the network's own.
pub(super) struct Conversion {
    feed: Zone,
    network: Zone,
}

impl Conversion {
    /// `None` if there is nothing to convert.
    pub fn between(feed: &TimeZone, network: &TimeZone, days: (Day, Day)) -> Option<Self> {
        let (feed, network) = (tabulate(feed, days), tabulate(network, days));
        let is_same = feed.first_offset == network.first_offset && feed.changes == network.changes;
        (!is_same).then_some(Self { feed, network })
    }

    /// The gap between two zones varies when they change clocks on different days, so a service
    /// falls into parts, each with what to add to its times. A run that would start before its
    /// service day moves to the day before.
    pub fn split(&self, service: &Service, start: Seconds) -> Vec<(Service, Seconds)> {
        let mut parts: BTreeMap<Seconds, Vec<Day>> = BTreeMap::new();
        let span = service.first_day().zip(service.last_day());
        let days = span.into_iter().flat_map(|(first, last)| first.through(last));
        for day in days.filter(|&day| service.runs_on(day)) {
            let shift = |own| self.feed.service_start(day) - self.network.service_start(own);
            let mut candidates =
                (0..3).map(|back| day.plus(-back)).filter(|&own| own >= Day::FIRST);
            if let Some(own) = candidates.find(|&own| start + shift(own) >= Seconds::ZERO) {
                parts.entry(shift(own)).or_default().push(own);
            }
        }
        let listed = |exceptions| Service { exceptions, ..Service::NEVER };
        parts.into_iter().map(|(shift, days)| (listed(days), shift)).collect()
    }

    /// Starts that give the same key give the same parts. Offsets are whole quarters of an hour.
    pub fn key(start: Seconds) -> Seconds {
        Seconds((start.0 / 900 * 900).min(2 * Seconds::DAY.0))
    }
}
