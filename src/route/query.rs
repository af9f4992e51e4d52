use super::Connections;
use crate::network::{LineId, StepFree, StopId};
use crate::table::Table;
use crate::time::Seconds;
use crate::timetable::{CallAt, LaneId, Transit};
use crate::walk::{Ends, Footways, Gait, Stroll};

/// The risk of each stop and vehicle that is not known to be step-free.
const DOUBT: Seconds = Seconds(120);

/// A request, in the terms of a timetable.
#[derive(Clone)]
pub(crate) struct Query<'a> {
    pub transit: Transit<'a>,
    pub footways: &'a Footways,
    pub connections: &'a Connections,
    pub at: Seconds,
    pub arrive_by: bool,
    pub ends: Ends,
    pub gait: Gait,
    pub min_change: Seconds,
    pub is_avoided: Table<LineId, bool>,
    /// A ride must call at one of these, unless there are none.
    pub via: Vec<StopId>,
}

impl Query<'_> {
    pub fn can_use(&self, lane: LaneId) -> bool {
        let lane = &self.transit.timetable.lanes[lane];
        !self.is_avoided[lane.line]
            && self.allows(|| self.transit.network.patterns[lane.pattern].step_free)
    }

    pub fn can_use_stop(&self, stop: StopId) -> bool {
        self.allows(|| self.transit.network.stops[stop].step_free)
    }

    /// The risk that a stop turns out to have steps.
    pub fn doubt_at(&self, stop: StopId) -> Seconds {
        self.doubt(|| self.transit.network.stops[stop].step_free)
    }

    /// The same for a boarding's stop and vehicle.
    pub fn doubt_of_boarding(&self, call: CallAt) -> Seconds {
        let Transit { network, timetable, .. } = self.transit;
        self.doubt_at(timetable.stop(call))
            + self.doubt(|| network.patterns[timetable.lanes[call.lane].pattern].step_free)
    }

    pub fn is_within_horizon(&self, boarding: Seconds) -> bool {
        (boarding - self.at).0.abs() <= self.transit.timetable.horizon.0
    }

    /// When to set off for a vehicle that the rider should be waiting for from `due`.
    pub fn departure(&self, due: Seconds, walk: Stroll) -> Seconds {
        if self.arrive_by { due - walk.time } else { (due - walk.time).max(self.at) }
    }

    fn allows(&self, step_free: impl Fn() -> StepFree) -> bool {
        !self.gait.is_step_free || step_free() != StepFree::No
    }

    fn doubt(&self, step_free: impl Fn() -> StepFree) -> Seconds {
        let counts = self.gait.is_step_free && !self.transit.timetable.is_punctual;
        if counts && step_free() == StepFree::Unknown { DOUBT } else { Seconds::ZERO }
    }
}
