//! Service days, midnight and clock changes.

use crate::kit::{rides, town};

#[test]
fn a_time_past_24_belongs_to_the_service_day_before() {
    let town = town(["night: A 25:10, B 25:30"]);
    let journey = town.plan("A", "B", "2026-03-05T01:00").by_the_timetable().journey();
    assert_eq!(journey.arrival, "2026-03-05T01:30:00+01:00");
    assert_eq!(rides(&journey).next().unwrap().service_date, "2026-03-04");
}

#[test]
fn a_trip_of_several_days_can_be_boarded_on_its_third() {
    let town = town(["sleeper: A 20:00, B 55:00, C 58:00"]);
    let journey = town.plan("B", "C", "2026-03-06T06:30").by_the_timetable().journey();
    assert_eq!(journey.arrival, "2026-03-06T10:00:00+01:00");
}

#[test]
fn after_the_last_trip_comes_the_first_of_tomorrow() {
    let town = town(["early: A 05:00, B 05:20"]).days(&["2026-03-04", "2026-03-05"]);
    assert_eq!(
        town.plan("A", "B", "23:30").by_the_timetable().journey().arrival,
        "2026-03-05T05:20:00+01:00"
    );
}

#[test]
fn arriving_before_the_first_trip_means_leaving_yesterday() {
    let town = town(["late: A 23:00, B 23:20"]).days(&["2026-03-03", "2026-03-04"]);
    let journey = town.plan("A", "B", "04:00").arrive_by().journey();
    assert_eq!(journey.departure, "2026-03-03T23:00:00+01:00");
}

#[test]
fn a_change_joins_two_service_days() {
    let town =
        town(["in: A 23:40, B 24:05", "on: B 00:10, C 00:30"]).days_of("on", &["2026-03-05"]);
    let journey = "A 23:40 -in-> B 00:05, B 00:10 -on-> C 00:30";
    assert_eq!(town.plan("A", "C", "23:30").by_the_timetable().best(), journey);
    assert_eq!(
        town.plan("A", "C", "2026-03-05T00:30").by_the_timetable().arrive_by().best(),
        journey
    );
}

#[test]
fn tomorrows_first_trip_may_leave_before_todays_last() {
    let town = town(["owl on L: A 28:30, B 28:50", "lark on L: A 04:10, B 04:30"])
        .days(&["2026-03-04", "2026-03-05"]);
    assert_eq!(town.plan("A", "B", "2026-03-05T04:00").best(), "A 04:10 -lark-> B 04:30");
    assert_eq!(town.plan("A", "B", "2026-03-05T04:20").best(), "A 04:30 -owl-> B 04:50");
}

#[test]
fn when_clocks_go_forward_the_service_day_starts_before_midnight() {
    let town = town(["owl: A 01:30, B 01:50", "day: A 08:00, B 08:20"])
        .days(&["2026-03-28", "2026-03-29"]);
    let arrival = |at| town.plan("A", "B", at).by_the_timetable().journey().arrival;
    assert_eq!(arrival("2026-03-29T00:10"), "2026-03-29T00:50:00+01:00");
    assert_eq!(arrival("2026-03-29T07:55"), "2026-03-29T08:20:00+02:00");
}

#[test]
fn when_clocks_go_back_the_service_day_starts_after_midnight() {
    let town = town(["first: A 01:30, B 01:50", "second: A 02:30, B 02:50"]).days(&["2026-10-25"]);
    let arrival = |at| town.plan("A", "B", at).by_the_timetable().journey().arrival;
    assert_eq!(arrival("2026-10-25T02:00+02:00"), "2026-10-25T02:50:00+02:00");
    assert_eq!(arrival("2026-10-25T02:00+01:00"), "2026-10-25T02:50:00+01:00");
}

#[test]
fn a_ride_through_a_clock_change_keeps_its_length() {
    let town = town(["night: A 25:30, B 27:30"]).days(&["2026-03-28", "2026-10-24"]);
    let spring = town.plan("A", "B", "2026-03-29T01:30").by_the_timetable().journey();
    assert_eq!((&*spring.arrival, spring.terms.time), ("2026-03-29T04:30:00+02:00", 7200));
    let autumn =
        town.plan("A", "B", "2026-10-25T02:30+01:00").by_the_timetable().arrive_by().journey();
    assert_eq!((&*autumn.departure, autumn.terms.time), ("2026-10-25T01:30:00+02:00", 7200));
}

#[test]
fn a_time_with_another_offset_is_the_same_moment() {
    let town = town(["one: A 08:00, B 08:10", "two: A 09:00, B 09:10"]);
    assert_eq!(town.plan("A", "B", "2026-03-04T07:30Z").best(), "A 09:00 -two-> B 09:10");
    assert_eq!(town.plan("A", "B", "2026-03-04T01:55-05:00").best(), "A 08:00 -one-> B 08:10");
}

#[test]
fn a_holiday_replaces_the_weekday_service() {
    let week =
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date";
    let town = town(["weekday: A 08:00, B 08:10", "holiday: A 09:00, B 09:10"])
        .cell("trips", "weekday", "service_id", "week")
        .file("calendar.txt", &[week, "week,1,1,1,1,1,0,0,20260302,20260306"])
        .file(
            "calendar_dates.txt",
            &["service_id,date,exception_type", "week,20260304,2", "holiday,20260304,1"],
        );
    assert_eq!(
        town.plan("A", "B", "07:50").by_the_timetable().best(),
        "A 09:00 -holiday-> B 09:10"
    );
    let last_day = town.plan("A", "B", "2026-03-06T07:50").by_the_timetable().journey();
    assert_eq!(last_day.arrival, "2026-03-06T08:10:00+01:00");
}
