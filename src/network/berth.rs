//! Where vehicles stop: in the street, or at a platform that takes a while to reach from it.

use super::{LineId, Mode, Network, StopId};
use crate::geo::Metres;
use crate::table::Table;

/// Feeds often put a station's platforms and its bus stops at one point, or give them one id.
/// A change between two kinds of berth therefore takes at least as long as a walk of this length.
pub(crate) const WAY_TO_A_PLATFORM: Metres = 150;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Berth {
    Street,
    Railway,
    Subway,
}

/// Each stop's kind of berth, where all of its lines share one.
pub(crate) struct Berths(Table<StopId, Option<Berth>>);

impl Berth {
    fn of(mode: Mode) -> Self {
        match mode {
            Mode::Rail => Self::Railway,
            Mode::Subway => Self::Subway,
            _ => Self::Street,
        }
    }
}

impl Berths {
    pub fn new(network: &Network) -> Self {
        let mut berths = Table::filled(None, network.stops.len());
        let each_call = || {
            network.calls.entries().flat_map(|(pattern, calls)| {
                let berth = Berth::of(network.line_of(pattern).mode());
                calls.iter().map(move |call| (call.stop, berth))
            })
        };
        each_call().for_each(|(stop, berth)| berths[stop] = Some(berth));
        for (stop, berth) in each_call() {
            berths[stop].take_if(|other| *other != berth);
        }
        Self(berths)
    }

    /// `None` if it depends on the line.
    #[inline(always)]
    pub fn at(&self, stop: StopId) -> Option<Berth> {
        self.0[stop]
    }

    #[inline]
    pub fn of_line(&self, network: &Network, stop: StopId, line: LineId) -> Berth {
        self.at(stop).unwrap_or_else(|| Berth::of(network.lines[line].mode()))
    }
}
