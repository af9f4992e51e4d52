use crate::time::Seconds;

/// A time for each index, which only ever rises. Zero stands for none, as a large table of zeroes
/// costs nothing to make.
pub(super) struct LatestTimes(Vec<u32>);

impl LatestTimes {
    pub fn new(len: usize) -> Self {
        Self(vec![0; len])
    }

    pub fn is_new(&self, index: usize, time: Seconds) -> bool {
        Self::stored(time) > self.0[index]
    }

    pub fn first_new(&self, index: usize) -> Seconds {
        Seconds(i32::MIN.wrapping_add_unsigned(self.0[index]) + 1)
    }

    /// Tells whether the time was new.
    pub fn raise(&mut self, index: usize, time: Seconds) -> bool {
        let is_new = self.is_new(index, time);
        if is_new {
            self.0[index] = Self::stored(time);
        }
        is_new
    }

    fn stored(time: Seconds) -> u32 {
        time.0.abs_diff(i32::MIN)
    }
}
