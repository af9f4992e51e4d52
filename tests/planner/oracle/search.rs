//! Tries every ride after every other, with no bounds, until nothing gets better.

use std::collections::BTreeMap;

use super::rules::{Rank, Ride, Rules, Tally};

/// A call's time, its run and position, whether the via stop has been passed, and any changes that are limited.
type State = (i64, usize, usize, bool, Option<i64>);

pub struct Found {
    pub rides: Vec<Ride>,
    pub tally: Tally,
}

/// The best journey that ends with each call, and the walk alone: best first.
///
/// Of two ways to the same call of the same run, both before or both after the via stop, only the
/// better goes on. That loses nothing, because the rules for what follows look no further back.
pub fn journeys(rules: &Rules) -> Vec<Found> {
    let rides = rules.all_rides();
    let mut best: BTreeMap<State, (Rank, Vec<Ride>)> = BTreeMap::new();
    let mut open: BTreeMap<State, Tally> = BTreeMap::new();
    let (mut so_far, mut tally) = (Vec::new(), Tally::default());
    loop {
        for &next in &rides {
            let longer = match so_far.last() {
                None => rules.start(next),
                Some(&last) => rules.change(tally, last, next),
            };
            let Some(longer) = longer else { continue };
            let changes = rules.request.max_changes.map(|_| longer.changes);
            let state =
                (rules.ends(next).1.arrival, next.run, next.off, longer.has_passed_via, changes);
            let rank = rules.rank(&longer);
            if best.get(&state).is_none_or(|(known, _)| rank < *known) {
                best.insert(state, (rank, [&so_far[..], &[next]].concat()));
                open.insert(state, longer);
            }
        }
        let Some((state, its_tally)) = open.pop_first() else { break };
        (so_far, tally) = (best[&state].1.clone(), its_tally);
    }
    let candidates = best.into_values().map(|(_, rides)| rides).chain([Vec::new()]);
    let mut found: Vec<Found> = candidates
        .filter_map(|rides| Some(Found { tally: rules.journey(&rides)?, rides }))
        .collect();
    found.sort_by_key(|journey| rules.rank(&journey.tally));
    found
}
