use surehop::{BreachCause, Recheck, Request};

use super::shown;
use crate::kit::{Town, town};

fn recheck(town: Town, update: &str) -> Recheck {
    let request = Request::new("A", "C").at("2026-03-04T07:50");
    let chosen = town.planner().plan(&request).unwrap().journeys.remove(0);
    let unchanged = town.planner().recheck(&request, &chosen.chosen_rides()).unwrap();
    assert_eq!(unchanged.journey.as_ref(), Some(&chosen));
    town.live("07:50", [update]).planner().recheck(&request, &chosen.chosen_rides()).unwrap()
}

fn one_change() -> Town {
    town(["in: A 08:00, B 08:10", "on: B 08:20, C 08:30"])
}

#[test]
fn a_journey_that_holds_gets_its_new_times() {
    let journey = recheck(one_change(), "in: A +240").journey.unwrap();
    assert!(shown(&journey).starts_with("A 08:04 -in-> B 08:14, B 08:20 -on->"));
}

#[test]
fn a_journey_that_breaks_names_the_ride_and_the_cause() {
    let cases = [
        ("in: A +560", 1, BreachCause::Missed),
        ("in: A -660", 0, BreachCause::Missed),
        ("on is=cancelled", 1, BreachCause::Cancelled),
        ("in: B skipped", 0, BreachCause::Skipped),
        ("on: B skipped", 1, BreachCause::Skipped),
    ];
    for (update, ride, cause) in cases {
        let breach = recheck(one_change(), update).breach.expect(update);
        assert_eq!((breach.ride, breach.cause), (ride, cause), "{update}");
    }
}

#[test]
fn it_follows_one_run_of_a_frequency() {
    let rows =
        ["trip_id,start_time,end_time,headway_secs,exact_times", "f,07:30:00,09:00:00,900,1"];
    let town = || town(["f: A 00:00, C 00:15"]).file("frequencies.txt", &rows);
    let cause = |update| recheck(town(), update).breach.map(|breach| breach.cause);
    assert_eq!(cause("f start=08:00:00 is=cancelled"), Some(BreachCause::Cancelled));
    assert_eq!(
        [cause("f start=08:15:00 is=cancelled"), cause("f start=08:00:00: A +60")],
        [None; 2]
    );
}
