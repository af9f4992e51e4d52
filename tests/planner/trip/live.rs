//! What live data does to a trip.

use surehop::TroubleCode::{Cancelled, Missed, Skipped};

use super::{ALDER, Rider, TRIPS, harbour_town, laid_out, request, rider};
use crate::kit::live::{alert, message_at};
use crate::kit::{rides, town};

const LATE: [&str; 1] = ["bus1: #10 +600"];

#[test]
fn a_late_bus_moves_the_steps_and_the_lost_tram_stays_told() {
    let rider = &mut rider();
    assert_eq!(rider.at("08:02").hears(LATE).step(), "Wait Alder 08:10, Missed");
    assert!(rider.at("08:11").hears(LATE).step().starts_with("Ride Central 08:2"));
    assert_eq!(rider.at("08:14").hears(LATE).trouble(), Some(Missed));
    assert!(rider.at("08:21").hears(LATE).step().starts_with("GetOff Central"));
    assert_eq!(rider.at("09:30").hears([]).step(), "Wait Central 09:30, Missed");
}

#[test]
fn news_takes_a_rider_off_a_bus_that_only_the_clock_had_them_on() {
    let rider = &mut rider();
    assert_eq!(rider.at("08:04").step(), "Ride Central 08:13");
    assert_eq!(rider.at("08:05").hears(LATE).step(), "Wait Alder 08:10, Missed");
}

#[test]
fn trouble_ends_when_its_cause_does() {
    let rider = &mut rider();
    assert_eq!(rider.at("08:02").hears(LATE).trouble(), Some(Missed));
    assert_eq!(rider.at("08:03").hears(["bus1: #10 +600", "tram1: #10 +600"]).trouble(), None);
    assert_eq!(
        rider.at("08:04").hears(["bus1: #10 +600", "tram1 is=cancelled"]).trouble(),
        Some(Cancelled)
    );
    assert_eq!(rider.at("08:05").hears(["bus1: #10 +300"]).trouble(), None);
}

#[test]
fn a_warning_does_not_come_and_go_with_the_forecast() {
    let rider = &mut rider();
    let told =
        [("08:02", 380), ("08:03", 400), ("08:04", 380), ("08:05", 340)].map(|(time, delay)| {
            rider.at(time).hears([&format!("bus1: #10 +{delay}")]).trouble().is_some()
        });
    assert_eq!(told, [false, true, true, false]);
}

#[test]
fn a_cancelled_bus_takes_nobody_and_is_not_offered_again() {
    let rider = &mut rider();
    assert_eq!(
        rider.at("08:00:40").hears(["bus1 is=cancelled"]).step(),
        "Wait Alder 08:00, Cancelled"
    );
    assert_eq!(rider.ahead(), "bus1 to Central, tram1 to Harbour");
    // Feeds drop a run once its time has passed.
    assert_eq!(rider.at("08:03").hears([]).step(), "Wait Alder 08:03, Cancelled");
    assert!(rider.at("08:04").replans().ahead().ends_with("to Central, tram2 to Harbour"));
    assert_eq!(rider.trouble(), None);
}

#[test]
fn a_rider_at_home_stays_there_while_the_bus_is_cancelled() {
    let home = ALDER.moved(0, -400).to_string();
    let rider = &mut Rider::new(&harbour_town(), &request(&home, "Harbour"));
    rider.at("07:51").hears(["bus1 is=cancelled"]);
    assert!(rider.at("08:02").replans().told().set_off.is_some());
}

#[test]
fn nobody_is_told_to_get_off_where_the_tram_does_not_stop() {
    let town = laid_out(town(TRIPS)).near("Isle", "Harbour", 900);
    let rider = &mut Rider::new(&town, &request("Alder", "Harbour"));
    assert_eq!(rider.at("08:21").hears(["tram1: Harbour skipped"]).trouble(), Some(Skipped));
    assert_eq!(rider.reloads().at("08:22").replans().ahead(), "tram1 to Isle");

    let rider = &mut super::rider();
    rider.at("08:21").hears(["tram1: Harbour skipped"]);
    for time in ["08:34", "08:36", "09:00"] {
        assert!(rider.at(time).hears([]).step().starts_with("Ride"), "{time}");
    }
}

#[test]
fn a_stop_that_closes_behind_the_rider_is_no_trouble() {
    let closed = |stop: &str| {
        let message = message_at("08:06", [alert("Closed", &format!("stop={stop} effect=1"))]);
        rider().at("08:05").at("08:06").with(|it| it.live = Some(message)).trouble()
    };
    assert_eq!([closed("Alder"), closed("Harbour")], [None, Some(Skipped)]);
}

#[test]
fn a_rider_on_board_stays_on_board() {
    let both = ["tram1 is=cancelled", "tram2 is=cancelled"];
    assert_eq!(
        rider().at("08:02").hears(both).replans().ahead(),
        "bus1 to Cedar, cross to Harbour"
    );
    let rider = &mut rider();
    rider.at("08:02").hears(["tram1 is=cancelled", "cross is=cancelled"]).replans();
    assert_eq!(rider.ahead(), "bus1 to Central, tram2 to Harbour");
    assert_eq!(rider.step(), "Ride Central 08:13");
}

#[test]
fn a_rider_whose_own_bus_is_withdrawn_gets_off_at_the_next_stop() {
    let rider = &mut rider();
    rider.at("08:00").boards("bus1").at("08:07").hears(["bus1 is=cancelled"]);
    assert_eq!(rider.trouble(), Some(Cancelled));
    assert_eq!(rider.at("08:07").replans().ahead(), "bus1 to Cedar, cross to Harbour");
    assert_eq!(rider.at("08:12").step(), "Wait Cedar 08:15");
}

#[test]
fn planning_on_keeps_what_the_feed_has_stopped_saying() {
    let rider = &mut rider();
    rider.at("08:09").hears(LATE).at("08:15").hears(["bus1: Cedar +600"]).replans();
    assert_eq!(rider.trouble(), None);
    let bus = rides(rider.told.journey.as_ref().unwrap()).next().unwrap();
    assert_eq!(&bus.departure[11..16], "08:10");
}

#[test]
fn a_rider_may_stay_on_past_the_planned_stop() {
    let town = town([
        "in: A 08:00, B 08:10, C 08:20",
        "quick: B 08:15, D 08:25",
        "slow: C 08:26, D 08:45",
    ]);
    let rider = &mut Rider::new(&town, &request("A", "D"));
    assert_eq!(
        rider.at("08:05").hears(["quick is=cancelled"]).replans().ahead(),
        "in to C, slow to D"
    );
}

#[test]
fn a_vehicle_that_is_a_little_early_is_no_trouble() {
    let home = ALDER.moved(0, -400).to_string();
    let rider = &mut Rider::new(&harbour_town(), &request(&home, "Harbour"));
    assert_eq!(rider.at("07:56").hears(["bus1: #10 -15"]).trouble(), None);
    assert_eq!(rider.at("07:57").hears(["bus1: #10 -240"]).trouble(), Some(Missed));
}

#[test]
fn a_vehicle_cannot_leave_without_the_rider_who_stays_seated() {
    let town = town(["out: A 08:00, B 08:10", "on: B 08:10, C 08:20", "later: B 08:30, C 08:40"])
        .cell("trips", "out", "block_id", "one")
        .cell("trips", "on", "block_id", "one");
    let rider = &mut Rider::new(&town, &request("A", "C"));
    let news = ["out: #10 +240", "on: #10 -15"];
    assert!(rider.at("08:06").hears(news).step().starts_with("Ride C 08:2"));
    assert_eq!(rider.at("08:13").hears(news).replans().ahead(), "out to B, on to C");
    assert!(rider.at("08:16").step().starts_with("Ride C 08:2"));
    assert_eq!(rider.trouble(), None);
}

#[test]
fn a_delay_that_comes_after_the_rider_has_got_off_breaks_nothing() {
    let town = laid_out(town(["bus1: Alder 08:00, Central 08:12, Birch 08:50", TRIPS[4]]));
    let rider = &mut Rider::new(&town, &request("Alder", "Harbour"));
    rider.at("08:11").hears(["bus1 delay=0"]);
    assert_eq!(rider.at("08:30").hears(["bus1 delay=600"]).step(), "Ride Harbour 08:35");
}
