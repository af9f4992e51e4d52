//! What to offer for the text typed so far.

use super::groups::{Group, GroupId};
use super::index::Owner;
use super::notation::{coordinates, reads_as_name};
use super::rank::{Match, Part};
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
            return Vec::from_iter((limit > 0).then(|| Suggestion {
                near,
                is_sure: true,
                ..plain(PlaceKind::Point, name, point)
            }));
        }
        let mut coded = self.coded(text);
        coded.dedup_by_key(|it| it.0);
        let by_code = coded.iter().map(|&(group, stop)| Suggestion {
            place: format!("stop:{}", &network.stop_ids[stop]),
            ..self.stop_suggestion(&self.groups().all[group])
        });
        let matches = self.matches(text, near);
        let (sure, mut shown) = (self.sure(text, &matches), Vec::<Match>::new());
        for &found in sure.iter().chain(&matches) {
            let is_coded =
                coded.iter().any(|it| Owner::Stop(it.0) == self.index().names[found.name].owner);
            if shown.len() >= limit {
                break;
            } else if !is_coded && !shown.iter().any(|it| self.is_one_place(it, &found)) {
                shown.push(found);
            }
        }
        let (exact, rest) = shown.split_at(shown.iter().take_while(|it| it.is_exact).count());
        let is_sure =
            if exact.is_empty() && !coded.is_empty() { coded.len() == 1 } else { sure.is_some() };
        let suggestion = |found| self.suggestion(found, text);
        let all = exact.iter().map(suggestion).chain(by_code).chain(rest.iter().map(suggestion));
        let mut all: Vec<_> = all.take(limit).collect();
        all.iter_mut().take(1).for_each(|first| first.is_sure = is_sure);
        all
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

    pub(super) fn suggestion(self, found: &Match, text: &str) -> Suggestion {
        let index = self.index();
        let id = match index.names[found.name].owner {
            Owner::Stop(group) => return self.stop_suggestion(&self.groups().all[group]),
            Owner::Landmark(id) => id,
        };
        let site = if let Part::House(house) = found.part {
            Site::Address(house)
        } else {
            Site::Landmark(id)
        };
        let (mut name, shown) = (self.site_name(site), index.landmarks[id]);
        let is_only_one = match found.part {
            Part::Corner(other) => {
                name = format!("{name} & {}", self.site_name(Site::Landmark(other)));
                false
            }
            Part::House(_) => {
                let exact = self.matches(&name, None).into_iter().filter(|it| it.is_exact);
                exact.map(|it| it.part).eq([found.part])
            }
            _ => index.names[shown].words.count_ones() < 16 && !index.has_twin(shown),
        };
        let mut suggestion = plain(self.site_kind(site), name.clone(), found.point);
        if is_only_one && reads_as_name(&name) && shortened(&name) == name {
            suggestion.place = name;
        }
        if let Part::UnknownHouse(word) = found.part {
            let typed = words(text, self.lexicon(), word + 1);
            suggestion.unknown_number = typed.last().map(|it| it.raw.to_owned());
        }
        self.located(suggestion, found.point, None)
    }

    /// By the text, or by its one word that is not such as "stop".
    pub(super) fn coded(self, text: &str) -> Vec<(GroupId, StopId)> {
        let is_extra = |part: &&str| {
            words(part, self.lexicon(), 1).iter().all(|it| self.lexicon().is_extra(&it.text))
        };
        let telling: Vec<_> = text.split([' ', '#']).filter(|part| !is_extra(part)).collect();
        self.groups().coded(self.network(), if let [code] = telling[..] { code } else { text })
    }

    fn is_one_place(self, one: &Match, other: &Match) -> bool {
        if let (Part::Corner(_), _) | (_, Part::Corner(_)) = (one.part, other.part) {
            return one.part == other.part && one.point == other.point;
        }
        let (one, other) = (one.name, other.name);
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
        unknown_number: None,
        is_sure: false,
    }
}
