//! A stop's departures, and the stops along a ride.

use surehop::ErrorCode;

use crate::kit::live::alert;
use crate::kit::{DAY, Town, rides, town};

/// Such as `08:05 fast`.
fn board(town: &Town, stop: &str, at: &str, limit: usize) -> Vec<String> {
    let (stop, at) = (format!("stop:{stop}"), format!("{DAY}T{at}"));
    let rows = town.planner().departures(&stop, limit, Some(&at)).unwrap();
    rows.iter().map(|row| format!("{} {}", &row.departure[11..16], row.trip_id)).collect()
}

#[test]
fn a_board_lists_all_lines_in_order_of_time() {
    let town = town([
        "gone on L: A 07:40, B 07:50, C 08:00",
        "slow on L: A 08:00, B 08:30, C 09:00",
        "fast on L: A 08:05, B 08:15, C 08:25",
        "cross: D 08:10, B 08:20, E 08:30",
    ]);
    assert_eq!(board(&town, "B", "08:15", 3), ["08:15 fast", "08:20 cross", "08:30 slow"]);
    assert_eq!(board(&town, "B", "08:16", 1), ["08:20 cross"]);
}

#[test]
fn a_board_leaves_out_what_cannot_be_boarded() {
    let town = town([
        "ends: A 08:00, B 08:10",
        "express: A 08:00, B 08:12 !on, C 08:20",
        "ring: B 08:15, C 08:25, B 08:35, D 08:45",
    ]);
    assert_eq!(board(&town, "B", "08:00", 10), ["08:15 ring", "08:35 ring"]);
}

#[test]
fn a_line_s_timetable_has_the_runs_that_are_under_way() {
    let town = town([
        "done on L: A 07:00, B 07:30, C 08:00",
        "going on L: A 07:40, B 08:04, C 08:40",
        "next on L: A 08:39, B 09:03, C 09:39",
    ]);
    let ways = town.planner().line("L", 5, Some(&format!("{DAY}T08:02"))).unwrap();
    assert_eq!(
        ways[0].runs.iter().map(|run| &run[1][11..16]).collect::<Vec<_>>(),
        ["08:04", "09:03"]
    );
}

#[test]
fn a_board_shows_a_closed_line_or_stop_as_closed_with_its_alert() {
    let rows = |selector: &str| {
        let town =
            town(["one on L: A 08:00, B 08:10, C 08:20", "two on M: A 08:05, B 08:15, C 08:25"]);
        let mut planner = town.hears("07:55", [alert("Flood", selector)]).planner();
        let rows = planner.board("stop:B", 5, Some(&format!("{DAY}T08:00"))).unwrap();
        let why = |row: &surehop::Departure| row.alerts.first().map(|it| it.header.clone());
        rows.iter().map(|row| (row.closed && row.cancelled, why(row))).collect::<Vec<_>>()
    };
    let (closed, open) = ((true, Some("Flood".to_owned())), (false, None));
    assert_eq!(rows("route=L effect=1"), [closed.clone(), open.clone()]);
    assert_eq!(rows("stop=B effect=1"), [closed.clone(), closed.clone()]);
    assert_eq!(rows("stop=B effect=1 from=08:12"), [open.clone(), closed]);
    assert_eq!(rows("stop=C effect=1"), [open.clone(), open]);
}

#[test]
fn a_point_has_no_board() {
    let error = town(["one: A 08:00, B 08:10"]).planner().departures("50.0,8.5", 5, None);
    assert_eq!(error.unwrap_err().code, ErrorCode::BadRequest);
}

#[test]
fn the_stops_along_a_ride_come_only_when_asked_for() {
    let town = town(["one: A 08:00, B 08:10, C 08:20 !on !off, D 08:30, E 08:40, F 08:50"]);
    let along = |is_asked| {
        let journey = town
            .plan("A", "E", "07:55")
            .by_the_timetable()
            .with(|it| it.stops_along = is_asked)
            .journey();
        let passed = rides(&journey).flat_map(|ride| &ride.stops_along);
        passed
            .map(|it| format!("{} {}", it.stop.stop_id.as_ref().unwrap(), &it.arrival[11..16]))
            .collect::<Vec<_>>()
    };
    assert_eq!(along(true), ["B 08:10", "D 08:30"]);
    assert_eq!(along(false), [""; 0]);
}
