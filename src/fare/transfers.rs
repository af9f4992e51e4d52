//! Fares v2: the cheapest way to pay for legs, with the transfers between them.

use super::legs::FareLeg;
use super::{Sum, Till, with_key};
use crate::network::fares::{Charge, Label, LegRule, TransferRule};

/// Far more than a real tariff has, kept at once and tried for one journey. Beyond either the price
/// is unknown, and the planner stays quick.
const MOST_PURSES: usize = 500;
const MOST_TRIES: usize = 200_000;

/// One way to have paid for the legs so far.
#[derive(Clone, Copy)]
struct Purse {
    standing: Standing,
    paid: Sum,
}

/// All that the price of later legs depends on.
#[derive(Clone, Copy, PartialEq)]
struct Standing {
    group: Label,
    medium: Label,
    /// Transfers in a row within the group.
    streak: usize,
    /// The last leg's own price, while a transfer may still replace it.
    due: Sum,
}

pub(super) fn cheapest(till: Till, legs: &[FareLeg]) -> Option<Sum> {
    let standing = Standing { group: Label::ANY, medium: Label::ANY, streak: 0, due: Sum::FREE };
    let mut purses = vec![Purse { standing, paid: Sum::FREE }];
    let mut tries = 0;
    for (index, leg) in legs.iter().enumerate() {
        let mut next: Vec<Purse> = Vec::new();
        for (&purse, rule) in purses.iter().flat_map(|it| leg.rules.iter().map(move |r| (it, r))) {
            for purse in pay(till, purse, rule, &legs[..=index]) {
                tries += 1;
                if tries > MOST_TRIES {
                    return Some(Sum::Unsettled);
                }
                match next.iter().position(|rival| rival.standing == purse.standing) {
                    Some(rival) => next[rival].paid = next[rival].paid.min(purse.paid),
                    None if next.len() == MOST_PURSES => return Some(Sum::Unsettled),
                    None => next.push(purse),
                }
            }
        }
        purses = next;
    }
    purses.iter().map(|purse| purse.paid.plus(purse.standing.due)).min()
}

/// The ways to pay for the last of `legs` under one of its rules.
fn pay(till: Till, purse: Purse, rule: &LegRule, legs: &[FareLeg]) -> Vec<Purse> {
    let (Purse { standing: before, paid }, group) = (purse, rule.group);
    let streak = if before.group == group { before.streak + 1 } else { 0 };
    let mut purses = Vec::new();
    let mut fewest = u32::MAX;
    for transfer in transfers(till, [before.group, group], streak.max(1), legs) {
        if transfer.most_in_a_row > fewest {
            break;
        }
        let paid = if transfer.charge == Charge::NeitherLeg { paid } else { paid.plus(before.due) };
        let product = if transfer.charge == Charge::BothLegs { rule.product } else { Label::ANY };
        for (medium, fee) in prices(till, transfer.product, before.medium) {
            for (medium, price) in prices(till, product, medium) {
                let standing = Standing { group, medium, streak, due: Sum::FREE };
                purses.push(Purse { standing, paid: paid.plus(fee).plus(price) });
                fewest = transfer.most_in_a_row;
            }
        }
    }
    if purses.is_empty() {
        purses.extend(till.offers(rule.product).map(|(medium, due)| Purse {
            standing: Standing { group, medium, streak: 0, due },
            paid: paid.plus(before.due),
        }));
    }
    purses
}

/// The rules for the `count`th transfer in a row onto the last of `legs`, the lowest count first.
fn transfers<'a>(
    till: Till<'a>,
    [from, to]: [Label; 2],
    count: usize,
    legs: &'a [FareLeg],
) -> impl Iterator<Item = &'a TransferRule> {
    let all = &till.tariff.transfer_rules[..];
    let rules = if from == Label::ANY || to == Label::ANY { &[] } else { all };
    let key = (
        if rules.iter().any(|rule| rule.from_group == from) { from } else { Label::ANY },
        if rules.iter().any(|rule| rule.to_group == to) { to } else { Label::ANY },
    );
    with_key(rules, key, |rule| (rule.from_group, rule.to_group)).iter().filter(move |rule| {
        let (first, last) = (&legs[legs.len() - 1 - count], &legs[legs.len() - 1]);
        let start = if rule.counts_from_arrival { first.arrival } else { first.departure };
        let end = if rule.counts_to_arrival { last.arrival } else { last.departure };
        count <= rule.most_in_a_row as usize && end - start <= rule.limit
    })
}

/// What a product costs a rider who holds a medium, and the medium held after that. A transfer is
/// granted only on the medium that paid for the leg before.
fn prices(till: Till, product: Label, held: Label) -> impl Iterator<Item = (Label, Sum)> {
    let usable = till.offers(product).filter_map(move |(medium, price)| match medium {
        Label::ANY => Some((held, price)),
        _ => (held == medium || held == Label::ANY).then_some((medium, price)),
    });
    usable.chain((product == Label::ANY).then_some((held, Sum::FREE)))
}
