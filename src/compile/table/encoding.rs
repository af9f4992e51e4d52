//! Gzip, UTF-16, UTF-32 and legacy code pages.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use jiff::tz::TimeZone;
use unicode_normalization::{UnicodeNormalization, is_nfc};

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

/// A whole file that is no table, read as tables are.
#[cfg(feature = "cli")]
pub fn read_text(bytes: &[u8]) -> io::Result<String> {
    let (mut plain, mut guesser) = (Vec::new(), Guesser::default());
    unwrap(Box::new(bytes), bytes.len() as u64)?.read_to_end(&mut plain)?;
    Ok(decode_whole(&plain, &mut guesser))
}

pub(super) fn decode_whole(plain: &[u8], guesser: &mut Guesser) -> String {
    let mut decoder = Decoder::new(plain, guesser);
    let lines = plain.split_inclusive(|&byte| byte == b'\n');
    lines.map(|line| decoder.decode((line, &[line.len()]), 0).0.to_owned()).collect()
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
    /// As a top-level domain. It settles the guess when there is little text.
    country: Option<String>,
    guess: Option<&'static Encoding>,
}

impl Guesser {
    const ENOUGH: usize = 256 << 10;

    /// Takes in a file's legacy text, and the country of the first time zone that it names.
    pub fn learn(&mut self, text: &[u8]) {
        let lines = text.split(|&byte| byte == b'\n' || byte == b'\r');
        for line in lines.filter(|line| !line.is_ascii() && !is_mostly_utf8(line)) {
            if self.sample.len() < Self::ENOUGH {
                self.sample.extend(line.iter().chain(b"\n"));
            }
        }
        let start = &text[..text.len().min(4096)];
        let mut words = start.split(|byte| !byte.is_ascii_alphabetic() && !b"/_-".contains(byte));
        self.country = self.country.take().or_else(|| words.find_map(country_of_zone));
    }

    fn guess(&mut self, cell: &[u8]) -> &'static Encoding {
        self.guess.get_or_insert_with(|| {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(if self.sample.is_empty() { cell } else { &self.sample }, true);
            detector.guess(self.country.as_ref().map(String::as_bytes), Utf8Detection::Deny)
        })
    }
}

fn country_of_zone(word: &[u8]) -> Option<String> {
    let name = str::from_utf8(word).ok().filter(|name| name.contains('/'))?;
    Some(TimeZone::get(name).ok()?.location()?.country().to_ascii_lowercase())
}

/// Legacy text is valid UTF-8 only here and there, and UTF-8 survives a stray byte.
fn is_mostly_utf8(text: &[u8]) -> bool {
    let (mut sound, mut broken) = (0, 0);
    for chunk in text.utf8_chunks() {
        sound += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    sound >= 2 * broken
}

/// Turns a table's cells into UTF-8, with accents composed.
pub(super) struct Decoder<'a> {
    guesser: &'a mut Guesser,
    /// In a legacy file, a cell that happens to be valid UTF-8 is still legacy.
    is_legacy: bool,
    text: String,
    ends: Vec<usize>,
    first_guess: Option<(&'static str, u32, String)>,
}

impl<'a> Decoder<'a> {
    pub fn new(sample: &[u8], guesser: &'a mut Guesser) -> Self {
        if guesser.sample.is_empty() {
            guesser.learn(sample);
        }
        // The sample may end in the middle of a character.
        let whole = sample.iter().rposition(u8::is_ascii).unwrap_or(0);
        let is_legacy = !is_mostly_utf8(&sample[..whole]);
        Self { guesser, is_legacy, text: String::new(), ends: Vec::new(), first_guess: None }
    }

    pub fn decode<'r>(
        &'r mut self,
        (bytes, ends): (&'r [u8], &'r [usize]),
        line: u32,
    ) -> (&'r str, &'r [usize]) {
        if let Ok(text) = str::from_utf8(bytes)
            && text.is_ascii()
        {
            return (text, ends);
        }
        self.text.clear();
        self.ends.clear();
        let mut start = 0;
        for &end in ends {
            match self.cell(&bytes[start..end], line) {
                cell if is_nfc(&cell) => self.text.push_str(&cell),
                cell => self.text.extend(cell.nfc()),
            }
            self.ends.push(self.text.len());
            start = end;
        }
        (&self.text, &self.ends)
    }

    /// The first cell that was not UTF-8: what it was read as, its line and its text.
    pub fn first_guess(&self) -> Option<(&str, u32, &str)> {
        self.first_guess.as_ref().map(|(encoding, line, text)| (*encoding, *line, text.as_str()))
    }

    fn cell<'c>(&mut self, bytes: &'c [u8], line: u32) -> Cow<'c, str> {
        let encoding = match str::from_utf8(bytes) {
            Ok(text) if !self.is_legacy || text.is_ascii() => return text.into(),
            _ if !self.is_legacy && is_mostly_utf8(bytes) => UTF_8,
            _ => self.guesser.guess(bytes),
        };
        let text = encoding.decode_without_bom_handling(bytes).0;
        self.first_guess.get_or_insert_with(|| (encoding.name(), line, text.to_string()));
        text
    }
}
