//! The few kinds of Leaflet layer that the map is made of.

use js_sys::{Array, Reflect};
use leaflet::{
    CircleMarker, DivIconOptions, Icon, LatLng, LayerGroup, Map, Marker, MarkerOptions,
    PathOptions, Point, Polyline, PolylineOptions, Tooltip, TooltipOptions,
};
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlElement, Text};

#[wasm_bindgen]
extern "C" {
    // The crate's own `DivIcon::new` makes an image icon.
    #[wasm_bindgen(js_namespace = L, js_name = divIcon)]
    pub(super) fn div_icon(options: &DivIconOptions) -> Icon;

    #[wasm_bindgen(js_namespace = ["L", "DomUtil"], js_name = create)]
    pub(super) fn element(tag: &str, class: &str) -> HtmlElement;

    type Drawn;
    #[wasm_bindgen(method)]
    fn on(this: &Drawn, kind: &str, listener: &Closure<dyn Fn(LayerEvent)>);
    #[wasm_bindgen(method, js_name = getElement)]
    fn element(this: &Drawn) -> Element;

    type LayerEvent;
    #[wasm_bindgen(method, getter)]
    fn target(this: &LayerEvent) -> Drawn;
}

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

/// The latitudes and longitudes of an encoded polyline.
pub(super) fn points(path: &str) -> impl Iterator<Item = (f64, f64)> {
    polyline::decode_polyline(path, 5).into_iter().flatten().map(|at| (at.y, at.x))
}

/// One layer for several encoded polylines.
pub(super) fn line<'a>(paths: impl Iterator<Item = &'a str>, look: &PolylineOptions) -> Polyline {
    let stretches =
        paths.map(|path| points(path).map(|(lat, lon)| LatLng::new(lat, lon)).collect::<Array>());
    let stretches = stretches.filter(|points| points.length() > 0);
    Polyline::new_with_options(&stretches.collect(), look)
}

/// Two opposite corners of each of a group's lines or areas.
pub(super) fn corners(group: &LayerGroup) -> impl Iterator<Item = LatLng> + use<> {
    let lines = group.get_layers().into_iter().map(JsCast::unchecked_into::<Polyline>);
    let bounds = lines.filter(|line| !line.is_empty()).map(|line| line.get_bounds());
    bounds.flat_map(|bounds| [bounds.get_south_west(), bounds.get_north_east()])
}

pub(super) fn dot(at: &LatLng, radius: f64, look: &PathOptions) -> CircleMarker {
    let dot = CircleMarker::new_with_options(at, look);
    dot.set_radius(radius);
    dot
}

/// Holds an element at a point, and leaves its placing to the style sheet. Unlike a tooltip it is
/// not measured, which would have the browser lay out the page again.
pub(super) fn sign(at: &LatLng, pane: &str, class: &str, content: &HtmlElement) -> Marker {
    let look = DivIconOptions::new();
    look.set_class_name(class.into());
    look.set_icon_size(Point::new(0.0, 0.0));
    // The crate's own setter takes only markup.
    Reflect::set(&look, &"html".into(), content).unwrap_throw();
    let options = MarkerOptions::new();
    options.set_icon(div_icon(&look));
    options.set_pane(pane.into());
    options.set_interactive(false);
    options.set_keyboard(false);
    Marker::new_with_options(at, &options)
}

/// Shows a name while the pointer is on the dot.
pub(super) fn name(dot: &CircleMarker, text: &str) {
    let tooltip = Tooltip::new(&TooltipOptions::new(), None);
    // Leaflet takes a string for HTML, so a feed's text goes in as a text node.
    tooltip.set_content(&Text::new_with_data(text).unwrap_throw());
    dot.bind_tooltip(&tooltip);
    // A tooltip listens for the focus, and that makes every dot a Tab stop in Chrome.
    NOT_TABBABLE.with(|on_add| dot.unchecked_ref::<Drawn>().on("add", on_add));
}

thread_local! {
    static NOT_TABBABLE: Closure<dyn Fn(LayerEvent)> = Closure::new(|event: LayerEvent| {
        event.target().element().set_attribute("tabindex", "-1").unwrap_throw();
    });
}
