//! The search for a rider who leaves at a given time. It starts on cheap bounds, and turns to dearer
//! ones once it has cost about as much as they would.

use super::bounds::{Bounds, Kind, Shelf};
use super::router::Effort;
use super::search::{self, Guide, Outcome, Scratch};
use super::{Cost, Itinerary, Limits, Query, Weights};
use crate::time::Seconds;
use crate::timetable::WindowId;

/// A profile takes about as long as a label for every so many calls of the timetable.
const CALLS_A_LABEL: usize = 5;
/// The same for plain bounds.
const CALLS_A_LABEL_IF_BORROWED: usize = 8;
/// By how much the best route is first supposed to cost more than a profile says.
const FIRST_MARGIN: Seconds = Seconds(600);
/// Past this a profile is missing something, such as a via stop, and is not worth extending.
const LAST_MARGIN: Seconds = Seconds(4 * Seconds::HOUR.0);

pub(super) struct Leaving<'a> {
    pub query: &'a Query<'a>,
    /// What the bounds are computed for.
    pub widest: &'a Query<'a>,
    pub weights: Weights,
    /// The weights of the plain bounds. None is above its like in `weights`.
    pub guided_by: Weights,
    pub limits: Limits,
    pub effort: Effort,
    pub shelf: &'a mut Shelf,
    pub scratch: &'a mut Scratch,
}

impl Leaving<'_> {
    pub fn find(mut self) -> Option<Itinerary> {
        match self.shelf.has_profile(self.query.at) {
            true => self.by_profile(),
            false => self.by_plain_bounds().unwrap_or_else(|Impatient| self.by_profile()),
        }
    }

    fn by_plain_bounds(&mut self) -> Result<Option<Itinerary>, Impatient> {
        // A route that costs less than its window is long lies within it, so none outside beats it.
        let (at, most_cost) = (self.query.at, self.limits.most_cost);
        let window = WindowId::at(at);
        let within = Cost::of_time(window.span().1.min(at + Seconds::DAY) - at);
        match self.in_window(window, most_cost.min(within))? {
            None if most_cost > within => self.in_window(WindowId::WHOLE, most_cost),
            found => Ok(found),
        }
    }

    fn in_window(
        &mut self,
        window: WindowId,
        most_cost: Cost,
    ) -> Result<Option<Itinerary>, Impatient> {
        if let Some((bounds, share)) = self.shelf.borrow(self.guided_by, window)
            && self.limits.must_finish()
            && let Ok(found) = self.attempt(&bounds, share, most_cost, CALLS_A_LABEL_IF_BORROWED)
        {
            return Ok(found);
        }
        let bounds = self.shelf.get(self.widest, Kind::cost(self.guided_by, window));
        self.attempt(&bounds, Weights::UNIT, most_cost, CALLS_A_LABEL)
    }

    fn attempt(
        &mut self,
        bounds: &Bounds,
        share: i64,
        most_cost: Cost,
        calls_a_label: usize,
    ) -> Result<Option<Itinerary>, Impatient> {
        let must_finish = self.limits.must_finish();
        let patience = self.query.transit.timetable.calls.items().len() / calls_a_label;
        let most_labels = if must_finish { patience } else { self.limits.most_labels };
        let limits = Limits { most_cost, most_labels, ..self.limits };
        let guide = Guide { share, ..Guide::by(bounds, self.effort) };
        match search::cheapest(self.query, self.weights, guide, limits, self.scratch) {
            Outcome { is_complete: false, .. } if must_finish => Err(Impatient),
            Outcome { best, .. } => Ok(best),
        }
    }

    /// Raises the limit on the cost step by step, since a profile grows quickly with it.
    fn by_profile(self) -> Option<Itinerary> {
        let Self { query, widest, weights, limits, effort, shelf, scratch, .. } = self;
        let profile = shelf.profile(widest, weights);
        let least = profile.least(widest)?;
        let mut margin = FIRST_MARGIN;
        while margin < LAST_MARGIN {
            let wanted = limits.most_cost.min(Cost::of_time(least + margin));
            let known = profile.extend(widest, wanted);
            let most_cost = limits.most_cost.min(known);
            let guide = Guide { cost: None, profile: Some(profile), time: None, share: 0, effort };
            let found =
                search::cheapest(query, weights, guide, Limits { most_cost, ..limits }, scratch);
            if found.best.is_some() || most_cost == limits.most_cost || !found.is_complete {
                return found.best;
            }
            margin = (most_cost.whole_seconds() - least).min(LAST_MARGIN);
            margin += Seconds(margin.0 / 2);
        }
        let bounds = shelf.get(widest, Kind::cost(weights, WindowId::WHOLE));
        let guide =
            Guide { profile: Some(shelf.profile(widest, weights)), ..Guide::by(&bounds, effort) };
        search::cheapest(query, weights, guide, limits, scratch).best
    }
}

/// A search has taken so long that better bounds are worth their price.
struct Impatient;
