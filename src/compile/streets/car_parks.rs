//! The car parks at which anyone may leave a car and ride on.

use super::tags::Tags;
use crate::geo::{Nearby, Point};
use crate::network::{CarPark, StopId};

/// The metres from a car park's centre to a stop.
const FURTHEST: f64 = 500.0;

const RESERVED: &str = "private no permit residents employees staff delivery military emergency";

impl Tags<'_> {
    pub fn is_car_park(&self) -> bool {
        let access = ["motorcar", "motor_vehicle", "access"].into_iter().find(|it| self.has(it));
        let is = |values| access.is_some_and(|key| self.is(key, values));
        self.is("amenity", "parking")
            && !is(RESERVED)
            // The customers of a park and ride are the riders.
            && (!is("customers") || self.is_set("park_ride"))
            && !self.is("parking", "garage_boxes carports sheds garage")
    }

    pub fn car_park(&self, point: Point) -> Option<CarPark> {
        self.is_car_park().then(|| CarPark {
            point,
            name: self.name().unwrap_or_default().to_owned(),
            is_park_and_ride: self.is_set("park_ride"),
        })
    }

    fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }
}

pub(super) fn near_stops(mut all: Vec<CarPark>, stops: &Nearby<StopId>) -> Vec<CarPark> {
    all.retain(|it| stops.around(it.point, FURTHEST).next().is_some());
    all.sort_by_key(|it| (it.point.lat, it.point.lon, !it.is_park_and_ride, it.name.is_empty()));
    all.dedup_by_key(|it| it.point);
    all
}
