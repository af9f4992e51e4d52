//! Snapshots and profiles that the release wrote.

use surehop::{Arrangement, Basis, Journey, Leg, Mode, PlaceKind, Profile, Sliders};

use super::{best, by_timetable, clock, open, price, read, request, rides};

fn told(journey: &Journey) -> String {
    let leg = |leg: &Leg| match leg {
        Leg::Walk(walk) => format!("{} m", walk.distance),
        Leg::Ride(ride) => {
            format!("{} {}-{}", ride.route_name, clock(&ride.departure), clock(&ride.arrival))
        }
    };
    journey.legs.iter().map(leg).collect::<Vec<_>>().join(", ")
}

#[test]
fn the_timetable_is_whole() {
    let mut town = open("town.surehop");
    let summary = town.summary();
    assert_eq!((summary.stops, summary.lines, summary.trips), (109, 15, 7661));
    assert_eq!([summary.first_date, summary.last_date], ["2026-01-01", "2040-12-31"]);
    assert_eq!(summary.time_zone, "Atlantic/Azores");
    assert_eq!(summary.agencies, ["Larkhaven Transit (fictional)"]);

    let journey = best(&mut town, &by_timetable("Mossbury", "Yarrowcroft", "08:00"));
    assert_eq!(told(&journey), "M1 08:03:00-08:06:40, M2 08:08:50-08:12:10");
    let first = rides(&journey)[0];
    assert_eq!((first.mode, first.stops), (Mode::Subway, 2));
    assert_eq!([&first.trip_id, &first.headsign], ["0.M1-0-wk-0803", "Cherryhurst"]);
    assert_eq!([&first.color, &first.text_color], ["#d7263d", "#ffffff"]);
    assert_eq!(
        first.path, "yvtkGrfzcDp[ef@rF{GdGyFhGiEvGiD~GoCbHyBpQoE",
        "the line follows its shape"
    );
}

#[test]
fn a_merged_feed_keeps_its_pathways_changes_holidays_and_frequencies() {
    let mut ferries = open("ferries.surehop");
    let journey = best(&mut ferries, &by_timetable("stop:gate", "stop:seal", "08:50"));
    // The ferry at 09:25 leaves less than the ten minutes that the feed asks for.
    assert_eq!(told(&journey), "70 m, F1 09:00:00-09:20:00, F2 09:40:00-10:00:00");
    assert_eq!(clock(&journey.departure), "08:56:40");
    let [out, on] = rides(&journey)[..] else { panic!("{journey:?}") };
    assert_eq!((out.from.platform.as_deref(), out.step_free), (Some("A"), Some(true)));
    assert_eq!((on.boarding, on.step_free), (Some(Arrangement::PhoneAgency), Some(false)));

    let mut from_pier = |at| ferries.departures("stop:pier", 1, Some(at)).unwrap().len();
    assert_eq!([from_pier("2026-03-05T00:00"), from_pier("2026-03-06T00:00")], [0, 1]);
    let shuttle = best(&mut ferries, &request("stop:seal", "stop:gull", "12:30"));
    assert_eq!(rides(&shuttle)[0].headway, Some(1200));
}

#[test]
fn the_history_still_tells_a_late_line_from_a_punctual_one() {
    let mut town = open("town.surehop");
    assert_eq!((town.summary().basis, town.summary().learned_days), (Basis::Observed, 28));
    let lines: Vec<_> = town.drawing().lines.into_iter().map(|line| line.name).collect();
    let mut minutes_late = |line: &str, from, to| {
        let mut request = request(from, to, "08:00");
        request.avoid_lines = lines.iter().filter(|&name| name != line).cloned().collect();
        request.walking = 5.0;
        let journey = best(&mut town, &request);
        let ride = rides(&journey)[0];
        assert_eq!(ride.basis, Basis::Observed);
        let instant = |time: &str| time.parse::<jiff::Timestamp>().unwrap();
        instant(&ride.arrival).duration_since(instant(&ride.scheduled_arrival)).as_mins()
    };
    // The history has the express ten minutes later than its own small delays make it.
    let express = minutes_late("X1", "Coppercombe Road", "Amberhurst Baths");
    assert!((8..=17).contains(&express), "{express}");
    let metro = minutes_late("M1", "Mossbury", "Cherryhurst");
    assert!((-1..=2).contains(&metro), "{metro}");
}

#[test]
fn walks_follow_the_streets_and_their_names_are_found() {
    let mut town = open("town.surehop");
    let mut across_a_block = by_timetable("44.000,-27.000", "44.002,-26.998", "08:00");
    across_a_block.avoid_modes = vec![Mode::Subway, Mode::Tram, Mode::Bus];
    // 222 m north and 160 m east. The same town without streets can only estimate it.
    assert_eq!(told(&best(&mut town, &across_a_block)), "382 m");
    assert_ne!(told(&best(&mut open("ferries.surehop"), &across_a_block)), "382 m");

    let kind = |name| town.search_stops(name, 1)[0].kind;
    assert_eq!(
        [kind("Avenue 17"), kind("Lark Infirmary")],
        [PlaceKind::Street, PlaceKind::Landmark]
    );
    assert_eq!(town.summary().streets_credit.unwrap(), "© OpenStreetMap contributors");
}

#[test]
fn fares_v1_go_by_zones_and_lines() {
    for snapshot in ["town.surehop", "ferries.surehop"] {
        let mut planner = open(snapshot);
        let mut fare = |from, to, at| price(&best(&mut planner, &by_timetable(from, to, at)));
        assert_eq!(fare("Mossbury", "Yarrowcroft", "08:00"), "1.50 EUR");
        assert_eq!(fare("Mossbury", "Sorrelmead", "08:00"), "2.40 EUR");
        assert_eq!(fare("Quinceton Park", "Finchcroft Corner", "02:00"), "0.80 EUR");
    }
}

#[test]
fn fares_v2_go_by_areas_timeframes_and_transfers() {
    let mut ferries = open("ferries.surehop");
    let mut fare = |from, to, at| price(&best(&mut ferries, &by_timetable(from, to, at)));
    assert_eq!(fare("stop:pier", "stop:gull", "08:50"), "6.00 EUR");
    assert_eq!(fare("stop:pier", "stop:seal", "08:50"), "6.50 EUR");
    assert_eq!(fare("stop:seal", "stop:gull", "12:30"), "3.00 EUR");
}

fn profile(name: &str) -> Profile {
    serde_json::from_slice(&read(&format!("profiles/{name}.json"))).unwrap()
}

#[test]
fn a_profile_keeps_its_choices_and_still_describes_its_rider() {
    let [cautious, hurried, footsore] = ["cautious", "hurried", "footsore"].map(profile);
    assert_eq!([&cautious, &hurried, &footsore].map(Profile::choices), [20; 3]);
    let in_words = |Sliders { reliability, transfers, walking, .. }| {
        [reliability, transfers, walking].map(|weight| match weight {
            ..0.4 => "low",
            0.4..2.5 => "usual",
            _ => "high",
        })
    };
    assert_eq!(in_words(cautious.fit()), ["high", "usual", "usual"]);
    assert_eq!(in_words(hurried.fit()), ["low", "low", "low"]);
    assert_eq!(in_words(footsore.fit()), ["usual", "usual", "high"]);
}

#[test]
fn a_profile_that_is_saved_again_means_the_same() {
    let opened = profile("cautious");
    let again: Profile = serde_json::from_str(&serde_json::to_string(&opened).unwrap()).unwrap();
    assert_eq!((again.choices(), again.fit()), (opened.choices(), opened.fit()));
}
