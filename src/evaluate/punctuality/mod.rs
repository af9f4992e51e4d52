//! What recorded days say of each line, and of the changes between lines. See `docs/analysis.md`.

mod changes;
mod page;
mod tables;

use std::collections::{BTreeMap, BTreeSet};

use crate::api::Error;
use crate::compile::history::{self, RecordedRun};
use crate::compile::{HistoryReport, Source};
use crate::network::{LineId, Network};
use crate::time::{Day, Seconds};
use changes::{ChangeTally, FragileChange};

/// The delays that count as on time, as most agencies have it.
const ON_TIME: std::ops::RangeInclusive<i32> = -60..=300;

/// For the commands alone.
#[doc(hidden)]
pub struct Punctuality {
    pub history: HistoryReport,
    network: Network,
    days: BTreeSet<Day>,
    /// By the hour of the clock in which the calls were due.
    hours: BTreeMap<(LineId, i32), Calls>,
    lines: BTreeMap<LineId, Calls>,
    /// The worst first.
    changes: Vec<FragileChange>,
}

#[derive(Default)]
struct Calls {
    runs: u32,
    /// Cancelled or skipped.
    failed: u32,
    /// How many had each delay.
    delays: BTreeMap<i32, u32>,
}

impl Punctuality {
    pub fn measure(snapshot: &[u8], observed: &[Source]) -> Result<Self, Error> {
        let network = history::timetable_of(snapshot)?;
        let (mut days, mut hours, mut lines) = (BTreeSet::new(), BTreeMap::new(), BTreeMap::new());
        let mut changes = ChangeTally::new(&network);
        let history = history::read(observed, &network, |run| {
            if !run.is_silent() {
                days.insert(run.day);
                count(&network, run, &mut hours, &mut lines);
                changes.take(run);
            }
        })?;
        let changes = changes.finish(days.len());
        Ok(Self { history, network, days, hours, lines, changes })
    }

    /// The names and the contents of the page and its two tables. The names start with `stem`.
    pub fn files(&self, stem: &str) -> [(String, String); 3] {
        let [hours, changes] = ["hours", "changes"].map(|it| format!("{stem}-{it}.csv"));
        let page = page::Page { report: self, tables: [&hours, &changes] }.to_string();
        [
            (format!("{stem}.html"), page),
            (hours, tables::hours(self)),
            (changes, tables::changes(self)),
        ]
    }
}

fn count(
    network: &Network,
    run: &RecordedRun,
    hours: &mut BTreeMap<(LineId, i32), Calls>,
    lines: &mut BTreeMap<LineId, Calls>,
) {
    let trip = &network.trips[run.trip];
    let (line, times) = (network.patterns[trip.pattern].line, &network.timings[trip.timing]);
    let (whole, mut last_hour) = (lines.entry(line).or_default(), None);
    whole.runs += 1;
    for (position, call) in run.calls.iter().enumerate().filter(|it| it.1.is_known()) {
        // Riders care when a vehicle leaves. One that comes early to wait for its time is on time.
        let is_last = position == times.len() - 1;
        let waits = position == 0 || is_last || times[position].departure > times[position].arrival;
        let came = call.arrival.map(|it| if waits { it.max(Seconds::ZERO) } else { it });
        let delay = if is_last { came.or(call.departure) } else { call.departure.or(came) };
        let hour = hour_of(run.start + times[position].departure);
        let own = hours.entry((line, hour)).or_default();
        own.runs += u32::from(last_hour.replace(hour) != Some(hour));
        for calls in [own, &mut *whole] {
            match delay {
                Some(Seconds(delay)) => *calls.delays.entry(delay).or_default() += 1,
                None => calls.failed += 1,
            }
        }
    }
}

fn hour_of(time: Seconds) -> i32 {
    time.0.div_euclid(Seconds::HOUR.0).rem_euclid(24)
}

impl Calls {
    fn count(&self) -> u32 {
        self.failed + self.delays.values().sum::<u32>()
    }

    /// Of those that were early, on time, late and not made.
    fn shares(&self) -> [f64; 4] {
        let within = |from, to| self.delays.range(from..=to).map(|it| it.1).sum::<u32>();
        let (first, last) = (*ON_TIME.start(), *ON_TIME.end());
        let counts = [
            within(i32::MIN, first - 1),
            within(first, last),
            within(last + 1, i32::MAX),
            self.failed,
        ];
        counts.map(|it| f64::from(it) / f64::from(self.count()))
    }

    fn quantile(&self, level: f64) -> Option<i32> {
        let mut left = level * f64::from(self.count() - self.failed);
        let found = self.delays.iter().find(|(_, count)| {
            left -= f64::from(**count);
            left <= 0.0
        });
        found.map(|it| *it.0)
    }
}
