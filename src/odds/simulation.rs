//! Follows a route through many simulated days, as a rider would.
//!
//! The days are the points of a lattice and not random, so an answer never varies, and each single
//! delay is drawn evenly from its whole distribution.

use super::Odds;
use super::fallback::{LOOK_BACK, same_rides};
use crate::route::{Approach, Query, Ride, Route};
use crate::time::Seconds;
use crate::timetable::{Position, Schedule, Transit};

/// A prime, and a multiplier whose powers spread the points of a Korobov lattice well.
const DAYS: u32 = 1021;
const MULTIPLIER: u32 = 76;
/// A stop takes this long; a vehicle that is due to wait longer makes up time.
const SHORTEST_DWELL: Seconds = Seconds(60);

/// One day's supply of numbers between 0 and 1.
#[derive(Clone, Copy)]
struct Luck(u32);

impl Luck {
    fn draw(&mut self) -> f64 {
        self.0 = (self.0 * MULTIPLIER + 1) % DAYS;
        (f64::from(self.0) + 0.5) / f64::from(DAYS)
    }
}

#[derive(Clone, Copy)]
struct Rider {
    time: Seconds,
    is_on_plan: bool,
    luck: Luck,
}

pub(super) fn run(query: &Query, route: &Route) -> Odds {
    let setting_off = |day| Rider { time: route.departure, is_on_plan: true, luck: Luck(day) };
    let mut riders: Vec<Rider> = (0..DAYS).map(setting_off).collect();
    let on_plan = |riders: &[Rider]| riders.iter().filter(|rider| rider.is_on_plan).count() as f64;
    let mut catch_chances = Vec::new();
    for ride in &route.itinerary.rides {
        let stage = Stage::new(query.transit, ride);
        let hopeful = on_plan(&riders);
        riders.retain_mut(|rider| stage.take(rider));
        catch_chances.push(on_plan(&riders) / hopeful.max(1.0));
    }
    let stranded_chance = 1.0 - riders.len() as f64 / f64::from(DAYS);
    let mut arrivals: Vec<_> =
        riders.iter().map(|it| it.time + route.itinerary.last_walk.time).collect();
    if arrivals.is_empty() {
        arrivals.push(route.arrival);
    }
    arrivals.sort_unstable();
    Odds { catch_chances, arrivals, stranded_chance }
}

/// A planned ride, and what may stand in for it.
struct Stage<'a> {
    transit: Transit<'a>,
    planned: &'a Ride,
    schedule: Schedule<'a>,
    others: Vec<(Seconds, Ride)>,
}

impl<'a> Stage<'a> {
    fn new(transit: Transit<'a>, planned: &'a Ride) -> Self {
        let mut others = same_rides(transit, planned);
        others.retain(|(_, ride)| (ride.vehicle, ride.on) != (planned.vehicle, planned.on));
        Self { transit, planned, schedule: transit.schedule(planned.vehicle), others }
    }

    /// Moves a rider to the end of the ride. False if the rider is stranded.
    fn take(&self, rider: &mut Rider) -> bool {
        let (takes, is_held) = match self.planned.approach {
            Approach::Origin(walk) => (walk.time, false),
            Approach::Change(change) => (change.takes, change.is_timed && rider.is_on_plan),
            Approach::Seated => (Seconds::ZERO, rider.is_on_plan),
        };
        let ready = rider.time + takes;
        // Every rider's luck moves on alike, whatever a fallback draws from it.
        let (mut luck, mut spare) = (rider.luck, Luck((rider.luck.0 * 389 + 7) % DAYS));
        (0..3).for_each(|_| _ = rider.luck.draw());

        let planned = self.arrival(self.planned, &self.schedule, ready, is_held, &mut luck);
        rider.is_on_plan &= planned.is_some();
        let arrival = planned.or_else(|| {
            // A rider who is in time learns of a cancellation only when the vehicle is due.
            let ready = ready.max(
                self.schedule.departure(self.planned.on) - self.schedule.lead(self.planned.on),
            );
            let is_gone = |(due, ride): &&(Seconds, Ride)| {
                *due < ready - LOOK_BACK && self.transit.schedule(ride.vehicle).is_promised()
            };
            self.others.iter().skip_while(is_gone).find_map(|(_, ride)| {
                self.arrival(ride, &self.transit.schedule(ride.vehicle), ready, false, &mut spare)
            })
        });
        arrival.inspect(|&arrival| rider.time = arrival).is_some()
    }

    /// When a ride ends, if a rider who is ready at this time catches it.
    fn arrival(
        &self,
        ride: &Ride,
        schedule: &Schedule,
        ready: Seconds,
        is_held: bool,
        luck: &mut Luck,
    ) -> Option<Seconds> {
        // One level serves both ends, because a delay persists along a trip.
        let (level, fate, wait) = (luck.draw(), luck.draw(), luck.draw());
        let cancellations = self.transit.delays.habits[schedule.run.habit].cancellations;
        if fate * 1000.0 < f64::from(cancellations)
            && !(is_held && ride.approach == Approach::Seated)
        {
            return None;
        }
        let delay =
            |position: Position| self.transit.distribution(schedule, position).quantile(level);
        let mut schedule = *schedule;
        if !schedule.is_promised() {
            let (run, from) = (schedule.run, ready - schedule.times[ride.on].departure);
            if from > run.last_start {
                return None;
            }
            schedule.start = from.max(run.start - run.mean_wait())
                + Seconds((wait * f64::from(run.headway.0)) as i32);
            return Some(
                (schedule.arrival(ride.off) + delay(ride.off)).max(schedule.departure(ride.on)),
            );
        }
        let dwell = schedule.departure(ride.on) - schedule.arrival(ride.on);
        let made_up =
            if ride.on == 0 { Seconds::ZERO } else { (dwell - SHORTEST_DWELL).max(Seconds::ZERO) };
        let leaves = schedule.departure(ride.on)
            + (delay(ride.on) - made_up).max(Seconds::ZERO - schedule.lead(ride.on));
        let held = (ready - leaves).max(Seconds::ZERO);
        (is_held || held == Seconds::ZERO)
            .then(|| (schedule.arrival(ride.off) + delay(ride.off)).max(leaves) + held)
    }
}
