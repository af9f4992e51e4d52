//! One train that two merged feeds both list. What live data says of either holds for both.

use rustc_hash::FxHashMap;

use super::course::{Course, Word};
use crate::delay::Knowledge;
use crate::geo::Metres;
use crate::network::{Mode, Network, PatternId, StopId, TripId};
use crate::order::Order;
use crate::table::Lists;
use crate::time::Seconds;
use crate::timetable::{Closure, Position, RunKey};

/// Two feeds put one station no further apart than this.
const SAME_PLACE: Metres = 400;
/// They may round the times of one numbered train differently.
const ROUNDING: Seconds = Seconds(60);
/// Bounds the work on feeds that repeat one trip very often.
const MOST_COMPARED: usize = 1_000_000;

/// Each pair in both directions, in the order of the trips.
#[derive(Default)]
pub(crate) struct Twins(Vec<Twin>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Twin {
    of: TripId,
    trip: TripId,
    /// From the one's service day to the other's. A feed may list only the part after midnight.
    days: i32,
}

impl Twins {
    pub(super) fn new(network: &Network, patterns_at: &Lists<StopId, PatternId>) -> Self {
        let patterns = network.patterns.ids().take_while(|_| !network.feeds.merged.is_empty());
        let candidates = patterns.flat_map(|own| {
            let meetings = meetings(network, patterns_at, own).into_iter();
            meetings.flat_map(move |other| leaving_together(network, own, other))
        });
        let twins = candidates.take(MOST_COMPARED).filter(|it| it.is_one_train(network));
        let back = |it: Twin| Twin { of: it.trip, trip: it.of, days: -it.days };
        let mut twins: Vec<_> = twins.flat_map(|it| [it, back(it)]).collect();
        twins.order();
        twins.dedup();
        Self(twins)
    }

    fn of_trip(&self, trip: TripId) -> impl Iterator<Item = Twin> {
        let rest = &self.0[self.0.partition_point(|it| it.of < trip)..];
        rest.iter().copied().take_while(move |it| it.of == trip)
    }

    /// Those that run on its day, each with its own run.
    pub(super) fn of(
        &self,
        network: &Network,
        run: RunKey,
    ) -> impl Iterator<Item = (Twin, RunKey)> {
        self.of_trip(run.trip).filter_map(move |twin| {
            let (trip, day) = (&network.trips[twin.trip], run.day.plus(twin.days));
            let start = trip.start + (run.start - network.trips[run.trip].start);
            let own = RunKey { trip: twin.trip, day, start };
            network.services[trip.service].runs_on(day).then_some((twin, own))
        })
    }

    /// A closure of a pattern, restated for each twin of the trips that it covers.
    pub(super) fn closures(
        &self,
        network: &Network,
        (pattern, closure): &(PatternId, Closure),
    ) -> impl Iterator<Item = (PatternId, Closure)> {
        let trips = network.trips_of(*pattern).take_while(|_| !self.0.is_empty());
        let twins = trips.filter(|&it| closure.covers(network, it)).flat_map(|it| self.of_trip(it));
        twins.filter_map(move |twin| {
            let stops: Vec<_> =
                closure.stops.iter().filter_map(|&it| twin.stop(network, it)).collect();
            let (trip, day) = (Some(twin.trip), closure.day.map(|it| it.plus(twin.days)));
            let own = Closure { trip, day, direction: None, stops, ..closure.clone() };
            (own.stops.is_empty() == closure.stops.is_empty())
                .then_some((network.trips[twin.trip].pattern, own))
        })
    }
}

impl Twin {
    /// What its own feed calls a stop of the other's.
    pub fn stop(self, network: &Network, stop: StopId) -> Option<StopId> {
        let stops = |trip: TripId| &network.calls[network.trips[trip].pattern];
        let shared = self.shared_calls(network, ROUNDING);
        let [_, own] = shared.into_iter().find(|it| stops(self.of)[it[0]].stop == stop)?;
        Some(stops(self.trip)[own].stop)
    }

    /// Gives its course the times and the skipped calls of the other's. `later` is how much later
    /// its service day starts.
    pub fn copy(self, network: &Network, told: &Course, own: &mut Course, later: Seconds) {
        let mut words = vec![Word::Nothing; own.calls.len()];
        for [from, to] in self.shared_calls(network, ROUNDING) {
            let (told, call) = (&told.calls[from], &mut own.calls[to]);
            let arrival = told.time.arrival - later - call.published.arrival;
            let departure = told.time.departure - later - call.published.departure;
            words[to] = match told.knowledge {
                Knowledge::Told => Word::Delays([arrival, departure]),
                Knowledge::None => Word::NoData,
                Knowledge::Carried => Word::Leaving(departure),
            };
            // A detour puts off the timetable itself.
            if told.knowledge == Knowledge::None && departure > ROUNDING {
                call.published.arrival += departure;
                call.published.departure += departure;
                call.time = call.published;
            }
            (call.stall, call.occupancy) = (told.stall, call.occupancy.or(told.occupancy));
            if told.is_skipped {
                call.skip();
            }
        }
        (own.measured, own.step_free) = (told.measured - later, own.step_free.or(told.step_free));
        own.heed(&words);
    }

    /// With one number, two shared calls are proof enough. Without, the one must lie wholly within the other.
    fn is_one_train(self, network: &Network) -> bool {
        let trips = [self.of, self.trip];
        let number = |trip: TripId| {
            let mut numbers = network.trip_names.get(trip)?.split(|it: char| !it.is_ascii_digit());
            numbers.rfind(|it| !it.is_empty()).map(|it| it.trim_start_matches('0'))
        };
        match trips.map(number) {
            [Some(one), Some(other)] => {
                one == other && self.shared_calls(network, ROUNDING).len() >= 2
            }
            _ => {
                let counts = trips.map(|it| network.calls[network.trips[it].pattern].len());
                counts.contains(&self.shared_calls(network, Seconds::ZERO).len())
            }
        }
    }

    /// The positions in both trips of the calls that are at one place and time.
    fn shared_calls(self, network: &Network, leeway: Seconds) -> Vec<[Position; 2]> {
        let calls = |trip: TripId, days: i32| {
            let trip = &network.trips[trip];
            let start = trip.start + Seconds(days * Seconds::DAY.0);
            let calls = network.calls[trip.pattern].iter().zip(&network.timings[trip.timing]);
            calls.enumerate().map(move |(position, (call, time))| {
                let stand = start + time.arrival..=start + time.departure;
                (position, network.stops[call.stop].point, stand)
            })
        };
        let others: Vec<_> = calls(self.trip, self.days).collect();
        let mut next = 0;
        let shared = calls(self.of, 0).filter_map(|(position, point, stand)| {
            next += others[next..].partition_point(|it| *it.2.end() + leeway < *stand.start());
            let then =
                others[next..].iter().take_while(|it| *it.2.start() <= *stand.end() + leeway);
            let there = then.map(|it| (it.1.distance(point) as Metres, it.0));
            let (_, other) = there.min().filter(|it| it.0 <= SAME_PLACE)?;
            next = other + 1;
            Some([position, other])
        });
        shared.collect()
    }
}

/// A pattern of a later feed that may be the same line, and the first stop at which the two meet.
struct Meeting {
    pattern: PatternId,
    position: Position,
    stop: StopId,
}

fn meetings(
    network: &Network,
    patterns_at: &Lists<StopId, PatternId>,
    own: PatternId,
) -> Vec<Meeting> {
    let (line, feed) = (network.line_of(own), network.feeds.of_line(network.patterns[own].line));
    // Two trains cannot share a track, but the buses of two operators can share a road.
    let is_alike = |other: PatternId| {
        line.mode() == network.line_of(other).mode()
            && (line.mode() == Mode::Rail || line.is_known_as(network.line_of(other)))
            && network.headways[own].len() == network.headways[other].len()
    };
    let (mut meetings, mut met) = (Vec::new(), FxHashMap::default());
    for (position, call) in network.calls[own].iter().enumerate() {
        let walks = network.walks[call.stop].iter().take_while(|it| it.shortest() <= SAME_PLACE);
        for stop in walks.map(|it| it.to).filter(|&it| network.feeds.of_stop(it) > feed) {
            for &pattern in &patterns_at[stop] {
                if *met.entry(pattern).or_insert(position) == position && is_alike(pattern) {
                    meetings.push(Meeting { pattern, position, stop });
                }
            }
        }
    }
    meetings
}

/// The trips of two patterns that leave the place where they meet at about one time of day.
fn leaving_together(
    network: &Network,
    own: PatternId,
    Meeting { pattern, position, stop }: Meeting,
) -> impl Iterator<Item = Twin> {
    let leaves = move |trip: TripId, position: Position| {
        network.trips[trip].start + network.timings[network.trips[trip].timing][position].departure
    };
    let there = network.calls[pattern].iter().position(|call| call.stop == stop).unwrap_or(0);
    let mut others: Vec<_> = network.trips_of(pattern).map(|it| (leaves(it, there), it)).collect();
    others.order();
    let days = network.trips_of(own).flat_map(|of| (-1..=1).map(move |days| (of, days)));
    days.flat_map(move |(of, days)| {
        let time = leaves(of, position) - Seconds(days * Seconds::DAY.0);
        let near = others[others.partition_point(|it| it.0 < time - ROUNDING)..].iter();
        let near = near.take_while(|it| it.0 <= time + ROUNDING);
        Vec::from_iter(near.map(|&(_, trip)| Twin { of, trip, days }))
    })
}
