//! The network's stops and their names. Only as many are drawn as the view has room for, the
//! busiest first, so a large city costs no more than a small one.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::rc::Rc;

use leaflet::{LatLng, Layer, Map, MouseEvents};
use rustc_hash::FxHashSet;
use serde::Deserialize;
use wasm_bindgen::JsCast;

use super::journeys::{Outline, Place};
use super::keyed::Keyed;
use super::labels::Labels;
use super::listener::Listener;
use super::screen::Screen;
use super::shapes;

pub(super) const PANE: &str = "stops";

/// One stop is drawn in each square of this many pixels.
const CELL: f64 = 22.0;
const MOST_DOTS: usize = 700;

#[derive(Clone, Deserialize)]
pub(super) struct Stop {
    name: String,
    place: String,
    lat: f64,
    lon: f64,
    lines: usize,
}

impl Stop {
    fn position(&self) -> LatLng {
        LatLng::new(self.lat, self.lon)
    }
}

pub(super) struct Stops {
    map: Map,
    listener: Listener,
    /// By their index in `network`, and the bits of their radius.
    dots: Keyed<(usize, u64)>,
    labels: Labels,
    network: RefCell<Vec<Stop>>,
    shown: RefCell<Vec<Place>>,
    journey: RefCell<Outline>,
}

impl Stops {
    pub fn new(map: &Map, listener: &Listener) -> Rc<Self> {
        let stops = Rc::new(Self {
            map: map.clone(),
            listener: listener.clone(),
            dots: Keyed::new(map),
            labels: Labels::new(map),
            network: RefCell::default(),
            shown: RefCell::default(),
            journey: RefCell::default(),
        });
        let after_move = Rc::clone(&stops);
        map.on_move_end(Box::new(move |_| after_move.draw()));
        stops
    }

    pub fn set_network(&self, mut stops: Vec<Stop>) {
        stops.sort_by_key(|stop| Reverse(stop.lines));
        self.network.replace(stops);
        self.dots.clear();
        self.draw();
    }

    pub fn set_journey(&self, chosen: Outline) {
        self.journey.replace(chosen);
        self.draw_labels();
    }

    pub fn positions(&self) -> Vec<LatLng> {
        self.network.borrow().iter().map(Stop::position).collect()
    }

    fn draw(&self) {
        let (view, zoom) = (self.map.get_bounds(), self.map.get_zoom());
        let (least, most) = (view.get_south_west(), view.get_north_east());
        let (lats, lons) = (least.lat()..=most.lat(), least.lng()..=most.lng());
        let (screen, mut taken) = (Screen::of(&self.map), FxHashSet::default());
        let has_room = |(_, stop): &(usize, &Stop)| {
            let (x, y) = screen.in_world(stop.lat, stop.lon);
            taken.insert(((x / CELL) as i32, (y / CELL) as i32))
        };
        let network = self.network.borrow();
        let is_in_view =
            |(_, at): &(usize, &Stop)| lats.contains(&at.lat) && lons.contains(&at.lon);
        let in_view = network.iter().enumerate().filter(is_in_view);
        let shown: Vec<_> = in_view.filter(has_room).take(MOST_DOTS).collect();

        let radius = (zoom * 0.75 - 7.0).clamp(2.0, 5.0);
        let keys = shown.iter().map(|&(index, _)| (index, radius.to_bits()));
        self.dots.show(keys, |&(index, _)| self.dot(network[index].clone(), radius));
        let place = |(_, at): (_, &Stop)| Place { name: at.name.clone(), lat: at.lat, lon: at.lon };
        self.shown.replace(shown.into_iter().map(place).collect());
        self.draw_labels();
    }

    fn dot(&self, stop: Stop, radius: f64) -> Layer {
        let look = shapes::stroke(PANE, "stop", 1.25);
        look.set_interactive(true);
        let dot = shapes::dot(&stop.position(), radius, &look);
        shapes::name(&dot, &stop.name);
        let listener = self.listener.clone();
        dot.on_click(Box::new(move |_| {
            listener.clicked(stop.lat, stop.lon, Some(&stop.name), Some(&stop.place));
        }));
        dot.unchecked_into()
    }

    fn draw_labels(&self) {
        self.labels.draw(&self.journey.borrow(), &self.shown.borrow());
    }
}
