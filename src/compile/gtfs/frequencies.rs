use std::collections::BTreeMap;

use super::trips::Trips;
use super::{Files, look_up};
use crate::api::Error;
use crate::compile::draft::Draft;
use crate::compile::report::Action;
use crate::compile::table::Flaw;
use crate::network::{Headway, Network};
use crate::time::Seconds;

/// A window that ends by then, and before it starts, ends on the next day.
const SMALL_HOURS: Seconds = Seconds(4 * Seconds::HOUR.0);

pub(super) fn read(files: &mut Files, trips: &mut Trips, draft: &Draft) -> Result<(), Error> {
    let log = files.tables.log;
    let names = ["trip_id", "start_time", "end_time", "headway_secs"];
    let Some(table) = files.optional("frequencies", &names)? else { return Ok(()) };
    let [trip, start_time, end_time, interval] = table.columns(names);
    let [exact] = table.columns(["exact_times"]);
    let (file, mut listed) = (table.file.clone(), BTreeMap::<_, Vec<_>>::new());
    let mut runs: u64 = draft.network.headways.items().iter().map(|h| u64::from(h.runs())).sum();
    table.each_row(|row| {
        let headways = listed.entry(look_up(row, trip, &trips.by_id)?).or_default();
        let start = row.needs(start_time, row.time(start_time)?)?;
        let mut end = row.needs(end_time, row.time(end_time)?)?;
        let every = Seconds(row.needs(interval, row.whole(interval)?)?);
        if !(Seconds(1)..=Network::LATEST_TIME).contains(&every) {
            return Err(row.flaw(interval, "is not a whole number in its range"));
        }
        let is_far_back = end <= SMALL_HOURS || (start - end).0 > Seconds::DAY.0 / 2;
        if end < start && start < Seconds::DAY && is_far_back {
            row.mend(
                "end_time is before start_time, and is read as past 24:00",
                row.text(end_time),
            );
            end += Seconds::DAY;
        }
        if end <= start {
            return Err(row.flaw(end_time, "is not after start_time"));
        }
        let headway = Headway { start, end, every, is_exact: row.option(exact, 1) == Some(1) };
        runs += u64::from(headway.runs());
        if runs > Network::MOST_HEADWAY_RUNS {
            let limit = Network::MOST_HEADWAY_RUNS;
            return Err(Flaw::Fatal(format!("the frequencies pass the limit of {limit} runs")));
        }
        headways.push((headway, row.line));
        Ok(())
    })?;
    for (id, mut headways) in listed {
        let trip = &mut trips.rows[id];
        headways.sort_unstable();
        headways.dedup_by(|(headway, line), (before, _)| {
            if headway == before {
                log.add((&file, *line), Action::Skipped, "the row is repeated", &trip.id);
            }
            headway == before
        });
        trip.headways = headways.into_iter().map(|(headway, _)| headway).collect();
        // Its own times are mere offsets, so it must not run at them.
        if trip.headways.is_empty() && trip.course.take().is_some() {
            let reason = "none of the trip's frequencies can be used";
            log.add((&trips.file, trip.row), Action::Dropped, reason, &trip.id);
            trips.dropped += 1;
        }
    }
    Ok(())
}
