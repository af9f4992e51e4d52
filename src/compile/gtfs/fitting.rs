//! Cuts a shape at a pattern's stops, and simplifies each hop.

use crate::geo::Point;

/// Metres by which a drawn line may stray from the shape.
const TOLERANCE: f64 = 5.0;

/// Metres. A stop further than this from the shape is joined by straight lines.
const FURTHEST_STOP: f64 = 500.0;

/// Metres. With stops further from it than this on the mean, a shape is tried in other ways.
const POOR_FIT: f64 = 50.0;

/// Stops times shape points, for one pattern and for a feed. Past these, lines are drawn straight.
const LARGEST_FIT: usize = 50_000_000;
const MOST_WORK: u64 = 4_000_000_000;

/// How deep splits may nest before they are kept near the middle. On a zigzag or a spiral, each
/// would otherwise take off one point, and the work would grow with the square of the points.
const FREE_SPLITS: u32 = 16;

/// Metres east and north.
type Flat = [f64; 2];

#[derive(Default)]
pub(super) struct Fitter {
    work: u64,
}

impl Fitter {
    /// The bends between each two stops, or nothing if the shape is of no use.
    pub fn hops(&mut self, stops: &[Point], shape: &[Point]) -> Vec<Vec<Point>> {
        let size = stops.len().saturating_mul(shape.len());
        if shape.len() < 2 || size > LARGEST_FIT || self.work > MOST_WORK {
            return Vec::new();
        }
        self.work += size as u64;
        let flatten = flattener(stops[0]);
        let stops: Vec<Flat> = stops.iter().map(&flatten).collect();
        let fit = |shape: Vec<Point>| {
            let line: Vec<Flat> = shape.iter().map(&flatten).collect();
            (nearest_in_order(&stops, &line), line, shape)
        };
        let mut best = fit(shape.to_vec());
        let is_poor = |strays: f64| strays > POOR_FIT * stops.len() as f64;
        if is_poor(best.0.1) {
            for other in other_ways(shape) {
                self.work += (stops.len() * other.len()) as u64;
                let other = fit(other);
                if 2.0 * other.0.1 < best.0.1 {
                    best = other;
                }
            }
        }
        let ((segments, _), line, shape) = best;
        let hop = |(ends, segments): (&[Flat], &[usize])| {
            let [from, to] =
                [0, 1].map(|end| foot(ends[end], line[segments[end]], line[segments[end] + 1]));
            if gap(from, ends[0]).max(gap(to, ends[1])) > FURTHEST_STOP {
                return Vec::new();
            }
            let way = [&[from], &line[segments[0] + 1..=segments[1]], &[to]].concat();
            self.bends(&way).into_iter().map(|bend| rounded(shape[segments[0] + bend])).collect()
        };
        stops.windows(2).zip(segments.windows(2)).map(hop).collect()
    }

    /// Douglas and Peucker's algorithm: the inner points that matter, in order.
    fn bends(&mut self, way: &[Flat]) -> Vec<usize> {
        let (mut bends, mut spans) = (Vec::new(), vec![(0, way.len() - 1, 0)]);
        while let Some((start, end, depth)) = spans.pop().filter(|_| self.work <= MOST_WORK) {
            self.work += (end - start) as u64;
            let stray = |at: usize| (gap(way[at], foot(way[at], way[start], way[end])), at);
            let furthest = |margin: usize| {
                (start + 1 + margin..end - margin).map(stray).max_by(|a, b| a.0.total_cmp(&b.0))
            };
            let Some((_, worst)) = furthest(0).filter(|&(metres, _)| metres > TOLERANCE) else {
                continue;
            };
            let central = (depth >= FREE_SPLITS).then(|| furthest((end - start) / 4)).flatten();
            let at = central.map_or(worst, |(_, at)| at);
            bends.push(at);
            spans.extend([(start, at, depth + 1), (at, end, depth + 1)]);
        }
        bends.sort_unstable();
        bends
    }
}

/// A shape may run backward, and a ring may start anywhere.
fn other_ways(shape: &[Point]) -> Vec<Vec<Point>> {
    let backward: Vec<_> = shape.iter().rev().copied().collect();
    match shape[0].distance(backward[0]) <= FURTHEST_STOP {
        true => vec![shape.repeat(2), backward.repeat(2)],
        false => vec![backward],
    }
}

/// A segment of the line for each stop, never going back, and their least distance in all. Taking
/// each stop's nearest would go wrong where a line passes a street twice.
fn nearest_in_order(stops: &[Flat], line: &[Flat]) -> (Vec<usize>, f64) {
    let count = line.len() - 1;
    // The least total with the latest stop at or before each segment, and whether it is at it.
    let mut least = vec![0.0; count];
    let mut is_at = vec![false; stops.len() * count];
    for (&stop, is_at) in stops.iter().zip(is_at.chunks_mut(count)) {
        let mut best = f64::INFINITY;
        for ((ends, least), is_at) in line.windows(2).zip(&mut least).zip(is_at) {
            let total = *least + gap(stop, foot(stop, ends[0], ends[1]));
            *is_at = total < best;
            best = best.min(total);
            *least = best;
        }
    }
    let mut last = count - 1;
    let backward = is_at.chunks(count).rev().map(|is_at| {
        last = is_at[..=last].iter().rposition(|&is_at| is_at).unwrap_or(0);
        last
    });
    let mut segments: Vec<usize> = backward.collect();
    segments.reverse();
    (segments, least[count - 1])
}

fn flattener(origin: Point) -> impl Fn(&Point) -> Flat {
    const METRES: f64 = 0.111_195;
    const HALF_TURN: i32 = 180_000_000;
    let narrowing = libm::cos(origin.degrees().0.to_radians());
    move |point| {
        let east = (point.lon - origin.lon + HALF_TURN).rem_euclid(2 * HALF_TURN) - HALF_TURN;
        [f64::from(east) * METRES * narrowing, f64::from(point.lat - origin.lat) * METRES]
    }
}

/// The place on a segment that is nearest to a point.
fn foot(point: Flat, start: Flat, end: Flat) -> Flat {
    let (east, north) = (end[0] - start[0], end[1] - start[1]);
    let along = (point[0] - start[0]) * east + (point[1] - start[1]) * north;
    let share = (along / (east * east + north * north + 1e-9)).clamp(0.0, 1.0);
    [start[0] + share * east, start[1] + share * north]
}

fn gap(a: Flat, b: Flat) -> f64 {
    let (east, north) = (a[0] - b[0], a[1] - b[1]);
    (east * east + north * north).sqrt()
}

/// To the precision that a snapshot keeps.
fn rounded(point: Point) -> Point {
    let [lat, lon] = [point.lat, point.lon].map(|micro| (micro + 5).div_euclid(10) * 10);
    Point { lat, lon }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn zigzag(step: f64) -> Flat {
        [step % 2.0 * 15.0, step * 11.0]
    }

    fn spiral(step: f64) -> Flat {
        [step * libm::cos(step), step * libm::sin(step)]
    }

    fn meander(step: f64) -> Flat {
        [libm::sin(step / 9.0) * 40.0, step * 3.0]
    }

    #[test]
    fn winding_ways_are_simplified_within_the_tolerance_in_a_few_passes() {
        for curve in [zigzag, spiral, meander] {
            let way: Vec<Flat> = (0..20_000).map(f64::from).map(curve).collect();
            let mut fitter = Fitter::default();
            let kept = [vec![0], fitter.bends(&way), vec![way.len() - 1]].concat();
            for ends in kept.windows(2) {
                let stray = |&point| gap(point, foot(point, way[ends[0]], way[ends[1]]));
                assert!(way[ends[0]..ends[1]].iter().map(stray).all(|it| it <= TOLERANCE));
            }
            let passes = fitter.work / way.len() as u64;
            assert!(passes < 50, "{passes} passes");
        }
    }
}
