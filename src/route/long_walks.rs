//! Finds the long walks between two rides that a request needs.
//!
//! Trying all of them would slow every search tenfold. So passes from both ends show where riders
//! can be, and only walks that join the two sides and gain time count. A side that is small, as on
//! an island, tries all of its own, and may so grow toward the other.

use std::cell::LazyCell;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::bands::{Start, first_width};
use super::bounds::{Earliest, Latest};
use super::changes::{Changes, LongWalk, LongWalks};
use super::cost::Settings;
use super::query::Query;
use super::raptor::Limits;
use crate::geo::{Metres, Plane, Point};
use crate::network::{LONGEST_CHANGE_WALK, StopId};
use crate::time::Seconds;
use crate::tuning::MOST_LONG_WALK_STOPS;
use crate::walk::WIDEST_CHANGE_WALK;

/// Where a rider can get off or must board, and when.
type Side = Vec<(StopId, Seconds)>;

/// Also gives the start of a search with those walks. That is None if there is no journey with a ride.
pub(crate) fn needed(query: &Query, settings: Settings) -> (LongWalks, Option<Start>) {
    let mut finder = Finder { query, walks: LongWalks::default(), tried: Vec::new() };
    let stops = &query.transit.network.stops;
    if stops.len() <= MOST_LONG_WALK_STOPS {
        stops.ids().for_each(|stop| finder.walks.extend(&query.changes.long_walks_at(stop, true)));
        let start = Start::of(&finder.query(), settings);
        return (finder.walks, start);
    }
    let (mut start, mut is_growing) = (Start::of(query, settings), true);
    while is_growing && let Some((walks, grows)) = finder.more(start.as_ref(), settings) {
        finder.walks.extend(&walks);
        is_growing = grows;
        start = match start {
            Some(start) => start.with_walks(&finder.query(), settings, &walks),
            None => Start::of(&finder.query(), settings),
        };
    }
    (finder.walks, start)
}

/// For a search without a destination: the nearest long walks of each stop that has few short ones.
/// There a long walk may save hours, and in a town only minutes.
#[cfg(feature = "cli")]
pub(crate) fn where_sparse(changes: &Changes) -> LongWalks {
    use crate::order::Order;

    const FEW: usize = 8;
    let Changes { network, footways, .. } = changes;
    let is_sparse = |&stop: &StopId| footways.is_served[stop] && network.walks[stop].len() <= FEW;
    let nearest = |stop| {
        let mut walks = changes.long_walks_at(stop, true);
        walks.order_by_key(|it| (it.walk.time, it.to));
        walks.into_iter().take(FEW)
    };
    let mut walks = LongWalks::default();
    walks.extend(&Vec::from_iter(network.stops.ids().filter(is_sparse).flat_map(nearest)));
    walks
}

struct Finder<'a> {
    query: &'a Query<'a>,
    walks: LongWalks,
    /// The stops of small sides whose walks have been added, onward or back.
    tried: Vec<(StopId, bool)>,
}

impl Finder<'_> {
    fn query(&self) -> Query<'_> {
        Query { changes: Changes { long_walks: &self.walks, ..self.query.changes }, ..*self.query }
    }

    /// Further walks, and whether they are those of a small side, which may then grow again.
    fn more(&mut self, start: Option<&Start>, settings: Settings) -> Option<(Vec<LongWalk>, bool)> {
        let query = &self.query();
        let horizon = query.transit.timetable.horizon;
        let time = start.map_or(horizon, |start| start.least + first_width(settings));
        let [from, until] =
            if query.arrive_by { [query.at - time, query.at] } else { [query.at, query.at + time] };
        let (own_earliest, own_latest);
        let earliest = match start.and_then(|it| it.earliest.as_deref()) {
            Some(earliest) => earliest,
            None => {
                own_earliest =
                    Earliest::from(query, from, Limits::within(time + query.transit.most_ahead()));
                &own_earliest
            }
        };
        let alightings: Side = earliest.alightings().filter(|it| it.1 <= until).collect();
        // No long walk ends sooner, so the backward pass need go no further.
        let from = alightings.iter().map(|it| it.1).min()?
            + query.changes.gait.over(LONGEST_CHANGE_WALK).time;
        let latest = match start.and_then(|it| it.latest.as_ref()) {
            Some(latest) => latest,
            None => {
                own_latest = Latest::until(query, until, Limits::within(until - from), None);
                &own_latest
            }
        };
        let boardings: Side = latest.boardings().filter(|it| it.1 >= from).collect();

        let mut untried = Vec::new();
        for (side, is_onward) in [(&alightings, true), (&boardings, false)] {
            let stops = side.iter().filter(|_| side.len() <= MOST_LONG_WALK_STOPS);
            untried.extend(stops.map(|it| (it.0, is_onward)).filter(|it| !self.tried.contains(it)));
        }
        let walks_at = |&(stop, is_onward): &_| query.changes.long_walks_at(stop, is_onward);
        let walks: Vec<_> = untried.iter().flat_map(walks_at).collect();
        if !walks.is_empty() {
            self.tried.extend(untried);
            return Some((walks, true));
        }
        let walks = joining(query, earliest, &alightings, &boardings);
        (!walks.is_empty()).then_some((walks, false))
    }
}

/// The walks that get a rider to a boarding in time, and sooner than any shorter walk does.
fn joining(
    query: &Query,
    earliest: &Earliest,
    alightings: &Side,
    boardings: &Side,
) -> Vec<LongWalk> {
    let Changes { network, gait, .. } = query.changes;
    let point = |stop: StopId| network.stops[stop].point;
    let cell_of = cells(boardings.iter().map(|&(stop, _)| point(stop)));
    let mut by_cell = FxHashMap::<_, Vec<_>>::default();
    for &(stop, time) in alightings {
        by_cell.entry(cell_of(point(stop))).or_default().push((time, point(stop)));
    }
    by_cell.values_mut().for_each(|cell| cell.sort_unstable_by_key(|&(time, _)| time));

    // The stops to which a walk leaves the most time to spare. The least hopeful is on top.
    let (shortest, mut hopeful) = (gait.over(LONGEST_CHANGE_WALK).time, BinaryHeap::new());
    for &(stop, latest) in boardings {
        let to_beat = latest.min(earliest.ready(stop) - Seconds(1));
        let least_hope = hopeful.peek().filter(|_| hopeful.len() == MOST_LONG_WALK_STOPS);
        let enough = least_hope.map_or(to_beat, |&(late, _, _)| to_beat.min(latest + late));
        let ([row, column], mut soonest) = (cell_of(point(stop)), enough + Seconds(1));
        let plane = LazyCell::new(|| Plane::around(point(stop)));
        for cell in (0..9).filter_map(|it| by_cell.get(&[row + it / 3 - 1, column + it % 3 - 1])) {
            for &(alighted, from) in cell {
                if alighted + shortest >= soonest {
                    break;
                }
                let distance =
                    (Plane::length(plane.place(from)) / Point::span_of_walk(1)) as Metres;
                if distance <= WIDEST_CHANGE_WALK.min(query.changes.max_walk) {
                    soonest = soonest.min(alighted + gait.over(distance).time.max(shortest));
                }
            }
        }
        hopeful.extend((soonest <= enough).then_some((soonest - latest, stop, to_beat)));
        if hopeful.len() > MOST_LONG_WALK_STOPS {
            hopeful.pop();
        }
    }
    let mut walks = Vec::new();
    for (_, stop, to_beat) in hopeful {
        let gains = |it: &LongWalk| earliest.first_off(it.from) + it.walk.time <= to_beat;
        walks.extend(query.changes.long_walks_at(stop, false).into_iter().filter(gains));
    }
    walks
}

/// A grid on which no long walk to one of these points comes from beyond the next cell.
fn cells(points: impl Iterator<Item = Point>) -> impl Fn(Point) -> [i32; 2] {
    let nearest_to_a_pole = points.max_by_key(|point| point.lat.abs()).unwrap_or_default();
    let reach = Point::span_of_walk(WIDEST_CHANGE_WALK);
    let corner = Plane::around(nearest_to_a_pole).point([reach, reach]);
    let size = [corner.lat - nearest_to_a_pole.lat, corner.lon - nearest_to_a_pole.lon];
    move |point| [point.lat.div_euclid(size[0]), point.lon.div_euclid(size[1])]
}
