//! Plans on a large network before all of its trips have come. This is for the page alone.

use super::question::Question;
use super::{City, Planner};
use crate::api::{ChosenRide, Error, Request};
use crate::snapshot::Pieces;
use crate::timetable::Roster;

impl Planner {
    #[doc(hidden)]
    pub fn open_base(base: &[u8]) -> Result<Self, Error> {
        let (network, pieces) = Pieces::open_base(base)?;
        Ok(Self::of(City { pieces: Some(pieces), ..City::new(network) }))
    }

    /// With these pieces, an answer that has a journey is that of the whole snapshot. One that has
    /// none is not, since a wider region may have one. `rides` are those to recheck, if any.
    #[doc(hidden)]
    pub fn pieces_for(&self, request: &Request, rides: &[ChosenRide]) -> Result<Vec<usize>, Error> {
        let City { network, pieces: Some(pieces), .. } = &self.city else { return Ok(Vec::new()) };
        let Question { mut is_in_region, day, .. } =
            Question::read(&self.city, request)?.along(rides);
        // The warnings count the trips of what has ended.
        for ending in network.feeds.endings.iter().filter(|it| it.last_day < day) {
            ending.lines.iter().for_each(|&line| is_in_region[line] = true);
        }
        Ok(pieces.lacking(network, |line| is_in_region[line]))
    }

    /// It forgets live data, which it has matched against fewer trips.
    #[doc(hidden)]
    pub fn add_pieces(&mut self, files: &[&[u8]]) -> Result<(), Error> {
        let City { network, delays, live, pieces: Some(pieces), .. } = &mut self.city else {
            return Ok(());
        };
        std::mem::take(live).lift(network, delays);
        let outcome = pieces.add(network, files);
        (self.city.days, self.city.roster) = (network.days(), Roster::new(network));
        self.city.pieces.take_if(|it| it.are_all_added());
        self.forget();
        outcome
    }
}
