//! GTFS-Flex from outside. What is faulty is named and left out, and the timetable stays.

use surehop::{Planner, Request};

use super::*;

/// The first finding on a file, and how many on-demand trips are left.
fn outcome(feed: Feed, file: &str) -> (String, usize) {
    let report = compile(feed.source()).unwrap().report;
    assert_eq!(report.trips, 3);
    let finding = report.findings.iter().find(|it| it.file == file);
    (finding.map(ToString::to_string).unwrap_or_default(), report.on_demand_trips)
}

fn with_zones(geometries: impl Iterator<Item = String>) -> Feed {
    let features =
        geometries.enumerate().map(|(id, it)| format!(r#"{{"id":{id},"geometry":{it}}},"#));
    let start = r#""features":["#;
    Feed::dial_a_ride().replacing(start, &format!("{start}{}", String::from_iter(features)))
}

fn zigzag(points: usize) -> String {
    let ring = Vec::from_iter((1..points).map(|it| format!("[{},{}]", it as f64 / 1e4, it % 2)));
    format!(r#"{{"type":"Polygon","coordinates":[[{}]]}}"#, ring.join(","))
}

#[test]
fn zones_and_their_lines_are_summed_up_and_drawn() {
    let planner = Planner::open(&compile(Feed::dial_a_ride().source()).unwrap().snapshot).unwrap();
    let (summary, drawing) = (planner.summary(), planner.drawing());
    assert_eq!((summary.trips, summary.on_demand_trips, summary.takes_bikes), (3, 3, true));
    assert_eq!(summary.bounds, [49.9, 8.4, 50.3, 8.8]);
    let zones = Vec::from_iter(drawing.zones.iter().map(|it| (&*it.name, it.paths.len())));
    assert_eq!(zones, [("Große Heide", 2), ("Rufbus", 2)]);
    let lines = Vec::from_iter(drawing.lines.iter().map(|it| (&*it.name, it.paths.len())));
    assert_eq!(lines, [("24", 1), ("Rufbus", 0)]);
    assert_eq!(planner.search_stops("Große Straße", 1)[0].lines, ["Rufbus"]);
}

#[test]
fn a_network_without_them_says_nothing_of_zones_or_bikes() {
    let planner = Planner::open(&clean()).unwrap();
    let json = serde_json::to_string(&(planner.summary(), planner.drawing())).unwrap();
    assert!(["onDemandTrips", "docks", "takesBikes", "zones"].iter().all(|it| !json.contains(it)));
}

#[test]
fn a_feed_needs_neither_stops_nor_a_fixed_line() {
    let mut feed = Feed::dial_a_ride().without("stops.txt");
    for name in ["trips.txt", "stop_times.txt"] {
        let text = feed.0.get_mut(name).unwrap();
        *text = text
            .split_inclusive('\n')
            .filter(|it| it.contains("door") || it.contains("trip_id"))
            .collect();
    }
    let snapshot = compile(feed.source()).unwrap().snapshot;
    exercise::exercise(&snapshot).unwrap();
    let mut planner = Planner::open(&snapshot).unwrap();
    let summary = planner.summary();
    assert_eq!(
        (summary.stops, &*summary.first_date, &*summary.last_date),
        (0, "2026-03-07", "2026-04-26")
    );
    assert_eq!(summary.bounds, [49.9, 8.4, 50.03, 8.6]);
    let request = Request::new("50.0,8.5", "50.01,8.5").at("2026-03-07T09:00");
    assert!(!planner.plan(&request).unwrap().journeys.is_empty());
    assert!(planner.reach(&request).is_ok() && planner.example().is_none());
    assert!(planner.line("van", 3, Some("2026-03-07T09:00")).is_ok());
}

#[test]
fn a_faulty_zone_is_named_and_costs_only_its_own_calls() {
    for (old, new, cause) in [
        ("MultiPolygon", "Point", "the geometry is neither a Polygon nor a MultiPolygon"),
        ("MultiPolygon", "Polygon", "a position is not a pair of numbers"),
        ("[8.8,50.3]", "[8.8,150.3]", "a position is not on Earth"),
        ("[8.8,50.3]", "8.8", "the coordinates are not nested"),
        ("[8.8,", "[8.7,", "the polygon encloses no area"),
        (r#""id":"isles","#, "", "id is missing"),
    ] {
        let (finding, left) = outcome(Feed::dial_a_ride().replacing(old, new), "locations.geojson");
        assert!(finding.contains(&format!("line 5, dropped: {cause}")) && left == 2, "{finding}");
    }
    let (finding, left) =
        outcome(Feed::dial_a_ride().replacing("]}},", "]}}"), "locations.geojson");
    assert!(
        finding.contains("line 5, dropped: the whole file, which is not JSON") && left == 0,
        "{finding}"
    );
}

#[test]
fn a_faulty_booking_rule_is_named_and_its_trips_stay() {
    for (old, new, cause) in [
        ("hour,1,60", "hour,1,", "line 3, dropped: prior_notice_duration_min is empty"),
        ("hour,1,60", "hour,1,600000", "passes the limit of 366 days"),
        ("hour,1,60", "hour,3,60", "line 3, dropped: booking_type is none of 0, 1 and 2"),
        ("17:00:00,office", "17:00:00,shop", "line 4, dropped: prior_notice_service_id is unknown"),
        (
            "https://example.org/book",
            "javascript:book()",
            "mended: booking_url is no http or https address",
        ),
        ("booking_type", "kind", "the whole file, which has no column booking_type"),
        ("Bitte", &"x".repeat(300_000), "the whole file"),
    ] {
        let (finding, left) = outcome(Feed::dial_a_ride().replacing(old, new), "booking_rules.txt");
        assert!(finding.contains(cause) && left == 3, "{finding}");
    }
}

#[test]
fn zones_and_their_points_have_limits() {
    let finding = |feed| outcome(feed, "locations.geojson").0;
    let many = |count, points| with_zones(std::iter::repeat_n(zigzag(points), count));
    assert_eq!(finding(many(1, 100_000)), "");
    assert!(finding(many(1, 100_001)).contains("the limit of 100000 points"));
    assert!(finding(many(10, 100_000)).contains("the limit of 1000000 points"));
    assert_eq!(finding(many(9_998, 4)), "");
    assert!(finding(many(9_999, 4)).contains("the limit of 10000 zones"));
}

#[test]
fn rows_may_come_in_any_order() {
    let mut feed = Feed::dial_a_ride();
    for name in ["stop_times.txt", "booking_rules.txt", "location_group_stops.txt"] {
        let text = feed.0.get_mut(name).unwrap();
        let mut rows = Vec::from_iter(text.split_inclusive('\n'));
        rows[1..].reverse();
        *text = rows.concat();
    }
    let [reversed, plain] = [feed, Feed::dial_a_ride()].map(|it| compile(it.source()).unwrap());
    assert_eq!(reversed.snapshot, plain.snapshot);
}
