//! Fares v2: rides as the legs that are paid for, each with the rules that match it.

use super::{FareRide, Till, with_key};
use crate::network::StopId;
use crate::network::fares::{Label, LegRule};
use crate::time::Instant;

pub(super) struct FareLeg {
    pub departure: Instant,
    pub arrival: Instant,
    pub rules: Vec<LegRule>,
}

pub(super) fn of(till: Till, rides: &[FareRide]) -> Vec<FareLeg> {
    rides.chunk_by(|from, to| are_joined(till, from, to)).map(|rides| leg(till, rides)).collect()
}

fn are_joined(till: Till, from: &FareRide, to: &FareRide) -> bool {
    let networks = |ride: &FareRide| {
        with_key(&till.tariff.lines, ride.line, |&(line, _)| line).iter().map(|&(_, label)| label)
    };
    let station = |stop: StopId| till.network.stops[stop].station.unwrap_or(stop);
    let is_at = |stop, place| stop == place || station(stop) == place;
    let (off, on) = (from.alighting(), to.boarding());
    to.is_seated && networks(from).eq(networks(to))
        || till.tariff.join_rules.iter().any(|rule| {
            till.has_label(from, rule.from_network)
                && till.has_label(to, rule.to_network)
                && match rule.stops {
                    Some((from, to)) => is_at(off, from) && is_at(on, to),
                    None => station(off) == station(on),
                }
        })
}

fn leg(till: Till, rides: &[FareRide]) -> FareLeg {
    let (first, last) = (rides[0], rides[rides.len() - 1]);
    let origins = till.areas(first.boarding()).chain([Label::ANY]);
    let mut rules: Vec<LegRule> = origins
        .flat_map(|area| with_key(&till.tariff.leg_rules, area, |rule| rule.from_area))
        .filter(|rule| {
            till.is_in(last.alighting(), rule.to_area)
                && rides.iter().all(|ride| till.has_label(ride, rule.network))
                && is_within(till, rule.from_timeframe, first.boarding(), first.departure)
                && is_within(till, rule.to_timeframe, last.alighting(), last.arrival)
        })
        .copied()
        .collect();
    let highest = rules.iter().map(|rule| rule.priority).max();
    rules.retain(|rule| Some(rule.priority) == highest);
    FareLeg { departure: first.departure, arrival: last.arrival, rules }
}

/// By the stop's clock and date, not the trip's service day.
fn is_within(till: Till, group: Label, stop: StopId, instant: Instant) -> bool {
    let (day, time) = till.network.zone_at(stop).clock(instant);
    group == Label::ANY
        || with_key(&till.tariff.timeframes, group, |frame| frame.group).iter().any(|frame| {
            (frame.start..frame.end).contains(&time) && till.tariff.days[frame.days].runs_on(day)
        })
}
