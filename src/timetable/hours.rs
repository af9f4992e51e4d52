//! Narrows the search for a lane's run. A binary search of them all mostly waits for memory.

use std::ops::Range;

use super::Run;
use crate::time::Seconds;

const SLOTS: usize = 32;

/// A lane's time, cut into equal slots, with the number of runs that start before each.
pub(super) struct Hours {
    first: Seconds,
    /// A slot has two to this power of seconds.
    slot_bits: u8,
    /// The counts are divided by two to this power.
    count_bits: u8,
    before: [u8; SLOTS + 1],
}

impl Hours {
    pub fn of(runs: &[Run]) -> Self {
        let bits = |value: usize| (usize::BITS - value.leading_zeros()) as u8;
        let first = runs[0].last_start;
        let slot_bits = bits((runs[runs.len() - 1].last_start - first).0 as usize / SLOTS);
        let count_bits = bits(runs.len() >> u8::BITS);
        let before = std::array::from_fn(|slot| {
            let start = first + Seconds((slot as i32) << slot_bits);
            (runs.partition_point(|it| it.last_start < start) >> count_bits) as u8
        });
        Self { first, slot_bits, count_bits, before }
    }

    /// Runs before these last start before the time, and those after them do not.
    #[inline(always)]
    pub fn around(&self, time: Seconds, runs: usize) -> Range<usize> {
        let slot = (((time - self.first).0.max(0) >> self.slot_bits) as usize).min(SLOTS - 1);
        let (start, end) = (usize::from(self.before[slot]), usize::from(self.before[slot + 1]));
        start << self.count_bits..(((end + 1) << self.count_bits) - 1).min(runs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::table::Id;
    use crate::time::Day;

    #[test]
    fn the_first_run_at_any_time_lies_in_its_slot() {
        let mut random = fastrand::Rng::with_seed(1);
        for (count, longest_gap) in [(1, 1), (2, 90_000), (255, 2), (256, 900), (5000, 60)] {
            let mut start = Seconds(-40_000);
            let mut run = |_| {
                start += Seconds(random.i32(1..=longest_gap));
                Run::single(Id::new(0), Day(0), start, Id::new(0), Id::new(0))
            };
            let runs: Vec<_> = (0..count).map(&mut run).collect();
            let hours = Hours::of(&runs);
            let beside = runs.iter().flat_map(|it| [-1, 0, 1].map(|by| it.start + Seconds(by)));
            for time in beside.chain([Seconds::ZERO - Seconds::FOREVER, Seconds::FOREVER]) {
                let first = runs.partition_point(|it| it.start < time);
                let near = hours.around(time, count);
                assert!((near.start..=near.end).contains(&first), "{count} runs, at {time:?}");
            }
        }
    }
}
