use std::collections::{BTreeMap, BTreeSet};

use jiff::tz::TimeZone;

use super::Files;
use crate::api::Error;
use crate::compile::draft::Draft;
use crate::compile::table::{Column, Flaw, Row};
use crate::spelling;

/// Gives the zone of the feed's times, and the names of its agencies by their ids.
pub(super) fn read(
    files: &mut Files,
    draft: &mut Draft,
) -> Result<(TimeZone, BTreeMap<String, String>), Error> {
    let table = files.required("agency", &["agency_timezone"])?;
    let [id, name, timezone] = table.columns(["agency_id", "agency_name", "agency_timezone"]);
    let (mut names, mut by_id, mut first) = (BTreeSet::new(), BTreeMap::new(), None::<TimeZone>);
    table.each_row(|row| {
        let own = row.name(name)?;
        let own = if spelling::is_nothing(&own) { String::new() } else { own.into_owned() };
        by_id.entry(row.text(id).to_owned()).or_insert_with(|| own.clone());
        names.insert(own);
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
    Ok((zone, by_id))
}

pub(super) fn zone(row: &Row, column: Column) -> Result<Option<TimeZone>, Flaw> {
    row.parsed(column, "is not a time zone such as Europe/Berlin", |name| {
        TimeZone::get(&name.replace(' ', "_")).ok().filter(|zone| !zone.is_unknown())
    })
}
