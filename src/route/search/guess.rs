//! A cheap guess at risk. It steers the search, and is never shown.

use crate::time::Seconds;
use crate::timetable::{CallAt, Schedule, Transit, Vehicle};

/// What a rider loses when nothing else comes.
const LONGEST_LAG: f32 = 7200.0;
/// If the lane's own next vehicle is this near, no other lane is asked for one.
const SHORT_GAP: Seconds = Seconds(600);
/// Nor are more than this many.
const MOST_LANES: usize = 12;
/// A bad day is the mean of the worst fifth, which for one vehicle lies this many spreads out.
const BAD_SPREADS: f32 = 1.3;

/// The riders who have missed a vehicle, lumped into one.
#[derive(Clone, Copy, Default)]
pub(super) struct OffPlan {
    chance: f32,
    /// Seconds behind the plan.
    lag: f32,
}

impl OffPlan {
    /// After a boarding with this slack, by a rider whose arrival has this spread, or for whom the
    /// vehicle waits.
    pub fn after(
        self,
        schedule: &Schedule,
        on: usize,
        cancellations: u16,
        (slack, spread): (Seconds, Option<Seconds>),
        gap: Seconds,
    ) -> Self {
        let (slack, gap) = (slack.0 as f32, (gap.0.max(1) as f32).min(LONGEST_LAG));
        let mut missed = f32::from(cancellations) / 1000.0;
        if let Some(spread) = spread.filter(|_| schedule.is_promised()) {
            // Half with no slack, a tenth with one spread, and a thirtieth with two.
            let spreads = slack / (spread.0 as f32).max(0.001);
            let late =
                if spread.0 > 0 { 0.5 / (1.0 + spreads * (1.0 + 3.0 * spreads)) } else { 0.0 };
            let early = 0.2 * (1.0 - (slack + 1.0) / (schedule.lead(on).0 + 1) as f32);
            missed += late + early.max(0.0);
        }
        // Those who were behind catch up if the wait is long enough.
        let behind = if self.lag > slack { self.chance } else { 0.0 };
        let their_lag = (self.lag - slack + gap / 2.0).max(gap).min(LONGEST_LAG);
        let missed = (1.0 - behind) * missed.min(1.0);
        let chance = behind + missed;
        Self { chance, lag: (behind * their_lag + missed * gap) / chance.max(f32::MIN_POSITIVE) }
    }

    /// How much later than typical a bad day is, for a ride that ends with this spread.
    #[inline]
    pub fn bad_day(self, spread: Seconds) -> Seconds {
        Seconds((BAD_SPREADS * spread.0 as f32 + (5.0 * self.chance).min(1.0) * self.lag) as i32)
    }

    /// The expected seconds past a deadline, with this many in hand.
    pub fn overrun(self, spread: Seconds, in_hand: Seconds) -> f32 {
        let (spread, in_hand) = (spread.0.max(1) as f32, in_hand.0 as f32);
        let out = 1.0 + in_hand / spread;
        0.35 * spread / (out * out) + self.chance * (self.lag - in_hand).max(0.0)
    }
}

/// The wait for what a rider would take after missing a vehicle.
pub(super) fn gap(transit: Transit, call: CallAt, vehicle: Vehicle) -> Seconds {
    let (timetable, schedule) = (transit.timetable, transit.schedule(vehicle));
    if !schedule.is_promised() {
        return schedule.run.headway;
    }
    let missed = schedule.departure(call.position());
    let wait = |call: CallAt, next: Option<Vehicle>| {
        next.map_or(Seconds::FOREVER, |it| transit.schedule(it).departure(call.position()) - missed)
    };
    let own = wait(call, timetable.after(vehicle));
    if own <= SHORT_GAP {
        return own;
    }
    let heading = |call: CallAt| timetable.calls[call.lane][call.position() + 1].stop;
    let others = timetable.boardings[timetable.stop(call)].iter();
    others
        .filter(|&&other| other != call && heading(other) == heading(call))
        .take(MOST_LANES)
        .map(|&other| wait(other, transit.first_leaving(other, missed + Seconds(1))))
        // Another lane may turn off before the rider's stop.
        .fold(own, |least, wait| least.min(wait + Seconds(wait.0 / 2)))
}
