use std::collections::BTreeMap;
use std::rc::Rc;

use super::{ById, Files, insert_new, look_up};
use crate::api::Error;
use crate::compile::report::{Action, Log};
use crate::compile::table::{Column, Flaw, Row};
use crate::network::Service;
use crate::time::Day;

const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

#[derive(Default)]
pub(super) struct Services {
    pub all: Vec<Service>,
    by_id: ById<usize>,
    /// Each service's id and first row, until a trip uses it.
    unused: Vec<Option<Origin>>,
    has_days: Vec<bool>,
}

struct Origin {
    id: Box<str>,
    file: Rc<str>,
    line: u32,
}

type Listed<T> = BTreeMap<Box<str>, (Origin, T)>;

pub(super) fn read(files: &mut Files) -> Result<Services, Error> {
    let mut listed = rhythms(files)?;
    for (id, (origin, days)) in exceptions(files)? {
        let (_, service) = listed.entry(id).or_insert((origin, Service::NEVER));
        let odd = days.into_iter().filter(|&(day, runs)| runs != service.is_regular(day));
        service.exceptions = odd.map(|(day, _)| day).collect();
    }
    let mut services = Services::default();
    for (id, (origin, service)) in listed {
        services.by_id.insert(id, services.all.len());
        services.unused.push(Some(origin));
        services.has_days.push(service.first_day().is_some());
        services.all.push(service);
    }
    Ok(services)
}

impl Services {
    /// The service that a trip names, or `None` if it has no days.
    pub fn take_up(&mut self, row: &Row, column: Column) -> Result<Option<usize>, Flaw> {
        let service = look_up(row, column, &self.by_id)?;
        self.unused[service] = None;
        Ok(self.has_days[service].then_some(service))
    }

    /// The first and the last day of any.
    pub fn days(&self) -> Option<(Day, Day)> {
        let first = self.all.iter().filter_map(Service::first_day).min();
        first.zip(self.all.iter().filter_map(Service::last_day).max())
    }

    /// A misspelt id would otherwise lose a holiday without a word.
    pub fn report_unused(&self, log: &Log) {
        for Origin { id, file, line } in self.unused.iter().flatten() {
            log.add((file, *line), Action::Skipped, "no trip has this service_id", id);
        }
    }
}

fn origin(file: &str, id: Column) -> impl Fn(&Row) -> Origin + use<> {
    let file = Rc::<str>::from(file);
    move |row| Origin { id: row.text(id).into(), file: file.clone(), line: row.line }
}

fn rhythms(files: &mut Files) -> Result<Listed<Service>, Error> {
    let mut services = BTreeMap::new();
    let required = [&["service_id", "start_date", "end_date"], &WEEKDAYS[..]].concat();
    let Some(table) = files.optional("calendar", &required)? else { return Ok(services) };
    let [id, start, end] = table.columns(["service_id", "start_date", "end_date"]);
    let days = table.columns(WEEKDAYS);
    let origin = origin(&table.file, id);
    table.each_row(|row| {
        let mut weekdays = 0;
        for (bit, column) in days.into_iter().enumerate() {
            match row.whole(column)? {
                None => row.mend("a weekday is empty, and is read as 0", row.text(id)),
                Some(0u8) => {}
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
            (origin(row), Service { weekdays, from, until, exceptions: vec![] }),
        )
    })?;
    Ok(services)
}

/// For each service, whether it runs on each day that is listed.
fn exceptions(files: &mut Files) -> Result<Listed<BTreeMap<Day, bool>>, Error> {
    let mut services = Listed::new();
    let names = ["service_id", "date", "exception_type"];
    let Some(table) = files.optional("calendar_dates", &names)? else { return Ok(services) };
    let [id, date, kind] = table.columns(names);
    let origin = origin(&table.file, id);
    table.each_row(|row| {
        let day = row.needs(date, row.date(date)?)?;
        if !(Day::FIRST..=Day::LAST).contains(&day) {
            return Err(row.flaw(date, "is outside the limit of 1970 to 2199"));
        }
        let runs = match row.whole(kind)? {
            Some(code @ (1u8 | 2)) => code == 1,
            _ => return Err(row.flaw(kind, "is neither 1 nor 2")),
        };
        let (_, days) =
            services.entry(row.id(id)?.into()).or_insert_with(|| (origin(row), BTreeMap::new()));
        if *days.entry(day).or_insert(runs) != runs {
            return Err(Flaw::dropped(
                "an earlier row says the opposite of this date",
                row.text(id),
            ));
        }
        Ok(())
    })?;
    Ok(services)
}
