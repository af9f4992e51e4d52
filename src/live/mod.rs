//! GTFS-Realtime, as an overlay on a snapshot. See `docs/live.md`.
//!
//! Each message is matched to the timetable once, as a [`Reading`]. The newest readings of all
//! sources then make one [`Overlay`], in which a forecast stands in for a run's published times.
//! So the searches know nothing of live data.

mod added;
mod alerts;
mod bad_days;
mod course;
mod detour;
mod docks;
mod holds;
mod home;
mod index;
mod markup;
mod message;
mod news;
mod overlay;
mod position;
mod reading;
#[cfg(feature = "host")]
mod recorder;
mod runs;
mod selector;
#[cfg(feature = "host")]
mod thin;
mod twins;
mod update;
pub(crate) mod wire;

use std::cell::Cell;

use crate::api::{LiveFault, LiveReport};
use crate::delay::DelayModel;
use crate::network::{DockId, Network};
use crate::order::Order;
use crate::time::Instant;
use crate::timetable::Blocks;
pub(crate) use alerts::Passage;
pub(crate) use course::{Course, LiveCall};
pub(crate) use docks::DockStatus;
use home::Home;
pub(crate) use index::Index;
pub(crate) use message::{Message, instant_of};
use news::News;
pub(crate) use overlay::Overlay;
pub(crate) use reading::{Purpose, Reading};
#[cfg(feature = "host")]
pub use recorder::{Heard, Recorder, Reply};

/// The last message of each source.
#[derive(Default)]
pub(crate) struct Live {
    /// Built for the first message.
    index: Option<Index>,
    sources: Vec<Source>,
    docks: docks::Docks,
    overlay: Overlay,
    is_laid: bool,
}

struct Source {
    name: String,
    reading: Reading,
    /// Absent for a capture, whose present is its own timestamp.
    received: Option<Instant>,
}

/// Matches one message to a network.
#[derive(Clone, Copy)]
struct Reader<'a> {
    network: &'a Network,
    index: &'a Index,
    timestamp: Instant,
    home: &'a Home,
    purpose: Purpose,
    /// A few bytes can ask for a long search.
    budget: &'a Cell<usize>,
}

impl Reader<'_> {
    fn may_spend(&self, work: usize) -> bool {
        self.budget.replace(self.budget.get().saturating_sub(work)) > 0
    }
}

impl Live {
    /// `clock` is asked only if neither the message nor the caller gives a time.
    pub fn set(
        &mut self,
        (network, model): (&mut Network, &mut DelayModel),
        name: &str,
        bytes: &[u8],
        now: Option<Instant>,
        clock: fn() -> Instant,
    ) -> LiveReport {
        self.clear((network, model), name);
        let mut read = || -> Result<Reading, LiveFault> {
            let message = Message::open(bytes)?;
            let timestamp = message.timestamp.or(now).unwrap_or_else(clock);
            let index = self.index.get_or_insert_with(|| Index::new(network));
            Reading::new((network, index), name, &message, timestamp, Purpose::Planning)
        };
        match read() {
            Ok(reading) => {
                let report = reading.report(network, now);
                self.sources.push(Source { name: name.to_owned(), reading, received: now });
                report
            }
            Err(fault) => self
                .docks
                .set(network, (name, bytes), now, clock)
                .unwrap_or(LiveReport { fault: Some(fault), ..LiveReport::default() }),
        }
    }

    pub fn clear(&mut self, (network, model): (&mut Network, &mut DelayModel), name: &str) {
        self.lift(network, model);
        self.sources.retain(|source| source.name != name);
        self.docks.clear(name);
    }

    /// Leaves the network and the model as the snapshot has them, until the next [`Self::lay`].
    pub fn lift(&mut self, network: &mut Network, model: &mut DelayModel) {
        std::mem::take(&mut self.overlay).lift(network, model);
        self.is_laid = false;
    }

    /// Brings the overlay up to date. It waits for a request, since messages come in bunches.
    pub fn lay(&mut self, network: &mut Network, model: &mut DelayModel, blocks: &Blocks) {
        if let (Some(index), Some(present), false) = (&self.index, self.present(), self.is_laid) {
            let mut readings: Vec<_> = self.sources.iter().map(|source| &source.reading).collect();
            readings.order_by_key(|reading| reading.timestamp);
            let news = News::gather(network, index, blocks, &readings, present);
            self.overlay = Overlay::lay(network, model, index, &readings, (news, present));
            self.is_laid = true;
        }
    }

    /// The newest that any source has said of it.
    pub fn dock(&self, dock: DockId) -> Option<DockStatus> {
        self.docks.status(dock)
    }

    pub fn overlay(&self) -> &Overlay {
        &self.overlay
    }

    /// Each one's name, and the time of its message.
    pub fn sources(&self) -> Vec<(&str, Instant)> {
        self.sources.iter().map(|it| (&*it.name, it.reading.timestamp)).collect()
    }

    fn present(&self) -> Option<Instant> {
        self.sources.iter().map(Source::present).max()
    }

    /// The present, while captures are replayed.
    pub fn replayed(&self) -> Option<Instant> {
        let captures = self.sources.iter().filter(|source| source.received.is_none());
        captures.map(Source::present).max().max(self.docks.replayed())
    }
}

impl Source {
    fn present(&self) -> Instant {
        self.received.unwrap_or(self.reading.timestamp)
    }
}
