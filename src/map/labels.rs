//! Names beside stops, wherever they fit without touching.

use leaflet::{LatLng, Layer, Map};

use super::journeys::{Outline, Place};
use super::keyed::Keyed;
use super::rect::{Pixel, Rect};
use super::screen::Screen;
use super::shapes;

pub(super) const PANE: &str = "labels";

/// How a kind of name is set: its class, and in pixels its distance from the stop, as the style
/// sheet has it, the width of a small letter, and the clear space that it wants around it.
struct Style {
    class: &'static str,
    offset: f64,
    letter: f64,
    margin: f64,
    may_hide_way: bool,
}

const JOURNEY: Style = Style {
    class: "label label-journey",
    offset: 16.0,
    letter: 7.2,
    margin: 1.0,
    may_hide_way: true,
};
const NETWORK: Style = Style {
    class: "label label-network",
    offset: 6.0,
    letter: 6.2,
    margin: 34.0,
    may_hide_way: false,
};

impl Style {
    /// Where a name would lie, to the right (1) or the left (-1) of a stop. Its width is a guess,
    /// because measuring each would have the browser lay out the page again.
    fn extent(&self, (x, y): Pixel, side: f64, name: &str) -> Rect {
        let letter = |letter: char| match letter {
            '\u{2e80}'.. => 12.0,
            _ if letter.is_uppercase() => 1.25 * self.letter,
            _ => self.letter,
        };
        let width = 10.0 + name.chars().map(letter).sum::<f64>();
        let near = x + side * self.offset;
        Rect::between((near, y - 10.0), (near + side * width, y + 10.0))
    }
}

pub(super) struct Labels {
    map: Map,
    shown: Keyed<Label>,
}

#[derive(PartialEq, Eq, Hash)]
struct Label {
    name: String,
    /// The bits of its latitude and longitude.
    position: [u64; 2],
    class: &'static str,
    is_right: bool,
}

impl Label {
    fn layer(&self) -> Layer {
        let side = if self.is_right { "right" } else { "left" };
        let text = shapes::element("span", &format!("{} label-{side}", self.class));
        text.set_text_content(Some(&self.name));
        let [lat, lon] = self.position.map(f64::from_bits);
        shapes::sign(&LatLng::new(lat, lon), PANE, "", &text).into()
    }
}

impl Labels {
    pub fn new(map: &Map) -> Self {
        Self { map: map.clone(), shown: Keyed::new(map) }
    }

    /// The journey's stops have the first pick of the room, then the network's in their order.
    pub fn draw(&self, journey: &Outline, network: &[Place]) {
        let size = self.map.get_size();
        let view = Rect::between((0.0, 0.0), (size.x(), size.y()));
        let screen = Screen::of(&self.map);
        let pixel = |place: &Place| screen.pixel(place.lat, place.lon);
        let way: Vec<_> = journey.way.iter().map(|&(lat, lon)| screen.pixel(lat, lon)).collect();
        let hides_way = |label: &Rect| way.windows(2).any(|at| label.is_crossed_by(at[0], at[1]));
        let stops = journey.stops.iter().map(|stop| (pixel(stop), 6.0));
        let markers = way.first().into_iter().chain(way.last()).map(|&at| (at, 11.0));
        let mut taken: Vec<_> =
            stops.chain(markers).map(|(at, radius)| Rect::between(at, at).grown(radius)).collect();
        let mut labels: Vec<Label> = Vec::new();

        let places = journey.stops.iter().map(|place| (place, &JOURNEY));
        for (place, style) in places.chain(network.iter().map(|place| (place, &NETWORK))) {
            if labels.iter().any(|label| label.name == place.name) {
                continue;
            }
            let at = pixel(place);
            let sides = [1.0, -1.0].map(|side| (side, style.extent(at, side, &place.name)));
            let free = sides.into_iter().filter(|(_, label)| {
                let with_margin = label.grown(style.margin);
                view.contains(label)
                    && !taken.iter().any(|other| other.overlaps(&with_margin))
                    && (style.may_hide_way || !hides_way(label))
            });
            if let Some((side, label)) = free.min_by_key(|(_, label)| hides_way(label)) {
                taken.push(label);
                labels.push(Label {
                    name: place.name.clone(),
                    position: [place.lat, place.lon].map(f64::to_bits),
                    class: style.class,
                    is_right: side > 0.0,
                });
            }
        }
        self.shown.show(labels, Label::layer);
    }
}
