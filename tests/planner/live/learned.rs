//! Live data on lines that have a history.

use surehop::{Planner, Source};

use crate::kit::live::{message_at, update};
use crate::kit::{DAY, hours_minutes_seconds, town};

/// A punctual train loses two minutes on the way to C. One that is ten minutes late makes up four.
fn railway() -> Planner {
    let days = (1..=31).flat_map(|day| [(day, 8, [0, 0, 2]), (day, 9, [10, 10, 6])]);
    let rows = days.flat_map(|(day, hour, delays)| {
        ["A", "B", "C"].into_iter().zip([0, 20, 40]).zip(delays).map(move |((stop, due), late)| {
            let time = hours_minutes_seconds(3600 * hour + 60 * (due + late));
            format!("2026-01-{day:02},t{hour},{stop},{time},{time}\n")
        })
    });
    let table = format!("date,trip_id,stop_id,arrived,departed\n{}", rows.collect::<String>());
    let trips = ["t8 on L: A 08:00, B 08:20, C 08:40", "t9 on L: A 09:00, B 09:20, C 09:40"];
    let compiler = town(trips).days(&["2026-02-04"]).compiler();
    Planner::open(&compiler.observed(Source::bytes("visits.csv", table)).run().unwrap().snapshot)
        .unwrap()
}

#[test]
fn a_carried_delay_changes_as_those_of_its_size_have_done_there() {
    let change = |told: &str| {
        let mut planner = railway();
        planner.set_live("updates", &message_at("2026-02-04T08:11", [update(told)]), None);
        planner.departures("stop:A", 1, None).unwrap();
        let calls = planner.delay_figures("t8", "2026-02-04").unwrap().calls;
        [1, 2].map(|it| (f64::from(calls[it].median) / 60.0).round() as i32)
    };
    assert_eq!(change("t8: #10 dep+0"), [0, 2]);
    assert_eq!(change("t8: #10 dep+600"), [0, -3], "31 runs count for most of four minutes");
    assert_eq!(change("t8: #10 dep+600, #30 +600"), [0, 0], "the feed's own time stands");
}

#[test]
fn a_bad_day_widens_the_odds_of_the_lines_runs_to_come() {
    let trips = [
        "one on L: A 07:40, B 08:20",
        "two on L: A 07:45, B 08:25",
        "soon on L: A 08:30, B 09:10",
        "late on L: A 12:30, B 13:10",
        "other: A 08:30, B 09:10",
    ];
    let figures = |updates: &[&str]| {
        let planner = &mut town(trips).live("08:10", updates.iter().copied()).planner();
        planner.departures("stop:A", 1, None).unwrap();
        ["soon", "late", "other"]
            .map(|it| planner.delay_figures(it, &DAY.to_string()).unwrap().calls[1])
    };
    let usual = figures(&[]);
    assert_eq!(
        figures(&["one: #10 +1200", "two: #10 +60"]),
        usual,
        "one late vehicle is no bad day"
    );
    let [soon, late, other] = figures(&["one: #10 +1200", "two: #10 +900"]);
    assert_eq!((soon.median, [late, other]), (usual[0].median, [usual[1], usual[2]]));
    assert!((600..900).contains(&(soon.spread - usual[0].spread)), "{soon:?}");
}

#[test]
fn a_lines_lateness_is_told_where_it_was_recorded_with_the_runs_that_it_rests_on() {
    let mut planner = railway();
    let ways = planner.line("L", 5, Some("2026-02-04T08:50")).unwrap();
    let at_c = ways[0].lateness[2].clone().unwrap();
    // January had 22 weekdays, and the 08:00 is within the hour.
    assert_eq!((&at_c.around[11..16], at_c.runs), ("09:40", 44));
    assert!((200..400).contains(&at_c.typical) && at_c.p90 > at_c.typical, "{at_c:?}");

    let mut lines = |at| planner.lateness(Some(at)).unwrap();
    let [early, late] =
        ["2026-02-04T07:30", "2026-02-04T10:10"].map(|it| lines(it).remove(0).lateness);
    assert!(
        early.typical + 120 < late.typical && [early.runs, late.runs] == [22, 22],
        "{early:?} {late:?}"
    );
    assert_eq!(lines("2026-02-04T15:00"), []);

    let mut assumed = town(["t: A 08:00, B 08:20"]).planner();
    let at = format!("{DAY}T07:55");
    assert_eq!(assumed.lateness(Some(&at)).unwrap(), []);
    assert_eq!(assumed.line("t", 5, Some(&at)).unwrap()[0].lateness, []);
}

#[test]
fn an_id_that_has_gone_to_another_trip_gives_way_to_the_start() {
    let trips = ["1 on L: A 08:00, B 08:20", "2 on L: A 08:30, B 08:50"];
    let town = town(trips).live("07:50", ["1 start=08:30:00 is=cancelled"]);
    assert_eq!(town.plan("A", "B", "07:55").trips(), ["1"]);
    assert_eq!(town.plan("A", "B", "08:10").best(), "no journey");
}
