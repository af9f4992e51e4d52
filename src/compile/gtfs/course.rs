//! Turns one trip's rows of `stop_times.txt` into its calls and times.

use super::trips::{CallsId, Course, TripRow};
use crate::compile::draft::{Draft, SharedLists};
use crate::compile::limits;
use crate::compile::report::{Action, Log};
use crate::network::{Access, Call, CallTime, HeadsignId, Network, StopId};
use crate::time::Seconds;

/// Markers stand in for options, to keep a row at 32 bytes.
#[derive(Clone, Copy)]
pub(super) struct StopTime {
    pub line: u32,
    pub sequence: u32,
    pub stop: StopId,
    pub arrival: Seconds,
    pub departure: Seconds,
    /// Along the shape, or NaN.
    pub distance: f32,
    /// An index into the file's headsigns, or past their end.
    pub headsign: u32,
    pub boarding: Access,
    pub alighting: Access,
}

impl StopTime {
    pub const BLANK: Seconds = Seconds(-1);

    fn is_timed(&self) -> bool {
        self.arrival != Self::BLANK
    }
}

/// Why a trip is dropped, with the line of `stop_times.txt` that shows it.
type Fault = (Option<u32>, &'static str);

pub(super) struct Plotter<'a> {
    headsigns: &'a [Box<str>],
    file: &'a str,
    log: &'a Log,
}

impl<'a> Plotter<'a> {
    pub fn new(headsigns: &'a [Box<str>], file: &'a str, log: &'a Log) -> Self {
        Self { headsigns, file, log }
    }

    pub fn plot(
        &self,
        trip: &TripRow,
        rows: &mut Vec<StopTime>,
        all_calls: &mut SharedLists<CallsId, Call>,
        draft: &mut Draft,
    ) -> Result<Course, Fault> {
        self.put_in_order(trip, rows)?;
        self.check_times(trip, rows)?;
        interpolate(rows, &draft.network);
        let start = rows[0].departure;
        let time = |row: &StopTime| CallTime {
            arrival: row.arrival - start,
            departure: row.departure - start,
        };
        let call = |&StopTime { stop, boarding, alighting, .. }| Call {
            stop,
            boarding,
            alighting,
            shape: None,
        };
        let signs = self.signs(trip, rows, draft);
        Ok(Course {
            calls: all_calls.add(&rows.iter().map(call).collect::<Vec<_>>()),
            start,
            timing: draft.timings.add(&rows.iter().map(time).collect::<Vec<_>>()),
            numbering: draft
                .numberings
                .add(&rows.iter().map(|row| row.sequence).collect::<Vec<_>>()),
            headsign: signs[0].1,
            signage: (signs.len() > 1).then(|| draft.signages.add(&signs[1..])),
        })
    }

    fn put_in_order(&self, trip: &TripRow, rows: &mut Vec<StopTime>) -> Result<(), Fault> {
        rows.sort_unstable_by_key(|row| (row.sequence, row.line));
        rows.dedup_by(|row, before| {
            let is_repeated = row.sequence == before.sequence;
            if is_repeated {
                let is_copy = (row.stop, row.departure) == (before.stop, before.departure);
                let action = if is_copy { Action::Skipped } else { Action::Dropped };
                let reason = "an earlier row of the trip has the same stop_sequence";
                self.log.add((self.file, row.line), action, reason, &trip.id);
            }
            is_repeated
        });
        match rows[..] {
            [] => Err((None, "the trip has no stop times")),
            [only] => Err((Some(only.line), "the trip has only one call")),
            [first, ..] if rows.len() > limits::CALLS_OF_TRIP => {
                Err((Some(first.line), "the trip has more than the limit of 10,000 calls"))
            }
            [end, ..] | [.., end] if !end.is_timed() => {
                Err((Some(end.line), "the trip has no time at its first or last call"))
            }
            _ => Ok(()),
        }
    }

    /// A clock that falls back by more than half a day has passed midnight.
    fn check_times(&self, trip: &TripRow, rows: &mut [StopTime]) -> Result<(), Fault> {
        let mut latest = Seconds::ZERO;
        let mut wrapped_at = None;
        for row in rows.iter_mut().filter(|row| row.is_timed()) {
            for time in [&mut row.arrival, &mut row.departure] {
                if *time < Seconds::DAY && (latest - *time).0 > Seconds::DAY.0 / 2 {
                    *time += Seconds::DAY;
                    wrapped_at.get_or_insert(row.line);
                }
                if *time < latest {
                    return Err((Some(row.line), "the trip's times go backward"));
                }
                latest = *time;
            }
        }
        if let Some(line) = wrapped_at {
            let reason = "the trip's times start again at midnight, and are read as past 24:00";
            self.log.add((self.file, line), Action::Mended, reason, &trip.id);
        }
        Ok(())
    }

    /// The first call's headsign, and each change of it. Nobody boards at the last call.
    fn signs(
        &self,
        trip: &TripRow,
        rows: &[StopTime],
        draft: &mut Draft,
    ) -> Vec<(u32, HeadsignId)> {
        let (mut signs, mut shown) = (Vec::new(), None);
        for (position, row) in (0..).zip(&rows[..rows.len() - 1]) {
            let text = self.headsigns.get(row.headsign as usize).unwrap_or(&trip.headsign);
            if shown.replace(text) != Some(text) {
                signs.push((position, draft.headsign(text)));
            }
        }
        signs
    }
}

/// Fills each stretch of blank times in proportion to distance: along the shape where the feed
/// gives it, and else from stop to stop.
fn interpolate(rows: &mut [StopTime], network: &Network) {
    let mut from = 0;
    for to in 1..rows.len() {
        if !rows[to].is_timed() {
            continue;
        }
        let stretch = &mut rows[std::mem::replace(&mut from, to)..=to];
        let [first, _, .., last] = *stretch else { continue };
        let is_measured = first.distance < last.distance
            && (last.distance - first.distance).is_finite()
            && stretch.windows(2).all(|hop| hop[0].distance <= hop[1].distance);
        let has_places = stretch.iter().all(|row| !network.stops[row.stop].is_placeless);
        let length = |hop: &[StopTime]| match is_measured {
            true => f64::from(hop[1].distance - hop[0].distance),
            false if !has_places => 1.0,
            // The millimetre spaces out calls that all lie at one spot.
            false => {
                network.stops[hop[0].stop].point.distance(network.stops[hop[1].stop].point) + 0.001
            }
        };
        let lengths: Vec<f64> = stretch.windows(2).map(length).collect();
        let (whole, mut covered) = (lengths.iter().sum::<f64>(), 0.0);
        let duration = f64::from((last.arrival - first.departure).0);
        for (row, length) in stretch[1..lengths.len()].iter_mut().zip(&lengths) {
            covered += length;
            row.arrival = first.departure + Seconds((duration * covered / whole).round() as i32);
            row.departure = row.arrival;
        }
    }
}
