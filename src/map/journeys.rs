//! The journeys of an answer.

use leaflet::{LatLng, LayerGroup, Map, MouseEvents, Polyline, TooltipOptions};
use serde::Deserialize;
use wasm_bindgen::JsCast;

use super::{Listener, shapes};

pub(super) const OTHERS_PANE: &str = "others";
pub(super) const CHOSEN_PANE: &str = "chosen";

#[derive(Deserialize)]
pub(super) struct Journey {
    legs: Vec<Leg>,
}

#[derive(Deserialize)]
struct Leg {
    from: Place,
    to: Place,
    path: String,
    /// A walk has none.
    color: Option<String>,
}

#[derive(Clone, Deserialize)]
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
    pub way: Vec<LatLng>,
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
}

pub(super) struct Journeys {
    /// One line for the whole of each journey.
    ways: LayerGroup,
    /// The chosen journey's legs and stops.
    details: LayerGroup,
    listener: Listener,
}

impl Journeys {
    pub fn new(map: &Map, listener: &Listener) -> Self {
        let (ways, details) = (shapes::group_on(map), shapes::group_on(map));
        Self { ways, details, listener: listener.clone() }
    }

    pub fn draw(&self, journeys: &[Journey], chosen: usize) {
        self.ways.clear_layers();
        self.details.clear_layers();
        for (index, journey) in journeys.iter().enumerate() {
            if index == chosen {
                self.ways.add_layer(&journey.whole_way(CHOSEN_PANE, "journey-casing", 11.0));
                self.draw_details(journey);
            } else {
                let way = journey.whole_way(OTHERS_PANE, "journey-other", 4.5);
                let listener = self.listener.clone();
                way.on_click(Box::new(move |_| listener.chose(index)));
                self.ways.add_layer(&way);
            }
        }
    }

    fn draw_details(&self, journey: &Journey) {
        for leg in &journey.legs {
            let look = match &leg.color {
                Some(color) => {
                    let look = shapes::stroke(CHOSEN_PANE, "journey-ride", 6.0);
                    look.set_color(color.clone());
                    look
                }
                None => shapes::stroke(CHOSEN_PANE, "journey-walk", 5.0),
            };
            self.details.add_layer(&shapes::line([leg.path.as_str()].into_iter(), &look));
        }
        for stop in journey.stops() {
            let look = shapes::stroke(CHOSEN_PANE, "journey-stop", 2.5);
            look.set_interactive(true);
            let dot = shapes::dot(&stop.position(), 5.0, &look);
            dot.bind_tooltip(&shapes::tooltip(&stop.name, &TooltipOptions::new()));
            self.details.add_layer(&dot);
        }
    }

    /// Two opposite corners of each journey.
    pub fn corners(&self) -> impl Iterator<Item = LatLng> {
        let ways = self.ways.get_layers().into_iter().map(JsCast::unchecked_into::<Polyline>);
        let bounds = ways.filter(|way| !way.is_empty()).map(|way| way.get_bounds());
        bounds.flat_map(|bounds| [bounds.get_south_west(), bounds.get_north_east()])
    }
}
