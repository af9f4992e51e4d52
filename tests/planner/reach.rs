//! Where one gets in 15, 30 and 45 minutes.

use surehop::{DayKind, EndMode, ErrorCode, Request};

use crate::kit::{Town, town};
use crate::modes::STATION;
use crate::on_demand::{farm, van_town};

/// The fewest minutes within which each place is reached, if any.
fn minutes<const N: usize>(
    town: &Town,
    request: &Request,
    day: DayKind,
    places: [String; N],
) -> [Option<u32>; N] {
    let reach = town.planner().reach(request).unwrap();
    places.map(|place| {
        let (lat, lon) = place.split_once(',').unwrap();
        let (lat, lon): (f64, f64) = (lat.parse().unwrap(), lon.parse().unwrap());
        let crosses = |edge: &&[[f64; 2]]| {
            let ([x0, y0], [x1, y1]) = (edge[0], edge[1]);
            (y0 > lat) != (y1 > lat) && lon < x0 + (lat - y0) / (y1 - y0) * (x1 - x0)
        };
        let areas = reach.features.iter().filter(|area| {
            let edges = area.geometry.coordinates.iter().flatten().flat_map(|ring| ring.windows(2));
            area.properties.day == day && edges.filter(crosses).count() % 2 == 1
        });
        areas.map(|area| area.properties.minutes).min()
    })
}

fn from_a() -> Request {
    Request::new("stop:A", "").at("2026-03-04T08:00")
}

#[test]
fn an_area_is_the_rides_and_then_a_walk() {
    let town = town(["t: A 08:02, B 08:10, C 08:40, D 08:50"]);
    let mut request = from_a();
    request.timetable_only = true;
    // 5 minutes on foot get 288 m as the crow flies, and 15 minutes 865 m.
    let places = [
        ("A", -840),
        ("A", -890),
        ("B", 260),
        ("B", 320),
        ("B", 1400),
        ("C", 260),
        ("C", 320),
        ("D", 0),
    ];
    let found = minutes(
        &town,
        &request,
        DayKind::Typical,
        places.map(|(stop, metres)| town.north_of(stop, metres)),
    );
    assert_eq!(found, [Some(15), Some(30), Some(15), Some(30), None, Some(45), None, None]);
}

#[test]
fn a_tight_change_counts_neither_on_a_bad_day_nor_for_a_cautious_rider() {
    let town = town(["in: A 08:00, B 08:10", "on: B 08:16, C 08:20"]);
    let at_c = |day, reliability| {
        let mut request = from_a();
        request.reliability = reliability;
        minutes(&town, &request, day, [town.north_of("C", 0)])[0]
    };
    assert_eq!(at_c(DayKind::Typical, 1.0), Some(30));
    assert_eq!(at_c(DayKind::Bad, 1.0), None);
    assert_eq!(at_c(DayKind::Typical, 3.0), None);
}

#[test]
fn outer_rings_are_closed_and_run_anticlockwise() {
    let reach = town(["t: A 08:02, B 08:10"]).planner().reach(&from_a()).unwrap();
    assert_eq!(reach.features.len(), 6);
    for ring in
        reach.features.iter().flat_map(|area| &area.geometry.coordinates).map(|polygon| &polygon[0])
    {
        let area: f64 =
            ring.windows(2).map(|edge| edge[0][0] * edge[1][1] - edge[1][0] * edge[0][1]).sum();
        assert!(area > 0.0 && ring.first() == ring.last());
    }
}

#[test]
fn a_date_outside_the_timetable_is_refused_with_the_dates_inside() {
    let error = town(["t: A 08:02, B 08:10"])
        .planner()
        .reach(&from_a().at("2031-01-01T08:00"))
        .unwrap_err();
    assert_eq!(error.code, ErrorCode::BadRequest);
    assert!(error.message.contains("2026-03-04"), "{error}");
}

#[test]
fn a_shared_bike_goes_on_from_the_last_stop_to_docks_alone() {
    let mut town = town(["t: A 08:02, B 08:10"]);
    town.docks = [50, 3000].map(|north| town.stops["B"].point.moved(north, 0)).into();
    let places = || [3000, 2000].map(|metres| town.north_of("B", metres));
    let mut request = from_a();
    request.timetable_only = true;
    assert_eq!(minutes(&town, &request, DayKind::Typical, places()), [None, None]);
    request.egress = EndMode::SharedBike;
    assert_eq!(minutes(&town, &request, DayKind::Typical, places()), [Some(30), None]);
}

#[test]
fn a_booked_ride_goes_on_within_its_zone_and_its_hours() {
    let town = van_town();
    let places = || [STATION.moved(1000, 4000), STATION.moved(4000, 1000)].map(|it| it.to_string());
    let at = |time: &str| Request::new("stop:Station", "").at(format!("2026-03-04T{time}"));
    assert_eq!(minutes(&town, &at("10:00"), DayKind::Typical, places()), [Some(30), None]);
    assert_eq!(minutes(&town, &at("10:00"), DayKind::Bad, places()), [Some(45), None]);
    assert_eq!(minutes(&town, &at("19:00"), DayKind::Typical, places()), [None, None]);
    let mut too_short_notice = Request::new(farm().to_string(), "").at("2026-03-04T10:00");
    too_short_notice.booked_at = too_short_notice.at.clone();
    assert_eq!(minutes(&town, &too_short_notice, DayKind::Typical, places()), [None, None]);
}
