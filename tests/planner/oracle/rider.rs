//! A Monte Carlo rider, who shares no code with the odds. It draws days from each trip's delays,
//! follows the first card as a person would, and takes plan B or asks again wherever that fails.

use std::collections::HashMap;

use fastrand::Rng;
use jiff::Timestamp;
use surehop::{DelayFigures, Journey, Leg, Planner, Request, RideLeg};

use crate::kit::{
    DAY, Point, Town, ZONE, describe, hours_minutes_seconds, instant, rides, service_start, town,
};

const TOWNS: u64 = 80;
const DAYS: u64 = 600;
const LEVELS: [f64; 16] =
    [0.0, 0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98, 0.995, 1.0];
const STOPS: [&str; 7] = ["A", "B", "C", "D", "E", "F", "G"];

/// Lines that run for one evening, some often and some rarely, between stops too far apart to walk.
fn evening_town(dice: &mut Rng) -> Town {
    let (mut trips, mut modes) = (Vec::new(), Vec::new());
    for line in 0..7 {
        let mut stops = STOPS;
        dice.shuffle(&mut stops);
        let hops: Vec<_> =
            stops[..dice.usize(2..=4)].iter().map(|it| (it, dice.i64(4..15))).collect();
        let (every, last) = (dice.choice([7, 15, 30, 60]).unwrap(), dice.i64(20 * 60..22 * 60));
        for start in (18 * 60 + dice.i64(0..every)..last).step_by(every as usize) {
            let calls = hops.iter().scan(start, |clock, (stop, minutes)| {
                *clock += minutes;
                Some(format!("{stop} {}", hours_minutes_seconds(60 * *clock)))
            });
            trips.push(format!(
                "{line}.{start} on L{line}: {}",
                calls.collect::<Vec<_>>().join(", ")
            ));
        }
        modes.push((format!("L{line}"), dice.choice([0, 1, 2, 3]).unwrap()));
    }
    let mut town = town(trips.iter().map(String::as_str));
    // On a grid they are still too far apart to walk, and no ride is impossibly fast.
    for (index, stop) in (0..).zip(town.stops.values_mut()) {
        stop.point = Point::new(50.0, 8.5).moved(index / 3 * 5600, index % 3 * 5600);
    }
    modes.iter().fold(town, |town, (line, mode)| town.route_type(line, *mode))
}

struct Simulation<'a> {
    town: &'a Town,
    planner: Planner,
    figures: Vec<DelayFigures>,
    request: Request,
    answers: HashMap<(String, i64), Vec<Journey>>,
}

impl Simulation<'_> {
    /// When a trip is at each of its calls on a day. None if it is cancelled.
    fn run(&self, trip: usize, day: u64) -> Option<Vec<(i64, i64)>> {
        let (mut dice, figures) = (Rng::with_seed(day << 20 | trip as u64), &self.figures[trip]);
        dice.u64(..);
        if dice.f64() < figures.cancelled {
            return None;
        }
        // A normal score keeps as much of itself from call to call as the growing spread allows.
        let (mut score, mut spread) = (0.0, 0.0);
        let calls = self.town.trips[trip].calls.iter().zip(&figures.calls).map(|(call, delays)| {
            let kept: f64 = (spread / f64::from(delays.spread)).min(1.0);
            let fresh = (0..12).map(|_| dice.f64()).sum::<f64>() - 6.0;
            (score, spread) =
                (kept * score + (1.0 - kept * kept).sqrt() * fresh, delays.spread.into());
            let level = 1.0 / (1.0 + (-1.5976 * score - 0.070_566 * score.powi(3)).exp());
            let step = LEVELS.partition_point(|&it| it < level).clamp(1, 15) - 1;
            let share = (level - LEVELS[step]) / (LEVELS[step + 1] - LEVELS[step]);
            let [low, high] = [step, step + 1].map(|it| f64::from(delays.quantiles[it]));
            let (due, delay) =
                (service_start(DAY, ZONE) + call.arrival, (low + share * (high - low)) as i64);
            (due + delay, due + delay.max(-i64::from(delays.early)))
        });
        Some(calls.collect())
    }

    /// A change takes a minute, or two between the street and a platform.
    fn change(&self, before: Option<&str>, line: &str) -> i64 {
        let berth = |line: &str| Some(self.town.route_types[line]).filter(|it| [1, 2].contains(it));
        before.map_or(0, |before| if berth(before) == berth(line) { 60 } else { 120 })
    }

    /// The arrival on the first of a leg's vehicles that the rider catches, and its line.
    fn ride(
        &self,
        leg: &RideLeg,
        clock: i64,
        before: Option<&str>,
        day: u64,
    ) -> Option<(i64, String)> {
        let told = leg.also_by.iter().map(|it| &it.trip_id).chain([&leg.trip_id]);
        let caught = told.filter_map(|id| {
            let trip = self.town.trips.iter().position(|trip| trip.id == *id)?;
            let (calls, times) = (&self.town.trips[trip].calls, self.run(trip, day)?);
            let [on, off] = [&leg.from, &leg.to].map(|end| {
                calls.iter().position(|call| Some(&call.stop) == end.stop_id.as_ref()).unwrap()
            });
            // However late it leaves, a vehicle needs most of its time.
            let soonest = times[on].1 + (calls[off].arrival - calls[on].departure) * 4 / 5;
            let line = &self.town.trips[trip].line;
            (times[on].1 >= clock + self.change(before, line)).then_some((
                times[on].1,
                times[off].0.max(soonest),
                line,
            ))
        });
        caught.min().map(|(_, arrival, line)| (arrival, line.clone()))
    }

    /// None for a rider who is stranded.
    fn follow(&mut self, journey: &Journey, day: u64) -> Option<i64> {
        let (mut clock, mut before) = (instant(&journey.departure), None::<String>);
        for leg in &journey.legs {
            let Leg::Ride(leg) = leg else { panic!("the stops are too far apart to walk") };
            let Some((arrival, line)) = self.ride(leg, clock, before.as_deref(), day) else {
                clock += self.change(before.as_deref(), &leg.route_id);
                let told = leg.also_by.iter().map(|it| &it.departure).chain([&leg.departure]);
                let gives_up = clock.max(told.map(|it| instant(it)).max().unwrap() + 1);
                // A card names only the first vehicle of plan B, so asking again tells the rest.
                let cards = self.ask(leg.from.stop_id.as_deref().unwrap(), gives_up);
                let is_plan_b = |card: &&Journey| {
                    leg.plan_b.as_ref().is_some_and(|it| it.arrival == card.arrival)
                };
                return self.follow(cards.iter().find(is_plan_b).or(cards.first())?, day);
            };
            (clock, before) = (arrival, Some(line));
        }
        Some(clock)
    }

    fn ask(&mut self, stop: &str, at: i64) -> Vec<Journey> {
        let answer = self.answers.entry((stop.to_owned(), at)).or_insert_with(|| {
            let mut request =
                self.request.clone().at(Timestamp::from_second(at).unwrap().to_string());
            request.from = format!("stop:{stop}");
            self.planner.plan(&request).unwrap().journeys
        });
        answer.clone()
    }
}

#[test]
fn riders_on_simulated_days_arrive_as_the_odds_say() {
    let (mut gaps, mut faults, mut stranding) = (Vec::new(), Vec::new(), 0);
    for seed in 0..TOWNS {
        let mut dice = Rng::with_seed(seed);
        let town = evening_town(&mut dice);
        let planner = town.planner();
        let figures =
            town.trips.iter().map(|it| planner.delay_figures(&it.id, &DAY.to_string()).unwrap());
        let (figures, answers) = (figures.collect(), HashMap::new());
        let mut simulation =
            Simulation { town: &town, planner, figures, request: Request::new("", ""), answers };
        for _ in 0..4 {
            let [from, to] = [(); 2].map(|()| dice.choice(town.stops.keys()).unwrap());
            (simulation.request.to, simulation.answers) = (format!("stop:{to}"), HashMap::new());
            let at = service_start(DAY, ZONE) + 60 * dice.i64(19 * 60..21 * 60 + 30);
            let Some(journey) =
                simulation.ask(from, at).into_iter().next().filter(|it| rides(it).next().is_some())
            else {
                continue;
            };
            let arrivals: Vec<_> =
                (0..DAYS).map(|day| simulation.follow(&journey, seed * DAYS + day)).collect();
            let share = |is_so: &dyn Fn(Option<i64>) -> bool| {
                arrivals.iter().filter(|&&it| is_so(it)).count() as f64 / DAYS as f64
            };
            let range = &journey.arrival_range;
            // Many arrivals may fall within seconds, so a time may be out by a quarter of a minute.
            let gap = |level: f64, time: &str| {
                let by =
                    |leeway: i64| share(&|it| it.is_some_and(|it| it <= instant(time) + leeway));
                // Among the stranded, a time means nothing.
                let level = level.min(1.0 - range.stranded_chance);
                [by(0) - level, level.clamp(by(-15), by(15)) - level]
            };
            let own = [
                gap(0.1, &range.p10),
                gap(0.5, &range.p50),
                gap(0.9, &range.p90),
                [share(&|it| it.is_none()) - range.stranded_chance; 2],
            ];
            if own.iter().any(|[_, gap]| gap.abs() > 0.08) {
                faults
                    .push(format!("seed {seed}, {}: {own:.3?} for {range:?}", describe(&journey)));
            }
            stranding += usize::from(range.stranded_chance > 0.05);
            gaps.push(own.map(|[gap, _]| gap));
        }
    }
    let means =
        [0, 1, 2, 3].map(|it| gaps.iter().map(|own| own[it]).sum::<f64>() / gaps.len() as f64);
    println!(
        "{} journeys, {stranding} that strand; mean gaps {means:.4?}\n{}",
        gaps.len(),
        faults.join("\n")
    );
    assert!(gaps.len() >= 120 && stranding >= 10);
    assert!(means.iter().all(|mean| mean.abs() < 0.01), "{means:?}");
    // Chance alone puts a median of 600 days out by 0.02, so 0.08 is a fault.
    assert_eq!(faults, [""; 0]);
}
