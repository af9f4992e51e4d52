use crate::table::Sparse;
use crate::time::Seconds;

/// A time for each index, which only ever rises.
pub(super) struct LatestTimes(Sparse<usize, Seconds>);

impl LatestTimes {
    pub fn new(len: usize) -> Self {
        Self(Sparse::with_room_for(len, Seconds(i32::MIN)))
    }

    #[inline(always)]
    pub fn is_new(&self, index: usize, time: Seconds) -> bool {
        time > self.0[index]
    }

    #[inline(always)]
    pub fn first_new(&self, index: usize) -> Seconds {
        self.0[index] + Seconds(1)
    }

    /// Tells whether the time was new.
    #[inline(always)]
    pub fn raise(&mut self, index: usize, time: Seconds) -> bool {
        let latest = &mut self.0[index];
        time > std::mem::replace(latest, time.max(*latest))
    }
}
