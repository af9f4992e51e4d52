//! Stops that have no real place. They are still served, and are drawn between their neighbours.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Files;
use super::trips::Trips;
use crate::api::Error;
use crate::compile::draft::Draft;
use crate::compile::report::Action;
use crate::geo::Point;
use crate::network::StopId;

/// Metres a second, over the time of a hop and a minute for rounding.
const IMPOSSIBLE_SPEED: f64 = 100.0;
/// For a heap of at least this many names, a lesser speed is suspect enough.
const LARGE_HEAP: usize = 3;
const UNLIKELY_SPEED: f64 = 35.0;
/// Times the feed's median hop. A hop that is too fast, but no longer than this, has a wrong time.
const FAR: f64 = 5.0;

/// `first` is the feed's first stop.
pub(super) fn find_heaps(files: &Files, trips: &Trips, first: usize, draft: &mut Draft) {
    let (heaped, network) = (heaped(trips, first, draft), &mut draft.network);
    for stop in heaped {
        network.stops[stop].is_placeless = true;
        let reason =
            "the stop shares its point with others, far from its lines, so it has no place";
        files.tables.log.add(
            (&files.name("stops"), 1),
            Action::Mended,
            reason,
            &network.stop_ids[stop],
        );
    }
}

pub(super) fn locate(files: &Files, trips: &Trips, draft: &mut Draft) -> Result<(), Error> {
    let network = &mut draft.network;
    let (mut served, mut guesses) = (FxHashSet::default(), BTreeMap::new());
    for calls in trips.calls.lists.iter() {
        served.extend(calls.iter().map(|call| call.stop));
        let is_placeless = |position: &usize| network.stops[calls[*position].stop].is_placeless;
        let (mut before, mut after) = (None, 0);
        for (position, call) in calls.iter().enumerate() {
            if !is_placeless(&position) {
                before = Some(position);
                continue;
            }
            after = (after.max(position)..calls.len())
                .find(|it| !is_placeless(it))
                .unwrap_or(calls.len());
            let point = |position: usize| Some(network.stops[calls.get(position)?.stop].point);
            let guess = match (before.and_then(point), point(after), before) {
                (Some(from), Some(to), Some(start)) => {
                    Some(from.toward(to, (position - start) as f64 / (after - start) as f64))
                }
                (from, to, _) => from.or(to),
            };
            let known = guesses.entry(call.stop).or_insert(guess);
            *known = known.or(guess);
        }
    }
    if 2 * guesses.len() > served.len() {
        return Err(files.error(format!(
            "most of the feed's stops have no coordinates: {} of {}",
            guesses.len(),
            served.len()
        )));
    }
    for (stop, guess) in guesses {
        network.stops[stop].point = guess.unwrap_or_default();
    }
    Ok(())
}

/// Some exporters put every stop that they cannot place on one point.
fn heaped(trips: &Trips, first: usize, draft: &Draft) -> Vec<StopId> {
    let network = &draft.network;
    let mut names: FxHashMap<Point, BTreeSet<&str>> = FxHashMap::default();
    for (id, stop) in network.stops.entries().skip(first).filter(|(_, it)| !it.is_placeless) {
        names
            .entry(stop.point)
            .or_default()
            .insert(&network.stop_names[stop.station.unwrap_or(id)]);
    }
    names.retain(|_, names| names.len() > 1);
    if names.is_empty() {
        return Vec::new();
    }
    // Each hop to or from a heap, as its stop, its length and its speed; and the other hops' lengths.
    let (mut suspects, mut lengths, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    for course in trips.rows.iter().filter_map(|it| it.course).filter(|it| seen.insert(it.calls)) {
        let (calls, times) =
            (&trips.calls.lists[course.calls], &draft.timings.lists[course.timing]);
        for (hop, times) in calls.windows(2).zip(times.windows(2)) {
            let [from, to] = [0, 1].map(|end| network.stops[hop[end].stop]);
            if from.point == to.point || from.is_placeless || to.is_placeless {
                continue;
            }
            let (length, before) = (from.point.distance(to.point), suspects.len());
            let speed = length / f64::from((times[1].arrival - times[0].departure).0 + 60);
            let stops = hop
                .iter()
                .map(|call| call.stop)
                .filter(|&it| names.contains_key(&network.stops[it].point));
            suspects.extend(stops.map(|stop| (stop, length, speed)));
            lengths.extend((suspects.len() == before).then_some(length));
        }
    }
    lengths.sort_by(f64::total_cmp);
    let far = FAR * lengths.get(lengths.len() / 2).unwrap_or(&0.0);
    // For each stop, how many more of its hops are impossible than possible.
    let mut doubts = BTreeMap::<StopId, i32>::new();
    for (stop, length, speed) in suspects {
        let is_large = names[&network.stops[stop].point].len() >= LARGE_HEAP;
        let is_impossible =
            length > far && speed > if is_large { UNLIKELY_SPEED } else { IMPOSSIBLE_SPEED };
        *doubts.entry(stop).or_default() += if is_impossible { 1 } else { -1 };
    }
    doubts.into_iter().filter(|it| it.1 > 0).map(|it| it.0).collect()
}
