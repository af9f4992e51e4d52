//! Where the vehicles of a journey are now.

use leaflet::{LatLng, LayerGroup, Map};
use web_sys::HtmlElement;

use super::shapes;

pub(super) struct Vehicles(LayerGroup);

impl Vehicles {
    pub fn new(map: &Map) -> Self {
        Self(shapes::group_on(map))
    }

    pub fn add(&self, at: &LatLng, sign: &HtmlElement) {
        self.0.add_layer(&shapes::sign(at, "markerPane", "vehicle-marker", sign));
    }

    pub fn clear(&self) {
        self.0.clear_layers();
    }
}
