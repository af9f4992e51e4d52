//! The state of a rider, and when one is at least as good as another.

use std::cmp::Reverse;

use crate::api::Terms;
use crate::route::cost::{Settings, Weights};
use crate::route::guess::OffPlan;
use crate::time::Seconds;
use crate::tuning::EQUALLY_SAFE;

#[derive(Clone, Copy)]
pub(super) struct Label {
    /// At a stop, when the rider is there on a typical day. On board, the vehicle's start.
    pub time: Seconds,
    /// The same on a very bad day, as a guess.
    pub at_worst: Seconds,
    /// So far. `time` is 0 unless the departure settles it, and `risk` is the doubt about steps.
    pub terms: Terms,
    pub departure: Seconds,
    pub rides: u16,
    pub has_passed_via: bool,
    pub off_plan: OffPlan,
}

/// Compares labels at one place.
#[derive(Clone, Copy)]
pub(super) struct Dominance {
    pub settings: Settings,
    /// If not, the first of labels that cost the same stands.
    pub breaks_ties: bool,
    /// A label covers one that is better by no more than this, if it is there as soon.
    pub tolerance: Seconds,
}

impl Dominance {
    /// Whether every way on is at least as good for `one` as for `other`.
    #[inline(always)]
    pub fn covers(&self, one: &Label, other: &Label) -> bool {
        if one.time > other.time
            || one.at_worst > other.at_worst + EQUALLY_SAFE + self.tolerance
            || (other.has_passed_via && !one.has_passed_via)
        {
            return false;
        }
        let ties = |label: &Label| (label.rides, label.terms.walking, Reverse(label.departure));
        match self.settings.excess(one.terms, other.terms) - Weights::of_time(self.tolerance) {
            0 => !self.breaks_ties || ties(one) <= ties(other),
            excess => excess < 0,
        }
    }
}
