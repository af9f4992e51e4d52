//! Fares v1: the cheapest way to split the rides among tickets.

use super::{FareRide, Sum, Till, with_key};
use crate::network::fares::{Label, TicketId, TicketRule};
use crate::network::{LineId, StopId};

pub(super) fn cheapest(till: Till, rides: &[FareRide]) -> Option<Sum> {
    // What the first so many rides cost.
    let mut sums = vec![Some(Sum::FREE)];
    for end in 1..=rides.len() {
        let with_last_ticket_from =
            |start: usize| Some(sums[start]?.plus(one_ticket(till, &rides[start..end])?));
        sums.push((0..end).filter_map(with_last_ticket_from).min());
    }
    sums[rides.len()]
}

fn one_ticket(till: Till, rides: &[FareRide]) -> Option<Sum> {
    let ends = [rides[0].boarding(), rides[rides.len() - 1].alighting()].map(|it| zone(till, it));
    let cheapest = |particular: bool| {
        let valid = rules(till, rides[0].line, ends)
            .flat_map(|rules| rules.chunk_by(|one, other| one.ticket == other.ticket))
            .filter(|own| own.iter().any(|rule| is_particular(rule) == particular))
            .map(|own| own[0].ticket)
            .filter(|&ticket| allows(till, ticket, rides) && covers(till, ticket, rides, ends));
        let offers = valid.flat_map(|ticket| till.offers(till.tariff.tickets[ticket].product));
        offers.map(|(_, price)| price).min()
    };
    match (cheapest(true), cheapest(false)) {
        // A fare without rules may be meant for everywhere, for everywhere else, or for children.
        (Some(particular), Some(general)) if general < particular => Some(Sum::Unsettled),
        (particular, general) => particular.or(general),
    }
}

fn is_particular(rule: &TicketRule) -> bool {
    rule.line.is_some() || [rule.origin, rule.destination, rule.contains] != [Label::ANY; 3]
}

fn allows(till: Till, ticket: TicketId, rides: &[FareRide]) -> bool {
    let ticket = till.tariff.tickets[ticket];
    let changes = || rides[1..].iter().filter(|ride| !ride.is_seated);
    rides.iter().all(|ride| till.has_label(ride, ticket.agency))
        && changes().count() <= ticket.most_changes as usize
        && changes().all(|ride| ride.departure - rides[0].departure <= ticket.validity)
}

/// Every ride needs a rule. If those name zones to pass through, they are exactly the zones passed.
fn covers(till: Till, ticket: TicketId, rides: &[FareRide], ends: [Label; 2]) -> bool {
    let own = |ride: &FareRide| {
        rules(till, ride.line, ends).flat_map(move |rules| with_key(rules, ticket, |it| it.ticket))
    };
    let named = || rides.iter().flat_map(own).map(|it| it.contains).filter(|&it| it != Label::ANY);
    let passed = || {
        let zones = rides.iter().flat_map(|ride| ride.calls).flat_map(|it| till.areas(it.stop));
        zones.chain(ends)
    };
    rides.iter().all(|ride| own(ride).next().is_some())
        && (named().next().is_none()
            || named().all(|zone| passed().any(|other| other == zone))
                && passed().all(|zone| named().any(|other| other == zone)))
}

/// The rules for a line and for the zones at a ticket's ends, and those that leave any of them open.
/// Each list is in the order of its tickets.
fn rules(till: Till<'_>, line: LineId, ends: [Label; 2]) -> impl Iterator<Item = &[TicketRule]> {
    (0..8).map(move |open: u8| {
        let end = |side: usize| if open >> side & 1 == 1 { Label::ANY } else { ends[side] };
        let key = ((open < 4).then_some(line), end(0), end(1));
        with_key(&till.tariff.ticket_rules, key, |rule| (rule.line, rule.origin, rule.destination))
    })
}

fn zone(till: Till, stop: StopId) -> Label {
    till.areas(stop).next().unwrap_or(Label::ANY)
}
