//! Finds the lines that are having a bad day, whose runs to come are less sure than usual.

use rustc_hash::FxHashMap;

use super::Index;
use super::course::Course;
use super::news::News;
use crate::delay::{DelayModel, Knowledge};
use crate::network::{LineId, Network};
use crate::order::Order;
use crate::time::{Instant, Seconds};
use crate::timetable::RunKey;

/// A line has a bad day if most of its vehicles, and at least two, are later than on nine days in
/// ten, and by at least this much later than is typical.
const LEAST_EXCESS: Seconds = Seconds(180);
const MOST_EXCESS: Seconds = Seconds(1800);
/// That excess adds to the spread of a run that starts now. It has faded by 63 % for one that
/// starts so much later, and is no longer felt beyond.
const LASTS: Seconds = Seconds(3 * 3600);
/// A storm would otherwise rebuild a whole country's runs.
const MOST_RUNS: usize = 5000;

pub(super) struct BadDays {
    now: Instant,
    excesses: FxHashMap<LineId, Seconds>,
}

impl BadDays {
    pub fn new(network: &Network, model: &DelayModel, news: &News, now: Instant) -> Self {
        let under_way = news.listed.iter().filter_map(|(run, course)| {
            let (calls, time) =
                (&course.as_ref()?.calls, network.zone.service_start(run.day).until(now));
            let next = calls.iter().position(|it| it.time.arrival >= time)?;
            let call =
                Some(&calls[next]).filter(|it| next > 0 && it.knowledge != Knowledge::None)?;
            let usual = model.calls(network, model.habit(network, run.trip, run.day))[next];
            let excess = call.time.arrival - call.published.arrival - usual.median;
            Some((line_of(network, *run), excess, usual.spread))
        });
        let mut all: Vec<_> = under_way.collect();
        all.order();
        let lines = all.chunk_by(|one, next| one.0 == next.0).filter_map(|runs| {
            let (line, excess, spread) = runs[(runs.len() - 1) / 2];
            (runs.len() > 1 && excess >= spread.max(LEAST_EXCESS))
                .then_some((line, excess.min(MOST_EXCESS)))
        });
        Self { now, excesses: lines.collect() }
    }

    /// Gives each run that this bears on a course, so that it can have a habit of its own.
    pub fn list_runs(&self, network: &Network, index: &Index, news: &mut News) {
        let mut lines = Vec::from_iter(self.excesses.keys().copied());
        lines.order();
        let patterns = lines.into_iter().flat_map(|line| &index.patterns_of[line]);
        let trips = patterns
            .filter(|&&it| network.headways[it].is_empty())
            .flat_map(|&it| network.trips_of(it));
        let today = network.zone.clock(self.now).0;
        let runs = trips.flat_map(|id| {
            let trip = &network.trips[id];
            let days = today.plus(-1).through(today.plus(1));
            let days = days.filter(|&day| network.services[trip.service].runs_on(day));
            days.map(move |day| RunKey { trip: id, day, start: trip.start })
        });
        for run in
            runs.filter(|&it| self.widening(network, it, it.start) > Seconds::ZERO).take(MOST_RUNS)
        {
            news.course(network, run, self.now);
        }
    }

    /// What a run's spread gains.
    pub fn of(&self, network: &Network, run: RunKey, course: &Course) -> Seconds {
        self.widening(network, run, course.calls[0].time.departure)
    }

    fn widening(&self, network: &Network, run: RunKey, start: Seconds) -> Seconds {
        let Some(excess) = self.excesses.get(&line_of(network, run)) else { return Seconds::ZERO };
        let ahead = self.now.until(network.zone.service_start(run.day) + start);
        let is_felt = (Seconds::ZERO..=LASTS).contains(&ahead);
        let share = if is_felt { libm::exp(-f64::from(ahead.0) / f64::from(LASTS.0)) } else { 0.0 };
        Seconds((share * f64::from(excess.0)) as i32)
    }
}

fn line_of(network: &Network, run: RunKey) -> LineId {
    network.patterns[network.trips[run.trip].pattern].line
}
