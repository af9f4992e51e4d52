//! Puts any number of visits in order within a fixed amount of memory, by way of a temporary file.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use super::visit::Visit;

/// About 4 MB. A browser has no temporary files, and holds its sources in memory anyway.
const VISITS_IN_MEMORY: usize = if cfg!(target_family = "wasm") { usize::MAX } else { 1 << 17 };
const BYTES_A_READ: u64 = 128 * Visit::BYTES as u64;

pub(super) struct Sorter {
    capacity: usize,
    held: Vec<Visit>,
    file: Option<File>,
    /// The stretches of the file, each in order.
    batches: Vec<Range<u64>>,
}

impl Sorter {
    pub fn new() -> Self {
        Self { capacity: VISITS_IN_MEMORY, held: Vec::new(), file: None, batches: Vec::new() }
    }

    pub fn push(&mut self, visit: Visit) -> io::Result<()> {
        if self.held.len() == self.capacity {
            self.spill()?;
        }
        self.held.push(visit);
        Ok(())
    }

    fn spill(&mut self) -> io::Result<()> {
        let file = self.file.take().map_or_else(tempfile::tempfile, Ok)?;
        let mut writer = BufWriter::new(self.file.insert(file));
        let start = self.batches.last().map_or(0, |batch| batch.end);
        self.batches.push(start..start + (self.held.len() * Visit::BYTES) as u64);
        self.held.sort_unstable();
        self.held.drain(..).try_for_each(|visit| writer.write_all(&visit.to_bytes()))?;
        writer.flush()
    }

    pub fn for_each(mut self, mut each: impl FnMut(Visit)) -> io::Result<()> {
        if !self.batches.is_empty() {
            self.spill()?;
        }
        let Some(mut file) = self.file else {
            self.held.sort_unstable();
            self.held.into_iter().for_each(each);
            return Ok(());
        };
        drop(self.held);
        let mut batches: Vec<Batch> =
            self.batches.into_iter().map(|unread| Batch { unread, ahead: Vec::new() }).collect();
        let mut heads = BinaryHeap::new();
        for (index, batch) in batches.iter_mut().enumerate() {
            heads.extend(batch.next(&mut file)?.map(|visit| Reverse((visit, index))));
        }
        while let Some(Reverse((visit, index))) = heads.pop() {
            each(visit);
            heads.extend(batches[index].next(&mut file)?.map(|visit| Reverse((visit, index))));
        }
        Ok(())
    }
}

struct Batch {
    unread: Range<u64>,
    /// Last first.
    ahead: Vec<Visit>,
}

impl Batch {
    fn next(&mut self, file: &mut File) -> io::Result<Option<Visit>> {
        if self.ahead.is_empty() {
            let mut bytes = vec![0; BYTES_A_READ.min(self.unread.end - self.unread.start) as usize];
            file.seek(SeekFrom::Start(self.unread.start))?;
            file.read_exact(&mut bytes)?;
            self.unread.start += bytes.len() as u64;
            self.ahead.extend(bytes.as_chunks().0.iter().rev().map(Visit::from_bytes));
        }
        Ok(self.ahead.pop())
    }
}

#[cfg(test)]
mod tests {
    use super::super::visit::{Kind, Vehicle};
    use super::*;
    use crate::network::TripId;
    use crate::table::Id;
    use crate::time::{Day, Seconds};

    #[test]
    fn visits_come_back_whole_and_in_order_however_many_were_spilt() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut visit = |_| Visit {
            day: Day(random.i32(0..5)),
            trip: TripId::new(random.usize(..50)),
            vehicle: [
                Vehicle::Sole,
                Vehicle::Due(Seconds(60)),
                Vehicle::Named(-7),
                Vehicle::Unnamed,
            ][random.usize(..4)],
            kind: Kind::ALL[random.usize(..Kind::ALL.len())],
            position: random.u32(..9),
            is_confirmed: random.bool(),
            arrival: random.bool().then(|| Seconds(random.i32(-99..99))),
            departure: random.bool().then(|| Seconds(random.i32(-99..99))),
        };
        for count in [0, 300, 301, 2000] {
            let mut visits: Vec<Visit> = (0..count).map(&mut visit).collect();
            let mut sorter = Sorter { capacity: 300, ..Sorter::new() };
            visits.iter().for_each(|&visit| sorter.push(visit).unwrap());
            assert!(sorter.held.len() <= 300);
            let mut sorted = Vec::new();
            sorter.for_each(|visit| sorted.push(visit)).unwrap();
            visits.sort();
            assert_eq!(sorted, visits);
        }
    }
}
