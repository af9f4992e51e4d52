//! Shortest walks along streets: Dijkstra's search, or A* where the goals are known.

use super::queue::BucketQueue;
use crate::geo::{Metres, Plane, Point};
use crate::network::{Anchor, Decimetres, EdgeId, EdgeKind, JunctionId, Streets, decimetres};
use crate::table::{Lists, Table};

const UNREACHED: Decimetres = Decimetres::MAX / 2;

/// Keeps A*'s estimate below the truth, despite rounding and the Earth's curve.
const CAUTION: f64 = 0.98;

/// Holds the last search, and its memory for the next.
pub(crate) struct StreetSearch {
    links: Lists<JunctionId, Link>,
    lengths: Table<JunctionId, Decimetres>,
    /// Valid only for the junctions in `reached`.
    trails: Table<JunctionId, Trail>,
    reached: Vec<JunctionId>,
    queue: BucketQueue<(JunctionId, Decimetres)>,
    starts: Vec<Anchor>,
    longest: Decimetres,
    is_step_free: bool,
}

/// An edge as seen from one of its ends.
#[derive(Clone, Copy)]
struct Link {
    to: JunctionId,
    edge: EdgeId,
    length: Decimetres,
    has_steps: bool,
}

/// How a junction was reached.
#[derive(Clone, Copy)]
struct Trail {
    start: u32,
    /// None straight from the start.
    edge: Option<EdgeId>,
}

/// The shortest walk to an anchor.
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    length: Decimetres,
    /// The index of the start that it comes from.
    pub start: usize,
    finish: Finish,
}

#[derive(Clone, Copy)]
enum Finish {
    /// From this end of the anchor's edge.
    FromEnd(usize),
    /// From a start on the same edge.
    AlongEdge,
    /// From a start that is nearer than the street is.
    Straight,
}

impl Reach {
    pub fn metres(self) -> Metres {
        (self.length + 5) / 10
    }
}

impl StreetSearch {
    pub fn new(streets: &Streets) -> Self {
        let mut links = Vec::with_capacity(2 * streets.edges.len());
        for (id, edge) in streets.edges.entries().filter(|(_, it)| it.kind != EdgeKind::Barrier) {
            let ([first, second], has_steps) = (edge.ends, edge.kind == EdgeKind::Steps);
            let link = |to| Link { to, edge: id, length: edge.length, has_steps };
            links.extend([(first, link(second)), (second, link(first))]);
        }
        let junctions = streets.junctions.len();
        Self {
            links: Lists::grouped(junctions, &links),
            lengths: Table::filled(UNREACHED, junctions),
            trails: Table::filled(Trail { start: 0, edge: None }, junctions),
            reached: Vec::new(),
            queue: BucketQueue::new(),
            starts: Vec::new(),
            longest: 0,
            is_step_free: false,
        }
    }

    /// Finds every walk of up to `longest` from the nearest of `starts`, for [`Self::reach`].
    pub fn spread(
        &mut self,
        streets: &Streets,
        starts: &[Anchor],
        longest: Metres,
        is_step_free: bool,
    ) {
        self.begin(streets, starts, longest, is_step_free);
        while self.queue.next_bucket().is_some() {
            self.empty_bucket(|_| 0);
        }
    }

    /// The shortest walk from any start to any goal, and the index of that goal.
    pub fn join(
        &mut self,
        streets: &Streets,
        [starts, goals]: [&[Anchor]; 2],
        longest: Metres,
        is_step_free: bool,
    ) -> Option<(Reach, usize)> {
        let centre = goals.first()?.point;
        let plane = Plane::around(centre);
        let radius =
            goals.iter().map(|goal| plane.distance(centre, goal.point)).fold(0.0, f64::max);
        // What is negative becomes 0.
        let estimate = |at: JunctionId| {
            decimetres((plane.distance(centre, streets.junctions[at]) - radius) * CAUTION)
        };
        self.begin(streets, starts, longest, is_step_free);
        loop {
            let reaches = goals
                .iter()
                .zip(0..)
                .filter_map(|(&goal, index)| Some((self.reach(streets, goal)?, index)));
            let best = reaches.min_by_key(|(reach, _)| reach.length);
            match self.queue.next_bucket() {
                Some(least) if best.is_none_or(|(reach, _)| least < reach.length) => {
                    self.empty_bucket(estimate)
                }
                _ => return best,
            }
        }
    }

    pub fn reach(&self, streets: &Streets, goal: Anchor) -> Option<Reach> {
        let mut best: Option<Reach> = None;
        let mut offer = |length, start, finish| {
            if length <= self.longest && best.is_none_or(|best| length < best.length) {
                best = Some(Reach { length, start, finish });
            }
        };
        let is_passable = self.is_passable(streets, goal);
        for (index, start) in self.starts.iter().enumerate().filter(|(_, it)| it.edge == goal.edge)
        {
            let straight = decimetres(start.point.distance(goal.point));
            if straight <= start.gap.min(goal.gap) {
                offer(straight, index, Finish::Straight);
            } else if is_passable {
                offer(
                    start.gap + start.along.abs_diff(goal.along) + goal.gap,
                    index,
                    Finish::AlongEdge,
                );
            }
        }
        if is_passable {
            for (end, (junction, rest)) in ways_out(streets, goal).into_iter().enumerate() {
                offer(
                    self.lengths[junction] + rest,
                    self.trails[junction].start as usize,
                    Finish::FromEnd(end),
                );
            }
        }
        best
    }

    /// The line of a walk that the last search found.
    pub fn trace(&self, streets: &Streets, goal: Anchor, reach: Reach) -> Vec<Point> {
        let (start, mut points) = (self.starts[reach.start], vec![goal.point]);
        let position = |edge: EdgeId, end: usize| [0, streets.edges[edge].length][end];
        match reach.finish {
            Finish::Straight => {}
            Finish::AlongEdge => points.extend(streets.stretch(goal.edge, goal.along, start.along)),
            Finish::FromEnd(end) => {
                points.extend(streets.stretch(goal.edge, goal.along, position(goal.edge, end)));
                let mut at = streets.edges[goal.edge].ends[end];
                while let Some(edge) = self.trails[at].edge {
                    let ends = streets.edges[edge].ends;
                    let here = usize::from(at != ends[0]);
                    points.extend(streets.stretch(
                        edge,
                        position(edge, here),
                        position(edge, 1 - here),
                    ));
                    at = ends[1 - here];
                }
                // By length too, since both ends of a loop are one junction.
                let end = usize::from(ways_out(streets, start)[0] != (at, self.lengths[at]));
                points.extend(streets.stretch(start.edge, position(start.edge, end), start.along));
            }
        }
        points.push(start.point);
        points.reverse();
        points
    }

    fn begin(&mut self, streets: &Streets, starts: &[Anchor], longest: Metres, is_step_free: bool) {
        for junction in self.reached.drain(..) {
            self.lengths[junction] = UNREACHED;
        }
        // Up to what still rounds to `longest`.
        (self.longest, self.is_step_free) = (longest * 10 + 4, is_step_free);
        starts.clone_into(&mut self.starts);
        self.queue.clear();
        for (&anchor, start) in starts.iter().zip(0..) {
            if self.is_passable(streets, anchor) {
                for (junction, length) in ways_out(streets, anchor) {
                    self.improve(junction, length, Trail { start, edge: None }, |_| 0);
                }
            }
        }
    }

    fn empty_bucket(&mut self, estimate: impl Fn(JunctionId) -> Decimetres + Copy) {
        while let Some((junction, length)) = self.queue.pop() {
            if length > self.lengths[junction] {
                continue;
            }
            let start = self.trails[junction].start;
            for index in self.links.range(junction) {
                let link = self.links.items()[index];
                if !(link.has_steps && self.is_step_free) {
                    self.improve(
                        link.to,
                        length + link.length,
                        Trail { start, edge: Some(link.edge) },
                        estimate,
                    );
                }
            }
        }
    }

    #[inline]
    fn improve(
        &mut self,
        junction: JunctionId,
        length: Decimetres,
        trail: Trail,
        estimate: impl Fn(JunctionId) -> Decimetres,
    ) {
        let known = self.lengths[junction];
        if length >= known {
            return;
        }
        let key = length.saturating_add(estimate(junction));
        if key > self.longest {
            return;
        }
        if known == UNREACHED {
            self.reached.push(junction);
        }
        (self.lengths[junction], self.trails[junction]) = (length, trail);
        self.queue.push(key, (junction, length));
    }

    fn is_passable(&self, streets: &Streets, anchor: Anchor) -> bool {
        !(self.is_step_free && streets.edges[anchor.edge].kind == EdgeKind::Steps)
    }
}

/// The ends of an anchor's edge, and how far each is from its point.
fn ways_out(
    streets: &Streets,
    Anchor { edge, along, gap, .. }: Anchor,
) -> [(JunctionId, Decimetres); 2] {
    let edge = streets.edges[edge];
    [(edge.ends[0], gap + along), (edge.ends[1], gap + edge.length - along)]
}
