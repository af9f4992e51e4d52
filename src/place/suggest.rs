//! What to offer for the text typed so far.

use super::groups::{Group, GroupId};
use super::index::{NameId, Owner};
use super::notation::{coordinates, reads_as_name};
use super::rank::Match;
use super::word::words;
use super::{Gazetteer, shortened};
use crate::api::{PlaceKind, Suggestion};
use crate::geo::{Plane, Point};
use crate::network::StopId;
use crate::order::Order;
use crate::walk::{Site, Spot};

/// Places of one kind this close, with names that differ in minor words alone, are one to a rider.
const ONE_STATION: f64 = 300.0;

impl Gazetteer<'_> {
    /// Best first. Those around `near` are preferred.
    pub fn suggest(self, text: &str, limit: usize, near: Option<Point>) -> Vec<Suggestion> {
        let (network, text) = (self.network(), shortened(text).trim());
        if let Some(point) = coordinates(text).and_then(|(lat, lon)| Point::from_degrees(lat, lon))
        {
            let (name, near) = self.name(Spot { point, stop: None, site: None });
            return Vec::from_iter(
                (limit > 0).then(|| Suggestion { near, ..plain(PlaceKind::Point, name, point) }),
            );
        }
        let mut coded = self.coded(text);
        coded.dedup_by_key(|it| it.0);
        let by_code = coded.iter().map(|&(group, stop)| Suggestion {
            place: format!("stop:{}", &network.stop_ids[stop]),
            ..self.stop_suggestion(&self.groups().all[group])
        });
        let mut shown: Vec<Match> = Vec::new();
        for found in self.matches(text, near) {
            let is_coded =
                coded.iter().any(|it| Owner::Stop(it.0) == self.index().names[found.name].owner);
            if shown.len() >= limit {
                break;
            } else if !is_coded && !shown.iter().any(|it| self.is_one_place(it.name, found.name)) {
                shown.push(found);
            }
        }
        let (exact, rest) = shown.split_at(shown.iter().take_while(|it| it.is_exact).count());
        let suggestion = |found| self.suggestion(found);
        exact
            .iter()
            .map(suggestion)
            .chain(by_code)
            .chain(rest.iter().map(suggestion))
            .take(limit)
            .collect()
    }

    pub fn stop_suggestion(self, group: &Group) -> Suggestion {
        let mut lines: Vec<_> =
            group.lines.iter().map(|&line| self.wording.line(line).to_owned()).collect();
        // Shorter first, so that 9 comes before 10.
        lines.order_by_key(|name| (name.len(), name.clone()));
        lines.dedup();
        let name = self.wording.stop(group.head).to_owned();
        let found = Suggestion {
            place: group.place(self.network()),
            lines,
            ..plain(PlaceKind::Stop, name, group.point)
        };
        if group.has_namesake { self.located(found, group.point, Some(group)) } else { found }
    }

    pub(super) fn suggestion(self, found: &Match) -> Suggestion {
        let index = self.index();
        let id = match index.names[found.name].owner {
            Owner::Stop(group) => return self.stop_suggestion(&self.groups().all[group]),
            Owner::Landmark(id) => id,
        };
        let site = found.house.map_or(Site::Landmark(id), Site::Address);
        let (kind, point) = (self.site_kind(site), self.site_point(site));
        let mut suggestion = self.located(plain(kind, self.site_name(site), point), point, None);
        let name = &suggestion.name;
        let is_only_one = match found.house {
            Some(_) => self
                .matches(name, None)
                .iter()
                .filter(|it| it.is_exact)
                .map(|it| it.house)
                .eq([found.house]),
            None => index.names[found.name].words.count_ones() < 16 && !index.has_twin(found.name),
        };
        if is_only_one && reads_as_name(name) && shortened(name) == name {
            suggestion.place = name.clone();
        }
        suggestion
    }

    /// By the text, or by its one word that is not such as "stop".
    pub(super) fn coded(self, text: &str) -> Vec<(GroupId, StopId)> {
        let is_extra = |part: &&str| {
            words(part, self.lexicon(), 1).iter().all(|it| self.lexicon().is_extra(&it.text))
        };
        let telling: Vec<_> = text.split([' ', '#']).filter(|part| !is_extra(part)).collect();
        self.groups().coded(self.network(), if let [code] = telling[..] { code } else { text })
    }

    fn is_one_place(self, one: NameId, other: NameId) -> bool {
        let [first, second] = [one, other].map(|name| &self.index().names[name]);
        let kind = |owner| match owner {
            Owner::Stop(_) => None,
            Owner::Landmark(id) => Some(self.network().streets.landmarks[id].is_street),
        };
        first.owner == second.owner
            || (kind(first.owner) == kind(second.owner)
                && self.index().are_alike(one, other)
                && first.point.distance(second.point) <= ONE_STATION)
    }

    /// Adds the nearest stop that is no namesake, and the district or town.
    fn located(self, found: Suggestion, point: Point, own: Option<&Group>) -> Suggestion {
        let (streets, plane) = (&self.network().streets, Plane::around(point));
        let apart = |other| Plane::length(plane.place(other)) as u32;
        let others =
            self.groups().all.iter().filter(|it| own.is_none_or(|own| !own.is_namesake_of(it)));
        let near =
            others.min_by_key(|it| apart(it.point)).map(|it| self.wording.stop(it.head).to_owned());
        let areas = streets.landmarks.entries().filter(|(id, it)| {
            it.radius > 0
                && apart(it.point) <= it.radius
                && streets.landmark_names[*id] != *found.name
        });
        let area = areas
            .min_by_key(|(_, it)| apart(it.point))
            .map(|(id, _)| streets.landmark_names[id].to_owned());
        Suggestion { near, area, ..found }
    }
}

pub(super) fn plain(kind: PlaceKind, name: String, point: Point) -> Suggestion {
    let (lat, lon) = point.degrees();
    Suggestion {
        kind,
        name,
        place: format!("{lat:.5},{lon:.5}"),
        lat,
        lon,
        lines: Vec::new(),
        near: None,
        area: None,
    }
}
