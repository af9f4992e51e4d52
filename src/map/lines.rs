//! The network's lines: a backdrop that stands in for tiles when there are none. Above it they may
//! be drawn again, by how late they are.

use leaflet::{Canvas, CanvasOptions, LayerGroup, Map};
use serde::Deserialize;

use super::shapes;

pub(super) const PANE: &str = "lines";
pub(super) const LATENESS_PANE: &str = "lateness";

#[derive(Deserialize)]
pub(super) struct Line {
    mode: String,
    color: String,
    paths: Vec<String>,
    /// In pixels. Default: by the mode.
    weight: Option<u8>,
}

impl Line {
    fn weight(&self) -> u8 {
        self.weight.unwrap_or(match self.mode.as_str() {
            "subway" | "rail" => 4,
            "tram" => 3,
            _ => 2,
        })
    }
}

/// A city has too many points for SVG, so these go on a canvas.
pub(super) struct Lines {
    group: LayerGroup,
    canvas: Canvas,
    pane: &'static str,
}

impl Lines {
    pub fn new(map: &Map, pane: &'static str) -> Self {
        let options = CanvasOptions::new();
        options.set_pane(pane.into());
        options.set_padding(0.3);
        Self { group: shapes::group_on(map), canvas: Canvas::with_options(&options), pane }
    }

    pub fn draw(&self, mut lines: Vec<Line>) {
        self.group.clear_layers();
        lines.sort_by_key(Line::weight);
        for line in lines {
            let look = shapes::stroke(self.pane, "", line.weight().into());
            look.set_renderer(self.canvas.clone().into());
            look.set_color(line.color);
            self.group.add_layer(&shapes::line(line.paths.iter().map(String::as_str), &look));
        }
    }
}
