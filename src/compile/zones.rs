//! The compiler's use of the time zone database, which the planner does without.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::limits;
use crate::network::{Network, Service};
use crate::time::{Day, Instant, Seconds, Zone};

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

pub(super) fn for_all_days(zone: &Zone) -> Zone {
    TimeZone::get(&zone.name)
        .map_or_else(|_| zone.clone(), |it| tabulate(&it, (Day::FIRST, Day::LAST)))
}

/// Restates the times of a feed from another zone in the network's own.
pub(super) struct Conversion {
    feed: Zone,
    network: Zone,
    /// The starts at which a run may come to lie before its service day, in rising order.
    thresholds: BTreeSet<Seconds>,
    days_converted: u64,
}

impl Conversion {
    /// `None` if there is nothing to convert.
    pub fn between(feed: &TimeZone, network: &TimeZone, days: (Day, Day)) -> Option<Self> {
        let (feed, network) = (tabulate(feed, days), tabulate(network, days));
        if feed.first_offset == network.first_offset && feed.changes == network.changes {
            return None;
        }
        let mut thresholds = BTreeSet::new();
        for (own, other) in offsets(&feed).flat_map(|a| offsets(&network).map(move |b| (a, b))) {
            thresholds.extend([own - other, own - other - Seconds::DAY]);
        }
        Some(Self { feed, network, thresholds, days_converted: 0 })
    }

    /// The earliest start that [`Self::split`] treats like this one.
    pub fn earliest_alike(&self, start: Seconds) -> Seconds {
        self.thresholds.range(Seconds::ZERO..=start).next_back().copied().unwrap_or(Seconds::ZERO)
    }

    /// The gap between two zones varies when they change clocks on different days, so a service
    /// falls into parts, each with what to add to its times. A run that would start before its
    /// service day moves to the day before.
    pub fn split(
        &mut self,
        service: &Service,
        start: Seconds,
    ) -> Result<Vec<(Service, Seconds)>, String> {
        let mut parts: BTreeMap<Seconds, Vec<Day>> = BTreeMap::new();
        let span = service.first_day().zip(service.last_day());
        for day in span.into_iter().flat_map(|(first, last)| first.through(last)) {
            self.days_converted += 1;
            let shift = |own| self.feed.service_start(day) - self.network.service_start(own);
            let mut candidates =
                (0..3).map(|back| day.plus(-back)).filter(|&own| own >= Day::FIRST);
            if service.runs_on(day)
                && let Some(own) = candidates.find(|&own| start + shift(own) >= Seconds::ZERO)
            {
                parts.entry(shift(own)).or_default().push(own);
            }
        }
        if self.days_converted > limits::CONVERTED_DAYS {
            return Err(format!(
                "its calendars pass the limit of {} days for a feed in another time zone: put this feed first",
                limits::CONVERTED_DAYS
            ));
        }
        let listed = |exceptions| Service { exceptions, ..Service::NEVER };
        Ok(parts.into_iter().map(|(shift, days)| (listed(days), shift)).collect())
    }
}

fn offsets(zone: &Zone) -> impl Iterator<Item = Seconds> {
    zone.changes.iter().map(|&(_, offset)| offset).chain([zone.first_offset])
}
