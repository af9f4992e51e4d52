use crate::api::Terms;
use crate::odds::{Odds, Offer, Way, rounded};
use crate::route::{Itinerary, Onward, Query, Score};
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
    pub fn new(query: &Query, itinerary: &Itinerary, onward: &mut Onward) -> Self {
        let way = Way::of(query, itinerary);
        Self::by(&way, &way.planned(), onward)
    }

    pub(super) fn by(way: &Way, named: &[Offer], onward: &mut Onward) -> Self {
        let (itinerary, odds) = (way.by(named), Odds::of(way, named, onward));
        let ((departure, arrival), mut terms) =
            (itinerary.span(way.query), itinerary.terms(way.query));
        terms.risk += odds.risk;
        Self { itinerary, departure, arrival, terms, odds }
    }

    pub(super) fn score(&self) -> Score {
        Score { terms: self.terms, rides: self.itinerary.rides.len() as u32 }
    }

    pub fn on_time_chance(&self, at: Seconds) -> f64 {
        rounded(self.odds.chance_by(at))
    }
}
