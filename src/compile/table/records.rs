//! Splits text into cells, a line at a time. Driving `csv_core` by lines gives exact line numbers,
//! bounds a row's memory, and lets an unclosed quote cost one row instead of the rest of the file.

use std::io::{self, Read};

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

use super::header::Header;
use crate::compile::limits::{COLUMNS, ROW_BYTES};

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

/// The length of the first line, without and with its end.
pub(super) fn first_line(text: &[u8]) -> (usize, usize) {
    match memchr::memchr2(b'\n', b'\r', text) {
        Some(end) if text[end..].starts_with(b"\r\n") => (end, end + 2),
        Some(end) => (end, end + 1),
        None => (text.len(), text.len()),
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

pub(super) struct Splitter {
    reader: Reader,
    separator: u8,
    unpadded: Vec<u8>,
    text: Vec<u8>,
    ends: Vec<usize>,
    count: usize,
}

impl Splitter {
    pub fn new(separator: u8) -> Self {
        let reader = ReaderBuilder::new().delimiter(separator).build();
        Self { reader, separator, unpadded: vec![], text: vec![], ends: vec![0; COLUMNS], count: 0 }
    }

    /// Anything but `Record` means that the line is no whole record.
    pub fn split(&mut self, line: &[u8]) -> ReadRecordResult {
        let mut line = line;
        self.count = 0;
        if line.is_empty() {
            return ReadRecordResult::Record;
        }
        if self.text.len() < line.len() + 2 {
            self.text.resize(line.len() + 2, 0);
        }
        if line.len() < COLUMNS && memchr::memchr(b'"', line).is_none() {
            self.split_unquoted(line);
            return ReadRecordResult::Record;
        }
        if memchr::memchr_iter(b'"', line).any(|quote| line[..quote].ends_with(b" ")) {
            unpad_quotes(line, self.separator, &mut self.unpadded);
            line = &self.unpadded;
        }
        self.reader.reset();
        let (result, _, bytes, cells) =
            self.reader.read_record(line, &mut self.text, &mut self.ends);
        if result != ReadRecordResult::InputEmpty {
            return result;
        }
        let (text, ends) = (&mut self.text[bytes..], &mut self.ends[cells..]);
        let (result, _, _, last) = self.reader.read_record(b"\n", text, ends);
        self.count = cells + last;
        result
    }

    /// Nearly every row of a large feed comes this way, which has no branch to mispredict.
    fn split_unquoted(&mut self, line: &[u8]) {
        let (text, ends, separator) = (&mut self.text[..], &mut self.ends[..], self.separator);
        let (mut bytes, mut cells) = (0, 0);
        for &byte in line {
            (text[bytes], ends[cells]) = (byte, bytes);
            bytes += usize::from(byte != separator);
            cells += usize::from(byte == separator);
        }
        ends[cells] = bytes;
        self.count = cells + 1;
    }

    /// The cells end to end, and where each ends.
    pub fn cells(&self) -> (&[u8], &[usize]) {
        let ends = &self.ends[..self.count];
        (&self.text[..ends.last().copied().unwrap_or(0)], ends)
    }
}

/// Removes the spaces before an opening quote, which would make it an ordinary character.
fn unpad_quotes(line: &[u8], separator: u8, unpadded: &mut Vec<u8>) {
    unpadded.clear();
    let mut is_quoted = false;
    for &byte in line {
        if byte == b'"' {
            let spaces = unpadded.iter().rev().take_while(|&&byte| byte == b' ').count();
            let before = &unpadded[..unpadded.len() - spaces];
            if !is_quoted && before.last().is_none_or(|&last| last == separator) {
                unpadded.truncate(before.len());
            }
            is_quoted = !is_quoted;
        }
        unpadded.push(byte);
    }
}
