//! The wait for vehicles that promise no departure, only a headway.

use super::mixture::{Mixture, Slice};
use super::ride;
use super::transfer_pattern::Offer;
use crate::timetable::Transit;

const STEPS: u8 = 8;

/// Takes the riders who are there before the first line's series ends out of `riders`, and gives
/// their arrivals. Each line comes at any time within its headway, and the first to come is taken.
pub(super) fn run(transit: Transit, lines: &[Offer], riders: &mut Mixture) -> Mixture {
    let (offer, schedule) = (&lines[0], transit.schedule(lines[0].boarded.vehicle));
    let (takes, offset) =
        (offer.boarded.approach.takes().0 as f32, offer.departure - schedule.start);
    let opens = (schedule.run.start + offset - schedule.run.mean_wait()).0 as f32;
    let closes = Slice::at((schedule.run.last_start + offset).0 as f32, 1.0);

    let (waits, mut departures) = (waits(transit, lines), Mixture::default());
    for rider in &mut riders.0 {
        let share = rider.later(takes).share_by(&closes);
        let there = rider.later(takes).not_before(opens).times(share);
        departures.0.extend(waits.iter().map(|&wait| there.plus(wait)));
        *rider = rider.times(1.0 - share);
    }
    riders.tidy();
    // Beside the wait, finer slices would add only work.
    let grain = schedule.run.headway.0 as f32 / 100.0;
    departures.coarsen(grain);
    let rides = ride::arrivals(transit, offer).map(|it| it.later(-offer.departure.0 as f32));
    let mut rides = Mixture(rides.to_vec());
    rides.coarsen(2.0 * grain);
    let arrivals = |departure: Slice| rides.0.iter().map(move |&ride| departure.plus(ride));
    Mixture(departures.0.into_iter().flat_map(arrivals).collect())
}

fn waits(transit: Transit, lines: &[Offer]) -> Vec<Slice> {
    let headway = |line: &Offer| transit.schedule(line.boarded.vehicle).run.headway.0 as f32;
    let none_by = |wait: f32| -> f32 {
        lines
            .iter()
            .map(|line| 1.0 - line.running_chance * (wait / headway(line)).min(1.0))
            .product()
    };
    let shortest = lines.iter().map(headway).fold(f32::MAX, f32::min);
    let step = shortest.min(5.0 / lines.iter().map(|line| 1.0 / headway(line)).sum::<f32>())
        / f32::from(STEPS);
    let slice =
        |from: f32| Slice { from, to: from + step, chance: none_by(from) - none_by(from + step) };
    let end = step * f32::from(STEPS);
    let rest = Slice { from: end, to: 2.0 * end, chance: none_by(end) };
    (0..STEPS).map(|index| slice(step * f32::from(index))).chain([rest]).collect()
}
