//! When one vehicle leaves and gets in, and how the two go together.

use std::sync::LazyLock;

use super::mixture::{STEPS, Slice, Slices};
use super::transfer_pattern::Offer;
use crate::network::Distribution;
use crate::time::Seconds;
use crate::timetable::Transit;
use crate::tuning::{HASTE, SHORTEST_DWELL};

/// A spread is this many standard deviations of a normal distribution.
const SPREAD: f32 = 1.28;
/// The share of an arrival's variance that comes about on the way is rounded to so many steps.
const BLURS: usize = 8;

/// From each step of the departure's distribution, the chances of each step of the arrival's.
type Blur = [[f32; STEPS]; STEPS];

static BLUR: LazyLock<Vec<Blur>> = LazyLock::new(|| (0..=BLURS).map(blur).collect());

/// Whether it leaves after this time on 1 day in 200 or more.
pub(super) fn may_leave_after(transit: Transit, offer: &Offer, time: Seconds) -> bool {
    let schedule = transit.schedule(offer.boarded.vehicle);
    offer.departure + transit.distribution(&schedule, offer.boarded.on).quantile(0.995) >= time
}

pub(super) fn departures(transit: Transit, offer: &Offer) -> Slices {
    let (schedule, on) = (transit.schedule(offer.boarded.vehicle), offer.boarded.on);
    let dwell = if on == 0 { Seconds::ZERO } else { offer.departure - schedule.arrival(on) };
    let made_up = (dwell - SHORTEST_DWELL).max(Seconds::ZERO);
    let earliest = offer.departure - schedule.lead(on);
    Slice::steps(transit.distribution(&schedule, on), |delay| {
        (offer.departure + delay - made_up).max(earliest)
    })
}

pub(super) fn arrivals(transit: Transit, offer: &Offer) -> Slices {
    let (schedule, off) = (transit.schedule(offer.last.vehicle), offer.last.off);
    let earliest = schedule.departure(off - 1).min(offer.departure);
    Slice::steps(transit.distribution(&schedule, off), |delay| {
        (schedule.arrival(off) + delay).max(earliest)
    })
}

/// The arrivals of riders who boarded with these chances at each step of its departures.
pub(super) fn arrivals_of(
    transit: Transit,
    offer: &Offer,
    departures: &Slices,
    boarded: &[f32; STEPS],
) -> Slices {
    let blur = &BLUR[(fresh_share(transit, offer) * BLURS as f32).round() as usize];
    let least_time = HASTE * (offer.arrival - offer.departure).0 as f32;
    let mut arrivals = arrivals(transit, offer).map(|slice| slice.times(0.0));
    let mut soonest = 0;
    for (step, &chance) in boarded.iter().enumerate().filter(|(_, chance)| **chance > 0.0) {
        while soonest < step && arrivals[soonest].to < departures[step].from + least_time {
            soonest += 1;
        }
        for (arrival, share) in blur[step].iter().enumerate() {
            arrivals[arrival.max(soonest)].chance += chance * share;
        }
    }
    arrivals
}

/// The share of the arrival's variance that the departure tells nothing of.
fn fresh_share(transit: Transit, offer: &Offer) -> f32 {
    let [boarded, last] =
        [offer.boarded, offer.last].map(|ride| transit.schedule(ride.vehicle).delays);
    let square = |time: Seconds| time.0 as f32 * time.0 as f32;
    let [before, after] =
        [boarded[offer.boarded.on], last[offer.last.off]].map(|it| square(it.spread));
    let on_the_way: f32 =
        last[offer.last.on + 1..=offer.last.off].iter().map(|it| square(it.deviation)).sum();
    ((after - before).max(SPREAD * SPREAD * on_the_way) / after.max(1.0)).min(1.0)
}

/// A normal copula, scaled so that a sure rider's arrivals keep their own distribution.
fn blur(fresh: usize) -> Blur {
    /// The mean of a standard normal variable within each step.
    const SCORES: [f64; STEPS] = [
        -2.42, -1.59, -1.04, -0.68, -0.39, -0.13, 0.13, 0.39, 0.68, 0.94, 1.15, 1.45, 1.82, 2.26,
        2.89,
    ];
    let chance = |step: usize| Distribution::LEVELS[step + 1] - Distribution::LEVELS[step];
    let fresh = (fresh as f64 / BLURS as f64).max(0.02);
    let mut joint = SCORES.map(|from| {
        SCORES.map(|to| {
            libm::exp(((1.0 - fresh).sqrt() * from * to - (from * from + to * to) / 2.0) / fresh)
        })
    });
    for _ in 0..200 {
        for to in 0..STEPS {
            let sum: f64 = joint.iter().map(|row| row[to]).sum();
            joint.iter_mut().for_each(|row| row[to] *= chance(to) / sum);
        }
        for (from, row) in joint.iter_mut().enumerate() {
            let sum: f64 = row.iter().sum();
            row.iter_mut().for_each(|it| *it *= chance(from) / sum);
        }
    }
    std::array::from_fn(|from| {
        joint[from].map(|it| if it < 1e-9 { 0.0 } else { (it / chance(from)) as f32 })
    })
}
