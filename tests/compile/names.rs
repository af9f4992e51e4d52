//! What the map lets a rider search for. Places are `north,east` in metres.

use surehop::{PlaceKind, Planner, Request};

use super::*;

const TOWN: [&str; 5] = [
    "highway=residential;name=Birch Avenue: -500,0 0,0 1000,0 1500,0",
    "highway=residential;name=Quarry Street;name:cy=Stryd y Chwarel: 1000,-1500 1000,0 1000,300",
    "highway=residential;name=Bassaleg Road: 0,0 0,900",
    "highway=residential;name=Caerleon Road: -500,0 -500,900",
    "place=village;name=Bassaleg: -300,400",
];

fn town(more: &[&str], relations: &[u8]) -> Planner {
    let extract = [&osm::extract(&[&TOWN, more].concat()), relations].concat();
    Planner::open(&osm::compile(osm::feed("0,0", "1500,0"), extract).unwrap().snapshot).unwrap()
}

/// The first suggestion, where it lies to the nearest 10 m, and whether it is sure.
fn first(planner: &Planner, text: &str) -> String {
    let Some(found) = planner.search_stops(text, 5).into_iter().next() else {
        return "none".into();
    };
    let (north, east) = osm::metres((found.lat, found.lon));
    let [north, east] = [north, east].map(|metres| (metres / 10.0).round() as i32 * 10);
    format!("{} at {north},{east}{}", found.name, if found.is_sure { "" } else { "?" })
}

#[test]
fn an_unknown_number_stays_on_its_street_and_says_so() {
    let planner = town(&["addr:street=Caerleon Road;addr:housenumber=14a: -490,400"], &[]);
    let found = planner.search_stops("14 Bassaleg Road", 5);
    let [street] = &found[..] else { panic!("{found:?}") };
    assert_eq!((street.kind, &*street.name), (PlaceKind::Street, "Bassaleg Road"));
    assert_eq!(street.unknown_number.as_deref(), Some("14"));
    assert_eq!(first(&planner, "14 Nowhere Road"), "none");
    assert_eq!(first(&planner, "14 Caerleon Road Bassaleg"), "14a Caerleon Road at -490,400");
}

#[test]
fn two_streets_find_their_corner() {
    let mut planner = town(&[], &[]);
    for (text, found) in [
        ("Birch Avenue & Quarry Street", "Birch Avenue & Quarry Street at 1000,0"),
        ("quarry st and birch ave", "Quarry Street & Birch Avenue at 1000,0"),
        ("Birch/Quarry", "Birch Avenue & Quarry Street at 1000,0"),
        ("Birch Avenue Quarry Street", "Birch Avenue & Quarry Street at 1000,0?"),
    ] {
        assert_eq!(first(&planner, text), found);
    }
    let mut plan = |from| planner.plan(&Request::new(from, "stop:Z").at("2026-03-04T07:00"));
    assert!(!plan("Birch Avenue & Quarry Street").unwrap().journeys.is_empty());
    assert_eq!(plan("Bassaleg Road & Quarry Street").unwrap_err().code, ErrorCode::UnknownPlace);
}

#[test]
fn streets_meet_across_a_roundabout_but_not_on_a_bridge() {
    let planner = town(
        &[
            "highway=residential;junction=roundabout: 1500,0 1510,10 1520,0 1510,-10 1500,0",
            "highway=residential;name=Mill Lane: 1510,10 1510,400",
            "highway=residential;name=High Way;bridge=yes: 1490,-30 1490,30",
        ],
        &[],
    );
    assert_eq!(first(&planner, "Birch Avenue & Mill Lane"), "Birch Avenue & Mill Lane at 1500,0");
    assert!(!first(&planner, "Birch Avenue & High Way").contains('&'));
}

#[test]
fn a_place_is_found_by_its_other_names() {
    let tags = "tourism=museum;name=Muzeum Zegarów;name:en=Clock Museum;alt_name=Pałac Wahadło";
    let planner = town(&[&format!("{tags};short_name=MDZ;name:etymology=Chronos: 200,20")], &[]);
    for text in ["Clock Museum", "palac wahadlo", "MDZ"] {
        assert_eq!(first(&planner, text), "Muzeum Zegarów at 200,20", "{text}");
        assert_eq!(planner.search_stops(text, 1)[0].place, "Muzeum Zegarów");
    }
    assert_eq!(first(&planner, "Chronos"), "none");
    assert!(first(&planner, "Stryd y Chwarel").starts_with("Quarry Street"));
}

#[test]
fn a_house_takes_its_street_from_a_relation_or_from_the_street_in_it() {
    let houses = [
        "building=yes;addr:housenumber=188: 20,600 20,620 40,620 40,600 20,600",
        "building=yes;addr:housenumber=7: -480,600 -480,620 -460,620 -460,600 -480,600",
    ];
    let relations =
        [osm::street_relation(Some("Bassaleg Road"), &[5]), osm::street_relation(None, &[4, 6])];
    let planner = town(&houses, &relations.concat());
    assert_eq!(first(&planner, "188 Bassaleg Road"), "188 Bassaleg Road at 30,610");
    assert_eq!(first(&planner, "7 Caerleon Road"), "7 Caerleon Road at -470,610");
}

#[test]
fn a_corner_goes_before_a_street_in_a_district_of_the_other_streets_name() {
    let planner = town(
        &["place=suburb;name=Quarry Street: 900,0", "highway=service;name=Stand 16: 0,0 0,-90"],
        &[],
    );
    assert_eq!(
        first(&planner, "Birch Avenue and Quarry Street"),
        "Birch Avenue & Quarry Street at 1000,0"
    );
    assert!(!planner.search_stops("Stand 25", 1).iter().any(|it| it.is_sure));
}
