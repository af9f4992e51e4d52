//! Squares, platforms and halls.

use super::streets::{Town, town};

const AREAS: [&str; 6] = [
    "highway=pedestrian;area=yes",
    "highway=pedestrian;type=multipolygon",
    "railway=platform",
    "public_transport=platform;type=multipolygon",
    "indoor=area;level=0",
    "indoor=corridor;type=multipolygon",
];

/// It has `A` at the middle of its west side, where a street meets it.
fn area(tags: &str, b: &str, more: &[&str]) -> Town {
    let ring = format!("{tags}: 0,0 100,0 100,300 0,300 -100,300 -100,0 0,0");
    town("0,0", b, &[&["highway=residential: 0,-3000 0,0", &ring], more].concat())
}

#[test]
fn an_area_is_crossed_from_side_to_side() {
    for tags in AREAS {
        assert_eq!(
            area(tags, "0,400", &["highway=path: 0,300 0,400"]).change(),
            Some(400),
            "{tags}"
        );
    }
    assert_eq!(
        area("highway=footway", "0,400", &["highway=path: 0,300 0,400"]).change(),
        Some(600)
    );
}

#[test]
fn what_stands_inside_an_area_is_walked_to_straight() {
    for tags in AREAS {
        let mut town = area(tags, "0,170", &[]);
        assert_eq!(
            [town.change(), town.walk("stop:B", "0,-100")],
            [Some(170), Some(270)],
            "{tags}"
        );
        let from_a_point = town.walk("30,230", "stop:A").unwrap();
        assert!((230..280).contains(&from_a_point), "{tags}: {from_a_point} m");
    }
}

#[test]
fn a_way_that_ends_inside_an_area_joins_it_on_its_own_level() {
    let change = |tags: &str, way: &str| {
        let ways = [&format!("{way}: 0,200 0,350"), "highway=path: 0,350 500,350 500,0 100,0"];
        area(tags, "0,350", &ways).change()
    };
    for tags in AREAS {
        for way in ["highway=footway", "highway=steps", "highway=steps;tunnel=yes;layer=-1"] {
            assert_eq!(change(tags, way), Some(350), "{tags}, {way}");
        }
        for way in
            ["highway=footway;tunnel=yes", "highway=footway;bridge=yes", "highway=steps;level=-2"]
        {
            assert_eq!(change(tags, way), Some(1350), "{tags}, {way}");
        }
    }
}

#[test]
fn a_door_that_is_not_for_all_leads_into_no_hall() {
    for door in ["entrance=emergency", "entrance=yes;access=private"] {
        let ways = ["highway=path: 0,300 0,350 500,350 500,0 100,0", &format!("{door}: 0,300")];
        assert_eq!(area("indoor=area", "0,350", &ways).change(), Some(1350), "{door}");
    }
}

#[test]
fn a_hole_is_walked_round() {
    let square = "highway=pedestrian;type=multipolygon: 0,0 100,0 100,300 0,300 | \
        0,300 -100,300 -100,0 0,0 | 75,100 75,200 -75,200 -75,100 75,100";
    let ways = ["highway=residential: 0,-3000 0,0", "highway=path: 0,300 0,400", square];
    assert_eq!(town("0,0", "0,400", &ways).change(), Some(450));
}
