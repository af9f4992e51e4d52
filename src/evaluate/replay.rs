//! Follows a journey, as a rider would, against the recorded times.

use jiff::Timestamp;

use super::record::{Fate, Record, Ride};
use crate::api::{Journey, Leg, RideLeg};
use crate::time::{Day, Instant, Seconds};

/// What a change really takes, whatever the planner was told to allow for it.
const SHORTEST_CHANGE: Seconds = Seconds(60);

/// What became of one journey.
pub(super) struct Outcome {
    /// The request's time.
    pub at: Instant,
    pub arrive_by: bool,
    pub departure: Instant,
    pub p10: Instant,
    /// The median, or the paper's engine's own forecast.
    pub forecast: Instant,
    pub p90: Instant,
    /// None for a rider who was stranded.
    pub arrival: Option<Instant>,
    pub changes: u32,
    pub missed_a_change: bool,
    pub met_a_cancellation: bool,
    /// The stated chance of each boarding and whether it was made, up to the first that was not.
    pub boardings: Vec<(f64, bool)>,
}

/// None if the journey rides a run of which nothing was recorded.
pub(super) fn replay(
    journey: &Journey,
    at: Instant,
    arrive_by: bool,
    record: &Record,
) -> Option<Outcome> {
    let range = &journey.arrival_range;
    let mut outcome = Outcome {
        at,
        arrive_by,
        departure: instant(&journey.departure)?,
        p10: instant(&range.p10)?,
        forecast: instant(journey.paper_arrival.as_ref().unwrap_or(&range.p50))?,
        p90: instant(&range.p90)?,
        arrival: None,
        changes: journey.changes,
        missed_a_change: false,
        met_a_cancellation: false,
        boardings: Vec::new(),
    };
    let (mut clock, mut walk) = (outcome.departure, Seconds::ZERO);
    // Whether the ride before was the planned one, once there is one.
    let mut caught_the_last = None;
    for leg in &journey.legs {
        let leg = match leg {
            Leg::Walk(leg) => {
                walk += instant(&leg.arrival)? - instant(&leg.departure)?;
                continue;
            }
            Leg::Ride(leg) => leg,
        };
        let (planned, is_change) = (locate(leg, record)?, caught_the_last.is_some());
        let is_seated = leg.stay_seated && caught_the_last == Some(true);
        let ready = clock + if is_change { walk.max(SHORTEST_CHANGE) } else { walk };
        let arrival = match record.fate(planned) {
            Fate::Unrecorded => return None,
            Fate::Ran { departure, arrival } if is_seated || departure >= ready => Some(arrival),
            Fate::Ran { .. } => {
                outcome.missed_a_change |= is_change;
                None
            }
            Fate::Failed => {
                outcome.met_a_cancellation = true;
                None
            }
        };
        if outcome.boardings.iter().all(|&(_, was_made)| was_made) {
            outcome.boardings.push((leg.catch_chance, arrival.is_some()));
        }
        caught_the_last = Some(arrival.is_some());
        let Some(arrival) = arrival.or_else(|| next_vehicle(planned, ready, record)) else {
            return Some(outcome);
        };
        (clock, walk) = (clock.max(arrival), Seconds::ZERO);
    }
    outcome.arrival = Some(clock + walk);
    Some(outcome)
}

fn locate(leg: &RideLeg, record: &Record) -> Option<Ride> {
    let [from, to] = [&leg.from, &leg.to].map(|end| record.stop(end.stop_id.as_deref()?));
    let day = Day::of(leg.service_date.parse().ok()?);
    let times = [instant(&leg.scheduled_departure)?, instant(&leg.scheduled_arrival)?];
    record.rides_from(from?, day, move |stop| Some(stop) == to).find(|&ride| {
        record.network.trip_ids[ride.trip] == leg.trip_id && record.published(ride) == times
    })
}

/// When the first vehicle to leave, of any line, gets to the same stop. It may be a night run of
/// the service day before.
fn next_vehicle(missed: Ride, ready: Instant, record: &Record) -> Option<Instant> {
    let [from, to] = record.ends(missed);
    let days = missed.day.plus(-1).through(missed.day);
    let rides = days.flat_map(|day| record.rides_from(from, day, move |stop| stop == to));
    let times = rides.filter_map(|ride| match record.fate(ride) {
        Fate::Ran { departure, arrival } if departure >= ready => Some((departure, arrival)),
        _ => None,
    });
    times.min().map(|(_, arrival)| arrival)
}

fn instant(text: &str) -> Option<Instant> {
    text.parse().ok().map(|time: Timestamp| Instant(time.as_second()))
}
