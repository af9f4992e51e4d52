//! What a journey must keep to if it is to beat the known ones at some setting of the sliders.

use super::cost::{CHANGE, Cost, Score, Settings, Weights};
use crate::api::Terms;
use crate::time::Seconds;

/// A journey with more changes is allowed as much walking as the last of these.
const CHANGES_TOLD_APART: usize = 8;

/// The journeys to beat. Within a small cell of settings one of them mostly beats all that any does.
pub(super) struct Rivals<'a> {
    known: &'a [Score],
    cells: Vec<Settings>,
}

#[derive(Clone)]
pub(super) struct Allowance {
    most_changes: u32,
    /// The most seconds on foot, by the number of changes.
    walking: [i32; CHANGES_TOLD_APART],
}

impl<'a> Rivals<'a> {
    pub fn new(known: &'a [Score], settings: Settings) -> Self {
        Self { known, cells: if known.is_empty() { vec![settings] } else { settings.cells() } }
    }

    /// The most time that a journey with the other terms of `least` may take.
    pub fn most_time(&self, least: Terms) -> Seconds {
        let least = Terms { time: 0, ..least };
        Seconds(self.most(|cell, rival| cell.excess(rival, least).div_euclid(Weights::UNIT)))
    }

    /// For journeys with at least the time and the risk of `least`.
    pub fn allowance(&self, least: Terms, most_changes: u32) -> Allowance {
        let walking = std::array::from_fn(|changes| {
            let least = Terms { transfers: CHANGE * changes as i32, ..least };
            self.most(|cell, rival| cell.most_walking(least, rival))
        });
        Allowance { most_changes, walking }
    }

    /// What the strictest rival allows, in the cell where that is most.
    fn most(&self, allows: impl Fn(&Settings, Terms) -> Cost) -> i32 {
        let forever = Cost::from(Seconds::FOREVER.0);
        let strictest =
            |cell| self.known.iter().map(|it| allows(cell, it.terms)).fold(forever, Cost::min);
        self.cells.iter().map(strictest).fold(-forever, Cost::max) as i32
    }
}

impl Allowance {
    /// The seconds on foot that are left to a journey with these changes and this much walking.
    #[inline]
    pub fn left(&self, changes: u32, walking: i32) -> Option<Seconds> {
        let left = self.walking[(changes as usize).min(CHANGES_TOLD_APART - 1)] - walking;
        (changes <= self.most_changes && left >= 0).then_some(Seconds(left))
    }
}
