//! Flat arrays that accept only their own kind of index.

mod lookup;
mod pages;
mod sparse;

use std::marker::PhantomData;
use std::ops::{Deref, Index, IndexMut, Range};

pub(crate) use lookup::Lookup;
pub(crate) use pages::{PAGE, Pages, Unpack};
pub(crate) use sparse::{Sparse, SparseLists};

pub(crate) trait Id: Copy + 'static {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

impl Id for usize {
    fn new(index: usize) -> Self {
        index
    }

    fn index(self) -> usize {
        self
    }
}

macro_rules! ids {
    // An `Option` of these takes no more room than the id.
    (often_absent: $($name:ident),+) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(std::num::NonZeroU32);

        impl $crate::table::Id for $name {
            fn new(index: usize) -> Self {
                Self(std::num::NonZeroU32::MIN.saturating_add(index as u32))
            }

            fn index(self) -> usize {
                self.0.get() as usize - 1
            }
        }
    )+};
    ($($name:ident),+) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl $crate::table::Id for $name {
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )+};
}
pub(crate) use ids;

/// One item for each id.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> Table<I, T> {
    pub fn filled(value: T, len: usize) -> Self
    where
        T: Clone,
    {
        Self(vec![value; len], PhantomData)
    }

    pub fn push(&mut self, item: T) -> I {
        self.0.push(item);
        I::new(self.0.len() - 1)
    }

    /// For the largest tables, since WebAssembly never gives back what a growing one leaves behind.
    pub fn reserve(&mut self, more: usize) {
        self.0.reserve(more);
    }

    pub fn extend(&mut self, items: &[T])
    where
        T: Clone,
    {
        self.0.extend_from_slice(items);
    }

    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.0.len()).map(I::new)
    }

    pub fn entries(&self) -> impl Iterator<Item = (I, &T)> {
        self.ids().zip(&self.0)
    }
}

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I, T> FromIterator<T> for Table<I, T> {
    fn from_iter<It: IntoIterator<Item = T>>(items: It) -> Self {
        Self(items.into_iter().collect(), PhantomData)
    }
}

impl<I, T> Deref for Table<I, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I: Id, T> Index<I> for Table<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Table<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}

/// One list for each id, all in one allocation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lists<I, T> {
    starts: Vec<u32>,
    items: Vec<T>,
    id: PhantomData<I>,
}

impl<I: Id, T> Lists<I, T> {
    /// Sorts items into `len` lists, keeping their order within each.
    pub fn grouped(len: usize, pairs: &[(I, T)]) -> Self
    where
        T: Copy,
    {
        let mut starts = vec![0u32; len + 1];
        for (id, _) in pairs {
            starts[id.index() + 1] += 1;
        }
        for index in 0..len {
            starts[index + 1] += starts[index];
        }
        let mut next = starts.clone();
        let mut items: Vec<T> = pairs.iter().map(|&(_, item)| item).collect();
        for &(id, item) in pairs {
            items[next[id.index()] as usize] = item;
            next[id.index()] += 1;
        }
        Self { starts, items, id: PhantomData }
    }

    pub fn with_room_for(items: usize) -> Self {
        Self { items: Vec::with_capacity(items), ..Self::default() }
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) -> I {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
        I::new(self.len() - 1)
    }

    /// Adds a list of so many items, and gives it. It grows as it is read, so a false count costs nothing.
    #[inline]
    pub fn try_push<E>(
        &mut self,
        count: usize,
        mut item: impl FnMut() -> Result<T, E>,
    ) -> Result<&[T], E> {
        for _ in 0..count {
            self.items.push(item()?);
        }
        let id = self.push([]);
        Ok(&self[id])
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn truncate(&mut self, len: usize) {
        self.starts.truncate(len + 1);
        self.items.truncate(self.starts[self.len()] as usize);
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        self.starts.windows(2).map(|ends| &self.items[ends[0] as usize..ends[1] as usize])
    }

    pub fn entries(&self) -> impl Iterator<Item = (I, &[T])> {
        (0..).map(I::new).zip(self.iter())
    }

    /// Every list's items, end to end.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The list that has this index of [`Self::items`]. It is found soonest if it lies `near`.
    #[inline(always)]
    pub fn list_at(&self, index: usize, near: I) -> I {
        let is_passed = |&start: &u32| start as usize <= index;
        let first = near.index().saturating_sub(8);
        match self.starts.get(first..first + 16) {
            Some(few) if is_passed(&few[0]) && !is_passed(&few[15]) => {
                I::new(first + few.iter().filter(|it| is_passed(it)).count() - 1)
            }
            _ => I::new(self.starts.partition_point(is_passed) - 1),
        }
    }

    /// Where a list lies in [`Self::items`].
    #[inline(always)]
    pub fn range(&self, id: I) -> Range<usize> {
        self.starts[id.index()] as usize..self.starts[id.index() + 1] as usize
    }
}

impl<I, T> Default for Lists<I, T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new(), id: PhantomData }
    }
}

impl<I: Id, T> Index<I> for Lists<I, T> {
    type Output = [T];

    #[inline(always)]
    fn index(&self, id: I) -> &[T] {
        &self.items[self.range(id)]
    }
}

impl<I: Id, T> IndexMut<I> for Lists<I, T> {
    fn index_mut(&mut self, id: I) -> &mut [T] {
        let range = self.range(id);
        &mut self.items[range]
    }
}

/// One text for each id, all in one allocation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Texts<I> {
    starts: Vec<u32>,
    text: String,
    id: PhantomData<I>,
}

impl<I: Id> Texts<I> {
    pub fn with_room_for(bytes: usize) -> Self {
        Self { text: String::with_capacity(bytes), ..Self::default() }
    }

    pub fn push(&mut self, text: &str) -> I {
        self.text.push_str(text);
        self.starts.push(self.text.len() as u32);
        I::new(self.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn truncate(&mut self, len: usize) {
        self.starts.truncate(len + 1);
        self.text.truncate(self.starts[self.len()] as usize);
    }

    /// For texts that are read with [`Self::get`], so that they take no room where none is given.
    pub fn clear_if_blank(&mut self) {
        if self.text.is_empty() {
            *self = Self::default();
        }
    }

    /// For texts that most ids lack, and that older snapshots lack altogether.
    pub fn get(&self, id: I) -> Option<&str> {
        (id.index() < self.len()).then(|| &self[id]).filter(|text| !text.is_empty())
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.starts.windows(2).map(|ends| &self.text[ends[0] as usize..ends[1] as usize])
    }

    pub fn entries(&self) -> impl Iterator<Item = (I, &str)> {
        (0..).map(I::new).zip(self.iter())
    }
}

impl<I> Default for Texts<I> {
    fn default() -> Self {
        Self { starts: vec![0], text: String::new(), id: PhantomData }
    }
}

impl<'a, I: Id> FromIterator<&'a str> for Texts<I> {
    fn from_iter<It: IntoIterator<Item = &'a str>>(all: It) -> Self {
        let mut texts = Self::default();
        for text in all {
            texts.push(text);
        }
        texts
    }
}

impl<I: Id> Index<I> for Texts<I> {
    type Output = str;

    fn index(&self, id: I) -> &str {
        &self.text[self.starts[id.index()] as usize..self.starts[id.index() + 1] as usize]
    }
}
