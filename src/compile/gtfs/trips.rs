use std::collections::BTreeMap;

use super::calendar::Services;
use super::flex::{DurationColumns, Durations};
use super::{ById, Files, insert_new, look_up, stops};
use crate::api::Error;
use crate::compile::draft::SharedLists;
use crate::network::{
    Call, HeadsignId, Headway, LineId, NumberingId, SignageId, StepFree, TimingId,
};
use crate::spelling;
use crate::table::{Table, ids};
use crate::time::Seconds;

ids! { TripRowId, CallsId }

/// A row of `trips.txt`, with what the other tables add to it.
pub(super) struct TripRow {
    pub id: Box<str>,
    pub row: u32,
    pub line: LineId,
    /// `None` if it has no days.
    pub service: Option<usize>,
    pub headsign: Box<str>,
    pub name: Box<str>,
    pub original_id: Box<str>,
    pub block: Option<u32>,
    pub direction: Option<bool>,
    pub shape: Option<u32>,
    pub step_free: StepFree,
    pub bikes: Option<bool>,
    pub durations: Durations,
    /// `None` until its calls are read, and for good if they are of no use.
    pub course: Option<Course>,
    pub headways: Vec<Headway>,
    pub is_named_by_rule: bool,
}

/// What a trip's rows of `stop_times.txt` come to.
#[derive(Clone, Copy)]
pub(super) struct Course {
    pub calls: CallsId,
    pub start: Seconds,
    pub timing: TimingId,
    pub numbering: NumberingId,
    pub headsign: HeadsignId,
    pub signage: Option<SignageId>,
}

pub(super) struct Trips {
    pub file: String,
    /// In the order of their ids.
    pub rows: Table<TripRowId, TripRow>,
    pub by_id: ById<TripRowId>,
    pub dropped: u64,
    pub shapes: ById<u32>,
    pub calls: SharedLists<CallsId, Call>,
}

pub(super) fn read(
    files: &mut Files,
    lines: &ById<LineId>,
    services: &mut Services,
) -> Result<Trips, Error> {
    let names = ["trip_id", "route_id", "service_id"];
    let table = files.required("trips", &names)?;
    let [id, route, service] = table.columns(names);
    let [headsign, block, shape, wheelchair] =
        table.columns(["trip_headsign", "block_id", "shape_id", "wheelchair_accessible"]);
    let [direction, name, original] =
        table.columns(["direction_id", "trip_short_name", "original_trip_id"]);
    let ([bikes], durations) =
        (table.columns(["bikes_allowed"]), DurationColumns::of_trips(&table));
    let (file, mut sorted) = (table.file.clone(), BTreeMap::new());
    let (mut blocks, mut shapes) = (ById::default(), ById::default());
    let tally = table.each_row(|row| {
        let trip = TripRow {
            id: row.id(id)?.into(),
            row: row.line,
            line: look_up(row, route, lines)?,
            service: services.take_up(row, service)?,
            headsign: row.name(headsign)?.into(),
            name: spelling::unfloated(&row.name(name)?).into(),
            original_id: Some(row.short_text(original)?)
                .filter(|&it| it != row.text(id))
                .unwrap_or("")
                .into(),
            block: number(row.short_text(block)?, &mut blocks),
            direction: row.option(direction, 1).map(|code| code == 1),
            shape: number(row.short_text(shape)?, &mut shapes),
            step_free: stops::step_free(row, wheelchair),
            bikes: row.option(bikes, 2).filter(|&code| code > 0).map(|code| code == 1),
            durations: durations.read(row),
            course: None,
            headways: Vec::new(),
            is_named_by_rule: false,
        };
        insert_new(&mut sorted, row.text(id), Box::new(trip))
    })?;
    let mut rows = Table::default();
    let by_id = sorted.into_iter().map(|(id, trip)| (id, rows.push(*trip))).collect();
    Ok(Trips { file, rows, by_id, dropped: tally.dropped, shapes, calls: SharedLists::default() })
}

/// Numbers labels in the order in which they are first seen.
pub(super) fn number(label: &str, known: &mut ById<u32>) -> Option<u32> {
    let next = known.len() as u32;
    (!label.is_empty()).then(|| {
        known.get(label).copied().unwrap_or_else(|| *known.entry(label.into()).or_insert(next))
    })
}
