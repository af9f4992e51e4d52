//! For each stop or run, the labels that no other covers.

use super::label::{Dominance, Label};
use crate::table::Sparse;

/// Each bag is a linked list. Links count from 1, and 0 is none.
pub(super) struct Bags {
    heads: Sparse<usize, u32>,
    entries: Vec<Entry>,
    /// The entries that insertions have gone past.
    pub passed: usize,
}

/// Where a label lies, to ask later whether a better one has evicted it.
#[derive(Clone, Copy)]
pub(super) struct Slot(u32);

struct Entry {
    label: Label,
    next: u32,
}

const EVICTED: u32 = u32::MAX;

impl Bags {
    pub fn new(len: usize) -> Self {
        Self { heads: Sparse::with_room_for(len, 0), entries: Vec::new(), passed: 0 }
    }

    #[inline]
    pub fn covers(&self, bag: usize, label: &Label, dominance: &Dominance) -> bool {
        let mut link = self.heads[bag];
        while let Some(entry) = self.entries.get((link as usize).wrapping_sub(1)) {
            if dominance.covers(&entry.label, label) {
                return true;
            }
            link = entry.next;
        }
        false
    }

    /// Adds a label that the bag does not cover, and evicts those that it covers.
    pub fn insert(&mut self, bag: usize, label: Label, dominance: &Dominance) -> Slot {
        self.entries.push(Entry { label, next: self.heads[bag] });
        self.heads[bag] = self.entries.len() as u32;
        let mut kept = self.entries.len() - 1;
        while let Some(index) = (self.entries[kept].next as usize).checked_sub(1) {
            self.passed += 1;
            if dominance.covers(&label, &self.entries[index].label) {
                self.entries[kept].next = std::mem::replace(&mut self.entries[index].next, EVICTED);
            } else {
                kept = index;
            }
        }
        Slot(self.heads[bag] - 1)
    }

    pub fn still_holds(&self, slot: Slot) -> bool {
        self.entries[slot.0 as usize].next != EVICTED
    }
}
