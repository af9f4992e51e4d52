//! Timed changes after a late feeder.

use surehop::Request;

use super::best;
use crate::kit::{Town, town};

fn timed(rules: &[&str]) -> Town {
    let head = ["from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type"];
    town([
        "in: A 08:00, B 08:20",
        "on: Z 08:10, B 08:22, C 08:40",
        "next: B 09:22, C 09:40",
        "last: C 08:41, D 09:00",
    ])
    .file("transfers.txt", &[&head, rules].concat())
}

#[test]
fn a_vehicle_waits_five_minutes_for_its_feeder() {
    for rule in ["B,B,in,on,1", "B,B,,,1"] {
        let late = |seconds| timed(&[rule]).live("07:55", [&*format!("in: A +{seconds}")]);
        assert_eq!(late(150).plan("A", "C", "07:55").trips()[0], "in on");
        assert_eq!(late(150).plan("A", "C", "09:00").arrive_by().trips()[0], "in on");
        assert_eq!(
            best(&late(420), "A", "C", "07:55"),
            "A 08:07 -in-> B 08:27, B 08:27 -on-> C 08:45"
        );
        assert_eq!(best(&late(420), "Z", "B", "07:55"), "Z 08:10 -on-> B 08:22");
        assert_eq!(late(421).plan("A", "C", "07:55").trips()[0], "in next");
    }
}

#[test]
fn it_does_not_wait_against_its_own_times_or_a_more_specific_rule() {
    let told = timed(&["B,B,,,1"]).live("07:55", ["in: A +180", "on: B +0"]);
    assert_eq!(told.plan("A", "C", "07:55").trips()[0], "in next");
    let excepted = timed(&["B,B,,,1", "B,B,in,on,0"]).live("07:55", ["in: A +180"]);
    assert_eq!(best(&excepted, "B", "C", "07:55"), "B 08:22 -on-> C 08:40");
}

#[test]
fn the_wait_is_passed_on_and_a_chosen_journey_holds() {
    let (town, request) =
        (timed(&["B,B,,,1", "C,C,,,1"]), Request::new("A", "D").at("2026-03-04T07:55"));
    let chosen = town.planner().plan(&request).unwrap().journeys[0].chosen_rides();
    let town = town.live("07:55", ["in: A +300"]);
    assert_eq!(best(&town, "C", "D", "07:55"), "C 08:43 -last-> D 09:02");
    assert_eq!(town.planner().recheck(&request, &chosen).unwrap().breach, None);
}
