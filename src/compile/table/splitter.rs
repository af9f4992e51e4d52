//! Splits one line into its cells.

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

use crate::compile::limits::COLUMNS;

/// The length of the first line, without and with its end.
pub(super) fn first_line(text: &[u8]) -> (usize, usize) {
    match memchr::memchr2(b'\n', b'\r', text) {
        Some(end) if text[end..].starts_with(b"\r\n") => (end, end + 2),
        Some(end) => (end, end + 1),
        None => (text.len(), text.len()),
    }
}

pub(super) struct Splitter {
    reader: Reader,
    pub separator: u8,
    unpadded: Vec<u8>,
    text: Vec<u8>,
    ends: Vec<usize>,
    pub count: usize,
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
