//! A bad row or trip is dropped and reported, and the feed is kept.

use super::*;

fn findings(feed: Feed) -> Vec<String> {
    compile(feed.source()).unwrap().report.findings.iter().map(ToString::to_string).collect()
}

#[test]
fn a_bad_row_is_named_and_changes_nothing_else() {
    let cases = [
        ("stops.txt", "X,Pole,91,8", "line 11, dropped: stop_lat is not on Earth (\"91\")"),
        ("stops.txt", "A,Other,51,8", "line 11, skipped: an earlier row has the same id (\"A\")"),
        (
            "stops.txt",
            "X,a,b,50,8,0,,,0,Z",
            "line 11, dropped: the row has more cells than the header (\"Z\")",
        ),
        (
            "calendar_dates.txt",
            "week,20260230,1",
            "line 5, dropped: date is not a date (\"20260230\")",
        ),
        (
            "calendar_dates.txt",
            "weak,20260304,2",
            "line 5, skipped: no trip has this service_id (\"weak\")",
        ),
        ("trips.txt", "bus,week,ghost", "line 7, dropped: the trip has no stop times (\"ghost\")"),
        (
            "stop_times.txt",
            "out,8:61,8:61,D,40",
            "line 15, dropped: arrival_time is not a time (\"8:61\")",
        ),
        (
            "frequencies.txt",
            "shuttle,20:00,21:00,0",
            "line 4, dropped: headway_secs is not a whole number in its range (\"0\")",
        ),
        (
            "transfers.txt",
            "A,B,,,,,4",
            "line 6, dropped: transfer_type needs from_trip_id and to_trip_id (\"4\")",
        ),
    ];
    for (file, row, finding) in cases {
        let feed = Feed::riverside().with_rows(file, &[row]);
        assert!(compile(feed.clone().source()).unwrap().snapshot == clean(), "{row}");
        assert_eq!(findings(feed), [format!("{file} {finding}")]);
    }
}

#[test]
fn unclosed_quotes_cost_only_their_own_rows() {
    let feed = Feed::riverside().replacing("\nA,", "\nX,\"Open,50,8,0,,,0,\nA,");
    let feed = feed.replacing("\nB,", "\nY,\"Open,50,8,0,,,0,\nB,");
    assert!(compile(feed.clone().source()).unwrap().snapshot == clean());
    assert_eq!(findings(feed), ["stops.txt line 2 and 1 more, dropped: a quote is not closed"]);
}

#[test]
fn lines_are_counted_through_titles_gaps_and_paragraphs() {
    let feed = Feed::riverside().with_rows("stops.txt", &["", "Y,\"Two\nlines\",50,8", "X,,91,8"]);
    let files = feed.saved_as(|text| format!("Title\n{text}").replace('\n', "\r\n"));
    assert_eq!(compile(Source::files(files)).unwrap().report.findings[0].rows[0].line, 15);
}

#[test]
fn a_bad_trip_is_dropped_whole() {
    for (old, new, finding) in [
        ("08:45:00", "08:15:00", "line 7, dropped: the trip's times go backward (\"back\")"),
        (
            "08:45:00",
            "",
            "line 7, dropped: the trip has no time at its first or last call (\"back\")",
        ),
        (
            "train,13:05:00,13:05:00,Z,2,,0,0,\n",
            "",
            "line 11, dropped: the trip has only one call (\"train\")",
        ),
    ] {
        let feed = Feed::riverside().replacing(old, new);
        assert_eq!(compile(feed.clone().source()).unwrap().report.trips, 4);
        assert_eq!(findings(feed), [format!("stop_times.txt {finding}")]);
    }
}

#[test]
fn a_trip_whose_frequencies_are_all_bad_does_not_run_at_its_offsets() {
    let feed = Feed::riverside().replacing(",600,", ",x,").replacing(",1200,", ",x,");
    assert_eq!(compile(feed.source()).unwrap().report.trips, 4);
}

#[test]
fn faulty_on_demand_trips_are_skipped_and_are_no_loss() {
    let feed = Feed::riverside().with(
        "# stop_times.txt
        trip_id,stop_sequence,departure_time,stop_id,location_id,start_pickup_drop_off_window
        out,1,08:00:00,A
        out,2,08:10:00,B
        back,1,,,area,08:00:00
        owl,1,,A,,08:00:00
        train,1,,,area,08:00:00",
    );
    let expected = [
        "stop_times.txt line 5, skipped: end_pickup_drop_off_window is empty",
        "stop_times.txt line 4 and 1 more, skipped: location_id is unknown, or its row was dropped (\"area\")",
    ];
    assert_eq!(findings(feed)[..2], expected);
}

#[test]
fn shapes_can_be_done_without_but_frequencies_cannot() {
    let found = findings(Feed::riverside().replacing("shape_pt_lat", "y"));
    assert!(found[0].contains("the whole file, which has no column shape_pt_lat"), "{found:?}");
    let feed = Feed::riverside().replacing("headway_secs", "gap");
    assert_refused(feed.source(), "frequencies.txt has no column headway_secs");
}

#[test]
fn losing_most_of_a_feed_is_an_error_that_names_the_first_cause() {
    let feed = Feed::riverside().replacing("bus,R", ",R");
    assert_refused(
        feed.source(),
        "would be lost: 3 of 5 trips; routes.txt line 2, dropped: route_id is empty",
    );
    let feed = Feed::riverside().with_rows("stop_times.txt", &["out,x,x,A,1"; 14]);
    assert_refused(feed.source(), "would be lost: 14 of 27 stop times");
    assert_refused(
        Feed::riverside().replacing("Europe/Berlin", "Mars").source(),
        "is not a time zone",
    );
}

#[test]
fn the_report_is_json_and_its_text_is_safe_for_a_terminal() {
    let feed = Feed::riverside().with_rows("stops.txt", &["X,,a\u{1b}[2Jb,8"]);
    let finding = compile(feed.source()).unwrap().report.findings.remove(0);
    assert!(!finding.to_string().contains('\u{1b}'));
    let expected = serde_json::json!({
        "file": "stops.txt", "action": "dropped", "reason": "stop_lat is not a number", "count": 1,
        "rows": [{ "line": 11, "value": "a\u{1b}[2Jb" }],
    });
    assert_eq!(serde_json::to_value(finding).unwrap(), expected);
}
