//! Which vehicles the riders at a stop end up on.

use super::mixture::Mixture;
use super::way::{Offer, Way};
use super::{headway, race, ride};
use crate::order::Order;
use crate::route::Approach;
use crate::time::Seconds;

/// A vehicle that was due this long before a rider can be there may be late enough to serve.
const LOOK_BACK: Seconds = Seconds(1800);
/// So many vehicles race at a time. The next ones come for the riders whom those have left.
const FIELD: usize = 4;
const MOST_RACES: usize = 40;
/// Riders with less chance than this are not followed, and a vehicle that takes fewer is not listed.
pub(super) const NEGLIGIBLE: f32 = 1e-4;
const WORTH_LISTING: f32 = 1e-3;

/// Riders who have got off a hop.
#[derive(Default)]
pub(super) struct Alighted {
    /// From the vehicle named.
    pub as_named: Mixture,
    pub others: Mixture,
}

/// The stop where a hop begins.
pub(super) struct Stop<'a> {
    way: &'a Way<'a>,
    hop: usize,
    before: Option<&'a Offer>,
    named: &'a Offer,
    /// With their times before the approach.
    pub waiting: Mixture,
    pub alighted: Alighted,
    pub also_by: Vec<Offer>,
}

impl<'a> Stop<'a> {
    pub fn new(way: &'a Way<'a>, hop: usize, before: Option<&'a Offer>, named: &'a Offer) -> Self {
        let (waiting, alighted, also_by) = Default::default();
        Self { way, hop, before, named, waiting, alighted, also_by }
    }

    /// Gives the chance of catching the vehicle named.
    pub fn serve(&mut self, mut riders: Alighted, waits_for_later: bool) -> f32 {
        let (transit, named) = (self.way.query.transit, self.named);
        let is_timed =
            matches!(named.boarded.approach, Approach::Change(change) if change.is_timed);
        let catch_chance = match named.is_promised(transit) && !is_timed {
            true => race::catch_chance(transit, named, &riders.as_named),
            false => ride::runs(transit, named),
        };
        if is_timed && named.is_promised(transit) {
            self.alighted.as_named = race::awaited(transit, named, &mut riders.as_named);
        }
        self.waiting = Mixture([riders.as_named.0, riders.others.0].concat());
        self.waiting.tidy();

        let mut field = self.first_field(waits_for_later);
        for _ in 0..MOST_RACES {
            let Some(gone) = self.run(&field) else { break };
            if !waits_for_later || self.waiting.chance() < NEGLIGIBLE {
                break;
            }
            field = self.next_field(gone);
        }
        self.also_by.order_by_key(|offer| offer.departure);
        catch_chance
    }

    /// The vehicle named, those before it that may be caught, and those after it that may come first.
    fn first_field(&self, with_later: bool) -> Vec<Offer> {
        let (transit, named) = (self.way.query.transit, self.named);
        if !named.is_promised(transit) {
            return self.lines_like(*named);
        }
        let there = self.waiting.earliest() + named.boarded.approach.takes();
        let ready = self.before.map_or(there, |before| named.ready_after(transit, before));
        let mut offers =
            self.way.offers(self.hop, self.before, there.min(named.departure) - LOOK_BACK);
        let (mut field, mut later) = (vec![*named], 0);
        while let Some(offer) = offers.next().filter(|it| it.is_promised(transit)) {
            let is_wanted = if offer.departure < named.departure {
                // Taken as it comes, it must get in no later.
                let held_up = (ready - offer.departure).max(Seconds::ZERO);
                let schedule = transit.schedule(offer.boarded.vehicle);
                offer.arrival + held_up <= named.arrival + Seconds(60)
                    && offer.departure
                        + transit.distribution(&schedule, offer.boarded.on).quantile(0.995)
                        >= there
            } else if with_later && later < FIELD - 1 && self.is_as_good(&offer, named) {
                later += usize::from(!offer.is_same_as(named, transit));
                true
            } else {
                break;
            };
            if is_wanted && !field.iter().any(|it| it.is_same_as(&offer, transit)) {
                field.push(offer);
            }
        }
        field
    }

    /// The vehicles for the riders whom all that left by `gone` have left behind.
    fn next_field(&self, gone: &Offer) -> Vec<Offer> {
        let transit = self.way.query.transit;
        let there = self.waiting.earliest() + self.named.boarded.approach.takes();
        let schedule = transit.schedule(gone.boarded.vehicle);
        let rest_of_series = schedule.run.last_start - schedule.start + Seconds(1);
        let after =
            gone.departure + if schedule.is_promised() { Seconds::ZERO } else { rest_of_series };
        let mut offers = self.way.offers(self.hop, self.before, after.max(there - Seconds(300)));
        // One that leaves together with the last, but is slower, has yet to be tried.
        let is_new = |it: &Offer| {
            (it.departure, it.arrival) > (gone.departure, gone.arrival)
                && !it.is_same_as(gone, transit)
        };
        let Some(first) = offers.find(is_new).filter(|it| self.named.is_followed_by(it, transit))
        else {
            return Vec::new();
        };
        if !first.is_promised(transit) {
            return self.lines_like(first);
        }
        let mut field = vec![first];
        field.extend(
            offers
                .take_while(|it| it.is_promised(transit) && self.is_as_good(it, &first))
                .take(FIELD - 1),
        );
        field.dedup_by(|a, b| a.is_same_as(b, transit));
        field
    }

    /// Whether to take `other` if it comes while `awaited` is overdue. The longer that has been, the
    /// longer it may go on, and the slower a vehicle is worth taking.
    fn is_as_good(&self, other: &Offer, awaited: &Offer) -> bool {
        let (transit, overdue) = (self.way.query.transit, other.departure - awaited.departure);
        let later = (other.arrival - awaited.arrival)
            .max(other.bad_day(transit) - awaited.bad_day(transit));
        (later - overdue).0 <= 120 + 3 * overdue.0 && self.named.is_followed_by(other, transit)
    }

    /// With the other lines that run at a headway then, and are not worth letting go.
    fn lines_like(&self, offer: Offer) -> Vec<Offer> {
        let transit = self.way.query.transit;
        let mut others = self.way.offers(self.hop, self.before, offer.departure).heads;
        let mean_wait = offer.departure - offer.due(transit);
        others.retain(|it| {
            !it.is_promised(transit)
                && it.boarded.boarding(transit) != offer.boarded.boarding(transit)
                && it.departure <= offer.departure + Seconds(60)
                && it.arrival - it.departure <= offer.arrival - offer.departure + mean_wait
        });
        others.insert(0, offer);
        others
    }

    /// Lets the waiting riders take these vehicles. Gives the last to leave.
    fn run<'f>(&mut self, field: &'f [Offer]) -> Option<&'f Offer> {
        let (transit, first) = (self.way.query.transit, field.first()?);
        if !first.is_promised(transit) {
            let arrivals = headway::run(transit, field, &mut self.waiting);
            if first == self.named {
                self.also_by.extend(&field[1..]);
                self.alighted.as_named = arrivals;
                self.alighted.as_named.tidy();
            } else {
                self.alighted.others.0.extend(arrivals.0);
            }
            return Some(first);
        }
        for (offer, arrivals) in field.iter().zip(race::run(transit, field, &mut self.waiting)) {
            let riders = if offer == self.named {
                &mut self.alighted.as_named
            } else {
                &mut self.alighted.others
            };
            riders.0.extend(arrivals);
            let chance: f32 = arrivals.iter().map(|slice| slice.chance).sum();
            let is_listed = offer != self.named && chance >= WORTH_LISTING;
            if is_listed
                && (offer.departure < self.named.departure || self.is_as_good(offer, self.named))
            {
                self.also_by.push(*offer);
            }
        }
        field.iter().max_by_key(|offer| (offer.departure, offer.arrival))
    }
}
