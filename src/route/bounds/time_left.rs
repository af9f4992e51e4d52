use super::pass::{Exit, Measure};
use crate::route::{Change, Query};
use crate::time::Seconds;
use crate::timetable::{Boarding, LaneId, Position, Vehicle, WindowId};
use crate::walk::Stroll;

pub(super) struct TimeLeft<'a> {
    query: &'a Query<'a>,
    deadline: Seconds,
    /// The last vehicle that is in time from each call of each lane.
    latest: Vec<Option<Vehicle>>,
}

impl<'a> TimeLeft<'a> {
    pub fn new(query: &'a Query<'a>, deadline: Seconds) -> Self {
        Self { query, deadline, latest: vec![None; query.transit.timetable.calls.items().len()] }
    }
}

impl Measure for TimeLeft<'_> {
    fn boarding(&self, lane: LaneId) -> Option<Seconds> {
        self.query.transit.window(WindowId::WHOLE).boardings[lane].map(Boarding::mean_wait)
    }

    fn last_walk(&self, walk: Stroll) -> Seconds {
        // The pass goes by published arrivals, but a journey ends with a typical one.
        walk.time - self.query.transit.delays.most_ahead
    }

    fn change(&self, change: &Change) -> Seconds {
        change.takes
    }

    fn ride(
        &mut self,
        exit: Exit,
        aboard: &mut [Seconds],
        mut lowered: impl FnMut(Position, Seconds),
    ) {
        let (query, transit, off) = (self.query, self.query.transit, exit.call.position());
        // No rider of this query is about before this.
        let earliest =
            if query.arrive_by { query.at - transit.timetable.horizon } else { query.at };
        let due = self.deadline - exit.left;
        let latest = &mut self.latest[transit.timetable.calls.range(exit.call.lane)];
        let is_no_later = |known| {
            transit
                .timetable
                .after(known)
                .is_none_or(|next| transit.schedule(next).arrival(off) > due)
        };
        if due < earliest || latest[off - 1].is_some_and(is_no_later) {
            return;
        }
        let Some(vehicle) = transit.last_arriving(exit.call, due) else { return };
        let schedule = transit.schedule(vehicle);
        for before in (0..off).rev() {
            if latest[before] >= Some(vehicle) {
                return;
            }
            latest[before] = Some(vehicle);
            aboard[before] = self.deadline - schedule.departure(before);
            lowered(before, aboard[before]);
        }
    }
}
