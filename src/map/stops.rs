//! The stops in view, and their names.

use std::cell::RefCell;

use leaflet::{LatLng, Layer, Map, MouseEvents};
use serde::Deserialize;
use wasm_bindgen::JsCast;

use super::journeys::{Outline, Place};
use super::keyed::Keyed;
use super::labels::Labels;
use super::listener::Listener;
use super::shapes;

pub(super) const PANE: &str = "stops";

/// A name, a place, and the bits of a latitude, a longitude and a radius.
type Dot = (String, String, [u64; 3]);

#[derive(Deserialize)]
pub(super) struct Stop {
    name: String,
    place: String,
    lat: f64,
    lon: f64,
}

pub(super) struct Stops {
    map: Map,
    listener: Listener,
    dots: Keyed<Dot>,
    labels: Labels,
    shown: RefCell<Vec<Place>>,
    journey: RefCell<Outline>,
}

impl Stops {
    pub fn new(map: &Map, listener: &Listener) -> Self {
        Self {
            map: map.clone(),
            listener: listener.clone(),
            dots: Keyed::new(map),
            labels: Labels::new(map),
            shown: RefCell::default(),
            journey: RefCell::default(),
        }
    }

    /// The first get their names first.
    pub fn draw(&self, stops: Vec<Stop>) {
        let radius = (self.map.get_zoom() * 0.75 - 7.0).clamp(2.0, 5.0);
        let bits = |it: &Stop| [it.lat, it.lon, radius].map(f64::to_bits);
        self.dots
            .show(stops.iter().map(|it| (it.name.clone(), it.place.clone(), bits(it))), |it| {
                self.dot(it.clone())
            });
        let place = |Stop { name, lat, lon, .. }| Place { name, lat, lon };
        self.shown.replace(stops.into_iter().map(place).collect());
        self.draw_labels();
    }

    pub fn set_journey(&self, chosen: Outline) {
        self.journey.replace(chosen);
        self.draw_labels();
    }

    fn dot(&self, (name, place, bits): Dot) -> Layer {
        let [lat, lon, radius] = bits.map(f64::from_bits);
        let look = shapes::stroke(PANE, "stop", 1.25);
        look.set_interactive(true);
        let dot = shapes::dot(&LatLng::new(lat, lon), radius, &look);
        shapes::name(&dot, &name);
        let listener = self.listener.clone();
        dot.on_click(Box::new(move |_| {
            listener.clicked(lat, lon, Some(&name), Some(&place));
        }));
        dot.unchecked_into()
    }

    fn draw_labels(&self) {
        self.labels.draw(&self.journey.borrow(), &self.shown.borrow());
    }
}
