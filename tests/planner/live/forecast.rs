use super::{best, one_line, shown};
use crate::kit::live::vehicle;
use crate::kit::{Town, instant, rides};

/// From the median to the 90th percentile.
fn spread(town: &Town, to: &str) -> i64 {
    let range = town.plan("A", to, "07:59").reliability(0.0).journey().arrival_range;
    instant(&range.p90) - instant(&range.p50)
}

#[test]
fn a_forecast_is_narrow_nearby_and_widens_along_the_trip() {
    let (usual, live) = (one_line(), one_line().live("07:59", ["t: A +0"]));
    let [near, middle, far] = ["B", "C", "D"].map(|to| spread(&live, to));
    assert!(0 < near && near < middle && middle < far, "{near} {middle} {far}");
    assert!(3 * near < 2 * spread(&usual, "B"), "{near}");
    assert!(spread(&one_line().live("07:59", ["t: A +600"]), "D") > far);
}

#[test]
fn a_carried_delay_grows_as_it_usually_does_but_a_told_one_stands() {
    let arrival = |update| {
        let town = one_line().history("t", &[600; 20]).live("07:59", [update]);
        town.plan("A", "D", "07:59").reliability(0.0).journey().arrival[11..19].to_owned()
    };
    assert!(("08:34".."08:41").contains(&&*arrival("t: A +0")), "{}", arrival("t: A +0"));
    assert_eq!(arrival("t: A +0, D +0"), "08:30:00");
}

fn seen(now: &str, trip: &str, north_of_a: i32, east: i32) -> Town {
    let point = one_line().stops["A"].point.moved(north_of_a, east);
    one_line().hears(now, [vehicle(trip, point)])
}

#[test]
fn a_position_alone_gives_the_delay() {
    // Stops lie 5,560 m apart, so this is where it should have been at 08:05.
    let town = seen("08:09:30", "t", 2780, 30);
    assert_eq!(best(&town, "B", "D", "08:11"), "B 08:14 -t-> D 08:34");
    let journey = town.plan("B", "D", "08:11").by_the_timetable().journey();
    let vehicle = rides(&journey).next().unwrap().vehicle.clone().unwrap();
    assert!((vehicle.lat - 50.025).abs() < 1e-4 && vehicle.timestamp.contains("08:09:30"));
    assert_eq!(best(&seen("08:04", "t", 0, 0), "B", "C", "08:04"), "B 08:14 -t-> C 08:24");
    assert_eq!(best(&seen("08:08", "t", 5560, 0), "B", "C", "08:08"), "B 08:10 -t-> C 08:20");
}

#[test]
fn a_position_says_nothing_off_the_way_before_the_start_when_old_or_beside_an_update() {
    let towns = [
        seen("08:09", "t", 2780, 4000),
        seen("07:58", "t", 2780, 0),
        seen("08:28", "t measured=08:07", 100, 0),
        seen("08:09", "t", 2780, 0).live("08:09", ["t: B +0"]),
    ];
    for town in towns {
        assert_eq!(best(&town, "B", "D", "08:09"), "B 08:10 -t-> D 08:30");
    }
}

#[test]
fn a_vehicle_that_is_overdue_is_expected_to_be_held_up_as_long_again() {
    let times = |town: Town| {
        let journey = town.plan("C", "D", "08:15").reliability(0.0).journey();
        (shown(&journey), instant(&journey.arrival_range.p90) - instant(&journey.arrival))
    };
    let (stalled, spread) = times(seen("08:15", "t next=20", 2780, 0).live("08:15", ["t: A +60"]));
    assert!(stalled == "C 08:25 -t-> D 08:39" && spread > 900, "{stalled} {spread}");
    let told = times(seen("08:15", "t next=20", 2780, 0).live("08:15", ["t: A +60, C +300"]));
    assert_eq!(told.0, "C 08:25 -t-> D 08:35");
}

#[test]
fn a_rider_counts_neither_on_a_stalled_vehicle_nor_on_a_small_delay() {
    let stalled = seen("08:15", "t next=20", 2780, 0).live("08:15", ["t: A +60"]);
    let journey = stalled.plan("C", "D", "08:15").reliability(3.0).journey();
    let ride = rides(&journey).next().unwrap();
    assert_eq!([&ride.trip_id, &ride.also_by[0].trip_id], ["t", "u"]);
    let journey =
        one_line().live("08:03", ["t: A +150"]).plan("B", "D", "08:03").reliability(1.0).journey();
    assert_eq!(&journey.departure[11..19], "08:10:00");
}
