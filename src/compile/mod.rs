//! Turns GTFS feeds into a snapshot. Sources in memory need no file system, clock or thread.

mod archive;
mod draft;
mod gbfs;
mod gtfs;
pub(crate) mod history;
mod limits;
mod listing;
#[cfg(feature = "cli")]
pub(crate) mod places;
mod progress;
mod read_ahead;
mod report;
#[cfg(feature = "compile-wasm")]
pub(crate) mod sorting;
mod source;
#[cfg(feature = "streets")]
mod streets;
mod table;
mod validity;
mod walks;
mod zones;

pub use history::{HistoryReport, Unmatched};
pub use progress::Progress;
pub use report::{Action, Finding, FlawedRow};
#[cfg(feature = "compile-wasm")]
pub(crate) use source::LentFile;
pub use source::Source;
#[cfg(feature = "streets")]
pub use streets::StreetsReport;
#[cfg(feature = "cli")]
pub use table::read_text;

use serde::Serialize;

use crate::api::{Ending, Error, ErrorCode};
use crate::delay::learn::Learner;
use crate::network::Network;
use crate::snapshot;
use draft::Draft;
use progress::{Listener, Meter};
use report::Log;
use table::Tables;

/// Compiles feeds into one snapshot. The same input always gives the same bytes.
///
/// ```no_run
/// use surehop::{Compiler, Source};
///
/// let compiled = Compiler::new().feed(Source::path("gtfs.zip")).run()?;
/// std::fs::write("city.surehop", compiled.snapshot)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct Compiler {
    feeds: Vec<Source>,
    observed: Vec<Source>,
    bikes: Option<Source>,
    #[cfg(feature = "streets")]
    streets: Option<Source>,
    listener: Option<Listener>,
}

/// What [`Compiler::run`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The snapshot file's content.
    pub snapshot: Vec<u8>,
    /// What was kept, dropped and mended.
    pub report: Report,
}

/// What went into a snapshot, and what did not.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Report {
    /// How many stops, stations and entrances were kept.
    pub stops: usize,
    /// How many lines were kept.
    pub lines: usize,
    /// How many trips were kept.
    pub trips: usize,
    /// How many trips with on-demand calls (GTFS-Flex) were kept.
    #[serde(skip_serializing_if = "crate::api::is_zero")]
    pub on_demand_trips: usize,
    /// How many docks of shared bikes were kept.
    #[serde(skip_serializing_if = "crate::api::is_zero")]
    pub docks: usize,
    /// What was dropped or mended, by file and reason.
    pub findings: Vec<Finding>,
    /// The last day with service, such as `2026-12-12`.
    pub last_date: String,
    /// The parts of the timetable that run out before that.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub endings: Vec<Ending>,
    /// What became of the recorded history, if there was any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub history: Option<HistoryReport>,
    /// What became of the OpenStreetMap extract, if there was one.
    #[cfg(feature = "streets")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub streets: Option<StreetsReport>,
}

impl Report {
    /// The `endings` in one sentence, which names the weightiest.
    pub fn endings_in_brief(&self) -> Option<String> {
        let (first, others) = self.endings.split_first()?;
        Some(match others.len() {
            0 => first.to_string(),
            1 => format!("{first}, and 1 other part ends early"),
            count => format!("{first}, and {count} other parts end early"),
        })
    }
}

impl Compiler {
    /// A compiler with no feeds yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a GTFS feed. Several are merged, in the time zone of the first.
    pub fn feed(mut self, source: Source) -> Self {
        self.feeds.push(source);
        self
    }

    /// Adds recorded history to learn delays from: TIDES `stop_visits`, or a CSV file of date,
    /// trip, stop and actual time. It may be gzipped, or a folder or zip of such files.
    pub fn observed(mut self, source: Source) -> Self {
        self.observed.push(source);
        self
    }

    /// Sets the OpenStreetMap extract, an `.osm.pbf` file, whose streets the walks follow.
    #[cfg(feature = "streets")]
    pub fn streets(mut self, source: Source) -> Self {
        self.streets = Some(source);
        self
    }

    /// Sets the system of shared bikes: its GBFS `station_information.json`, or a folder or zip
    /// that holds it.
    pub fn bikes(mut self, source: Source) -> Self {
        self.bikes = Some(source);
        self
    }

    /// Calls `listener` many times a second while the compiler runs.
    pub fn on_progress(mut self, listener: impl FnMut(Progress) + 'static) -> Self {
        self.listener = Some(Box::new(listener));
        self
    }

    /// Reads the feeds. Bad rows are dropped and reported; losing most of a feed is an error.
    pub fn run(self) -> Result<Compiled, Error> {
        let (log, meter) = (Log::default(), Meter::new(self.listener));
        let is_merger = self.feeds.len() > 1;
        let mut sources = Vec::new();
        for source in self.feeds {
            let mut tables = Tables::new(gtfs::open(source)?, &log, &meter);
            tables.names_source = is_merger;
            let feeds = gtfs::find(&tables.archive)?;
            meter.expect(feeds.iter().map(|feed| feed.size).fold(0, u64::saturating_add));
            sources.push((tables, feeds));
        }
        if sources.is_empty() {
            return Err(ErrorCode::BadFeed.because("there is no feed to compile"));
        }
        #[cfg(feature = "streets")]
        let extract = self.streets.map(|it| streets::Extract::open(it, &meter)).transpose()?;
        let mut draft = Draft::default();
        if let Some(source) = self.bikes {
            draft.network.docks = gbfs::read(source, &log, &meter)?;
        }
        for (mut tables, feeds) in sources {
            for feed in feeds {
                gtfs::read(&mut tables, &feed, &mut draft)?;
            }
        }
        #[cfg(feature = "streets")]
        let mut streets = None;
        let mut network = draft.finish(&log, |_network, _off_ground| {
            #[cfg(feature = "streets")]
            if let Some(extract) = extract {
                streets = Some(streets::add(_network, _off_ground, extract)?);
            }
            meter.advance("finding walks", 0);
            Ok(())
        })?;
        let history = match self.observed.as_slice() {
            [] => None,
            sources => Some(learn(&mut network, sources, &meter)?),
        };
        meter.advance("packing", 0);
        let report = Report {
            stops: network.stops.len(),
            lines: network.lines.len(),
            trips: network.trips.len(),
            on_demand_trips: network.on_demand.trips.len(),
            docks: network.docks.len(),
            findings: log.findings(),
            last_date: network.days().map(|days| days.1.to_string()).unwrap_or_default(),
            endings: network.feeds.endings.iter().map(|it| Ending::of(it, &network)).collect(),
            history,
            #[cfg(feature = "streets")]
            streets,
        };
        let snapshot = snapshot::write(&network)?;
        debug_assert_eq!(snapshot::read(&snapshot).map(|read| read == network), Ok(true));
        Ok(Compiled { snapshot, report })
    }
}

/// A snapshot with the delays of other history, for a timetable whose feed is no longer at hand.
#[cfg(feature = "compile-wasm")]
pub(crate) fn relearn(snapshot: &[u8], sources: &[Source]) -> Result<Vec<u8>, Error> {
    let mut network = Network { delays: Default::default(), ..snapshot::read(snapshot)? };
    learn(&mut network, sources, &Meter::default())?;
    snapshot::write(&network)
}

fn learn(network: &mut Network, sources: &[Source], meter: &Meter) -> Result<HistoryReport, Error> {
    // The delays of a tiny network may take more than half of its size.
    const LEAST_ROOM: usize = 2000;

    let mut learner = Learner::default();
    // History may lie far outside the calendar, and so outside the snapshot's table of clock changes.
    let whole = zones::for_all_days(&network.zone);
    let own = std::mem::replace(&mut network.zone, whole);
    let report = history::read_metered(sources, network, meter, |run| learner.count(network, run))?;
    network.zone = own;
    meter.advance("learning delays", 0);
    // Streets earn the delays no room.
    let streets = std::mem::take(&mut network.streets);
    let room = (snapshot::write(network)?.len() * 49 / 100).max(LEAST_ROOM);
    network.streets = streets;
    network.delays = learner.finish(network, room, snapshot::size_of_delays);
    Ok(report)
}
