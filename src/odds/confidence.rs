//! "Be there by 09:00, 19 times in 20."

use super::Odds;
use crate::route::{Limits, Route, Router, Weights};
use crate::time::Seconds;

/// How many routes each line of inquiry tries.
const MOST_STEPS: usize = 40;

/// For an arrive-by query: the last route to leave that is on time with this chance, or the surest.
pub(crate) fn surest_departure(
    router: &mut Router,
    weights: Weights,
    confidence: f64,
) -> Option<Route> {
    let mut best: Option<(Route, f64)> = None;
    let rank = |(route, chance): &(Route, f64)| {
        (chance.min(confidence), route.departure, std::cmp::Reverse(route.cost(weights)))
    };
    let cautious = Weights { reliability: Weights::MOST, ..weights };
    for weights in [weights, cautious, Weights::NONE] {
        // A route gets surer by arriving sooner, or by leaving sooner with more slack on the way.
        for by_arrival in [true, false] {
            let mut limits = Limits::NONE;
            for step in 0..MOST_STEPS {
                if let Some((met, _)) = best.as_ref().filter(|(_, chance)| *chance >= confidence) {
                    limits.earliest_departure = met.departure + Seconds(1);
                }
                let Some(route) = router.best(weights, limits) else { break };
                // Strides lengthen, so that a frequent line does not use up the steps.
                let stride = Seconds(1 + 60 * step.saturating_sub(MOST_STEPS / 2) as i32);
                match by_arrival {
                    true => limits.latest_arrival = route.arrival - stride,
                    false => limits.latest_departure = route.departure - stride,
                }
                let chance = Odds::of(&router.query, &route).chance_by(router.query.at);
                let tried = (route, chance);
                if best.as_ref().is_none_or(|best| rank(&tried) > rank(best)) {
                    best = Some(tried);
                }
            }
        }
    }
    best.map(|(route, _)| route)
}
