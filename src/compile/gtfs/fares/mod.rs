//! A feed's fares as a tariff. `docs/fares.md` says how each table is understood.

mod money;
mod products;
mod v1;
mod v2;

use std::collections::BTreeSet;

use super::calendar::Services;
use super::stops::Stops;
use super::{ById, Files, optional_id};
use crate::api::Error;
use crate::compile::draft::Draft;
use crate::compile::report::Action;
use crate::compile::table::{Column, Flaw, Row};
use crate::network::fares::{Label, Tariff};
use crate::network::{LineId, Network};
use crate::spelling;
use crate::table::Id;
use crate::time::Seconds;

/// The `network_id` of the routes that have one.
pub(super) type Networks = Vec<(LineId, Box<str>)>;

/// What the timetable's own tables have said.
pub(super) struct Known<'a> {
    pub stops: &'a Stops,
    pub lines: &'a ById<LineId>,
    pub networks: Networks,
    pub services: &'a mut Services,
}

struct Reader<'a, 'f, 't> {
    files: &'a mut Files<'f, 't>,
    network: &'a mut Network,
    tariff: Tariff,
    /// A row that cannot be read might have changed any price.
    is_spoilt: bool,
}

pub(super) fn read(files: &mut Files, mut known: Known, draft: &mut Draft) -> Result<(), Error> {
    let network = &mut draft.network;
    let currencies = network.fares.currencies.clone();
    let mut reader = Reader { files, network, tariff: Tariff::default(), is_spoilt: false };
    v2::read(&mut reader, &mut known)?;
    if reader.tariff.leg_rules.is_empty() && !reader.is_spoilt {
        reader.tariff = Tariff::default();
        v1::read(&mut reader, &known)?;
    }
    let Reader { mut tariff, is_spoilt, network, .. } = reader;
    if is_spoilt || tariff.leg_rules.is_empty() && tariff.ticket_rules.is_empty() {
        network.fares.currencies = currencies;
        return Ok(());
    }
    tariff.lines.extend(known.lines.values().map(|&line| (line, Label::ANY)));
    tidy(&mut tariff.lines);
    tidy(&mut tariff.areas);
    tidy(&mut tariff.offers);
    // Of a product's prices on one medium and in one currency, nobody pays any but the lowest.
    tariff.offers.dedup_by_key(|it| (it.product, it.medium, it.price.map(|price| price.currency)));
    tidy(&mut tariff.ticket_rules);
    tidy(&mut tariff.leg_rules);
    tidy(&mut tariff.join_rules);
    tidy(&mut tariff.transfer_rules);
    tidy(&mut tariff.timeframes);
    network.fares.tariffs.push(tariff);
    Ok(())
}

fn tidy<T: Ord>(list: &mut Vec<T>) {
    list.sort_unstable();
    list.dedup();
}

impl Reader<'_, '_, '_> {
    /// What `read` makes of each row. The first `required` of the columns must be there.
    fn rows<T, const N: usize>(
        &mut self,
        name: &str,
        (columns, required): ([&'static str; N], usize),
        mut read: impl FnMut(&Row, [Column; N]) -> Result<T, Flaw>,
    ) -> Result<Vec<T>, Error> {
        let (log, exists) = (self.files.tables.log, self.files.feed.files.contains_key(name));
        let mut rows = Vec::new();
        let Some(table) = self.files.dispensable(name, &columns[..required])? else {
            self.is_spoilt |= exists;
            return Ok(rows);
        };
        let (file, columns) = (table.file.clone(), table.columns(columns));
        if table.each_row(|row| read(row, columns).map(|it| rows.push(it)))?.dropped > 0 {
            let reason = "all of the feed's fares, since a dropped row might change any price";
            log.add((&file, 1), Action::Dropped, reason, "");
            self.is_spoilt = true;
        }
        Ok(rows)
    }
}

/// Labels in the order of their ids, which does not depend on the order of a file's rows.
struct Labels(ById<Label>);

impl Labels {
    fn of<'a>(ids: impl IntoIterator<Item = &'a Box<str>>) -> Self {
        let ids: BTreeSet<_> = ids.into_iter().filter(|id| !id.is_empty()).collect();
        Self(ids.into_iter().cloned().zip((1..).map(Label::new)).collect())
    }

    /// `ANY` for an empty id.
    fn get(&self, id: &str) -> Label {
        self.0.get(id).copied().unwrap_or(Label::ANY)
    }

    /// A label that no id has.
    fn spare(&self) -> Label {
        Label::new(self.0.len() + 1)
    }

    fn in_rule(&self, row: &Row, column: Column) -> Result<Label, Flaw> {
        Ok(reference(row, column, &self.0)?.unwrap_or(Label::ANY))
    }
}

/// A rule about something that the feed lacks can match no ride, so it is skipped without harm.
fn reference<T: Copy>(row: &Row, column: Column, known: &ById<T>) -> Result<Option<T>, Flaw> {
    let text = row.text(column);
    match known.get(text).or_else(|| known.get(spelling::unfloated(text))) {
        None if !spelling::is_nothing(text) => {
            Err(Flaw::skipped(format!("{} names nothing that is in use", column.name), text))
        }
        found => Ok(found.copied()),
    }
}

fn required_id(row: &Row, column: Column) -> Result<Box<str>, Flaw> {
    Ok(spelling::unfloated(row.id(column)?).into())
}

fn limit(seconds: Option<u32>) -> Seconds {
    Seconds(seconds.unwrap_or(u32::MAX).min(Seconds::FOREVER.0 as u32) as i32)
}

/// One of GTFS's numbered options, where a wrong one must not pass for an empty one.
fn option(row: &Row, column: Column, last: usize) -> Result<Option<usize>, Flaw> {
    match row.whole(column)? {
        Some(code) if code > last => Err(row.flaw(column, "is none of its options")),
        code => Ok(code),
    }
}
