//! A rider who follows the best journey through a recorded day, and asks again wherever it fails.

use crate::Planner;
use crate::api::{Journey, Leg, Request, RideLeg};
use crate::evaluate::record::{Fate, Record};
use crate::evaluate::replay::{Rider, SHORTEST_CHANGE, first_vehicle, instant, locate};
use crate::time::{Instant, Seconds};

/// How long a rider waits for a vehicle that is overdue.
const PATIENCE: Seconds = Seconds(600);
/// A rider who has asked again this often is stranded.
const MOST_QUESTIONS: usize = 12;
/// A stranded rider counts as this late, and so does any who is later still.
const STRANDED: Seconds = Seconds(7200);

/// What became of one commute on one day.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    /// From the request.
    pub took: Seconds,
    /// That of the first answer, which is what the rider was promised.
    pub is_after_p90: bool,
}

/// None if the first answer has no journey, or any rides a trip that cannot be replayed.
pub(super) fn travel(
    planner: &mut Planner,
    request: &Request,
    rider: Rider,
    record: &Record,
) -> Option<Arrival> {
    let first = best(planner, request)?;
    let (at, p90) = (instant(request.at.as_ref()?)?, instant(&first.arrival_range.p90)?);
    let latest = instant(&first.arrival)? + STRANDED;
    let (mut clock, mut legs) = (instant(&first.departure)?, first.legs.into_iter());
    let (mut has_just_ridden, mut questions) = (false, 0);
    while let Some(leg) = legs.next() {
        let leg = match leg {
            Leg::Walk(walk) => {
                clock = clock + (instant(&walk.arrival)? - instant(&walk.departure)?);
                has_just_ridden = false;
                continue;
            }
            Leg::Ride(leg) => leg,
        };
        if has_just_ridden && !leg.stay_seated {
            clock = clock + SHORTEST_CHANGE;
        }
        let Wait { vehicle, gives_up } = Wait::at(clock, &leg, rider, record)?;
        let mut other = None;
        if vehicle.is_none_or(|(departure, _)| departure > gives_up) {
            questions += 1;
            let from = format!("stop:{}", leg.from.stop_id.as_ref()?);
            let again = Request { from, ..request.clone() };
            other = best(planner, &again.at(record.network.zone.format(gives_up)));
        }
        // The overdue vehicle is still taken if it comes before the new journey begins.
        let leaves = other.as_ref().and_then(|journey| instant(&journey.departure));
        let vehicle = vehicle.filter(|&(departure, _)| leaves.is_none_or(|it| departure <= it));
        match (vehicle, other.zip(leaves)) {
            (Some((_, arrival)), _) => (clock, has_just_ridden) = (arrival, true),
            (None, Some((journey, leaves))) if questions < MOST_QUESTIONS => {
                (clock, has_just_ridden) = (gives_up.max(leaves), false);
                legs = journey.legs.into_iter();
            }
            (None, _) => return Some(Arrival { took: latest - at, is_after_p90: true }),
        }
    }
    Some(Arrival { took: clock.min(latest) - at, is_after_p90: clock > p90 })
}

fn best(planner: &mut Planner, request: &Request) -> Option<Journey> {
    planner.plan(request).ok()?.journeys.into_iter().next()
}

/// What awaits a rider at the stop where a ride begins.
struct Wait {
    /// The real departure and arrival of the first vehicle that the rider would take.
    vehicle: Option<(Instant, Instant)>,
    gives_up: Instant,
}

impl Wait {
    fn at(ready: Instant, leg: &RideLeg, rider: Rider, record: &Record) -> Option<Self> {
        let planned = locate(leg, record)?;
        let has_left =
            matches!(record.fate(planned), Fate::Ran { departure, .. } if departure < ready);
        // Asking just after its time keeps a vehicle that has left out of the next answer.
        let wait = if has_left { Seconds(1) } else { PATIENCE };
        // In many histories, a run that was cut short shows only as calls with no time.
        let is_taken = |ride| record.is_timed(ride) && rider.takes(ride, leg, record);
        Some(Self {
            vehicle: first_vehicle(planned, ready, record, is_taken),
            gives_up: ready.max(record.published(planned)[0] + wait),
        })
    }
}
