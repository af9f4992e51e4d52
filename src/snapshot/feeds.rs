//! What is known of the feeds as columns, and back. Older snapshots have none.

use super::columns::Columns;
use crate::api::Error;
use crate::network::{Ending, Feed, Mode, Network};
use crate::time::{Day, Seconds};

#[cfg(feature = "compile")]
pub(super) fn encode(feeds: &crate::network::Feeds, columns: &mut Columns) {
    use crate::table::Id;

    let (merged, endings) = (|| feeds.merged.iter(), || feeds.endings.iter());
    columns.put_texts("feeds.label", merged().map(|it| &*it.label));
    columns.put_steps("feeds.stop", merged().map(|it| it.first_stop as i64));
    columns.put_steps("feeds.line", merged().map(|it| it.first_line as i64));
    columns.put_steps("trips.shift", feeds.shifts.iter().map(|it| it.0));
    columns.put_texts("trips.originalId", feeds.original_ids.iter());
    columns.put_texts("parts.id", feeds.part_ids.iter());
    columns.put_steps("parts.stop", feeds.parts.iter().map(|it| it.index() as i64));
    columns.put_texts("zones.data", [&*feeds.zone_data]);
    columns.put_texts("endings.operator", endings().map(|it| &*it.operator));
    let mode = |it: &Ending| Mode::ALL.iter().position(|&mode| Some(mode) == it.mode);
    columns.put("endings.mode", endings().map(|it| mode(it).map_or(0, |index| index as i64 + 1)));
    columns.put_steps("endings.day", endings().map(|it| it.last_day.0));
    columns.put("endings.isMajor", endings().map(|it| it.is_major));
    columns.put("endings.count", endings().map(|it| it.lines.len() as i64));
    columns
        .put_steps("endings.line", endings().flat_map(|it| &it.lines).map(|it| it.index() as i64));
}

pub(super) fn decode(columns: &Columns, network: &mut Network) -> Result<(), Error> {
    let (feeds, stop_count, line_count) =
        (&mut network.feeds, network.stops.len(), network.lines.len());
    let [mut stops, mut lines, mut shifts, mut parts] =
        ["feeds.stop", "feeds.line", "trips.shift", "parts.stop"].map(|name| columns.numbers(name));
    for label in columns.texts("feeds.label")? {
        let (first_stop, first_line) = (stops.step(0..=stop_count)?, lines.step(0..=line_count)?);
        feeds.merged.push(Feed { label: label.to_owned(), first_stop, first_line });
    }
    while shifts.has_more() {
        feeds.shifts.push(Seconds(shifts.step(-2 * Seconds::DAY.0..=4 * Seconds::DAY.0)?));
    }
    feeds.original_ids = columns.texts_by_id("trips.originalId")?;
    if feeds.original_ids.len() > network.trips.len() {
        return Err(columns.numbers("trips.originalId").fault());
    }
    feeds.part_ids = columns.texts_by_id("parts.id")?;
    for _ in 0..feeds.part_ids.len() {
        feeds.parts.push(parts.id(stop_count)?);
    }
    feeds.zone_data = columns.texts("zones.data")?.collect();
    let [mut modes, mut days, mut is_major, mut counts, mut lines] =
        ["endings.mode", "endings.day", "endings.isMajor", "endings.count", "endings.line"]
            .map(|name| columns.numbers(name));
    for operator in columns.texts("endings.operator")? {
        feeds.endings.push(Ending {
            operator: operator.to_owned(),
            mode: modes.next(0..=Mode::ALL.len())?.checked_sub(1).map(|index| Mode::ALL[index]),
            last_day: Day(days.step(Day::FIRST.0..=Day::LAST.0)?),
            is_major: is_major.flag()?,
            lines: (0..counts.count()?).map(|_| lines.id(line_count)).collect::<Result<_, _>>()?,
        });
    }
    Ok(())
}
