//! The ways on from wherever a rider gets to, for a map of reach, which has no destination.

use super::{End, Modes};
use crate::api::EndMode;
use crate::geo::Metres;
use crate::network::{Area, FlexZone, LineId, StopId};
use crate::roads::{Start, Wheels};
use crate::table::Table;
use crate::time::Seconds;
use crate::tuning::{PICK_UP_WINDOW, TO_LOCK, WALK_TO_A_DOCK};
use crate::walk::WalkLimits;

/// A booked ride's speed is judged by one of this many metres.
const USUAL_RIDE: Metres = 5000;

/// From here the rider can go in any direction.
pub(crate) struct Outset<'a> {
    pub start: Start,
    pub furthest: Metres,
    /// Metres a second.
    pub speed: f64,
    /// A booked ride stays within it.
    pub zone: Option<&'a FlexZone>,
}

impl<'a> Modes<'a> {
    /// `stops` has the time from the request's to the arrival at each.
    pub fn outsets(
        &self,
        stops: &[(StopId, Seconds)],
        is_avoided: &Table<LineId, bool>,
        is_bad_day: bool,
    ) -> Vec<Outset<'a>> {
        let Some(origin) = self.place(End::First) else { return Vec::new() };
        let origin = Start { point: origin.spot.point, after: Seconds::ZERO };
        let at_stop = |&(stop, after)| Start { point: self.stop(stop).spot.point, after };
        let stops: Vec<_> = stops.iter().map(at_stop).collect();
        let limits = WalkLimits::NEARBY.at_most(self.max_walk);
        let mut all = Vec::new();
        let ends = [(&[origin][..], limits.alone), (&stops, limits.at_an_end)];
        for ((starts, on_foot), mode) in ends.into_iter().zip(self.modes) {
            all.extend(starts.iter().map(|&it| self.on_foot(it, on_foot)));
            match mode {
                EndMode::Bike => all.extend(starts.iter().map(|it| Outset {
                    start: Start { after: it.after + TO_LOCK, ..*it },
                    furthest: Metres::MAX,
                    speed: self.bike_speed,
                    zone: None,
                })),
                EndMode::SharedBike => {
                    let docks = self.docks_in_reach(starts).into_iter();
                    all.extend(docks.map(|it| self.on_foot(it, WALK_TO_A_DOCK.min(self.max_walk))));
                }
                _ => {}
            }
            all.extend(self.booked_outsets(starts, is_avoided, is_bad_day));
        }
        all
    }

    fn on_foot(&self, start: Start, furthest: Metres) -> Outset<'a> {
        Outset { start, furthest, speed: self.gait.speed, zone: None }
    }

    /// For each ride into a zone, from the first of the starts that it serves.
    fn booked_outsets(
        &self,
        starts: &[Start],
        is_avoided: &Table<LineId, bool>,
        is_bad_day: bool,
    ) -> Vec<Outset<'a>> {
        let (network, at) = (self.network, self.at - self.origin());
        let first_in = |area: &Area| {
            let serves = |start: &&Start| match area {
                Area::Zone(zone) => zone.contains(start.point),
                Area::Stops(own) => own.iter().any(|&it| network.stops[it].point == start.point),
            };
            starts.iter().filter(serves).min_by_key(|it| it.after).copied()
        };
        let firsts: Table<_, _> = network.on_demand.areas.iter().map(first_in).collect();
        let drive = Seconds(Wheels::Car.seconds_for(USUAL_RIDE.into()) as i32);
        let outsets = self.rides_around_the_day(is_avoided).into_iter().filter_map(|ride| {
            let trip = &network.on_demand.trips[ride.trip];
            let [on, off] = ride.calls.map(|it| trip.calls[it].area);
            let Area::Zone(zone) = &network.on_demand.areas[off] else { return None };
            let (start, slot) = (firsts[on]?, self.slot(ride, drive)?);
            let pick_up = Some(slot.opens.max(at + start.after)).filter(|&it| it <= slot.closes)?;
            let wait = Seconds(PICK_UP_WINDOW.0 / if is_bad_day { 1 } else { 2 });
            let takes = super::on_demand::durations(trip, drive)[usize::from(is_bad_day)];
            Some(Outset {
                start: Start { after: pick_up + wait - at, ..start },
                furthest: Metres::MAX,
                speed: f64::from(USUAL_RIDE) / f64::from(takes.max(drive).0),
                zone: Some(zone),
            })
        });
        outsets.collect()
    }
}
