//! Turns a priced itinerary into a journey, with names, local times and paths.

use super::question::Question;
use crate::api::{
    self, Arrangement, ArrivalPromise, ArrivalRange, Basis, Departure, Fare, Journey, LaterStart,
    Leg, Location, LongWait, OtherVehicle, PassedStop, RideLeg, VehiclePosition, WalkInstead,
};
use crate::delay::Knowledge;
use crate::fare::{self, FareRide};
use crate::geo::encode_polyline;
use crate::live::{Live, LiveCall, Passage};
use crate::network::{Access, LineId, StepFree, StopId};
use crate::odds::{Boarding, TransferPattern, rounded};
use crate::place::Gazetteer;
use crate::pool::{self, Priced};
use crate::roads::Roads;
use crate::route::{Approach, Query, Ride, Weights};
use crate::time::{Day, Seconds};
use crate::timetable::Transit;
use crate::tuning::LONG_WAIT;
use crate::walk::{Mile, Spot, WalkLimits};

const OUTCOMES: u8 = 20;

pub(super) struct Describer<'a> {
    pub query: &'a Query<'a>,
    pub live: &'a Live,
    pub roads: &'a Roads,
    pub gazetteer: Gazetteer<'a>,
    pub language: &'a str,
    stops_along: bool,
}

impl<'a> Describer<'a> {
    pub fn new(question: &Question<'a>, query: &'a Query<'a>) -> Self {
        let (live, gazetteer) = (&question.city.live, question.city.gazetteer());
        Self {
            query,
            live,
            roads: &question.city.roads,
            gazetteer,
            language: &question.city.language,
            stops_along: question.request.stops_along,
        }
    }

    pub fn journey(&self, priced: &Priced, weights: Weights) -> Journey {
        let (query, Priced { itinerary, odds, .. }) = (self.query, priced);
        let [origin, destination] = itinerary.spots;
        let arriving = |time| self.time(time, destination);
        let outcome =
            |index| odds.arrival((f32::from(index) + 0.5) / f32::from(OUTCOMES)) - priced.arrival;
        let later = |(departure, arrival)| LaterStart {
            departure: self.time(departure, origin),
            arrival: arriving(arrival),
        };
        let (legs, step_free) = self.legs(priced);
        let is_booked = itinerary.miles().into_iter().any(|it| query.ends.is_a_ride(it));
        // The margin of a first mile lets most riders catch a vehicle before the one named. A promise
        // that came before the journey's own arrival would read as a contradiction.
        let is_conveyed = itinerary.miles()[0].conveyance.is_some();
        let promised = |by: Seconds| if is_conveyed { by.max(priced.arrival) } else { by };
        Journey {
            departure: self.time(priced.departure, origin),
            arrival: arriving(priced.arrival),
            arrival_range: ArrivalRange {
                p10: arriving(odds.arrival(0.1)),
                p50: arriving(odds.arrival(0.5)),
                p90: arriving(odds.arrival(0.9)),
                promise: odds
                    .promise()
                    .map(|(chance, by)| ArrivalPromise { chance, by: arriving(promised(by)) }),
                bad_day: arriving(odds.bad_day),
                outcomes: (0..OUTCOMES).map(|index| outcome(index).0).collect(),
                stranded_chance: rounded(odds.stranded_chance),
            },
            on_time_chance: query.arrive_by.then(|| priced.on_time_chance(query.at)),
            later: pool::later(query, itinerary).into_iter().map(later).collect(),
            is_last: odds.boardings.first().is_some_and(|it| it.is_last),
            long_wait: self.long_wait(priced),
            changes: itinerary.changes_with_miles(query.ends) as u32,
            step_free,
            fare: if is_booked { Some(Fare::Unknown) } else { self.fare(&itinerary.rides) },
            cost: weights.in_seconds(priced.terms),
            terms: priced.terms,
            paper_price: None,
            paper_arrival: None,
            legs,
        }
    }

    fn long_wait(&self, priced: &Priced) -> Option<LongWait> {
        let waits = priced.itinerary.waits(self.query.transit);
        let (stop, from, until) = waits.max_by_key(|&(_, from, until)| until - from)?;
        let spot = Spot::at(self.query.transit.network, stop);
        (until - from > LONG_WAIT).then(|| LongWait {
            stop: self.location(spot),
            from: self.time(from, spot),
            until: self.time(until, spot),
        })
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

    /// With whether they are all step-free.
    fn legs(&self, priced: &Priced) -> (Vec<Leg>, Option<bool>) {
        let (transit, itinerary) = (self.query.transit, &priced.itinerary);
        let [mut here, destination] = itinerary.spots;
        let (pattern, mut legs, mut now) =
            (TransferPattern::of(self.query, itinerary), Vec::new(), priced.departure);
        let mut access = self.access_on_board(&itinerary.rides);
        let mut ahead = itinerary.rides.iter().skip(1);
        let hops = itinerary.hops().zip(&priced.odds.boardings).enumerate();
        for (hop, (rides, boarding)) in hops {
            let others: Vec<_> =
                boarding.also_by.iter().map(|offer| pattern.rides(hop, offer)).collect();
            for (index, ride) in rides.iter().enumerate() {
                let [on, off] = self.stops(ride).map(|stop| Spot::at(transit.network, stop));
                let walk = ride.approach.walk();
                if index == 0 && is_a_walk(here, on, walk) {
                    let stays = hop > 0 && here.stop.is_some_and(|it| self.stays_at(it));
                    let rested = now + if stays { self.query.stay } else { Seconds::ZERO };
                    let start = rested.min(self.last_moment_for(Some(ride))).max(now);
                    legs.extend(self.mile([here, on], start, walk, 1.0, &mut access));
                }
                // A vehicle that waits for the rider, or carries the rider on, may leave after its time.
                let schedule = transit.schedule(ride.vehicle);
                let departure =
                    schedule.departure(ride.on).max(self.query.ends.soonest(walk, now).1);
                // Where the next change counts on less than the typical delay, so does this leg.
                let arrival =
                    schedule.typical_arrival(ride.off).min(self.last_moment_for(ahead.next()));
                (here, now) = (off, arrival.max(departure));
                let mut leg = RideLeg {
                    departure: self.time(departure, on),
                    arrival: self.time(now, off),
                    stops_along: self.stops_along(ride, departure),
                    also_by: others.iter().map(|rides| self.other_vehicle(&rides[index])).collect(),
                    ..self.ride(ride)
                };
                if index == 0 {
                    self.add_odds(&mut leg, boarding, destination);
                }
                access.extend(leg.step_free.is_none().then_some(StepFree::Unknown));
                legs.push(Leg::Ride(Box::new(leg)));
            }
        }
        if legs.is_empty() || is_a_walk(here, destination, itinerary.last_walk) {
            let (ready, chance) =
                (now + itinerary.pause_at_the_end(self.query), priced.odds.last_mile_chance);
            legs.extend(self.mile(
                [here, destination],
                ready,
                itinerary.last_walk,
                chance,
                &mut access,
            ));
        }
        (legs, all_step_free(&access))
    }

    /// When the walk to a ride must start, unless its vehicle waits for the rider.
    fn last_moment_for(&self, ride: Option<&Ride>) -> Seconds {
        match ride {
            Some(&Ride { approach: Approach::Change(change), vehicle, on, .. })
                if !change.is_timed =>
            {
                self.query.transit.schedule(vehicle).departure(on) - change.walk.time
            }
            _ => Seconds::FOREVER,
        }
    }

    /// Of the vehicles, and of the stops where the rider gets on or off.
    fn access_on_board(&self, rides: &[Ride]) -> Vec<StepFree> {
        let (transit, mut access) = (self.query.transit, Vec::new());
        let network = transit.network;
        for (index, ride) in rides.iter().enumerate() {
            access.push(transit.timetable.lanes[transit.timetable.lane_of(ride.vehicle)].step_free);
            let [on, off] = self.stops(ride);
            let stays = |stop: StopId, from: &Ride, to: &Ride| {
                to.approach == Approach::Seated
                    || (self.stops(from)[1] == self.stops(to)[0]
                        && network.stops[stop].is_shut_in())
            };
            if index == 0 || !stays(on, &rides[index - 1], ride) {
                access.push(network.stops[on].step_free);
            }
            if rides.get(index + 1).is_none_or(|next| !stays(off, ride, next)) {
                access.push(network.stops[off].step_free);
            }
        }
        access
    }

    fn add_odds(&self, leg: &mut RideLeg, boarding: &Boarding, destination: Spot) {
        leg.catch_chance = rounded(boarding.catch_chance);
        let Some(plan) = &boarding.plan_b else { return };
        let arrival = self.time(plan.arrival, destination);
        let Some(ride) = plan.itinerary.rides.first() else {
            let mile = plan.itinerary.last_walk;
            let mode = self.query.ends.conveyance(mile).map(|it| it.mode().to_owned());
            return leg.walk_instead = Some(WalkInstead { distance: mile.distance, mode, arrival });
        };
        let OtherVehicle { trip_id, route_name, departure, .. } = self.other_vehicle(ride);
        let from = self.location(Spot::at(self.query.transit.network, self.stops(ride)[0]));
        leg.plan_b = Some(api::PlanB { trip_id, route_name, from, departure, arrival });
    }

    fn other_vehicle(&self, ride: &Ride) -> OtherVehicle {
        let transit = self.query.transit;
        let (network, schedule) = (transit.network, transit.schedule(ride.vehicle));
        let [on, off] = self.stops(ride).map(|stop| Spot::at(network, stop));
        OtherVehicle {
            trip_id: network.trip_ids[schedule.run.trip].to_owned(),
            route_name: self.gazetteer.wording.line(ride.line(transit)).to_owned(),
            departure: self.time(schedule.departure(ride.on), on),
            arrival: self.time(schedule.typical_arrival(ride.off), off),
        }
    }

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
    pub(super) fn on_line(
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

    fn stays_at(&self, stop: StopId) -> bool {
        self.query.has_stay() && self.query.via.contains(&stop)
    }

    fn stops(&self, ride: &Ride) -> [StopId; 2] {
        ride.stops(self.query.transit)
    }

    pub fn location(&self, spot: Spot) -> Location {
        let (network, (lat, lon)) = (self.query.transit.network, spot.point.degrees());
        let (name, near) = self.gazetteer.name(spot);
        Location {
            stop_id: spot.stop.map(|stop| network.stop_ids[stop].to_owned()),
            name,
            near,
            platform: spot
                .stop
                .map(|stop| network.platform_codes[stop].to_owned())
                .filter(|code| !code.is_empty()),
            lat,
            lon,
        }
    }

    /// A point has the time zone of a stop near it.
    pub fn time(&self, time: Seconds, spot: Spot) -> String {
        let Transit { network, timetable, .. } = self.query.transit;
        let near = || {
            (!network.stop_zones.is_empty()).then(|| {
                self.query.changes.footways.stop_near(
                    network,
                    spot.point,
                    WalkLimits::LONGEST.at_an_end,
                )
            })?
        };
        let zone = spot.stop.or_else(near).map_or(&network.zone, |stop| network.zone_at(stop));
        zone.format(timetable.origin + time)
    }
}

fn is_a_walk(from: Spot, to: Spot, walk: Mile) -> bool {
    walk != Mile::default() || (from.stop.zip(to.stop)).is_some_and(|(from, to)| from != to)
}

fn arrangement(access: Access) -> Option<Arrangement> {
    match access {
        Access::ByPhone => Some(Arrangement::PhoneAgency),
        Access::AskDriver => Some(Arrangement::AskDriver),
        Access::Regular | Access::Banned => None,
    }
}

fn all_step_free(parts: &[StepFree]) -> Option<bool> {
    let has = |kind| parts.contains(&kind);
    (has(StepFree::No) || !has(StepFree::Unknown)).then_some(!has(StepFree::No))
}
