//! Tariffs as columns, and back. A snapshot without fares has none of these columns.
//!
//! Each table has a column of counts, one for each tariff, and a column of steps for each field.

use super::columns::{Columns, Numbers};
use super::damaged;
use crate::api::Error;
use crate::network::fares::{
    Charge, Currency, JoinRule, Label, LegRule, Money, Offer, Tariff, Ticket, TicketRule,
    Timeframe, TransferRule,
};
use crate::network::{Network, Service};
use crate::table::Id;
use crate::time::{Day, Seconds};

macro_rules! table {
    ($table:literal: $($field:literal)+) => {
        &[concat!("fares.", $table, ".count"), $(concat!("fares.", $table, ".", $field)),+]
    };
}

const TABLES: [&[&str]; 11] = [
    table!("lines": "line" "label"),
    table!("areas": "stop" "label"),
    table!("offers": "product" "medium" "currency" "amount"),
    table!("tickets": "product" "agency" "changes" "validity"),
    table!("ticketRules": "line" "origin" "destination" "ticket" "contains"),
    table!("legRules": "from" "to" "network" "start" "end" "priority" "group" "product"),
    table!("joinRules": "fromNetwork" "toNetwork" "fromStop" "toStop"),
    table!("transferRules": "from" "to" "most" "limit" "fromArrival" "toArrival" "charge" "product"),
    table!("days": "weekdays" "from" "until"),
    table!("exceptions": "days" "day"),
    table!("timeframes": "group" "days" "start" "end"),
];

#[cfg(feature = "compile")]
pub(super) fn encode(fares: &crate::network::fares::Fares, columns: &mut Columns) {
    if fares.tariffs.is_empty() {
        return;
    }
    columns.put_texts("fares.currency", fares.currencies.iter().map(|it| it.code.as_str()));
    columns.put("fares.decimals", fares.currencies.iter().map(|it| it.decimals));
    let tariffs: Vec<_> = fares.tariffs.iter().map(cells).collect();
    for (table, names) in TABLES.iter().enumerate() {
        let width = names.len() - 1;
        columns.put(names[0], tariffs.iter().map(|cells| (cells[table].len() / width) as i64));
        for (field, name) in names[1..].iter().enumerate() {
            let rows = tariffs.iter().flat_map(|cells| cells[table].chunks(width));
            columns.put_steps(name, rows.map(|row| row[field]));
        }
    }
}

/// Each of [`TABLES`], row after row.
#[cfg(feature = "compile")]
fn cells(tariff: &Tariff) -> [Vec<i64>; 11] {
    fn rows<T, const N: usize>(items: &[T], row: impl Fn(&T) -> [i64; N]) -> Vec<i64> {
        items.iter().flat_map(row).collect()
    }
    fn id(id: impl Id) -> i64 {
        id.index() as i64
    }
    let exceptions = (tariff.days.entries())
        .flat_map(|(days, it)| it.exceptions.iter().flat_map(move |day| [id(days), day.0.into()]));
    [
        rows(&tariff.lines, |&(line, label)| [id(line), id(label)]),
        rows(&tariff.areas, |&(stop, label)| [id(stop), id(label)]),
        rows(&tariff.offers, |it| {
            let (currency, amount) = it.price.map_or((-1, 0), |it| (id(it.currency), it.amount));
            [id(it.product), id(it.medium), currency, amount]
        }),
        rows(&tariff.tickets, |it| {
            [id(it.product), id(it.agency), it.most_changes.into(), it.validity.0.into()]
        }),
        rows(&tariff.ticket_rules, |it| {
            let line = it.line.map_or(-1, id);
            [line, id(it.origin), id(it.destination), id(it.ticket), id(it.contains)]
        }),
        rows(&tariff.leg_rules, |it| {
            let [from, to, start, end] =
                [it.from_area, it.to_area, it.from_timeframe, it.to_timeframe].map(id);
            [from, to, id(it.network), start, end, it.priority.into(), id(it.group), id(it.product)]
        }),
        rows(&tariff.join_rules, |it| {
            let (from, to) = it.stops.map_or((-1, -1), |(from, to)| (id(from), id(to)));
            [id(it.from_network), id(it.to_network), from, to]
        }),
        rows(&tariff.transfer_rules, |it| {
            let [from, to, product] = [it.from_group, it.to_group, it.product].map(id);
            let [start, end] = [it.counts_from_arrival, it.counts_to_arrival].map(i64::from);
            let (most, limit) = (it.most_in_a_row.into(), it.limit.0.into());
            [from, to, most, limit, start, end, it.charge as i64, product]
        }),
        rows(&tariff.days, |it| [it.weekdays.into(), it.from.0.into(), it.until.0.into()]),
        exceptions.collect(),
        rows(&tariff.timeframes, |it| {
            [id(it.group), id(it.days), it.start.0.into(), it.end.0.into()]
        }),
    ]
}

pub(super) fn decode(columns: &Columns, network: &mut Network) -> Result<(), Error> {
    let mut decimals = columns.numbers("fares.decimals");
    for code in columns.texts("fares.currency")? {
        if code.len() != 3 || !code.bytes().all(|letter| letter.is_ascii_uppercase()) {
            return Err(damaged("a currency is wrong"));
        }
        let decimals = decimals.next(0..=Money::DECIMALS as u8)?;
        network.fares.currencies.push(Currency { code: code.to_owned(), decimals });
    }
    let open = |names: &[&'static str]| names.iter().map(|name| columns.numbers(name)).collect();
    let mut tables = TABLES.map(|names| Rows { columns: open(names), field: 0 });
    while tables[0].columns[0].has_more() {
        let tariff = tariff(&mut tables, network)?;
        network.fares.tariffs.push(tariff);
    }
    Ok(())
}

fn tariff(tables: &mut [Rows; 11], network: &Network) -> Result<Tariff, Error> {
    let [lines, areas, offers, tickets, ticket_rules, legs, joins, transfers, days, odd, frames] =
        tables;
    let (line_count, stop_count) = (network.lines.len(), network.stops.len());
    let mut tariff = Tariff {
        lines: lines.read(|row| Ok((row.next().id(line_count)?, row.label()?)))?,
        areas: areas.read(|row| Ok((row.next().id(stop_count)?, row.label()?)))?,
        offers: offers.read(|row| {
            let (product, medium) = (row.label()?, row.label()?);
            let currency = row.next().optional_id(network.fares.currencies.len())?;
            let amount = row.next().step(-Money::MOST..=Money::MOST)?;
            Ok(Offer {
                product,
                medium,
                price: currency.map(|currency| Money { currency, amount }),
            })
        })?,
        tickets: tickets.read(|row| {
            let (product, agency) = (row.label()?, row.label()?);
            Ok(Ticket { product, agency, most_changes: row.whole()?, validity: row.seconds()? })
        })?,
        leg_rules: legs.read(leg_rule)?,
        join_rules: joins.read(|row| {
            let (from_network, to_network) = (row.label()?, row.label()?);
            let from = row.next().optional_id(stop_count)?;
            let stops = from.zip(row.next().optional_id(stop_count)?);
            Ok(JoinRule { from_network, to_network, stops })
        })?,
        transfer_rules: transfers.read(transfer_rule)?,
        days: days.read(|row| {
            let weekdays = row.next().step(0..=0x7f)?;
            Ok(Service { weekdays, from: row.day()?, until: row.day()?, exceptions: Vec::new() })
        })?,
        ..Tariff::default()
    };
    tariff.ticket_rules = ticket_rules.read(|row| {
        let (line, origin) = (row.next().optional_id(line_count)?, row.label()?);
        let (destination, ticket) = (row.label()?, row.next().id(tariff.tickets.len())?);
        Ok(TicketRule { line, origin, destination, ticket, contains: row.label()? })
    })?;
    odd.read::<(), ()>(|row| {
        let days = row.next().id(tariff.days.len())?;
        tariff.days[days].exceptions.push(row.day()?);
        Ok(())
    })?;
    tariff.timeframes = frames.read(|row| {
        let (group, days) = (row.label()?, row.next().id(tariff.days.len())?);
        Ok(Timeframe { group, days, start: row.seconds()?, end: row.seconds()? })
    })?;
    let is_sorted = tariff.lines.is_sorted()
        && tariff.areas.is_sorted()
        && tariff.offers.is_sorted_by_key(|it| it.product)
        && tariff.ticket_rules.is_sorted_by_key(|it| (it.line, it.origin, it.destination))
        && tariff.leg_rules.is_sorted_by_key(|it| (it.from_area, it.to_area))
        && tariff.transfer_rules.is_sorted_by_key(|it| (it.from_group, it.to_group))
        && tariff.timeframes.is_sorted_by_key(|it| it.group)
        && tariff.days.iter().all(|it| it.exceptions.is_sorted());
    if is_sorted { Ok(tariff) } else { Err(damaged("its fares are out of order")) }
}

fn leg_rule(row: &mut Rows) -> Result<LegRule, Error> {
    Ok(LegRule {
        from_area: row.label()?,
        to_area: row.label()?,
        network: row.label()?,
        from_timeframe: row.label()?,
        to_timeframe: row.label()?,
        priority: row.whole()?,
        group: row.label()?,
        product: row.label()?,
    })
}

fn transfer_rule(row: &mut Rows) -> Result<TransferRule, Error> {
    Ok(TransferRule {
        from_group: row.label()?,
        to_group: row.label()?,
        most_in_a_row: row.whole()?,
        limit: row.seconds()?,
        counts_from_arrival: row.whole()? == 1,
        counts_to_arrival: row.whole()? == 1,
        charge: Charge::ALL[row.next().step(0..=Charge::ALL.len() - 1)?],
        product: row.label()?,
    })
}

/// Reads one of [`TABLES`], field by field.
struct Rows<'a> {
    columns: Vec<Numbers<'a>>,
    field: usize,
}

impl<'a> Rows<'a> {
    /// The rows of the next tariff.
    fn read<T, C: FromIterator<T>>(
        &mut self,
        mut row: impl FnMut(&mut Self) -> Result<T, Error>,
    ) -> Result<C, Error> {
        let rows = (0..self.columns[0].count()?).map(|_| {
            self.field = 0;
            row(self)
        });
        rows.collect()
    }

    fn next(&mut self) -> &mut Numbers<'a> {
        self.field += 1;
        &mut self.columns[self.field]
    }

    fn whole(&mut self) -> Result<u32, Error> {
        self.next().step(0..=u32::MAX)
    }

    /// Labels are only ever compared, so any will do.
    fn label(&mut self) -> Result<Label, Error> {
        self.whole().map(|label| Id::new(label as usize))
    }

    fn seconds(&mut self) -> Result<Seconds, Error> {
        self.next().step(0..=Seconds::FOREVER.0).map(Seconds)
    }

    fn day(&mut self) -> Result<Day, Error> {
        self.next().step(Day::FIRST.0..=Day::LAST.0).map(Day)
    }
}
