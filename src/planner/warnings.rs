//! What a rider should know of the timetable on the day asked for.

use super::question::Question;
use crate::api::{Ending, Warning, WarningCode};
use crate::network::{self, Call};
use crate::walk::{Ends, WalkLimits};

/// More would bury the answer.
const MOST_ENDINGS: usize = 3;

impl Question<'_> {
    pub fn timetable_warnings(&self) -> Vec<Warning> {
        let network = &self.city.network;
        if self.is_outside_timetable() {
            return Vec::new();
        }
        let mut ends = None;
        let mut bears = |ending: &&network::Ending| {
            ending.last_day < self.day
                && (ending.is_major
                    || self.calls_near(
                        ending,
                        ends.get_or_insert_with(|| self.ends(WalkLimits::NEARBY)),
                    ))
        };
        let ended =
            network.feeds.endings.iter().filter(&mut bears).take(MOST_ENDINGS).map(Ending::of).map(
                |ending| {
                    let warning = WarningCode::PartlyEnded
                        .because(format!("{ending}, so journeys that use it may be missing."));
                    Warning { ending: Some(ending), ..warning }
                },
            );
        let mut warnings: Vec<_> = ended.collect();
        if !network.services.iter().any(|service| service.runs_on(self.day)) {
            warnings.push(
                WarningCode::NothingRuns
                    .because(format!("The timetable has no trip at all on {}.", self.day)),
            );
        }
        warnings
    }

    fn calls_near(&self, ending: &network::Ending, ends: &Ends) -> bool {
        let network = &self.city.network;
        let is_near = |call: &Call| {
            [&ends.from_origin, &ends.to_destination]
                .iter()
                .any(|walks| Ends::find(walks, call.stop).is_some())
        };
        let mut own = network
            .patterns
            .entries()
            .filter(|(_, it)| ending.lines.binary_search(&it.line).is_ok());
        own.any(|(pattern, _)| network.calls[pattern].iter().any(is_near))
    }
}
