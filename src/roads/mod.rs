//! Getting about by bike or by car: along the streets where the snapshot has them, else by estimate.

mod graph;
mod pace;
mod parts;
mod search;
#[cfg(all(test, feature = "streets"))]
mod tests;

use std::cell::OnceCell;

use crate::api::{Turn, WalkStep};
use crate::geo::{Metres, Point};
use crate::network::{Network, Streets};
use crate::time::Seconds;
use crate::walk::{Stretch, steps_along};
use graph::{Footing, Map};
use pace::Cost;
use search::Search;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Wheels {
    /// Metres a second.
    Bike {
        speed: f64,
    },
    Car,
}

/// A way by bike or by car, without the time to lock or to park.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Drive {
    pub time: Seconds,
    pub distance: Metres,
}

/// A place to set off from, so long after the clock starts.
#[derive(Clone, Copy)]
pub(crate) struct Start {
    pub point: Point,
    pub after: Seconds,
}

/// The line and the directions of a drive.
pub(crate) struct Track {
    pub line: Vec<Point>,
    pub steps: Vec<WalkStep>,
    /// Some of it is a straight line, since no streets show the way.
    pub is_estimated: bool,
}

/// The indexes that driving needs. They are built when first used, and serve one network.
#[derive(Default)]
pub(crate) struct Roads {
    map: OnceCell<Map>,
}

impl Roads {
    /// For each target: the index of the start that gets there first, and the drive from it. None
    /// where that and the start's `after` take over `longest`. Unless `is_onward`, the drives lead
    /// from the targets to the starts.
    ///
    /// Along streets a bike's "first" is by the time as it is felt, as is its choice of way.
    pub fn spread(
        &self,
        network: &Network,
        wheels: Wheels,
        (starts, is_onward): (&[Start], bool),
        targets: &[Point],
        longest: Seconds,
    ) -> Vec<Option<(usize, Drive)>> {
        let total = |(start, drive): &(usize, Drive)| starts[*start].after + drive.time;
        let places: Vec<_> = starts.iter().map(|it| it.point.in_space()).zip(0..).collect();
        // Chords tell the best start without trigonometry for each pair.
        let estimate = |places: &[([f64; 3], usize)], target: Point| {
            let there = target.in_space();
            let times = places.iter().map(|&(place, start)| {
                let metres = chord(place, there) / Point::span_of_walk(1);
                (f64::from(starts[start].after.0) + wheels.seconds_for(metres), start)
            });
            let (_, start) = times.min_by(|a, b| a.0.total_cmp(&b.0))?;
            Some((start, wheels.estimate([starts[start].point, target])))
                .filter(|it| total(it) <= longest)
        };
        let Some(map) = self.map(network) else {
            return targets.iter().map(|&target| estimate(&places, target)).collect();
        };

        let (mut anchors, mut indexes, mut unmapped) = (Vec::new(), Vec::new(), Vec::new());
        let earliest = starts.iter().map(|it| it.after).min().unwrap_or_default();
        for (index, start) in starts.iter().enumerate() {
            match map.footing(wheels, start.point) {
                Footing::On(anchor) => {
                    anchors.push((anchor, Cost::of_wait(start.after - earliest)));
                    indexes.push(index);
                }
                Footing::Unmapped => unmapped.push(places[index]),
                Footing::Stranded => {}
            }
        }
        let range = wheels.top_speed() * f64::from((longest - earliest).0 + 1);
        let footing = |&target: &Point| {
            let there = target.in_space();
            let is_in_range = places.iter().any(|it| chord(it.0, there) <= range);
            if is_in_range { map.footing(wheels, target) } else { Footing::Stranded }
        };
        let footings: Vec<_> = targets.iter().map(footing).collect();
        let mut search = Search::new(map, wheels, anchors, is_onward);
        let limit = Cost::of_wait(longest - earliest).time.saturating_add(500);
        search.spread(footings.iter().filter_map(|it| it.anchor()), limit);

        let by_street = |anchor| {
            let reach = search.reach(anchor)?;
            let (start, Cost { time, length, .. }) = (indexes[reach.start], reach.cost);
            let time = Seconds((time.saturating_add(500) / 1000) as i32) + earliest;
            let distance = length.saturating_add(5) / 10;
            Some((start, Drive { time: time - starts[start].after, distance }))
                .filter(|it| total(it) <= longest)
        };
        let best = |(&target, footing): (&Point, &Footing)| match *footing {
            Footing::On(anchor) => {
                by_street(anchor).into_iter().chain(estimate(&unmapped, target)).min_by_key(total)
            }
            Footing::Unmapped => estimate(&places, target),
            Footing::Stranded => None,
        };
        targets.iter().zip(&footings).map(best).collect()
    }

    /// The way that `spread` found from one point to another. Its steps add up to `distance`.
    pub fn track(
        &self,
        network: &Network,
        wheels: Wheels,
        ends: [Point; 2],
        distance: Metres,
    ) -> Track {
        self.map(network).and_then(|map| track(map, wheels, ends, distance)).unwrap_or_else(|| {
            let steps = vec![WalkStep::new(Turn::Start, distance)];
            Track { line: ends.into(), steps, is_estimated: true }
        })
    }

    /// None for streets without rules too, on which a drive would ignore one-way streets.
    fn map(&self, network: &Network) -> Option<&Map> {
        network.roadways.has_rules.then(|| self.map.get_or_init(|| Map::new(network)))
    }
}

fn track(map: &Map, wheels: Wheels, [from, to]: [Point; 2], distance: Metres) -> Option<Track> {
    let (start, goal) = (map.footing(wheels, from).anchor()?, map.footing(wheels, to).anchor()?);
    let runs = Search::new(map, wheels, vec![(start, Cost::default())], true).join(goal)?;
    let (mut stretches, mut is_pushed) = (vec![Stretch::at(from)], vec![false]);
    for (edge, [from, to]) in runs {
        let how = map.streets.edges[edge].traits.rules.bike[usize::from(from < to)];
        stretches.push(Stretch { edge: Some(edge), points: map.streets.stretch(edge, from, to) });
        is_pushed.push(wheels != Wheels::Car && !how.is_ridden());
    }
    stretches.push(Stretch::at(to));
    let mut line: Vec<_> = stretches.iter().flat_map(|it| &it.points).copied().collect();
    line.dedup();
    line.resize(line.len().max(2), to);
    Some(Track {
        line,
        steps: steps_along(&map.streets, from, (&stretches, &is_pushed), distance),
        is_estimated: start.gap.max(goal.gap) > 10 * Streets::WIDEST_SURE_GAP,
    })
}

fn chord(from: [f64; 3], to: [f64; 3]) -> f64 {
    (0..3).map(|axis| (to[axis] - from[axis]) * (to[axis] - from[axis])).sum::<f64>().sqrt()
}
