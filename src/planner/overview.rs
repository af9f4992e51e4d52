//! The network as a whole.

use rustc_hash::FxHashSet;

use super::City;
use crate::api::{Basis, Drawing, DrawnLine, DrawnStop, Summary};
use crate::geo::encode_polyline;
use crate::network::{Call, LineId, PatternId, Streets};
use crate::table::Lists;

impl City {
    pub fn summary(&self) -> Summary {
        let network = &self.network;
        let points =
            || network.calls.items().iter().map(|call| network.stops[call.stop].point.degrees());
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
            bounds: [south, west, north, east],
            basis: if learned.is_empty() { Basis::Assumed } else { Basis::Observed },
            learned_days: learned.len(),
            first_learned_date: learned.first().map(ToString::to_string),
            last_learned_date: learned.last().map(ToString::to_string),
            streets_credit: (!network.streets.is_empty()).then(|| Streets::CREDIT.to_owned()),
        }
    }

    pub fn drawing(&self) -> Drawing {
        let network = &self.network;
        let by_line: Vec<_> =
            network.patterns.entries().map(|(id, pattern)| (pattern.line, id)).collect();
        let patterns: Lists<LineId, PatternId> = Lists::grouped(network.lines.len(), &by_line);
        let lines = network.lines.entries().map(|(id, line)| DrawnLine {
            name: line.name.clone(),
            mode: line.mode(),
            color: line.colors().0.to_string(),
            paths: self.stretches(&patterns[id]),
        });
        let stops = self.places.names(network).groups.iter().map(|group| {
            let (lat, lon) = group.head_point(network).degrees();
            DrawnStop {
                name: group.name(network).to_owned(),
                place: group.place(network),
                lat,
                lon,
                lines: group.lines.len(),
            }
        });
        Drawing {
            lines: lines.filter(|line| !line.paths.is_empty()).collect(),
            stops: stops.collect(),
        }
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
