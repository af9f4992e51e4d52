//! A place that was stored with one timetable, in the next.

use surehop::{ErrorCode, KnownPlace, PlaceChange, PlaceKind, Recognised};

use crate::kit::{Town, town};

/// The rider's stop has this id and this name. Its neighbour lies 1.5 km away.
fn timetable(id: &str, name: &str) -> Town {
    town([format!("t: A 08:00, {id} 08:10, N 08:15").as_str()])
        .place("A", 50.0, 8.0)
        .place(id, 50.1, 8.0)
        .near("N", id, 1500)
        .named(id, name)
        .named("N", "Robert Rd S212")
}

fn stored() -> KnownPlace {
    let planner = timetable("R", "Robert Rd S213").planner();
    planner.recognise(&KnownPlace::new("Robert Rd S213")).unwrap().into()
}

fn outcome(town: &Town, place: &KnownPlace) -> (String, Option<PlaceChange>) {
    let Recognised { place, change, .. } = town.planner().recognise(place).unwrap();
    (place, change)
}

#[test]
fn a_renumbered_stop_is_found_without_a_word() {
    let next = timetable("R2", "Robert Rd S213");
    assert_eq!(outcome(&next, &stored()), ("Robert Rd S213".into(), None));
}

#[test]
fn a_renamed_stop_is_found_by_its_id() {
    let renamed = ("Edmonton School".to_owned(), Some(PlaceChange::Renamed));
    let moved = timetable("R", "Edmonton School").place("R", 50.101, 8.0);
    assert_eq!(outcome(&moved, &stored()), renamed);
    let spot = ("50.10000,8.00000".to_owned(), Some(PlaceChange::Gone));
    assert_eq!(outcome(&timetable("R2", "Edmonton School"), &stored()), spot);
}

#[test]
fn an_id_or_a_name_that_has_passed_to_a_stop_elsewhere_is_not_followed() {
    for (id, name) in [("R", "Hospital"), ("R2", "Robert Rd S213")] {
        let next = timetable(id, name).place(id, 50.2, 8.0);
        let found = next.planner().recognise(&stored()).unwrap();
        assert_eq!((found.kind, found.change), (PlaceKind::Point, Some(PlaceChange::Gone)));
        assert_eq!(found.place, "50.10000,8.00000");
    }
}

#[test]
fn a_stop_that_keeps_its_id_and_its_name_may_move() {
    let next = timetable("R", "Robert Rd S213").place("R", 50.11, 8.0);
    assert_eq!(outcome(&next, &stored()), ("Robert Rd S213".into(), None));
}

#[test]
fn a_name_alone_never_becomes_one_with_another_number() {
    let planner = timetable("R", "Edmonton School").planner();
    for text in ["Robert Rd S213", "Robert Rd S21"] {
        let refusal = planner.recognise(&KnownPlace::new(text)).unwrap_err();
        assert_eq!(refusal.code, ErrorCode::UnknownPlace, "{text}");
    }
}

#[test]
fn a_name_alone_that_is_only_alike_says_so() {
    let next = timetable("R", "Edmonton School");
    let guessed = ("Edmonton School".to_owned(), Some(PlaceChange::Guessed));
    assert_eq!(outcome(&next, &KnownPlace::new("Edmonton")), guessed);
    assert_eq!(outcome(&next, &KnownPlace::new("edmonton school")).1, None);
}

#[test]
fn an_id_alone_gives_way_to_the_name_that_came_with_it() {
    let mut place = KnownPlace::new("stop:N");
    place.name = Some("Robert Rd S213".into());
    assert_eq!(outcome(&timetable("R", "Robert Rd S213"), &place).0, "Robert Rd S213");
}

#[test]
fn a_place_tells_whose_clock_it_keeps() {
    let town = timetable("R", "Border").cell("stops", "R", "stop_timezone", "Europe/London");
    let zone = |text: &str| town.planner().recognise(&KnownPlace::new(text)).unwrap().time_zone;
    assert_eq!([zone("Border"), zone("50.1001,8.0")], ["Europe/London"; 2]);
    assert_eq!(zone("A"), "Europe/Berlin");
}
