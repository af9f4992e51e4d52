//! The rider's own bike or car, and a lift in someone else's.

use super::{By, End, Modes, Part, Reached, Waypoint};
use crate::api::EndMode;
use crate::geo::Point;
use crate::network::{Mode, StopId};
use crate::roads::{Start, Wheels};
use crate::table::Table;
use crate::time::Seconds;
use crate::tuning::{
    FASTEST_DRIVE, LONGEST_BIKE_RIDE, LONGEST_DRIVE, LONGEST_WAY_BACK, TO_GET_OUT, TO_LOCK, TO_PARK,
};
use crate::walk::{Conveyance, Spot};

/// In metres. A link's coordinates are rounded to about one.
const SAME_PLACE: f64 = 3.0;

impl Modes<'_> {
    pub(super) fn bike(&self) -> Wheels {
        Wheels::Bike { speed: self.bike_speed }
    }

    pub(super) fn by_bike(&self, end: End) -> Vec<Reached> {
        let reach = self.bike_speed * f64::from(LONGEST_BIKE_RIDE.0);
        let stops = self.place(end).map(|it| self.stops_within(it.spot.point, reach));
        self.to_stops(end, self.bike(), stops.unwrap_or_default(), TO_LOCK)
    }

    pub(super) fn bike_all_the_way(&self) -> Option<Conveyance> {
        let targets = [self.place(End::Last)?];
        let part =
            self.drives(End::First, self.bike(), &targets, LONGEST_BIKE_RIDE, TO_LOCK).pop()?;
        Some(Conveyance::of(vec![part?], self.is_punctual))
    }

    pub(super) fn by_lift(&self, end: End) -> Vec<Reached> {
        self.to_stops(end, Wheels::Car, self.stops_in_a_drive(end), TO_GET_OUT)
    }

    pub(super) fn by_car(&self, end: End) -> Vec<Reached> {
        let parks = &self.network.roadways.car_parks;
        if parks.is_empty() {
            let (mut stops, has_trains) = (self.stops_in_a_drive(end), self.railway_stops());
            stops.retain(|&stop| has_trains[stop]);
            return self.to_stops(end, Wheels::Car, stops, TO_PARK);
        }
        let Some(place) = self.place(end) else { return Vec::new() };
        let near =
            parks.iter().filter(|it| it.point.distance(place.spot.point) <= self.widest_drive());
        let targets: Vec<_> = near.map(|it| Waypoint::named(it.point, &it.name)).collect();
        let drives = self.drives(end, Wheels::Car, &targets, LONGEST_DRIVE, TO_PARK);
        drives.into_iter().flatten().flat_map(|drive| self.on_to_stops(end, &[drive])).collect()
    }

    /// The rider must come back to it, even where another stop lies nearer.
    pub(super) fn by_parked_vehicle(&self) -> Vec<Reached> {
        let (wheels, handling) = if self.modes[1] == EndMode::Car {
            (Wheels::Car, TO_PARK)
        } else {
            (self.bike(), TO_LOCK)
        };
        let targets = Vec::from_iter(self.parked_at.map(|it| self.parking_place(it)));
        let drives = self.drives(End::Last, wheels, &targets, LONGEST_WAY_BACK, handling);
        drives
            .into_iter()
            .flatten()
            .flat_map(|drive| self.on_to_stops(End::Last, &[drive]))
            .collect()
    }

    /// A point goes by the car park or the stop that lies there, as it did on the way out.
    fn parking_place(&self, spot: Spot) -> Waypoint {
        let is_there =
            |point: Point| spot.stop.is_none() && point.distance(spot.point) <= SAME_PLACE;
        let park = self.network.roadways.car_parks.iter().find(|it| is_there(it.point));
        let stop =
            || self.stops_within(spot.point, SAME_PLACE).pop().filter(|_| spot.stop.is_none());
        match park {
            Some(park) => Waypoint::named(spot.point, &park.name),
            None => stop().map_or(spot.into(), |it| self.stop(it)),
        }
    }

    /// In metres as the crow flies. Public transport keeps the greater part of the way.
    fn widest_drive(&self) -> f64 {
        let on_wheels = self.modes.iter().filter(|&&it| it != EndMode::Walk);
        let ends = self.places[0].first().zip(self.places[1].first());
        let apart = ends.map_or(f64::MAX, |(from, to)| from.point.distance(to.point));
        (apart / (2 * on_wheels.count()) as f64).min(FASTEST_DRIVE * f64::from(LONGEST_DRIVE.0))
    }

    fn stops_in_a_drive(&self, end: End) -> Vec<StopId> {
        self.place(end)
            .map_or(Vec::new(), |it| self.stops_within(it.spot.point, self.widest_drive()))
    }

    fn railway_stops(&self) -> Table<StopId, bool> {
        let mut has_trains = Table::filled(false, self.network.stops.len());
        for (pattern, calls) in self.network.calls.entries() {
            if matches!(self.network.line_of(pattern).mode(), Mode::Rail | Mode::Subway) {
                calls.iter().for_each(|call| has_trains[call.stop] = true);
            }
        }
        has_trains
    }

    fn to_stops(
        &self,
        end: End,
        wheels: Wheels,
        stops: Vec<StopId>,
        handling: Seconds,
    ) -> Vec<Reached> {
        let longest = if wheels == Wheels::Car { LONGEST_DRIVE } else { LONGEST_BIKE_RIDE };
        let targets: Vec<_> = stops.iter().map(|&stop| self.stop(stop)).collect();
        let drives = stops.into_iter().zip(self.drives(end, wheels, &targets, longest, handling));
        drives.filter_map(|(stop, drive)| Some(self.reached(end, stop, vec![drive?]))).collect()
    }

    /// Outward from an end's place, one for each target.
    fn drives(
        &self,
        end: End,
        wheels: Wheels,
        targets: &[Waypoint],
        longest: Seconds,
        handling: Seconds,
    ) -> Vec<Option<Part>> {
        let Some(place) = self.place(end) else { return Vec::new() };
        let starts = [Start { point: place.spot.point, after: Seconds::ZERO }];
        let points: Vec<_> = targets.iter().map(|it| it.spot.point).collect();
        let found =
            self.roads.spread(self.network, wheels, (&starts, end == End::First), &points, longest);
        let part = |(target, found): (&Waypoint, Option<(usize, _)>)| {
            Some(Part::driven(By::Own(wheels), [place.clone(), target.clone()], found?.1, handling))
        };
        targets.iter().zip(found).map(part).collect()
    }
}
