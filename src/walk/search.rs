//! Shortest walks along streets: Dijkstra's search, or A* where the goals are known.

use rustc_hash::FxHashSet;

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
    /// Whether a way that is not private meets there.
    is_public: Table<JunctionId, bool>,
    /// The junctions of the private grounds in which the starts lie.
    home: FxHashSet<JunctionId>,
    longest: Decimetres,
    is_step_free: bool,
    /// The walks lead to the starts, and not from them.
    is_backward: bool,
}

/// A part of a walk along one edge, or with none between a point and the streets.
pub(crate) struct Stretch {
    pub edge: Option<EdgeId>,
    pub points: Vec<Point>,
}

/// An edge as seen from one of its ends.
#[derive(Clone, Copy)]
struct Link {
    to: JunctionId,
    edge: EdgeId,
    length: Decimetres,
    has_steps: bool,
    /// From private ground onto a public way. Only a walk that starts there may leave by it.
    is_exit: bool,
    /// Whether it may be walked away from this end, and toward it.
    is_open: [bool; 2],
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

/// How a way gets to an anchor.
#[derive(Clone, Copy)]
pub(crate) enum Finish {
    /// From this end of the anchor's edge.
    FromEnd(usize),
    /// From a start on the same edge.
    AlongEdge,
    /// From a start that is nearer than the street is.
    Straight,
}

impl Stretch {
    pub fn at(point: Point) -> Self {
        Self { edge: None, points: vec![point] }
    }
}

impl Reach {
    pub fn metres(self) -> Metres {
        (self.length + 5) / 10
    }
}

impl StreetSearch {
    pub fn new(streets: &Streets) -> Self {
        let ways = || streets.edges.entries().filter(|(_, it)| it.kind != EdgeKind::Barrier);
        let junctions = streets.junctions.len();
        let mut is_public = Table::filled(false, junctions);
        for (_, edge) in ways().filter(|(_, it)| !it.traits.is_private) {
            edge.ends.into_iter().for_each(|end| is_public[end] = true);
        }
        let mut links = Vec::with_capacity(2 * streets.edges.len());
        for (id, edge) in ways() {
            let ([first, second], has_steps) = (edge.ends, edge.kind == EdgeKind::Steps);
            let link = |end: usize| {
                let is_open = [end, 1 - end].map(|it| edge.traits.flow.leads_to(it));
                let to = edge.ends[end];
                let is_exit = edge.traits.is_private && is_public[to];
                Link { to, edge: id, length: edge.length, has_steps, is_exit, is_open }
            };
            links.extend([(first, link(1)), (second, link(0))]);
        }
        Self {
            links: Lists::grouped(junctions, &links),
            lengths: Table::filled(UNREACHED, junctions),
            trails: Table::filled(Trail { start: 0, edge: None }, junctions),
            reached: Vec::new(),
            queue: BucketQueue::new(),
            starts: Vec::new(),
            is_public,
            home: FxHashSet::default(),
            longest: 0,
            is_step_free: false,
            is_backward: false,
        }
    }

    /// Finds every walk of up to `longest` from the nearest of `starts`, or to it, for [`Self::reach`].
    pub fn spread(
        &mut self,
        streets: &Streets,
        starts: &[Anchor],
        longest: Metres,
        is_step_free: bool,
        is_backward: bool,
    ) {
        self.is_backward = is_backward;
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
        self.is_backward = false;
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
            } else if is_passable
                && (start.along == goal.along
                    || self.may_go(streets, goal, usize::from(start.along < goal.along)))
            {
                offer(
                    start.gap + start.along.abs_diff(goal.along) + goal.gap,
                    index,
                    Finish::AlongEdge,
                );
            }
        }
        if is_passable {
            for (end, (junction, rest)) in ways_out(streets, goal).into_iter().enumerate() {
                if rest > goal.gap && !self.may_go(streets, goal, 1 - end) {
                    continue;
                }
                offer(
                    self.lengths[junction] + rest,
                    self.trails[junction].start as usize,
                    Finish::FromEnd(end),
                );
            }
        }
        best
    }

    /// The way of a walk that [`Self::join`] has found.
    pub fn trace(&self, streets: &Streets, goal: Anchor, reach: Reach) -> Vec<Stretch> {
        let (start, mut stretches) = (self.starts[reach.start], vec![Stretch::at(goal.point)]);
        let position = |edge: EdgeId, end: usize| [0, streets.edges[edge].length][end];
        let mut came_by = |edge, from, to| {
            stretches.push(Stretch { edge: Some(edge), points: streets.stretch(edge, from, to) });
        };
        match reach.finish {
            Finish::Straight => {}
            Finish::AlongEdge => came_by(goal.edge, start.along, goal.along),
            Finish::FromEnd(end) => {
                came_by(goal.edge, position(goal.edge, end), goal.along);
                let mut at = streets.edges[goal.edge].ends[end];
                while let Some(edge) = self.trails[at].edge {
                    let ends = streets.edges[edge].ends;
                    let here = usize::from(at != ends[0]);
                    came_by(edge, position(edge, 1 - here), position(edge, here));
                    at = ends[1 - here];
                }
                // By length too, since both ends of a loop are one junction.
                let end = usize::from(ways_out(streets, start)[0] != (at, self.lengths[at]));
                came_by(start.edge, start.along, position(start.edge, end));
            }
        }
        stretches.push(Stretch::at(start.point));
        stretches.reverse();
        stretches
    }

    fn begin(&mut self, streets: &Streets, starts: &[Anchor], longest: Metres, is_step_free: bool) {
        for junction in self.reached.drain(..) {
            self.lengths[junction] = UNREACHED;
        }
        // Up to what still rounds to `longest`.
        (self.longest, self.is_step_free) = (longest * 10 + 4, is_step_free);
        starts.clone_into(&mut self.starts);
        self.queue.clear();
        self.find_home(streets);
        for (&anchor, start) in starts.iter().zip(0..) {
            if self.is_passable(streets, anchor) {
                for (end, (junction, length)) in ways_out(streets, anchor).into_iter().enumerate() {
                    if length == anchor.gap || self.may_go(streets, anchor, end) {
                        self.improve(junction, length, Trail { start, edge: None }, |_| 0);
                    }
                }
            }
        }
    }

    fn find_home(&mut self, streets: &Streets) {
        self.home.clear();
        let mut ahead: Vec<_> =
            self.starts.iter().flat_map(|it| streets.edges[it.edge].ends).collect();
        while let Some(junction) = ahead.pop() {
            if !self.is_public[junction] && self.home.insert(junction) {
                ahead.extend(self.links[junction].iter().map(|link| link.to));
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
                if link.is_open[usize::from(self.is_backward)]
                    && !(link.has_steps && self.is_step_free)
                    && (!link.is_exit || self.home.contains(&junction))
                {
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

    /// Whether the search may go along an anchor's edge, toward the end with this index.
    fn may_go(&self, streets: &Streets, anchor: Anchor, end: usize) -> bool {
        streets.edges[anchor.edge].traits.flow.leads_to(end ^ usize::from(self.is_backward))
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
