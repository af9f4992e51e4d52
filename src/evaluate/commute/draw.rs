//! Random commutes. Only the timetable is looked at, so delays have no bearing on the draw.

use std::ops::Range;

use fastrand::Rng;

use super::Commute;
use crate::Planner;
use crate::api::{Journey, Leg, Request};
use crate::network::{Network, StopId};
use crate::time::{Day, Seconds};

const COMMUTES: usize = 400;
const TRIES: usize = 25 * COMMUTES;
const SEED: u64 = 1;
/// The minutes of the day at which riders ask.
const ASKED: Range<i32> = 7 * 60..19 * 60;
/// Seconds from the request to the published arrival, on the first day.
const TAKES: Range<i32> = 20 * 60..3 * 3600;
/// A commute that takes this long on any day has no service to speak of on that day.
const TOO_LONG: i32 = 4 * 3600;

/// Half of them have a change. A stop is drawn as often as it is called at, since busy stops have
/// more riders.
pub(super) fn commutes(planner: &mut Planner, network: &Network, days: &[Day]) -> Vec<Commute> {
    let calls = network.trips.iter().flat_map(|trip| &network.calls[trip.pattern]);
    let stops: Vec<StopId> = calls.map(|call| call.stop).collect();
    let mut random = Rng::with_seed(SEED);
    let mut draw = || {
        let [from, to] = [(); 2].map(|()| random.choice(&stops));
        let place = |&stop: &StopId| format!("stop:{}", &network.stop_ids[stop]);
        let time = Seconds(60 * random.i32(ASKED));
        Some(Commute { request: Request::new(place(from?), place(to?)), time })
    };
    let mut published = |commute: &Commute, day: Day| -> Option<Journey> {
        let request = commute.on(day, &network.zone);
        let request =
            Request { timetable_only: true, reliability: 0.0, alternatives: 0, ..request };
        planner.plan(&request).ok()?.journeys.into_iter().next()
    };

    let (mut chosen, mut room) = (Vec::new(), [COMMUTES / 2; 2]);
    for commute in std::iter::from_fn(&mut draw).take(TRIES) {
        let Some(journey) = days.first().and_then(|&day| published(&commute, day)) else {
            continue;
        };
        let has_ride = journey.legs.iter().any(|leg| matches!(leg, Leg::Ride(_)));
        let kind = usize::from(journey.changes > 0);
        if has_ride && TAKES.contains(&journey.terms.time) && room[kind] > 0 {
            room[kind] -= 1;
            chosen.push(commute);
        }
        if room == [0; 2] {
            break;
        }
    }
    for &day in days {
        chosen.retain(|commute| published(commute, day).is_some_and(|it| it.terms.time < TOO_LONG));
    }
    chosen
}
