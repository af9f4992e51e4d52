//! The few kinds of Leaflet layer that the map is made of.

use js_sys::Array;
use leaflet::{
    CircleMarker, LatLng, LayerGroup, Map, PathOptions, Polyline, PolylineOptions, Tooltip,
    TooltipOptions,
};
use wasm_bindgen::UnwrapThrowExt;
use web_sys::Text;

pub(super) fn group_on(map: &Map) -> LayerGroup {
    let group = LayerGroup::new();
    group.add_to(map);
    group
}

/// A line's look. It takes no clicks, and `class` may restyle it.
pub(super) fn stroke(pane: &str, class: &str, weight: f64) -> PolylineOptions {
    let options = PolylineOptions::new();
    options.set_pane(pane.into());
    options.set_class_name(class.into());
    options.set_weight(weight);
    options.set_interactive(false);
    options.set_bubbling_mouse_events(false);
    options
}

/// The points of an encoded polyline.
pub(super) fn points(path: &str) -> impl Iterator<Item = LatLng> {
    polyline::decode_polyline(path, 5).into_iter().flatten().map(|at| LatLng::new(at.y, at.x))
}

/// One layer for several encoded polylines.
pub(super) fn line<'a>(paths: impl Iterator<Item = &'a str>, look: &PolylineOptions) -> Polyline {
    let stretches = paths.map(|path| points(path).collect::<Array>());
    let stretches = stretches.filter(|points| points.length() > 0);
    Polyline::new_with_options(&stretches.collect(), look)
}

pub(super) fn dot(at: &LatLng, radius: f64, look: &PathOptions) -> CircleMarker {
    let dot = CircleMarker::new_with_options(at, look);
    dot.set_radius(radius);
    dot
}

/// Leaflet takes a string for HTML, so a feed's text goes in as a text node.
pub(super) fn tooltip(text: &str, options: &TooltipOptions) -> Tooltip {
    let tooltip = Tooltip::new(options, None);
    tooltip.set_content(&Text::new_with_data(text).unwrap_throw());
    tooltip
}
