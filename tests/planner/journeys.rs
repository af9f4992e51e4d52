//! Journeys that a person would choose: no vehicle let go, no idling, and no dead end.

use surehop::{ReasonCode, WarningCode};

use crate::kit::{hours_minutes_seconds, instant, rides, town};

#[test]
fn a_ride_lists_the_other_vehicles_worth_taking_but_none_that_is_overtaken() {
    let town = town([
        "in: A 08:00, B 08:10",
        "red: B 08:15, C 08:30",
        "crawl: B 08:17, C 09:40",
        "blue: B 08:19, C 08:34",
        "twin: B 08:19, C 08:34",
    ]);
    let journey = town.plan("A", "C", "07:55").reliability(0.0).journey();
    let ride = rides(&journey).nth(1).unwrap();
    let others: Vec<_> = ride.also_by.iter().map(|it| &it.departure[11..16]).collect();
    assert_eq!((&*ride.trip_id, others), ("red", vec!["08:19"]));
}

#[test]
fn a_journey_lists_its_next_three_starts() {
    let trips = [0, 10, 20, 30, 40].map(|at| format!("t{at} on L: A 08:{at:02}, B 09:{at:02}"));
    let journey = town(trips.iter().map(String::as_str)).plan("A", "B", "07:55").journey();
    let times = journey.later.iter().map(|it| [&it.departure[11..16], &it.arrival[11..16]]);
    assert_eq!(Vec::from_iter(times), [["08:10", "09:10"], ["08:20", "09:20"], ["08:30", "09:30"]]);
}

#[test]
fn no_train_is_let_go_for_a_surer_one_behind_it() {
    let town = town([
        "in: A 08:00, B 08:30",
        "first on M: B 08:33, C 08:50",
        "second on M: B 08:39, C 08:56",
        "third on M: B 08:45, C 09:02",
    ])
    .history("in", &[0, 0, 420].repeat(12));
    for weight in [0.0, 1.0, 5.0] {
        assert_eq!(town.plan("A", "C", "07:55").reliability(weight).trips()[0], "in first");
    }
}

#[test]
fn the_surest_ride_is_the_one_that_is_in_first_on_a_bad_day() {
    let town = town(["jammed: A 17:00, B 17:40", "clear: A 17:01, B 17:44"])
        .history("jammed", &[0, 0, 0, 600].repeat(10))
        .history("clear", &[0; 40]);
    let best = |weight| town.plan("A", "B", "16:50").reliability(weight).trips().remove(0);
    assert_eq!([best(0.0), best(5.0)], ["jammed", "clear"]);
}

#[test]
fn nobody_sets_off_hours_early_to_wait_at_a_change() {
    let town =
        town(["dawn: A 05:00, B 05:30", "noon: A 12:00, Y 12:15, B 12:30", "on: B 16:00, C 16:20"]);
    for weight in [0.0, 1.0] {
        assert_eq!(town.plan("A", "C", "04:30").reliability(weight).trips()[0], "noon on");
    }
}

#[test]
fn arriving_by_a_time_adds_no_wait_on_the_way() {
    let town = town([
        "in: A 08:00, B 08:10",
        "soon on L: B 08:20, C 08:30",
        "late on L: B 08:45, C 08:55",
    ]);
    assert_eq!(town.plan("A", "C", "09:00").arrive_by().trips()[0], "in soon");
    assert_eq!(town.plan("A", "C", "09:00").arrive_by().reliability(0.0).trips()[0], "in soon");
}

#[test]
fn no_walk_is_longer_than_max_walk() {
    let town = town(["there: W 08:10, C 08:30", "here: A 08:10, C 08:50"]).near("W", "A", 400);
    let best = |most| town.plan("A", "C", "08:00").with(|it| it.max_walk = Some(most)).trips();
    assert_eq!([&best(520.0)[0], &best(519.0)[0]], ["there", "here"]);
}

#[test]
fn an_empty_answer_tells_of_the_next_service_within_two_weeks() {
    let next = |day| {
        let town = town(["t: A 08:00, B 08:30", "other: C 08:00, D 08:30"]).days_of("t", &[day]);
        let answer = town.plan("A", "B", "10:00").answer();
        assert_eq!(answer.reason_code, Some(ReasonCode::NoService));
        answer.next_service.as_deref().map(instant)
    };
    assert_eq!(next("2026-03-09"), Some(instant("2026-03-09T08:00")));
    assert_eq!(next("2026-03-20"), None);
}

/// At each stage a quick ride ends a walk away, and a slow one at the stop. No sum of these choices
/// beats another, and with a vehicle every second none is lost in a wait.
#[test]
fn a_search_that_runs_out_of_its_budget_gives_its_best_with_a_warning() {
    let stages = |count: i32, every: u32| {
        let trips = (0..count).flat_map(|stage| {
            let (next, slow) = (stage + 1, hours_minutes_seconds((480 + 11 * stage).into()));
            [
                format!("quick{stage}: S{stage} 00:00, W{next} 00:05"),
                format!("slow{stage}: S{stage} 00:00, S{next} {slow}"),
            ]
        });
        let mut town = town(Vec::from_iter(trips).iter().map(String::as_str));
        let mut rows = vec!["trip_id,start_time,end_time,headway_secs,exact_times".to_owned()];
        rows.extend(
            town.trips.iter().map(|trip| format!("{},08:00:00,20:00:00,{every},1", trip.id)),
        );
        for stage in 1..=count {
            town = town.near(&format!("W{stage}"), &format!("S{stage}"), 80 + 5 * stage);
        }
        let town = town.file("frequencies.txt", &Vec::from_iter(rows.iter().map(String::as_str)));
        let answer = town
            .plan("S0", &format!("S{count}"), "08:00")
            .by_the_timetable()
            .min_change(0)
            .answer();
        assert_eq!(answer.journeys[0].changes, count as u32 - 1);
        answer.warnings.iter().map(|warning| warning.code).collect::<Vec<_>>()
    };
    assert_eq!((stages(4, 300), stages(40, 1)), (vec![], vec![WarningCode::SearchCutShort]));
}
