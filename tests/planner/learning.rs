//! What history teaches, on small cases and on the generated town, whose true delays are known.

use std::collections::HashMap;

use surehop::{Basis, Compiler, Planner, Source};
use surehop_town::Town;

use crate::kit::{instant, rides, town};

#[test]
fn a_trip_that_is_always_late_is_not_the_fastest() {
    let town = town(["late: A 08:00, B 08:20", "true: A 08:00, B 08:25"])
        .history("late", &[590, 610].repeat(20))
        .history("true", &[0; 40]);
    assert_eq!(town.plan("A", "B", "07:50").trips()[0], "late");
    let journey = town.plan("A", "B", "07:50").reliability(0.0).journey();
    let ride = rides(&journey).next().unwrap();
    assert_eq!((&*ride.trip_id, ride.basis), ("true", Basis::Observed));
}

#[test]
fn a_change_that_fails_three_days_in_ten_is_stated_so() {
    let town = town([
        "shaky: A 08:00, B 08:10",
        "on on L: B 08:16, C 08:30",
        "next on L: B 09:16, C 09:30",
    ])
    .history("shaky", &[0, 0, 420, 0, 30, 0, 480, 0, 0, 540].repeat(10))
    .history("on", &[0; 100])
    .history("next", &[0; 100]);
    let journey = town.plan("A", "C", "07:50").reliability(0.0).journey();
    let change = rides(&journey).nth(1).unwrap();
    assert!((change.catch_chance - 0.7).abs() < 0.08, "{}", change.catch_chance);
    assert_eq!(change.plan_b.as_ref().unwrap().trip_id, "next");
    assert!(instant(&journey.arrival_range.p50) < instant("2026-03-04T08:35"));
    assert!(instant(&journey.arrival_range.p90) > instant("2026-03-04T09:25"));
}

#[test]
fn one_dreadful_day_does_not_move_the_typical_arrival() {
    let arrival = |worst| {
        let delays = [[100, 140].repeat(15), vec![worst]].concat();
        let town = town(["t: A 08:00, B 08:20"]).history("t", &delays);
        instant(&town.plan("A", "B", "07:50").reliability(1.0).journey().arrival)
    };
    assert!((arrival(140) - instant("2026-03-04T08:22")).abs() <= 30);
    assert!((arrival(14 * 3600) - arrival(140)).abs() <= 20);
}

#[test]
fn a_trip_never_seen_takes_after_its_line() {
    let town = town(["seen on L: A 08:00, B 08:20", "new on L: A 09:00, B 09:20"])
        .history("seen", &[590, 610].repeat(20));
    let journey = town.plan("A", "B", "08:50").reliability(1.0).journey();
    assert!(instant(&journey.arrival) > instant("2026-03-04T09:26"), "{}", journey.arrival);
}

/// How far a planner's figures lie from the truth, on average over the calls of a weekday.
#[derive(Debug, Default)]
struct Errors {
    /// These two are shares of the true spread.
    median: f64,
    p90: f64,
    /// Of a trip's own chance, and of the mean chance of its line's trips.
    cancellation: f64,
    line_cancellation: f64,
}

fn errors(town: &Town, snapshot: &[u8], trips: &[(String, String)]) -> Errors {
    let planner = Planner::open(snapshot).unwrap();
    let (mut sums, mut calls) = (Errors::default(), 0.0);
    let mut lines: HashMap<&str, f64> = HashMap::new();
    for (line, trip) in trips {
        let figures = planner.delay_figures(trip, "2026-03-04").unwrap();
        let rate = town.true_cancellation_rate(line).unwrap();
        for (call, truth) in figures.calls.iter().zip(town.true_delays(trip).unwrap()).skip(1) {
            let (median, p90) = (truth.quantile(0.5), truth.quantile(0.9));
            sums.median += (f64::from(call.median) - median).abs() / (p90 - median);
            sums.p90 += (f64::from(call.median + call.spread) - p90).abs() / (p90 - median);
            sums.cancellation += (figures.cancelled - rate).abs();
            *lines.entry(line).or_default() += figures.cancelled - rate;
            calls += 1.0;
        }
    }
    Errors {
        median: sums.median / calls,
        p90: sums.p90 / calls,
        cancellation: sums.cancellation / calls,
        line_cancellation: lines.values().map(|bias| bias.abs()).sum::<f64>() / calls,
    }
}

#[test]
fn learning_recovers_the_true_delays_of_the_generated_town() {
    let (town, folder) = (Town::new(7, 100), tempfile::tempdir().unwrap());
    let (feed, history) = (folder.path().join("feed"), folder.path().join("history"));
    town.write_feed(&feed).unwrap();
    town.write_history(&history).unwrap();
    let compiler = || Compiler::new().feed(Source::path(&feed));
    let assumed = compiler().run().unwrap().snapshot;
    let learned = compiler().observed(Source::path(&history)).run().unwrap().snapshot;

    let mut table = csv::Reader::from_path(feed.join("trips.txt")).unwrap();
    let rows = table.deserialize::<HashMap<String, String>>().map(Result::unwrap);
    let weekday = rows.filter(|row| row["service_id"] == "wk").step_by(7);
    let trips: Vec<_> =
        weekday.map(|row| (row["route_id"].clone(), row["trip_id"].clone())).collect();

    let [before, after] = [&assumed, &learned].map(|snapshot| errors(&town, snapshot, &trips));
    println!("{} trips\nassumed: {before:.3?}\nlearned: {after:.3?}", trips.len());
    assert!(
        after.median < 0.12 && after.p90 < 0.25 && after.line_cancellation < 0.005,
        "{after:?}"
    );
    assert!(after.median < before.median / 2.0 && after.p90 < before.p90 / 2.0, "{before:?}");
    assert!(after.cancellation < before.cancellation, "{before:?}");
}
