//! Searches band by band of `terms.time`. The first band is narrow and keeps all that differs. Later
//! ones are wide, but look only for what would beat the known journeys at some setting.

use super::allowance::{Allowance, Rivals};
use super::bounds::{Earliest, Latest};
use super::budget::Budget;
use super::cost::{CHANGE, Score, Settings};
use super::query::Query;
use super::raptor::Limits;
use super::search::{Candidate, Goal, search};
use crate::api::Terms;
use crate::time::Seconds;
use crate::walk::{EndWalk, Ends};

/// The first band is this wide, where alternatives are wanted.
const FIRST_WIDTH: Seconds = Seconds(900);
/// There a journey may be beaten by this much and still be an alternative.
const LEEWAY: Seconds = Seconds(600);
/// Each band ends this many times as far from the fastest journey as the last, or the square of
/// that while none is known.
const GROWTH: i32 = 2;
/// With risk: no journey is looked for that takes this much longer than the fastest,
const FURTHEST: Seconds = Seconds(3 * Seconds::HOUR.0);
/// or has this many more changes.
const SPARE_CHANGES: u32 = 1;
/// Nor is one counted on to have less than half the least risk known, or than this.
const LEAST_RISK: i32 = 60;

pub(crate) struct Bands<'a> {
    query: &'a Query<'a>,
    settings: Settings,
    /// For leave-at.
    earliest: Option<Earliest>,
    /// For arrive-by: the first band's.
    latest: Option<Latest>,
    /// No journey takes less than this,
    least: Seconds,
    /// and none that takes more than this is wanted.
    most: Seconds,
    /// Of the fastest journey, if the bounds are right.
    changes: u32,
    /// Where the last band ended.
    end: Option<Seconds>,
    /// Where the next must start.
    start: Seconds,
}

impl<'a> Bands<'a> {
    /// None if no journey with a ride takes `most` or less. For arrive-by, `earliest` may narrow it.
    pub fn new(
        query: &'a Query<'a>,
        settings: Settings,
        most: Seconds,
        earliest: Option<&Earliest>,
    ) -> Option<Self> {
        let ahead = query.transit.most_ahead();
        let limits = Limits { slack: Seconds::ZERO, ..Limits::within(most + ahead) };
        let (earliest, latest, least, rides) = if query.arrive_by {
            let limits = Limits { slack: first_width(settings), ..limits };
            let latest = Latest::until(query, query.at, limits, earliest);
            let (departure, rides) = latest.departure()?;
            (None, Some(latest), query.at - departure, rides)
        } else {
            let earliest = Earliest::from(query, query.at, limits);
            let (arrival, rides) = earliest.arrival()?;
            (Some(earliest), None, arrival - query.at, rides)
        };
        let start = if query.arrive_by { least } else { least - ahead };
        let (changes, end) = (rides - 1, None);
        Some(Self { query, settings, earliest, latest, least, most, changes, end, start })
    }

    pub fn into_earliest(self) -> Option<Earliest> {
        self.earliest
    }

    /// None once no further journey can beat the `known` ones.
    pub fn next(&mut self, known: &[Score], budget: &mut Budget) -> Option<Vec<Candidate>> {
        let query = self.query;
        let is_first = self.end.is_none();
        let gain = if query.is_punctual() { Seconds::ZERO } else { budget.least_gain(self.least) };
        let sooner =
            |it: &Score| Score { terms: Terms { time: it.terms.time - gain.0, ..it.terms }, ..*it };
        let to_beat: Vec<_> = known.iter().map(sooner).collect();
        let (rivals, ideal) = (Rivals::new(&to_beat, self.settings), self.ideal(known));
        let must_stop = if known.is_empty() { budget.is_past_grace() } else { budget.is_spent() };
        let end = self.next_end(known, &rivals, ideal).filter(|_| !must_stop)?;
        let start = self.start;
        let most_changes = match query.is_punctual() {
            true if is_first => self.changes,
            false if is_first || known.iter().any(|it| it.rides > 0) => {
                let fastest = known.iter().min_by_key(|it| it.terms.time);
                self.changes.max(fastest.map_or(0, |it| (it.terms.transfers / CHANGE) as u32))
                    + SPARE_CHANGES
            }
            _ => u32::MAX,
        };
        let leeway =
            if is_first && self.settings == Settings::ALL { LEEWAY } else { Seconds::ZERO };

        let allowance = rivals.allowance(Terms { time: (start - leeway).0, ..ideal }, most_changes);
        let own = (!is_first || self.latest.is_none()).then(|| self.bounds(end, &allowance, ideal));
        let latest = own.as_ref().or(self.latest.as_ref())?;
        let goal = Goal {
            settings: self.settings,
            latest,
            times: start..=end,
            bounds_first_ride: true,
            allowance,
            known,
            leeway,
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
    fn bounds(&self, end: Seconds, allowance: &Allowance, ideal: Terms) -> Latest {
        let (query, ends) = (self.query, self.query.ends);
        // A walk with so many rides on one side is part of a journey with as many changes.
        let longest_walk = |far_end: &[EndWalk], changes: u32| {
            allowance.left(changes, if changes == 0 { Ends::least(far_end) } else { ideal.walking })
        };
        let forward = self.latest.as_ref().map(|latest| {
            let longest_walk = &|changes| longest_walk(&ends.to_destination, changes);
            let limits =
                Limits { longest_walk, ..Limits::within(end + query.transit.most_ahead()) };
            Earliest::within(query, query.at - end, limits, latest)
        });
        let longest_walk = &|changes| longest_walk(&ends.from_origin, changes);
        let arrival = if query.arrive_by { query.at } else { query.at + end };
        let limits = Limits { longest_walk, ..Limits::within(end) };
        Latest::until(query, arrival, limits, forward.as_ref().or(self.earliest.as_ref()))
    }

    fn next_end(&self, known: &[Score], rivals: &Rivals, ideal: Terms) -> Option<Seconds> {
        let Some(last) = self.end else {
            return Some((self.least + first_width(self.settings)).min(self.most));
        };
        let width = (last - self.least).max(Seconds(120));
        let mut end = self.most.min(if width > Seconds::DAY {
            Seconds::FOREVER
        } else {
            self.least + Seconds(GROWTH.pow(1 + u32::from(known.is_empty())) * width.0)
        });
        end = end.min(rivals.most_time(ideal));
        if !self.query.is_punctual() {
            end = known.iter().map(|it| Seconds(it.terms.time) + FURTHEST).fold(end, Seconds::min);
            // A band in which any journey may still win is dear, so it goes no further than it must.
            let lavish = Terms {
                transfers: CHANGE * self.changes as i32,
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

fn first_width(settings: Settings) -> Seconds {
    if settings == Settings::ALL { FIRST_WIDTH } else { Seconds::ZERO }
}

impl Candidate {
    pub fn score(&self) -> Score {
        Score { terms: self.terms, rides: self.itinerary.rides.len() as u32 }
    }
}
