//! How late lines usually are, where history tells.

use super::Planner;
use super::city::City;
use super::question::time_of;
use crate::api::{Basis, Error, Lateness, LineLateness, Request};
use crate::delay::{CallDelay, DelayModel};
use crate::network::{Delays, LineId, Network, TripId};
use crate::table::{Id, Table};
use crate::time::{Day, Seconds};
use crate::timetable::Position;

/// Learning draws on the runs within this of a time.
const AROUND: Seconds = Seconds::HOUR;

impl Planner {
    /// How late each line usually is around `at`, on average over its calls. Lines that do not run
    /// then, or were never recorded at such a time, are left out. Live data plays no part.
    ///
    /// # Errors
    ///
    /// If the time cannot be read.
    pub fn lateness(&mut self, at: Option<&str>) -> Result<Vec<LineLateness>, Error> {
        let request = Request { at: at.map(str::to_owned), ..Request::new("", "") };
        let at = time_of(&self.city, &request)?;
        self.prepare_for(&request);
        let City { network, delays, .. } = &self.city;
        let today = network.zone.clock(at).0;
        // For each line: the sums of the medians and of the spreads, the calls, and the recorded runs.
        let mut sums = Table::<LineId, [i64; 4]>::filled([0; 4], network.lines.len());
        for day in [today.plus(-1), today] {
            let time = network.zone.service_start(day).until(at);
            for (id, trip) in network.trips.entries().take(network.delays.runs.len()) {
                let times = &network.timings[trip.timing];
                let is_near = |position: &usize| calls_around(network, id, *position, time);
                let [medians, spreads, calls, runs] =
                    &mut sums[network.patterns[trip.pattern].line];
                let repeats = !network.headways[trip.pattern].is_empty();
                let is_far = time + AROUND < trip.start
                    || trip.start + network.duration(&trip) + AROUND < time;
                if is_far && !repeats || !(0..times.len()).any(|it| is_near(&it)) {
                    continue;
                }
                *runs += i64::from(network.delays.runs[id][Delays::kind_of(day)]);
                let own = observed(network, delays, id, day)
                    .filter(|_| network.services[trip.service].runs_on(day));
                for (_, call) in own.into_iter().flatten().enumerate().filter(|it| is_near(&it.0)) {
                    *medians += i64::from(call.median.0);
                    *spreads += i64::from(call.spread.0);
                    *calls += 1;
                }
            }
        }
        let known = sums.entries().filter(|(_, sums)| sums[2] > 0 && sums[3] > 0);
        let (termini, wording) = (network.termini_of_namesakes(), self.city.gazetteer().wording);
        let line = |(id, &[medians, spreads, calls, runs]): (LineId, &[i64; 4])| {
            let (typical, p90) = ((medians / calls) as i32, ((medians + spreads) / calls) as i32);
            let lateness =
                Lateness { around: network.zone.format(at), typical, p90, runs: runs as u32 };
            let termini = termini[id].map(|ends| ends.map(|it| wording.stop(it).to_owned()));
            LineLateness { route_id: network.lines[id].id.clone(), termini, lateness }
        };
        Ok(known.map(line).collect())
    }
}

/// Of a run's call, which is due at `time` of its service day. `line` has the trips of its line.
pub(super) fn at_call(
    (network, model): (&Network, &DelayModel),
    line: &[TripId],
    (trip, day, position): (TripId, Day, Position),
    (time, around): (Seconds, String),
) -> Option<Lateness> {
    let call = observed(network, model, trip, day)?[position];
    // The stop before, or at the first the next, gives the direction.
    let own = &network.calls[network.trips[trip].pattern][position.saturating_sub(1)..][..2];
    let goes_so = |&&other: &&TripId| {
        let mut hops = network.calls[network.trips[other].pattern].windows(2);
        let hop = hops.position(|it| [it[0].stop, it[1].stop] == [own[0].stop, own[1].stop]);
        hop.is_some_and(|it| calls_around(network, other, it + position.min(1), time))
    };
    let counts = line.iter().filter(goes_so).filter_map(|it| network.delays.runs.get(it.index()));
    let runs: u32 = counts.map(|it| u32::from(it[Delays::kind_of(day)])).sum();
    (runs > 0).then(|| Lateness {
        around,
        typical: call.median.0,
        p90: (call.median + call.spread).0,
        runs,
    })
}

fn observed<'a>(
    network: &Network,
    model: &'a DelayModel,
    trip: TripId,
    day: Day,
) -> Option<&'a [CallDelay]> {
    let habit = model.habit(network, trip, day);
    (model.habits[habit].basis == Basis::Observed).then(|| model.calls(network, habit))
}

fn calls_around(network: &Network, trip: TripId, position: Position, time: Seconds) -> bool {
    let trip = &network.trips[trip];
    let (start, headways) =
        (time - network.timings[trip.timing][position].arrival, &network.headways[trip.pattern]);
    let is_near = |first: Seconds, last: Seconds| (first - AROUND..=last + AROUND).contains(&start);
    headways.is_empty() && is_near(trip.start, trip.start)
        || headways.iter().any(|it| is_near(it.start, it.end))
}
