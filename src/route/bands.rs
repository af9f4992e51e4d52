//! Searches for candidates in bands of journey time, since a slider at 5 may prefer a much slower
//! journey. The first band is narrow and keeps all that differs. Later ones are wide, but look only
//! for what would beat the known journeys at some setting, which leaves them little to try.

use std::rc::Rc;

use super::allowance::{Allowance, Rivals};
use super::bounds::{Earliest, Latest};
use super::budget::Budget;
use super::changes::{Changes, LongWalk};
use super::cost::{CHANGE, Score, Settings, Weights};
use super::itinerary::Itinerary;
use super::long_walks;
use super::query::Query;
use super::raptor::Limits;
use super::search::{Candidate, Goal, search};
use crate::api::Terms;
use crate::time::Seconds;
use crate::tuning::{FEW_STOPS, FIRST_BAND, FURTHEST_BAND, LEAST_RISK, LEEWAY, SPARE_CHANGES};
use crate::walk::{EndWalk, Ends};

/// What one RAPTOR pass tells of the fastest journey.
pub(crate) struct Start {
    /// For leave-at.
    pub(super) earliest: Option<Rc<Earliest>>,
    /// For arrive-by. It covers the first band.
    pub(super) latest: Option<Latest>,
    /// No journey takes less time than this.
    pub(super) least: Seconds,
    changes: u32,
}

pub(crate) struct Bands<'a> {
    query: &'a Query<'a>,
    settings: Settings,
    fastest: Start,
    /// Where the last band ended.
    end: Option<Seconds>,
    /// Where the next must start.
    start: Seconds,
}

impl Start {
    /// None if there is no journey with a ride.
    pub(super) fn of(query: &Query, settings: Settings) -> Option<Self> {
        let (earliest, latest, least, rides) = if query.arrive_by {
            let limits =
                Limits { slack: first_width(settings), ..Limits::within(Seconds::FOREVER) };
            let latest = Latest::until(query, query.at, limits, None);
            let (departure, rides) = latest.departure()?;
            (None, Some(latest), query.at - departure, rides)
        } else {
            let earliest = Earliest::to_destination(query);
            let (arrival, rides) = earliest.arrival()?;
            (Some(Rc::new(earliest)), None, arrival - query.at, rides)
        };
        Some(Self { earliest, latest, least, changes: rides - 1 })
    }

    /// For a query that has gained these walks.
    pub(super) fn with_walks(
        self,
        query: &Query,
        settings: Settings,
        walks: &[LongWalk],
    ) -> Option<Self> {
        let Some(earliest) = self.earliest.and_then(Rc::into_inner) else {
            return Self::of(query, settings);
        };
        let earliest = earliest.with_walks_from(query, walks.iter().map(|it| it.from));
        let least = earliest.arrival()?.0 - query.at;
        Some(Self { earliest: Some(Rc::new(earliest)), least, ..self })
    }
}

/// The journey with a ride that takes the least time, without its odds.
pub(crate) fn fastest(query: &Query, budget: &mut Budget) -> Option<Itinerary> {
    let settings = Settings::only(Weights::NONE);
    let (walks, start) = long_walks::needed(query, settings);
    let query = Query { changes: Changes { long_walks: &walks, ..query.changes }, ..*query };
    let mut bands = Bands::new(&query, settings, start?);
    let found = std::iter::from_fn(|| bands.next(&[], budget)).find(|it| !it.is_empty())?;
    found.into_iter().min_by_key(|it| it.terms.time).map(|it| it.itinerary)
}

impl<'a> Bands<'a> {
    pub fn new(query: &'a Query<'a>, settings: Settings, fastest: Start) -> Self {
        // The forward pass does not count on a vehicle that typically comes early.
        let ahead = if query.arrive_by { Seconds::ZERO } else { query.transit.most_ahead() };
        Self { query, settings, start: fastest.least - ahead, fastest, end: None }
    }

    /// For a second search of a query that has its long walks already. It looks only at `time`.
    pub fn anew(query: &'a Query<'a>) -> Option<Self> {
        let settings = Settings::only(Weights::NONE);
        Some(Self::new(query, settings, Start::of(query, settings)?))
    }

    pub fn budget(&self) -> Budget {
        let Start { earliest, latest, least, .. } = &self.fastest;
        let stops = earliest
            .iter()
            .flat_map(|it| it.alightings())
            .chain(latest.iter().flat_map(Latest::boardings));
        Budget::new(*least, stops.count() <= FEW_STOPS)
    }

    pub fn earliest(&self) -> Option<Rc<Earliest>> {
        self.fastest.earliest.clone()
    }

    /// For a query with fewer lines: its cheapest journey at the default sliders, if that beats these terms.
    pub fn cheapest(
        &self,
        query: &Query,
        to_beat: Terms,
        budget: &mut Budget,
    ) -> Option<Candidate> {
        let (settings, known) =
            (Settings::only(Weights::DEFAULT), [Score { terms: to_beat, rides: 0 }]);
        let (rivals, ideal) = (Rivals::new(&known, settings), self.ideal(&known));
        let times = self.fastest.least - query.transit.most_ahead()..=rivals.most_time(ideal);
        if times.is_empty() || budget.is_spent() {
            return None;
        }
        let allowance =
            rivals.allowance(Terms { time: times.start().0, ..ideal }, query.most_changes);
        let latest = &self.bounds(query, *times.end(), &allowance, ideal);
        let (leeway, weighs_risk) = (Seconds::ZERO, !query.is_punctual());
        let goal = Goal {
            settings,
            latest,
            times,
            allowance,
            known: &known,
            leeway,
            least_risk: ideal.risk,
            weighs_risk,
            breaks_ties: false,
        };
        search(query, goal, budget).into_iter().min_by_key(|it| Weights::DEFAULT.cost(it.terms))
    }

    /// None once no further journey can beat the `known` ones.
    pub fn next(&mut self, known: &[Score], budget: &mut Budget) -> Option<Vec<Candidate>> {
        let query = self.query;
        let is_first = self.end.is_none();
        let gain =
            if query.is_punctual() { Seconds::ZERO } else { budget.least_gain(self.fastest.least) };
        let sooner =
            |it: &Score| Score { terms: Terms { time: it.terms.time - gain.0, ..it.terms }, ..*it };
        let to_beat: Vec<_> = known.iter().map(sooner).collect();
        let (rivals, ideal) = (Rivals::new(&to_beat, self.settings), self.ideal(known));
        let must_stop = if known.is_empty() { budget.is_past_grace() } else { budget.is_spent() };
        let end = self.next_end(known, &rivals, ideal, budget).filter(|_| !must_stop)?;
        let start = self.start;
        let most_changes = match query.is_punctual() {
            true if is_first => self.fastest.changes,
            false if is_first || !budget.is_light() && known.iter().any(|it| it.rides > 0) => {
                let fastest = known.iter().min_by_key(|it| it.terms.time);
                self.fastest
                    .changes
                    .max(fastest.map_or(0, |it| (it.terms.transfers / CHANGE) as u32))
                    + SPARE_CHANGES
            }
            _ => u32::MAX,
        };
        let leeway = if (is_first || budget.is_light()) && self.settings == Settings::ALL {
            LEEWAY
        } else {
            Seconds::ZERO
        };

        let least = Terms { time: (start - leeway).0, ..ideal };
        let allowance = rivals.allowance(least, most_changes.min(query.most_changes));
        let own = (!is_first || self.fastest.latest.is_none())
            .then(|| self.bounds(query, end, &allowance, ideal));
        let latest = own.as_ref().or(self.fastest.latest.as_ref())?;
        let goal = Goal {
            settings: self.settings,
            latest,
            times: start..=end,
            allowance,
            known,
            leeway,
            least_risk: ideal.risk,
            weighs_risk: !query.is_punctual() && self.settings == Settings::ALL,
            breaks_ties: query.is_punctual(),
        };
        let found = search(query, goal, budget);

        // An exact search goes over its first band again, unless more changes cannot help.
        let scores: Vec<_> =
            found.iter().map(Candidate::score).chain(known.iter().copied()).collect();
        let is_done = !(is_first && query.is_punctual()) || {
            let terms =
                Terms { time: start.0, transfers: CHANGE * (most_changes + 1) as i32, ..ideal };
            self.settings.rule_out(Score { terms, rides: most_changes + 2 }, &scores)
        };
        if is_done {
            self.start = end + Seconds(1);
        }
        self.end = Some(end);
        Some(found)
    }

    /// The backward pass for a band that ends at `end`.
    fn bounds(&self, query: &Query, end: Seconds, allowance: &Allowance, ideal: Terms) -> Latest {
        let ends = query.ends;
        // A walk with so many rides on one side is part of a journey with as many changes.
        let longest_walk = |far_end: &[EndWalk], changes: u32| {
            allowance.left(changes, if changes == 0 { Ends::least(far_end) } else { ideal.walking })
        };
        let forward = self.fastest.latest.as_ref().map(|latest| {
            let longest_walk = &|changes| longest_walk(&ends.to_destination, changes);
            let limits =
                Limits { longest_walk, ..Limits::within(end + query.transit.most_ahead()) };
            Earliest::within(query, query.at - end, limits, latest)
        });
        let longest_walk = &|changes| longest_walk(&ends.from_origin, changes);
        let arrival = if query.arrive_by { query.at } else { query.at + end };
        let limits = Limits { longest_walk, ..Limits::within(end) };
        Latest::until(query, arrival, limits, forward.as_ref().or(self.fastest.earliest.as_deref()))
    }

    fn next_end(
        &self,
        known: &[Score],
        rivals: &Rivals,
        ideal: Terms,
        budget: &Budget,
    ) -> Option<Seconds> {
        let Some(last) = self.end else {
            return Some(self.fastest.least + first_width(self.settings));
        };
        let width = (last - self.fastest.least).max(Seconds(120));
        // Each band ends twice as far out as the last, or four times while no journey is known.
        let growth = if known.is_empty() { 4 } else { 2 };
        let mut end = rivals.most_time(ideal);
        if width <= Seconds::DAY {
            end = end.min(self.fastest.least + Seconds(growth * width.0));
        }
        if !self.query.is_punctual() && !budget.is_light() {
            end = known
                .iter()
                .map(|it| Seconds(it.terms.time) + FURTHEST_BAND)
                .fold(end, Seconds::min);
            // A band in which any journey may still win is dear, so it goes no further than it must.
            let lavish = Terms {
                transfers: CHANGE * self.fastest.changes as i32,
                walking: Seconds::HOUR.0,
                ..ideal
            };
            let is_free_until = rivals.most_time(lavish);
            if is_free_until >= self.start {
                end = end.min(is_free_until);
            }
        }
        (self.start <= end).then_some(end)
    }

    /// The least that a journey's terms can be, apart from its time.
    fn ideal(&self, known: &[Score]) -> Terms {
        let (query, with_rides) = (self.query, known.iter().filter(|it| it.rides > 0));
        let risk = match with_rides.map(|it| it.terms.risk / 2).min() {
            Some(risk) if !query.arrive_by && !query.is_punctual() => risk.min(LEAST_RISK),
            _ => 0,
        };
        let walking =
            Ends::least(&query.ends.from_origin) + Ends::least(&query.ends.to_destination);
        Terms { risk, walking, ..Terms::default() }
    }
}

pub(super) fn first_width(settings: Settings) -> Seconds {
    if settings == Settings::ALL { FIRST_BAND } else { Seconds::ZERO }
}

impl Candidate {
    pub fn score(&self) -> Score {
        Score { terms: self.terms, rides: self.itinerary.rides.len() as u32 }
    }
}
