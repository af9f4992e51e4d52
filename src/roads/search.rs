//! The most pleasant drives along streets: Dijkstra's search, or A* toward one goal.
//!
//! The limit on time ends the search but prunes nothing. Otherwise a way that is disliked would
//! turn up where the best one is too long, and could not be found again to be drawn.

use super::Wheels;
use super::graph::{Graph, Map};
use super::pace::{Cost, Paces};
use crate::geo::Plane;
use crate::network::{Anchor, Decimetres, EdgeId, JunctionId, Streets, decimetres};
use crate::table::Table;
use crate::walk::{BucketQueue, Finish};

/// The weight of one key of the queue.
const KEY: u32 = 64;

/// So near a junction, a point counts as at it, whichever way its own street runs.
const LEEWAY: Decimetres = 50;

/// Keeps A*'s estimate below the truth, despite rounding and the Earth's curve.
const CAUTION: f64 = 0.95;

pub(super) struct Search<'a> {
    streets: &'a Streets,
    graph: &'a Graph,
    wheels: Wheels,
    paces: Paces,
    /// The drives lead to the starts, and not from them.
    is_backward: bool,
    starts: Vec<(Anchor, Cost)>,
    /// A junction's place in `labels`, from 1.
    slots: Table<JunctionId, u32>,
    labels: Vec<Label>,
    queue: BucketQueue<(JunctionId, u32)>,
    /// The latest time that is of use, and the greatest weight that has been seen within it.
    longest: u32,
    horizon: u32,
    goal: Option<(Plane, Anchor)>,
}

#[derive(Clone, Copy)]
struct Label {
    cost: Cost,
    start: u32,
    /// The edge that led here, and the index of this end.
    edge: EdgeId,
    end: u8,
    is_first: bool,
    /// It has been on public roads, so that a private way may only be its end.
    is_out: bool,
}

/// The best drive to an anchor. Its cost includes the wait at its start.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub cost: Cost,
    pub start: usize,
    finish: Finish,
}

/// An edge, from one distance along it to another.
pub(super) type Run = (EdgeId, [Decimetres; 2]);

impl<'a> Search<'a> {
    pub fn new(map: &'a Map, wheels: Wheels, starts: Vec<(Anchor, Cost)>, is_onward: bool) -> Self {
        Self {
            streets: &map.streets,
            graph: map.graph(wheels),
            wheels,
            paces: Paces::new(wheels),
            is_backward: !is_onward,
            starts,
            slots: Table::filled(0, map.streets.junctions.len()),
            labels: Vec::new(),
            queue: BucketQueue::new(),
            longest: 0,
            horizon: 0,
            goal: None,
        }
    }

    /// Finds, for [`Self::reach`], every best drive to a goal that is over by the time `longest`.
    pub fn spread(&mut self, goals: impl Iterator<Item = Anchor>, longest: u32) {
        self.longest = longest;
        self.begin();
        self.run_to_horizon();
        // A goal lies beyond a junction, and the way by its edge's other end may yet be better.
        let costs = goals.filter_map(|goal| self.reach(goal)).map(|it| it.cost);
        let heaviest = costs.filter(|it| it.time <= longest).map(|it| it.weight).max();
        self.horizon = self.horizon.max(heaviest.unwrap_or(0));
        self.run_to_horizon();
    }

    /// The best drive to one goal.
    pub fn join(&mut self, goal: Anchor) -> Option<Vec<Run>> {
        self.goal = Some((Plane::around(goal.point), goal));
        self.begin();
        loop {
            let best = self.reach(goal);
            match self.queue.next_bucket() {
                Some(least) if best.is_none_or(|it| least <= it.cost.weight / KEY) => {
                    self.empty_bucket();
                }
                _ => return self.trace(goal, best?),
            }
        }
    }

    pub fn reach(&self, goal: Anchor) -> Option<Reach> {
        let mut best: Option<Reach> = None;
        let mut offer = |cost: Cost, start, finish| {
            if best.is_none_or(|best| cost.weight < best.cost.weight) {
                best = Some(Reach { cost, start, finish });
            }
        };
        let last = Cost::on_foot(goal.gap);
        for (index, &(start, wait)) in self.starts.iter().enumerate() {
            if start.edge != goal.edge {
                continue;
            }
            let straight = decimetres(start.point.distance(goal.point));
            if straight <= start.gap.max(goal.gap) {
                offer(wait + Cost::on_foot(straight), index, Finish::Straight);
            } else if let Some(cost) = self.cost((goal.edge, [start.along, goal.along])) {
                offer(wait + Cost::on_foot(start.gap) + cost + last, index, Finish::AlongEdge);
            }
        }
        for (end, junction) in self.streets.edges[goal.edge].ends.into_iter().enumerate() {
            if let Some(label) = self.label(junction)
                && let Some(cost) = self.cost((goal.edge, [self.at(goal.edge, end), goal.along]))
            {
                offer(label.cost + cost + last, label.start as usize, Finish::FromEnd(end));
            }
        }
        best
    }

    fn trace(&self, goal: Anchor, reach: Reach) -> Option<Vec<Run>> {
        let start = self.starts[reach.start].0;
        let end = match reach.finish {
            Finish::Straight => return Some(Vec::new()),
            Finish::AlongEdge => return Some(vec![(goal.edge, [start.along, goal.along])]),
            Finish::FromEnd(end) => end,
        };
        let mut runs = vec![(goal.edge, [self.at(goal.edge, end), goal.along])];
        let mut junction = self.streets.edges[goal.edge].ends[end];
        loop {
            let Label { edge, end, is_first, .. } = self.label(junction)?;
            let end = usize::from(end);
            let from = if is_first { start.along } else { self.at(edge, 1 - end) };
            runs.push((edge, [from, self.at(edge, end)]));
            if is_first {
                runs.reverse();
                return Some(runs);
            }
            junction = self.streets.edges[edge].ends[1 - end];
        }
    }

    fn begin(&mut self) {
        for start in 0..self.starts.len() {
            let (Anchor { edge, along, gap, .. }, wait) = self.starts[start];
            for (end, junction) in self.streets.edges[edge].ends.into_iter().enumerate() {
                if let Some(cost) = self.cost((edge, [along, self.at(edge, end)])) {
                    let (cost, start, end) =
                        (wait + Cost::on_foot(gap) + cost, start as u32, end as u8);
                    self.improve(
                        junction,
                        Label { cost, start, edge, end, is_first: true, is_out: false },
                    );
                }
            }
        }
    }

    fn run_to_horizon(&mut self) {
        while self.queue.next_bucket().is_some_and(|least| least <= self.horizon / KEY) {
            self.empty_bucket();
        }
    }

    fn empty_bucket(&mut self) {
        let graph = self.graph;
        while let Some((junction, weight)) = self.queue.pop() {
            let Some(label) = self.label(junction).filter(|it| it.cost.weight == weight) else {
                continue;
            };
            let is_out = label.is_out || graph.is_public[junction];
            for link in &graph.links[junction] {
                if let Some(going) = link.goings[usize::from(self.is_backward)]
                    && !(link.is_private && is_out && graph.is_public[link.to])
                {
                    let cost = label.cost + self.paces.cost(going, link.length);
                    let (edge, end) = (link.edge, link.end);
                    self.improve(
                        link.to,
                        Label { cost, edge, end, is_first: false, is_out, ..label },
                    );
                }
            }
        }
    }

    fn improve(&mut self, junction: JunctionId, label: Label) {
        let Cost { weight, time, .. } = label.cost;
        match self.slots[junction].checked_sub(1).map(|slot| &mut self.labels[slot as usize]) {
            Some(known) if known.cost.weight <= weight => return,
            Some(known) => *known = label,
            None => {
                self.labels.push(label);
                self.slots[junction] = self.labels.len() as u32;
            }
        }
        if time <= self.longest {
            self.horizon = self.horizon.max(weight);
        }
        let ahead = self.goal.map_or(0, |(plane, goal)| {
            let metres = plane.distance(goal.point, self.streets.junctions[junction]);
            (metres * CAUTION * 1000.0 / self.wheels.top_speed()) as u32
        });
        self.queue.push(weight.saturating_add(ahead) / KEY, (junction, weight));
    }

    fn label(&self, junction: JunctionId) -> Option<Label> {
        self.slots[junction].checked_sub(1).map(|slot| self.labels[slot as usize])
    }

    /// Of a run in the direction of the search. None if that is closed.
    fn cost(&self, (edge, [from, to]): Run) -> Option<Cost> {
        let goings = self.wheels.goings(self.streets.edges[edge].traits.rules);
        let length = from.abs_diff(to);
        match goings[usize::from((from < to) != self.is_backward)] {
            Some(going) => Some(self.paces.cost(going, length)),
            None => (length <= LEEWAY).then(|| Cost::on_foot(length)),
        }
    }

    /// How far along an edge its end with this index lies.
    fn at(&self, edge: EdgeId, end: usize) -> Decimetres {
        [0, self.streets.edges[edge].length][end]
    }
}
