//! Turns a priced itinerary into a journey, with names, local times and paths.

mod ride;

use super::question::Question;
use crate::api::{
    self, ArrivalPromise, ArrivalRange, Fare, Journey, LaterStart, Leg, Location, LongWait,
    OtherVehicle, RideLeg, WalkInstead,
};
use crate::fare::{self, FareRide};
use crate::live::Live;
use crate::network::{StepFree, StopId};
use crate::odds::{Boarding, TransferPattern, rounded};
use crate::place::Gazetteer;
use crate::pool::{self, Priced};
use crate::roads::Roads;
use crate::route::{Approach, Query, Ride, Weights};
use crate::time::Seconds;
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

fn all_step_free(parts: &[StepFree]) -> Option<bool> {
    let has = |kind| parts.contains(&kind);
    (has(StepFree::No) || !has(StepFree::Unknown)).then_some(!has(StepFree::No))
}
