//! The closed form for the risk of a boarding. See `docs/method.md`.

use super::Query;
use crate::time::Seconds;
use crate::timetable::{CallAt, Position, Schedule, Transit, Vehicle};

/// Slack in half spreads, and the chance in thousandths that an arrival is later than that.
const LATENESS: [(i64, i64); 6] = [(0, 500), (1, 210), (2, 100), (4, 35), (6, 15), (10, 0)];
/// With a slack of this many spreads, no arrival is too late.
const SAFE_SPREADS: i32 = 5;
/// With no slack, 1 vehicle in this many has left early.
const EARLY_ODDS: i64 = 5;
pub(super) const IN_HAND_DIVISOR: i32 = 10;
/// A second lost by surprise counts double: it also puts the rest of the journey at risk.
const DREAD: i32 = 2;
const LONGEST_LOSS: Seconds = Seconds::HOUR;
const CANCELLATION_LOSS: Seconds = Seconds(1800);

/// When a rider can board.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Readiness {
    pub time: Seconds,
    pub spread: Seconds,
    /// The vehicle waits for the rider.
    pub is_awaited: bool,
}

impl Readiness {
    pub fn sure(time: Seconds) -> Self {
        Self { time, spread: Seconds::ZERO, is_awaited: false }
    }

    /// When the rider is ready however late the ride before was.
    pub fn at_worst(self) -> Seconds {
        if self.is_awaited {
            // As good as being there before any vehicle could leave early.
            return self.time - Seconds::HOUR;
        }
        self.time + Seconds(self.spread.0 * SAFE_SPREADS)
    }
}

/// The chance of missing a vehicle, times the seconds then lost.
pub(crate) fn of_missing(
    transit: Transit,
    rider: Readiness,
    vehicle: Vehicle,
    position: Position,
) -> Seconds {
    let schedule = transit.schedule(vehicle);
    if !can_be_missed(rider, &schedule, position) {
        return Seconds::ZERO;
    }
    let slack = i64::from((schedule.departure(position) - rider.time).0).max(0);
    let (late, late_out_of) = late(slack, rider.spread.0.into());
    let (early, early_out_of) = early(slack, schedule.lead(position).0.into());
    let cases = i128::from(late * early_out_of + early * late_out_of);
    let loss = i128::from(DREAD * loss(transit, vehicle, position).0);
    Seconds((cases * loss / i128::from(late_out_of * early_out_of)) as i32)
}

fn can_be_missed(rider: Readiness, schedule: &Schedule, position: Position) -> bool {
    let surely_there = rider.at_worst().max(rider.time + schedule.lead(position));
    schedule.is_promised() && !rider.is_awaited && schedule.departure(position) < surely_there
}

/// What boarding risks whatever the slack: a cancellation, and the wait for an unpromised vehicle.
pub(crate) fn of_relying_on(transit: Transit, schedule: &Schedule) -> Seconds {
    of_service(transit.delays.habits[schedule.run.habit].cancellations, schedule.run.headway)
        + transit.delays.habits[schedule.run.habit].hazard
}

pub(crate) fn of_service(cancellations: u16, headway: Seconds) -> Seconds {
    Seconds(i32::from(cancellations) * CANCELLATION_LOSS.0 / 1000 + headway.0 * 3 / 10)
}

/// For arrive-by. The clock's share of the risk is this at the departure, less this at the arrival.
/// Without it a rider would idle on a platform for the least gain, since only the departure counts.
pub(crate) fn in_hand(query: &Query, time: Seconds) -> Seconds {
    let counts = query.arrive_by && !query.transit.timetable.is_punctual;
    Seconds(if counts { (query.at - time).0.div_euclid(IN_HAND_DIVISOR) } else { 0 })
}

fn late(slack: i64, spread: i64) -> (i64, i64) {
    let Some(upper) = LATENESS.iter().position(|&(halves, _)| 2 * slack < halves * spread) else {
        return (0, 1);
    };
    let ((from, more), (to, less)) = (LATENESS[upper - 1], LATENESS[upper]);
    let width = (to - from) * spread;
    (less * width + (more - less) * (to * spread - 2 * slack), 1000 * width)
}

fn early(slack: i64, early: i64) -> (i64, i64) {
    if slack < early { (early - slack, EARLY_ODDS * early) } else { (0, 1) }
}

/// The wait for the line's next vehicle toward the same next stop.
fn loss(transit: Transit, vehicle: Vehicle, position: Position) -> Seconds {
    let timetable = transit.timetable;
    let own = CallAt::new(timetable.lane_of(vehicle), position);
    let heading = |call: CallAt| {
        (timetable.lanes[call.lane].line, timetable.calls[call.lane][call.position() + 1].stop)
    };
    let missed = transit.schedule(vehicle).departure(position);
    let alike = timetable.boardings[timetable.stop(own)].iter();
    alike
        .filter(|&&call| heading(call) == heading(own))
        .filter_map(|&call| {
            let next = transit.first_leaving(call, missed + Seconds(1))?;
            Some(transit.schedule(next).departure(call.position()) - missed)
        })
        .fold(LONGEST_LOSS, Seconds::min)
}
