//! Trains that divide or join on the way, so that riders pass between two trips in mid-run.

use rustc_hash::FxHashMap;

use super::{Call, CallTime, Network, StopId, TripId};
use crate::time::Seconds;

/// A trip's calls and their times, whether or not it is in the network yet.
#[derive(Clone, Copy)]
pub(crate) struct Portion<'a> {
    pub calls: &'a [Call],
    pub times: &'a [CallTime],
    pub start: Seconds,
}

impl Network {
    pub fn portion(&self, trip: TripId) -> Portion<'_> {
        let trip = &self.trips[trip];
        let (calls, times) = (&self.calls[trip.pattern], &self.timings[trip.timing]);
        Portion { calls, times, start: trip.start }
    }

    /// The stops at which riders pass from one trip into another that sets off before the first
    /// has ended. `None` if the second can be what the vehicle does next, on that day or the next.
    pub fn junction(&self, first: Portion, second: Portion) -> Option<[StopId; 2]> {
        let (end, start) = (first.calls.last()?.stop, second.calls.first()?.stop);
        if second.start >= first.start + first.times.last()?.arrival
            || self.station_of(end) == self.station_of(start)
        {
            return None;
        }
        let mut arrivals = FxHashMap::default();
        for (call, time) in first.calls.iter().zip(first.times).skip(1) {
            let arrival = (call.stop, first.start + time.arrival);
            arrivals.entry(self.station_of(call.stop)).or_insert(arrival);
        }
        let mut departures = second.calls[..second.calls.len() - 1].iter().zip(second.times);
        departures.find_map(|(call, time)| {
            let &(stop, arrival) = arrivals.get(&self.station_of(call.stop))?;
            (arrival <= second.start + time.departure).then_some([stop, call.stop])
        })
    }
}
