//! One ride as a leg or as a row of a board: first as published, and then as live data has it.

use super::{Describer, all_step_free};
use crate::api::{Arrangement, Basis, Departure, Location, PassedStop, RideLeg, VehiclePosition};
use crate::delay::Knowledge;
use crate::geo::encode_polyline;
use crate::live::{LiveCall, Passage};
use crate::network::{Access, LineId};
use crate::route::{Approach, Ride};
use crate::time::{Day, Seconds};
use crate::timetable::Transit;
use crate::walk::Spot;

impl Describer<'_> {
    /// Without its odds, and with the times that the timetable or a forecast gives.
    pub fn ride(&self, ride: &Ride) -> RideLeg {
        self.with_live_data(ride, self.published(ride))
    }

    pub fn departure(&self, ride: &Ride) -> Departure {
        let leg = self.ride(ride);
        Departure {
            mode: leg.mode,
            trip_id: leg.trip_id,
            trip_short_name: leg.trip_short_name,
            route_id: leg.route_id,
            route_name: leg.route_name,
            color: leg.color,
            text_color: leg.text_color,
            headsign: leg.headsign,
            from: leg.from,
            departure: leg.departure,
            scheduled_departure: leg.scheduled_departure,
            headway: leg.headway,
            basis: leg.basis,
            cancelled: false,
            closed: false,
            alerts: Vec::new(),
        }
    }

    pub(super) fn stops_along(&self, ride: &Ride, departure: Seconds) -> Vec<PassedStop> {
        if !self.stops_along {
            return Vec::new();
        }
        let transit = self.query.transit;
        let schedule = transit.schedule(ride.vehicle);
        let calls = &transit.timetable.calls[schedule.run.lane];
        let passed = |position: usize| {
            let spot = Spot::at(transit.network, calls[position].stop);
            let arrival = self.time(schedule.typical_arrival(position).max(departure), spot);
            PassedStop { stop: self.location(spot), arrival }
        };
        let is_served = |&position: &usize| calls[position].can_board || calls[position].can_alight;
        (ride.on + 1..ride.off).filter(is_served).map(passed).collect()
    }

    /// A ride as the timetable has it.
    fn published(&self, ride: &Ride) -> RideLeg {
        let transit = self.query.transit;
        let (network, schedule) = (transit.network, transit.schedule(ride.vehicle));
        let (run, trip) = (schedule.run, &network.trips[schedule.run.trip]);
        let calls = &network.calls[trip.pattern];
        let [on, off] = self.stops(ride).map(|stop| Spot::at(network, stop));
        let times = [
            self.time(schedule.departure(ride.on), on),
            self.time(schedule.arrival(ride.off), off),
        ];
        let [on_access, off_access] = self.stops(ride).map(|stop| network.stops[stop].step_free);
        RideLeg {
            trip_id: network.trip_ids[run.trip].to_owned(),
            trip_short_name: network.trip_names.get(run.trip).map(str::to_owned),
            headsign: self.gazetteer.wording.headsign(trip, ride.on).to_owned(),
            stay_seated: ride.approach == Approach::Seated,
            headway: (!schedule.is_promised()).then_some(run.headway.0 as u32),
            boarding: arrangement(calls[ride.on].boarding),
            alighting: arrangement(calls[ride.off].alighting),
            step_free: all_step_free(&[
                on_access,
                transit.timetable.lanes[run.lane].step_free,
                off_access,
            ]),
            bikes_allowed: network.patterns[trip.pattern]
                .bikes
                .filter(|_| self.query.has_bike_on_board),
            stay: self.stays_at(self.stops(ride)[1]).then_some(self.query.stay.0 as u32),
            stops: (ride.off - ride.on) as u32,
            basis: transit.delays.habits[run.habit].basis,
            path: encode_polyline(network.path(&calls[ride.on..=ride.off])),
            ..self.on_line(
                ride.line(transit),
                run.day,
                [on, off].map(|it| self.location(it)),
                times,
            )
        }
    }

    /// A ride of which only the line, the places and the times are known.
    pub fn on_line(
        &self,
        id: LineId,
        day: Day,
        [from, to]: [Location; 2],
        [departure, arrival]: [String; 2],
    ) -> RideLeg {
        let line = &self.query.transit.network.lines[id];
        let (color, text_color) = line.colors();
        RideLeg {
            mode: line.mode(),
            trip_id: String::new(),
            trip_short_name: None,
            service_date: day.to_string(),
            route_id: line.id.clone(),
            route_name: self.gazetteer.wording.line(id).to_owned(),
            color: color.to_string(),
            text_color: text_color.to_string(),
            headsign: String::new(),
            stay_seated: false,
            from,
            to,
            scheduled_departure: departure.clone(),
            scheduled_arrival: arrival.clone(),
            departure,
            arrival,
            headway: None,
            boarding: None,
            alighting: None,
            step_free: None,
            bikes_allowed: None,
            on_demand: None,
            stay: None,
            stops: 1,
            occupancy: None,
            stops_along: Vec::new(),
            catch_chance: 1.0,
            also_by: Vec::new(),
            plan_b: None,
            walk_instead: None,
            basis: if self.query.is_punctual() { Basis::Timetable } else { Basis::Assumed },
            vehicle: None,
            alerts: Vec::new(),
            path: String::new(),
        }
    }

    /// Adds the vehicle and the alerts, and puts back the published times that a forecast stood for.
    fn with_live_data(&self, ride: &Ride, mut leg: RideLeg) -> RideLeg {
        let Transit { network, delays, timetable } = self.query.transit;
        let schedule = self.query.transit.schedule(ride.vehicle);
        let (run, course) = self.live.overlay().run(network, timetable, ride.vehicle);
        let mut stops = self.stops(ride);
        if let Some(course) = course {
            let [on, off] = [course.calls[ride.on], course.calls[ride.off]];
            let given = |text: &str| (!text.is_empty()).then(|| text.to_owned());
            leg.headsign = given(course.headsign_at(ride.on)).unwrap_or(leg.headsign);
            leg.trip_short_name = given(&course.short_name).or(leg.trip_short_name);
            leg.occupancy = on.occupancy;
            let day_start = network.zone.service_start(run.day) - timetable.origin;
            let spot = |own: LiveCall| Spot::at(network, own.call.stop);
            stops = [on.call.stop, off.call.stop];
            (leg.from, leg.to) = (self.location(spot(on)), self.location(spot(off)));
            leg.scheduled_departure = self.time(day_start + on.published.departure, spot(on));
            leg.scheduled_arrival = self.time(day_start + off.published.arrival, spot(off));
            leg.boarding = arrangement(on.call.boarding);
            leg.alighting = arrangement(off.call.alighting);
            if on.knowledge != Knowledge::None || off.knowledge != Knowledge::None {
                leg.basis = Basis::Live;
            } else if leg.basis == Basis::Live {
                leg.basis = delays.habits[delays.habit(network, run.trip, run.day)].basis;
            }
        }
        leg.vehicle = self.live.overlay().sighting(run).map(|sighting| {
            let ((lat, lon), bearing) = (sighting.point.degrees(), sighting.bearing.map(f64::from));
            VehiclePosition { lat, lon, bearing, timestamp: network.zone.format(sighting.time) }
        });
        let times = [schedule.departure(ride.on), schedule.typical_arrival(ride.off)];
        let times = times.map(|time| timetable.origin + time);
        let has_outage;
        (leg.alerts, has_outage) =
            self.live.alerts(network, self.language, &Passage { run, stops, times });
        leg.step_free = leg.step_free.filter(|&is_step_free| !(is_step_free && has_outage));
        leg
    }
}

fn arrangement(access: Access) -> Option<Arrangement> {
    match access {
        Access::ByPhone => Some(Arrangement::PhoneAgency),
        Access::AskDriver => Some(Arrangement::AskDriver),
        Access::Regular | Access::Banned => None,
    }
}
