//! A scatter plot as SVG. Its colours and type come from the report's style sheet.

use std::fmt;

const SIZE: [f64; 2] = [480.0, 380.0];
/// Where the lowest and the highest tick of each axis lie.
const FRAME: [[f64; 2]; 2] = [[64.0, 460.0], [328.0, 20.0]];

pub(super) struct Plot {
    pub title: &'static str,
    pub axis_names: [&'static str; 2],
    pub dots: Vec<Dot>,
    /// Gives both axes one scale, and draws the line on which they are equal.
    pub has_diagonal: bool,
}

pub(super) struct Dot {
    pub at: [f64; 2],
    pub radius: f64,
    pub label: String,
    /// Surehop's dots are joined by a line, in order.
    pub is_surehop: bool,
}

/// Round ticks that take in every value.
struct Axis {
    first: f64,
    step: f64,
    steps: u32,
}

impl Axis {
    fn over(values: impl Iterator<Item = f64>) -> Self {
        let ends = values.map(|it| (it, it)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (least, most) = ends.unwrap_or_default();
        let finest = ((most - least) / 6.0).max(0.1);
        let unit = 10f64.powf(finest.log10().floor());
        let round = [1.0, 2.0, 5.0].into_iter().find(|times| times * unit >= finest);
        let step = round.unwrap_or(10.0) * unit;
        let first = (least / step).floor() * step;
        Self { first, step, steps: (((most - first) / step).ceil() as u32).max(1) }
    }

    fn place(&self, value: f64, [low, high]: [f64; 2]) -> f64 {
        low + (high - low) * (value - self.first) / (self.step * f64::from(self.steps))
    }

    fn ticks(&self, frame: [f64; 2]) -> impl Iterator<Item = (f64, String)> {
        let decimals = usize::from(self.step < 1.0);
        let values = (0..=self.steps).map(|index| self.first + self.step * f64::from(index));
        values.map(move |value| (self.place(value, frame), format!("{value:.decimals$}")))
    }
}

impl fmt::Display for Plot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let axes = [0, 1].map(|axis| match self.has_diagonal {
            true => Axis::over(self.dots.iter().flat_map(|dot| dot.at)),
            false => Axis::over(self.dots.iter().map(|dot| dot.at[axis])),
        });
        let place = |dot: &Dot| [0, 1].map(|axis| axes[axis].place(dot.at[axis], FRAME[axis]));
        let ([width, height], [[left, right], [bottom, top]]) = (SIZE, FRAME);
        writeln!(
            f,
            r#"<svg viewBox="0 0 {width} {height}" role="img" aria-label="{}">"#,
            self.title
        )?;
        for (x, tick) in axes[0].ticks(FRAME[0]) {
            writeln!(f, r#"<path class="grid" d="M{x:.1} {top}V{bottom}"/>"#)?;
            writeln!(
                f,
                r#"<text x="{x:.1}" y="{bottom}" dy="20" text-anchor="middle">{tick}</text>"#
            )?;
        }
        for (y, tick) in axes[1].ticks(FRAME[1]) {
            writeln!(f, r#"<path class="grid" d="M{left} {y:.1}H{right}"/>"#)?;
            writeln!(
                f,
                r#"<text x="{left}" y="{y:.1}" dx="-10" dy="4" text-anchor="end">{tick}</text>"#
            )?;
        }
        let ([across, up], x, y) = (self.axis_names, (left + right) / 2.0, (top + bottom) / 2.0);
        writeln!(f, r#"<text x="{x}" y="{height}" dy="-8" text-anchor="middle">{across}</text>"#)?;
        writeln!(
            f,
            r#"<text transform="translate(14 {y}) rotate(-90)" text-anchor="middle">{up}</text>"#
        )?;
        if self.has_diagonal {
            writeln!(f, r#"<path class="diagonal" d="M{left} {bottom}L{right} {top}"/>"#)?;
        }
        let line = self.dots.iter().filter(|dot| dot.is_surehop).map(place);
        let points: Vec<String> = line.map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
        writeln!(f, r#"<polyline points="{}"/>"#, points.join(" "))?;
        let around = |[x, y]: [f64; 2]| [[x - 5.0, x + 5.0], [y - 5.0, y + 5.0]];
        let mut taken: Vec<Area> = self.dots.iter().map(|dot| around(place(dot))).collect();
        for dot in &self.dots {
            let ([x, y], Dot { radius, label, .. }) = (place(dot), dot);
            let class = if dot.is_surehop { "surehop" } else { "other" };
            write!(f, r#"<g class="{class}"><title>{label}</title>"#)?;
            write!(f, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"/>"#)?;
            if let Some(area @ [[x, _], [_, y]]) = room_for(label, [x, y], &taken) {
                taken.push(area);
                write!(f, r#"<text x="{x:.1}" y="{y:.1}" dy="-2">{label}</text>"#)?;
            }
            writeln!(f, "</g>")?;
        }
        f.write_str("</svg>")
    }
}

/// From and to, along each axis.
type Area = [[f64; 2]; 2];

/// A free place beside a dot. A label that finds none is left to the dot's tooltip.
fn room_for(label: &str, [x, y]: [f64; 2], taken: &[Area]) -> Option<Area> {
    let (width, height) = (7.0 * label.len() as f64, 13.0);
    let lefts = [x + 7.0, x - 7.0 - width];
    let tops = [y - height / 2.0, y - 6.0 - height, y + 6.0];
    let areas = lefts.map(|left| tops.map(|top| [[left, left + width], [top, top + height]]));
    areas.into_iter().flatten().find(|area| {
        let meets = |other: &Area| area.iter().zip(other).all(|(a, b)| a[0] < b[1] && b[0] < a[1]);
        FRAME[0][0] <= area[0][0] && area[0][1] <= SIZE[0] && !taken.iter().any(meets)
    })
}
