//! Reduces the inside of stations to the quickest ways between their platforms and entrances.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use crate::compile::draft::Draft;
use crate::compile::limits;
use crate::compile::walks::{effort, joined};
use crate::network::{Cue, Pathway, StopId, Way};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Junction {
    Stop(StopId),
    Node(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub to: Junction,
    pub way: Way,
    pub is_step_free: bool,
    pub cue: Cue,
}

/// By where they start, and again by where they end. There `to` is where they start.
#[derive(Default)]
pub(super) struct Corridors([BTreeMap<Junction, Vec<Link>>; 2]);

/// The quickest way to each junction, with its last link: where that starts, and its index there.
type Tree = BTreeMap<Junction, (Way, Option<(Junction, usize)>)>;

impl Junction {
    pub fn stop(self) -> Option<StopId> {
        match self {
            Self::Stop(stop) => Some(stop),
            Self::Node(_) => None,
        }
    }
}

impl Corridors {
    pub fn add(&mut self, from: Junction, link: Link) {
        self.0[0].entry(from).or_default().push(link);
        self.0[1].entry(link.to).or_default().push(Link { to: from, ..link });
    }

    /// Gives the platforms that would lock riders in or out. None if it takes too long.
    pub fn reduce(&self, draft: &mut Draft) -> Option<Vec<StopId>> {
        let stops = self.0.iter().flat_map(|links| links.keys()).filter_map(|it| it.stop());
        let (entrances, platforms): (BTreeSet<_>, BTreeSet<_>) =
            stops.partition(|&stop| draft.network.stops[stop].is_entrance);
        let (mut locked, mut work) = (Vec::new(), 0);
        // Nobody walks from one entrance to another, so every search starts at a platform.
        for platform in platforms {
            let mut outward = self.pathways(platform, false, draft, &mut work)?;
            let mut inward = self.pathways(platform, true, draft, &mut work)?;
            inward.retain(|way| entrances.contains(&way.to));
            let exits: Vec<_> =
                outward.iter().filter(|way| entrances.contains(&way.to)).copied().collect();
            if exits.is_empty() != inward.is_empty() {
                let unsigned = |way: &Pathway| Pathway { cues: [None; 2], ..*way };
                outward.extend(inward.iter().map(unsigned));
                inward.extend(exits.iter().map(unsigned));
                locked.push(platform);
            }
            let inward = inward.into_iter().map(|way| (way.to, Pathway { to: platform, ..way }));
            for (from, way) in outward.into_iter().map(|way| (platform, way)).chain(inward) {
                let ends = [from, way.to].into_iter();
                draft.indoors.mapped.extend(ends.filter(|end| !entrances.contains(end)));
                draft.indoors.pathways.push((from, way));
            }
        }
        Some(locked)
    }

    /// The quickest ways from a stop to each other that the links reach, or from each other to it.
    fn pathways(
        &self,
        stop: StopId,
        is_inward: bool,
        draft: &mut Draft,
        work: &mut u64,
    ) -> Option<Vec<Pathway>> {
        let links = &self.0[usize::from(is_inward)];
        let trees = [false, true].map(|is_step_free| tree(links, stop, is_step_free, work));
        let mut pathways = Vec::new();
        for (&end, &(quickest, _)) in &trees[0] {
            let Some(to) = end.stop().filter(|&to| to != stop) else { continue };
            let cues = trees.each_ref().map(|tree| {
                let back = std::iter::successors(tree.get(&end)?.1, |(before, _)| tree[before].1);
                let mut cues: Vec<_> = back.map(|(from, index)| links[&from][index].cue).collect();
                *work += cues.len() as u64;
                if !is_inward {
                    cues.reverse();
                }
                Some(draft.cues.add(&condensed(cues)))
            });
            pathways.push(Pathway {
                to,
                quickest,
                step_free: trees[1].get(&end).map(|it| it.0),
                cues,
            });
            if *work > limits::PATHWAY_STEPS {
                return None;
            }
        }
        (*work <= limits::PATHWAY_STEPS).then_some(pathways)
    }
}

/// Dijkstra's algorithm.
fn tree(
    links: &BTreeMap<Junction, Vec<Link>>,
    start: StopId,
    is_step_free: bool,
    work: &mut u64,
) -> Tree {
    let mut settled = Tree::new();
    let mut queue = BinaryHeap::from([Reverse((0, Way::default(), Junction::Stop(start), None))]);
    while let Some(Reverse((_, way, at, last))) = queue.pop() {
        if settled.contains_key(&at) {
            continue;
        }
        settled.insert(at, (way, last));
        let onward = links.get(&at).into_iter().flatten().enumerate();
        for (index, link) in onward.filter(|(_, link)| link.is_step_free || !is_step_free) {
            *work += 1;
            let way = joined(way, link.way);
            queue.extend(way.map(|way| Reverse((effort(way), way, link.to, Some((at, index))))));
        }
    }
    settled
}

/// Joins what a rider takes as one: corridors under one sign, and a lift that passes a floor.
fn condensed(mut cues: Vec<Cue>) -> Vec<Cue> {
    cues.dedup_by(|next, cue| {
        let goes_on = next.means == cue.means
            && (next.sign.is_none() || cue.sign.is_none() || next.sign == cue.sign);
        if goes_on {
            cue.distance += next.distance;
            (cue.sign, cue.level) = (cue.sign.or(next.sign), next.level.or(cue.level));
        }
        goes_on
    });
    cues
}
