//! Staying on the same vehicle where no block says so: round a ring, and in a train that divides.

use crate::kit::{Town, rides, town};

const TRANSFERS: &str =
    "from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type,min_transfer_time";
const LAP: &str = "one on R: A 08:00, B 08:05, C 08:12, A 08:18";
const NEXT_LAP: &str = "two on R: A 08:18:42, B 08:25, C 08:32, A 08:38";

/// The best journey's trips from C to B, with `=` where the rider stays on board and `>` at a change.
fn over_the_seam(town: &Town, at: &str) -> String {
    let plan = town.plan("C", "B", at).min_change(0).reliability(1.0).transfers(1.0);
    let journey = plan.journey();
    let told = rides(&journey).map(|it| [if it.stay_seated { " = " } else { " > " }, &it.trip_id]);
    told.flatten().skip(1).collect()
}

#[test]
fn a_rider_stays_on_board_from_one_lap_of_a_ring_into_the_next() {
    let ring = town([LAP, NEXT_LAP]);
    for plan in [ring.plan("C", "B", "08:10"), ring.plan("C", "B", "08:10").reliability(1.0)] {
        let journey = plan.journey();
        let seated: Vec<_> = rides(&journey).map(|it| (&*it.trip_id, it.stay_seated)).collect();
        assert_eq!((journey.changes, seated), (0, vec![("one", false), ("two", true)]));
    }
    let by_half_past = ring.plan("C", "B", "08:30").arrive_by().best();
    assert_eq!(by_half_past, "C 08:12 -one-> A 08:18, A 08:18:42 -two-> B 08:25");
}

#[test]
fn so_it_is_with_parts_of_a_lap_and_with_a_ring_in_two_halves() {
    let whole = "whole on R: A 06:00, B 06:05, C 06:12, A 06:18";
    let parts = town([whole, "one on R: C 08:12, A 08:18", "two on R: A 08:19, B 08:25"]);
    assert_eq!(over_the_seam(&parts, "08:10"), "one = two");
    let halves =
        town(["one on R: D 08:05, C 08:12, A 08:18", "two on R: A 08:19, B 08:25, D 08:30"]);
    assert_eq!(over_the_seam(&halves, "08:10"), "one = two");
}

#[test]
fn a_ring_runs_on_into_the_next_service_day() {
    let ring = town([
        "one on R: A 23:50, B 23:55, C 24:02, A 24:08",
        "two on R: A 00:09, B 00:15, C 00:22, A 00:28",
    ]);
    assert_eq!(over_the_seam(&ring.days_of("two", &["2026-03-05"]), "23:55"), "one = two");
}

#[test]
fn a_stand_of_over_three_minutes_is_a_terminus() {
    let leaving = |time: &str| {
        let next = format!("two on R: A {time}, B 08:25, C 08:32, A 08:38");
        over_the_seam(&town([LAP, &next]), "08:10")
    };
    assert_eq!(["08:21", "08:21:01"].map(leaving), ["one = two", "one > two"]);
}

#[test]
fn a_line_that_turns_back_is_no_ring() {
    let line = town([
        "one on R: D 08:00, X 08:05, C 08:12, A 08:18",
        "two on R: A 08:21, B 08:25, Y 08:30, D 08:35",
    ]);
    assert_eq!(over_the_seam(&line, "08:10"), "one = two");
    assert_eq!(over_the_seam(&line.near("Y", "X", 30), "08:10"), "one > two");
    let spur = town([
        "one on R: A 08:00, X 08:02, B 08:05, C 08:12, X 08:16 !off, A 08:18",
        "two on R: A 08:21, X 08:23, B 08:25, C 08:32, X 08:36, A 08:38",
    ]);
    assert_eq!(over_the_seam(&spur, "08:10"), "one > two");
}

#[test]
fn the_vehicle_that_came_in_last_is_the_one_that_leaves() {
    let later = "other on R: A 08:01, B 08:06, C 08:09, A 08:20";
    let ring = town([LAP, later, "two on R: A 08:21, B 08:25, C 08:32, A 08:38"]);
    assert_eq!(over_the_seam(&ring, "08:08"), "other = two");
    assert_eq!(over_the_seam(&ring, "08:10"), "one > two");
}

#[test]
fn blocks_and_rules_overrule_the_look_of_a_ring() {
    let ring = town([LAP, "two on R: A 08:21, B 08:25, C 08:32, A 08:38"]);
    let blocks =
        ring.clone().cell("trips", "one", "block_id", "1").cell("trips", "two", "block_id", "2");
    assert_eq!(over_the_seam(&blocks, "08:10"), "one > two");
    let ruled = ring.file("transfers.txt", &[TRANSFERS, ",,one,two,5,"]);
    assert_eq!(over_the_seam(&ruled, "08:10"), "one > two");
}

/// A change at B takes five minutes, so only the rule lets a rider go on within three.
fn with_portions(trips: [&str; 2], rule: &str) -> Town {
    let rules = [TRANSFERS, "B,B,,,2,300", rule];
    town(trips).days(&["2026-03-04", "2026-03-05"]).file("transfers.txt", &rules)
}

#[test]
fn a_train_divides_on_the_way_whether_or_not_the_rule_names_the_stop() {
    for rule in ["B,B,main,wing,4,", "B,,main,wing,4,", ",,main,wing,4,"] {
        let town =
            with_portions(["main: A 08:00, B 08:30, C 09:00", "wing: B 08:33, D 08:50"], rule);
        for plan in [town.plan("A", "D", "07:50"), town.plan("A", "D", "07:50").reliability(1.0)] {
            let journey = plan.journey();
            let ends = rides(&journey).map(|it| (&*it.to.name, &it.scheduled_arrival[5..16]));
            assert_eq!(
                Vec::from_iter(ends),
                [("B", "03-04T08:30"), ("D", "03-04T08:50")],
                "{rule}"
            );
        }
    }
}

#[test]
fn a_portion_joins_a_train_on_the_way() {
    for rule in ["B,B,wing,main,4,", ",,wing,main,4,"] {
        let town =
            with_portions(["main: A 08:00, B 08:30, C 09:00", "wing: D 08:05, B 08:27"], rule);
        let journey = town.plan("D", "C", "08:00").by_the_timetable().journey();
        assert_eq!(&journey.arrival[5..16], "03-04T09:00", "{rule}");
    }
}
