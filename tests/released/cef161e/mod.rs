//! What commit cef161e added to release 0.1.0. All of this compiles and passes against it.

mod program;
mod stored;

use std::path::PathBuf;
use std::time::{Duration, UNIX_EPOCH};

use surehop::{Journey, Leg, Planner, Request, RideLeg, WalkLeg};

const QUARTER_TO_EIGHT: &str = "2026-03-04T07:45";

fn path(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/released/cef161e", name].iter().collect()
}

fn hills() -> Planner {
    Planner::open(&std::fs::read(path("hills.surehop")).unwrap()).unwrap()
}

fn hills_with_live_data() -> Planner {
    let (mut hills, now) = (hills(), UNIX_EPOCH + Duration::from_secs(1_772_613_900));
    for source in ["railway.pb", "coaches.pb"] {
        let report = hills.set_live(source, &std::fs::read(path(source)).unwrap(), Some(now));
        assert_eq!((report.fault, report.unmatched), (None, 0));
    }
    hills
}

fn by_timetable(from: &str, to: &str) -> Request {
    let mut request = Request::new(from, to).at(QUARTER_TO_EIGHT);
    request.timetable_only = true;
    request
}

fn best(planner: &mut Planner, request: &Request) -> Journey {
    planner.plan(request).unwrap().journeys.remove(0)
}

fn first_walk(journey: &Journey) -> &WalkLeg {
    let Leg::Walk(walk) = &journey.legs[0] else { panic!("{journey:?}") };
    walk
}

fn last_ride(journey: &Journey) -> &RideLeg {
    let Some(Leg::Ride(ride)) = journey.legs.last() else { panic!("{journey:?}") };
    ride
}
