//! The one place that a request means, or an error that lists the likely ones.

use super::fold::fold;
use super::groups::{GroupId, ONE_PLACE};
use super::index::Owner;
use super::notation::{coordinates, stop_id};
use super::rank::{Match, Part};
use super::{Gazetteer, Place, shortened};
use crate::api::{Error, ErrorCode, Suggestion};
use crate::geo::Point;
use crate::network::StopId;
use crate::table::Lookup;
use crate::walk::Site;

const MOST_LISTED: usize = 8;

impl Gazetteer<'_> {
    /// `field` is the request's name for the place.
    pub fn find(self, field: &str, text: &str) -> Result<Place, Error> {
        let (network, text) = (self.network(), text.trim());
        if text.is_empty() {
            let message = format!("{field} is missing: give a stop's name, stop:ID or LAT,LON");
            return Err(ErrorCode::BadRequest.because(message));
        }
        if let Some(id) = stop_id(text) {
            let unknown = || {
                ErrorCode::UnknownPlace.because(format!("no stop has the id {:?}", shortened(id)))
            };
            return Ok(self.stop(self.stop_with_id(id).ok_or_else(unknown)?));
        }
        if let Some((lat, lon)) = coordinates(text) {
            return Point::from_degrees(lat, lon).map(Place::Point).ok_or_else(|| {
                ErrorCode::BadRequest.because(format!(
                    "{field} is {:?}, but a latitude lies within ±90 and a longitude within ±180",
                    shortened(text)
                ))
            });
        }
        match self.groups().named(network, text)[..] {
            [] => self.platforms_named(text).map_or_else(|| self.search_for(shortened(text)), Ok),
            [group] => Ok(self.stops_of(group)),
            ref all => Err(ambiguous(
                text,
                all.len(),
                all.iter().map(|&id| self.stop_suggestion(&self.groups().all[id])),
            )),
        }
    }

    pub fn stop_with_id(self, id: &str) -> Option<StopId> {
        let ids = &self.network().stop_ids;
        let lookup = self.places.stops_by_id.get_or_init(|| Lookup::new(ids.entries()));
        lookup.candidates(id).find(|&stop| ids[stop] == *id)
    }

    fn stop(self, stop: StopId) -> Place {
        match &self.places.platforms[stop] {
            [] => Place::Stops(vec![stop]),
            platforms => Place::Stops(platforms.to_vec()),
        }
    }

    fn stops_of(self, group: GroupId) -> Place {
        Place::Stops(self.groups().all[group].stops.clone())
    }

    /// Also entrances, and stops without service.
    fn platforms_named(self, text: &str) -> Option<Place> {
        let (network, folded) = (self.network(), fold(text));
        let named = network
            .stop_names
            .entries()
            .filter(|(_, name)| !folded.is_empty() && fold(name) == folded);
        let stops: Vec<_> = named.map(|(stop, _)| stop).collect();
        let first = network.stops[*stops.first()?].point;
        stops
            .iter()
            .all(|&it| network.stops[it].point.distance(first) <= ONE_PLACE)
            .then_some(Place::Stops(stops))
    }

    fn search_for(self, text: &str) -> Result<Place, Error> {
        let (network, matches) = (self.network(), self.matches(text, None));
        match (&self.exact(text, &matches)[..], &self.coded(text)[..]) {
            ([], [(_, stop)]) => return Ok(self.stop(*stop)),
            ([], [(group, _), rest @ ..]) if rest.iter().all(|it| it.0 == *group) => {
                return Ok(self.stops_of(*group));
            }
            ([] | [_], _) => {}
            (all, _) => {
                return Err(ambiguous(
                    text,
                    all.len(),
                    all.iter().map(|it| self.suggestion(it, text)),
                ));
            }
        }
        if let Some(found) = self.sure(text, &matches) {
            return Ok(self.place_of(&found));
        }
        let likely: Vec<_> = self.suggest(text, 3, None).iter().map(choice).collect();
        let hint = if likely.is_empty() {
            String::new()
        } else {
            format!("; did you mean {}?", likely.join(" or "))
        };
        let sought = if network.streets.is_empty() { "stop" } else { "stop, street or landmark" };
        Err(ErrorCode::UnknownPlace.because(format!("no {sought} is named {text:?}{hint}")))
    }

    fn place_of(self, found: &Match) -> Place {
        match (self.index().names[found.name].owner, found.part) {
            (_, Part::Corner(_)) => Place::Point(found.point),
            (_, Part::House(house)) => Place::Site(Site::Address(house)),
            (Owner::Landmark(id), _) => Place::Site(Site::Landmark(id)),
            (Owner::Stop(group), _) => self.stops_of(group),
        }
    }
}

fn ambiguous(text: &str, count: usize, all: impl Iterator<Item = Suggestion>) -> Error {
    let listed: Vec<_> = all.take(MOST_LISTED).map(|it| choice(&it)).collect();
    let more = if count > listed.len() { ", and others" } else { "" };
    ErrorCode::AmbiguousPlace.because(format!(
        "{count} places are named {:?}; choose one of {}{more}",
        shortened(text),
        listed.join(", ")
    ))
}

/// What to type for it, and what tells it from its namesakes.
fn choice(Suggestion { name, place, area, near, .. }: &Suggestion) -> String {
    match (area, near) {
        _ if place == name => format!("{name:?}"),
        (Some(area), _) => format!("{place} ({name:?} in {area:?})"),
        (_, Some(near)) => format!("{place} ({name:?} near {near:?})"),
        _ => format!("{place} ({name:?})"),
    }
}
