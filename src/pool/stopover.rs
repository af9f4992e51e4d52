//! The pool of a request with a stay at its via stop.

use super::gather::{Pool, Wanted};
use super::priced::Priced;
use crate::route::{Halves, Itinerary, Query, WaysOn, Weights};

/// Joins each journey that some setting prefers for one half to those for the other. The half that
/// the request's time pins down comes first.
pub(super) fn gather(query: &Query, wanted: Wanted) -> Pool {
    let (halves, pinned) = (Halves::of(query), usize::from(query.arrive_by));
    let (mut is_coarse, mut joined) = (false, Vec::new());
    let mut winners = |half, at| {
        let query = halves.query(half, query, at);
        let pool = Pool::gather(&query, wanted);
        is_coarse |= pool.is_coarse;
        let mut found: Vec<(Itinerary, _)> = Vec::new();
        let best = |weights: Weights| pool.journeys.iter().min_by_key(|it| weights.cost(it.terms));
        let surest = pool.journeys.iter().filter(|it| it.is_sure(&query, wanted.confidence));
        let surest = surest.max_by_key(|it| it.departure).filter(|_| wanted.confidence.is_some());
        for it in Weights::grid().filter_map(best).chain(surest) {
            if found.iter().all(|known| known.0 != it.itinerary) {
                found.push((it.itinerary.clone(), [it.departure, it.arrival]));
            }
        }
        found
    };
    for (own, [departure, arrival]) in winners(pinned, query.at) {
        let at = if query.arrive_by { departure - query.stay } else { arrival + query.stay };
        for (other, _) in winners(1 - pinned, at) {
            let [first, second] = if query.arrive_by { [&other, &own] } else { [&own, &other] };
            joined.extend(Halves::join(query, first, second));
        }
    }
    // The rest of the way may be a walk.
    let there = match query.arrive_by {
        true => {
            query.via.iter().filter_map(|&it| query.ends.last_mile(it)).map(|it| it.walk.time).max()
        }
        false => Some(Default::default()),
    };
    let at = |walk| if query.arrive_by { query.at - walk - query.stay } else { query.at };
    for (first, _) in there.map_or(Vec::new(), |walk| winners(0, at(walk))) {
        joined.extend(Itinerary::riding(query, first.rides));
    }
    let ways_on = &mut WaysOn::default();
    let admitted = joined.iter().filter(|it| query.admits(it));
    Pool { journeys: admitted.map(|it| Priced::new(query, it, ways_on)).collect(), is_coarse }
}
