//! The part of a walk that lies in the open: along streets where both of its ends join them, and
//! else in a straight line, unless a barrier is in the way.

use std::cell::OnceCell;

use super::search::{StreetSearch, Stretch};
use super::snap::{Grid, handicap};
use crate::geo::{Metres, Nearby, Point};
use crate::network::{Anchor, Edge, Network, StopId, Streets};

/// One end of such a walk.
#[derive(Clone, Copy)]
pub(crate) struct Footing {
    pub point: Point,
    anchor: Option<Anchor>,
}

/// The shortest walk between two sets of footings.
pub(crate) struct Crossing {
    pub distance: Metres,
    /// Indexes into the two sets.
    pub ends: [usize; 2],
    pub stretches: Vec<Stretch>,
    /// It is a straight line, or has a long one at an end.
    pub is_estimated: bool,
}

pub(crate) struct Outdoors {
    search: StreetSearch,
    /// Built on first use, since stops come with their anchors.
    grid: OnceCell<Grid>,
}

impl Footing {
    pub fn of_stop(network: &Network, stop: StopId) -> Self {
        Self { point: network.stops[stop].point, anchor: network.streets.anchor(stop) }
    }

    pub fn is_on_streets(self) -> bool {
        self.anchor.is_some_and(|anchor| !anchor.is_fallback)
    }
}

impl Outdoors {
    pub fn new(streets: &Streets) -> Self {
        Self { search: StreetSearch::new(streets), grid: OnceCell::new() }
    }

    pub fn footing(&self, streets: &Streets, point: Point, is_step_free: bool) -> Footing {
        let handicap = |edge: &Edge| handicap(edge, true, is_step_free);
        Footing {
            point,
            anchor: self.grid(streets).snap(streets, point, Streets::WIDEST_GAP, &handicap),
        }
    }

    pub fn grid(&self, streets: &Streets) -> &Grid {
        self.grid.get_or_init(|| Grid::new(streets))
    }

    /// The length of a straight walk. None if the streets will tell, or a barrier is in the way.
    pub fn estimate(&self, streets: &Streets, from: Footing, to: Footing) -> Option<Metres> {
        let is_ruled_out = (from.is_on_streets() && to.is_on_streets())
            || (!streets.is_empty() && self.grid(streets).barriers.part([from.point, to.point]));
        (!is_ruled_out).then(|| from.point.walk_to(to.point))
    }

    /// Visits each stop within `longest` of a footing, with the distance and that footing's index.
    /// A stop may be visited from several. If `is_backward`, the walks lead to the footings.
    pub fn each_stop_near(
        &mut self,
        (network, stops): (&Network, &Nearby<StopId>),
        from: &[Footing],
        longest: Metres,
        [is_step_free, is_backward]: [bool; 2],
        mut visit: impl FnMut(StopId, Metres, usize),
    ) {
        let streets = &network.streets;
        for (index, &footing) in from.iter().enumerate() {
            for stop in stops.around(footing.point, Point::span_of_walk(longest)) {
                let distance = self.estimate(streets, footing, Footing::of_stop(network, stop));
                if let Some(distance) = distance.filter(|&distance| distance <= longest) {
                    visit(stop, distance, index);
                }
            }
        }
        let (starts, indexes) = anchors(from);
        let Some(first) = starts.first() else { return };
        self.search.spread(streets, &starts, longest, is_step_free, is_backward);
        let radius = starts.iter().map(|it| it.point.distance(first.point)).fold(0.0, f64::max);
        for stop in stops.around(first.point, radius + f64::from(longest)) {
            if let Some(reach) = streets.anchor(stop).and_then(|it| self.search.reach(streets, it))
                && self
                    .estimate(streets, from[indexes[reach.start]], Footing::of_stop(network, stop))
                    .is_none()
            {
                visit(stop, reach.metres(), indexes[reach.start]);
            }
        }
    }

    pub fn cross(
        &mut self,
        streets: &Streets,
        [from, to]: [&[Footing]; 2],
        longest: Metres,
        is_step_free: bool,
    ) -> Option<Crossing> {
        let pairs = (0..from.len()).flat_map(|start| (0..to.len()).map(move |goal| [start, goal]));
        let straight = pairs
            .filter_map(|ends| Some((self.estimate(streets, from[ends[0]], to[ends[1]])?, ends)))
            .min()
            .filter(|&(distance, _)| distance <= longest)
            .map(|(distance, ends)| Crossing {
                distance,
                ends,
                stretches: vec![Stretch::at(from[ends[0]].point), Stretch::at(to[ends[1]].point)],
                is_estimated: true,
            });
        let [(starts, start_indexes), (goals, goal_indexes)] = [from, to].map(anchors);
        let by_street = self.search.join(streets, [&starts, &goals], longest, is_step_free).map(
            |(reach, goal)| Crossing {
                distance: reach.metres(),
                ends: [start_indexes[reach.start], goal_indexes[goal]],
                stretches: self.search.trace(streets, goals[goal], reach),
                is_estimated: starts[reach.start].gap.max(goals[goal].gap)
                    > 10 * Streets::WIDEST_SURE_GAP,
            },
        );
        let by_street = by_street
            .filter(|it| self.estimate(streets, from[it.ends[0]], to[it.ends[1]]).is_none());
        by_street.into_iter().chain(straight).min_by_key(|crossing| crossing.distance)
    }
}

/// With the index of each among the footings.
fn anchors(footings: &[Footing]) -> (Vec<Anchor>, Vec<usize>) {
    footings.iter().zip(0..).filter_map(|(it, index)| Some((it.anchor?, index))).unzip()
}
