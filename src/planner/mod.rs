//! The library's front door: a snapshot goes in, and answers come out.

mod answer;
mod describe;
mod example;
mod figures;
mod overview;
mod question;

use crate::api::{Answer, Drawing, Error, Example, Request, Suggestion, Summary};
use crate::delay::DelayModel;
use crate::network::{Day, Network};
use crate::place::Places;
use crate::route::{Connections, Memory};
use crate::timetable::Timetable;
use crate::walk::Footways;
pub use figures::{CallFigures, DelayFigures};
use question::Question;

/// Plans journeys on one snapshot.
///
/// It keeps the timetable of the day last asked for, so requests for one day are best made together.
pub struct Planner {
    city: City,
    /// With delays, and without.
    timetables: [Option<Timetable>; 2],
    memory: Memory,
}

/// A network, and the indexes that hold for all of its days.
struct City {
    network: Network,
    days: Option<(Day, Day)>,
    delays: DelayModel,
    places: Places,
    footways: Footways,
    connections: Connections,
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
            network,
        };
        Ok(Self { city, timetables: [None, None], memory: Memory::default() })
    }

    /// Finds the journeys for a request. Finding none is no error: the answer then says why.
    ///
    /// # Errors
    ///
    /// If a field is out of range, or names a stop or a line that the network does not have.
    pub fn plan(&mut self, request: &Request) -> Result<Answer, Error> {
        let city = &self.city;
        let question = Question::read(city, request)?;
        if question.is_far_outside_timetable() {
            return Ok(question.no_journey());
        }
        let is_punctual = request.timetable_only;
        let kept = &mut self.timetables[usize::from(is_punctual)];
        kept.take_if(|timetable| timetable.day != question.day);
        let timetable = kept.get_or_insert_with(|| {
            Timetable::new(&city.network, &city.delays, question.day, is_punctual)
        });
        Ok(question.answer(timetable, &mut self.memory))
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

    /// Searches for a trip on which each slider, moved alone, changes the lines to take.
    pub fn example(&mut self) -> Option<Example> {
        example::search(self)
    }
}
