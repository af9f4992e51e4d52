//! Finds ids by their texts, without a copy of the texts.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Id, Lists};

/// About so many share a bucket.
const DEPTH: usize = 2;

pub(crate) struct Lookup<I>(Lists<usize, I>);

impl<I: Id> Lookup<I> {
    /// An id may come with several texts.
    pub fn new<'a>(entries: impl Iterator<Item = (I, &'a str)>) -> Self {
        let mut pairs: Vec<_> = entries.map(|(id, text)| (hash(text), id)).collect();
        let buckets = (pairs.len() / DEPTH).next_power_of_two();
        pairs.iter_mut().for_each(|(hash, _)| *hash &= buckets - 1);
        Self(Lists::grouped(buckets, &pairs))
    }

    /// Those with this text and a few others, in the order in which they came.
    pub fn candidates(&self, text: &str) -> impl Iterator<Item = I> + Clone {
        self.0[hash(text) & (self.0.len() - 1)].iter().copied()
    }
}

fn hash(text: &str) -> usize {
    FxBuildHasher.hash_one(text) as usize
}
