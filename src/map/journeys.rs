//! The journeys of an answer.

use std::cell::RefCell;

use leaflet::{LatLng, LayerGroup, Map, MouseEvents, Polyline};
use serde::Deserialize;

use super::listener::Listener;
use super::shapes;

pub(super) const OTHERS_PANE: &str = "others";
pub(super) const CHOSEN_PANE: &str = "chosen";
pub(super) const PREVIEW_PANE: &str = "preview";

#[derive(Deserialize, PartialEq)]
pub(super) struct Journey {
    legs: Vec<Leg>,
}

#[derive(Deserialize, PartialEq)]
struct Leg {
    from: Place,
    to: Place,
    path: String,
    /// A walk has none.
    color: Option<String>,
}

#[derive(Clone, Deserialize, PartialEq)]
pub(super) struct Place {
    pub name: String,
    pub lat: f64,
    pub lon: f64,
}

impl Place {
    pub fn position(&self) -> LatLng {
        LatLng::new(self.lat, self.lon)
    }
}

/// What the names on the map need to know of a journey.
#[derive(Default)]
pub(super) struct Outline {
    pub stops: Vec<Place>,
    /// Latitudes and longitudes.
    pub way: Vec<(f64, f64)>,
}

impl Journey {
    pub fn outline(&self) -> Outline {
        let way = self.legs.iter().flat_map(|leg| shapes::points(&leg.path)).collect();
        Outline { stops: self.stops(), way }
    }

    /// Where the rider boards and gets off.
    fn stops(&self) -> Vec<Place> {
        let rides = self.legs.iter().filter(|leg| leg.color.is_some());
        rides.flat_map(|ride| [ride.from.clone(), ride.to.clone()]).collect()
    }

    fn whole_way(&self, pane: &str, class: &str, weight: f64) -> Polyline {
        let look = shapes::stroke(pane, class, weight);
        look.set_interactive(pane == OTHERS_PANE);
        shapes::line(self.legs.iter().map(|leg| leg.path.as_str()), &look)
    }

    fn draw_details(&self, pane: &str, group: &LayerGroup) {
        for leg in &self.legs {
            let look = match &leg.color {
                Some(color) => {
                    let look = shapes::stroke(pane, "journey-ride", 6.0);
                    look.set_color(color.clone());
                    look
                }
                None => shapes::stroke(pane, "journey-walk", 5.0),
            };
            group.add_layer(&shapes::line([leg.path.as_str()].into_iter(), &look));
        }
        for stop in self.stops() {
            let look = shapes::stroke(pane, "journey-stop", 2.5);
            look.set_interactive(true);
            let dot = shapes::dot(&stop.position(), 5.0, &look);
            shapes::name(&dot, &stop.name);
            group.add_layer(&dot);
        }
    }
}

pub(super) struct Journeys {
    /// One line for the whole of each journey.
    ways: LayerGroup,
    /// The chosen journey's legs and stops.
    details: LayerGroup,
    previewed: LayerGroup,
    listener: Listener,
    shown: RefCell<(Vec<Journey>, usize)>,
}

impl Journeys {
    pub fn new(map: &Map, listener: &Listener) -> Self {
        let [ways, details, previewed] = [(); 3].map(|()| shapes::group_on(map));
        Self { ways, details, previewed, listener: listener.clone(), shown: RefCell::default() }
    }

    /// Most steps of a slider leave the journeys as they are.
    pub fn shows(&self, journeys: &[Journey], chosen: usize) -> bool {
        let shown = self.shown.borrow();
        shown.0 == journeys && shown.1 == chosen
    }

    pub fn draw(&self, journeys: Vec<Journey>, chosen: usize) {
        self.ways.clear_layers();
        self.details.clear_layers();
        for (index, journey) in journeys.iter().enumerate() {
            if index == chosen {
                self.ways.add_layer(&journey.whole_way(CHOSEN_PANE, "journey-casing", 11.0));
                journey.draw_details(CHOSEN_PANE, &self.details);
            } else {
                let way = journey.whole_way(OTHERS_PANE, "journey-other", 4.5);
                let listener = self.listener.clone();
                way.on_click(Box::new(move |_| listener.chose(index)));
                self.ways.add_layer(&way);
            }
        }
        self.shown.replace((journeys, chosen));
    }

    /// Lays a journey that is not in the answer over those that are.
    pub fn preview(&self, journey: Option<&Journey>) {
        self.previewed.clear_layers();
        if let Some(journey) = journey {
            self.previewed.add_layer(&journey.whole_way(PREVIEW_PANE, "journey-casing", 11.0));
            journey.draw_details(PREVIEW_PANE, &self.previewed);
        }
    }

    pub fn corners(&self) -> impl Iterator<Item = LatLng> {
        shapes::corners(&self.ways)
    }
}
