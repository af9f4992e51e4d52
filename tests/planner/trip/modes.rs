//! Guidance for a rider with a bike, or with a booked ride.

use surehop::{EndMode, RiderPosition, TripEvent, TroubleCode};

use super::{ALDER, Rider, harbour_town, request};
use crate::kit::{DAY, ZONE, hours_minutes_seconds, instant, service_start};
use crate::modes::outline;
use crate::on_demand::{farm, van_town};

#[test]
fn a_bike_that_was_left_at_the_stop_is_not_ridden_again() {
    let mut request = request(&ALDER.moved(-1000, 0).to_string(), "Harbour");
    (request.access, request.bike_speed, request.walking) = (EndMode::Bike, Some(3.5), 5.0);
    let rider = &mut Rider::new(&harbour_town(), &request);
    let ahead = |rider: &mut Rider| outline(rider.told().journey.as_ref().unwrap());
    assert_eq!(ahead(rider.at("07:55")), "bike, bus1, tram1");
    assert_eq!(ahead(rider.at("08:01").misses("bus1").reloads()), "bus2, tram2");
}

#[test]
fn a_van_is_not_taken_for_cancelled_though_no_timetable_lists_it() {
    let rider = &mut Rider::new(&van_town(), &request(&farm().to_string(), "City"));
    let steps = ["08:00", "08:35", "08:58", "09:10"].map(|time| rider.at(time).step());
    let steps = steps.each_ref().map(|it| it.rsplit_once(' ').unwrap().0);
    assert_eq!(steps, ["Wait point", "Ride Station", "Wait Station", "Ride City"]);
    assert_eq!(rider.trouble(), None);
}

#[test]
fn a_van_may_come_late_in_its_window_and_the_next_needs_notice() {
    let rider = &mut Rider::new(&van_town(), &request(&farm().to_string(), "City"));
    let due = instant(&rider.told().time);
    let after = |minutes: i64| hours_minutes_seconds(due + 60 * minutes - service_start(DAY, ZONE));
    let at_the_farm =
        |event: &mut TripEvent| event.position = Some(RiderPosition::new(farm().lat, farm().lon));
    assert_ne!(rider.at(&after(10)).with(at_the_farm).trouble(), Some(TroubleCode::LeftBehind));
    assert_eq!(rider.at(&after(16)).misses("van").ahead(), "van to Station, noon to City");
    assert!(instant(&rider.told().time) >= due + 76 * 60);
}
