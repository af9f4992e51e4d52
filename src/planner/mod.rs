//! The library's front door: a snapshot goes in, and answers come out.

mod answer;
mod board;
mod city;
mod describe;
mod dilemma;
mod example;
mod figures;
mod follow;
mod last;
mod lateness;
mod live;
#[cfg(feature = "cli")]
mod matrix;
mod miles;
mod no_journey;
mod overview;
mod pieces;
mod question;
mod reach;
mod recheck;
mod sample;
mod struck;
#[cfg(all(test, feature = "compile"))]
mod tests;
mod warnings;

use crate::api::{
    Answer, Dilemma, Drawing, DrawnStreet, Engine, Error, ErrorCode, Example, KnownPlace, Reach,
    Recognised, Request, Suggestion, Summary,
};
use crate::geo::Point;
use crate::route::Weights;
use crate::taste::Profile;
use crate::timetable::Timetable;
use crate::walk::WalkLimits;
use answer::Findings;
use city::City;
pub use figures::{CallFigures, DelayFigures};
#[cfg(feature = "cli")]
pub use matrix::Matrix;
use question::Question;

/// Plans journeys on one snapshot.
///
/// It keeps the timetable of the day last asked for, so requests for one day are best made together.
pub struct Planner {
    city: City,
    /// With delays, and without.
    timetables: [Option<Timetable>; 2],
    /// Of the last request, since the next mostly differs in a slider alone.
    findings: Option<Findings>,
}

impl Planner {
    /// Opens a snapshot that `surehop compile` wrote.
    ///
    /// # Errors
    ///
    /// If the bytes are no snapshot, are damaged, or come from a later Surehop.
    pub fn open(snapshot: &[u8]) -> Result<Self, Error> {
        Ok(Self::of(City::new(crate::snapshot::read(snapshot)?)))
    }

    fn of(city: City) -> Self {
        Self { city, timetables: [None, None], findings: None }
    }

    /// Finds the journeys for a request. Finding none is no error: the answer then says why.
    ///
    /// # Errors
    ///
    /// If a field is out of range, or names a stop or a line that the network does not have.
    pub fn plan(&mut self, request: &Request) -> Result<Answer, Error> {
        Ok(Answer { id: request.id.clone(), ..self.answer(request)? })
    }

    fn answer(&mut self, request: &Request) -> Result<Answer, Error> {
        self.prepare_for(request);
        let question = Question::read(&self.city, request)?;
        if question.is_far_outside_timetable() {
            return Ok(question.no_journey(&mut self.timetables));
        }
        if request.engine == Engine::Paper {
            let answer = question.answer_as_the_paper(question.timetable(&mut self.timetables));
            return Ok(answer.unwrap_or_else(|| question.no_journey(&mut self.timetables)));
        }
        self.findings.take_if(|findings| !findings.hold_for(&question, &self.timetables));
        let findings =
            self.findings.get_or_insert_with(|| question.find_widely(&mut self.timetables));
        let timetable = findings.timetable_among(&self.timetables);
        Ok(timetable.and_then(|it| question.answer(it, findings)).unwrap_or_else(|| {
            let warnings = findings.warnings.clone();
            let answer = || Answer { warnings, ..question.no_journey(&mut self.timetables) };
            findings.no_journey.get_or_insert_with(answer).clone()
        }))
    }

    /// Where one gets from `from` in 15, 30 and 45 minutes. `to` is not read.
    ///
    /// # Errors
    ///
    /// As [`Self::plan`]; also for `arriveBy`, `via`, and a date outside the timetable.
    pub fn reach(&mut self, request: &Request) -> Result<Reach, Error> {
        if request.arrive_by || request.via.is_some() {
            return Err(ErrorCode::BadRequest.because("reach knows neither arriveBy nor via"));
        }
        self.prepare_for(request);
        let request = Request { to: request.from.clone(), ..request.clone() };
        let question = Question::read(&self.city, &request)?;
        if question.is_outside_timetable() {
            return Err(ErrorCode::BadRequest.because(question.why_outside_timetable()));
        }
        // No drive is held to a part of the way, since there is no destination.
        let question = Question { places: [question.places[0].clone(), Vec::new()], ..question };
        let ends = question.ends(WalkLimits::NEARBY);
        let query = question.query(question.timetable(&mut self.timetables), &ends);
        let (modes, origin) = (question.other_modes(), question.places[0][0].point);
        Ok(reach::draw(&query, &modes, Weights::of(&request), origin))
    }

    /// The stops, streets, houses and landmarks that best match what a rider has typed.
    pub fn search_stops(&self, text: &str, limit: usize) -> Vec<Suggestion> {
        self.city.gazetteer().suggest(text, limit, None)
    }

    /// The same, but those around a point are preferred: the map's centre, or the trip's other end.
    pub fn search_stops_near(
        &self,
        text: &str,
        limit: usize,
        lat: f64,
        lon: f64,
    ) -> Vec<Suggestion> {
        self.city.gazetteer().suggest(text, limit, Point::from_degrees(lat, lon))
    }

    /// Finds a place again that was stored with this timetable or an earlier one.
    ///
    /// # Errors
    ///
    /// If it has no position, and its text is one that [`Self::plan`] would refuse.
    pub fn recognise(&self, place: &KnownPlace) -> Result<Recognised, Error> {
        self.city.gazetteer().recognise(place)
    }

    /// Gives names in a language such as `en` or `zh-Hans` from here on, where the feed has them.
    pub fn set_language(&mut self, tag: &str) {
        self.city.language = tag.to_owned();
        self.findings = None;
    }

    /// The streets within so many metres of a point, for a map that has no tiles. Where they are
    /// very many, the lesser ones are left out.
    pub fn streets(&self, lat: f64, lon: f64, radius: f64) -> Vec<DrawnStreet> {
        Point::from_degrees(lat, lon).map_or(Vec::new(), |point| self.city.streets(point, radius))
    }

    /// What the snapshot holds.
    pub fn summary(&self) -> Summary {
        self.city.summary()
    }

    /// The lines and stops, for a map.
    pub fn drawing(&self) -> Drawing {
        self.city.drawing()
    }

    /// The either-or question that would tell the most about a rider, from trips in this network.
    pub fn dilemma(&mut self, profile: &Profile) -> Option<Dilemma> {
        dilemma::most_telling(self, profile)
    }

    /// Searches for a trip on which each slider, moved alone, changes the lines to take.
    pub fn example(&mut self) -> Option<Example> {
        example::search(self)
    }

    #[cfg(feature = "host")]
    pub(crate) fn time_of(&self, request: &Request) -> Result<crate::time::Instant, Error> {
        question::time_of(&self.city, request)
    }

    /// Brings the delays and the live data up to the request's day. A bad request is refused later.
    fn prepare_for(&mut self, request: &Request) {
        let day =
            question::time_of(&self.city, request).map(|at| self.city.network.zone.clock(at).0);
        if day.is_ok_and(|day| self.city.age_to(day)) {
            self.forget();
        }
        self.city.lay_live();
    }

    fn forget(&mut self) {
        (self.timetables, self.findings) = ([None, None], None);
    }
}
