use super::Files;
use crate::api::Error;
use crate::compile::draft::Draft;

/// Some feeds repeat a row for each trip, and no page has room for more names than this.
const MOST: usize = 100;

pub(super) fn read(files: &mut Files, draft: &mut Draft) -> Result<(), Error> {
    let Some(table) = files.dispensable("attributions", &["organization_name"])? else {
        return Ok(());
    };
    let [name, url] = table.columns(["organization_name", "attribution_url"]);
    let known = &mut draft.network.attributions;
    table.each_row(|row| {
        let own = row.name(name)?.into_owned();
        if own.is_empty() {
            return Err(row.flaw(name, "is empty"));
        }
        if known.iter().all(|[other, _]| *other != own) {
            if known.len() == MOST {
                return Err(row.flaw(name, &format!("passes the limit of {MOST} names")));
            }
            known.push([own, row.name(url)?.into_owned()]);
        }
        Ok(())
    })?;
    Ok(())
}
