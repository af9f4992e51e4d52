use super::{best, one_line};
use crate::kit::live::{detour, update};

#[test]
fn a_detour_takes_stops_out_and_delays_the_rest() {
    let town = one_line().hears("07:55", [detour("t", [20, 30], 240, &[])]);
    assert_eq!(best(&town, "A", "C", "07:55"), "A 08:30 -u-> C 08:50");
    assert_eq!(best(&town, "A", "D", "07:55"), "A 08:00 -t-> D 08:34");
}

#[test]
fn a_detour_puts_stops_in_and_keeps_the_runs_delay() {
    let town = one_line().near("X", "B", 2500);
    let town = town.hears("07:55", [detour("t", [20, 20], 0, &[("X", 720)]), update("t: A +120")]);
    assert_eq!(best(&town, "A", "X", "07:55"), "A 08:02 -t-> X 08:14");
    assert_eq!(best(&town, "A", "B", "07:55"), "A 08:30 -u-> B 08:40");
}

#[test]
fn a_board_shows_what_will_not_come() {
    let mut planner = one_line().live("07:55", ["t is=cancelled", "u is=deleted"]).planner();
    let rows = planner.board("stop:A", 5, None).unwrap();
    assert_eq!(
        rows.iter().map(|it| (&*it.trip_id, it.cancelled)).collect::<Vec<_>>(),
        [("t", true)]
    );
    assert_eq!(planner.departures("stop:A", 5, None).unwrap(), []);
}

#[test]
fn an_update_for_a_detour_counts_its_delays_from_it() {
    let town = one_line().hears("07:55", [detour("t", [20, 20], 600, &[])]);
    for text in ["detoured=t: A +0, C +0, D +0", "detoured=t: #1 +0", "t: C +600"] {
        let town = town.clone().live("07:55", [text]);
        assert_eq!(best(&town, "A", "D", "07:55"), "A 08:00 -t-> D 08:40", "{text}");
    }
}

#[test]
fn a_detour_numbers_its_own_calls() {
    let leaves = |stops: &[(&str, i64)], calls: &str, from: &str| {
        let own = update(&format!("detoured=t: {calls}"));
        let town = one_line().near("X", "B", 2500).hears("07:55", [own, update("t: A +60")]);
        best(&town.hears("07:50", [detour("t", [20, 20], 0, stops)]), from, "D", "07:55")
    };
    assert_eq!(leaves(&[], "#2 @08:23", "C"), "C 08:23 -t-> D 08:33");
    assert_eq!(leaves(&[("X", 600)], "#2 @08:17", "X"), "X 08:17 -t-> D 08:37");
    assert_eq!(leaves(&[("unlisted", 300), ("X", 600)], "#3 +120", "X"), "X 08:12 -t-> D 08:32");
    assert_eq!(leaves(&[("unlisted", 300)], "#3 +120", "C"), "C 08:22 -t-> D 08:32");
}

#[test]
fn the_numbers_of_an_unknown_detour_are_not_taken_for_the_timetables() {
    let told = |text| best(&one_line().live("07:55", [text]), "B", "D", "07:55");
    assert_eq!(told("detoured=t: #20 +300"), "B 08:10 -t-> D 08:30");
    assert_eq!(told("detoured=t: B +300"), "B 08:15 -t-> D 08:35");
}
