//! Rides that are booked: within their hours, with notice, and with odds.

use serde_json::json;
use surehop::{Journey, Request, RideLeg};

use crate::kit::{DAY, Point, Town, instant, rides};
use crate::modes::{STATION, commuter_town, outline};

/// A van serves the land east of the station from 07:00 to 18:00, at an hour's notice.
pub fn van_town() -> Town {
    let corners = [(-500, -500), (-500, 9000), (3000, 9000), (3000, -500), (-500, -500)];
    let ring = corners.map(|(north, east)| STATION.moved(north, east)).map(|it| [it.lon, it.lat]);
    let geometry = json!({ "type": "Polygon", "coordinates": [ring] });
    let zone = json!({ "type": "Feature", "id": "zone", "geometry": geometry });
    let zones = json!({ "type": "FeatureCollection", "features": [zone] }).to_string();
    let trips = [
        ("dawn", "Station 06:30, City 07:00"),
        ("train", "Station 09:00, City 09:30"),
        ("noon", "Station 12:00, City 12:30"),
        ("early", "City 05:30, Station 06:00"),
        ("back", "City 16:50, Station 17:20"),
        ("night", "City 21:00, Station 21:30"),
    ];
    let mut rows = vec![
        "trip_id,stop_sequence,stop_id,arrival_time,departure_time,location_id,start_pickup_drop_off_window,\
         end_pickup_drop_off_window,pickup_type,drop_off_type,pickup_booking_rule_id"
            .to_owned(),
        "van,0,,,,zone,07:00:00,18:00:00,2,1,call".to_owned(),
        "van,1,,,,zone,07:00:00,18:00:00,1,2,".to_owned(),
    ];
    for (trip, calls) in trips {
        rows.extend(calls.split(", ").enumerate().map(|(number, call)| {
            let (stop, time) = call.split_once(' ').unwrap();
            format!("{trip},{number},{stop},{time}:00,{time}:00,,,,,,")
        }));
    }
    let listed = trips.map(|(trip, calls)| format!("{trip}: {calls}"));
    commuter_town(listed.iter().map(String::as_str).chain(["van: Station 00:00"]))
        .file("stop_times.txt", &Vec::from_iter(rows.iter().map(String::as_str)))
        .file("locations.geojson", &[&zones])
        .file(
            "booking_rules.txt",
            &[
                "booking_rule_id,booking_type,prior_notice_duration_min,phone_number",
                "call,1,60,555-0100",
            ],
        )
}

pub fn farm() -> Point {
    STATION.moved(1000, 8000)
}

fn van(journey: &Journey) -> &RideLeg {
    rides(journey).find(|it| it.trip_id == "van").expect("a ride on the van")
}

#[test]
fn a_van_feeds_a_train_within_its_hours_and_counts_as_a_ride() {
    let (town, farm) = (van_town(), farm().to_string());
    let journey = town.plan(&farm, "City", "05:00").journey();
    assert_eq!(
        (outline(&journey), journey.changes, journey.terms.transfers),
        ("van, train".into(), 1, 300)
    );
    let (ride, booking) = (van(&journey), van(&journey).on_demand.clone().unwrap());
    let after = |time: &Option<String>| instant(time.as_ref().unwrap()) - instant(&ride.departure);
    assert_eq!([after(&booking.book_by), after(&booking.pick_up_until)], [-3600, 900]);
    assert_eq!((booking.phone.as_deref(), &journey.departure), (Some("555-0100"), &ride.departure));
    assert!(
        town.plan(&farm, "City", "05:00").with(|it| it.max_changes = Some(0)).trips().is_empty()
    );
    assert!(
        town.plan(&farm, "City", "05:00")
            .with(|it| it.avoid_lines = vec!["van".into()])
            .trips()
            .is_empty()
    );
}

#[test]
fn a_ride_that_can_no_longer_be_booked_is_left_out() {
    let booked_at = |time: &str| {
        let now = format!("{DAY}T{time}");
        van_town()
            .plan(&farm().to_string(), "City", "08:00")
            .with(|it| it.booked_at = Some(now))
            .trips()
    };
    assert_eq!([&booked_at("07:00")[0], &booked_at("08:00")[0]], ["van train", "van noon"]);
}

#[test]
fn a_rider_waits_for_the_vans_hours_and_may_come_too_late_for_them() {
    let (town, farm) = (van_town(), farm().to_string());
    let early = town.plan("City", &farm, "05:00").journey();
    assert_eq!((outline(&early), &van(&early).departure[11..16]), ("early, van".into(), "07:00"));

    let back = town.plan("City", &farm, "16:00").journey();
    assert!((0.5..1.0).contains(&van(&back).catch_chance), "{}", van(&back).catch_chance);
    assert!(
        back.is_last && rides(&back).next().unwrap().plan_b.is_none(),
        "no van meets the night train"
    );
    assert!(town.plan("City", &farm, "20:00").trips().is_empty());
}

#[test]
fn a_ride_may_go_all_the_way_and_by_a_time() {
    let (town, [from, to]) =
        (van_town(), [farm(), STATION.moved(0, 1500)].map(|it| it.to_string()));
    let journey = town.plan(&from, &to, "20:00").arrive_by().journey();
    assert_eq!((outline(&journey), journey.changes), ("van".into(), 0));
    assert!(&journey.arrival[11..16] <= "18:00" && &journey.departure[11..16] > "17:00");
    let range = journey.arrival_range;
    assert!(instant(&range.p90) - instant(&range.p10) > 600, "the pick-up is a window");
}

#[test]
fn the_last_way_there_may_be_a_van() {
    let [from, to] = [farm(), STATION.moved(0, 1500)].map(|it| it.to_string());
    let journey = van_town().plan(&from, &to, "12:00").with(|it| it.last = true).journey();
    assert_eq!((outline(&journey), &journey.departure[11..13]), ("van".into(), "17"));
}

#[test]
fn a_chosen_journey_with_a_van_is_found_again() {
    let mut planner = van_town().planner();
    let request = Request::new(farm().to_string(), "stop:City").at(format!("{DAY}T08:00"));
    let journey = planner.plan(&request).unwrap().journeys.remove(0);
    let again = planner.recheck(&request, &journey.chosen_rides()).unwrap().journey.unwrap();
    assert_eq!((outline(&again), again.departure), (outline(&journey), journey.departure));
}

#[test]
fn a_chosen_ride_is_found_again_once_booking_has_closed() {
    let mut planner = van_town().planner();
    for to in ["stop:City".to_owned(), STATION.moved(0, 1500).to_string()] {
        let mut request = Request::new(farm().to_string(), to).at(format!("{DAY}T08:00"));
        request.booked_at = Some(format!("{DAY}T07:10"));
        let journey = planner.plan(&request).unwrap().journeys.remove(0);
        request.booked_at = Some(format!("{DAY}T07:55"));
        let again = planner.recheck(&request, &journey.chosen_rides()).unwrap().journey.unwrap();
        assert_eq!(van(&again).departure, van(&journey).departure);
    }
}

#[test]
fn no_promise_comes_before_the_arrival_of_the_vehicles_named() {
    let rows =
        ["trip_id,start_time,end_time,headway_secs,exact_times", "train,07:00:00,10:00:00,120,1"];
    let town = van_town().file("frequencies.txt", &rows);
    let journey = town.plan(&farm().to_string(), "City", "08:00").journey();
    assert!(journey.arrival_range.p50 < journey.arrival, "most riders catch an earlier train");
    assert!(journey.arrival_range.promise.unwrap().by >= journey.arrival);
}
