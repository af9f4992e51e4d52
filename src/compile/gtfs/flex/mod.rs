//! GTFS-Flex, as it was adopted and as its drafts had it. No fault in it costs the timetable.
//!
//! Zones, groups and booking rules are read first, and the calls along with `stop_times.txt`.
//! Only what a usable trip refers to goes into the network.

mod bookings;
mod calls;
mod durations;
mod groups;
mod trips;
mod zones;

use std::collections::BTreeMap;

use super::calendar::Services;
use super::stops::Stops;
use super::trips::TripRowId;
use super::{ById, Files};
use crate::compile::limits;
use crate::compile::report::Action;
use crate::compile::table::{Column, Flaw, Row};
use crate::network::{FlexZone, StopId};
pub(super) use calls::CallColumns;
pub(super) use durations::{DurationColumns, Durations};

#[derive(Default)]
pub(super) struct Flex {
    zones: Vec<FlexZone>,
    zone_ids: ById<Location>,
    groups: Vec<groups::Group>,
    group_ids: ById<Location>,
    rules: Vec<bookings::Rule>,
    rule_ids: ById<usize>,
    /// Of zones and groups together.
    points: usize,
    calls: BTreeMap<TripRowId, Vec<calls::Call>>,
    /// The booking rules of fixed calls, by their line of `stop_times.txt`.
    fixed_rules: BTreeMap<u32, [Option<usize>; 2]>,
}

/// Where a call is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Location {
    Stop(StopId),
    Zone(usize),
    Group(usize),
}

impl Flex {
    pub fn read(files: &mut Files, stops: &Stops, services: &mut Services) -> Self {
        let mut flex = Self::default();
        // Fares have `stop_areas.txt` too, so that is no sign of Flex.
        if ["locations", "location_groups", "location_group_stops", "booking_rules"]
            .iter()
            .any(|table| files.feed.files.contains_key(table))
        {
            flex.read_zones(files);
            flex.read_groups(files, stops);
            flex.read_rules(files, services);
        }
        flex
    }

    /// Every request looks through these points, and every visitor downloads them.
    fn spend(&mut self, points: usize, id: &str) -> Result<(), Flaw> {
        if self.points + points > limits::FLEX_POINTS {
            let limit = limits::FLEX_POINTS;
            let reason = format!("the feed's zones and groups pass the limit of {limit} points");
            return Err(Flaw::dropped(reason, id));
        }
        self.points += points;
        Ok(())
    }
}

/// What `read` makes of each row: nothing if the table is absent, or cannot be read to its end.
/// The first `required` of the columns must be there.
fn rows<T, const N: usize>(
    files: &mut Files,
    name: &str,
    (columns, required): ([&'static str; N], usize),
    mut read: impl FnMut(&Row, [Column; N]) -> Result<T, Flaw>,
) -> Vec<T> {
    let mut rows = Vec::new();
    let outcome = files.dispensable(name, &columns[..required]).and_then(|table| {
        let Some(table) = table else { return Ok(()) };
        let columns = table.columns(columns);
        table.each_row(|row| read(row, columns).map(|it| rows.push(it))).map(drop)
    });
    if let Err(error) = outcome {
        let reason = format!("the whole file: {}", error.message);
        files.tables.log.add((&files.name(name), 1), Action::Dropped, reason, "");
        rows.clear();
    }
    rows
}
