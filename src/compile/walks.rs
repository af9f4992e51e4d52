//! The walks that a change may take.

use std::collections::{BTreeMap, BTreeSet};

use super::limits;
use crate::api::{Error, ErrorCode};
use crate::geo::{Metres, Nearby};
use crate::network::{
    Berth, Berths, Flow, LONGEST_CHANGE_WALK, Network, Pathway, StepFree, StopId, Walk, Way,
};
use crate::table::Lists;
use crate::time::Seconds;
use crate::walk::{Footing, Outdoors};

/// What the feeds say of the inside of their stations.
#[derive(Default)]
pub(super) struct Indoors {
    pub pathways: Vec<(StopId, Pathway)>,
    /// The platforms that those lead to or from.
    pub mapped: BTreeSet<StopId>,
    /// The platforms with a `stop_access`.
    pub on_street: BTreeMap<StopId, bool>,
}

/// Fills in `walks`, `pathways` and `is_indoors`.
pub(super) fn connect(network: &mut Network, indoors: Indoors) -> Result<(), Error> {
    let Indoors { mut pathways, mapped, on_street } = indoors;
    let (count, is_served) = (network.stops.len(), network.served_stops());
    let behind_doors =
        on_street.iter().filter(|&(&stop, &it)| !it && is_served[stop]).map(|it| *it.0);
    add_unmapped_doors(network, behind_doors, &mut pathways)?;
    let mut beside_doors = with_unused_entrances(network, &pathways);
    beside_doors.retain(|stop| is_served[*stop] && !on_street.contains_key(stop));
    add_unmapped_doors(network, beside_doors.iter().copied(), &mut pathways)?;
    // Only a subway is sure to have no other way in.
    let berths = Berths::new(network);
    beside_doors.retain(|&stop| berths.at(stop) != Some(Berth::Subway));
    let doors = Doors::new(network, &pathways);
    for stop in network.stops.ids() {
        network.stops[stop].is_indoors = !doors.exits[stop].is_empty()
            && on_street.get(&stop) != Some(&true)
            && !beside_doors.contains(&stop);
    }
    // A feed may itself join two stations by pathways, and then knows the way better.
    let mut unique = BTreeMap::new();
    for (from, pathway) in pathways {
        unique.entry((from, pathway.to)).or_insert((from, pathway));
    }
    let stops = &network.stops;
    let served = || stops.entries().filter(|&(id, stop)| is_served[id] && !stop.is_placeless);
    let in_stations: Vec<_> = served().filter_map(|(id, stop)| Some((stop.station?, id))).collect();
    let platforms = Lists::grouped(count, &in_stations);
    let nearby = Nearby::new(served().map(|(id, stop)| (id, stop.point)));

    let mut ruler = Ruler {
        network,
        outdoors: Outdoors::new(&network.streets),
        has_one_way_streets: network.streets.edges.iter().any(|it| it.traits.flow != Flow::Both),
    };

    let (mut walks, mut near, mut ways_tried) = (Vec::new(), Vec::new(), 0usize);
    for (from, stop) in served() {
        near.clear();
        let around = nearby.around(stop.point, f64::from(LONGEST_CHANGE_WALK));
        near.extend(around.filter(|&to| ruler.may_be_near(from, to)));
        near.extend(stop.station.iter().flat_map(|&station| &platforms[station]));
        near.sort_unstable();
        near.dedup();
        let entries = near.iter().map(|&to| doors.entries[to].len().max(1)).sum::<usize>();
        ways_tried =
            ways_tried.saturating_add(entries.saturating_mul(doors.exits[from].len().max(1)));
        if near.len() > limits::STOPS_AT_ONE_SPOT || ways_tried > Network::MOST_WALKS {
            return Err(too_many_at_one_spot(network, from));
        }
        for &to in near.iter().filter(|&&to| to != from) {
            let is_one_station = stop.station.is_some() && stop.station == stops[to].station;
            let is_mapped = [from, to].map(|it| mapped.contains(&it));
            let has_doors = [from, to].map(|it| stops[it].is_indoors || beside_doors.contains(&it));
            // Platforms behind the same doors, of which the feed maps none, are joined inside.
            let goes_by_doors = has_doors.contains(&true)
                && !(is_one_station && has_doors == [true; 2] && is_mapped == [false; 2]);
            let pathway = if unique.contains_key(&(from, to)) {
                None
            } else if goes_by_doors {
                doors.pathway(&mut ruler, from, to, is_one_station)
            } else if from < to && !(is_one_station && is_mapped == [true; 2]) {
                match ruler.walks(from, to, is_one_station) {
                    [Some(walk), Some(back)] if is_alike(walk, back) => walks.push((from, walk)),
                    [there, back] => {
                        let ways = [(from, there), (to, back)].into_iter();
                        for (from, walk) in ways.filter_map(|(from, walk)| Some((from, walk?))) {
                            unique.entry((from, walk.to)).or_insert((from, as_pathway(walk)));
                        }
                    }
                }
                None
            } else {
                None
            };
            unique.extend(pathway.map(|pathway| ((from, to), (from, pathway))));
        }
    }
    walks.retain(|&(from, Walk { to, .. })| {
        !unique.contains_key(&(from, to)) && !unique.contains_key(&(to, from))
    });
    network.walks = Walk::by_stop(count, walks);
    network.pathways = Lists::grouped(count, &unique.into_values().collect::<Vec<_>>());
    Ok(())
}

/// The platforms of the stations that have entrances, but no pathway at any of them. Without streets
/// there are none, since no walk by an entrance would be shorter than the straight line.
fn with_unused_entrances(network: &Network, pathways: &[(StopId, Pathway)]) -> BTreeSet<StopId> {
    if network.streets.is_empty() {
        return BTreeSet::new();
    }
    let stops = &network.stops;
    let entered = |stop: StopId| stops[stop].station.filter(|_| stops[stop].is_entrance);
    let mut stations: BTreeSet<_> = stops.ids().filter_map(entered).collect();
    for station in pathways.iter().flat_map(|(from, way)| [*from, way.to]).filter_map(entered) {
        stations.remove(&station);
    }
    let is_platform = |&id: &StopId| {
        !stops[id].is_placeless && stops[id].station.is_some_and(|it| stations.contains(&it))
    };
    stops.ids().filter(is_platform).collect()
}

/// A platform that has no pathways to the street is reached from each of its
/// station's entrances, or else from the station itself.
fn add_unmapped_doors(
    network: &mut Network,
    platforms: impl Iterator<Item = StopId>,
    pathways: &mut Vec<(StopId, Pathway)>,
) -> Result<(), Error> {
    let known = Doors::new(network, pathways);
    let entrances = network.stops.entries().filter(|(_, stop)| stop.is_entrance);
    let entrances: Vec<_> = entrances.filter_map(|(id, stop)| Some((stop.station?, id))).collect();
    let entrances = Lists::grouped(network.stops.len(), &entrances);
    for platform in platforms.filter(|&it| known.exits[it].is_empty()) {
        let Some(station) = network.stops[platform].station else { continue };
        network.stops[station].is_entrance = entrances[station].is_empty();
        for &door in if entrances[station].is_empty() {
            std::slice::from_ref(&station)
        } else {
            &entrances[station]
        } {
            let distance = network.stops[door].point.walk_to(network.stops[platform].point);
            let step_free = (network.stops[door].step_free != StepFree::No).then_some(distance);
            let way = |to| as_pathway(Walk::new(to, distance, step_free));
            pathways.extend([(platform, way(door)), (door, way(platform))]);
        }
        if pathways.len() > Network::MOST_WALKS {
            return Err(too_many_at_one_spot(network, platform));
        }
    }
    Ok(())
}

fn too_many_at_one_spot(network: &Network, stop: StopId) -> Error {
    ErrorCode::BadFeed.because(format!(
        "too many stops lie at one spot, around stop {:?}: the limits are {} stops within \
         {LONGEST_CHANGE_WALK} m or in one station, and {} walks in all",
        &network.stop_ids[stop],
        limits::STOPS_AT_ONE_SPOT,
        Network::MOST_WALKS,
    ))
}

/// Apart from rounding.
fn is_alike(walk: Walk, back: Walk) -> bool {
    [false, true].into_iter().all(|is_step_free| {
        match [walk, back].map(|it| it.distance(is_step_free)) {
            [Some(there), Some(back)] => there.abs_diff(back) <= 2,
            ways => ways == [None; 2],
        }
    })
}

fn as_pathway(walk: Walk) -> Pathway {
    let [quickest, step_free] = [false, true].map(|it| walk.distance(it).map(Way::on_foot));
    Pathway { to: walk.to, quickest: quickest.unwrap_or_default(), step_free, cues: [None; 2] }
}

/// Measures the way between two stops in the open.
struct Ruler<'a> {
    network: &'a Network,
    outdoors: Outdoors,
    has_one_way_streets: bool,
}

impl Ruler<'_> {
    /// A street may be shorter than the estimate.
    fn may_be_near(&self, from: StopId, to: StopId) -> bool {
        self.are_on_streets(from, to) || self.estimate(from, to) <= LONGEST_CHANGE_WALK
    }

    /// There, and back.
    fn walks(&mut self, from: StopId, to: StopId, is_one_station: bool) -> [Option<Walk>; 2] {
        let there = self.walk(from, to, is_one_station);
        match self.has_one_way_streets {
            true => [there, self.walk(to, from, is_one_station)],
            false => [there, there.map(|walk| walk.back_to(from))],
        }
    }

    /// The platforms of a station connect even where the map does not show how.
    fn walk(&mut self, from: StopId, to: StopId, is_one_station: bool) -> Option<Walk> {
        let Some(distance) = self.distance(from, to, false) else {
            let distance = self.estimate(from, to);
            return is_one_station.then_some(Walk::new(to, distance, Some(distance)));
        };
        Some(Walk::new(to, distance, self.distance(from, to, true)))
    }

    /// None if the way along the streets is too long for a change, or a barrier leaves none.
    fn distance(&mut self, from: StopId, to: StopId, is_step_free: bool) -> Option<Metres> {
        let [from, to] = [from, to].map(|stop| [Footing::of_stop(self.network, stop)]);
        let streets = &self.network.streets;
        if let Some(estimate) = self.outdoors.estimate(streets, from[0], to[0]) {
            return Some(estimate);
        }
        let crossing =
            self.outdoors.cross(streets, [&from, &to], LONGEST_CHANGE_WALK, is_step_free);
        crossing.map(|crossing| crossing.distance)
    }

    fn are_on_streets(&self, from: StopId, to: StopId) -> bool {
        [from, to].iter().all(|&stop| Footing::of_stop(self.network, stop).is_on_streets())
    }

    fn estimate(&self, from: StopId, to: StopId) -> Metres {
        self.network.stops[from].point.walk_to(self.network.stops[to].point)
    }
}

/// For each platform, the pathways to and from the street. `to` is the entrance in both.
struct Doors {
    exits: Lists<StopId, Pathway>,
    entries: Lists<StopId, Pathway>,
}

impl Doors {
    fn new(network: &Network, pathways: &[(StopId, Pathway)]) -> Self {
        let (mut exits, mut entries) = (Vec::new(), Vec::new());
        for &(from, pathway) in pathways {
            match [from, pathway.to].map(|stop| network.stops[stop].is_entrance) {
                [false, true] => exits.push((from, pathway)),
                [true, false] => entries.push((pathway.to, Pathway { to: from, ..pathway })),
                _ => {}
            }
        }
        let count = network.stops.len();
        Self { exits: Lists::grouped(count, &exits), entries: Lists::grouped(count, &entries) }
    }

    /// Out of one stop, along the street, and into the other.
    fn pathway(
        &self,
        ruler: &mut Ruler,
        from: StopId,
        to: StopId,
        is_one_station: bool,
    ) -> Option<Pathway> {
        let network = ruler.network;
        let doors = |stop, all: &Lists<StopId, Pathway>| {
            let itself =
                (!network.stops[stop].is_indoors).then(|| as_pathway(Walk::new(stop, 0, Some(0))));
            itself.into_iter().chain(all[stop].iter().copied()).collect::<Vec<_>>()
        };
        let (exits, entries) = (doors(from, &self.exits), doors(to, &self.entries));
        let mut best = |is_step_free| {
            let way = |it: &Pathway| if is_step_free { it.step_free } else { Some(it.quickest) };
            let pairs =
                exits.iter().flat_map(|exit| entries.iter().map(move |entry| (exit, entry)));
            let ways = pairs.filter_map(|(exit, entry)| {
                let street =
                    ruler.walk(exit.to, entry.to, is_one_station)?.distance(is_step_free)?;
                let street = Way::on_foot(street);
                joined(joined(way(exit)?, street)?, way(entry)?)
            });
            ways.min_by_key(|&way| effort(way))
        };
        let quickest = best(false)?;
        Some(Pathway { to, quickest, step_free: best(true), cues: [None; 2] })
    }
}

/// Fifths of a second, at the default walking speed.
pub(super) fn effort(way: Way) -> u32 {
    way.fixed.0 as u32 * 5 + way.paced * 4
}

/// One way after another, unless that is more than anyone would walk.
pub(super) fn joined(a: Way, b: Way) -> Option<Way> {
    let (distance, fixed) = (a.distance + b.distance, a.fixed + b.fixed);
    let way = Way { distance, paced: a.paced + b.paced, fixed };
    (distance <= 10_000 && fixed.0 <= 2 * Seconds::HOUR.0).then_some(way)
}
