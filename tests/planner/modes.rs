//! Bikes, cars, stopovers and direct journeys. The oracle has the exact times of the simple cases.

use surehop::{EndMode, Journey, Leg, Request, WalkLeg};

use crate::kit::{DAY, Point, Town, instant, rides, town};

pub const STATION: Point = Point { lat: 50.0, lon: 8.5 };

/// The city is 40 km north of the station.
pub fn commuter_town<'a>(trips: impl IntoIterator<Item = &'a str>) -> Town {
    let city = STATION.moved(40_000, 0);
    town(trips).place("Station", STATION.lat, STATION.lon).place("City", city.lat, city.lon)
}

/// Such as `bike, train`.
pub fn outline(journey: &Journey) -> String {
    let legs = journey.legs.iter().map(|leg| match leg {
        Leg::Walk(walk) => walk.mode,
        Leg::Ride(ride) => &ride.trip_id,
    });
    Vec::from_iter(legs).join(", ")
}

pub fn leg_by<'a>(journey: &'a Journey, mode: &str) -> &'a WalkLeg {
    let own = |leg: &'a Leg| if let Leg::Walk(it) = leg { Some(&**it) } else { None };
    journey.legs.iter().filter_map(own).find(|it| it.mode == mode).expect("such a leg")
}

pub const TRAINS: [&str; 2] =
    ["train: Station 08:00, City 08:30", "next: Station 09:00, City 09:30"];

#[test]
fn a_cyclist_sets_off_with_time_to_spare_and_may_still_miss_the_train() {
    let (town, home) = (commuter_town(TRAINS), STATION.moved(0, 7000).to_string());
    assert_eq!(town.plan(&home, "City", "07:00").best(), "no journey");
    let journey = town.plan(&home, "City", "07:00").with(|it| it.access = EndMode::Bike).journey();
    let (bike, train) = (leg_by(&journey, "bike"), rides(&journey).next().unwrap());
    let takes = instant(&bike.arrival) - instant(&bike.departure);
    assert_eq!((outline(&journey), bike.is_estimated), ("bike, train".to_owned(), true));
    assert_eq!((takes, i64::from(journey.terms.walking)), (2167 + 120, takes / 2));
    assert!(instant(&train.departure) - instant(&bike.arrival) >= takes / 10 - 1);
    assert!((0.95..1.0).contains(&train.catch_chance), "{}", train.catch_chance);
    assert_eq!(train.plan_b.as_ref().unwrap().trip_id, "next");
}

#[test]
fn a_last_mile_by_bike_widens_the_arrival() {
    let (town, work) = (commuter_town(TRAINS), STATION.moved(43_000, 0).to_string());
    let width = |egress| {
        let range = town
            .plan("Station", &work, "07:50")
            .with(|it| it.egress = egress)
            .journey()
            .arrival_range;
        instant(&range.p50) - instant(&range.p10)
    };
    assert!(width(EndMode::Bike) > width(EndMode::Walk));
}

#[test]
fn cycling_all_the_way_is_offered_but_driving_is_not() {
    let town = town(["slow: A 08:30, B 09:30"]);
    let by =
        |access| outline(&town.plan("A", "B", "08:00").with(|it| it.access = access).journey());
    assert_eq!([by(EndMode::Bike), by(EndMode::DropOff)], ["bike", "slow"]);
}

#[test]
fn a_long_ride_all_the_way_has_a_risk_of_its_own() {
    let town = town(["slow: A 08:30, B 10:30"]);
    let journey = town.plan("A", "B", "08:00").with(|it| it.access = EndMode::Bike).journey();
    assert!(journey.terms.risk > 0 && journey.arrival_range.p90 > journey.arrival);
}

#[test]
fn without_a_map_a_car_is_left_at_a_railway_station_alone() {
    let (town, home) = (commuter_town(TRAINS), STATION.moved(0, 9000).to_string());
    let by_car = |town: &Town| {
        town.plan(&home, "City", "07:00").with(|it| it.access = EndMode::Car).answer()
    };
    assert_eq!(by_car(&town).journeys, []);
    assert_eq!(outline(&by_car(&town.route_type("train", 1)).journeys[0]), "car, train");
}

#[test]
fn a_rider_comes_back_to_where_the_bike_was_left() {
    let town = commuter_town(["back: City 17:00, Station 17:30, Near 17:35"])
        .near("Near", "Station", -4000);
    let home = town.north_of("Near", -2000);
    let gets_off = |parked_at: Option<&str>| {
        let ask = town.plan("City", &home, "16:50").with(|it| {
            (it.egress, it.parked_at) = (EndMode::Bike, parked_at.map(str::to_owned));
        });
        rides(&ask.journey()).next().unwrap().to.name.clone()
    };
    assert_eq!([gets_off(None), gets_off(Some("stop:Station"))], ["Near", "Station"]);
}

const PAST_THE_SHOP: [&str; 5] = [
    "one on L: A 09:00, V 09:20, C 09:50",
    "two on L: A 09:20, V 09:40, C 10:10",
    "three on L: A 09:40, V 10:00, C 10:30",
    "four on L: A 10:00, V 10:20, C 10:50",
    "five on L: A 10:20, V 10:40, C 11:10",
];

fn stay(request: &mut Request) {
    (request.via, request.via_stay) = (Some("stop:V".to_owned()), Some(1800));
}

#[test]
fn a_stopover_is_kept_by_the_journey_and_by_its_plan_b() {
    let town = town(PAST_THE_SHOP);
    let journey = town.plan("A", "C", "08:50").with(stay).journey();
    assert_eq!(
        (outline(&journey), journey.changes, &journey.long_wait),
        ("one, three".into(), 1, &None)
    );
    let plan_b = rides(&journey).next().unwrap().plan_b.clone().unwrap();
    assert_eq!((&*plan_b.trip_id, &plan_b.arrival[11..15]), ("two", "10:5"));
    let in_time = town.plan("A", "C", "10:55").arrive_by().by_the_timetable().with(stay);
    assert_eq!(in_time.trips()[0], "two four");
}

#[test]
fn a_stopover_may_come_before_the_last_walk() {
    let town = town(PAST_THE_SHOP);
    let journey =
        town.plan("A", &town.north_of("V", 300), "08:50").by_the_timetable().with(stay).journey();
    assert_eq!(outline(&journey), "one, walk");
    assert_eq!(&leg_by(&journey, "walk").departure[11..16], "09:50");
}

#[test]
fn options_that_contradict_each_other_are_refused() {
    let town = town(PAST_THE_SHOP);
    type Change = fn(&mut Request);
    let cases: [(Change, &str); 6] = [
        (|it| it.via_stay = Some(60), "needs via"),
        (|it| it.bike_speed = Some(f64::NAN), "bikeSpeed must be"),
        (|it| it.parked_at = Some("stop:V".into()), "parkedAt needs"),
        (|it| (it.bike_on_board, it.access) = (true, EndMode::Car), "bike at both ends"),
        (|it| it.egress = EndMode::SharedBike, "without --gbfs"),
        (|it| it.booked_at = Some("soon".into()), "bookedAt must be"),
    ];
    for (change, cause) in cases {
        let error = town.plan("A", "C", "08:50").with(change).error();
        assert!(error.message.contains(cause), "{error}");
    }
}

#[test]
fn each_answer_has_its_own_requests_id() {
    let mut planner = town(PAST_THE_SHOP).planner();
    for id in ["row 1", "row 2"] {
        let mut request = Request::new("stop:A", "stop:C").at(format!("{DAY}T08:50"));
        request.id = Some(id.to_owned());
        assert_eq!(planner.plan(&request).unwrap().id.as_deref(), Some(id));
    }
}

#[test]
fn a_stopover_is_named_on_the_ride_before_it() {
    let journey = town(PAST_THE_SHOP).plan("A", "C", "08:50").with(stay).journey();
    assert_eq!(Vec::from_iter(rides(&journey).map(|it| it.stay)), [Some(1800), None]);
}

#[test]
fn rides_can_be_asked_for_where_cycling_beats_them_all() {
    let town = town(["slow: A 08:30, B 09:30"]);
    let ask =
        town.plan("A", "B", "08:00").with(|it| (it.access, it.must_ride) = (EndMode::Bike, true));
    assert_eq!(ask.trips(), ["slow"]);
}
