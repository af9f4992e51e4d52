//! Finds where a place is entered, so that a walk does not end in the middle of an airfield.

use std::cmp::Reverse;

use super::nodes::rounded;
use super::sites::Site;
use crate::geo::{Nearby, Plane, Point, meeting};
use crate::network::{EdgeKind, StopId, Streets};
use crate::walk::Grid;

/// A place whose outline lies this many metres from its centre is large.
const LARGE: f64 = 100.0;
/// The terminals of an airport that is mapped as a point lie within this many metres.
const AIRFIELD: f64 = 3000.0;
/// Gates that lie nearer than this many metres to a better one are left out.
const LEAST_SPACING: f64 = 60.0;
/// A longer side, in metres, is not searched for the ways across it.
const LONGEST_SIDE: f64 = 5000.0;

pub(super) struct Gatekeeper<'a> {
    grid: &'a Grid,
    stops: &'a Nearby<StopId>,
    terminals: Nearby<Point>,
}

impl<'a> Gatekeeper<'a> {
    pub fn new(grid: &'a Grid, stops: &'a Nearby<StopId>, terminals: &[Point]) -> Self {
        Self { grid, stops, terminals: Nearby::new(terminals.iter().map(|&it| (it, it))) }
    }

    /// The one with the most stops around it comes first, and the rest are spread out.
    pub fn gates(&self, streets: &Streets, sites: &[Site]) -> Vec<Point> {
        let mut all: Vec<_> =
            sites.iter().filter(|it| it.radius == 0).flat_map(|it| self.of(streets, it)).collect();
        all.sort_by_cached_key(|&gate| {
            (Reverse(self.stops.around(gate, 400.0).count()), gate.lat, gate.lon)
        });
        let mut gates = Vec::from_iter(all.first().copied());
        while gates.len() < Streets::MOST_GATES {
            let spacing = |gate: &Point| {
                gates.iter().map(|it| Plane::around(*it).distance(*it, *gate) as u32).min()
            };
            match all.iter().max_by_key(|gate| spacing(gate)) {
                Some(gate) if spacing(gate) >= Some(LEAST_SPACING as u32) => gates.push(*gate),
                _ => break,
            }
        }
        gates
    }

    fn of(&self, streets: &Streets, site: &Site) -> Vec<Point> {
        let corners = || site.outline.iter().map(|side| side[0]);
        let radius = corners().map(|corner| corner.distance(site.centre)).fold(0.0, f64::max);
        let mut gates = Vec::new();
        if site.is_airport {
            gates.extend(
                self.terminals.around(site.centre, if radius > 0.0 { radius } else { AIRFIELD }),
            );
        }
        if gates.is_empty() {
            gates.clone_from(&site.entrances);
        }
        if gates.is_empty() && radius > LARGE {
            gates.extend(site.outline.iter().flat_map(|&side| self.ways_across(streets, side)));
        }
        if gates.is_empty() && radius > LARGE {
            gates.extend(corners());
        }
        gates
    }

    fn ways_across(&self, streets: &Streets, [from, to]: [Point; 2]) -> Vec<Point> {
        let (plane, length) = (Plane::around(from.toward(to, 0.5)), from.distance(to));
        if length > LONGEST_SIDE {
            return Vec::new();
        }
        let edges = self.grid.edges_near(plane, length / 2.0).into_iter();
        let walkable = edges.filter(|&edge| {
            let edge = streets.edges[edge];
            matches!(edge.kind, EdgeKind::Ground | EdgeKind::Steps)
                && !edge.traits.is_underground
                && !edge.traits.is_private
        });
        let place = |ends: [Point; 2]| ends.map(|end| plane.place(end));
        let meetings = walkable
            .flat_map(|edge| streets.segments(edge))
            .filter_map(|segment| meeting(place([from, to]), place(segment)));
        meetings.map(|[share, _]| rounded(from.toward(to, share))).collect()
    }
}
