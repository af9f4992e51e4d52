use super::{CallAt, LaneId, Outline, Position, Run, RunId, Timetable, Vehicle};
use crate::delay::{CallDelay, DelayModel};
use crate::network::{CallTime, Distribution, Network};
use crate::table::Id;
use crate::time::Seconds;

/// A timetable, with the network and the delays that it refers to.
#[derive(Clone, Copy)]
pub(crate) struct Transit<'a> {
    pub network: &'a Network,
    pub delays: &'a DelayModel,
    pub timetable: &'a Timetable,
}

/// The times and delays of one vehicle.
#[derive(Clone, Copy)]
pub(crate) struct Schedule<'a> {
    pub start: Seconds,
    pub run: &'a Run,
    pub times: &'a [CallTime],
    pub delays: &'a [CallDelay],
}

impl<'a> Schedule<'a> {
    #[inline(always)]
    pub fn new(network: &'a Network, model: &'a DelayModel, run: &'a Run, start: Seconds) -> Self {
        Self {
            start,
            run,
            times: &network.timings[run.timing],
            delays: model.calls(network, run.habit),
        }
    }

    pub fn last(&self) -> Position {
        self.times.len() - 1
    }

    #[inline(always)]
    pub fn departure(&self, position: Position) -> Seconds {
        self.start + self.times[position].departure
    }

    #[inline(always)]
    pub fn arrival(&self, position: Position) -> Seconds {
        self.start + self.times[position].arrival
    }

    /// When a rider must be ready for it.
    pub fn due(&self, position: Position) -> Seconds {
        self.departure(position) - self.run.mean_wait()
    }

    /// Not for the first call.
    pub fn typical_arrival(&self, position: Position) -> Seconds {
        (self.arrival(position) + self.delays[position].median).max(self.departure(position - 1))
    }

    /// The arrival's 90th percentile less its median, the wait for an unpromised vehicle included.
    pub fn spread(&self, position: Position) -> Seconds {
        self.delays[position].spread + self.run.spread_of_wait()
    }

    /// How long before its departure a rider should be at the stop.
    pub fn lead(&self, position: Position) -> Seconds {
        if self.is_promised() { self.delays[position].early } else { self.run.mean_wait() }
    }

    pub fn is_promised(&self) -> bool {
        self.run.headway == Seconds::ZERO
    }

    /// When a change can start. A rider never counts on arriving early.
    pub fn alighted(&self, position: Position) -> Seconds {
        self.arrival(position) + self.delays[position].counted
    }
}

impl<'a> Transit<'a> {
    #[inline(always)]
    pub fn schedule(self, vehicle: Vehicle) -> Schedule<'a> {
        Schedule::new(self.network, self.delays, &self.timetable.runs[vehicle.run], vehicle.start)
    }

    /// Counted from the vehicle's start.
    #[inline(always)]
    pub fn times(self, vehicle: Vehicle) -> &'a [CallTime] {
        &self.network.timings[self.timetable.outlines[vehicle.run].timing]
    }

    pub fn distribution(self, schedule: &Schedule, position: Position) -> &'a Distribution {
        &self.delays.distributions[schedule.delays[position].distribution]
    }

    pub fn cancellation_chance(self, run: &Run) -> f32 {
        f32::from(self.delays.habits[run.habit].cancellations) / 1000.0
    }

    /// The most by which a typical arrival comes before the published one.
    pub fn most_ahead(self) -> Seconds {
        if self.timetable.is_punctual { Seconds::ZERO } else { self.delays.most_ahead }
    }

    /// No rider of this vehicle or a later one of its lane has typically got off sooner.
    pub fn soonest_off(self, vehicle: Vehicle, off: Position) -> Seconds {
        let next = self.timetable.after(vehicle).map(|it| it.start + self.times(it)[off].arrival);
        self.schedule(vehicle).alighted(off).min(next.unwrap_or(Seconds::FOREVER))
    }

    /// The first vehicle that leaves a call at or after a time.
    pub fn first_leaving(self, call: CallAt, time: Seconds) -> Option<Vehicle> {
        self.first_at(call, time, |time| time.departure)
    }

    /// The last vehicle that leaves a call at or before a time.
    pub fn last_leaving(self, call: CallAt, time: Seconds) -> Option<Vehicle> {
        self.before(call.lane, self.first_leaving(call, time + Seconds(1)))
    }

    /// The last vehicle that is due at a call at or before a time.
    pub fn last_arriving(self, call: CallAt, time: Seconds) -> Option<Vehicle> {
        self.before(call.lane, self.first_at(call, time + Seconds(1), |time| time.arrival))
    }

    /// No later vehicle than this one typically lets a change start at a call by some time.
    pub fn last_off_by(self, call: CallAt, time: Seconds) -> Option<Vehicle> {
        let delay = self.timetable.calls[call.lane][call.position()].common_delay();
        let vehicle = self.last_arriving(call, time - delay.unwrap_or_default())?;
        let is_late = delay.is_none() && self.schedule(vehicle).alighted(call.position()) > time;
        if is_late { self.timetable.before(vehicle) } else { Some(vehicle) }
    }

    /// The last vehicle that is typically at a call by some time.
    pub fn last_there_by(self, call: CallAt, time: Seconds) -> Option<Vehicle> {
        let last = self.last_arriving(call, time + self.most_ahead());
        std::iter::successors(last, |&it| self.timetable.before(it))
            .find(|&it| self.schedule(it).typical_arrival(call.position()) <= time)
    }

    /// The vehicle of a lane that ends at a call and runs on as `next`, unless it is due before `soonest`.
    pub fn running_on_into(self, end: CallAt, soonest: Seconds, next: Vehicle) -> Option<Vehicle> {
        let (timetable, leaves) = (self.timetable, self.schedule(next).departure(0));
        let last = (soonest <= leaves).then(|| self.last_arriving(end, leaves))?;
        let runs_on = |&it: &Vehicle| {
            timetable.continuations[it.run].contains(&next.run)
                && timetable.continued(self.network, it, next.run) == Some(next)
        };
        std::iter::successors(last, |&it| timetable.before(it))
            .take_while(|&it| {
                self.schedule(it).arrival(end.position()) >= soonest.max(leaves - Seconds::HOUR)
            })
            .find(runs_on)
    }

    /// The first vehicle that a rider who is ready at this time can count on.
    pub fn first_catchable(self, call: CallAt, ready: Seconds) -> Option<Vehicle> {
        let mut vehicle = self.first_leaving(call, ready)?;
        let has_series = self.timetable.lanes[call.lane].has_series;
        while has_series && self.timetable.runs[vehicle.run].headway > Seconds::ZERO {
            match self.first_catchable_of_run(vehicle, call.position(), ready) {
                None => vehicle = self.timetable.next_run(vehicle)?,
                catchable => return catchable,
            }
        }
        Some(vehicle)
    }

    /// As [`Self::first_catchable`], without looking past the vehicle's own series.
    pub fn first_catchable_of_run(
        self,
        vehicle: Vehicle,
        position: Position,
        ready: Seconds,
    ) -> Option<Vehicle> {
        let run = &self.timetable.runs[vehicle.run];
        let offset = self.network.timings[run.timing][position].departure;
        let start = (ready + run.mean_wait() - offset).max(vehicle.start);
        (start <= run.last_start).then(|| Vehicle { start: first_start(run, start), ..vehicle })
    }

    #[inline(always)]
    fn first_at(
        self,
        call: CallAt,
        time: Seconds,
        pick: impl Fn(CallTime) -> Seconds,
    ) -> Option<Vehicle> {
        let timetable = self.timetable;
        let (lane, [least, most]) =
            (&timetable.lanes[call.lane], timetable.offsets[timetable.index(call)]);
        let outlines = &(*timetable.outlines)[lane.runs.start.index()..lane.runs.end.index()];
        let offset = |it: &Outline| pick(self.network.timings[it.timing][call.position()]);

        // The starts alone mostly settle it, which spares looking up the runs' own times.
        let near = lane.hours.around(time - most, outlines.len());
        let has_passed = |it: &Outline| it.last_start + most < time;
        let passed = near.start
            + match &outlines[near] {
                // Counting waits for memory once, and a binary search at every step.
                few if few.len() <= 64 => few.iter().filter(|it| has_passed(it)).count(),
                many => many.partition_point(has_passed),
            };
        let (index, found) =
            outlines.iter().enumerate().skip(passed).find(|(_, it)| {
                it.last_start + least >= time || it.last_start + offset(it) >= time
            })?;
        let run = RunId::new(lane.runs.start.index() + index);
        let start = match lane.has_series {
            true => first_start(&timetable.runs[run], time - offset(found)),
            false => found.last_start,
        };
        Some(Vehicle { run, start })
    }

    /// The vehicle before this one, or before the lane's end.
    fn before(self, lane: LaneId, vehicle: Option<Vehicle>) -> Option<Vehicle> {
        let lane = &self.timetable.lanes[lane];
        let Some(vehicle) = vehicle else {
            let run = RunId::new(lane.runs.end.index() - 1);
            return Some(Vehicle { run, start: self.timetable.outlines[run].last_start });
        };
        self.timetable.beside(lane, vehicle, false)
    }
}

/// The first start of a series at or after a time, which must not lie past its last.
fn first_start(run: &Run, time: Seconds) -> Seconds {
    if time <= run.start {
        return run.start;
    }
    run.start + Seconds(((time - run.start).0 + run.step.0 - 1) / run.step.0 * run.step.0)
}
