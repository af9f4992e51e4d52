//! Turns a route into a journey, with names, local times and paths.

use crate::api::{
    self, Arrangement, ArrivalRange, Basis, Departure, Fare, Journey, Leg, Location, PassedStop,
    RideLeg, VehiclePosition, WalkLeg,
};
use crate::delay::Knowledge;
use crate::fare::{self, FareRide};
use crate::geo::encode_polyline;
use crate::live::{Live, LiveCall, Passage};
use crate::network::{Access, StepFree, StopId};
use crate::odds::{Odds, PlanB};
use crate::route::{Approach, Query, Ride, Route, Weights};
use crate::time::Seconds;
use crate::timetable::Transit;
use crate::walk::{EndWalk, Ends, Spot, Stroll};

const OUTCOMES: u8 = 20;

pub(super) struct Describer<'a> {
    pub query: &'a Query<'a>,
    pub live: &'a Live,
    pub stops_along: bool,
}

impl Describer<'_> {
    pub fn journey(&self, route: &Route, weights: Weights, plans_b: &[Option<PlanB>]) -> Journey {
        let (query, odds) = (self.query, Odds::of(self.query, route));
        let [origin, destination] = self.ends(route);
        let arriving = |time| self.time(time, destination);
        let outcome =
            |index| odds.arrival((f64::from(index) + 0.5) / f64::from(OUTCOMES)) - route.arrival;
        Journey {
            departure: self.time(route.departure, origin),
            arrival: arriving(route.arrival),
            arrival_range: ArrivalRange {
                p10: arriving(odds.arrival(0.1)),
                p50: arriving(odds.arrival(0.5)),
                p90: arriving(odds.arrival(0.9)),
                outcomes: (0..OUTCOMES).map(|index| outcome(index).0).collect(),
                stranded_chance: odds.stranded_chance,
            },
            on_time_chance: query.arrive_by.then(|| odds.chance_by(query.at)),
            changes: route.itinerary.changes() as u32,
            fare: self.fare(&route.itinerary.rides),
            cost: route.cost(weights).in_seconds(),
            terms: route.terms,
            paper_price: route.paper.map(|forecast| forecast.price),
            paper_arrival: route.paper.map(|forecast| arriving(forecast.arrival)),
            legs: self.legs(route, &odds, plans_b),
        }
    }

    fn fare(&self, rides: &[Ride]) -> Option<Fare> {
        let transit = self.query.transit;
        let (network, origin) = (transit.network, transit.timetable.origin);
        let as_paid = |ride: &Ride| {
            let schedule = transit.schedule(ride.vehicle);
            FareRide {
                line: ride.line(transit),
                calls: &network.calls[network.trips[schedule.run.trip].pattern][ride.on..=ride.off],
                departure: origin + schedule.departure(ride.on),
                arrival: origin + schedule.arrival(ride.off),
                is_seated: ride.approach == Approach::Seated,
            }
        };
        fare::of(network, &rides.iter().map(as_paid).collect::<Vec<_>>())
    }

    fn legs(&self, route: &Route, odds: &Odds, plans_b: &[Option<PlanB>]) -> Vec<Leg> {
        let (transit, itinerary) = (self.query.transit, &route.itinerary);
        let [mut here, destination] = self.ends(route);
        let (mut legs, mut now) = (Vec::new(), route.departure);
        for (index, ride) in itinerary.rides.iter().enumerate() {
            let [on, off] = self.stops(ride).map(|stop| Spot::at(transit.network, stop));
            let walk = ride.approach.walk();
            if ride.approach != Approach::Seated && is_a_walk(here, on, walk) {
                legs.push(self.walk(here, on, now, walk));
            }
            // A vehicle that waits for the rider, or carries the rider on, may leave after its time.
            let schedule = transit.schedule(ride.vehicle);
            let departure = schedule.departure(ride.on).max(now + walk.time);
            (here, now) = (off, schedule.typical_arrival(ride.off).max(departure));
            legs.push(Leg::Ride(Box::new(RideLeg {
                departure: self.time(departure, on),
                arrival: self.time(now, off),
                stops_along: self.stops_along(ride, departure),
                catch_chance: odds.catch_chances[index],
                plan_b: plans_b[index].as_ref().map(|plan| self.plan_b(plan, destination)),
                ..self.with_live_data(ride, self.published(ride))
            })));
        }
        if legs.is_empty() || is_a_walk(here, destination, itinerary.last_walk) {
            legs.push(self.walk(here, destination, now, itinerary.last_walk));
        }
        legs
    }

    pub fn departure(&self, ride: &Ride) -> Departure {
        let leg = self.with_live_data(ride, self.published(ride));
        Departure {
            mode: leg.mode,
            trip_id: leg.trip_id,
            route_name: leg.route_name,
            color: leg.color,
            text_color: leg.text_color,
            headsign: leg.headsign,
            from: leg.from,
            departure: leg.departure,
            scheduled_departure: leg.scheduled_departure,
            headway: leg.headway,
            basis: leg.basis,
        }
    }

    fn stops_along(&self, ride: &Ride, departure: Seconds) -> Vec<PassedStop> {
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
        let (run, line) = (schedule.run, &network.lines[ride.line(transit)]);
        let trip = &network.trips[run.trip];
        let calls = &network.calls[trip.pattern];
        let [on, off] = self.stops(ride).map(|stop| Spot::at(network, stop));
        let (departure, arrival) = (
            self.time(schedule.departure(ride.on), on),
            self.time(schedule.arrival(ride.off), off),
        );
        let (color, text_color) = line.colors();
        let headsign =
            Some(network.headsign_at(trip, ride.on)).filter(|headsign| !headsign.is_empty());
        let [on_access, off_access] = self.stops(ride).map(|stop| network.stops[stop].step_free);
        RideLeg {
            mode: line.mode(),
            trip_id: network.trip_ids[run.trip].to_owned(),
            service_date: run.day.to_string(),
            route_id: line.id.clone(),
            route_name: line.name.clone(),
            color: color.to_string(),
            text_color: text_color.to_string(),
            headsign: headsign
                .unwrap_or(&network.stop_names[calls[calls.len() - 1].stop])
                .to_owned(),
            stay_seated: ride.approach == Approach::Seated,
            from: self.location(on),
            to: self.location(off),
            scheduled_departure: departure.clone(),
            scheduled_arrival: arrival.clone(),
            departure,
            arrival,
            headway: (!schedule.is_promised()).then_some(run.headway.0 as u32),
            boarding: arrangement(calls[ride.on].boarding),
            alighting: arrangement(calls[ride.off].alighting),
            step_free: all_step_free([
                on_access,
                network.patterns[trip.pattern].step_free,
                off_access,
            ]),
            stops: (ride.off - ride.on) as u32,
            stops_along: Vec::new(),
            catch_chance: 1.0,
            plan_b: None,
            basis: transit.delays.habits[run.habit].basis,
            vehicle: None,
            alerts: Vec::new(),
            path: encode_polyline(network.path(&calls[ride.on..=ride.off])),
        }
    }

    /// Adds the vehicle and the alerts, and puts back the published times that a forecast stood for.
    fn with_live_data(&self, ride: &Ride, mut leg: RideLeg) -> RideLeg {
        let Transit { network, delays, timetable } = self.query.transit;
        let schedule = self.query.transit.schedule(ride.vehicle);
        let (run, calls) = self.live.overlay().run(network, timetable, ride.vehicle);
        let mut stops = self.stops(ride);
        if let Some(calls) = calls {
            let [on, off] = [calls[ride.on], calls[ride.off]];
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
        leg.alerts = self.live.alerts(network, &Passage { run, stops, times });
        leg
    }

    fn plan_b(&self, PlanB { first_ride: ride, arrival }: &PlanB, destination: Spot) -> api::PlanB {
        let transit = self.query.transit;
        let (network, schedule) = (transit.network, transit.schedule(ride.vehicle));
        let on = Spot::at(network, self.stops(ride)[0]);
        api::PlanB {
            trip_id: network.trip_ids[schedule.run.trip].to_owned(),
            route_name: network.lines[ride.line(transit)].name.clone(),
            from: self.location(on),
            departure: self.time(schedule.departure(ride.on), on),
            arrival: self.time(*arrival, destination),
        }
    }

    fn walk(&self, from: Spot, to: Spot, start: Seconds, walk: Stroll) -> Leg {
        let Query { transit, footways, gait, .. } = self.query;
        Leg::Walk(Box::new(WalkLeg {
            mode: "walk",
            from: self.location(from),
            to: self.location(to),
            departure: self.time(start, from),
            arrival: self.time(start + walk.time, to),
            distance: walk.distance,
            path: footways.path(transit.network, *gait, [from, to], walk),
        }))
    }

    fn ends(&self, route: &Route) -> [Spot; 2] {
        let (ends, rides) = (&self.query.ends, &route.itinerary.rides);
        let spot = |walks: &[EndWalk], stop| Ends::find(walks, stop).map(|end| end.spot);
        let spots = match rides.first().zip(rides.last()) {
            Some((first, last)) => spot(&ends.from_origin, self.stops(first)[0])
                .zip(spot(&ends.to_destination, self.stops(last)[1]))
                .map(<[Spot; 2]>::from),
            None => ends.all_the_way.map(|(_, spots)| spots),
        };
        spots.expect("a route starts and ends with walks of its query")
    }

    fn stops(&self, ride: &Ride) -> [StopId; 2] {
        let transit = self.query.transit;
        [ride.boarding(transit), ride.alighting(transit)].map(|call| transit.timetable.stop(call))
    }

    fn location(&self, spot: Spot) -> Location {
        let (network, (lat, lon)) = (self.query.transit.network, spot.point.degrees());
        Location {
            stop_id: spot.stop.map(|stop| network.stop_ids[stop].to_owned()),
            name: spot.name(network).map_or_else(|| format!("{lat:.5}, {lon:.5}"), str::to_owned),
            platform: spot
                .stop
                .map(|stop| network.platform_codes[stop].to_owned())
                .filter(|code| !code.is_empty()),
            lat,
            lon,
        }
    }

    /// A point has the time zone of a stop near it.
    fn time(&self, time: Seconds, spot: Spot) -> String {
        let (transit, ends) = (self.query.transit, &self.query.ends);
        let near = || {
            ends.from_origin
                .iter()
                .chain(&ends.to_destination)
                .find(|end| end.spot == spot)
                .map(|end| end.stop)
        };
        let zone = spot
            .stop
            .or_else(near)
            .map_or(&transit.network.zone, |stop| transit.network.zone_at(stop));
        zone.format(transit.timetable.origin + time)
    }
}

fn is_a_walk(from: Spot, to: Spot, walk: Stroll) -> bool {
    walk != Stroll::default() || (from.stop.zip(to.stop)).is_some_and(|(from, to)| from != to)
}

fn arrangement(access: Access) -> Option<Arrangement> {
    match access {
        Access::ByPhone => Some(Arrangement::PhoneAgency),
        Access::AskDriver => Some(Arrangement::AskDriver),
        Access::Regular | Access::Banned => None,
    }
}

fn all_step_free(parts: [StepFree; 3]) -> Option<bool> {
    let has = |kind| parts.contains(&kind);
    (has(StepFree::No) || !has(StepFree::Unknown)).then_some(!has(StepFree::No))
}
