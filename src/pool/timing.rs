//! When to set off on a way.

use super::priced::Priced;
use crate::odds::{Offer, Way};
use crate::route::{Itinerary, Onward, Query, Weights};
use crate::time::Seconds;

/// Setting off earlier for the same arrival must gain a second on a bad day for every so many.
pub(super) const IDLE_SECONDS: i32 = 10;
/// The odds are worked out for at most so many departures on one way.
const MOST_STARTS: usize = 4;
const MOST_STARTS_TO_BE_SURE: usize = 24;
/// Earlier departures are tried at least this far apart, and ever further.
const LEAST_STRIDE: Seconds = Seconds(60);
const LEAST_STRIDE_AT_A_HEADWAY: Seconds = Seconds(240);
/// With `confidence`, a journey that must leave this much before another is no alternative.
const OUTCLASSED: Seconds = Seconds(1200);
const LATER: usize = 3;

/// For leave-at: the way's first arrival, from the last departure that is not worth bettering.
pub(super) fn leaving(way: &Way, onward: &mut Onward) -> Priced {
    let (query, planned) = (way.query, way.planned());
    let ready = query.at + planned[0].boarded.approach.takes();
    let soonest = starting(way, ready)
        .filter(|it| end(it).arrival <= end(&planned).arrival)
        .unwrap_or(planned);
    let last_ride = end(&soonest).last;
    let ends_alike = |named: &[Offer]| end(named).last.vehicle == last_ride.vehicle;
    let floor = end(&soonest).bad_day(query.transit) + way.itinerary.last_walk.time;

    let latest = last_start(way, soonest.clone(), ends_alike);
    let earlier =
        earlier(way, latest[0]).take_while(|first| first.departure > soonest[0].departure);
    let between = earlier
        .take(2 * MOST_STARTS)
        .filter_map(|first| way.onward(vec![first]))
        .filter(|it| ends_alike(it));
    let mut best = Priced::by(way, &latest, onward);
    for named in between.take(MOST_STARTS - 2).chain([soonest.clone()]) {
        let idle = (best.departure - named[0].boarded.setting_off(query)).0 / IDLE_SECONDS;
        if (best.odds.bad_day - floor).0 <= idle {
            break;
        }
        if named[0].departure < latest[0].departure {
            let other = Priced::by(way, &named, onward);
            if (best.odds.bad_day - other.odds.bad_day).0 >= idle.max(1) {
                best = other;
            }
        }
    }
    best
}

/// For arrive-by: the way's last departure that is typically in time, and the earlier ones that some
/// setting may prefer to the `rivals`. With `confidence`, on to the last that is so sure.
pub(super) fn arriving(
    way: &Way,
    confidence: Option<f64>,
    rivals: &[Priced],
    onward: &mut Onward,
) -> Vec<Priced> {
    let (query, planned) = (way.query, way.planned());
    let is_in_time =
        |named: &[Offer]| end(named).arrival + way.itinerary.last_walk.time <= query.at;
    let soonest = way.onward(vec![planned[0]]).filter(|it| is_in_time(it)).unwrap_or(planned);
    let latest = last_start(way, soonest, is_in_time);
    let is_sure =
        |it: &Priced| confidence.is_none_or(|wanted| it.on_time_chance(query.at) >= wanted);
    let to_beat = rivals.iter().filter(|it| is_sure(it)).map(|it| it.departure).max();

    let mut all = vec![Priced::by(way, &latest, onward)];
    let earlier = earlier(way, latest[0]).take(MOST_STARTS_TO_BE_SURE);
    for named in earlier.filter_map(|first| way.onward(vec![first])).filter(|it| is_in_time(it)) {
        let departure = named[0].boarded.setting_off(query);
        let is_done = if confidence.is_some() {
            all.iter().any(is_sure) || to_beat.is_some_and(|it| departure + OUTCLASSED < it)
        } else {
            let mut riskless = all[0].terms;
            riskless.time = (query.at - departure).0;
            riskless.risk -= all[0].odds.risk;
            let least =
                |weights: Weights| all.iter().chain(rivals).map(|it| weights.cost(it.terms)).min();
            all.len() >= 2 * MOST_STARTS
                || Weights::grid().all(|weights| Some(weights.cost(riskless)) >= least(weights))
        };
        if is_done {
            break;
        }
        all.push(Priced::by(way, &named, onward));
    }
    // The strides may have passed over the last departure that is sure enough.
    if let [.., unsure, sure] = &all[..]
        && confidence.is_some()
        && is_sure(sure)
        && to_beat.is_none_or(|it| it < unsure.departure)
    {
        let (named, onward) =
            (Way::of(query, &sure.itinerary).planned(), std::cell::RefCell::new(onward));
        let price = |named: &[Offer]| Priced::by(way, named, &mut onward.borrow_mut());
        let last = last_start(way, named.clone(), |it| is_in_time(it) && is_sure(&price(it)));
        all.extend((last != named).then(|| price(&last)));
    }
    all
}

/// The next departures on the same way, with their arrivals. Each is the last with time to change.
pub(crate) fn later(query: &Query, itinerary: &Itinerary) -> Vec<(Seconds, Seconds)> {
    let (way, transit) = (Way::of(query, itinerary), query.transit);
    let planned = way.planned();
    // Such a journey can be started at any time.
    if planned.iter().all(|offer| !offer.is_promised(transit)) {
        return Vec::new();
    }
    let has_slack = |pair: &[Offer]| {
        let spread = transit.schedule(pair[0].last.vehicle).spread(pair[0].last.off);
        pair[1].ready_after(transit, &pair[0]) + spread <= pair[1].due(transit)
    };
    let next = |before: &Vec<Offer>| {
        let last = last_start(&way, before.clone(), |it| end(it).arrival <= end(before).arrival);
        let next = starting(&way, last[0].due(transit) + Seconds(1))?;
        let is_near =
            planned.iter().zip(&next).all(|(own, next)| own.is_followed_by(next, transit));
        let arrival = end(&next).arrival;
        is_near.then(|| {
            last_start(&way, next, |it| end(it).arrival <= arrival && it.windows(2).all(has_slack))
        })
    };
    let all = std::iter::successors(next(&planned), next).take(LATER);
    all.map(|named| {
        (named[0].boarded.setting_off(query), end(&named).arrival + itinerary.last_walk.time)
    })
    .collect()
}

/// For a rider who is at the first stop from this time.
fn starting(way: &Way, ready: Seconds) -> Option<Vec<Offer>> {
    way.onward(vec![way.name(0, None, ready)?])
}

/// Puts a start off for as long as it still `suits`, in strides that double.
fn last_start(way: &Way, mut named: Vec<Offer>, suits: impl Fn(&[Offer]) -> bool) -> Vec<Offer> {
    let (transit, mut stride) = (way.query.transit, Seconds(1));
    loop {
        let due = named[0].due(transit);
        match starting(way, due + stride).filter(|later| suits(later)) {
            Some(later) => {
                let gained = later[0].due(transit) - due;
                (named, stride) = (later, gained + gained);
            }
            None if stride == Seconds(1) => return named,
            None => stride = Seconds(1),
        }
    }
}

/// The first vehicles before this one: each of the nearest, and then ever fewer.
fn earlier(way: &Way, last: Offer) -> impl Iterator<Item = Offer> {
    let before = move |&(count, offer): &(usize, Offer)| {
        let spreading = Seconds((last.departure - offer.departure).0 / 4);
        let stride = match offer.is_promised(way.query.transit) {
            true if count < MOST_STARTS => LEAST_STRIDE,
            true => spreading.max(LEAST_STRIDE),
            false => spreading.max(LEAST_STRIDE_AT_A_HEADWAY),
        };
        Some((count + 1, way.last_leaving(offer.departure - stride)?))
    };
    std::iter::successors(before(&(0, last)), before).map(|(_, offer)| offer)
}

fn end(named: &[Offer]) -> &Offer {
    &named[named.len() - 1]
}
