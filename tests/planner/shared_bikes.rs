//! Shared bikes, with and without counts at their docks.

use serde_json::{Value, json};
use surehop::{BreachCause, EndMode, Journey, Planner, Request, Source, WarningCode};

use crate::kit::live::moment;
use crate::kit::{DAY, Point};
use crate::modes::{STATION, TRAINS, commuter_town, leg_by, outline};

/// Each with its metres north and east of the station. The first three lie by the city's stop.
const DOCKS: [(&str, i32, i32); 7] = [
    ("near", 40_000, 50),
    ("next", 40_000, 300),
    ("end", 40_000, 3500),
    ("door", 0, 4600),
    ("corner", 0, 4900),
    ("forecourt", 0, 50),
    ("yard", 0, 250),
];

fn gbfs(at: &str, stations: impl Iterator<Item = Value>) -> Vec<u8> {
    let data = json!({ "stations": Vec::from_iter(stations) });
    json!({ "last_updated": moment(at), "data": data }).to_string().into_bytes()
}

pub fn town_with_docks() -> Vec<u8> {
    let places = DOCKS.into_iter().map(|(id, north, east)| {
        let Point { lat, lon } = STATION.moved(north, east);
        json!({ "station_id": id, "name": id, "lat": lat, "lon": lon })
    });
    let system = Source::bytes("station_information.json", gbfs("07:00", places));
    commuter_town(TRAINS).compiler().bikes(system).run().unwrap().snapshot
}

fn status(at: &str, counts: impl IntoIterator<Item = [u32; 2]>) -> Vec<u8> {
    let rows = DOCKS.iter().zip(counts).map(|((id, ..), [bikes, places])| {
        json!({ "station_id": id, "num_bikes_available": bikes, "num_docks_available": places })
    });
    gbfs(at, rows)
}

/// All other docks have bikes and places to spare.
pub fn docks_at(at: &str, empty: &[&str], full: &[&str]) -> Vec<u8> {
    status(at, DOCKS.map(|(id, ..)| [empty, full].map(|it| if it.contains(&id) { 0 } else { 20 })))
}

/// From 4.5 km east of the station, by the docks `door` and `forecourt`, for the train at 08:00.
pub fn commute() -> Request {
    let mut request = Request::new(STATION.moved(0, 4500).to_string(), "stop:City");
    (request.at, request.access) = (Some(format!("{DAY}T07:15")), EndMode::SharedBike);
    request
}

/// From the city's stop to 3.5 km east of it.
pub fn errand() -> Request {
    let mut request = Request::new("stop:Station", STATION.moved(40_000, 3550).to_string());
    (request.at, request.egress) = (Some(format!("{DAY}T07:55")), EndMode::SharedBike);
    request
}

fn by_shared_bike(counts: Option<[[u32; 2]; 3]>, counted_at: &str) -> Journey {
    let mut planner = Planner::open(&town_with_docks()).unwrap();
    if let Some(counts) = counts {
        assert_eq!(planner.set_live("docks", &status(counted_at, counts), None).fault, None);
    }
    planner.plan(&errand()).unwrap().journeys.remove(0)
}

#[test]
fn a_dock_that_is_empty_or_full_now_is_not_counted_on() {
    let start = |journey: &Journey| leg_by(journey, "sharedBike").from.name.clone();
    let unknown = by_shared_bike(None, "07:55");
    assert_eq!(outline(&unknown), "train, walk, sharedBike, walk");
    let risk = leg_by(&unknown, "sharedBike").if_empty.clone().unwrap();
    assert_eq!(
        (start(&unknown), risk.chance, risk.next_dock.unwrap().name),
        ("near".into(), 0.1, "next".into())
    );

    let empty = Some([[0, 20], [10, 10], [10, 10]]);
    assert_eq!(start(&by_shared_bike(empty, "07:55")), "next");
    assert_eq!(start(&by_shared_bike(empty, "04:00")), "near", "an old count says little");
    assert_eq!(outline(&by_shared_bike(Some([[9, 9], [9, 9], [20, 0]]), "07:55")), "train, walk");
}

#[test]
fn a_last_bike_is_a_greater_risk_than_many() {
    let chance = |bikes| {
        let journey = by_shared_bike(Some([[bikes, 9], [0, 9], [0, 9]]), "07:55");
        (leg_by(&journey, "sharedBike").if_empty.as_ref().unwrap().chance, journey.terms.risk)
    };
    let (few, many) = (chance(3), chance(15));
    assert!(few.0 > 0.05 && many.0 < 0.01 && few.1 > many.1, "{few:?} {many:?}");
}

#[test]
fn a_recheck_blames_the_dock_and_not_the_train() {
    let mut planner = Planner::open(&town_with_docks()).unwrap();
    planner.set_live("docks", &docks_at("07:15", &[], &[]), None);
    let journey = planner.plan(&commute()).unwrap().journeys.remove(0);
    let (rides, at_the_last_moment) = (journey.chosen_rides(), commute().at(journey.departure));
    planner.set_live("docks", &status("07:15", [[1, 1]; 7]), None);
    let doubtful = planner.recheck(&at_the_last_moment, &rides).unwrap().journey.unwrap();
    assert!(crate::kit::rides(&doubtful).next().unwrap().catch_chance < 0.9);

    planner.set_live("docks", &docks_at("07:15", &["door"], &[]), None);
    assert_eq!(planner.recheck(&commute(), &rides).unwrap().breach, None, "the next dock will do");
    let mut breach = |empty: &[&str], full: &[&str]| {
        planner.set_live("docks", &docks_at("07:15", empty, full), None);
        let recheck = planner.recheck(&at_the_last_moment, &rides).unwrap();
        recheck.breach.map(|it| (it.cause, recheck.dock.unwrap().name))
    };
    assert_eq!(breach(&["door", "corner"], &[]), Some((BreachCause::DockEmpty, "door".into())));
    let full = breach(&[], &["forecourt", "yard"]);
    assert_eq!(full, Some((BreachCause::DockFull, "forecourt".into())));
}

#[test]
fn an_answer_says_why_an_end_has_no_shared_bike() {
    let mut planner = Planner::open(&town_with_docks()).unwrap();
    let mut warnings = |request: &Request| {
        planner.set_live("docks", &docks_at("07:15", &["door", "corner"], &["end"]), None);
        Vec::from_iter(planner.plan(request).unwrap().warnings.iter().map(|it| it.code))
    };
    assert_eq!(warnings(&commute()), [WarningCode::DocksEmpty]);
    assert_eq!(warnings(&errand()), [WarningCode::DocksFull]);
    let mut remote = commute();
    remote.from = STATION.moved(0, 3000).to_string();
    assert_eq!(warnings(&remote), [WarningCode::NoDockAtStart]);
    remote.access = EndMode::Bike;
    assert_eq!(warnings(&remote), []);
}
