//! Tells apart the vehicles of a trip that repeats.
//!
//! A visit's delay counts from the start that its vehicle was due to make, if that is known, and
//! else from the middle of the trip's hours.

use std::collections::BTreeSet;

use super::visit::{Vehicle, Visit};
use crate::network::{Headway, Network, Trip};
use crate::time::Seconds;

/// The middle of a trip's starts, and how far they lie to either side.
pub(super) fn starts(network: &Network, trip: &Trip) -> (Seconds, Seconds) {
    let headways = network.headways[trip.pattern].iter();
    let first = headways.clone().map(|it| it.start).min().unwrap_or(trip.start);
    let half = Seconds(headways.map(|it| it.end - first).max().unwrap_or_default().0 / 2);
    (first + half, half)
}

/// Takes the visits that share a [`Vehicle`], and gives each run's start, and its visits with their
/// own delays.
pub(super) fn runs(visits: &[Visit], network: &Network) -> Vec<(Seconds, Vec<Visit>)> {
    let (trip, vehicle) = (&network.trips[visits[0].trip], visits[0].vehicle);
    let base = if let Vehicle::Due(start) = vehicle { start } else { starts(network, trip).0 };
    let headway = |delay: Seconds| {
        let gap = |it: &&Headway| (it.start - base - delay).max(base + delay - it.end + Seconds(1));
        *network.headways[trip.pattern].iter().min_by_key(gap).expect("the trip repeats")
    };
    let runs = match vehicle {
        Vehicle::Sole => return vec![(trip.start, visits.to_vec())],
        Vehicle::Former(start) => return vec![(start, visits.to_vec())],
        Vehicle::Unnamed => chained(visits, |delay| Seconds(headway(delay).every.0 / 2)),
        _ => vec![visits.to_vec()],
    };
    let settled = |mut run: Vec<Visit>| {
        let Some(first) = run.iter().find_map(|it| it.departure.or(it.arrival)) else {
            return (base, run);
        };
        let Headway { start, every, is_exact, .. } = headway(first);
        let due = match vehicle {
            // No start was promised, so only what happens on the way is a delay.
            _ if !is_exact => first,
            Vehicle::Due(_) => Seconds::ZERO,
            // Vehicles are more often late than early.
            _ => {
                first
                    - Seconds(
                        ((base + first - start).0 + every.0 / 4).rem_euclid(every.0) - every.0 / 4,
                    )
            }
        };
        for visit in &mut run {
            visit.arrival = visit.arrival.map(|delay| delay - due);
            visit.departure = visit.departure.map(|delay| delay - due);
        }
        run.sort_unstable();
        (if let Vehicle::Due(start) = vehicle { start } else { base + due }, run)
    };
    runs.into_iter().map(settled).collect()
}

/// Call by call, each visit goes on from the vehicle whose last time fits it best.
fn chained(visits: &[Visit], tolerance: impl Fn(Seconds) -> Seconds) -> Vec<Vec<Visit>> {
    let event = |visit: &Visit| (visit.position, visit.arrival.is_none());
    let mut visits = visits.to_vec();
    visits.dedup();
    visits.sort_by_key(event);
    let (mut runs, mut open) = (Vec::<Vec<Visit>>::new(), BTreeSet::new());
    for alike in visits.chunk_by(|one, next| event(one) == event(next)) {
        let mut moved = Vec::new();
        for &visit in alike {
            let Some(delay) = visit.arrival.or(visit.departure) else { continue };
            let around = [open.range(..(delay, 0)).next_back(), open.range((delay, 0)..).next()];
            let gap = |&(last, _): &(Seconds, usize)| Seconds((delay - last).0.abs());
            let nearest = around.into_iter().flatten().copied().min_by_key(gap);
            let known =
                nearest.filter(|it| gap(it) <= tolerance(delay)).and_then(|it| open.take(&it));
            let run = known.map_or(runs.len(), |(_, run)| run);
            runs.resize_with(runs.len().max(run + 1), Vec::new);
            runs[run].push(visit);
            moved.push((visit.departure.unwrap_or(delay), run));
        }
        open.extend(moved);
    }
    runs
}
