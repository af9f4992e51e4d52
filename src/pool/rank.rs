//! Reads an answer from a pool. Nothing here searches.

use std::cmp::Reverse;

use super::priced::Priced;
use crate::order::Order;
use crate::route::{Cost, Query, Slider, Weights};
use crate::time::Seconds;

/// An alternative may cost this much more than the best, or half as much again if that is more.
/// One that is the best at another setting may cost twice that.
const LEAST_SURCHARGE: Seconds = Seconds(1200);
/// What a further line must save, in one term, to be worth showing.
const WORTHWHILE: i32 = 120;
/// A card shows whole minutes.
const UNSEEN: Seconds = Seconds(59);

/// The indexes of the best journey and of up to `alternatives` that really differ from it.
pub(crate) fn choose(
    query: &Query,
    pool: &[Priced],
    weights: Weights,
    confidence: Option<f64>,
    alternatives: usize,
) -> Vec<usize> {
    let sureness =
        |it: &Priced| confidence.map(|least| (1e4 * it.on_time_chance(query.at).min(least)) as i32);
    let mut ranked: Vec<_> = (0..pool.len()).collect();
    ranked.order_by_key(|&index| {
        let it = &pool[index];
        (Reverse(sureness(it).map(|sureness| (sureness, it.departure))), rank(it, weights))
    });
    let Some(&first) = ranked.first() else { return ranked };
    let best = &pool[first];
    let under_way = weights.cost(best.terms)
        + Weights::of_time(best.arrival - best.departure - Seconds(best.terms.time));
    let surcharge = (under_way / 2).max(Weights::of_time(LEAST_SURCHARGE));
    let is_offered = |it: &Priced, surcharge: Cost| {
        (weights.cost(it.terms) <= weights.cost(best.terms) + surcharge
            || Weights::DEFAULT.cost(it.terms) < Weights::DEFAULT.cost(best.terms))
            && confidence.is_none_or(|least| it.on_time_chance(query.at) >= least)
    };

    // What other riders would choose goes before what is merely near.
    let extremes = Slider::ALL.map(|slider| slider.set(weights, Weights::MOST));
    let winner = |&weights: &Weights| {
        ranked.iter().copied().min_by_key(|&index| rank(&pool[index], weights))
    };
    let winners = [extremes[1], Weights::NONE, extremes[2], extremes[0]];
    let mut shown = vec![first];
    let winners = winners.iter().filter_map(winner).map(|index| (index, 2 * surcharge));
    for (index, surcharge) in winners.chain(ranked.iter().map(|&index| (index, surcharge))) {
        let journey = &pool[index];
        let stands_beside = |&other: &usize| {
            differs(query, journey, &pool[other]) && !outdoes(&pool[other], journey)
        };
        if shown.len() <= alternatives
            && is_offered(journey, surcharge)
            && shown.iter().all(stands_beside)
        {
            shown.retain(|&other| other == first || !outdoes(journey, &pool[other]));
            shown.push(index);
        }
    }
    ranked.retain(|index| shown.contains(index));
    ranked
}

/// Where along a slider the best journey changes, in rising order and strictly between its ends.
///
/// Each journey's cost is a straight line in the weight, and the best cost is their lower envelope.
pub(crate) fn breakpoints(pool: &[Priced], weights: Weights, slider: Slider) -> Vec<f64> {
    let line = |it: &Priced| (slider.set(weights, 0).cost(it.terms), slider.term(it.terms));
    let (lines, mut crossings): (Vec<_>, _) = (pool.iter().map(line).collect(), Vec::new());
    let mut best = lines.iter().min();
    while let Some(&(cost, slope)) = best {
        let crossing = |other: &(i64, i64)| {
            (other.0 - cost) as f64 / ((slope - other.1) * Weights::UNIT) as f64
        };
        let flatter = lines.iter().filter(|other| other.1 < slope);
        best = flatter.min_by(|a, b| crossing(a).total_cmp(&crossing(b)).then(a.1.cmp(&b.1)));
        crossings.extend(best.map(crossing));
    }
    crossings.retain(|&weight| weight > 0.0 && weight < (Weights::MOST / Weights::UNIT) as f64);
    crossings
}

fn rank(journey: &Priced, weights: Weights) -> impl Ord + use<> {
    let Priced { terms, departure, arrival, itinerary, .. } = journey;
    (weights.cost(*terms), itinerary.rides.len(), terms.walking, Reverse(*departure), *arrival)
}

/// Whether `one` is no worse in anything that a card shows.
fn outdoes(one: &Priced, other: &Priced) -> bool {
    one.departure + UNSEEN >= other.departure
        && one.arrival <= other.arrival + UNSEEN
        && one.terms.transfers <= other.terms.transfers
        && one.terms.walking <= other.terms.walking + UNSEEN.0 / 2
        && (one.odds.bad_day <= other.odds.bad_day + UNSEEN
            || one.odds.arrival(0.9) <= other.odds.arrival(0.9))
}

fn differs(query: &Query, journey: &Priced, shown: &Priced) -> bool {
    let (lines, shown_lines) = (line_names(query, journey), line_names(query, shown));
    let (own, other) = (journey.terms, shown.terms);
    let saving =
        (other.time - own.time).max(other.risk - own.risk).max(other.walking - own.walking);
    let only_adds_lines = shown_lines.iter().all(|line| lines.contains(line));
    lines != shown_lines && (!only_adds_lines || saving >= WORTHWHILE)
}

/// By name, because feeds split what riders know as one line.
fn line_names<'a>(query: &Query<'a>, journey: &Priced) -> Vec<&'a str> {
    let (transit, rides) = (query.transit, journey.itinerary.rides.iter());
    let mut names: Vec<_> =
        rides.map(|ride| transit.network.lines[ride.line(transit)].name.as_str()).collect();
    names.dedup();
    names
}
