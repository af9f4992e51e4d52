//! Looks for a trip that shows what the sliders do.

use std::cmp::Reverse;

use super::Planner;
use crate::api::{Example, Journey, Leg, Request, Suggestion};
use crate::network::{Day, Network, Seconds, Table};

const TRIES: usize = 600;
/// Trips are drawn between this many of the best-served places.
const PLACES: usize = 400;
/// A trip of this many seconds is neither trivial nor a day out.
const TELLING: std::ops::RangeInclusive<i32> = 900..=4500;

type Slider = (&'static str, fn(&mut Request) -> &mut f64);
const SLIDERS: [Slider; 3] = [
    ("reliability", |request| &mut request.reliability),
    ("transfers", |request| &mut request.transfers),
    ("walking", |request| &mut request.walking),
];

pub(super) fn search(planner: &mut Planner) -> Option<Example> {
    let (day, times) = busy_day(&planner.city.network, planner.city.days?);
    let places = best_served(planner);
    // Of a small linear congruential generator: the example must not vary from build to build.
    let mut seed = 1u32;
    let mut pick = |len: usize| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 8) as usize % len.max(1)
    };
    let mut best: Option<(usize, Example)> = None;
    for _ in 0..TRIES {
        let (from, to) = (places.get(pick(places.len()))?, places.get(pick(places.len()))?);
        // Starts are drawn from the middle half of the day's trips.
        let minutes = times.get(times.len() / 4 + pick(times.len() / 2))?.0 / 300 * 5;
        let at =
            format!("{}T{:02}:{:02}", day.plus(minutes / 1440), minutes / 60 % 24, minutes % 60);
        let request = Request::new(&from.place, &to.place).at(at);
        let to_beat = best.as_ref().map_or(0, |(score, _)| *score);
        if let Some((score, sliders)) = score(planner, &request, to_beat) {
            best = Some((score, Example { from: from.clone(), to: to.clone(), request, sliders }));
            if score > 2 * SLIDERS.len() + 1 {
                break;
            }
        }
    }
    best.map(|(_, example)| example)
}

/// One point for a ride, one for a telling length and two for each slider, if that beats `to_beat`.
fn score(
    planner: &mut Planner,
    request: &Request,
    to_beat: usize,
) -> Option<(usize, Vec<&'static str>)> {
    let request = Request { alternatives: 0, ..request.clone() };
    let usual = best(planner, &request).filter(|journey| !lines(journey).is_empty())?;
    let mut score = 1 + usize::from(TELLING.contains(&usual.terms.time)) + 2 * SLIDERS.len();
    let mut sliders = Vec::new();
    for (name, weight) in SLIDERS {
        let mut changes_lines = |value| {
            let mut moved = request.clone();
            *weight(&mut moved) = value;
            best(planner, &moved).is_some_and(|journey| lines(&journey) != lines(&usual))
        };
        if score > to_beat && (changes_lines(5.0) || changes_lines(0.0)) {
            sliders.push(name);
        } else {
            score -= 2;
        }
    }
    (score > to_beat).then_some((score, sliders))
}

fn best(planner: &mut Planner, request: &Request) -> Option<Journey> {
    planner.plan(request).ok()?.journeys.into_iter().next()
}

fn lines(journey: &Journey) -> Vec<&str> {
    let rides = journey.legs.iter().filter_map(|leg| match leg {
        Leg::Ride(ride) => Some(ride.route_name.as_str()),
        Leg::Walk(_) => None,
    });
    rides.collect()
}

fn best_served(planner: &Planner) -> Vec<Suggestion> {
    let network = &planner.city.network;
    let mut groups: Vec<_> = planner.city.places.names(network).groups.iter().collect();
    groups.sort_by_key(|group| Reverse(group.lines.len()));
    groups.iter().take(PLACES).map(|group| group.suggestion(network)).collect()
}

/// An early day with nearly the most trips, and the starts of those trips in rising order.
fn busy_day(network: &Network, (first, last): (Day, Day)) -> (Day, Vec<Seconds>) {
    let mut trips = Table::filled(0usize, network.services.len());
    network.trips.iter().for_each(|trip| trips[trip.service] += 1);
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
    let day = busy.iter().rfind(|day| day.weekday() == 2).or(busy.last()).map_or(first, |&day| day);

    let running = network.trips.iter().filter(|trip| network.services[trip.service].runs_on(day));
    let mut starts: Vec<_> = running
        .map(|trip| match &network.headways[trip.pattern] {
            [] => trip.start,
            [first, .., last] | [first @ last] => Seconds(first.start.0.midpoint(last.end.0)),
        })
        .collect();
    starts.sort_unstable();
    (day, starts)
}
