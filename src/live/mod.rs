//! GTFS-Realtime, as an overlay on a snapshot. See `docs/live.md`.
//!
//! Each message is matched to the timetable once, as a [`Reading`]. The newest readings of all
//! sources then make one [`Overlay`], in which a forecast stands in for a run's published times.
//! So the searches know nothing of live data.

mod added;
mod alerts;
#[cfg(feature = "cli")]
mod capture;
mod course;
mod index;
mod message;
mod overlay;
mod position;
mod reading;
mod runs;
mod update;
pub(crate) mod wire;

use crate::api::{LiveFault, LiveReport};
use crate::delay::DelayModel;
use crate::network::Network;
use crate::time::{Instant, Seconds};
pub(crate) use alerts::Passage;
#[cfg(feature = "cli")]
pub use capture::Capture;
#[cfg(feature = "compile")]
pub(crate) use course::Course;
pub(crate) use course::LiveCall;
pub(crate) use index::Index;
pub(crate) use message::{Message, instant_of};
pub(crate) use overlay::Overlay;
pub(crate) use reading::Reading;

/// Older word of a vehicle is stale.
const FRESH: Seconds = Seconds(90);

/// The last message of each source.
#[derive(Default)]
pub(crate) struct Live {
    /// Built for the first message.
    index: Option<Index>,
    sources: Vec<Source>,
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
pub(crate) struct Reader<'a> {
    pub network: &'a Network,
    pub index: &'a Index,
    pub timestamp: Instant,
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
            Reader { network, index, timestamp }.read(&message)
        };
        match read() {
            Ok(reading) => {
                let report = reading.report(network, now);
                self.sources.push(Source { name: name.to_owned(), reading, received: now });
                report
            }
            Err(fault) => LiveReport { fault: Some(fault), ..LiveReport::default() },
        }
    }

    pub fn clear(&mut self, (network, model): (&mut Network, &mut DelayModel), name: &str) {
        self.lift(network, model);
        self.sources.retain(|source| source.name != name);
    }

    /// Leaves the network and the model as the snapshot has them, until the next [`Self::lay`].
    pub fn lift(&mut self, network: &mut Network, model: &mut DelayModel) {
        std::mem::take(&mut self.overlay).lift(network, model);
        self.is_laid = false;
    }

    /// Brings the overlay up to date. It waits for a request, since messages come in bunches.
    pub fn lay(&mut self, network: &mut Network, model: &mut DelayModel) {
        let present = self.sources.iter().map(Source::present).max();
        if let (Some(index), Some(present), false) = (&self.index, present, self.is_laid) {
            let readings = self.sources.iter().map(|source| &source.reading);
            let mut fresh: Vec<_> = readings.filter(|it| !it.is_stale_at(present)).collect();
            fresh.sort_by_key(|reading| reading.timestamp);
            self.overlay = Overlay::lay(network, model, index, &fresh);
            self.is_laid = true;
        }
    }

    pub fn overlay(&self) -> &Overlay {
        &self.overlay
    }

    /// The present, while captures are replayed.
    pub fn replayed(&self) -> Option<Instant> {
        let captures = self.sources.iter().filter(|source| source.received.is_none());
        captures.map(Source::present).max()
    }
}

impl Source {
    fn present(&self) -> Instant {
        self.received.unwrap_or(self.reading.timestamp)
    }
}
