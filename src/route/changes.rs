//! The ways from one ride to the next: walks, pathways, and the feed's rules over them.

use super::change_index::{ChangeIndex, FEW_RULES};
use crate::geo::Metres;
use crate::network::{
    Berth, ChangeKind, ChangeRule, LONGEST_CHANGE_WALK, LineId, Network, Pathway, PatternId, Scope,
    StopId, WAY_TO_A_PLATFORM, Walk,
};
use crate::order::Order;
use crate::table::Id;
use crate::time::Seconds;
use crate::timetable::{Lane, Position, Schedule, Timetable};
use crate::walk::{Footways, Gait, Stroll, WIDEST_CHANGE_WALK};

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

/// One side of a change.
type RideAt = (StopId, LineId, PatternId);

/// A walk between two rides that is too long for the snapshot to list.
#[derive(Clone, Copy)]
pub(crate) struct LongWalk {
    pub from: StopId,
    pub to: StopId,
    pub walk: Stroll,
}

/// In the order of the stops where they start, and again of those where they end.
#[derive(Default)]
pub(crate) struct LongWalks {
    sorted: [Vec<(StopId, StopId, Stroll)>; 2],
    /// Whether one starts or ends at each stop, up to the last where one does.
    is_end: Vec<bool>,
}

/// The changes that one rider can make.
#[derive(Clone, Copy)]
pub(crate) struct Changes<'a> {
    pub network: &'a Network,
    pub footways: &'a Footways,
    pub index: &'a ChangeIndex,
    pub gait: Gait,
    pub min_change: Seconds,
    pub max_walk: Metres,
    pub long_walks: &'a LongWalks,
}

impl LongWalks {
    pub const NONE: &Self = &Self { sorted: [Vec::new(), Vec::new()], is_end: Vec::new() };

    pub fn extend(&mut self, walks: &[LongWalk]) {
        self.sorted[0].extend(walks.iter().map(|it| (it.from, it.to, it.walk)));
        self.sorted[1].extend(walks.iter().map(|it| (it.to, it.from, it.walk)));
        for walks in &mut self.sorted {
            walks.order();
            walks.dedup();
        }
        for stop in walks.iter().flat_map(|it| [it.from, it.to]) {
            self.is_end.resize(self.is_end.len().max(stop.index() + 1), false);
            self.is_end[stop.index()] = true;
        }
    }

    #[inline(always)]
    pub(super) fn touch(&self, stop: StopId) -> bool {
        self.is_end.get(stop.index()) == Some(&true)
    }

    #[inline]
    fn at(&self, stop: StopId, is_onward: bool) -> impl Iterator<Item = (StopId, Stroll)> {
        let walks = &self.sorted[usize::from(!is_onward)];
        let own = walks[walks.partition_point(|it| it.0 < stop)..].iter();
        own.take_while(move |it| it.0 == stop).map(|&(_, other, walk)| (other, walk))
    }
}

impl Change {
    /// When a rider who gets off here can board again, on a typical day.
    pub fn ready(&self, schedule: &Schedule, off: Position) -> Seconds {
        if self.is_timed { schedule.arrival(off) } else { schedule.alighted(off) + self.takes }
    }
}

impl Changes<'_> {
    /// Visits the changes that are open after a ride on a lane, with no more than `longest_walk`.
    #[inline]
    pub fn each(
        &self,
        timetable: &Timetable,
        from: StopId,
        left: &Lane,
        longest_walk: Seconds,
        mut visit: impl FnMut(Change),
    ) {
        let (digests, berth) = (&self.index.digests[0][from], self.berth(from, left));
        let far_enough = self.gait.over(WAY_TO_A_PLATFORM).time;
        self.each_walk::<true>(
            from,
            longest_walk,
            #[inline(always)]
            |to, walk| {
                if !digests.is_empty() && digests.binary_search_by_key(&to, |it| it.other).is_ok() {
                    return;
                }
                match self.index.berths.at(to) {
                    None if walk.time.max(self.min_change) < far_enough => {
                        self.each_onto(timetable, (from, left), to, &[], &mut visit);
                    }
                    there => visit(self.usual([from, to], walk, there != Some(berth))),
                }
            },
        );
        if !digests.is_empty() {
            self.each_ruled(timetable, from, left, &mut |change| {
                if change.walk.time <= longest_walk {
                    visit(change);
                }
            });
        }
    }

    fn each_ruled(
        &self,
        timetable: &Timetable,
        from: StopId,
        left: &Lane,
        visit: &mut dyn FnMut(Change),
    ) {
        for rules in self.network.changes[from].chunk_by(|a, b| a.to == b.to) {
            let to = rules[0].to;
            let rules: Vec<_> =
                rules.iter().filter(|rule| scopes(left).contains(&rule.from)).collect();
            match self.index.berths.at(to) {
                Some(there) if rules.first().is_none_or(|rule| rule.onto == Scope::Any) => {
                    let is_other_berth = there != self.berth(from, left);
                    let change = self.under(rules.first().copied(), [from, to], is_other_berth);
                    change.into_iter().for_each(&mut *visit);
                }
                _ => self.each_onto(timetable, (from, left), to, &rules, visit),
            }
        }
    }

    /// Visits a change for each pattern at a stop. `rules` are those that cover the ride before.
    fn each_onto(
        &self,
        timetable: &Timetable,
        (from, left): (StopId, &Lane),
        to: StopId,
        rules: &[&ChangeRule],
        visit: &mut dyn FnMut(Change),
    ) {
        let lanes = timetable.boardings[to].iter().map(|call| &timetable.lanes[call.lane]);
        let mut seen = None;
        for next in lanes.filter(|lane| seen.replace(lane.pattern) != Some(lane.pattern)) {
            let rule = rules.iter().find(|rule| scopes(next).contains(&rule.onto));
            let is_other_berth = self.berth(from, left) != self.berth(to, next);
            if let Some(change) = self.under(rule.copied(), [from, to], is_other_berth) {
                visit(Change { onto: Some(next.pattern), ..change });
            }
        }
    }

    /// The change from a ride on one lane to a ride on another, if it is open.
    pub fn between(
        &self,
        (from, left): (StopId, &Lane),
        (to, next): (StopId, &Lane),
    ) -> Option<Change> {
        self.between_rides((from, left.line, left.pattern), (to, next.line, next.pattern))
    }

    /// The same for days that have no timetable.
    #[cfg(feature = "host")]
    pub fn between_patterns(
        &self,
        left: (StopId, PatternId),
        next: (StopId, PatternId),
    ) -> Option<Change> {
        let [left, next] =
            [left, next].map(|(stop, it)| (stop, self.network.patterns[it].line, it));
        self.between_rides(left, next)
    }

    /// The stop itself, and those within a walk of it, the nearest first.
    #[cfg(feature = "host")]
    pub fn stops_near(&self, stop: StopId, longest: Seconds) -> Vec<StopId> {
        let mut near = Vec::new();
        self.each_walk::<true>(stop, longest, |other, walk| near.push((walk, other)));
        near.order();
        near.into_iter().map(|it| it.1).collect()
    }

    #[inline]
    fn between_rides(&self, left: RideAt, next: RideAt) -> Option<Change> {
        let berth = |(stop, line, _): RideAt| self.index.berths.of_line(self.network, stop, line);
        let (stops, scopes) =
            ([left.0, next.0], [left, next].map(|(_, line, pattern)| scopes_of(line, pattern)));
        self.under(self.rule(stops, scopes), stops, berth(left) != berth(next))
    }

    fn berth(&self, stop: StopId, lane: &Lane) -> Berth {
        self.index.berths.of_line(self.network, stop, lane.line)
    }

    /// The most specific one.
    fn rule(
        &self,
        stops @ [from, to]: [StopId; 2],
        [left, next]: [[Scope; 3]; 2],
    ) -> Option<&ChangeRule> {
        let rules = &self.network.changes[from];
        if rules.len() <= FEW_RULES {
            let holds = |it: &&ChangeRule| {
                it.to == to && left.contains(&it.from) && next.contains(&it.onto)
            };
            return rules.iter().find(holds);
        }
        let pairs = left.into_iter().flat_map(|from| next.map(|onto| [from, onto]));
        pairs.filter_map(|pair| self.index.ranks.get(&(stops, pair))).min().map(|&it| &rules[it])
    }

    /// Whether more than the walk settles a change between two stops.
    pub fn has_rules(&self, from: StopId, to: StopId) -> bool {
        self.index.digests[0][from].binary_search_by_key(&to, |it| it.other).is_ok()
            || [from, to].iter().any(|&stop| self.index.berths.at(stop).is_none())
    }

    /// Whether the change between two stops depends on the rides.
    pub fn has_scoped_rules(&self, from: StopId, to: StopId) -> bool {
        let digests = &self.index.digests[0][from];
        digests.binary_search_by_key(&to, |it| it.other).is_ok_and(|index| digests[index].is_scoped)
            || [from, to].iter().any(|&stop| self.index.berths.at(stop).is_none())
    }

    pub fn has_scoped_rules_into(&self, to: StopId) -> bool {
        self.index.digests[1][to].iter().any(|digest| digest.is_scoped)
            || self.index.berths.at(to).is_none()
    }

    /// Visits the stop itself, and those that a walk or a pathway joins to it, onward or back.
    #[inline]
    pub(super) fn each_walk<const ONWARD: bool>(
        &self,
        stop: StopId,
        longest: Seconds,
        mut visit: impl FnMut(StopId, Stroll),
    ) {
        visit(stop, Stroll::default());
        let farthest = self.gait.covers(longest);
        for listed in &self.network.walks[stop] {
            if listed.shortest() > farthest {
                break;
            }
            if let Some(walk) = self.along(stop, listed)
                && walk.time <= longest
            {
                visit(listed.to, walk);
            }
        }
        if !self.pathways::<ONWARD>(stop).is_empty() || self.long_walks.touch(stop) {
            self.each_other_walk::<ONWARD>(stop, &mut |other, walk| {
                if walk.time <= longest {
                    visit(other, walk);
                }
            });
        }
    }

    /// None if this rider cannot take it.
    #[inline(always)]
    fn along(&self, from: StopId, walk: &Walk) -> Option<Stroll> {
        let distance = walk.distance(self.gait.is_step_free)?;
        let is_shut = self.is_shut_in(from) || self.is_shut_in(walk.to);
        if distance > self.max_walk || is_shut { None } else { Some(self.gait.over(distance)) }
    }

    fn pathways<const ONWARD: bool>(&self, stop: StopId) -> &[Pathway] {
        if ONWARD { &self.network.pathways[stop] } else { &self.footways.pathways_into[stop] }
    }

    /// Those along pathways, and the long ones.
    fn each_other_walk<const ONWARD: bool>(
        &self,
        stop: StopId,
        visit: &mut dyn FnMut(StopId, Stroll),
    ) {
        let is_open = |other: StopId, is_mapped: bool| {
            is_mapped || !(self.is_shut_in(stop) || self.is_shut_in(other))
        };
        let pathways = self.pathways::<ONWARD>(stop);
        let indoors = pathways.iter().filter(|way| is_open(way.to, way.cues[1].is_some()));
        let indoors = indoors.filter_map(|way| Some((way.to, self.gait.along(way)?)));
        let long = self.long_walks.at(stop, ONWARD).filter(|&(other, _)| is_open(other, false));
        for (other, walk) in indoors.chain(long).filter(|(_, walk)| walk.distance <= self.max_walk)
        {
            visit(other, walk);
        }
    }

    /// Whether this rider can leave a platform only by a vehicle, or by a mapped pathway.
    #[inline(always)]
    pub fn is_shut_in(&self, stop: StopId) -> bool {
        self.gait.is_step_free && self.network.stops[stop].is_shut_in()
    }

    /// The long walks from a stop, or to it.
    pub fn long_walks_at(&self, stop: StopId, is_onward: bool) -> Vec<LongWalk> {
        let longest = self.max_walk.min(WIDEST_CHANGE_WALK);
        let around = self.footways.around(self.network, self.gait, stop, is_onward, longest);
        let walks = around.into_iter().map(|end| match is_onward {
            true => LongWalk { from: stop, to: end.stop, walk: end.walk.stroll() },
            false => LongWalk { from: end.stop, to: stop, walk: end.walk.stroll() },
        });
        let is_long =
            |it: &LongWalk| (LONGEST_CHANGE_WALK + 1..=self.max_walk).contains(&it.walk.distance);
        walks.filter(|it| is_long(it) && self.walk_between(it.from, it.to).is_none()).collect()
    }

    fn walk_between(&self, from: StopId, to: StopId) -> Option<Stroll> {
        let listed = self.network.walks[from].iter().find(|walk| walk.to == to);
        let open = listed.and_then(|walk| self.along(from, walk));
        let mut found = if from == to { Some(Stroll::default()) } else { open };
        if found.is_none() {
            self.each_other_walk::<true>(from, &mut |stop, walk| {
                found = found.or((stop == to).then_some(walk));
            });
        }
        found
    }

    /// The change for which no rule gives a time. A pathway has the way to a platform in it already.
    #[inline(always)]
    pub(super) fn usual(
        &self,
        [from, to]: [StopId; 2],
        walk: Stroll,
        is_other_berth: bool,
    ) -> Change {
        let mut takes = walk.time.max(self.min_change);
        if is_other_berth {
            let least = self.gait.over(WAY_TO_A_PLATFORM).time;
            let is_known = |way: &Pathway| way.to == to && way.is_from_feed();
            if takes < least && !self.network.pathways[from].iter().any(is_known) {
                takes = least;
            }
        }
        Change { to, walk, takes, is_timed: false, onto: None }
    }

    fn under(
        &self,
        rule: Option<&ChangeRule>,
        stops: [StopId; 2],
        is_other_berth: bool,
    ) -> Option<Change> {
        match rule {
            Some(rule) => self.ruled(rule.kind, stops, is_other_berth),
            None => Some(self.usual(stops, self.walk_between(stops[0], stops[1])?, is_other_berth)),
        }
    }

    pub(super) fn ruled(
        &self,
        kind: ChangeKind,
        [from, to]: [StopId; 2],
        is_other_berth: bool,
    ) -> Option<Change> {
        let network = self.network;
        // A rule joins any two stops, unless the way between them is known and will not do.
        let walk = self.walk_between(from, to).or_else(|| {
            let is_known = self.is_shut_in(from)
                || self.is_shut_in(to)
                || network.pathways[from].iter().any(|way| way.to == to)
                || network.walks[from].iter().any(|walk| walk.to == to);
            let distance = network.stops[from].point.walk_to(network.stops[to].point);
            (!is_known && distance <= self.max_walk).then(|| self.gait.over(distance))
        })?;
        let usual = self.usual([from, to], walk, is_other_berth);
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

/// Those that cover a lane.
fn scopes(lane: &Lane) -> [Scope; 3] {
    scopes_of(lane.line, lane.pattern)
}

fn scopes_of(line: LineId, pattern: PatternId) -> [Scope; 3] {
    [Scope::Any, Scope::Line(line), Scope::Pattern(pattern)]
}
