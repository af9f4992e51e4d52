//! Names beside stops, wherever they fit without touching.

use leaflet::{LayerGroup, Map, Point, TooltipOptions};
use wasm_bindgen::UnwrapThrowExt;

use super::journeys::Place;
use super::shapes;

pub(super) const PANE: &str = "labels";

/// How a kind of name is set: its class, and in pixels its distance from the stop and the clear
/// space that it wants around it.
struct Style {
    class: &'static str,
    offset: f64,
    margin: f64,
}

const JOURNEY: Style = Style { class: "label label-journey", offset: 8.0, margin: 1.0 };
const NETWORK: Style = Style { class: "label label-network", offset: 0.0, margin: 34.0 };

pub(super) struct Labels {
    map: Map,
    group: LayerGroup,
}

impl Labels {
    pub fn new(map: &Map) -> Self {
        Self { map: map.clone(), group: shapes::group_on(map) }
    }

    /// Earlier places have the first pick of the room.
    pub fn draw(&self, journey: &[Place], network: &[Place]) {
        self.group.clear_layers();
        let size = self.map.get_size();
        let view = Rect { left: 0.0, top: 0.0, right: size.x(), bottom: size.y() };
        let mut taken: Vec<_> = journey.iter().map(|place| self.spot(place).grown(6.0)).collect();
        let mut named = Vec::new();

        let places = journey.iter().map(|place| (place, &JOURNEY));
        for (place, style) in places.chain(network.iter().map(|place| (place, &NETWORK))) {
            if named.contains(&&place.name) {
                continue;
            }
            let spot = self.spot(place);
            let sides = [1.0, -1.0].map(|side| (side, spot.beside(side, style, &place.name)));
            let free = sides.into_iter().find(|(_, label)| {
                let with_margin = label.grown(style.margin);
                view.contains(label) && !taken.iter().any(|other| other.overlaps(&with_margin))
            });
            if let Some((side, label)) = free {
                self.write(place, style, side);
                taken.push(label);
                named.push(&place.name);
            }
        }
    }

    fn spot(&self, place: &Place) -> Rect {
        let at = self.map.lat_lng_to_container_point(&place.position());
        Rect { left: at.x(), top: at.y(), right: at.x(), bottom: at.y() }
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

/// In pixels.
#[derive(Clone, Copy)]
struct Rect {
    left: f64,
    top: f64,
    right: f64,
    bottom: f64,
}

impl Rect {
    /// Where a name would lie, to the right (1) or the left (-1) of this point. Its width is a
    /// guess, because measuring each would have the browser lay out the page again.
    fn beside(self, side: f64, style: &Style, name: &str) -> Self {
        let letter = |letter: char| if letter < '\u{2e80}' { 6.6 } else { 12.0 };
        let width = 10.0 + name.chars().map(letter).sum::<f64>();
        let near = self.left + side * (style.offset + 6.0);
        let far = near + side * width;
        let (left, right) = (near.min(far), near.max(far));
        Self { left, top: self.top - 10.0, right, bottom: self.bottom + 10.0 }
    }

    fn grown(self, by: f64) -> Self {
        let Self { left, top, right, bottom } = self;
        Self { left: left - by, top: top - by, right: right + by, bottom: bottom + by }
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    fn contains(&self, other: &Self) -> bool {
        self.left <= other.left
            && other.right <= self.right
            && self.top <= other.top
            && other.bottom <= self.bottom
    }
}
