//! Feeds as their publishers mean them: ends, releases and placeholders.

use surehop::WarningCode;

use crate::kit::{Town, rides, town};

const FREQUENCIES: &str = "trip_id,start_time,end_time,headway_secs,exact_times";

fn daily(town: Town, operator: &str, first: &str, last: &str) -> Town {
    let rows = town.trips.iter().map(|trip| format!("{},1,1,1,1,1,1,1,{first},{last}\n", trip.id));
    let calendar = format!(
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n{}",
        rows.collect::<String>()
    );
    town.file("calendar.txt", &[&calendar])
        .file("calendar_dates.txt", &["service_id,date,exception_type"])
        .file("agency.txt", &["agency_name,agency_timezone", &format!("{operator},Europe/Berlin")])
}

#[test]
fn an_answer_names_the_operator_whose_timetable_has_run_out() {
    let bus = daily(town(["bus: A 08:00, B 09:00"]), "Buses", "20260301", "20260630");
    let both =
        bus.merged_with(daily(town(["train: Y 08:00, Z 08:10"]), "Trains", "20260301", "20260331"));
    assert_eq!(both.plan("A", "B", "2026-03-31T07:50").answer().warnings, []);
    let warning = both.plan("A", "B", "2026-04-01T07:50").answer().warnings.remove(0);
    assert_eq!(warning.code, WarningCode::PartlyEnded);
    assert!(warning.message.contains("of Trains ends on 2026-03-31"), "{warning:?}");
    assert_eq!(both.compiler().run().unwrap().report.endings, both.planner().summary().endings);
}

/// The last day of the part that an answer says is missing.
fn missed_since(town: &Town, day: &str) -> Option<String> {
    let answer = town.plan("A", "B", &format!("{day}T07:50")).answer();
    answer.warnings.into_iter().find_map(|it| Some(it.ending?.last_date))
}

/// Six trips each weekday until 27 March. One on Sundays, and one on the weekdays of `rest`, go on.
fn thinning_out(rest: &str) -> Town {
    let trips = ["a", "b", "c", "d", "e", "f", "sunday", "rest"];
    let trips = trips.map(|id| format!("{id}: A 08:00, B 09:00"));
    let weekdays = ["a", "b", "c", "d", "e", "f"].map(|id| format!("{id},1,1,1,1,1,0,0"));
    let calendar = format!(
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
         {},20260301,20260327\nsunday,0,0,0,0,0,0,1,20260301,20260630\nrest,{rest},20260301,20260630",
        weekdays.join(",20260301,20260327\n")
    );
    daily(town(trips.iter().map(String::as_str)), "Metro", "20260301", "20260630")
        .file("calendar.txt", &[&calendar])
}

#[test]
fn trips_that_run_on_past_the_stated_end_are_not_called_missing() {
    let stated = ["feed_publisher_name,feed_end_date", "Metro,20260310"];
    let town = thinning_out("0,0,0,0,0,1,0").file("feed_info.txt", &stated);
    assert_eq!(town.planner().summary().endings[0].last_date, "2026-03-10");
    for day in ["2026-03-11", "2026-03-27"] {
        assert_eq!(missed_since(&town, day), None, "{day}");
    }
    assert_eq!(missed_since(&town, "2026-03-30").unwrap(), "2026-03-27");
}

#[test]
fn after_its_end_a_part_is_missed_only_on_the_weekdays_that_have_lost_trips() {
    let town = thinning_out("1,0,0,0,0,0,0");
    assert_eq!(missed_since(&town, "2026-04-05"), None);
    assert_eq!(missed_since(&town, "2026-04-06").unwrap(), "2026-03-27");
}

#[test]
fn an_agency_called_null_goes_by_its_line_and_endings_are_told_in_brief() {
    let early = |trip, operator| daily(town([trip]), operator, "20260301", "20260331");
    let all = daily(town(["bus: A 08:00, B 09:00"]), "Buses", "20260301", "20260630")
        .merged_with(early("coach: W 08:00, X 08:10", "null"))
        .merged_with(early("train: Y 08:00, Z 08:10", "Trains"));
    assert_eq!(all.planner().summary().agencies, ["Buses", "Trains"]);
    assert_eq!(
        all.compiler().run().unwrap().report.endings_in_brief().unwrap(),
        "The timetable of coach ends on 2026-03-31, and 1 other part ends early"
    );
}

#[test]
fn a_day_with_no_trip_says_so_though_there_is_a_walk() {
    let town =
        town(["t: A 08:00, B 08:03"]).near("B", "A", 600).days(&["2026-03-04", "2026-03-20"]);
    let answer = town.plan("A", "B", "2026-03-10T08:00").answer();
    assert!(answer.warnings.iter().any(|it| it.code == WarningCode::NothingRuns), "{answer:?}");
}

#[test]
fn the_later_release_of_a_feed_holds_from_its_first_day() {
    let old = daily(town(["t: A 08:00, B 08:20"]), "Buses", "20260301", "20260430");
    let new = daily(town(["t: A 08:10, B 08:30"]), "Buses", "20260401", "20260630");
    for both in [old.clone().merged_with(new.clone()), new.merged_with(old)] {
        let (from, to) = (both.north_of("A", 0), both.north_of("B", 0));
        let leaves = |day: &str| {
            rides(&both.plan(&from, &to, &format!("{day}T07:50")).journey())
                .next()
                .unwrap()
                .departure[11..16]
                .to_owned()
        };
        assert_eq!(["2026-03-31", "2026-04-01"].map(leaves), ["08:00", "08:10"]);
        assert_eq!(both.planner().summary().endings, []);
    }
}

#[test]
fn stops_with_no_real_place_are_served_and_are_no_place_to_change() {
    let lines = town([
        "west: A 08:00, P 08:10, B 08:20",
        "east: Y 08:05, Q 08:15, Z 08:25",
        "slow: A 08:00, C 08:30, D 09:00, Z 09:30",
    ]);
    for (lat, lon) in [(0.0, 0.0), (0.00004, -0.00002), (47.0, 2.0)] {
        let town = lines.clone().place("P", lat, lon).place("Q", lat, lon);
        assert_eq!(town.plan("A", "Z", "07:55").trips(), ["slow"], "{lat},{lon}");
        assert_eq!(town.plan("A", "P", "07:55").trips(), ["west"], "{lat},{lon}");
    }
}

#[test]
fn frequencies_run_past_midnight_and_round_a_ring() {
    let late = town(["f: A 00:00, B 00:20"])
        .file("frequencies.txt", &[FREQUENCIES, "f,22:00:00,01:00:00,1200,1"]);
    assert_eq!(late.plan("A", "B", "2026-03-05T00:30").best(), "A 00:40 -f-> B 01:00");
    let ring =
        town(["ring: A 00:00, B 00:10, C 00:20, A 00:30"]).cell("trips", "ring", "block_id", "1");
    let journey = ring
        .file("frequencies.txt", &[FREQUENCIES, "ring,08:00:00,12:00:00,1800,1"])
        .plan("C", "B", "09:15")
        .journey();
    assert_eq!((journey.changes, &journey.arrival[11..16]), (0, "09:40"));
}

#[test]
fn a_minimum_change_time_holds_whatever_the_type() {
    let town = town(["in: A 08:00, B 08:10", "soon: B 08:13, C 08:20", "later: B 08:20, C 08:30"]);
    for kind in ["", "0", "2"] {
        let town = town.clone().file(
            "transfers.txt",
            &[
                "from_stop_id,to_stop_id,transfer_type,min_transfer_time",
                &format!("B,B,{kind},300"),
            ],
        );
        assert_eq!(town.plan("A", "C", "07:55").trips()[0], "in later", "{kind:?}");
    }
}

#[test]
fn dates_may_have_dots() {
    let town = town(["t: A 08:00, B 08:10"])
        .file("calendar_dates.txt", &["service_id,date,exception_type", "t,04.03.2026,1"]);
    assert_eq!(town.plan("A", "B", "07:55").trips(), ["t"]);
}

#[test]
fn a_shape_may_be_drawn_from_the_far_end() {
    let path = |points: [&str; 4]| {
        let rows = (1..).zip(points).map(|(number, point)| format!("\ns,{point},{number}"));
        let shapes = format!(
            "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence{}",
            rows.collect::<String>()
        );
        let town = town(["t: A 08:00, B 08:10, C 08:20"])
            .cell("trips", "t", "shape_id", "s")
            .file("shapes.txt", &[&shapes]);
        rides(&town.plan("A", "C", "07:55").journey()).next().unwrap().path.clone()
    };
    let forward = path(["50,8.5", "50.02,8.52", "50.05,8.5", "50.1,8.5"]);
    assert_eq!(path(["50.1,8.5", "50.05,8.5", "50.02,8.52", "50,8.5"]), forward);
    assert_ne!(path(["50,8.5", "50.02,8.5", "50.05,8.5", "50.1,8.5"]), forward);
}
