//! Finds walks, by street and through stations.

use std::cell::RefCell;

use super::directions::Course;
use super::ends::{EndWalk, Ends, WalkLimits};
use super::gait::{Gait, Stroll};
use super::outdoors::{Crossing, Footing, Outdoors};
use super::snap::handicap;
use super::spot::Spot;
use super::voids::Voids;
use crate::geo::{Metres, Nearby, Plane, Point};
use crate::network::{Edge, EdgeId, Network, Pathway, StopId};
use crate::order::Order;
use crate::table::{Lists, Table};

/// The indexes that walking needs.
pub(crate) struct Footways {
    /// Stops with calls that lie on the street, and entrances.
    nearby: Nearby<StopId>,
    /// Whether each stop has a call, be it on demand.
    pub is_served: Table<StopId, bool>,
    /// By the stop where they end. Their `to` is where they start.
    pub pathways_into: Lists<StopId, Pathway>,
    outdoors: RefCell<Outdoors>,
    voids: Voids,
}

impl Footways {
    pub fn new(network: &Network) -> Self {
        let is_served = network.served_stops();
        let on_street = network.stops.entries().filter(|&(id, stop)| {
            stop.is_entrance || (is_served[id] && !stop.is_indoors && !stop.is_placeless)
        });
        let reversed = network.pathways.entries().flat_map(|(from, pathways)| {
            pathways.iter().map(move |pathway| (pathway.to, Pathway { to: from, ..*pathway }))
        });
        Self {
            nearby: Nearby::new(on_street.map(|(id, stop)| (id, stop.point))),
            pathways_into: Lists::grouped(network.stops.len(), &reversed.collect::<Vec<_>>()),
            outdoors: RefCell::new(Outdoors::new(&network.streets)),
            voids: Voids::default(),
            is_served,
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

    /// The nearest stop or entrance, if any is so near.
    pub fn stop_near(&self, network: &Network, point: Point, furthest: Metres) -> Option<StopId> {
        let plane = Plane::around(point);
        let apart = |stop: StopId| Plane::length(plane.place(network.stops[stop].point)) as Metres;
        self.nearby.around(point, furthest.into()).min_by_key(|&stop| (apart(stop), stop))
    }

    /// Every street and path within so many metres of a point, and some more.
    pub fn edges_near(&self, network: &Network, point: Point, radius: f64) -> Vec<EdgeId> {
        self.outdoors.borrow().grid(&network.streets).edges_near(Plane::around(point), radius)
    }

    /// The name of the street that a point lies on or beside.
    pub fn street_at<'a>(
        &self,
        network: &'a Network,
        point: Point,
        widest: Metres,
    ) -> Option<&'a str> {
        let (streets, outdoors) = (&network.streets, self.outdoors.borrow());
        let is_named = |edge: &Edge| edge.traits.name.and(handicap(edge, true, false));
        let anchor = outdoors.grid(streets).snap(streets, point, widest, &is_named)?;
        Some(&streets.names[streets.edges[anchor.edge].traits.name?])
    }

    /// The metres of a straight walk that seem to lie over water or the like. 0 with streets.
    pub fn void_between(&self, network: &Network, line: [Point; 2]) -> Metres {
        if network.streets.is_empty() { self.voids.widest(network, &self.nearby, line) } else { 0 }
    }

    /// In place of each platform indoors, the entrances by which a wheelchair gets to it, or else
    /// from it. If it has none such, all of its entrances.
    pub fn at_street_level(&self, network: &Network, spots: &[Spot], is_origin: bool) -> Vec<Spot> {
        let pathways = if is_origin { &self.pathways_into } else { &network.pathways };
        let mut outside = Vec::new();
        for &spot in spots {
            let ways = spot
                .stop
                .filter(|&it| network.stops[it].is_indoors)
                .map_or(&[][..], |it| &pathways[it]);
            let doors = || ways.iter().filter(|way| network.stops[way.to].is_entrance);
            let has_step_free = doors().any(|way| way.step_free.is_some());
            let usable = doors().filter(|way| way.step_free.is_some() == has_step_free);
            let own = usable.map(|way| Spot::at(network, way.to));
            for spot in own.chain(doors().next().is_none().then_some(spot)) {
                if !outside.contains(&spot) {
                    outside.push(spot);
                }
            }
        }
        outside
    }

    /// The way that a walk takes.
    pub fn course(&self, network: &Network, gait: Gait, spots: [Spot; 2], walk: Stroll) -> Course {
        Walker { footways: self, network, gait }.course(spots, walk)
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
    behind: Vec<Door>,
}

#[derive(Clone, Copy)]
struct Door {
    /// The part of the place.
    spot: Spot,
    entrance: Option<StopId>,
}

struct ByStreet {
    walk: Stroll,
    doors: [Door; 2],
    crossing: Crossing,
}

impl Walker<'_> {
    pub fn ends(&self, [from, to]: [&[Spot]; 2], limits: WalkLimits) -> Ends {
        let (exits, entries) = (self.doors(true, from), self.doors(false, to));
        let around = |is_onward, spots, doors| {
            let mut walks = self.around(is_onward, spots, doors, limits.at_an_end);
            walks.retain(|end| end.walk.distance <= limits.in_all);
            walks
        };
        let from_origin = around(true, from, &exits);
        let within_station = to.iter().filter_map(|&spot| {
            let end = Ends::find(&from_origin, spot.stop?)?;
            Some((end.walk.stroll(), [end.spot, spot]))
        });
        let by_street = self.by_street(&exits, &entries, limits.alone);
        let by_street = by_street.map(|it| (it.walk, it.doors.map(|door| door.spot)));
        let all_the_way = within_station
            .chain(by_street)
            .filter(|(walk, _)| walk.distance <= limits.in_all)
            .min_by_key(|&(walk, _)| walk)
            .map(|(walk, spots)| (walk.into(), spots));
        let to_destination = around(false, to, &entries);
        Ends { from_origin, to_destination, all_the_way, ..Ends::default() }
    }

    pub fn around_stop(&self, stop: StopId, is_onward: bool, longest: Metres) -> Vec<EndWalk> {
        let spots = [Spot::at(self.network, stop)];
        self.around(is_onward, &spots, &self.doors(is_onward, &spots), longest)
    }

    fn course(&self, spots @ [from, to]: [Spot; 2], walk: Stroll) -> Course {
        let network = self.network;
        let pathway = |from: Option<StopId>, to: Option<StopId>| {
            network.pathways[from?].iter().find(|it| Some(it.to) == to)
        };
        let mut course = Course::straight(spots);
        let is_entrance = |spot: Spot| spot.stop.is_some_and(|it| network.stops[it].is_entrance);
        let direct = pathway(from.stop, to.stop)
            .filter(|it| it.cues[0].is_some() || spots.into_iter().any(is_entrance));
        if let Some(&direct) =
            direct.filter(|it| self.gait.along(it).is_some_and(|own| own.distance == walk.distance))
        {
            match from.stop.filter(|_| is_entrance(from)) {
                Some(entrance) => course.entering = Some((entrance, direct)),
                None => course.leaving = Some(direct),
            }
            course.stretches.clear();
            course.is_straight_outdoors = false;
            return course;
        }
        let [station, other] = spots.map(|spot| network.stops[spot.stop?].station);
        let found = self.by_street(
            &self.doors(true, &[from]),
            &self.doors(false, &[to]),
            WalkLimits::LONGEST.alone,
        );
        let is_taken = |it: &ByStreet| {
            station.is_none() || station != other || it.walk.distance.abs_diff(walk.distance) <= 2
        };
        if let Some(ByStreet { doors: [exit, entry], crossing, .. }) = found.filter(is_taken) {
            course.leaving = pathway(from.stop, exit.entrance).copied();
            course.entering = entry.entrance.zip(pathway(entry.entrance, to.stop).copied());
            course.stretches = crossing.stretches;
            course.is_straight_outdoors = crossing.is_estimated;
        }
        course
    }

    fn by_street(&self, exits: &[Doors], entries: &[Doors], longest: Metres) -> Option<ByStreet> {
        let mut outdoors = self.footways.outdoors.borrow_mut();
        let pairs = exits.iter().flat_map(|exit| entries.iter().map(move |entry| (exit, entry)));
        let walks = pairs.filter_map(|(exit, entry)| {
            let footings = [&exit.footings[..], &entry.footings];
            let crossing =
                outdoors.cross(&self.network.streets, footings, longest, self.gait.is_step_free)?;
            Some(ByStreet {
                walk: exit.walk + self.gait.over(crossing.distance) + entry.walk,
                doors: [exit.behind[crossing.ends[0]], entry.behind[crossing.ends[1]]],
                crossing,
            })
        });
        walks.min_by_key(|it| it.walk)
    }

    fn around(
        &self,
        is_onward: bool,
        spots: &[Spot],
        doors: &[Doors],
        longest: Metres,
    ) -> Vec<EndWalk> {
        let mut walks = Vec::new();
        let inward = |stop, walk: Stroll, spot| {
            self.along(is_onward, stop, false).map(move |(stop, inside)| EndWalk {
                stop,
                walk: (walk + inside).into(),
                spot,
            })
        };
        for (&spot, stop) in spots.iter().filter_map(|spot| Some((spot, spot.stop?))) {
            walks.push(EndWalk { stop, walk: Default::default(), spot });
            walks.extend(inward(stop, Stroll::default(), spot));
        }
        let mut outdoors = self.footways.outdoors.borrow_mut();
        for doors in doors {
            let visit = |stop: StopId, distance, door: usize| {
                let (walk, spot) = (doors.walk + self.gait.over(distance), doors.behind[door].spot);
                if self.network.stops[stop].is_entrance {
                    walks.extend(inward(stop, walk, spot));
                } else {
                    walks.push(EndWalk { stop, walk: walk.into(), spot });
                }
            };
            let stops = (self.network, &self.footways.nearby);
            outdoors.each_stop_near(
                stops,
                &doors.footings,
                longest,
                [self.gait.is_step_free, !is_onward],
                visit,
            );
        }
        walks.retain(|end| !(self.gait.is_step_free && self.network.stops[end.stop].is_shut_in()));
        walks.order_by_key(|end| (end.stop, end.walk));
        walks.dedup_by_key(|end| end.stop);
        walks
    }

    /// Doors with one walk behind them share a search.
    fn doors(&self, is_onward: bool, spots: &[Spot]) -> Vec<Doors> {
        let network = self.network;
        let mut all: Vec<Doors> = Vec::new();
        let mut add = |walk, footing, door| match all.iter_mut().find(|doors| doors.walk == walk) {
            Some(doors) => {
                doors.footings.push(footing);
                doors.behind.push(door);
            }
            None => all.push(Doors { walk, footings: vec![footing], behind: vec![door] }),
        };
        for &spot in spots {
            match spot.stop {
                Some(stop) if network.stops[stop].is_placeless => {}
                Some(stop) => {
                    if !network.stops[stop].is_indoors {
                        let door = Door { spot, entrance: None };
                        add(Stroll::default(), Footing::of_stop(network, stop), door);
                    }
                    let exits = self.along(is_onward, stop, true);
                    for (exit, walk) in exits.filter(|_| !network.stops[stop].is_entrance) {
                        add(
                            walk,
                            Footing::of_stop(network, exit),
                            Door { spot, entrance: Some(exit) },
                        );
                    }
                }
                None => {
                    let outdoors = self.footways.outdoors.borrow();
                    let footing =
                        outdoors.footing(&network.streets, spot.point, self.gait.is_step_free);
                    add(Stroll::default(), footing, Door { spot, entrance: None });
                }
            }
        }
        all
    }

    /// The pathways between a stop and entrances, or other stops.
    fn along(
        &self,
        is_onward: bool,
        stop: StopId,
        to_entrances: bool,
    ) -> impl Iterator<Item = (StopId, Stroll)> {
        let leads_there =
            move |pathway: &&Pathway| self.network.stops[pathway.to].is_entrance == to_entrances;
        let pathways =
            if is_onward { &self.network.pathways } else { &self.footways.pathways_into };
        let pathways = pathways[stop].iter().filter(leads_there);
        pathways.filter_map(|pathway| Some((pathway.to, self.gait.along(pathway)?)))
    }
}
