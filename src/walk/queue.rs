//! A priority queue for keys that are small and hardly ever fall.

use std::mem::replace;

const BUCKET: u32 = 32;
const NONE: u32 = u32::MAX;

/// Items within one bucket come in no order, so a search must bear meeting an item twice.
pub(crate) struct BucketQueue<T> {
    /// Each bucket is a linked list in `items`.
    heads: Vec<u32>,
    items: Vec<(T, u32)>,
    /// So are the places that popped items have left.
    vacant: u32,
    current: usize,
}

impl<T: Copy> BucketQueue<T> {
    pub fn new() -> Self {
        Self { heads: Vec::new(), items: Vec::new(), vacant: NONE, current: 0 }
    }

    pub fn clear(&mut self) {
        self.heads.clear();
        self.items.clear();
        (self.vacant, self.current) = (NONE, 0);
    }

    pub fn push(&mut self, key: u32, item: T) {
        let bucket = self.current.max((key / BUCKET) as usize);
        if bucket >= self.heads.len() {
            self.heads.resize(2 * bucket + 1, NONE);
        }
        let head = &mut self.heads[bucket];
        if let Some(place) = self.items.get_mut(self.vacant as usize) {
            let (_, next_vacant) = replace(place, (item, *head));
            *head = replace(&mut self.vacant, next_vacant);
        } else {
            self.items.push((item, *head));
            *head = self.items.len() as u32 - 1;
        }
    }

    /// Moves to the first bucket that has items, and gives the least key that it may hold.
    pub fn next_bucket(&mut self) -> Option<u32> {
        self.current += self.heads[self.current..].iter().position(|&head| head != NONE)?;
        Some(self.current as u32 * BUCKET)
    }

    /// From the current bucket only.
    pub fn pop(&mut self) -> Option<T> {
        let head = self.heads.get_mut(self.current)?;
        let (item, next) = self.items.get_mut(*head as usize)?;
        let next_vacant = replace(&mut self.vacant, *head);
        *head = replace(next, next_vacant);
        Some(*item)
    }
}
