//! Extracts that are wrong or damaged, and snapshots whose streets are.

use surehop::{Planner, Request};

use super::document::Document;
use super::mutations::mutate_bytes;
use super::*;

const MAP: [&str; 5] = [
    "highway=residential;name=Quay: 0,0 0,100 20,200 0,300 900,300",
    "highway=steps: 0,100 50,100",
    "highway=footway;bridge=yes: 50,100 80,150 50,200 50,100",
    "waterway=river: 30,0 30,280",
    "amenity=school;name=School: 10,10",
];

fn compile(extract: Vec<u8>) -> Result<Compiled, Error> {
    osm::compile(osm::feed("0,0", "60,120"), extract)
}

#[track_caller]
fn assert_refused(extract: impl Into<Vec<u8>>, cause: &str) {
    let error = compile(extract.into()).map(|compiled| compiled.report).unwrap_err();
    assert_eq!(error.code, ErrorCode::BadStreets);
    assert!(error.message.contains("city.osm.pbf") && error.message.contains(cause), "{error}");
}

#[test]
fn what_is_no_extract_says_what_it_is() {
    assert_refused("", "empty");
    assert_refused("\u{feff}<?xml version='1.0'?>\n<osm version='0.6'>", "XML");
    assert_refused("<!doctype html>", "web page");
    assert_refused(zip(Feed::riverside().files()), "a zip");
    assert_refused(clean(), "packed");
    assert_refused("stop_id,stop_name\n", "not an .osm.pbf");
    assert_refused(osm::header("HistoricalInformation"), "HistoricalInformation");
}

#[test]
fn an_extract_of_another_place_is_refused() {
    assert_refused(osm::extract(&["highway=path: 0,50000 0,50100"]), "no street near");
    assert_refused(osm::extract(&["highway=path: 0,1000 0,1100"]), "none of the feed's stops");
}

#[test]
fn an_extract_cut_off_anywhere_is_refused() {
    let whole = osm::extract(&MAP);
    for length in 0..whole.len() {
        assert_refused(&whole[..length], "");
    }
    assert_refused(&whole[..whole.len() - 9], "cut off");
    assert_refused([&whole[..], &[0, 0]].concat(), "cut off");
}

#[test]
fn the_order_and_repetition_of_blocks_do_not_change_the_snapshot() {
    let [nodes, ways] = osm::blocks(&MAP);
    let shuffled = [osm::header("DenseNodes"), ways, nodes.clone(), nodes].concat();
    assert!(compile(shuffled).unwrap().snapshot == compile(osm::extract(&MAP)).unwrap().snapshot);
}

#[test]
fn mutated_streets_in_a_snapshot_are_refused_or_safe_to_walk() {
    let snapshot = compile(osm::extract(&MAP)).unwrap().snapshot;
    let sound: Document =
        rmp_serde::from_read(flate2::read::GzDecoder::new(&snapshot[..])).unwrap();
    let parts = ["junctions.", "edges.", "bends.", "anchors.", "landmarks.", "walks."];
    let is_of_streets = |name: &&String| parts.iter().any(|part| name.starts_with(part));
    let names: Vec<_> = sound.columns.keys().filter(is_of_streets).collect();
    let opens = |seed: &u64| {
        println!("seed {seed}");
        let (mut random, mut document) = (fastrand::Rng::with_seed(*seed), sound.clone());
        let name = random.choice(&names).unwrap();
        mutate_bytes(document.columns.get_mut(*name).unwrap(), &mut random);
        let Ok(mut planner) = Planner::open(&document.with_right_checksum().to_bytes()) else {
            return false;
        };
        let _ = planner.search_stops("qu", 5);
        for (from, to) in [("stop:Y", "stop:Z"), ("School", "stop:B"), ("50.0007,8.502", "Quay")] {
            let mut request = Request::new(from, to).at("2026-03-04T07:00");
            request.wheelchair = random.bool();
            let _ = planner.plan(&request);
        }
        true
    };
    let opened = (0..2000).filter(opens).count();
    assert!((200..1800).contains(&opened), "both outcomes must be tried, but {opened} opened");
}
