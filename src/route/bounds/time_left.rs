use super::pass::{Exits, Measure};
use crate::network::Seconds;
use crate::route::{Change, Query};
use crate::timetable::{CallAt, LaneId, Position, Schedule};
use crate::walk::Stroll;

pub(super) struct TimeLeft<'a> {
    pub query: &'a Query<'a>,
    pub deadline: Seconds,
}

impl Measure for TimeLeft<'_> {
    fn is_running(&self, _: LaneId) -> bool {
        true
    }

    fn last_walk(&self, walk: Stroll) -> Seconds {
        // The pass goes by published arrivals, but a journey ends with a typical one.
        walk.time - self.query.transit.delays.most_ahead
    }

    fn change(&self, change: &Change) -> Seconds {
        change.takes
    }

    fn scan(
        &self,
        lane: LaneId,
        from: Position,
        exits: Exits,
        mut found: impl FnMut(Position, Seconds),
    ) {
        let (transit, timetable) = (self.query.transit, self.query.transit.timetable);
        let calls = &timetable.calls[lane];
        // What a rider who leaves at a given time can no longer use need not be followed.
        let earliest =
            if self.query.arrive_by { self.query.at - timetable.horizon } else { self.query.at };
        let mut latest: Option<Schedule> = None;
        let mut next = timetable
            .first_of(lane, timetable.lanes[lane].runs.start)
            .map(|it| transit.schedule(it));
        for (position, call) in calls[..=from].iter().enumerate().skip(1).rev() {
            let mut left =
                if call.can_alight { exits.alighted[call.stop] } else { Seconds::FOREVER };
            if position == calls.len() - 1 {
                left = left.min(exits.seated);
            }
            let due = self.deadline - left;
            if left < Seconds::FOREVER
                && due >= earliest
                && next.is_some_and(|next| next.arrival(position) <= due)
                && let Some(vehicle) = transit.last_arriving(CallAt::new(lane, position), due)
            {
                latest = Some(transit.schedule(vehicle));
                next = timetable.after(vehicle).map(|it| transit.schedule(it));
            }
            if let Some(latest) = latest {
                found(position - 1, self.deadline - latest.departure(position - 1));
            }
        }
    }
}
