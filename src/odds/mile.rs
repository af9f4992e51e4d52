//! How long a first or last mile really takes. The figures are assumed, as no history has them.

use super::mixture::{Mixture, Slice};
use crate::time::Seconds;
use crate::tuning::BEYOND_THE_SPREAD;
use crate::walk::Conveyance;

/// The riders who set off at these times, at the end of a mile that typically `takes` so long.
pub(super) fn after(riders: &Mixture, conveyance: &Conveyance, takes: Seconds) -> Mixture {
    let spread = conveyance.spread.0 as f32;
    let mut delays = vec![
        Slice { from: -spread, to: spread, chance: 1.0 - BEYOND_THE_SPREAD },
        Slice { from: spread, to: 3.0 * spread, chance: BEYOND_THE_SPREAD },
    ];
    for &(chance, loss) in &conveyance.setbacks {
        let either = |it: &Slice| [it.times(1.0 - chance), it.later(loss.0 as f32).times(chance)];
        delays = delays.iter().flat_map(either).collect();
    }
    let sums = riders.0.iter().flat_map(|rider| delays.iter().map(|&it| rider.plus(it)));
    let mut there = Mixture(sums.map(|it| it.later(takes.0 as f32)).collect());
    there.tidy();
    there
}
