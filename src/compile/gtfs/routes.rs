use std::collections::BTreeMap;

use super::{ById, Files, fares, insert_new, optional_id};
use crate::api::Error;
use crate::compile::draft::Draft;
use crate::compile::table::{Column, Row};
use crate::network::{Color, Line, LineId};
use crate::spelling;

/// The extended route type "miscellaneous".
const UNKNOWN_TYPE: u16 = 1700;

#[derive(Default)]
pub(super) struct Lines {
    pub by_id: ById<LineId>,
    pub networks: fares::Networks,
    /// Those with no short name, in order.
    pub long_named: Vec<LineId>,
}

pub(super) fn read(
    files: &mut Files,
    agencies: &BTreeMap<String, String>,
    draft: &mut Draft,
) -> Result<Lines, Error> {
    let table = files.required("routes", &["route_id"])?;
    let [id, short_name, long_name, kind] =
        table.columns(["route_id", "route_short_name", "route_long_name", "route_type"]);
    let [agency, network, background, text] =
        table.columns(["agency_id", "network_id", "route_color", "route_text_color"]);
    let sole_agency =
        agencies.keys().next().filter(|_| agencies.len() == 1).map_or("", String::as_str);
    let mut lines = BTreeMap::new();
    table.each_row(|row| {
        let short = row.name(short_name)?;
        let names = [spelling::unfloated(&short).into(), row.name(long_name)?, row.name(id)?];
        let route_type = row.whole(kind).and_then(|code| row.needs(kind, code).map(Some));
        let line = Line {
            id: row.id(id)?.to_owned(),
            name: names.into_iter().find(|name| !name.is_empty()).unwrap_or_default().into_owned(),
            agency: if sole_agency.is_empty() { row.text(agency) } else { sole_agency }.to_owned(),
            route_type: row.or_empty(route_type).unwrap_or(UNKNOWN_TYPE),
            color: color(row, background),
            text_color: color(row, text),
        };
        insert_new(&mut lines, row.text(id), (line, optional_id(row, network), short.is_empty()))
    })?;
    let mut all = Lines::default();
    for (id, (line, network, is_long_named)) in lines {
        let operator = agencies.get(&line.agency).or(agencies.values().next());
        draft.operators.push(operator.map_or("", String::as_str));
        let line = draft.network.lines.push(line);
        all.by_id.insert(id, line);
        all.networks.extend((!network.is_empty()).then_some((line, network)));
        all.long_named.extend(is_long_named.then_some(line));
    }
    Ok(all)
}

fn color(row: &Row, column: Column) -> Option<Color> {
    row.or_empty(row.parsed(column, "is not a colour such as 0072BC", |text| {
        let text = spelling::unfloated(text);
        let hex = text.strip_prefix('#').unwrap_or(text);
        // A spreadsheet takes a colour without letters for a number, and drops its leading zeros.
        let is_number = hex.len() < 6 && text.bytes().all(|byte| byte.is_ascii_digit());
        let is_whole = hex.len() == 6 && hex.bytes().all(|byte| byte.is_ascii_hexdigit());
        u32::from_str_radix(hex, 16).ok().filter(|_| is_whole || is_number).map(Color)
    }))
}
