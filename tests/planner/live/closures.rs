//! What `NO_SERVICE` takes away, and when.

use super::{best, one_line};
use crate::kit::live::{alert, detour, update};
use crate::kit::{Town, town};

fn closing(town: Town, selector: &str) -> Town {
    town.hears("07:55", [alert("Shut", &format!("effect=1 {selector}"))])
}

#[test]
fn a_closure_hits_the_calls_in_its_period() {
    let town = closing(one_line(), "route=L felt=08:15-08:35");
    assert_eq!(best(&town, "A", "B", "07:55"), "A 08:00 -t-> B 08:10");
    assert_eq!(best(&town, "B", "D", "07:55"), "B 08:40 -u-> D 09:00");
    assert_eq!(town.plan("A", "B", "08:45").arrive_by().trips(), ["t"]);
    let struck = |stop: &str| {
        let rows = town.planner().board(stop, 5, None).unwrap();
        rows.iter().map(|it| it.closed).collect::<Vec<_>>()
    };
    assert_eq!(["A", "B", "C"].map(struck), [[false, true], [false, false], [true, false]]);
}

#[test]
fn each_period_counts_and_so_does_each_visit_to_a_stop() {
    let lap = || town(["t: A 08:00, B 08:10, C 08:20, B 08:30, D 08:40"]);
    let once = closing(lap(), "stop=B felt=08:05-08:15");
    assert_eq!(best(&once, "A", "B", "07:55"), "A 08:00 -t-> B 08:30");
    let twice = closing(lap(), "stop=B felt=08:05-08:15 felt=08:25-08:35");
    assert_eq!(twice.plan("A", "B", "07:55").best(), "no journey");
}

#[test]
fn a_trip_that_is_called_off_does_not_come_back_on_the_way() {
    let town = closing(one_line(), "trip=t felt=08:15-08:18");
    assert_eq!(town.plan("A", "B", "07:55").trips(), ["t"]);
    assert_eq!(town.plan("C", "D", "07:55").trips(), ["u"]);
}

#[test]
fn each_vehicle_of_a_frequency_loses_its_own_calls() {
    let rows =
        ["trip_id,start_time,end_time,headway_secs,exact_times", "f,08:00:00,10:00:00,600,1"];
    let town = town(["f: A 00:00, B 00:10, C 00:40"]).file("frequencies.txt", &rows);
    let town = closing(town, "route=f felt=08:35-09:05");
    assert_eq!(best(&town, "A", "B", "08:15"), "A 08:20 -f-> B 08:30");
    assert_eq!(best(&town, "A", "B", "08:25"), "A 09:10 -f-> B 09:20");
    assert_eq!(best(&town, "A", "C", "07:55"), "A 08:30 -f-> C 09:10");
}

#[test]
fn a_delay_moves_a_call_into_a_closure() {
    let town = closing(one_line(), "stop=B felt=08:15-08:25").live("07:55", ["t: A +360"]);
    let rows = town.planner().board("B", 5, None).unwrap();
    let rows: Vec<_> = rows.iter().map(|it| (&*it.trip_id, it.closed)).collect();
    assert_eq!(rows, [("t", true), ("u", false)]);
}

#[test]
fn added_and_detoured_runs_are_closed_too() {
    let news =
        [detour("t", [20, 20], 0, &[("X", 600)]), update("x is=new route=L: A @07:58, C @08:07")];
    let town = one_line().near("X", "B", 2500).hears("07:55", news);
    let trips = |selector| closing(town.clone(), selector).plan("A", "C", "07:55").trips();
    assert_eq!(trips("trip=x"), ["t"]);
    assert_eq!(trips("trip=x, detoured=t"), ["u"]);
    assert_eq!(trips("route=L felt=07:00-08:25"), ["u"]);
}

#[test]
fn an_announcement_closes_nothing() {
    for periods in
        ["told=07:00-23:00", "told=07:00-23:00 from=07:00", "felt=22:00-23:00 from=07:00"]
    {
        let town = closing(one_line(), &format!("route=L {periods}"));
        assert_eq!(town.plan("A", "C", "07:55").trips(), ["t"], "{periods}");
    }
}
