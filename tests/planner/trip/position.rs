//! What the rider's position shows.

use surehop::TroubleCode::{LeftBehind, Missed, OffRoute};
use surehop::{RiderPosition, TripStep};

use super::{ALDER, Rider, harbour_town, laid_out, request, rider};
use crate::kit::{DAY, hours_minutes_seconds, seconds, town};

fn commuter() -> Rider {
    let [home, work] = [ALDER.moved(0, -400), ALDER.moved(8000, 6400)].map(|it| it.to_string());
    Rider::new(&harbour_town(), &request(&home, &work))
}

#[test]
fn a_rider_who_never_left_home_is_not_guided_to_the_end() {
    let rider = &mut commuter();
    for time in ["07:51", "07:58", "08:05", "08:11", "08:50"] {
        assert_eq!(rider.at(time).seen(0, -400).told().step, TripStep::Walk, "{time}");
    }
    assert_eq!(rider.at("10:00").trouble(), Some(Missed));
}

#[test]
fn a_rider_who_is_still_at_the_stop_waits_and_is_then_told() {
    let rider = &mut rider();
    assert_eq!(rider.at("08:02").seen(5, 0).step(), "Wait Alder 08:02");
    assert_eq!(rider.at("08:06").seen(5, 0).trouble(), Some(LeftBehind));
    assert_eq!(rider.at("08:07").seen(1250, 0).step(), "Ride Central 08:17");
}

#[test]
fn a_late_vehicle_keeps_the_steps_that_follow() {
    let rider = &mut commuter();
    assert_eq!(rider.at("08:44").seen(8000, 5570).step(), "GetOff Harbour 08:45");
    assert!(rider.at("08:45").seen(8000, 6000).step().starts_with("Walk point"));
    assert!(rider.at("08:58").seen(8000, 6200).step().starts_with("Walk point"));
    assert!(rider.at("09:01").seen(8000, 6390).step().starts_with("Arrived"));
}

#[test]
fn a_position_shows_a_change_to_be_lost_and_the_way_on_starts_from_it() {
    let rider = &mut rider();
    assert_eq!(rider.at("08:16").seen(5000, 0).step(), "Ride Central 08:20, Missed");
    assert_eq!(rider.at("08:16:10").replans().ahead(), "bus1 to Central, tram2 to Harbour");
    assert_eq!(rider.step(), "Ride Central 08:20");
}

#[test]
fn an_old_position_does_not_hide_get_off() {
    let rider = &mut rider();
    let point = ALDER.moved(6500, 0);
    let mut old = RiderPosition::new(point.lat, point.lon);
    old.at = Some(format!("{DAY}T08:10"));
    assert_eq!(
        rider.at("08:11:50").with(|it| it.position = Some(old)).step(),
        "GetOff Central 08:13"
    );
}

#[test]
fn a_vague_or_wild_position_takes_nobody_off_the_bus() {
    let rider = &mut rider();
    rider.at("08:04").seen(2500, 0).at("08:05").seen(0, 0);
    rider.with(|it| it.position.as_mut().unwrap().accuracy = Some(900.0));
    assert_eq!(rider.step(), "Ride Central 08:13");
    assert_eq!(rider.at("08:06").seen(3000, -4000).step(), "Ride Central 08:13");
    assert_eq!(rider.at("08:07").seen(3000, -4500).trouble(), Some(OffRoute));
    assert_eq!(rider.at("08:08").seen(5000, 0).step(), "Ride Central 08:13");
}

#[test]
fn a_rider_who_rides_past_the_stop_is_told() {
    let rider = &mut rider();
    rider.at("08:34").seen(8000, 5600).at("08:37").seen(8000, 7000);
    assert_eq!(rider.at("08:38").seen(8000, 7400).trouble(), Some(OffRoute));
}

#[test]
fn a_position_shows_which_of_the_other_vehicles_was_taken() {
    let rider = &mut rider();
    rider.at("07:58").hears(["bus1 is=cancelled"]);
    assert_eq!(rider.at("08:19").seen(2500, 0).ahead(), "bus2 to Central, tram2 to Harbour");
}

/// Each step once, for a rider who moves evenly between places, given as a time and metres north.
fn steps_along(rider: &mut Rider, way: &[(&str, i32)]) -> String {
    let mut steps = Vec::new();
    for pair in way.windows(2) {
        let [(start, from), (end, to)] = [0, 1].map(|it| (seconds(pair[it].0), pair[it].1));
        for now in (start..end).step_by(10) {
            let north = from + (i64::from(to - from) * (now - start) / (end - start)) as i32;
            let told = rider.at(&hours_minutes_seconds(now)).seen(north, 0).told();
            assert_eq!(told.trouble, None, "at {}", hours_minutes_seconds(now));
            steps.push(format!("{:?}", told.step));
        }
    }
    steps.dedup();
    steps.join(" ")
}

#[test]
fn a_bus_that_passes_the_rider_s_home_does_not_put_them_back_on_foot() {
    let home = ALDER.moved(450, 0).to_string();
    let rider = &mut Rider::new(&harbour_town(), &request(&home, "Cedar"));
    let way = [
        ("07:51", 450),
        ("07:52", 450),
        ("07:59", 0),
        ("08:00:30", 0),
        ("08:08:30", 5000),
        ("08:10", 5000),
    ];
    assert_eq!(steps_along(rider, &way), "Walk Wait Ride GetOff Arrived");
}

#[test]
fn a_rider_is_followed_through_a_layover_and_back_along_the_same_street() {
    let town =
        town(["out: Alder 08:00, Birch 08:04 !off, Cedar 08:08", "back: Cedar 08:22, Birch 08:26"]);
    let town =
        laid_out(town).cell("trips", "out", "block_id", "1").cell("trips", "back", "block_id", "1");
    let rider = &mut Rider::new(&town, &request("Alder", "Birch"));
    let way = [
        ("07:58", 0),
        ("08:00", 0),
        ("08:08", 5000),
        ("08:22", 5000),
        ("08:26", 2500),
        ("08:28", 2500),
    ];
    assert_eq!(steps_along(rider, &way), "Wait Ride GetOff Arrived");
}

#[test]
fn one_stray_position_among_good_ones_raises_no_alarm() {
    let rider = &mut rider();
    rider.at("07:57").seen(0, 0).at("07:57:20").seen(0, 900);
    assert_eq!(rider.step(), "Wait Alder 08:00");
    assert_eq!(
        rider.at("07:57:50").seen(0, 900).at("07:58:10").seen(0, 900).trouble(),
        Some(Missed)
    );
}

#[test]
fn a_position_that_is_no_place_is_refused() {
    let mut rider = rider();
    rider.at("08:00").with(|it| it.position = Some(RiderPosition::new(f64::NAN, 8.0)));
    assert!(rider.send().unwrap_err().message.starts_with("position needs"));
}
