//! A program on the crate's documented API.

use std::cell::Cell;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::rc::Rc;
use std::str::FromStr;
use std::time::{Duration, UNIX_EPOCH};

use serde::Serialize;
use serde::de::DeserializeOwned;
use surehop::*;

use super::{best, by_timetable, clock, open, path, price, read, request, rides};

fields! {
    Request {
        from: String, to: String, at: Option<String>, arrive_by: bool, reliability: f64,
        transfers: f64, walking: f64, walk_speed: f64, min_change: u32, timetable_only: bool,
        engine: Engine, alternatives: u32, wheelchair: bool, via: Option<String>,
        avoid_modes: Vec<Mode>, avoid_lines: Vec<String>, confidence: Option<f64>,
        breakpoints: bool, stops_along: bool,
    }
    Answer {
        journeys: Vec<Journey>, reason: Option<String>, reason_code: Option<ReasonCode>,
        breakpoints: Option<Breakpoints>,
    }
    Breakpoints { reliability: Vec<f64>, transfers: Vec<f64>, walking: Vec<f64> }
    Journey {
        departure: String, arrival: String, arrival_range: ArrivalRange,
        on_time_chance: Option<f64>, changes: u32, fare: Option<Fare>, cost: f64, terms: Terms,
        paper_price: Option<f64>, paper_arrival: Option<String>, legs: Vec<Leg>,
    }
    ArrivalRange { p10: String, p50: String, p90: String, outcomes: Vec<i32>, stranded_chance: f64 }
    Terms { time: i32, risk: i32, transfers: i32, walking: i32 }
    WalkLeg {
        mode: &'static str, from: Location, to: Location, departure: String, arrival: String,
        distance: u32, path: String,
    }
    RideLeg {
        mode: Mode, trip_id: String, service_date: String, route_id: String, route_name: String,
        color: String, text_color: String, headsign: String, stay_seated: bool, from: Location,
        to: Location, departure: String, arrival: String, scheduled_departure: String,
        scheduled_arrival: String, headway: Option<u32>, boarding: Option<Arrangement>,
        alighting: Option<Arrangement>, step_free: Option<bool>, stops: u32,
        stops_along: Vec<PassedStop>, catch_chance: f64, plan_b: Option<PlanB>, basis: Basis,
        vehicle: Option<VehiclePosition>, alerts: Vec<Alert>, path: String,
    }
    PlanB {
        trip_id: String, route_name: String, from: Location, departure: String, arrival: String,
    }
    Location { stop_id: Option<String>, name: String, platform: Option<String>, lat: f64, lon: f64 }
    PassedStop { stop: Location, arrival: String }
    Departure {
        mode: Mode, trip_id: String, route_name: String, color: String, text_color: String,
        headsign: String, from: Location, departure: String, scheduled_departure: String,
        headway: Option<u32>, basis: Basis,
    }
    Error { code: ErrorCode, message: String }
    LiveReport {
        timestamp: Option<String>, matched: usize, unmatched: usize, alerts: usize,
        fault: Option<LiveFault>,
    }
    LiveFault { code: LiveFaultCode, message: String }
    VehiclePosition { lat: f64, lon: f64, bearing: Option<f64>, timestamp: String }
    Alert {
        header: String, description: Option<String>, url: Option<String>, language: Option<String>,
    }
    Recheck { journey: Option<Journey>, breach: Option<Breach> }
    Breach { ride: usize, cause: BreachCause }
    Summary {
        agencies: Vec<String>, time_zone: String, first_date: String, last_date: String,
        stops: usize, lines: usize, trips: usize, bounds: [f64; 4], basis: Basis,
        learned_days: usize, streets_credit: Option<String>,
    }
    Suggestion {
        kind: PlaceKind, name: String, place: String, lat: f64, lon: f64, lines: Vec<String>,
        near: Option<String>,
    }
    Drawing { lines: Vec<DrawnLine>, stops: Vec<DrawnStop> }
    DrawnLine { name: String, mode: Mode, color: String, paths: Vec<String> }
    DrawnStop { name: String, place: String, lat: f64, lon: f64, lines: usize }
    Example { from: Suggestion, to: Suggestion, request: Request, sliders: Vec<&'static str> }
    Dilemma { from: Suggestion, to: Suggestion, request: Request, journeys: [Journey; 2] }
    Reach { features: Vec<ReachArea> }
    ReachArea { properties: ReachLimit, geometry: Shape }
    ReachLimit { minutes: u32, day: DayKind }
    Shape { coordinates: Vec<Vec<Vec<[f64; 2]>>> }
    Sliders { reliability: f64, transfers: f64, walking: f64 }
    Compiled { snapshot: Vec<u8>, report: Report }
    Report {
        stops: usize, lines: usize, trips: usize, findings: Vec<Finding>,
        history: Option<HistoryReport>, streets: Option<StreetsReport>,
    }
    Finding { file: String, action: Action, reason: String, count: u64, rows: Vec<FlawedRow> }
    FlawedRow { line: u32, value: String }
    HistoryReport {
        rows: u64, matched: u64, repeated: u64, runs: u64, days: u32, unmatched: Vec<Unmatched>,
        ignored_files: Vec<String>,
    }
    Unmatched {
        code: &'static str, reason: &'static str, rows: u64, file: String, line: u32, value: String,
    }
    StreetsReport {
        metres: u64, names: usize, stops_joined: usize, stops_outside: Vec<String>,
        stops_on_islands: Vec<String>,
    }
    Progress<'_> { step: &str, done: u64, total: u64 }
}

variants! {
    Action { Dropped, Skipped, Mended }
    Arrangement { PhoneAgency, AskDriver }
    Basis { Live, Observed, Assumed, Timetable }
    BreachCause { Cancelled, Skipped, Missed }
    DayKind { Typical, Bad }
    Engine { Surehop, Paper }
    ErrorCode {
        BadFeed, BadHistory, BadStreets, BadSnapshot, NewerSnapshot, BadRequest, BadProfile,
        UnknownPlace, AmbiguousPlace,
    }
    LiveFaultCode { Garbled, TooLarge, Stale, OtherTimetable }
    Mode { Tram, Subway, Rail, Bus, Trolleybus, Ferry, Gondola, Funicular, Other }
    PlaceKind { Stop, Street, Landmark }
    ReasonCode { NoStopInReach, OutsideTimetable, NoService, ConfidenceNotMet }
}

// What holds of a type's parts follows from what holds of it.
traits! {
    [Clone + Debug + PartialEq + Serialize + Send + Sync]:
        Request, Answer, Departure, LiveReport, Recheck, Summary, Drawing, Example, Dilemma, Reach,
        Sliders, Profile, Report, Error;
    [Eq]: Fare, LiveReport, Alert, ChosenRide, Report, Error;
    [Copy + Eq]:
        Terms, Breach, Progress, Action, Arrangement, Basis, BreachCause, DayKind, Engine,
        ErrorCode, LiveFaultCode, Mode, PlaceKind, ReasonCode;
    [Copy]: Sliders, ReachLimit;
    [Clone + Debug + Send + Sync]: Source, Compiled, ChosenRide;
    [Default]: Terms, Engine, LiveReport, Profile, Compiler, Report, HistoryReport, StreetsReport;
    [DeserializeOwned]: Request, Terms, ChosenRide, Profile;
    [Display]: Finding, HistoryReport, Unmatched, StreetsReport;
    [std::error::Error]: Error, LiveFault;
    [FromStr<Err = Error>]: Engine, Mode;
    [Hash]: Mode;
    [Ord]: Action;
    [Send]: Planner;
}

#[test]
fn it_compiles_a_feed_with_history_and_streets() {
    let heard = Rc::new(Cell::new(0));
    let listener = Rc::clone(&heard);
    let compiler = Compiler::new()
        .feed(Source::path(path("ferries")))
        .observed(Source::files([("visits.csv", read("visits.csv"))]))
        .streets(Source::bytes("streets.osm.pbf", read("streets.osm.pbf")))
        .on_progress(move |progress: Progress| listener.set(progress.done));
    let Compiled { snapshot, report, .. } = compiler.run().unwrap();
    assert!(heard.get() > 0);
    assert_eq!((report.stops, report.lines, report.trips), (5, 2, 4));
    let history = report.history.unwrap();
    assert_eq!((history.matched, history.unmatched[0].code), (6, "unknownTrip"));
    assert_eq!(report.streets.unwrap().stops_outside, ["gull", "seal"]);
    assert_eq!(Planner::open(&snapshot).unwrap().summary().learned_days, 1);
}

#[test]
fn it_plans_with_every_option() {
    let mut request = by_timetable("Mossbury", "Yarrowcroft", "08:13");
    (request.arrive_by, request.wheelchair) = (true, true);
    (request.reliability, request.transfers, request.walking) = (2.0, 0.5, 3.0);
    (request.walk_speed, request.min_change, request.alternatives) = (1.0, 120, 0);
    (request.breakpoints, request.stops_along) = (true, true);
    request.via = Some("stop:0.M0".into());
    request.avoid_modes = vec!["bus".parse().unwrap()];
    request.avoid_lines = vec!["T1".into()];
    let sent = serde_json::to_string(&request).unwrap();
    assert_eq!(serde_json::from_str::<Request>(&sent).unwrap(), request);

    let Answer { journeys, breakpoints, .. } = open("town.surehop").plan(&request).unwrap();
    let [journey] = &journeys[..] else { panic!("{journeys:?}") };
    assert!(breakpoints.is_some());
    assert_eq!((clock(&journey.arrival), journey.changes), ("08:12:10", 1));
    assert_eq!(price(journey), "1.50 EUR");
    let first = rides(journey)[0];
    assert_eq!((first.mode.name(), &*first.stops_along[0].stop.name), ("subway", "Candlecroft"));
}

#[test]
fn it_asks_for_confidence_and_for_the_papers_engine() {
    let mut town = open("town.surehop");
    let mut sure = request("Mossbury", "Yarrowcroft", "09:00");
    (sure.arrive_by, sure.confidence) = (true, Some(0.9));
    assert!(best(&mut town, &sure).on_time_chance.unwrap() >= 0.9);

    let mut published = request("Mossbury", "Yarrowcroft", "08:00");
    published.engine = "paper".parse().unwrap();
    assert!(best(&mut town, &published).paper_price.unwrap() > 0.0);
}

#[test]
fn it_tells_faults_by_their_codes() {
    let mut town = open("town.surehop");
    let mut code = |to, at| town.plan(&request("Mossbury", to, at)).unwrap_err().code;
    assert_eq!(code("stop:nowhere", "08:00"), ErrorCode::UnknownPlace);
    assert_eq!(code("Yarrowcroft", "soon"), ErrorCode::BadRequest);
    let too_late = Request::new("Mossbury", "Yarrowcroft").at("2050-03-04T08:00");
    assert_eq!(town.plan(&too_late).unwrap().reason_code, Some(ReasonCode::OutsideTimetable));
    assert_eq!(Planner::open(b"<html>").err().unwrap().code, ErrorCode::BadSnapshot);
    assert_eq!(ErrorCode::BadFeed.because("no stops").to_string(), "no stops");
}

#[test]
fn it_follows_a_journey_with_live_data() {
    let mut ferries = open("ferries.surehop");
    let crossing = request("stop:pier", "stop:seal", "08:50");
    let chosen: Vec<ChosenRide> = best(&mut ferries, &crossing).chosen_rides();
    let ten_to_nine = UNIX_EPOCH + Duration::from_secs(1_772_617_800);
    let report = ferries.set_live("agency", &read("live.pb"), Some(ten_to_nine));
    assert_eq!((report.fault, report.unmatched, report.alerts), (None, 0, 1));

    let journey = ferries.recheck(&crossing, &chosen).unwrap().journey.unwrap();
    let out = rides(&journey)[0];
    assert_eq!((out.basis, &*out.alerts[0].header), (Basis::Live, "Rough sea"));
    assert_eq!(out.vehicle.as_ref().unwrap().bearing, Some(180.0));
    ferries.clear_live("agency");
    assert_eq!(rides(&best(&mut ferries, &crossing))[0].basis, Basis::Assumed);
}

#[test]
fn it_shows_a_network() {
    let mut town = open("town.surehop");
    let found: Vec<Suggestion> = town.search_stops("mossbury", 1);
    let board = town.departures(&found[0].place, 2, Some("2026-03-04T08:02")).unwrap();
    assert_eq!((board.len(), &*board[0].route_name), (2, "M1"));
    assert_eq!(town.drawing().lines.len(), 15);
    let areas = town.reach(&request("Mossbury", "", "08:00")).unwrap().features;
    let limits = areas.iter().map(|area| area.properties);
    let mut typical: Vec<_> =
        limits.filter(|it| it.day == DayKind::Typical).map(|it| it.minutes).collect();
    typical.sort_unstable();
    assert_eq!(typical, [15, 30, 45]);
    let example: Example = town.example().unwrap();
    assert!(!town.plan(&example.request).unwrap().journeys.is_empty());
}

#[test]
fn it_learns_a_riders_sliders() {
    let mut profile = Profile::new();
    let Dilemma { journeys: [one, other], mut request, .. } =
        open("town.surehop").dilemma(&profile).unwrap();
    profile.record(one.terms, &[other.terms]);
    let (mut riding, mut on_foot) = (Terms::default(), Terms::default());
    (riding.time, on_foot.time, on_foot.walking) = (2400, 1200, 400);
    (0..5).for_each(|_| profile.record(riding, &[on_foot]));
    profile.fit().apply(&mut request);
    assert_eq!(profile.choices(), 6);
    assert!(request.walking > 2.0, "{request:?}");
}
