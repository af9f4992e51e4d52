//! What history teaches, on small cases and on the generated town, whose true delays are known.

use std::collections::HashMap;

use surehop::{Basis, Compiler, DelayFigures, Planner, Source};
use surehop_town::Town;

use crate::kit::{self, instant, rides, town};

#[test]
fn a_trip_that_is_always_late_is_not_the_fastest() {
    let town = town(["late: A 08:00, B 08:20", "true: A 08:00, B 08:25"])
        .history("late", &[590, 610].repeat(20))
        .history("true", &[0; 40]);
    assert_eq!(town.plan("A", "B", "07:50").by_the_timetable().trips()[0], "late");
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

fn figures(town: &kit::Town, trip: &str) -> DelayFigures {
    town.planner().delay_figures(trip, "2026-03-04").unwrap()
}

#[test]
fn a_day_to_come_strays_further_than_the_days_recorded() {
    let evenly: Vec<i64> = (0..1000).map(|day| day * 7 % 1000).collect();
    let town = town(["t: A 08:00, B 08:20"]).history("t", &evenly);
    let end = figures(&town, "t").calls[1];
    assert!((end.median - 500).abs() <= 10 && (end.spread - 440).abs() <= 15, "{end:?}");
}

#[test]
fn a_rider_allows_for_a_bus_that_leaves_six_minutes_early_once_in_sixty_days() {
    let days = [vec![-720], vec![0; 59]].concat().repeat(5);
    let town = town(["t: A 08:00, B 08:20, C 08:40"]).history("t", &days);
    let early = figures(&town, "t").calls[1].early;
    assert!((330..=405).contains(&early), "{early}");
}

/// Forty runs a day of one line, from 06:00 on. Each was on time on ten days.
fn busy_line() -> kit::Town {
    let trip = |run: usize| {
        let (hour, minute) = (6 + run / 4, run % 4 * 15);
        let calls =
            "ABCDE".chars().zip(minute..).map(|(stop, at)| format!("{stop} {hour:02}:{at:02}"));
        format!("{run} on L: {}", calls.collect::<Vec<_>>().join(", "))
    };
    let trips: Vec<String> = (0..40).map(trip).collect();
    let line = town(trips.iter().map(String::as_str));
    (0..40).fold(line, |line, run| line.history(&run.to_string(), &[0; 10]))
}

/// The mean chance of a cancellation, when the rows that `fate` names get its status and no time.
/// It is given a number from 0 to 39 that moves through the runs from day to day, and the stop.
fn cancellations(line: &kit::Town, fate: impl Fn(usize, &str) -> Option<&'static str>) -> f64 {
    let visits = line.stop_visits().unwrap();
    let mut history = "date,trip,stop,actual,status".to_owned();
    for row in csv::Reader::from_reader(visits.as_bytes()).deserialize::<HashMap<String, String>>()
    {
        let row = row.unwrap();
        let cell = |name: &str| row[name].as_str();
        let number = |text: &str| text.parse::<usize>().unwrap();
        let (date, run) = (cell("service_date"), cell("trip_id_performed"));
        let stop = &"ABCDE"[number(cell("trip_stop_sequence")) - 1..][..1];
        let status = fate((number(run) + 3 * number(&date[8..])) % 40, stop);
        let time = if status.is_some() { "" } else { cell("actual_arrival_time") };
        history += &format!("\n{date},{run},{stop},{time},{}", status.unwrap_or_default());
    }
    let feed = line.feed_files().into_iter().map(|(name, text)| (name, text.into_bytes()));
    let compiler = Compiler::new().feed(Source::files(feed));
    let compiled = compiler.observed(Source::bytes("h.csv", history.into_bytes())).run().unwrap();
    let planner = Planner::open(&compiled.snapshot).unwrap();
    let chance =
        |run: usize| planner.delay_figures(&run.to_string(), "2026-03-04").unwrap().cancelled;
    (0..40).map(chance).sum::<f64>() / 40.0
}

#[track_caller]
fn assert_near(chance: f64, expected: f64) {
    assert!((chance - expected).abs() < 0.004, "{chance} is not {expected}");
}

#[test]
fn a_skipped_call_fails_every_ride_that_starts_or_ends_there() {
    let skips = |turn, stop: &str| (turn < 4 && stop == "C").then_some("Skipped");
    assert_near(cancellations(&busy_line(), skips), 4.0 / 40.0 * 4.0 / 10.0);
}

#[test]
fn a_run_absent_from_a_nearly_complete_day_never_ran() {
    assert_near(cancellations(&busy_line(), |_, _| None), 0.0);
    assert_near(
        cancellations(&busy_line(), |turn, _| (turn == 0).then_some("Missing")),
        1.0 / 40.0,
    );
}

#[test]
fn a_run_whose_record_breaks_off_was_cut_short() {
    let breaks_off = |turn, stop: &str| (turn < 2 && stop > "C").then_some("Missing");
    assert_near(cancellations(&busy_line(), breaks_off), 2.0 / 40.0 * 7.0 / 10.0);
}

#[test]
fn a_hole_in_a_run_or_a_blind_spot_at_its_end_is_no_failure() {
    let hole = |turn, stop: &str| (turn < 4 && stop == "C").then_some("Missing");
    assert_near(cancellations(&busy_line(), hole), 0.0);
    let blind_spot = |turn, stop: &str| (turn < 16 && stop == "E").then_some("Missing");
    assert_near(cancellations(&busy_line(), blind_spot), 0.0);
}

#[test]
fn a_patchy_history_leaves_the_assumed_chance_of_a_cancellation() {
    let patchy = |turn, _: &str| (turn % 5 == 0).then_some("Missing");
    assert!((cancellations(&busy_line(), patchy) - 0.005).abs() < 1e-9);
}

#[test]
fn absence_is_no_failure_in_a_history_that_reports_its_cancellations() {
    let fate = |turn, _: &str| [Some("Missing"), Some("Skipped")].get(turn).copied().flatten();
    assert_near(cancellations(&busy_line(), fate), 1.0 / 39.0);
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
