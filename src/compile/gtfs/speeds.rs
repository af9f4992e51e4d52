//! Trips that no vehicle could make in their time. They would win every search.
//!
//! Either a time or a stop's point is wrong, and only a wrong time is worth losing the trip for.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Files;
use super::trips::{Course, TripRowId, Trips};
use crate::compile::draft::Draft;
use crate::compile::report::Action;
use crate::geo::Point;
use crate::network::{CallTime, Mode, Network, StopId};
use crate::table::Table;

/// Seconds that any stretch of a trip may lack, since times are rounded to minutes.
const ROUNDING: f64 = 75.0;
/// The metres within which two stops of one name are one place.
const SAME_PLACE: f64 = 500.0;
/// Bounds the work where very many stops share a name.
const MOST_NAMESAKES: usize = 100;

/// The calls of a trip that have a place.
struct Run {
    calls: Vec<(StopId, Point, CallTime)>,
    /// In metres a second, as the crow flies.
    top_speed: f64,
}

pub(super) fn check(files: &Files, trips: &mut Trips, draft: &mut Draft) {
    // A stop at which a possible trip calls is taken to lie where the feed says.
    let mut is_confirmed = Table::filled(false, draft.network.stops.len());
    let (mut verdicts, mut suspects) = (FxHashMap::default(), Vec::new());
    for (id, trip) in trips.rows.entries() {
        let Some(course) = trip.course else { continue };
        let judge = || {
            let run = Run::of(id, course, trips, draft);
            let is_possible = run.is_possible();
            run.calls.iter().for_each(|call| is_confirmed[call.0] |= is_possible);
            is_possible
        };
        if !*verdicts.entry((trip.line, course.calls, course.timing)).or_insert_with(judge) {
            suspects.push((id, course));
        }
    }
    if !suspects.is_empty() {
        confirm_namesakes(&draft.network, &mut is_confirmed);
    }
    let (log, mut misplaced) = (files.tables.log, BTreeSet::new());
    for (id, course) in suspects {
        let mut run = Run::of(id, course, trips, draft);
        let strays = run.strays();
        run.calls.retain(|call| is_confirmed[call.0] && !strays.contains(&call.0));
        misplaced.extend(strays.into_iter().filter(|&stop| !is_confirmed[stop]));
        let trip = &mut trips.rows[id];
        let note = |action, reason| log.add((&trips.file, trip.row), action, reason, &trip.id);
        if run.is_possible() {
            note(
                Action::Mended,
                "the trip is impossibly fast, and is kept as a stop may be misplaced",
            );
        } else {
            note(Action::Dropped, "the trip is impossibly fast");
            trip.course = None;
        }
    }
    for stop in misplaced {
        draft.network.stops[stop].is_placeless = true;
        let reason =
            "the stop lies too far from its lines to be reached in time, so it has no place";
        log.add((&files.name("stops"), 1), Action::Mended, reason, &draft.network.stop_ids[stop]);
    }
}

/// A faulty line may have platforms of its own, beside others of that name.
fn confirm_namesakes(network: &Network, is_confirmed: &mut Table<StopId, bool>) {
    let name = |stop: StopId| &network.stop_names[network.station_of(stop)];
    let mut points = FxHashMap::<&str, Vec<Point>>::default();
    for (id, stop) in network.stops.entries().filter(|it| is_confirmed[it.0]) {
        points.entry(name(id)).or_default().push(stop.point);
    }
    for (id, stop) in network.stops.entries() {
        let mut namesakes = points.get(name(id)).into_iter().flatten().take(MOST_NAMESAKES);
        is_confirmed[id] |= namesakes.any(|it| it.distance(stop.point) <= SAME_PLACE);
    }
}

impl Run {
    fn of(trip: TripRowId, course: Course, trips: &Trips, draft: &Draft) -> Self {
        let stops = &draft.network.stops;
        let calls = trips.calls.lists[course.calls].iter().zip(&draft.timings.lists[course.timing]);
        let calls = calls.filter(|(call, _)| !stops[call.stop].is_placeless);
        Self {
            calls: calls.map(|(call, &time)| (call.stop, stops[call.stop].point, time)).collect(),
            top_speed: match draft.network.lines[trips.rows[trip].line].mode() {
                Mode::Rail => 125.0,
                // It may fly.
                Mode::Other => 300.0,
                // Well above any bus, since feeds mislabel trains.
                _ => 80.0,
            },
        }
    }

    /// Time that is lacking adds up from hop to hop, so a run of short hops in no time is caught too.
    fn is_possible(&self) -> bool {
        let mut lacking = 0.0;
        self.calls.windows(2).all(|hop| {
            let (from, to) = (hop[0], hop[1]);
            let stood = f64::from((from.2.departure - from.2.arrival).0);
            lacking =
                f64::max(lacking - stood, 0.0) + self.lack(from.1.distance(to.1), from.2, to.2);
            lacking <= ROUNDING
        })
    }

    /// The stops that lie so far off the way that no other time at them would help.
    fn strays(&self) -> BTreeSet<StopId> {
        let strays = self.calls.windows(3).filter(|calls| {
            let (before, own, after) = (calls[0], calls[1], calls[2]);
            let is_too_far = |metres| self.lack(metres, before.2, after.2) > ROUNDING;
            is_too_far(before.1.distance(own.1) + own.1.distance(after.1))
                && !is_too_far(2.0 * before.1.distance(after.1))
        });
        strays.map(|calls| calls[1].0).collect()
    }

    /// How many seconds more it takes to go so far than lie between two calls.
    fn lack(&self, metres: f64, from: CallTime, to: CallTime) -> f64 {
        metres / self.top_speed - f64::from((to.arrival - from.departure).0)
    }
}
