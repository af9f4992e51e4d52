//! The ways from one ride to the next: walks, pathways, and the feed's rules over them.

use super::Query;
use super::risk::Readiness;
use crate::network::{ChangeKind, ChangeRule, Network, PatternId, Scope, StopId, Walk};
use crate::table::{Lists, Table};
use crate::time::Seconds;
use crate::timetable::{Lane, Position, Schedule};
use crate::walk::Stroll;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Change {
    pub to: StopId,
    pub walk: Stroll,
    /// With the walk.
    pub takes: Seconds,
    /// The next vehicle waits for the rider.
    pub is_timed: bool,
    /// Set where the change holds for boarding this pattern alone.
    pub onto: Option<PatternId>,
}

/// What a search needs to know about a network's rules.
pub(crate) struct Connections {
    /// The rules that allow a change, by the stop that they lead to.
    rules_into: Lists<StopId, (StopId, ChangeKind)>,
    /// Where the open changes depend on more than the time of arrival.
    pub is_particular: Table<StopId, bool>,
    pub has_timed_change: Table<StopId, bool>,
}

impl Connections {
    pub fn new(network: &Network) -> Self {
        let reversed = network.changes.entries().flat_map(|(from, rules)| {
            let allowing = rules.iter().filter(|rule| rule.kind != ChangeKind::Forbidden);
            allowing.map(move |rule| (rule.to, (from, rule.kind)))
        });
        let has = |test: fn(&ChangeRule) -> bool| {
            network.changes.iter().map(|rules| rules.iter().any(test)).collect()
        };
        Self {
            rules_into: Lists::grouped(network.stops.len(), &reversed.collect::<Vec<_>>()),
            is_particular: has(|rule| rule.from != Scope::Any || rule.kind == ChangeKind::Timed),
            has_timed_change: has(|rule| rule.kind == ChangeKind::Timed),
        }
    }
}

impl Change {
    pub fn readiness(&self, schedule: &Schedule, off: Position) -> Readiness {
        if self.is_timed {
            return Readiness { is_awaited: true, ..Readiness::sure(schedule.arrival(off)) };
        }
        let alighted = Self::alighted(schedule, off);
        Readiness { time: alighted.time + self.takes, ..alighted }
    }

    /// When a change can start: a rider never counts on arriving early.
    pub(super) fn alighted(schedule: &Schedule, off: Position) -> Readiness {
        let time = schedule.typical_arrival(off).max(schedule.arrival(off));
        Readiness { time, spread: schedule.spread(off), is_awaited: false }
    }
}

impl Query<'_> {
    pub fn each_change(&self, from: StopId, left: &Lane, mut visit: impl FnMut(Change)) {
        let (network, timetable) = (self.transit.network, self.transit.timetable);
        let rules = &network.changes[from];
        for (to, walk) in self.walks_from(from) {
            if rules.is_empty() || rules.binary_search_by_key(&to, |rule| rule.to).is_err() {
                visit(self.usual_change(to, walk));
            }
        }
        for rules in rules.chunk_by(|a, b| a.to == b.to) {
            let to = rules[0].to;
            let rules = rules.iter().filter(|rule| covers(rule.from, left));
            let change = |rule: Option<&ChangeRule>| match rule {
                Some(rule) => self.ruled_change(from, to, rule.kind),
                None => self.walk_between(from, to).map(|walk| self.usual_change(to, walk)),
            };
            let first = rules.clone().next();
            if first.is_none_or(|rule| rule.onto == Scope::Any) {
                change(first).into_iter().for_each(&mut visit);
                continue;
            }
            let lanes = timetable.boardings[to].chunk_by(|a, b| {
                timetable.lanes[a.lane].pattern == timetable.lanes[b.lane].pattern
            });
            for next in lanes.map(|calls| &timetable.lanes[calls[0].lane]) {
                if let Some(change) = change(rules.clone().find(|rule| covers(rule.onto, next))) {
                    visit(Change { onto: Some(next.pattern), ..change });
                }
            }
        }
    }

    /// Visits every change that may start at a stop, overridden or not.
    pub(super) fn each_possible_change(&self, from: StopId, mut visit: impl FnMut(Change)) {
        self.walks_from(from).for_each(|(to, walk)| visit(self.usual_change(to, walk)));
        let rules = self.transit.network.changes[from].iter();
        rules.filter_map(|rule| self.ruled_change(from, rule.to, rule.kind)).for_each(visit);
    }

    /// Visits every change that may end at a stop, overridden or not.
    pub(super) fn each_possible_change_into(
        &self,
        to: StopId,
        mut visit: impl FnMut(StopId, Change),
    ) {
        visit(to, self.usual_change(to, Stroll::default()));
        for twin in &self.transit.network.walks[to] {
            if let Some(walk) = self.gait.along_walk(twin) {
                visit(twin.to, self.usual_change(to, walk));
            }
        }
        self.each_special_change_into(to, visit);
    }

    /// Visits every change by a pathway or a rule that may end at a stop, overridden or not.
    pub(super) fn each_special_change_into(
        &self,
        to: StopId,
        mut visit: impl FnMut(StopId, Change),
    ) {
        for reversed in &self.footways.pathways_into[to] {
            if let Some(walk) = self.gait.along(reversed) {
                visit(reversed.to, self.usual_change(to, walk));
            }
        }
        for &(from, kind) in &self.connections.rules_into[to] {
            if let Some(change) = self.ruled_change(from, to, kind) {
                visit(from, change);
            }
        }
    }

    /// The stop itself, and those that its walks and pathways lead to.
    pub(super) fn walks_from(&self, from: StopId) -> impl Iterator<Item = (StopId, Stroll)> {
        let network = self.transit.network;
        let walks = network.walks[from]
            .iter()
            .filter_map(|walk: &Walk| Some((walk.to, self.gait.along_walk(walk)?)));
        let pathways =
            network.pathways[from].iter().filter_map(|way| Some((way.to, self.gait.along(way)?)));
        [(from, Stroll::default())].into_iter().chain(walks).chain(pathways)
    }

    fn walk_between(&self, from: StopId, to: StopId) -> Option<Stroll> {
        self.walks_from(from).find(|&(stop, _)| stop == to).map(|(_, walk)| walk)
    }

    pub(super) fn usual_change(&self, to: StopId, walk: Stroll) -> Change {
        Change { to, walk, takes: walk.time.max(self.min_change), is_timed: false, onto: None }
    }

    fn ruled_change(&self, from: StopId, to: StopId, kind: ChangeKind) -> Option<Change> {
        let network = self.transit.network;
        // A rule joins any two stops, unless the way between them is known to have steps.
        let walk = self.walk_between(from, to).or_else(|| {
            let has_steps = network.pathways[from].iter().any(|way| way.to == to)
                || network.walks[from].iter().any(|walk| walk.to == to);
            (!has_steps)
                .then(|| self.gait.over(network.stops[from].point.walk_to(network.stops[to].point)))
        })?;
        let usual = self.usual_change(to, walk);
        match kind {
            ChangeKind::Forbidden => None,
            // Such a stop is misplaced, and the cost of the walk could overflow.
            ChangeKind::Usual | ChangeKind::Timed if walk.time > Seconds::DAY => None,
            ChangeKind::Usual => Some(usual),
            ChangeKind::AtLeast(takes) => {
                Some(Change { takes, walk: Stroll { time: walk.time.min(takes), ..walk }, ..usual })
            }
            ChangeKind::Timed => Some(Change { takes: Seconds::ZERO, is_timed: true, ..usual }),
        }
    }
}

fn covers(scope: Scope, lane: &Lane) -> bool {
    match scope {
        Scope::Any => true,
        Scope::Line(line) => line == lane.line,
        Scope::Pattern(pattern) => pattern == lane.pattern,
    }
}
