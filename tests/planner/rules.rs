//! The feed's own rules for changes, and ways through stations. The oracle covers them at random;
//! these show one of each, worked out by hand.

use crate::kit::{Town, rides, town};

const TRANSFERS: &str =
    "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id";

#[test]
fn a_rule_for_two_trips_beats_the_rule_for_their_stop() {
    let town = town(["in: A 08:00, B 08:10", "soon: B 08:12, C 08:30", "later: B 08:25, C 08:43"]);
    let best =
        |rules: &[&str]| town.clone().file("transfers.txt", rules).plan("A", "C", "08:00").trips();
    assert_eq!(best(&[TRANSFERS, "B,B,2,300,,"])[0], "in later");
    assert_eq!(best(&[TRANSFERS, "B,B,2,300,,", "B,B,1,,in,soon"])[0], "in soon");
    assert_eq!(best(&[TRANSFERS, "B,B,3,,,"]), [""; 0]);
}

#[test]
fn a_timed_change_to_the_far_side_of_the_earth_is_none() {
    let town = town(["in: A 08:00, B 08:10", "on: C 08:12, D 08:30", "slow: A 08:00, D 09:00"])
        .place("C", -50.0, -170.0)
        .file("transfers.txt", &[TRANSFERS, "B,C,1,,,"]);
    for speed in [0.1, 0.2, 0.3, 0.4, 1.3] {
        let plan = town.plan("A", "D", "08:00").walking(5.0).with(|it| it.walk_speed = speed);
        assert_eq!(plan.trips(), ["slow"]);
    }
}

#[test]
fn staying_on_board_is_no_change() {
    let town = town(["out: A 08:00, B 08:10", "on: B 08:10, C 08:20"])
        .cell("trips", "out", "block_id", "7")
        .cell("trips", "on", "block_id", "7");
    let journey = town.plan("A", "C", "08:00").journey();
    let seated: Vec<bool> = rides(&journey).map(|ride| ride.stay_seated).collect();
    assert_eq!((journey.changes, seated), (0, vec![false, true]));
}

/// From one platform to the other it is 100 s by the stairs, and 400 s by the lift.
fn two_levels() -> Town {
    town(["in: A 08:00, P 08:10", "soon: Q 08:12, Z 08:30", "later: Q 08:20, Z 08:38"])
        .near("Q", "P", 10)
        .station("M", &["P", "Q"])
}

const PATHWAYS: &str =
    "pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional,traversal_time";

#[test]
fn a_wheelchair_takes_the_lift_and_not_the_stairs() {
    let town =
        two_levels().file("pathways.txt", &[PATHWAYS, "stairs,P,Q,2,1,100", "lift,P,Q,5,1,400"]);
    let on_foot = town.plan("A", "Z", "08:00").by_the_timetable().journey();
    assert_eq!((on_foot.terms.walking, on_foot.terms.time), (100, 1800));
    let step_free =
        town.plan("A", "Z", "08:00").by_the_timetable().with(|it| it.wheelchair = true).journey();
    assert_eq!((step_free.terms.walking, step_free.terms.time), (400, 2280));
}

#[test]
fn a_one_way_pathway_is_not_walked_backward() {
    let best =
        |row| two_levels().file("pathways.txt", &[PATHWAYS, row]).plan("A", "Z", "08:00").trips();
    assert_eq!(best("down,P,Q,4,0,60")[0], "in soon");
    assert_eq!(best("up,Q,P,4,0,60"), [""; 0]);
}
