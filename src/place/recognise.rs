//! Finds a stored place again. Ids and names both change between timetables, so neither is trusted
//! unless the position agrees.

use super::fold::fold;
use super::groups::{Group, ONE_PLACE};
use super::notation::{coordinates, reads_as_name, stop_id};
use super::suggest::plain;
use super::{Gazetteer, Place};
use crate::api::{Error, KnownPlace, PlaceChange, PlaceKind, Recognised, Suggestion};
use crate::geo::Point;
use crate::network::StopId;
use crate::walk::{Spot, WalkLimits};

/// A stop with the same id is the same stop if it has moved no more than this many metres.
const SAME_ID: f64 = 150.0;

impl<'a> Gazetteer<'a> {
    pub fn recognise(self, known: &KnownPlace) -> Result<Recognised, Error> {
        let text = known.place.trim();
        let was_at = known.lat.zip(known.lon).and_then(|(lat, lon)| Point::from_degrees(lat, lon));
        match was_at.filter(|_| coordinates(text).is_none()) {
            Some(point) => Ok(self.recognise_at(known, point)),
            None => self.recognise_by_text(known),
        }
    }

    fn recognise_by_text(self, known: &KnownPlace) -> Result<Recognised, Error> {
        let text = known.place.trim();
        let by_id = stop_id(text).and_then(|id| self.stop_with_id(id));
        // The id has gone, or has passed to another stop, if the name now belongs elsewhere.
        let namesakes = self.groups_named(known.name.as_deref().unwrap_or_default());
        let is_outdated = stop_id(text).is_some()
            && !namesakes.is_empty()
            && !namesakes.iter().any(|group| by_id.is_some_and(|stop| group.has(stop)));
        let text = known.name.as_deref().filter(|_| is_outdated).unwrap_or(text);
        let found = match (self.find("place", text)?, by_id.filter(|_| !is_outdated)) {
            (_, Some(stop)) => self.recognised_stop(stop),
            (Place::Stops(stops), _) => self.recognised_stop(stops[0]),
            // A corner has no name but the text.
            (place @ Place::Point(_), _) if reads_as_name(text) => {
                Recognised { name: text.to_owned(), near: None, ..self.recognised_site(&place) }
            }
            (place, _) => self.recognised_site(&place),
        };
        if !reads_as_name(text) {
            return Ok(Recognised { place: text.to_owned(), ..found });
        }
        let is_as_written = [&found.name, &found.place].iter().any(|own| fold(own) == fold(text))
            || !self.groups_named(text).is_empty();
        Ok(Recognised { change: (!is_as_written).then_some(PlaceChange::Guessed), ..found })
    }

    fn recognise_at(self, known: &KnownPlace, point: Point) -> Recognised {
        let (network, text) = (self.network(), known.place.trim());
        let away = |stop: StopId| network.stops[stop].point.distance(point);
        let by_id = stop_id(text).or(known.stop_id.as_deref()).and_then(|id| self.stop_with_id(id));
        let unmoved = by_id.filter(|&stop| away(stop) <= SAME_ID);
        if let Some(stop) = unmoved.filter(|_| stop_id(text).is_some()) {
            return Recognised { place: text.to_owned(), ..self.recognised_stop(stop) };
        }
        let name = known.name.as_deref().filter(|_| stop_id(text).is_some()).unwrap_or(text);
        let same_name = self.groups_named(name).into_iter().filter(|group| {
            away(group.head) <= ONE_PLACE || by_id.is_some_and(|stop| group.has(stop))
        });
        if let Some(group) = same_name.min_by_key(|group| away(group.head) as u32) {
            return self.recognised_stop(group.head);
        }
        let same_text = self.recognise_by_text(known).ok().filter(|found| {
            let is_near = |it: Point| it.distance(point) <= ONE_PLACE;
            reads_as_name(text)
                && found.change.is_none()
                && Point::from_degrees(found.lat, found.lon).is_some_and(is_near)
        });
        if let Some(found) = same_text {
            return found;
        }
        // A stop with another id and another name may be a neighbour, however near it stands.
        match unmoved {
            Some(stop) => {
                Recognised { change: Some(PlaceChange::Renamed), ..self.recognised_stop(stop) }
            }
            None => {
                let change = Some(PlaceChange::Gone);
                Recognised { change, ..self.recognised_site(&Place::Point(point)) }
            }
        }
    }

    fn groups_named(self, name: &str) -> Vec<&'a Group> {
        let groups = self.groups();
        groups.named(self.network(), name).into_iter().map(|id| &groups.all[id]).collect()
    }

    fn recognised_stop(self, stop: StopId) -> Recognised {
        let network = self.network();
        let group = self.groups().all.iter().find(|group| group.has(stop));
        let stop = group.map_or(stop, |group| group.head);
        let (id, name) = (&network.stop_ids[stop], self.wording.stop(stop).to_owned());
        let place = group.map_or_else(|| format!("stop:{id}"), |group| group.place(network));
        let found = Suggestion { place, ..plain(PlaceKind::Stop, name, network.stops[stop].point) };
        Recognised { stop_id: Some(id.to_owned()), ..self.on_the_clock_of(Some(stop), found) }
    }

    fn recognised_site(self, place: &Place) -> Recognised {
        let (network, spot) = (self.network(), place.spots(self.network())[0]);
        let (name, near) = self.name(spot);
        let Spot { point, site, .. } = spot;
        let kind = site.map_or(PlaceKind::Point, |site| self.site_kind(site));
        let point = site.map_or(point, |site| self.site_point(site));
        let stop = (!network.stop_zones.is_empty())
            .then(|| self.footways.stop_near(network, point, WalkLimits::LONGEST.at_an_end));
        let mut found = Suggestion { near, ..plain(kind, name, point) };
        if site.is_some() && self.find("place", &found.name).is_ok_and(|it| it == *place) {
            found.place = found.name.clone();
        }
        self.on_the_clock_of(stop.flatten(), found)
    }

    fn on_the_clock_of(self, stop: Option<StopId>, found: Suggestion) -> Recognised {
        let Suggestion { kind, name, near, place, lat, lon, .. } = found;
        let zone = stop.map_or(&self.network().zone, |stop| self.network().zone_at(stop));
        let time_zone = zone.name.clone();
        Recognised { kind, name, near, place, stop_id: None, lat, lon, time_zone, change: None }
    }
}
