//! Stable sorts that share one copy of the sorting code.
//!
//! The standard ones are compiled anew for each type and key, which would be a tenth of the planner's
//! download. They are quicker, so they stay where a profile shows the sorting.

use std::cmp::Ordering;

pub(crate) trait Order<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Works out each key once.
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let sources = sorted(self.len(), &|a, b| compare(&self[a], &self[b]));
        permute(sources, &mut |a, b| self.swap(a, b));
    }

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        let sources = sorted(keys.len(), &|a, b| keys[a].cmp(&keys[b]));
        permute(sources, &mut |a, b| self.swap(a, b));
    }
}

#[inline(never)]
fn sorted(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indexes: Vec<_> = (0..len).collect();
    indexes.sort_by(|&a, &b| compare(a, b));
    indexes
}

/// Brings the item from `sources[place]` to each place, cycle by cycle.
#[inline(never)]
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        for len in 0..200 {
            let items: Vec<_> =
                (0..len).map(|index| ((index * 37 + len) % 11, len - index)).collect();
            let [mut expected, mut by_key, mut whole] = [(); 3].map(|()| items.clone());
            expected.sort_by_key(|it| it.0);
            by_key.order_by_key(|it| it.0);
            assert_eq!(by_key, expected);
            expected.sort();
            whole.order();
            assert_eq!(whole, expected);
        }
    }
}
