//! Where along a slider the best route changes.
//!
//! Each route's cost is a straight line in the weight, and the best cost is their lower envelope.
//! Two routes that are best somewhere either meet on the envelope, or a third is better where they meet.

use super::router::Effort;
use super::{Limits, Route, Router, Slider, Weights};

/// In rising order, and strictly between the slider's ends. `best` is the cheapest at `weights`.
pub(crate) fn breakpoints(
    router: &mut Router,
    weights: Weights,
    best: &Route,
    slider: Slider,
) -> Vec<f64> {
    let own = slider.of(weights);
    let mut envelope = Envelope { router, weights, slider, crossings: Vec::new() };
    let low = if own > 0 { envelope.better_at(0, best) } else { None };
    let high = if own < Weights::MOST && slider.term(best) > 0 {
        envelope.better_at(Weights::MOST, best)
    } else {
        None
    };
    envelope.between(low.as_ref().unwrap_or(best), best);
    envelope.between(best, high.as_ref().unwrap_or(best));
    let mut crossings = envelope.crossings;
    crossings.retain(|&weight| weight > 0.0 && weight < (Weights::MOST / Weights::UNIT) as f64);
    crossings.dedup();
    crossings
}

struct Envelope<'a, 'b> {
    router: &'a mut Router<'b>,
    weights: Weights,
    slider: Slider,
    crossings: Vec<f64>,
}

impl Envelope<'_, '_> {
    fn between(&mut self, low: &Route, high: &Route) {
        let saving = self.slider.term(low) - self.slider.term(high);
        if saving <= 0 {
            return;
        }
        let extra = high.cost(self.at(0)).in_units() - low.cost(self.at(0)).in_units();
        // Weights have four decimals, so the crossing is tried from both sides.
        let (below, is_between) = (extra / saving, extra % saving != 0);
        let third = self
            .better_at(below, low)
            .or_else(|| if is_between { self.better_at(below + 1, high) } else { None });
        match third {
            Some(third) => {
                self.between(low, &third);
                self.between(&third, high);
            }
            None => self.crossings.push(extra as f64 / (saving * Weights::UNIT) as f64),
        }
    }

    /// The cheapest route at a weight, if it is cheaper there than this one.
    fn better_at(&mut self, weight: i64, known: &Route) -> Option<Route> {
        let weights = self.at(weight);
        let limits = Limits { most_cost: known.cost(weights).just_below(), ..Limits::NONE };
        self.router.find(weights, limits, Effort::Exact)
    }

    fn at(&self, weight: i64) -> Weights {
        self.slider.set(self.weights, weight)
    }
}
