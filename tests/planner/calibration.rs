//! Riders follow their plans through simulated days, drawn from the generated town's true delays.

use std::collections::HashMap;
use std::path::Path;

use surehop::{Compiler, Journey, Leg, Planner, Request, Source};
use surehop_town::{Date, Town};

use crate::kit::{instant, rides};

const STRANDED: i64 = 2 * 3600;

/// The calls of each trip that ran: the stop, the arrival and the departure.
struct Day(HashMap<String, Vec<(String, i64, i64)>>);

impl Day {
    fn read(path: &Path) -> Self {
        let mut runs: HashMap<_, Vec<_>> = HashMap::new();
        for row in csv::Reader::from_path(path).unwrap().records().map(Result::unwrap) {
            if !row[5].is_empty() {
                let call = (row[4].to_owned(), instant(&row[5]), instant(&row[6]));
                runs.entry(row[1].to_owned()).or_default().push(call);
            }
        }
        Self(runs)
    }

    /// The arrival of the first of these trips to leave.
    fn ride<'a>(
        &self,
        trips: impl Iterator<Item = &'a String>,
        [from, to]: [&str; 2],
        ready: i64,
    ) -> Option<i64> {
        let times = trips.filter_map(|trip| {
            let calls = self.0.get(trip)?;
            let on = calls.iter().position(|call| call.0 == from && call.2 >= ready)?;
            Some((calls[on].2, calls[on + 1..].iter().find(|call| call.0 == to)?.1))
        });
        times.min().map(|(_, arrival)| arrival)
    }

    fn follow(&self, journey: &Journey) -> Option<i64> {
        let (mut clock, mut walk, mut least) = (instant(&journey.departure), 0, 0);
        for leg in &journey.legs {
            match leg {
                Leg::Walk(leg) => walk += instant(&leg.arrival) - instant(&leg.departure),
                Leg::Ride(leg) => {
                    let stops = [&leg.from, &leg.to].map(|it| it.stop_id.as_deref().unwrap());
                    let told = leg.also_by.iter().map(|it| &it.trip_id).chain([&leg.trip_id]);
                    let ready = clock + walk.max(least);
                    let arrival = self.ride(told, stops, ready);
                    clock = arrival.or_else(|| self.ride(self.0.keys(), stops, ready))?;
                    (walk, least) = (0, 60);
                }
            }
        }
        Some(clock + walk)
    }
}

fn mean(values: impl Iterator<Item = f64> + Clone) -> f64 {
    values.clone().sum::<f64>() / values.count() as f64
}

#[test]
fn the_odds_come_true_on_days_that_were_not_learned() {
    let (town, folder) = (Town::new(7, 100), tempfile::tempdir().unwrap());
    let [feed, learn, check] = ["feed", "learn", "check"].map(|name| folder.path().join(name));
    let dates = [2, 3, 4, 5, 6, 9, 10, 11, 12, 13].map(|day| Date::constant(2026, 3, day));
    town.write_feed(&feed).unwrap();
    town.write_history(&learn).unwrap();
    town.write_history_of(&check, dates).unwrap();
    let compiler = Compiler::new().feed(Source::path(&feed)).observed(Source::path(&learn));
    let mut planner = Planner::open(&compiler.run().unwrap().snapshot).unwrap();
    let (stops, mut dice) = (planner.drawing().stops, fastrand::Rng::with_seed(1));

    // Each with its request's time, and the real arrival.
    let mut made = Vec::new();
    for date in dates {
        let day = Day::read(&check.join(format!("stop_visits-{date}.csv")));
        for number in 0..240 {
            let [from, to] = [(); 2].map(|()| &stops[dice.usize(..stops.len())].place);
            let at = format!("{date}T{:02}:{:02}:00-01:00", dice.u8(8..19), dice.u8(..60));
            let mut request = Request::new(from, to).at(&at);
            request.arrive_by = number % 2 == 1;
            // More would leave hardly any journey that is in doubt of its deadline.
            request.reliability = dice.f64() * if request.arrive_by { 0.15 } else { 1.0 };
            let best = planner.plan(&request).unwrap().journeys.remove(0);
            if rides(&best).next().is_some() {
                let arrival = day.follow(&best).unwrap_or(instant(&best.arrival) + STRANDED);
                made.push((best, instant(&at), arrival));
            }
        }
    }
    let after = |time: fn(&Journey) -> &String| {
        mean(made.iter().map(|(best, _, arrival)| f64::from(*arrival > instant(time(best)))))
    };
    let shares = [
        after(|it| &it.arrival_range.p10),
        after(|it| &it.arrival_range.p50),
        after(|it| &it.arrival_range.p90),
    ];
    let on_time =
        made.iter().filter_map(|(it, at, arrival)| Some((it.on_time_chance?, arrival <= at)));
    let [doubtful, sure] = [0.0..0.9, 0.9..1.1].map(|chances| {
        let alike = on_time.clone().filter(|(chance, _)| chances.contains(chance));
        [mean(alike.clone().map(|it| it.0)), mean(alike.map(|it| f64::from(it.1)))]
    });
    let figures = format!(
        "{} journeys: {shares:.3?} after p10, p50 and p90; on time as stated and really, {doubtful:.3?} and {sure:.3?}",
        made.len()
    );
    println!("{figures}");
    assert!(made.len() > 1500, "{figures}");
    assert!((shares[0] - 0.9).abs() < 0.04 && (shares[1] - 0.5).abs() < 0.05, "{figures}");
    assert!((shares[2] - 0.1).abs() < 0.03, "{figures}");
    assert!(
        (doubtful[0] - doubtful[1]).abs() < 0.07 && (sure[0] - sure[1]).abs() < 0.02,
        "{figures}"
    );
}
