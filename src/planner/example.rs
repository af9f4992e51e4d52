//! Looks for a trip that shows what the sliders do.

use super::Planner;
use super::sample::{Drawn, Sample};
use crate::api::{Example, Journey, Leg, Request, RideLeg};

const TRIES: usize = 600;
/// A trip of this many seconds is neither trivial nor a day out.
const TELLING: std::ops::RangeInclusive<i32> = 900..=4500;
/// A ride that is caught this often is not tight.
const SAFE: f64 = 0.9;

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
            if score > 2 * SLIDERS.len() + 2 {
                break;
            }
        }
    }
    best.map(|(_, example)| example)
}

/// One point for a ride, one for a telling length, one if it is plain to take, and two for each
/// slider, if that beats `to_beat`.
fn score(
    planner: &mut Planner,
    request: &Request,
    to_beat: usize,
) -> Option<(usize, Vec<&'static str>)> {
    let request = Request { alternatives: 0, ..request.clone() };
    let usual = best(planner, &request).filter(|journey| !lines(journey).is_empty())?;
    let merits = [true, TELLING.contains(&usual.terms.time), is_plain(&usual)];
    let mut score = merits.map(usize::from).iter().sum::<usize>() + 2 * SLIDERS.len();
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

/// The first thing that a visitor sees should have no tight change, and no ride of a stop or two.
fn is_plain(journey: &Journey) -> bool {
    journey.changes == 0 || rides(journey).all(|it| it.catch_chance >= SAFE && it.stops > 2)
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
    rides(journey).map(|ride| ride.route_name.as_str()).collect()
}

fn rides(journey: &Journey) -> impl Iterator<Item = &RideLeg> {
    journey.legs.iter().filter_map(|leg| match leg {
        Leg::Ride(ride) => Some(&**ride),
        Leg::Walk(_) => None,
    })
}
