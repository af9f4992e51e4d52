//! All of this compiles and passes against release 0.1.0.

mod program;
mod stored;

use std::path::PathBuf;

use surehop::{Fare, Journey, Leg, Planner, Request, RideLeg};

fn path(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/released/0.1.0", name].iter().collect()
}

fn read(name: &str) -> Vec<u8> {
    std::fs::read(path(name)).unwrap()
}

fn open(name: &str) -> Planner {
    Planner::open(&read(name)).unwrap()
}

/// On Wednesday 2026-03-04.
fn request(from: &str, to: &str, time: &str) -> Request {
    Request::new(from, to).at(format!("2026-03-04T{time}"))
}

fn by_timetable(from: &str, to: &str, time: &str) -> Request {
    let mut request = request(from, to, time);
    request.timetable_only = true;
    request
}

fn best(planner: &mut Planner, request: &Request) -> Journey {
    planner.plan(request).unwrap().journeys.remove(0)
}

// `Leg` and `Fare` were released as exhaustive, so these two matches must need no other arm.

fn rides(journey: &Journey) -> Vec<&RideLeg> {
    let rides = journey.legs.iter().filter_map(|leg| match leg {
        Leg::Ride(ride) => Some(Box::as_ref(ride)),
        Leg::Walk(_) => None,
    });
    rides.collect()
}

fn price(journey: &Journey) -> String {
    match &journey.fare {
        Some(Fare::Price { amount, currency, .. }) => format!("{amount} {currency}"),
        Some(Fare::Unknown) => "unknown".to_owned(),
        None => "nothing".to_owned(),
    }
}

fn clock(time: &str) -> &str {
    &time[11..19]
}
