//! Fills a pool: finds candidates, and works out the odds of those that may be wanted.

use std::cmp::Reverse;

use super::priced::Priced;
use super::{stopover, timing, variants};
use crate::api::Terms;
use crate::network::StopId;
use crate::odds::TransferPattern;
use crate::order::Order;
use crate::route::{
    Bands, Budget, Candidate, Changes, Cost, Itinerary, Query, Score, Settings, WaysOn, Weights,
    direct, long_walks,
};
use crate::time::Seconds;
use crate::tuning::{
    ARRIVE_BY_WINDOW, FIRST_BAND, IDLE_SECONDS, LEAST_PRICED, MOST_PRICED, PATTERNS_TO_BE_SURE,
    RISK_WORTH_VARIANTS, WORTH_PRICING,
};
use crate::walk::{EndWalk, Ends, Spot, WalkLimits};

pub(crate) struct Pool {
    pub journeys: Vec<Priced>,
    /// The request was so hard that better journeys may have been passed over.
    pub is_coarse: bool,
}

/// What a pool must hold.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Wanted {
    /// The best journey at each of these,
    pub settings: Settings,
    /// or else the last to leave that is on time with this chance.
    pub confidence: Option<f64>,
}

struct Gathering<'a> {
    query: &'a Query<'a>,
    wanted: Wanted,
    budget: Budget,
    /// Of the search for `confidence`, which has a budget of its own.
    was_cut_short: bool,
    ways_on: WaysOn,
    journeys: Vec<Priced>,
    /// The stops of each transfer pattern that has been priced, and its arrival.
    priced: Vec<(Vec<[StopId; 2]>, Seconds)>,
}

impl Pool {
    pub fn gather(query: &Query, wanted: Wanted) -> Self {
        if query.has_stay() {
            return stopover::gather(query, wanted);
        }
        let mut pool = Self::search(query, wanted);
        let sure = pool.is_misled(query).then(|| sure_ends(query));
        for ends in sure.iter().chain(query.ends.booked.as_deref()) {
            let more = Self::search(&Query { ends, ..*query }, wanted);
            pool.is_coarse |= more.is_coarse;
            for journey in more.journeys {
                if pool.journeys.iter().all(|it| it.itinerary != journey.itinerary) {
                    pool.journeys.push(journey);
                }
            }
        }
        pool
    }

    /// Whether the search took a journey with a doubtful walk for the best, and so may have passed
    /// over the one that is.
    fn is_misled(&self, query: &Query) -> bool {
        let doubt = |it: &Priced| it.itinerary.doubt_of_walks(query);
        let riding = self.journeys.iter().filter(|it| !it.itinerary.rides.is_empty());
        let as_searched = |it: &Priced| {
            let doubt = doubt(it);
            (Weights::DEFAULT.cost(Terms { risk: it.terms.risk - doubt, ..it.terms }), doubt)
        };
        riding.map(as_searched).min().is_some_and(|(_, doubt)| doubt > 0)
    }

    fn search(query: &Query, wanted: Wanted) -> Self {
        let (walks, start) = long_walks::needed(query, wanted.settings);
        let query = &Query { changes: Changes { long_walks: &walks, ..query.changes }, ..*query };
        let (budget, was_cut_short, ways_on, journeys, priced) = Default::default();
        let mut pool =
            Gathering { query, wanted, budget, was_cut_short, ways_on, journeys, priced };
        let on_foot = Itinerary::on_foot(query).filter(|it| query.admits(it));
        pool.journeys.extend(on_foot.map(|it| Priced::new(query, &it, &mut pool.ways_on)));
        if let Some(start) = start {
            pool.search(Bands::new(query, wanted.settings, start));
        }
        let is_coarse =
            pool.was_cut_short || pool.budget.is_cut_short(query) || pool.ways_on.is_spent(query);
        pool.journeys.retain(|it| query.admits(&it.itinerary));
        Self { journeys: pool.journeys, is_coarse }
    }
}

impl Gathering<'_> {
    fn search(&mut self, mut bands: Bands) {
        let query = self.query;
        self.budget = bands.budget();
        let leaves_with_risk = !query.arrive_by && !query.is_punctual();
        if let Some(earliest) = bands.earliest() {
            self.ways_on = WaysOn::within(query, earliest);
        }
        if leaves_with_risk {
            // The bands keep the first rider to reach each stop. The profile keeps the last, and so
            // finds the journeys that set off later for the same arrival.
            let candidates = self.ways_on.journeys(query);
            self.admit_for_the_default(&candidates);
        }
        let mut awaits_profile = query.arrive_by && !query.is_punctual();
        let mut in_time = Vec::new();
        while let Some(candidates) = bands.next(&self.known(), &mut self.budget) {
            self.admit(candidates);
            if awaits_profile && !self.priced.is_empty() {
                awaits_profile = false;
                in_time = self.journeys_in_time();
                self.admit_for_the_default(&in_time);
            }
        }
        let wants_alternatives = self.wanted.settings == Settings::ALL;
        if wants_alternatives {
            self.add_variants();
        }
        if leaves_with_risk {
            self.drop_idlers();
        }
        if wants_alternatives {
            self.add_another_route(&bands);
            for itinerary in direct(query) {
                if self.journeys.iter().all(|it| it.itinerary != itinerary) {
                    self.journeys.push(Priced::new(query, &itinerary, &mut self.ways_on));
                }
            }
        }
        if let Some(confidence) = self.wanted.confidence.filter(|_| !query.is_punctual()) {
            self.add_last_sure(confidence, in_time);
        }
    }

    /// What a search has yet to beat.
    fn known(&self) -> Vec<Score> {
        let mut known: Vec<_> = self.journeys.iter().map(Priced::score).collect();
        let all = known.clone();
        known.retain(|&it| !self.wanted.settings.rule_out(it, &all));
        known
    }

    /// Prices the candidates that may be the best at some setting, the most promising first.
    fn admit(&mut self, mut candidates: Vec<Candidate>) {
        let scores: Vec<_> = candidates.iter().map(Candidate::score).chain(self.known()).collect();
        let regret = regret_against(&scores);
        candidates.order_by_key(|it| (regret(it.terms), Weights::DEFAULT.cost(it.terms)));

        let most_priced = self.priced.len() + self.most_priced();
        let wants_alternatives = self.wanted.settings == Settings::ALL;
        for candidate in candidates {
            let may_win = match self.query.is_punctual() {
                true => !self.wanted.settings.rule_out(candidate.score(), &scores),
                false => {
                    let is_near = regret(candidate.terms) <= Weights::of_time(WORTH_PRICING);
                    (is_near || self.budget.is_light()) && self.priced.len() < most_priced
                }
            };
            if may_win || wants_alternatives && self.priced.len() < LEAST_PRICED {
                self.price(&candidate.itinerary);
            }
        }
    }

    /// The same at the default sliders alone. It allows for a guess at risk that is far too high.
    fn admit_for_the_default(&mut self, candidates: &[Candidate]) {
        let cost = |terms: Terms, share: i32| {
            Weights::DEFAULT.cost(Terms { risk: terms.risk / share, ..terms })
        };
        let mut candidates = Vec::from_iter(candidates);
        candidates.order_by_key(|it| cost(it.terms, 2));
        let most_priced =
            self.priced.len() + if self.query.arrive_by { MOST_PRICED } else { MOST_PRICED / 2 };
        for candidate in candidates {
            let may_win =
                self.journeys.iter().all(|it| cost(candidate.terms, 4) <= cost(it.terms, 1));
            if may_win && self.priced.len() < most_priced && self.most_priced() > 0 {
                self.price(&candidate.itinerary);
            }
        }
    }

    /// With risk, the departures that are worth taking on its transfer pattern stand in for it.
    fn price(&mut self, itinerary: &Itinerary) {
        let query = self.query;
        if !query.admits(itinerary) || !self.is_new(itinerary) && !query.is_punctual() {
            return;
        }
        let (pattern, ways_on) = (TransferPattern::of(query, itinerary), &mut self.ways_on);
        let priced = match query.arrive_by {
            _ if query.is_punctual() => vec![Priced::new(query, itinerary, ways_on)],
            true => timing::arriving(&pattern, &self.journeys, ways_on),
            false => vec![timing::leaving(&pattern, ways_on)],
        };
        self.journeys.extend(priced);
    }

    /// Notes its transfer pattern as priced, and tells whether it was not before.
    fn is_new(&mut self, itinerary: &Itinerary) -> bool {
        let query = self.query;
        let stops = itinerary.rides.iter().map(|ride| ride.stops(query.transit)).collect();
        let key = (stops, if query.arrive_by { query.at } else { itinerary.span(query).1 });
        let is_new = !self.priced.contains(&key);
        self.priced.extend(is_new.then_some(key));
        is_new
    }

    /// For arrive-by: the profile's journeys, back to where none can beat the default one.
    fn journeys_in_time(&mut self) -> Vec<Candidate> {
        let with_rides = || self.journeys.iter().filter(|it| !it.itinerary.rides.is_empty());
        let fastest = with_rides().map(|it| it.terms).min_by_key(|it| it.time).unwrap_or_default();
        let least_cost = with_rides().map(|it| Weights::DEFAULT.in_seconds(it.terms) as i32).min();
        let time = Seconds(least_cost.unwrap_or(0)).min(Seconds(fastest.time) + ARRIVE_BY_WINDOW);
        let extras = Seconds(fastest.transfers + fastest.walking) + FIRST_BAND;
        self.ways_on.journeys_since(self.query, self.query.at - time, extras)
    }

    /// The pool is that for no `confidence` and more, so the two always agree.
    fn add_last_sure(&mut self, confidence: f64, in_time: Vec<Candidate>) {
        let query = self.query;
        let mut itineraries: Vec<_> = self.journeys.iter().map(|it| it.itinerary.clone()).collect();
        itineraries.retain(|it| !it.rides.is_empty());
        let Some(latest) = itineraries.iter().map(|it| it.span(query).0).max() else { return };
        itineraries.extend(in_time.into_iter().map(|it| it.itinerary));
        self.make_sure(itineraries, confidence);

        // A sure journey from long before may be beaten by one that no slider would have chosen.
        let is_long_before =
            self.last_sure(confidence).is_some_and(|it| it.departure + ARRIVE_BY_WINDOW < latest);
        let Some(mut bands) = is_long_before.then(|| Bands::anew(query)).flatten() else { return };
        let mut budget = bands.budget();
        loop {
            let known = Vec::from_iter(self.last_sure(confidence).map(Priced::score));
            let Some(candidates) = bands.next(&known, &mut budget) else { return };
            self.was_cut_short = budget.is_cut_short(query);
            self.make_sure(candidates.into_iter().map(|it| it.itinerary).collect(), confidence);
        }
    }

    /// Goes back through the departures of the transfer patterns that can set off last, to the first
    /// that is sure enough.
    fn make_sure(&mut self, mut itineraries: Vec<Itinerary>, confidence: f64) {
        let query = self.query;
        itineraries.order_by_key(|it| Reverse(it.span(query).0));
        self.priced.clear();
        itineraries.retain(|it| self.is_new(it));
        for itinerary in itineraries.iter().take(PATTERNS_TO_BE_SURE) {
            let pattern = TransferPattern::of(query, itinerary);
            let to_beat = self.last_sure(confidence).map(|it| it.departure);
            self.journeys.extend(timing::last_sure(
                &pattern,
                confidence,
                to_beat,
                &mut self.ways_on,
            ));
        }
    }

    fn last_sure(&self, confidence: f64) -> Option<&Priced> {
        let sure = self.journeys.iter().filter(|it| it.is_sure(self.query, Some(confidence)));
        sure.max_by_key(|it| it.departure)
    }

    /// Prices the variants of the risky winners that would win with a quarter of that risk.
    fn add_variants(&mut self) {
        let (query, regret) = (self.query, regret_against(&self.known()));
        let winner =
            |weights: Weights| self.journeys.iter().min_by_key(|it| weights.cost(it.terms));
        let (mut winners, mut hopeful): (Vec<&Priced>, Vec<(Cost, Itinerary)>) = Default::default();
        for winner in Weights::grid().filter_map(winner) {
            let is_risky = self.budget.is_light() || winner.odds.risk > RISK_WORTH_VARIANTS;
            if !is_risky
                || winner.odds.risk == 0
                || winner.itinerary.rides.is_empty()
                || winners.iter().any(|&it| std::ptr::eq(it, winner))
            {
                continue;
            }
            winners.push(winner);
            for variant in variants::of(query, &winner.itinerary) {
                let mut terms = variant.terms(query);
                terms.risk += winner.odds.risk / 4;
                let known = self.journeys.iter().map(|it| &it.itinerary);
                if known.chain(hopeful.iter().map(|it| &it.1)).all(|it| *it != variant) {
                    hopeful.push((regret(terms), variant));
                }
            }
        }
        hopeful.order_by_key(|&(regret, _)| regret);
        for (_, variant) in hopeful.iter().take_while(|it| it.0 < 0).take(self.most_priced()) {
            self.journeys.push(Priced::new(query, variant, &mut self.ways_on));
        }
    }

    /// How many more journeys one step may price.
    fn most_priced(&self) -> usize {
        match self.budget.tolerance() {
            _ if self.ways_on.is_spent(self.query) => usize::from(self.priced.is_empty()),
            _ if self.budget.is_light() => 4 * MOST_PRICED,
            tolerance if tolerance >= WORTH_PRICING => MOST_PRICED / 2,
            _ => MOST_PRICED,
        }
    }

    /// A rider wants a way round the best journey's main line, for the day on which that line fails.
    fn add_another_route(&mut self, bands: &Bands) {
        let (query, cost) = (self.query, |it: &Priced| Weights::DEFAULT.cost(it.terms));
        let Some(best) = self.journeys.iter().min_by_key(|it| cost(it)) else { return };
        let Some(main_line) = best.main_line(query) else { return };
        let others = self.journeys.iter().filter(|it| !it.rides_on(query, main_line));
        let too_dear = Terms { time: best.terms.time + FIRST_BAND.0, ..best.terms };
        let to_beat = others.map(|it| it.terms).chain([too_dear]);
        let to_beat = to_beat.min_by_key(|&it| Weights::DEFAULT.cost(it)).unwrap_or(too_dear);

        let lines = &query.transit.network.lines;
        let is_avoided = lines
            .entries()
            .map(|(id, line)| query.is_avoided[id] || line.is_known_as(&lines[main_line]));
        let without = Query { is_avoided: &is_avoided.collect(), ..*query };
        let Some(found) = bands.cheapest(&without, to_beat, &mut self.budget) else { return };
        let known = self.journeys.len();
        self.price(&found.itinerary);
        // Where the main line makes the same hop sooner, pricing names that line again.
        if self.journeys[known..].iter().all(|it| it.rides_on(query, main_line)) {
            self.journeys.push(Priced::new(query, &found.itinerary, &mut self.ways_on));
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

/// The short walks at the ends that are in no doubt.
fn sure_ends(query: &Query) -> Ends {
    let network = query.transit.network;
    let is_sure = |end: &&EndWalk| {
        end.walk.conveyance.is_some()
            || end.walk.distance <= WalkLimits::NEARBY.at_an_end
                && query.doubt_of_walk([end.spot, Spot::at(network, end.stop)]) == 0
    };
    let sure = |walks: &[EndWalk]| walks.iter().filter(is_sure).copied().collect();
    let Ends { from_origin, to_destination, .. } = query.ends;
    Ends {
        from_origin: sure(from_origin),
        to_destination: sure(to_destination),
        ..query.ends.clone()
    }
}

/// By how much some terms cost more than the least of these, at the setting where they do best.
fn regret_against(scores: &[Score]) -> impl Fn(Terms) -> Cost + use<> {
    let least = |weights: Weights| scores.iter().map(|it| weights.cost(it.terms)).min();
    let grid: Vec<_> = Weights::grid().map(|it| (it, least(it).unwrap_or(0))).collect();
    move |terms| grid.iter().map(|(weights, least)| weights.cost(terms) - least).min().unwrap_or(0)
}
