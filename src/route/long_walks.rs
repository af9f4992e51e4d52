//! Finds the long walks between two rides that would get a rider through in some span of time.
//!
//! Trying all of them would slow every search tenfold. So passes from both ends show where riders
//! can be, and only walks that join the two sides count. A side that is small, as on an island, tries
//! all of its own, and may so grow toward the other.

use rustc_hash::FxHashMap;

use super::bounds::{Earliest, Latest};
use super::changes::{Changes, LongWalk, LongWalks};
use super::query::Query;
use super::raptor::Limits;
use crate::geo::Point;
use crate::network::{LONGEST_CHANGE_WALK, StopId};
use crate::order::Order;
use crate::time::Seconds;
use crate::walk::WIDEST_CHANGE_WALK;

/// A side with no more stops than this is small. No more than this many of a large one are tried.
const FEW: usize = 32;

/// Where a rider can get off or must board, and when.
type Side = Vec<(StopId, Seconds)>;

/// None if no journey leaves at `from` or later and arrives by `until`, even with long walks.
/// `usual` is a pass from then with none.
pub(crate) fn needed(
    query: &Query,
    [from, until]: [Seconds; 2],
    usual: Option<Earliest>,
) -> Option<LongWalks> {
    let walks = LongWalks::default();
    let mut finder =
        Finder { query, from, until, usual, first_change: None, walks, is_through: false };
    let alightings = finder.grow::<true>();
    if alightings.len() > FEW {
        let first = alightings.iter().map(|&(_, time)| time).min();
        finder.first_change =
            first.map(|it| it + query.changes.gait.over(LONGEST_CHANGE_WALK).time);
        let boardings = finder.grow::<false>();
        if boardings.len() > FEW {
            finder.join(&alightings, &boardings);
        }
    }
    finder.is_through.then_some(finder.walks)
}

struct Finder<'a> {
    query: &'a Query<'a>,
    from: Seconds,
    until: Seconds,
    usual: Option<Earliest>,
    /// No long walk ends sooner, so the first backward pass need go no further.
    first_change: Option<Seconds>,
    walks: LongWalks,
    is_through: bool,
}

impl Finder<'_> {
    /// Adds the long walks of one side for as long as it is small.
    fn grow<const FORWARD: bool>(&mut self) -> Side {
        let mut tried = Vec::new();
        loop {
            let side = self.side::<FORWARD>();
            let mut walks = Vec::new();
            for &(stop, _) in side.iter().filter(|_| side.len() <= FEW) {
                if !tried.contains(&stop) {
                    tried.push(stop);
                    walks.extend(self.query.changes.long_walks_at(stop, FORWARD));
                }
            }
            if walks.is_empty() {
                return side;
            }
            self.walks.extend(&walks);
        }
    }

    fn side<const FORWARD: bool>(&mut self) -> Side {
        let changes = Changes { long_walks: &self.walks, ..self.query.changes };
        let (query, ahead) = (Query { changes, ..*self.query }, self.query.transit.most_ahead());
        let from = self.first_change.take().unwrap_or(self.from);
        let limits = Limits::within(self.until - from + ahead);
        if FORWARD {
            let earliest = match self.usual.take() {
                Some(usual) => usual.with_more_ends(&query, self.from, limits),
                None => Earliest::from(&query, self.from, limits),
            };
            self.is_through |= earliest.arrival().is_some();
            earliest.alightings().filter(|&(_, time)| time <= self.until + ahead).collect()
        } else {
            let latest = Latest::until(&query, self.until, limits, None);
            self.is_through |= latest.departure().is_some();
            latest.boardings().filter(|&(_, time)| time >= self.from).collect()
        }
    }

    fn join(&mut self, alightings: &Side, boardings: &Side) {
        let Changes { network, gait, .. } = self.query.changes;
        let cell_of = cells(boardings.iter().map(|&(stop, _)| network.stops[stop].point));
        let mut soonest = FxHashMap::default();
        for &(stop, time) in alightings {
            let known = soonest.entry(cell_of(network.stops[stop].point)).or_insert(time);
            *known = time.min(*known);
        }
        let mut soonest_near = FxHashMap::default();
        let mut hopeful = Vec::new();
        for &(stop, time) in boardings {
            let [row, column] = cell_of(network.stops[stop].point);
            let near = *soonest_near.entry([row, column]).or_insert_with(|| {
                let around =
                    (0..9).filter_map(|it| soonest.get(&[row + it / 3 - 1, column + it % 3 - 1]));
                around.copied().fold(Seconds::FOREVER, Seconds::min)
            });
            if near + gait.over(LONGEST_CHANGE_WALK).time <= time {
                hopeful.push((near - time, stop, time));
            }
        }
        hopeful.order();
        let mut alightings = alightings.clone();
        alightings.order();
        for &(_, stop, time) in hopeful.iter().take(FEW) {
            let in_time = |it: &LongWalk| {
                let first = alightings.get(alightings.partition_point(|&(stop, _)| stop < it.from));
                first.is_some_and(|&(stop, alighted)| {
                    stop == it.from && alighted + it.walk.time <= time
                })
            };
            let joining: Vec<_> =
                self.query.changes.long_walks_at(stop, false).into_iter().filter(in_time).collect();
            self.is_through |= !joining.is_empty();
            self.walks.extend(&joining);
        }
    }
}

/// A grid on which no long walk to one of these points comes from beyond the next cell.
fn cells(points: impl Iterator<Item = Point>) -> impl Fn(Point) -> [i32; 2] {
    let nearest_to_a_pole = points.max_by_key(|point| point.lat.abs()).unwrap_or_default();
    let reach = f64::from(WIDEST_CHANGE_WALK);
    let corner = crate::geo::Plane::around(nearest_to_a_pole).point([reach, reach]);
    let size = [corner.lat - nearest_to_a_pole.lat, corner.lon - nearest_to_a_pole.lon];
    move |point| [point.lat.div_euclid(size[0]), point.lon.div_euclid(size[1])]
}
