//! Walks along streets. Places are `north,east` in metres; see `osm` for the feed.

use surehop::{Leg, PlaceKind, Planner, Request, StreetsReport, Turn, WalkLeg};

use super::*;

/// Two quays 100 m apart, and a bridge 150 m east of `0,0`.
pub const RIVER: [&str; 4] = [
    "highway=residential;name=Südkai: 0,-1500 0,0 0,150 0,300",
    "highway=residential;name=North Quay: 100,-1500 100,0 100,150 100,300",
    "highway=footway;bridge=yes: 0,150 100,150",
    "waterway=river: 20,-1500 20,300",
];

pub struct Town {
    planner: Planner,
    report: StreetsReport,
    wheelchair: bool,
    max_walk: Option<f64>,
}

pub fn town(a: &str, b: &str, map: &[impl AsRef<str>]) -> Town {
    Town::of(osm::feed(a, b), map)
}

pub fn river_with(more: &[&str]) -> Town {
    town("0,0", "100,0", &[&RIVER, more].concat())
}

impl Town {
    pub fn of(feed: Feed, map: &[impl AsRef<str>]) -> Self {
        let Compiled { snapshot, report, .. } = osm::compile(feed, osm::extract(map)).unwrap();
        let planner = Planner::open(&snapshot).unwrap();
        Self { planner, report: report.streets.unwrap(), wheelchair: false, max_walk: None }
    }

    pub fn in_wheelchair(self) -> Self {
        Self { wheelchair: true, ..self }
    }

    fn within(self, metres: u32) -> Self {
        Self { max_walk: Some(metres.into()), ..self }
    }

    /// The first walk of the best journey.
    pub fn leg(&mut self, from: &str, to: &str) -> Option<WalkLeg> {
        let [from, to] = [from, to].map(|place| match place.contains(',') {
            true => <[f64; 2]>::from(osm::degrees(place)).map(|it| format!("{it:.6}")).join(","),
            false => place.to_owned(),
        });
        let mut request = Request::new(from, to).at("2026-03-04T07:00");
        (request.wheelchair, request.max_walk) = (self.wheelchair, self.max_walk);
        let journey = self.planner.plan(&request).unwrap().journeys.into_iter().next()?;
        journey.legs.into_iter().find_map(|leg| match leg {
            Leg::Walk(walk) => Some(*walk),
            _ => None,
        })
    }

    /// Its length to the nearest 10 m, which its path must have too.
    #[track_caller]
    pub fn walk(&mut self, from: &str, to: &str) -> Option<u32> {
        let leg = self.leg(from, to)?;
        let line = decode(&leg.path);
        let drawn: f64 =
            line.windows(2).map(|it| (it[0].0 - it[1].0).hypot(it[0].1 - it[1].1)).sum();
        assert!((drawn - f64::from(leg.distance)).abs() < 5.0, "{} m along {line:?}", leg.distance);
        Some((leg.distance + 5) / 10 * 10)
    }

    #[track_caller]
    pub fn change(&mut self) -> Option<u32> {
        self.walk("stop:Y", "stop:Z")
    }
}

fn decode(polyline: &str) -> Vec<(f64, f64)> {
    let numbers = polyline.as_bytes().split_inclusive(|&byte| byte < 63 + 32).map(|bytes| {
        let bits = bytes.iter().rfold(0, |bits, byte| bits << 5 | i32::from((byte - 63) & 31));
        f64::from((bits >> 1) ^ -(bits & 1)) / 1e5
    });
    let (numbers, mut at): (Vec<_>, _) = (numbers.collect(), (0.0, 0.0));
    let place = |step: &[f64]| {
        at = (at.0 + step[0], at.1 + step[1]);
        osm::metres(at)
    };
    numbers.chunks(2).map(place).collect()
}

#[test]
fn every_kind_of_walk_takes_the_bridge() {
    let mut town = river_with(&[]);
    assert_eq!(town.walk("0,-100", "stop:Z"), Some(500));
    assert_eq!(town.walk("stop:Y", "110,-100"), Some(510));
    assert_eq!(town.change(), Some(400));
    assert!(!town.leg("stop:Y", "stop:Z").unwrap().is_estimated);
    assert_eq!(town.walk("-10,-50", "100,-50"), Some(510));
}

#[test]
fn the_limits_count_street_metres() {
    let mut river = river_with(&[]).within(1500);
    assert_eq!(river.walk("0,-1090", "stop:Z"), Some(1490));
    assert_eq!(river.walk("0,-1110", "stop:Z"), None);
    let mut river = river.within(3000);
    assert_eq!(river.walk("0,-1290", "100,-1300"), Some(2990));
    assert_eq!(river.walk("0,-1310", "100,-1300"), None);
    assert_eq!(town("0,-60", "100,-50", &RIVER).within(500).change(), None);
    // Where nothing else works, a change may take 2,000 m.
    assert_eq!(town("0,-800", "100,-790", &RIVER).change(), Some(1990));
    assert_eq!(town("0,-800", "100,-810", &RIVER).change(), None);
    // Too far for the estimate, but the street is straight.
    assert_eq!(town("0,-490", "0,0", &RIVER).change(), Some(490));
}

#[test]
fn tags_open_and_close_a_shortcut() {
    let change = |tags: &str| river_with(&[&format!("{tags}: 0,0 100,0")]).change();
    for open in ["highway=cycleway", "highway=service;access=private;foot=yes", "highway=trunk"] {
        assert_eq!(change(open), Some(100), "{open}");
    }
    for closed in [
        "highway=motorway",
        "highway=trunk;motorroad=yes",
        "highway=trunk;oneway=yes;maxspeed=100",
        "highway=primary;foot=no",
        "highway=service;access=private",
        "highway=construction;foot=yes",
        "railway=rail",
        "route=ferry;foot=yes",
    ] {
        assert_eq!(change(closed), Some(400), "{closed}");
    }
}

#[test]
fn a_gate_may_close_a_path_and_a_stile_stops_a_wheelchair() {
    let with = |node: &str| river_with(&["highway=path: 0,0 50,0 100,0", &format!("{node}: 50,0")]);
    assert_eq!(with("barrier=gate").change(), Some(100));
    assert_eq!(with("barrier=gate;access=private").change(), Some(400));
    assert_eq!(with("barrier=bollard;access=no").change(), Some(100));
    assert_eq!(with("barrier=stile").change(), Some(100));
    assert_eq!(with("barrier=stile").in_wheelchair().change(), Some(400));
}

#[test]
fn a_wheelchair_goes_round_steps() {
    let mut town = river_with(&["highway=steps: 0,0 100,0"]);
    let walks = |town: &mut Town| {
        [town.change(), town.walk("0,-100", "stop:Z"), town.walk("0,-50", "100,-50")]
    };
    assert_eq!(walks(&mut town), [100, 200, 200].map(Some));
    assert_eq!(walks(&mut town.in_wheelchair()), [400, 500, 500].map(Some));
}

#[test]
fn a_stop_at_the_top_of_steps_is_closed_to_a_wheelchair() {
    let mut town = town("0,0", "-40,150", &[RIVER[0], "highway=steps: 0,150 -40,150"]);
    assert_eq!(town.change(), Some(190));
    let mut town = town.in_wheelchair();
    assert_eq!([town.change(), town.walk("0,50", "stop:Z")], [None, None]);
}

#[test]
fn a_point_joins_the_nearest_part_of_a_street_on_its_own_bank_and_level() {
    let mut town = river_with(&[]);
    assert_eq!(town.walk("130,-700", "stop:Z"), Some(730));
    // The south quay is nearer, but lies across the river.
    assert_eq!(town.walk("30,-200", "stop:Z"), Some(270));
    // Under the bridge, and in the middle of it.
    assert_eq!(town.walk("80,150", "stop:Z"), Some(170));
    assert_eq!(town.leg("50,150", "stop:Z").unwrap().distance.abs_diff(200) / 5, 0);
}

#[test]
fn the_platforms_of_a_station_connect_whatever_the_map_says() {
    let feed = osm::feed("0,-600", "100,-600")
        .replacing("stop_lon\n", "stop_lon,parent_station,location_type\n")
        .replacing("\nB,", ",S\nB,")
        .replacing("\nY,", ",S\nS,Station,50,8.49,,1\nY,");
    assert_eq!(Town::of(feed, &RIVER).leg("stop:Y", "stop:Z").unwrap().distance, 130);
}

#[test]
fn what_is_off_the_streets_is_reached_in_a_straight_line() {
    let map = [&RIVER[..], &["highway=footway: -80,-10 -80,10"]].concat();
    let mut town = town("-80,0", "0,100", &map);
    assert_eq!(town.report.stops_on_islands, ["A"]);
    assert_eq!(town.report.stops_outside, ["Y", "Z"]);
    for (from, estimate) in [("stop:Y", 166), ("-300,100", 390)] {
        let leg = town.leg(from, "stop:Z").unwrap();
        assert_eq!((leg.distance, decode(&leg.path).len(), leg.is_estimated), (estimate, 2, true));
    }
}

#[test]
fn streets_and_landmarks_are_found_by_name() {
    let mut town = river_with(&[
        "amenity=school;name=Lindenschule: 110,-300",
        "shop=bakery;name=Baker: -10,-1050",
        "shop=bakery;name=Baker: 110,200",
    ]);
    let [street] = &town.planner.search_stops("sudk", 5)[..] else { panic!() };
    assert_eq!((street.kind, street.place.as_str()), (PlaceKind::Street, "Südkai"));
    assert_eq!(town.walk("lindenschule", "stop:Z"), Some(310));
    assert_eq!(town.leg("lindenschule", "stop:Z").unwrap().from.name, "Lindenschule");

    let bakers = town.planner.search_stops("baker", 5);
    let near: Vec<_> = bakers.iter().map(|it| it.near.as_deref().unwrap()).collect();
    assert_eq!(near, ["Stop B", "Stop A"], "the one among the stops comes first");
    let mut plan =
        |from: &str| town.planner.plan(&Request::new(from, "stop:Z").at("2026-03-04T07:00"));
    assert_eq!(plan("Baker").unwrap_err().code, ErrorCode::AmbiguousPlace);
    assert!(bakers.iter().all(|baker| !plan(&baker.place).unwrap().journeys.is_empty()));
}

#[test]
fn only_a_snapshot_with_streets_credits_them() {
    assert!(river_with(&[]).planner.summary().streets_credit.unwrap().contains("OpenStreetMap"));
    assert_eq!(Planner::open(&clean()).unwrap().summary().streets_credit, None);
}

/// Blocks of 100 m, where every street north is there, and some of those east.
#[test]
fn walks_in_random_towns_are_as_short_as_by_brute_force() {
    const SIDE: usize = 6;
    let place = |node: usize| format!("{},{}", node / SIDE * 100, node % SIDE * 100);
    for seed in 0..40 {
        let (mut random, wheelchair) = (fastrand::Rng::with_seed(seed), seed % 2 == 0);
        let (mut map, mut lengths) = (Vec::new(), [[9999; SIDE * SIDE]; SIDE * SIDE]);
        let north = (SIDE..SIDE * SIDE).map(|node| (node - SIDE, node, 0));
        let east = (0..SIDE * SIDE).filter(|node| node % SIDE > 0);
        for (a, b, kind) in
            north.chain(east.map(|it| (it - 1, it, if it < SIDE { 0 } else { random.usize(..4) })))
        {
            map.push(format!(
                "highway={}: {} {}",
                ["path", "steps", "no", "no"][kind],
                place(a),
                place(b)
            ));
            if kind == 0 || (kind == 1 && !wheelchair) {
                (lengths[a][b], lengths[b][a]) = (100, 100);
            }
        }
        for via in 0..SIDE * SIDE {
            for (a, b) in (0..SIDE * SIDE).flat_map(|a| (0..SIDE * SIDE).map(move |b| (a, b))) {
                lengths[a][b] = lengths[a][b].min(lengths[a][via] + lengths[via][b]);
            }
        }
        let mut nodes: Vec<_> = (0..SIDE * SIDE).collect();
        random.shuffle(&mut nodes);
        let (a, b) = (nodes[0], nodes[1]);
        let mut town = Town { wheelchair, ..town(&place(a), &place(b), &map) };
        // The map's points are rounded, so a walk of just the limit may fall on either side.
        let mut check = |from: &str, to: &str, length: u32, limit: u32| {
            let expected = Some(length).filter(|&length| length < limit);
            town.max_walk = Some(limit.into());
            assert!(
                length == limit || town.walk(from, to) == expected,
                "seed {seed}: {from} to {to}"
            );
        };
        check("stop:Y", "stop:Z", lengths[a][b], 500);
        check("stop:Y", "stop:Z", lengths[a][b], 2000);
        for pair in nodes[2..12].windows(2) {
            check(&place(pair[0]), "stop:Z", lengths[pair[0]][b], 1500);
            check(&place(pair[0]), &place(pair[1]), lengths[pair[0]][pair[1]], 3000);
        }
    }
}

#[test]
fn pavements_kerbs_and_lifts_are_read_in_every_spelling() {
    let fast = |tags: &str| {
        river_with(&[&format!("highway=trunk;oneway=yes;maxspeed=100;{tags}: 0,0 100,0")]).change()
    };
    assert_eq!(
        ["sidewalk:both=yes", "sidewalk:left=yes", "sidewalk:both=no"].map(fast),
        [Some(100), Some(100), Some(400)]
    );
    let with = |node: &str| river_with(&["highway=path: 0,0 50,0 100,0", &format!("{node}: 50,0")]);
    assert_eq!(with("highway=elevator;access=no").change(), Some(400));
    for obstacle in ["highway=crossing;kerb=raised", "highway=elevator;wheelchair=no"] {
        assert_eq!(
            [with(obstacle).change(), with(obstacle).in_wheelchair().change()],
            [Some(100), Some(400)],
            "{obstacle}"
        );
    }
}

#[test]
fn nobody_walks_against_a_one_way_passage() {
    for tags in ["highway=footway;oneway:foot=yes", "highway=steps;conveying=forward"] {
        let mut town = river_with(&[&format!("{tags}: 0,0 100,0")]);
        assert_eq!(
            [town.walk("0,-50", "100,-50"), town.walk("100,-50", "0,-50")],
            [Some(200), Some(500)],
            "{tags}"
        );
    }
}

#[test]
fn an_open_square_is_crossed() {
    let square = "highway=pedestrian;area=yes: 0,0 0,-200 100,-200 100,0 100,150 0,150 0,0";
    assert_eq!(river_with(&[square]).change(), Some(100));
}

#[test]
fn a_house_is_found_by_its_number_and_named_by_it() {
    let house = |number: &str, place: &str| {
        format!("addr:street=North Quay;addr:housenumber={number}: {place}")
    };
    let mut town = river_with(&[&house("2", "110,-1000"), &house("88a", "110,-300")]);
    for (typed, metres) in [("2 North Quay", 1010), ("north quay 88A", 310)] {
        assert_eq!(town.planner.search_stops(typed, 1)[0].kind, PlaceKind::Address);
        assert_eq!(town.walk(typed, "stop:Z"), Some(metres), "{typed}");
    }
    assert!(town.leg("110,-301", "stop:Z").unwrap().from.name.contains("88a"));
}

#[test]
fn directions_name_each_turn_and_add_up() {
    let leg = river_with(&[]).leg("0,-100", "100,-100").unwrap();
    let steps: Vec<_> = leg.steps.iter().map(|it| (it.turn, it.street.as_deref())).collect();
    assert_eq!(
        steps,
        [(Turn::Start, Some("Südkai")), (Turn::Left, None), (Turn::Left, Some("North Quay"))]
    );
    assert_eq!(leg.steps.iter().map(|it| it.distance).sum::<u32>(), leg.distance);
}
