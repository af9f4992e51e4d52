use super::Files;
use crate::api::Error;
use crate::time::Day;

/// The first and the last day for which the publisher vouches.
pub(super) fn read(files: &mut Files) -> Result<[Option<Day>; 2], Error> {
    let mut days = [None; 2];
    let Some(table) = files.dispensable("feed_info", &["feed_publisher_name"])? else {
        return Ok(days);
    };
    let columns = table.columns(["feed_start_date", "feed_end_date"]);
    table.each_row(|row| {
        let [first, last] = columns.map(|column| {
            row.or_empty(row.date(column)).map(|day| day.clamp(Day::FIRST, Day::LAST))
        });
        // Merged feeds keep a row for each of their sources.
        days = [days[0].into_iter().chain(first).min(), days[1].max(last)];
        Ok(())
    })?;
    Ok(days)
}
