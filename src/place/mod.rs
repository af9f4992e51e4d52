//! From what a rider types to stops and points.

mod fold;
mod landmarks;
mod names;
mod notation;
mod suggest;

use std::cell::OnceCell;

use crate::api::{Error, ErrorCode, Suggestion};
use crate::geo::Point;
use crate::network::{LandmarkId, Network, StopId};
use crate::table::Lists;
use crate::walk::Spot;
use landmarks::Landmarks;
pub(crate) use names::Names;
use notation::{coordinates, stop_id};
use suggest::Match;

/// One end of a journey.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Place {
    Point(Point),
    Landmark(LandmarkId),
    /// A stop, a station's platforms, or neighbours with one name. Never empty.
    Stops(Vec<StopId>),
}

/// The indexes that find places in a network.
pub(crate) struct Places {
    platforms: Lists<StopId, StopId>,
    /// Built on first use, since a program that plans by ids has no need of it.
    names: OnceCell<Names>,
    landmarks: OnceCell<Landmarks>,
}

impl Place {
    pub fn spots(&self, network: &Network) -> Vec<Spot> {
        match self {
            Self::Point(point) => vec![Spot { point: *point, stop: None, landmark: None }],
            &Self::Landmark(id) => {
                let point = network.streets.landmarks[id].point;
                vec![Spot { point, stop: None, landmark: Some(id) }]
            }
            Self::Stops(stops) => stops.iter().map(|&stop| Spot::at(network, stop)).collect(),
        }
    }
}

impl Places {
    pub fn new(network: &Network) -> Self {
        let is_served = network.served_stops();
        let served = network.stops.entries().filter(|&(id, _)| is_served[id]);
        let platforms: Vec<_> = served.filter_map(|(id, stop)| Some((stop.station?, id))).collect();
        Self {
            platforms: Lists::grouped(network.stops.len(), &platforms),
            names: OnceCell::new(),
            landmarks: OnceCell::new(),
        }
    }

    pub fn names(&self, network: &Network) -> &Names {
        self.names.get_or_init(|| Names::new(network))
    }

    /// `field` is the request's name for the place.
    pub fn find(&self, network: &Network, field: &str, text: &str) -> Result<Place, Error> {
        let text = text.trim();
        if text.is_empty() {
            let message = format!("{field} is missing: give a stop's name, stop:ID or LAT,LON");
            return Err(ErrorCode::BadRequest.because(message));
        }
        if let Some(id) = stop_id(text) {
            let stop = network.stop_ids.entries().find(|&(_, known)| known == id);
            let unknown = || ErrorCode::UnknownPlace.because(format!("no stop has the id {id:?}"));
            return Ok(self.stop(stop.ok_or_else(unknown)?.0));
        }
        if let Some((lat, lon)) = coordinates(text) {
            return Point::from_degrees(lat, lon).map(Place::Point).ok_or_else(|| {
                ErrorCode::BadRequest.because(format!(
                    "{field} is {text:?}, but a latitude lies within ±90 and a longitude within ±180"
                ))
            });
        }
        match self.names(network).find(network, text) {
            Err(error) if error.code == ErrorCode::UnknownPlace => {
                self.landmarks(network).find(network, text)?.map(Place::Landmark).ok_or(error)
            }
            found => found.map(Place::Stops),
        }
    }

    pub fn suggest(&self, network: &Network, text: &str, limit: usize) -> Vec<Suggestion> {
        let (names, landmarks) = (self.names(network), self.landmarks(network));
        let suggestion = |found| match found {
            Match::Stop(group) => names.groups[group].suggestion(network),
            Match::Landmark(id) => landmarks.suggestion(network, names, id),
        };
        suggest::best(names, Some(landmarks), text, limit).map(suggestion).collect()
    }

    fn landmarks(&self, network: &Network) -> &Landmarks {
        self.landmarks.get_or_init(|| Landmarks::new(network))
    }

    fn stop(&self, stop: StopId) -> Place {
        match &self.platforms[stop] {
            [] => Place::Stops(vec![stop]),
            platforms => Place::Stops(platforms.to_vec()),
        }
    }
}
