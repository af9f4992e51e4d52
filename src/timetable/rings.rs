//! Ring lines, whose vehicles go round and round though the feed cuts each lap into a trip.
//!
//! A feed with blocks or rules says itself which trip follows which. This is for those that do not.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::RunKey;
use super::blocks::FURTHEST_TURN;
use crate::network::{Call, LineId, Network, PatternId, StopId, TripId};
use crate::order::Order;
use crate::table::{Lists, Table};
use crate::time::{Day, Seconds};

/// After a longer stand the stop is a terminus, and the next to leave may be another vehicle.
const LONGEST_STAND: Seconds = Seconds(180);
/// Two halves of a ring are compared call by call, so longer ones are not tried.
const MOST_CALLS_OF_A_HALF: usize = 200;

/// A line is looked at when it is first asked about.
pub(super) struct Rings {
    patterns: Lists<LineId, PatternId>,
    by_line: Table<LineId, OnceCell<Ring>>,
}

/// Empty for a line that is none.
struct Ring {
    seams: Vec<Seam>,
    /// Sorted: the trips that end at a seam, with its index.
    ending: Vec<(TripId, usize)>,
}

/// A stop at which the trips of a ring end and start. Both lists are in order of time.
#[derive(Default)]
struct Seam {
    arrivals: Vec<(Seconds, TripId)>,
    departures: Vec<(Seconds, TripId)>,
}

/// The way from one stop to the next.
type Hop = (StopId, StopId);

impl Rings {
    pub fn new(patterns: &Lists<LineId, PatternId>) -> Self {
        Self {
            patterns: patterns.clone(),
            by_line: patterns.iter().map(|_| OnceCell::new()).collect(),
        }
    }

    pub fn has(&self, network: &Network, line: LineId) -> bool {
        !self.of(network, line).seams.is_empty()
    }

    /// The run that carries on round the ring: the first to leave, if no other has come in since.
    pub fn next(&self, network: &Network, trip: TripId, day: Day) -> Option<RunKey> {
        self.of(network, network.patterns[network.trips[trip].pattern].line)
            .next(network, trip, day)
    }

    fn of(&self, network: &Network, line: LineId) -> &Ring {
        // Frequencies do not tell how long a vehicle stands between two runs.
        let timetabled = self.patterns[line].iter().filter(|&&it| network.headways[it].is_empty());
        self.by_line[line].get_or_init(|| Ring::new(network, &Vec::from_iter(timetabled.copied())))
    }
}

impl Ring {
    fn new(network: &Network, patterns: &[PatternId]) -> Self {
        let (mut into, mut out_of) = (FxHashMap::default(), FxHashMap::default());
        let mut seams = Vec::new();
        // Seams go by hops, since a line may go round both ways from one stop.
        for (before, after) in joints(network, patterns) {
            let (last, first) = (last_hop(network, before), first_hop(network, after));
            let seam = into.get(&last).or(out_of.get(&first)).copied().unwrap_or_else(|| {
                seams.push(Seam::default());
                seams.len() - 1
            });
            into.entry(last).or_insert(seam);
            out_of.entry(first).or_insert(seam);
        }
        let mut ending = Vec::new();
        // Trips that make only a part of the lap count too, since they pass the seam in the same way.
        for &pattern in patterns.iter().take_while(|_| !into.is_empty()) {
            if let Some(&seam) = into.get(&last_hop(network, pattern)) {
                for trip in network.trips_of(pattern) {
                    seams[seam].arrivals.push((last_arrival(network, trip), trip));
                    ending.push((trip, seam));
                }
            }
            if let Some(&seam) = out_of.get(&first_hop(network, pattern)) {
                let trips = network.trips_of(pattern);
                seams[seam].departures.extend(trips.map(|trip| (network.trips[trip].start, trip)));
            }
        }
        for seam in &mut seams {
            seam.arrivals.order();
            seam.departures.order();
        }
        ending.order();
        Self { seams, ending }
    }

    fn next(&self, network: &Network, trip: TripId, day: Day) -> Option<RunKey> {
        let index = self.ending.binary_search_by_key(&trip, |it| it.0).ok()?;
        let seam = &self.seams[self.ending[index].1];
        let due = last_arrival(network, trip);
        let (leaves, next) = earliest(network, &seam.departures, day, [due, due + LONGEST_STAND])?;
        let is_alone = runs(network, &seam.arrivals, day, [due, leaves]).nth(1).is_none();
        let is_another = (next.trip, next.day) != (trip, day);
        (is_alone && is_another && !feed_knows_better(network, trip, next.trip)).then_some(next)
    }
}

/// Pairs of patterns of which the second carries on round a ring where the first ends. They are
/// the same pattern if a trip is a whole lap, and each other's other half if it is half of one.
fn joints(network: &Network, patterns: &[PatternId]) -> Vec<(PatternId, PatternId)> {
    let (mut joints, mut longest) = (Vec::new(), FxHashMap::default());
    let ends = |pattern| (first_hop(network, pattern).0, last_hop(network, pattern).1);
    let calls = |pattern: PatternId| &network.calls[pattern];
    let between = |pattern| &calls(pattern)[1..calls(pattern).len() - 1];
    let candidates = || patterns.iter().copied().filter(|&pattern| calls(pattern).len() > 2);
    for pattern in candidates() {
        let known = longest.entry(ends(pattern)).or_insert(pattern);
        if calls(pattern).len() > calls(*known).len() {
            *known = pattern;
        }
    }
    for pattern in candidates() {
        let ((first, last), own) = (ends(pattern), between(pattern));
        if first == last {
            // A vehicle that leaves the way it came has turned at a terminus.
            if !is_one_place(network, own[0], own[own.len() - 1]) {
                joints.push((pattern, pattern));
            }
        } else if let Some(&back) = longest.get(&(last, first))
            && longest[&(first, last)] == pattern
            && own.len().max(between(back).len()) <= MOST_CALLS_OF_A_HALF
            && !own.iter().any(|&a| between(back).iter().any(|&b| is_one_place(network, a, b)))
        {
            joints.push((pattern, back));
        }
    }
    joints
}

fn first_hop(network: &Network, pattern: PatternId) -> Hop {
    let calls = &network.calls[pattern];
    (calls[0].stop, calls[1].stop)
}

fn last_hop(network: &Network, pattern: PatternId) -> Hop {
    let calls = &network.calls[pattern];
    (calls[calls.len() - 2].stop, calls[calls.len() - 1].stop)
}

fn last_arrival(network: &Network, trip: TripId) -> Seconds {
    let trip = &network.trips[trip];
    trip.start + network.timings[trip.timing].last().map_or(Seconds::ZERO, |it| it.arrival)
}

/// As the two sides of a street are.
fn is_one_place(network: &Network, one: Call, other: Call) -> bool {
    network.station_of(one.stop) == network.station_of(other.stop)
        || network.stops[one.stop].point.distance(network.stops[other.stop].point) <= FURTHEST_TURN
}

fn feed_knows_better(network: &Network, from: TripId, to: TripId) -> bool {
    [from, to].iter().any(|&trip| network.trips[trip].block.is_some())
        || network.seat_rules_from(from).any(|rule| rule.is_allowed || rule.to == to)
}

/// `None` for a tie, since either could be the vehicle.
fn earliest(
    network: &Network,
    list: &[(Seconds, TripId)],
    day: Day,
    span: [Seconds; 2],
) -> Option<(Seconds, RunKey)> {
    let (time, run) = runs(network, list, day, span).min()?;
    runs(network, list, day, [time, time]).nth(1).is_none().then_some((time, run))
}

/// The runs of a list whose time lies within a span, with both counted from the start of `day`.
/// A ring does not pause where one service day ends, so they may belong to the days around it.
fn runs(
    network: &Network,
    list: &[(Seconds, TripId)],
    day: Day,
    [from, until]: [Seconds; 2],
) -> impl Iterator<Item = (Seconds, RunKey)> {
    let origin = network.zone.service_start(day);
    day.plus(-1).through(day.plus(1)).flat_map(move |day| {
        let shift = origin.until(network.zone.service_start(day));
        let later = list[list.partition_point(|it| it.0 + shift < from)..].iter();
        later.take_while(move |it| it.0 + shift <= until).filter_map(move |&(time, trip)| {
            let run = RunKey { trip, day, start: network.trips[trip].start };
            let is_running = network.services[network.trips[trip].service].runs_on(day);
            is_running.then_some((time + shift, run))
        })
    })
}
