//! GBFS from outside: the docks in a snapshot, and their live counts.

use std::time::{Duration, UNIX_EPOCH};

use surehop::{LiveFaultCode, Planner};

use super::*;

fn with_docks(system: Source) -> (Planner, Vec<String>) {
    let Compiled { snapshot, report, .. } =
        Compiler::new().feed(Feed::riverside().source()).bikes(system).run().unwrap();
    assert_eq!(report.trips, 5);
    (Planner::open(&snapshot).unwrap(), report.findings.iter().map(ToString::to_string).collect())
}

fn names(planner: &Planner) -> Vec<String> {
    planner.drawing().docks.into_iter().map(|dock| dock.name).collect()
}

#[test]
fn docks_come_from_either_version_in_a_folder_or_alone() {
    let third = Feed::dial_a_ride().replacing(r#""Kai""#, r#"[{"text":"Kai","language":"de"}]"#);
    let alone = Source::bytes("stations", third.0["station_information.json"].clone());
    for system in [Feed::dial_a_ride().source(), third.source(), alone] {
        let (planner, findings) = with_docks(system);
        assert_eq!(names(&planner), ["Brücke", "Mühle", "Kai"]);
        assert_eq!((planner.summary().docks, findings.len()), (3, 0));
    }
}

#[test]
fn a_faulty_station_or_file_is_named_and_left_out() {
    for (old, new, cause, left) in [
        ("50.0203", "null", "line 3, dropped: lat or lon is not a number (\"7\")", 2),
        ("50.0203", "91", "line 3, dropped: the station is not on Earth", 2),
        ("\"quay\"", "\"mill\"", "line 4, skipped: an earlier station has the same id", 2),
        ("\"stations\"", "\"bikes\"", "the whole file, which has no list data.stations", 0),
        ("12},", "12}", "line 3, dropped: the whole file, which is not JSON", 0),
    ] {
        let (planner, findings) = with_docks(Feed::dial_a_ride().replacing(old, new).source());
        assert!(findings[0].contains(cause) && planner.summary().docks == left, "{findings:?}");
    }
    let (_, findings) = with_docks(Feed::riverside().source());
    assert!(findings[0].contains("has no station_information.json"), "{findings:?}");
}

#[test]
fn a_status_is_known_by_its_bytes() {
    let (mut planner, _) = with_docks(Feed::dial_a_ride().source());
    let files = Feed::dial_a_ride().0;
    let status = &files["station_status.json"];
    let report = planner.set_live("any", status.replace("quay", "pier").as_bytes(), None);
    assert_eq!(report.timestamp.as_deref(), Some("2026-03-04T07:50:00+01:00"));
    assert_eq!((report.docks, report.matched, report.unmatched, report.fault), (3, 2, 1, None));

    let later = Some(UNIX_EPOCH + Duration::from_secs(1_772_607_000 + 3600));
    for (message, now, code) in [
        (&**status, later, LiveFaultCode::Stale),
        (&status.replace("_id\":\"", "_id\":\"x"), None, LiveFaultCode::OtherTimetable),
        (&status[..200], None, LiveFaultCode::Garbled),
        (&files["station_information.json"], None, LiveFaultCode::Garbled),
    ] {
        assert_eq!(planner.set_live("any", message.as_bytes(), now).fault.unwrap().code, code);
    }
}
