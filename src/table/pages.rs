//! A table whose items stay packed until they are looked at.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};
use std::sync::OnceLock;

use super::Id;

pub(crate) const PAGE: usize = 512;

/// Gives the page with a number.
pub(crate) type Unpack<T> = Box<dyn Fn(usize) -> Vec<T> + Send + Sync>;

pub(crate) struct Pages<I, T> {
    /// All but the last have [`PAGE`] items.
    pages: Vec<OnceLock<Vec<T>>>,
    len: usize,
    unpack: Unpack<T>,
    id: PhantomData<I>,
}

impl<I: Id, T: Copy + 'static> Pages<I, T> {
    pub fn packed(len: usize, unpack: Unpack<T>) -> Self {
        let pages = (0..len.div_ceil(PAGE)).map(|_| OnceLock::new()).collect();
        Self { pages, len, unpack, id: PhantomData }
    }

    /// Gives other items to the pages with these rising numbers. `unpack` gives the nth of them.
    pub fn replace(&mut self, numbers: Vec<usize>, unpack: Unpack<T>) {
        numbers.iter().for_each(|&number| _ = self.pages[number].take());
        let others = std::mem::replace(&mut self.unpack, Self::default().unpack);
        self.unpack = Box::new(move |number| {
            numbers.binary_search(&number).map_or_else(|_| others(number), &unpack)
        });
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn push(&mut self, item: T) -> I {
        if self.len.is_multiple_of(PAGE) {
            self.pages.push(Vec::with_capacity(PAGE).into());
        }
        self.page_mut(self.len / PAGE).push(item);
        self.len += 1;
        I::new(self.len - 1)
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
        self.pages.truncate(self.len.div_ceil(PAGE));
        if let rest @ 1.. = self.len % PAGE {
            self.page_mut(self.len / PAGE).truncate(rest);
        }
    }

    /// Leaves packed what is packed.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        self.pages.iter().enumerate().flat_map(|(number, page)| {
            let page = page.get().map_or_else(|| Cow::Owned((self.unpack)(number)), Cow::Borrowed);
            (0..page.len()).map(move |index| page[index])
        })
    }

    pub fn ids(&self) -> impl Iterator<Item = I> + Clone + use<I, T> {
        (0..self.len).map(I::new)
    }

    pub fn entries(&self) -> impl Iterator<Item = (I, T)> {
        self.ids().zip(self.iter())
    }

    #[inline]
    fn page(&self, number: usize) -> &[T] {
        self.pages[number].get_or_init(|| (self.unpack)(number))
    }

    fn page_mut(&mut self, number: usize) -> &mut Vec<T> {
        self.page(number);
        self.pages[number].get_mut().expect("it has just been unpacked")
    }
}

impl<I: Id, T: Copy + 'static> Default for Pages<I, T> {
    fn default() -> Self {
        Self::packed(0, Box::new(|_| Vec::new()))
    }
}

impl<I: Id, T: Copy + 'static> Index<I> for Pages<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.page(id.index() / PAGE)[id.index() % PAGE]
    }
}

impl<I: Id, T: Copy + 'static> IndexMut<I> for Pages<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.page_mut(id.index() / PAGE)[id.index() % PAGE]
    }
}

impl<I: Id, T: Copy + PartialEq + 'static> PartialEq for Pages<I, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<I: Id, T: Copy + fmt::Debug + 'static> fmt::Debug for Pages<I, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_page_that_is_indexed_stays_unpacked() {
        let len = 3 * PAGE + 5;
        let page = move |number: usize| (number * PAGE..len).take(PAGE).collect();
        let mut table = Pages::<usize, usize>::packed(len, Box::new(page));
        assert!(table.iter().eq(0..len));
        assert_eq!(table[PAGE + 1], PAGE + 1);
        let kept = Vec::from_iter(table.pages.iter().map(|it| it.get().is_some()));
        assert_eq!(kept, [false, true, false, false]);

        (len..len + PAGE).for_each(|item| assert_eq!(table.push(item), item));
        assert!(table.iter().eq(0..len + PAGE));
        table.truncate(2 * PAGE + 1);
        assert!(table.iter().eq(0..=2 * PAGE));
    }
}
