//! Keeps the runs that a trip knows to be gone out of its ways on, though the planner may not know.

use rustc_hash::FxHashMap;

use super::Follower;
use super::locate::Locator;
use super::news::closed_call;
use crate::timetable::{RunKey, Sources, Timetable};
use crate::trip::{RunName, Whereabouts};

impl Follower<'_> {
    /// Lends a timetable without them.
    pub(super) fn as_known<T>(&self, work: impl FnOnce(&Locator) -> T) -> T {
        let (locator, city) = (self.locator(), self.question.city);
        let gone = self.gone(&locator);
        if gone.is_empty() {
            return work(&locator);
        }
        let amendments = &city.live.overlay().amendments.without(&gone);
        let Timetable { day, is_punctual, .. } = *self.timetable;
        let sources = Sources { amendments, ..city.sources() };
        let mut own = Timetable::new(sources, day, is_punctual);
        own.lay_out(sources, &self.question.is_in_region);
        work(&Locator::new(self.question, &own))
    }

    /// Only those that the timetable still has.
    fn gone(&self, locator: &Locator) -> Vec<RunKey> {
        let (plan, network) = (&self.trip.plan, locator.query.transit.network);
        let outlook = plan.outlook(self.trip.now);
        let to_board = (outlook.stage()..plan.stages.len())
            .filter(|&it| outlook.rider != Whereabouts::Aboard(it) && !plan.is_seated(it));
        let faulty = to_board.map(|it| &plan.stages[it]).filter(|it| it.fault.is_some());
        // Where the timetable has the closed call, the rest of the run may still be of use.
        let faulty = faulty.filter_map(|it| locator.find(it).ok());
        let faulty = faulty.filter(|ride| closed_call(locator, ride, [false; 2]).is_none());
        let faulty: Vec<_> = faulty.map(|ride| locator.name(ride.vehicle)).collect();

        let mut by_id = FxHashMap::<&str, Vec<&RunName>>::default();
        for run in plan.missed.iter().chain(&self.trip.cancelled).chain(&faulty) {
            by_id.entry(&run.trip_id).or_default().push(run);
        }
        let mut gone = Vec::new();
        for (id, run) in self.timetable.runs.entries().take_while(|_| !by_id.is_empty()) {
            for &name in by_id.get(&network.trip_ids[run.trip]).into_iter().flatten() {
                let start = network.zone.service_start(run.day).until(name.start);
                let is_listed = locator.name(locator.vehicle_at(id, 0, name.start)) == *name;
                gone.extend(is_listed.then_some(RunKey { trip: run.trip, day: run.day, start }));
            }
        }
        gone
    }
}
