//! Gzip, UTF-16, UTF-32 and legacy code pages.

use std::io::{self, Cursor, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use crate::compile::archive::{Bounded, unpacked_limit};

type Stream<'a> = Box<dyn Read + 'a>;

/// Undoes what the first bytes show, and leaves text in which ASCII stands for itself.
pub(super) fn unwrap(input: Stream<'_>, size: u64) -> io::Result<Stream<'_>> {
    let (mut start, mut input) = peek(input)?;
    if start.starts_with(&[0x1f, 0x8b]) {
        let inner = MultiGzDecoder::new(input);
        (start, input) = peek(Box::new(Bounded { inner, left: unpacked_limit(size) }))?;
    }
    let wide = match start[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] | [_, 0, 0, 0] | [0, 0, 0, _] => {
            return Err(io::Error::other("it is UTF-32 or no text at all: save it as UTF-8"));
        }
        [0xff, 0xfe, ..] | [_, 0, _, 0] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, _, 0, _] => UTF_16BE,
        [0xef, 0xbb, 0xbf, ..] => return input.read_exact(&mut [0; 3]).map(|()| input),
        _ => return Ok(input),
    };
    Ok(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(wide)).strip_bom(true).build(input)))
}

fn peek(mut input: Stream<'_>) -> io::Result<(Vec<u8>, Stream<'_>)> {
    let mut start = Vec::new();
    input.by_ref().take(4).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(input))))
}

/// Guesses one code page for all the tables of a feed, so that their ids agree.
#[derive(Default)]
pub(super) struct Guesser {
    sample: Vec<u8>,
    guess: Option<&'static Encoding>,
}

impl Guesser {
    const ENOUGH: usize = 256 << 10;

    pub fn learn(&mut self, text: &[u8]) {
        for line in foreign_lines(text).filter(|line| !is_utf8(line)) {
            self.learn_line(line);
        }
    }

    fn learn_line(&mut self, line: &[u8]) {
        if self.sample.len() < Self::ENOUGH {
            self.sample.extend(line.iter().chain(b"\n"));
        }
    }

    fn guess(&mut self, line: &[u8]) -> &'static Encoding {
        if self.sample.is_empty() {
            self.learn_line(line);
        }
        self.guess.get_or_insert_with(|| {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(&self.sample, true);
            detector.guess(None, Utf8Detection::Deny)
        })
    }
}

/// The lines with more than ASCII in them.
fn foreign_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n' || byte == b'\r').filter(|line| !line.is_ascii())
}

/// A sample may end in the middle of a character.
fn is_utf8(line: &[u8]) -> bool {
    str::from_utf8(line).map_or_else(|error| error.error_len().is_none(), |_| true)
}

/// Turns a table's cells into UTF-8.
pub(super) struct Decoder<'a> {
    guesser: &'a mut Guesser,
    /// In a legacy file, a row that happens to be valid UTF-8 is still legacy.
    is_legacy: bool,
    text: String,
    ends: Vec<usize>,
    first_guess: Option<(&'static str, u32, String)>,
}

impl<'a> Decoder<'a> {
    pub fn new(sample: &[u8], guesser: &'a mut Guesser) -> Self {
        let votes = foreign_lines(sample).map(|line| if is_utf8(line) { -1 } else { 1 });
        let is_legacy = votes.sum::<i32>() > 0;
        if guesser.sample.is_empty() {
            guesser.learn(sample);
        }
        Self { guesser, is_legacy, text: String::new(), ends: Vec::new(), first_guess: None }
    }

    pub fn decode<'r>(
        &'r mut self,
        (bytes, ends): (&'r [u8], &'r [usize]),
        line: u32,
    ) -> (&'r str, &'r [usize]) {
        if let Ok(text) = str::from_utf8(bytes)
            && (text.is_ascii()
                || !self.is_legacy && ends.iter().all(|&end| text.is_char_boundary(end)))
        {
            return (text, ends);
        }
        let encoding = self.guesser.guess(bytes);
        self.text.clear();
        self.ends.clear();
        let mut start = 0;
        for &end in ends {
            let cell = encoding.decode_without_bom_handling(&bytes[start..end]).0;
            if self.first_guess.is_none() && !cell.is_ascii() {
                self.first_guess = Some((encoding.name(), line, cell.to_string()));
            }
            self.text.push_str(&cell);
            self.ends.push(self.text.len());
            start = end;
        }
        (&self.text, &self.ends)
    }

    /// The code page, and the first cell that was read in it, with its line.
    pub fn first_guess(&self) -> Option<(&str, u32, &str)> {
        self.first_guess.as_ref().map(|(encoding, line, text)| (*encoding, *line, text.as_str()))
    }
}
