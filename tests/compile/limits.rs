use super::*;

/// Riverside with a trip that calls at `count` more stops, all in one place.
fn crowded(count: usize, parent: &str) -> Feed {
    (0..count).fold(Feed::riverside(), |feed, n| {
        feed.with_rows("stops.txt", &[&format!("s{n},Spot,50.0421,8.5001,0,{parent}")])
            .with_rows("stop_times.txt", &[&format!("owl,25:00,25:00,s{n},{}", n + 10)])
    })
}

#[test]
fn a_zip_that_unpacks_out_of_all_proportion() {
    let mut files = Feed::riverside().without("stops.txt").files();
    files.push(("stops.txt".into(), vec![b'\n'; 17 << 20]));
    assert_refused(Source::bytes("a.zip", zip(files)), "stops.txt cannot be read: it unpacks from");
}

#[test]
fn zips_within_zips() {
    let nested = |depth| {
        let wrap = |inner, _| zip(vec![("inner.zip".into(), inner)]);
        Source::bytes("a.zip", (1..depth).fold(zip(Feed::riverside().files()), wrap))
    };
    assert!(compile(nested(4)).is_ok());
    assert_refused(nested(5), "the limit of 4 nested zips");
}

#[test]
fn a_long_cell_costs_its_row_and_an_endless_row_the_feed() {
    let named = |length| {
        Feed::riverside()
            .with_rows("stops.txt", &[&format!("X,{},50,8", "x".repeat(length))])
            .source()
    };
    let report = compile(named(1025)).unwrap().report;
    assert_eq!(report.findings[0].reason, "stop_name is longer than the limit of 1024 bytes");
    assert_refused(named(3 << 20), "stops.txt line 11: the row is longer than the limit");
}

#[test]
fn frequencies_that_stand_for_too_many_runs() {
    let feed = Feed::riverside().with_rows("frequencies.txt", &["shuttle,0:00,500:00,1"; 12]);
    assert_refused(feed.source(), "line 15: the frequencies pass the limit of 20000000 runs");
}

#[test]
fn too_many_stops_at_one_spot() {
    assert_refused(crowded(2001, "").source(), "too many stops lie at one spot");
}

#[test]
fn a_rule_for_too_many_platforms() {
    assert_refused(
        crowded(3200, "M").source(),
        "transfers.txt line 2: the transfers pass the limit",
    );
}
