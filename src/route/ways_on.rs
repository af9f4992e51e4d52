//! Answers one question for a request: "I am here at this time. What is the best way on?"
//!
//! One profile from the origin serves most riders. One who is left far behind, as after the last
//! bus, would have it grow through hours that nobody needs, and gets a profile of their own.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::bounds::Earliest;
use super::guess;
use super::itinerary::{Approach, Itinerary, Ride};
use super::profile::{Entry, Profile};
use super::query::Query;
use super::search::Candidate;
use crate::network::{LONGEST_CHANGE_WALK, StopId};
use crate::order::Order;
use crate::time::Seconds;
use crate::tuning::{
    CALLS_TO_A_STEP, FEW_STEPS, MOST_PROFILE_STEPS, PROFILE_HEAD_START, PROFILE_STRIDE,
    STRANDED_AFTER, WORTH_PRICING,
};
use crate::walk::{EndWalk, Ends, Spot, Stroll};

#[derive(Default)]
pub(crate) struct WaysOn {
    profiles: Vec<Profile>,
    /// The earliest time at which a profile starts from the origin, and that profile's index.
    from_origin: Option<(Seconds, usize)>,
    /// The walks of every length from the stops where they have been needed.
    walks: FxHashMap<StopId, Rc<[EndWalk]>>,
}

/// Someone at a stop who needs a way on.
#[derive(Clone, Copy)]
pub(crate) struct Rider<'a> {
    pub stop: StopId,
    pub at: Seconds,
    pub via_ahead: bool,
    /// The feed's rules for changes from this ride still hold.
    pub came_by: Option<Ride>,
    /// Rides that were missed. They may be cancelled, so their vehicles are not taken anywhere.
    pub missed: &'a [Ride],
}

/// From a rider's stop to the destination. Without rides it is a walk.
#[derive(Clone)]
pub(crate) struct WayOn {
    pub itinerary: Itinerary,
    /// The rider must set off by this time.
    pub departure: Seconds,
    /// On a typical day, if every ride is caught.
    pub arrival: Seconds,
    cost: Seconds,
}

impl WaysOn {
    /// With a forward pass from the origin at the query's time, which spares making it again.
    pub fn within(query: &Query, corridor: Rc<Earliest>) -> Self {
        let profiles = vec![Profile::new(query, corridor)];
        Self { profiles, from_origin: Some((query.at, 0)), ..Self::default() }
    }

    /// Makes ready for the riders of a journey that sets off at this time, and gives their profile.
    pub fn expect(&mut self, query: &Query, departure: Seconds) -> usize {
        let at = if query.arrive_by { departure - PROFILE_HEAD_START } else { departure };
        let known = self.from_origin.filter(|&(since, _)| since <= departure);
        let own = known.unwrap_or_else(|| (at, self.add_profile(&Query { at, ..*query })));
        self.from_origin.insert(own).1
    }

    pub fn is_spent(&self, query: &Query) -> bool {
        let steps: usize = self.profiles.iter().map(Profile::steps_taken).sum();
        steps + self.profiles.len() * steps_of_a_pass(query) > MOST_PROFILE_STEPS
    }

    /// The way of least cost at the default sliders. None if the timetable has no way at all.
    pub fn best(&mut self, query: &Query, rider: &Rider) -> Option<WayOn> {
        let shared = self.serving(rider);
        let answer =
            shared.and_then(|it| self.ask(query, rider, it, steps_of_a_pass(query) / 2).ok());
        answer.unwrap_or_else(|| {
            let own = self.add_profile_for(query, rider);
            self.ask(query, rider, own, MOST_PROFILE_STEPS)
                .unwrap_or_else(|best_so_far| best_so_far)
        })
    }

    /// The same, if it takes next to no work.
    pub fn best_at_hand(&mut self, query: &Query, rider: &Rider) -> Option<Option<WayOn>> {
        match self.ask(query, rider, self.serving(rider)?, 0) {
            Ok(best) => Some(best),
            Err(best_so_far) => best_so_far.map(Some),
        }
    }

    /// Grows a profile until it has the best way on. If that takes more than so many steps, the best
    /// so far is the error.
    fn ask(
        &mut self,
        query: &Query,
        rider: &Rider,
        profile: usize,
        steps: usize,
    ) -> Result<Option<WayOn>, Option<WayOn>> {
        let most_steps = self.profiles[profile].steps_taken() + steps + FEW_STEPS;
        let (mut walks, mut has_long_walks) = (Rc::from(short_walks(query, rider.stop)), false);
        loop {
            let best = cheapest(query, &self.profiles[profile], rider, &walks);
            let best = best.into_iter().chain(on_foot(query, rider)).min_by_key(|it| it.cost);
            let (own, cost) = (&mut self.profiles[profile], best.as_ref().map(|it| it.cost));
            let cost = cost.unwrap_or(Seconds::FOREVER);
            let is_settled = own.frontier() >= cost;
            if !is_settled && own.steps_taken() <= most_steps {
                own.grow_to(query, cost.min(own.frontier() + PROFILE_STRIDE), most_steps);
                continue;
            }
            // A rider who is under way before any long walk has ended need not look for one.
            let soon = rider.at + query.changes.gait.over(LONGEST_CHANGE_WALK).time;
            let best = best.map(|way| way.on_first_vehicles(query, rider));
            if has_long_walks || best.as_ref().is_some_and(|it| it.departure <= soon) {
                return if is_settled { Ok(best) } else { Err(best) };
            }
            (walks, has_long_walks) = (self.all_walks(query, rider.stop), true);
        }
    }

    /// For leave-at: the journeys that cost least at the default sliders, or little more.
    pub fn journeys(&mut self, query: &Query) -> Vec<Candidate> {
        let index = self.expect(query, query.at);
        let profile = &mut self.profiles[index];
        let most_steps = MOST_PROFILE_STEPS / 8;
        loop {
            let options =
                options(profile, query.at, !query.via.is_empty(), &query.ends.from_origin);
            let least = options.map(|(end, entry)| entry.least_cost() + end.walk.time).min();
            let most = least.map_or(Seconds::FOREVER, |least| least + WORTH_PRICING);
            if profile.frontier() >= most || profile.steps_taken() > most_steps {
                return candidates(query, profile, query.at, profile.frontier());
            }
            profile.grow_to(query, most.min(profile.frontier() + PROFILE_STRIDE), most_steps);
        }
    }

    /// For arrive-by: the journeys that set off at `since` or later. `extras` is the most that changes,
    /// walks and risk may add to one that arrives at the last moment.
    pub fn journeys_since(
        &mut self,
        query: &Query,
        since: Seconds,
        extras: Seconds,
    ) -> Vec<Candidate> {
        let index = self.expect(query, since);
        let profile = &mut self.profiles[index];
        profile.grow_to(query, query.at + extras, MOST_PROFILE_STEPS / 8);
        candidates(query, profile, since, query.at + extras)
    }

    /// Of the profiles that know all that a rider can reach, the one that has grown furthest.
    fn serving(&self, rider: &Rider) -> Option<usize> {
        let serves = |&index: &usize| {
            self.profiles[index].corridor.covers(rider.stop, rider.at, rider.via_ahead)
        };
        (0..self.profiles.len()).filter(serves).max_by_key(|&it| self.profiles[it].frontier())
    }

    fn all_walks(&mut self, query: &Query, stop: StopId) -> Rc<[EndWalk]> {
        let all = self.walks.entry(stop).or_insert_with(|| {
            let spot = Spot::at(query.transit.network, stop);
            let long = query.changes.long_walks_at(stop, true).into_iter();
            let long = long.map(|it| EndWalk { stop: it.to, walk: it.walk, spot });
            short_walks(query, stop).into_iter().chain(long).collect()
        });
        Rc::clone(all)
    }

    fn add_profile_for(&mut self, query: &Query, rider: &Rider) -> usize {
        let mut from_origin = self.all_walks(query, rider.stop).to_vec();
        // The forward pass must not catch up with a missed vehicle at one of its later stops.
        for ride in rider.missed {
            let schedule = query.transit.schedule(ride.vehicle);
            let calls = &query.transit.timetable.calls[schedule.run.lane];
            for (position, call) in calls.iter().enumerate().skip(ride.on + 1) {
                let gone = schedule.departure(position) + Seconds(1) - rider.at;
                let ends = from_origin
                    .iter_mut()
                    .filter(|it| it.stop == call.stop && it.stop != rider.stop);
                ends.for_each(|end| end.walk.time = end.walk.time.max(gone));
            }
        }
        let ends = Ends { from_origin, ..query.ends.clone() };
        let via = if rider.via_ahead { query.via } else { &[] };
        self.add_profile(&Query { at: rider.at, ends: &ends, via, ..*query })
    }

    fn add_profile(&mut self, query: &Query) -> usize {
        self.profiles.push(Profile::new(query, Rc::new(Earliest::to_destination(query))));
        self.profiles.len() - 1
    }
}

impl WayOn {
    /// A profile keeps the last vehicle that makes each connection, but a rider who is already
    /// waiting takes the first.
    fn on_first_vehicles(mut self, query: &Query, rider: &Rider) -> Self {
        let (transit, rides) = (query.transit, &mut self.itinerary.rides);
        for index in 0..rides.len() {
            let ride = rides[index];
            let stays_on = rides.get(index + 1).is_some_and(|it| it.approach == Approach::Seated);
            let ready = match ride.approach {
                Approach::Origin(walk) => rider.at + walk.time,
                Approach::Change(change) => {
                    change.ready(&transit.schedule(rides[index - 1].vehicle), rides[index - 1].off)
                }
                Approach::Seated => continue,
            };
            let off = |vehicle| transit.schedule(vehicle).alighted(ride.off);
            let first = transit.first_catchable(ride.boarding(transit), ready).filter(|&first| {
                let gain = off(ride.vehicle) - off(first);
                (Seconds::ZERO..STRANDED_AFTER).contains(&gain)
                    && !stays_on
                    && rider.may_take(query, index, &Ride { vehicle: first, ..ride })
            });
            rides[index].vehicle = first.unwrap_or(ride.vehicle);
        }
        Self::riding(query, self.itinerary.clone(), self.cost).unwrap_or(self)
    }

    fn riding(query: &Query, itinerary: Itinerary, cost: Seconds) -> Option<Self> {
        let first = itinerary.rides.first()?;
        let schedule = query.transit.schedule(first.vehicle);
        let due = schedule.departure(first.on) - schedule.run.mean_wait();
        let (departure, arrival) = (due - first.approach.takes(), itinerary.span(query).1);
        Some(Self { itinerary, departure, arrival, cost })
    }
}

impl Rider<'_> {
    /// As the ride with this index on the way on.
    fn may_take(&self, query: &Query, index: usize, ride: &Ride) -> bool {
        let transit = query.transit;
        let obeys_rules = |before: Ride| {
            let (left, next) = (before.alighting(transit), ride.boarding(transit));
            !query.changes.has_rules(transit.timetable.stop(left), transit.timetable.stop(next))
                || query.change(left, next).is_some_and(|change| {
                    change.ready(&transit.schedule(before.vehicle), before.off)
                        <= transit.schedule(ride.vehicle).departure(ride.on)
                })
        };
        self.missed.iter().all(|missed| missed.vehicle != ride.vehicle)
            && (index > 0 || self.came_by.is_none_or(obeys_rules))
    }
}

/// The journeys that set off at `since` or later, and cost no more than `most` in the profile.
fn candidates(query: &Query, profile: &Profile, since: Seconds, most: Seconds) -> Vec<Candidate> {
    let is_near = |ride: &Ride| {
        query.is_within_horizon(query.transit.schedule(ride.vehicle).departure(ride.on))
    };
    let candidate = |(end, entry): (&EndWalk, &Entry)| {
        let itinerary = Itinerary::riding(query, profile.rides(query, entry, end.walk)?)?;
        let mut terms = itinerary.terms(query);
        terms.risk += guess::risk(query, &itinerary);
        let is_in_time = !query.arrive_by || itinerary.span(query).1 <= query.at;
        (is_in_time && itinerary.rides.iter().all(is_near))
            .then_some(Candidate { itinerary, terms })
    };
    let options = options(profile, since, !query.via.is_empty(), &query.ends.from_origin);
    let mut options: Vec<_> =
        options.filter(|(end, entry)| entry.least_cost() + end.walk.time <= most).collect();
    options.order_by_key(|(end, entry)| {
        (entry.least_cost() + end.walk.time, end.walk.time - entry.due)
    });
    let (mut latest, mut found) = (Seconds::ZERO - Seconds::FOREVER, Vec::new());
    for option @ (end, entry) in options {
        let departure = entry.due - end.walk.time;
        // For arrive-by, a dearer journey is of use only if it sets off about as late as any cheaper.
        if departure + WORTH_PRICING > latest || !query.arrive_by {
            let known = found.len();
            found.extend(candidate(option));
            latest = if found.len() > known { latest.max(departure) } else { latest };
        }
    }
    found
}

/// Of the ways with a ride that a profile knows so far.
fn cheapest(query: &Query, profile: &Profile, rider: &Rider, walks: &[EndWalk]) -> Option<WayOn> {
    let mut options: Vec<_> = options(profile, rider.at, rider.via_ahead, walks).collect();
    let least_cost = |(end, entry): &(&EndWalk, &Entry)| entry.least_cost() + end.walk.time;
    let mut best: Option<WayOn> = None;
    while let Some(index) = (0..options.len()).min_by_key(|&it| least_cost(&options[it])) {
        let option @ (start, entry) = options.swap_remove(index);
        let to_beat = best.as_ref().map_or(Seconds::FOREVER, |it| it.cost);
        if least_cost(&option) >= to_beat {
            break;
        }
        let cost = cost_of(query, rider.at, start.walk, entry);
        let way = || {
            let rides = profile.rides(query, entry, start.walk)?;
            let end =
                Ends::find(&query.ends.to_destination, rides.last()?.stops(query.transit)[1])?;
            let is_open = rides.iter().enumerate().all(|(at, it)| rider.may_take(query, at, it));
            let itinerary = Itinerary { rides, last_walk: end.walk, spots: [start.spot, end.spot] };
            WayOn::riding(query, itinerary, cost).filter(|_| is_open)
        };
        best = (cost < to_beat).then(way).flatten().or(best);
    }
    best
}

/// The entries that a rider who sets off at this time on one of these walks is in time for.
fn options<'a>(
    profile: &'a Profile,
    at: Seconds,
    via_ahead: bool,
    walks: &'a [EndWalk],
) -> impl Iterator<Item = (&'a EndWalk, &'a Entry)> {
    walks.iter().flat_map(move |end| {
        profile.entries(end.stop, at + end.walk.time, via_ahead).map(move |entry| (end, entry))
    })
}

/// To the stop itself, and to those that the snapshot lists around it.
fn short_walks(query: &Query, stop: StopId) -> Vec<EndWalk> {
    let (spot, mut walks) = (Spot::at(query.transit.network, stop), Vec::new());
    query.changes.each_walk::<true>(stop, Seconds::FOREVER, |stop, walk| {
        walks.push(EndWalk { stop, walk, spot });
    });
    walks
}

fn cost_of(query: &Query, at: Seconds, walk: Stroll, entry: &Entry) -> Seconds {
    entry.cost_when_ready(query, at + walk.time) + walk.time
}

fn on_foot(query: &Query, rider: &Rider) -> Option<WayOn> {
    let end = Ends::find(&query.ends.to_destination, rider.stop).filter(|_| !rider.via_ahead)?;
    let spots = [Spot::at(query.transit.network, rider.stop), end.spot];
    let (itinerary, arrival) =
        (Itinerary { rides: Vec::new(), last_walk: end.walk, spots }, rider.at + end.walk.time);
    Some(WayOn { itinerary, departure: Seconds::FOREVER, arrival, cost: arrival + end.walk.time })
}

fn steps_of_a_pass(query: &Query) -> usize {
    query.transit.timetable.calls.items().len() / CALLS_TO_A_STEP
}
