//! Reads delimited text as people really save it, without allocating for each row.
//!
//! ```text
//! let table = tables.open(file, &["stop_id"])?;
//! let [id, name] = table.columns(["stop_id", "stop_name"]);
//! table.each_row(|row| { names.insert(row.id(id)?.to_owned(), row.name(name)); Ok(()) })?;
//! ```

mod encoding;
mod header;
mod records;
mod row;
mod splitter;

use std::io::Read;

#[cfg(feature = "cli")]
pub use encoding::read_text;
pub(crate) use row::{Column, Flaw, Row};

use super::archive::Archive;
use super::limits;
use super::progress::{Meter, Metered};
use super::report::{Action, Log, excerpt, printable};
use crate::api::{Error, ErrorCode};
use crate::spelling::DateOrder;
use encoding::{Decoder, Guesser};
use header::Header;
use records::{Next, Records};

/// The tables of one source.
pub(crate) struct Tables<'a> {
    pub archive: Archive,
    pub log: &'a Log,
    /// Whether findings must say which source they are in.
    pub names_source: bool,
    meter: &'a Meter,
    guesser: Guesser,
}

pub(crate) struct Table<'a> {
    /// As findings name it.
    pub file: String,
    pub most_rows: u64,
    /// As errors name it.
    title: String,
    code: ErrorCode,
    header: Header,
    records: Records<'a>,
    decoder: Decoder<'a>,
    date_order: Option<DateOrder>,
    log: &'a Log,
}

/// A file in which no header is found.
struct Headless {
    file: String,
    cause: String,
    error: Error,
}

/// How a table's rows fared.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub kept: u64,
    pub dropped: u64,
}

impl<'a> Tables<'a> {
    pub fn new(archive: Archive, log: &'a Log, meter: &'a Meter) -> Self {
        Self { archive, log, names_source: false, meter, guesser: Guesser::default() }
    }

    /// Looks at the start of these files, so that a code page is guessed from all their text.
    pub fn sample(&mut self, files: impl IntoIterator<Item = usize>) {
        self.guesser = Guesser::default();
        for file in files {
            let size = self.archive.files[file].size;
            let mut start = Vec::new();
            // A file that cannot be read says so when it is opened as a table.
            if let Ok(text) = self.archive.reader(file).and_then(|r| encoding::unwrap(r, size)) {
                let _ = text.take(1 << 20).read_to_end(&mut start);
            }
            self.guesser.learn(&start);
        }
    }

    /// Opens a file of the archive. Its header is the first row with all the `required` columns.
    /// A file with no text at all is a table with no rows.
    pub fn open(&mut self, file: usize, required: &[&str]) -> Result<Table<'_>, Error> {
        self.try_open(file, required)?.map_err(|headless| headless.error)
    }

    /// As [`Self::open`], for a table that can be done without: one with no header is reported.
    pub fn open_dispensable(
        &mut self,
        file: usize,
        required: &[&str],
    ) -> Result<Option<Table<'_>>, Error> {
        let log = self.log;
        let report = |Headless { file, cause, .. }: &Headless| {
            log.add((file, 1), Action::Dropped, format!("the whole file, which {cause}"), "");
        };
        Ok(self.try_open(file, required)?.inspect_err(report).ok())
    }

    /// A whole JSON file, in any encoding that a table may have.
    pub fn text(&mut self, file: usize) -> std::io::Result<String> {
        let (size, mut plain) = (self.archive.files[file].size, Vec::new());
        let text = encoding::unwrap(self.archive.reader(file)?, size)?;
        if text.take(limits::JSON_BYTES + 1).read_to_end(&mut plain)? as u64 > limits::JSON_BYTES {
            let limit = limits::JSON_BYTES >> 20;
            return Err(std::io::Error::other(format!("it passes the limit of {limit} MiB")));
        }
        Ok(encoding::decode_whole(&plain, &mut self.guesser))
    }

    /// As findings name a file.
    pub fn label(&self, file: usize) -> String {
        let path = printable(&self.archive.files[file].path);
        if self.names_source { format!("{}/{path}", self.archive.name) } else { path }
    }

    fn try_open(
        &mut self,
        file: usize,
        required: &[&str],
    ) -> Result<Result<Table<'_>, Headless>, Error> {
        let (code, size) = (self.archive.code, self.archive.files[file].size);
        let path = printable(&self.archive.files[file].path);
        let title = format!("{}: {path}", self.archive.name);
        let label = self.label(file);
        let unreadable = |cause| unreadable(code, &title, cause);
        let inner = self.archive.reader(file).map_err(unreadable)?;
        let metered = Box::new(Metered { inner, name: path, meter: self.meter });
        let text = encoding::unwrap(metered, size).map_err(unreadable)?;
        let mut records = Records::new(text).map_err(unreadable)?;
        let header = match Header::find(records.ahead(), required) {
            Ok(header) => header,
            Err(cause) => {
                let error = code.because(format!("{title} {cause}"));
                return Ok(Err(Headless { file: label, cause, error }));
            }
        };
        records.start_after(&header);
        Ok(Ok(Table {
            file: label,
            most_rows: limits::ROWS,
            decoder: Decoder::new(records.ahead(), &mut self.guesser),
            date_order: DateOrder::shown_by(records.ahead()),
            log: self.log,
            title,
            code,
            header,
            records,
        }))
    }
}

impl Table<'_> {
    /// A column that the table lacks reads as empty.
    pub fn columns<const N: usize>(&self, names: [&'static str; N]) -> [Column; N] {
        names.map(|name| Column { name, position: self.header.position(name) })
    }

    /// The first rows, undecoded.
    pub fn sample(&self) -> &[u8] {
        self.records.ahead()
    }

    /// Calls `read` with each row that holds anything, and logs the flaws that it returns.
    pub fn each_row(
        mut self,
        mut read: impl FnMut(&Row) -> Result<(), Flaw>,
    ) -> Result<Tally, Error> {
        let (mut tally, mut rows) = (Tally::default(), 0);
        loop {
            let next = self.records.next().map_err(|e| unreadable(self.code, &self.title, e))?;
            let line = self.records.line();
            let outcome = match next {
                Next::End => break,
                Next::Broken(reason) => Err(Flaw::dropped(reason, "")),
                Next::TooLong => Err(Flaw::Fatal(format!(
                    "the row is longer than the limit of {} KiB",
                    limits::ROW_BYTES >> 10
                ))),
                Next::Record => {
                    let (text, ends) = self.decoder.decode(self.records.cells(), line);
                    let (file, log, date_order) = (self.file.as_str(), self.log, self.date_order);
                    let row = Row { text, ends, line, file, log, date_order };
                    if row.is_blank() || self.header.is_repeated_by(&row) {
                        continue;
                    }
                    row.fits(self.header.width()).and_then(|()| read(&row))
                }
            };
            rows += 1;
            let fatal = |cause| self.code.because(format!("{} line {line}: {cause}", self.title));
            match outcome {
                _ if rows > self.most_rows => {
                    return Err(fatal(format!("over the limit of {} rows", self.most_rows)));
                }
                Ok(()) => tally.kept += 1,
                Err(Flaw::Fatal(cause)) => return Err(fatal(cause)),
                Err(Flaw::Row { action, reason, value }) => {
                    tally.dropped += u64::from(action == Action::Dropped);
                    self.log.add((&self.file, line), action, reason, &value);
                }
            }
        }
        if let Some((encoding, line, text)) = self.decoder.first_guess() {
            let reason = format!("the text is not valid UTF-8, and is read as {encoding}");
            self.log.add((&self.file, line), Action::Mended, reason, &excerpt(text));
        }
        if self.header.width() == 0 {
            self.log.add((&self.file, 1), Action::Skipped, "the file is empty", "");
        }
        Ok(tally)
    }
}

fn unreadable(code: ErrorCode, title: &str, cause: std::io::Error) -> Error {
    code.because(format!("{title} cannot be read: {}", printable(&cause.to_string())))
}
