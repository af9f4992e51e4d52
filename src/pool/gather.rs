//! Fills a pool.

use super::priced::Priced;
use super::timing::{self, IDLE_SECONDS};
use super::variants;
use crate::api::Terms;
use crate::network::StopId;
use crate::odds::{Offer, Way};
use crate::order::Order;
use crate::route::{
    Bands, Budget, Candidate, Changes, Cost, Earliest, Itinerary, Onward, Query, Ride, Score,
    Settings, Weights, long_walks,
};
use crate::time::Seconds;
use crate::walk::Ends;

/// Walks may be long in a journey that saves more than this.
const WORTH_A_LONG_WALK: Seconds = Seconds::HOUR;
/// A candidate whose guessed cost comes this near the least at some setting gets its odds,
const NEAR: Seconds = Seconds(240);
/// unless a band has more than this many such, or a quarter as many once the search is coarse.
const MOST_PRICED: usize = 16;
/// Others get theirs, as alternatives, until the pool has so many ways.
const LEAST_PRICED: usize = 8;
/// What they take of the budget.
const ODDS_OF_A_RIDE: usize = 100;
const ODDS_AT_A_HEADWAY: usize = 300;
const MOST_VARIANTS: usize = 16;
/// A journey that waits this long somewhere may have a twin that sets off later on another way.
const LONG_WAIT: Seconds = Seconds(1800);

pub(crate) struct Pool {
    pub journeys: Vec<Priced>,
    pub budget: Budget,
}

/// What a pool must hold.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Wanted {
    /// The best journey at each of these,
    pub settings: Settings,
    /// or else the last to leave that is on time with this chance.
    pub confidence: Option<f64>,
}

struct Gathering {
    wanted: Wanted,
    budget: Budget,
    journeys: Vec<Priced>,
    /// The stops of each way that has been priced, and its arrival.
    ways: Vec<(Vec<[StopId; 2]>, Seconds)>,
}

impl Pool {
    /// `wide_ends` gives the walks at the ends that fit into some time, where they may be long.
    pub fn gather(query: &Query, wanted: Wanted, wide_ends: impl FnOnce(Seconds) -> Ends) -> Self {
        let mut pool =
            Gathering { wanted, budget: Budget::default(), journeys: Vec::new(), ways: Vec::new() };
        let earliest = pool.search(query, Seconds::FOREVER);

        let fastest = pool.journeys.iter().map(|it| Seconds(it.terms.time)).min();
        let most = fastest.map_or(Seconds::FOREVER, |time| time - WORTH_A_LONG_WALK - Seconds(1));
        if most >= Seconds::ZERO {
            let query = Query { ends: &wide_ends(most), ..*query };
            let span = if query.arrive_by {
                [query.at - most, query.at]
            } else {
                [query.at, query.at + most]
            };
            match long_walks::needed(&query, span, earliest) {
                Some(walks) => {
                    let changes = Changes { long_walks: &walks, ..query.changes };
                    pool.search(&Query { changes, ..query }, most);
                }
                None => pool.walk(&query, most),
            }
        }
        if !query.arrive_by && !query.is_punctual() {
            pool.drop_idlers();
        }
        Self { budget: pool.budget, journeys: pool.journeys }
    }
}

impl Gathering {
    /// For leave-at it gives the forward pass, for further use.
    fn search(&mut self, query: &Query, most: Seconds) -> Option<Earliest> {
        let first = self.journeys.len();
        self.walk(query, most);
        let mut bands = Bands::new(query, self.wanted.settings, most, None)?;
        let mut onward = Onward::new(query);
        while let Some(candidates) = bands.next(&self.known(query), &mut self.budget) {
            self.admit(query, candidates, &mut onward);
        }
        let earliest = bands.into_earliest();
        if !query.is_punctual() {
            if let Some(earliest) = &earliest {
                self.add_later_twins(query, first, earliest, &mut onward);
            }
            if self.wanted.settings == Settings::ALL {
                self.add_variants(query, first, &mut onward);
            }
            let found = self.journeys.split_off(first);
            self.journeys.extend(found.into_iter().filter(|it| it.terms.time <= most.0));
        }
        earliest
    }

    fn walk(&mut self, query: &Query, most: Seconds) {
        let on_foot = Itinerary::on_foot(query).filter(|it| it.last_walk.time <= most);
        self.journeys.extend(on_foot.map(|it| Priced::new(query, &it, &mut Onward::new(query))));
    }

    /// What a search has yet to beat.
    fn known(&self, query: &Query) -> Vec<Score> {
        let is_sure = |it: &&Priced| {
            self.wanted.confidence.is_none_or(|least| it.on_time_chance(query.at) >= least)
        };
        let mut known: Vec<_> = self.journeys.iter().filter(is_sure).map(Priced::score).collect();
        if known.is_empty() {
            // None may ever be sure enough, so the rest stand in, as if they were very risky.
            let risky = |it: Score| Score {
                terms: Terms { risk: it.terms.risk + Seconds::HOUR.0, ..it.terms },
                ..it
            };
            known.extend(self.journeys.iter().map(Priced::score).map(risky));
        }
        let all = known.clone();
        known.retain(|&it| !self.wanted.settings.rule_out(it, &all));
        known
    }

    fn admit(&mut self, query: &Query, mut candidates: Vec<Candidate>, onward: &mut Onward) {
        let scores: Vec<_> =
            candidates.iter().map(Candidate::score).chain(self.known(query)).collect();
        let grid = least_costs(&scores);
        let regret = |it: &Candidate| regret(&grid, it.terms);
        candidates.order_by_key(|it| (regret(it), Weights::DEFAULT.cost(it.terms)));

        let before = self.ways.len();
        for candidate in candidates {
            let most_priced =
                if self.budget.tolerance() > NEAR { MOST_PRICED / 4 } else { MOST_PRICED };
            let (itinerary, settings) = (&candidate.itinerary, self.wanted.settings);
            let is_alternative = settings == Settings::ALL && self.ways.len() < LEAST_PRICED;
            let stops = itinerary.rides.iter().map(|ride| ride.stops(query.transit)).collect();
            let way = (stops, if query.arrive_by { query.at } else { itinerary.span(query).1 });
            if query.is_punctual() {
                if is_alternative || !settings.rule_out(candidate.score(), &scores) {
                    self.ways.push(way);
                    self.journeys.push(Priced::new(query, itinerary, onward));
                }
            } else if !self.ways.contains(&way)
                && (is_alternative
                    || regret(&candidate) <= Weights::of_time(NEAR)
                        && self.ways.len() - before < most_priced)
            {
                self.ways.push(way);
                let way = Way::of(query, itinerary);
                let priced = match query.arrive_by {
                    true => timing::arriving(&way, self.wanted.confidence, &self.journeys, onward),
                    false => vec![timing::leaving(&way, onward)],
                };
                let work = |ride: &Ride| match query.transit.schedule(ride.vehicle).is_promised() {
                    true => ODDS_OF_A_RIDE,
                    false => ODDS_AT_A_HEADWAY,
                };
                self.budget.spend(priced.len() * itinerary.rides.iter().map(work).sum::<usize>());
                self.journeys.extend(priced);
            }
        }
    }

    /// The journeys from this index on that are the best of those at some setting.
    fn winners(&self, first: usize) -> impl Iterator<Item = &Priced> {
        let cost = |weights: Weights, index: &usize| weights.cost(self.journeys[*index].terms);
        let best = |weights| (first..self.journeys.len()).min_by_key(|it| cost(weights, it));
        let mut winners: Vec<_> = Weights::grid().filter_map(best).collect();
        winners.order();
        winners.dedup();
        winners.into_iter().map(|index| &self.journeys[index])
    }

    /// Those with the most to gain go first. At best, one has a quarter of the risk of its model,
    /// or that of its last ride alone.
    fn add_variants(&mut self, query: &Query, first: usize, onward: &mut Onward) {
        let grid = least_costs(&self.known(query));
        let mut hopeful = Vec::new();
        for winner in self.winners(first) {
            for variant in variants::of(query, winner) {
                let mut terms = variant.terms(query);
                terms.risk += (winner.odds.risk / 4).max(risk_of_last_ride(query, &variant));
                let is_new = self.journeys.iter().all(|it| it.itinerary != variant)
                    && hopeful.iter().all(|(_, other)| *other != variant);
                hopeful.extend(is_new.then(|| (regret(&grid, terms), variant)));
            }
        }
        hopeful.order_by_key(|&(regret, _)| regret);
        for (_, variant) in hopeful.iter().take_while(|it| it.0 < 0).take(MOST_VARIANTS) {
            self.journeys.push(Priced::new(query, variant, onward));
        }
    }

    /// The search keeps the first rider to reach a stop, though a later one may do as well.
    fn add_later_twins(
        &mut self,
        query: &Query,
        first: usize,
        earliest: &Earliest,
        onward: &mut Onward,
    ) {
        let waits_long = |journey: &&Priced| {
            let named = Way::of(query, &journey.itinerary).planned();
            named.windows(2).any(|pair| pair[1].departure - pair[0].arrival >= LONG_WAIT)
        };
        let idlers = self.winners(first).filter(waits_long);
        let mut idlers: Vec<_> = idlers.map(|it| (it.arrival, it.departure)).collect();
        idlers.order();
        idlers.dedup_by_key(|&mut (arrival, ..)| arrival);
        for &(arrival, departure) in idlers.iter().take(2) {
            let backward = Query { at: arrival, arrive_by: true, ..*query };
            let bands = Bands::new(
                &backward,
                Settings::ALL,
                arrival - departure - Seconds(LONG_WAIT.0 / 2),
                Some(earliest),
            );
            let mut twins =
                bands.and_then(|mut it| it.next(&[], &mut self.budget)).unwrap_or_default();
            twins.order_by_key(|it| (it.terms.transfers + it.terms.walking, it.terms.time));
            for twin in twins.iter().take(2) {
                self.journeys.push(timing::leaving(&Way::of(query, &twin.itinerary), onward));
            }
        }
    }

    /// Those that set off earlier than another and arrive no sooner, for too little in return.
    fn drop_idlers(&mut self) {
        let outlines: Vec<_> = self.journeys.iter().map(|it| (it.departure, it.terms)).collect();
        self.journeys.retain(|own| {
            !outlines.iter().any(|&(departure, terms)| {
                let idle = Seconds((departure - own.departure).0 / IDLE_SECONDS);
                terms.time <= own.terms.time
                    && idle > Seconds::ZERO
                    && Settings::ALL.excess(terms, own.terms) < Weights::of_time(idle)
            })
        });
    }
}

/// Less a quarter, which the other vehicles that may come first can take off it.
fn risk_of_last_ride(query: &Query, itinerary: &Itinerary) -> i32 {
    let Some(&ride) = itinerary.rides.last().filter(|_| !query.arrive_by) else { return 0 };
    let last = Offer::new(query.transit, ride, ride);
    (last.bad_day(query.transit) - last.arrival).0 / 5 * 3 / 4
}

/// For each setting of the grid.
fn least_costs(scores: &[Score]) -> Vec<(Weights, Cost)> {
    let least = |weights: Weights| scores.iter().map(|it| weights.cost(it.terms)).min();
    Weights::grid().map(|weights| (weights, least(weights).unwrap_or(0))).collect()
}

/// By how much these terms cost more than the least, at the setting where they do best.
fn regret(grid: &[(Weights, Cost)], terms: Terms) -> Cost {
    grid.iter().map(|(weights, least)| weights.cost(terms) - least).min().unwrap_or(0)
}
