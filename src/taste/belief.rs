//! A Bayesian choice model on a grid of possible riders.
//!
//! A rider takes a journey with a chance that falls exponentially with its cost (a multinomial logit).

use crate::api::Terms;

/// The weights that a rider may have, and the prior's belief in each. It peaks at the default.
const WEIGHTS: [(f32, f32); 12] = [
    (0.0, 0.5),
    (0.25, 0.7),
    (0.5, 0.9),
    (0.75, 1.0),
    (1.0, 1.3),
    (1.4, 1.3),
    (1.9, 1.1),
    (2.4, 0.9),
    (3.0, 0.8),
    (3.6, 0.6),
    (4.3, 0.5),
    (5.0, 0.3),
];
/// The seconds of cost that make a journey e times less likely, for a sharp rider and a vague one.
const NOISES: [f32; 2] = [80.0, 300.0];
/// The share of choices made for reasons that the cost knows nothing of. One cannot sway the fit far.
const WHIM: f32 = 0.03;

struct Rider {
    weights: [f32; 3],
    noise: f32,
    /// These add up to 1.
    chance: f32,
}

pub(crate) struct Belief(Vec<Rider>);

impl Rider {
    /// The chance of taking the first journey over the others.
    fn takes(&self, chosen: Terms, others: &[Terms]) -> f32 {
        let cost = |terms: Terms| {
            let [reliability, transfers, walking] = self.weights;
            terms.time as f32
                + reliability * terms.risk as f32
                + transfers * terms.transfers as f32
                + walking * terms.walking as f32
        };
        let rivals: f32 =
            others.iter().map(|&other| libm::expf((cost(chosen) - cost(other)) / self.noise)).sum();
        (1.0 - WHIM) / (1.0 + rivals) + WHIM / (1 + others.len()) as f32
    }
}

impl Belief {
    pub fn prior() -> Self {
        let mut riders = Vec::new();
        for (reliability, a) in WEIGHTS {
            for (transfers, b) in WEIGHTS {
                for (walking, c) in WEIGHTS {
                    riders.extend(NOISES.map(|noise| Rider {
                        weights: [reliability, transfers, walking],
                        noise,
                        chance: a * b * c,
                    }));
                }
            }
        }
        let mut belief = Self(riders);
        belief.normalise();
        belief
    }

    pub fn update(&mut self, chosen: Terms, others: &[Terms]) {
        self.0.iter_mut().for_each(|rider| rider.chance *= rider.takes(chosen, others));
        self.normalise();
    }

    /// The means. As cost is linear in the weights, they give the least expected cost on any trip.
    pub fn weights(&self) -> [f64; 3] {
        [0, 1, 2].map(|slider| {
            self.0.iter().map(|rider| f64::from(rider.chance * rider.weights[slider])).sum()
        })
    }

    /// What a choice between two journeys would tell about the rider, in nats.
    pub fn information(&self, one: Terms, other: Terms) -> f32 {
        let entropy =
            |chance: f32| -chance * libm::logf(chance) - (1.0 - chance) * libm::logf(1.0 - chance);
        let (mut overall, mut noise) = (0.0, 0.0);
        for rider in &self.0 {
            let chance = rider.takes(one, &[other]);
            overall += rider.chance * chance;
            noise += rider.chance * entropy(chance);
        }
        entropy(overall) - noise
    }

    fn normalise(&mut self) {
        let total: f32 = self.0.iter().map(|rider| rider.chance).sum();
        self.0.iter_mut().for_each(|rider| rider.chance /= total);
    }
}
