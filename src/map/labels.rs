//! Names beside stops, wherever they fit without touching.

use leaflet::{LatLng, LayerGroup, Map, Point, TooltipOptions};
use wasm_bindgen::UnwrapThrowExt;

use super::journeys::{Outline, Place};
use super::rect::{Pixel, Rect};
use super::shapes;

pub(super) const PANE: &str = "labels";

/// How a kind of name is set: its class, and in pixels its distance from the stop and the clear
/// space that it wants around it.
struct Style {
    class: &'static str,
    offset: f64,
    margin: f64,
    may_hide_way: bool,
}

const JOURNEY: Style =
    Style { class: "label label-journey", offset: 10.0, margin: 1.0, may_hide_way: true };
const NETWORK: Style =
    Style { class: "label label-network", offset: 0.0, margin: 34.0, may_hide_way: false };

impl Style {
    /// Where a name would lie, to the right (1) or the left (-1) of a stop. Its width is a guess,
    /// because measuring each would have the browser lay out the page again.
    fn extent(&self, (x, y): Pixel, side: f64, name: &str) -> Rect {
        let letter = |letter: char| if letter < '\u{2e80}' { 6.6 } else { 12.0 };
        let width = 10.0 + name.chars().map(letter).sum::<f64>();
        let near = x + side * (self.offset + 6.0);
        Rect::between((near, y - 10.0), (near + side * width, y + 10.0))
    }
}

pub(super) struct Labels {
    map: Map,
    group: LayerGroup,
}

impl Labels {
    pub fn new(map: &Map) -> Self {
        Self { map: map.clone(), group: shapes::group_on(map) }
    }

    /// The journey's stops have the first pick of the room, then the network's in their order.
    pub fn draw(&self, journey: &Outline, network: &[Place]) {
        self.group.clear_layers();
        let size = self.map.get_size();
        let view = Rect::between((0.0, 0.0), (size.x(), size.y()));
        let way: Vec<_> = journey.way.iter().map(|at| self.pixel(at)).collect();
        let hides_way = |label: &Rect| way.windows(2).any(|at| label.is_crossed_by(at[0], at[1]));
        let stops = journey.stops.iter().map(|stop| (self.pixel(&stop.position()), 6.0));
        let markers = way.first().into_iter().chain(way.last()).map(|&at| (at, 11.0));
        let mut taken: Vec<_> =
            stops.chain(markers).map(|(at, radius)| Rect::between(at, at).grown(radius)).collect();
        let mut named = Vec::new();

        let places = journey.stops.iter().map(|place| (place, &JOURNEY));
        for (place, style) in places.chain(network.iter().map(|place| (place, &NETWORK))) {
            if named.contains(&&place.name) {
                continue;
            }
            let at = self.pixel(&place.position());
            let sides = [1.0, -1.0].map(|side| (side, style.extent(at, side, &place.name)));
            let free = sides.into_iter().filter(|(_, label)| {
                let with_margin = label.grown(style.margin);
                view.contains(label)
                    && !taken.iter().any(|other| other.overlaps(&with_margin))
                    && (style.may_hide_way || !hides_way(label))
            });
            if let Some((side, label)) = free.min_by_key(|(_, label)| hides_way(label)) {
                self.write(place, style, side);
                taken.push(label);
                named.push(&place.name);
            }
        }
    }

    fn pixel(&self, position: &LatLng) -> Pixel {
        let at = self.map.lat_lng_to_container_point(position);
        (at.x(), at.y())
    }

    fn write(&self, place: &Place, style: &Style, side: f64) {
        let options = TooltipOptions::new();
        options.set_pane(PANE.into());
        options.set_permanent(true);
        options.set_opacity(1.0);
        options.set_direction(if side > 0.0 { "right" } else { "left" }.into());
        options.set_offset(Point::new(side * style.offset, 0.0));
        js_sys::Reflect::set(&options, &"className".into(), &style.class.into()).unwrap_throw();
        let label = shapes::tooltip(&place.name, &options);
        label.set_lat_lng(&place.position());
        self.group.add_layer(&label);
    }
}
