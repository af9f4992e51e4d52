use surehop::{Basis, Request};

use super::{best, one_line, shown};
use crate::kit::live::{message_at, update};
use crate::kit::proto::fields;
use crate::kit::{rides, town};

#[test]
fn a_delay_carries_forward_to_the_next_update_and_never_backward() {
    let town = one_line().live("07:55", ["t: #20 +300, #40 +60"]);
    assert_eq!(best(&town, "A", "C", "07:55"), "A 08:00 -t-> C 08:25");
    assert_eq!(best(&town, "B", "D", "08:12"), "B 08:15 -t-> D 08:31");
    assert_eq!(town.plan("B", "D", "08:12").best(), "B 08:10 -t-> D 08:30");
}

#[test]
fn it_passes_over_a_skipped_call_and_ends_at_no_data() {
    let town = one_line().live("07:55", ["t: A +120, B skipped, D nodata"]);
    assert_eq!(best(&town, "A", "B", "07:55"), "A 08:30 -u-> B 08:40");
    assert_eq!(best(&town, "B", "C", "07:55"), "B 08:40 -u-> C 08:50");
    assert_eq!(best(&town, "C", "D", "07:55"), "C 08:22 -t-> D 08:30");
}

#[test]
fn only_rides_with_live_times_say_so() {
    let town = one_line().live("07:55", ["t: C +0"]);
    let basis =
        |to, at| rides(&town.plan("A", to, at).reliability(0.0).journey()).next().unwrap().basis;
    assert_eq!(basis("C", "07:55"), Basis::Live);
    assert_eq!([basis("B", "07:55"), basis("C", "08:20")], [Basis::Assumed; 2]);
}

#[test]
fn a_time_beats_a_delay_and_either_end_may_be_missing() {
    for call in ["B +60 @08:14", "B arr+240", "B dep@08:14"] {
        let town = one_line().live("07:55", [&*format!("t: {call}")]);
        assert_eq!(best(&town, "A", "B", "07:55"), "A 08:00 -t-> B 08:14", "{call}");
        assert_eq!(best(&town, "B", "C", "07:55"), "B 08:14 -t-> C 08:24", "{call}");
    }
}

#[test]
fn a_call_without_times_is_not_on_time() {
    let town = one_line().live("07:55", ["t delay=180: B, #30"]);
    assert_eq!(best(&town, "A", "C", "07:55"), "A 08:03 -t-> C 08:23");
}

#[test]
fn an_early_vehicle_never_goes_back_in_time() {
    let waiting = one_line().live("07:50", ["t: B -840"]);
    assert_eq!(best(&waiting, "A", "B", "07:50"), "A 08:00 -t-> B 08:00");
    let gone = one_line().live("08:08", ["t: C -240"]);
    assert_eq!(best(&gone, "B", "C", "08:08"), "B 08:40 -u-> C 08:50");
}

#[test]
fn a_late_vehicle_is_overtaken_in_both_engines() {
    let town = one_line().live("07:55", ["t: A +0, B +2700"]);
    assert_eq!(best(&town, "A", "D", "07:55"), "A 08:30 -u-> D 09:00");
    assert_eq!(
        shown(&town.plan("B", "D", "08:45").by_the_timetable().paper().journey()),
        "B 08:55 -t-> D 09:15"
    );
    assert_eq!(
        shown(&town.plan("B", "D", "09:20").by_the_timetable().arrive_by().journey()),
        "B 08:55 -t-> D 09:15"
    );
}

#[test]
fn cancelled_and_deleted_runs_are_gone_for_their_day_alone() {
    for kind in ["cancelled", "deleted"] {
        let town = one_line().days(&["2026-03-04", "2026-03-05"]);
        let town = town.live("07:55", [&*format!("t is={kind}")]);
        assert_eq!(town.plan("A", "B", "07:55").trips()[0], "u");
        assert_eq!(town.plan("A", "B", "2026-03-05T07:55").trips()[0], "t");
    }
}

#[test]
fn without_a_date_the_nearest_run_is_meant_though_it_be_yesterdays() {
    let town = town(["night: A 24:20, B 24:40"]).days(&["2026-03-03", "2026-03-04"]);
    let journey = town.live("00:10", ["night: A +300"]).plan("A", "B", "00:10").journey();
    assert_eq!(shown(&journey), "A 00:25 -night-> B 00:45");
    assert_eq!(rides(&journey).next().unwrap().service_date, "2026-03-03");
}

#[test]
fn without_an_id_the_line_direction_and_start_name_a_run() {
    let town = town(["out on L: A 08:00, B 08:10", "back on L: B 08:00, A 08:10"])
        .cell("trips", "out", "direction_id", "0")
        .cell("trips", "back", "direction_id", "1")
        .live("07:55", ["route=L direction=1 start=08:00:00 date=20260304: #10 +120"]);
    assert_eq!(best(&town, "A", "B", "07:55"), "A 08:00 -out-> B 08:10");
    assert_eq!(best(&town, "B", "A", "07:55"), "B 08:02 -back-> A 08:12");
}

#[test]
fn the_start_tells_the_runs_of_a_frequency_apart() {
    let rows =
        ["trip_id,start_time,end_time,headway_secs,exact_times", "f,08:00:00,09:00:00,600,1"];
    let town = town(["f: A 00:00, B 00:15"]).file("frequencies.txt", &rows);
    let updates = ["f start=08:10:00 is=cancelled", "f start=08:20:00: A +120", "f: A +60"];
    let town = town.live("07:55", updates);
    let leaves = ["07:55", "08:01", "08:23"].map(|at| best(&town, "A", "B", at)[2..7].to_owned());
    assert_eq!(leaves, ["08:00", "08:22", "08:30"]);
}

#[test]
fn a_stop_is_believed_before_its_number_and_a_loop_goes_by_time() {
    let misnumbered = one_line().live("07:55", ["t: #20 C @08:24"]);
    assert_eq!(best(&misnumbered, "B", "C", "07:55"), "B 08:10 -t-> C 08:24");
    let ring = town(["ring: A 08:00, B 08:10, C 08:20, B 08:30, D 08:40"]);
    let ring = ring.live("07:55", ["ring: B @08:33"]);
    assert_eq!(best(&ring, "C", "D", "07:55"), "C 08:20 -ring-> D 08:43");
}

#[test]
fn another_platform_is_shown_and_can_break_a_change() {
    let trips = ["in: A 08:00, P 08:10", "on: P 08:12, C 08:30", "later: Q 08:40, C 08:58"];
    let town = town(trips).near("Q", "P", 300).near("R", "P", 20).station("S", &["P", "Q", "R"]);
    for moved in ["on: #10 >Q", "on: #10 Q +0"] {
        let moved = town.clone().live("07:55", [moved]);
        assert_eq!(moved.plan("A", "C", "07:55").trips()[0], "in later");
        assert_eq!(best(&moved, "S", "C", "08:11"), "Q 08:12 -on-> C 08:30");
    }
    let unused = town.live("07:55", ["on: #10 >R"]);
    assert_eq!(best(&unused, "A", "C", "07:55"), "A 08:00 -in-> P 08:10, R 08:12 -on-> C 08:30");
}

#[test]
fn an_update_that_was_measured_long_ago_gives_no_times() {
    let town = one_line().live("07:55", ["t measured=07:30: A +600, B skipped"]);
    assert_eq!(best(&town, "A", "C", "07:55"), "A 08:00 -t-> C 08:20");
    assert_eq!(town.plan("A", "B", "07:55").by_the_timetable().trips()[0], "u");
}

#[test]
fn each_message_replaces_the_last_of_its_source_and_sets_the_present() {
    let mut planner = one_line().planner();
    let request = Request::new("A", "D");
    let untouched = planner.plan(&request.clone().at("2026-03-04T07:55")).unwrap();
    let mut hear = |source, entity| {
        planner.set_live(source, &message_at("07:55", [entity]), None);
        planner.plan(&request).unwrap()
    };
    let extra = "x is=new route=L: A @07:58, B @08:00, C @08:02, B @08:04, D @08:06";
    assert_eq!(shown(&hear("one", update("t: A +300")).journeys[0]), "A 08:05 -t-> D 08:35");
    assert_eq!(shown(&hear("two", update(extra)).journeys[0]), "A 07:58 -x-> D 08:06");
    assert_eq!(shown(&hear("two", fields()).journeys[0]), "A 08:05 -t-> D 08:35");
    assert_eq!(hear("one", fields()), untouched);
}

#[test]
fn absurd_times_are_not_believed() {
    for absurd in ["t: A -3000", "t: A +80000", "t: A @2026-03-05T08:00", "t delay=-2000: B"] {
        let town = one_line().live("07:00", [absurd.replacen("t", "t date=20260304", 1).as_str()]);
        assert_eq!(best(&town, "A", "B", "07:00"), "A 08:00 -t-> B 08:10", "{absurd}");
    }
}
