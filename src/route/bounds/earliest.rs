//! One pass forward from the origin: the first vehicle that a rider can be on, all over the network.

use crate::network::StopId;
use crate::route::Query;
use crate::table::Table;
use crate::time::Seconds;
use crate::timetable::{CallAt, LaneId, Vehicle};
use crate::walk::BucketQueue;

/// No rider is in a state sooner. [`Seconds::FOREVER`] means never.
pub(super) struct Earliest {
    /// For each call of each lane, the first vehicle to leave it with the rider on board, and when.
    pub vehicles: Vec<Option<Vehicle>>,
    pub departures: Vec<Seconds>,
    pub ready: Table<StopId, Seconds>,
    /// By published arrivals.
    pub alighted: Table<StopId, Seconds>,
}

impl Earliest {
    pub fn new(query: &Query) -> Self {
        let calls = query.transit.timetable.calls.items().len();
        let unreached = Table::filled(Seconds::FOREVER, query.transit.network.stops.len());
        let found = Self {
            vehicles: vec![None; calls],
            departures: vec![Seconds::FOREVER; calls],
            ready: unreached.clone(),
            alighted: unreached,
        };
        let mut pass = Pass { query, found, queue: BucketQueue::new() };
        for end in &query.ends.from_origin {
            pass.get_ready(end.stop, query.at + end.walk.time);
        }
        while pass.queue.next_bucket().is_some() {
            while let Some((node, time)) = pass.queue.pop() {
                pass.follow(node, time);
            }
        }
        pass.found
    }
}

#[derive(Clone, Copy)]
enum Node {
    Ready(StopId),
    Alighted(StopId),
    /// On board at the lane's end.
    Seated(LaneId),
}

struct Pass<'a> {
    query: &'a Query<'a>,
    found: Earliest,
    queue: BucketQueue<(Node, Seconds)>,
}

impl Pass<'_> {
    fn follow(&mut self, node: Node, time: Seconds) {
        let (query, timetable) = (self.query, self.query.transit.timetable);
        match node {
            Node::Ready(stop) if time == self.found.ready[stop] && query.can_use_stop(stop) => {
                timetable.boardings[stop].iter().for_each(|&call| self.board(call, time));
            }
            Node::Alighted(stop) if time == self.found.alighted[stop] => {
                query.each_possible_change(stop, |change| {
                    self.get_ready(change.to, time + change.takes);
                });
            }
            Node::Seated(lane) => {
                for &next in timetable.sequels[lane].iter().filter(|&&next| query.can_use(next)) {
                    if let Some(vehicle) = query.transit.first_leaving(CallAt::new(next, 0), time) {
                        self.ride(CallAt::new(next, 0), vehicle);
                    }
                }
            }
            _ => {}
        }
    }

    fn board(&mut self, call: CallAt, ready: Seconds) {
        let (transit, timetable) = (self.query.transit, self.query.transit.timetable);
        let (index, on) = (timetable.index(call), call.position());
        let departure = |vehicle| transit.schedule(vehicle).departure(on);
        let is_first = |known| timetable.before(known).is_none_or(|it| departure(it) < ready);
        if ready <= self.found.departures[index]
            && !self.found.vehicles[index].is_some_and(is_first)
            && self.query.can_use(call.lane)
            && let Some(first) = transit.first_leaving(call, ready)
            && let Some(vehicle) = transit.first_catchable(first, on, ready)
            && self.query.is_within_horizon(departure(vehicle))
        {
            self.ride(call, vehicle);
        }
    }

    fn ride(&mut self, from: CallAt, vehicle: Vehicle) {
        let timetable = self.query.transit.timetable;
        let schedule = self.query.transit.schedule(vehicle);
        let first = timetable.calls.range(from.lane).start;
        for (next, call) in timetable.calls[from.lane].iter().enumerate().skip(from.position() + 1)
        {
            let index = first + next - 1;
            if self.found.vehicles[index].is_some_and(|known| known <= vehicle) {
                return;
            }
            self.found.vehicles[index] = Some(vehicle);
            self.found.departures[index] = schedule.departure(next - 1);
            if call.can_alight && schedule.arrival(next) < self.found.alighted[call.stop] {
                self.found.alighted[call.stop] = schedule.arrival(next);
                self.push(Node::Alighted(call.stop), schedule.arrival(next));
            }
        }
        self.push(Node::Seated(from.lane), schedule.arrival(schedule.last()));
    }

    fn get_ready(&mut self, stop: StopId, time: Seconds) {
        if time < self.found.ready[stop] {
            self.found.ready[stop] = time;
            self.push(Node::Ready(stop), time);
        }
    }

    fn push(&mut self, node: Node, time: Seconds) {
        self.queue.push((time - self.query.at).0.max(0) as u32, (node, time));
    }
}
