//! Links the runs between which a rider may stay on board.

use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::LONGEST_LAYOVER;
use super::build::ServiceDay;
use super::{Blocks, RunId, Timetable, Vehicle};
use crate::network::{Network, TripId};
use crate::order::Order;
use crate::table::{Id, Lists, Table};
use crate::time::Seconds;

/// The vehicles of one window of a frequency trip end within so many windows of the next trip.
const MOST_WINDOWS: usize = 8;

impl Timetable {
    pub(super) fn link_seats(&mut self, network: &Network, blocks: &Blocks, days: &[ServiceDay]) {
        let runs_by_day = self.single_runs(network, blocks, days);
        let run_of = |trip: TripId, day: usize| *runs_by_day.get(day)?.get(trip.index())?;
        let mut links = Vec::new();
        for (index, day) in days.iter().enumerate().filter(|it| !runs_by_day[it.0].is_empty()) {
            blocks.each_link(network, &day.is_running, |from, to| {
                let rules = &network.seat_rules;
                if rules.binary_search_by_key(&(from, to), |rule| (rule.from, rule.to)).is_err() {
                    links.extend(run_of(from, index).zip(run_of(to, index)));
                }
            });
            // A rule leads into the same service day, or into the next if that run has already left.
            for rule in network.seat_rules.iter().filter(|rule| rule.is_allowed) {
                let (ended, next) = (&network.trips[rule.from], &network.trips[rule.to]);
                let due =
                    network.timings[ended.timing].last().map_or(Seconds::ZERO, |it| it.arrival);
                let next_day = index + usize::from(next.start < ended.start + due);
                links.extend(run_of(rule.from, index).zip(run_of(rule.to, next_day)));
            }
            for trip in blocks.rings.trips() {
                let Some(ended) = run_of(trip, index) else { continue };
                let next = blocks.rings.next(network, trip, day.day).and_then(|next| {
                    run_of(next.trip, usize::try_from(next.day.0 - days[0].day.0).ok()?)
                });
                links.extend(next.map(|next| (ended, next)));
            }
        }
        links.extend(self.series_links(blocks));
        let mut feeders = FxHashSet::default();
        links.retain(|&(from, to)| {
            let (ended, next) = (&self.runs[from], &self.runs[to]);
            let due = network.timings[ended.timing].last().map_or(Seconds::ZERO, |it| it.arrival);
            let is_in_time = ended.start + due <= next.last_start;
            feeders.extend(is_in_time.then_some((next.lane, ended.lane)));
            is_in_time
        });
        let mut feeders = Vec::from_iter(feeders);
        feeders.order();
        self.continuations = Lists::grouped(self.runs.len(), &links);
        self.feeders = Lists::grouped(self.lanes.len(), &feeders);
        let sequels: Vec<_> = feeders.iter().map(|&(to, from)| (from, to)).collect();
        self.sequels = Lists::grouped(self.lanes.len(), &sequels);
    }

    /// The vehicle of one of its continuations that a vehicle becomes.
    pub fn continued(&self, network: &Network, vehicle: Vehicle, run: RunId) -> Option<Vehicle> {
        let next = self.runs[run];
        if network.headways[self.lanes[next.lane].pattern].is_empty() {
            return Some(Vehicle { run, start: next.start });
        }
        let due = vehicle.start + network.timings[self.runs[vehicle.run].timing].last()?.arrival;
        let start = next.split(due..due + LONGEST_LAYOVER)[1]?.start;
        Some(Vehicle { run, start })
            .filter(|&it| self.before(it).is_none_or(|before| before.start < due))
    }

    fn series_links(&self, blocks: &Blocks) -> Vec<(RunId, RunId)> {
        let mut by_trip = FxHashMap::<TripId, Vec<RunId>>::default();
        by_trip.extend(
            blocks
                .repeating
                .iter()
                .flat_map(|&(from, to)| [from, to])
                .map(|trip| (trip, Vec::new())),
        );
        for (id, run) in self.runs.entries().take_while(|_| !blocks.repeating.is_empty()) {
            by_trip.entry(run.trip).and_modify(|runs| runs.push(id));
        }
        let pairs = blocks.repeating.iter().flat_map(|(from, to)| {
            let onward = &by_trip[to];
            by_trip[from].iter().flat_map(move |&from| {
                let ended = &self.runs[from];
                let is_next = move |to: &&RunId| {
                    self.runs[**to].day == ended.day && self.runs[**to].last_start > ended.start
                };
                onward.iter().filter(is_next).take(MOST_WINDOWS).map(move |&to| (from, to))
            })
        });
        pairs.collect()
    }

    /// For each day, each trip's run. Empty for a day with none that could be linked.
    fn single_runs(
        &self,
        network: &Network,
        blocks: &Blocks,
        days: &[ServiceDay],
    ) -> Vec<Table<TripId, Option<RunId>>> {
        let mut by_day = vec![Table::default(); days.len()];
        let may_any_link = !network.seat_rules.is_empty() || blocks.rings.trips().next().is_some();
        let can_link = |trip: TripId| may_any_link || network.trips[trip].block.is_some();
        for (id, run) in self.runs.entries() {
            if network.headways[self.lanes[run.lane].pattern].is_empty() && can_link(run.trip) {
                let runs = &mut by_day[(run.day.0 - days[0].day.0) as usize];
                if runs.is_empty() {
                    *runs = Table::filled(None, network.trips.len());
                }
                runs[run.trip] = Some(id);
            }
        }
        by_day
    }
}
