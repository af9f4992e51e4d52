//! Columns as a network. Each part is read after the parts that it points into.

mod places;
mod shared;
mod timetable;
pub(super) mod trips;

use std::ops::RangeInclusive;

use super::columns::{Columns, Numbers};
use super::damaged;
use crate::api::Error;
use crate::network::Network;

type Outcome = Result<(), Error>;

pub(super) const TIMES: RangeInclusive<i32> = 0..=Network::LATEST_TIME.0;
pub(super) const BIKES: [Option<bool>; 3] = [None, Some(true), Some(false)];

pub(super) fn whole_network(columns: &Columns) -> Result<Network, Error> {
    let mut network = network(columns, |network| trips::trips(columns, network))?;
    timetable::drop_rules_of_dividing_trains(&mut network);
    Ok(network)
}

pub(super) fn network(
    columns: &Columns,
    add_trips: impl FnOnce(&mut Network) -> Outcome,
) -> Result<Network, Error> {
    let mut network = Network {
        agencies: columns.texts("agencies")?.map(str::to_owned).collect(),
        headsigns: columns.texts_by_id("headsigns")?,
        ..Network::default()
    };
    let places = [places::zones, places::stops, places::walks, places::cues, places::pathways];
    let shared = [
        shared::lines,
        shared::services,
        shared::shapes,
        shared::timings,
        shared::numberings,
        shared::signages,
    ];
    let timetable = [timetable::patterns, timetable::headways, timetable::changes];
    for part in places.iter().chain(&shared).chain(&timetable) {
        part(columns, &mut network)?;
    }
    add_trips(&mut network)?;
    timetable::seat_rules(columns, &mut network)?;
    super::feeds::decode(columns, &mut network)?;
    super::names::decode(columns, &mut network)?;
    super::streets::decode(columns, &mut network)?;
    super::roads::decode(columns, &mut network)?;
    super::fares::decode(columns, &mut network)?;
    super::delays::decode(columns, &mut network)?;
    super::on_demand::decode(columns, &mut network)?;
    super::docks::decode(columns, &mut network)?;
    if network.trips.is_empty() && network.on_demand.trips.is_empty() || network.days().is_none() {
        return Err(damaged("no trip runs"));
    }
    Ok(network)
}

/// A list whose length is next in `counts`. It grows as it is read, so a false count costs nothing.
pub(super) fn several<T>(
    counts: &mut Numbers,
    mut item: impl FnMut() -> Result<T, Error>,
) -> Result<Vec<T>, Error> {
    (0..counts.count()?).map(|_| item()).collect()
}
