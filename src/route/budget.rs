//! The work that the searches for one request may do. It is counted, and not timed, so that every
//! machine gives the same answer.

use crate::time::Seconds;

/// In labels and boardings: some tenths of a second, and some tens of megabytes.
const WHOLE: usize = 500_000;
/// Beyond that, a search may use this much more to come to any journey at all.
const GRACE: usize = 250_000;
/// The tolerance doubles with each so many.
const DOUBLING: usize = 10_000;

#[derive(Default)]
pub(crate) struct Budget {
    spent: usize,
}

impl Budget {
    pub fn spent(&self) -> usize {
        self.spent
    }

    pub fn is_spent(&self) -> bool {
        self.spent >= WHOLE
    }

    pub fn is_past_grace(&self) -> bool {
        self.spent >= WHOLE + GRACE
    }

    #[inline]
    pub fn spend(&mut self, work: usize) {
        self.spent += work;
    }

    /// The difference in cost that a search with risk may overlook. It is next to nothing for most
    /// requests, and makes the hardest ones coarse long before they are cut short.
    pub fn tolerance(&self) -> Seconds {
        Seconds((1 << (self.spent / DOUBLING).min(16)) - 1)
    }

    /// What a further journey of about this length must gain on the known ones to be looked for.
    pub fn least_gain(&self, time: Seconds) -> Seconds {
        self.tolerance().min(Seconds(time.0 / 4))
    }
}
