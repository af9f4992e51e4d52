//! The work that the searches for one request may do. It is counted, and not timed, so that every
//! machine gives the same answer.

use super::query::Query;
use crate::time::Seconds;
use crate::tuning::{FEW_LABELS, LABELS_TO_A_DOUBLING, MOST_LABELS, WORTH_PRICING};

#[derive(Default)]
pub(crate) struct Budget {
    spent: usize,
}

impl Budget {
    pub fn spent(&self) -> usize {
        self.spent
    }

    /// A sparse network takes few labels. There a miss loses most and the guess at risk is worst, so
    /// the work that is spared goes into looking further.
    pub fn is_light(&self) -> bool {
        self.spent < FEW_LABELS
    }

    pub fn is_spent(&self) -> bool {
        self.spent >= MOST_LABELS
    }

    /// A search that has no journey yet may go half as far again.
    pub fn is_past_grace(&self) -> bool {
        self.spent >= MOST_LABELS + MOST_LABELS / 2
    }

    /// Whether the searches may have overlooked over a tenth of this cost, and over some minutes.
    pub fn is_coarse(&self, query: &Query, cost: Seconds) -> bool {
        let matters = WORTH_PRICING.max(Seconds(cost.0 / 10));
        self.is_spent() || !query.is_punctual() && self.tolerance() > matters
    }

    #[inline]
    pub fn spend(&mut self, work: usize) {
        self.spent += work;
    }

    /// The difference in cost that a search with risk may overlook. It is next to nothing for most
    /// requests, and makes the hardest ones coarse long before they are cut short.
    pub fn tolerance(&self) -> Seconds {
        Seconds((1 << (self.spent / LABELS_TO_A_DOUBLING).min(16)) - 1)
    }

    /// What a further journey of about this length must gain on the known ones to be looked for.
    pub fn least_gain(&self, time: Seconds) -> Seconds {
        self.tolerance().min(Seconds(time.0 / 4))
    }
}
