//! A set of indexes that is gone through in order. A search waits mostly for memory, and in order
//! its tables come sooner.

pub(super) struct Marks<const RISING: bool> {
    words: Vec<u64>,
    /// A bit for each word that may have one, so that the empty parts of a country cost nothing.
    summaries: Vec<u64>,
    /// The word that [`Self::pop`] is emptying.
    word: usize,
    /// So many summaries at the start, or at the end, were empty when it last looked.
    passed: usize,
}

impl<const RISING: bool> Marks<RISING> {
    pub fn new(len: usize) -> Self {
        let words = len / 64 + 1;
        Self { words: vec![0; words], summaries: vec![0; words / 64 + 1], word: 0, passed: 0 }
    }

    /// For a set from which nothing is removed but by [`Self::pop`].
    pub fn is_empty(&self) -> bool {
        self.summaries.iter().all(|&summary| summary == 0)
    }

    /// Not between the first [`Self::pop`] and the one that finds nothing.
    #[inline(always)]
    pub fn insert(&mut self, index: usize) {
        self.words[index / 64] |= 1 << (index % 64);
        self.summaries[index / 64 / 64] |= 1 << (index / 64 % 64);
    }

    /// Tells whether it was there.
    #[inline(always)]
    pub fn remove(&mut self, index: usize) -> bool {
        let (word, bit) = (&mut self.words[index / 64], 1 << (index % 64));
        std::mem::replace(word, *word & !bit) & bit != 0
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<usize> {
        loop {
            if self.passed > 0
                && let Some(bit) = Self::take_first(&mut self.words[self.word])
            {
                return Some(64 * self.word + bit);
            }
            self.word = self.next_word()?;
        }
    }

    fn next_word(&mut self) -> Option<usize> {
        let count = self.summaries.len();
        for passed in self.passed.saturating_sub(1)..count {
            let summary = if RISING { passed } else { count - 1 - passed };
            if let Some(bit) = Self::take_first(&mut self.summaries[summary]) {
                self.passed = passed + 1;
                return Some(64 * summary + bit);
            }
        }
        self.passed = 0;
        None
    }

    #[inline(always)]
    fn take_first(bits: &mut u64) -> Option<usize> {
        let bit = if RISING {
            (*bits > 0).then(|| bits.trailing_zeros())?
        } else {
            bits.checked_ilog2()?
        };
        *bits ^= 1 << bit;
        Some(bit as usize)
    }
}
