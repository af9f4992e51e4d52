//! What to call the end of a walk.

use super::{Gazetteer, houses};
use crate::api::PlaceKind;
use crate::geo::{Metres, Point};
use crate::walk::{Site, Spot};

/// A point goes by an address, a street or a stop within so many metres.
const AT_A_HOUSE: f64 = 40.0;
const ON_A_STREET: Metres = 100;
const NEAR_A_STOP: Metres = 1000;

impl Gazetteer<'_> {
    /// With the stop's own name, if it is called after one that is near.
    pub fn name(self, Spot { point, stop, site }: Spot) -> (String, Option<String>) {
        let network = self.network();
        if let Some(stop) = stop {
            return (self.wording.stop(stop).to_owned(), None);
        }
        let site = site
            .or_else(|| houses::nearest(&network.streets, point, AT_A_HOUSE).map(Site::Address));
        let street = || self.footways.street_at(network, point, ON_A_STREET).map(str::to_owned);
        if let Some(name) = site.map(|site| self.site_name(site)).or_else(street) {
            return (name, None);
        }
        let near = self.footways.stop_near(network, point, NEAR_A_STOP);
        let near = near
            .map(|stop| self.wording.stop(network.stops[stop].station.unwrap_or(stop)).to_owned());
        let (lat, lon) = point.degrees();
        (
            near.as_ref()
                .map_or_else(|| format!("{lat:.5}, {lon:.5}"), |stop| format!("Near {stop}")),
            near,
        )
    }

    pub(super) fn site_kind(self, site: Site) -> PlaceKind {
        match site {
            Site::Address(_) => PlaceKind::Address,
            Site::Landmark(id) if self.network().streets.landmarks[id].is_street => {
                PlaceKind::Street
            }
            Site::Landmark(_) => PlaceKind::Landmark,
        }
    }

    pub(super) fn site_point(self, site: Site) -> Point {
        match site {
            Site::Address(id) => self.network().streets.addresses[id].point,
            Site::Landmark(id) => self.network().streets.landmarks[id].point,
        }
    }

    pub(super) fn site_name(self, site: Site) -> String {
        let streets = &self.network().streets;
        match site {
            Site::Landmark(id) => streets.landmark_names[id].to_owned(),
            Site::Address(id) => {
                let (street, number) = (
                    &streets.landmark_names[streets.addresses[id].street],
                    &streets.house_numbers[id],
                );
                let is_number_first = self
                    .places
                    .is_number_first
                    .get_or_init(|| houses::is_number_first(streets, self.lexicon()));
                if *is_number_first { [number, street] } else { [street, number] }.join(" ")
            }
        }
    }
}
