//! Looks for a trip that shows what the sliders do.

use super::Planner;
use super::sample::{Drawn, Sample};
use crate::api::{Example, Journey, Leg, Request};

const TRIES: usize = 600;
/// A trip of this many seconds is neither trivial nor a day out.
const TELLING: std::ops::RangeInclusive<i32> = 900..=4500;

type Slider = (&'static str, fn(&mut Request) -> &mut f64);
const SLIDERS: [Slider; 3] = [
    ("reliability", |request| &mut request.reliability),
    ("transfers", |request| &mut request.transfers),
    ("walking", |request| &mut request.walking),
];

pub(super) fn search(planner: &mut Planner) -> Option<Example> {
    let mut best: Option<(usize, Example)> = None;
    for Drawn { from, to, request } in Sample::new(&planner.city, 1)?.take(TRIES) {
        let to_beat = best.as_ref().map_or(0, |(score, _)| *score);
        if let Some((score, sliders)) = score(planner, &request, to_beat) {
            best = Some((score, Example { from, to, request, sliders }));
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
    (score > to_beat && grows_surer(planner, &request)).then_some((score, sliders))
}

/// Whether more reliability never brings a later bad day. It can, where the surer journey also
/// saves a change or a walk, but that is a poor first lesson.
fn grows_surer(planner: &mut Planner, request: &Request) -> bool {
    let bad_day = |step: i32| {
        let journey =
            best(planner, &Request { reliability: f64::from(step) / 10.0, ..request.clone() });
        journey.map(|it| it.arrival_range.bad_day)
    };
    (0..=50).rev().map(bad_day).is_sorted()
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
