//! Stable sorts that share their code. The standard ones are compiled anew for every call, at some
//! 6 kB each in the planner's WebAssembly.

use std::cmp::Ordering;

pub(crate) trait Sorting<T> {
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    /// Quicker than [`Self::order_by`], and asks for each key once.
    fn order_by_number<N: Into<i64>>(&mut self, key: impl Fn(&T) -> N);

    fn order(&mut self)
    where
        T: Ord;
}

impl<T> Sorting<T> for [T] {
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let sources = ranked(self.len(), &|a, b| key(&self[a]).cmp(&key(&self[b])));
        rearrange(sources, &mut |a, b| self.swap(a, b));
    }

    fn order_by_number<N: Into<i64>>(&mut self, key: impl Fn(&T) -> N) {
        let sources = ranked_by_number(self.iter().map(|item| key(item).into()).zip(0..).collect());
        rearrange(sources, &mut |a, b| self.swap(a, b));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        let sources = ranked(self.len(), &|a, b| self[a].cmp(&self[b]));
        rearrange(sources, &mut |a, b| self.swap(a, b));
    }
}

fn ranked(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indexes: Vec<_> = (0..len).collect();
    indexes.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    indexes
}

fn ranked_by_number(mut keyed: Vec<(i64, usize)>) -> Vec<usize> {
    keyed.sort_unstable();
    keyed.iter().map(|&(_, index)| index).collect()
}

/// Brings to each place the item that was at its source.
fn rearrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        while sources[place] != start {
            swap(place, sources[place]);
            place = std::mem::replace(&mut sources[place], place);
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_agree_with_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in 0..100 {
            let items: Vec<(i32, usize)> = (0..len).map(|at| (random.i32(-9..9), at)).collect();
            let [mut expected, mut by_key, mut by_number, mut whole] =
                [0; 4].map(|_| items.clone());
            expected.sort_by_key(|item| item.0);
            by_key.order_by(|item| item.0);
            by_number.order_by_number(|item| item.0);
            whole.order();
            assert_eq!([&by_key, &by_number, &whole], [&expected; 3]);
        }
    }
}
