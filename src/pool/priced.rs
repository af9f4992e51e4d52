use crate::api::Terms;
use crate::network::LineId;
use crate::odds::{Odds, Offer, TransferPattern, rounded};
use crate::route::{Itinerary, Query, Ride, Score, WaysOn};
use crate::time::Seconds;

/// An itinerary with its odds, and the terms that come of them.
pub(crate) struct Priced {
    pub itinerary: Itinerary,
    pub departure: Seconds,
    /// On a typical day, if every ride is caught.
    pub arrival: Seconds,
    pub terms: Terms,
    pub odds: Odds,
}

impl Priced {
    /// On its own vehicles.
    pub fn new(query: &Query, itinerary: &Itinerary, ways_on: &mut WaysOn) -> Self {
        let pattern = TransferPattern::of(query, itinerary);
        Self::by(&pattern, &pattern.planned(), ways_on)
    }

    pub(super) fn by(pattern: &TransferPattern, named: &[Offer], ways_on: &mut WaysOn) -> Self {
        let (itinerary, odds) = (pattern.by(named), Odds::of(pattern, named, ways_on));
        let ((departure, arrival), mut terms) =
            (itinerary.span(pattern.query), itinerary.terms(pattern.query));
        terms.risk += odds.risk + itinerary.doubt_of_walks(pattern.query);
        Self { itinerary, departure, arrival, terms, odds }
    }

    pub(super) fn score(&self) -> Score {
        Score { terms: self.terms, rides: self.itinerary.rides.len() as u32 }
    }

    pub fn on_time_chance(&self, at: Seconds) -> f64 {
        rounded(self.odds.chance_by(at))
    }

    pub(super) fn is_sure(&self, query: &Query, confidence: Option<f64>) -> bool {
        confidence.is_none_or(|least| self.on_time_chance(query.at) >= least)
    }

    /// That of its longest ride.
    pub(super) fn main_line(&self, query: &Query) -> Option<LineId> {
        let duration = |ride: &&Ride| {
            let schedule = query.transit.schedule(ride.vehicle);
            schedule.typical_arrival(ride.off) - schedule.departure(ride.on)
        };
        Some(self.itinerary.rides.iter().rev().max_by_key(duration)?.line(query.transit))
    }

    /// Under any of the ids that a feed has for it.
    pub(super) fn rides_on(&self, query: &Query, line: LineId) -> bool {
        let lines = &query.transit.network.lines;
        self.itinerary
            .rides
            .iter()
            .any(|it| lines[it.line(query.transit)].is_known_as(&lines[line]))
    }
}
