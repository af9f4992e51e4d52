//! The draggable markers at the two ends of a trip.

use leaflet::{DivIconOptions, DragEvents, LatLng, Map, Marker, MarkerOptions, Point};

use super::listener::Listener;
use super::shapes;

pub(super) struct Ends {
    map: Map,
    from: Marker,
    to: Marker,
}

impl Ends {
    pub fn new(map: &Map, listener: &Listener, from_title: &str, to_title: &str) -> Self {
        Self {
            map: map.clone(),
            from: marker("from", from_title, listener.clone()),
            to: marker("to", to_title, listener.clone()),
        }
    }

    pub fn show(&self, end: &str, position: Option<LatLng>) {
        let marker = if end == "from" { &self.from } else { &self.to };
        if let Some(position) = position {
            marker.set_lat_lng(&position);
            marker.add_to(&self.map);
        } else {
            marker.remove();
        }
    }

    pub fn positions(&self) -> Vec<LatLng> {
        let shown = [&self.from, &self.to].into_iter().filter(|end| self.map.has_layer(end));
        shown.map(Marker::get_lat_lng).collect()
    }
}

fn marker(end: &'static str, title: &str, listener: Listener) -> Marker {
    let look = DivIconOptions::new();
    look.set_class_name(format!("end-marker end-{end}"));
    look.set_icon_size(Point::new(36.0, 36.0));
    let options = MarkerOptions::new();
    options.set_icon(shapes::div_icon(&look));
    options.set_title(title.into());
    options.set_draggable(true);
    options.set_auto_pan(true);

    let marker = Marker::new_with_options(&LatLng::new(0.0, 0.0), &options);
    let dragged = marker.clone();
    marker.on_drag_end(Box::new(move |_| {
        let position = dragged.get_lat_lng();
        listener.moved(end, position.lat(), position.lng());
    }));
    marker
}
