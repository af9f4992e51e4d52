//! A memory that holds only so much.

/// Up to `MOST` values by their keys. The one that has gone unused the longest makes room.
pub(crate) struct Kept<K, V, const MOST: usize>(Vec<(K, V)>);

impl<K: PartialEq, V, const MOST: usize> Kept<K, V, MOST> {
    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        let value = match self.0.iter().position(|(known, _)| *known == key) {
            Some(index) => self.0.remove(index).1,
            None => {
                // First, so that the new value can take the old one's memory.
                self.0.drain(..usize::from(self.0.len() == MOST));
                make()
            }
        };
        self.0.push((key, value));
        &mut self.0.last_mut().expect("one has just been added").1
    }

    /// The most recently used first.
    pub fn iter(&self) -> impl Iterator<Item = &(K, V)> {
        self.0.iter().rev()
    }
}

impl<K, V, const MOST: usize> Default for Kept<K, V, MOST> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_unused_makes_room() {
        let mut kept = Kept::<char, usize, 2>::default();
        for (turn, key) in "abac".chars().enumerate() {
            kept.get_or_insert_with(key, || turn);
        }
        assert_eq!(Vec::from_iter(kept.iter().copied()), [('c', 3), ('a', 0)]);
    }
}
