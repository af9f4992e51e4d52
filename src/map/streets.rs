//! The streets in view and their names, for when there are no tiles.

use leaflet::{Canvas, CanvasOptions, LatLng, LayerGroup, Map};
use serde::Deserialize;

use super::rect::Rect;
use super::screen::Screen;
use super::shapes;

pub(super) const PANE: &str = "streets";

/// It shows on the light map and on the dark.
const GREY: &str = "#8a94a1";
/// In pixels. A name may reach past the ends of the stretch that it lies on.
const LETTER: f64 = 6.0;
const SHORTEST_NAMED: f64 = 45.0;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Street {
    name: String,
    is_path: bool,
    paths: Vec<String>,
}

pub(super) struct Streets {
    map: Map,
    group: LayerGroup,
    canvas: Canvas,
}

impl Streets {
    pub fn new(map: &Map) -> Self {
        let options = CanvasOptions::new();
        options.set_pane(PANE.into());
        Self {
            map: map.clone(),
            group: shapes::group_on(map),
            canvas: Canvas::with_options(&options),
        }
    }

    pub fn draw(&self, streets: &[Street]) {
        self.group.clear_layers();
        if streets.is_empty() {
            return;
        }
        let road = (self.map.get_zoom() * 1.5 - 19.5).clamp(1.5, 8.0);
        for (is_path, weight) in [(true, 1.0), (false, road)] {
            let alike = streets.iter().filter(|street| street.is_path == is_path);
            let look = shapes::stroke(PANE, "", weight);
            look.set_renderer(self.canvas.clone().into());
            look.set_color(GREY.into());
            look.set_opacity(0.3);
            self.group.add_layer(&shapes::line(
                alike.flat_map(|it| &it.paths).map(String::as_str),
                &look,
            ));
        }
        self.name(streets);
    }

    /// Each name lies along the street's longest straight stretch in view.
    fn name(&self, streets: &[Street]) {
        let (screen, size) = (Screen::of(&self.map), self.map.get_size());
        let (view, mut taken) =
            (Rect::between((0.0, 0.0), (size.x(), size.y())), Vec::<Rect>::new());
        for street in streets.iter().filter(|street| !street.name.is_empty()) {
            let half = LETTER * street.name.chars().count() as f64 / 2.0;
            let places = street.paths.iter().filter_map(|path| {
                let (first, last) = shapes::points(path).next().zip(shapes::points(path).last())?;
                let [(x1, y1), (x2, y2)] = [first, last].map(|(lat, lon)| screen.pixel(lat, lon));
                let (x, y, angle) =
                    ((x1 + x2) / 2.0, (y1 + y2) / 2.0, ((y2 - y1) / (x2 - x1)).atan());
                let (across, down) = (half * angle.cos(), half * angle.sin());
                let extent =
                    Rect::between((x - across, y - down), (x + across, y + down)).grown(8.0);
                let bend = Rect::between((x, y), (x, y)).grown(4.0);
                let pixels: Vec<_> =
                    shapes::points(path).map(|(lat, lon)| screen.pixel(lat, lon)).collect();
                let is_straight = pixels.windows(2).any(|at| bend.is_crossed_by(at[0], at[1]));
                let (length, middle) = (
                    (x2 - x1).hypot(y2 - y1),
                    ((first.0 + last.0) / 2.0, (first.1 + last.1) / 2.0),
                );
                let is_free =
                    view.contains(&extent) && !taken.iter().any(|it| it.overlaps(&extent));
                (length >= SHORTEST_NAMED && is_straight && is_free)
                    .then_some((length, middle, angle, extent))
            });
            let Some((_, (lat, lon), angle, extent)) = places.max_by(|a, b| a.0.total_cmp(&b.0))
            else {
                continue;
            };
            taken.push(extent);
            let text = shapes::element("span", "label-street");
            text.set_text_content(Some(&street.name));
            // Only a name that no browser knows could be refused.
            let _ =
                text.style().set_property("--angle", &format!("{}deg", angle.to_degrees() as i32));
            self.group.add_layer(&shapes::sign(&LatLng::new(lat, lon), PANE, "", &text));
        }
    }
}
