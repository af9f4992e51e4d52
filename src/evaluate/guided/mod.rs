//! Guides riders through recorded days, with the live messages that a feed could have sent.

mod rider;

use std::fmt;

use rider::{Rider, Tally};
use serde::Serialize;

use super::record::Record;
use super::replay::instant;
use super::text::{percent, title_of};
use super::{broadcast, parallel, sample, seen_before};
use crate::Planner;
use crate::api::{Error, Request};
use crate::compile::{HistoryReport, Source};
use crate::snapshot;
use crate::time::{Day, Instant, Seconds};

/// Some ride a run that was not recorded, and over 1,000 should remain.
const DRAWN: usize = 1500;
/// Guidance is asked this often, and at every other time there is a new message.
const TICK: Seconds = Seconds(15);

/// How guidance served its riders. It displays as a few lines.
#[derive(Debug, Serialize)]
pub struct GuidedTrips {
    pub warnings: Vec<String>,
    pub history: HistoryReport,
    days: Vec<String>,
    requests: usize,
    /// Those on which every ride was recorded. All counts are over these.
    trips: usize,
    #[serde(flatten)]
    tally: Tally,
}

impl GuidedTrips {
    /// Without requests, random ones are drawn. `progress` is called once for each, with their number.
    pub fn make(
        snapshot: &[u8],
        observed: &[Source],
        requests: Option<Vec<Request>>,
        progress: impl Fn(usize) + Sync,
    ) -> Result<Self, Error> {
        let network = snapshot::read(snapshot)?;
        let (record, history) = Record::read(&network, observed)?;
        let requests = requests.unwrap_or_else(|| sample::requests(&record, DRAWN));
        let (planner, mut asked) = (Planner::open(snapshot)?, Vec::new());
        for request in &requests {
            asked.push((planner.time_of(request)?, request));
        }
        asked.sort_by_key(|it| it.0);
        let day = |it: &(Instant, &Request)| network.zone.clock(it.0).0;
        let by_day: Vec<_> = asked.chunk_by(|a, b| day(a) == day(b)).collect();
        let open = || Planner::open(snapshot);
        let tallies = parallel::map(&by_day, open, |planner, asked| {
            guide(planner, &record, asked, || progress(requests.len()))
        })?;
        let days: Vec<Day> = by_day.iter().map(|it| day(&it[0])).collect();
        let tallies: Vec<_> = tallies.into_iter().flatten().collect();
        Ok(Self {
            warnings: seen_before(days.iter().copied(), &network).into_iter().collect(),
            history,
            days: days.iter().map(Day::to_string).collect(),
            requests: requests.len(),
            trips: tallies.len(),
            tally: tallies.into_iter().fold(Tally::default(), Tally::plus),
        })
    }
}

/// One day's riders travel at once, so that they share each message.
fn guide(
    planner: &mut Planner,
    record: &Record,
    asked: &[(Instant, &Request)],
    progress: impl Fn(),
) -> Vec<Tally> {
    let (mut waiting, mut riders, mut done) = (asked.iter().peekable(), Vec::new(), Vec::new());
    let mut now = Instant(i64::MIN);
    while !riders.is_empty() || waiting.peek().is_some() {
        if let Some(&&(at, _)) = waiting.peek().filter(|_| riders.is_empty()) {
            now = now.max(Instant(at.0 - at.0.rem_euclid(60) + 60));
        }
        planner.set_live("record", &broadcast::message(record, now), None);
        while let Some((_, request)) = waiting.next_if(|it| it.0 <= now) {
            riders.extend(Rider::start(planner, request, record, now));
            progress();
        }
        let heard = now;
        for _ in 0..2 {
            riders.retain_mut(|rider: &mut Rider| {
                let is_under_way = rider.go_on(planner, record, now, heard);
                done.extend((is_under_way == Some(false)).then_some(rider.tally));
                is_under_way == Some(true)
            });
            now = now + TICK;
        }
    }
    done
}

impl fmt::Display for GuidedTrips {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (Self { days, trips, requests, .. }, tally) = (self, &self.tally);
        let share = |part: usize, all: usize| percent((all > 0).then(|| part as f64 / all as f64));
        writeln!(f, "{}: {trips} of {requests} trips guided\n", title_of(days))?;
        writeln!(
            f,
            "Steps on a vehicle known not to be there: {} of {}",
            tally.steps_on_absent_vehicles, tally.steps
        )?;
        writeln!(
            f,
            "\"Get off\" 20 s to 4 minutes ahead: {} of {} rides ({} too early, {} too late or never)",
            share(tally.rides - tally.called_too_early - tally.called_too_late, tally.rides),
            tally.rides,
            tally.called_too_early,
            tally.called_too_late
        )?;
        let lost = tally.losses_told + tally.losses_untold;
        writeln!(f, "Lost rides that were told: {} of {lost}", tally.losses_told)?;
        let alarms = tally.losses_told + tally.false_alarms;
        writeln!(f, "False alarms: {} of {alarms}", tally.false_alarms)
    }
}
