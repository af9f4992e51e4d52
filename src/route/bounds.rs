//! Lower bounds for the rest of a journey, from one pass backward in rounds of one ride each.

use super::risk::IN_HAND_DIVISOR;
use super::{Change, Query, Weights, cost::CHANGE};
use crate::network::{Seconds, StopId, Table};
use crate::timetable::{CallAt, LaneId, Position, Vehicle};
use crate::walk::Stroll;

/// At least how much remains, from each state of a rider. [`Seconds::FOREVER`] means no way on.
pub(crate) struct Bounds {
    /// From the published departure of each call of each lane.
    pub aboard: Vec<Seconds>,
    pub ready: Table<StopId, Seconds>,
    pub alighted: Table<StopId, Seconds>,
    /// From the end of a run, for a rider who stays on board.
    pub seated: Table<LaneId, Seconds>,
}

impl Bounds {
    /// Bounds the cost, by leaving out all waiting and the risk of missing a ride.
    pub fn on_cost(query: &Query, weights: Weights, arrive_by: bool) -> Self {
        let time = if arrive_by {
            weights.reliability / i64::from(IN_HAND_DIVISOR)
        } else {
            Weights::UNIT
        };
        Pass::run(query, &CostLeft { query, weights, time })
    }

    /// Bounds how long before a deadline a rider must be in each state, waiting included.
    pub fn on_time(query: &Query, deadline: Seconds) -> Self {
        Pass::run(query, &TimeLeft { query, deadline })
    }
}

/// What a pass adds up.
trait Measure {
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
struct Exits<'a> {
    alighted: &'a Table<StopId, Seconds>,
    seated: Seconds,
}

struct Pass<'a> {
    query: &'a Query<'a>,
    bounds: Bounds,
    /// The lanes to scan, each from its last position whose bound has fallen.
    lanes: Vec<LaneId>,
    scan_from: Table<LaneId, Position>,
    alighted: Marked,
    ready: Marked,
}

impl<'a> Pass<'a> {
    fn run(query: &'a Query<'a>, measure: &impl Measure) -> Bounds {
        let timetable = query.transit.timetable;
        let (stops, lanes) = (query.transit.network.stops.len(), timetable.lanes.len());
        let mut pass = Self {
            query,
            bounds: Bounds {
                aboard: vec![Seconds::FOREVER; timetable.calls.items().len()],
                ready: Table::filled(Seconds::FOREVER, stops),
                alighted: Table::filled(Seconds::FOREVER, stops),
                seated: Table::filled(Seconds::FOREVER, lanes),
            },
            lanes: Vec::new(),
            scan_from: Table::filled(0, lanes),
            alighted: Marked::new(stops),
            ready: Marked::new(stops),
        };
        for end in &query.ends.to_destination {
            pass.lower_alighted(end.stop, measure.last_walk(end.walk));
        }
        while pass.choose_lanes() {
            for lane in std::mem::take(&mut pass.lanes) {
                pass.scan(lane, measure);
            }
            while let Some(stop) = pass.ready.pop() {
                let left = pass.bounds.ready[stop];
                query.each_change_into(stop, |from, change| {
                    pass.lower_alighted(from, left + measure.change(&change));
                });
            }
        }
        pass.bounds
    }

    fn lower_alighted(&mut self, stop: StopId, left: Seconds) {
        if left < self.bounds.alighted[stop] && self.query.can_use_stop(stop) {
            self.bounds.alighted[stop] = left;
            self.alighted.push(stop);
        }
    }

    fn choose_lanes(&mut self) -> bool {
        while let Some(stop) = self.alighted.pop() {
            for &call in &self.query.transit.timetable.alightings[stop] {
                self.choose(call);
            }
        }
        !self.lanes.is_empty()
    }

    fn choose(&mut self, call: CallAt) {
        let from = &mut self.scan_from[call.lane];
        if *from == 0 {
            if !self.query.can_use(call.lane) {
                return;
            }
            self.lanes.push(call.lane);
        }
        *from = call.position().max(*from);
    }

    fn scan(&mut self, lane: LaneId, measure: &impl Measure) {
        let timetable = self.query.transit.timetable;
        let Bounds { aboard, ready, alighted, seated } = &mut self.bounds;
        let (calls, aboard) = (&timetable.calls[lane], &mut aboard[timetable.calls.range(lane)]);
        let from = std::mem::take(&mut self.scan_from[lane]);
        let was_at_start = aboard[0];
        measure.scan(lane, from, Exits { alighted, seated: seated[lane] }, |position, left| {
            let call = &calls[position];
            aboard[position] = aboard[position].min(left);
            if call.can_board && left < ready[call.stop] {
                ready[call.stop] = left;
                self.ready.push(call.stop);
            }
        });
        let at_start = aboard[0];
        for &feeder in timetable.feeders[lane].iter().filter(|_| at_start < was_at_start) {
            if at_start < self.bounds.seated[feeder] {
                self.bounds.seated[feeder] = at_start;
                self.choose(CallAt::new(feeder, timetable.calls[feeder].len() - 1));
            }
        }
    }
}

/// A stack that holds no stop twice.
struct Marked {
    stops: Vec<StopId>,
    is_marked: Table<StopId, bool>,
}

impl Marked {
    fn new(stops: usize) -> Self {
        Self { stops: Vec::new(), is_marked: Table::filled(false, stops) }
    }

    fn push(&mut self, stop: StopId) {
        if !std::mem::replace(&mut self.is_marked[stop], true) {
            self.stops.push(stop);
        }
    }

    fn pop(&mut self) -> Option<StopId> {
        self.stops.pop().inspect(|&stop| self.is_marked[stop] = false)
    }
}

struct CostLeft<'a> {
    query: &'a Query<'a>,
    weights: Weights,
    /// The weight of time. For arrive-by the departure has settled all but its share of the risk.
    time: i64,
}

impl CostLeft<'_> {
    fn time(&self, time: Seconds) -> Seconds {
        Weights::at_least(time, self.time)
    }
}

impl Measure for CostLeft<'_> {
    fn last_walk(&self, walk: Stroll) -> Seconds {
        self.time(walk.time) + Weights::at_least(walk.time, self.weights.walking)
    }

    fn change(&self, change: &Change) -> Seconds {
        self.time(change.takes)
            + Weights::at_least(change.walk.time, self.weights.walking)
            + Weights::at_least(CHANGE, self.weights.transfers)
    }

    fn scan(
        &self,
        lane: LaneId,
        from: Position,
        exits: Exits,
        mut found: impl FnMut(Position, Seconds),
    ) {
        let calls = &self.query.transit.timetable.calls[lane];
        let mut left = Seconds::FOREVER;
        for (position, call) in calls[..=from].iter().enumerate().skip(1).rev() {
            let hop = call.hop;
            left += self.time(hop.to_departure);
            if position == calls.len() - 1 {
                left = exits.seated + self.time(hop.to_arrival);
            }
            if call.can_alight {
                let is_timed = self.query.connections.has_timed_change[call.stop];
                let to_arrival = hop.to_typical_arrival.min(if is_timed {
                    hop.to_arrival
                } else {
                    Seconds::FOREVER
                });
                left = left.min(exits.alighted[call.stop] + self.time(to_arrival));
            }
            left = (left + Weights::at_least(hop.unsteadiness, self.weights.reliability))
                .min(Seconds::FOREVER);
            found(position - 1, left);
        }
    }
}

struct TimeLeft<'a> {
    query: &'a Query<'a>,
    deadline: Seconds,
}

impl Measure for TimeLeft<'_> {
    fn last_walk(&self, walk: Stroll) -> Seconds {
        // The pass goes by published arrivals, but a journey ends with a typical one.
        walk.time - self.query.transit.timetable.most_ahead
    }

    fn change(&self, change: &Change) -> Seconds {
        change.takes
    }

    fn scan(
        &self,
        lane: LaneId,
        from: Position,
        exits: Exits,
        mut found: impl FnMut(Position, Seconds),
    ) {
        let transit = self.query.transit;
        let calls = &transit.timetable.calls[lane];
        let mut latest: Option<Vehicle> = None;
        for (position, call) in calls[..=from].iter().enumerate().skip(1).rev() {
            let mut left =
                if call.can_alight { exits.alighted[call.stop] } else { Seconds::FOREVER };
            if position == calls.len() - 1 {
                left = left.min(exits.seated);
            }
            let due = self.deadline - left;
            let may_be_later = |known| transit.schedule(known).arrival(position) <= due;
            if left < Seconds::FOREVER && latest.is_none_or(may_be_later) {
                latest = latest.max(transit.last_arriving(CallAt::new(lane, position), due));
            }
            if let Some(vehicle) = latest {
                found(
                    position - 1,
                    self.deadline - transit.schedule(vehicle).departure(position - 1),
                );
            }
        }
    }
}
