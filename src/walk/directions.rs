//! Tells the way of a walk in steps.

use super::search::Stretch;
use super::spot::Spot;
use crate::api::{Compass, Turn, WalkBy, WalkStep};
use crate::geo::{Metres, Plane, Point};
use crate::network::{EdgeKind, Means, Network, Pathway, StopId, StreetNameId, Streets, Wording};

/// A plain stretch of fewer metres gets no step of its own, nor a nameless one of twice as many.
const LEAST_STEP: f64 = 10.0;
/// A turn compares the directions over so many metres before it and after.
const SIGHT: f64 = 15.0;
/// In degrees: on one street or path, a rider is told only of a sharper turn than this.
const PLAIN_BEND: f64 = 55.0;

/// Out of a station, along the streets, and into another. Each part may be missing.
pub(crate) struct Course {
    ends: [Spot; 2],
    pub(super) leaving: Option<Pathway>,
    pub(super) stretches: Vec<Stretch>,
    pub(super) is_straight_outdoors: bool,
    /// From an entrance.
    pub(super) entering: Option<(StopId, Pathway)>,
}

/// A stretch in the open, from so many metres along the line.
#[derive(Clone, Copy, Default)]
struct Part {
    from: f64,
    name: Option<StreetNameId>,
    by: Option<WalkBy>,
    is_pushed: bool,
}

/// The places of a line on a plane, each with the metres up to it.
struct Line(Vec<([f64; 2], f64)>);

impl Course {
    pub(super) fn straight(ends: [Spot; 2]) -> Self {
        let stretches = ends.map(|end| Stretch::at(end.point)).into();
        Self { ends, leaving: None, stretches, is_straight_outdoors: true, entering: None }
    }

    pub fn line(&self) -> Vec<Point> {
        let [from, to] = self.ends.map(|end| end.point);
        let mut line = vec![from];
        line.extend(
            self.stretches.iter().flat_map(|it| &it.points).filter(|&&it| it != from && it != to),
        );
        line.dedup();
        line.push(to);
        line
    }

    /// Whether any of it is a straight line, where neither streets nor pathways show the way.
    pub fn is_estimated(&self, network: &Network) -> bool {
        // An entrance that no pathways join to its platform gets one of the estimated length.
        let is_made_up = |from: Point, pathway: Pathway| {
            let estimate = from.walk_to(network.stops[pathway.to].point);
            !pathway.is_from_feed() && pathway.quickest.distance == estimate
        };
        self.is_straight_outdoors
            || self.leaving.is_some_and(|it| is_made_up(self.ends[0].point, it))
            || self.entering.is_some_and(|(door, it)| is_made_up(network.stops[door].point, it))
    }

    /// For a rider who has not asked for a way without them.
    pub fn has_steps(&self, network: &Network) -> bool {
        let mut edges = self
            .stretches
            .iter()
            .filter(|it| it.points.first() != it.points.last())
            .filter_map(|it| it.edge);
        let mut indoors = self.leaving.into_iter().chain(self.entering.map(|it| it.1));
        edges.any(|edge| network.streets.edges[edge].kind == EdgeKind::Steps)
            || indoors.any(|it| it.step_free != Some(it.quickest))
    }

    /// Their distances add up to `distance`.
    pub fn steps(&self, wording: Wording, is_step_free: bool, distance: Metres) -> Vec<WalkStep> {
        let indoors = |pathway: &Pathway| indoors(wording.network, pathway, is_step_free);
        let door = |turn, stop| WalkStep {
            entrance: Some(wording.stop(stop).to_owned()),
            ..WalkStep::new(turn, 0)
        };
        let mut steps = Vec::from_iter(self.leaving.iter().flat_map(indoors));
        let exit = self.leaving.map(|it| it.to).filter(|&it| wording.network.stops[it].is_entrance);
        steps.extend(exit.map(|it| door(Turn::Exit, it)));
        let entered = self.entering.iter().flat_map(|(entrance, pathway)| {
            [door(Turn::Enter, *entrance)].into_iter().chain(indoors(pathway))
        });
        let entered: Vec<_> = entered.collect();

        let inside: Metres = steps.iter().chain(&entered).map(|step| step.distance).sum();
        let outside = distance.saturating_sub(inside);
        if !self.stretches.is_empty() && (outside > 0 || steps.len() + entered.len() == 0) {
            let (streets, from) = (&wording.network.streets, self.ends[0].point);
            steps.extend(steps_along(streets, from, (&self.stretches, &[]), outside));
        }
        steps.extend(entered);
        steps
    }
}

/// For two stretches or more in the open. `is_pushed` tells on which of them a bike is.
pub(crate) fn steps_along(
    streets: &Streets,
    from: Point,
    (stretches, is_pushed): (&[Stretch], &[bool]),
    distance: Metres,
) -> Vec<WalkStep> {
    let plane = Plane::around(from);
    let (mut line, mut parts) = (Line(Vec::new()), Vec::new());
    for (index, Stretch { edge, points }) in stretches.iter().enumerate() {
        let first = line.0.len();
        points.iter().for_each(|&point| line.push(plane.place(point)));
        if let Some((edge, &(_, from))) =
            edge.zip(line.0.get(first)).filter(|it| it.1.1 < line.length())
        {
            let traits = streets.edges[edge].traits;
            let is_pushed = is_pushed.get(index) == Some(&true);
            parts.push(Part { from, name: traits.name, by: by(traits.means), is_pushed });
        }
    }
    let parts = line.condensed(parts);
    let metres =
        |along: f64| (along / line.length().max(0.1) * f64::from(distance)).round() as Metres;
    let ends = parts.iter().skip(1).map(|next| metres(next.from)).chain([distance]);
    let steps = parts.iter().zip(ends).enumerate().map(|(index, (part, end))| {
        let (turn, start) = if index == 0 {
            (Turn::Start, 0)
        } else {
            (turn(line.bend(part.from)), metres(part.from))
        };
        WalkStep {
            street: part.name.map(|name| streets.names[name].to_owned()),
            heading: (index == 0 && distance > 0)
                .then(|| compass(line.bearing(part.from, part.from + 2.0 * SIGHT))),
            by: part.by,
            is_pushed: part.is_pushed,
            ..WalkStep::new(turn, end - start)
        }
    });
    steps.collect()
}

impl Line {
    fn push(&mut self, place: [f64; 2]) {
        let step = |&(last, along): &([f64; 2], f64)| {
            along + Plane::length([place[0] - last[0], place[1] - last[1]])
        };
        self.0.push((place, self.0.last().map_or(0.0, step)));
    }

    fn length(&self) -> f64 {
        self.0.last().map_or(0.0, |last| last.1)
    }

    /// At least one part. Each after the first is worth telling a rider of.
    fn condensed(&self, mut parts: Vec<Part>) -> Vec<Part> {
        let goes_on = |next: &mut Part, part: &mut Part| {
            (next.name, next.by, next.is_pushed) == (part.name, part.by, part.is_pushed)
                && (part.by.is_some() || self.bend(next.from).abs() < PLAIN_BEND)
        };
        parts.dedup_by(goes_on);
        let ends = parts.iter().skip(1).map(|next| next.from).chain([self.length()]);
        let is_told = |&(part, end): &(&Part, f64)| match part.by {
            None | Some(WalkBy::Square) => {
                let is_notable = part.name.is_some() || part.is_pushed;
                end - part.from >= LEAST_STEP * if is_notable { 1.0 } else { 2.0 }
            }
            Some(_) => true,
        };
        let mut told: Vec<_> = parts.iter().zip(ends).filter(is_told).map(|it| *it.0).collect();
        told.dedup_by(goes_on);
        if told.is_empty() {
            told.push(parts.first().copied().unwrap_or_default());
        }
        told
    }

    /// In degrees to the right.
    fn bend(&self, along: f64) -> f64 {
        let change = self.bearing(along, along + SIGHT) - self.bearing(along - SIGHT, along);
        (change + 540.0) % 360.0 - 180.0
    }

    /// In degrees from north, from -180 to 180.
    fn bearing(&self, from: f64, to: f64) -> f64 {
        let [from, to] = [from, to].map(|along| self.at(along));
        libm::atan2(to[1] - from[1], to[0] - from[0]).to_degrees()
    }

    fn at(&self, along: f64) -> [f64; 2] {
        let next = self.0.partition_point(|it| it.1 < along).clamp(1, self.0.len() - 1);
        let [(from, start), (to, end)] = [self.0[next - 1], self.0[next]];
        let share = ((along - start) / (end - start).max(0.001)).clamp(0.0, 1.0);
        [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
    }
}

fn indoors(network: &Network, pathway: &Pathway, is_step_free: bool) -> Vec<WalkStep> {
    let Some(cues) = pathway.cues[usize::from(is_step_free)] else {
        let way = pathway.step_free.filter(|_| is_step_free).unwrap_or(pathway.quickest);
        return vec![WalkStep::new(Turn::Inside, way.distance)];
    };
    let text = |sign: Option<_>| sign.map(|sign| network.signs[sign].to_owned());
    let steps = network.cues[cues].iter().map(|cue| WalkStep {
        by: by(cue.means),
        sign: text(cue.sign),
        lift: text(cue.name),
        level: text(cue.level.filter(|_| by(cue.means).is_some())),
        ..WalkStep::new(Turn::Inside, cue.distance)
    });
    steps.collect()
}

fn by(means: Means) -> Option<WalkBy> {
    match means {
        Means::Road | Means::Path | Means::Pavement => None,
        Means::Square => Some(WalkBy::Square),
        Means::Stairs => Some(WalkBy::Stairs),
        Means::Escalator => Some(WalkBy::Escalator),
        Means::Lift => Some(WalkBy::Lift),
    }
}

fn turn(degrees: f64) -> Turn {
    match degrees as i32 {
        -25..=25 => Turn::Straight,
        26..=55 => Turn::SlightRight,
        -55..=-26 => Turn::SlightLeft,
        56.. => Turn::Right,
        ..=-56 => Turn::Left,
    }
}

fn compass(bearing: f64) -> Compass {
    use Compass::{East, North, NorthEast, NorthWest, South, SouthEast, SouthWest, West};
    let eighths = ((bearing + 382.5) / 45.0) as usize;
    [North, NorthEast, East, SouthEast, South, SouthWest, West, NorthWest][eighths % 8]
}
