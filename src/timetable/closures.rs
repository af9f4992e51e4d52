//! Takes out the runs and the calls that an alert says have no service.

use std::ops::Range;

use super::{Offering, Run, RunKey};
use crate::network::{CallTime, Network, StopId, TripId};
use crate::time::{Day, Instant, Seconds};

/// Of the runs of one pattern. A field that is absent or empty rules none out.
#[derive(Clone)]
pub(crate) struct Closure {
    pub trip: Option<TripId>,
    pub direction: Option<bool>,
    pub day: Option<Day>,
    /// With none, the runs are cancelled.
    pub stops: Vec<StopId>,
    pub during: Range<Instant>,
    /// It holds for the run that starts in that time, and not for all that are under way in it.
    pub is_by_start: bool,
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
            let offering = own.as_ref().unwrap_or(listed);
            let stops = offering.calls.iter().map(|call| call.stop);
            let calls = stops.zip(&network.timings[run.timing]);
            let Some(starts) = self.starts(network, origin, (run.trip, run.day), calls) else {
                runs.push((run, own));
                continue;
            };
            let [before, within, after] = run.split(starts);
            runs.extend([before, after].into_iter().flatten().map(|run| (run, own.clone())));
            if let Some(run) = within.filter(|_| !self.stops.is_empty()) {
                let mut offering = offering.clone();
                for call in offering.calls.iter_mut().filter(|call| self.stops.contains(&call.stop))
                {
                    (call.can_board, call.can_alight) = (false, false);
                }
                runs.push((run, Some(offering)));
            }
        }
    }

    /// Whether it takes away a run's call at a stop.
    pub fn closes(&self, network: &Network, run: RunKey, stop: StopId) -> bool {
        let trip = &network.trips[run.trip];
        let stops = network.calls[trip.pattern].iter().map(|call| call.stop);
        let (calls, origin) =
            (stops.zip(&network.timings[trip.timing]), network.zone.service_start(run.day));
        (self.stops.is_empty() || self.stops.contains(&stop))
            && (self.starts(network, origin, (run.trip, run.day), calls))
                .is_some_and(|starts| starts.contains(&run.start))
    }

    /// Of the vehicles that it touches.
    fn starts<'a>(
        &self,
        network: &Network,
        origin: Instant,
        (trip, day): (TripId, Day),
        calls: impl DoubleEndedIterator<Item = (StopId, &'a CallTime)>,
    ) -> Option<Range<Seconds>> {
        let directions = self.direction.zip(network.trips[trip].direction);
        if self.trip.is_some_and(|it| it != trip)
            || self.day.is_some_and(|it| it != day)
            || directions.is_some_and(|(named, own)| named != own)
        {
            return None;
        }
        let mut times = calls
            .filter(|(stop, _)| self.stops.is_empty() || self.stops.contains(stop))
            .map(|it| it.1);
        let first = times.next()?;
        let [from, until] = [self.during.start, self.during.end].map(|time| origin.until(time));
        Some(match self.is_by_start {
            true => from..until,
            false => from - times.next_back().unwrap_or(first).departure..until - first.arrival,
        })
    }
}
