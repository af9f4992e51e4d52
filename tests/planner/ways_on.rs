//! What a rider is told of the days on which something goes wrong.

use surehop::{Journey, PlanB, ReasonCode};

use crate::kit::{Town, instant, rides, town};

const TWO_DAYS: [&str; 2] = ["2026-03-04", "2026-03-05"];

fn last_plan_b(journey: &Journey) -> Option<&PlanB> {
    rides(journey).last().unwrap().plan_b.as_ref()
}

fn clock(time: &str) -> &str {
    &time[11..16]
}

fn last_bus() -> Town {
    town([
        "safe on in: A 19:48, B 20:08",
        "tight on in: A 20:00, B 20:20",
        "noon on on: B 12:00, C 12:20",
        "last on on: B 20:23, C 20:40",
        "dawn on on: B 05:00, C 05:20",
    ])
}

/// `docs/method.md` walks through these numbers.
#[test]
fn the_worked_example() {
    let town = town([
        "in: A 08:00, B 08:20",
        "on on L: B 08:24, C 08:40",
        "next on L: B 09:24, C 09:40",
        "round: D 08:35, C 08:55",
        "direct: A 08:05, C 08:50",
    ])
    .near("D", "B", 100);
    let ask = |reliability| {
        town.plan("A", "C", "07:55").transfers(1.0).walking(1.0).reliability(reliability)
    };
    let [change, direct] = &ask(1.0).answer().journeys[..] else { panic!("two cards") };
    let on = rides(change).last().unwrap();
    assert_eq!((&*on.trip_id, (100.0 * on.catch_chance).round()), ("on", 75.0));
    assert_eq!((&*last_plan_b(change).unwrap().trip_id, last_plan_b(direct)), ("round", None));
    let figures = |journey: &Journey| {
        let (range, terms) = (&journey.arrival_range, journey.terms);
        let times = [&journey.arrival, &range.p50, &range.p90, &range.bad_day];
        (
            times.map(|it| clock(it)).join(" "),
            [terms.time, terms.risk, terms.transfers],
            journey.cost,
        )
    };
    assert_eq!(figures(change), ("08:40 08:42 09:01 09:14".into(), [2755, 532, 300], 3587.0));
    assert_eq!(figures(direct), ("08:51 08:51 09:01 09:13".into(), [3370, 273, 0], 3643.0));
    assert_eq!(direct.arrival_range.stranded_chance, 0.005);
    assert_eq!([1.2, 1.25].map(|it| ask(it).trips().remove(0)), ["in on", "direct"]);
}

#[test]
fn plan_b_leaves_from_another_stop_if_that_is_better_however_long_the_walk() {
    for (metres, trip) in [(40, "other"), (1200, "other"), (1600, "next")] {
        let town = town([
            "in: A 08:00, B 08:20",
            "on on L: B 08:30, C 08:45",
            "next on L: B 10:30, C 10:45",
            "other: D 09:00, C 09:15",
        ]);
        let journey = town.near("D", "B", metres).plan("A", "C", "07:55").journey();
        assert_eq!(last_plan_b(&journey).unwrap().trip_id, trip, "{metres} m");
    }
}

#[test]
fn plan_b_may_take_any_number_of_rides() {
    let town = town([
        "only: A 08:00, Z 08:30",
        "one: A 08:10, B 08:15",
        "two: B 08:25, C 08:30",
        "three: C 08:40, D 08:45",
        "four: D 08:55, E 09:00",
        "five: E 09:10, Z 09:15",
    ]);
    let journey = town.plan("A", "Z", "07:55").journey();
    assert_eq!(clock(&last_plan_b(&journey).unwrap().arrival), "09:16");
    assert!(!journey.is_last);
}

#[test]
fn plan_b_keeps_to_a_via_stop_until_that_is_passed() {
    let town = town([
        "in: A 08:00, U 08:10, B 08:20",
        "on on L: B 08:28, V 08:33, C 08:40",
        "skip: B 08:35, C 08:50",
        "late on L: B 09:28, V 09:33, C 09:40",
    ]);
    for (via, trip) in [("stop:V", "late"), ("stop:U", "skip")] {
        let journey = town.plan("A", "C", "07:55").with(|it| it.via = Some(via.into())).journey();
        assert_eq!(last_plan_b(&journey).unwrap().trip_id, trip);
    }
}

#[test]
fn plan_b_keeps_to_what_the_feed_forbids_and_the_rider_avoids() {
    let town = town([
        "in: A 08:00, B 08:20",
        "on: B 08:28, C 08:40",
        "soon: B 08:35, C 08:50",
        "late: B 09:28, C 09:40",
    ]);
    let avoiding = town.plan("A", "C", "07:55").with(|it| it.avoid_lines = vec!["soon".into()]);
    assert_eq!(last_plan_b(&avoiding.journey()).unwrap().trip_id, "late");
    let ban = ["from_stop_id,to_stop_id,from_route_id,to_route_id,transfer_type", "B,B,in,soon,3"];
    let journey = town.file("transfers.txt", &ban).plan("A", "C", "07:55").journey();
    assert_eq!(last_plan_b(&journey).unwrap().trip_id, "late");
}

#[test]
fn plan_b_never_catches_up_with_the_missed_vehicle() {
    let town = town(["only: A 08:00, B 08:10, C 08:30, Z 09:00", "express: A 08:05, C 08:20"]);
    let journey =
        town.near("B", "A", 200).plan("A", "Z", "07:55").transfers(1.0).walking(5.0).journey();
    assert_eq!((last_plan_b(&journey), journey.is_last), (None, true));
}

#[test]
fn a_stranded_rider_arrives_in_the_morning_and_is_promised_nothing() {
    let journey = last_bus().days(&TWO_DAYS).plan("A", "C", "19:55").reliability(0.0).journey();
    let range = &journey.arrival_range;
    assert!((0.1..0.4).contains(&range.stranded_chance), "{range:?}");
    assert!(range.p90.starts_with("2026-03-05T05:"), "{range:?}");
    assert_eq!(last_plan_b(&journey).unwrap().trip_id, "dawn");
    let promise = range.promise.as_ref().unwrap();
    assert!(promise.chance < 1.0 - range.stranded_chance && promise.by.starts_with("2026-03-04T2"));
    assert!(journey.is_last);
}

#[test]
fn twelve_minutes_sooner_out_of_the_door_beat_a_night_at_the_stop() {
    let town = last_bus().days(&TWO_DAYS);
    assert_eq!(town.plan("A", "C", "2026-03-05T03:00").arrive_by().trips()[0], "safe last");
    let journey = town.plan("A", "C", "19:30").journey();
    assert_eq!((&*rides(&journey).next().unwrap().trip_id, journey.is_last), ("safe", false));
}

#[test]
fn the_last_way_is_that_of_the_service_day_at_whatever_hour_it_is_asked() {
    let town = last_bus().days(&TWO_DAYS);
    for at in ["04:00", "09:00", "23:30", "2026-03-05T01:30"] {
        let journeys = town.plan("A", "C", at).with(|it| it.last = true).answer().journeys;
        let departures: Vec<_> = journeys.iter().map(|it| &it.departure[..16]).collect();
        // The very last is a gamble, so the one just before it comes first.
        assert_eq!(departures, ["2026-03-04T19:48", "2026-03-04T20:00"], "{at}");
        assert_eq!(journeys[0].on_time_chance, None);
    }
}

#[test]
fn the_last_way_keeps_its_margin_at_the_first_stop_and_a_safe_one_beside_it() {
    let town = town([
        "safe on in: S 18:55, A 19:00, B 19:20",
        "tight on in: S 19:55, A 20:00, B 20:20",
        "last: B 20:23, C 20:40",
    ]);
    let journeys = town.plan("A", "C", "09:00").with(|it| it.last = true).answer().journeys;
    assert_eq!(
        journeys.iter().map(|it| clock(&it.departure)).collect::<Vec<_>>(),
        ["19:57", "18:57"]
    );
}

#[test]
fn where_vehicles_run_all_night_the_last_way_is_not_called_the_last() {
    let trips = (0..48).map(|it| {
        format!(
            "t{it} on L: A {0:02}:{1:02}, B {0:02}:{2:02}",
            it / 2,
            it % 2 * 30,
            it % 2 * 30 + 20
        )
    });
    let trips: Vec<_> = trips.collect();
    let town = town(trips.iter().map(String::as_str)).days(&TWO_DAYS);
    let journey = town.plan("A", "B", "22:00").with(|it| it.last = true).journey();
    assert_eq!((&journey.departure[..16], journey.is_last), ("2026-03-05T02:30", false));
    assert_eq!(clock(&journey.later[0].departure), "03:00");
}

#[test]
fn a_last_train_that_the_feed_counts_to_the_next_day_is_still_the_last() {
    let town = town(["night on L: A 00:30, B 01:00", "morning on L: A 05:30, B 06:00"]);
    let journey = town.plan("A", "B", "00:20").journey();
    assert!(journey.is_last && journey.arrival_range.stranded_chance > 0.0);
}

#[test]
fn a_way_that_needs_a_nights_wait_is_no_last_way() {
    let town = town(["in: A 22:00, B 22:20", "dawn: B 05:00, C 05:20"]).days(&TWO_DAYS);
    let (code, reason) = town.plan("A", "C", "09:00").with(|it| it.last = true).reason();
    assert_eq!(
        (code, &*reason),
        (ReasonCode::NoService, "No service joins these places on 2026-03-04.")
    );
    let error = town.plan("A", "C", "09:00").arrive_by().with(|it| it.last = true).error();
    assert!(error.to_string().contains("last"));
}

#[test]
fn a_night_at_a_stop_is_named_and_loses_to_a_morning_that_gets_in_as_soon() {
    let night = ["evening: A 22:00, B 24:15", "morning: B 05:25, C 06:00"];
    let wait = town(night).days(&TWO_DAYS).plan("A", "C", "21:00").journey().long_wait.unwrap();
    assert_eq!((&*wait.stop.name, clock(&wait.from), clock(&wait.until)), ("B", "00:16", "05:25"));
    let town = town(night.into_iter().chain(["early: A 03:30, M 04:00", "link: M 04:25, B 05:00"]));
    let ask = town.days(&TWO_DAYS);
    assert_eq!(ask.plan("A", "C", "21:00").transfers(1.0).trips()[0], "early link morning");
}

/// Every ten minutes, into a train that runs every hour.
fn commute() -> Town {
    let bus = |it: i32| {
        format!(
            "b{it} on bus: A {0:02}:{1:02}, B {0:02}:{2:02}",
            6 + it / 6,
            it % 6 * 10,
            it % 6 * 10 + 8
        )
    };
    let train = |hour: i32| format!("t{hour} on train: B {hour:02}:00, C {hour:02}:30");
    let trips: Vec<_> = (0..24).map(bus).chain((7..11).map(train)).collect();
    town(trips.iter().map(String::as_str))
}

#[test]
fn arrive_by_is_safe_by_default_and_lists_nothing_that_is_late() {
    let town = commute();
    let journey = town.plan("A", "C", "09:50").arrive_by().journey();
    assert!(journey.on_time_chance.unwrap() >= 0.9, "{journey:?}");
    let early = town.plan("A", "C", "09:31").arrive_by().reliability(5.0).journey();
    assert_eq!(early.later.iter().map(|it| clock(&it.arrival)).collect::<Vec<_>>(), ["09:30"]);
}

#[test]
fn confidence_gives_the_last_departure_that_is_sure_enough() {
    let town = commute();
    let asking = |confidence| {
        let journey = town
            .plan("A", "C", "09:50")
            .arrive_by()
            .with(|it| it.confidence = Some(confidence))
            .journey();
        (instant(&journey.departure), journey.on_time_chance.unwrap())
    };
    let mut seen = Vec::new();
    for confidence in [0.3, 0.8, 0.9, 0.95, 0.98, 0.995] {
        let (departure, chance) = asking(confidence);
        assert!(chance >= confidence);
        // Asking for just what a journey has must not lead to an earlier one.
        assert_eq!(asking(chance).0, departure);
        seen.push(departure);
    }
    seen.dedup();
    assert!(seen.len() >= 3 && seen.iter().rev().is_sorted(), "{seen:?}");
}

#[test]
fn confidence_finds_last_nights_bus_where_no_slider_would_choose_it() {
    let town = town([
        "in: A 08:00, B 08:10",
        "on on L: B 08:12, C 08:20",
        "next on L: B 08:42, C 08:50",
        "night: A 23:50, C 24:30",
    ]);
    let town = town.days(&["2026-03-03", "2026-03-04"]);
    let ask = town.plan("A", "C", "08:30").arrive_by().with(|it| it.confidence = Some(0.95));
    assert_eq!(ask.trips()[0], "night");
}

#[test]
fn more_service_never_raises_the_cost() {
    let trams = (0..30).map(|it| format!("t{it} on T: B 08:{0:02}, C 09:{0:02}", 2 * it));
    let trips: Vec<_> = trams.chain(["in: A 08:00, B 08:19".to_owned()]).collect();
    let with = |more: &[&str]| town(trips.iter().map(String::as_str).chain(more.iter().copied()));
    let cost = |town: Town| town.plan("A", "C", "07:55").journey().cost;
    let hourly = ["trip_id,start_time,end_time,headway_secs", "bus,06:00:00,12:00:00,3600"];
    for more in [
        with(&["slow: B 08:22, C 09:50"]),
        with(&["in2: A 08:10, B 08:29"]),
        with(&["bus: B 06:00, C 07:00"]).file("frequencies.txt", &hourly),
    ] {
        assert!(cost(more) <= cost(with(&[])));
    }
}

#[test]
fn staying_on_board_does_not_spare_a_rider_the_second_trips_cancellations() {
    let town = town(["first: A 08:00, B 08:10", "ferry: B 08:12, C 08:40"]).route_type("ferry", 4);
    let town = town.cell("trips", "first", "block_id", "b").cell("trips", "ferry", "block_id", "b");
    let stranded = |from| town.plan(from, "C", "07:55").journey().arrival_range.stranded_chance;
    assert!(stranded("A") > stranded("B") && stranded("B") > 0.0);
}

#[test]
fn a_long_walk_is_offered_when_it_is_best_up_to_the_hard_limits() {
    let between = town(["in: A 08:00, B 08:20", "on: C 08:55, Z 09:20", "slow: B 09:00, Z 09:30"]);
    let at_the_end = town(["in: A 08:00, B 08:20", "slow: B 09:25, Z 09:35"]);
    let best = |town: &Town| town.plan("A", "Z", "07:55").reliability(0.0).trips().remove(0);
    // A walk is 1.3 times the straight line.
    assert_eq!(
        [1530, 1545].map(|it| best(&between.clone().near("C", "B", it))),
        ["in on", "in slow"]
    );
    assert_eq!(
        [3840, 3850].map(|it| best(&at_the_end.clone().near("Z", "B", it))),
        ["in", "in slow"]
    );
}

#[test]
fn a_long_walk_between_rides_is_found_on_a_network_too_large_to_try_them_all() {
    let spokes = (0..40).flat_map(|it| {
        [format!("o{it}: A 08:00, O{it} 08:10"), format!("d{it}: D{it} 09:00, Z 09:10")]
    });
    let main = ["in: A 08:00, B 08:20", "on: C 08:45, Z 09:20", "slow: B 09:00, Z 09:30"];
    let trips: Vec<_> = main.map(String::from).into_iter().chain(spokes).collect();
    let town = town(trips.iter().map(String::as_str)).near("C", "B", 700);
    assert_eq!(town.plan("A", "Z", "07:55").reliability(0.0).trips()[0], "in on");
    assert_eq!(town.plan("A", "Z", "09:25").arrive_by().trips()[0], "in on");
}

/// A night at B costs so much that thousands of ways round the ring come before it in a profile.
#[test]
fn plan_b_is_found_where_the_ways_through_a_night_are_too_many_to_try() {
    let time = |minute: usize| format!("{:02}:{:02}", minute / 60, minute % 60);
    let mut trips = Vec::from(
        ["in: A 19:00, B 19:20", "next: A 20:00, B 20:20", "last: B 19:30, C 19:50"]
            .map(String::from),
    );
    for start in (180..660).step_by(5) {
        let calls: String = (1..100).map(|it| format!("S{it} {}, ", time(start + it))).collect();
        let [leaves, back, there] = [0, 100, 20].map(|it| time(start + it));
        trips.push(format!("ring{start} on ring: B {leaves}, {calls}B {back}"));
        trips.extend((start >= 300).then(|| format!("out{start} on out: B {leaves}, C {there}")));
    }
    let town = town(trips.iter().map(String::as_str)).days(&TWO_DAYS);
    let answer = town.plan("A", "C", "18:55").answer();
    let plan_b = rides(&answer.journeys[0]).next().unwrap().plan_b.as_ref().unwrap();
    assert_eq!((&*plan_b.trip_id, &plan_b.arrival[..16]), ("next", "2026-03-05T05:20"));
}

#[test]
fn a_rider_is_not_held_to_the_time_that_the_one_before_needs_to_change() {
    let mut planner = town(["in: A 08:00, B 08:20", "on: B 08:22, C 08:40"]).planner();
    let mut journeys = |min_change| {
        let mut request = surehop::Request::new("stop:A", "stop:C").at("2026-03-04T07:55");
        request.min_change = min_change;
        planner.plan(&request).unwrap().journeys.len()
    };
    assert_eq!([600, 60, 600].map(&mut journeys), [0, 1, 0]);
}
