//! What goes with the vehicle: its delay, its sign, its crowd and its ramp.

use surehop::Occupancy;

use super::{best, one_line};
use crate::kit::{Town, rides, town};

fn block(leaves: &str) -> Town {
    town(["in: A 07:40, B 08:10", &*format!("out: B {leaves}, C 08:40")])
        .cell("trips", "in", "block_id", "7")
        .cell("trips", "out", "block_id", "7")
}

#[test]
fn a_delay_goes_into_the_next_trip_less_the_layover() {
    let leaves = |updates: &[&str]| {
        best(&block("08:20").live("08:00", updates.iter().copied()), "B", "C", "08:00")[2..7]
            .to_owned()
    };
    assert_eq!(leaves(&["in: B +300"]), "08:20");
    assert_eq!(leaves(&["in: B +1500"]), "08:36");
    // The operator has sent another vehicle.
    assert_eq!(leaves(&["in: B +1500", "out: B +0"]), "08:20");
}

#[test]
fn riders_stay_on_board_a_late_vehicle() {
    let journey = block("08:10").live("07:35", ["in: A +180"]).plan("A", "C", "07:35").journey();
    assert_eq!((journey.changes, &journey.arrival[11..16]), (0, "08:43"));
}

#[test]
fn a_layover_within_a_trip_absorbs_a_delay() {
    let town = town(["t: A 08:00, B 08:10-08:20, C 08:30"]).live("08:00", ["t: A +300"]);
    assert_eq!(best(&town, "A", "C", "08:00"), "A 08:05 -t-> C 08:30");
}

#[test]
fn a_short_stand_absorbs_nothing() {
    let town = town(["t: A 08:00, B 08:10-08:13, C 08:30"]).live("08:00", ["t: A +300"]);
    assert_eq!(best(&town, "A", "C", "08:00"), "A 08:05 -t-> C 08:35");
}

#[test]
fn the_sign_and_the_crowd_are_the_live_ones() {
    let journey = one_line()
        .live("07:55", ["t headsign=Depot: A +0 crowded"])
        .plan("A", "B", "07:55")
        .journey();
    let ride = rides(&journey).next().unwrap();
    assert_eq!((&*ride.headsign, ride.occupancy), ("Depot", Some(Occupancy::Standing)));
}

#[test]
fn a_wheelchair_goes_by_the_vehicle_that_really_runs() {
    let first =
        |town: Town| town.plan("A", "B", "07:55").with(|it| it.wheelchair = true).trips().remove(0);
    assert_eq!(first(one_line().live("07:55", ["t wheelchair=3: A +0"])), "u");
    let high_floor = one_line().cell("trips", "t", "wheelchair_accessible", "2");
    assert_eq!(first(high_floor.clone().live("07:55", ["t wheelchair=2: A +0"])), "t");
    assert_eq!(
        first(high_floor.live("07:55", ["t is=replacement: A @08:01, C @08:05, B @08:09"])),
        "u"
    );
}

#[test]
fn a_delay_follows_its_vehicle_into_the_next_service_day() {
    let rule = ["from_trip_id,to_trip_id,transfer_type", "in,out,4"];
    let town =
        town(["in: A 23:40, B 24:10", "out: B 00:10, C 00:30"]).days(&["2026-03-04", "2026-03-05"]);
    let town = town.file("transfers.txt", &rule).live("23:35", ["in: A +300"]);
    assert_eq!(best(&town, "B", "C", "23:35"), "B 00:15 -out-> C 00:35");
}
