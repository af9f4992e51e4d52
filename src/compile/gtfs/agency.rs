use std::collections::BTreeSet;

use jiff::tz::TimeZone;

use super::Files;
use crate::api::Error;
use crate::compile::draft::Draft;
use crate::compile::table::{Column, Flaw, Row};

/// Gives the zone of the feed's times, and the id of its agency if it has only one.
pub(super) fn read(files: &mut Files, draft: &mut Draft) -> Result<(TimeZone, String), Error> {
    let table = files.required("agency", &["agency_timezone"])?;
    let [id, name, timezone] = table.columns(["agency_id", "agency_name", "agency_timezone"]);
    let (mut names, mut first) = (BTreeSet::new(), None::<TimeZone>);
    let mut ids = BTreeSet::new();
    table.each_row(|row| {
        ids.insert(row.text(id).to_owned());
        names.insert(row.name(name)?.into_owned());
        let zone = row.needs(timezone, zone(row, timezone)?)?;
        if first.get_or_insert_with(|| zone.clone()).iana_name() != zone.iana_name() {
            row.mend("a feed has one time zone, so the first agency's is used", row.text(timezone));
        }
        Ok(())
    })?;
    let zone = first.ok_or_else(|| files.error_with_causes("agency.txt names no time zone"))?;
    names.retain(|name| !name.is_empty() && !draft.network.agencies.contains(name));
    draft.network.agencies.extend(names);
    if draft.zones.is_empty() {
        draft.zones.push(zone.clone());
    }
    let sole = ids.pop_first().filter(|_| ids.is_empty());
    Ok((zone, sole.unwrap_or_default()))
}

pub(super) fn zone(row: &Row, column: Column) -> Result<Option<TimeZone>, Flaw> {
    row.parsed(column, "is not a time zone such as Europe/Berlin", |name| {
        TimeZone::get(&name.replace(' ', "_")).ok().filter(|zone| !zone.is_unknown())
    })
}
