//! When to set off on a transfer pattern.

use super::priced::Priced;
use crate::api::Terms;
use crate::odds::{Offer, TransferPattern};
use crate::route::{Itinerary, Query, WaysOn, Weights};
use crate::time::Seconds;
use crate::tuning::{IDLE_SECONDS, MOST_STARTS, MOST_STARTS_TO_BE_SURE, START_STEP};

/// A journey lists so many later departures.
const LATER: usize = 3;

/// For leave-at: the pattern's first arrival, from the last departure that is not worth bettering.
pub(super) fn leaving(pattern: &TransferPattern, ways_on: &mut WaysOn) -> Priced {
    let (query, planned) = (pattern.query, pattern.planned());
    let ready = query.at + planned[0].boarded.approach.takes();
    let soonest = starting(pattern, ready)
        .filter(|it| end(it).arrival <= end(&planned).arrival)
        .unwrap_or(planned);
    let last_ride = end(&soonest).last;
    let ends_alike = |named: &[Offer]| end(named).last.vehicle == last_ride.vehicle;
    // No start makes a bad day better than the last vehicle's own.
    let least_risk = (end(&soonest).bad_day(query.transit) - end(&soonest).arrival).0 / 5;

    let latest = last_start(pattern, soonest.clone(), ends_alike);
    let between = earlier(pattern, latest[0])
        .take_while(|first| first.departure > soonest[0].departure)
        .filter_map(|first| pattern.onward(vec![first]))
        .filter(|it| ends_alike(it));
    let mut best = Priced::by(pattern, &latest, ways_on);
    for named in between.take(MOST_STARTS - 2).chain([soonest.clone()]) {
        let idle = (best.departure - pattern.span(&named).0).0 / IDLE_SECONDS;
        if 5 * (best.odds.risk - least_risk) <= idle {
            break;
        }
        if named[0].departure < latest[0].departure {
            let other = Priced::by(pattern, &named, ways_on);
            if 5 * (best.terms.risk - other.terms.risk) >= idle.max(1) {
                best = other;
            }
        }
    }
    best
}

/// For arrive-by: the pattern's last departure that is typically in time, and the earlier ones that
/// some setting may prefer to the `rivals`.
pub(super) fn arriving(
    pattern: &TransferPattern,
    rivals: &[Priced],
    ways_on: &mut WaysOn,
) -> Vec<Priced> {
    let (query, mut all) = (pattern.query, Vec::<Priced>::new());
    for named in in_time(pattern).take(3 * MOST_STARTS) {
        if let Some(latest) = all.first() {
            let time = (query.at - pattern.span(&named).0).0;
            let riskless =
                Terms { time, risk: latest.terms.risk - latest.odds.risk, ..latest.terms };
            let least =
                |weights: Weights| all.iter().chain(rivals).map(|it| weights.cost(it.terms)).min();
            if ways_on.is_spent(query)
                || Weights::grid().all(|weights| Some(weights.cost(riskless)) >= least(weights))
            {
                break;
            }
        }
        all.push(Priced::by(pattern, &named, ways_on));
    }
    all
}

/// The pattern's last departure after `to_beat` that is on time with this chance, or else its surest.
pub(super) fn last_sure(
    pattern: &TransferPattern,
    confidence: f64,
    to_beat: Option<Seconds>,
    ways_on: &mut WaysOn,
) -> Option<Priced> {
    let (query, mut surest) = (pattern.query, None::<Priced>);
    let starts = in_time(pattern).take_while(|named| Some(pattern.span(named).0) > to_beat);
    for named in starts.take(MOST_STARTS_TO_BE_SURE) {
        if ways_on.is_spent(query)
            || surest.as_ref().is_some_and(|it| it.is_sure(query, Some(confidence)))
        {
            break;
        }
        let priced = Priced::by(pattern, &named, ways_on);
        if surest
            .as_ref()
            .is_none_or(|it| priced.on_time_chance(query.at) > it.on_time_chance(query.at))
        {
            surest = Some(priced);
        }
    }
    surest
}

/// For arrive-by: the vehicles of each departure that is typically in time, latest first.
fn in_time(pattern: &TransferPattern) -> impl Iterator<Item = Vec<Offer>> {
    let (planned, at) = (pattern.planned(), pattern.query.at);
    let is_in_time = move |named: &[Offer]| pattern.span(named).1 <= at;
    let soonest = pattern.onward(vec![planned[0]]).filter(|it| is_in_time(it)).unwrap_or(planned);
    let latest = last_start(pattern, soonest, is_in_time);
    let earlier = earlier(pattern, latest[0]).take(MOST_STARTS_TO_BE_SURE);
    let earlier = earlier.filter_map(|first| pattern.onward(vec![first]));
    std::iter::once(latest).chain(earlier.filter(move |it| is_in_time(it)))
}

/// The next departures on the same transfer pattern, with their arrivals. Each is the last with time
/// to change. For arrive-by, none is typically late.
pub(crate) fn later(query: &Query, itinerary: &Itinerary) -> Vec<(Seconds, Seconds)> {
    let (pattern, transit) = (TransferPattern::of(query, itinerary), query.transit);
    let planned = pattern.planned();
    // Such a journey can be started at any time.
    if planned.iter().all(|offer| !offer.is_promised(transit)) {
        return Vec::new();
    }
    let has_slack = |pair: &[Offer]| {
        let spread = transit.schedule(pair[0].last.vehicle).spread(pair[0].last.off);
        pair[1].ready_after(transit, &pair[0]) + spread <= pair[1].due(transit)
    };
    let next = |before: &Vec<Offer>| {
        let last =
            last_start(&pattern, before.clone(), |it| end(it).arrival <= end(before).arrival);
        let next = starting(&pattern, last[0].due(transit) + Seconds(1))?;
        let is_near =
            planned.iter().zip(&next).all(|(own, next)| own.is_followed_by(next, transit));
        let arrival = end(&next).arrival;
        let suits = |it: &[Offer]| end(it).arrival <= arrival && it.windows(2).all(has_slack);
        is_near.then(|| last_start(&pattern, next, suits))
    };
    let all = std::iter::successors(next(&planned), next).take(LATER).map(|it| pattern.span(&it));
    all.filter(|&(_, arrival)| !query.arrive_by || arrival <= query.at).collect()
}

/// For a rider who is at the first stop from this time.
fn starting(pattern: &TransferPattern, ready: Seconds) -> Option<Vec<Offer>> {
    pattern.onward(vec![pattern.name(0, None, ready)?])
}

/// Puts a start off for as long as it still `suits`, in strides that double.
fn last_start(
    pattern: &TransferPattern,
    mut named: Vec<Offer>,
    suits: impl Fn(&[Offer]) -> bool,
) -> Vec<Offer> {
    let (transit, mut stride) = (pattern.query.transit, Seconds(1));
    loop {
        let due = named[0].due(transit);
        match starting(pattern, due + stride).filter(|later| suits(later)) {
            Some(later) => {
                let gained = later[0].due(transit) - due;
                (named, stride) = (later, gained + gained);
            }
            None if stride == Seconds(1) => return named,
            None => stride = Seconds(1),
        }
    }
}

/// The first hop's vehicles before this one, latest first.
fn earlier(pattern: &TransferPattern, last: Offer) -> impl Iterator<Item = Offer> {
    let before = move |offer: &Offer| {
        let stride = if offer.is_promised(pattern.query.transit) { Seconds(1) } else { START_STEP };
        pattern.last_leaving(offer.departure - stride)
    };
    std::iter::successors(before(&last), before)
}

fn end(named: &[Offer]) -> &Offer {
    &named[named.len() - 1]
}
