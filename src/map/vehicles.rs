//! Where the vehicles of a journey are now.

use js_sys::Reflect;
use leaflet::{DivIconOptions, LatLng, LayerGroup, Map, Marker, MarkerOptions, Point};
use wasm_bindgen::JsValue;
use web_sys::HtmlElement;

use super::shapes;

pub(super) struct Vehicles(LayerGroup);

impl Vehicles {
    pub fn new(map: &Map) -> Self {
        Self(shapes::group_on(map))
    }

    pub fn add(&self, at: &LatLng, sign: &HtmlElement) -> Result<(), JsValue> {
        let look = DivIconOptions::new();
        look.set_class_name("vehicle-marker".into());
        look.set_icon_size(Point::new(0.0, 0.0));
        // The crate's own setter takes only markup.
        Reflect::set(&look, &"html".into(), sign)?;
        let options = MarkerOptions::new();
        options.set_icon(shapes::div_icon(&look));
        options.set_interactive(false);
        options.set_keyboard(false);
        self.0.add_layer(&Marker::new_with_options(at, &options));
        Ok(())
    }

    pub fn clear(&self) {
        self.0.clear_layers();
    }
}
