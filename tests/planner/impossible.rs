//! Rides and changes that nobody could make in their time.

use surehop::Action;

use crate::kit::{Town, town};

const SOUND: &str = "sound on L: A 08:05, B 08:15, C 08:25, D 08:35";

fn findings(town: &Town) -> Vec<(String, Action, String)> {
    let findings = town.compiler().run().unwrap().report.findings.into_iter();
    findings.map(|it| (it.file, it.action, it.rows[0].value.clone())).collect()
}

fn finding(file: &str, action: Action, value: &str) -> (String, Action, String) {
    (file.to_owned(), action, value.to_owned())
}

#[test]
fn a_trip_that_is_impossibly_fast_is_dropped() {
    for calls in
        ["A 08:10, B 08:10, C 08:10, D 08:10", "A 08:10, D 08:11", "A 08:10, D 08:11, C 09:00"]
    {
        let town = town([SOUND, &format!("flat on L: {calls}")]);
        assert_eq!(findings(&town), [finding("trips.txt", Action::Dropped, "flat")], "{calls}");
        assert_eq!(town.plan("A", "D", "08:00").trips(), ["sound"]);
    }
}

#[test]
fn so_is_one_with_a_platform_of_its_own() {
    let town = town([SOUND, "flat: A 08:10, P 08:11"]).near("P", "D", 30).named("P", "D");
    assert_eq!(findings(&town), [finding("trips.txt", Action::Dropped, "flat")]);
}

#[test]
fn fast_trains_and_rounded_times_are_kept() {
    let town = town([SOUND, "fast: A 08:10, D 08:13", "rounded: A 09:00, B 09:00, C 09:10"]);
    assert_eq!(findings(&town.route_type("fast", 2)), []);
}

#[test]
fn a_misplaced_stop_costs_no_trip_and_carries_nobody_away() {
    let town = town(["t: A 08:00, X 08:05, B 08:10", "far: Y 08:00, Z 08:10"]);
    let town = town.place("Y", 52.0, 8.5).place("Z", 52.05, 8.5).near("X", "Y", 50);
    let kept =
        [finding("stops.txt", Action::Mended, "X"), finding("trips.txt", Action::Mended, "t")];
    assert_eq!(findings(&town), kept);
    assert_eq!(town.plan("A", "X", "07:55").trips(), ["t"]);
    assert_eq!(town.plan("A", "Y", "07:55").best(), "no journey");
}

#[test]
fn a_change_that_is_impossibly_far_is_dropped() {
    let ruled = |rule| {
        let trips = [
            "in: A 08:00, B 08:20",
            "early: H 08:30, Z 08:45",
            "link: B 08:30, H 09:30",
            "late: H 09:40, Z 09:55",
        ];
        let town = town(trips).near("H", "B", 33_000).near("Z", "H", 5000);
        town.file(
            "transfers.txt",
            &["from_stop_id,to_stop_id,transfer_type,min_transfer_time", rule],
        )
    };
    for rule in ["B,H,2,120", "B,H,1,", "B,H,0,"] {
        assert_eq!(findings(&ruled(rule)), [finding("transfers.txt", Action::Dropped, "H")]);
        assert_eq!(ruled(rule).plan("A", "Z", "07:55").trips()[0], "in link late");
    }
    assert_eq!(findings(&ruled("B,H,3,")), []);
}
