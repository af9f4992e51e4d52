//! What an alert is about, in the terms of a network.

use std::ops::Range;

use super::runs::{date, time};
use super::wire::{EntitySelector, TripDescriptor};
use super::{Index, Reader};
use crate::network::{LineId, Mode, Network, PatternId, StopId, TripId, means};
use crate::order::Order;
use crate::time::{Day, Instant, Seconds};
use crate::timetable::{Closure, Hits, RunKey};

/// All of its fields must fit. One that is absent or empty always does.
pub(super) struct Selector {
    agency: String,
    route_type: Option<i32>,
    /// Where it names nothing by an id, the merged feeds that it is not about.
    foreign_feeds: Vec<usize>,
    pub lines: Vec<LineId>,
    /// It may be that of an added run, which `trips` lacks.
    trip_id: String,
    trips: Vec<TripId>,
    direction: Option<bool>,
    date: Option<Day>,
    start: Option<Seconds>,
    pub stops: Vec<StopId>,
    /// It names an entrance or a lift. That concerns all of the station's riders, and closes no platform.
    is_part_of_station: bool,
}

impl Reader<'_> {
    /// None if it names something that the network lacks.
    pub(super) fn selector(&self, told: EntitySelector, is_about_access: bool) -> Option<Selector> {
        let (network, named) = (self.network, &told.trip);
        let (trip_id, start_date, start_time) = named.names();
        let line = if told.route_id.is_empty() { &named.route_id } else { &told.route_id };
        let (lines, mut stops) = (self.lines(line), self.stops(&told.stop_id));
        let mut is_part_of_station =
            stops.iter().any(|&it| network.stops[it].is_entrance && !network.stops[it].is_station);
        if stops.is_empty() {
            stops = self.home.narrowed(self.index.holders(network, &told.stop_id), |it| {
                network.feeds.of_stop(it)
            });
            is_part_of_station = !stops.is_empty();
        }
        if told == EntitySelector::default()
            || lines.is_empty() != line.is_empty()
            || stops.is_empty() != told.stop_id.is_empty()
        {
            return None;
        }
        if is_part_of_station || is_about_access {
            stops.iter_mut().for_each(|stop| *stop = network.stops[*stop].station.unwrap_or(*stop));
        }
        let mut trips =
            self.home.narrowed(self.index.trips(network, trip_id), |it| network.feed_of(it));
        let is_in_doubt = trips.iter().any(|&it| network.feed_of(it) != network.feed_of(trips[0]));
        if (trips.is_empty() || is_in_doubt) && !trip_id.is_empty() {
            let named = TripDescriptor { route_id: line.clone(), ..named.clone() };
            trips = self.run(&named, &[]).map_or(trips, |run| vec![run.trip]);
        }
        let has_ids =
            [line, &told.stop_id, trip_id, &told.agency_id].iter().any(|it| !it.is_empty());
        let feeds = 0..network.feeds.merged.len();
        let own_feeds = self.home.narrowed(feeds.clone().collect(), |feed| feed);
        Some(Selector {
            route_type: told.route_type,
            foreign_feeds: feeds
                .filter(|feed| {
                    self.home.rules_out(*feed) || (!has_ids && !own_feeds.contains(feed))
                })
                .collect(),
            lines,
            trip_id: trip_id.to_owned(),
            trips,
            direction: told.direction_id.or(named.direction_id).map(|it| it == 1),
            date: date(start_date)?,
            start: time(start_time)?,
            stops: self.with_platforms(stops),
            is_part_of_station,
            agency: told.agency_id,
        })
    }

    pub(super) fn with_platforms(&self, stops: Vec<StopId>) -> Vec<StopId> {
        stops
            .iter()
            .flat_map(|stop| std::iter::once(stop).chain(&self.index.platforms[*stop]))
            .copied()
            .collect()
    }
}

impl Selector {
    /// It names a run, but not its day.
    pub fn is_undated(&self) -> bool {
        self.date.is_none() && (!self.trip_id.is_empty() || self.start.is_some())
    }

    pub fn selects(&self, network: &Network, run: RunKey, stops: [StopId; 2]) -> bool {
        let trip = &network.trips[run.trip];
        let is_there = |&stop: &StopId| {
            [Some(stop), network.stops[stop].station]
                .iter()
                .flatten()
                .any(|it| self.stops.contains(it))
        };
        self.is_trip(network, run.trip)
            && self.covers(network, network.patterns[trip.pattern].line)
            && self.direction.zip(trip.direction).is_none_or(|(named, own)| named == own)
            && self.date.is_none_or(|date| network.service_day(run.trip, date) == run.day)
            && self.start_of(network, run.trip).is_none_or(|start| start == run.start)
            && (self.stops.is_empty() || stops.iter().any(is_there))
    }

    /// What has no service in a period, if the alert says so.
    pub fn closures(
        &self,
        network: &Network,
        index: &Index,
        during: &Range<Instant>,
    ) -> Vec<(PatternId, Closure)> {
        let whole = Closure {
            trip: None,
            direction: self.direction,
            day: self.date,
            stops: self.stops.clone(),
            during: during.clone(),
            hits: Hits::Calls,
        };
        if self.is_part_of_station || self.is_in_doubt(network) {
            return Vec::new();
        }
        let mut patterns: Vec<PatternId> = match (&self.trips[..], &self.stops[..], &self.lines[..])
        {
            ([], ..) if !self.trip_id.is_empty() => Vec::new(),
            ([], [], []) => index.patterns_of.items().to_vec(),
            ([], [], lines) => {
                lines.iter().flat_map(|&it| &index.patterns_of[it]).copied().collect()
            }
            ([], stops, _) => {
                stops.iter().flat_map(|&it| &index.patterns_at[it]).copied().collect()
            }
            (trips, ..) => trips.iter().map(|&it| network.trips[it].pattern).collect(),
        };
        patterns.extend(index.added_patterns(network));
        patterns.order();
        patterns.dedup();
        patterns.retain(|&it| self.covers(network, network.patterns[it].line));
        if self.trip_id.is_empty() && self.start.is_none() {
            return patterns.into_iter().map(|pattern| (pattern, whole.clone())).collect();
        }
        let trips = patterns
            .into_iter()
            .flat_map(|it| network.trips_of(it))
            .filter(|&it| self.is_trip(network, it));
        let closures = trips.filter_map(|id| {
            let (trip, day) =
                (&network.trips[id], self.date.map(|date| network.service_day(id, date)));
            let hits = if self.stops.is_empty() { Hits::RestOfRun } else { Hits::Calls };
            let own = Closure { trip: Some(id), day, hits, ..whole.clone() };
            match self.start_of(network, id) {
                Some(start) if network.headways[trip.pattern].is_empty() => {
                    (start == trip.start).then_some(own)
                }
                Some(start) => {
                    let start = network.zone.service_start(day?) + start;
                    Some(Closure { during: start..start + Seconds(1), hits: Hits::WholeRun, ..own })
                }
                None => Some(own),
            }
            .map(|closure| (trip.pattern, closure))
        });
        closures.collect()
    }

    fn is_trip(&self, network: &Network, trip: TripId) -> bool {
        match self.trips[..] {
            [] => self.trip_id.is_empty() || means(&self.trip_id, &network.trip_ids[trip]),
            // A run on a detour is listed anew, under the same id.
            _ => self.trips.iter().any(|&it| network.trip_ids[it] == network.trip_ids[trip]),
        }
    }

    /// Its ids fit several merged feeds. The alert is then shown on each, but closes nothing.
    fn is_in_doubt(&self, network: &Network) -> bool {
        let lines = self
            .lines
            .iter()
            .filter(|&&it| self.covers(network, it))
            .map(|&it| network.feeds.of_line(it));
        let trips = self.trips.iter().map(|&it| network.feed_of(it));
        let stops = self.stops.iter().map(|&it| network.feeds.of_stop(it));
        let named: [Vec<_>; 3] = [lines.collect(), trips.collect(), stops.collect()];
        let mut named = named.iter().filter(|feeds| !feeds.is_empty()).peekable();
        self.agency.is_empty()
            && named.peek().is_some()
            && named.all(|feeds| feeds.iter().any(|&it| it != feeds[0]))
    }

    /// Where the start is what tells runs apart.
    fn start_of(&self, network: &Network, trip: TripId) -> Option<Seconds> {
        let is_needed =
            self.trip_id.is_empty() || !network.headways[network.trips[trip].pattern].is_empty();
        self.start.filter(|_| is_needed).map(|start| start + network.feeds.shift(trip))
    }

    fn covers(&self, network: &Network, id: LineId) -> bool {
        let line = &network.lines[id];
        // The extended types are finer than the basic ones, and feeds mix the two.
        let is_type = |named: u16| {
            named == line.route_type
                || (named.max(line.route_type) >= 100 && Mode::of_route_type(named) == line.mode())
        };
        (self.lines.is_empty() || self.lines.contains(&id))
            && (self.agency.is_empty()
                || line.agency.is_empty()
                || means(&self.agency, &line.agency))
            && self.route_type.is_none_or(|named| u16::try_from(named).is_ok_and(is_type))
            && !self.foreign_feeds.contains(&network.feeds.of_line(id))
    }
}
