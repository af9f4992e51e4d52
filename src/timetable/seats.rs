//! Links the runs between which a rider may stay on board.

use super::blocks::LONGEST_LAYOVER;
use super::{Blocks, RunId, Timetable, Vehicle};
use crate::network::{Network, TripId};
use crate::table::{Id, Sparse};
use crate::time::{Day, Seconds};

/// The vehicles of one window of a frequency trip end within so many windows of the next trip.
const MOST_WINDOWS: usize = 8;

/// What it takes to link further lines with those that a timetable has.
#[derive(Default)]
pub(super) struct Seats {
    /// For each service day, the run of each trip that another may run on into.
    runs_by_day: Vec<Sparse<TripId, Option<RunId>>>,
    /// The runs that go on as a line which is not laid out yet.
    waiting: Vec<(RunId, TripId, Day)>,
}

impl Timetable {
    /// For the lanes from the one with this index on, which are new.
    pub(super) fn link_seats(&mut self, network: &Network, blocks: &Blocks, first_lane: usize) {
        let Seats { mut runs_by_day, waiting: mut onward } = std::mem::take(&mut self.seats);
        runs_by_day.resize(self.days.len(), Sparse::new(None));
        let index_of = |day: Day| (day.0 - self.days[0].day.0) as usize;
        for lane in
            (*self.lanes)[first_lane..].iter().filter(|it| blocks.may_link(network, it.pattern))
        {
            for id in (lane.runs.start.index()..lane.runs.end.index()).map(RunId::new) {
                let (run, day) = (&self.runs[id], index_of(self.runs[id].day));
                runs_by_day[day][run.trip] = Some(id);
                let keep = |trip, day| onward.push((id, trip, day));
                blocks.each_sequel(network, run.trip, &self.days[day], keep);
            }
        }
        let line = |trip: TripId| network.patterns[network.trips[trip].pattern].line;
        let waiting =
            onward.extract_if(.., |it| self.calls_by_line[line(it.1)].is_none()).collect();
        let run_of = |trip, day| runs_by_day.get(index_of(day))?[trip];
        let single =
            onward.iter().filter_map(|&(from, trip, day)| Some((from, run_of(trip, day)?)));
        let mut links =
            Vec::from_iter(single.chain(self.series_links(network, blocks, first_lane)));
        links.retain(|&(from, to)| {
            let ended = &self.runs[from];
            let due = network.timings[ended.timing].last().map_or(Seconds::ZERO, |it| it.arrival);
            ended.start + due <= self.runs[to].last_start
        });
        let lanes = |&(from, to): &(RunId, RunId)| (self.runs[to].lane, self.runs[from].lane);
        let mut feeders = Vec::from_iter(links.iter().map(lanes));
        feeders.dedup();
        feeders.sort_unstable();
        feeders.dedup();
        self.continuations.extend(links.iter().copied());
        self.feeders.extend(feeders.iter().copied());
        self.sequels.extend(feeders.iter().map(|&(to, from)| (from, to)));
        self.seats = Seats { runs_by_day, waiting };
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

    fn series_links(
        &self,
        network: &Network,
        blocks: &Blocks,
        first_lane: usize,
    ) -> Vec<(RunId, RunId)> {
        let mut links = Vec::new();
        for trips in &blocks.repeating {
            let [from, to] = trips.map(|trip| self.lanes_of[network.trips[trip].pattern]);
            if from[1].max(to[1]) as usize <= first_lane {
                continue;
            }
            let runs = |[start, end]: [u32; 2]| {
                let lanes = (*self.lanes)[start as usize..end as usize].iter();
                lanes.flat_map(|it| it.runs.start.index()..it.runs.end.index()).map(RunId::new)
            };
            for from in runs(from) {
                let ended = &self.runs[from];
                let is_next = |&to: &RunId| {
                    self.runs[to].day == ended.day && self.runs[to].last_start > ended.start
                };
                links.extend(runs(to).filter(is_next).take(MOST_WINDOWS).map(|to| (from, to)));
            }
        }
        links
    }
}
