//! A cheap guess at risk. It steers the searches, and is never shown.

use super::changes::Change;
use super::cost::risk_of_lateness;
use super::itinerary::{Approach, Itinerary};
use super::query::Query;
use crate::time::Seconds;
use crate::timetable::{CallAt, Position, Schedule, Transit, Vehicle};
use crate::tuning::{LONGEST_GUESSED_LOSS, SHARE_OF_GUESSED_LOSS, SHORT_GAP};

/// The mean of one vehicle's worst fifth of days lies this many spreads past its median.
const BAD_SPREADS: f32 = 1.3;

/// How the vehicle that a rider comes off may be late.
#[derive(Clone, Copy)]
pub(super) struct Feeder {
    spread: Seconds,
    /// The part of its typical delay that a change's slack leaves out.
    uncounted: Seconds,
}

/// The riders who have missed a vehicle, lumped into one.
#[derive(Clone, Copy, Default)]
pub(super) struct OffPlan {
    chance: f32,
    /// Seconds behind the plan.
    lag: f32,
}

impl Feeder {
    /// For a rider who comes on foot.
    pub const NONE: Self = Self { spread: Seconds::ZERO, uncounted: Seconds::ZERO };

    /// None where the next vehicle waits for it.
    pub fn of(schedule: &Schedule, off: Position, change: Change) -> Option<Self> {
        let uncounted = (schedule.typical_arrival(off) - schedule.alighted(off)).max(Seconds::ZERO);
        (!change.is_timed).then_some(Self { spread: schedule.spread(off), uncounted })
    }
}

impl OffPlan {
    /// After a boarding that has this slack, and is missed with this chance and this loss.
    pub fn after(self, slack: Seconds, missed: f32, loss: Seconds) -> Self {
        let (slack, loss) = (slack.0 as f32, loss.0 as f32);
        // Those who were behind catch up if the wait is long enough.
        let behind = if self.lag > slack { self.chance } else { 0.0 };
        let their_lag =
            (self.lag - slack + loss / 2.0).max(loss).min(LONGEST_GUESSED_LOSS.0 as f32);
        let missed = (1.0 - behind) * missed;
        let chance = behind + missed;
        Self { chance, lag: (behind * their_lag + missed * loss) / chance.max(f32::MIN_POSITIVE) }
    }

    /// How much later than typical a bad day is, for a ride that ends with this spread.
    #[inline]
    pub fn bad_day(self, spread: Seconds) -> Seconds {
        Seconds((BAD_SPREADS * spread.0 as f32 + (5.0 * self.chance).min(1.0) * self.lag) as i32)
    }

    /// For leave-at.
    pub fn risk(self, spread: Seconds) -> i32 {
        (self.bad_day(spread).0 / 5).max((self.chance * self.lag) as i32)
    }

    /// For arrive-by, with so much time in hand.
    pub fn risk_of_being_late(self, spread: Seconds, in_hand: Seconds) -> i32 {
        let (spread, in_hand) = (spread.0.max(1) as f32, in_hand.0 as f32);
        let out = 1.0 + in_hand / spread;
        let overrun = 0.35 * spread / (out * out) + self.chance * (self.lag - in_hand).max(0.0);
        let late = tail(in_hand / spread) + if self.lag > in_hand { self.chance } else { 0.0 };
        risk_of_lateness(overrun, late.min(1.0)) as i32
    }
}

/// For a whole itinerary with a ride, as the search would have guessed it.
pub(super) fn risk(query: &Query, itinerary: &Itinerary) -> i32 {
    let (transit, (departure, arrival)) = (query.transit, itinerary.span(query));
    let (mut off_plan, mut before): (OffPlan, Option<(Schedule, Position)>) = Default::default();
    for ride in &itinerary.rides {
        let schedule = transit.schedule(ride.vehicle);
        let due = schedule.due(ride.on);
        let (ready, feeder) = match (ride.approach, before) {
            (Approach::Change(change), Some((left, off))) => {
                (change.ready(&left, off), Feeder::of(&left, off, change))
            }
            (Approach::Origin(walk), _) => (departure + walk.time, Some(Feeder::NONE)),
            _ => (due, None),
        };
        let missed = miss_chance(transit, (&schedule, ride.on), due - ready, feeder);
        off_plan = off_plan.after(
            due - ready,
            missed,
            loss(transit, ride.boarding(transit), ride.vehicle),
        );
        before = Some((schedule, ride.off));
    }
    let spread = before.map_or(Seconds::ZERO, |(last, off)| last.spread(off));
    match query.arrive_by {
        true => off_plan.risk_of_being_late(spread, query.at - arrival),
        false => (SHARE_OF_GUESSED_LOSS * off_plan.risk(spread) as f32) as i32,
    }
}

/// The risk of a journey's last ride, which ends with this spread.
pub(super) fn risk_of_arrival(spread: Seconds) -> Seconds {
    Seconds(OffPlan::default().risk(spread))
}

/// The chance that a vehicle is cancelled, leaves early, or is gone when its feeder gets in.
pub(super) fn miss_chance(
    transit: Transit,
    (schedule, on): (&Schedule, Position),
    slack: Seconds,
    feeder: Option<Feeder>,
) -> f32 {
    let cancelled = transit.cancellation_chance(schedule.run);
    let Some(feeder) = feeder.filter(|_| schedule.is_promised()) else { return cancelled };
    let slack = (slack - feeder.uncounted).0 as f32;
    let late = if feeder.spread.0 > 0 { tail(slack / feeder.spread.0 as f32) } else { 0.0 };
    let early = 0.2 * (1.0 - (slack.max(0.0) + 1.0) / (schedule.lead(on).0 + 1) as f32);
    (cancelled + late + early.max(0.0)).min(1.0)
}

/// The chance of a delay of so many spreads past the median: a half at none, and a tenth at one.
fn tail(spreads: f32) -> f32 {
    let beyond = 0.5 / (1.0 + spreads.abs() * (1.0 + 3.0 * spreads.abs()));
    if spreads < 0.0 { 1.0 - beyond } else { beyond }
}

/// For a search that settles on one way, and leaves no choice to the odds.
pub(super) fn expected_loss(missed: f32, loss: Seconds) -> Seconds {
    Seconds((SHARE_OF_GUESSED_LOSS * missed * loss.0 as f32) as i32)
}

/// Whether more slack would gain next to nothing.
pub(super) fn is_safe(missed: f32, loss: Seconds) -> bool {
    missed < 0.03 || missed * (loss.0 as f32) < 20.0
}

/// What missing a vehicle loses: the wait for the next that heads the same way.
pub(super) fn loss(transit: Transit, call: CallAt, vehicle: Vehicle) -> Seconds {
    let (timetable, schedule) = (transit.timetable, transit.schedule(vehicle));
    if !schedule.is_promised() {
        return schedule.run.headway.min(LONGEST_GUESSED_LOSS);
    }
    let missed = schedule.departure(call.position());
    let wait = |call: CallAt, next: Option<Vehicle>| {
        let leaves = |it: Vehicle| it.start + transit.times(it)[call.position()].departure;
        next.map_or(LONGEST_GUESSED_LOSS, |it| (leaves(it) - missed).min(LONGEST_GUESSED_LOSS))
    };
    let own = wait(call, timetable.after(vehicle));
    if own <= SHORT_GAP {
        return own;
    }
    let heading = |call: CallAt| timetable.calls[call.lane][call.position() + 1].stop;
    let others = timetable.boardings[timetable.stop(call)].iter();
    others
        .filter(|&&other| other != call && heading(other) == heading(call))
        .take(12)
        .map(|&other| wait(other, transit.first_leaving(other, missed + Seconds(1))))
        // Another lane may turn off before the rider's stop.
        .fold(own, |least, wait| least.min(wait + Seconds(wait.0 / 2)))
}
