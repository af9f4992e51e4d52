//! The least that each change takes, in one flat table. Passes over the whole network read it, as
//! working the changes out from walks and rules would be half of their work.

use std::sync::{Arc, OnceLock};

use super::change_index::Digest;
use super::changes::{Changes, LongWalks};
use crate::geo::Metres;
use crate::network::{ChangeKind, StopId};
use crate::order::Order;
use crate::table::{Id, Lists};
use crate::time::Seconds;
use crate::walk::Gait;

const BATCH: usize = 256;

/// For one way of walking. It has no long walks, since those differ from request to request.
pub(super) struct Links {
    holds_for: (Gait, Seconds, Metres),
    /// By the stop where they start, and by that where they end. The shortest walk comes first.
    /// Each batch of stops is listed when a search first comes to it.
    by_stop: [Vec<OnceLock<Lists<usize, Link>>>; 2],
}

/// A change, between the two rides that it is kindest to.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub other: StopId,
    takes: u16,
    walk: u16,
}

impl Links {
    pub fn of(changes: &Changes) -> Arc<Self> {
        let holds_for = (changes.gait, changes.min_change, changes.max_walk);
        let mut kept = changes.index.links.borrow_mut();
        kept.take_if(|it| it.holds_for != holds_for);
        Arc::clone(kept.get_or_insert_with(|| {
            let batches = changes.network.stops.len().div_ceil(BATCH);
            Arc::new(Self { holds_for, by_stop: [(); 2].map(|()| vec![OnceLock::new(); batches]) })
        }))
    }

    /// Onward from a stop, or back. `spare` holds those of a stop with long walks.
    #[inline(always)]
    pub fn at<'a, const ONWARD: bool>(
        &'a self,
        changes: &Changes,
        stop: StopId,
        spare: &'a mut Vec<Link>,
    ) -> &'a [Link] {
        if !changes.long_walks.touch(stop) {
            let number = stop.index() / BATCH;
            let batch = &self.by_stop[usize::from(!ONWARD)][number];
            return &batch.get_or_init(|| list_batch::<ONWARD>(changes, number))
                [stop.index() % BATCH];
        }
        list::<ONWARD>(changes, stop, spare);
        spare
    }
}

fn list_batch<const ONWARD: bool>(changes: &Changes, number: usize) -> Lists<usize, Link> {
    let changes = &Changes { long_walks: LongWalks::NONE, ..*changes };
    let stops = || (number * BATCH..changes.network.stops.len()).take(BATCH).map(StopId::new);
    let room = stops().map(|stop| 1 + changes.network.walks[stop].len()).sum();
    let (mut table, mut links) = (Lists::with_room_for(room), Vec::new());
    for stop in stops() {
        list::<ONWARD>(changes, stop, &mut links);
        table.push(links.iter().copied());
    }
    table
}

fn list<const ONWARD: bool>(changes: &Changes, stop: StopId, links: &mut Vec<Link>) {
    let digests = &changes.index.digests[usize::from(!ONWARD)][stop];
    let ends = |other| if ONWARD { [stop, other] } else { [other, stop] };
    let (berths, here) = (&changes.index.berths, changes.index.berths.at(stop));
    let is_other_berth = |other| here.zip(berths.at(other)).is_some_and(|(a, b)| a != b);
    links.clear();
    for &Digest { other, has_usual, least, .. } in digests {
        let usual = || changes.ruled(ChangeKind::Usual, ends(other), is_other_berth(other));
        let takes = has_usual.then(usual).flatten().map_or(least, |it| it.takes.min(least));
        links.extend((takes < Seconds::FOREVER).then(|| Link::new(other, takes, Seconds::ZERO)));
    }
    changes.each_walk::<ONWARD>(stop, Seconds::FOREVER, |other, walk| {
        let digest = digests.binary_search_by_key(&other, |it| it.other);
        if !digest.is_ok_and(|index| !digests[index].has_gap) {
            let takes = changes.usual(ends(other), walk, is_other_berth(other)).takes;
            links.push(Link::new(other, takes, walk.time));
        }
    });
    if !links.is_sorted_by_key(|it| it.walk) {
        links.order_by_key(|it| it.walk);
    }
}

impl Link {
    /// Times of over 18 hours are cut short, and so are still bounds.
    fn new(other: StopId, takes: Seconds, walk: Seconds) -> Self {
        let [takes, walk] = [takes, walk].map(|it| u16::try_from(it.0).unwrap_or(u16::MAX));
        Self { other, takes, walk }
    }

    /// With the walk.
    pub fn takes(self) -> Seconds {
        Seconds(self.takes.into())
    }

    /// Nothing for a change under a rule.
    pub fn walk(self) -> Seconds {
        Seconds(self.walk.into())
    }
}
