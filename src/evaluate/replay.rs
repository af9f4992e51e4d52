//! Follows a journey, as a rider would, against the recorded times.

use jiff::Timestamp;

use super::record::{Fate, Record, Ride};
use crate::api::{Journey, Leg, RideLeg};
use crate::time::{Day, Instant, Seconds};

/// What a change really takes, whatever the planner was told to allow for it.
pub(super) const SHORTEST_CHANGE: Seconds = Seconds(60);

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

/// Which vehicles a rider takes if they come first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rider {
    /// The one named and its `alsoBy`; any other only once those have all gone.
    AsTold,
    /// Any that goes to the right stop.
    TakesAny,
}

impl Rider {
    pub fn takes(self, ride: Ride, leg: &RideLeg, record: &Record) -> bool {
        let trip = &record.network.trip_ids[ride.trip];
        self == Self::TakesAny
            || trip == leg.trip_id
            || leg.also_by.iter().any(|it| it.trip_id == trip)
    }
}

/// None if the journey rides a run of which nothing was recorded.
pub(super) fn replay(
    journey: &Journey,
    at: Instant,
    arrive_by: bool,
    rider: Rider,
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
    // The clock of a rider who keeps to the vehicles named, for as long as that works.
    let mut as_named = Some(clock);
    // Whether the ride before was the planned one, once there is one.
    let mut rode_as_planned = None;
    for leg in &journey.legs {
        let leg = match leg {
            Leg::Walk(leg) => {
                walk += instant(&leg.arrival)? - instant(&leg.departure)?;
                continue;
            }
            Leg::Ride(leg) => leg,
        };
        let (planned, is_change) = (locate(leg, record)?, rode_as_planned.is_some());
        let named = match record.fate(planned) {
            Fate::Unrecorded => return None,
            Fate::Ran { departure, arrival } => Some((departure, arrival)),
            Fate::Failed => None,
        };
        let takes = if is_change { walk.max(SHORTEST_CHANGE) } else { walk };
        if let Some(clock) = as_named {
            let caught = named.filter(|it| leg.stay_seated || it.0 >= clock + takes);
            outcome.boardings.push((leg.catch_chance, caught.is_some()));
            as_named = caught.map(|(_, arrival)| arrival);
        }

        let ready = clock + takes;
        let stays_aboard = leg.stay_seated && rode_as_planned == Some(true);
        let taken = named
            .filter(|_| stays_aboard)
            .or_else(|| {
                first_vehicle(planned, ready, record, |ride| rider.takes(ride, leg, record))
            })
            .or_else(|| first_vehicle(planned, ready, record, |_| true));
        match named {
            Some((departure, _)) => {
                outcome.missed_a_change |= is_change && !stays_aboard && departure < ready
            }
            None => outcome.met_a_cancellation = true,
        }
        let Some((_, arrival)) = taken else { return Some(outcome) };
        (clock, walk, rode_as_planned) = (clock.max(arrival), Seconds::ZERO, Some(taken == named));
    }
    outcome.arrival = Some(clock + walk);
    Some(outcome)
}

pub(super) fn locate(leg: &RideLeg, record: &Record) -> Option<Ride> {
    let [from, to] = [&leg.from, &leg.to].map(|end| record.stop(end.stop_id.as_deref()?));
    let day = Day::of(leg.service_date.parse().ok()?);
    let times = [instant(&leg.scheduled_departure)?, instant(&leg.scheduled_arrival)?];
    record.rides_from(from?, day, move |stop| Some(stop) == to).find(|&ride| {
        record.network.trip_ids[ride.trip] == leg.trip_id && record.published(ride) == times
    })
}

/// The departure and the arrival of the first of some trips to leave between the planned stops. It
/// may be a night run of the service day before.
pub(super) fn first_vehicle(
    planned: Ride,
    ready: Instant,
    record: &Record,
    is_taken: impl Fn(Ride) -> bool,
) -> Option<(Instant, Instant)> {
    let [from, to] = record.ends(planned);
    let days = planned.day.plus(-1).through(planned.day);
    let rides = days.flat_map(|day| record.rides_from(from, day, move |stop| stop == to));
    let rides = rides.filter(|&ride| is_taken(ride));
    let times = rides.filter_map(|ride| match record.fate(ride) {
        Fate::Ran { departure, arrival } if departure >= ready => Some((departure, arrival)),
        _ => None,
    });
    times.min()
}

pub(super) fn instant(text: &str) -> Option<Instant> {
    text.parse().ok().map(|time: Timestamp| Instant(time.as_second()))
}
