//! Stops as riders know them: by name, with both sides of the street as one.

use super::fold::{blur, fold};
use super::notation::{coordinates, stop_id};
use crate::api::{Error, ErrorCode, PlaceKind, Suggestion};
use crate::geo::Point;
use crate::network::{LineId, Network, StopId};
use crate::table::Lists;

/// Stops with one name are one place if each lies within this many metres of the first.
const ONE_PLACE: f64 = 600.0;

pub(crate) struct Names {
    /// In the order of their folded names.
    pub groups: Vec<Group>,
}

/// A station, or neighbouring stops with one name.
pub(crate) struct Group {
    /// The station, or the first stop.
    head: StopId,
    folded: String,
    pub(super) blurred: String,
    pub stops: Vec<StopId>,
    pub lines: Vec<LineId>,
    has_namesake: bool,
}

impl Names {
    pub(super) fn new(network: &Network) -> Self {
        let calls = network.calls.entries().flat_map(|(pattern, calls)| {
            calls.iter().map(move |call| (call.stop, network.patterns[pattern].line))
        });
        let lines = Lists::grouped(network.stops.len(), &calls.collect::<Vec<_>>());
        let served = network.stops.entries().filter(|&(id, _)| !lines[id].is_empty());
        let mut named: Vec<_> = served
            .map(|(id, stop)| (stop.station.unwrap_or(id), id))
            .map(|(head, id)| (fold(&network.stop_names[head]), head, id))
            .collect();
        named.sort();

        let mut groups: Vec<Group> = Vec::new();
        for namesakes in named.chunk_by(|a, b| a.0 == b.0) {
            let first = groups.len();
            for (folded, head, stop) in namesakes {
                let point = network.stops[*head].point;
                let is_near =
                    |group: &&mut Group| group.head_point(network).distance(point) <= ONE_PLACE;
                match groups[first..].iter_mut().rev().take(100).find(is_near) {
                    Some(group) => group.stops.push(*stop),
                    None => groups.push(Group::new(*head, folded, *stop)),
                }
            }
            let has_namesake = groups.len() > first + 1;
            for group in &mut groups[first..] {
                group.has_namesake = has_namesake;
                group.lines.extend(group.stops.iter().flat_map(|&stop| &lines[stop]));
                group.lines.sort();
                group.lines.dedup();
            }
        }
        Self { groups }
    }

    pub(super) fn find(&self, network: &Network, text: &str) -> Result<Vec<StopId>, Error> {
        let folded = fold(text);
        let from = self.groups.partition_point(|group| group.folded < folded);
        let mut found: Vec<_> =
            self.groups[from..].iter().take_while(|it| it.folded == folded).collect();
        if found.iter().any(|group| group.name(network) == text) {
            found.retain(|group| group.name(network) == text);
        } else if folded.is_empty() {
            found.clear();
        }
        match found[..] {
            [group] => Ok(group.stops.clone()),
            [] => self.find_loosely(network, text, &folded),
            _ => Err(ambiguous(network, text, &found)),
        }
    }

    pub(super) fn has_one_like(&self, blurred: &str) -> bool {
        self.groups.iter().any(|group| group.blurred == blurred)
    }

    /// By the name of a platform or of a stop without service, or by another romanisation.
    fn find_loosely(
        &self,
        network: &Network,
        text: &str,
        folded: &str,
    ) -> Result<Vec<StopId>, Error> {
        let named = network
            .stop_names
            .entries()
            .filter(|(_, name)| !folded.is_empty() && fold(name) == folded);
        let stops: Vec<_> = named.map(|(stop, _)| stop).collect();
        let point = |stop: &StopId| network.stops[*stop].point;
        if stops.first().is_some_and(|first| {
            stops.iter().all(|it| point(it).distance(point(first)) <= ONE_PLACE)
        }) {
            return Ok(stops);
        }
        let blurred = blur(folded);
        let alike: Vec<_> =
            self.groups.iter().filter(|it| !blurred.is_empty() && it.blurred == blurred).collect();
        match alike[..] {
            [group] => return Ok(group.stops.clone()),
            [] => {}
            _ => return Err(ambiguous(network, text, &alike)),
        }
        let mut similar: Vec<_> =
            self.matching(text, 3).map(|it| format!("{:?}", it.name(network))).collect();
        similar.dedup();
        let hint = if similar.is_empty() {
            String::new()
        } else {
            format!("; did you mean {}?", similar.join(" or "))
        };
        let sought = if network.streets.is_empty() { "stop" } else { "stop, street or landmark" };
        Err(ErrorCode::UnknownPlace.because(format!("no {sought} is named {text:?}{hint}")))
    }
}

fn ambiguous(network: &Network, text: &str, groups: &[&Group]) -> Error {
    let describe = |group: &&Group| {
        let (lat, lon) = group.head_point(network).degrees();
        format!("stop:{} (at {lat:.4},{lon:.4})", &network.stop_ids[group.head])
    };
    let listed: Vec<_> = groups.iter().take(8).map(describe).collect();
    let more = if groups.len() > listed.len() { ", and others" } else { "" };
    ErrorCode::AmbiguousPlace.because(format!(
        "{} places are named {text:?}; choose one of {}{more}",
        groups.len(),
        listed.join(", ")
    ))
}

impl Group {
    fn new(head: StopId, folded: &str, stop: StopId) -> Self {
        let (blurred, folded) = (blur(folded), folded.to_owned());
        Self { head, folded, blurred, stops: vec![stop], lines: Vec::new(), has_namesake: false }
    }

    pub fn name<'a>(&self, network: &'a Network) -> &'a str {
        &network.stop_names[self.head]
    }

    pub fn head_point(&self, network: &Network) -> Point {
        network.stops[self.head].point
    }

    /// The text that finds this place again. A name outlives the ids of a feed, so it is preferred.
    pub fn place(&self, network: &Network) -> String {
        let name = self.name(network);
        let reads_as_name =
            !self.folded.is_empty() && stop_id(name).is_none() && coordinates(name).is_none();
        match reads_as_name && !self.has_namesake {
            true => name.to_owned(),
            false => format!("stop:{}", &network.stop_ids[self.head]),
        }
    }

    pub fn suggestion(&self, network: &Network) -> Suggestion {
        let (lat, lon) = self.head_point(network).degrees();
        let mut lines: Vec<_> =
            self.lines.iter().map(|&line| network.lines[line].name.clone()).collect();
        // Shorter first, so that 9 comes before 10.
        lines.sort_by_key(|name| (name.len(), name.clone()));
        lines.dedup();
        Suggestion {
            kind: PlaceKind::Stop,
            name: self.name(network).to_owned(),
            place: self.place(network),
            lat,
            lon,
            lines,
            near: None,
        }
    }
}
