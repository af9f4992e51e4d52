//! Reads an answer from a pool. Nothing here searches.

use std::cmp::Reverse;

use super::priced::Priced;
use crate::api::Terms;
use crate::odds::Offer;
use crate::order::Order;
use crate::route::{Cost, Query, Ride, Slider, Weights, is_direct};
use crate::time::Seconds;
use crate::tuning::{
    AMONG_THE_LAST, SAME_MINUTE, SHORTEST_RIDE, SURCHARGE, SURE_ENOUGH, WORTH_A_FURTHER_LINE,
};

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
    let surcharge = (under_way / 2).max(Weights::of_time(SURCHARGE));
    let is_near = |it: &Priced, surcharge: Cost| {
        weights.cost(it.terms) <= weights.cost(best.terms) + surcharge
            || Weights::DEFAULT.cost(it.terms) < Weights::DEFAULT.cost(best.terms)
    };
    let mut others = ranked.clone();
    others
        .retain(|&it| pool[it].is_sure(query, confidence) && !has_needless_ride(query, &pool[it]));
    let cheapest = |is_wanted: &dyn Fn(&Priced) -> bool| {
        others.iter().copied().find(|&it| is_wanted(&pool[it]))
    };

    // These two are shown even where they are worse in everything, as each serves another need.
    let main_line = best.main_line(query);
    let is_another_route = |it: &Priced| {
        is_near(it, surcharge) && main_line.is_some_and(|line| !it.rides_on(query, line))
    };
    let another_route = cheapest(&is_another_route);
    let direct = cheapest(&|it| {
        is_direct(query, &it.itinerary) && (best.itinerary.changes() > 0 || is_another_route(it))
    });
    let mut shown = vec![first];
    for index in another_route.into_iter().chain(direct) {
        let is_new = shown.iter().all(|&other| !is_same(query, &pool[index], &pool[other]));
        shown.extend(is_new.then_some(index));
    }
    shown.truncate(1 + alternatives);
    let kept = shown.clone();

    // Then come what other riders would choose, and what is merely near: other routes first.
    let [reliable, fewest_changes, least_walking] =
        Slider::ALL.map(|it| it.set(weights, Weights::MOST));
    let winner = |weights| others.iter().copied().min_by_key(|&index| rank(&pool[index], weights));
    let winners =
        [fewest_changes, Weights::NONE, least_walking, reliable].into_iter().filter_map(winner);
    let mut wanted: Vec<_> = winners.filter(|&it| is_near(&pool[it], 2 * surcharge)).collect();
    let mut near: Vec<_> =
        others.iter().copied().filter(|&it| is_near(&pool[it], surcharge)).collect();
    near.order_by_key(|&it| pool[it].main_line(query) == main_line);
    wanted.extend(near);
    for index in wanted {
        let journey = &pool[index];
        let stands_beside = |&other: &usize| {
            let other = &pool[other];
            let is_spare_line =
                is_direct(query, &journey.itinerary) && !is_same(query, journey, other);
            differs(query, journey, other) && (is_spare_line || !outdoes(other, journey))
        };
        if shown.len() <= alternatives && shown.iter().all(stands_beside) {
            shown.retain(|other| kept.contains(other) || !outdoes(journey, &pool[*other]));
            shown.push(index);
        }
    }
    ranked.retain(|index| shown.contains(index));
    ranked
}

/// For `last`: the best of the last journeys, the very last, and the last that seldom strands.
pub(crate) fn choose_last(pool: &[Priced], weights: Weights, alternatives: usize) -> Vec<usize> {
    let mut ranked: Vec<_> = (0..pool.len()).collect();
    ranked.order_by_key(|&index| rank(&pool[index], weights));
    let best = ranked.iter().copied().find(|&index| is_among_the_last(pool, &pool[index]));
    ranked.order_by_key(|&index| Reverse(pool[index].departure));
    let is_safe = |&index: &usize| f64::from(pool[index].odds.stranded_chance) <= 1.0 - SURE_ENOUGH;
    let safe =
        ranked.iter().copied().find(is_safe).filter(|_| best.is_some_and(|it| !is_safe(&it)));
    let mut shown: Vec<usize> = Vec::new();
    for index in [best, ranked.first().copied(), safe].into_iter().flatten() {
        let is_new = shown
            .iter()
            .all(|&it| (pool[it].departure - pool[index].departure).0.abs() > SAME_MINUTE.0);
        shown.extend((is_new && shown.len() <= alternatives).then_some(index));
    }
    shown
}

/// Whether no journey of the pool sets off much later.
pub(crate) fn is_among_the_last(pool: &[Priced], journey: &Priced) -> bool {
    pool.iter().all(|it| it.departure <= journey.departure + AMONG_THE_LAST)
}

/// Where along a slider the best journey changes, in rising order and strictly between its ends.
///
/// Each journey's cost is a straight line in the weight, and the best cost is their lower envelope.
pub(crate) fn breakpoints(pool: &[Terms], weights: Weights, slider: Slider) -> Vec<f64> {
    let line = |&it: &Terms| (slider.set(weights, 0).cost(it), slider.term(it));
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
    one.departure + SAME_MINUTE >= other.departure
        && one.arrival <= other.arrival + SAME_MINUTE
        && one.terms.transfers <= other.terms.transfers
        && one.terms.walking <= other.terms.walking + SAME_MINUTE.0 / 2
        && (one.odds.bad_day <= other.odds.bad_day + SAME_MINUTE
            || one.odds.arrival(0.9) <= other.odds.arrival(0.9))
}

/// Feeds may list one train twice, under two names.
fn is_same(query: &Query, one: &Priced, other: &Priced) -> bool {
    let (own, others) = (&one.itinerary.rides, &other.itinerary.rides);
    let offer = |&ride: &Ride| Offer::new(query.transit, ride);
    own.len() == others.len()
        && one.terms.transfers == other.terms.transfers
        && own.iter().zip(others).all(|(a, b)| offer(a).is_same_as(&offer(b), query.transit))
}

fn differs(query: &Query, journey: &Priced, shown: &Priced) -> bool {
    let includes = |one: &Priced, other: &Priced| {
        other.itinerary.rides.iter().all(|ride| one.rides_on(query, ride.line(query.transit)))
    };
    let (own, other) = (journey.terms, shown.terms);
    let saving =
        (other.time - own.time).max(other.risk - own.risk).max(other.walking - own.walking);
    // Boarding a vehicle on its way back spares the ride out to its terminus.
    let is_shortcut = journey.itinerary.rides.len() < shown.itinerary.rides.len()
        && journey.departure > shown.departure + WORTH_A_FURTHER_LINE
        && journey.arrival <= shown.arrival;
    let booked = |it: &Priced| it.itinerary.miles().map(|mile| query.ends.is_a_ride(mile));
    is_shortcut
        || booked(journey) != booked(shown)
        || !includes(journey, shown)
        || !includes(shown, journey) && saving >= WORTH_A_FURTHER_LINE.0
}

/// Whether a ride ends just along the street from where it starts.
fn has_needless_ride(query: &Query, journey: &Priced) -> bool {
    let network = query.transit.network;
    let goes_nowhere = |rides: &[Ride]| {
        let [on, off] =
            [rides[0].stops(query.transit)[0], rides[rides.len() - 1].stops(query.transit)[1]];
        network.stops[on].point.walk_to(network.stops[off].point) < SHORTEST_RIDE
    };
    query.via.is_empty()
        && journey.itinerary.changes() > 0
        && journey.itinerary.hops().any(goes_nowhere)
}
