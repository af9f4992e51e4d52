//! What to take after a miss.

use super::fallback::same_rides;
use crate::route::{Approach, Ride, Route, Router, Weights};
use crate::time::Seconds;
use crate::timetable::Transit;

/// If keeping to the same stops loses more than this, a search looks for another way.
const TOLERABLE_LOSS: Seconds = Seconds(1800);

pub(crate) struct PlanB {
    pub first_ride: Ride,
    /// At the destination.
    pub arrival: Seconds,
}

/// One for each ride that has a boarding and a way on. They do not depend on the sliders.
pub(crate) fn plans_b(router: &mut Router, route: &Route) -> Vec<Option<PlanB>> {
    let (transit, rides) = (router.query.transit, &route.itinerary.rides);
    let options: Vec<_> = rides.iter().map(|ride| same_rides(transit, ride)).collect();
    let plan_b = |(index, ride): (usize, &Ride)| {
        if ride.approach == Approach::Seated {
            return None;
        }
        let schedule = transit.schedule(ride.vehicle);
        let gone = schedule.departure(ride.on) + Seconds(1) + schedule.run.mean_wait();
        let same_way = by_the_same_stops(transit, &options[index..], gone)
            .map(|plan| PlanB { arrival: plan.arrival + route.itinerary.last_walk.time, ..plan });
        if same_way.as_ref().is_some_and(|plan| plan.arrival <= route.arrival + TOLERABLE_LOSS) {
            return same_way;
        }
        let to_beat = same_way.as_ref().map(|plan| plan.arrival);
        let other_way = router.onward(
            transit.timetable.stop(ride.boarding(transit)),
            gone,
            to_beat,
            Weights::DEFAULT,
        );
        other_way
            .map(|route| PlanB { first_ride: route.itinerary.rides[0], arrival: route.arrival })
            .or(same_way)
    };
    rides.iter().enumerate().map(plan_b).collect()
}

fn by_the_same_stops(
    transit: Transit,
    options: &[Vec<(Seconds, Ride)>],
    gone: Seconds,
) -> Option<PlanB> {
    let arrival = |ride: &Ride| transit.schedule(ride.vehicle).typical_arrival(ride.off);
    let soonest = |options: &[(Seconds, Ride)], ready: &dyn Fn(&Ride) -> Seconds| {
        let catchable = options.iter().filter_map(|(_, ride)| {
            let vehicle = transit.first_catchable_of_run(ride.vehicle, ride.on, ready(ride))?;
            Some(Ride { vehicle, ..*ride })
        });
        catchable.min_by_key(arrival)
    };
    let first_ride = soonest(&options[0], &|_| gone)?;
    let last_ride = options[1..].iter().try_fold(first_ride, |before, options| {
        let schedule = transit.schedule(before.vehicle);
        soonest(options, &|ride| match ride.approach {
            Approach::Change(change) => change.readiness(&schedule, before.off).time,
            _ => schedule.arrival(before.off),
        })
    })?;
    Some(PlanB { first_ride, arrival: arrival(&last_ride) })
}
