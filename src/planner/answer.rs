//! From a question to its pool, and from the pool to an answer.

use super::describe::Describer;
use super::question::Question;
use crate::api::{Answer, Breakpoints, Journey, ReasonCode, Request, Warning, WarningCode};
use crate::pool::{self, Pool, Priced, Wanted};
use crate::route::{Query, Settings, Slider, WaysOn, Weights, paper};
use crate::time::{Instant, Seconds};
use crate::timetable::Timetable;
use crate::walk::{Ends, WalkLimits};

/// All that a question's answers are read from, whatever its sliders.
pub(super) struct Findings {
    holds_for: (Request, Instant, Wanted),
    edition: u32,
    /// For `last`: the time to arrive by that the pool was made for.
    deadline: Option<Seconds>,
    pool: Vec<Priced>,
    /// Only the conveyances that the pool's miles refer to.
    ends: Ends,
    /// Each of the pool's, once it has been shown. Its `cost` may be that of other sliders.
    journeys: Vec<Option<Journey>>,
    pub warnings: Vec<Warning>,
    /// Set if the pool is empty.
    pub no_journey: Option<Answer>,
}

impl Findings {
    pub fn hold_for(&self, question: &Question, kept: &[Option<Timetable>]) -> bool {
        self.holds_for == question.without_sliders()
            && (self.pool.is_empty() || self.timetable_among(kept).is_some())
    }

    /// The one whose runs its journeys name. Another, even of the same day, may number them otherwise.
    pub fn timetable_among<'a>(&self, kept: &'a [Option<Timetable>]) -> Option<&'a Timetable> {
        kept.iter().flatten().find(|it| it.edition == self.edition)
    }
}

impl Question<'_> {
    /// Widens the region for as long as that may find a first journey.
    pub fn find_widely(&self, timetables: &mut [Option<Timetable>; 2]) -> Findings {
        let timetable = self.timetable(timetables);
        let findings = self.find(timetable);
        let wider = findings.pool.is_empty().then(|| self.wider(timetable)).flatten();
        wider.map_or(findings, |question| question.find_widely(timetables))
    }

    fn find(&self, timetable: &Timetable) -> Findings {
        let (Pool { journeys: mut pool, is_coarse }, deadline, ends) = if self.request.last {
            let (pool, deadline, ends) = self.last_pool(timetable, self.wanted());
            (pool, Some(deadline), ends)
        } else {
            let ends = self.ends(WalkLimits::LONGEST);
            (Pool::gather(&self.query(timetable, &ends), self.wanted()), None, ends)
        };
        // Outside the timetable a walk is the best only because the rides are unknown.
        let best = pool.iter().min_by_key(|it| Weights::DEFAULT.cost(it.terms));
        if self.is_outside_timetable() && best.is_some_and(|it| it.itinerary.rides.is_empty()) {
            pool.clear();
        }
        let mut warnings = self.timetable_warnings();
        warnings.extend(self.other_modes().dock_warnings());
        let cut_short = "The search was cut short, so there may be a better journey.";
        warnings.extend(is_coarse.then(|| WarningCode::SearchCutShort.because(cut_short)));
        let (holds_for, journeys) = (self.without_sliders(), vec![None; pool.len()]);
        let ends = Ends { conveyances: ends.conveyances, ..Ends::default() };
        let edition = timetable.edition;
        Findings { holds_for, edition, deadline, pool, ends, journeys, warnings, no_journey: None }
    }

    /// None if there is no journey.
    pub fn answer(&self, timetable: &Timetable, findings: &mut Findings) -> Option<Answer> {
        let (request, query) = (self.request, self.query(timetable, &findings.ends));
        let query = findings.deadline.map_or(query, |at| Query { at, arrive_by: true, ..query });
        let (weights, pool) = (Weights::of(request), &findings.pool);
        let alternatives = request.alternatives as usize;
        let chosen = match request.last {
            true => pool::choose_last(pool, weights, alternatives),
            false => pool::choose(&query, pool, weights, request.confidence, alternatives),
        };
        let describer = Describer::new(self, &query);
        let journey = |index: usize| {
            let journey = findings.journeys[index]
                .get_or_insert_with(|| describer.journey(&pool[index], weights));
            let on_time_chance = journey.on_time_chance.filter(|_| request.arrive_by);
            Journey { cost: weights.in_seconds(journey.terms), on_time_chance, ..journey.clone() }
        };
        let journeys: Vec<_> = chosen.into_iter().map(journey).collect();
        let shortfall = request
            .confidence
            .zip(journeys.first()?.on_time_chance)
            .filter(|(asked, best)| best < asked);
        let reason = shortfall.map(|(asked, best)| {
            let percent = |chance: f64| (chance * 1000.0).floor() / 10.0;
            format!(
                "No journey is on time with a chance of {} %. The best chance is {} %.",
                percent(asked),
                percent(best)
            )
        });
        let breakpoints = request.breakpoints.then(|| {
            let may_be_first = |it: &&Priced| !request.last || pool::is_among_the_last(pool, it);
            let terms: Vec<_> = pool.iter().filter(may_be_first).map(|it| it.terms).collect();
            let [reliability, transfers, walking] =
                Slider::ALL.map(|slider| pool::breakpoints(&terms, weights, slider));
            Breakpoints { reliability, transfers, walking }
        });
        Some(Answer {
            journeys,
            reason,
            reason_code: shortfall.map(|_| ReasonCode::ConfidenceNotMet),
            breakpoints,
            warnings: findings.warnings.clone(),
            ..Answer::empty()
        })
    }

    /// The paper's engine knows no pool: its one journey depends on the sliders.
    pub fn answer_as_the_paper(&self, timetable: &Timetable) -> Option<Answer> {
        let ends = self.ends(WalkLimits::NEARBY);
        let query = self.query(timetable, &ends);
        let (itinerary, forecast) = paper::find(&query, self.request)?;
        if itinerary.rides.is_empty() && self.is_outside_timetable() {
            return None;
        }
        let (describer, priced) =
            (Describer::new(self, &query), Priced::new(&query, &itinerary, &mut WaysOn::default()));
        let journey = Journey {
            paper_price: Some(forecast.price),
            paper_arrival: Some(describer.time(forecast.arrival, itinerary.spots[1])),
            ..describer.journey(&priced, Weights::of(self.request))
        };
        Some(Answer {
            journeys: vec![journey],
            warnings: self.timetable_warnings(),
            ..Answer::empty()
        })
    }

    fn wanted(&self) -> Wanted {
        let request = self.request;
        let is_earliest_arrival = request.timetable_only
            && Weights::of(request) == Weights::NONE
            && request.alternatives == 0
            && !request.breakpoints
            && !request.last;
        let settings =
            if is_earliest_arrival { Settings::only(Weights::NONE) } else { Settings::ALL };
        Wanted { settings, confidence: request.confidence }
    }

    fn without_sliders(&self) -> (Request, Instant, Wanted) {
        let request = Request {
            reliability: 0.0,
            transfers: 0.0,
            walking: 0.0,
            alternatives: 0,
            breakpoints: false,
            id: None,
            ..self.request.clone()
        };
        (request, self.at, self.wanted())
    }
}
