//! What a rider should know of the timetable on the day asked for.

use super::question::Question;
use crate::api::{Ending, Warning, WarningCode};
use crate::network::{self, Call, Workload};
use crate::time::Day;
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
        let ended = network.feeds.endings.iter().filter(&mut bears).filter_map(|own| {
            let last_date = self.missed_since(own)?.to_string();
            let ending = Ending { last_date, ..Ending::of(own, network) };
            let warning = WarningCode::PartlyEnded
                .because(format!("{ending}, so journeys that use it may be missing."));
            Some(Warning { ending: Some(ending), ..warning })
        });
        let mut warnings: Vec<_> = ended.take(MOST_ENDINGS).collect();
        if !network.services.iter().any(|service| service.runs_on(self.day)) {
            warnings.push(
                WarningCode::NothingRuns
                    .because(format!("The timetable has no trip at all on {}.", self.day)),
            );
        }
        warnings
    }

    /// The part's last day, if it now lacks half of the trips that it had on this weekday.
    /// This goes by the trips, which may run on past the date that their publisher states.
    fn missed_since(&self, ending: &network::Ending) -> Option<Day> {
        let workload = Workload::of(&self.city.network, &ending.lines);
        let last_day = workload.last_day()?;
        let former = last_day.plus(-13).through(last_day);
        let alike = former.filter(|day| day.weekday() == self.day.weekday());
        let usual = alike.map(|day| workload.on(day)).max()?;
        (last_day < self.day && 2 * workload.on(self.day) <= usual).then_some(last_day)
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
