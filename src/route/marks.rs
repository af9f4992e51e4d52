//! A set of indexes that is gone through in order. A search waits mostly for memory, and in order
//! its tables come sooner.

pub(super) struct Marks<const RISING: bool> {
    words: Vec<u64>,
    /// So many words at the start, or at the end, were empty when [`Self::pop`] last looked.
    passed: usize,
}

impl<const RISING: bool> Marks<RISING> {
    pub fn new(len: usize) -> Self {
        Self { words: vec![0; len.div_ceil(64)], passed: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// Not between the first [`Self::pop`] and the one that finds nothing.
    #[inline(always)]
    pub fn insert(&mut self, index: usize) {
        self.words[index / 64] |= 1 << (index % 64);
    }

    /// Tells whether it was there.
    #[inline(always)]
    pub fn remove(&mut self, index: usize) -> bool {
        let (word, bit) = (&mut self.words[index / 64], 1 << (index % 64));
        std::mem::replace(word, *word & !bit) & bit != 0
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<usize> {
        while self.passed < self.words.len() {
            let word = if RISING { self.passed } else { self.words.len() - 1 - self.passed };
            if let bits @ 1.. = self.words[word] {
                let bit = if RISING { bits.trailing_zeros() } else { bits.ilog2() };
                self.words[word] ^= 1 << bit;
                return Some(64 * word + bit as usize);
            }
            self.passed += 1;
        }
        self.passed = 0;
        None
    }
}
