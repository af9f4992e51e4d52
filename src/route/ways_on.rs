//! Answers one question for a request: "I am here at this time. What is the best way on?"
//!
//! One profile from the origin serves most riders. One who is left far behind, as after the last
//! bus, would have it grow through hours that nobody needs, and gets a profile of their own.
//! Where even that would flood the network, a hasty one takes its place.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::bounds::Earliest;
use super::guess;
use super::itinerary::{Itinerary, Ride};
use super::profile::{Entry, Profile};
use super::query::Query;
use super::rider::{Rider, WayOn};
use super::search::Candidate;
use super::stopover::Halves;
use crate::network::{LONGEST_CHANGE_WALK, StopId};
use crate::order::Order;
use crate::time::Seconds;
use crate::tuning::{
    CALLS_TO_A_STEP, FEW_STEPS, MOST_PROFILE_STEPS, PATIENCE, PROFILE_HEAD_START, PROFILE_STRIDE,
    SERVICE_DAY_END, WORTH_PRICING,
};
use crate::walk::{EndWalk, Ends, Spot};

#[derive(Default)]
pub(crate) struct WaysOn {
    profiles: Vec<Profile>,
    /// The earliest time at which a profile starts from the origin, and that profile's index.
    from_origin: Option<(Seconds, usize)>,
    /// What hasty profiles have found, each after the stop, time and `via_ahead` that it is for.
    found_in_haste: Vec<(StopId, Seconds, bool, WayOn)>,
    steps_in_haste: usize,
    walks: Walks,
    /// For riders who have a stay ahead: the ways to its stop.
    to_the_stay: Option<Box<(Halves, Self)>>,
}

/// The walks of every length from the stops where they have been needed.
#[derive(Default)]
struct Walks(FxHashMap<StopId, Rc<[EndWalk]>>);

/// What a profile can tell a rider.
pub(crate) enum Reply {
    Best(WayOn),
    /// The best that it has come to. There may be a better.
    SoFar(WayOn),
    NoWay,
    Unknown,
}

impl Reply {
    fn is_settled(&self) -> bool {
        matches!(self, Self::Best(_) | Self::NoWay)
    }

    fn way(self) -> Option<WayOn> {
        match self {
            Self::Best(way) | Self::SoFar(way) => Some(way),
            Self::NoWay | Self::Unknown => None,
        }
    }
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
        steps + self.steps_in_haste + self.profiles.len() * steps_of_a_pass(query)
            > MOST_PROFILE_STEPS
    }

    /// The way of least cost at the default sliders. None if the timetable has no way at all.
    pub fn best(&mut self, query: &Query, rider: &Rider) -> Option<WayOn> {
        if rider.via_ahead && query.has_stay() {
            return self.by_the_stay(query, rider);
        }
        let serves = |(stop, at, via_ahead, way): &&(StopId, Seconds, bool, WayOn)| {
            (*stop, *via_ahead) == (rider.stop, rider.via_ahead)
                && (*at..=way.departure).contains(&rider.at)
                && rider.may_take_all(query, &way.itinerary.rides)
        };
        if let Some((.., way)) = self.found_in_haste.iter().find(serves) {
            return Some(way.clone());
        }
        let shared = self.ask_shared(query, rider, steps_of_a_pass(query).min(PATIENCE));
        if shared.is_settled() {
            return shared.way();
        }
        let index = self.add_profile_for(query, rider);
        let own = ask(query, rider, &mut self.profiles[index], &mut self.walks, PATIENCE);
        if own.is_settled() {
            return own.way();
        }
        let mut profile = Profile::hasty(query, Rc::clone(&self.profiles[index].corridor));
        let hasty = ask(query, rider, &mut profile, &mut self.walks, MOST_PROFILE_STEPS);
        self.steps_in_haste += profile.steps_taken();
        let way =
            [hasty, own, shared].into_iter().filter_map(Reply::way).min_by_key(|it| it.cost)?;
        self.found_in_haste.push((rider.stop, rider.at, rider.via_ahead, way.clone()));
        Some(way)
    }

    fn by_the_stay(&mut self, query: &Query, rider: &Rider) -> Option<WayOn> {
        let new = || Box::new((Halves::of(query), Self::default()));
        let (halves, ways_on) = &mut **self.to_the_stay.get_or_insert_with(new);
        let there = &halves.query(0, query, query.at);
        let first = ways_on.best(there, &Rider { via_ahead: false, ..*rider })?;
        let ride = first.itinerary.rides.last();
        let stop = ride.map_or(rider.stop, |it| it.stops(query.transit)[1]);
        let at = first.arrival + query.stay;
        let second =
            self.best(query, &Rider { stop, at, via_ahead: false, came_by: None, ..*rider })?;
        let itinerary = Halves::join(query, &first.itinerary, &second.itinerary)?;
        WayOn::riding(query, itinerary, second.cost)
    }

    /// The same, if it takes next to no work.
    pub fn best_at_hand(&mut self, query: &Query, rider: &Rider) -> Reply {
        if rider.via_ahead && query.has_stay() {
            return Reply::Unknown;
        }
        self.ask_shared(query, rider, 0)
    }

    /// Of the profiles that know all that a rider can reach, asks the one that has grown furthest.
    fn ask_shared(&mut self, query: &Query, rider: &Rider, steps: usize) -> Reply {
        let serves = |it: &&mut Profile| it.corridor.covers(rider.stop, rider.at, rider.via_ahead);
        let furthest = self.profiles.iter_mut().filter(serves).max_by_key(|it| it.frontier());
        furthest.map_or(Reply::Unknown, |it| ask(query, rider, it, &mut self.walks, steps))
    }

    /// For leave-at: the journeys that cost least at the default sliders, or little more.
    pub fn journeys(&mut self, query: &Query) -> Vec<Candidate> {
        let index = self.expect(query, query.at);
        let (mut found, is_settled) = self.cheapest_since(query, query.at, index);
        // The many ways to sit out a night may use up the steps before the morning's journeys come.
        let morning = query.at + Seconds((SERVICE_DAY_END - query.at).0.rem_euclid(Seconds::DAY.0));
        if !is_settled && self.profiles[index].frontier() > morning {
            let index = self.add_profile(&Query { at: morning, ..*query });
            found.extend(self.cheapest_since(query, morning, index).0);
        }
        found
    }

    /// Also tells whether the profile with this index has come far enough to be sure of them.
    fn cheapest_since(
        &mut self,
        query: &Query,
        since: Seconds,
        index: usize,
    ) -> (Vec<Candidate>, bool) {
        let (profile, most_steps) = (&mut self.profiles[index], MOST_PROFILE_STEPS / 8);
        loop {
            let options = options(profile, since, !query.via.is_empty(), &query.ends.from_origin);
            let least = options.map(|(end, entry)| entry.least_cost() + end.walk.effort).min();
            let most = least.map_or(Seconds::FOREVER, |least| least + WORTH_PRICING);
            let is_settled = profile.frontier() >= most;
            if is_settled || profile.steps_taken() > most_steps {
                return (candidates(query, profile, since, profile.frontier()), is_settled);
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

    fn add_profile_for(&mut self, query: &Query, rider: &Rider) -> usize {
        let mut from_origin = self.walks.from(query, rider.stop).to_vec();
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
        let ends = Ends { from_origin, booked: None, ..query.ends.clone() };
        let via = if rider.via_ahead { query.via } else { &[] };
        self.add_profile(&Query { at: rider.at, ends: &ends, via, ..*query })
    }

    fn add_profile(&mut self, query: &Query) -> usize {
        let corridor = Rc::new(Earliest::to_destination(query));
        self.profiles.push(Profile::new(query, corridor));
        self.profiles.len() - 1
    }
}

/// Grows a profile until it has the best way on, but by no more than so many steps and a few.
fn ask(
    query: &Query,
    rider: &Rider,
    profile: &mut Profile,
    all: &mut Walks,
    steps: usize,
) -> Reply {
    let most_steps = profile.steps_taken() + steps + FEW_STEPS;
    let (mut walks, mut has_long_walks) = (Rc::from(short_walks(query, rider.stop)), false);
    let mut best = WayOn::on_foot(query, rider);
    loop {
        best = cheapest(query, profile, rider, &walks, best);
        let cost = best.as_ref().map_or(Seconds::FOREVER, |it| it.cost);
        let is_settled = profile.frontier() >= cost;
        let goes_on = !is_settled && profile.steps_taken() <= most_steps;
        if goes_on && has_long_walks {
            profile.grow_to(query, cost, most_steps.min(profile.steps_taken() + FEW_STEPS));
            continue;
        }
        // A rider who is under way before any long walk has ended need not look for one.
        let soon = rider.at + query.changes.gait.over(LONGEST_CHANGE_WALK).time;
        let way = best.clone().filter(|_| !goes_on).map(|way| way.on_first_vehicles(query, rider));
        if has_long_walks || way.as_ref().is_some_and(|it| it.departure <= soon) {
            return match is_settled {
                true => way.map_or(Reply::NoWay, Reply::Best),
                false => way.map_or(Reply::Unknown, Reply::SoFar),
            };
        }
        (walks, has_long_walks) = (all.from(query, rider.stop), true);
    }
}

impl Walks {
    fn from(&mut self, query: &Query, stop: StopId) -> Rc<[EndWalk]> {
        let all = self.0.entry(stop).or_insert_with(|| {
            let spot = Spot::at(query.transit.network, stop);
            let long = query.changes.long_walks_at(stop, true).into_iter();
            let long = long.map(|it| EndWalk { stop: it.to, walk: it.walk.into(), spot });
            short_walks(query, stop).into_iter().chain(long).collect()
        });
        Rc::clone(all)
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
        options.filter(|(end, entry)| entry.least_cost() + end.walk.effort <= most).collect();
    options.order_by_key(|(end, entry)| {
        (entry.least_cost() + end.walk.effort, end.walk.time - entry.due)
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

/// Of `best` and the ways with a ride that a profile knows so far.
fn cheapest(
    query: &Query,
    profile: &Profile,
    rider: &Rider,
    walks: &[EndWalk],
    mut best: Option<WayOn>,
) -> Option<WayOn> {
    let mut options: Vec<_> = options(profile, rider.at, rider.via_ahead, walks).collect();
    let least_cost = |(end, entry): &(&EndWalk, &Entry)| entry.least_cost() + end.walk.effort;
    while let Some(index) = (0..options.len()).min_by_key(|&it| least_cost(&options[it])) {
        let option @ (start, entry) = options.swap_remove(index);
        let to_beat = best.as_ref().map_or(Seconds::FOREVER, |it| it.cost);
        if least_cost(&option) >= to_beat {
            break;
        }
        let cost = entry.cost_when_ready(query, rider.at + start.walk.time) + start.walk.effort;
        let way = || {
            let rides = profile.rides(query, entry, start.walk)?;
            let end =
                Ends::find(&query.ends.to_destination, rides.last()?.stops(query.transit)[1])?;
            let is_open = rider.may_take_all(query, &rides);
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
        walks.push(EndWalk { stop, walk: walk.into(), spot });
    });
    walks
}

fn steps_of_a_pass(query: &Query) -> usize {
    query.calls_in_region / CALLS_TO_A_STEP
}
