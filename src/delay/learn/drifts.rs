//! Learns where delay is lost and made up, by how late a vehicle is.

use rustc_hash::FxHashMap;

use super::record::RecordedRun;
use crate::network::{Drift, LineId, Network, StopId};
use crate::time::Seconds;

/// A change of delay counts as at most this. A breakdown is then no habit, and the mean of the
/// rest adds up along a run to about the median.
const LARGEST_CHANGE: f32 = 360.0;
/// How many runs the estimate so far is worth: no change against all lines' records, and those
/// against one line's.
const STRENGTH: f32 = 5.0;

/// For the way and for the stop, and for each of [`Drift::DELAYS`]: a weight, and a weighted sum.
type Sums = [[[f32; 2]; 3]; 2];
type Means = [[f32; 3]; 2];

#[derive(Default)]
pub(super) struct DriftTally(FxHashMap<([StopId; 2], LineId), Sums>);

impl DriftTally {
    /// Where only some calls are timed, a change is shared out over the segments between them.
    pub fn count(&mut self, network: &Network, run: &RecordedRun) {
        let trip = &network.trips[run.trip];
        let (calls, due) = (&network.calls[trip.pattern], &network.timings[trip.timing]);
        let mut note = |to: usize, part: usize, delay: Seconds, change: f32| {
            let key = ([calls[to - 1].stop, calls[to].stop], network.patterns[trip.pattern].line);
            let sums = &mut self.0.entry(key).or_default()[part];
            for (sum, weight) in sums.iter_mut().zip(Drift::weights(delay)) {
                sum[0] += weight;
                sum[1] += weight * change.clamp(-LARGEST_CHANGE, LARGEST_CHANGE);
            }
        };
        let mut last: Option<(usize, Seconds)> = None;
        for (position, call) in run.calls.iter().enumerate() {
            let Some(came) = call.delay() else { continue };
            let carried = due[position].delay_on_leaving(came);
            if let Some((from, left)) = last {
                let change = (came - left).0 as f32 / (position - from) as f32;
                (from + 1..=position).for_each(|to| note(to, 0, left, change));
                if let Some(departure) = call.arrival.and(call.departure) {
                    note(position, 1, came, (departure - carried).0 as f32);
                }
            }
            // A vehicle that is early at its first stop waits there.
            let carried = if position == 0 { carried.max(Seconds::ZERO) } else { carried };
            last = Some((position, call.departure.unwrap_or(carried)));
        }
    }

    /// Those that tell the most come first.
    pub fn finish(self) -> Vec<Drift> {
        let mut all = Vec::from_iter(self.0);
        all.sort_unstable_by_key(|it| it.0);
        let mut ranked = Vec::new();
        for lines in all.chunk_by(|one, next| one.0.0 == next.0.0) {
            let stops = lines[0].0.0;
            let mut add = |line, sums: &Sums, start: Means| {
                let (means, gain) = estimate(sums, start);
                let changes = rounded(means);
                ranked.extend(
                    (changes != rounded(start)).then_some((gain, Drift { stops, line, changes })),
                );
                means
            };
            let total = |part: usize, knot: usize, at: usize| {
                lines.iter().map(|it| it.1[part][knot][at]).sum()
            };
            let sums =
                [0, 1].map(|part| [0, 1, 2].map(|knot| [0, 1].map(|at| total(part, knot, at))));
            let shared = add(None, &sums, Means::default());
            if lines.len() > 1 {
                lines.iter().for_each(|((_, line), sums)| _ = add(Some(*line), sums, shared));
            }
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.into_iter().map(|it| it.1).collect()
    }
}

/// With the squared error that it saves on the records.
fn estimate(sums: &Sums, start: Means) -> (Means, f32) {
    let (mut means, mut gain) = (start, 0.0);
    for (mean, [weight, sum]) in means.as_flattened_mut().iter_mut().zip(sums.as_flattened()) {
        let moved = (sum - weight * *mean) / (STRENGTH + weight);
        (*mean, gain) = (*mean + moved, gain + weight * moved * moved);
    }
    (means, gain)
}

fn rounded(means: Means) -> [[i8; 3]; 2] {
    means.map(|part| part.map(|mean| (mean / Drift::STEP).round() as i8))
}
