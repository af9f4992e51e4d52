//! The network as a whole.

use rustc_hash::FxHashSet;

use super::City;
use crate::api::{
    Attribution, Basis, Drawing, DrawnDock, DrawnLine, DrawnStop, DrawnStreet, DrawnZone, Ending,
    Summary,
};
use crate::geo::{Point, encode_polyline};
use crate::network::{Call, EdgeId, LineId, Means, PatternId, Streets};
use crate::order::Order;
use crate::table::Table;

/// No more streets are drawn than within so many metres, and of more edges only the named roads.
const WIDEST_VIEW: f64 = 10_000.0;
const MOST_EDGES: usize = 12_000;

impl City {
    pub fn summary(&self) -> Summary {
        let network = &self.network;
        let (is_served, on_demand) = (network.served_stops(), &network.on_demand);
        let points = || {
            let stops =
                network.stops.entries().filter(|&(id, it)| is_served[id] && !it.is_placeless);
            let corners = on_demand.zones().flat_map(|(_, zone)| zone.rings().flatten());
            stops.map(|(_, stop)| &stop.point).chain(corners).map(|point| point.degrees())
        };
        let bikes = network.patterns.iter().map(|pattern| pattern.bikes);
        let (south, west) =
            points().fold((90.0, 180.0), |(a, b), (lat, lon)| (lat.min(a), lon.min(b)));
        let (north, east) =
            points().fold((-90.0, -180.0), |(a, b), (lat, lon)| (lat.max(a), lon.max(b)));
        let (first_date, last_date) = self
            .days
            .map(|(first, last)| (first.to_string(), last.to_string()))
            .unwrap_or_default();
        let learned = &network.delays.learned_days;
        Summary {
            agencies: network.agencies.clone(),
            time_zone: network.zone.name.clone(),
            first_date,
            last_date,
            stops: network.stops.len(),
            lines: network.lines.len(),
            trips: network.trips.len(),
            on_demand_trips: on_demand.trips.len(),
            docks: network.docks.len(),
            car_parks: network.roadways.car_parks.len(),
            takes_bikes: bikes
                .chain(on_demand.trips.iter().map(|it| it.bikes))
                .any(|it| it == Some(true)),
            bounds: [south, west, north, east],
            basis: if learned.is_empty() { Basis::Assumed } else { Basis::Observed },
            learned_days: learned.len(),
            first_learned_date: learned.first().map(ToString::to_string),
            last_learned_date: learned.last().map(ToString::to_string),
            streets_credit: (!network.streets.is_empty()).then(|| Streets::CREDIT.to_owned()),
            attributions: network.attributions.iter().map(attribution).collect(),
            endings: network.feeds.endings.iter().map(|it| Ending::of(it, network)).collect(),
            time_zone_data: Some(network.feeds.zone_data.clone()).filter(|it| !it.is_empty()),
            languages: network.translations.languages.iter().map(str::to_owned).collect(),
        }
    }

    pub fn drawing(&self) -> Drawing {
        let network = &self.network;
        let patterns = network.patterns_by_line();
        let mut is_running = Table::<LineId, _>::filled(false, network.lines.len());
        let on_demand = network.on_demand.trips.iter().map(|trip| trip.line);
        let scheduled = network.patterns.iter().map(|pattern| pattern.line);
        scheduled.chain(on_demand).for_each(|line| is_running[line] = true);
        let lines =
            network.lines.entries().filter(|&(id, _)| is_running[id]).map(|(id, line)| DrawnLine {
                id: line.id.clone(),
                name: line.name.clone(),
                mode: line.mode(),
                color: line.colors().0.to_string(),
                paths: self.stretches(&patterns[id]),
            });
        let gazetteer = self.gazetteer();
        let stops = gazetteer.groups().all.iter().map(|group| {
            let (lat, lon) = group.point.degrees();
            DrawnStop {
                name: gazetteer.wording.stop(group.head).to_owned(),
                place: group.place(network),
                lat,
                lon,
                lines: group.lines.len(),
            }
        });
        let docks = network.docks.iter().map(|dock| {
            let (lat, lon) = dock.point.degrees();
            DrawnDock { name: dock.name.clone(), lat, lon }
        });
        Drawing {
            lines: lines.collect(),
            stops: stops.collect(),
            docks: docks.collect(),
            zones: self.zones(),
        }
    }

    fn zones(&self) -> Vec<DrawnZone> {
        let (network, lines) = (&self.network, self.network.on_demand.lines());
        let zones = network.on_demand.zones().map(|(id, zone)| {
            let line = lines[id].first().filter(|_| zone.name.is_empty());
            DrawnZone {
                name: line.map_or(&zone.name, |&line| &network.lines[line].name).clone(),
                paths: zone.rings().map(|ring| encode_polyline(ring.iter().copied())).collect(),
            }
        });
        zones.collect()
    }

    pub fn streets(&self, centre: Point, radius: f64) -> Vec<DrawnStreet> {
        let streets = &self.network.streets;
        if streets.is_empty() {
            return Vec::new();
        }
        let traits = |edge: EdgeId| streets.edges[edge].traits;
        let mut edges =
            self.footways.edges_near(&self.network, centre, radius.clamp(0.0, WIDEST_VIEW));
        edges.retain(|&edge| traits(edge).means != Means::Square);
        if edges.len() > MOST_EDGES {
            edges.retain(|&edge| traits(edge).means == Means::Road && traits(edge).name.is_some());
        }
        // A pavement has its street's name, which the street shows.
        let key = |&edge: &EdgeId| {
            (
                traits(edge).means != Means::Road,
                traits(edge).name.filter(|_| traits(edge).means != Means::Pavement),
            )
        };
        edges.order_by_key(key);
        let path = |&edge: &EdgeId| {
            let [first, last] = streets.edges[edge].ends.map(|end| streets.junctions[end]);
            encode_polyline(
                [first].into_iter().chain(streets.bends[edge].iter().copied()).chain([last]),
            )
        };
        let street = |edges: &[EdgeId]| {
            let (is_path, name) = key(&edges[0]);
            DrawnStreet {
                name: name.map_or("", |name| &streets.names[name]).to_owned(),
                is_path,
                paths: edges.iter().map(path).collect(),
            }
        };
        edges.chunk_by(|a, b| key(a) == key(b)).map(street).collect()
    }

    /// Each hop of a line once, however many patterns share it.
    fn stretches(&self, patterns: &[PatternId]) -> Vec<String> {
        let network = &self.network;
        let mut drawn = FxHashSet::default();
        let mut paths = Vec::new();
        for calls in patterns.iter().map(|&pattern| &network.calls[pattern]) {
            let hop =
                |pair: &[Call]| (pair[0].stop.min(pair[1].stop), pair[0].stop.max(pair[1].stop));
            let is_new: Vec<bool> = calls.windows(2).map(|pair| drawn.insert(hop(pair))).collect();
            let mut from = 0;
            for hops in is_new.chunk_by(|a, b| a == b) {
                if hops[0] {
                    paths.push(encode_polyline(network.path(&calls[from..=from + hops.len()])));
                }
                from += hops.len();
            }
        }
        paths
    }
}

/// A page makes a link of the address, so it must be one that only leads somewhere.
fn attribution([name, url]: &[String; 2]) -> Attribution {
    let is_web = url.starts_with("https://") || url.starts_with("http://");
    Attribution { name: name.clone(), url: is_web.then(|| url.clone()) }
}
