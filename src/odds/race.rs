//! Which of some vehicles comes first, for riders who reach the stop at different times.
//!
//! It sweeps through the slices of all departures in the order of time. The vehicles are independent,
//! so of the riders who still wait, a slice takes its share of what remains of its own vehicle's chance.

use super::mixture::{Mixture, STEPS, Slice, Slices, larger};
use super::ride;
use super::transfer_pattern::Offer;
use crate::timetable::Transit;

/// Takes the riders who catch one out of `riders`, and gives their arrivals by each vehicle.
/// The riders' times are those before the approach. Of vehicles that come together, the first wins.
pub(super) fn run(transit: Transit, offers: &[Offer], riders: &mut Mixture) -> Vec<Slices> {
    let departures: Vec<_> = offers.iter().map(|offer| ride::departures(transit, offer)).collect();
    let mut events: Vec<(i32, u16, u16)> = Vec::with_capacity(offers.len() * STEPS);
    for (slices, offer) in departures.iter().zip(0..) {
        events.extend(
            slices.iter().zip(0..).map(|(slice, step)| (slice.middle() as i32, offer, step)),
        );
    }
    events.sort();

    let count = riders.0.len();
    // For each vehicle and rider, the chance that it has not come since the rider has.
    let mut to_come = vec![1.0f32; offers.len() * count];
    let mut boarded = vec![[0.0; STEPS]; offers.len()];
    for (offer, step) in
        events.into_iter().map(|(_, offer, step)| (usize::from(offer), usize::from(step)))
    {
        let takes = offers[offer].boarded.approach.takes().0 as f32;
        let leaving = departures[offer][step].later(-takes).times(offers[offer].running_chance);
        for (rider, to_come) in riders.0.iter_mut().zip(&mut to_come[offer * count..]) {
            if rider.from <= leaving.to && rider.chance > 1e-9 {
                let comes = leaving.chance * rider.share_by(&leaving);
                let boards = rider.chance * comes / larger(larger(*to_come, comes), 1e-9);
                rider.chance -= boards;
                *to_come -= comes;
                boarded[offer][step] += boards;
            }
        }
    }
    riders.0.retain(|rider| rider.chance > 1e-7);
    let arrivals = |index: usize| {
        ride::arrivals_of(transit, &offers[index], &departures[index], &boarded[index])
    };
    (0..offers.len()).map(arrivals).collect()
}

/// The chance that one vehicle runs, and has not left before the riders are there.
pub(super) fn catch_chance(transit: Transit, offer: &Offer, riders: &Mixture) -> f32 {
    let takes = offer.boarded.approach.takes().0 as f32;
    let in_time = |leaving: &Slice| -> f32 {
        let shares =
            riders.0.iter().map(|rider| rider.chance * rider.later(takes).share_by(leaving));
        leaving.chance * shares.sum::<f32>()
    };
    let caught: f32 = ride::departures(transit, offer).iter().map(in_time).sum();
    offer.running_chance * caught / riders.chance().max(f32::MIN_POSITIVE)
}

/// The arrivals of riders for whom a vehicle waits. Those whose vehicle is cancelled remain.
pub(super) fn awaited(transit: Transit, offer: &Offer, riders: &mut Mixture) -> Mixture {
    let (runs, mut arrivals) = (offer.running_chance, Mixture::default());
    let usual_time = (offer.arrival - offer.departure).0 as f32;
    for (departure, arrival) in
        ride::departures(transit, offer).into_iter().zip(ride::arrivals(transit, offer))
    {
        let time = (arrival.middle() - departure.middle()).max(usual_time / 2.0);
        for rider in &riders.0 {
            let in_time = rider.share_by(&departure);
            arrivals.0.push(arrival.times(runs * rider.chance * in_time));
            arrivals.0.push(
                rider
                    .not_before(departure.from)
                    .later(time)
                    .times(runs * arrival.chance * (1.0 - in_time)),
            );
        }
    }
    *riders = riders.map(|rider| rider.times(1.0 - runs));
    arrivals.tidy();
    arrivals
}
