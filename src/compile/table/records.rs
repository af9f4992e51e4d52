//! Splits text into cells, a line at a time. Driving `csv_core` by lines gives exact line numbers,
//! bounds a row's memory, and lets an unclosed quote cost one row instead of the rest of the file.

use std::io::{self, Read};

use csv_core::ReadRecordResult;

use super::header::Header;
use super::splitter::{Splitter, first_line};
use crate::compile::limits::ROW_BYTES;

/// How far a quoted cell may run over line ends.
const LONGEST_PARAGRAPH: usize = 8 << 10;

pub(super) enum Next {
    Record,
    Broken(&'static str),
    TooLong,
    End,
}

pub(super) struct Records<'a> {
    input: Box<dyn Read + 'a>,
    is_drained: bool,
    /// From `at` on, it holds more than the longest row, or all that is left.
    buffer: Vec<u8>,
    at: usize,
    line: u32,
    next_line: u32,
    width: usize,
    splitter: Splitter,
}

impl<'a> Records<'a> {
    pub fn new(input: Box<dyn Read + 'a>) -> io::Result<Self> {
        let (buffer, splitter) = (Vec::new(), Splitter::new(b','));
        let (at, line, next_line, width) = (0, 0, 1, 0);
        let mut records =
            Self { input, is_drained: false, buffer, at, line, next_line, width, splitter };
        records.fill()?;
        Ok(records)
    }

    /// A sample of what is still to be read.
    pub fn ahead(&self) -> &[u8] {
        &self.buffer[self.at..]
    }

    pub fn start_after(&mut self, header: &Header) {
        self.splitter = Splitter::new(header.separator);
        self.width = header.width();
        self.at += header.end;
        self.next_line = header.line + 1;
    }

    /// Where the last record began.
    pub fn line(&self) -> u32 {
        self.line
    }

    pub fn cells(&self) -> (&[u8], &[usize]) {
        self.splitter.cells()
    }

    pub fn next(&mut self) -> io::Result<Next> {
        self.fill()?;
        let ahead = &self.buffer[self.at..];
        if ahead.is_empty() {
            return Ok(Next::End);
        }
        let (length, mut taken) = first_line(ahead);
        self.line = self.next_line;
        self.next_line = self.line.saturating_add(1);
        let next = match length {
            ..=ROW_BYTES => match self.splitter.split(&ahead[..length]) {
                ReadRecordResult::Record => Next::Record,
                ReadRecordResult::OutputEndsFull => Next::Broken("the row has too many cells"),
                _ => match paragraph(ahead) {
                    Some((length, with_end, lines))
                        if !self.begins_with_two_rows(ahead)
                            && self.splitter.split(&ahead[..length])
                                == ReadRecordResult::Record
                            && self.splitter.count <= self.width =>
                    {
                        (taken, self.next_line) = (with_end, self.line.saturating_add(lines));
                        Next::Record
                    }
                    _ => Next::Broken("a quote is not closed"),
                },
            },
            _ => Next::TooLong,
        };
        self.at += taken;
        Ok(next)
    }

    /// Two stray quotes would otherwise swallow the rows between them.
    fn begins_with_two_rows(&self, text: &[u8]) -> bool {
        let is_row = |text: &[u8]| {
            let line = &text[..first_line(text).0];
            memchr::memchr_iter(self.splitter.separator, line).count() + 1 >= self.width
        };
        is_row(text) && is_row(&text[first_line(text).1..])
    }

    fn fill(&mut self) -> io::Result<()> {
        if !self.is_drained && self.ahead().len() <= ROW_BYTES + 2 {
            self.buffer.drain(..std::mem::take(&mut self.at));
            let wanted = 4 * ROW_BYTES;
            let got = self.input.by_ref().take(wanted as u64).read_to_end(&mut self.buffer)?;
            self.is_drained = got < wanted;
        }
        Ok(())
    }
}

/// The lines up to the one that closes the first line's quote: their length without and with the
/// last line's end, and their number.
fn paragraph(text: &[u8]) -> Option<(usize, usize, u32)> {
    let (mut start, mut quotes, mut lines) = (0, 0, 0);
    while start < text.len().min(LONGEST_PARAGRAPH) {
        let (length, taken) = first_line(&text[start..]);
        let found = memchr::memchr_iter(b'"', &text[start..start + length]).count();
        (quotes, lines) = (quotes + found, lines + 1);
        if lines > 1 && quotes % 2 == 0 {
            return Some((start + length, start + taken, lines));
        }
        start += taken;
    }
    None
}
