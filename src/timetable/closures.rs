//! Takes out the calls that an alert says have no service.

use std::ops::Range;

use super::{Offering, Run, RunKey};
use crate::network::{Network, StopId, TripId};
use crate::time::{Day, Instant, Seconds};

/// Of the runs of one pattern. A field that is absent or empty rules none out.
#[derive(Clone)]
pub(crate) struct Closure {
    pub trip: Option<TripId>,
    pub direction: Option<bool>,
    pub day: Option<Day>,
    pub stops: Vec<StopId>,
    pub during: Range<Instant>,
    pub hits: Hits,
}

/// Which calls a closure's period takes away.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Hits {
    /// Those that lie in it.
    Calls,
    /// Those and the rest of their run: a trip that is called off does not come back on the way.
    RestOfRun,
    /// All of the run that starts in it.
    WholeRun,
}

impl Closure {
    /// Each run has its own offering, or else the pattern's.
    pub(super) fn apply(
        &self,
        network: &Network,
        origin: Instant,
        listed: &Offering,
        runs: &mut Vec<(Run, Option<Offering>)>,
    ) {
        for (run, own) in std::mem::take(runs) {
            let (offering, times) = (own.as_ref().unwrap_or(listed), &network.timings[run.timing]);
            let touched = self.starts(origin, times[times.len() - 1].departure).start
                ..self.starts(origin, times[0].arrival).end;
            let is_touched = run.start < touched.end && touched.start <= run.last_start;
            if !is_touched || !self.covers_run(network, run.trip, run.day) {
                runs.push((run, own));
                continue;
            }
            // For each call, the starts of the vehicles that nobody can get off, and board.
            let shut = offering.calls.iter().zip(times).map(|(call, time)| {
                [time.arrival, time.departure].map(|offset| match self.covers_stop(call.stop) {
                    true => self.starts(origin, offset),
                    false => Range::default(),
                })
            });
            let (shut, mut rest) = (Vec::from_iter(shut), Some(run));
            // A series falls into parts whose vehicles lose the same calls.
            while let Some(run) = rest {
                let bounds = shut.iter().flatten().flat_map(|it| [it.start, it.end]);
                let end = bounds.filter(|&it| it > run.start).min().unwrap_or(Seconds::FOREVER);
                let [_, part, after] = run.split(run.start..end);
                let mut left = offering.clone();
                for (call, [off, on]) in left.calls.iter_mut().zip(&shut) {
                    call.can_alight &= !off.contains(&run.start);
                    call.can_board &= !on.contains(&run.start);
                }
                let is_gone = self.stops.is_empty() && left.is_shut();
                let left = (left != *listed).then_some(left);
                runs.extend(part.filter(|_| !is_gone).map(|part| (part, left)));
                rest = after;
            }
        }
    }

    /// Whether it takes away a run's departure from a stop, at a time of its service day.
    pub fn closes(&self, network: &Network, run: RunKey, stop: StopId, time: Seconds) -> bool {
        self.covers_run(network, run.trip, run.day)
            && self.covers_stop(stop)
            && self
                .starts(network.zone.service_start(run.day), time - run.start)
                .contains(&run.start)
    }

    pub fn covers(&self, network: &Network, trip: TripId) -> bool {
        self.trip.is_none_or(|it| it == trip)
            && self
                .direction
                .zip(network.trips[trip].direction)
                .is_none_or(|(named, own)| named == own)
    }

    fn covers_run(&self, network: &Network, trip: TripId, day: Day) -> bool {
        self.covers(network, trip) && self.day.is_none_or(|it| it == day)
    }

    fn covers_stop(&self, stop: StopId) -> bool {
        self.stops.is_empty() || self.stops.contains(&stop)
    }

    /// Of the vehicles that lose a call which lies so long after their start.
    fn starts(&self, origin: Instant, offset: Seconds) -> Range<Seconds> {
        let [from, until] = [self.during.start, self.during.end].map(|time| origin.until(time));
        match self.hits {
            Hits::Calls => from - offset..until - offset,
            Hits::RestOfRun => from - offset..until,
            Hits::WholeRun => from..until,
        }
    }
}

impl Offering {
    fn is_shut(&self) -> bool {
        self.calls.windows(2).all(|hop| !hop[0].can_board && !hop[1].can_alight)
    }
}
