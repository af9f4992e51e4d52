//! The work that the searches for one request may do. It is counted, and not timed, so that every
//! machine gives the same answer.

use super::query::Query;
use crate::time::Seconds;
use crate::tuning::{FEW_LABELS, LABELS_TO_A_DOUBLING, MANY_LABELS, MOST_LABELS, WORTH_PRICING};

pub(crate) struct Budget {
    spent: usize,
    is_sparse: bool,
    /// The most that is overlooked without a warning.
    fair_tolerance: Seconds,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Seconds::ZERO, false)
    }
}

impl Budget {
    /// For a request whose fastest journey takes this long.
    pub(super) fn new(fastest: Seconds, is_sparse: bool) -> Self {
        let fair_tolerance = WORTH_PRICING.max(Seconds(fastest.0 / 5));
        Self { spent: 0, is_sparse, fair_tolerance }
    }

    pub fn spent(&self) -> usize {
        self.spent
    }

    /// Where service is sparse, a miss loses most and the guess at risk is worst. Such a request
    /// takes few labels, so the work that is spared goes into looking further.
    pub fn is_light(&self) -> bool {
        self.is_sparse && self.spent < FEW_LABELS
    }

    /// Whether a search has had to stop or, with risk, has overlooked more than is fair.
    pub fn is_cut_short(&self, query: &Query) -> bool {
        self.is_spent() || self.tolerance() > self.fair_tolerance && !query.is_punctual()
    }

    pub fn is_spent(&self) -> bool {
        self.spent >= MOST_LABELS
    }

    /// A search that has no journey yet may go half as far again.
    pub fn is_past_grace(&self) -> bool {
        self.spent >= MOST_LABELS + MOST_LABELS / 2
    }

    #[inline]
    pub fn spend(&mut self, work: usize) {
        self.spent += work;
    }

    /// The difference in cost that a search with risk may overlook. It starts at nothing and grows
    /// to what is fair. It stays there for all but the hardest requests, where it grows again.
    pub fn tolerance(&self) -> Seconds {
        let doubled = |labels: usize| 1 << (labels / LABELS_TO_A_DOUBLING).min(14);
        let fair = self.fair_tolerance.0.min(doubled(self.spent) - 1);
        Seconds(fair * doubled(self.spent.saturating_sub(MANY_LABELS)).min(64))
    }

    /// What a further journey of about this length must gain on the known ones to be looked for.
    pub fn least_gain(&self, time: Seconds) -> Seconds {
        self.tolerance().min(Seconds(time.0 / 4))
    }
}
