//! Searches band by band of `terms.time`. The first band is narrow and keeps all that differs. Later
//! ones are wide, but look only for what would beat the known journeys at some setting.

use super::bounds::{Earliest, Latest};
use super::cost::{CHANGE, Score, Settings, Weights};
use super::query::Query;
use super::raptor::Limits;
use super::search::{Budget, Candidate, Goal, search};
use crate::api::Terms;
use crate::time::Seconds;
use crate::walk::EndWalk;

/// Most journeys take less, and a pass that may go further wanders into the next day.
const FIRST_SPAN: Seconds = Seconds(5 * Seconds::HOUR.0);
/// The first band is this wide, where alternatives are wanted.
const FIRST_WIDTH: Seconds = Seconds(900);
/// There a journey may be beaten by this much and still be an alternative.
const LEEWAY: Seconds = Seconds(600);
/// Each band ends this many times as far from the fastest journey as the last.
const GROWTH: i32 = 3;
/// With risk: no journey is looked for that takes this much longer than the fastest,
const FURTHEST: Seconds = Seconds(3 * Seconds::HOUR.0);
/// or has this many more changes.
const SPARE_CHANGES: u32 = 1;

pub(crate) struct Bands<'a> {
    query: &'a Query<'a>,
    settings: Settings,
    /// For leave-at.
    earliest: Option<Earliest>,
    /// For arrive-by, until the first band has used it.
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
    /// None if no journey with a ride takes `most` or less.
    pub fn new(query: &'a Query<'a>, settings: Settings, most: Seconds) -> Option<Self> {
        let ahead = query.transit.most_ahead();
        let within = |span: Seconds| {
            let limits = Limits { slack: Seconds::ZERO, ..Limits::within(span + ahead) };
            let (earliest, latest, (time, rides), least) = if query.arrive_by {
                let latest = Latest::until(
                    query,
                    query.at,
                    Limits { slack: first_width(settings), ..limits },
                    None,
                );
                let (departure, rides) = latest.departure()?;
                (None, Some(latest), (query.at - departure, rides), query.at - departure)
            } else {
                let earliest = Earliest::from(query, query.at, limits);
                let (arrival, rides) = earliest.arrival()?;
                (Some(earliest), None, (arrival - query.at, rides), arrival - query.at - ahead)
            };
            // Past the span the backward pass knows nothing.
            let latest = latest.filter(|_| time + first_width(settings) <= span);
            Some(Self {
                query,
                settings,
                earliest,
                latest,
                least: time,
                most,
                changes: rides - 1,
                end: None,
                start: least,
            })
        };
        within(FIRST_SPAN.min(most)).or_else(|| (most > FIRST_SPAN).then(|| within(most))?)
    }

    /// None once no further journey can beat the `known` ones.
    pub fn next(&mut self, known: &[Score], budget: &mut Budget) -> Option<Vec<Candidate>> {
        let query = self.query;
        let (is_first, at_hand) = (self.end.is_none(), self.latest.take());
        let (start, end) = (self.start, self.next_end(known).filter(|_| !budget.is_spent())?);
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

        // A walk that is followed by so many rides is part of a journey with as many changes.
        let longest_walk = |changes: u32| {
            let is_hopeless =
                |walk: &Seconds| self.is_hopeless(start - leeway, changes, *walk, known);
            let walks = [0, 30, 60, 120, 180, 240, 360, 480, 720].map(Seconds);
            let too_long = walks.into_iter().find(is_hopeless).unwrap_or(Seconds::FOREVER);
            (changes <= most_changes && too_long > Seconds::ZERO).then_some(too_long)
        };
        let latest = at_hand.unwrap_or_else(|| {
            let arrival = if query.arrive_by { query.at } else { query.at + end };
            let limits = Limits { longest_walk: &longest_walk, ..Limits::within(end) };
            Latest::until(query, arrival, limits, self.earliest.as_ref())
        });
        let goal = Goal {
            settings: self.settings,
            latest: &latest,
            times: start..=end,
            most_changes,
            known,
            leeway,
            weighs_risk: !query.is_punctual(),
            breaks_ties: query.is_punctual(),
        };
        let found = search(query, goal, budget);

        // An exact search goes over its first band again, unless more changes cannot help.
        let scores: Vec<_> =
            found.iter().map(Candidate::score).chain(known.iter().copied()).collect();
        let is_done = !(is_first && query.is_punctual())
            || self.is_hopeless(start, most_changes + 1, Seconds::ZERO, &scores);
        if is_done {
            self.start = end + Seconds(1);
        }
        self.end = Some(end);
        Some(found)
    }

    fn next_end(&self, known: &[Score]) -> Option<Seconds> {
        let Some(last) = self.end else {
            return Some((self.least + first_width(self.settings)).min(self.most));
        };
        let width = (last - self.least).max(Seconds(120));
        let mut end = self.most.min(if width > Seconds::DAY {
            Seconds::FOREVER
        } else {
            self.least + Seconds(GROWTH * width.0)
        });
        let ideal = self.at_best(Seconds::ZERO, 0, Seconds::ZERO).terms;
        for it in known {
            let beats_all_from = self.settings.excess(it.terms, ideal) / Weights::UNIT;
            end = end.min(Seconds(beats_all_from.min(Seconds::FOREVER.0.into()) as i32));
            if !self.query.is_punctual() {
                end = end.min(Seconds(it.terms.time) + FURTHEST);
            }
        }
        (self.start <= end).then_some(end)
    }

    fn is_hopeless(&self, time: Seconds, changes: u32, walk: Seconds, known: &[Score]) -> bool {
        self.settings.rule_out(self.at_best(time, changes, walk), known)
    }

    /// The best that a journey can do with this time, these changes and this walk in it.
    fn at_best(&self, time: Seconds, changes: u32, walk: Seconds) -> Score {
        let least = |walks: &[EndWalk]| walks.iter().map(|end| end.walk.time.0).min().unwrap_or(0);
        let [first, last] =
            [&self.query.ends.from_origin, &self.query.ends.to_destination].map(|it| least(it));
        let walking = first + if changes == 0 { last.max(walk.0) } else { last + walk.0 };
        let terms = Terms { time: time.0, risk: 0, transfers: CHANGE * changes as i32, walking };
        Score { terms, rides: changes + 1 }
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
