//! Ordinary trips through a network, drawn the same way every time.

use std::cmp::Reverse;

use super::City;
use crate::api::{Request, Suggestion};
use crate::network::Network;
use crate::order::Order;
use crate::table::Table;
use crate::time::{Day, Seconds};

/// Trips are drawn between this many of the best-served places.
const PLACES: usize = 400;
/// In a large network they lie within so many metres of the very best-served.
const NEAR: f64 = 30_000.0;

pub(super) struct Sample {
    day: Day,
    /// Of that day's trips, in rising order.
    starts: Vec<Seconds>,
    places: Vec<Suggestion>,
    /// Of a small linear congruential generator.
    seed: u32,
}

pub(super) struct Drawn {
    pub from: Suggestion,
    pub to: Suggestion,
    pub request: Request,
}

impl Sample {
    pub fn new(city: &City, seed: u32) -> Option<Self> {
        let network = &city.network;
        let gazetteer = city.gazetteer();
        let mut groups: Vec<_> = gazetteer.groups().all.iter().collect();
        groups.order_by_key(|group| Reverse(group.lines.len()));
        // A trip across a country is no ordinary one, and takes long to plan.
        let centre = groups.first()?.point;
        groups.retain(|it| city.territories.is_small() || it.point.distance(centre) <= NEAR);
        let places =
            groups.iter().take(PLACES).map(|group| gazetteer.stop_suggestion(group)).collect();
        let day = busy_day(network, city.days?);
        Some(Self { day, starts: starts(network, day), places, seed })
    }

    fn pick(&mut self, len: usize) -> usize {
        self.seed = self.seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.seed >> 8) as usize % len.max(1)
    }
}

impl Iterator for Sample {
    type Item = Drawn;

    /// At a time in the middle half of the day's trips.
    fn next(&mut self) -> Option<Drawn> {
        let [from, to] = [(); 2].map(|()| self.pick(self.places.len()));
        let start = self.starts.len() / 4 + self.pick(self.starts.len() / 2);
        let (from, to) = (self.places.get(from)?.clone(), self.places.get(to)?.clone());
        let minutes = self.starts.get(start)?.0 / 300 * 5;
        let at = format!(
            "{}T{:02}:{:02}",
            self.day.plus(minutes / 1440),
            minutes / 60 % 24,
            minutes % 60
        );
        let request = Request::new(&from.place, &to.place).at(at);
        Some(Drawn { from, to, request })
    }
}

/// An early day with nearly the most trips; a Wednesday if it can be.
fn busy_day(network: &Network, (first, last): (Day, Day)) -> Day {
    let mut trips = Table::filled(0usize, network.services.len());
    network.trips.iter().for_each(|trip| trips[trip.service] += 1);
    network.on_demand.trips.iter().for_each(|trip| trips[trip.service] += 1);
    let count = |day| {
        network
            .services
            .entries()
            .filter(|(_, it)| it.runs_on(day))
            .map(|(id, _)| trips[id])
            .sum::<usize>()
    };
    let days = || first.through(last.min(first.plus(1000)));
    let most = days().map(count).max().unwrap_or(0);
    // A calendar's first days are often holidays.
    let busy: Vec<_> = days().filter(|&day| 10 * count(day) >= 9 * most).take(10).collect();
    busy.iter().rfind(|day| day.weekday() == 2).or(busy.last()).map_or(first, |&day| day)
}

fn starts(network: &Network, day: Day) -> Vec<Seconds> {
    let running = network.trips.iter().filter(|trip| network.services[trip.service].runs_on(day));
    let mut starts: Vec<_> = running
        .map(|trip| match &network.headways[trip.pattern] {
            [] => trip.start,
            [first, .., last] | [first @ last] => Seconds(first.start.0.midpoint(last.end.0)),
        })
        .collect();
    if starts.is_empty() {
        let trips = network.on_demand.trips.iter();
        let running = trips.filter(|trip| network.services[trip.service].runs_on(day));
        let windows = running.map(|trip| trip.calls[0].window);
        starts.extend(windows.map(|[start, end]| Seconds(start.0.midpoint(end.0))));
    }
    starts.order();
    starts
}
