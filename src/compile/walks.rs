//! The walks that a change may take.

use std::collections::{BTreeMap, BTreeSet};

use super::limits;
use crate::api::{Error, ErrorCode};
use crate::geo::{Metres, Nearby};
use crate::network::{LONGEST_CHANGE_WALK, Network, Pathway, StopId, Walk, Way};
use crate::table::{Lists, Table};
use crate::time::Seconds;
use crate::walk::{Footing, Outdoors};

/// Fills in `walks`, `pathways` and `is_indoors`, given the pathways within stations and the
/// platforms that they cover.
pub(super) fn connect(
    network: &mut Network,
    mut pathways: Vec<(StopId, Pathway)>,
    mapped: &BTreeSet<StopId>,
) -> Result<(), Error> {
    let count = network.stops.len();
    let mut is_served = Table::filled(false, count);
    for call in network.calls.items() {
        is_served[call.stop] = true;
    }
    let doors = Doors::new(network, &pathways);
    for &stop in mapped {
        network.stops[stop].is_indoors =
            !doors.exits[stop].is_empty() || !doors.entries[stop].is_empty();
    }
    let stops = &network.stops;
    let served = || stops.entries().filter(|&(id, _)| is_served[id]);
    let in_stations: Vec<_> = served().filter_map(|(id, stop)| Some((stop.station?, id))).collect();
    let platforms = Lists::grouped(count, &in_stations);
    let nearby = Nearby::new(served().map(|(id, stop)| (id, stop.point)));

    let mut ruler = Ruler { network, outdoors: Outdoors::new(&network.streets) };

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
            return Err(ErrorCode::BadFeed.because(format!(
                "too many stops lie at one spot, around stop {:?}: the limits are {} stops within \
                 {LONGEST_CHANGE_WALK} m or in one station, and {} walks in all",
                &network.stop_ids[from],
                limits::STOPS_AT_ONE_SPOT,
                Network::MOST_WALKS,
            )));
        }
        for &to in near.iter().filter(|&&to| to != from) {
            let is_one_station = stop.station.is_some() && stop.station == stops[to].station;
            if is_one_station && mapped.contains(&from) && mapped.contains(&to) {
                continue;
            }
            if !is_one_station && (stop.is_indoors || stops[to].is_indoors) {
                pathways.extend(doors.pathway(&mut ruler, from, to).map(|pathway| (from, pathway)));
            } else if from < to
                && let Some(walk) = ruler.walk(from, to, is_one_station)
            {
                walks.extend([(from, walk), (to, walk.back_to(from))]);
            }
        }
    }
    // A feed may itself join two stations by pathways, and then knows the way better.
    let mut unique = BTreeMap::new();
    for (from, pathway) in pathways {
        unique.entry((from, pathway.to)).or_insert((from, pathway));
    }
    walks.retain(|&(from, Walk { to, .. })| {
        !unique.contains_key(&(from, to)) && !unique.contains_key(&(to, from))
    });
    network.walks = Lists::grouped(count, &walks);
    network.pathways = Lists::grouped(count, &unique.into_values().collect::<Vec<_>>());
    Ok(())
}

/// Measures the way between two stops in the open.
struct Ruler<'a> {
    network: &'a Network,
    outdoors: Outdoors,
}

impl Ruler<'_> {
    /// A street may be shorter than the estimate.
    fn may_be_near(&self, from: StopId, to: StopId) -> bool {
        self.are_on_streets(from, to) || self.estimate(from, to) <= LONGEST_CHANGE_WALK
    }

    /// The platforms of a station connect even where the map does not show how.
    fn walk(&mut self, from: StopId, to: StopId, is_one_station: bool) -> Option<Walk> {
        let Some(distance) = self.distance(from, to, false) else {
            let distance = self.estimate(from, to);
            return is_one_station.then_some(Walk::new(to, distance, Some(distance)));
        };
        Some(Walk::new(to, distance, self.distance(from, to, true)))
    }

    /// None if the way along the streets is too long for a change.
    fn distance(&mut self, from: StopId, to: StopId, is_step_free: bool) -> Option<Metres> {
        if !self.are_on_streets(from, to) {
            return Some(self.estimate(from, to));
        }
        let [from, to] = [from, to].map(|stop| [Footing::of_stop(self.network, stop)]);
        let streets = &self.network.streets;
        let crossing =
            self.outdoors.cross(streets, [&from, &to], LONGEST_CHANGE_WALK, is_step_free);
        crossing.map(|crossing| crossing.distance)
    }

    fn are_on_streets(&self, from: StopId, to: StopId) -> bool {
        [from, to].iter().all(|&stop| self.network.streets.anchor(stop).is_some())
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
    fn pathway(&self, ruler: &mut Ruler, from: StopId, to: StopId) -> Option<Pathway> {
        let network = ruler.network;
        let doors = |stop, all: &Lists<StopId, Pathway>| match network.stops[stop].is_indoors {
            true => all[stop].to_vec(),
            false => vec![Pathway {
                to: stop,
                quickest: Way::default(),
                step_free: Some(Way::default()),
            }],
        };
        let (exits, entries) = (doors(from, &self.exits), doors(to, &self.entries));
        let mut best = |is_step_free| {
            let way = |it: &Pathway| if is_step_free { it.step_free } else { Some(it.quickest) };
            let pairs =
                exits.iter().flat_map(|exit| entries.iter().map(move |entry| (exit, entry)));
            let ways = pairs.filter_map(|(exit, entry)| {
                let distance = ruler.distance(exit.to, entry.to, is_step_free)?;
                let street = Way { distance, paced: distance, fixed: Seconds::ZERO };
                joined(joined(way(exit)?, street)?, way(entry)?)
            });
            ways.min_by_key(|&way| effort(way))
        };
        let quickest = best(false)?;
        Some(Pathway { to, quickest, step_free: best(true) })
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
