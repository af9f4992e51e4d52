//! Stops, stations, names and points as the ends of a journey.

use surehop::{ErrorCode, Leg, ReasonCode};

use crate::kit::{Town, town};

fn one_ride() -> Town {
    town(["t: A 08:30, B 08:50"])
}

#[test]
fn a_station_stands_for_its_platforms() {
    let town = town(["in: A 08:00, P1 08:10", "on: P2 08:20, Z 08:30"])
        .near("P2", "P1", 40)
        .station("M", &["P1", "P2"]);
    assert_eq!(town.plan("M", "Z", "08:20").best(), "P2 08:20 -on-> Z 08:30");
    assert_eq!(town.plan("A", "M", "07:55").best(), "A 08:00 -in-> P1 08:10");
    assert_eq!(town.plan("A", "Z", "07:55").trips(), ["in on"]);
}

#[test]
fn platforms_connect_however_far_apart() {
    let apart = town(["in: A 08:00, P1 08:10", "on: P2 08:50, Z 09:00"]).near("P2", "P1", 1600);
    assert_eq!(apart.plan("A", "Z", "08:00").best(), "no journey");
    let joined = apart.station("M", &["P1", "P2"]);
    let journey = "A 08:00 -in-> P1 08:10, walk 2080 m, P2 08:50 -on-> Z 09:00";
    assert_eq!(joined.plan("A", "Z", "08:00").best(), journey);
}

#[test]
fn a_journey_between_points_walks_at_both_ends() {
    let town = one_ride();
    let (from, to) = (town.north_of("A", -100), town.north_of("B", 200));
    assert_eq!(
        town.plan(&from, &to, "08:00").best(),
        "walk 130 m, A 08:30 -t-> B 08:50, walk 260 m"
    );

    let journey = town.plan(&from, &to, "08:00").by_the_timetable().journey();
    assert_eq!(journey.departure, "2026-03-04T08:28:16+01:00");
    assert_eq!(journey.arrival, "2026-03-04T08:53:28+01:00");
    let Leg::Walk(walk) = &journey.legs[0] else { panic!("{journey:?}") };
    assert_eq!((walk.from.stop_id.as_deref(), walk.to.stop_id.as_deref()), (None, Some("A")));
}

#[test]
fn a_walk_to_the_first_stop_reaches_5000_m_where_nothing_else_works() {
    let town = one_ride();
    let from = |metres| town.plan(&town.north_of("A", metres), "B", "07:00");
    assert_eq!(from(-3846).best(), "walk 5000 m, A 08:30 -t-> B 08:50");
    assert_eq!(from(-3847).reason().0, ReasonCode::NoStopInReach);
}

#[test]
fn a_walk_with_no_ride_reaches_5000_m_where_nothing_else_works() {
    let town = one_ride();
    let to = |metres| town.plan("A", &town.north_of("A", metres), "08:00").best();
    assert_eq!(to(-3846), "walk 5000 m");
    assert_eq!(to(-3847), "no journey");
}

#[test]
fn a_walk_alone_starts_or_ends_at_the_time_asked() {
    let town = one_ride().near("B", "A", 500);
    let leaving = town.plan("A", "B", "08:00").journey();
    assert_eq!((&*leaving.arrival, leaving.changes), ("2026-03-04T08:08:40+01:00", 0));
    let arriving = town.plan("A", "B", "08:00").arrive_by().journey();
    assert_eq!(arriving.departure, "2026-03-04T07:51:20+01:00");
}

#[test]
fn the_same_place_at_both_ends_costs_nothing() {
    let journey = one_ride().plan("A", "A", "08:00").journey();
    assert_eq!((journey.cost, &journey.departure), (0.0, &journey.arrival));
}

#[test]
fn a_name_is_found_whatever_its_case_and_accents() {
    let town = one_ride().named("A", "Žaliasis tiltas").named("B", "Вокзал");
    assert_eq!(town.plan("Žaliasis tiltas", "Вокзал", "08:00").trips(), ["t"]);
    assert_eq!(town.plan(" zaliasis TILTAS ", "вокзал", "08:00").trips(), ["t"]);
}

#[test]
fn a_name_stands_for_both_sides_of_the_street() {
    let town = town(["north: N 08:00, A 08:10", "south: S 08:00, B 08:10"])
        .near("S", "N", 30)
        .named("N", "Market")
        .named("S", "Market");
    assert_eq!(town.plan("Market", "A", "08:00").best(), "N 08:00 -north-> A 08:10");
    assert_eq!(town.plan("Market", "B", "08:00").best(), "S 08:00 -south-> B 08:10");
}

#[test]
fn a_name_shared_by_distant_stops_is_refused_with_their_ids() {
    let town = town(["t: X1 08:00, B 08:10, X2 08:20"]).named("X1", "Church").named("X2", "Church");
    let error = town.plan("Church", "B", "08:00").error();
    assert_eq!(error.code, ErrorCode::AmbiguousPlace);
    assert!(error.message.contains("stop:X1") && error.message.contains("stop:X2"), "{error}");
}

#[test]
fn an_unknown_place_is_named() {
    for (place, named) in [("stop:nowhere", "nowhere"), ("Atlantis", "Atlantis")] {
        let error = one_ride().plan("A", place, "08:00").error();
        assert_eq!(error.code, ErrorCode::UnknownPlace);
        assert!(error.message.contains(named), "{error}");
    }
}

#[test]
fn a_suggested_place_can_be_planned_from() {
    let town = town(["t: X1 08:00, B 08:10, X2 08:20"]).named("X1", "Church").named("X2", "Church");
    let suggestions = town.planner().search_stops("chur", 5);
    let mut journeys: Vec<String> =
        suggestions.iter().map(|found| town.plan(&found.place, "B", "08:00").best()).collect();
    journeys.sort();
    assert_eq!(journeys, ["X1 08:00 -t-> B 08:10", "no journey"]);
}
