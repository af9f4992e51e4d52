//! Reduces the corridors, stairs and lifts of stations to the quickest ways between their platforms
//! and entrances.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::Files;
use super::stops::Stops;
use crate::api::Error;
use crate::compile::draft::Draft;
use crate::compile::limits;
use crate::compile::table::{Column, Flaw, Row};
use crate::compile::walks::{effort, joined};
use crate::geo::Point;
use crate::network::{Network, Pathway, StepFree, StopId, Way};
use crate::time::Seconds;

const WALKWAY: u8 = 1;
const STAIRS: u8 = 2;
const ESCALATOR: u8 = 4;
const LIFT: u8 = 5;

/// The steepest ramp that GTFS expects a wheelchair to manage.
const STEEPEST_SLOPE: f64 = 0.083;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Stop(StopId),
    Node(usize),
}

impl Place {
    fn stop(self) -> Option<StopId> {
        match self {
            Self::Stop(stop) => Some(stop),
            Self::Node(_) => None,
        }
    }
}

struct Link {
    to: Place,
    way: Way,
    is_step_free: bool,
}

type Links = BTreeMap<Place, Vec<Link>>;

pub(super) fn read(files: &mut Files, stops: &Stops, draft: &mut Draft) -> Result<(), Error> {
    let links = links(files, stops, &draft.network)?;
    let (backward, mut work) = (reversed(&links), 0);
    let is_entrance = |stop| draft.network.stops[stop].is_entrance;
    let places: BTreeSet<_> = links.keys().chain(backward.keys()).collect();
    // Nobody walks from one entrance to another, so every search starts at a platform.
    for platform in places.into_iter().filter_map(|it| it.stop()).filter(|&it| !is_entrance(it)) {
        let outward = pathways(&links, platform, &mut work).into_iter().map(|way| (platform, way));
        let inward = (pathways(&backward, platform, &mut work).into_iter())
            .filter(|way| is_entrance(way.to))
            .map(|way| (way.to, Pathway { to: platform, ..way }));
        if work > limits::PATHWAY_STEPS {
            let limit = limits::PATHWAY_STEPS;
            return Err(files.error(format!("pathways.txt joins so many places that searching it passes the limit of {limit} steps")));
        }
        for (from, way) in outward.chain(inward) {
            draft.mapped_platforms.extend([from, way.to].into_iter().filter(|&s| !is_entrance(s)));
            draft.pathways.push((from, way));
        }
    }
    Ok(())
}

/// The quickest ways from a stop to each other that the links reach.
fn pathways(links: &Links, from: StopId, work: &mut u64) -> Vec<Pathway> {
    let all = quickest(links, Place::Stop(from), |_| true, work);
    let step_free = quickest(links, Place::Stop(from), |link| link.is_step_free, work);
    let pathway = |(place, quickest): (Place, Way)| {
        let to = place.stop().filter(|&to| to != from)?;
        Some(Pathway { to, quickest, step_free: step_free.get(&place).copied() })
    };
    all.into_iter().filter_map(pathway).collect()
}

fn reversed(links: &Links) -> Links {
    let mut reversed = Links::new();
    for (&from, links) in links {
        for link in links {
            reversed.entry(link.to).or_default().push(Link { to: from, ..*link });
        }
    }
    reversed
}

fn links(files: &mut Files, stops: &Stops, network: &Network) -> Result<Links, Error> {
    let mut links = Links::new();
    let names = ["from_stop_id", "to_stop_id", "pathway_mode", "is_bidirectional"];
    let Some(table) = files.dispensable("pathways", &names)? else { return Ok(links) };
    let [from, to, mode, both_ways] = table.columns(names);
    let [length, time, stairs, slope] =
        table.columns(["length", "traversal_time", "stair_count", "max_slope"]);
    table.each_row(|row| {
        let ends = [place(row, from, stops, network)?, place(row, to, stops, network)?];
        let mode = row.option(mode, 7).unwrap_or(WALKWAY);
        let steps =
            row.or_empty(row.whole::<i16>(stairs)).map_or(0, |count| i32::from(count).abs());
        let direct = ends[0].1.zip(ends[1].1).map_or(0.0, |(a, b)| a.distance(b));
        let metres = row.or_empty(row.decimal(length)).filter(|&metres| metres >= 0.0);
        let distance = metres.unwrap_or(direct).min(1e6).round() as u32;
        let way = match row.or_empty(row.whole::<u16>(time)) {
            // Over 3 m/s: some feeds give lengths in feet.
            Some(time @ 5..) if mode == WALKWAY && distance > 3 * u32::from(time) => {
                row.mend(
                    "length cannot be walked in traversal_time, and is estimated",
                    row.text(length),
                );
                Way { distance: u32::from(time) * 5 / 4, paced: 0, fixed: Seconds(time.into()) }
            }
            Some(time) => Way { distance, paced: 0, fixed: Seconds(time.into()) },
            None => Way { distance, paced: distance, fixed: usual_delay(mode, steps) },
        };
        let is_barred = |&(place, _): &(Place, _)| {
            matches!(place, Place::Stop(stop)
                if network.stops[stop].is_entrance && network.stops[stop].step_free == StepFree::No)
        };
        let is_step_free = !matches!(mode, STAIRS | ESCALATOR)
            && (steps == 0 || mode == LIFT)
            && row.or_empty(row.decimal(slope)).is_none_or(|slope| slope.abs() <= STEEPEST_SLOPE)
            && !ends.iter().any(is_barred);
        let [(from, _), (to, _)] = ends;
        links.entry(from).or_default().push(Link { to, way, is_step_free });
        if row.option(both_ways, 1) != Some(0) {
            links.entry(to).or_default().push(Link { to: from, way, is_step_free });
        }
        Ok(())
    })?;
    Ok(links)
}

/// What a link takes beyond its length, where the feed gives no time.
fn usual_delay(mode: u8, steps: i32) -> Seconds {
    Seconds(match mode {
        LIFT => 60,
        STAIRS | ESCALATOR if steps == 0 => 20,
        _ => steps,
    })
}

fn place(
    row: &Row,
    column: Column,
    stops: &Stops,
    network: &Network,
) -> Result<(Place, Option<Point>), Flaw> {
    if let Some(&(node, point)) = stops.nodes.get(row.text(column)) {
        return Ok((Place::Node(node), point));
    }
    let stop = super::look_up(row, column, &stops.by_id)?;
    if network.stops[stop].is_station {
        return Err(row.flaw(column, "is a station, not a place within one"));
    }
    Ok((Place::Stop(stop), Some(network.stops[stop].point)))
}

/// Dijkstra's algorithm.
fn quickest(
    links: &Links,
    start: Place,
    is_open: fn(&Link) -> bool,
    work: &mut u64,
) -> BTreeMap<Place, Way> {
    let mut settled = BTreeMap::new();
    let mut queue = BinaryHeap::from([Reverse((0, Way::default(), start))]);
    while let Some(Reverse((_, way, place))) = queue.pop() {
        if settled.contains_key(&place) {
            continue;
        }
        settled.insert(place, way);
        for link in links.get(&place).into_iter().flatten().filter(|link| is_open(link)) {
            *work += 1;
            queue.extend(joined(way, link.way).map(|way| Reverse((effort(way), way, link.to))));
        }
    }
    settled
}
