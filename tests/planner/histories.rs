//! History against another timetable than today's, for merged feeds, and of trips that repeat.

use surehop::{HistoryReport, Planner, Source};

use crate::kit::{Town, town};

/// The rows are repeated for each day of January, with `DAY` as its date.
fn learned(town: &Town, header: &str, rows: &[&str]) -> (Planner, HistoryReport) {
    let days = (1..=31).flat_map(|day| {
        rows.iter()
            .map(move |row| format!("\nDAY,{row}").replace("DAY", &format!("2026-01-{day:02}")))
    });
    let table = format!("service_date,{header}{}", days.collect::<String>());
    let compiled = town.compiler().observed(Source::bytes("visits.csv", table)).run().unwrap();
    (Planner::open(&compiled.snapshot).unwrap(), compiled.report.history.unwrap())
}

#[track_caller]
fn assert_ends_late(planner: &Planner, trip: &str, day: &str, seconds: i32) {
    let median = planner.delay_figures(trip, day).unwrap().calls.last().unwrap().median;
    assert!((median - seconds).abs() <= 30, "{median} s, not {seconds} s");
}

#[test]
fn a_delay_counts_against_the_timetable_of_its_own_day() {
    let header = "trip_id,stop_id,schedule_arrival_time,actual_arrival_time";
    let (planner, _) =
        learned(&town(["t: A 08:00, B 08:20"]), header, &["t,A,08:10,08:10", "t,B,08:33,08:35"]);
    assert_ends_late(&planner, "t", "2026-03-04", 120);
}

#[test]
fn winter_teaches_a_summer_timetable() {
    let summer = town(["t: A 08:00, B 08:20"]).days(&["2026-07-01"]);
    let (planner, _) = learned(
        &summer,
        "trip_id,stop_id,actual_time",
        &["t,A,DAYT07:00:00Z", "t,B,DAYT07:23:00Z"],
    );
    assert_ends_late(&planner, "t", "2026-07-01", 180);
}

#[test]
fn a_visit_on_a_detour_is_no_scheduled_call() {
    let header = "trip_id_performed,trip_stop_sequence,scheduled_stop_sequence,actual_arrival_time";
    let (_, report) = learned(
        &town(["t: A 08:00, B 08:10, C 08:20"]),
        header,
        &["t,1,10,08:00", "t,2,,08:17", "t,3,30,08:21"],
    );
    assert_eq!((report.matched, report.unmatched[0].code), (62, "added"));
}

#[test]
fn an_operators_own_ids_are_found_in_merged_feeds() {
    let rail = town(["7 on rail: 1 06:00, 2 06:20"])
        .named("1", "Far")
        .named("2", "Away")
        .place("1", 51.0, 8.5)
        .place("2", 51.1, 8.5);
    let both = rail.merged_with(town(["7 on bus: 1 10:00, 2 10:20"]));
    let (mut planner, report) =
        learned(&both, "trip_id,stop_id,actual_time", &["7,1,10:00", "7,2,10:24"]);
    assert_eq!(report.matched, 62);
    let request = surehop::Request::new("50,8.5", "50.05,8.5").at("2026-03-04T09:55");
    let arrival = planner.plan(&request).unwrap().journeys.remove(0).arrival;
    assert!(("10:23".."10:25").contains(&&arrival[11..16]), "{arrival}");
}

#[test]
fn the_vehicles_of_a_frequency_are_told_apart() {
    let every = |exact: u8| {
        let rows = [
            "trip_id,start_time,end_time,headway_secs,exact_times",
            &format!("f,08:00:00,20:00:00,600,{exact}"),
        ];
        town(["f: A 00:00, B 00:20"]).file("frequencies.txt", &rows)
    };
    // Each leaves a minute after the beat, and loses two more.
    let unnamed = ["f,A,08:01", "f,A,08:11", "f,B,08:23", "f,B,08:33", "f,A,19:41", "f,B,20:03"];
    for (exact, delay) in [(1, 180), (0, 120)] {
        let (planner, report) = learned(&every(exact), "trip_id,stop_id,actual_time", &unnamed);
        assert_eq!((report.runs, report.repeated), (93, 0));
        assert_ends_late(&planner, "f", "2026-03-04", delay);
    }
    let named = ["a,f,A,08:01", "b,f,A,08:11", "a,f,B,08:29", "b,f,B,08:39"];
    let (planner, report) =
        learned(&every(1), "trip_id_performed,trip_id_scheduled,stop_id,actual_time", &named);
    assert_eq!(report.runs, 62);
    assert_ends_late(&planner, "f", "2026-03-04", 540);
}

#[test]
fn a_row_of_a_renumbered_trip_goes_by_its_stop_and_scheduled_time() {
    let header = "trip_id,stop_id,schedule_arrival_time,actual_arrival_time";
    let trips =
        ["1 on L: A 08:00, B 08:20", "2 on L: A 08:30, B 08:50", "3 on M: A 08:30, C 08:50"];
    // Two lines leave A at 08:30, so only the row before tells which is meant.
    for id in ["winter", "1", "3"] {
        let rows = [
            format!("{id},B,08:50,08:56"),
            format!("{id},A,08:30,08:30"),
            "foreign,B,12:00,12:09".into(),
        ];
        let (planner, report) = learned(&town(trips), header, &rows.each_ref().map(String::as_str));
        assert_ends_late(&planner, "2", "2026-03-04", 360);
        assert_eq!(
            (report.rows - report.matched, report.unmatched[0].code),
            (31, "unknownTrip"),
            "{id}"
        );
    }
}

#[test]
fn a_line_that_is_really_a_headway_late_is_learned_so_if_its_rows_say_when_it_was_due() {
    let trips = ["8", "9", "10", "11", "12"].map(|it| format!("{it} on L: A {it}:00, B {it}:20"));
    let trips = trips.iter().flat_map(|it| {
        [it.clone(), format!("half{}", it.replace(":00", ":30").replace(":20", ":50"))]
    });
    let town = town(Vec::from_iter(trips).iter().map(String::as_str));
    let rows = ["8", "9", "10", "11", "12"].map(|it| format!("{it},B,{it}:20,{it}:50"));
    let header = "trip_id,stop_id,schedule_arrival_time,actual_arrival_time";
    let (_, report) = learned(&town, header, &rows.each_ref().map(String::as_str));
    assert_eq!(report.matched, report.rows);
}
