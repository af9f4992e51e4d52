//! The library's front door: a snapshot goes in, and answers come out.

mod answer;
mod board;
mod describe;
mod dilemma;
mod example;
mod figures;
mod live;
mod overview;
mod question;
mod reach;
mod recent;
mod recheck;
mod sample;

use crate::api::{
    Answer, Dilemma, Drawing, Error, ErrorCode, Example, Reach, Request, Suggestion, Summary,
};
use crate::delay::DelayModel;
use crate::live::Live;
use crate::network::Network;
use crate::place::Places;
use crate::route::{Connections, Memory, Weights};
use crate::taste::Profile;
use crate::time::Day;
use crate::timetable::Timetable;
use crate::walk::Footways;
pub use figures::{CallFigures, DelayFigures};
use question::Question;
use recent::Recent;

/// Plans journeys on one snapshot.
///
/// It keeps the timetable of the day last asked for, so requests for one day are best made together.
pub struct Planner {
    city: City,
    /// With delays, and without.
    timetables: [Option<Timetable>; 2],
    memory: Memory,
    recent: Recent,
}

/// A network, and the indexes that hold for all of its days.
struct City {
    network: Network,
    days: Option<(Day, Day)>,
    delays: DelayModel,
    places: Places,
    footways: Footways,
    connections: Connections,
    live: Live,
}

impl Planner {
    /// Opens a snapshot that `surehop compile` wrote.
    ///
    /// # Errors
    ///
    /// If the bytes are no snapshot, are damaged, or come from a later Surehop.
    pub fn open(snapshot: &[u8]) -> Result<Self, Error> {
        let network = crate::snapshot::read(snapshot)?;
        let city = City {
            days: network.days(),
            delays: DelayModel::new(&network),
            places: Places::new(&network),
            footways: Footways::new(&network),
            connections: Connections::new(&network),
            live: Live::default(),
            network,
        };
        Ok(Self {
            city,
            timetables: [None, None],
            memory: Memory::default(),
            recent: Recent::default(),
        })
    }

    /// Finds the journeys for a request. Finding none is no error: the answer then says why.
    ///
    /// # Errors
    ///
    /// If a field is out of range, or names a stop or a line that the network does not have.
    pub fn plan(&mut self, request: &Request) -> Result<Answer, Error> {
        self.city.lay_live();
        let question = Question::read(&self.city, request)?;
        if question.is_far_outside_timetable() {
            return Ok(question.no_journey());
        }
        Ok(question.answer(
            question.timetable(&mut self.timetables),
            &mut self.memory,
            &mut self.recent,
        ))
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
        self.city.lay_live();
        let request = Request { to: request.from.clone(), ..request.clone() };
        let question = Question::read(&self.city, &request)?;
        if question.is_outside_timetable() {
            return Err(
                ErrorCode::BadRequest.because(question.no_journey().reason.unwrap_or_default())
            );
        }
        let query = question.query(question.timetable(&mut self.timetables));
        Ok(reach::draw(&query, Weights::of(&request), question.origin))
    }

    /// The places whose names best match some text, whatever its case, accents or alphabet.
    pub fn search_stops(&self, text: &str, limit: usize) -> Vec<Suggestion> {
        self.city.places.suggest(&self.city.network, text, limit)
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
}
