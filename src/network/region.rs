//! The part of a large network that a request is planned on. See `docs/method.md`.
//!
//! Nobody crosses a country by town bus. So the search has every line around the journey's ends,
//! and between them only those that carry people far.

use super::{LineId, Mode, Network};
use crate::geo::Point;
use crate::table::Table;
use crate::tuning::{AROUND_AN_END, LONG_LINE, LONGEST_DETOUR, PLANNED_WHOLE};

/// Where each line runs. Empty for a network that is always planned on whole.
pub(crate) struct Territories(Table<LineId, Option<Territory>>);

#[derive(Clone, Copy)]
struct Territory {
    /// Of a box around its stops, in space, which needs no care for the poles or the date line.
    corners: [[f32; 3]; 2],
    carries_far: bool,
}

/// The points that a journey passes, in order.
#[derive(Clone, Default)]
pub(crate) struct Region {
    pub points: Vec<Point>,
    /// How often the distances have been tripled.
    pub widenings: u32,
}

impl Territories {
    pub fn new(network: &Network) -> Self {
        if network.stops.len() <= PLANNED_WHOLE {
            return Self(Table::default());
        }
        let places: Table<_, _> = network.stops.iter().map(|stop| in_space(stop.point)).collect();
        let mut boxes = Table::<LineId, _>::filled(None, network.lines.len());
        for (pattern, calls) in network.calls.entries() {
            let [least, most] =
                boxes[network.patterns[pattern].line].get_or_insert([places[calls[0].stop]; 2]);
            for place in calls.iter().map(|call| places[call.stop]) {
                *least = [0, 1, 2].map(|axis| least[axis].min(place[axis]));
                *most = [0, 1, 2].map(|axis| most[axis].max(place[axis]));
            }
        }
        let territory = |(line, corners): (LineId, &Option<[[f32; 3]; 2]>)| {
            let corners @ [least, most] = (*corners)?;
            let is_trunk =
                matches!(network.lines[line].mode(), Mode::Rail | Mode::Subway | Mode::Ferry);
            Some(Territory { corners, carries_far: is_trunk || apart(least, most) >= LONG_LINE })
        };
        Self(boxes.entries().map(territory).collect())
    }

    /// Whether every request is planned on the whole network.
    pub fn is_small(&self) -> bool {
        self.0.is_empty()
    }

    #[cfg(feature = "compile")]
    pub fn carries_far(&self, line: LineId) -> bool {
        self.0[line].is_some_and(|it| it.carries_far)
    }

    /// A region without points has every line. So has any region a line that only live data runs.
    pub fn lines_in(&self, network: &Network, region: &Region) -> Table<LineId, bool> {
        if self.is_small() || region.points.is_empty() {
            return Table::filled(true, network.lines.len());
        }
        let points = Vec::from_iter(region.points.iter().map(|&it| in_space(it)));
        let is_in = |it: Territory| {
            let is_on_the_way = |leg: &[[f32; 3]]| {
                let length = apart(leg[0], leg[1]);
                let detour = LONGEST_DETOUR.min(2.0 * AROUND_AN_END + 3.0 * length);
                it.distance(leg[0]) + it.distance(leg[1]) <= 2.0 * length + region.widened(detour)
            };
            points.iter().any(|&point| it.distance(point) <= region.widened(AROUND_AN_END))
                || it.carries_far && points.windows(2).any(is_on_the_way)
        };
        self.0.iter().map(|it| it.is_none_or(is_in)).collect()
    }
}

impl Territory {
    fn distance(self, point: [f32; 3]) -> f32 {
        let [least, most] = self.corners;
        apart(point, [0, 1, 2].map(|axis| point[axis].clamp(least[axis], most[axis])))
    }
}

impl Region {
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        Self { points: points.into_iter().collect(), widenings: 0 }
    }

    /// Whether a rider at this point may have come within a walk of a line that is left out.
    pub fn is_at_its_edge(&self, point: Point) -> bool {
        let is_far = |&own: &Point| own.distance(point) as f32 > 0.9 * self.widened(AROUND_AN_END);
        self.points.iter().all(is_far)
    }

    fn widened(&self, metres: f32) -> f32 {
        metres * 3_u32.pow(self.widenings) as f32
    }
}

fn in_space(point: Point) -> [f32; 3] {
    point.in_space().map(|metres| metres as f32)
}

fn apart(one: [f32; 3], other: [f32; 3]) -> f32 {
    [0, 1, 2].map(|axis| (one[axis] - other[axis]).powi(2)).iter().sum::<f32>().sqrt()
}
