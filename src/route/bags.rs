//! Pareto sets: for each slot, the entries that no other covers.

const NONE: u32 = u32::MAX;

pub(super) trait Covers {
    /// Whatever follows `other` can follow this at no higher cost.
    fn covers(&self, other: &Self) -> bool;
}

/// The sets are linked lists in one allocation, which is kept from search to search.
pub(super) struct Bags<T> {
    heads: Vec<u32>,
    used_slots: Vec<u32>,
    entries: Vec<(T, u32)>,
}

impl<T: Covers> Bags<T> {
    pub fn new(slots: usize) -> Self {
        Self { heads: vec![NONE; slots], ..Self::default() }
    }

    pub fn iter(&self, slot: usize) -> impl Iterator<Item = &T> {
        let entry = |index: u32| self.entries.get(index as usize);
        std::iter::successors(entry(self.heads[slot]), move |(_, next)| entry(*next))
            .map(|(it, _)| it)
    }

    pub fn reset(&mut self, slots: usize) {
        for slot in self.used_slots.drain(..) {
            self.heads[slot as usize] = NONE;
        }
        self.heads.resize(slots, NONE);
        self.entries.clear();
    }

    pub fn covers(&self, slot: usize, entry: &T) -> bool {
        self.iter(slot).any(|known| known.covers(entry))
    }

    /// Adds an entry unless it is covered, and calls `evict` for those that it covers.
    pub fn admit(&mut self, slot: usize, entry: T, mut evict: impl FnMut(&T)) -> bool {
        if self.covers(slot, &entry) {
            return false;
        }
        let (mut kept, mut vacant, mut next) = (NONE, NONE, self.heads[slot]);
        if next == NONE {
            self.used_slots.push(slot as u32);
        }
        while let Some((known, after)) = self.entries.get_mut(next as usize) {
            let index = std::mem::replace(&mut next, *after);
            if entry.covers(known) {
                evict(known);
                vacant = index;
            } else {
                *after = std::mem::replace(&mut kept, index);
            }
        }
        if let Some(place) = self.entries.get_mut(vacant as usize) {
            (*place, self.heads[slot]) = ((entry, kept), vacant);
        } else {
            self.heads[slot] = self.entries.len() as u32;
            self.entries.push((entry, kept));
        }
        true
    }
}

impl<T> Default for Bags<T> {
    fn default() -> Self {
        Self { heads: Vec::new(), used_slots: Vec::new(), entries: Vec::new() }
    }
}
