//! Spreads a measure backward from the destination, nearest first.

use super::Bounds;
use crate::network::{LONGEST_CHANGE_WALK, StopId};
use crate::route::{Change, Query};
use crate::table::{Id, Table};
use crate::time::Seconds;
use crate::timetable::{CallAt, LaneId, Position};
use crate::walk::BucketQueue;
use crate::walk::Stroll;

/// What a pass adds up.
pub(super) trait Measure {
    /// None for a lane that does not run.
    fn boarding(&self, lane: LaneId) -> Option<Seconds>;
    fn last_walk(&self, walk: Stroll) -> Seconds;
    fn change(&self, change: &Change) -> Seconds;
    /// Goes back along a lane from an exit for as long as that lowers `aboard`, and reports each fall.
    fn ride(&mut self, exit: Exit, aboard: &mut [Seconds], lowered: impl FnMut(Position, Seconds));
}

/// The end of a ride, and what remains after it.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    pub call: CallAt,
    pub is_seated: bool,
    pub left: Seconds,
}

#[derive(Clone, Copy)]
enum Node {
    Alighted(StopId),
    Ready(StopId),
    Seated(LaneId),
}

struct Pass<'a, M> {
    query: &'a Query<'a>,
    measure: M,
    bounds: Bounds,
    /// What getting on adds, for the lanes that can be used.
    boardings: Table<LaneId, Option<Seconds>>,
    /// What a change adds, by the metres of its walk. Most of a pass is spent on walks.
    by_distance: Vec<Seconds>,
    /// The stops whose bounds the walks to one stop have lowered.
    shortened: Vec<StopId>,
    queue: Queue,
}

/// Holds a node once for each fall of its bound; all but the last are stale.
struct Queue(BucketQueue<(Node, Seconds)>);

/// A bound on time is below zero by at most this, where vehicles typically run early.
const LOWEST: Seconds = Seconds(-Seconds::HOUR.0);

/// With a `margin`, the pass ends that far beyond the origin's bound, and all else gets that bound.
pub(super) fn run(query: &Query, measure: impl Measure, margin: Option<Seconds>) -> Bounds {
    let timetable = query.transit.timetable;
    let unreached = Table::filled(Seconds::FOREVER, query.transit.network.stops.len());
    let mut pass = Pass {
        query,
        bounds: Bounds {
            aboard: vec![Seconds::FOREVER; timetable.calls.items().len()],
            ready: unreached.clone(),
            alighted: unreached,
            seated: Table::filled(Seconds::FOREVER, timetable.lanes.len()),
        },
        boardings: timetable
            .lanes
            .ids()
            .map(|lane| measure.boarding(lane).filter(|_| query.can_use(lane)))
            .collect(),
        by_distance: (0..=LONGEST_CHANGE_WALK)
            .map(|distance| query.usual_change(StopId::new(0), query.gait.over(distance)))
            .map(|change| measure.change(&change))
            .collect(),
        shortened: Vec::new(),
        queue: Queue(BucketQueue::new()),
        measure,
    };
    for end in &query.ends.to_destination {
        pass.queue.lower(
            &mut pass.bounds.alighted[end.stop],
            pass.measure.last_walk(end.walk),
            Node::Alighted(end.stop),
        );
    }
    while let Some(least) = pass.queue.0.next_bucket().map(|key| LOWEST + Seconds(key as i32)) {
        if margin.is_some_and(|margin| pass.at_origin() + margin <= least) {
            pass.cap(least);
            break;
        }
        while let Some((node, left)) = pass.queue.0.pop() {
            pass.follow(node, left);
        }
    }
    pass.bounds
}

impl Queue {
    #[inline]
    fn lower(&mut self, bound: &mut Seconds, left: Seconds, node: Node) {
        if left < *bound {
            *bound = left;
            self.push(node, left);
        }
    }

    #[inline]
    fn push(&mut self, node: Node, left: Seconds) {
        self.0.push((left - LOWEST).0.max(0) as u32, (node, left));
    }
}

impl<M: Measure> Pass<'_, M> {
    fn follow(&mut self, node: Node, left: Seconds) {
        let timetable = self.query.transit.timetable;
        match node {
            Node::Ready(stop) if left == self.bounds.ready[stop] => self.change_into(stop, left),
            Node::Alighted(stop)
                if left == self.bounds.alighted[stop] && self.query.can_use_stop(stop) =>
            {
                for &call in &timetable.alightings[stop] {
                    self.ride(Exit { call, is_seated: false, left });
                }
            }
            Node::Seated(lane) if left == self.bounds.seated[lane] => {
                self.ride(Exit {
                    call: CallAt::new(lane, timetable.calls[lane].len() - 1),
                    is_seated: true,
                    left,
                });
            }
            _ => {}
        }
    }

    fn ride(&mut self, exit: Exit) {
        let (timetable, lane) = (self.query.transit.timetable, exit.call.lane);
        let Some(boarding) = self.boardings[lane] else { return };
        let Bounds { aboard, ready, seated, .. } = &mut self.bounds;
        let calls = &timetable.calls[lane];
        self.measure.ride(exit, &mut aboard[timetable.calls.range(lane)], |position, left| {
            let call = calls[position];
            if call.can_board {
                self.queue.lower(&mut ready[call.stop], left + boarding, Node::Ready(call.stop));
            }
            for &feeder in timetable.feeders[lane].iter().take_while(|_| position == 0) {
                self.queue.lower(&mut seated[feeder], left, Node::Seated(feeder));
            }
        });
    }

    fn change_into(&mut self, stop: StopId, left: Seconds) {
        let Self { query, measure, by_distance, shortened, queue, bounds, .. } = self;
        let walks = &query.transit.network.walks[stop];
        if shortened.len() < walks.len() {
            shortened.resize(walks.len(), stop);
        }
        // Whether a walk lowers a bound is a toss-up, so this loop does not branch on it.
        let mut count = 0;
        for twin in walks {
            let Some(distance) = twin.distance(query.gait.is_step_free) else { continue };
            let through = left + by_distance[distance.min(LONGEST_CHANGE_WALK) as usize];
            let bound = &mut bounds.alighted[twin.to];
            shortened[count] = twin.to;
            count += usize::from(through < *bound);
            *bound = through.min(*bound);
        }
        shortened[..count]
            .iter()
            .for_each(|&from| queue.push(Node::Alighted(from), bounds.alighted[from]));

        let mut lower = |from, added| {
            queue.lower(&mut bounds.alighted[from], left + added, Node::Alighted(from))
        };
        lower(stop, by_distance[0]);
        query.each_special_change_into(stop, |from, change| lower(from, measure.change(&change)));
    }

    fn at_origin(&self) -> Seconds {
        let ends = self.query.ends.from_origin.iter();
        ends.map(|end| self.measure.last_walk(end.walk) + self.bounds.ready[end.stop])
            .fold(Seconds::FOREVER, Seconds::min)
    }

    fn cap(&mut self, least: Seconds) {
        let (timetable, bounds) = (self.query.transit.timetable, &mut self.bounds);
        let cap = |bound: &mut Seconds| *bound = least.min(*bound);
        bounds.ready.iter_mut().chain(bounds.alighted.iter_mut()).for_each(cap);
        for lane in timetable.lanes.ids().filter(|&lane| self.boardings[lane].is_some()) {
            let calls = timetable.calls.range(lane);
            bounds.aboard[calls.start..calls.end - 1].iter_mut().for_each(cap);
        }
        timetable.feeders.items().iter().for_each(|&lane| cap(&mut bounds.seated[lane]));
    }
}
