//! What an empty or a full dock means for a trip with a shared bike.

use serde::{Deserialize, Serialize};

use super::instant_of;
use super::outlook::{Outlook, Whereabouts};
use super::plan::Plan;
use crate::api::{Location, TroubleCode, WalkLeg};
use crate::modes::Need;
use crate::time::{Instant, Seconds};

/// A position tells no better than this whether the rider has left a dock.
const AT_A_DOCK: Seconds = Seconds(60);

/// A dock that live data has had empty or full.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct FailingDock {
    pub place: Location,
    pub need: Need,
    /// When that was first heard.
    pub since: Instant,
}

/// The dock that a rider will not get past.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Holdup {
    /// That which the rider is making for.
    pub stage: usize,
    pub dock: FailingDock,
    /// When the rider is there.
    pub at: Instant,
}

impl Plan {
    /// On the way to a stage that the rider would reach at this time.
    pub(super) fn holdup(&self, stage: usize, there: Instant) -> Option<Holdup> {
        let walk = self.walk_to(stage).filter(|_| !self.failing_docks.is_empty())?;
        let (mut end, mut first) = (there, None);
        for part in self.parts_of(walk).iter().rev() {
            let start = end - part.duration();
            for (need, at) in [(Need::Place, end), (Need::Bike, start)] {
                // The rider may have taken the last bike, or the last place.
                let holds = |it: &&FailingDock| {
                    it.fails(part, need) && it.since <= at && self.anchor.at <= at + AT_A_DOCK
                };
                let dock = self.failing_docks.iter().find(holds).cloned();
                first = dock.map(|dock| Holdup { stage, dock, at }).or(first);
            }
            end = start;
        }
        first
    }

    pub fn is_on_a_shared_bike(&self, outlook: &Outlook) -> bool {
        let Whereabouts::Before(stage) = outlook.rider else { return false };
        self.walk_legs(stage, outlook).first().is_some_and(|leg| {
            leg.is_by_shared_bike() && instant_of(&leg.departure).is_some_and(|it| it < outlook.now)
        })
    }

    pub fn shared_rides_mut(&mut self) -> impl Iterator<Item = &mut WalkLeg> {
        let walks = self.stages.iter_mut().filter_map(|it| it.walk.as_mut());
        let parts = self.parts.iter_mut().flatten();
        walks.chain(&mut self.last_walk).chain(parts).filter(|it| it.is_by_shared_bike())
    }
}

impl FailingDock {
    pub fn fails(&self, leg: &WalkLeg, need: Need) -> bool {
        leg.is_by_shared_bike() && self.need == need && leg.dock(need).point() == self.place.point()
    }

    pub(super) fn code(&self) -> TroubleCode {
        if self.need == Need::Bike { TroubleCode::DockEmpty } else { TroubleCode::DockFull }
    }
}
