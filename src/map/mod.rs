//! The page's map, drawn with Leaflet on the main thread. It knows nothing of the planner but the
//! shape of its answers. Colours and fonts that are not a line's own are in the page's style sheet.

mod ends;
mod journeys;
mod keyed;
mod labels;
mod lines;
mod listener;
mod reach;
mod rect;
mod screen;
mod shapes;
mod stops;
mod streets;
mod vehicles;

use std::cell::{Cell, RefCell};

use js_sys::{Array, Object, Reflect};
use leaflet::{
    LatLng, LatLngBounds, LayerGroup, Map, MapOptions, Point, Popup, PopupOptions, TileLayer,
    TileLayerOptions,
};
use serde::Serialize;
use serde_wasm_bindgen::{from_value, to_value};
use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

use ends::Ends;
use journeys::{Journey, Journeys};
use lines::Lines;
use listener::Listener;
use reach::{Area, Reach};
use stops::Stops;
use streets::{Street, Streets};
use vehicles::Vehicles;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
import type { DrawnLine, DrawnStop, DrawnStreet, Journey, ReachArea } from "./surehop.js";
export type End = "from" | "to";
export interface Sight {
    lat: number; lon: number; zoom: number;
    south: number; west: number; north: number; east: number;
    /** In metres, from the centre to a corner. */
    radius: number;
}
export interface MapListener {
    /** A click on the map, or on one of its stops. */
    clicked(lat: number, lon: number, name?: string, place?: string): void;
    /** An end's marker was dropped. */
    moved(end: End, lat: number, lon: number): void;
    /** A click on one of the other journeys. */
    chose(journey: number): void;
    /** The view has come to rest. */
    viewed(sight: Sight): void;
}
"#;

/// From the bottom up, between Leaflet's tiles (200) and its markers (600).
const PANES: [(&str, &str); 9] = [
    (streets::PANE, "402"),
    (reach::PANE, "405"),
    (lines::PANE, "410"),
    (lines::LATENESS_PANE, "415"),
    (stops::PANE, "420"),
    (journeys::OTHERS_PANE, "430"),
    (journeys::CHOSEN_PANE, "440"),
    (labels::PANE, "450"),
    (journeys::PREVIEW_PANE, "460"),
];

#[derive(Serialize)]
struct Sight {
    lat: f64,
    lon: f64,
    zoom: f64,
    south: f64,
    west: f64,
    north: f64,
    east: f64,
    radius: f64,
}

impl Sight {
    fn of(map: &Map) -> Self {
        let (centre, bounds) = (map.get_center(), map.get_bounds());
        let (least, most) = (bounds.get_south_west(), bounds.get_north_east());
        Self {
            lat: centre.lat(),
            lon: centre.lng(),
            zoom: map.get_zoom(),
            south: least.lat(),
            west: least.lng(),
            north: most.lat(),
            east: most.lng(),
            radius: centre.distance_to(&most),
        }
    }
}

/// A map of one network, its journeys and their two ends. Needs Leaflet as the global `L`.
#[wasm_bindgen]
pub struct MapView {
    map: Map,
    tiles: LayerGroup,
    streets: Streets,
    lines: Lines,
    lateness: Lines,
    stops: Stops,
    journeys: Journeys,
    vehicles: Vehicles,
    reach: Reach,
    ends: Ends,
    /// The network's two corners, if there is one.
    corners: RefCell<Vec<LatLng>>,
    /// The view that `frame` last chose.
    framed: Cell<[f64; 3]>,
}

// No method takes `&mut self`: Leaflet fires events from within calls, and a listener may call back.
#[wasm_bindgen]
impl MapView {
    /// Fills `container`. The titles name the two markers.
    #[wasm_bindgen(constructor)]
    pub fn new(
        container: &HtmlElement,
        listener: Listener,
        from_title: &str,
        to_title: &str,
    ) -> Result<Self, JsValue> {
        console_error_panic_hook::set_once();
        let options = MapOptions::new();
        options.set_attribution_control(false);
        options.set_zoom_control(false);
        options.set_zoom_snap(0.25);
        options.set_fade_animation(false);
        // The page calls `resize`, since its sheet changes the size as well as the window does.
        options.set_track_resize(false);
        options.set_min_zoom(2.0);
        options.set_max_zoom(19.0);
        let map = Map::new_with_element(container, &options)?;
        map.set_view(&LatLng::new(0.0, 0.0), 2.0);
        for (name, level) in PANES {
            map.create_pane_by_name(name).style().set_property("z-index", level)?;
        }

        let on_click = listener.clone();
        map.on_mouse_click(Box::new(move |event| {
            on_click.clicked(event.lat_lng().lat(), event.lat_lng().lng(), None, None);
        }));
        let (on_rest, moved) = (listener.clone(), map.clone());
        map.on_move_end(Box::new(move |_| {
            on_rest.viewed(to_value(&Sight::of(&moved)).unwrap_throw())
        }));
        Ok(Self {
            streets: Streets::new(&map),
            tiles: shapes::group_on(&map),
            lines: Lines::new(&map, lines::PANE)?,
            lateness: Lines::new(&map, lines::LATENESS_PANE)?,
            stops: Stops::new(&map, &listener),
            journeys: Journeys::new(&map, &listener),
            vehicles: Vehicles::new(&map),
            reach: Reach::new(&map),
            ends: Ends::new(&map, &listener, from_title, to_title),
            corners: RefCell::default(),
            framed: Cell::default(),
            map,
        })
    }

    /// Lays tiles under the network, or takes them away.
    #[wasm_bindgen(js_name = showTiles)]
    pub fn show_tiles(&self, url: Option<String>) {
        self.tiles.clear_layers();
        if let Some(url) = url {
            let options = TileLayerOptions::new();
            options.set_max_zoom(19.0);
            // Tile servers ask for a Referer, whatever the host's own policy is.
            options.set_referrer_policy("strict-origin".into());
            self.tiles.add_layer(&TileLayer::new_options(&url, &options));
        }
    }

    /// Draws a network's lines in place of the last one's. `bounds` are as in its summary.
    #[wasm_bindgen(js_name = showNetwork)]
    pub fn show_network(
        &self,
        #[wasm_bindgen(unchecked_param_type = "DrawnLine[]")] lines: JsValue,
        #[wasm_bindgen(unchecked_param_type = "number[]")] bounds: JsValue,
    ) -> Result<(), JsValue> {
        let bounds: Vec<f64> = from_value(bounds)?;
        self.corners.replace(bounds.chunks_exact(2).map(|it| LatLng::new(it[0], it[1])).collect());
        self.lines.draw(from_value(lines)?);
        Ok(())
    }

    /// Draws stops in place of the last ones.
    #[wasm_bindgen(js_name = showStops)]
    pub fn show_stops(
        &self,
        #[wasm_bindgen(unchecked_param_type = "DrawnStop[]")] stops: JsValue,
    ) -> Result<(), JsValue> {
        self.stops.draw(from_value(stops)?);
        Ok(())
    }

    /// Draws lines above the network's, the widest on top, in place of the last ones.
    #[wasm_bindgen(js_name = showLateness)]
    pub fn show_lateness(
        &self,
        #[wasm_bindgen(unchecked_param_type = "(DrawnLine & { weight: number })[]")] lines: JsValue,
    ) -> Result<(), JsValue> {
        self.lateness.draw(from_value(lines)?);
        Ok(())
    }

    /// Draws streets in place of the last ones.
    #[wasm_bindgen(js_name = showStreets)]
    pub fn show_streets(
        &self,
        #[wasm_bindgen(unchecked_param_type = "DrawnStreet[]")] streets: JsValue,
    ) -> Result<(), JsValue> {
        self.streets.draw(&from_value::<Vec<Street>>(streets)?);
        Ok(())
    }

    /// Draws the chosen journey in its lines' colours, and the others faintly.
    #[wasm_bindgen(js_name = showJourneys)]
    pub fn show_journeys(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Journey[]")] journeys: JsValue,
        chosen: usize,
    ) -> Result<(), JsValue> {
        let journeys: Vec<Journey> = from_value(journeys)?;
        if !self.journeys.shows(&journeys, chosen) {
            self.stops.set_journey(journeys.get(chosen).map(Journey::outline).unwrap_or_default());
            self.journeys.draw(journeys, chosen);
        }
        Ok(())
    }

    /// Draws one more journey on top, or without one takes it away.
    #[wasm_bindgen(js_name = showPreview)]
    pub fn show_preview(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Journey | undefined")] journey: JsValue,
    ) -> Result<(), JsValue> {
        self.journeys.preview(from_value::<Option<Journey>>(journey)?.as_ref());
        Ok(())
    }

    /// Shows `sign` where a vehicle is.
    #[wasm_bindgen(js_name = addVehicle)]
    pub fn add_vehicle(&self, lat: f64, lon: f64, sign: &HtmlElement) {
        self.vehicles.add(&LatLng::new(lat, lon), sign);
    }

    /// Takes every vehicle away.
    #[wasm_bindgen(js_name = clearVehicles)]
    pub fn clear_vehicles(&self) {
        self.vehicles.clear();
    }

    /// Draws areas, the first at the bottom, in place of the last ones.
    #[wasm_bindgen(js_name = showReach)]
    pub fn show_reach(
        &self,
        #[wasm_bindgen(unchecked_param_type = "ReachArea[]")] areas: JsValue,
    ) -> Result<(), JsValue> {
        self.reach.draw(&from_value::<Vec<Area>>(areas)?);
        Ok(())
    }

    /// Places an end's marker, or without a position removes it.
    #[wasm_bindgen(js_name = showEnd)]
    pub fn show_end(
        &self,
        #[wasm_bindgen(unchecked_param_type = "End")] end: &str,
        lat: Option<f64>,
        lon: Option<f64>,
    ) {
        self.ends.show(end, lat.zip(lon).map(Into::into));
    }

    /// Opens a popup that holds `content`.
    #[wasm_bindgen(js_name = showPopup)]
    pub fn show_popup(&self, lat: f64, lon: f64, content: &HtmlElement) {
        let options = PopupOptions::new();
        options.set_close_button(false);
        options.set_max_width(240.0);
        let popup = Popup::new_with_lat_lng(&LatLng::new(lat, lon), &options);
        popup.set_content(content).open_on(&self.map);
    }

    /// Closes the popup, if there is one.
    #[wasm_bindgen(js_name = closePopup)]
    pub fn close_popup(&self) {
        self.map.close_popup(JsValue::UNDEFINED.unchecked_ref());
    }

    /// Turns to a point.
    #[wasm_bindgen(js_name = lookAt)]
    pub fn look_at(&self, lat: f64, lon: f64, zoom: f64) {
        self.map.set_view(&LatLng::new(lat, lon), zoom);
    }

    /// Zooms in by `levels`, or out if they are negative.
    pub fn zoom(&self, levels: f64) {
        self.map.zoom_in(levels);
    }

    /// Call when the container's size has changed. A view that the rider has not moved is framed again.
    pub fn resize(&self) -> Result<(), JsValue> {
        let is_framed = self.is_framed();
        self.map.invalidate_size(false);
        if is_framed { self.frame() } else { Ok(()) }
    }

    /// Fits the journeys, the areas and the ends into the view; without them, the network.
    pub fn frame(&self) -> Result<(), JsValue> {
        let mut points = self.ends.positions();
        points.extend(self.journeys.corners().chain(self.reach.corners()));
        if points.len() < 2 {
            points.extend(self.corners.borrow().iter().cloned());
        }
        if points.is_empty() {
            return Ok(());
        }
        let size = self.map.get_size();
        let margin = (size.x().min(size.y()) * 0.12).max(36.0);
        let options = Object::new();
        Reflect::set(&options, &"padding".into(), &Point::new(margin, margin))?;
        Reflect::set(&options, &"maxZoom".into(), &16.into())?;
        // Leaflet ignores a new view while it is still zooming to the last one.
        Reflect::set(&options, &"animate".into(), &false.into())?;
        let bounds = LatLngBounds::new_from_list(&points.iter().collect::<Array>());
        self.map.fit_bounds_with_options(&bounds, &options);
        self.framed.set(self.view());
        Ok(())
    }

    /// Frames the journeys again if they have left a view that the rider has not moved.
    pub fn follow(&self) -> Result<(), JsValue> {
        let bounds = self.map.get_bounds();
        let have_left = self.journeys.corners().any(|corner| !bounds.contains(&corner));
        if have_left && self.is_framed() { self.frame() } else { Ok(()) }
    }

    fn is_framed(&self) -> bool {
        self.view() == self.framed.get()
    }

    fn view(&self) -> [f64; 3] {
        let centre = self.map.get_center();
        [centre.lat(), centre.lng(), self.map.get_zoom()]
    }
}
