use std::collections::BTreeMap;

use super::{ById, Files, insert_new};
use crate::api::Error;
use crate::compile::table::Flaw;
use crate::network::{Day, Service};

const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

pub(super) struct Services {
    pub all: Vec<Service>,
    /// `None` for a service with no days.
    pub by_id: ById<Option<usize>>,
}

pub(super) fn read(files: &mut Files) -> Result<Services, Error> {
    let mut services = rhythms(files)?;
    for (id, days) in exceptions(files)? {
        let service = services.entry(id).or_insert(Service::NEVER);
        let odd = days.into_iter().filter(|&(day, runs)| runs != service.is_regular(day));
        service.exceptions = odd.map(|(day, _)| day).collect();
    }
    let (mut all, mut by_id) = (Vec::new(), ById::default());
    for (id, service) in services {
        by_id.insert(id, service.first_day().map(|_| all.len()));
        all.push(service);
    }
    Ok(Services { all, by_id })
}

fn rhythms(files: &mut Files) -> Result<BTreeMap<Box<str>, Service>, Error> {
    let mut services = BTreeMap::new();
    let required = [&["service_id", "start_date", "end_date"], &WEEKDAYS[..]].concat();
    let Some(table) = files.optional("calendar", &required)? else { return Ok(services) };
    let [id, start, end] = table.columns(["service_id", "start_date", "end_date"]);
    let days = table.columns(WEEKDAYS);
    table.each_row(|row| {
        let mut weekdays = 0;
        for (bit, column) in days.into_iter().enumerate() {
            match row.whole(column)? {
                None | Some(0u8) => {}
                Some(1) => weekdays |= 1 << bit,
                Some(_) => return Err(row.flaw(column, "is neither 0 nor 1")),
            }
        }
        let written = (row.needs(start, row.date(start)?)?, row.needs(end, row.date(end)?)?);
        let (from, until) = (written.0.max(Day::FIRST), written.1.min(Day::LAST));
        if written.1 < written.0 {
            return Err(row.flaw(end, "is before start_date"));
        } else if until < from {
            return Err(row.flaw(start, "is outside the limit of 1970 to 2199"));
        } else if (from, until) != written {
            row.mend("the dates are cut to the limit of 1970 to 2199", row.text(id));
        }
        insert_new(
            &mut services,
            row.id(id)?,
            Service { weekdays, from, until, exceptions: vec![] },
        )
    })?;
    Ok(services)
}

/// For each service, whether it runs on each day that is listed.
fn exceptions(files: &mut Files) -> Result<BTreeMap<Box<str>, BTreeMap<Day, bool>>, Error> {
    let mut services: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
    let names = ["service_id", "date", "exception_type"];
    let Some(table) = files.optional("calendar_dates", &names)? else { return Ok(services) };
    let [id, date, kind] = table.columns(names);
    table.each_row(|row| {
        let day = row.needs(date, row.date(date)?)?;
        if !(Day::FIRST..=Day::LAST).contains(&day) {
            return Err(row.flaw(date, "is outside the limit of 1970 to 2199"));
        }
        let runs = match row.whole(kind)? {
            Some(code @ (1u8 | 2)) => code == 1,
            _ => return Err(row.flaw(kind, "is neither 1 nor 2")),
        };
        if *services.entry(row.id(id)?.into()).or_default().entry(day).or_insert(runs) != runs {
            return Err(Flaw::dropped(
                "an earlier row says the opposite of this date",
                row.text(id),
            ));
        }
        Ok(())
    })?;
    Ok(services)
}
