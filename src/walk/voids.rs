//! Guesses, from the feed alone, where a straight walk crosses a river or the like.
//!
//! In a city, buses and trams stop wherever there are streets. So a stretch with none of their
//! stops near it, between two districts that have many, is likely to have no way across.

use std::cell::OnceCell;

use super::ends::WalkLimits;
use crate::geo::{Metres, Nearby, Point};
use crate::network::{Mode, Network, StopId};
use crate::table::Table;

/// Streets are taken to reach so many metres from such a stop.
const REACH: f64 = 250.0;
/// A void is at least so many metres wide, beyond the reach of the stops on both sides.
const NARROWEST: f64 = 200.0;
/// Each side has so many stops within so many metres. Fields between villages are thus no void.
const DISTRICT: (usize, f64) = (8, 700.0);
/// The metres between the points of a line that are looked at.
const STRIDE: f64 = 50.0;

#[derive(Default)]
pub(super) struct Voids {
    /// Whether a bus or a tram calls there. Built on first use.
    is_in_a_street: OnceCell<Table<StopId, bool>>,
}

impl Voids {
    /// The width of the widest that a line crosses, or 0.
    pub fn widest(
        &self,
        network: &Network,
        stops: &Nearby<StopId>,
        [from, to]: [Point; 2],
    ) -> Metres {
        let length = from.distance(to);
        let spans_date_line = from.lon.abs_diff(to.lon) > 180_000_000;
        if !(NARROWEST + REACH..=f64::from(WalkLimits::LONGEST.alone)).contains(&length)
            || spans_date_line
        {
            return 0;
        }
        let is_in_a_street = self.is_in_a_street.get_or_init(|| street_stops(network));
        let at = |metres: f64| from.toward(to, metres / length);
        let around =
            |metres, radius| stops.around(at(metres), radius).filter(|&it| is_in_a_street[it]);
        let is_empty =
            |metres| (0.0..=length).contains(&metres) && around(metres, REACH).next().is_none();
        let is_district = |side: f64, other: f64| {
            let is_own = |&stop: &StopId| {
                let point = network.stops[stop].point;
                point.distance(at(side)) < point.distance(at(other))
            };
            around(side, DISTRICT.1).filter(is_own).nth(DISTRICT.0 - 1).is_some()
        };
        let (mut widest, mut along) = (0.0, NARROWEST);
        while along <= length {
            if is_empty(along) {
                let mut start = along;
                while is_empty(start - STRIDE) {
                    start -= STRIDE;
                }
                while is_empty(along + STRIDE) {
                    along += STRIDE;
                }
                if along - start >= NARROWEST
                    && is_district(start, along)
                    && is_district(along, start)
                {
                    widest = f64::max(widest, along - start + 2.0 * REACH);
                }
            }
            along += NARROWEST;
        }
        widest.min(length) as Metres
    }
}

fn street_stops(network: &Network) -> Table<StopId, bool> {
    let mut is_in_a_street = Table::filled(false, network.stops.len());
    for (pattern, calls) in network.calls.entries() {
        if matches!(network.line_of(pattern).mode(), Mode::Bus | Mode::Trolleybus | Mode::Tram) {
            calls.iter().for_each(|call| is_in_a_street[call.stop] = true);
        }
    }
    is_in_a_street
}
