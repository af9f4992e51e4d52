//! A program on what the release added to the crate's documented API.

use std::fmt::Debug;

use serde::Serialize;
use surehop::*;

use super::{QUARTER_TO_EIGHT, best, by_timetable, hills, hills_with_live_data, path};

fields! {
    Request { max_walk: Option<f64> }
    Answer { warnings: Vec<Warning>, next_service: Option<String> }
    Warning { code: WarningCode, message: String, ending: Option<Ending> }
    Journey { later: Vec<LaterStart>, step_free: Option<bool> }
    LaterStart { departure: String, arrival: String }
    ArrivalRange { bad_day: String }
    WalkLeg { steps: Vec<WalkStep> }
    WalkStep {
        turn: Turn, street: Option<String>, distance: u32, heading: Option<Compass>,
        by: Option<WalkBy>, entrance: Option<String>, sign: Option<String>, lift: Option<String>,
        level: Option<String>,
    }
    RideLeg {
        trip_short_name: Option<String>, occupancy: Option<Occupancy>, also_by: Vec<OtherVehicle>,
        walk_instead: Option<WalkInstead>,
    }
    OtherVehicle { trip_id: String, route_name: String, departure: String, arrival: String }
    WalkInstead { distance: u32, arrival: String }
    Location { near: Option<String> }
    Departure { trip_short_name: Option<String>, route_id: String, cancelled: bool }
    LineWay { headsign: String, stops: Vec<Location>, runs: Vec<Vec<String>>, headway: Option<u32> }
    Alert { severity: Option<Severity> }
    PresentAlert { alert: Alert, lines: Vec<String>, stops: Vec<String> }
    Summary {
        first_learned_date: Option<String>, last_learned_date: Option<String>,
        attributions: Vec<Attribution>, languages: Vec<String>, endings: Vec<Ending>,
        time_zone_data: Option<String>,
    }
    Ending { operator: String, mode: Option<Mode>, last_date: String, is_major: bool }
    Attribution { name: String, url: Option<String> }
    Suggestion { area: Option<String> }
    DrawnLine { id: String }
    DrawnStreet { name: String, is_path: bool, paths: Vec<String> }
    Report { last_date: String, endings: Vec<Ending> }
    StreetsReport { addresses: usize }
}

variants! {
    Compass { North, NorthEast, East, SouthEast, South, SouthWest, West, NorthWest }
    Occupancy { ManySeats, FewSeats, Standing, Full }
    PlaceKind { Address, Point }
    Severity { Info, Warning, Severe }
    Turn { Start, Straight, SlightLeft, SlightRight, Left, Right, Enter, Inside, Exit }
    WalkBy { Stairs, Escalator, Lift, Square }
    WarningCode { SearchCutShort, PartlyEnded, NothingRuns }
}

traits! {
    [Clone + Debug + PartialEq + Serialize + Send + Sync]: LineWay, PresentAlert, DrawnStreet;
    [Eq]: PresentAlert, Ending;
    [Copy + Eq]: Compass, Occupancy, Severity, Turn, WalkBy, WarningCode;
}

#[test]
fn it_is_told_what_ends_early_and_how_many_houses_there_are() {
    let compiler = Compiler::new()
        .feed(Source::path(path("railway")))
        .feed(Source::path(path("coaches")))
        .observed(Source::path(path("visits.csv")))
        .streets(Source::path(path("streets.osm.pbf")));
    let Compiled { snapshot, report, .. } = compiler.run().unwrap();
    assert_eq!([&report.last_date, &report.endings[0].last_date], ["2026-12-31", "2026-06-30"]);
    assert_eq!(report.streets.unwrap().addresses, 1);
    let summary = Planner::open(&snapshot).unwrap().summary();
    assert_eq!(summary.last_learned_date.as_deref(), Some("2026-03-03"));
}

#[test]
fn it_limits_walks_and_is_told_of_later_journeys() {
    let mut hills = hills();
    let mut request = by_timetable("44.0014,-26.998", "stop:peak");
    assert_eq!(&best(&mut hills, &request).later[0].arrival[11..16], "09:40");
    request.max_walk = Some(100.0);
    assert_eq!(hills.plan(&request).unwrap().journeys, []);

    let too_soon = Request::new("stop:central", "stop:peak").at("2025-12-29T07:45");
    assert!(hills.plan(&too_soon).unwrap().next_service.unwrap().starts_with("2026-01-01"));
}

#[test]
fn it_shows_a_board_a_line_and_the_alerts() {
    let mut hills = hills_with_live_data();
    let board: Vec<Departure> = hills.board("stop:central", 3, Some(QUARTER_TO_EIGHT)).unwrap();
    assert_eq!(Vec::from_iter(board.iter().map(|it| it.cancelled)), [false, false, true]);
    let ways: Vec<LineWay> = hills.line(&board[0].route_id, 2, Some(QUARTER_TO_EIGHT)).unwrap();
    assert_eq!((ways[0].stops.len(), ways[0].runs.len()), (4, 2));
    let alerts: Vec<PresentAlert> = hills.alerts();
    assert_eq!(alerts[0].alert.severity, Some(Severity::Severe));
}

#[test]
fn it_draws_streets_and_searches_near_a_point() {
    let hills = hills();
    let streets: Vec<DrawnStreet> = hills.streets(44.0, -27.0, 500.0);
    assert!(streets.iter().any(|it| it.name == "Mill Steps" && it.is_path), "{streets:?}");
    let found: Vec<Suggestion> = hills.search_stops_near("Station Road", 1, 44.0, -27.0);
    assert_eq!(found[0].kind, PlaceKind::Street);
}
