//! Finds the recordings whose trip ids have since gone to other trips.
//!
//! One run cannot tell that from a delay. But where most runs start far off their time, and on
//! another trip's, they are those of another timetable.

use rustc_hash::FxHashMap;

use super::visit::{Vehicle, Visit};
use crate::network::{LineId, Network, TripId};
use crate::time::Seconds;

/// A run that is first seen within this of its time is its own trip's.
const NEAR: Seconds = Seconds(300);
pub(super) const FAR_OFF: Seconds = Seconds(45 * 60);
/// The delays with which vehicles usually start.
const USUAL: std::ops::RangeInclusive<i32> = -60..=240;
const ENOUGH_RUNS: u32 = 4;

/// Takes one day's visits in order. Drops the lines on which two runs in three are misfits, or all
/// if one in two is. Gives the number of visits dropped.
pub(super) fn drop(visits: &mut Vec<Visit>, network: &Network) -> u64 {
    let line = |trip: TripId| network.patterns[network.trips[trip].pattern].line;
    let (mut lines, mut all) = (FxHashMap::<LineId, [u32; 2]>::default(), [0; 2]);
    for run in visits.chunk_by(|one, next| one.trip == next.trip) {
        let Some((first, delay)) =
            run.iter().find_map(|it| Some((it, it.departure.or(it.arrival)?)))
        else {
            continue;
        };
        let is_misfit = !first.is_confirmed
            && first.vehicle == Vehicle::Sole
            && fits_ill(first, delay, network);
        for [runs, misfits] in [lines.entry(line(first.trip)).or_default(), &mut all] {
            (*runs, *misfits) = (*runs + 1, *misfits + u32::from(is_misfit));
        }
    }
    let is_over = |[runs, misfits]: [u32; 2], (part, whole)| {
        runs >= ENOUGH_RUNS && misfits * whole > runs * part
    };
    let count = visits.len();
    visits.retain(|it| {
        let is_lost = || lines.get(&line(it.trip)).is_some_and(|&it| is_over(it, (2, 3)));
        it.is_confirmed || !(is_over(all, (1, 2)) || is_lost())
    });
    (count - visits.len()) as u64
}

fn fits_ill(visit: &Visit, delay: Seconds, network: &Network) -> bool {
    let due = |trip: TripId| {
        let trip = &network.trips[trip];
        trip.start + network.timings[trip.timing][visit.position as usize].departure
    };
    let is_its_time = |other| USUAL.contains(&(due(visit.trip) + delay - due(other)).0);
    let off = Seconds(delay.0.abs());
    off >= FAR_OFF
        || off >= NEAR && network.trips_of(network.trips[visit.trip].pattern).any(is_its_time)
}
