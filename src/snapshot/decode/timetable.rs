//! Patterns, trips, and the rules between them.

use super::{BIKES, Outcome, TIMES};
use crate::network::{
    Access, Call, ChangeKind, ChangeRule, Headway, LineId, Network, Pattern, PatternId, Scope,
    SeatRule, StepFree, TripId,
};
use crate::snapshot::columns::Columns;
use crate::table::{Id, Lists};
use crate::time::Seconds;

pub(super) fn patterns(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut lines, mut trip_counts, mut call_counts] =
        ["patterns.line", "patterns.trips", "patterns.calls"].map(|name| columns.numbers(name));
    let [mut stops, mut accesses, mut shapes] =
        ["calls.stop", "calls.access", "calls.shape"].map(|name| columns.numbers(name));
    let mut step_free = columns.numbers("patterns.stepFree");
    let mut bikes = columns.numbers_or_zeros("patterns.bikes");
    let mut first = 0;
    network.calls = Lists::with_room_for(stops.len() + stops.len() / 64);
    while lines.has_more() {
        let end = first + trip_counts.next(1..=i32::MAX as usize - first)?;
        let trips = TripId::new(std::mem::replace(&mut first, end))..TripId::new(end);
        let (line, step_free) = (lines.id(network.lines.len())?, step_free.one_of(&StepFree::ALL)?);
        network.patterns.push(Pattern { line, trips, step_free, bikes: bikes.one_of(&BIKES)? });
        let calls = network.calls.try_push(call_counts.count()?, || {
            let access = accesses.next(0..=15usize)?;
            Ok(Call {
                stop: stops.id(network.stops.len())?,
                boarding: Access::ALL[access / 4],
                alighting: Access::ALL[access % 4],
                shape: shapes.optional_id(network.shapes.len())?,
            })
        })?;
        if calls.len() < 2 {
            return Err(call_counts.fault());
        }
    }
    Ok(())
}

pub(super) fn headways(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut counts, mut starts, mut spans, mut every, mut is_exact] =
        ["headways.count", "headways.start", "headways.span", "headways.every", "headways.isExact"]
            .map(|name| columns.numbers(name));
    for pattern in network.patterns.ids() {
        let headways = network.headways.try_push(counts.count()?, || {
            let start = Seconds(starts.step(TIMES)?);
            let end = start + Seconds(spans.next(1..=(Network::LATEST_TIME - start).0)?);
            let every = Seconds(every.next(1..=Network::LATEST_TIME.0)?);
            Ok(Headway { start, end, every, is_exact: is_exact.flag()? })
        })?;
        if !headways.is_empty() && network.trips_of(pattern).nth(1).is_some() {
            return Err(counts.fault());
        }
    }
    let runs = network.headways.items().iter().map(|headway| u64::from(headway.runs()));
    if runs.sum::<u64>() > Network::MOST_HEADWAY_RUNS { Err(every.fault()) } else { Ok(()) }
}

pub(super) fn changes(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut counts, mut targets, mut scopes, mut kinds] =
        ["changes.count", "changes.to", "changes.scope", "changes.kind"]
            .map(|c| columns.numbers(c));
    let known = -(network.lines.len() as i64)..=network.patterns.len() as i64;
    let mut scope = || {
        scopes.next(known.clone()).map(|code| match code {
            0 => Scope::Any,
            ..0 => Scope::Line(LineId::new((-1 - code) as usize)),
            1.. => Scope::Pattern(PatternId::new(code as usize - 1)),
        })
    };
    for _ in network.stops.ids() {
        let rules = network.changes.try_push(counts.count()?, || {
            let kind = match kinds.next(-3..=Seconds::DAY.0)? {
                -3 => ChangeKind::Forbidden,
                -2 => ChangeKind::Timed,
                -1 => ChangeKind::Usual,
                time => ChangeKind::AtLeast(Seconds(time)),
            };
            Ok(ChangeRule {
                to: targets.id(network.stops.len())?,
                from: scope()?,
                onto: scope()?,
                kind,
            })
        })?;
        if !rules.is_sorted_by_key(|rule| rule.to) {
            return Err(targets.fault());
        }
    }
    Ok(())
}

pub(super) fn seat_rules(columns: &Columns, network: &mut Network) -> Outcome {
    let [mut from, mut to, mut is_allowed] =
        ["seats.from", "seats.to", "seats.isAllowed"].map(|name| columns.numbers(name));
    while from.has_more() {
        let (from, to) = (from.id(network.trips.len())?, to.id(network.trips.len())?);
        let is_allowed = is_allowed.flag()?;
        network.seat_rules.push(SeatRule { from, to, is_allowed });
    }
    if network.seat_rules.is_sorted() { Ok(()) } else { Err(from.fault()) }
}

/// Older snapshots hold a train that divides on the way as a rule for staying on board. It would
/// lead from the train's terminus into the next day's portion.
pub(super) fn drop_rules_of_dividing_trains(network: &mut Network) {
    let mut rules = std::mem::take(&mut network.seat_rules);
    rules.retain(|it| {
        !it.is_allowed
            || network.junction(network.portion(it.from), network.portion(it.to)).is_none()
    });
    network.seat_rules = rules;
}
