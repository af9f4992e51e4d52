//! Private ways and gates, emergency exits, and the entrances of stations.

use super::osm;
use super::streets::{RIVER, Town, river_with, town};

const PRIVATE: [&str; 4] = ["access=private", "access=permit", "access=delivery", "foot=private"];
const PATH: &str = "highway=path: 0,0 50,0 100,0";

/// Over the river: as a change, to a stop, from a stop, and alone. By the bridge each is 300 m more.
fn crossings(more: &[&str]) -> [Option<u32>; 4] {
    let mut town = river_with(more);
    let [to, from] = [town.walk("0,-50", "stop:Z"), town.walk("stop:Y", "100,-50")];
    [town.change(), to, from, town.walk("100,-50", "0,-50")]
}

const BY_THE_BRIDGE: [Option<u32>; 4] = [Some(400), Some(450), Some(450), Some(500)];

#[test]
fn a_private_way_or_gate_is_no_short_cut() {
    for tag in PRIVATE {
        let way = format!("highway=path;{tag}: 0,0 50,0 100,0");
        assert_eq!(crossings(&[&way, "highway=path: 50,0 50,-20"]), BY_THE_BRIDGE, "{tag}");
        assert_eq!(
            crossings(&[PATH, &format!("barrier=gate;{tag}: 50,0")]),
            BY_THE_BRIDGE,
            "{tag}"
        );
    }
}

#[test]
fn nobody_is_sent_through_an_emergency_exit() {
    for door in ["entrance=emergency", "entrance=emergency;foot=yes", "door=yes;exit=emergency"] {
        assert_eq!(crossings(&[PATH, &format!("{door}: 50,0")]), BY_THE_BRIDGE, "{door}");
    }
    assert_eq!(crossings(&[PATH, "entrance=yes: 50,0"])[0], Some(100));
}

#[test]
fn a_journey_may_start_or_end_on_a_private_way() {
    for tag in PRIVATE {
        let mut town = river_with(&[&format!("highway=service;{tag}: 0,0 -200,0 -200,-400")]);
        let walks = [town.walk("-200,-300", "stop:A"), town.walk("stop:Y", "-200,-300")];
        assert_eq!(walks, [Some(500); 2], "{tag}");
    }
}

#[test]
fn only_those_who_live_on_an_estate_pass_its_gates() {
    let estate = |access: &str| {
        let gates = ["-20,0", "-20,600"].map(|it| format!("barrier=gate;access={access}: {it}"));
        let round = "highway=residential: 0,-3000 0,0 400,0 400,600 0,600";
        let inside = "highway=residential: 0,0 -20,0 -200,0 -200,600 -20,600 0,600";
        town("0,0", "0,600", &[round, inside, &gates[0], &gates[1]])
    };
    let mut town = estate("private");
    assert_eq!(town.walk("-200,100", "stop:Z"), Some(700));
    assert_eq!(town.walk("stop:Y", "-200,500"), Some(700));
    assert_eq!([town.change(), estate("yes").change()], [Some(1400), Some(1000)]);
}

#[test]
fn a_walk_may_lead_from_one_private_way_to_another() {
    let drive = |east| format!("highway=service;access=private: 0,{east} -100,{east} -200,{east}");
    let mut town = river_with(&[&drive(0), &drive(300)]);
    assert_eq!(town.walk("-200,0", "-200,300"), Some(700));
}

/// `B` lies on the north quay, and its station's entrance `E` on the south one.
fn station() -> super::Feed {
    let (lat, lon) = osm::degrees("0,-600");
    osm::feed("0,-700", "100,-600")
        .replacing("stop_lon\n", "stop_lon,parent_station,location_type\n")
        .replacing("\nY,", &format!(",S\nS,Station,50,8.49,,1\nE,Gate,{lat:.6},{lon:.6},S,2\nY,"))
}

#[test]
fn an_entrance_without_pathways_leads_to_the_platforms() {
    let mut town = Town::of(station(), &RIVER);
    for (from, to, metres) in [
        ("stop:E", "stop:Z", 130),
        ("0,-800", "stop:Z", 330),
        ("stop:B", "0,-800", 330),
        ("stop:Y", "stop:Z", 230),
    ] {
        let leg = town.leg(from, to).unwrap();
        assert!(leg.distance.abs_diff(metres) < 3 && leg.is_estimated, "{leg:?}");
        assert!(leg.steps.iter().any(|it| it.entrance.as_deref() == Some("Gate")), "{leg:?}");
    }
    assert_eq!(town.walk("100,-800", "stop:Z"), Some(200), "the street still leads there");
}
