use surehop::Basis;

use super::{best, one_line};
use crate::kit::live::vehicle;
use crate::kit::rides;

#[test]
fn a_new_run_can_be_ridden_and_has_its_vehicle() {
    for kind in ["new route=L", "added route=L", "added"] {
        let town = one_line().live("07:55", [&*format!("x is={kind}: A @07:58, C @08:07")]);
        let at = town.stops["A"].point;
        let town = town.hears("07:55", [vehicle(&format!("x is={kind}"), at)]);
        assert_eq!(best(&town, "A", "C", "07:55"), "A 07:58 -x-> C 08:07");
        let journey = town.plan("A", "C", "07:55").reliability(1.0).journey();
        let ride = rides(&journey).next().unwrap();
        assert_eq!((&*ride.route_id, &*ride.headsign, ride.vehicle.is_some()), ("L", "C", true));
    }
}

#[test]
fn a_copy_runs_beside_its_original() {
    let town = one_line().live("07:55", ["t is=duplicated as=t2 leaving=08:15:00: B +60"]);
    assert_eq!(best(&town, "A", "C", "07:55"), "A 08:00 -t-> C 08:20");
    assert_eq!(best(&town, "A", "C", "08:01"), "A 08:15 -t2-> C 08:36");
    let older_way = one_line().live("07:55", ["t is=added start=08:15:00"]);
    assert_eq!(best(&older_way, "A", "C", "08:01"), "A 08:15 -t-> C 08:35");
}

#[test]
fn a_replacement_takes_the_place_of_its_run() {
    let town = one_line().live("07:55", ["t is=replacement: A @08:02, D @08:18"]);
    assert_eq!(best(&town, "A", "D", "07:55"), "A 08:02 -t-> D 08:18");
    assert_eq!(best(&town, "A", "B", "07:55"), "A 08:30 -u-> B 08:40");
}

#[test]
fn a_run_of_an_unknown_line_or_with_one_known_stop_is_left_out() {
    let updates = ["x is=new route=Z: A @07:58, C @08:07", "y is=new route=L: A @07:58, Y @08:07"];
    assert_eq!(best(&one_line().live("07:55", updates), "A", "C", "07:55"), "A 08:00 -t-> C 08:20");
}

#[test]
fn a_new_run_without_a_forecast_has_no_live_times() {
    let basis = |calls: &str| {
        let town = one_line().live("07:55", [&*format!("x is=new route=L: {calls}")]);
        assert_eq!(best(&town, "A", "C", "07:55"), "A 07:58 -x-> C 08:07");
        rides(&town.plan("A", "C", "07:55").journey()).next().unwrap().basis
    };
    assert_eq!(basis("A =07:58 nodata, C =08:07 nodata"), Basis::Assumed);
    assert_eq!(basis("A =07:58, C =08:07"), Basis::Assumed);
    assert_eq!(basis("A =07:57 +60, C =08:06"), Basis::Live);
}
