//! The areas that a rider gets to in a given time.

use js_sys::Array;
use leaflet::{LatLng, LayerGroup, Map, Polygon, Polyline};
use serde::Deserialize;

use super::shapes;

pub(super) const PANE: &str = "reach";

#[derive(Deserialize)]
pub(super) struct Area {
    properties: Limit,
    geometry: Shape,
}

#[derive(Deserialize)]
struct Limit {
    minutes: u32,
}

#[derive(Deserialize)]
struct Shape {
    coordinates: Vec<Vec<Vec<[f64; 2]>>>,
}

pub(super) struct Reach(LayerGroup);

impl Reach {
    pub fn new(map: &Map) -> Self {
        Self(shapes::group_on(map))
    }

    pub fn draw(&self, areas: &[Area]) {
        self.0.clear_layers();
        for Area { properties, geometry } in areas {
            let ring = |ring: &Vec<[f64; 2]>| -> Array {
                ring.iter().map(|&[lon, lat]| LatLng::new(lat, lon)).collect()
            };
            let polygons =
                geometry.coordinates.iter().map(|rings| rings.iter().map(ring).collect::<Array>());
            let look = shapes::stroke(PANE, &format!("reach reach-{}", properties.minutes), 1.5);
            let area: Polyline = Polygon::new_with_options(&polygons.collect(), &look).into();
            self.0.add_layer(&area);
        }
    }

    pub fn corners(&self) -> impl Iterator<Item = LatLng> {
        shapes::corners(&self.0)
    }
}
