//! The feed's rules for changes, digested so that a search can pass over most of them.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::links::Links;
use crate::network::{Berths, ChangeKind, ChangeRule, Network, Scope, StopId};
use crate::table::{Lists, Table};
use crate::time::Seconds;

/// More rules than this from one stop are looked up, and not gone through.
pub(super) const FEW_RULES: usize = 64;

pub(crate) struct ChangeIndex {
    /// By the stop where a change starts, and by that where it ends.
    pub(super) digests: [Lists<StopId, Digest>; 2],
    /// Where the open changes depend on more than the time of arrival.
    pub is_particular: Table<StopId, bool>,
    /// For stops with many rules: where the first with these stops and scopes lies among them.
    pub(super) ranks: FxHashMap<([StopId; 2], [Scope; 2]), usize>,
    pub(super) berths: Berths,
    /// Those last asked for. The next rider mostly walks alike.
    pub(super) links: RefCell<Option<Arc<Links>>>,
}

/// The best that the rules between two stops allow any pair of rides.
#[derive(Clone, Copy)]
pub(super) struct Digest {
    pub(super) other: StopId,
    /// Some pair is under no rule.
    pub(super) has_gap: bool,
    pub(super) has_usual: bool,
    /// Some rule holds for certain lines or trips alone.
    pub(super) is_scoped: bool,
    /// Of timed changes and minimum times.
    pub(super) least: Seconds,
}

impl ChangeIndex {
    pub fn new(network: &Network) -> Self {
        let mut onward = Vec::new();
        for (from, rules) in network.changes.entries() {
            onward.extend(rules.chunk_by(|a, b| a.to == b.to).map(|it| (from, Digest::of(it))));
        }
        let back: Vec<_> =
            onward.iter().map(|&(from, it)| (it.other, Digest { other: from, ..it })).collect();
        let is_particular =
            |rule: &ChangeRule| rule.from != Scope::Any || rule.kind == ChangeKind::Timed;
        let mut ranks = FxHashMap::default();
        for (from, rules) in network.changes.entries().filter(|(_, it)| it.len() > FEW_RULES) {
            for (rank, rule) in rules.iter().enumerate().rev() {
                ranks.insert(([from, rule.to], [rule.from, rule.onto]), rank);
            }
        }
        let berths = Berths::new(network);
        let stops = network.changes.entries();
        Self {
            ranks,
            digests: [onward, back].map(|pairs| Lists::grouped(network.stops.len(), &pairs)),
            is_particular: stops
                .map(|(stop, rules)| berths.at(stop).is_none() || rules.iter().any(is_particular))
                .collect(),
            berths,
            links: RefCell::default(),
        }
    }

    /// For when live data may have shut a platform to wheelchairs, or opened one.
    pub fn forget_links(&self) {
        self.links.take();
    }
}

impl Digest {
    fn of(rules: &[ChangeRule]) -> Self {
        let fixed = rules.iter().filter_map(|rule| match rule.kind {
            ChangeKind::Timed => Some(Seconds::ZERO),
            ChangeKind::AtLeast(takes) => Some(takes),
            ChangeKind::Usual | ChangeKind::Forbidden => None,
        });
        Self {
            other: rules[0].to,
            has_gap: !rules.iter().any(|rule| (rule.from, rule.onto) == (Scope::Any, Scope::Any)),
            has_usual: rules.iter().any(|rule| rule.kind == ChangeKind::Usual),
            is_scoped: rules.iter().any(|rule| (rule.from, rule.onto) != (Scope::Any, Scope::Any)),
            least: fixed.fold(Seconds::FOREVER, Seconds::min),
        }
    }
}
