//! Sound history, streets and live data for Riverside, and what is done with damaged ones.
//! Shared with the fuzz targets.

use surehop::{Compiler, Planner, Source};

use super::exercise::{ask, exercise};
use super::feed::Feed;
use super::osm;

pub const HISTORY: &str = "\
service_date,trip_id_performed,trip_id_scheduled,scheduled_stop_sequence,trip_stop_sequence,stop_id,schedule_arrival_time,actual_arrival_time,actual_departure_time,schedule_relationship
2026-03-03,out,,,1,A,,,08:01,
2026-03-03,out,,,2,B,08:05,2026-03-03T08:07:00+01:00,08:08,
2026-03-04,out,,,2,,,,,Skipped
2026-03-04,v1,shuttle,,1,,,,09:01,
2026-03-04,shuttle,,,2,,,09:12,,
2026-03-04,shuttle,,,1,,09:20,09:21,,
2026-03-04,back,,,,,,,,Canceled
";

pub fn streets() -> [Vec<u8>; 2] {
    osm::unpacked_blocks(&[
        "highway=residential;name=Quay: 0,-500 0,0 0,150 0,300",
        "highway=footway;oneway:foot=yes;level=-1: 100,-500 100,0 100,150",
        "highway=steps;conveying=yes: 0,150 50,150 100,150",
        "highway=pedestrian;area=yes;name=Market: 0,0 0,-500 100,-500 100,0 0,0",
        "leisure=park;name=Green: 0,150 0,300 -90,300 0,150",
        "addr:interpolation=even: 10,-400 10,-100",
        "addr:street=Quay;addr:housenumber=2: 10,-400",
        "addr:street=Quay;addr:housenumber=20: 10,-100",
        "barrier=gate;entrance=main: 50,150",
    ])
}

/// Each of these says whether the input was of use.
pub fn try_history(table: &[u8]) -> bool {
    let compiler = Compiler::new().feed(Source::files(Feed::riverside().0));
    let outcome = compiler.observed(Source::bytes("visits.csv", table)).run();
    outcome.map(|it| exercise(&it.snapshot).unwrap()).is_ok()
}

pub fn try_streets(blocks: &[Vec<u8>]) -> bool {
    let blobs = blocks.iter().flat_map(|block| osm::blob("OSMData", block));
    let extract = osm::header("OsmSchema-V0.6").into_iter().chain(blobs).collect();
    osm::compile(osm::feed("0,0", "100,0"), extract)
        .map(|it| exercise(&it.snapshot).unwrap())
        .is_ok()
}

#[allow(dead_code, reason = "the tests mutate messages where they can write them")]
pub fn try_live(planner: &mut Planner, message: &[u8]) {
    let report = planner.set_live("feed", message, None);
    if report.matched + report.alerts > 0 {
        ask(planner);
    }
}
