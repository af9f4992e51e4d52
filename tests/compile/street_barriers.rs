//! Fences, walls, railways and water.

use super::streets::{RIVER, town};

const BARRIERS: [&str; 5] =
    ["barrier=fence", "barrier=wall", "barrier=hedge", "railway=rail", "natural=coastline"];

/// From `0,40` the street at `0,0` is 40 m away, and its own 50 m, which goes round by `600,0`.
fn from_behind(between: &[&str]) -> [Option<u32>; 2] {
    let streets =
        ["highway=residential: 0,0 600,0 5000,0", "highway=residential: 0,90 600,90 600,0"];
    let mut town = town("0,0", "0,0", &[&streets, between].concat());
    [town.walk("0,40", "stop:Z"), town.walk("stop:Y", "0,40")]
}

#[test]
fn a_point_joins_the_street_on_its_own_side() {
    for tags in BARRIERS {
        assert_eq!(from_behind(&[&format!("{tags}: -500,15 500,15")]), [Some(1340); 2], "{tags}");
    }
    let lake = "natural=water;type=multipolygon: -500,10 500,10 500,30 | 500,30 -500,30 -500,10";
    assert_eq!(from_behind(&[lake]), [Some(1340); 2]);
}

#[test]
fn trams_tunnels_and_viaducts_part_nothing() {
    for tags in ["railway=tram", "railway=rail;tunnel=yes", "railway=rail;bridge=yes"] {
        assert_eq!(from_behind(&[&format!("{tags}: -500,15 500,15")]), [Some(40); 2], "{tags}");
    }
}

#[test]
fn a_gate_or_a_crossing_lets_a_point_through() {
    let with = |tags, node| {
        from_behind(&[&format!("{tags}: -500,15 5,15 500,15"), &format!("{node}: 5,15")])[0]
    };
    assert_eq!(with("barrier=fence", "barrier=gate"), Some(40));
    assert_eq!(with("railway=rail", "railway=crossing"), Some(40));
    assert_eq!(with("barrier=fence", "barrier=gate;locked=yes"), Some(1340));
}

#[test]
fn a_yard_with_no_gate_on_the_map_can_be_left() {
    assert_eq!(from_behind(&["barrier=fence: -20,20 20,20 20,60 -20,60 -20,20"]), [Some(40); 2]);
}

#[test]
fn no_estimated_walk_crosses_a_barrier() {
    let walks = |between: &str| {
        let mut town = town("0,0", "0,300", &["highway=residential: -3000,0 3000,0", between]);
        [("stop:Y", "stop:Z"), ("50,0", "stop:B"), ("stop:B", "50,0")]
            .map(|(from, to)| town.leg(from, to).is_some())
    };
    for tags in BARRIERS {
        assert_eq!(walks(&format!("{tags}: -3000,150 3000,150")), [false; 3], "{tags}");
    }
    assert_eq!(walks("natural=water: -900,20 900,20 900,280 -900,280 -900,20"), [false; 3]);
    for small in ["barrier=fence", "natural=water"] {
        assert_eq!(walks(&format!("{small}: -50,100 50,100 50,200 -50,200 -50,100")), [true; 3]);
    }
}

#[test]
fn a_stop_off_the_streets_is_reached_by_them_where_a_river_is_in_the_way() {
    let map =
        [&RIVER[..], &["highway=footway: -80,-10 -80,10", "highway=path: 0,300 -400,300"]].concat();
    assert_eq!(town("-80,0", "100,0", &map).change(), Some(480));
    assert_eq!(town("-150,-100", "100,0", &map).change(), Some(650));
}

#[test]
fn nobody_walks_to_an_island_but_a_ferry_may_stop_offshore() {
    let map = [
        "highway=residential: -3000,0 3000,0",
        "natural=coastline: -3000,20 3000,20",
        "natural=coastline: -60,80 60,80 60,200 -60,200 -60,80",
    ];
    assert_eq!(town("0,0", "0,90", &map).change(), None);
    assert_eq!(town("0,0", "0,50", &map).change(), Some(50));
}
