//! A priority queue for lengths that are short and hardly ever fall.

use crate::network::Decimetres;

const BUCKET: Decimetres = 32;
const NONE: u32 = u32::MAX;

/// Items within one bucket come in no order, so a search must bear meeting a junction twice.
pub(super) struct BucketQueue<T> {
    /// Each bucket is a linked list in `items`.
    heads: Vec<u32>,
    items: Vec<(T, u32)>,
    current: usize,
}

impl<T: Copy> BucketQueue<T> {
    pub fn new() -> Self {
        Self { heads: Vec::new(), items: Vec::new(), current: 0 }
    }

    /// Empties the queue, for keys up to `most`.
    pub fn reset(&mut self, most: Decimetres) {
        self.heads.clear();
        self.heads.resize((most / BUCKET) as usize + 1, NONE);
        self.items.clear();
        self.current = 0;
    }

    pub fn push(&mut self, key: Decimetres, item: T) {
        let head = &mut self.heads[self.current.max((key / BUCKET) as usize)];
        self.items.push((item, *head));
        *head = self.items.len() as u32 - 1;
    }

    /// Moves to the first bucket that has items, and gives the least key that it may hold.
    pub fn next_bucket(&mut self) -> Option<Decimetres> {
        self.current += self.heads[self.current..].iter().position(|&head| head != NONE)?;
        Some(self.current as Decimetres * BUCKET)
    }

    /// From the current bucket only.
    pub fn pop(&mut self) -> Option<T> {
        let head = &mut self.heads[self.current];
        let &(item, next) = self.items.get(*head as usize)?;
        *head = next;
        Some(item)
    }
}
