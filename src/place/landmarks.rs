//! Streets and named places, by name.

use super::fold::{blur, fold};
use super::names::Names;
use super::notation::{coordinates, stop_id};
use crate::api::{Error, ErrorCode, PlaceKind, Suggestion};
use crate::geo::Plane;
use crate::network::{LandmarkId, Network};
use crate::table::Table;

pub(super) struct Landmarks {
    pub blurred: Table<LandmarkId, String>,
}

impl Landmarks {
    pub fn new(network: &Network) -> Self {
        let names = network.streets.landmark_names.iter();
        Self { blurred: names.map(|name| blur(&fold(name))).collect() }
    }

    pub fn find(&self, network: &Network, text: &str) -> Result<Option<LandmarkId>, Error> {
        let streets = &network.streets;
        let blurred = blur(&fold(text));
        let alike = self.blurred.entries().filter(|(_, it)| !it.is_empty() && **it == blurred);
        let mut found: Vec<_> = alike.map(|(id, _)| id).collect();
        if found.iter().any(|&id| streets.landmark_names[id] == *text) {
            found.retain(|&id| streets.landmark_names[id] == *text);
        }
        if found.len() <= 1 {
            return Ok(found.pop());
        }
        let describe = |&id: &LandmarkId| {
            format!("{} (near {:?})", point_of(network, id), nearest_stop(network, id))
        };
        let listed: Vec<_> = found.iter().take(8).map(describe).collect();
        let more = if found.len() > listed.len() { ", and others" } else { "" };
        Err(ErrorCode::AmbiguousPlace.because(format!(
            "{} places are named {text:?}; choose one of {}{more}",
            found.len(),
            listed.join(", ")
        )))
    }

    pub fn suggestion(&self, network: &Network, stops: &Names, id: LandmarkId) -> Suggestion {
        let (landmark, name) = (network.streets.landmarks[id], &network.streets.landmark_names[id]);
        let finds_it_again = stop_id(name).is_none()
            && coordinates(name).is_none()
            && !stops.has_one_like(&self.blurred[id])
            && self.find(network, name) == Ok(Some(id));
        let (lat, lon) = landmark.point.degrees();
        Suggestion {
            kind: if landmark.is_street { PlaceKind::Street } else { PlaceKind::Landmark },
            name: name.to_owned(),
            place: if finds_it_again { name.to_owned() } else { point_of(network, id) },
            lat,
            lon,
            lines: Vec::new(),
            near: Some(nearest_stop(network, id).to_owned()),
        }
    }
}

fn point_of(network: &Network, id: LandmarkId) -> String {
    let (lat, lon) = network.streets.landmarks[id].point.degrees();
    format!("{lat:.5},{lon:.5}")
}

fn nearest_stop(network: &Network, id: LandmarkId) -> &str {
    let plane = Plane::around(network.streets.landmarks[id].point);
    let stops =
        network.stops.entries().filter(|(_, stop)| stop.station.is_none() && !stop.is_entrance);
    let nearest = stops.min_by_key(|(_, stop)| Plane::length(plane.place(stop.point)) as u32);
    nearest.map_or("", |(stop, _)| &network.stop_names[stop])
}
