//! A transfer pattern is an itinerary without its vehicles: where to board and where to get off.

use crate::network::StopId;
use crate::route::{Approach, Itinerary, Query, Ride, WayOn};
use crate::time::Seconds;
use crate::timetable::{CallAt, Position, Transit};
use crate::tuning::{MOST_TRIED, SAME_MINUTE, STRANDED_AFTER};

pub(crate) struct TransferPattern<'a> {
    pub query: &'a Query<'a>,
    pub itinerary: &'a Itinerary,
    hops: Vec<Hop<'a>>,
}

/// From a boarding to getting off: one ride, or several for a rider who stays on board.
struct Hop<'a> {
    planned: &'a [Ride],
    /// Each call that is boarded at the same stop, and where that ride ends.
    lanes: Vec<(CallAt, Position)>,
}

/// A vehicle that makes a hop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Offer {
    /// The same, unless the rider stays on board into another run.
    pub boarded: Ride,
    pub last: Ride,
    /// As published.
    pub departure: Seconds,
    /// On a typical day.
    pub arrival: Seconds,
    /// That none of its runs is cancelled.
    pub running_chance: f32,
}

/// A hop's vehicles in the order of their departures, without those that a later one gets in before.
pub(super) struct Offers<'a> {
    pattern: &'a TransferPattern<'a>,
    hop: usize,
    is_promised: bool,
    /// The next of each lane.
    pub heads: Vec<Offer>,
}

impl Offer {
    pub fn new(transit: Transit, ride: Ride) -> Self {
        let schedule = transit.schedule(ride.vehicle);
        Self {
            boarded: ride,
            last: ride,
            departure: schedule.departure(ride.on),
            arrival: schedule.typical_arrival(ride.off),
            running_chance: 1.0 - transit.cancellation_chance(schedule.run),
        }
    }

    fn staying_on(self, transit: Transit, next: Ride) -> Self {
        let Self { last, arrival, running_chance, .. } = Self::new(transit, next);
        Self { last, arrival, running_chance: self.running_chance * running_chance, ..self }
    }

    pub fn is_promised(&self, transit: Transit) -> bool {
        transit.schedule(self.boarded.vehicle).is_promised()
    }

    /// When a rider must be ready for it.
    pub fn due(&self, transit: Transit) -> Seconds {
        transit.schedule(self.boarded.vehicle).due(self.boarded.on)
    }

    /// When a rider who comes off the hop before is ready for it, on a typical day.
    pub fn ready_after(&self, transit: Transit, before: &Self) -> Seconds {
        let schedule = transit.schedule(before.last.vehicle);
        match self.boarded.approach {
            Approach::Change(change) => change.ready(&schedule, before.last.off),
            _ => schedule.alighted(before.last.off),
        }
    }

    /// Its own arrival on a bad day.
    pub fn bad_day(&self, transit: Transit) -> Seconds {
        let schedule = transit.schedule(self.last.vehicle);
        let delays = transit.distribution(&schedule, self.last.off);
        let tail = [0.825, 0.875, 0.925, 0.975].map(|level| delays.quantile(level).0);
        let wait = transit.schedule(self.boarded.vehicle).run.spread_of_wait();
        schedule.arrival(self.last.off) + wait + Seconds(tail.iter().sum::<i32>() / 4)
    }

    /// Feeds may list one train twice.
    pub fn is_same_as(&self, other: &Self, transit: Transit) -> bool {
        let due_in = |it: &Self| transit.schedule(it.last.vehicle).arrival(it.last.off);
        self.departure == other.departure && due_in(self) == due_in(other)
    }

    /// Whether a rider who has missed this would still wait for the other.
    pub fn is_followed_by(&self, other: &Self, transit: Transit) -> bool {
        other.departure <= self.departure + STRANDED_AFTER
            || other.boarded.day(transit) <= self.boarded.day(transit)
    }
}

impl<'a> TransferPattern<'a> {
    pub fn of(query: &'a Query<'a>, itinerary: &'a Itinerary) -> Self {
        Self {
            query,
            itinerary,
            hops: itinerary.hops().map(|planned| Hop::of(query, planned)).collect(),
        }
    }

    /// The itinerary's own vehicles, one for each hop.
    pub fn planned(&self) -> Vec<Offer> {
        self.hops.iter().map(|hop| hop.offer(self.query.transit, hop.planned[0])).collect()
    }

    /// The departure on these vehicles, and the typical arrival.
    pub fn span(&self, named: &[Offer]) -> (Seconds, Seconds) {
        match named.first().zip(named.last()) {
            Some((first, last)) => (
                first.boarded.setting_off(self.query),
                self.itinerary.arrival(self.query, last.arrival),
            ),
            None => self.itinerary.span(self.query),
        }
    }

    /// Whether a rider who has missed a vehicle loses nothing by taking `later` and not plan B.
    pub(super) fn is_no_worse(&self, ridden: &[Offer], later: &Offer, plan_b: &WayOn) -> bool {
        let transit = self.query.transit;
        let first = plan_b.itinerary.rides.first();
        first.is_some_and(|it| it.stops(transit) == later.boarded.stops(transit))
            || (self.onward([ridden, &[*later]].concat()))
                .is_some_and(|named| self.span(&named).1 <= plan_b.arrival + SAME_MINUTE)
    }

    /// The itinerary on other vehicles.
    pub fn by(&self, named: &[Offer]) -> Itinerary {
        let hops = named.iter().enumerate();
        let rides = hops.flat_map(|(hop, offer)| self.rides(hop, offer)).collect();
        Itinerary { rides, ..*self.itinerary }
    }

    pub fn rides(&self, hop: usize, offer: &Offer) -> Vec<Ride> {
        let mut rides = vec![offer.boarded];
        for planned in &self.hops[hop].planned[1..] {
            rides.extend(self.seated_on(&rides[rides.len() - 1], planned));
        }
        rides
    }

    /// Names the vehicles that follow the first, as a typical day allows.
    pub fn onward(&self, mut named: Vec<Offer>) -> Option<Vec<Offer>> {
        for hop in named.len()..self.hops.len() {
            let next = self.name(hop, named.last(), Seconds::ZERO - Seconds::FOREVER)?;
            named.push(next);
        }
        Some(named)
    }

    /// The vehicle to name for a rider who comes off `before`, and is not ready until `from`: the one
    /// that gets in first. The planned one stays unless that is no later on a bad day either.
    pub fn name(&self, hop: usize, before: Option<&Offer>, from: Seconds) -> Option<Offer> {
        let (transit, rides) = (self.query.transit, self.hops[hop].planned);
        let (mut firsts, mut planned) = (Vec::new(), None);
        for (call, off, approach) in self.approaches(hop, before) {
            let ready = match (approach, before) {
                (Approach::Change(change), Some(before)) => {
                    change.ready(&transit.schedule(before.last.vehicle), before.last.off).max(from)
                }
                _ => from,
            };
            let on = call.position();
            let ride = |vehicle| Ride { approach, vehicle, on, off };
            firsts.extend(
                transit.first_catchable(call, ready).and_then(|it| self.first_from(hop, ride(it))),
            );
            if (call, off) == (rides[0].boarding(transit), rides[0].off) {
                let offer = self.hops[hop].offer(transit, ride(rides[0].vehicle));
                planned = (offer.due(transit) >= ready).then_some(offer);
            }
        }
        if let Some(planned) = planned {
            let bad_day = planned.bad_day(transit);
            firsts.retain(|it| it.arrival < planned.arrival && it.bad_day(transit) <= bad_day);
        }
        let first = firsts.into_iter().min_by_key(|it| (it.arrival, it.departure)).or(planned);
        first.filter(|it| self.query.is_within_horizon(it.departure))
    }

    /// The first hop's last vehicle that leaves by a time.
    pub fn last_leaving(&self, time: Seconds) -> Option<Offer> {
        let transit = self.query.transit;
        let lasts = self.approaches(0, None).filter_map(|(call, off, approach)| {
            let earlier = std::iter::successors(transit.last_leaving(call, time), |&it| {
                transit.timetable.before(it)
            });
            let ride = |vehicle| Ride { approach, vehicle, on: call.position(), off };
            earlier.take(MOST_TRIED).find_map(|vehicle| self.offer(0, ride(vehicle)))
        });
        lasts.max_by_key(|it| it.departure).filter(|it| self.query.is_within_horizon(it.departure))
    }

    /// The first hop's vehicles just before one and just after it, so many of each.
    pub fn around(&self, own: Offer, count: usize) -> impl Iterator<Item = Offer> {
        let before = |it: &Offer| self.last_leaving(it.departure - Seconds(1));
        let after = self.offers(0, None, own.departure, true).filter(move |it| *it != own);
        std::iter::successors(before(&own), before).take(count).chain(after.take(count))
    }

    /// The timetabled vehicles from some time on, or else the frequency-based ones.
    pub(super) fn offers(
        &'a self,
        hop: usize,
        before: Option<&Offer>,
        from: Seconds,
        is_promised: bool,
    ) -> Offers<'a> {
        let mut offers = Offers { pattern: self, hop, is_promised, heads: Vec::new() };
        for (call, off, approach) in self.approaches(hop, before) {
            let vehicle = self.query.transit.first_leaving(call, from);
            let ride = vehicle.map(|vehicle| Ride { approach, vehicle, on: call.position(), off });
            offers.queue(ride);
        }
        offers
    }

    /// The lanes that the feed's rules let a rider change to, and how.
    fn approaches(
        &self,
        hop: usize,
        before: Option<&Offer>,
    ) -> impl Iterator<Item = (CallAt, Position, Approach)> {
        let Query { transit, changes, .. } = self.query;
        let (timetable, planned) = (transit.timetable, self.hops[hop].planned[0]);
        let left = before.map(|before| before.last.alighting(*transit));
        let left = left
            .filter(|&left| changes.has_rules(timetable.stop(left), planned.stops(*transit)[0]));
        let left_as_planned =
            hop.checked_sub(1).and_then(|before| self.hops[before].planned.last());
        let as_planned =
            (left_as_planned.map(|it| it.alighting(*transit)), planned.boarding(*transit));
        self.hops[hop].lanes.iter().filter_map(move |&(call, off)| match left {
            Some(left) if (Some(left), call) != as_planned => {
                Some((call, off, Approach::Change(self.query.change(left, call)?)))
            }
            _ => Some((call, off, planned.approach)),
        })
    }

    /// The first vehicle from this one on that makes the whole hop.
    fn first_from(&self, hop: usize, ride: Ride) -> Option<Offer> {
        let later =
            std::iter::successors(Some(ride.vehicle), |&it| self.query.transit.timetable.after(it));
        later.take(MOST_TRIED).find_map(|vehicle| self.offer(hop, Ride { vehicle, ..ride }))
    }

    fn offer(&self, hop: usize, boarded: Ride) -> Option<Offer> {
        let mut seated = self.hops[hop].planned[1..].iter();
        let transit = self.query.transit;
        seated.try_fold(Offer::new(transit, boarded), |offer, planned| {
            Some(offer.staying_on(transit, self.seated_on(&offer.last, planned)?))
        })
    }

    /// The ride like `planned` into which a rider stays on board.
    fn seated_on(&self, ride: &Ride, planned: &Ride) -> Option<Ride> {
        let timetable = self.query.transit.timetable;
        let lane = timetable.lane_of(planned.vehicle);
        let runs = timetable.continuations[ride.vehicle.run].iter();
        let mut runs = runs.filter(|&&run| timetable.runs[run].lane == lane);
        let vehicle = runs
            .find_map(|&run| timetable.continued(self.query.transit.network, ride.vehicle, run))?;
        Some(Ride { vehicle, ..*planned })
    }
}

impl<'a> Hop<'a> {
    fn of(query: &Query, planned: &'a [Ride]) -> Self {
        let (transit, timetable, ride) = (query.transit, query.transit.timetable, planned[0]);
        let ([from, to], own) = (ride.stops(transit), (ride.boarding(transit), ride.off));
        let passes_via = |(call, off)| query.passes_via(call, off);
        let must_pass_via = passes_via(own);
        let end = |call: CallAt| match planned {
            _ if call == own.0 => Some(own.1),
            [_] => first_alighting(transit, call, to),
            _ => Some(timetable.calls[call.lane].len() - 1)
                .filter(|&last| timetable.calls[call.lane][last].stop == to),
        };
        let lanes = timetable.boardings[from].iter().filter_map(|&call| Some((call, end(call)?)));
        let is_open = |&lane: &(CallAt, Position)| {
            lane == own || query.can_use(lane.0.lane) && (!must_pass_via || passes_via(lane))
        };
        Self { planned, lanes: lanes.filter(is_open).collect() }
    }

    /// On the planned vehicles.
    fn offer(&self, transit: Transit, boarded: Ride) -> Offer {
        let seated = self.planned[1..].iter();
        seated.fold(Offer::new(transit, boarded), |offer, &ride| offer.staying_on(transit, ride))
    }
}

fn first_alighting(transit: Transit, boarding: CallAt, stop: StopId) -> Option<Position> {
    let calls = &transit.timetable.alightings[stop];
    let next = calls.get(calls.partition_point(|&call| call <= boarding))?;
    (next.lane == boarding.lane).then(|| next.position())
}

impl Offers<'_> {
    fn queue(&mut self, ride: Option<Ride>) {
        let (pattern, is_promised) = (self.pattern, self.is_promised);
        let offer = ride.and_then(|ride| pattern.first_from(self.hop, ride));
        self.heads.extend(offer.filter(|it| it.is_promised(pattern.query.transit) == is_promised));
    }
}

impl Iterator for Offers<'_> {
    type Item = Offer;

    fn next(&mut self) -> Option<Offer> {
        let timetable = self.pattern.query.transit.timetable;
        loop {
            let order = |&index: &usize| (self.heads[index].departure, self.heads[index].arrival);
            let index = (0..self.heads.len()).min_by_key(order)?;
            let offer = self.heads.remove(index);
            let after = timetable
                .after(offer.boarded.vehicle)
                .map(|vehicle| Ride { vehicle, ..offer.boarded });
            self.queue(after);
            if self.heads.iter().all(|later| later.arrival >= offer.arrival) {
                return Some(offer);
            }
        }
    }
}
