//! The network's lines: a backdrop that stands in for tiles when there are none. Above it they may
//! be drawn again, by how late they are.
//!
//! They are painted on tiles of their own, each in its own task. So a pan paints only what it uncovers.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::{Object, Reflect};
use leaflet::{Layer, Map};
use serde::Deserialize;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::rect::{Pixel, Rect};
use super::screen::{WORLD, in_world};
use super::shapes;

pub(super) const PANE: &str = "lines";
pub(super) const LATENESS_PANE: &str = "lateness";

/// A line that spans fewer pixels is left out. So a country shows its railways, and a town its buses.
const SMALLEST_LINE: f64 = 30.0;
/// A bend that lies fewer pixels from the last is left out.
const SMALLEST_STEP: f64 = 1.5;
/// No stroke reaches further into the next tile, in pixels.
const MARGIN: f64 = 8.0;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = L, js_name = gridLayer)]
    fn grid_layer(options: &Object) -> Layer;
    #[wasm_bindgen(js_name = setTimeout)]
    fn later(task: JsValue);
    #[wasm_bindgen(thread_local_v2, js_name = devicePixelRatio)]
    static PIXEL_RATIO: f64;
}

#[derive(Deserialize)]
pub(super) struct Line {
    mode: String,
    color: String,
    paths: Vec<String>,
    /// In pixels. Default: by the mode.
    weight: Option<u8>,
}

/// A line, in the pixels of zoom 0.
struct Stroke {
    color: String,
    weight: u8,
    bounds: Rect,
    paths: Vec<Vec<Pixel>>,
}

#[derive(Deserialize)]
struct Tile {
    x: f64,
    y: f64,
    z: f64,
}

pub(super) struct Lines {
    map: Map,
    layer: Layer,
    strokes: Rc<RefCell<Vec<Stroke>>>,
}

impl Lines {
    pub fn new(map: &Map, pane: &str) -> Result<Self, JsValue> {
        let (options, strokes) = (Object::new(), Rc::<RefCell<Vec<Stroke>>>::default());
        Reflect::set(&options, &"pane".into(), &pane.into())?;
        Reflect::set(&options, &"updateWhenIdle".into(), &false.into())?;
        let (layer, shared) = (grid_layer(&options), Rc::clone(&strokes));
        let create_tile = Closure::<dyn Fn(JsValue) -> HtmlCanvasElement>::new(move |tile| {
            let canvas: HtmlCanvasElement = shapes::element("canvas", "").unchecked_into();
            let (own, strokes) = (canvas.clone(), Rc::clone(&shared));
            later(Closure::once_into_js(move || {
                let tile = serde_wasm_bindgen::from_value::<Tile>(tile).ok();
                tile.filter(|_| own.is_connected())
                    .and_then(|it| it.paint(&own, &strokes.borrow()));
            }));
            canvas
        });
        Reflect::set(&layer, &"createTile".into(), &create_tile.into_js_value())?;
        Ok(Self { map: map.clone(), layer, strokes })
    }

    pub fn draw(&self, lines: Vec<Line>) {
        let mut strokes = Vec::from_iter(lines.into_iter().filter_map(Stroke::of));
        strokes.sort_by_key(|it| it.weight);
        let is_shown = !strokes.is_empty();
        self.strokes.replace(strokes);
        // Leaflet's own `redraw` would ask for tiles at a fractional zoom.
        self.layer.remove();
        if is_shown {
            self.layer.add_to(&self.map);
        }
    }
}

impl Stroke {
    fn of(Line { mode, color, paths, weight }: Line) -> Option<Self> {
        let weight = weight.unwrap_or(match &*mode {
            "subway" | "rail" => 4,
            "tram" => 3,
            _ => 2,
        });
        let project =
            |path: &String| shapes::points(path).map(|(lat, lon)| in_world(lat, lon)).collect();
        let paths: Vec<Vec<Pixel>> = paths.iter().map(project).collect();
        let bounds = paths.iter().flatten().map(|&it| Rect::between(it, it)).reduce(Rect::with)?;
        Some(Self { color, weight, bounds, paths })
    }
}

impl Tile {
    fn paint(&self, canvas: &HtmlCanvasElement, strokes: &[Stroke]) -> Option<()> {
        let (scale, ratio) = (self.z.exp2(), PIXEL_RATIO.with(|it| it.clamp(1.0, 2.0)));
        let corner = |more: f64| (WORLD * (self.x + more) / scale, WORLD * (self.y + more) / scale);
        let (origin, own) =
            (corner(0.0), Rect::between(corner(0.0), corner(1.0)).grown(MARGIN / scale));
        let suits =
            |it: &&Stroke| it.bounds.overlaps(&own) && it.bounds.span() * scale >= SMALLEST_LINE;
        let mut strokes = strokes.iter().filter(suits).peekable();
        // An empty tile takes no memory.
        let side = strokes.peek().map_or(0, |_| (WORLD * ratio) as u32);
        canvas.set_width(side);
        canvas.set_height(side);
        let pen: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        pen.set_line_cap("round");
        pen.set_line_join("round");
        let on_tile =
            |(x, y): Pixel| ((x - origin.0) * scale * ratio, (y - origin.1) * scale * ratio);
        for stroke in strokes {
            pen.begin_path();
            for path in &stroke.paths {
                trace(&pen, path, own, SMALLEST_STEP / scale, on_tile);
            }
            pen.set_stroke_style_str(&stroke.color);
            pen.set_line_width(f64::from(stroke.weight) * ratio);
            pen.stroke();
        }
        Some(())
    }
}

/// The part of a path that may show in a box.
fn trace(
    pen: &CanvasRenderingContext2d,
    path: &[Pixel],
    within: Rect,
    smallest_step: f64,
    on_tile: impl Fn(Pixel) -> Pixel,
) {
    let (Some(&first), mut is_down) = (path.first(), false) else { return };
    let mut from = first;
    for (index, &to) in path.iter().enumerate().skip(1) {
        let step = Rect::between(from, to);
        if step.span() < smallest_step && index + 1 < path.len() {
            continue;
        }
        let was_down = std::mem::replace(&mut is_down, step.overlaps(&within));
        let [start, end] = [from, to].map(&on_tile);
        if is_down && !was_down {
            pen.move_to(start.0, start.1);
        }
        if is_down {
            pen.line_to(end.0, end.1);
        }
        from = to;
    }
}
