//! Draws how far a rider gets: arrivals at stops, last miles from them onto a grid, and its contours.

use contour::ContourBuilder;

use crate::api::{DayKind, Reach, ReachArea, ReachLimit, Shape};
use crate::geo::{Metres, Plane, Point};
use crate::modes::{Modes, Outset};
use crate::network::FlexZone;
use crate::route::{self, Query, Weights};
use crate::time::Seconds;

const MINUTES: [u32; 3] = [45, 30, 15];
const DAYS: [(DayKind, f64); 2] = [(DayKind::Typical, 0.5), (DayKind::Bad, 0.9)];
/// At a reliability of 1, a rider counts only on changes with this share of a spread to spare.
const MARGIN: f64 = 0.5;
/// Cells are at least this many metres wide, and wider where there would be too many.
const FINEST_CELL: f64 = 80.0;
const MOST_CELLS_ACROSS: f64 = 500.0;

/// The start of a last mile.
struct Source<'a> {
    /// Metres north and east of the origin.
    place: [f64; 2],
    elapsed: f64,
    /// How far it gets, as the crow flies.
    radius: f64,
    /// Seconds for each of those metres.
    pace: f64,
    zone: Option<&'a FlexZone>,
}

pub(super) fn draw(query: &Query, modes: &Modes, weights: Weights, origin: Point) -> Reach {
    let (plane, longest) = (Plane::around(origin), Seconds(60 * MINUTES[0] as i32));
    let source = |Outset { start, furthest, speed, zone }| {
        let gone = (f64::from((longest - start.after).0) * speed) as Metres;
        Source {
            place: plane.place(start.point),
            elapsed: start.after.0.into(),
            radius: Point::span_of_walk(gone.min(furthest)),
            pace: 1000.0 / (speed * Point::span_of_walk(1000)),
            zone,
        }
    };
    let margin = MARGIN * weights.reliability as f64 / Weights::UNIT as f64;
    let mut features = Vec::new();
    for (day, level) in DAYS {
        let booked = query.ends.booked.as_deref().map(|ends| Query { ends, ..*query });
        let arrivals = booked
            .iter()
            .chain([query])
            .flat_map(|query| route::arrivals(query, level, margin, longest));
        let stops: Vec<_> = arrivals.map(|(stop, time)| (stop, time - query.at)).collect();
        let outsets = modes.outsets(&stops, query.is_avoided, day == DayKind::Bad).into_iter();
        let sources: Vec<_> = outsets.filter(|it| it.start.after < longest).map(source).collect();
        let grid = Grid::paint(&sources, plane);
        features.extend(MINUTES.map(|minutes| ReachArea {
            kind: "Feature",
            properties: ReachLimit { minutes, day },
            geometry: Shape { kind: "MultiPolygon", coordinates: grid.polygons(minutes, plane) },
        }));
    }
    Reach { kind: "FeatureCollection", features }
}

/// Rows run north and columns east.
struct Grid {
    corner: [f64; 2],
    cell: f64,
    size: [usize; 2],
    /// Negative seconds, since a contour encloses the greater values.
    values: Vec<f64>,
}

impl Grid {
    fn paint(sources: &[Source], plane: Plane) -> Self {
        let edge = |axis: usize, side: f64| {
            sources.iter().map(|it| side * it.place[axis] + it.radius).fold(0.0, f64::max)
        };
        let extent = [0, 1].map(|axis| edge(axis, 1.0) + edge(axis, -1.0));
        let cell = (extent[0].max(extent[1]) / MOST_CELLS_ACROSS).max(FINEST_CELL);
        // Cells lie alike from one day and setting to the next, so that equal areas are drawn equal.
        let corner = [0, 1].map(|axis| -((edge(axis, -1.0) / cell).ceil() + 2.5) * cell);
        let size = extent.map(|extent| (extent / cell) as usize + 7);
        let pace = sources.iter().map(|it| it.pace).fold(0.0, f64::max);
        let beyond = 60.0 * f64::from(MINUTES[0]) + cell * pace;
        let mut values = vec![-beyond; size[0] * size[1]];
        for source in sources {
            let centre = [0, 1].map(|axis| (source.place[axis] - corner[axis]) / cell - 0.5);
            let radius = source.radius / cell + 1.0;
            let cells = |axis: usize| {
                (centre[axis] - radius).ceil() as usize
                    ..size[axis].min((centre[axis] + radius) as usize + 1)
            };
            for (row, column) in cells(0).flat_map(|row| cells(1).map(move |column| (row, column)))
            {
                let distance = Plane::length([row as f64 - centre[0], column as f64 - centre[1]]);
                let own = -(source.elapsed + distance * cell * source.pace);
                let place = |axis: usize| corner[axis] + ([row, column][axis] as f64 + 0.5) * cell;
                let value = &mut values[row * size[1] + column];
                if distance <= radius
                    && own > *value
                    && source.zone.is_none_or(|it| it.contains(plane.point([0, 1].map(place))))
                {
                    *value = own;
                }
            }
        }
        Self { corner, cell, size, values }
    }

    /// As GeoJSON has them: longitude first, outer rings anticlockwise and holes clockwise.
    fn polygons(&self, minutes: u32, plane: Plane) -> Vec<Vec<Vec<[f64; 2]>>> {
        let builder = ContourBuilder::new(self.size[1], self.size[0], true);
        let contours =
            builder.contours(&self.values, &[-60.0 * f64::from(minutes)]).unwrap_or_default();
        let polygons = contours.iter().flat_map(|contour| contour.geometry().iter());
        polygons
            .map(|polygon| {
                let rings = [polygon.exterior()].into_iter().chain(polygon.interiors()).enumerate();
                rings
                    .map(|(index, ring)| {
                        self.ring(ring.coords().map(|at| [at.y, at.x]), index == 0, plane)
                    })
                    .collect()
            })
            .collect()
    }

    fn ring(
        &self,
        cells: impl Iterator<Item = [f64; 2]>,
        is_outer: bool,
        plane: Plane,
    ) -> Vec<[f64; 2]> {
        let position = |at: [f64; 2]| {
            let (lat, lon) =
                plane.point([0, 1].map(|axis| self.corner[axis] + at[axis] * self.cell)).degrees();
            [lon, lat]
        };
        let mut ring: Vec<_> = cells.map(position).collect();
        let turn: f64 =
            ring.windows(2).map(|pair| (pair[0][0] - pair[1][0]) * (pair[0][1] + pair[1][1])).sum();
        if (turn > 0.0) != is_outer {
            ring.reverse();
        }
        ring
    }
}
