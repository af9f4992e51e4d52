//! Leaflet's projection, worked out here, since a call to it for each of a city's stops is slow.

use std::f64::consts::{PI, TAU};

use leaflet::Map;

use super::rect::Pixel;

/// The world's width at zoom 0, in pixels.
pub(super) const WORLD: f64 = 256.0;

pub(super) struct Screen {
    scale: f64,
    /// The view's top left, in the world.
    corner: Pixel,
}

/// From the world's top left, at zoom 0.
pub(super) fn in_world(lat: f64, lon: f64) -> Pixel {
    let north = lat.to_radians().sin().atanh().clamp(-PI, PI);
    (WORLD * (0.5 + lon / 360.0), WORLD * (0.5 - north / TAU))
}

impl Screen {
    pub fn of(map: &Map) -> Self {
        let (centre, size) = (map.project(&map.get_center()), map.get_size());
        let corner = (centre.x() - size.x() / 2.0, centre.y() - size.y() / 2.0);
        Self { scale: map.get_zoom().exp2(), corner }
    }

    /// From the view's top left.
    pub fn pixel(&self, lat: f64, lon: f64) -> Pixel {
        let (x, y) = in_world(lat, lon);
        (self.scale * x - self.corner.0, self.scale * y - self.corner.1)
    }
}
