//! Which vehicles the riders at a stop end up on. Lines that make the same hop are common lines: a
//! rider takes whichever comes first, unless it is worth letting go.

use super::mixture::Mixture;
use super::transfer_pattern::{Offer, TransferPattern};
use super::{headway, race, ride};
use crate::order::Order;
use crate::route::Approach;
use crate::time::Seconds;
use crate::tuning::{LOOK_BACK, MOST_LATER_VEHICLES, SAME_MINUTE, WORTH_LISTING};

/// Riders who have got off a hop.
#[derive(Default)]
pub(super) struct Alighted {
    /// From the vehicle named.
    pub as_named: Mixture,
    pub others: Mixture,
}

/// The vehicles that make one hop.
pub(super) struct CommonLines<'a> {
    pub pattern: &'a TransferPattern<'a>,
    pub hop: usize,
    /// The vehicle named for the hop before.
    pub before: Option<&'a Offer>,
    pub named: &'a Offer,
}

/// What has become of the riders once the vehicles have gone.
pub(super) struct Served {
    pub alighted: Alighted,
    /// Those who caught none, each at the time when they know it.
    pub left: Mixture,
    /// The published departure of the last vehicle.
    pub gone: Seconds,
    /// Of the vehicle named.
    pub catch_chance: f32,
    pub also_by: Vec<Offer>,
}

impl CommonLines<'_> {
    /// The riders' times are those before the walk to the stop.
    pub fn serve(
        &self,
        mut riders: Alighted,
        is_worth_waiting_for: impl Fn(&Offer) -> bool,
    ) -> Served {
        let (transit, named) = (self.pattern.query.transit, self.named);
        // A journey starts like this for a rider who is on board already.
        if named.boarded.approach == Approach::Seated {
            let as_named = Mixture(ride::arrivals(transit, named).to_vec());
            let (left, others, also_by) = Default::default();
            let alighted = Alighted { as_named, others };
            return Served { alighted, left, gone: named.departure, catch_chance: 1.0, also_by };
        }
        let is_timed = matches!(named.boarded.approach, Approach::Change(it) if it.is_timed);
        let (mut alighted, mut catch_chance) = (Alighted::default(), named.running_chance);
        match (named.is_promised(transit), is_timed) {
            (true, true) => alighted.as_named = race::awaited(transit, named, &mut riders.as_named),
            (true, false) => catch_chance = race::catch_chance(transit, named, &riders.as_named),
            (false, _) => {}
        }
        let mut waiting = Mixture([riders.as_named.0, riders.others.0].concat());
        waiting.tidy();

        let (mut also_by, mut gone) = (Vec::new(), named.departure);
        if named.is_promised(transit) {
            let there = waiting.earliest() + named.boarded.approach.takes();
            let vehicles = self.timetabled(there, is_worth_waiting_for);
            for (offer, arrivals) in
                vehicles.iter().zip(race::run(transit, &vehicles, &mut waiting))
            {
                let riders =
                    if offer == named { &mut alighted.as_named } else { &mut alighted.others };
                riders.0.extend(arrivals);
                let chance: f32 = arrivals.iter().map(|slice| slice.chance).sum();
                also_by.extend((offer != named && chance >= WORTH_LISTING).then_some(*offer));
                gone = gone.max(offer.departure);
            }
            also_by.order_by_key(|offer| offer.departure);
        } else {
            also_by = self.frequency_based();
            let lines = [&[*named], &also_by[..]].concat();
            alighted.as_named = headway::run(transit, &lines, &mut waiting);
            alighted.as_named.tidy();
        }
        // A rider who is in time learns of a cancellation only when the vehicle is due.
        let takes = named.boarded.approach.takes().0 as f32;
        let left = waiting.map(|rider| rider.later(takes).not_before(gone.0 as f32));
        Served { alighted, left, gone, catch_chance, also_by }
    }

    /// The vehicle named, those before it that may be late enough to catch, and some after it.
    fn timetabled(
        &self,
        there: Seconds,
        is_worth_waiting_for: impl Fn(&Offer) -> bool,
    ) -> Vec<Offer> {
        let (transit, named) = (self.pattern.query.transit, self.named);
        let ready = self.before.map_or(there, |before| named.ready_after(transit, before));
        let from = there.min(named.departure) - LOOK_BACK;
        let (mut vehicles, mut later) = (vec![*named], 0);
        for offer in self.pattern.offers(self.hop, self.before, from, true) {
            if vehicles.iter().any(|it| it.is_same_as(&offer, transit)) {
                continue;
            }
            if offer.departure < named.departure {
                // Taken as it comes, it must get in no later than the one named.
                let held_up = (ready - offer.departure).max(Seconds::ZERO);
                let gains = offer.arrival + held_up <= named.arrival + SAME_MINUTE;
                vehicles.extend(
                    (gains && ride::may_leave_after(transit, &offer, there)).then_some(offer),
                );
            } else if later < MOST_LATER_VEHICLES && self.beats_waiting(&offer) {
                later += 1;
                vehicles.extend(is_worth_waiting_for(&offer).then_some(offer));
            } else {
                break;
            }
        }
        vehicles
    }

    /// Whether to take a vehicle that comes while the one named is overdue. The longer that has
    /// been, the longer it may go on, and the slower a vehicle is worth taking.
    fn beats_waiting(&self, other: &Offer) -> bool {
        let (transit, named) = (self.pattern.query.transit, self.named);
        let overdue = other.departure - named.departure;
        let later =
            (other.arrival - named.arrival).max(other.bad_day(transit) - named.bad_day(transit));
        (later - overdue).0 <= 120 + 3 * overdue.0 && named.is_followed_by(other, transit)
    }

    /// The other frequency-based lines that run then, and are not worth letting go.
    fn frequency_based(&self) -> Vec<Offer> {
        let (transit, named) = (self.pattern.query.transit, self.named);
        let mut others = self.pattern.offers(self.hop, self.before, named.departure, false).heads;
        let with_its_wait = named.arrival - named.due(transit);
        others.retain(|it| {
            it.boarded.boarding(transit) != named.boarded.boarding(transit)
                && it.departure <= named.departure + SAME_MINUTE
                && it.arrival - it.departure <= with_its_wait
        });
        others
    }
}
