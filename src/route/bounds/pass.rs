//! Spreads a measure backward from the destination, in rounds of one ride each.

use super::Bounds;
use crate::network::{Id, LONGEST_CHANGE_WALK, Metres, Seconds, StopId, Table};
use crate::route::{Change, Query};
use crate::timetable::{CallAt, LaneId, Position};
use crate::walk::Stroll;

/// What a pass adds up.
pub(super) trait Measure {
    fn is_running(&self, lane: LaneId) -> bool;
    fn last_walk(&self, walk: Stroll) -> Seconds;
    fn change(&self, change: &Change) -> Seconds;
    /// Calls `found` for the positions before `from`, from the last to the first.
    fn scan(
        &self,
        lane: LaneId,
        from: Position,
        exits: Exits,
        found: impl FnMut(Position, Seconds),
    );
}

/// The bounds for the two ways in which a ride ends.
#[derive(Clone, Copy)]
pub(super) struct Exits<'a> {
    pub alighted: &'a Table<StopId, Seconds>,
    pub seated: Seconds,
}

struct Pass<'a, M> {
    query: &'a Query<'a>,
    measure: &'a M,
    bounds: Bounds,
    /// What a change adds, by the metres of its walk. Most of a pass is spent on walks.
    by_distance: Vec<Seconds>,
    /// The lanes to scan, each from its last position whose bound has fallen.
    lanes: Vec<LaneId>,
    /// 0 for a lane that is not listed, and [`CLOSED`] for one that never will be.
    scan_from: Table<LaneId, u32>,
    /// The bounds for getting off, as they were when lanes were last chosen.
    alighted_before: Table<StopId, Seconds>,
    /// The bounds for boarding, as they were when changes were last followed.
    ready_before: Table<StopId, Seconds>,
}

const CLOSED: u32 = u32::MAX;

pub(super) fn run(query: &Query, measure: &impl Measure) -> Bounds {
    let timetable = query.transit.timetable;
    let unreached = Table::filled(Seconds::FOREVER, query.transit.network.stops.len());
    let is_open = |lane| measure.is_running(lane) && query.can_use(lane);
    let mut pass = Pass {
        query,
        measure,
        bounds: Bounds {
            aboard: vec![Seconds::FOREVER; timetable.calls.items().len()],
            ready: unreached.clone(),
            alighted: unreached.clone(),
            seated: Table::filled(Seconds::FOREVER, timetable.lanes.len()),
        },
        by_distance: (0..=LONGEST_CHANGE_WALK)
            .map(|distance| on_foot(query, measure, distance))
            .collect(),
        lanes: Vec::new(),
        scan_from: timetable
            .lanes
            .ids()
            .map(|lane| if is_open(lane) { 0 } else { CLOSED })
            .collect(),
        alighted_before: unreached.clone(),
        ready_before: unreached,
    };
    for end in &query.ends.to_destination {
        pass.bounds.alighted[end.stop] = measure.last_walk(end.walk);
    }
    while pass.choose_lanes() {
        for lane in std::mem::take(&mut pass.lanes) {
            pass.scan(lane);
        }
        pass.follow_changes();
    }
    pass.bounds
}

fn on_foot(query: &Query, measure: &impl Measure, distance: Metres) -> Seconds {
    measure.change(&query.usual_change(StopId::new(0), query.gait.over(distance)))
}

impl<M: Measure> Pass<'_, M> {
    fn choose_lanes(&mut self) -> bool {
        for stop in self.alighted_before.ids() {
            if self.bounds.alighted[stop] >= self.alighted_before[stop] {
                continue;
            }
            if !self.query.can_use_stop(stop) {
                self.bounds.alighted[stop] = Seconds::FOREVER;
                continue;
            }
            self.alighted_before[stop] = self.bounds.alighted[stop];
            self.query.transit.timetable.alightings[stop]
                .iter()
                .for_each(|&call| self.choose(call));
        }
        !self.lanes.is_empty()
    }

    fn choose(&mut self, call: CallAt) {
        let from = &mut self.scan_from[call.lane];
        if *from == 0 {
            self.lanes.push(call.lane);
        }
        *from = (call.position() as u32).max(*from);
    }

    fn scan(&mut self, lane: LaneId) {
        let timetable = self.query.transit.timetable;
        let Bounds { aboard, ready, alighted, seated } = &mut self.bounds;
        let (calls, aboard) = (&timetable.calls[lane], &mut aboard[timetable.calls.range(lane)]);
        let from = std::mem::take(&mut self.scan_from[lane]) as Position;
        let was_at_start = aboard[0];
        self.measure.scan(
            lane,
            from,
            Exits { alighted, seated: seated[lane] },
            |position, left| {
                let call = &calls[position];
                aboard[position] = aboard[position].min(left);
                if call.can_board {
                    ready[call.stop] = ready[call.stop].min(left);
                }
            },
        );
        let at_start = aboard[0];
        for &feeder in timetable.feeders[lane].iter().filter(|_| at_start < was_at_start) {
            if at_start < self.bounds.seated[feeder] {
                self.bounds.seated[feeder] = at_start;
                self.choose(CallAt::new(feeder, timetable.calls[feeder].len() - 1));
            }
        }
    }

    fn follow_changes(&mut self) {
        let (query, measure, by_distance) = (self.query, self.measure, &self.by_distance);
        let alighted = &mut self.bounds.alighted;
        for (stop, &left) in self.bounds.ready.entries() {
            if left >= std::mem::replace(&mut self.ready_before[stop], left) {
                continue;
            }
            let mut lower = |from: StopId, added| alighted[from] = alighted[from].min(left + added);
            lower(stop, by_distance[0]);
            for twin in &query.transit.network.walks[stop] {
                if let Some(Stroll { distance, .. }) = query.gait.along_walk(twin) {
                    let known = by_distance.get(distance as usize).copied();
                    lower(twin.to, known.unwrap_or_else(|| on_foot(query, measure, distance)));
                }
            }
            query.each_special_change_into(stop, |from, change| {
                lower(from, measure.change(&change))
            });
        }
    }
}
