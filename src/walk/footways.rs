//! Finds walks, by street and through stations.

use std::cell::RefCell;

use super::ends::{EndWalk, Ends, WalkLimits};
use super::gait::{Gait, Stroll};
use super::outdoors::{Footing, Outdoors};
use super::spot::Spot;
use crate::geo::{Metres, Nearby, Point, encode_polyline};
use crate::network::{Network, Pathway, StopId};
use crate::table::Lists;

/// The indexes that walking needs.
pub(crate) struct Footways {
    /// Stops with calls that lie on the street, and entrances.
    nearby: Nearby<StopId>,
    /// By the stop where they end. Their `to` is where they start.
    pub pathways_into: Lists<StopId, Pathway>,
    outdoors: RefCell<Outdoors>,
}

impl Footways {
    pub fn new(network: &Network) -> Self {
        let is_served = network.served_stops();
        let on_street = network
            .stops
            .entries()
            .filter(|&(id, stop)| stop.is_entrance || (is_served[id] && !stop.is_indoors));
        let reversed = network.pathways.entries().flat_map(|(from, pathways)| {
            pathways.iter().map(move |pathway| (pathway.to, Pathway { to: from, ..*pathway }))
        });
        Self {
            nearby: Nearby::new(on_street.map(|(id, stop)| (id, stop.point))),
            pathways_into: Lists::grouped(network.stops.len(), &reversed.collect::<Vec<_>>()),
            outdoors: RefCell::new(Outdoors::new(&network.streets)),
        }
    }

    pub fn ends(
        &self,
        network: &Network,
        gait: Gait,
        places: [&[Spot]; 2],
        limits: WalkLimits,
    ) -> Ends {
        Walker { footways: self, network, gait }.ends(places, limits)
    }

    /// The walks from a stop to others, or from others to it.
    pub fn around(
        &self,
        network: &Network,
        gait: Gait,
        stop: StopId,
        is_onward: bool,
        longest: Metres,
    ) -> Vec<EndWalk> {
        Walker { footways: self, network, gait }.around_stop(stop, is_onward, longest)
    }

    /// A stop near a point, whose time zone is the point's too.
    pub fn stop_near(&self, point: Point) -> Option<StopId> {
        self.nearby.around(point, WalkLimits::WIDE.at_an_end.into()).min()
    }

    /// The line of a walk, as an encoded polyline.
    pub fn path(&self, network: &Network, gait: Gait, spots: [Spot; 2], walk: Stroll) -> String {
        encode_polyline(Walker { footways: self, network, gait }.line(spots, walk))
    }
}

/// Finds the walks of one rider.
struct Walker<'a> {
    pub footways: &'a Footways,
    pub network: &'a Network,
    pub gait: Gait,
}

/// Where a place meets the street after one same walk: mostly none, or else from a platform indoors.
struct Doors {
    walk: Stroll,
    footings: Vec<Footing>,
    /// The part of the place behind each footing.
    spots: Vec<Spot>,
}

/// Outward from a place: for a destination, the reversed ones.
type Pathways = Lists<StopId, Pathway>;

impl Walker<'_> {
    pub fn ends(&self, [from, to]: [&[Spot]; 2], limits: WalkLimits) -> Ends {
        let (forward, backward) = (&self.network.pathways, &self.footways.pathways_into);
        let (exits, entries) = (self.doors(forward, from), self.doors(backward, to));
        let around = |pathways, spots, doors| {
            let mut walks = self.around(pathways, spots, doors, limits.at_an_end);
            walks.retain(|end| end.walk.distance <= limits.in_all);
            walks
        };
        let from_origin = around(forward, from, &exits);
        let within_station = to.iter().filter_map(|&spot| {
            let end = Ends::find(&from_origin, spot.stop?)?;
            Some((end.walk, [end.spot, spot]))
        });
        let by_street = self.by_street(&exits, &entries, limits.alone);
        let by_street = by_street.map(|(walk, spots, _)| (walk, spots));
        let all_the_way = within_station
            .chain(by_street)
            .filter(|(walk, _)| walk.distance <= limits.in_all)
            .min_by_key(|&(walk, _)| walk);
        Ends { to_destination: around(backward, to, &entries), from_origin, all_the_way }
    }

    pub fn around_stop(&self, stop: StopId, is_onward: bool, longest: Metres) -> Vec<EndWalk> {
        let pathways =
            if is_onward { &self.network.pathways } else { &self.footways.pathways_into };
        let spots = [Spot::at(self.network, stop)];
        self.around(pathways, &spots, &self.doors(pathways, &spots), longest)
    }

    /// Straight within a station, and where no street is known.
    pub fn line(&self, [from, to]: [Spot; 2], walk: Stroll) -> Vec<Point> {
        let network = self.network;
        if network.streets.is_empty() {
            return vec![from.point, to.point];
        }
        let [station, other] = [from, to].map(|spot| network.stops[spot.stop?].station);
        let is_one_station = station.is_some() && station == other;
        let exits = self.doors(&network.pathways, &[from]);
        let entries = self.doors(&self.footways.pathways_into, &[to]);
        let found = self.by_street(&exits, &entries, WalkLimits::WIDE.alone);
        let taken = found.filter(|(by_street, ..)| !is_one_station || *by_street == walk);
        let mut between = taken.map_or_else(Vec::new, |(.., line)| line);
        between.dedup();
        between.retain(|&point| point != from.point && point != to.point);
        [&[from.point], &between[..], &[to.point]].concat()
    }

    fn by_street(
        &self,
        exits: &[Doors],
        entries: &[Doors],
        longest: Metres,
    ) -> Option<(Stroll, [Spot; 2], Vec<Point>)> {
        let mut outdoors = self.footways.outdoors.borrow_mut();
        let pairs = exits.iter().flat_map(|exit| entries.iter().map(move |entry| (exit, entry)));
        let walks = pairs.filter_map(|(exit, entry)| {
            let footings = [&exit.footings[..], &entry.footings];
            let crossing =
                outdoors.cross(&self.network.streets, footings, longest, self.gait.is_step_free)?;
            let walk = exit.walk + self.gait.over(crossing.distance) + entry.walk;
            Some((
                walk,
                [exit.spots[crossing.ends[0]], entry.spots[crossing.ends[1]]],
                crossing.line,
            ))
        });
        walks.min_by_key(|&(walk, ..)| walk)
    }

    fn around(
        &self,
        pathways: &Pathways,
        spots: &[Spot],
        doors: &[Doors],
        longest: Metres,
    ) -> Vec<EndWalk> {
        let mut walks = Vec::new();
        let inward = |stop, walk: Stroll, spot| {
            self.along(pathways, stop, false).map(move |(stop, inside)| EndWalk {
                stop,
                walk: walk + inside,
                spot,
            })
        };
        for (&spot, stop) in spots.iter().filter_map(|spot| Some((spot, spot.stop?))) {
            walks.push(EndWalk { stop, walk: Stroll::default(), spot });
            walks.extend(inward(stop, Stroll::default(), spot));
        }
        let mut outdoors = self.footways.outdoors.borrow_mut();
        for doors in doors {
            let visit = |stop: StopId, distance, door: usize| {
                let (walk, spot) = (doors.walk + self.gait.over(distance), doors.spots[door]);
                if self.network.stops[stop].is_entrance {
                    walks.extend(inward(stop, walk, spot));
                } else {
                    walks.push(EndWalk { stop, walk, spot });
                }
            };
            let stops = (self.network, &self.footways.nearby);
            outdoors.each_stop_near(stops, &doors.footings, longest, self.gait.is_step_free, visit);
        }
        walks.sort_by_key(|end| (end.stop, end.walk));
        walks.dedup_by_key(|end| end.stop);
        walks
    }

    /// Doors with one walk behind them share a search.
    fn doors(&self, pathways: &Pathways, spots: &[Spot]) -> Vec<Doors> {
        let network = self.network;
        let mut all: Vec<Doors> = Vec::new();
        let mut add = |walk, footing, spot| match all.iter_mut().find(|doors| doors.walk == walk) {
            Some(doors) => {
                doors.footings.push(footing);
                doors.spots.push(spot);
            }
            None => all.push(Doors { walk, footings: vec![footing], spots: vec![spot] }),
        };
        for &spot in spots {
            match spot.stop {
                Some(platform) if network.stops[platform].is_indoors => {
                    for (exit, walk) in self.along(pathways, platform, true) {
                        add(walk, Footing::of_stop(network, exit), spot);
                    }
                }
                Some(stop) => add(Stroll::default(), Footing::of_stop(network, stop), spot),
                None => {
                    let outdoors = self.footways.outdoors.borrow();
                    let footing =
                        outdoors.footing(&network.streets, spot.point, self.gait.is_step_free);
                    add(Stroll::default(), footing, spot);
                }
            }
        }
        all
    }

    /// The pathways from a stop to entrances, or to other stops.
    fn along(
        &self,
        pathways: &Pathways,
        stop: StopId,
        to_entrances: bool,
    ) -> impl Iterator<Item = (StopId, Stroll)> {
        let leads_there =
            move |pathway: &&Pathway| self.network.stops[pathway.to].is_entrance == to_entrances;
        let pathways = pathways[stop].iter().filter(leads_there);
        pathways.filter_map(|pathway| Some((pathway.to, self.gait.along(pathway)?)))
    }
}
