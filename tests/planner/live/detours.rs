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
