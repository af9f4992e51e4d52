use crate::delay::{Age, DelayModel};
use crate::live::Live;
use crate::network::{Network, Territories, Wording};
use crate::place::{Gazetteer, Places};
use crate::roads::Roads;
use crate::route::ChangeIndex;
use crate::snapshot::Pieces;
use crate::time::Day;
use crate::timetable::{Roster, Sources};
use crate::walk::Footways;

/// A network, and the indexes that hold for all of its days.
pub(super) struct City {
    pub network: Network,
    pub days: Option<(Day, Day)>,
    pub delays: DelayModel,
    pub places: Places,
    pub footways: Footways,
    pub roads: Roads,
    pub changes: ChangeIndex,
    pub roster: Roster,
    pub territories: Territories,
    /// Only while some of the network's trips are still to come.
    pub pieces: Option<Pieces>,
    pub live: Live,
    /// Of the names and alerts in answers. Empty for the feed's own.
    pub language: String,
}

impl City {
    pub fn new(network: Network) -> Self {
        Self {
            days: network.days(),
            delays: DelayModel::new(&network, Age::default()),
            places: Places::new(&network),
            footways: Footways::new(&network),
            roads: Roads::default(),
            changes: ChangeIndex::new(&network),
            roster: Roster::new(&network),
            territories: Territories::new(&network),
            pieces: None,
            live: Live::default(),
            language: String::new(),
            network,
        }
    }

    pub fn gazetteer(&self) -> Gazetteer<'_> {
        let wording = Wording {
            network: &self.network,
            language: self.network.translations.language_for(&self.language),
        };
        Gazetteer { wording, places: &self.places, footways: &self.footways }
    }

    pub fn sources(&self) -> Sources<'_> {
        let Self { network, delays: model, roster, live, .. } = self;
        Sources { network, model, roster, amendments: &live.overlay().amendments }
    }

    pub fn lay_live(&mut self) {
        self.live.lay(&mut self.network, &mut self.delays, &self.roster.blocks);
    }

    /// Widens the odds for the history's age on a day. Tells whether that has changed them.
    pub fn age_to(&mut self, day: Day) -> bool {
        let age = Age::of(&self.network.delays.learned_days, day);
        let has_changed = age != self.delays.age;
        if has_changed {
            self.live.lift(&mut self.network, &mut self.delays);
            self.delays = DelayModel::new(&self.network, age);
        }
        has_changed
    }
}
