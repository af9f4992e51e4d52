//! Which run a message means.

use super::{best, one_line, shown};
use crate::kit::live::{alert, message_at, update};
use crate::kit::town;

#[test]
fn the_tail_of_an_id_names_a_trip_if_it_names_only_one() {
    let subway = town([
        "WINTER-Wed_048000_4..S06R on 4: A 08:00, B 08:10",
        "WINTER-Wed_148000_4..S06R on 4: A 08:20, B 08:30",
    ]);
    for id in ["048000_4..S06R", "048000_4..S", "048000_4..S13X"] {
        let town = subway.clone().live("07:55", [&*format!("{id} route=4: A +180")]);
        assert!(best(&town, "A", "B", "07:55").starts_with("A 08:03"), "{id}");
    }
    assert!(
        best(&subway.live("07:55", ["8000_4..S06R route=4: A +180"]), "A", "B", "07:55")
            .starts_with("A 08:00")
    );
}

#[test]
fn an_original_id_or_a_line_and_a_start_name_a_trip() {
    let renamed = one_line().cell("trips", "t", "original_trip_id", "41");
    for text in ["41 is=cancelled", "unheard-of route=L start=08:00:00 date=20260304 is=cancelled"]
    {
        assert_eq!(renamed.clone().live("07:55", [text]).plan("A", "B", "07:55").trips(), ["u"]);
    }
}

#[test]
fn one_operators_message_leaves_anothers_trip_alone() {
    let bus = town(["7 on bus: A 08:00, B 08:10", "b2 on bus: A 09:00, B 09:10"]);
    let rail = town(["7 on rail: Y 08:00, Z 08:10", "r2 on rail: Y 09:00, Z 09:10"])
        .place("Y", 51.0, 8.5)
        .place("Z", 51.1, 8.5);
    let both = bus.merged_with(rail);
    let leaves = |entities: Vec<_>| {
        let town = both.clone().hears("07:55", entities);
        [("A", "B"), ("stop:Y", "stop:Z")]
            .map(|(from, to)| shown(&town.plan(from, to, "07:55").journey())[2..7].to_owned())
    };
    assert_eq!(leaves(vec![update("7 is=cancelled"), update("r2: Y +0")]), ["08:00", "09:00"]);
    assert_eq!(leaves(vec![update("7 route=bus is=cancelled")]), ["09:00", "08:00"]);
    assert_eq!(leaves(vec![update("7 is=cancelled")]), ["08:00", "08:00"]);
    assert_eq!(
        leaves(vec![alert("Shut", "effect=1 trip=7"), update("b2: A +0")]),
        ["09:00", "08:00"]
    );
}

#[test]
fn a_start_is_on_the_clock_of_its_own_feed() {
    let agency = ["agency_name,agency_timezone", "West,Europe/London"];
    let west = town(["w on W: Y 08:00, Z 08:10"])
        .place("Y", 51.0, 0.0)
        .place("Z", 51.1, 0.0)
        .file("agency.txt", &agency);
    let mut planner = one_line().merged_with(west).planner();
    let mut matched = |start: &str| {
        let text = format!("route=W start={start} date=20260304 is=cancelled");
        planner.set_live("feed", &message_at("08:55", [update(&text)]), None).matched
    };
    assert_eq!([matched("08:00:00"), matched("09:00:00")], [1, 0]);
}
