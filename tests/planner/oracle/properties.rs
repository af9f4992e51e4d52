//! `SUREHOP_ROUNDS` sets the number of random towns, and `SUREHOP_SEED` the seed of the first.

use std::collections::BTreeMap;
use std::ops::Range;

use jiff::Timestamp;
use surehop::{EndMode, Leg, Planner, Request, Terms};

use super::census::Census;
use super::check::check;
use super::nearness;
use super::random::Dice;
use super::rules::Rules;
use super::search::{Found, journeys};
use crate::kit::{Town, describe, instant, rides};

const ROUNDS: u64 = 1000;
const FAULTS_SHOWN: usize = 4;
const REQUESTS_A_TOWN: usize = 12;

fn seeds() -> Range<u64> {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect(name));
    let first = setting("SUREHOP_SEED").unwrap_or(0);
    first..first + setting("SUREHOP_ROUNDS").unwrap_or(ROUNDS)
}

#[test]
fn the_search_agrees_with_the_oracle() {
    let census = compare_all(seeds(), Dice::town);
    if seeds().count() as u64 >= ROUNDS {
        census.assert_each_case_was_met(20);
    }
}

#[test]
fn the_search_agrees_with_the_oracle_on_live_data() {
    compare_all(seeds().step_by(2), |dice| {
        let town = dice.town();
        dice.add_live_data(town)
    });
}

#[test]
fn the_search_agrees_with_the_oracle_on_bikes_cars_and_few_changes() {
    use EndMode::{Bike, Car, DropOff, SharedBike, Walk};
    const MODES: [EndMode; 5] = [Walk, Bike, SharedBike, Car, DropOff];
    let mut on_wheels = BTreeMap::from([("bike", 0), ("sharedBike", 0), ("car", 0)]);
    for seed in seeds().step_by(2) {
        let mut dice = Dice::new(seed);
        let town = dice.town();
        let mut town = town.trips.iter().fold(town.clone(), |town, trip| {
            town.cell("trips", &trip.id, "bikes_allowed", dice.pick(&["", "1", "2"]))
        });
        let points: Vec<_> = town.stops.values().map(|it| it.point).collect();
        town.docks = (0..4).map(|it| dice.pick(&points).moved(31 + 47 * it, 83)).collect();
        let mut planner = town.planner();
        for _ in 0..REQUESTS_A_TOWN / 2 {
            let mut request = dice.request(&town);
            (request.timetable_only, request.bike_speed) = (true, dice.pick(&[None, Some(1.5)]));
            request.max_changes = dice.pick(&[None, Some(0), Some(1)]);
            request.bike_on_board = dice.pick(&[false, false, true]);
            if !request.bike_on_board {
                (request.access, request.egress) = (dice.pick(&MODES), dice.pick(&MODES));
            }
            if let Err(fault) = compare(&town, &mut planner, &request, &mut Census::default()) {
                let (town, fault) = shrink(town.clone(), &request, fault);
                panic!("seed {seed}\n{fault}\n{}\n{town}", serde_json::json!(request));
            }
            let best = planner.plan(&request).unwrap().journeys.into_iter().next();
            for leg in best.iter().filter(|it| rides(it).next().is_some()).flat_map(|it| &it.legs) {
                if let Leg::Walk(leg) = leg {
                    on_wheels.entry(leg.mode).and_modify(|count| *count += 1);
                }
            }
        }
    }
    assert!(on_wheels.values().all(|it| it * 200 >= seeds().count()), "joined: {on_wheels:?}");
}

#[test]
fn a_stay_ends_as_early_as_the_oracle_gets_there_and_on_from_there() {
    const STAY: i64 = 900;
    let mut stays = 0;
    for seed in seeds() {
        let mut dice = Dice::new(seed);
        let town = dice.town();
        let mut planner = town.planner();
        let Request { from, to, at, .. } = dice.request(&town);
        let calls = town.trips.iter().flat_map(|it| &it.calls).map(|it| it.stop.as_str());
        let via = dice.pick(&calls.collect::<Vec<_>>());
        let mut whole = Request::new(from, to);
        (whole.at, whole.via, whole.via_stay) =
            (at, Some(format!("stop:{via}")), Some(STAY as u32));
        (whole.timetable_only, whole.max_walk) = (true, Some(1000.0));
        [whole.reliability, whole.transfers, whole.walking] = [0.0; 3];
        let mut half = whole.clone();
        (half.to, half.via, half.via_stay) = (format!("stop:{via}"), None, None);
        let there = Rules::new(&town, &planner, &half);
        let gets_off_there =
            |it: &Found| it.rides.last().is_some_and(|&it| there.ends(it).1.stop == via);
        let Some(first) = journeys(&there).into_iter().find(gets_off_there) else { continue };
        let ready = Timestamp::from_second(first.tally.arrival + STAY).unwrap();
        let mut half = half.clone().at(ready.to_string());
        (half.from, half.to) = (half.to, whole.to.clone());
        let onward = journeys(&Rules::new(&town, &planner, &half)).into_iter().next();
        // The horizon counts from the request's time, and so does not reach as far as the half's.
        let is_soon =
            |it: &Found| it.tally.arrival < instant(whole.at.as_ref().unwrap()) + 6 * 3600;
        let is_on_the_way = Rules::new(&town, &planner, &whole).via.is_some();
        let Some(onward) = onward.filter(|it| is_soon(it) && is_on_the_way) else { continue };
        let best = planner.plan(&whole).unwrap().journeys.into_iter().next();
        let shown = best.as_ref().map(describe);
        let case = format!("seed {seed}: {shown:?}\n{}\n{town}", serde_json::json!(whole));
        assert_eq!(best.map(|it| instant(&it.arrival)), Some(onward.tally.arrival), "{case}");
        stays += 1;
    }
    assert!(stays * 20 >= seeds().count(), "{stays} stays");
}

#[test]
fn with_risk_the_first_journey_is_within_30_s_of_the_best_of_all() {
    let (mut requests, mut misses) = (0, Vec::new());
    for seed in seeds() {
        let mut dice = Dice::new(seed);
        let town = dice.town();
        let mut planner = town.planner();
        for _ in 0..3 {
            let mut request = dice.request(&town);
            request.timetable_only = false;
            let Some(best) = planner.plan(&request).unwrap().journeys.into_iter().next() else {
                continue;
            };
            let rules = Rules::new(&town, &planner, &request);
            let better = nearness::better(&rules, &mut planner, &best, 30.0);
            requests += usize::from(rides(&best).next().is_some() || better.is_some());
            misses.extend(better.map(|it| {
                format!(
                    "seed {seed}: {it}: {}\n{}\n{town}",
                    describe(&best),
                    serde_json::json!(request)
                )
            }));
        }
    }
    println!("{}\n{} of {requests} requests with a ride", misses.join("\n"), misses.len());
    assert!(requests >= seeds().count() && misses.len() * 50 <= requests);
}

/// What the cost's definition promises, whatever the search misses.
#[test]
fn no_journey_given_at_one_setting_beats_the_first_at_another() {
    for seed in seeds() {
        let mut dice = Dice::new(seed);
        let town = dice.town();
        let (snapshot, mut request) = (town.snapshot(), dice.request(&town));
        let answers = [(); 4].map(|()| {
            let sliders = [(); 3].map(|()| dice.weight());
            [request.reliability, request.transfers, request.walking] = sliders;
            request.alternatives = dice.pick(&[0, 3]);
            (sliders, Planner::open(&snapshot).unwrap().plan(&request).unwrap().journeys)
        });
        for ([reliability, transfers, walking], own) in &answers {
            for Terms { time, risk, transfers: changes, walking: on_foot, .. } in
                answers.iter().flat_map(|(_, all)| all).map(|it| it.terms)
            {
                let cost = f64::from(time)
                    + reliability * f64::from(risk)
                    + transfers * f64::from(changes)
                    + walking * f64::from(on_foot);
                assert!(own[0].cost <= cost + 1e-6, "seed {seed}");
            }
        }
    }
}

fn compare_all(seeds: impl Iterator<Item = u64>, town: fn(&mut Dice) -> Town) -> Census {
    let (mut census, mut faults) = (Census::default(), Vec::new());
    for seed in seeds {
        let mut dice = Dice::new(seed);
        let town = town(&mut dice);
        let mut planner = town.planner();
        for _ in 0..REQUESTS_A_TOWN {
            let request = dice.request(&town);
            if let Err(fault) = compare(&town, &mut planner, &request, &mut census) {
                let (town, fault) = shrink(town, &request, fault);
                faults
                    .push(format!("seed {seed}\n{fault}\n{}\n{town}", serde_json::json!(request)));
                break;
            }
        }
        if faults.len() == FAULTS_SHOWN {
            break;
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    println!("{census:#?}");
    census
}

fn compare(
    town: &Town,
    planner: &mut Planner,
    request: &Request,
    census: &mut Census,
) -> Result<(), String> {
    let answer = planner.plan(request).map_err(|error| error.to_string())?;
    let rules = Rules::new(town, planner, request);
    let found = journeys(&rules);
    census.count(&rules, &found);
    check(&rules, &answer, found.first())
}

/// Drops each trip and each rule without which there is still a fault.
fn shrink(mut town: Town, request: &Request, mut fault: String) -> (Town, String) {
    for index in (0..town.trips.len()).rev() {
        let mut smaller = town.clone();
        smaller.trips.remove(index);
        if request.avoid_lines.iter().all(|line| smaller.trips.iter().any(|it| it.line == *line))
            && !smaller.trips.is_empty()
            && let Err(still) =
                compare(&smaller, &mut smaller.planner(), request, &mut Census::default())
        {
            (town, fault) = (smaller, still);
        }
    }
    for index in (0..town.records("transfers.txt").len()).rev() {
        let smaller = town.clone().without_record("transfers.txt", index);
        if let Err(still) =
            compare(&smaller, &mut smaller.planner(), request, &mut Census::default())
        {
            (town, fault) = (smaller, still);
        }
    }
    (town, fault)
}

#[test]
fn raising_a_slider_never_raises_its_term() {
    type Slider = (&'static str, fn(&mut Request) -> &mut f64, fn(Terms) -> i32);
    let sliders: [Slider; 3] = [
        ("reliability", |request| &mut request.reliability, |terms| terms.risk),
        ("transfers", |request| &mut request.transfers, |terms| terms.transfers),
        ("walking", |request| &mut request.walking, |terms| terms.walking),
    ];
    let mut lowered = [0; 3];
    for seed in seeds() {
        let mut dice = Dice::new(seed);
        let town = dice.town();
        let mut planner = town.planner();
        for slider in (0..3).cycle().take(REQUESTS_A_TOWN) {
            let (name, weight, term) = sliders[slider];
            let mut request = dice.request(&town);
            request.alternatives = 0;
            let terms = [0.0, 0.3, 1.0, 2.2, 5.0].map(|position| {
                *weight(&mut request) = position;
                planner.plan(&request).unwrap().journeys.first().map(|best| term(best.terms))
            });
            assert!(terms.iter().rev().is_sorted(), "seed {seed}, {name}: {terms:?}\n{request:?}");
            assert_eq!(terms[0].is_some(), terms[4].is_some(), "seed {seed}, {name}");
            lowered[slider] += usize::from(terms[4] < terms[0]);
        }
    }
    assert!(
        lowered.iter().all(|&times| times >= seeds().count() / 100),
        "sliders mattered {lowered:?} times"
    );
}

/// The envelope is concave. So if the oracle finds nothing better at the ends of a stretch than the
/// journey from its middle, that journey is the best throughout.
#[test]
fn breakpoints_are_where_the_oracles_best_changes() {
    let mut checked = 0;
    for seed in seeds() {
        let mut dice = Dice::new(seed);
        let town = dice.town();
        let mut planner = town.planner();
        let mut request = dice.request(&town);
        (request.breakpoints, request.timetable_only) = (true, true);
        let Some(found) = planner.plan(&request).unwrap().breakpoints else { continue };
        for (slider, points) in
            [found.reliability, found.transfers, found.walking].iter().enumerate()
        {
            let best_at = |steps: i64| {
                let mut moved = request.clone();
                *[&mut moved.reliability, &mut moved.transfers, &mut moved.walking][slider] =
                    steps as f64 / 1e4;
                let rules = Rules::new(&town, &planner, &moved);
                let best = journeys(&rules).into_iter().next().unwrap().tally;
                (rules.rank(&best).cost, rules.terms(&best)[slider + 1])
            };
            let ends: Vec<f64> =
                [&[0.0], &points[..], &[5.0]].concat().iter().map(|weight| weight * 1e4).collect();
            let mut term_before = i64::MAX;
            for stretch in ends.windows(2) {
                let (from, to) =
                    ((stretch[0] - 1e-6).ceil() as i64, (stretch[1] + 1e-6).floor() as i64);
                if to - from < 2 {
                    continue;
                }
                let ((first, _), (_, term), (last, _)) =
                    (best_at(from), best_at(from.midpoint(to)), best_at(to));
                assert_eq!(
                    last - first,
                    term * (to - from),
                    "seed {seed}, slider {slider}: one is missing from {points:?}"
                );
                assert!(
                    term < term_before,
                    "seed {seed}, slider {slider}: one of {points:?} changes nothing"
                );
                term_before = term;
            }
            checked += points.len();
        }
    }
    assert!(checked >= seeds().count() / 50, "only {checked} breakpoints were met");
}

#[test]
fn a_dragged_slider_gives_what_a_fresh_planner_gives() {
    for seed in seeds().step_by(10) {
        let mut dice = Dice::new(seed);
        let town = dice.town();
        let (snapshot, mut request) = (town.snapshot(), dice.request(&town));
        let mut dragged = Planner::open(&snapshot).unwrap();
        let (start, stride) = dice.pick(&[(0.0, 0.4), (0.4, 0.1), (1.7, 0.05), (3.7, 0.1)]);
        for (slider, step) in
            (0..3).flat_map(|slider| (0..=12).chain((3..12).rev()).map(move |step| (slider, step)))
        {
            *[&mut request.reliability, &mut request.transfers, &mut request.walking][slider] =
                start + stride * f64::from(step);
            let outline = |planner: &mut Planner| {
                let best = planner.plan(&request).unwrap().journeys.into_iter().next();
                best.map(|best| (best.cost, best.terms.walking, best.departure))
            };
            assert_eq!(
                outline(&mut dragged),
                outline(&mut Planner::open(&snapshot).unwrap()),
                "seed {seed}\n{request:?}"
            );
        }
    }
}
