//! What a RAPTOR pass leaves behind. A backward pass negates its times, so that less is better in
//! both directions.

use crate::network::StopId;
use crate::table::Sparse;

/// The best times of one pass.
pub(super) struct Pass {
    /// At the end of a ride.
    pub ridden: Times,
    /// After the change that follows it.
    pub ready: Times,
    /// For the way from each call to the next.
    pub segments: Sparse<usize, Segment>,
    /// Of a backward pass: the round that first came to each segment, or 0.
    pub first_rounds: Sparse<usize, u8>,
    /// Nothing later was looked at.
    pub limit: i32,
    /// At the far end of the journey, and the number of rides that it takes.
    pub finish: Option<(i32, u32)>,
}

#[derive(Clone, Copy)]
pub(super) struct Segment {
    /// Of the best vehicle.
    pub departure: i32,
    /// A rider who is ready by then may get a better one.
    pub to_improve: i32,
}

/// The best time at each stop, and how it fell from round to round.
pub(super) struct Times {
    pub best: Sparse<StopId, i32>,
    /// One more than the index of each stop's last entry in `log`.
    newest: Sparse<StopId, u32>,
    log: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    time: i32,
    rides: u32,
    older: u32,
}

impl Times {
    pub fn new(best: Sparse<StopId, i32>, stops: usize) -> Self {
        Self { newest: Sparse::with_room_for(stops, 0), best, log: Vec::new() }
    }

    /// Logs the best time at a stop as that of a round.
    #[inline(always)]
    pub fn note(&mut self, stop: StopId, rides: u32) {
        self.log.push(Entry { time: self.best[stop], rides, older: self.newest[stop] });
        self.newest[stop] = self.log.len() as u32;
    }

    /// The fewest rides with which the pass came to a stop by this time.
    #[inline(always)]
    pub fn rides_by(&self, stop: StopId, time: i32) -> Option<u32> {
        if self.best[stop] > time {
            return None;
        }
        let (mut number, mut rides) = (self.newest[stop], None);
        while let Some(entry) = self.log.get((number as usize).wrapping_sub(1))
            && entry.time <= time
        {
            (number, rides) = (entry.older, Some(entry.rides));
        }
        rides
    }
}
