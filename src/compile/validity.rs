//! Which days each feed is good for: where a release gives way to the next, and what runs out early.

use std::collections::{BTreeMap, BTreeSet};

use super::draft::Draft;
use super::report::{Action, Log};
use crate::network::{
    Ending, FlexTripId, LineId, Mode, Network, ServiceId, StopId, TripId, Workload,
};
use crate::table::Id;
use crate::time::Day;

/// A part with one in so many of the network's trips bears on journeys anywhere.
const MAJOR: usize = 10;

/// What one feed runs, and when.
struct Release {
    operators: BTreeSet<String>,
    lines: BTreeSet<String>,
    stops: BTreeSet<String>,
    days: (Day, Day),
}

/// The trips of one operator and mode.
#[derive(Default)]
struct Part {
    lines: BTreeSet<LineId>,
    trips: BTreeMap<ServiceId, usize>,
}

/// Of two releases of one feed, the later one holds from its first day. Must come before ids are prefixed.
pub(super) fn supersede(draft: &mut Draft, log: &Log) {
    let releases: Vec<_> = (0..draft.feeds.len()).map(|feed| Release::of(draft, feed)).collect();
    let known = || releases.iter().enumerate().filter_map(|(feed, it)| Some((feed, it.as_ref()?)));
    for ((old, before), (new, after)) in
        known().flat_map(|one| known().map(move |other| (one, other)))
    {
        if (before.days.0, old) >= (after.days.0, new) || !before.is_same_feed(after) {
            continue;
        }
        let [own, other] = [old, new].map(|feed| draft.network.feeds.merged[feed].label.clone());
        let (first, last) = after.days;
        let reason = if before.days.0 == first {
            "another feed has the same lines and stops from the same day, and both are kept"
                .to_owned()
        } else {
            let mut cut = BTreeMap::new();
            let mut rest = |service: ServiceId, draft: &mut Draft| {
                *cut.entry(service).or_insert_with(|| {
                    draft.service(draft.network.services[service].without(first, last))
                })
            };
            for trip in trips_of(&draft.network, old).collect::<Vec<_>>() {
                draft.network.trips[trip].service = rest(draft.network.trips[trip].service, draft);
            }
            for trip in flex_trips_of(&draft.network, old).collect::<Vec<_>>() {
                let service = draft.network.on_demand.trips[trip].service;
                draft.network.on_demand.trips[trip].service = rest(service, draft);
            }
            draft.feeds[old].heir = Some(new);
            format!("a later release of the feed takes over on {first}")
        };
        log.add((&own, 1), Action::Mended, reason, &other);
    }
}

pub(super) fn endings(draft: &Draft, network_ends: Day) -> Vec<Ending> {
    let network = &draft.network;
    let mut operators: BTreeMap<(&str, usize), BTreeMap<usize, Part>> = BTreeMap::new();
    for trip in network.trips.iter() {
        let line = network.patterns[trip.pattern].line;
        let heirs = std::iter::successors(Some(network.feeds.of_line(line)), |&feed| {
            draft.feeds[feed].heir
        });
        let parts =
            operators.entry((&draft.operators[line], heirs.last().unwrap_or(0))).or_default();
        let part = parts.entry(network.lines[line].mode() as usize).or_default();
        part.lines.insert(line);
        *part.trips.entry(trip.service).or_default() += 1;
    }
    let mut endings = Vec::new();
    for (&(name, feed), parts) in &operators {
        let is_shared = operators.keys().filter(|it| it.0 == name).count() > 1;
        let operator = match network.feeds.merged.get(feed) {
            Some(feed) if is_shared && !name.is_empty() => format!("{name} ({})", feed.label),
            _ => name.to_owned(),
        };
        let mut real_ends = BTreeSet::new();
        let mut own: Vec<_> = parts
            .values()
            .filter_map(|part| {
                let real_end = part.last_day(network)?;
                real_ends.insert(real_end);
                let last_day = draft.feeds[feed].days[1].map_or(real_end, |it| it.min(real_end));
                let lines = Vec::from_iter(part.lines.iter().copied());
                let is_major = MAJOR * part.trips.values().sum::<usize>() >= network.trips.len();
                let mode: Option<Mode> = Some(network.lines[lines[0]].mode());
                part.is_missed(network, last_day, network_ends).then(|| Ending {
                    operator: operator.clone(),
                    mode,
                    last_day,
                    is_major,
                    lines,
                })
            })
            .collect();
        if own.len() == parts.len() && real_ends.len() == 1 {
            let lines = BTreeSet::from_iter(own.iter().flat_map(|it| it.lines.clone()));
            let is_major = own.iter().any(|it| it.is_major);
            own = vec![Ending {
                mode: None,
                is_major,
                lines: Vec::from_iter(lines),
                ..own.swap_remove(0)
            }];
        }
        endings.extend(own);
    }
    endings.sort_by_key(|it| (!it.is_major, it.last_day));
    endings
}

impl Release {
    fn of(draft: &Draft, feed: usize) -> Option<Self> {
        let network = &draft.network;
        let trips = || trips_of(network, feed).map(|trip| &network.trips[trip]);
        let (patterns, mut services): (BTreeSet<_>, BTreeSet<_>) =
            trips().map(|it| (it.pattern, it.service)).unzip();
        let flex = || flex_trips_of(network, feed).map(|trip| &network.on_demand.trips[trip]);
        services.extend(flex().map(|it| it.service));
        let fixed_lines = || patterns.iter().map(|&it| network.patterns[it].line);
        let lines = || fixed_lines().chain(flex().map(|it| it.line));
        let stops: BTreeSet<StopId> =
            patterns.iter().flat_map(|&it| &network.calls[it]).map(|call| call.stop).collect();
        let services = || services.iter().map(|&it| &network.services[it]);
        let [stated_first, _] = draft.feeds[feed].days;
        let first = services().filter_map(|it| it.first_day()).min()?;
        Some(Self {
            operators: lines().map(|line| draft.operators[line].to_owned()).collect(),
            lines: lines().map(|line| network.lines[line].name.clone()).collect(),
            stops: stops.into_iter().map(|stop| network.stop_names[stop].to_owned()).collect(),
            days: (
                stated_first.map_or(first, |it| it.max(first)),
                services().filter_map(|it| it.last_day()).max()?,
            ),
        })
    }

    /// By names, since ids may be made anew for each release.
    fn is_same_feed(&self, other: &Self) -> bool {
        let is_mostly_shared = |own: &BTreeSet<String>, others: &BTreeSet<String>| {
            3 * own.intersection(others).count() >= 2 * own.len().max(others.len())
        };
        is_mostly_shared(&self.operators, &other.operators)
            && is_mostly_shared(&self.lines, &other.lines)
            && is_mostly_shared(&self.stops, &other.stops)
    }
}

impl Part {
    fn last_day(&self, network: &Network) -> Option<Day> {
        let trips = self.trips.iter().map(|(&service, &count)| (service, count)).collect();
        Workload { network, trips }.last_day()
    }

    /// Whether the network goes on to a weekday on which this part used to run.
    fn is_missed(&self, network: &Network, last_day: Day, network_ends: Day) -> bool {
        let runs_on = |day| self.trips.keys().any(|&it| network.services[it].runs_on(day));
        let is_regular = last_day.plus(-13).through(last_day.plus(-7)).any(runs_on);
        last_day
            .plus(1)
            .through(network_ends.min(last_day.plus(7)))
            .any(|day| !is_regular || runs_on(day.plus(-7)))
    }
}

fn trips_of(network: &Network, feed: usize) -> impl Iterator<Item = TripId> {
    (0..network.trips.len()).map(TripId::new).filter(move |&trip| network.feed_of(trip) == feed)
}

fn flex_trips_of(network: &Network, feed: usize) -> impl Iterator<Item = FlexTripId> {
    let trips = network.on_demand.trips.entries();
    trips.filter(move |(_, trip)| network.feeds.of_line(trip.line) == feed).map(|(id, _)| id)
}
