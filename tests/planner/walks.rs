//! Walks without streets: estimates, rivers that only the feed hints at, and the ways into stations.

use surehop::{Journey, Leg, Turn, WalkBy, WalkLeg};

use crate::kit::{Town, town};

fn walks(journey: &Journey) -> Vec<&WalkLeg> {
    let legs = journey.legs.iter();
    legs.filter_map(|leg| if let Leg::Walk(walk) = leg { Some(&**walk) } else { None }).collect()
}

#[test]
fn an_estimated_walk_is_marked_and_not_known_to_be_step_free() {
    let town = town(["late: A 12:00, Z 12:05"]).near("Z", "A", 900);
    let town =
        ["A", "Z"].iter().fold(town, |town, it| town.cell("stops", it, "wheelchair_boarding", "1"));
    let journey = town.plan("A", "Z", "08:00").with(|it| it.wheelchair = true).journey();
    assert_eq!((walks(&journey)[0].is_estimated, journey.step_free), (true, None));
}

/// `A` and `B` are 900 m apart with nothing between, and each has so many local stops behind it.
fn banks(local_stops: i32, trips: &[&str]) -> Town {
    let local = |bank: &str| {
        let calls = (1..=local_stops).map(|it| format!("{bank}{it} 05:{it:02}"));
        format!("local{bank}: {bank} 05:00, {}", Vec::from_iter(calls).join(", "))
    };
    let locals = ["A", "B"].map(local);
    let town = town(locals.iter().map(String::as_str).chain(trips.iter().copied()));
    (1..=local_stops).fold(town.near("B", "A", 900), |town, it| {
        town.near(&format!("A{it}"), "A", -30 * it).near(&format!("B{it}"), "B", 30 * it)
    })
}

const TUNNEL: &str = "tunnel: A 08:20, B 08:23";

#[test]
fn a_ride_goes_before_a_walk_across_a_void_in_a_city() {
    let city = banks(9, &[TUNNEL]);
    assert_eq!(city.plan("A", "B", "08:00").trips()[0], "tunnel");
    assert_eq!(city.plan("A", "B", "06:00").best(), "walk 1170 m", "no ride is near in cost");
    assert_eq!(city.plan("A", "B", "08:00").by_the_timetable().best(), "walk 1170 m");
}

#[test]
fn nor_does_a_walk_to_a_stop_cross_it() {
    let city = banks(9, &["far: B 08:20, Z 08:40", "near: A 08:20, Z 08:48"]);
    assert_eq!(city.plan("A", "Z", "08:00").trips()[0], "near");
}

#[test]
fn fields_between_villages_and_gaps_between_stations_are_no_void() {
    assert_eq!(banks(3, &[TUNNEL]).plan("A", "B", "08:00").best(), "walk 1170 m");
    let by_rail = banks(9, &[TUNNEL]).route_type("localA", 2).route_type("localB", 2);
    assert_eq!(by_rail.plan("A", "B", "08:00").best(), "walk 1170 m");
}

#[test]
fn a_step_free_journey_between_stations_starts_and_ends_in_the_street() {
    let town = town(["soon: P 08:02, Q 08:12", "next: P 08:10, Q 08:20"])
        .file(
            "stops.txt",
            &[
                "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station",
                "S,South,50,8,1,",
                "P,South,50,8,0,S",
                "S1,Stairs,50,8.001,2,S",
                "S2,South Lift,50,7.999,2,S",
                "N,North,50.1,8,1,",
                "Q,North,50.1,8,0,N",
                "N1,North Lift,50.1,8.001,2,N",
            ],
        )
        .file(
            "pathways.txt",
            &[
                "pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional,traversal_time",
                "1,S1,P,2,1,30",
                "2,S2,P,5,1,240",
                "3,N1,Q,5,1,180",
            ],
        );
    let journey = |from| {
        town.plan(from, "North", "08:00")
            .by_the_timetable()
            .with(|it| it.wheelchair = true)
            .journey()
    };
    let by_name = journey("South");
    let steps = walks(&by_name).into_iter().flat_map(|it| &it.steps);
    assert_eq!(
        Vec::from_iter(steps.map(|it| (it.turn, it.entrance.as_deref(), it.by))),
        [
            (Turn::Enter, Some("South Lift"), None),
            (Turn::Inside, None, Some(WalkBy::Lift)),
            (Turn::Inside, None, Some(WalkBy::Lift)),
            (Turn::Exit, Some("North Lift"), None),
        ]
    );
    assert!(walks(&by_name).iter().all(|it| !it.is_estimated));
    assert_eq!([&by_name.arrival[11..16], &journey("P").arrival[11..16]], ["08:23", "08:15"]);
    assert_eq!(town.plan("South", "North", "08:00").best(), "P 08:02 -soon-> Q 08:12");
}
