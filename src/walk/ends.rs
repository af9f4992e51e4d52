//! The walks that can start and end a journey.

use super::{Footways, Gait, Spot, Stroll};
use crate::network::{Lists, Metres, Network, Pathway, Point, StopId};

/// On the street. The way through a station comes on top.
pub(crate) const LONGEST_END_WALK: Metres = 1500;
const LONGEST_WALK_ALONE: Metres = 3000;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Ends {
    /// In the order of the stops.
    pub from_origin: Vec<EndWalk>,
    pub to_destination: Vec<EndWalk>,
    pub all_the_way: Option<(Stroll, [Spot; 2])>,
}

/// The quickest walk between a stop and any part of a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct EndWalk {
    pub stop: StopId,
    pub walk: Stroll,
    /// That part of the place.
    pub spot: Spot,
}

/// Where a place meets the street.
struct Door {
    point: Point,
    walk: Stroll,
    spot: Spot,
}

/// Walks outward from a place. For a destination, the pathways are the reversed ones.
struct Outward<'a> {
    network: &'a Network,
    pathways: &'a Lists<StopId, Pathway>,
    gait: Gait,
}

impl Footways {
    pub fn ends(&self, network: &Network, gait: Gait, from: &[Spot], to: &[Spot]) -> Ends {
        let forward = Outward { network, pathways: &network.pathways, gait };
        let backward = Outward { pathways: &self.pathways_into, ..forward };
        let (exits, entries) = (forward.doors(from), backward.doors(to));
        let from_origin = self.around(&forward, from, &exits);

        let by_street = exits
            .iter()
            .flat_map(|exit| entries.iter().map(move |entry| (exit, entry)))
            .filter_map(|(exit, entry)| {
                let distance =
                    Some(exit.point.walk_to(entry.point)).filter(|&it| it <= LONGEST_WALK_ALONE)?;
                Some((exit.walk + gait.over(distance) + entry.walk, [exit.spot, entry.spot]))
            });
        let within_station = to.iter().filter_map(|&spot| {
            let end = Ends::find(&from_origin, spot.stop?)?;
            Some((end.walk, [end.spot, spot]))
        });
        let all_the_way = within_station.chain(by_street).min_by_key(|&(walk, _)| walk);
        Ends { to_destination: self.around(&backward, to, &entries), from_origin, all_the_way }
    }

    fn around(&self, outward: &Outward, spots: &[Spot], doors: &[Door]) -> Vec<EndWalk> {
        let mut walks = Vec::new();
        for (&spot, stop) in spots.iter().filter_map(|spot| Some((spot, spot.stop?))) {
            walks.push(EndWalk { stop, walk: Stroll::default(), spot });
            walks.extend(outward.from(stop, false).map(|(stop, walk)| EndWalk {
                stop,
                walk,
                spot,
            }));
        }
        for &Door { point, walk, spot } in doors {
            for street in self.nearby.walks(point, LONGEST_END_WALK) {
                let (stop, walk) = (street.to, walk + outward.gait.over(street.distance));
                if outward.network.stops[stop].is_entrance {
                    walks.extend(outward.from(stop, false).map(|(stop, inside)| EndWalk {
                        stop,
                        walk: walk + inside,
                        spot,
                    }));
                } else {
                    walks.push(EndWalk { stop, walk, spot });
                }
            }
        }
        walks.sort_by_key(|end| (end.stop, end.walk));
        walks.dedup_by_key(|end| end.stop);
        walks
    }
}

impl Ends {
    pub fn find(walks: &[EndWalk], stop: StopId) -> Option<&EndWalk> {
        walks.binary_search_by_key(&stop, |end| end.stop).ok().map(|index| &walks[index])
    }
}

impl Outward<'_> {
    fn doors(&self, spots: &[Spot]) -> Vec<Door> {
        let mut doors = Vec::new();
        for &spot in spots {
            match spot.stop.filter(|&stop| self.network.stops[stop].is_indoors) {
                None => doors.push(Door { point: spot.point, walk: Stroll::default(), spot }),
                Some(platform) => doors.extend(self.from(platform, true).map(|(exit, walk)| {
                    Door { point: self.network.stops[exit].point, walk, spot }
                })),
            }
        }
        doors
    }

    /// The pathways from a stop to entrances, or to other stops.
    fn from(&self, stop: StopId, to_entrances: bool) -> impl Iterator<Item = (StopId, Stroll)> {
        let pathways = self.pathways[stop].iter();
        pathways
            .filter(move |pathway| self.network.stops[pathway.to].is_entrance == to_entrances)
            .filter_map(|pathway| Some((pathway.to, self.gait.along(pathway)?)))
    }
}
