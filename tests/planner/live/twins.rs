//! One train in two merged feeds, with live data in one.

use super::best;
use crate::kit::live::{alert, update};
use crate::kit::{Town, rides, town};

/// The region lists only its own part of the railway's trains, at stops of its own.
fn both(first_of_region: &str, numbers: [&str; 2]) -> Town {
    let rail = town(["r1 on RE: A 08:00, B 08:20, C 08:40", "r2 on RE: A 09:00, B 09:20, C 09:40"]);
    let region = town([first_of_region, "x2 on RE1: P 09:20, Q 09:40"]);
    let region = region.place("P", 50.0505, 8.5).place("Q", 50.1005, 8.5).route_type("RE1", 2);
    (rail.route_type("RE", 2).cell("trips", "r1", "trip_short_name", numbers[0]))
        .merged_with(region.cell("trips", "x1", "trip_short_name", numbers[1]))
}

fn alike() -> Town {
    both("x1 on RE1: P 08:20, Q 08:40", ["", ""])
}

/// The first train of the region, as its board has it.
fn first(town: &Town) -> String {
    let row = town.planner().board("stop:P", 1, None).unwrap().remove(0);
    if row.cancelled { "cancelled".to_owned() } else { row.departure[11..16].to_owned() }
}

#[test]
fn the_news_of_one_holds_for_the_other() {
    let cases = [
        (update("r1 is=cancelled"), "cancelled"),
        (update("r1: A +600"), "08:30"),
        (update("r1: B skipped"), "cancelled"),
        (alert("Shut", "effect=1 trip=r1"), "cancelled"),
        (alert("Shut", "effect=1 stop=B felt=08:00-08:30"), "cancelled"),
        (alert("Shut", "effect=1 stop=A"), "08:20"),
        (update("r2 is=cancelled"), "08:20"),
    ];
    for (index, (entity, shown)) in cases.into_iter().enumerate() {
        assert_eq!(first(&alike().hears("07:50", [entity])), shown, "case {index}");
    }
    let late = alike().live("07:50", ["x1: P +600"]);
    assert_eq!(best(&late, "A", "C", "07:50"), "A 08:00 -r1-> C 08:50");
}

#[test]
fn its_own_times_are_kept_and_the_others_alerts_shown() {
    let town = alike().live("07:50", ["r1: A +600"]).live("07:50", ["x1: P +120"]);
    let town = town.hears("07:50", [alert("No buffet", "trip=r1")]);
    let journey = town.plan("stop:P", "stop:Q", "07:50").journey();
    let ride = rides(&journey).next().unwrap();
    assert_eq!((&*ride.trip_id, &ride.departure[11..16], ride.alerts.len()), ("x1", "08:22", 1));
}

#[test]
fn numbers_tell_trains_apart_and_make_up_for_a_minute() {
    let after_cancelling =
        |trip, numbers| first(&both(trip, numbers).live("07:50", ["r1 is=cancelled"]));
    assert_eq!(after_cancelling("x1 on RE1: P 08:20, Q 08:40", ["101", "205"]), "08:20");
    assert_eq!(after_cancelling("x1 on RE1: P 08:21, Q 08:40", ["", ""]), "08:21");
    assert_eq!(after_cancelling("x1 on RE1: P 08:21, Q 08:40", ["101", "RE 101"]), "cancelled");
}
