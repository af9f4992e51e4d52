//! Drives on small maps, compiled and read back. A place is `north,east` in metres.

#[allow(dead_code)]
#[path = "../../tests/compile/osm.rs"]
mod osm;

use super::*;
use crate::feed;

const BIKE: Wheels = Wheels::Bike { speed: 5.0 };
const CAR: Wheels = Wheels::Car;

/// From one end of the short way to the other, 1,400 m against its 1,000.
const ROUND: &str = "highway=residential;name=Round: 0,0 200,0 200,1000 0,1000";

struct Town(Network, Roads);

fn point(place: &str) -> Point {
    let (lat, lon) = osm::degrees(place);
    Point::from_degrees(lat, lon).unwrap()
}

fn start(place: &str, after: i32) -> Start {
    Start { point: point(place), after: Seconds(after) }
}

impl Town {
    fn new(lines: &[&str]) -> Self {
        let compiled = osm::compile(osm::feed("0,0", "0,1000"), osm::extract(lines)).unwrap();
        Self(crate::snapshot::read(&compiled.snapshot).unwrap(), Roads::default())
    }

    fn spread(
        &self,
        wheels: Wheels,
        starts: (&[Start], bool),
        to: &str,
        longest: i32,
    ) -> Option<(usize, Drive)> {
        self.1.spread(&self.0, wheels, starts, &[point(to)], Seconds(longest))[0]
    }

    /// Which is the same whichever end the search starts from.
    fn drive(&self, wheels: Wheels, from: &str, to: &str) -> Option<Drive> {
        let onward = self.spread(wheels, (&[start(from, 0)], true), to, 7200);
        assert_eq!(onward, self.spread(wheels, (&[start(to, 0)], false), from, 7200));
        Some(onward?.1)
    }

    /// To the nearest ten.
    fn metres(&self, wheels: Wheels, from: &str, to: &str) -> Option<Metres> {
        Some((self.drive(wheels, from, to)?.distance + 5) / 10 * 10)
    }

    fn track(&self, wheels: Wheels, from: &str, to: &str) -> Track {
        let distance = self.drive(wheels, from, to).unwrap().distance;
        let track = self.1.track(&self.0, wheels, [from, to].map(point), distance);
        assert_eq!(track.steps.iter().map(|it| it.distance).sum::<Metres>(), distance);
        track
    }
}

#[test]
fn tags_decide_who_takes_the_short_way_in_each_direction() {
    // By bike east and west, and then by car.
    for (tags, expected) in [
        ("highway=residential", "yyyy"),
        ("highway=residential;oneway=yes", "y-y-"),
        ("highway=residential;oneway=-1", "-y-y"),
        ("highway=residential;junction=roundabout", "y-y-"),
        ("highway=residential;oneway=yes;oneway:bicycle=no", "yyy-"),
        ("highway=residential;oneway=yes;cycleway=opposite_lane", "yyy-"),
        ("highway=residential;oneway=yes;cycleway:left=lane;cycleway:left:oneway=-1", "yyy-"),
        ("highway=residential;oneway=yes;cycleway:right=lane", "y-y-"),
        ("highway=residential;oneway:bicycle=yes", "y-yy"),
        ("highway=residential;bicycle=no", "--yy"),
        ("highway=residential;bicycle=use_sidepath", "--yy"),
        ("highway=residential;foot=no", "yyyy"),
        ("highway=residential;motor_vehicle=no", "yy--"),
        ("highway=residential;motor_vehicle=destination", "yy--"),
        ("highway=residential;vehicle=no", "----"),
        ("highway=residential;access=no;bicycle=yes", "yy--"),
        ("highway=residential;access=private", "----"),
        ("highway=cycleway;foot=no", "yy--"),
        ("highway=cycleway;bicycle=dismount", "----"),
        ("highway=footway", "----"),
        ("highway=footway;bicycle=designated", "yy--"),
        ("highway=motorway", "--y-"),
        ("highway=trunk", "--yy"),
    ] {
        let town = Town::new(&[ROUND, &format!("{tags}: 0,0 0,500 0,1000")]);
        let found = [BIKE, CAR].map(|wheels| {
            [["0,0", "0,1000"], ["0,1000", "0,0"]].map(|[from, to]| {
                match town.metres(wheels, from, to) {
                    Some(1000) => 'y',
                    Some(1400) => '-',
                    other => panic!("{tags}: {other:?}"),
                }
            })
        });
        assert_eq!(String::from_iter(found.concat()), expected, "{tags}");
    }
}

#[test]
fn a_barrier_stops_those_it_is_for_and_the_road_up_to_it_stays_open() {
    for (tags, expected) in [
        ("barrier=bollard", [1000, 1400]),
        ("barrier=gate", [1000, 1000]),
        ("barrier=gate;access=private", [1400, 1400]),
        ("barrier=lift_gate;access=private", [1000, 1400]),
        ("barrier=stile", [1400, 1400]),
    ] {
        let node = format!("{tags}: 0,500");
        let town = Town::new(&[ROUND, "highway=residential: 0,0 0,500 0,1000", &node]);
        assert_eq!(
            [BIKE, CAR].map(|it| town.metres(it, "0,0", "0,1000").unwrap()),
            expected,
            "{tags}"
        );
        assert_eq!(town.metres(CAR, "0,0", "0,450"), Some(450), "{tags}");
    }
}

#[test]
fn a_drive_may_start_or_end_on_a_private_road() {
    let town = Town::new(&[
        ROUND,
        "highway=service;access=private: 0,0 -300,0",
        "highway=service: -300,0 -400,0",
    ]);
    for wheels in [BIKE, CAR] {
        assert_eq!(town.metres(wheels, "-400,0", "200,0"), Some(600));
        assert_eq!(town.metres(wheels, "200,0", "-200,0"), Some(400));
    }
}

#[test]
fn a_bike_leaves_a_main_road_for_a_cycleway_and_takes_its_true_time() {
    let town = Town::new(&[
        "highway=primary;maxspeed=50: 0,0 0,1000",
        "highway=cycleway: 0,0 200,0 200,1000 0,1000",
    ]);
    assert_eq!(town.drive(BIKE, "0,0", "0,1000").unwrap().time, Seconds(280));
    assert_eq!(town.drive(CAR, "0,0", "0,1000").unwrap().time, Seconds(100));
    // The main road would be in time, but is not the way that would be drawn.
    let within = |longest| town.spread(BIKE, (&[start("0,0", 0)], true), "0,1000", longest);
    assert_eq!([279, 280].map(|it| within(it).is_some()), [false, true]);
}

#[test]
fn a_pushed_stretch_is_slow_and_a_step_of_its_own() {
    let town = Town::new(&[
        "highway=residential;name=High Street: 0,0 0,500",
        "highway=residential;name=High Street;oneway=-1: 0,500 0,630",
        "highway=steps: 0,630 0,650",
        "highway=cycleway;name=Towpath;foot=no: 0,650 500,650",
    ]);
    let track = town.track(BIKE, "0,0", "500,650");
    let steps = track
        .steps
        .iter()
        .map(|it| (it.turn, it.street.as_deref(), (it.distance + 5) / 10, it.is_pushed));
    assert_eq!(
        Vec::from_iter(steps),
        [
            (Turn::Start, Some("High Street"), 50, false),
            (Turn::Straight, Some("High Street"), 13, true),
            (Turn::Straight, None, 2, true),
            (Turn::Left, Some("Towpath"), 50, false),
        ]
    );
    assert!(!track.is_estimated);
    assert!(town.drive(BIKE, "0,0", "500,650").unwrap().time.0.abs_diff(100 + 100 + 50 + 100) <= 2);
    let walked = town.0.streets.edges.iter().map(|it| it.length).sum::<u32>();
    assert_eq!((walked + 50) / 100, 65, "the towpath is no part of the walking streets");
}

#[test]
fn the_start_that_gets_there_first_counts_with_its_wait() {
    let town = Town::new(&["highway=residential: 0,0 0,1000"]);
    let best = |after| {
        let starts = [start("0,0", 60), start("0,1000", after)];
        town.spread(BIKE, (&starts, true), "13,800", 3600)
            .map(|(start, it)| (start, (it.time.0 + 5) / 10))
    };
    assert_eq!([100, 300].map(best), [Some((1, 5)), Some((0, 17))]);
}

#[test]
fn only_what_lies_off_the_map_is_estimated() {
    let town =
        Town::new(&["highway=residential;oneway=yes: 0,0 0,1000", "highway=footway: 0,0 2000,0"]);
    assert_eq!(town.metres(CAR, "0,100", "0,900"), Some(800));
    assert_eq!(town.metres(CAR, "0,900", "0,100"), None);
    assert_eq!(town.metres(CAR, "0,0", "2000,0"), None);
    assert_eq!(town.metres(BIKE, "-5000,0", "0,0"), Some(6500));
    assert!(town.track(BIKE, "-5000,0", "0,0").is_estimated);
}

#[test]
fn streets_without_rules_give_estimates_that_are_quicker_over_distance() {
    let mut network = Town::new(&[ROUND]).0;
    network.roadways = Default::default();
    let old = crate::snapshot::write(&network).unwrap();
    let town = Town(crate::snapshot::read(&old).unwrap(), Roads::default());
    assert_eq!(
        town.drive(BIKE, "0,0", "1000,0"),
        Some(Drive { time: Seconds(260), distance: 1300 })
    );
    assert!(town.track(BIKE, "0,0", "0,1000").is_estimated);
    let seconds = ["1000,0", "20000,0"].map(|to| town.drive(CAR, "0,0", to).unwrap().time.0);
    assert_eq!(seconds, [186, 1831]);
}

#[test]
fn car_parks_are_public_and_near_a_stop() {
    let town = Town::new(&[
        ROUND,
        "amenity=parking;name=Node;park_ride=yes;access=customers: 10,10",
        "amenity=parking: 20,20 20,40 40,40 40,20 20,20",
        "type=multipolygon;amenity=parking;name=Relation;park_ride=no: 50,50 50,90 90,90 | 90,90 90,50 50,50",
        "amenity=parking;access=private: 100,10",
        "amenity=parking;access=customers: 110,10",
        "amenity=parking;name=Far: 600,0",
    ]);
    let parks = &town.0.roadways.car_parks;
    let found = Vec::from_iter(parks.iter().map(|it| (&*it.name, it.is_park_and_ride)));
    assert_eq!(found, [("Node", true), ("", false), ("Relation", false)]);
    assert!(parks[1].point.distance(point("30,30")) < 2.0);
}
