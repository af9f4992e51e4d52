//! Guidance for a rider with a bike, or with a booked ride.

use surehop::{
    Compiler, EndMode, Leg, Planner, RiderAction, RiderPosition, Source, TripEvent, TripStep,
    TroubleCode,
};

use super::{ALDER, Rider, harbour_town, request};
use crate::kit::{DAY, ZONE, hours_minutes_seconds, instant, rides, service_start};
use crate::modes::{STATION, outline};
use crate::on_demand::{farm, van_town};

#[test]
fn a_bike_that_was_left_at_the_stop_is_not_ridden_again() {
    let mut request = request(&ALDER.moved(-1000, 0).to_string(), "Harbour");
    (request.access, request.bike_speed, request.walking) = (EndMode::Bike, Some(3.5), 5.0);
    let rider = &mut Rider::new(&harbour_town(), &request);
    let ahead = |rider: &mut Rider| outline(rider.told().journey.as_ref().unwrap());
    assert_eq!(ahead(rider.at("07:55")), "bike, bus1, tram1");
    assert_eq!(rider.told().step, TripStep::Bike);
    assert_eq!(ahead(rider.at("08:01").misses("bus1").reloads()), "bus2, tram2");
}

#[test]
fn a_van_is_not_taken_for_cancelled_though_no_timetable_lists_it() {
    let rider = &mut Rider::new(&van_town(), &request(&farm().to_string(), "City"));
    let steps = ["08:00", "08:35", "08:59", "09:10"].map(|time| rider.at(time).step());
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

#[test]
fn a_rider_waits_for_a_van_until_its_window_is_over() {
    let request = request(&farm().to_string(), &STATION.moved(0, 1500).to_string());
    let rider = &mut Rider::new(&van_town(), &request);
    assert_eq!(rider.at("08:04").told().step, TripStep::Wait, "the window is 07:50 to 08:05");
    assert_eq!(rider.at("08:04").does(RiderAction::Missed).told().which_missed.len(), 1);
    assert!(!rider.told().can_undo, "nothing has changed");
    assert_eq!(rider.at("08:06").told().step, TripStep::Ride);

    let rider = &mut Rider::new(&van_town(), &request);
    assert_eq!(rider.at("07:55").boards("van").told().step, TripStep::Ride);
}

#[test]
fn guidance_tells_of_a_stopover_also_before_the_last_walk() {
    for to in ["Central".to_owned(), ALDER.moved(2500, 300).to_string()] {
        let mut request = request("Alder", &to);
        (request.via, request.via_stay) = (Some("stop:Birch".to_owned()), Some(1200));
        let rider = &mut Rider::new(&harbour_town(), &request);
        assert_eq!(&rider.at("08:20").told().stay_until.as_ref().unwrap()[11..15], "08:2");
        assert_eq!(rider.trouble(), None);
        assert_eq!(rider.at("08:28").told().stay_until, None);
    }
}

#[test]
fn a_new_plan_keeps_the_rest_of_a_stopover() {
    let mut request = request("Alder", "Central");
    (request.via, request.via_stay) = (Some("stop:Birch".to_owned()), Some(1200));
    let rider = &mut Rider::new(&harbour_town(), &request);
    assert_eq!(rider.at("08:10").replans().ahead(), "bus3 to Central");
}

/// The demo's town, with all that a rider may start on.
fn larkhaven() -> Planner {
    let (town, dir) = (surehop_town::Town::demo(), tempfile::tempdir().unwrap());
    let [feed, docks] = ["feed", "docks"].map(|name| dir.path().join(name));
    town.write_feed(&feed).and_then(|()| town.write_docks(&docks)).unwrap();
    let compiler = Compiler::new().feed(Source::path(feed)).bikes(Source::path(docks));
    let compiled = compiler.streets(Source::bytes("town.osm.pbf", town.streets())).run().unwrap();
    Planner::open(&compiled.snapshot).unwrap()
}

#[test]
fn a_rider_on_a_shared_bike_returns_it_before_any_new_way() {
    let mut planner = larkhaven();
    assert!(planner.summary().car_parks > 0);
    let drawing = planner.drawing();
    let far = drawing.stops.iter().max_by(|a, b| a.lat.total_cmp(&b.lat)).unwrap();
    let (request, journey, ride) = drawing
        .docks
        .iter()
        .find_map(|dock| {
            let mut request =
                request(&format!("{},{}", dock.lat, dock.lon), &format!("{},{}", far.lat, far.lon));
            request.access = EndMode::SharedBike;
            let journey = planner.plan(&request).unwrap().journeys.remove(0);
            let ride = journey.legs.iter().find_map(|leg| match leg {
                Leg::Walk(it) if it.mode == "sharedBike" => Some(it.clone()),
                _ => None,
            });
            ride.filter(|_| rides(&journey).next().is_some()).map(|ride| (request, journey, ride))
        })
        .unwrap();
    assert!(!ride.is_estimated);
    let (trip, _) = planner.start_trip(&request, &journey, None).unwrap();
    let mut event = TripEvent::default();
    let under_way = instant(&ride.arrival) - 60 - service_start(DAY, "Atlantic/Azores");
    (event.at, event.did) =
        (Some(format!("{DAY}T{}", hours_minutes_seconds(under_way))), Some(RiderAction::Replan));
    let told = planner.follow(&trip, &event).unwrap().1;
    assert_eq!((told.step, told.place), (TripStep::SharedBike, ride.to));
}
