//! Follows a journey's riders hop by hop, and those who miss a vehicle along their best way on.

use super::common_lines::{Alighted, CommonLines};
use super::mixture::{Mixture, Slice};
use super::transfer_pattern::{Offer, TransferPattern};
use super::{mile, ride};
use crate::route::{Itinerary, Query, Reply, Rider, WayOn, WaysOn, risk_of_lateness};
use crate::time::{Day, Seconds};
use crate::tuning::{
    BAD_DAYS, MOST_LATE, NEGLIGIBLE, SERVICE_DAY_END, SLIGHT, STRANDED_AFTER, UNKNOWN_LOSS,
    WORTH_A_SEARCH,
};

pub(crate) struct Odds {
    /// One for each hop.
    pub boardings: Vec<Boarding>,
    pub stranded_chance: f32,
    /// Of being in time for the last mile, where that keeps to hours.
    pub last_mile_chance: f32,
    pub bad_day: Seconds,
    /// In seconds: what delays, misses and cancellations add to `terms.risk`.
    pub risk: i32,
    /// Riders with no way on at all are placed at the latest time that counts.
    arrivals: Mixture,
    no_way_chance: f32,
}

pub(crate) struct Boarding {
    /// Of the vehicle named, if the one named before it was ridden.
    pub catch_chance: f32,
    pub also_by: Vec<Offer>,
    /// The best way on once the vehicle named has gone.
    pub plan_b: Option<WayOn>,
    /// That way is on another day, or there is none.
    pub is_last: bool,
}

/// Collects where all the riders of one journey end up.
struct Follower<'a> {
    query: &'a Query<'a>,
    ways_on: &'a mut WaysOn,
    /// The journey's typical arrival, and the service day of its last ride.
    planned: (Seconds, Option<Day>),
    last_mile_chance: f32,
    arrivals: Mixture,
    stranded_chance: f32,
    no_way_chance: f32,
}

impl Odds {
    pub fn of(pattern: &TransferPattern, named: &[Offer], ways_on: &mut WaysOn) -> Self {
        let query = pattern.query;
        let (departure, arrival) = pattern.span(named);
        let mut follower = Follower {
            query,
            ways_on,
            planned: (arrival, named.last().map(|it| it.last.day(query.transit))),
            last_mile_chance: 1.0,
            arrivals: Mixture::default(),
            stranded_chance: 0.0,
            no_way_chance: 0.0,
        };
        if !named.is_empty() {
            follower.ways_on.expect(query, departure);
        }
        let (mut riders, [first, _]) = (Mixture::sure(departure), pattern.itinerary.miles());
        if let Some(conveyance) = query.ends.conveyance(first) {
            // The first hop adds the time that the search allowed.
            let takes = query.ends.soonest(first, departure).1 - departure - first.time;
            riders = mile::after(&riders, conveyance, takes);
        }
        let boardings = follower.follow(pattern, named, riders, None);
        let Follower { mut arrivals, stranded_chance, no_way_chance, last_mile_chance, .. } =
            follower;

        // The riders who were too few to follow are spread over the rest.
        let followed = (1.0 - no_way_chance) / arrivals.chance().max(f32::MIN_POSITIVE);
        arrivals = arrivals.map(|slice| slice.times(followed));
        arrivals.tidy();
        let latest =
            (if query.arrive_by { query.at.max(arrival) } else { arrival } + MOST_LATE).0 as f32;
        arrivals.0.push(Slice::at(latest, no_way_chance));

        let counted = arrivals.map(|slice| slice.not_after(latest));
        let bad_day = counted.mean_of_last(BAD_DAYS);
        let shown_bad_day = if stranded_chance < BAD_DAYS {
            bad_day
        } else {
            bad_day.max(arrivals.quantile(1.0 - BAD_DAYS))
        };
        let mut odds = Self {
            boardings,
            stranded_chance,
            last_mile_chance,
            bad_day: shown_bad_day,
            risk: 0,
            arrivals,
            no_way_chance,
        };
        let risk = if query.arrive_by {
            risk_of_lateness(counted.overrun(query.at), 1.0 - odds.chance_by(query.at))
        } else {
            // A bad day alone would stop growing once a change is missed on a fifth of days.
            (BAD_DAYS * (bad_day - arrival).0 as f32).max(counted.mean_after(arrival))
        };
        odds.risk = risk.max(0.0).round() as i32;
        odds
    }

    pub fn arrival(&self, level: f32) -> Seconds {
        self.arrivals.quantile(level)
    }

    /// The surest tenth that counts on no stranded rider, and the arrival with that chance.
    pub fn promise(&self) -> Option<(f64, Seconds)> {
        let tenths = (10.0 * (1.0 - self.stranded_chance - NEGLIGIBLE)).floor().min(9.0);
        (tenths >= 1.0).then(|| (f64::from(tenths) / 10.0, self.arrival(tenths / 10.0)))
    }

    pub fn chance_by(&self, time: Seconds) -> f32 {
        let arrived = &self.arrivals.0[..self.arrivals.0.len() - 1];
        let deadline = Slice::at(time.0 as f32, 1.0);
        let late: f32 = arrived.iter().map(|it| it.chance * (1.0 - it.share_by(&deadline))).sum();
        (1.0 - late - self.no_way_chance).max(0.0)
    }
}

/// A chance to the four decimals that mean something.
pub(crate) fn rounded(chance: f32) -> f64 {
    (f64::from(chance.min(1.0)) * 1e4).round() / 1e4
}

impl Follower<'_> {
    /// Takes riders along the vehicles named: those of the journey itself, or those of a way on for
    /// a `stray`. Only the journey's own boardings are given back.
    fn follow(
        &mut self,
        pattern: &TransferPattern,
        named: &[Offer],
        riders: Mixture,
        stray: Option<&Rider>,
    ) -> Vec<Boarding> {
        let (query, transit) = (self.query, self.query.transit);
        let mut via_ahead = stray.map_or(!query.via.is_empty(), |it| it.via_ahead);
        let mut riders = Alighted { as_named: riders, others: Mixture::default() };
        let mut boardings = Vec::new();
        for (hop, offer) in named.iter().enumerate() {
            let (before, rides) =
                (hop.checked_sub(1).map(|it| &named[it]), pattern.rides(hop, offer));
            let rider = Rider {
                stop: offer.boarded.stops(transit)[0],
                at: offer.departure + Seconds(1),
                via_ahead,
                came_by: before.map(|it| it.last).or(stray.and_then(|it| it.came_by)),
                missed: &[stray.map_or(&[][..], |it| it.missed), &rides].concat(),
            };
            let plan_b = stray.is_none().then(|| self.ways_on.best(query, &rider)).flatten();
            let is_last = plan_b.as_ref().is_none_or(|way| self.strands(way));
            let (mut catch_chance, mut also_by) = (1.0, Vec::new());
            if !query.is_punctual() {
                let is_worth_waiting_for = |later: &Offer| {
                    !is_last
                        && plan_b
                            .as_ref()
                            .is_some_and(|it| pattern.is_no_worse(&named[..hop], later, it))
                };
                let served = CommonLines { pattern, hop, before, named: offer }
                    .serve(riders, is_worth_waiting_for);
                let rider = Rider { at: served.gone + Seconds(1), ..rider };
                match &plan_b {
                    None if stray.is_none() => self.strand(served.left.chance()),
                    _ => self.go_on(rider, served.left, plan_b.as_ref(), pattern.span(named).1),
                }
                (riders, catch_chance, also_by) =
                    (served.alighted, served.catch_chance, served.also_by);
            }
            if stray.is_none() {
                boardings.push(Boarding { catch_chance, also_by, plan_b, is_last });
            }
            via_ahead &= !rides.iter().any(|ride| ride.passes_via(query));
        }
        if query.is_punctual() {
            self.arrivals = Mixture::sure(self.planned.0);
        } else {
            let alighted = Mixture([riders.as_named.0, riders.others.0].concat());
            let in_time = self.finish(pattern.itinerary, alighted);
            if stray.is_none() {
                self.last_mile_chance = in_time;
            }
        }
        boardings
    }

    /// Takes riders along an itinerary's last mile. Gives the share that gets in with the journey's own.
    fn finish(&mut self, itinerary: &Itinerary, riders: Mixture) -> f32 {
        let (pause, last) = (itinerary.pause_at_the_end(self.query), itinerary.last_walk);
        let Some(conveyance) = self.query.ends.conveyance(last) else {
            self.arrivals
                .0
                .extend(riders.0.iter().map(|it| it.later((pause + last.time).0 as f32)));
            return 1.0;
        };
        let (mut riders, mut late) = (riders.map(|it| it.later(pause.0 as f32)), 0.0);
        if conveyance.slots.is_empty() {
            self.arrivals.0.extend(mile::after(&riders, conveyance, conveyance.typical).0);
            return 1.0;
        }
        let all = riders.chance().max(f32::MIN_POSITIVE);
        for slot in &conveyance.slots {
            let takers =
                riders.take_until(slot.closes).map(|it| it.not_before(slot.opens.0 as f32));
            let behind = slot.opens + slot.takes - self.planned.0;
            late += if behind > Seconds::ZERO { takers.chance() } else { 0.0 };
            self.stranded_chance += if behind > STRANDED_AFTER { takers.chance() } else { 0.0 };
            self.arrivals.0.extend(mile::after(&takers, conveyance, slot.takes).0);
        }
        self.strand(riders.chance());
        1.0 - (late + riders.chance()) / all
    }

    /// Sends the riders who are `left` at a stop on their way: each on the best for their own time.
    fn go_on(
        &mut self,
        mut rider: Rider,
        mut left: Mixture,
        plan_b: Option<&WayOn>,
        missed_arrival: Seconds,
    ) {
        while left.chance() >= NEGLIGIBLE {
            let are_few = left.chance() < SLIGHT;
            let there = if are_few { left.mean() } else { left.earliest() };
            rider.at = rider.at.max(there);
            let reply = match plan_b.filter(|way| way.departure >= rider.at) {
                Some(way) => Reply::Best(way.clone()),
                None if left.chance() < WORTH_A_SEARCH => {
                    self.ways_on.best_at_hand(self.query, &rider)
                }
                None => self.ways_on.best(self.query, &rider).map_or(Reply::NoWay, Reply::Best),
            };
            let way = match reply {
                Reply::Best(way) | Reply::SoFar(way) => way,
                Reply::NoWay => return self.strand(left.chance()),
                Reply::Unknown => {
                    let arrival = plan_b.map_or(missed_arrival, |way| way.arrival) + UNKNOWN_LOSS;
                    return self.arrivals.0.push(Slice::at(arrival.0 as f32, left.chance()));
                }
            };
            let takers = left.take_until(if are_few { Seconds::FOREVER } else { way.departure });
            self.take(&way, &rider, takers);
            rider.at = way.departure + Seconds(1);
        }
    }

    fn take(&mut self, way: &WayOn, rider: &Rider, takers: Mixture) {
        let (transit, chance) = (self.query.transit, takers.chance());
        let Some(&last) = way.itinerary.rides.last() else {
            self.finish(&way.itinerary, takers);
            return;
        };
        let is_stranded = self.strands(way);
        if is_stranded || chance < SLIGHT {
            let counted = self.stranded_chance;
            let arrivals = ride::arrivals(transit, &Offer::new(transit, last));
            self.finish(&way.itinerary, Mixture(arrivals.map(|it| it.times(chance)).to_vec()));
            if is_stranded {
                self.stranded_chance = counted + chance;
            }
        } else {
            let pattern = TransferPattern::of(self.query, &way.itinerary);
            self.follow(&pattern, &pattern.planned(), takers, Some(rider));
        }
    }

    /// For riders who have no way on at all.
    fn strand(&mut self, chance: f32) {
        self.no_way_chance += chance;
        self.stranded_chance += chance;
    }

    fn strands(&self, way: &WayOn) -> bool {
        let ((arrival, day), Some(last)) = (self.planned, way.itinerary.rides.last()) else {
            return false;
        };
        // Feeds may count a night's last vehicles to the next service day, so the clock counts too.
        let night = |time: Seconds| (time - SERVICE_DAY_END).0.div_euclid(Seconds::DAY.0);
        way.arrival > arrival + STRANDED_AFTER
            && (Some(last.day(self.query.transit)) > day || night(way.arrival) > night(arrival))
    }
}
