//! The columns that the release added to the snapshot.

use surehop::{PlaceKind, Request, Turn, WalkBy, WarningCode};

use super::{
    QUARTER_TO_EIGHT, best, by_timetable, first_walk, hills, hills_with_live_data, last_ride,
};

#[test]
fn credits_endings_and_the_time_zone_data_are_kept() {
    let mut hills = hills();
    let summary = hills.summary();
    let [credit] = &summary.attributions[..] else { panic!("{summary:?}") };
    assert_eq!(
        (&*credit.name, credit.url.as_deref()),
        ("Lark Open Data", Some("https://example.org/data"))
    );
    let [ending] = &summary.endings[..] else { panic!("{summary:?}") };
    assert_eq!([&ending.operator, &ending.last_date], ["Lark Coaches (fictional)", "2026-06-30"]);
    assert!(ending.is_major);
    assert!(summary.time_zone_data.unwrap().starts_with("20"));

    let in_july = Request::new("stop:central", "stop:peak").at("2026-07-01T07:45");
    let warnings = hills.plan(&in_july).unwrap().warnings;
    assert!(warnings.iter().any(|it| it.code == WarningCode::PartlyEnded), "{warnings:?}");
}

#[test]
fn names_keep_their_translations_codes_and_train_numbers() {
    let mut hills = hills();
    assert_eq!(hills.search_stops("4711", 1)[0].name, "Central");
    assert_eq!(hills.summary().languages, ["de"]);
    hills.set_language("de");
    let journey = best(&mut hills, &by_timetable("stop:central", "stop:peak"));
    let train = last_ride(&journey);
    assert_eq!(
        [&train.route_name, &train.headsign, &train.to.name],
        ["RB1", "Zum Gipfel", "Gipfel"]
    );
    assert_eq!(train.trip_short_name.as_deref(), Some("IC 8"));
}

#[test]
fn a_stop_with_no_place_is_served_but_not_walked_to() {
    let mut hills = hills();
    let journey = best(&mut hills, &by_timetable("stop:central", "stop:halt"));
    let halt = &last_ride(&journey).to;
    let beside_it = format!("{},{}", halt.lat + 0.001, halt.lon);
    let answer = hills.plan(&by_timetable(&beside_it, "stop:halt")).unwrap();
    assert!(answer.journeys.iter().all(|it| it.legs.len() > 1), "{answer:?}");
}

#[test]
fn live_data_finds_trips_and_stops_by_the_ids_and_times_of_their_own_feeds() {
    let mut hills = hills_with_live_data();
    let mut leaving = |stop| {
        let row = hills.board(stop, 1, Some(QUARTER_TO_EIGHT)).unwrap().remove(0);
        [row.scheduled_departure, row.departure].map(|time| time[11..16].to_owned())
    };
    // The train is named by its `original_trip_id`, and the coach by its start in Lisbon's time.
    assert_eq!(leaving("stop:central"), ["08:00", "08:02"]);
    assert_eq!(leaving("stop:coaches:moor"), ["09:40", "09:45"]);
    // The alert names a boarding area.
    assert_eq!(hills.alerts()[0].stops, ["Central"]);
}

#[test]
fn directions_keep_street_names_stairs_and_a_stations_signs() {
    let journey = best(&mut hills(), &by_timetable("44.0014,-26.998", "stop:peak"));
    let steps = &first_walk(&journey).steps;
    let streets: Vec<_> =
        steps.iter().filter_map(|it| Some((it.street.as_deref()?, it.by))).collect();
    assert_eq!(
        streets,
        [("Top Lane", None), ("Mill Steps", Some(WalkBy::Stairs)), ("Station Road", None)]
    );
    let entering = steps.iter().find(|it| it.turn == Turn::Enter).unwrap();
    assert_eq!(entering.entrance.as_deref(), Some("North Door"));
    let down = steps.last().unwrap();
    assert_eq!(
        (down.by, down.sign.as_deref(), down.level.as_deref()),
        (Some(WalkBy::Stairs), Some("To the Peak"), Some("Low level"))
    );
}

#[test]
fn a_one_way_passage_is_walked_in_one_direction() {
    let metres = |from, to| first_walk(&best(&mut hills(), &by_timetable(from, to))).distance;
    let (foot, top) = ("44.0004,-27.003", "44.0014,-27.003");
    assert!(metres(foot, top) < 120 && metres(top, foot) > 1000);
}

#[test]
fn houses_districts_and_the_gates_of_a_park_are_kept() {
    let mut hills = hills();
    let house = hills.search_stops("12 Top Lane", 1).remove(0);
    assert_eq!((house.kind, house.lat, house.lon), (PlaceKind::Address, 44.0015, -26.998));
    assert_eq!(house.area.as_deref(), Some("Millside"));
    let park = hills.search_stops("Heron Park", 1).remove(0);
    // Its gate is on Top Lane, 80 m from the house. Its middle is over 300 m away.
    let journey = best(&mut hills, &by_timetable(&house.place, &park.place));
    assert!(first_walk(&journey).distance < 150, "{journey:?}");
}
