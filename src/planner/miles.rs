//! Turns walks, and miles that are not all on foot, into legs.

use super::describe::Describer;
use crate::api::{Arrangement, DockRisk, Leg, Location, OnDemand, RideLeg, WalkLeg};
use crate::geo::encode_polyline;
use crate::modes::{Booked, By, DockOdds, Part, Waypoint, book_by};
use crate::network::StepFree;
use crate::odds::rounded;
use crate::roads::{Track, Wheels};
use crate::route::Query;
use crate::time::Seconds;
use crate::tuning::PICK_UP_WINDOW;
use crate::walk::{Conveyance, Mile, Spot, Stroll};

impl Describer<'_> {
    pub(super) fn mile(
        &self,
        spots: [Spot; 2],
        ready: Seconds,
        mile: Mile,
        chance: f32,
        access: &mut Vec<StepFree>,
    ) -> Vec<Leg> {
        match self.query.ends.conveyance(mile) {
            Some(conveyance) => self.conveyed(conveyance, ready, chance, access),
            None => vec![Leg::Walk(Box::new(self.walk(spots, ready, mile.stroll(), access)))],
        }
    }

    fn walk(
        &self,
        [from, to]: [Spot; 2],
        start: Seconds,
        walk: Stroll,
        access: &mut Vec<StepFree>,
    ) -> WalkLeg {
        let Query { transit, changes, .. } = self.query;
        let (course, is_step_free) = (
            changes.footways.course(transit.network, changes.gait, [from, to], walk),
            changes.gait.is_step_free,
        );
        let is_estimated = course.is_estimated(transit.network);
        access.push(match () {
            _ if !is_step_free && course.has_steps(transit.network) => StepFree::No,
            _ if is_estimated => StepFree::Unknown,
            _ => StepFree::Yes,
        });
        WalkLeg {
            mode: "walk",
            from: self.location(from),
            to: self.location(to),
            departure: self.time(start, from),
            arrival: self.time(start + walk.time, to),
            distance: walk.distance,
            is_estimated,
            if_empty: None,
            if_full: None,
            steps: course.steps(self.gazetteer.wording, is_step_free, walk.distance),
            path: encode_polyline(course.line()),
        }
    }

    /// For a rider who is ready at this time. `chance` is that of being in time for a booked ride.
    pub(super) fn conveyed(
        &self,
        conveyance: &Conveyance,
        ready: Seconds,
        chance: f32,
        access: &mut Vec<StepFree>,
    ) -> Vec<Leg> {
        let Some(timed) = conveyance.soonest(ready) else { return Vec::new() };
        let (mut now, mut legs) = (timed.start, Vec::new());
        for part in &conveyance.parts {
            let mut end = now + part.time;
            match (&part.by, timed.slot) {
                (By::Foot, _) if part.distance == 0 => {}
                (By::Foot, _) => {
                    let (spots, walk) = (
                        part.ends.each_ref().map(|it| it.spot),
                        Stroll { time: part.time, distance: part.distance },
                    );
                    let [from, to] = part.ends.each_ref().map(|it| self.waypoint(it));
                    legs.push(Leg::Walk(Box::new(WalkLeg {
                        from,
                        to,
                        ..self.walk(spots, now, walk, access)
                    })));
                }
                (By::Own(wheels), _) => {
                    legs.push(Leg::Walk(Box::new(self.driven(part, *wheels, now))))
                }
                (By::SharedBike(wheels, docks), _) => {
                    let [if_empty, if_full] = docks.each_ref().map(|it| self.dock_risk(it));
                    let leg = WalkLeg { if_empty, if_full, ..self.driven(part, *wheels, now) };
                    legs.push(Leg::Walk(Box::new(leg)));
                }
                (By::Booked { .. }, Some(slot)) => {
                    end += slot.takes - conveyance.typical;
                    let leg = RideLeg {
                        catch_chance: rounded(chance),
                        ..self.booked(part, slot.ride, [now, end])
                    };
                    access
                        .push(self.query.transit.network.on_demand.trips[slot.ride.trip].step_free);
                    legs.push(Leg::Ride(Box::new(leg)));
                }
                (By::Booked { .. }, None) => {}
            }
            // Nothing tells of the way between a kerb and a platform.
            access.extend(
                matches!(part.by, By::Own(_) | By::SharedBike(..)).then_some(StepFree::Unknown),
            );
            now = end;
        }
        legs
    }

    fn driven(&self, part: &Part, wheels: Wheels, start: Seconds) -> WalkLeg {
        let ([from, to], track) = (&part.ends, self.track(part, wheels));
        WalkLeg {
            mode: part.by.mode(),
            from: self.waypoint(from),
            to: self.waypoint(to),
            departure: self.time(start, from.spot),
            arrival: self.time(start + part.time, to.spot),
            distance: part.distance,
            is_estimated: track.is_estimated,
            if_empty: None,
            if_full: None,
            steps: track.steps,
            path: encode_polyline(track.line),
        }
    }

    fn track(&self, part: &Part, wheels: Wheels) -> Track {
        let ends = part.ends.each_ref().map(|it| it.spot.point);
        self.roads.track(self.query.transit.network, wheels, ends, part.distance)
    }

    pub(super) fn dock_risk(&self, odds: &DockOdds) -> Option<DockRisk> {
        let next_dock = odds.next.as_ref().map(|it| self.waypoint(it));
        let risk = DockRisk { chance: rounded(odds.chance), next_dock, loss: odds.loss.0 as u32 };
        (!self.query.is_punctual()).then_some(risk)
    }

    fn booked(&self, part: &Part, ride: Booked, [start, end]: [Seconds; 2]) -> RideLeg {
        let (network, origin) = (self.query.transit.network, self.query.transit.timetable.origin);
        let (trip, [from, to]) = (&network.on_demand.trips[ride.trip], &part.ends);
        let booking = ride.booking(network);
        let times = [self.time(start, from.spot), self.time(end, to.spot)];
        let given = |text: &String| (!text.is_empty()).then(|| text.clone());
        let [on, off] = ride.calls.map(|it| trip.calls[it]);
        let on_demand = OnDemand {
            book_by: book_by(network, ride, origin + start)
                .map(|it| self.time(origin.until(it), from.spot)),
            pick_up_until: (!on.is_fixed).then(|| self.time(start + PICK_UP_WINDOW, from.spot)),
            phone: booking.and_then(|it| given(&it.phone)),
            url: booking.and_then(|it| given(&it.url)),
            message: booking.and_then(|it| given(&it.message)),
        };
        RideLeg {
            trip_id: trip.id.clone(),
            headsign: trip.headsign.clone(),
            boarding: (!on.is_fixed).then_some(Arrangement::PhoneAgency),
            alighting: (on.is_fixed && !off.is_fixed).then_some(Arrangement::PhoneAgency),
            step_free: (trip.step_free != StepFree::Unknown)
                .then_some(trip.step_free == StepFree::Yes),
            on_demand: Some(on_demand),
            path: encode_polyline(self.track(part, Wheels::Car).line),
            ..self.on_line(trip.line, ride.day, [from, to].map(|it| self.waypoint(it)), times)
        }
    }

    fn waypoint(&self, Waypoint { spot, name }: &Waypoint) -> Location {
        let location = self.location(*spot);
        name.clone().map_or(location.clone(), |name| Location { name, near: None, ..location })
    }
}
