use std::borrow::Cow;

use crate::compile::limits;
use crate::compile::report::{Action, Log, excerpt};
use crate::spelling::{self, DateFault, DateOrder};
use crate::time::{Day, Seconds};

#[derive(Clone, Copy)]
pub(crate) struct Column {
    pub name: &'static str,
    pub(super) position: Option<usize>,
}

impl Column {
    pub fn exists(&self) -> bool {
        self.position.is_some()
    }
}

/// Why a row cannot be used.
pub(crate) enum Flaw {
    Row {
        action: Action,
        reason: Cow<'static, str>,
        value: String,
    },
    /// Reading cannot go on.
    Fatal(String),
}

impl Flaw {
    pub fn dropped(reason: impl Into<Cow<'static, str>>, value: &str) -> Self {
        Self::Row { action: Action::Dropped, reason: reason.into(), value: excerpt(value) }
    }

    pub fn skipped(reason: impl Into<Cow<'static, str>>, value: &str) -> Self {
        Self::Row { action: Action::Skipped, reason: reason.into(), value: excerpt(value) }
    }
}

/// The typed getters give `None` for an empty cell, and a flaw for one that makes no sense.
pub(crate) struct Row<'a> {
    pub line: u32,
    pub(super) text: &'a str,
    pub(super) ends: &'a [usize],
    pub(super) file: &'a str,
    pub(super) log: &'a Log,
    pub(super) date_order: Option<DateOrder>,
}

impl<'a> Row<'a> {
    /// Without padding.
    pub fn text(&self, column: Column) -> &'a str {
        column.position.map_or("", |position| self.at(position))
    }

    /// A cell that must hold something.
    pub fn id(&self, column: Column) -> Result<&'a str, Flaw> {
        let text = self.short_text(column)?;
        self.needs(column, Some(text).filter(|text| !text.is_empty()))
    }

    /// A cell that is to be kept, and so must be of a bearable length.
    pub fn short_text(&self, column: Column) -> Result<&'a str, Flaw> {
        match self.text(column) {
            text if text.len() > limits::TEXT_BYTES => {
                let limit = limits::TEXT_BYTES;
                Err(self.flaw(column, &format!("is longer than the limit of {limit} bytes")))
            }
            text if text.contains('\0') => Err(self.flaw(column, "holds a zero byte")),
            text => Ok(text),
        }
    }

    /// Text for people: on one line, with single spaces.
    pub fn name(&self, column: Column) -> Result<Cow<'a, str>, Flaw> {
        let text = self.short_text(column)?;
        let is_gap = |letter: char| letter.is_whitespace() || letter.is_control();
        if !text.contains(|letter| letter != ' ' && is_gap(letter)) && !text.contains("  ") {
            return Ok(text.into());
        }
        let words: Vec<&str> = text.split(is_gap).filter(|word| !word.is_empty()).collect();
        Ok(words.join(" ").into())
    }

    pub fn whole<T: TryFrom<i64>>(&self, column: Column) -> Result<Option<T>, Flaw> {
        let parse = |text: &str| T::try_from(spelling::whole(text)?).ok();
        self.parsed(column, "is not a whole number in its range", parse)
    }

    pub fn decimal(&self, column: Column) -> Result<Option<f64>, Flaw> {
        self.parsed(column, "is not a number", spelling::decimal)
    }

    /// A time of a service day.
    pub fn time(&self, column: Column) -> Result<Option<Seconds>, Flaw> {
        self.parsed(column, "is not a time", spelling::time)
    }

    pub fn date(&self, column: Column) -> Result<Option<Day>, Flaw> {
        let narrowed = spelling::narrowed(self.text(column));
        match narrowed.as_deref().unwrap_or(self.text(column)) {
            text if spelling::is_nothing(text) => Ok(None),
            text if self.date_order.is_none()
                && text.contains('.')
                && DateOrder::shown_by(text.as_bytes()) == Some(DateOrder::MonthFirst) =>
            {
                let date = excerpt(text);
                Err(Flaw::Fatal(format!(
                    "{} {date:?} has its month first, and other dates do not show that: write dates as YYYYMMDD",
                    column.name
                )))
            }
            text => spelling::date(text, self.date_order).map(Some).map_err(|fault| match fault {
                DateFault::Invalid => self.flaw(column, "is not a date"),
                DateFault::Ambiguous => Flaw::Fatal(format!(
                    "{} {:?} may have its day or its month first: write dates as YYYYMMDD",
                    column.name,
                    excerpt(text)
                )),
            }),
        }
    }

    /// One of GTFS's numbered options. Any other value is reported, and read as empty.
    pub fn option(&self, column: Column, last: u8) -> Option<u8> {
        let parse =
            |text: &str| u8::try_from(spelling::whole(text)?).ok().filter(|&code| code <= last);
        self.or_empty(self.parsed(column, "is none of its options", parse))
    }

    /// Keeps the row despite a flaw in a cell that it can do without.
    pub fn or_empty<T>(&self, cell: Result<Option<T>, Flaw>) -> Option<T> {
        if let Err(Flaw::Row { reason, value, .. }) = &cell {
            self.mend(format!("{reason}, and is ignored"), value);
        }
        cell.ok().flatten()
    }

    pub fn needs<T>(&self, column: Column, value: Option<T>) -> Result<T, Flaw> {
        value.ok_or_else(|| self.flaw(column, "is empty"))
    }

    pub fn parsed<T>(
        &self,
        column: Column,
        complaint: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Flaw> {
        match self.text(column) {
            "" => Ok(None),
            text => match parse(text).or_else(|| parse(&spelling::narrowed(text)?)) {
                None if !spelling::is_nothing(text) => Err(self.flaw(column, complaint)),
                value => Ok(value),
            },
        }
    }

    /// `complaint` follows the column's name.
    pub fn flaw(&self, column: Column, complaint: &str) -> Flaw {
        Flaw::dropped(format!("{} {complaint}", column.name), self.text(column))
    }

    pub fn mend(&self, reason: impl Into<Cow<'static, str>>, value: &str) {
        self.log.add((self.file, self.line), Action::Mended, reason, value);
    }

    pub(super) fn at(&self, position: usize) -> &'a str {
        let Some(&end) = self.ends.get(position) else { return "" };
        let cell = &self.text[position.checked_sub(1).map_or(0, |before| self.ends[before])..end];
        match cell.as_bytes() {
            [] | [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => cell,
            _ => cell.trim_matches(is_padding),
        }
    }

    pub(super) fn is_blank(&self) -> bool {
        self.text.chars().all(is_padding)
    }

    /// Text beyond the last column means that a separator in some cell has shifted the others.
    pub(super) fn fits(&self, width: usize) -> Result<(), Flaw> {
        match (width..self.ends.len()).map(|at| self.at(at)).find(|cell| !cell.is_empty()) {
            Some(cell) => Err(Flaw::dropped("the row has more cells than the header", cell)),
            None => Ok(()),
        }
    }
}

fn is_padding(letter: char) -> bool {
    letter.is_whitespace() || letter.is_control() || matches!(letter, '\u{feff}' | '\u{200b}')
}
