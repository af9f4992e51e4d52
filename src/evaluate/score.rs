//! Sums up what became of a planner's journeys. Times are seconds, and shares run from 0 to 1.

use serde::Serialize;

use super::replay::Outcome;
use crate::time::Instant;

/// Where the bands of stated chances meet. Most boardings are safe, so the upper ones are narrow.
const BAND_EDGES: [f64; 9] = [0.0, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 1.0];

/// One planner on one set of days. A figure is absent when no trip bears on it.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Score {
    /// These five are over the riders who arrived.
    pub mae: Option<f64>,
    pub mape: Option<f64>,
    pub before_p10: Option<f64>,
    pub after_p90: Option<f64>,
    pub door_to_door: Option<f64>,
    /// These four are over all riders.
    pub missed_change: Option<f64>,
    pub met_cancellation: Option<f64>,
    pub changes: Option<f64>,
    pub stranded: usize,
    pub catch_chances: Vec<Band>,
}

/// The boardings whose stated chance is at least `from` and less than `to`, or else is 1.
#[derive(Debug, PartialEq, Serialize)]
pub(super) struct Band {
    pub from: f64,
    pub to: f64,
    pub boardings: usize,
    pub stated: f64,
    pub real: f64,
}

impl Score {
    pub fn of(outcomes: &[&Outcome]) -> Self {
        let of_all = |figure: fn(&Outcome) -> f64| mean(outcomes.iter().map(|it| figure(it)));
        let of_arrived = |figure: fn(&Outcome, Instant) -> f64| {
            mean(outcomes.iter().filter_map(|outcome| Some(figure(outcome, outcome.arrival?))))
        };
        Self {
            mae: of_arrived(error),
            mape: of_arrived(|it, real| error(it, real) / between(it.departure, real).max(1.0)),
            before_p10: of_arrived(|it, real| f64::from(real < it.p10)),
            after_p90: of_arrived(|it, real| f64::from(real > it.p90)),
            door_to_door: of_arrived(door_to_door),
            missed_change: of_all(|it| it.missed_a_change.into()),
            met_cancellation: of_all(|it| it.met_a_cancellation.into()),
            changes: of_all(|it| it.changes.into()),
            stranded: outcomes.iter().filter(|outcome| outcome.arrival.is_none()).count(),
            catch_chances: bands(outcomes),
        }
    }
}

fn error(outcome: &Outcome, real: Instant) -> f64 {
    between(outcome.forecast, real).abs()
}

/// As in the cost, waiting at home counts, and so does being early for an appointment.
fn door_to_door(outcome: &Outcome, real: Instant) -> f64 {
    if outcome.arrive_by {
        between(outcome.departure, real.max(outcome.at))
    } else {
        between(outcome.at, real)
    }
}

fn bands(outcomes: &[&Outcome]) -> Vec<Band> {
    let band = |edges: &[f64]| {
        let (from, to) = (edges[0], edges[1]);
        let all = outcomes.iter().flat_map(|outcome| &outcome.boardings);
        let within = all.filter(|&&(chance, _)| from <= chance && (chance < to || to == 1.0));
        Some(Band {
            from,
            to,
            boardings: within.clone().count(),
            stated: mean(within.clone().map(|&(chance, _)| chance))?,
            real: mean(within.map(|&(_, was_made)| was_made.into()))?,
        })
    };
    BAND_EDGES.windows(2).filter_map(band).collect()
}

fn between(earlier: Instant, later: Instant) -> f64 {
    (later - earlier).0.into()
}

/// To four decimals.
pub(super) fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (count, sum) = values.fold((0.0, 0.0), |(count, sum), value| (count + 1.0, sum + value));
    (count > 0.0).then(|| (sum / count * 1e4).round() / 1e4)
}
