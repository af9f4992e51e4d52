use super::{Route, Weights};

/// One of the three weights.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Slider {
    Reliability,
    Transfers,
    Walking,
}

impl Slider {
    pub const ALL: [Self; 3] = [Self::Reliability, Self::Transfers, Self::Walking];

    /// None unless just one has moved.
    pub fn moved(from: Weights, to: Weights) -> Option<Self> {
        let first = Self::ALL.into_iter().find(|slider| slider.of(from) != slider.of(to))?;
        (first.set(from, first.of(to)) == to).then_some(first)
    }

    pub fn of(self, weights: Weights) -> i64 {
        weights.each()[self as usize]
    }

    pub fn set(self, weights: Weights, weight: i64) -> Weights {
        match self {
            Self::Reliability => Weights { reliability: weight, ..weights },
            Self::Transfers => Weights { transfers: weight, ..weights },
            Self::Walking => Weights { walking: weight, ..weights },
        }
    }

    /// What it weighs in a route.
    pub fn term(self, route: &Route) -> i64 {
        [route.terms.risk, route.terms.transfers, route.terms.walking][self as usize].into()
    }
}
