//! Finds a table's header, and with it the separator.

use csv_core::ReadRecordResult;

use super::Row;
use super::splitter::{Splitter, first_line};
use crate::compile::limits::ROW_BYTES;
use crate::compile::report::excerpt;

const SEPARATORS: [u8; 4] = *b",;\t|";

/// How many rows of titles and comments may stand above the header.
const LONGEST_PREAMBLE: usize = 50;

#[derive(Default)]
pub(super) struct Header {
    names: Vec<String>,
    pub separator: u8,
    pub line: u32,
    /// Where the first row begins.
    pub end: usize,
}

impl Header {
    /// The error completes a sentence that begins with the file's name.
    pub fn find(text: &[u8], required: &[&str]) -> Result<Self, String> {
        let mut splitters = SEPARATORS.map(|separator| (separator, Splitter::new(separator)));
        let mut nearest: Option<(Vec<&str>, &[u8])> = None;
        let (mut end, mut line, mut tried) = (0, 0, 0);
        while end < text.len() && tried < LONGEST_PREAMBLE {
            let (length, taken) = first_line(&text[end..]);
            let content = &text[end..end + length];
            (end, line) = (end + taken, line + 1);
            if length > ROW_BYTES {
                return Err(format!("has a row longer than the limit of {} KiB", ROW_BYTES >> 10));
            }
            if content.iter().all(|byte| byte.is_ascii_whitespace() || SEPARATORS.contains(byte)) {
                continue;
            }
            tried += 1;
            for (separator, splitter) in &mut splitters {
                let header =
                    Self { names: names(splitter, content), separator: *separator, line, end };
                let mut missing = required.to_vec();
                missing.retain(|name| header.position(name).is_none());
                if missing.is_empty() {
                    return Ok(header);
                }
                if nearest.as_ref().is_none_or(|(fewest, _)| missing.len() < fewest.len()) {
                    nearest = Some((missing, content));
                }
            }
        }
        match nearest {
            None if text.len() <= ROW_BYTES => Ok(Self { separator: b',', end, ..Self::default() }),
            None => Err("begins with nothing but empty rows".to_owned()),
            Some(_) if text.starts_with(b"PK\x03\x04") => {
                Err("is a workbook or a zip, not text: save it as CSV".to_owned())
            }
            Some((missing, content)) => Err(format!(
                "has no column {}: its header reads {:?}",
                missing.join(" or "),
                excerpt(&String::from_utf8_lossy(content))
            )),
        }
    }

    /// `a|b` is the column `a`, or failing that `b`.
    pub fn position(&self, name: &str) -> Option<usize> {
        name.split('|').map(plain).find_map(|name| self.names.iter().position(|own| *own == name))
    }

    pub fn width(&self) -> usize {
        self.names.len()
    }

    /// Files that were joined end to end repeat their header.
    pub fn is_repeated_by(&self, row: &Row) -> bool {
        self.names.iter().enumerate().all(|(at, name)| letters(row.at(at)).eq(name.chars()))
    }
}

fn names(splitter: &mut Splitter, line: &[u8]) -> Vec<String> {
    if splitter.split(line) != ReadRecordResult::Record {
        return Vec::new();
    }
    let (text, ends) = splitter.cells();
    let starts = [0].into_iter().chain(ends.iter().copied());
    starts
        .zip(ends)
        .map(|(start, &end)| plain(&String::from_utf8_lossy(&text[start..end])))
        .collect()
}

/// `Stop ID`, `stopId` and `stop_id` are one name.
fn plain(name: &str) -> String {
    letters(name).collect()
}

fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_lowercase())
}
