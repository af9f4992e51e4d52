//! Random journeys on real feeds, with every ride looked up in the feed as it was published.
//!
//! `SUREHOP_DATA` names the folder that holds `feeds/`. `SUREHOP_ALL_FEEDS` asks for the long run.

mod kingston;
mod live;
mod raw;

use std::path::{Path, PathBuf};

use fastrand::Rng;
use raw::RawFeed;
use surehop::{Compiler, Engine, Journey, Leg, Planner, Request, Source};

use crate::kit::{instant, rides};

/// With a busy day of each. The first few are the short run.
const FEEDS: [(&str, &str); 13] = [
    ("cairns", "2014-05-27"),
    ("amtrak", "2022-06-08"),
    ("zug", "2021-09-07"),
    ("mannheim-rnv", "2016-10-30"),
    ("vilnius", "2015-10-07"),
    ("tampa", "2018-07-03"),
    ("washington-metro", "2026-05-12"),
    ("porto-alegre", "2019-04-16"),
    ("sao-paulo-bus", "2019-05-14"),
    ("manila", "2014-02-25"),
    ("transcollines", "2025-02-06"),
    ("muroran", "2020-04-01"),
    ("zheleznogorsk", "2024-01-02"),
];

#[test]
#[ignore = "needs SUREHOP_DATA"]
fn every_ride_planned_on_a_real_feed_is_in_that_feed() {
    let is_long = std::env::var_os("SUREHOP_ALL_FEEDS").is_some();
    let (feeds, requests) = if is_long { (&FEEDS[..], 200) } else { (&FEEDS[..4], 50) };
    for (name, day) in feeds {
        let answered = plan_at_random(&data().join(format!("feeds/{name}.zip")), day, requests);
        println!("{name}: {answered} of {requests} requests have a journey with a ride");
        assert!(answered >= requests / 4, "{name}: only {answered} requests have a ride");
    }
}

fn data() -> PathBuf {
    std::env::var_os("SUREHOP_DATA").expect("SUREHOP_DATA names the folder of real data").into()
}

fn plan_at_random(feed: &Path, day: &str, requests: usize) -> usize {
    let compiled = Compiler::new().feed(Source::path(feed)).run().unwrap();
    let mut planner = Planner::open(&compiled.snapshot).unwrap();
    let raw = RawFeed::read(feed);
    let stops = raw.served_stops();
    let mut random = Rng::with_seed(1);
    let mut answered = 0;
    for _ in 0..requests {
        let request = random_request(&mut random, &stops, day);
        let journeys = planner.plan(&request).unwrap().journeys;
        for journey in &journeys {
            let found = rides(journey).try_for_each(|ride| raw.find(ride));
            if let Err(fault) = found.and_then(|()| is_connected(journey, &request, &raw)) {
                panic!("{}: {fault}\n{request:?}\n{journey:#?}", feed.display());
            }
        }
        answered += usize::from(journeys.iter().flat_map(rides).next().is_some());
    }
    answered
}

fn random_request(random: &mut Rng, stops: &[&str], day: &str) -> Request {
    let [from, to] = [(); 2].map(|()| format!("stop:{}", stops[random.usize(..stops.len())]));
    let at = format!("{day}T{:02}:{:02}", random.u8(..24), random.u8(..60));
    let mut request = Request::new(from, to).at(at);
    [request.reliability, request.transfers, request.walking] =
        [(); 3].map(|()| 3.0 * random.f64());
    request.timetable_only = random.u8(..4) == 0;
    match random.u8(..5) {
        0 => request.engine = Engine::Paper,
        1 | 2 => request.arrive_by = true,
        _ => {}
    }
    request
}

/// Each leg starts where the one before ended, or in its vehicle, and not before it did.
fn is_connected(journey: &Journey, request: &Request, raw: &RawFeed) -> Result<(), String> {
    let mut last_trip = "";
    let (mut place, mut clock) = (request.from.clone(), instant(&journey.departure));
    for leg in &journey.legs {
        let (from, to, departure, arrival) = match leg {
            Leg::Walk(walk) => (&walk.from, &walk.to, &walk.departure, &walk.arrival),
            Leg::Ride(ride) => (&ride.from, &ride.to, &ride.departure, &ride.arrival),
        };
        let [from, to] = [from, to].map(|end| format!("stop:{}", end.stop_id.as_deref().unwrap()));
        let follows_on = match leg {
            Leg::Ride(ride) if ride.stay_seated => raw.links(last_trip, &ride.trip_id),
            _ => from == place,
        };
        if let Leg::Ride(ride) = leg {
            last_trip = &ride.trip_id;
        }
        if !follows_on || instant(departure) < clock || instant(arrival) < instant(departure) {
            return Err(format!("the leg from {from} at {departure} does not follow on"));
        }
        (place, clock) = (to, instant(arrival));
    }
    let is_there = place == request.to && clock == instant(&journey.arrival);
    is_there.then_some(()).ok_or(format!("the legs end at {place}, or at another time"))
}
