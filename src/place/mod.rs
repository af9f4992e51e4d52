//! From what a rider types to stops and points, and from points to names.

mod corners;
mod find;
mod fold;
mod groups;
mod houses;
mod index;
mod lexicon;
mod matching;
mod naming;
mod notation;
mod rank;
mod recognise;
mod suggest;
mod typed;
mod word;

use std::cell::OnceCell;

use crate::geo::Point;
use crate::network::{Network, StopId, Wording};
use crate::table::{Lists, Lookup};
use crate::walk::{Footways, Site, Spot};
use corners::Corners;
pub(crate) use groups::Groups;
use index::Index;
use lexicon::Lexicon;

/// Search reads no more letters than this, and an error repeats no more.
const MOST_LETTERS: usize = 200;

/// One end of a journey.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Place {
    Point(Point),
    Site(Site),
    /// A stop, a station's platforms, or neighbours with one name. Never empty.
    Stops(Vec<StopId>),
}

/// The indexes that find places. Most are built on first use, since a program that plans by ids
/// has no need of them.
pub(crate) struct Places {
    platforms: Lists<StopId, StopId>,
    stops_by_id: OnceCell<Lookup<StopId>>,
    groups: OnceCell<Groups>,
    lexicon: OnceCell<Lexicon>,
    index: OnceCell<Index>,
    corners: OnceCell<Corners>,
    is_number_first: OnceCell<bool>,
}

/// A network's places, named in one language.
#[derive(Clone, Copy)]
pub(crate) struct Gazetteer<'a> {
    pub wording: Wording<'a>,
    pub places: &'a Places,
    pub footways: &'a Footways,
}

impl Place {
    pub fn spots(&self, network: &Network) -> Vec<Spot> {
        let streets = &network.streets;
        match *self {
            Self::Point(point) => vec![Spot { point, stop: None, site: None }],
            Self::Site(site) => {
                let points = match site {
                    Site::Address(id) => &[streets.addresses[id].point],
                    Site::Landmark(id) if streets.gates[id].is_empty() => {
                        &[streets.landmarks[id].point]
                    }
                    Site::Landmark(id) => &streets.gates[id],
                };
                points.iter().map(|&point| Spot { point, stop: None, site: Some(site) }).collect()
            }
            Self::Stops(ref stops) => stops.iter().map(|&stop| Spot::at(network, stop)).collect(),
        }
    }
}

impl Places {
    pub fn new(network: &Network) -> Self {
        let is_served = network.served_stops();
        let served = network.stops.entries().filter(|&(id, _)| is_served[id]);
        let platforms: Vec<_> = served.filter_map(|(id, stop)| Some((stop.station?, id))).collect();
        let (stops_by_id, groups, lexicon, index, corners, is_number_first) = Default::default();
        Self {
            platforms: Lists::grouped(network.stops.len(), &platforms),
            stops_by_id,
            groups,
            lexicon,
            index,
            corners,
            is_number_first,
        }
    }
}

impl<'a> Gazetteer<'a> {
    pub fn groups(self) -> &'a Groups {
        self.places.groups.get_or_init(|| Groups::new(self.network()))
    }

    fn network(self) -> &'a Network {
        self.wording.network
    }

    fn lexicon(self) -> &'a Lexicon {
        self.places.lexicon.get_or_init(Lexicon::new)
    }

    fn index(self) -> &'a Index {
        self.places.index.get_or_init(|| Index::new(self.network(), self.groups(), self.lexicon()))
    }
}

fn shortened(text: &str) -> &str {
    text.char_indices().nth(MOST_LETTERS).map_or(text, |(end, _)| &text[..end])
}
