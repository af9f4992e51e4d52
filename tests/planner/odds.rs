//! The figures on a card, against cases worked out by hand from the assumed delays of a metro.

use surehop::Journey;

use crate::kit::{Town, instant, rides, town};

/// A metro runs with this chance.
const RUNS: f64 = 0.997;
const LEVELS: [f64; 16] =
    [0.0, 0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98, 0.995, 1.0];
/// Its delays at those levels when it sets off, which is never early, and one stop on.
const LEAVING: [i32; 16] = [0, 0, 0, 0, 1, 3, 5, 21, 44, 82, 109, 150, 244, 397, 658, 1020];
const ARRIVING: [i32; 16] =
    [-33, -21, -10, -3, 2, 7, 12, 32, 61, 107, 142, 192, 309, 498, 822, 1272];

fn metro<const N: usize>(trips: [&str; N]) -> Town {
    let town = town(trips);
    let lines: Vec<_> = town.trips.iter().map(|trip| trip.line.clone()).collect();
    lines.iter().fold(town, |town, line| town.route_type(line, 1))
}

/// A thousand equally likely delays.
fn days(delays: [i32; 16]) -> impl Iterator<Item = f64> {
    (0..1000).map(move |day| {
        let level = (f64::from(day) + 0.5) / 1000.0;
        let step = LEVELS.partition_point(|&it| it < level) - 1;
        let share = (level - LEVELS[step]) / (LEVELS[step + 1] - LEVELS[step]);
        f64::from(delays[step]) + share * f64::from(delays[step + 1] - delays[step])
    })
}

/// The chance of a change between two metros that both run.
fn in_time(slack: f64) -> f64 {
    let made = |late: f64| days(LEAVING).filter(|leaves| late <= slack + leaves).count();
    days(ARRIVING).map(made).sum::<usize>() as f64 / 1e6
}

fn arriving_by(town: &Town, to: &str, at: &str) -> Journey {
    town.plan("A", to, at).reliability(0.0).arrive_by().journey()
}

fn after(time: &str, clock: &str) -> i64 {
    instant(time) - instant(&format!("2026-03-04T{clock}"))
}

#[track_caller]
fn assert_near(figure: impl Into<f64>, expected: f64, within: f64) {
    let figure = figure.into();
    assert!((figure - expected).abs() <= within, "{figure} is not {expected}");
}

#[test]
fn one_ride_has_its_own_delays_and_strands_its_riders_when_cancelled() {
    let journey = metro(["t: A 08:00, B 08:20"]).plan("A", "B", "07:50").reliability(1.0).journey();
    let range = &journey.arrival_range;
    let late = |time: &str| after(time, "08:20") as f64;
    assert_eq!((late(&journey.arrival), range.stranded_chance), (12.0, 0.003));
    assert_near(late(&range.p10), -10.0, 1.0);
    assert_near(late(&range.p50), 12.0, 1.0);
    // 0.9 of all days are 0.9027 of those on which it runs.
    assert_near(late(&range.p90), 198.0, 1.0);
    // The worst fifth: 0.197 of days that are 274 s late on average, and 0.003 that are 21,612 s late.
    assert_near(late(&range.bad_day), 594.0, 2.0);
    // The mean lateness is a little more than a fifth of the way to that.
    let mean = RUNS * (days(ARRIVING).sum::<f64>() / 1000.0 - 12.0) + 0.003 * 21_600.0;
    assert!(mean > (594.0 - 12.0) / 5.0);
    assert_near(journey.terms.risk, mean, 1.0);
}

#[test]
fn one_ride_is_on_time_as_often_as_it_runs_and_its_delay_fits() {
    let town = metro(["t: A 08:00, B 08:20"]);
    for (at, level) in [("08:20:12", 0.5), ("08:23:12", 0.9), ("08:28:18", 0.98), ("08:42", 1.0)] {
        assert_near(arriving_by(&town, "B", at).on_time_chance.unwrap(), RUNS * level, 0.005);
    }
    // On average it overruns by 20.5 s, and by 0.003 of six hours more.
    let late = 1.0 - RUNS * 0.9;
    let risk = 10.0 * (20.5 + 64.8) + 3600.0 * (late + 3.0 * (late - 0.05));
    assert_near(arriving_by(&town, "B", "08:23:12").terms.risk, risk, 5.0);
}

#[test]
fn a_missed_last_connection_strands_the_rider() {
    let town = metro(["in: A 08:00, B 08:20", "last: B 08:21:30, C 08:40"]);
    let journey = arriving_by(&town, "C", "09:00");
    let caught = RUNS * in_time(30.0);
    assert_near(rides(&journey).nth(1).unwrap().catch_chance, caught, 0.005);
    assert_near(journey.arrival_range.stranded_chance, 1.0 - RUNS * caught, 0.005);
    assert_near(journey.on_time_chance.unwrap(), RUNS * caught, 0.005);
}

#[test]
fn a_rider_who_misses_a_change_is_on_time_only_if_the_next_vehicle_is() {
    let town = metro([
        "in: A 08:00, B 08:20",
        "on on L: B 08:21:30, C 08:40",
        "next on L: B 08:45, C 09:04",
    ]);
    let caught = RUNS * in_time(30.0);
    let on_time = |at| arriving_by(&town, "C", at).on_time_chance.unwrap();
    assert_near(on_time("08:55"), RUNS * caught, 0.005);
    assert_near(on_time("09:04:12"), RUNS * (caught + (1.0 - caught) * RUNS * 0.5), 0.005);
    let range = arriving_by(&town, "C", "09:14").arrival_range;
    assert_near(range.stranded_chance, 1.0 - RUNS * (caught + (1.0 - caught) * RUNS), 0.0003);
    assert!(after(&range.p50, "08:42") < 0 && after(&range.p90, "09:04") > 0, "{range:?}");
}

#[test]
fn the_odds_follow_a_plan_b_that_goes_another_way() {
    let town = metro([
        "in: A 08:00, B 08:20",
        "last: B 08:21:30, C 08:40",
        "round: B 08:45, D 08:55",
        "about: D 09:20, C 09:30",
    ]);
    let journey = town.plan("A", "C", "07:50").reliability(0.0).journey();
    assert_eq!(rides(&journey).nth(1).unwrap().plan_b.as_ref().unwrap().trip_id, "round");
    let missed = 1.0 - RUNS * in_time(30.0);
    let stranded = 1.0 - RUNS * (1.0 - missed * (1.0 - RUNS * RUNS));
    assert_near(journey.arrival_range.stranded_chance, stranded, 0.0003);
    assert!((0..120).contains(&after(&journey.arrival_range.p90, "09:30")));
}

#[test]
fn the_wait_for_a_line_with_no_fixed_times_is_spread_over_its_headway() {
    let town = metro(["t: A 08:00, B 08:20"]).file(
        "frequencies.txt",
        &["trip_id,start_time,end_time,headway_secs", "t,06:00:00,12:00:00,1200"],
    );
    let range = town.plan("A", "B", "08:00").reliability(0.0).journey().arrival_range;
    for (time, level) in [(&range.p10, 0.1), (&range.p50, 0.5), (&range.p90, 0.9)] {
        // The wait may take whatever time the ride's own delay leaves.
        let fits = |late: f64| ((after(time, "08:20") as f64 - late) / 1200.0).clamp(0.0, 1.0);
        assert_near(days(ARRIVING).map(fits).sum::<f64>() / 1000.0, level, 15.0 / 1200.0);
    }
}

#[test]
fn old_history_gives_wider_odds_around_the_same_typical_arrival() {
    let days = ["2026-03-04", "2026-03-25", "2026-07-01", "2026-12-16"];
    let town = town(["t: A 08:00, B 08:20"]).days(&days).history("t", &[0, 60, 120, 240].repeat(9));
    let mut planner = town.planner();
    let [fresh, weeks, months, old, again] = [0, 1, 2, 3, 0].map(|day| {
        let request = surehop::Request::new("stop:A", "stop:B").at(format!("{}T07:50", days[day]));
        let journey = planner.plan(&request).unwrap().journeys.remove(0);
        (journey.terms.time, instant(&journey.arrival_range.p90) - instant(&journey.arrival))
    });
    assert_eq!([weeks, again], [fresh; 2]);
    assert_eq!([months.0, old.0], [fresh.0; 2]);
    assert!(
        fresh.1 < months.1 && months.1 < old.1 && 10 * old.1 > 17 * fresh.1,
        "{fresh:?} {old:?}"
    );
}
