//! Tables that take time and room only where they are written to.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use super::Id;

const CHUNK: usize = 256;

/// A table of up to so many ids is one plain array, which makes a city's search a tenth quicker.
const MOST_PLAIN: usize = 300_000;

/// An item for every id, most of which keep the usual value. Ids that lie near each other share a
/// chunk, and a feed mostly lists the stops and lines of one district together.
#[derive(Clone)]
pub(crate) struct Sparse<I, T> {
    /// The items of the first ids, in whole chunks.
    plain: Vec<T>,
    /// Where each other chunk lies in `items`. All that were never written to share the first.
    starts: Vec<u32>,
    items: Vec<T>,
    id: PhantomData<I>,
}

impl<I: Id, T: Copy> Sparse<I, T> {
    pub fn new(usual: T) -> Self {
        Self::with_room_for(0, usual)
    }

    /// For about `len` ids.
    pub fn with_room_for(len: usize, usual: T) -> Self {
        let (plain, room) =
            if len <= MOST_PLAIN { (len.next_multiple_of(CHUNK), 0) } else { (0, MOST_PLAIN) };
        let mut items = Vec::with_capacity(room + CHUNK);
        items.resize(CHUNK, usual);
        Self { plain: vec![usual; plain], starts: Vec::new(), items, id: PhantomData }
    }

    pub fn map<U>(&self, convert: impl Fn(T) -> U) -> Sparse<I, U> {
        let [plain, items] =
            [&self.plain, &self.items].map(|it| it.iter().copied().map(&convert).collect());
        Sparse { plain, starts: self.starts.clone(), items, id: PhantomData }
    }

    /// In order: those that were written to, and some that still have the usual value.
    pub fn entries(&self) -> impl Iterator<Item = (I, T)> {
        let written = self.starts.iter().enumerate().filter(|(_, start)| **start > 0);
        let chunks =
            written.map(|(chunk, &start)| (chunk * CHUNK, &self.items[start as usize..][..CHUNK]));
        let all = [(0, &self.plain[..])].into_iter().chain(chunks);
        all.flat_map(|(first, items)| (first..).map(I::new).zip(items.iter().copied()))
    }

    #[inline(always)]
    fn start_of(&self, id: I) -> usize {
        self.starts.get(id.index() / CHUNK).map_or(0, |&start| start as usize)
    }

    #[cold]
    #[inline(never)]
    fn add(&mut self, chunk: usize) -> usize {
        let start = self.items.len();
        self.starts.resize(self.starts.len().max(chunk + 1), 0);
        self.starts[chunk] = start as u32;
        self.items.extend_from_within(..CHUNK);
        start
    }
}

impl<I: Id, T: Copy> Index<I> for Sparse<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: I) -> &T {
        match self.plain.get(id.index()) {
            Some(item) => item,
            None => &self.items[self.start_of(id) + id.index() % CHUNK],
        }
    }
}

impl<I: Id, T: Copy> IndexMut<I> for Sparse<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        if id.index() < self.plain.len() {
            return &mut self.plain[id.index()];
        }
        let start = match self.start_of(id) {
            0 => self.add(id.index() / CHUNK),
            start => start,
        };
        &mut self.items[start + id.index() % CHUNK]
    }
}

/// A list for every id, any of which can grow.
pub(crate) struct SparseLists<I, T> {
    spans: Sparse<I, [u32; 2]>,
    items: Vec<T>,
}

impl<I: Id, T: Copy> SparseLists<I, T> {
    pub fn with_room_for(len: usize) -> Self {
        Self { spans: Sparse::with_room_for(len, [0; 2]), items: Vec::new() }
    }

    /// A list that grows moves to the end and leaves a gap, so additions are best made together.
    pub fn extend(&mut self, pairs: impl Iterator<Item = (I, T)> + Clone) {
        let Some((_, filler)) = pairs.clone().next() else { return };
        let mut gains = Sparse::new(0);
        pairs.clone().for_each(|(id, _)| gains[id] += 1);
        self.items.reserve(gains.entries().map(|(_, gain)| gain).sum());
        for (id, gain) in gains.entries().filter(|&(_, gain)| gain > 0) {
            let ([from, to], start) = (self.spans[id], self.items.len() as u32);
            self.items.extend_from_within(from as usize..to as usize);
            self.spans[id] = [start, self.items.len() as u32];
            self.items.resize(self.items.len() + gain, filler);
        }
        pairs.for_each(|(id, item)| {
            let [_, end] = &mut self.spans[id];
            self.items[*end as usize] = item;
            *end += 1;
        });
    }
}

impl<I: Id, T> Default for SparseLists<I, T> {
    fn default() -> Self {
        Self { spans: Sparse::new([0; 2]), items: Vec::new() }
    }
}

impl<I: Id, T> Index<I> for SparseLists<I, T> {
    type Output = [T];

    #[inline(always)]
    fn index(&self, id: I) -> &[T] {
        let [from, to] = self.spans[id];
        &self.items[from as usize..to as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_far_id_takes_one_chunk() {
        let mut table = Sparse::new(7);
        table[5_000_000_usize] = 1;
        assert_eq!([table[0], table[5_000_000], table[5_000_001], table[9_000_000]], [7, 1, 7, 7]);
        assert_eq!(table.items.len(), 2 * CHUNK);
        let doubled = table.map(|it| 2 * it);
        assert_eq!(Vec::from_iter(doubled.entries().filter(|it| it.1 != 14)), [(5_000_000, 2)]);
    }

    #[test]
    fn a_plain_table_can_outgrow_its_room() {
        let mut table = Sparse::with_room_for(300, 0);
        [0_usize, 299, 511, 512, 9000].iter().for_each(|&id| table[id] = id + 1);
        let written = table.entries().filter(|it| it.1 > 0);
        assert!(written.eq([0, 299, 511, 512, 9000].map(|id| (id, id + 1))));
    }

    #[test]
    fn lists_keep_their_order_as_they_grow() {
        let (mut random, mut lists) = (fastrand::Rng::with_seed(1), SparseLists::default());
        let mut expected = vec![Vec::new(); 2000];
        for count in [0, 1, 3000, 40, 700] {
            let pairs = Vec::from_iter((0..count).map(|_| (random.usize(..2000), random.u8(..))));
            pairs.iter().for_each(|&(id, item)| expected[id].push(item));
            lists.extend(pairs.into_iter());
            assert!(expected.iter().enumerate().all(|(id, list)| lists[id] == **list));
        }
    }
}
