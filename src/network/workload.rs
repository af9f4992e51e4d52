//! How much a part of the network runs, day by day.

use super::{LineId, Network, ServiceId};
use crate::table::Table;
use crate::time::Day;

/// A day with under one in so many of the busiest day's trips has only leftovers.
const LEFTOVERS: usize = 5;
const MOST_DAYS_TRIED: usize = 1000;

pub(crate) struct Workload<'a> {
    pub network: &'a Network,
    /// How many of the part's trips each service has.
    pub trips: Vec<(ServiceId, usize)>,
}

impl<'a> Workload<'a> {
    /// `lines` are in rising order.
    pub fn of(network: &'a Network, lines: &[LineId]) -> Self {
        let mut counts = Table::<ServiceId, _>::filled(0, network.services.len());
        let own =
            network.patterns.entries().filter(|(_, it)| lines.binary_search(&it.line).is_ok());
        for trip in own.flat_map(|(pattern, _)| network.trips_of(pattern)) {
            counts[network.trips[trip].service] += 1;
        }
        let trips = counts.entries().map(|(id, &count)| (id, count)).filter(|it| it.1 > 0);
        Self { network, trips: trips.collect() }
    }

    pub fn on(&self, day: Day) -> usize {
        self.trips.iter().filter(|it| self.network.services[it.0].runs_on(day)).map(|it| it.1).sum()
    }

    /// The last on which much of it runs, with the weekend that follows.
    pub fn last_day(&self) -> Option<Day> {
        let mut ends = Vec::new();
        for day in self.trips.iter().filter_map(|it| self.network.services[it.0].last_day()) {
            if let Err(place) = ends.binary_search(&day) {
                ends.insert(place, day);
            }
        }
        let counted: Vec<_> =
            ends.iter().rev().take(MOST_DAYS_TRIED).map(|&day| (day, self.on(day))).collect();
        let busiest = counted.iter().map(|it| it.1).max()?;
        let (last_busy, _) = counted.into_iter().find(|it| LEFTOVERS * it.1 >= busiest)?;
        ends.into_iter().rfind(|&day| day <= last_busy.plus(2))
    }
}
