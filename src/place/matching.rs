//! The places that a text may mean, and whether one of them is surely meant.

use super::corners::Corners;
use super::groups::ONE_PLACE;
use super::index::Owner;
use super::rank::{Match, Part, Ranker};
use super::typed::Typed;
use super::{Gazetteer, shortened};
use crate::geo::{Plane, Point};
use crate::network::LandmarkId;
use crate::order::Order;

/// What each factor of e in kilometres takes from a score.
const DISTANCE: f32 = 0.07;
/// Matches this far behind the best are noise.
const WINDOW: f32 = 0.9;
/// A match is taken unasked only if it is so far ahead of any that lies elsewhere.
const CLEAR_LEAD: f32 = 0.2;
/// How many ways to part a text are tried for a corner, and how many names for each part.
const CUTS_TRIED: usize = 3;
const STREETS_TRIED: usize = 4;

impl Gazetteer<'_> {
    /// Best first.
    pub(super) fn matches(self, text: &str, near: Option<Point>) -> Vec<Match> {
        let (index, lexicon) = (self.index(), self.lexicon());
        let typed = Typed::new(shortened(text), index, lexicon);
        let all = typed.those(|_| true);
        let mut matches = Ranker::new(self.network(), index, lexicon, &typed, all).fit_all();
        if !self.network().streets.is_empty() && !matches.iter().any(|it| it.is_exact) {
            let corners = self.corners_in(&typed, matches.iter().any(|it| it.is_firm));
            // A street alone may fit as well, with the other's name read as its district.
            if corners.iter().any(|it| it.is_firm) {
                matches.retain(|it| !matches!(index.names[it.name].owner, Owner::Landmark(_)));
            }
            matches.extend(corners);
        }
        if let Some(plane) = near.map(Plane::around) {
            for found in &mut matches {
                let metres = Plane::length(plane.place(found.point));
                found.score -= DISTANCE * libm::logf(1.0 + metres as f32 / 1000.0);
            }
        }
        let best = matches.iter().map(|it| it.score).fold(f32::MIN, f32::max);
        matches.retain(|it| it.is_exact || it.score >= best - WINDOW);
        matches.order_by(|a, b| b.score.total_cmp(&a.score));
        matches
    }

    /// The one that may be taken without asking, if there is one.
    pub(super) fn sure(self, text: &str, matches: &[Match]) -> Option<Match> {
        match self.exact(text, matches)[..] {
            [] => {}
            [only] => return Some(only),
            _ => return None,
        }
        let best = *matches.first().filter(|it| it.is_firm && text.len() > 2)?;
        let mut close = matches.iter().take_while(|it| it.score > best.score - CLEAR_LEAD);
        // A house that the map has needs no lead over a street that lacks it.
        let is_no_rival = |it: &Match| {
            it.point.distance(best.point) <= ONE_PLACE
                || matches!((best.part, it.part), (Part::House(_), Part::UnknownHouse(_)))
        };
        close.all(is_no_rival).then_some(best)
    }

    /// Stops go before the map's places, and of either the ones that are spelled just so.
    pub(super) fn exact(self, text: &str, matches: &[Match]) -> Vec<Match> {
        let owner = |it: &Match| self.index().names[it.name].owner;
        let precedence = |it: &Match| match owner(it) {
            Owner::Stop(id) => (0, self.network().stop_names[self.groups().all[id].head] != *text),
            Owner::Landmark(id) => (1, self.network().streets.landmark_names[id] != *text),
        };
        let mut exact: Vec<_> = matches.iter().filter(|it| it.is_exact).copied().collect();
        let first = exact.iter().map(precedence).min();
        exact.retain(|it| Some(precedence(it)) == first);
        exact.dedup_by_key(|it| owner(it));
        exact
    }

    /// The text may part into two streets at a mark or a word such as "and". If nothing fits it
    /// whole, it may part anywhere, but that is a guess.
    fn corners_in(self, typed: &Typed, is_found: bool) -> Vec<Match> {
        let (index, lexicon) = (self.index(), self.lexicon());
        let joins = typed.those(|word| word.starts_part || lexicon.is_extra(&word.text)) & !1;
        let cuts = (1..typed.words.len()).map(|position| 1 << position);
        let cuts = cuts.filter(|cut| if joins == 0 { !is_found } else { joins & cut != 0 });
        let mut found = Vec::new();
        for cut in cuts.take(CUTS_TRIED) {
            let [one, other] = [cut - 1, typed.those(|_| true) & !(cut - 1)].map(|words| {
                self.streets_in(
                    Ranker::new(self.network(), index, lexicon, typed, words).fit_streets(),
                )
            });
            found.extend(self.corners_of(&one, &other));
        }
        found.iter_mut().for_each(|corner| corner.is_firm &= joins != 0);
        found
    }

    /// The best few, each name once.
    fn streets_in(self, mut matches: Vec<Match>) -> Vec<(LandmarkId, Match)> {
        let names = &self.network().streets.landmark_names;
        matches.order_by(|a, b| b.score.total_cmp(&a.score));
        let mut streets: Vec<(LandmarkId, Match)> = Vec::new();
        for found in matches {
            if let Owner::Landmark(id) = self.index().names[found.name].owner
                && streets.len() < STREETS_TRIED
                && streets.iter().all(|&(known, _)| names[known] != names[id])
            {
                streets.push((id, found));
            }
        }
        streets
    }

    fn corners_of(
        self,
        ones: &[(LandmarkId, Match)],
        others: &[(LandmarkId, Match)],
    ) -> Vec<Match> {
        let mut found = Vec::new();
        for (&(street, one), &(cross, other)) in
            ones.iter().flat_map(|it| others.iter().map(move |other| (it, other)))
        {
            let corners = self.places.corners.get_or_init(|| Corners::new(&self.network().streets));
            found.extend(corners.between(street, cross).into_iter().map(|point| Match {
                part: Part::Corner(cross),
                point,
                score: one.score + other.score,
                is_firm: one.is_firm && other.is_firm,
                is_exact: false,
                ..one
            }));
        }
        found
    }
}
